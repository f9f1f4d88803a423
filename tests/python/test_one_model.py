"""Every front end gives the same rows for a random table and request, as does brute force."""

import csv
import ctypes
import io
import itertools
import math
import os
import random
import shlex
import subprocess
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_uint, c_uint64, c_void_p
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

import cartsum

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # of requests that leave no rows

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = shlex.split(os.environ.get("CARTSUM", "")) or [str(ROOT / "build" / "cartsum")]
ROLES = {"group": "g", "value": "v", "label": "l"}
NONE = 2**64 - 1  # no column, any size, or all rows
REFUSED = "no set is allowed"


def draw_table(rng, product):
    """Rows of (group, value, label, weight). Factors are eighths, so no product is rounded."""
    places = rng.choice([0, 1, 2, 13, 14, 15])
    bound = rng.choice([3, 10**places - 1 or 50])
    groups = [name for name in "abc"[: rng.randint(1, 3)] for _ in range(rng.randint(1, 4))]
    rng.shuffle(groups)
    values = [
        Decimal(rng.randint(0, 20)) / 8
        if product
        else Decimal(rng.randint(-bound, bound)).scaleb(-places)
        for _ in groups
    ]
    return [(g, values[i], f"x{i}", rng.randint(-2, 6)) for i, g in enumerate(groups)]


def by_group(table):
    return {name: [row for row in table if row[0] == name] for name, *_ in table}


def draw_request(rng, table, product):
    request = {"k": rng.choice([None, 1, 5, 40]), "largest": rng.random() < 0.5}
    if product:
        request["product"] = True
    elif rng.random() < 0.5:
        least = {name: rng.randint(0, min(2, len(rows))) for name, rows in by_group(table).items()}
        request["pick"] = {
            name: (n, n + rng.randint(0 if n else 1, 2)) for name, n in least.items()
        }
    if not product and rng.random() < 0.3:
        request["size"] = rng.randint(1, 4)
    if not product and rng.random() < 0.3:
        request["decimals"] = rng.choice([0, 1, 14])
    if rng.random() < 0.4:
        low, high = sorted(rng.randint(-2, 14) for _ in range(2))
        request["totals"] = rng.choice([(low, high), (None, high), (low, None)])
    if rng.random() < 0.4:
        request["skip"] = rng.randint(1, 4)
    if rng.random() < 0.4:
        request["limit"] = sum(rng.choice(rows)[1] for rows in by_group(table).values())
    return request


# ---- Each gives rows of (rank, sum, the labels, the total if any), or REFUSED ----


def brute_force(table, request):
    """Every allowed combination in order of its sum, before skip and k, without its rank."""
    picks_several = "pick" in request or "size" in request
    choices = []
    for name, rows in by_group(table).items():
        least, most = request.get("pick", {}).get(name, (0, 4) if picks_several else (1, 1))
        choices.append([c for n in range(least, most + 1) for c in itertools.combinations(rows, n)])
    low, high = request.get("totals", (None, None))
    found = []
    for parts in itertools.product(*choices):
        chosen = [row for part in parts for row in part]
        values = [round(Fraction(row[1]), request.get("decimals", 20)) for row in chosen]
        total = sum(row[3] for row in chosen)
        in_budget = (low is None or low <= total) and (high is None or total <= high)
        if in_budget and len(chosen) == request.get("size", len(chosen)):
            value = math.prod(values) if "product" in request else sum(values)
            found.append(
                (value, {row[2] for row in chosen}, total if "totals" in request else None)
            )
    if picks_several and not found:
        return REFUSED
    sign = -1 if request["largest"] else 1
    limit = sign * Fraction(request["limit"]) if "limit" in request else math.inf
    return sorted((row for row in found if sign * row[0] <= limit), key=lambda row: sign * row[0])


