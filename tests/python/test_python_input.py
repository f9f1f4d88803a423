"""Every kind of array that users have either works, or raises an error that names the cause."""

import array
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import cartsum

GRID = np.array([[1, 3, 11], [2, 4, 6]])
SUMS = [3, 5, 5, 7, 7, 9, 13, 15, 17]


def read_only(values):
    values = values.copy()
    values.flags.writeable = False
    return values


def unaligned(values):
    return np.frombuffer(b"x" + values.tobytes(), values.dtype, offset=1).reshape(values.shape)


LAYOUTS = {
    "plain": lambda grid: grid,
    "lists": lambda grid: grid.tolist(),
    "tuples": lambda grid: tuple(map(tuple, grid.tolist())),
    "lists of NumPy numbers": lambda grid: [list(row) for row in grid],
    "generator": lambda grid: (row for row in grid),
    "dict values": lambda grid: dict(enumerate(grid)).values(),
    "Fortran": np.asfortranarray,
    "strided": lambda grid: grid.repeat(2, axis=1)[:, ::2],
    "spaced rows": lambda grid: np.hstack([grid, grid])[:, :3],
    "reversed": lambda grid: grid[::-1, ::-1].copy()[::-1, ::-1],
    "reversed rows": lambda grid: grid[::-1].copy()[::-1],
    "read-only": read_only,
    "byte-swapped": lambda grid: grid.astype(grid.dtype.newbyteorder()),
    "unaligned": unaligned,
    "objects": lambda grid: grid.astype(object),
    "nothing masked": lambda grid: np.ma.array(grid, mask=False),
    "memoryview": memoryview,
    "Series": lambda grid: [pd.Series(row, index=[7, 5, 6]) for row in grid],
    "Series of lists": lambda grid: pd.Series(grid.tolist()),
    "DataFrame": lambda grid: pd.DataFrame(grid.T, columns=["same", "same"]),
}


@pytest.mark.parametrize("dtype", ["f8", "f4", "f2", "g", "i8", "q", "i4", "i1", "u8", "u2"])
def test_layouts_and_types(dtype):
    _, tuples = cartsum.smallest(GRID.tolist(), 9, return_indices=True)
    grid = GRID.astype(dtype)
    for name, layout in LAYOUTS.items():
        rows = layout(grid)
        for arrays in [layout(grid), list(rows)] if isinstance(rows, np.ndarray) else [rows]:
            values, indices = cartsum.smallest(arrays, 9, return_indices=True)
            assert (values.tolist(), indices.tolist()) == (SUMS, tuples.tolist()), name
            assert values.dtype == (np.float64 if grid.dtype.kind == "f" else np.int64), name


@pytest.mark.parametrize(
    ("arrays", "expected"),
    [
        ([[1, 2], [3]], [4, 5]),
        (np.array([[1, 2], [3]], dtype=object), [4, 5]),
        ([range(2), array.array("h", [3])], [3, 4]),
        ([[1, 2], [0.5]], [1.5, 2.5]),
        ([[1, 2.5]], [1.0, 2.5]),
        (np.array([[True, False], [True, True]]), [1, 1, 2, 2]),
        ([[True, False], [np.True_]], [1, 2]),
        ([[9007199254740993], [0, 1]], [9007199254740993, 9007199254740994]),
        ([[np.uint64(2**63 - 1), np.int64(-1)]], [-1, 2**63 - 1]),  # NumPy would make floats
        ([[Decimal("0.5"), Fraction(1, 4), np.array(2)]], [0.25, 0.5, 2.0]),
        ([np.float32([0.1])], [float(np.float32(0.1))]),
        ([[0, np.inf], [1, 2]], [1.0, 2.0, np.inf, np.inf]),
        (np.broadcast_to(np.arange(2), (2, 2)), [0, 1, 1, 2]),
        (np.broadcast_to(1.0, (2, 2)), [2.0] * 4),
        (np.arange(6.0).reshape(2, 3)[:, :1], [3.0]),
        ([pd.Series([2**53 + 1], dtype="Int64"), pd.Series([True], dtype="boolean")], [2**53 + 2]),
        ([pd.Series([2, 1], dtype="category"), pd.Index([1])], [2, 3]),
        (pd.DataFrame({"a": [2, 1], "b": [0.5, 0.25]}), [1.25, 1.5, 2.25, 2.5]),
    ],
)
def test_other_input(arrays, expected):
    assert repr(cartsum.smallest(arrays, 9).tolist()) == repr(expected)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_matrix_is_read_by_rows():
    assert cartsum.smallest(np.matrix(GRID), 9).tolist() == SUMS


