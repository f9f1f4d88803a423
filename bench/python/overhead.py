"""cartsum.smallest beside the same call from C, and beside the usual Python code."""

import ctypes
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np

import cartsum
from bench.figures import ROOT, table
from bench.python.rivals import Reals, heapq_search, outer_fold, outer_fold_sums
from bench.select.workloads import Workload

SECONDS_A_ROW = 3.0
SECONDS_A_SAMPLE = 0.002
LEAST_ROUNDS = 21
HEAPQ_MOST_RESULTS = 10**6
FOLD_MOST_SUMS = 10**9


@dataclass(frozen=True)
class Job:
    name: str
    grid: Reals
    k: int


class Baseline:
    """baseline.c, calling the library that the package has loaded."""

    def __init__(self) -> None:
        pointer, size = ctypes.c_void_p, ctypes.c_size_t
        library = next(Path(cartsum.__file__).parent.glob("libcartsum.*"))
        self.top = ctypes.CDLL(str(library)).cartsum_top
        self.loop = ctypes.CDLL(str(ROOT / "build/bench/libpython_baseline.so"))
        self.loop.repeat_top.argtypes = [pointer, pointer, size, size, size, pointer, size]
        self.loop.keep_allocator_warm()

    def seconds(self, job: Job, values: Reals, calls: int) -> float:
        grid = job.grid
        arguments = (self.top, grid.ctypes.data, *grid.shape, job.k, values.ctypes.data, calls)
        start = time.process_time()
        status = self.loop.repeat_top(*arguments)
        elapsed = time.process_time() - start
        if status != 0:
            sys.exit(f"{job.name}: the C call failed with status {status}")
        return elapsed / calls


def python_seconds(job: Job, calls: int) -> float:
    grid, k = job.grid, job.k
    start = time.process_time()
    for _ in range(calls):
        cartsum.smallest(grid, k, threads=1)
    return (time.process_time() - start) / calls


def time_both(baseline: Baseline, job: Job, values: Reals) -> tuple[float, float]:
    """Seconds a call from C, and how many more from Python.

    The machine's speed drifts by more than the binding costs, so each sample of Python is compared
    with the sample of C just before it.
    """
    once = median(baseline.seconds(job, values, 1) for _ in range(3))
    calls = max(1, int(SECONDS_A_SAMPLE / once))
    rounds = max(LEAST_ROUNDS, int(SECONDS_A_ROW / (2 * calls * once)))
    samples = [
        (baseline.seconds(job, values, calls), python_seconds(job, calls)) for _ in range(rounds)
    ]
    return median(c for c, _ in samples), median(python - c for c, python in samples)


def rival_seconds(rival: Callable[[Reals, int], Reals], job: Job, answer: Reals) -> float:
    """The median of as many runs as start within half a second."""
    times: list[float] = []
    while sum(times) < 0.5:
        start = time.process_time()
        found = rival(job.grid, job.k)
        times.append(time.process_time() - start)
    if not np.allclose(found, answer, rtol=1e-12, atol=0):  # the rivals add in another order
        sys.exit(f"{job.name}: {rival.__name__} and cartsum disagree")
    return median(times)


def describe_seconds(seconds: float) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 1 else (1, "s")
    return f"{seconds * scale:.3g} {unit}"


def rival_cells(job: Job, answer: Reals, own_seconds: float) -> list[str]:
    rows, columns = job.grid.shape
    is_affordable = {
        heapq_search: job.k <= HEAPQ_MOST_RESULTS,
        outer_fold: outer_fold_sums(rows, columns, job.k) <= FOLD_MOST_SUMS,
    }
    return [
        f"{rival_seconds(rival, job, answer) / own_seconds:,.0f}x" if affordable else "not run"
        for rival, affordable in is_affordable.items()
    ]


def measure(baseline: Baseline, workload: Workload) -> list[str]:
    job = Job(workload.name, np.array(workload.draw(seed=1)), workload.k)
    answer = np.zeros(job.k)
    c, extra = time_both(baseline, job, answer)
    if not np.array_equal(cartsum.smallest(job.grid, job.k), answer):
        sys.exit(f"{job.name}: Python and C disagree")
    return [
        job.name,
        *(f"{size:,}" for size in (*job.grid.shape, job.k)),
        describe_seconds(c),
        f"{extra / c:+.1%}" if workload.is_large else f"{extra * 1e6:+.1f} µs",
        *rival_cells(job, answer, c + extra),
    ]


def overhead_table(workloads: list[Workload]) -> str:
    baseline = Baseline()
    header = ["Workload", "m", "n", "k", "C", "Python over C", "heapq", "Outer fold"]
    return table(header, [measure(baseline, workload) for workload in workloads])
