"""JSON and JSON Lines, in the shapes that Python, pandas and sqlite3 write."""

import json
import subprocess

import pandas as pd
import pytest

QUOTES = pd.DataFrame(
    {"part": ["Frame", "Frame", "Motor"], "supplier": list("ABC"), "price": [10.5, 12, 7.25]}
)


@pytest.mark.parametrize(
    ("content", "row"),
    [
        ("[[1,3,11],[2,4,6]]", "3,1,2"),
        ("[[1], [2]]", "3,1,2"),
        ("[2023, 1, 2]", "1,1"),
        ("[5]", "5,5"),
        ("```json\n// May\n[1, 3]\n# June\n[2]\n```\n", "3,1,2"),
        ("[1, 3]\n[2]\n", "3,1,2"),
        ('[["Frame", 10, 12], ["Motor", 7]]', "17,10,7"),
        ('[["part", "by", "price"], ["Frame", "A", 10], ["Motor", "C", 7]]', "17,A,C"),
        ('{"Frame": [12, 10], "Motor": [7, 5, 9]}', "15,10,5"),
        ('{"2023": [12, 10], "2024": [7]}', "17,10,7"),
        ('{"Frame": {"A": 12, "B": 10}, "Motor": {"C": 7}}', "17,B,C"),
        ('{"a": 1, "b": 20}\n\n{"b": 10, "a": 2}\n{"a": 3}', "11,1,10"),
        ('{"quotes": [{"a": 1, "b": 2}]}', "3,1,2"),
        ('[["0.10"], ["0.20"]]', "0.30,0.10,0.20"),
        ("[[0.10], [2e-1]]", "0.30,0.10,0.20"),
        ("[[9007199254740993], [1]]", "9007199254740994,9007199254740993,1"),
        ("[[1.234], [-0]]", "1.234,1.234,0.000"),
        ("[[Infinity, 1]]", "1,1"),
    ],
)
def test_shapes(best, content, row):
    assert best("-", stdin=content) == row


@pytest.mark.parametrize(
    "options",
    [{"orient": orient} for orient in ("columns", "records", "index", "split", "table")]
    + [{"orient": "records", "lines": True}, {"indent": 2}],
    ids=str,
)
def test_pandas(best, options):
    assert best("-", stdin=QUOTES.to_json(**options)) == "17.75,A,C"
    ragged = pd.DataFrame({"a": [10, 12], "b": [7.5, None]})
    assert best("-", stdin=ragged.to_json(**options)) == "17.5,10.0,7.5"


def test_a_pandas_series(best):
    assert best("-", stdin=QUOTES.price.to_json()) == "7.25,7.25"


@pytest.mark.extended
def test_sqlite(best):
    query = "select 'Frame' part, 'A' supplier, 10.5 price union select 'Motor', 'C', 7.25"
    printed = subprocess.check_output(["sqlite3", "-json", ":memory:", query])
    assert best("-", stdin=printed) == "17.75,A,C"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ascii_only", [False, True])
def test_labels_survive(cartsum, encoding, ascii_only):
    labels = ['"q"', "a\\b/c", "two\nlines\t.", "é東🙂", "# no comment"]
    records = [{"group": "g", "label": label, "value": i} for i, label in enumerate(labels)]
    text = json.dumps(records, ensure_ascii=ascii_only, indent="\t").replace("\n", "\r\n")
    out = cartsum("top", "-", "--all", "--format", "json", stdin=text.encode(encoding)).out
    assert [row["g"] for row in json.loads(out)] == labels


def test_what_is_no_character_is_replaced(best):
    assert best("-", stdin=r'{"g": {"a\ud800\u0000b": 1}, "h": {"c": 1}}') == "2,a\ufffd\ufffdb,c"


def test_objects_with_the_same_keys_need_a_layout(best, refusal):
    content = '{"Frame": {"A": 10, "B": 12}, "Motor": {"A": 7, "B": 5}}'
    assert "--layout rows" in refusal("-", stdin=content)
    assert best("-", "--layout", "rows", stdin=content) == "15,A,B"
    assert best("-", "--layout", "columns", stdin=content) == "12,Motor,Motor"


def test_choosing_a_key(best, refusal):
    content = '{"old": [[1], [2]], "new": {"a": [3], "b": [4]}, "older": [[0]]}'
    assert "choose one of 'old', 'older' with --sheet" in refusal("-", stdin=content)
    assert best("-", "--sheet", "new", stdin=content) == "7,3,4"


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ('{"page": 1, "data": [[3], [4]]}', "only the key 'data' is read"),
        ('{"title": "May", "a": [3], "b": [4]}', "'title' is left out"),
        ('[{"a": 3, "tags": [1, 2], "b": 4}]', "record 1: 'tags' is left out"),
        ('{"columns": ["a", "b"], "index": ["x"], "data": [[3, 4]]}', "'index' are left out"),
    ],
)
def test_nothing_is_left_out_in_silence(cartsum, content, notice):
    result = cartsum("kth", "-", "-k", 1, stdin=content)
    assert result.out == "7\n" and notice in result.err


@pytest.mark.parametrize("content", ["[[2, null], [1]]", '{"a": [NaN, 2], "b": [1]}'])
def test_missing_values(best, refusal, content):
    assert "--drop-missing" in refusal("-", stdin=content)
    assert best("-", "--drop-missing", stdin=content) == "3,2,1"


@pytest.mark.parametrize(
    "content",
    [
        "[1] 3 4\n[2] 5 6\n",
        "[a],3,4\n[b],5,6\n",
        "{a},3\n{b},5\n",
        "[0,1)\t3\n[1,2]\t5\n",
        "[0,1];3\n(1,2];5\n",
    ],
)
def test_names_in_brackets_are_not_json(best, content):
    assert best("-", "--layout", "rows", "--group", 1, stdin=content) == "8,3,5"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[[1, 2],\n [3 4]]", "line 2, byte 5: JSON needs a comma or ] at '4]]'"),
        ("[[1, 2], [3", "ends too early"),
        ("[1, 2,]", "needs a value"),
        ("[1, 02]", "needs a comma"),
        ("{'a': [1]}", "a key in double quotes"),
        ('{"a" [1]}', "needs a colon"),
        ('["a\\x"]', "no such escape"),
        ('["a\n"]', "closing quote"),
        ("[[1]] 5", "needs a list or an object"),
        ("[]", "has no data"),
        ("[[1], []]", "list 2: the list is empty"),
        ("[[1], 2]", "list 2: this is not a list"),
        ("[[[1]]]", "list 1: a list or an object stands where a value should"),
        ("[[1, true]]", "'true' is not a number"),
        ("[[1e999]]", "beyond the range"),
        ('{"a": [1], "fee": 5}', "'fee' holds no list"),
        ('{"a": [1], "b": []}', "'b' holds no list"),
        ('{"a": [1], "a": [2]}', "the key 'a' twice"),
        ('[{"a": 1, "a": 2}]', "record 1: the key 'a' comes twice"),
        ('[{"a": 1}, {"a": null}, {"a": 2}]', "record 2: the value is missing"),
        ('[{"a": 1, "b": 1}, {"a": 2, "b": "x"}]', "record 2, column 'b': 'x' is not a number"),
        ("[" * 100_000 + "]" * 100_000, "nested past the limit of 100"),
        ('{"a":' * 100_000, "nested past the limit of 100"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_json(refusal, content, message):
    assert message in refusal("-", stdin=content)
