"""cartsum maxconv, against every tuple."""

import itertools
import json
import random
from decimal import Decimal

import numpy as np
import pytest


@pytest.mark.parametrize("seed", range(12))
def test_matches_every_tuple(cartsum, seed):
    rng = random.Random(seed)
    choices = ["-0.5", "0.25", "1", "-inf"] if seed % 2 else ["0.1", "0.2", "0.7", "-0.3"]
    arrays = [rng.choices(choices, k=rng.randint(2, 5)) for _ in range(rng.randint(2, 4))]
    sums = {
        positions: sum(map(Decimal, map(list.__getitem__, arrays, positions)))
        for positions in itertools.product(*(range(len(array)) for array in arrays))
    }
    rows = cartsum("maxconv", "-", stdin="".join(" ".join(array) + "\n" for array in arrays)).rows
    assert [int(row["index"]) for row in rows] == sorted({sum(positions) for positions in sums})
    for index, row in enumerate(rows):
        best = max(value for positions, value in sums.items() if sum(positions) == index)
        assert Decimal(row["sum"]) == best
        if best.is_finite():
            positions = tuple(int(row[f"x{i + 1}"]) for i in range(len(arrays)))
            assert (sum(positions), sums[positions]) == (index, best)


def test_an_impossible_index_has_no_positions(cartsum):
    content = "a,b\n0,0\n-inf,-inf\n5,1\n"
    assert cartsum("maxconv", "-", stdin=content).lines[:4] == [
        "index,sum,a,b",
        "0,0,0,0",
        "1,-inf,,",
        "2,5,2,0",
    ]
    second = cartsum("maxconv", "-", "--format", "jsonl", stdin=content).lines[1]
    assert json.loads(second)["a"] is None


def test_products(cartsum):
    result = cartsum("maxconv", "-", "--product", "--values-only", stdin="0.5 0.25\n0.125 0.5\n")
    assert result.lines == ["0.0625", "0.25", "0.125"]


def test_npy_in_and_out(cartsum, tmp_path):
    np.save(tmp_path / "a.npy", [0, 5, 6])
    np.save(tmp_path / "b.npy", [0, 4, 9])
    cartsum("maxconv", "a.npy", "b.npy", "--values-only", "-o", "best.npy", cwd=tmp_path)
    assert np.load(tmp_path / "best.npy").tolist() == [0, 5, 9, 14, 15]


@pytest.mark.parametrize(
    ("flags", "content", "status", "words"),
    [
        ([], "a,b\n1,2\n,3\n4,5\n", 1, "line 3, column 'a': the value is missing; write -inf"),
        ([], "a,b\n1,inf\n-inf,3\n", 1, "opposite infinities"),
        (["--product"], "a,b\n1,2\n-1,3\n", 1, "line 3, column 'a'"),
        (["--drop-missing"], "a,b\n1,2\n", 2, "write -inf"),
    ],
)
def test_refusals(cartsum, flags, content, status, words):
    result = cartsum("maxconv", "-", *flags, stdin=content, status=status)
    assert words in result.err and not result.out


def test_products_that_underflow_have_the_positions_of_their_logarithms(cartsum):
    chances = np.random.default_rng(0).dirichlet(np.ones(2), 60) ** 30

    def positions(arrays, *flags):
        content = "".join(f"{a!r} {b!r}\n" for a, b in arrays.tolist())
        rows = cartsum("maxconv", "-", "--layout", "rows", *flags, stdin=content).rows
        return [list(row.values())[2:] for row in rows]

    assert positions(chances, "--product") == positions(np.log(chances))
