"""cartsum stats: known answers, brute force, and how it finds its samples."""

import itertools
import json
import random
import statistics
from decimal import Decimal

import numpy as np
import pytest

# Hollander and Wolfe's samples, as on the help page of R's wilcox.test.
FIRST = ["1.83", "0.50", "1.62", "2.48", "1.68", "1.88", "1.55", "3.06", "1.30"]
SECOND = ["0.878", "0.647", "0.598", "2.05", "1.06", "1.29", "1.06", "3.14", "1.29"]
AT_TERM = ["0.80", "0.83", "1.89", "1.04", "1.45", "1.38", "1.91", "1.64", "0.73", "1.46"]
EARLY = ["1.15", "0.88", "0.90", "0.74", "1.21"]


def columns(**named):
    rows = [named, *itertools.zip_longest(*named.values(), fillvalue="")]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def lines(values):
    return "".join(f"{value}\n" for value in values)


def estimates(result):
    return {row["sample"]: float(row["estimate"]) for row in result.rows}


VISITS = columns(patient=range(1, 10), first=FIRST, second=SECOND)
PAIRED = ["center", "-", "--paired", "-c", "second", "-c", "first", "--confidence", "95%"]
PAIRED_ANSWER = [
    "sample,n,estimate,low,high,confidence",
    "second - first,9,-0.46,-0.786,-0.01,0.9609375",
]


@pytest.mark.parametrize(
    "content",
    [
        VISITS,
        VISITS.encode("utf-16"),
        VISITS.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        "\ufeffHamilton scale\n\n" + VISITS.replace(",", "\t") + "\n\n",
    ],
)
def test_paired_known_answer(cartsum, content):
    assert cartsum("stats", *PAIRED, stdin=content).lines == PAIRED_ANSWER


def test_two_samples_in_any_arrangement(cartsum, write):
    long = columns(stage=["early"] * 5 + ["term"] * 10, ratio=EARLY + AT_TERM)
    for files in (
        [write(columns(early=EARLY, term=AT_TERM), "wide.csv")],
        [write(columns(term=AT_TERM, early=EARLY), "swapped.csv"), "-c", "EARLY", "-c", 1],
        [write(lines(EARLY), "x.txt"), write(lines(AT_TERM), "y.txt")],
        [write(columns(r=EARLY), "x.csv"), write(columns(r=AT_TERM), "y.csv"), "-c", "r"],
        [write(f"{' '.join(EARLY)}\n{' '.join(AT_TERM)}\n", "rows.txt")],
        [write(long, "long.csv")],
        [write(long, "long.csv"), "--group", "stage", "--value", "ratio"],
    ):
        (row,) = cartsum("stats", "shift", *files, "--confidence", 0.95).rows
        found = [row[name] for name in ("n_x", "n_y", "estimate", "low", "high")]
        assert found == ["5", "10", "-0.305", "-0.76", "0.15"], files


@pytest.mark.parametrize(
    ("statistic", "values", "expected"),
    [
        ("center", [0.7, 0.5, 0.5], 0.55),
        ("center", [0, 1, 2], 1),
        ("qn", range(40), pytest.approx(13.3148, abs=1e-4)),
        ("shamos", range(1, 100_001), 29290),
        ("center", [1, 2, 3, 4, "inf"], 3),
        ("center", ["1.7e308", "1.7e308"], 1.7e308),
        ("center", ["900000000000000000.5"] * 2, 9e17),
        ("shamos", [2**60, 2**60 + 1], 1),
    ],
)
def test_one_sample(cartsum, statistic, values, expected):
    result = cartsum("stats", statistic, "-", stdin=lines(values))
    assert estimates(result) == {"standard input": expected}


@pytest.mark.parametrize("seed", range(10))
def test_decimals_match_all_pairs_exactly(cartsum, seed):
    rng = random.Random(seed)
    x, y = (
        [Decimal(rng.randint(-60, 60)).scaleb(-places) for _ in range(rng.randint(2, 30))]
        for places in (1, 2)
    )
    pairs = {
        "center": [(a + b) / 2 for a, b in itertools.combinations_with_replacement(x, 2)],
        "shamos": [abs(a - b) for a, b in itertools.combinations(x, 2)],
        "shift": [a - b for a in x for b in y],
    }
    for statistic, values in pairs.items():
        row = cartsum("stats", statistic, "-", stdin=columns(x=x, y=y)).rows[0]
        assert Decimal(row["estimate"]) == statistics.median(values)


