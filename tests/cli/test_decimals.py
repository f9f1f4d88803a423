"""--decimals, against Python's decimal module."""

import itertools
import random
from decimal import ROUND_HALF_EVEN, Context, Decimal

import numpy as np
import pytest

WIDE = Context(prec=2000)


def rounded(value, places: int) -> Decimal:
    return Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_EVEN, WIDE)


def printed(value: Decimal) -> str:
    """As the command prints it: every place, and no sign on zero."""
    return f"{value if value else abs(value):f}"


def random_value(rng: random.Random, places: int) -> str:
    """A number in one of several spellings, often at or next to a tie."""
    kept = Decimal(rng.randrange(10 ** rng.randint(0, 17))).scaleb(-places)
    tail = rng.choice(["0", "5", "50", "5" + "0" * 25 + "1", "4" + "9" * 25, "51", "05", "9"])
    value = WIDE.add(kept, Decimal(f"0.{tail}e-{places}"))
    spelled = format(value.normalize(WIDE) if rng.random() < 0.3 else value, rng.choice("ffe"))
    return rng.choice(["", "-"]) + spelled


@pytest.mark.parametrize("places", range(19))
def test_each_value_is_rounded_half_to_even(cartsum, places):
    rng = random.Random(places)
    values = [random_value(rng, places) for _ in range(500)] + ["1e-400", "0e400", "-0.0"]
    flags = ("--all", "--values-only", "--decimals", places, "--decimal", "point")
    expected = [printed(value) for value in sorted(rounded(value, places) for value in values)]
    assert cartsum("top", "-", *flags, stdin="\n".join(values)).lines == expected


@pytest.mark.parametrize("seed", range(12))
def test_queries_match_brute_force(cartsum, write, seed):
    rng = random.Random(seed)
    places = seed % 3
    arrays = [[Decimal(5 * rng.randint(-400, 400)).scaleb(-3) for _ in range(5)] for _ in range(3)]
    path = write("".join("\t".join(map(str, array)) + "\n" for array in arrays))
    exact = [[rounded(value, places) for value in array] for array in arrays]
    largest = seed % 2 == 1
    sums = sorted(map(sum, itertools.product(*exact)), reverse=largest)
    flags = (path, "--decimals", places, *["--largest"] * largest)

    assert [row["sum"] for row in cartsum("top", *flags, "--all").rows] == list(map(printed, sums))
    rank = rng.randint(1, len(sums))
    assert cartsum("kth", *flags, "-k", rank).lines == [printed(sums[rank - 1])]
    for nudge in ["0", "1e-20", "-1e-20"]:
        limit = sums[rank - 1] + Decimal(nudge)
        within = sum(total >= limit if largest else total <= limit for total in sums)
        assert cartsum("count", *flags, "--limit", limit).lines == [str(within)]
        assert len(cartsum("top", *flags, "--limit", limit).rows) == within

    tuples = list(itertools.product(*map(enumerate, exact)))
    best = [
        max(sum(x for _, x in each) for each in tuples if sum(i for i, _ in each) == index)
        for index in range(13)
    ]
    found = cartsum("maxconv", path, "--decimals", places, "--values-only")
    assert found.lines == list(map(printed, best))


@pytest.mark.parametrize("places", [0, 2, 7, 14])
@pytest.mark.parametrize("dtype", ["f8", ">f8", "f4", "f2", "i2"])
def test_npy_values_are_rounded_as_they_print(cartsum, tmp_path, dtype, places):
    rng = np.random.default_rng(places)
    ties = (2 * rng.integers(-900, 900, 200) + 1) * 5 / 10.0 ** (places + 1)
    values = np.concatenate([ties, rng.normal(0, 100, 200), [2.675, 1e-300, -0.0]]).astype(dtype)
    np.save(tmp_path / "x.npy", values)
    found = cartsum("top", tmp_path / "x.npy", "--all", "--values-only", "--decimals", places)
    expected = sorted(rounded(value, places) for value in values)
    assert found.lines == list(map(printed, expected))


def test_every_half_precision_float_is_read_as_it_prints(cartsum, tmp_path):
    values = np.arange(0x7C00, dtype=np.uint16).view(np.float16)
    np.save(tmp_path / "x.npy", -values)
    found = cartsum("top", tmp_path / "x.npy", "--all", "--values-only", "--decimals", 14)
    digits = map(np.format_float_scientific, -values[::-1])
    assert found.lines == [printed(rounded(value, 14)) for value in digits]


