"""The sides of a benchmark row, timed through harness.cpp."""

import ctypes
import functools
import os
import shutil
import tempfile
import time
from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Any
from unittest import mock

import numpy as np
from numpy.typing import NDArray

from bench.figures import ROOT

GAVE_UP = (-5, -6)  # the memory limit, or out of patience


class Kind(IntEnum):
    TOP = 0
    KTH = 1
    STREAM = 2
    HEAP = 3
    LAYER_TREE = 4
    FLOOR = 5
    FILL_INDICES = 6
    COUNT = 7


class Job(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int) for name in ("side", "integers", "unsorted", "method")),
        *((name, ctypes.c_void_p) for name in ("data", "lengths")),
        *((name, ctypes.c_size_t) for name in ("array_count", "k", "batch", "threads")),
        *((name, ctypes.c_double) for name in ("alpha", "patience")),
        *((name, ctypes.c_void_p) for name in ("values", "indices")),
        ("count_memory", ctypes.c_int),
        *((name, ctypes.c_size_t) for name in ("live_bytes", "peak_bytes")),
        ("start", ctypes.c_double),
        ("count", ctypes.c_uint64),
    )


@functools.cache
def harness(level: str = "") -> ctypes.CDLL:
    """The library chooses its kernels once, so each level is a copy of the module."""
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ):
        library = ctypes.CDLL(shutil.copy(ROOT / "build/bench/bench_select.so", folder))
        library.bench_time.restype = ctypes.c_double
        library.bench_time.argtypes = (ctypes.POINTER(Job), ctypes.c_size_t)
        library.bench_kernel.restype = ctypes.c_char_p
        if level:
            os.environ["CARTSUM_KERNEL"] = level
        library.bench_kernel()
    return library


def kernel_name(level: str = "") -> str:
    return str(harness(level).bench_kernel().decode())


class Input:
    """Arrays laid end to end."""

    def __init__(self, arrays: Sequence[NDArray[Any]]) -> None:
        self.data = np.concatenate(arrays)
        self.lengths = np.array([len(array) for array in arrays], dtype=np.uintp)


class Side:
    """One way to do a job, into buffers that the caller has touched."""

    def __init__(
        self,
        kind: Kind,
        source: Input,
        k: int,
        values: NDArray[Any],
        indices: NDArray[np.uint32] | None = None,
        *,
        level: str = "",
        **fields: float,
    ) -> None:
        self.library = harness(level)
        self.buffers = (source, values, indices)
        self.values = values
        self.job = Job(
            side=kind,
            integers=source.data.dtype == np.int64,
            data=source.data.ctypes.data,
            lengths=source.lengths.ctypes.data,
            array_count=len(source.lengths),
            k=k,
            values=values.ctypes.data,
            indices=None if indices is None else indices.ctypes.data,
            **{"threads": 1, **fields},
        )

    def seconds(self, repeats: int = 1) -> float:
        """Infinite for a run that gave up."""
        result: float = self.library.bench_time(self.job, repeats)
        if result in GAVE_UP:
            return float("inf")
        if result < 0:
            raise RuntimeError(f"cartsum failed with status {-result:.0f}")
        return result

    def answer(self) -> NDArray[Any]:
        self.seconds()
        return self.values.copy()

    def peak_bytes(self) -> int:
        """Through the allocator hook, which can't grow a block in place: an upper bound."""
        self.job.count_memory = 1
        self.seconds()
        self.job.count_memory = 0
        return int(self.job.peak_bytes)


class SortedSide(Side):
    """A side whose every run is followed by NumPy's vectorised sort of its output."""

    def seconds(self, repeats: int = 1) -> float:
        total = 0.0
        for _ in range(repeats):
            total += super().seconds()
            start = time.perf_counter()
            self.values.sort()
            total += time.perf_counter() - start
        return total / repeats


def best_times(sides: Mapping[str, Side], rounds: int = 3, turn: float = 0.05) -> dict[str, float]:
    """Each side's best time. Sides take turns, and quick ones run again for `turn` seconds."""
    best = dict.fromkeys(sides, float("inf"))
    for _ in range(rounds):
        for name, side in sides.items():
            deadline = time.perf_counter() + turn
            while True:
                repeats = max(1, int(2e-4 / best[name]))
                best[name] = min(best[name], side.seconds(repeats))
                if time.perf_counter() > deadline:
                    break
    return best
