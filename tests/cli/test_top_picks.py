"""top --pick, against itertools.combinations."""

import itertools
import json
import random
from decimal import Decimal

import numpy as np
import pytest

SQUAD = "role,name,price,kg\nPG,Al,0.10,3\nC,Bo,1.00,5\nPG,Cy,0.20,4\nPG,Di,0.70,1\nC,Ed,2.00,2\n"
FLAGS = ["--group", "role", "--label", "name", "--value", "price"]


@pytest.fixture
def squad(cartsum):
    return lambda *flags, **options: cartsum("top", "-", *FLAGS, *flags, stdin=SQUAD, **options)


@pytest.mark.parametrize("seed", range(6))
def test_every_set_once_and_in_order(cartsum, seed):
    rng = random.Random(seed)
    options = [
        (group, f"{group}{i}", Decimal(rng.randint(-20, 20)).scaleb(-1), rng.randint(-3, 9))
        for i in range(6)
        for group in "ab"
    ]
    text = "role,name,price,kg\n" + "".join(",".join(map(str, each)) + "\n" for each in options)
    expected = {
        frozenset(each[1] for each in chosen): (sum(each[2] for each in chosen), total)
        for chosen in itertools.combinations(options, 4)
        if 1 <= sum(each[0] == "a" for each in chosen) <= 3
        and 5 <= (total := sum(each[3] for each in chosen)) <= 16
    }
    flags = [*FLAGS, "--pick", "b=0:,a=1:3", "--size", 4, "--weight", "kg", "--total", "5:16"]
    flags += ["--largest"] * (seed % 2)
    rows = cartsum("top", "-", "--all", *flags, stdin=text).rows
    assert list(rows[0]) == ["rank", "sum", "a_1", "a_2", "a_3", "b_1", "b_2", "b_3", "total"]
    found = {
        frozenset(filter(None, list(row.values())[2:-1])): (Decimal(row["sum"]), int(row["total"]))
        for row in rows
    }
    assert found == expected and len(rows) == len(expected)
    sums = [Decimal(row["sum"]) for row in rows]
    assert sums == sorted(sums, reverse=seed % 2 == 1)
    assert cartsum("top", "-", "--skip", 17, "-k", 9, *flags, stdin=text).rows == rows[17:26]
    within = len(sums) - sums[::-1].index(sums[30])
    assert cartsum("top", "-", f"--limit={sums[30]}", *flags, stdin=text).rows == rows[:within]


def test_a_long_stream_joins_up(cartsum):
    text = " ".join(str(i * i % 11) for i in range(20))
    rows = cartsum(
        "top", "-", "--layout", "rows", "--pick", 5, "--all", "--indices", stdin=text
    ).lines
    assert len({row.split(",", 2)[2] for row in rows[1:]}) == len(rows) - 1 == 15504
    page = cartsum(
        "top", "-", "--layout=rows", "--pick=5", "--skip=9000", "-k", 3, "--indices", stdin=text
    )
    assert page.lines[1:] == rows[9001:9004]


def test_empty_places(squad, tmp_path):
    flags = ["--pick", "PG=1:2", "--pick", "C=0", "-k", 3]
    assert squad(*flags).lines == ["rank,sum,PG_1,PG_2", "1,0.10,Al,", "2,0.20,Cy,", "3,0.30,Al,Cy"]
    assert json.loads(squad(*flags, "--format", "jsonl").lines[0])["PG_2"] is None
    assert squad(*flags, "--values-only").lines == ["0.10", "0.20", "0.30"]
    squad(*flags, "--indices", "-o", tmp_path / "sets.npy")
    assert np.load(tmp_path / "sets.npy")["PG_2"].tolist() == [-1, -1, 1]
    assert squad("--pick", 0, "--all").lines == ["rank,sum", "1,0.00"]


def test_one_from_each_is_plain_top(squad):
    assert squad("--pick", 1, "--all").out == squad("--all").out


def test_a_list_with_no_groups(cartsum):
    result = cartsum("top", "-", "--pick", 2, "-k", 1, stdin="item,price\nfig,3\nyam,1\noat,2\n")
    assert result.lines == ["rank,sum,item_1,item_2", "1,3,yam,oat"]


def test_names_with_commas(cartsum):
    text = 'role,name,price\n"a, b",x,1\n"a, b",y,2\nc=d,z,4\nc=d,w,8\n'
    result = cartsum("top", "-", *FLAGS, "--pick", "a, b=2, c=d=1", "-k", 1, stdin=text)
    assert result.lines[1] == "1,7,x,y,z"


def test_decimals_too_long_to_add_become_doubles(cartsum):
    text = " ".join(["0.999999999999999999"] * 12)
    result = cartsum("top", "-", "--layout=rows", "--pick=10", "-k1", "--values-only", stdin=text)
    assert float(result.out) == 10


def test_nothing_left_is_a_notice(squad):
    assert "within the limit" in squad("--pick", 2, "--limit", 1).err
    assert "after those skipped" in squad("--pick", 2, "--skip", 3, "-k", 1).err


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("--pick PG=1", 1, "must name every group, and lacks 'C'"),
        ("--pick PG=1,C=1,SG=1", 1, "names 'SG', but the groups are 'PG', 'C'"),
        ("--pick 3", 1, "can't pick 3 from array 'C'"),
        ("--pick 1:2 --size 5", 1, "add up to at most 4"),
        ("--pick 1 --weight kg --total :2", 1, "at most 2: the least is 3"),
        ("--pick PG=0,C=1 --weight kg --total 3:4", 1, "from 3 to 4"),
        ("--pick PG=1,PG=2", 2, "names 'PG' twice"),
        ("--pick 1,2", 2, "the groups' names"),
        ("--pick PG=1,2", 2, "either one count"),
        ("--pick PG=", 2, "a count"),
        ("--pick 3:2", 2, "the lesser count first"),
        ("--pick two", 2, "--pick needs"),
        ("--pick 1 --product", 2, "--product"),
        ("--size 1 --weight kg --prior examples/postage.csv", 2, "--prior"),
        ("--pick 1 --method sort-tree", 2, "--method auto"),
    ],
)
def test_refusals(squad, flags, status, words):
    result = squad("-k", 1, *flags.split(), status=status)
    assert words in result.err and result.out == ""
