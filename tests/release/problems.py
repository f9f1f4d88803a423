"""Seeded selection problems of every kind."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bench.select import survey, workloads
from tests.release.library import Array, Input

Rng = np.random.Generator
Draw = Callable[[Rng, int, int], Array | list[Array]]


def log_uniform(rng: Rng, low: float, high: float) -> int:
    return int(math.exp(rng.uniform(math.log(low), math.log(high + 1))))


def _with_infinities(rng: Rng, m: int, n: int) -> Array:
    infinity = rng.choice([-np.inf, np.inf])
    return np.where(rng.random((m, n)) < rng.choice([0.02, 0.6]), infinity, rng.normal(size=(m, n)))


def _a_kind_for_each_array(rng: Rng, m: int, n: int) -> list[Array]:
    draws = list(survey.KINDS.values())
    return [draws[rng.integers(len(draws))](rng, 1, n)[0] for _ in range(m)]


def _skewed(rng: Rng, m: int, n: int) -> Array:
    powers = rng.permutation(m) if rng.random() < 0.5 else np.arange(m)[:: rng.choice([-1, 1])]
    scales: Array = 2.0 ** np.minimum(powers, 50)[:, None]
    return rng.random((m, n)) * scales


SUMS: dict[str, Draw] = {
    **workloads.DISTRIBUTIONS,
    **survey.KINDS,
    "skewed": _skewed,
    "skewed ties": lambda rng, m, n: np.floor(_skewed(rng, m, n) * 4),
    "infinities": _with_infinities,
    "signed zeros": lambda rng, m, n: rng.choice([-0.0, 0.0, -1.0, 1.0], (m, n)),
    "overflowing": lambda rng, m, n: rng.random((m, n)) * 1.7e308,
    "a kind for each array": _a_kind_for_each_array,
    "int64 ties": lambda rng, m, n: rng.integers(-3, 4, (m, n)),
    "int64 millions": lambda rng, m, n: rng.integers(0, 10**6, (m, n)),
    "int64 extremes": lambda rng, m, n: rng.integers(-(2**63 // m) + 1, 2**63 // m, (m, n)),
    "int64 skewed": lambda rng, m, n: (_skewed(rng, m, n) * 8).astype(np.int64),
}
PRODUCTS: dict[str, Draw] = {
    "probabilities": lambda rng, m, n: rng.dirichlet(np.full(n, 0.5), m),
    "tiny probabilities": lambda rng, m, n: rng.random((m, n)) * 1e-30,
    "factors with zeros": lambda rng, m, n: rng.integers(0, 5, (m, n)) / 2,
    "wide factors": lambda rng, m, n: rng.lognormal(0, 3, (m, n)),
}
KINDS = SUMS | PRODUCTS


@dataclass
class Problem:
    name: str
    input: Input
    tuple_count: int
    settings: dict[str, int]


def draw_problem(rng: Rng, kind: str) -> Problem:
    m = log_uniform(rng, 2, 300 if rng.random() < 0.3 else 34)
    n = log_uniform(rng, 2, 20_000 // m)
    with np.errstate(over="ignore"):  # long arrays of powers of two reach infinity
        arrays = list(KINDS[kind](rng, m, n))
    if rng.random() < 0.3:
        arrays = [array[: log_uniform(rng, 1, n)] for array in arrays]
    if rng.random() < 0.04:
        arrays = arrays[:1]
    settings = {
        "largest": int(rng.integers(2)),
        "threads": int(rng.integers(1, 3)),
        "product": int(kind in PRODUCTS),
    }
    name = f"{kind}, {len(arrays)} arrays of up to {n}"
    return Problem(name, Input(arrays), math.prod(map(len, arrays)), settings)
