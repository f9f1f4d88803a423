"""What one Dask worker pays to scan key candidates deep in the order, as in docs/dask.md."""

import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import cartsum.dask
from bench.figures import table

CHUNK = 10**6
CHUNKS = 21
MAX_MEMORY = 4e9
RANK_EXPONENTS = (8, 10, 12)


def key_scores(rounded: bool) -> NDArray[Any]:
    """Log-likelihoods of 16 key bytes under noise that leaves the key near rank 10^12."""
    signal = 3.0
    rng = np.random.default_rng(1)
    key = rng.integers(0, 256, 16)
    leakage = rng.normal(size=(16, 256))
    leakage[np.arange(16), key] += signal
    return np.rint(10 * signal * leakage).astype(np.int64) if rounded else signal * leakage


def finish_time(_: NDArray[Any]) -> NDArray[np.float64]:
    return np.array([time.process_time()])


def peak_megabytes() -> float:
    """Unlike getrusage, this leaves out what the parent held when it started this process."""
    status = Path("/proc/self/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e6


def measure(rounded: bool, rank: int) -> list[str]:
    _, guesses = cartsum.dask.largest(
        key_scores(rounded),
        CHUNKS * CHUNK,
        skip=rank,
        chunk=CHUNK,
        sorted=False,
        return_indices=True,
        max_memory=MAX_MEMORY,
    )
    lazy = guesses.map_blocks(finish_time, drop_axis=1, chunks=(1,), meta=np.empty(0))
    start = time.process_time()
    try:
        finished = np.sort(lazy.compute(scheduler="sync"))
    except MemoryError as refusal:
        needed = re.findall(r"at least [\d.]+ \w+", str(refusal))[0]
        return ["refused", "", needed]
    each = (finished[-1] - finished[0]) / ((CHUNKS - 1) * CHUNK)
    return [f"{finished[0] - start:.2f} s", f"{each * 1e9:.0f} ns", f"{peak_megabytes():,.0f} MB"]


def scan_table() -> str:
    rows = []
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as fresh_process:
        for scores, rounded in ("Rounded", True), ("Doubles", False):
            for exponent in RANK_EXPONENTS:
                cells = fresh_process.submit(measure, rounded, 10**exponent).result()
                rows.append([scores, f"10^{exponent}", *cells])
    return table(["Scores", "Rank", "First chunk", "Then, a candidate", "Peak memory"], rows)
