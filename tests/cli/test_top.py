"""top, kth and count against brute force, and their flags."""

import itertools
import random
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
METHODS = ["auto", "soft-tensor", "soft-tree", "sort-tensor", "sort-tree", "fast-soft-tree"]


def as_rows(arrays) -> str:
    return "".join(f"a{i};" + ";".join(map(str, array)) + "\n" for i, array in enumerate(arrays))


def ranked(arrays, sign=1):
    """(sum, positions) in the documented order: by sum, then by rank in each half."""
    if len(arrays) == 1:
        pairs = [(value, (i,)) for i, value in enumerate(arrays[0])]
    else:
        half = len(arrays) // 2
        both = itertools.product(ranked(arrays[:half], sign), ranked(arrays[half:], sign))
        pairs = [(a + b, left + right) for (a, left), (b, right) in both]
    return sorted(pairs, key=lambda pair: sign * pair[0])


def random_decimals(rng):
    spread = rng.choice([3, 1000])
    return [
        [Decimal(rng.randint(-spread, spread)).scaleb(-2) for _ in range(rng.randint(1, 6))]
        for _ in range(rng.randint(1, 5))
    ]


def listed(result):
    rows = [line.split(",") for line in result.lines[1:]]
    return [(int(rank), Decimal(total), tuple(map(int, rest))) for rank, total, *rest in rows]


