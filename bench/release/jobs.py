"""Jobs for harness.c, and the builds that run them."""

import ctypes
import functools
from ctypes import byref, c_double, c_int, c_size_t, c_void_p
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np

from scripts.release import FOLDER, ROOT, build
from tests.release.library import Library

CALLS = (
    *("top", "spectrum_open", "spectrum_count", "spectrum_page", "spectrum_close"),
    *("center", "shift", "shamos", "qn"),
)


class Kind(IntEnum):
    TOP = 0
    PEAKS = 1
    CENTER = 2
    SHIFT = 3
    SHAMOS = 4
    QN = 5


def _field(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.ctypes.data
    return ctypes.addressof(value) if isinstance(value, ctypes.Structure) else value


class Job(ctypes.Structure):
    _fields_ = (
        *((name, c_int) for name in ("kind", "unsorted", "query", "peak_order")),
        ("query_value", c_double),
        ("k", c_size_t),
        *((name, c_void_p) for name in ("input", "molecule", "values", "probabilities", "indices")),
    )

    def __init__(self, kind: Kind, **fields: Any) -> None:
        """Arrays and structs are kept alive, and passed by address."""
        self.kept = fields
        super().__init__(kind, **{name: _field(value) for name, value in fields.items()})


@functools.cache
def _harness() -> ctypes.CDLL:
    build(ROOT, FOLDER / "harness", "bench_release", "-DCARTSUM_BENCH=ON")
    module = ctypes.CDLL(str(FOLDER / "harness" / "bench_release.so"))
    module.bench_time.restype = c_double
    return module


class Build(Library):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        addresses = (ctypes.cast(self.calls[f"cartsum_{name}"], c_void_p) for name in CALLS)
        self.table = (c_void_p * len(CALLS))(*addresses)

    def seconds(self, job: Job, repeats: int = 1) -> float:
        result: float = _harness().bench_time(self.table, byref(job), c_size_t(repeats))
        if result < 0:
            raise RuntimeError(f"cartsum failed with status {-result:.0f}")
        return result