def test_doubles_count_as_the_decimals_that_they_stand_for(cartsum, tmp_path):
    np.save(tmp_path / "x.npy", [[0.2, -0.2], [0.1, -0.1]])
    query = ("count", tmp_path / "x.npy", "--limit", "0.3")
    assert cartsum(*query).lines == ["3"]
    assert cartsum(*query, "--decimals", 1).lines == ["4"]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1.049,905 €", "1049.90"),
        ("($1,049.915)", "-1049.92"),
        ("12.5%", "0.12"),
        ("0,135", "0.14"),
        ("7", "7.00"),
    ],
)
def test_every_spelling_is_rounded(cartsum, cell, value):
    assert cartsum("kth", "-", "-k", 1, "--decimals", 2, stdin=f"a;{cell}\n").lines == [value]


def test_a_prior_has_rounded_terms_and_whole_weights(cartsum, write):
    parts = "part,price,grams\na,1.25,30\na,2.35,10\nb,0.449,5\n"
    query = ("top", "-", "--all", "--weight", "grams", "--decimals", 1)
    rows = cartsum(*query, "--prior", write("35,1.55\n15,0.05\n"), stdin=parts).rows
    assert [(row["sum"], row["total"]) for row in rows] == [("2.8", "15"), ("3.2", "35")]
    assert [row["sum"] for row in cartsum(*query, "--total", "20:", stdin=parts).rows] == ["1.6"]
    fraction = parts.replace(",5\n", ",5.01\n")
    refusal = cartsum(*query, "--prior", write("35,1\n"), stdin=fraction, status=1)
    assert "not a whole number" in refusal.err
    assert cartsum(*query, "--total", "20:", stdin=fraction).rows[0]["total"] == "35.01"


@pytest.mark.parametrize("command", [("kth", "-k", 1), ("kth", "-k", 1, "--largest"), ("maxconv",)])
@pytest.mark.parametrize(
    ("content", "most"),
    [
        ("1000.5\t2\n", 15),
        ("5\t1\n5\t1\n", 17),
        ("-5\t1\n-5\t1\n", 17),
        ("9.2233720368547758075\t1\n", 17),
        ("9e18\t1\n", 0),
    ],
)
def test_overflow_names_the_places_that_fit(cartsum, command, content, most):
    for places in {most + 1, 18}:
        refusal = cartsum(*command, "-", "--decimals", places, stdin=content, status=1)
        assert refusal.err.endswith(f"the most that fits is --decimals {most}\n")
    assert cartsum(*command, "-", "--decimals", most, stdin=content).out


@pytest.mark.parametrize("content", ["1e19\n", "1e400\n", "9e18\t1\n9e18\t1\n"])
def test_values_too_large_for_any_places(cartsum, content):
    refusal = cartsum("top", "-", "-k", 1, "--decimals", 3, stdin=content, status=1)
    assert "too large for any --decimals" in refusal.err


def test_infinities_are_refused_where_they_stand(cartsum, tmp_path):
    refusal = cartsum("maxconv", "-", "--decimals", 1, stdin="1\t2\n3\t-inf\n", status=1)
    assert "line 2, column 2: '-inf' is infinite" in refusal.err
    np.save(tmp_path / "x.npy", [1.0, np.inf])
    refusal = cartsum("top", tmp_path / "x.npy", "-k", 1, "--decimals", 1, status=1)
    assert "element [1]: 'inf' is infinite" in refusal.err


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("top - -k 1 --decimals 2 --product", "can't be used with --product"),
        ("maxconv - --product --decimals 2", "can't be used with --product"),
        ("kth - -k 1 --type f64 --decimals 2", "leave one out"),
        ("kth - -k 1 --decimals 2 --type f64", "leave one out"),
        ("kth - -k 1 --decimals 19", "from 0 to 18"),
        ("kth - -k 1 --decimals -1", "from 0 to 18"),
        ("kth - -k 1 --decimals 0.01", "from 0 to 18"),
        ("kth - -k 1 --decimals=", "from 0 to 18"),
        ("kth - -k 1 --decimal 2", "write --decimals 2"),
        ("kth - -k 1 --dec 2", "write --decimals 2"),
        ("kth - -k 1 --decimals ,", "write --decimal ,"),
        ("kth - -k 1 --decimals comma", "write --decimal comma"),
        ("stats center - --decimal 2", "one of auto|point|comma"),
    ],
)
def test_bad_usage(cartsum, words, advice):
    assert advice in cartsum(*words.split(), stdin="1\n", status=2).err