def test_each_column_of_numbers_is_a_sample(cartsum):
    content = columns(name="abc", low=[1, 2, 3], high=[10, 30])
    assert estimates(cartsum("stats", "center", "-", stdin=content)) == {"low": 2, "high": 20}


def test_each_group_is_a_sample(cartsum):
    content = columns(build="abab", run=[1, 1, 2, 2], seconds=[1, 10, 3, 30])
    result = cartsum(
        "stats", "center", "-", "--group", "build", "--value", "seconds", stdin=content
    )
    assert estimates(result) == {"a": 2, "b": 20}


def test_npy_in_and_json_out(cartsum, tmp_path):
    np.save(tmp_path / "x.npy", np.array([1.0, 2.0, 6.0]))
    result = cartsum("stats", "center", "x.npy", "--format", "jsonl", cwd=tmp_path)
    assert json.loads(result.out) == {"sample": "x.npy", "n": 3, "estimate": 2.75}


@pytest.mark.parametrize("hole", ["", "NA", "NaN"])
def test_missing_values_are_refused_unless_dropped(cartsum, hole):
    content = columns(x=[1, hole, 4, 9], y=[0, 100, hole, 2])
    error = cartsum("stats", "center", "-", stdin=content, status=1).err
    assert "line 3, column 'x'" in error and "--drop-missing" in error
    dropping = ["stats", "center", "-", "--drop-missing"]
    assert cartsum(*dropping, "-c", "x", stdin=content).lines[1] == "x,3,4.5"
    assert cartsum(*dropping, "--paired", stdin=content).lines[1] == "x - y,2,4"


def test_pairs_from_two_files_cannot_slip(cartsum, write):
    def run(x, y, status):
        files = write(x, "x.txt"), write(y, "y.txt")
        return cartsum("stats", "center", *files, "--paired", "--drop-missing", status=status)

    assert "x.txt, line 3: a line before" in run("5\n\n7\n8\n", "1\n2\n\n4\n", 1).err
    assert run("5\nNA\n7\n8\n", "1\n2\nNA\n4\n", 0).rows[0]["estimate"] == "4"
    assert run("x\n5\n\n8\n", "1\n\n4\n", 0).rows[0]["estimate"] == "4"
    assert "need one length" in run("5\n8\n", "1\n", 1).err


def test_a_blank_line_in_a_single_column_is_no_value(cartsum):
    assert cartsum("stats", "center", "-", stdin="x\n1\n\n3\n").lines[1] == "x,2,2"


@pytest.mark.parametrize(
    ("arguments", "content", "status", "words"),
    [
        (
            "center - --confidence 0.95",
            "1\n2\n3\n",
            1,
            "standard input: a sample of 3 is too small",
        ),
        ("shift -", VISITS, 1, "found 3: 'patient', 'first', 'second'"),
        ("center - -c third", VISITS, 1, "'first', 'second'"),
        ("center - --paired", "x,y\n1,2\n3,\n", 1, "line 3, column 'y'"),
        ("center -", "x,y\n1,2\n3,4O\n", 1, "line 3, column 'y'"),
        ("center - -c x --drop-missing", "x,y\nNA,2\nNA,4\n", 1, "has no values"),
        ("center -", "x\n-inf\n1\ninf\n", 1, "line 4"),
        ("center -", f"1\n{2**62}\n", 1, "--type f64"),
        ("qn -", "x\n1\n", 1, "at least two values"),
        ("mean -", VISITS, 2, "center, shift, shamos or qn"),
        ("center", VISITS, 2, "name a file"),
        ("center - --confidence 95", VISITS, 2, "between 0 and 1"),
        ("qn - --confidence 0.9", VISITS, 2, "no --confidence"),
        ("shift - --paired", VISITS, 2, "center only"),
        ("center - -c first --group patient", VISITS, 2, "--column can't"),
    ],
)
def test_refusals(cartsum, arguments, content, status, words):
    result = cartsum("stats", *arguments.split(), stdin=content, status=status)
    assert words in result.err and not result.out


def test_the_options_that_follow_r(cartsum):
    pairs = "after,before\n3.5,3.5\n5,4\n5,5\n9,2\n"
    (row,) = cartsum("stats", "center", "-", "--paired", "--drop-zeros", stdin=pairs).rows
    assert (row["n"], row["estimate"]) == ("2", "4")
    (row,) = cartsum("stats", "qn", "-", "--small-sample", stdin="1.125\n4.25\n").rows
    assert float(row["estimate"]) == pytest.approx(2.76945898075)
    assert "qn only" in cartsum("stats", "center", "-", "--small-sample", status=2).err
    assert "center only" in cartsum("stats", "shift", "-", "--drop-zeros", status=2).err
