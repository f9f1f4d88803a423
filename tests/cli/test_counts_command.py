"""count, kth and distribution at any size."""

import json
import math
import random
import re
from xml.etree import ElementTree

import pytest

DICE = "1,2,3,4,5,6\n" * 25
COINS = "0,1\n" * 400
MOTIF = """position,base,score,background
first,A,1.204,30%
first,C,-inf,70%
second,A,0.1,0.25
second,C,0.2,0.75
"""
LONG_LAYOUT = ("--group", "position", "--value", "score")


@pytest.fixture
def scores(write):
    rng = random.Random(0)
    return write(
        "".join(",".join(repr(rng.random() / 3) for _ in range(64)) + "\n" for _ in range(16))
    )


def test_counts_and_ranks_have_all_their_digits(cartsum):
    assert cartsum("count", "-", "--limit", 87, stdin=DICE).out == "14215144014964850688\n"
    count = sum(math.comb(400, heads) for heads in range(181))
    assert cartsum("count", "-", "--limit", 180, stdin=COINS).out == f"{count}\n"
    as_json = cartsum("count", "-", "--limit", 220, "--largest", "--format", "jsonl", stdin=COINS)
    assert str(count) in as_json.out and json.loads(as_json.out)
    for rank, heads in [(count, 180), (count + 1, 181), (f"{count:_}", 180), ("2.5e120", 219)]:
        assert cartsum("kth", "-", "-k", rank, stdin=COINS).out == f"{heads}\n"


def test_ranks_that_do_not_exist(cartsum):
    for rank in (6**25 + 1, "1e999999"):
        assert f"the last is {6**25}" in cartsum("kth", "-", "-k", rank, stdin=DICE, status=1).err
    for rank in ("0", "-1", "1.5", "inf", "x"):
        assert "1 or more" in cartsum("kth", "-", "-k", rank, stdin=DICE, status=2).err


def test_both_pieces_of_advice_in_a_refusal_agree(cartsum, scores):
    query = ("count", scores, "--limit", 2.5, "--max-memory", "30M")
    refusal = cartsum(*query, status=1).err
    assert "--bounds" in refusal
    (bounds,) = cartsum(*query, "--bounds", "--bits", 0.05).rows
    low, high = int(bounds["low"]), int(bounds["high"])
    assert 2**63 < low <= high <= low * 2**0.05
    count = int(cartsum(*query, "--decimals", re.search(r"--decimals (\d+)", refusal)[1]).out)
    assert 0.99 * low <= count <= 1.01 * high


def test_a_tie_at_the_limit_gets_a_notice_whose_advice_settles_it(cartsum):
    query = ("count", "-", "--limit", 3, "--bounds")
    tenths = "0,0.1\n" * 80
    assert "give --decimals" in cartsum(*query, "--type", "f64", stdin=tenths).err
    exact = cartsum(*query, "--decimals", 1, stdin=tenths)
    count = sum(math.comb(80, heads) for heads in range(31))
    assert exact.err == "" and exact.lines == ["low,high", f"{count},{count}"]


def test_a_distribution_of_dice(cartsum, tmp_path):
    rows = cartsum("distribution", "-", "--counts", "--plot", tmp_path / "d.svg", stdin=DICE).rows
    assert [int(row["sum"]) for row in rows] == list(range(25, 151))
    assert sum(int(row["count"]) for row in rows) == 6**25
    assert float(rows[87 - 25]["cdf"]) == pytest.approx(0.5, rel=1e-14)
    assert (
        float(rows[-2]["sf"]) == float(rows[-1]["probability"]) == pytest.approx(6**-25, 1e-14, 0)
    )
    texts = "".join(ElementTree.parse(tmp_path / "d.svg").getroot().itertext())
    assert "126 sums" in texts and "Probability" in texts


def test_probabilities_and_decimals_beside_an_infinity(cartsum):
    query = ("distribution", "-", *LONG_LAYOUT, "--probability", "background")
    assert "--decimals" in cartsum(*query, stdin=MOTIF, status=1).err
    rows = cartsum(*query, "--decimals", 2, stdin=MOTIF).rows
    assert [row["sum"] for row in rows] == ["-inf", "1.3", "1.4"]
    assert [float(row["probability"]) for row in rows] == pytest.approx([0.7, 0.075, 0.225])
    rounded = ("-", *LONG_LAYOUT, "--decimals", 2)
    for limit, count in [("1.3", 3), ("1.29", 2), ("-inf", 2), ("inf", 4), ("-1e30", 2)]:
        assert cartsum("count", *rounded, f"--limit={limit}", stdin=MOTIF).out == f"{count}\n"
    assert cartsum("kth", *rounded, "-k", 3, stdin=MOTIF).out == "1.3\n"


def test_bad_probabilities_name_their_array(cartsum):
    query = ("distribution", "-", *LONG_LAYOUT, "--probability", "background", "--decimals", 2)
    refusal = cartsum(*query, stdin=MOTIF.replace("0.75", "0.7"), status=1).err
    assert "'second'" in refusal and "add up to 0.95" in refusal
    refusal = cartsum(*query, stdin=MOTIF.replace("0.25", "-0.25"), status=1).err
    assert "line 4, column 'background'" in refusal


def test_a_refused_distribution_leaves_no_files(cartsum, scores, tmp_path):
    files = ("--plot", tmp_path / "d.svg", "-o", tmp_path / "d.csv")
    refusal = cartsum("distribution", scores, "--decimals", 12, *files, status=1).err
    assert re.search(r"--decimals \d would fit", refusal)
    assert [path.name for path in tmp_path.iterdir()] == [scores.name]
