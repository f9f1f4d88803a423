"""Rows in bulk, against a rendering in Python: across slices and batches, and on any threads."""

import csv
import io
import json
import math
import random
from decimal import Decimal

import numpy as np
import pytest

# Each label, with its cell in CSV, TSV and Markdown.
AWKWARD = {
    'say "hi"': ('"say ""hi"""', '"say ""hi"""', 'say "hi"'),
    "a,b": ('"a,b"', "a,b", "a,b"),
    "=1+1": ("'=1+1", "'=1+1", "=1+1"),
    "a|b\tc": ('"a|b\tc"', "a|b\\tc", "a\\|b\\\\tc"),
    "Zoë 電池": ("Zoë 電池",) * 3,
}
FORMATS = ["csv", "tsv", "markdown", "jsonl", "json"]


def cell(value: str | Decimal | int | None, form: str) -> str:
    if value is None:
        return "null" if "json" in form else ""
    if not isinstance(value, str):
        return str(value)
    if "json" in form:
        return json.dumps(value, ensure_ascii=False)
    return AWKWARD[value][FORMATS.index(form)] if value in AWKWARD else value


def rendered(names, rows, form: str) -> list[str]:
    """The lines of the rows, without a header or the brackets of a list."""
    cells = [[cell(value, form) for value in row] for row in rows]
    if form == "markdown":
        return ["| " + " | ".join(row) + " |" for row in cells]
    if "json" not in form:
        return [("," if form == "csv" else "\t").join(row) for row in cells]
    keys = [f'"{name}":' for name in names]
    lines = ["{" + ",".join(map(str.__add__, keys, row)) + "}" for row in cells]
    return [line + "," for line in lines[:-1]] + lines[-1:] if form == "json" else lines


def body(result, form: str) -> list[str]:
    assert result.out.endswith("\n")
    return result.lines[{"jsonl": 0, "markdown": 2}.get(form, 1) : -1 if form == "json" else None]


def long_layout(groups) -> str:
    """From lists of (label, price)."""
    text = io.StringIO()
    lines = ((f"g{i}", *option) for i, group in enumerate(groups) for option in group)
    csv.writer(text).writerows([("group", "label", "price"), *lines])
    return text.getvalue()


@pytest.fixture
def check(cartsum, write):
    """Lists the groups, and compares with rows made here from the positions that npy gives."""

    def check_rows(groups, k, *flags, forms=("csv",), skip=0):
        query = ["top", write(long_layout(groups)), "-k", k, "--skip", skip]
        query += ["--group", "group", "--label", "label", "--value", "price"]
        binary = io.BytesIO(cartsum(*query, "--format", "npy", "--indices").raw)
        records = np.load(binary, max_header_size=10**6)
        assert records["rank"].tolist() == list(range(skip + 1, skip + k + 1))
        rows = []
        for rank, _, *positions in records.tolist():
            chosen = list(map(list.__getitem__, groups, positions))
            total = sum(price for _, price in chosen)
            rows.append([rank, total, *(label or price for label, price in chosen)])
        for form in forms:
            wanted = rendered(records.dtype.names, rows, form)
            for threads in (1, 3):
                result = cartsum(*query, "--format", form, "--threads", threads, *flags)
                assert body(result, form) == wanted

    return check_rows


def priced(labels, spread: int, seed: int):
    rng = random.Random(seed)
    return [(label, Decimal(rng.randint(-spread, spread)).scaleb(-2)) for label in labels]


@pytest.mark.parametrize("spread", [20, 10**9], ids=["tied", "untied"])
@pytest.mark.extended
def test_every_format_across_batches(check, spread):
    labels = [*AWKWARD, "", "plain", ""]
    check([priced(labels, spread, seed) for seed in range(6)], 70_000, forms=FORMATS)


@pytest.mark.parametrize("length", [15, 16, 31, 32, 63, 64, 200])
def test_cells_on_each_side_of_a_copys_width(check, length):
    labels = [letter * (length - i) for i, letter in enumerate("abcdefgh")]
    check([priced(labels, 3, seed) for seed in range(4)], 4000)


@pytest.mark.parametrize("digits", range(4, 19))
def test_ranks_gain_a_digit_within_a_tie(cartsum, digits):
    skip = 10**digits - 250
    arrays = ("7 " * 10 + "\n") * 18 + "7 7\n"
    query = ["top", "-", "--layout", "rows", "--skip", skip, "-k", 500, "--format"]
    rows = [[skip + 1 + i, 133, *[7] * 19] for i in range(500)]
    names = ["rank", "sum", *(f"x{i + 1}" for i in range(19))]
    for form in ("csv", "jsonl"):
        assert body(cartsum(*query, form, stdin=arrays), form) == rendered(names, rows, form)