def tidy(names, rows):
    cells = [[None if pd.isna(cell) or cell == "" else cell for cell in row] for row in rows]
    if names[-1] == "total":
        return names, [(int(r[0]), float(r[1]), r[2:-1], int(r[-1])) for r in cells]
    return names, [(int(r[0]), float(r[1]), r[2:], None) for r in cells]


def from_command(table, request):
    flags = [f"--{role}={column}" for role, column in ROLES.items()]
    flags += [f"--{name}" for name in ("largest", "product") if request.get(name)]
    flags += [f"--{n}={request[n]}" for n in ("size", "decimals", "skip", "limit") if n in request]
    if request["k"] or "limit" not in request:
        flags.append(f"-k{request['k']}" if request["k"] else "--all")
    if "pick" in request:
        flags += [f"--pick={name}={low}:{high}" for name, (low, high) in request["pick"].items()]
    if "totals" in request:
        ends = ("" if end is None else str(end) for end in request["totals"])
        flags += ["--weight=w", "--total=" + ":".join(ends)]
    text = "g,v,l,w\n" + "".join("{},{:f},{},{}\n".format(*row) for row in table)
    done = subprocess.run(
        [*PROGRAM, "top", "-", *flags], input=text, capture_output=True, text=True
    )
    if done.returncode:
        assert "no set" in done.stderr or "add up to" in done.stderr, done.stderr
        return REFUSED
    names, *rows = csv.reader(io.StringIO(done.stdout))
    return tidy(names, rows)


def from_python(call):
    try:
        tables = call()
    except ValueError:
        return REFUSED
    rows = [row for table in tables for row in zip(*(table[name] for name in table), strict=True)]
    return tidy(list(tables[0]), rows) if tables else None


def struct(**fields):
    return type("Struct", (ctypes.Structure,), {"_fields_": list(fields.items())})


SIZE = c_size_t
Text = struct(bytes=c_char_p, length=SIZE)
Column = struct(name=Text, texts=POINTER(Text), numbers=POINTER(Text), form=c_int, places=c_uint)
Table = struct(size=SIZE, rows=SIZE, columns=POINTER(Column), count=SIZE, groups=SIZE * 2)
Pick = struct(group=Text, least=SIZE, most=SIZE)
Budget = struct(column=SIZE, low=c_char_p, high=c_char_p, step=c_uint64)
Request = struct(
    size=SIZE, value=SIZE, group=SIZE, label=SIZE, skip=c_uint64, k=c_uint64, limit=c_char_p,
    decimals=c_int, detail=c_int, picks=POINTER(Pick), pick_count=SIZE, set_size=SIZE,
    budgets=POINTER(Budget), budget_count=SIZE, prior=c_void_p, rules=SIZE * 3,
    charges=SIZE * 3, rest=SIZE * 9,
)  # fmt: skip
Options = struct(
    size=SIZE, method=c_int, direction=c_int, order=c_int, operation=c_int, rest=SIZE * 32
)
Result = struct(name=c_void_p, length=SIZE, type=c_int, places=c_uint, first=SIZE, count=SIZE)
Layout = struct(
    rows=c_uint64, width=SIZE, totals=SIZE, columns=POINTER(Result), row_of=POINTER(ctypes.c_uint32)
)
LIBRARY = ctypes.CDLL(str(next(Path(cartsum.__file__).parent.glob("*cartsum.*"))))
LIBRARY.cartsum_rows_layout.restype = POINTER(Layout)


def spelled(cell):
    return None if cell is None else str(cell).encode()


def text_of(cell):
    return Text(spelled(cell), len(spelled(cell)))


