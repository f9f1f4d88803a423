"""cartsum.top reads a mapping's columns as it reads a frame's, whatever holds them."""

import array
import math

import numpy as np
import pandas as pd
import pytest

import cartsum

ROLES = {"group": "g", "value": "v", "label": "l", "weight": "w", "totals": range(9)}
CELLS = {"g": ["a", "b"], "v": [0.1, 0.2], "l": ["x", "y"], "w": [1, 2]}
BEST = {"rank": [1], "sum": [0.3], "a": ["x"], "b": ["y"], "total": [3]}
MISSING = [None, math.nan, np.float32("nan"), pd.NA, pd.NaT, np.datetime64("NaT", "s")]


@pytest.mark.parametrize("missing", MISSING, ids=repr)
@pytest.mark.parametrize("column", CELLS)
def test_a_missing_cell_names_its_row(column, missing):
    with pytest.raises(ValueError, match=f"row 1: '{column}' is missing"):
        cartsum.top(CELLS | {column: [CELLS[column][0], missing]}, 1, **ROLES)


@pytest.mark.parametrize("form", [pd.Series, pd.Index, np.array, pd.Categorical])
def test_a_missing_date_is_no_group(form):
    days = form(pd.to_datetime(["2024-01-01", None]))
    with pytest.raises(ValueError, match="row 1: 'g' is missing"):
        cartsum.top(CELLS | {"g": days}, 1, **ROLES)


@pytest.mark.parametrize("missing", MISSING, ids=repr)
def test_a_missing_key_or_option_is_refused(missing):
    with pytest.raises(ValueError, match="the name of a group is missing"):
        cartsum.top({"a": [1], missing: [2]}, 1)
    with pytest.raises(ValueError, match="'a', option 'y': the value is missing"):
        cartsum.top({"a": {"x": 1, "y": missing}}, 1)


def check_added_as_printed(form):
    assert cartsum.top({"a": form([0.1]), "b": form([0.2])}, 1)["sum"] == [0.3]
    assert cartsum.top({"a": form([0.1, 0.2])}, 1, pick=2)["sum"] == [0.3]
    assert cartsum.top(CELLS | {"v": form([0.1, 0.2])}, 1, **ROLES) == BEST


@pytest.mark.parametrize(
    "form",
    [
        lambda values: pd.Series(values, dtype="float32"),
        lambda values: pd.Series(values, dtype="Float32"),
        lambda values: pd.Series(values, dtype="float16"),
        lambda values: pd.Series(np.float32(values), dtype="category"),
        lambda values: pd.Index(values, dtype="float32"),
        lambda values: pd.array(values, "Float32"),
        lambda values: np.ma.array(values, np.float32),
        lambda values: array.array("f", values),
        iter,
    ],
)
def test_narrow_floats_are_added_as_they_print(form):
    check_added_as_printed(form)


@pytest.mark.parametrize("dtype", ["float16", "float32", "Float32"])
def test_a_frames_narrow_floats(dtype):
    frame = pd.DataFrame(CELLS).astype({"v": dtype})
    assert cartsum.top(frame, 1, **ROLES).to_dict("list") == BEST


def test_a_float32_series_keeps_its_labels_and_weights():
    parts = {"a": pd.Series({"z": 0.05, "x": 0.1}, dtype="float32"), "b": {"y": 0.2}}
    weights = {"a": pd.Series({"x": 1, "z": 9}, dtype="float32"), "b": {"y": 2}}
    assert cartsum.top(parts, 9, weight=weights, totals=range(9)) == BEST


def test_a_set_has_no_order_to_pair_by():
    assert cartsum.top({"a": {3, 1}}, 1)["a"] == [1]
    for values, weights in ({3, 1}, [1, 2]), ([3, 1], {1, 2}):
        with pytest.raises(TypeError, match="a set has none"):
            cartsum.top({"a": values}, 1, weight={"a": weights}, totals=range(9))
    with pytest.raises(TypeError, match="a set has none"):
        cartsum.top(CELLS | {"l": {"x", "y"}}, 1, **ROLES)


@pytest.mark.extended
@pytest.mark.parametrize("chunked", [False, True])
def test_pyarrow_arrays(chunked):
    import pyarrow as pa

    def form(values, kind=None):
        whole = pa.array(values, kind)
        return pa.chunked_array([whole[:1], whole[1:]]) if chunked else whole

    check_added_as_printed(form)
    check_added_as_printed(lambda values: form(values, pa.float32()))
    columns = {name: form(cells) for name, cells in CELLS.items()}
    assert cartsum.top(columns, 1, **ROLES) == BEST
    assert cartsum.top(pa.table(columns), 1, **ROLES).to_pydict() == BEST
    found = cartsum.top({"a": form([2**60 + 1, 0])}, 9, weight={"a": form([1, 9])}, totals=range(9))
    assert found == {"rank": [1], "sum": [2**60 + 1], "a": [2**60 + 1], "total": [1]}
    for name, cells in CELLS.items():
        with pytest.raises(ValueError, match=f"row 1: '{name}' is missing"):
            cartsum.top(columns | {name: form([cells[0], None])}, 1, **ROLES)


@pytest.mark.extended
def test_polars_series():
    import polars as pl

    check_added_as_printed(lambda values: pl.Series(values, dtype=pl.Float32))
    assert (
        cartsum.top({name: pl.Series(cells) for name, cells in CELLS.items()}, 1, **ROLES) == BEST
    )