@pytest.mark.parametrize("skip", [0, 1, 8, 97, 98, 99, 100, 198, 998])
def test_the_first_ranks(check, skip):
    check([priced(["a", "b", ""] * 4, 1, seed) for seed in range(3)], 205, skip=skip)


def test_rows_that_grow_longer_than_the_first_suggest(check):
    first = [(f"f{i}" + "x" * 400 * (i % 50 > 30), 300 * i) for i in range(300)]
    check([first, [(f"s{i}", i) for i in range(300)]], 90_000)


def test_more_options_than_the_cache_holds(check):
    many = priced([f"option {i:_>60}" for i in range(20_000)], 10**6, 0)
    groups = [many, priced(["a", "b", "c"], 10**5, 1)]
    check(groups, 60_000, "--max-memory", "16M", forms=("csv", "jsonl"))


@pytest.mark.parametrize("length", [70_000, 280_000, 600_000])
@pytest.mark.extended
def test_a_label_too_long_for_a_slice_or_the_cache(check, length):
    first = [(f"a{i}", i) for i in range(4000)]
    first[0], first[3000] = ("x" * length, 0), ("é" * (length // 2), 3000)
    check([first, [(f"b{i}", i // 2) for i in range(12)]], 48_000, forms=("csv", "json"))


@pytest.mark.parametrize("flags", [(), ("--max-memory", "12M")])
def test_many_columns(check, flags):
    groups = [priced(["a", "", "c"], 10**4, seed) for seed in range(3000)]
    check(groups, 100, *flags, forms=("csv", "jsonl"))


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.extended
def test_blanks_and_totals_of_picks(cartsum, form):
    options = {f"{group}{i}": (i // 3, i % 5) for group in "ab" for i in range(16)}
    text = "role,name,price,kg\n"
    text += "".join(f"{name[0]},{name},{price},{kg}\n" for name, (price, kg) in options.items())
    query = ["top", "-", "--group", "role", "--label", "name", "--value", "price", "-k", 70_000]
    query += ["--pick", "a=1:4,b=1:4", "--size", 5, "--weight", "kg", "--total", "0:"]
    records = np.load(io.BytesIO(cartsum(*query, "--format", "npy", "--indices", stdin=text).raw))
    rows = []
    for rank, (_, _, *positions, _) in enumerate(records.tolist(), 1):
        names = [None if i < 0 else f"{g}{i}" for g, i in zip("aaaabbbb", positions, strict=True)]
        price, kg = map(sum, zip(*(options[name] for name in names if name), strict=True))
        rows.append([rank, price, *names, kg])
    assert len(rows) == 70_000
    for threads in (1, 3):
        result = cartsum(*query, "--format", form, "--threads", threads, stdin=text)
        assert body(result, form) == rendered(records.dtype.names, rows, form)


def test_doubles_have_the_digits_that_python_gives(cartsum, tmp_path):
    rng = np.random.default_rng(0)
    edges = np.concatenate([10.0 ** np.arange(-6, 18), 2.0 ** np.arange(-16, 56)])
    parts = [
        np.exp(rng.uniform(math.log(1e-6), math.log(1e17), 100_000)),
        rng.integers(1, 10**6, 30_000) / 10.0 ** rng.integers(0, 10, 30_000),
        # With few bits after the point, a double can lie midway between two shortest decimals.
        np.ldexp(rng.integers(2**52, 2**53, 30_000).astype(float), rng.integers(-12, 1, 30_000)),
        *(edges, np.nextafter(edges, 0), np.nextafter(edges, np.inf)),
    ]
    values = np.concatenate([*parts, *(-part for part in parts)])
    np.save(tmp_path / "values.npy", values)
    wanted = [repr(value).removesuffix(".0") for value in sorted(values.tolist())]
    for threads in (1, 3):
        query = ("top", tmp_path / "values.npy", "--all", "--values-only", "--threads", threads)
        assert cartsum(*query).lines == wanted


@pytest.mark.parametrize("scale", [0, 1, 2, 7, 8, 9, 15, 16, 17, 18])
def test_decimals_of_every_length(cartsum, scale):
    sizes = [0, 2**63 - 1, *(10**digits + step for digits in range(19) for step in (-1, 0, 1))]
    units = sorted({sign * size for size in sizes for sign in (1, -1)})
    wanted = [f"{Decimal(each).scaleb(-scale):f}" for each in units]
    result = cartsum("top", "-", "--all", "--values-only", stdin="\n".join(wanted))
    assert result.lines == wanted
