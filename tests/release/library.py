"""A libcartsum.so through ctypes, so that two builds can answer in one process."""

import ctypes
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from ctypes import byref, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
OVERFLOW, MEMORY_LIMIT, CANCELLED = 3, 5, 6
Progress = ctypes.CFUNCTYPE(c_int, c_void_p, c_uint64, c_uint64)


class Refused(Exception):
    """A call gave a status other than CARTSUM_OK."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(f"status {status}: {message}")
        self.status = status


class Error(ctypes.Structure):
    _fields_ = (("status", c_int), ("place", c_size_t * 2), ("message", ctypes.c_char * 488))


class Sized(ctypes.Structure):
    """A struct that starts with its own size."""

    def __init__(self, **fields: Any) -> None:
        super().__init__(ctypes.sizeof(self), **fields)


class Options(Sized):
    _fields_ = (
        ("size", c_size_t),
        *((name, c_int) for name in ("method", "largest", "unsorted", "product")),
        ("alpha", c_double),
        *((name, c_size_t) for name in ("threads", "memory_limit")),
        ("allocator", c_void_p * 3),
        ("progress", Progress),
        ("progress_context", c_void_p),
    )


class Molecule(Sized):
    _fields_ = (
        ("size", c_size_t),
        *((name, c_char_p) for name in ("formula", "adduct")),
        ("table", c_void_p),
        ("table_length", c_size_t),
        *((name, c_int) for name in ("charge", "peptide", "aggregate", "counts")),
    )


class Estimate(Sized):
    _fields_ = (("size", c_size_t), ("numbers", c_double * 4))


class Prior(Sized):
    _fields_ = (
        ("size", c_size_t),
        ("weights", c_void_p),
        *((name, c_int64) for name in ("low", "high")),
        *((name, c_void_p) for name in ("totals", "terms")),
        ("total_count", c_size_t),
    )


class Input(ctypes.Structure):
    _fields_ = (("integers", c_int), ("arrays", c_void_p), ("array_count", c_size_t))

    def __init__(self, arrays: Sequence[Array]) -> None:
        self.kept = [np.ascontiguousarray(array) for array in arrays]
        self.dtype = self.kept[0].dtype
        self.table = np.array([(array.ctypes.data, len(array)) for array in self.kept], np.uintp)
        super().__init__(self.dtype == np.int64, self.table.ctypes.data, len(arrays))


def _argument(value: Any) -> Any:
    """Every integer parameter that is not given as a c_int has 64 bits."""
    if isinstance(value, np.ndarray):
        return c_void_p(value.ctypes.data)
    if isinstance(value, ctypes.Structure):
        return byref(value)
    if isinstance(value, int):
        return c_uint64(value)
    return c_double(value) if isinstance(value, float) else value


class Library:
    def __init__(self, path: Path) -> None:
        self.calls = ctypes.CDLL(str(path))

    def call(self, name: str, *arguments: Any) -> None:
        """Calls cartsum_NAME, which takes an error last."""
        error = Error()
        if status := self.calls[f"cartsum_{name}"](*map(_argument, arguments), byref(error)):
            raise Refused(status, error.message.decode())

    def get(self, name: str, result: Any, *arguments: Any) -> Any:
        """Calls cartsum_NAME, which can't fail, and returns a value of the type `result`."""
        function = self.calls[f"cartsum_{name}"]
        function.restype = result
        return function(*map(_argument, arguments))

    @contextmanager
    def handle(self, prefix: str, *arguments: Any) -> Iterator[c_void_p]:
        """A solver for the prefix "", or a spectrum for "spectrum_"."""
        handle = c_void_p()
        self.call(f"{prefix}open", *arguments, byref(handle))
        try:
            yield handle
        finally:
            self.get(f"{prefix}close", None, handle)

    def fill(self, name: str, arguments: Sequence[Any], *buffers: Array | None) -> list[Array]:
        """Makes a call that ends with buffers and `written`, and returns what it wrote."""
        written = c_size_t()
        self.call(name, *arguments, *buffers, byref(written))
        return [buffer[: written.value] for buffer in buffers if buffer is not None]
