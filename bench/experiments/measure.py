"""Seeded inputs, and the calls into measure.c that run one method on them."""

import ctypes
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from bench.figures import ROOT

Floats = NDArray[np.float64]

# In the order of cartsum_method.
METHODS = ["band engine", "SoftTensor", "SoftTree", "SortTensor", "SortTree", "FastSoftTree"]
DRAWS: dict[str, Callable[[np.random.Generator, tuple[int, int]], Floats]] = {
    "uniform": lambda random, shape: random.random(shape),
    "exponential": lambda random, shape: random.standard_exponential(shape),
    "rounded exponential": lambda random, shape: np.floor(random.standard_exponential(shape)),
}
SECONDS_ALLOWED = 12
BYTES_ALLOWED = 2 * 10**9
MEMORY_LIMIT, CANCELLED = 5, 6
TREE_LEVELS = 21


class Trial(ctypes.Structure):
    _fields_ = (
        ("method", ctypes.c_int),
        ("alpha", ctypes.c_double),
        ("values", ctypes.c_void_p),
        ("m", ctypes.c_size_t),
        ("n", ctypes.c_size_t),
        ("k", ctypes.c_size_t),
        ("sums", ctypes.c_void_p),
    )


class Cost(ctypes.Structure):
    _fields_ = (
        ("seconds", ctypes.c_double),
        ("seconds_allowed", ctypes.c_double),
        ("peak_bytes", ctypes.c_size_t),
        ("bytes_allowed", ctypes.c_size_t),
    )


class Counts(ctypes.Structure):
    _fields_ = (
        ("generated", ctypes.c_uint64 * TREE_LEVELS),
        ("insertions", ctypes.c_uint64),
        ("max_margins", ctypes.c_uint),
    )


@dataclass(frozen=True)
class Problem:
    distribution: str
    m: int
    n: int
    k: int

    def draw(self, replicate: int) -> Floats:
        random = np.random.default_rng([self.m, self.n, self.k, replicate])
        return DRAWS[self.distribution](random, (self.m, self.n))


@cache
def library() -> ctypes.CDLL:
    path = ROOT / "build/bench/bench/experiments/experiments.so"
    if not path.exists():
        sys.exit(f"{path} is missing: run `make bench TOPIC=experiments`")
    return ctypes.CDLL(str(path))


def trial(method: str, alpha: float, values: Floats, sums: Floats) -> Trial:
    m, n = values.shape
    return Trial(
        METHODS.index(method), alpha, values.ctypes.data, m, n, len(sums), sums.ctypes.data
    )


def measure(method: str, values: Floats, k: int) -> tuple[Cost, Floats] | None:
    """A run's cost and its sums in order, or None if it needs too much time or memory."""
    sums = np.full(k, np.nan)
    cost = Cost(seconds_allowed=SECONDS_ALLOWED, bytes_allowed=BYTES_ALLOWED)
    run = trial(method, 1.1, values, sums)
    status = library().experiment_measure(ctypes.byref(run), ctypes.byref(cost))
    if status in (MEMORY_LIMIT, CANCELLED):
        return None
    if status:
        sys.exit(f"{method} failed with status {status}")
    return cost, np.sort(sums)


def count(method: str, values: Floats, k: int, alpha: float = 1.1) -> Counts:
    sums = np.empty(k)
    counts = Counts()
    run = trial(method, alpha, values, sums)
    status = library().experiment_count(ctypes.byref(run), ctypes.byref(counts))
    if status:
        sys.exit(f"{method} failed with status {status}")
    return counts