@pytest.mark.parametrize("seed", range(30))
def test_every_query_matches_brute_force(cartsum, seed):
    rng = random.Random(seed)
    arrays = random_decimals(rng)
    sign, way = rng.choice([(1, ()), (-1, ("--largest",))])
    every = [(rank, *pair) for rank, pair in enumerate(ranked(arrays, sign), 1)]
    skip, k = rng.randint(0, len(every)), rng.randint(0, len(every))
    rank, total, _ = rng.choice(every)
    limit = total + rng.choice([0, Decimal("0.004"), Decimal("-0.004")])
    within = [row for row in every if sign * row[1] <= sign * limit]

    def run(command, *flags):
        return cartsum(command, "-", *way, *flags, stdin=as_rows(arrays))

    assert listed(run("top", "--indices", "--all")) == every
    assert listed(run("top", "--indices", "-k", k, "--skip", skip)) == every[skip : skip + k]
    assert listed(run("top", "--indices", "--limit", limit)) == within
    page = run("top", "--indices", "--limit", limit, "-k", k, "--skip", skip // 2)
    assert listed(page) == within[skip // 2 :][:k]
    assert run("kth", "-k", rank).out == f"{total}\n"
    assert run("count", "--limit", limit).out == f"{len(within)}\n"
    unsorted = run("top", "-k", k, "--skip", skip, "--unsorted", "--values-only").lines
    assert sorted(map(Decimal, unsorted)) == sorted(row[1] for row in every[skip : skip + k])


@pytest.mark.parametrize("method", METHODS)
def test_methods(cartsum, method):
    arrays = [[5, 1, 9, 1], [0, 4, 2], [7, 3, 8]]
    sums = [total for total, _ in ranked(arrays)]
    for flags, wanted in [
        (("-k", 9, "--skip", 2), sums[2:11]),
        (("--limit", 8), [total for total in sums if total <= 8]),
        (("--all",), sums),
    ]:
        rows = listed(
            cartsum("top", "-", "--indices", "--method", method, *flags, stdin=as_rows(arrays))
        )
        assert [total for _, total, _ in rows] == wanted
        assert all(total == sum(map(list.__getitem__, arrays, at)) for _, total, at in rows)


@pytest.mark.parametrize("flags", [(), ("--unsorted",), ("--threads", 1), ("--threads", 7)])
def test_many_batches_join_up(cartsum, flags):
    digits = [[d * 10**place for d in range(10)] for place in range(7)]
    result = cartsum(
        "top", "-", "-k", "3e5", "--skip", 17, "--values-only", *flags, stdin=as_rows(digits)
    )
    sums = list(map(int, result.lines))
    assert (sorted(sums) if "--unsorted" in flags else sums) == list(range(17, 300_017))


def test_ranks_are_true_even_with_unsorted(cartsum):
    content = as_rows([range(0, 900, 30), range(30)])
    rows = cartsum("top", "-", "-k", 500, "--unsorted", stdin=content).rows
    assert [(row["rank"], row["sum"]) for row in rows] == [(str(i + 1), str(i)) for i in range(500)]


def test_the_example(cartsum):
    assert cartsum("top", ROOT / "examples/quotes.csv", "-k", 1).lines == [
        "rank,sum,Frame,Motor,Battery,Wheels,Brakes,Display",
        '1,1220.65,"Tubeworks, Inc.",Denkiya,Amperia,Rueda Norte,Frenova,Pixelbar',
    ]


def test_files_are_arrays_in_order(cartsum, write):
    files = write("2\n1\n", "a"), write("cost\n0.5\n", "b"), "-"
    assert cartsum("top", *files, "-k", 1, stdin="30 10\n").lines == [
        "rank,sum,x1,cost,x3",
        "1,11.5,1.0,0.5,10.0",
    ]


def test_exact_decimals(cartsum):
    content = "0.10 0.7\n0.20\n"
    assert cartsum("top", "-", "--limit", "0.30", "--values-only", stdin=content).out == "0.30\n"
    assert cartsum("count", "-", "--limit", "0,30", stdin=content).out == "1\n"
    assert (
        cartsum("kth", "-", "-k", 1, "--type", "f64", stdin=content).out == "0.30000000000000004\n"
    )
    assert cartsum("kth", "-", "-k", 2, stdin="9007199254740993\n0 1\n").out == "9007199254740994\n"


def test_decimals_whose_sums_would_overflow_become_doubles(cartsum):
    content = "a;5.000000000000000001\nb;5.25\n"
    assert cartsum("kth", "-", "-k", 1, stdin=content).out == "10.25\n"


@pytest.mark.parametrize(
    ("limit", "smallest", "largest"),
    [
        ("inf", 2, 0),
        ("-inf", 0, 2),
        ("1e30", 2, 0),
        ("-1e30", 0, 2),
        ("-9223372036854775808", 1, 2),
    ],
)
def test_limits_at_and_past_int64(cartsum, limit, smallest, largest):
    content = "-9223372036854775808\n9223372036854775807\n"
    assert cartsum("count", "-", "--limit", limit, stdin=content).out == f"{smallest}\n"
    assert cartsum("count", "-", "--limit", limit, "--largest", stdin=content).out == f"{largest}\n"


def test_products(cartsum):
    flags = ("--product", "--largest")
    content = "a;50%;25%\nb;0.5;0;0.125\n"
    result = cartsum("top", "-", "--all", "--values-only", *flags, stdin=content)
    assert result.lines == ["0.25", "0.125", "0.0625", "0.03125", "0", "0"]
    assert cartsum("count", "-", "--limit", "0.125", *flags, stdin=content).out == "2\n"


@pytest.mark.parametrize("k", ["1000", "1e3", "1_000", "0.1e4", "1,000"])
def test_spellings_of_k(cartsum, k):
    assert cartsum("kth", "-", "-k", k, stdin=as_rows([range(1, 2000)])).out == "1000\n"


def test_deep_in_heavy_ties(cartsum):
    zeros = as_rows([[0] * 32] * 64)
    assert cartsum("kth", "-", "-k", "1e15", stdin=zeros).out == "0\n"
    assert cartsum("top", "-", "-k", 2, "--limit", 0, "--values-only", stdin=zeros).out == "0\n0\n"
    assert cartsum("count", "-", "--limit", 0, stdin=zeros).out == f"{32**64}\n"
    assert "2^63" in cartsum("top", "-", "-k", "9e18", "--skip", "9e18", stdin=zeros, status=1).err


@pytest.mark.parametrize(
    ("content", "flags", "parts"),
    [
        (
            "a,1,inf\n\nb,-inf,2\n",
            (),
            ["line 3, column 2 (array 'b')", "line 1, column 3 (array 'a')", "opposite infinities"],
        ),
        ("a,9223372036854775807\nb,1\n", (), ["line 2", "overflow", "--type f64"]),
        (
            "part,name,p\na,x,0.5\nb,x,1\na,y,-0.5\n",
            ("--product",),
            ["line 4, column 'p' (array 'a')", "negative"],
        ),
    ],
)
def test_library_errors_name_file_line_and_array(cartsum, write, content, flags, parts):
    for query in [("top", "-k", 0), ("top", "-k", 1, "--method", "sort-tree"), ("kth", "-k", 1)]:
        result = cartsum(*query, write(content), *flags, status=1)
        assert all(part in result.err for part in ["input.csv", *parts]), result.err
        assert result.out == ""


@pytest.mark.parametrize(
    ("flags", "told"), [(("--limit", 0), "within the limit"), (("--all", "--skip", 2), "skipped")]
)
def test_an_empty_result_says_why(cartsum, flags, told):
    result = cartsum("top", "-", *flags, stdin="1\n2\n")
    assert result.lines == ["rank,sum,x1"] and told in result.err


def test_a_rank_past_the_last(cartsum):
    assert "the last is 2" in cartsum("kth", "-", "-k", 3, stdin="1\n2\n", status=1).err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "name a command"),
        ("quotes.csv", "not a command"),
        ("top -", "-k, --limit or --all"),
        ("top -k 1", "name a file"),
        ("top - -k", "-k needs a value"),
        ("top - -k -1", "whole number"),
        ("top - -k 1.5", "whole number"),
        ("top - -k 1e19", "whole number"),
        ("top - -k 1 --all", "together"),
        ("top - -k 1 --largest=yes", "takes no value"),
        ("top - -k 1 --indices --values-only", "together"),
        ("top - -k 1 --nonsense", "'--nonsense' is not a flag"),
        ("top - -k 1 -z", "'-z' is not a flag"),
        ("top - -k 1 --format xml", "one of auto|table|csv"),
        ("top - -k 1 --method fast-soft-tree --alpha 1", "above 1"),
        ("top - -k 1 --max-memory lots", "a size"),
        ("top - --limit nan", "a number"),
        ("top - --limit 1,234", "thousands"),
        ("kth - -k 0", "1 or more"),
        ("count -", "--limit"),
    ],
)
def test_bad_usage(cartsum, arguments, message):
    result = cartsum(*arguments.split(), stdin="1\n", status=2)
    assert message in result.err and "--help" in result.err and result.out == ""
