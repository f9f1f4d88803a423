"""cartsum.top on frames and mappings, beside the command."""

import csv
import io
import os
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import cartsum

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = shlex.split(os.environ.get("CARTSUM", "")) or [str(ROOT / "build" / "cartsum")]
FREIGHT = {"group": "part", "value": "price", "label": "material"}
PLAYERS = {"group": "Position", "value": "AvgPointsPerGame", "label": "Name"}
LINEUP = {"QB": 1, "RB": (2, 3), "WR": (3, 4), "TE": (1, 2), "DST": 1}


def as_polars(frame):
    import polars as pl

    return pl.DataFrame(frame.to_dict("list"))


def as_columns(frame):
    return frame.to_dict("list")


FRAMES = [pd.DataFrame, pytest.param(as_polars, marks=pytest.mark.extended)]


def rows_of(table):
    columns = {name: list(table[name]) for name in getattr(table, "columns", table)}
    cells = zip(*columns.values(), strict=True)
    return [list(columns), *([None if pd.isna(cell) else cell for cell in row] for row in cells)]


def parse(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


@pytest.mark.filterwarnings("ignore:the label")
@pytest.mark.parametrize("form", [*FRAMES, as_columns])
@pytest.mark.parametrize(
    ("name", "roles", "rules", "flags"),
    [
        ("freight", FREIGHT, {}, ""),
        ("freight", FREIGHT, {"weight": "kg", "totals": range(19)}, "--weight kg --total :18"),
        ("freight", FREIGHT, {"pick": (0, 2), "largest": True}, "--pick 0:2 --largest"),
        ("freight", FREIGHT, {"size": 2}, "--size 2"),
        ("salaries", {"value": "Salary", "label": "Name"}, {"pick": 3}, "--pick 3"),
        (
            "salaries",
            PLAYERS,
            {"pick": LINEUP, "size": 9, "weight": "Salary", "totals": range(50_001)},
            "--pick QB=1,RB=2:3,WR=3:4,TE=1:2,DST=1 --size 9 --weight Salary --total :50000",
        ),
    ],
)
def test_it_gives_the_commands_rows(form, name, roles, rules, flags, tmp_path):
    path = tmp_path / "table.csv"
    used = [*roles.values(), *filter(None, [rules.get("weight")])]
    pd.read_csv(ROOT / "examples" / f"{name}.csv")[used].to_csv(path, index=False)
    table = form(pd.read_csv(path))
    found = cartsum.top(table, 40, **roles, **rules)
    assert type(found) is type(table)
    words = [f"--{role}={column}" for role, column in roles.items()] + flags.split()
    printed = subprocess.check_output([*PROGRAM, "top", path, "-k", "40", *words], text=True)
    assert rows_of(found) == [[*map(parse, row)] for row in csv.reader(io.StringIO(printed))]


def test_mappings():
    parts = {"a": {"x": 0.1, "y": 0.4}, "sum": [0.2, 0.7]}
    assert cartsum.top(parts, 2) == {
        "rank": [1, 2],
        "sum": [0.3, 0.6],
        "a": ["x", "y"],
        "sum_2": [0.2, 0.2],
    }
    grams = {"sum": np.array([5, 1]), "a": {"y": 1, "x": 9}}
    assert cartsum.top(parts, 1, pick=(0, 2), weight=grams, totals=range(8), largest=True) == {
        "rank": [1],
        "sum": [1.3],
        "a_1": ["y"],
        "a_2": [None],
        "sum_1": [0.2],
        "sum_2": [0.7],
        "total": [7],
    }
    with pytest.warns(UserWarning, match="no combination"):
        assert cartsum.top(parts, 1, weight=grams, totals=range(2))["rank"] == []


def test_floats_are_added_as_they_print():
    assert cartsum.top({"a": np.float32([0.1]), "b": [0.2], "c": [1]}, 1)["sum"] == [1.3]
    assert cartsum.top({"a": [1 / 3], "b": [0.2]}, 1)["sum"] == [1 / 3 + 0.2]
    assert cartsum.top({"a": [1 / 3], "b": [0.2]}, 1, decimals=2)["sum"] == [0.53]


def test_whole_labels_stay_whole_beside_an_empty_place():
    frame = pd.DataFrame({"id": [2**60 + 1, 7], "price": [1, 2]})
    found = cartsum.top(frame, 2, value="price", label="id", pick=(0, 1))
    assert found["id"].tolist() == [pd.NA, 2**60 + 1]


@pytest.mark.parametrize("column", ["g", "v", "l", "w"])
@pytest.mark.parametrize("form", FRAMES)
def test_a_missing_cell_names_its_row(form, column):
    cells = {"g": ["a", "a"], "v": [1.5, 2.5], "l": ["x", "y"], "w": [1, 2]}
    cells[column][1] = None
    frame = form(pd.DataFrame(cells, index=["one", "two"], dtype=object))
    row = "row 1" if form is as_polars else "row 'two'"
    with pytest.raises(ValueError, match=f"{row}: '{column}' is missing"):
        cartsum.top(frame, 1, group="g", value="v", label="l", weight="w", totals=range(9))


FRAME = pd.DataFrame(
    {"g": ["PG", "PG/SG", "PG"], "v": [1, 2, 3], "w": [1.0, 2.0, 2.5], "t": list("xyz")}
)
ROLES = {"group": "g", "value": "v"}


@pytest.mark.parametrize(
    ("table", "arguments", "kind", "words"),
    [
        (FRAME, {**ROLES, "pick": {"PG": 1}}, ValueError, "name every group, and lacks 'PG/SG'"),
        (FRAME, {**ROLES, "pick": {"C": 1}}, ValueError, "names 'C', but the groups are 'PG', "),
        (FRAME, {**ROLES, "pick": 2}, ValueError, "can't pick 2 from group 'PG/SG'"),
        (FRAME, {**ROLES, "weight": "w", "totals": range(9)}, ValueError, "row 2: 2.5 is not"),
        (FRAME, {**ROLES, "weight": "w"}, TypeError, "go together"),
        (FRAME, {"group": "g", "value": "t"}, TypeError, "row 0: 'x' is a string"),
        (FRAME, {"value": "price"}, ValueError, "'price' is not a column; the columns are 'g', "),
        (FRAME, {}, TypeError, "needs value="),
        (FRAME[:0], ROLES, ValueError, "no options"),
        ([[1, 2]], {}, TypeError, "a data frame or a mapping, not list"),
        ({"a": {"x": float("nan")}}, {}, ValueError, "'a', option 'x': the value is missing"),
        ({"a": [1], "b": []}, {}, ValueError, "group 'b' is empty"),
        ({"a": 3}, {}, TypeError, "'a' must map to values"),
        ({"a": [1]}, {"weight": {}, "totals": range(9)}, ValueError, "'a' has no weights"),
    ],
)
@pytest.mark.parametrize("form", FRAMES)
def test_refusals(form, table, arguments, kind, words):
    with pytest.raises(kind, match=words):
        cartsum.top(form(table) if isinstance(table, pd.DataFrame) else table, 1, **arguments)


@pytest.mark.extended
def test_a_lazy_frame_is_refused():
    with pytest.raises(TypeError, match="collect"):
        cartsum.top(as_polars(FRAME).lazy(), 1, **ROLES)


@pytest.mark.parametrize("form", FRAMES)
def test_a_stream_gives_frames_of_the_same_kind(form):
    frame, rules = form(FRAME), {**ROLES, "label": "t", "pick": (0, 2)}
    parts = list(cartsum.top_stream(frame, batch=3, **rules))
    assert [(type(part), len(part)) for part in parts] == [(type(frame), n) for n in (3, 3, 2)]
    streamed = [row for part in parts for row in rows_of(part)[1:]]
    assert streamed == rows_of(cartsum.top(frame, **rules))[1:]
    assert rows_of(cartsum.top(frame, 0, **rules)) == rows_of(parts[0])[:1]


def test_only_frames_need_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "narwhals", None)
    assert cartsum.top({"a": [2, 1]}, 1)["a"] == [1]
    with pytest.raises(ImportError, match=r"cartsum\[frames\]"):
        cartsum.top(FRAME, 1, **ROLES)
