"""The seeded samples of the statistics benchmarks."""

import sys
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

MILLION = 10**6
QN_RIVAL_SIZE = 40_000  # statsmodels counts pairs in 32 bits

Sample = NDArray[np.float64 | np.int64]

KINDS: dict[str, Callable[[np.random.Generator, int], Sample]] = {
    "normal": lambda rng, n: rng.normal(size=n),
    "ten distinct values": lambda rng, n: rng.integers(10, size=n).astype(float),
    "normal, to two decimals": lambda rng, n: rng.normal(size=n).round(2),
    "all equal": lambda _, n: np.full(n, 0.1),
    "Cauchy": lambda rng, n: rng.standard_cauchy(n),
    "two far clusters": lambda rng, n: rng.normal(size=n) + 1e6 * rng.integers(2, size=n),
    "powers of two": lambda rng, n: 2.0 ** rng.integers(-1000, 1000, n),
    "one ulp apart": lambda rng, n: 1 + rng.permutation(n) * 2.0**-52,
    "subnormal": lambda rng, n: rng.integers(10**9, size=n) * 5e-324,
    "up to the largest double": lambda rng, n: rng.random(n) * sys.float_info.max,
    "int64 up to ±2^62": lambda rng, n: rng.integers(-(2**62), 2**62, n),
}


def draw(kind: str, size: int) -> tuple[Sample, Sample]:
    rng = np.random.default_rng(1)
    return KINDS[kind](rng, size), KINDS[kind](rng, size)
