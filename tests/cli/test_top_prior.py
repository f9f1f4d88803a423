"""top --weight, with --total or --prior, against brute force."""

import itertools
import random
from decimal import Decimal

import pytest

PARTS = "part,supplier,price,grams\na,x,1.50,30\na,y,2.00,10\nb,x,0.25,5\nb,z,4.00,1\n"


@pytest.mark.parametrize("seed", range(20))
def test_matches_brute_force(cartsum, write, seed):
    rng = random.Random(seed)
    groups = [
        [
            (Decimal(rng.randint(-99, 99)).scaleb(-1), rng.randint(-3, 5))
            for _ in range(rng.randint(1, 4))
        ]
        for _ in range(rng.randint(1, 4))
    ]
    content = "group,weight,value\n" + "".join(
        f"g{i},{weight},{value}\n" for i, group in enumerate(groups) for value, weight in group
    )
    if seed % 2:
        terms = {
            total: Decimal(rng.randint(-99, 99)).scaleb(-2) for total in rng.sample(range(-4, 9), 7)
        }
        flags = ["--prior", write("".join(f"{total},{term}\n" for total, term in terms.items()))]
    else:
        low = rng.randint(-4, 4)
        terms = dict.fromkeys(range(low, low + 5), 0)
        flags = ["--total", f"{low}:{low + 4}"]
    largest = rng.random() < 0.5
    flags += ["--largest"] * largest
    allowed = {}
    for positions in itertools.product(*(range(len(group)) for group in groups)):
        value, total = map(sum, zip(*map(list.__getitem__, groups, positions), strict=False))
        if total in terms:
            allowed[positions] = (value + terms[total], total)
    sums = sorted((value for value, _ in allowed.values()), reverse=largest)

    def run(*query):
        rows = cartsum(
            "top", "-", "--weight", "weight", "--indices", *flags, *query, stdin=content
        ).rows
        for row in rows:
            positions = tuple(int(row[f"g{i}"]) for i in range(len(groups)))
            assert allowed[positions] == (Decimal(row["sum"]), int(row["total"]))
        return [Decimal(row["sum"]) for row in rows]

    assert run("--all") == run("-k", "1e18") == sums
    assert run("-k", 3, "--skip", 2) == sums[2:5]
    assert run("--limit", 0) == [value for value in sums if (value >= 0 if largest else value <= 0)]


@pytest.mark.parametrize(
    ("total", "first"),
    [(":20", "1,2.25,y,x,15"), ("31", "1,5.50,x,z,31"), ("16:", "1,1.75,x,x,35")],
)
def test_ranges(cartsum, total, first):
    result = cartsum("top", "-", "-k", 1, "--weight", "grams", "--total", total, stdin=PARTS)
    assert result.lines == ["rank,sum,a,b,total", first]


def test_a_prior_with_a_header_and_infinity(cartsum, write):
    prior = write("term;total\n0,5;15\ninf;11\n")
    result = cartsum(
        "top", "-", "--all", "--values-only", "--weight", "grams", "--prior", prior, stdin=PARTS
    )
    assert result.lines == ["2.75", "inf"]


@pytest.mark.parametrize(
    "prior",
    ["sum,fee\n15,11\n", "Term,kg\n11,15\n", "fee,Grams\n11,15\n", "why,term,total\nrush,11,15\n"],
)
def test_headings_choose_the_columns_of_a_prior(cartsum, write, prior):
    flags = ("--all", "--values-only", "--weight", "grams", "--prior", write(prior))
    assert cartsum("top", "-", *flags, stdin=PARTS).lines == ["13.25"]


def test_nothing_allowed_is_a_notice(cartsum):
    result = cartsum("top", "-", "-k", 1, "--weight", "grams", "--total", "0:5", stdin=PARTS)
    assert result.rows == [] and "no combination" in result.err


def test_bad_weights_and_priors(cartsum, write):
    def refusal(*flags, content=PARTS, status=1):
        return cartsum("top", "-", "-k", 1, *flags, stdin=content, status=status).err

    prior = write("15;1\n")
    fractional = refusal("--weight", "grams", "--prior", prior, content=PARTS + "b,w,1,2.5\n")
    assert "line 6, column 'grams'" in fractional and "rescale" in fractional
    assert "input.csv, line 3" in refusal(
        "--weight", "grams", "--prior", write("15;1\n11;2\n15;3\n")
    )
    assert "input.csv, line 2: the prior's term" in refusal(
        "--weight", "grams", "--product", "--prior", write("15;1\n11;-2\n")
    )
    wide = PARTS + "a,w,1,1000000000000\nb,w,1,1000000000001\n"
    assert "rescale" in refusal("--weight", "grams", "--total", "7:", content=wide)
    assert "two columns" in refusal("--weight", "grams", "--prior", write("15\n"))
    assert "LO at most HI" in refusal("--weight", "grams", "--total", "5:1", status=2)
    assert "goes together" in refusal("--weight", "grams", status=2)
    assert "goes together" in refusal("--total", "1:2", status=2)