def from_library(table, request):
    cells = [(Text * len(table))(*map(text_of, column)) for column in zip(*table, strict=True)]
    columns = (Column * 4)(*(Column(text_of("gvlw"[i]), c, c, 3) for i, c in enumerate(cells)))
    picks = [Pick(text_of(name), *ends) for name, ends in request.get("pick", {}).items()]
    budget = Budget(3, *map(spelled, request.get("totals", ())))
    asked = Request(
        ctypes.sizeof(Request), 1, 0, 2, request.get("skip", 0), request["k"] or NONE,
        spelled(request.get("limit")), request.get("decimals", -1), 0, (Pick * 3)(*picks),
        len(picks), request.get("size", NONE), ctypes.pointer(budget), "totals" in request,
        charges=(NONE, NONE, NONE),
    )  # fmt: skip
    options = Options(ctypes.sizeof(Options), 0, request["largest"], 0, "product" in request)
    given, cursor = Table(ctypes.sizeof(Table), len(table), columns, 4), c_void_p()
    if LIBRARY.cartsum_rows_open(byref(given), byref(asked), byref(options), byref(cursor), None):
        return REFUSED
    layout = LIBRARY.cartsum_rows_layout(cursor).contents
    shown = layout.columns[: 2 + layout.width + layout.totals]
    value = ctypes.c_int64() if shown[1].type else ctypes.c_double()
    positions, total, written = (ctypes.c_int32 * layout.width)(), ctypes.c_int64(), SIZE()
    buffers = SIZE(1), byref(value), positions, byref(total), byref(written), None
    rows = []
    for rank in itertools.count(asked.skip + 1):
        assert LIBRARY.cartsum_rows_next(cursor, *buffers) == 0
        if not written.value:
            break
        places = zip(shown[2:], positions, strict=False)
        labels = [table[layout.row_of[c.first + at]][2] if at >= 0 else None for c, at in places]
        exact = Fraction(value.value) / 10 ** shown[1].places
        rows.append([rank, exact, *labels, *[total.value] * layout.totals])
    names = [ctypes.string_at(column.name, column.length).decode() for column in shown]
    LIBRARY.cartsum_rows_close(cursor)
    return tidy(names, rows)


@pytest.mark.parametrize("seed", range(300))
def test_all_front_ends_agree_with_brute_force(seed):
    rng = random.Random(seed)
    product = rng.random() < 0.15
    table = draw_table(rng, product)
    request = draw_request(rng, table, product)
    groups = by_group(table)
    frame = pd.DataFrame(table, columns=list("gvlw")).astype({"v": float})
    on_frame = ROLES | request | ({"weight": "w"} if "totals" in request else {})
    mapping = {name: {row[2]: row[1] for row in rows} for name, rows in groups.items()}
    weights = {name: [row[3] for row in rows] for name, rows in groups.items()}
    on_mapping = request | ({"weight": weights} if "totals" in request else {})

    found = from_command(table, request)
    assert from_library(table, request) == found
    assert from_python(lambda: [cartsum.top(frame, **on_frame)]) == found
    assert from_python(lambda: [cartsum.top(mapping, **on_mapping)]) == found
    streamed = from_python(lambda: list(cartsum.top_stream(frame, batch=7, **on_frame)))
    assert streamed == (found if found[1] else None)

    allowed = brute_force(table, request)
    if REFUSED in (allowed, found):
        assert found == allowed
        return
    skip = request.get("skip", 0)
    expected = list(enumerate(allowed, 1))[skip:][: request["k"]]
    assert [row[:2] for row in found[1]] == [(rank, float(row[0])) for rank, row in expected]
    unused = [(float(value), labels, total) for value, labels, total in allowed]
    for _, value, labels, total in found[1]:  # ties may come in any order, but each only once
        unused.remove((value, set(labels) - {None}, total))


def test_beside_an_infinity_only_python_adds_decimals():
    table = [("a", Decimal("0.1"), "x", 0), ("a", math.inf, "y", 0), ("b", Decimal("0.2"), "z", 0)]
    assert from_command(table, {"k": 1})[1][0][1] == 0.1 + 0.2
    assert cartsum.top({"a": [0.1, math.inf], "b": [0.2]}, 1)["sum"] == [0.3]
