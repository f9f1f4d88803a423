"""Seeded problems drawn from the whole space of shapes, sizes and kinds of number."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Draw = Callable[[np.random.Generator, int, int], Floats]


def _prices(r: np.random.Generator, m: int, n: int) -> Floats:
    return np.round(r.lognormal(3, 1.5, (m, 1)) * r.uniform(1, 1.5, (m, n)), 2)


def _geometric(r: np.random.Generator, m: int, n: int) -> Floats:
    ratio: float = min(2, 10 ** (12 / m))
    return r.random((m, n)) * ratio ** r.permutation(m)[:, None]


KINDS: dict[str, Draw] = {
    "uniform": lambda r, m, n: r.random((m, n)),
    "normal": lambda r, m, n: r.normal(size=(m, n)),
    "log-probabilities": lambda r, m, n: -np.log(r.dirichlet(np.full(n, 0.3), m) + 1e-300),
    "mixed-scales": lambda r, m, n: r.random((m, n)) * 10 ** r.uniform(-3, 3, (m, 1)),
    "prices": _prices,
    "few-values": lambda r, m, n: r.integers(0, 3, (m, n)).astype(float),
    "tenths": lambda r, m, n: r.integers(0, 200, (m, n)) * 0.1,
    "cauchy": lambda r, m, n: r.standard_cauchy((m, n)),
    "geometric": _geometric,
    "ladders": lambda r, m, n: np.arange(n) * r.uniform(1, 2, (m, 1)),
}


def _clusters(r: np.random.Generator, m: int, n: int) -> Floats:
    return r.integers(0, 8, (m, n)) + r.normal(0, 1e-6, (m, n))


# Kinds that the survey lacks, to show that the engine isn't fitted to its list.
OTHER_KINDS: dict[str, Draw] = {
    "log-normal": lambda r, m, n: r.lognormal(0, 6, (m, n)),
    "descending": lambda r, m, n: -np.sort(r.exponential(size=(m, n))),
    "same-arrays": lambda r, m, n: np.tile(r.random(n), (m, 1)),
    "timestamps": lambda r, m, n: 1.7e9 + r.uniform(0, 3600, (m, n)),
    "clusters": _clusters,
}


def problems(seed: int, kinds: dict[str, Draw] = KINDS) -> Iterator[tuple[str, Floats, int]]:
    """Endless (kind, m x n doubles, k), with m, n and k log-uniform and k from 10 to 10^6.5."""
    rng = np.random.default_rng(seed)
    while True:
        m = int(2 ** rng.uniform(1, 10))
        n = int(2 ** rng.uniform(1, min(18, 21 - np.log2(m))))
        k = int(10 ** rng.uniform(1, 6.5))
        if m * np.log(n) >= np.log(2 * k):
            kind = str(rng.choice(list(kinds)))
            yield kind, np.ascontiguousarray(kinds[kind](rng, m, n)), k
