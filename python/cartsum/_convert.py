"""Turns any array-like into an array of numbers, or says why it can't be.

NumPy's own conversion is too willing: it parses strings, drops masks and imaginary parts, and
rounds a list that holds 2**63 to floats.
"""

import math
import numbers
import sys
from collections.abc import Iterable, Mapping
from decimal import MAX_EMAX, MIN_EMIN, ROUND_05UP, Context, Decimal
from typing import Any

import numpy as np

from cartsum._call import pinned_view
from cartsum._types import CellNamer, Values

_INT64 = np.iinfo(np.int64)
_MAX_LENGTH = 2**31 - 1
_NUMERIC_KINDS = "biuf"
_TEXT = (str, bytes)
_EXPECTED = "arrays must be a 2-D array or a sequence of 1-D arrays"
_EXPECTED_INDICES = "indices must be one tuple of positions or rows of them"

# It keeps more digits than the library reads, and the last says whether any were cut off.
_QUOTIENTS = Context(40, ROUND_05UP, MIN_EMIN, MAX_EMAX, traps=[])


def split_arrays(arrays: Any, as_printed: bool = False) -> Iterable[object]:
    """The m arrays of a problem: a converted 2-D array where that is safe, else one by one.

    A float32 prints as another decimal once it is a float64, so `as_printed` leaves it as it is.
    """
    if hasattr(arrays, "columns") and hasattr(arrays, "iloc"):
        return [column for _, column in arrays.items()]
    if isinstance(arrays, Mapping):
        raise TypeError(f"{_EXPECTED}, not a mapping; pass its values()")
    if isinstance(arrays, np.ndarray | memoryview):
        return _split_grid(arrays, as_printed)
    if isinstance(arrays, _TEXT) or not np.iterable(arrays):
        if hasattr(arrays, "__array__") and not isinstance(arrays, np.generic):
            return _split_grid(np.asanyarray(arrays), as_printed)
        raise TypeError(f"{_EXPECTED}, not {type(arrays).__name__}")
    return list(arrays)


def in_order(arrays: Any, name: str) -> Any:
    """`split_arrays`, for a call that goes by positions."""
    rows = split_arrays(ordered(arrays, name), as_printed=True)
    return [ordered(row, name) for row in rows] if isinstance(rows, list) else rows


def ordered(values: Any, name: str) -> Any:
    if isinstance(values, set | frozenset):
        raise TypeError(f"the order of {name} matters here, but a set has none; pass a list")
    return values


def check_lengths(lengths: list[int], rows: Any, name: str) -> None:
    for i, (row, length) in enumerate(zip(rows, lengths, strict=True)):
        if len(row) != length:
            raise ValueError(f"array {i} has {length} values, but {len(row)} {name}")


def listed(values: Any, name: str) -> Any:
    """A range as an array, and a generator, set or other bare iterable as a list."""
    if not isinstance(values, range):
        is_array = hasattr(values, "__getitem__") or hasattr(values, "__array__")
        return list(values) if not is_array and np.iterable(values) else values
    if values[_MAX_LENGTH:]:
        raise ValueError(f"{name} is a range of more than {_MAX_LENGTH} values, which is the limit")
    if not all(_INT64.min <= end <= _INT64.max for end in (*values[:1], *values[-1:])):
        return list(values)
    vector = np.arange(len(values), dtype=np.uint64)  # which wraps, so any step is exact
    vector *= np.uint64(values.step % 2**64)
    vector += np.uint64(values.start % 2**64)
    return vector.view(np.int64)


def _split_grid(arrays: Any, as_printed: bool) -> Iterable[object]:
    grid = pinned_view(np.asarray(arrays))
    if grid.ndim != 2 and not (grid.ndim == 1 and grid.dtype == object):
        hint = "; for a single array, pass [array]" if grid.ndim == 1 else ""
        if grid.ndim > 2:
            hint = "; only smallest and largest take a batch of problems"
        raise ValueError(f"{_EXPECTED}, not a {grid.ndim}-D array{hint}")
    if isinstance(arrays, np.ma.MaskedArray) and arrays.mask.any():
        return list(arrays)
    if not is_plain_numbers(grid) or (as_printed and _is_odd_float(grid)):
        return list(grid)
    if grid.dtype in (np.float64, np.int64) and grid.strides[1] == grid.itemsize:
        return grid  # gaps between rows, as in a slice of a memory map, need no copy
    return _cast(grid)


