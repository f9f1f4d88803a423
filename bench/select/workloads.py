"""The benchmark rows and their seeded arrays."""

import csv
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SEED = int(os.environ.get("CARTSUM_BENCH_SEED", "1"))

Floats = NDArray[np.float64]
Draw = Callable[[np.random.Generator, int, int], Floats | list[Floats]]


def _log_probabilities(rng: np.random.Generator, m: int, n: int) -> Floats:
    return -np.log(rng.dirichlet(np.full(n, 0.3), m) + 1e-300)


def _ragged(rng: np.random.Generator, m: int, n: int) -> list[Floats]:
    return [rng.random(int(n ** rng.random()) + 1) for _ in range(m)]


def _one_huge(rng: np.random.Generator, m: int, n: int) -> list[Floats]:
    return [rng.random(n if i == m // 3 else 3) for i in range(m)]


def _mixed_magnitudes(rng: np.random.Generator, m: int, n: int) -> Floats:
    arrays = rng.random((m, n))
    arrays[1] = 1e16 + 2 * rng.integers(0, n, n)
    return arrays


DISTRIBUTIONS: dict[str, Draw] = {
    "uniform": lambda rng, m, n: rng.random((m, n)),
    "exponential": lambda rng, m, n: rng.exponential(size=(m, n)),
    "normal": lambda rng, m, n: rng.normal(size=(m, n)),
    "integers": lambda rng, m, n: rng.integers(0, 100, (m, n)).astype(np.float64),
    "skewed": lambda rng, m, n: rng.random((m, n)) * 2.0 ** np.arange(m)[:, None],
    "ragged": _ragged,
    "one-huge": _one_huge,
    "cauchy": lambda rng, m, n: rng.standard_cauchy((m, n)),
    "pareto": lambda rng, m, n: rng.pareto(0.7, (m, n)),
    "log-probabilities": _log_probabilities,
    "identical": lambda rng, m, n: np.tile(rng.random(n), (m, 1)),
    "ascending": lambda rng, m, n: np.sort(rng.random((m, n))),
    "descending": lambda rng, m, n: np.sort(rng.random((m, n)))[:, ::-1],
    "subnormals": lambda rng, m, n: rng.random((m, n)) * 1e-310,
    "near-largest": lambda rng, m, n: (1 + rng.random((m, n))) * (8e307 / m),
    "one-ulp-apart": lambda rng, m, n: 1 + 2.0**-52 * np.argsort(rng.random((m, n))),
    "powers-of-two": lambda rng, m, n: np.ldexp(1.0, np.argsort(rng.random((m, n))) - n // 2),
    "zeros": lambda rng, m, n: np.zeros((m, n)),
    "clusters": lambda rng, m, n: rng.integers(0, n // 2, (m, n)) + 1e-9 * rng.random((m, n)),
    "organ-pipe": lambda rng, m, n: np.abs(np.arange(n) - n / 2) + 0.1 * rng.random((m, n)),
    "mixed-magnitudes": _mixed_magnitudes,
}


@dataclass(frozen=True)
class Workload:
    """m arrays of up to n values, and how many sums to select."""

    name: str
    distribution: str
    m: int
    n: int
    k: int

    @property
    def is_large(self) -> bool:
        return self.k >= 10**6

    def draw(self, seed: int = SEED) -> list[Floats]:
        return list(DISTRIBUTIONS[self.distribution](np.random.default_rng(seed), self.m, self.n))


def read_workloads(name: str) -> list[Workload]:
    with (Path(__file__).parent / f"{name}.tsv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file, delimiter="\t"))[1:]
    return [Workload(row[0], row[1], int(row[2]), int(row[3]), int(row[4])) for row in rows]
