"""The keywords that top shares with the command, top_stream, and the words of their messages."""

import inspect
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import cartsum

pytestmark = pytest.mark.filterwarnings("error")

PARTS = {"a": [1, 3, 11], "b": [2, 4, 6]}
KG = {"a": [5, 1, 0], "b": [3, 2, 1]}
VAST = {f"g{i}": range(10) for i in range(30)}


def test_top_stream_takes_the_keywords_of_top():
    streamed = dict(inspect.signature(cartsum.top_stream).parameters)
    del streamed["batch"]
    assert streamed == dict(inspect.signature(cartsum.top).parameters)


def test_a_stream_has_no_end_but_a_table_must_fit():
    first = next(cartsum.top_stream(VAST, skip=5, max_memory=2e7))
    assert first["rank"][:2] == [6, 7] and first["sum"][:2] == [1, 1]
    with pytest.raises(MemoryError, match=r"results need .*max_memory sets the limit"):
        cartsum.top(VAST)
    with pytest.raises(MemoryError, match="results need"):
        next(cartsum.top_stream(VAST, batch=10**6, max_memory=2e7))


def test_a_stream_is_checked_and_copied_at_the_call():
    with pytest.raises(ValueError, match="batch must be 1 or more"):
        cartsum.top_stream(PARTS, batch=0)
    columns = {"v": np.array([2, 1, 3])}
    stream = cartsum.top_stream(columns, value="v", batch=2)
    columns["v"][:] = 0
    assert [part["v"] for part in stream] == [[1, 2], [3]]


def test_batches_are_whole_though_the_library_gives_fewer_rows_at_a_time():
    options = {"a": range(300)}
    parts = list(cartsum.top_stream(options, pick=2, batch=40_000))
    assert [len(part["sum"]) for part in parts] == [40_000, 4850]
    assert parts[0]["a_2"] + parts[1]["a_2"] == cartsum.top(options, pick=2)["a_2"]


@pytest.mark.parametrize("limit", [7, 7.5, np.float32(7), Decimal("7.9"), Fraction(22, 3)])
def test_kinds_of_limit(limit):
    assert cartsum.top(PARTS, limit=limit)["sum"] == [3, 5, 5, 7, 7]


def test_the_types_of_the_sums():
    for table, keywords, kind in [
        ({"a": [1]}, {}, int),
        ({"a": [1.0]}, {}, float),
        ({"a": [Decimal(1)]}, {}, float),
        ({"a": [1]}, {"decimals": 0}, float),
        ({"a": [1]}, {"product": True}, float),
    ]:
        assert repr(cartsum.top(table, **keywords)["sum"]) == repr([kind(1)])


def test_the_types_of_a_frames_columns():
    frame = pd.DataFrame({"g": [7, 7, 8], "v": np.float32([0.1, 0.2, 0.3]), "l": [1, 2, "x"]})
    found = cartsum.top(frame, group="g", value="v", label="l")
    assert found.dtypes.equals(pd.DataFrame(found.to_dict("list")).dtypes)
    assert list(found) == ["rank", "sum", "7", "8"] and found["7"].dtype == np.int64
    assert cartsum.top(frame, group="g", value="v", pick={7.0: 1, 8: 0})["7"].dtype == np.float32


@pytest.mark.parametrize(
    ("table", "keywords", "words"),
    [
        (PARTS, {"limit": 2}, "no sum is within the limit"),
        (PARTS, {"weight": KG, "totals": (9, 9)}, r"totals 9 means exactly 9, .*=\(None, 9\)"),
        ({"a": [1e-200], "b": [1e-200]}, {"product": True}, "underflow.*without product=True"),
        ({"g": ["RB", "rb"], "v": [1, 2]}, {"group": "g", "value": "v"}, "'rb' looks like"),
    ],
)
def test_notices_are_warnings_at_the_callers_line(table, keywords, words):
    for call in cartsum.top, lambda *given, **named: list(cartsum.top_stream(*given, **named)):
        with pytest.warns(UserWarning, match=words) as caught:
            call(table, **keywords)
        assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("table", "keywords", "kind", "words"),
    [
        ({1: [1], "1": [2]}, {}, ValueError, "the groups 1 and '1' print alike"),
        ({"g": [1, "1"], "v": [1, 2]}, {"group": "g", "value": "v"}, ValueError, "print alike"),
        ({"g": [1], "v": [1, 2]}, {"group": "g", "value": "v"}, ValueError, "'g' has 1 rows"),
        ({}, {}, ValueError, "no options"),
        (PARTS, {"pick": {}}, ValueError, "must name every group"),
        (PARTS, {"pick": 1, "product": True}, ValueError, "pick and product=True can't"),
        (PARTS, {"limit": math.nan}, ValueError, "limit is NaN"),
        (PARTS, {"limit": "7"}, TypeError, "limit must be a real number"),
        (PARTS, {"weight": KG, "totals": 5}, TypeError, "a range or an inclusive pair"),
        (PARTS, {"weight": KG, "totals": (0, "9")}, TypeError, "an end of totals must be a real"),
        ({"a": {"x": -1}}, {"product": True}, ValueError, "'a', option 'x': -1 is negative"),
    ],
)
def test_refusals(table, keywords, kind, words):
    with pytest.raises(kind, match=words):
        cartsum.top(table, **keywords)


def test_a_step_is_matched_to_a_huge_divisor_at_once():
    unit = 10**15 + 37
    values, _ = cartsum.with_prior([range(9)], [range(0, 9 * unit, unit)], range(1, 10**17, 7), 9)
    assert values.tolist() == [n for n in range(9) if n * unit % 7 == 1]


def test_whole_decimals_beside_an_infinity_warn_only_if_they_are_rounded():
    assert cartsum.smallest([[Decimal("inf"), Decimal(3)]], 1).tolist() == [3]
    for inexact in Decimal(2**53 + 1), Decimal("1.0000000000000000000001"):
        with pytest.warns(UserWarning, match="too many digits"):
            cartsum.smallest([[Decimal("inf"), inexact]], 1)