@pytest.mark.parametrize(
    ("arrays", "error", "cause"),
    [
        ([], ValueError, "no arrays"),
        (np.empty((0, 3)), ValueError, "no arrays"),
        (np.empty((2, 0)), ValueError, "array 0 is empty"),
        ([[1], []], ValueError, "array 1 is empty"),
        ([[1], [2, np.nan]], ValueError, "array 1, position 1: .*NaN"),
        ([[np.inf], [-np.inf]], ValueError, "opposite infinities"),
        ([[2**62], [2**62]], ValueError, "overflow int64"),
        (np.ma.masked_equal(GRID, 6), ValueError, "array 1, position 2: .*masked"),
        ([np.ma.masked_equal([1, 2], 2)], ValueError, "array 0, position 1: .*masked"),
        ([[1, np.ma.masked]], ValueError, "array 0, position 1: .*masked"),
        ([[1], [2, None]], ValueError, "array 1, position 1: .*missing"),
        ([[1, pd.NA]], ValueError, "position 1: .*missing"),
        ([pd.Series([1, None], dtype="Int64")], ValueError, "position 1: .*missing"),
        (pd.DataFrame({"a": [1, 2], "b": [1, None]}), ValueError, "array 1, position 1: .*missing"),
        (np.array([[1], [2**63]], np.uint64), ValueError, "array 1, position 0: .*outside int64"),
        ([np.array([1, 2**63], ">u8")], ValueError, "position 1: .*outside int64"),
        ([[-1, 2**63]], ValueError, "position 1: .*outside int64"),
        ([[0.5, -(2**63) - 1]], ValueError, "position 1: .*outside int64"),
        ([[10**5000]], ValueError, "outside int64"),
        ([[1, "2"]], TypeError, "array 0, position 1: '2' is a string"),
        (["12", "34"], TypeError, "array 0 is a string"),
        ([b"12"], TypeError, "array 0 is a string"),
        ("12", TypeError, "not str"),
        (np.array([["1", "2"]]), TypeError, "array 0 holds strings"),
        (pd.DataFrame({"a": [1], "b": ["2"]}), TypeError, "array 1, position 0: .*string"),
        ([[1], np.ones((2, 2))], ValueError, "array 1 is 2-D"),
        ([[1], [[1, 2]]], ValueError, "array 1, position 0: .*1-D"),
        (np.ones(3), ValueError, r"pass \[array\]"),
        ([1, 2], ValueError, "array 0 is a single number"),
        (3, TypeError, "not int"),
        (np.float64(3), TypeError, "not float64"),
        (None, TypeError, "not NoneType"),
        ({(1, 2): [3]}, TypeError, r"pass its values\(\)"),
        ([{1: 2}], TypeError, "array 0 is of type dict"),
        ([[1j]], TypeError, "complex"),
        (np.ones((1, 1), complex), TypeError, "complex128"),
        ([np.array([1], "m8[s]")], TypeError, "timedelta64"),
        ([[np.timedelta64(1, "ns")]], TypeError, "timedelta64"),
        ([np.array(["2020"], "M8")], TypeError, "datetime64"),
    ],
)
def test_bad_input(arrays, error, cause):
    with pytest.raises(error, match=cause):
        cartsum.smallest(arrays, 1)
    with pytest.raises(error, match=cause):
        cartsum.count(arrays, 1)


def test_a_stream_keeps_its_input_alive():
    batches = cartsum.stream(np.arange(200_000.0).reshape(2, -1), batch=2)
    np.full(200_000, -1.0)  # would take over the freed block
    assert next(batches).tolist() == [100_000, 100_001]