def read_numbers(values: Any, name: str, real: bool, name_cell: CellNamer | None) -> Values:
    """One 1-D array-like, with no digit lost. Errors call it `name`, or use `name_cell`.

    It is contiguous int64 or float64 where those hold it. Floats of other widths stay as they are,
    and Decimals, Fractions and mixtures of numbers are objects. With `real`, an integer past int64
    becomes a float.
    """
    if isinstance(values, list | tuple):
        return _convert_items(tuple(values), name, real, name_cell)
    vector = pinned_view(np.asarray(values))
    _check_shape(values, vector, name)
    _check_present(values, name)
    if vector.dtype == object or _may_pass_int64(vector):
        return _convert_items(vector.tolist(), name, real, name_cell)
    if vector.dtype.kind in "SUT":
        raise TypeError(f"{name} holds strings, not numbers")
    if vector.dtype.kind not in _NUMERIC_KINDS:
        raise TypeError(f"{name} holds {vector.dtype} values, not real numbers")
    return vector if _is_odd_float(vector) else _cast(vector)


def is_plain_numbers(array: Values) -> bool:
    """Whether a cast to int64 or float64 is all that the array needs."""
    return array.dtype.kind in _NUMERIC_KINDS and not _may_pass_int64(array)


def _is_odd_float(array: Values) -> bool:
    return array.dtype.kind == "f" and array.itemsize != 8


def _may_pass_int64(array: Values) -> bool:
    is_uint64 = array.dtype.kind == "u" and array.itemsize == 8
    return is_uint64 and bool(array.max(initial=0) > _INT64.max)


def _cast(array: Values) -> Values:
    dtype = np.float64 if array.dtype.kind == "f" else np.int64
    return np.require(array, dtype, ["C", "A", "E"])


def _check_shape(values: object, vector: Values, name: str) -> None:
    if isinstance(values, _TEXT):
        raise TypeError(f"{name} is a string, not a 1-D array of numbers")
    if vector.ndim == 0 and vector.dtype.kind in _NUMERIC_KINDS:
        raise ValueError(f"{name} is a single number, not a 1-D array")
    if vector.ndim == 0:
        raise TypeError(f"{name} is of type {type(values).__name__}, not a 1-D array")
    if vector.ndim > 1:
        raise ValueError(f"{name} is {vector.ndim}-D, not 1-D")


def _check_present(values: Any, name: str) -> None:
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(f"{name}, position {values.mask.argmax()}: the value is masked")
    if hasattr(values, "isna") and (missing := np.asarray(values.isna())).any():
        raise ValueError(f"{name}, position {missing.argmax()}: the value is missing (NaN or NA)")


def _convert_items(items: Any, name: str, real: bool, name_cell: CellNamer | None) -> Values:
    place = name_cell or (lambda position: f"{name}, position {position}")
    values = [_convert_item(item, name, place(i), real) for i, item in enumerate(items)]
    for kind, dtype in (int, "int64"), (float, "float64"), (np.float32, "float32"):
        if all(isinstance(value, kind) for value in values):
            return np.array(values, dtype)
    return np.array(values, object)


def _convert_item(item: object, name: str, place: str, real: bool) -> object:
    if isinstance(item, Decimal):
        return math.nan if item.is_nan() else item  # a signalling NaN has no float
    if item is np.ma.masked:
        raise ValueError(f"{place}: the value is masked")
    if item is None or type(item).__name__ in ("NAType", "NaTType"):
        raise ValueError(f"{place}: the value is missing ({item})")
    if isinstance(item, _TEXT):
        raise TypeError(f"{place}: {item[:40]!r} is a string, not a number")
    if isinstance(item, np.ndarray) and item.ndim == 0:
        return _convert_item(item[()], name, place, real)
    if isinstance(item, list | tuple | np.ndarray):
        raise ValueError(f"{place}: the value is itself an array, but {name} must be 1-D")
    if isinstance(item, numbers.Integral | np.bool_) and not isinstance(item, np.timedelta64):
        if _INT64.min <= int(item) <= _INT64.max:
            return int(item)
        if real and abs(int(item)) <= sys.float_info.max:
            return float(item)
        room = "float64; rescale" if real else "int64; use floats or rescale"
        raise ValueError(f"{place}: the integer is outside {room}")
    if isinstance(item, numbers.Real) and not isinstance(item, np.timedelta64):
        return item
    raise TypeError(f"{place}: the value is of type {type(item).__name__}, not a real number")


# ---- Single numbers ----


def check_number(number: Any, name: str) -> Any:
    """A real number that is not NaN. NumPy's narrow floats stay, since they print fewer digits."""
    if hasattr(number, "item") and getattr(number, "ndim", None) == 0:
        is_float = isinstance(number, np.ndarray | np.floating) and number.dtype.kind == "f"
        number = number.dtype.type(number) if is_float else number.item()
    if not isinstance(number, numbers.Real | Decimal):
        raise TypeError(f"{name} must be a real number, not {type(number).__name__}")
    if is_missing(number):
        raise ValueError(f"{name} is NaN")
    return number


def numeral(number: Any) -> str:
    """A number's digits, for the library to read. A float has those that it prints with.

    >>> numeral(0.1), numeral(np.float32(0.1)), numeral(10**20)
    ('0.1', '1.e-01', '100000000000000000000')
    """
    if isinstance(number, numbers.Rational):
        number = _QUOTIENTS.divide(int(number.numerator), int(number.denominator))
    if isinstance(number, np.floating):
        return np.format_float_scientific(number)
    return str(number if isinstance(number, Decimal) else float(number))


# ---- Missing values, in any of their spellings ----


def complete_cases(*samples: Any) -> list[Any]:
    """The samples, without each place at which any has a missing value.

    Samples that are not vectors of one length are returned as they are, for the reader to refuse.
    """
    samples = tuple(listed(sample, "a sample") for sample in samples)
    vectors = [_as_vector(sample) for sample in samples]
    if any(vector.ndim != 1 or vector.shape != vectors[0].shape for vector in vectors):
        return list(samples)
    missing = np.logical_or.reduce([_find_missing(vector) for vector in vectors])
    return [vector[~missing] for vector in vectors]


def _as_vector(sample: Any) -> Any:
    if hasattr(sample, "isna") or isinstance(sample, np.ma.MaskedArray):
        return sample
    if isinstance(sample, list | tuple):
        return np.array(sample, object)
    return pinned_view(np.asarray(sample))


def _find_missing(vector: Any) -> Values:
    if hasattr(vector, "isna"):
        return np.asarray(vector.isna())
    missing: Values = np.ma.getmaskarray(vector)
    if vector.dtype == object:
        missing = missing | np.array([is_missing(item) for item in vector], bool)
    elif vector.dtype.kind == "f":
        missing = missing | np.isnan(np.asarray(vector))
    return missing


def is_missing(item: object) -> bool:
    if isinstance(item, (float, np.floating, np.datetime64, np.timedelta64)):
        return bool(item != item)
    if isinstance(item, Decimal):
        return item.is_nan()
    return item is None or item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType")


# ---- Tuples of positions ----


def read_positions(indices: Any, array_count: int) -> Values:
    """A private copy of one tuple or of rows. The library checks them against the lengths."""
    positions = _read_integers(listed(ordered(indices, "indices"), "indices"))
    if positions.ndim not in (1, 2):
        raise ValueError(f"{_EXPECTED_INDICES}, not {positions.ndim}-D")
    if positions.shape[-1] != array_count:
        raise ValueError(
            f"there are {array_count} arrays, but a tuple has {positions.shape[-1]} positions"
        )
    if positions.size and not 0 <= int(positions.min()) <= int(positions.max()) < 2**31:
        rows = np.atleast_2d(positions).astype(object)
        row, array = np.argwhere((rows < 0) | (rows >= 2**31))[0]
        raise ValueError(
            f"row {row} of the indices: array {array} has no position {rows[row, array]}"
        )
    return positions.astype(np.uint32, order="C")


def _read_integers(indices: Any) -> Values:
    if np.ma.is_masked(indices):
        raise ValueError("indices has a masked position")
    try:
        positions = pinned_view(np.asarray(indices))
    except ValueError:
        raise ValueError(f"{_EXPECTED_INDICES}, all of one length") from None
    if positions.dtype.kind not in "biu":  # NumPy makes floats or objects of very large integers
        positions = np.array(indices, object)
        for item in positions.flat:
            if not isinstance(item, numbers.Integral):
                raise TypeError(f"indices must hold integers, not {type(item).__name__}")
    return positions
