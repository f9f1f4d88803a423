"""Rules through the command and through `top`, against brute force, order included."""

import csv
import io
import itertools
import os
import shlex
import subprocess
from decimal import Decimal
from pathlib import Path

import pytest

import cartsum
from rule_cases import draw_case, expected_rows, fills, shaped_sets

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = shlex.split(os.environ.get("CARTSUM", "")) or [str(ROOT / "build" / "cartsum")]
ROLES = {"group": "Part", "label": "Name", "value": "Price"}
SEEDS_PER_TEST = 50


def flags_of(keywords):
    def span(ends):
        return ":".join("" if end is None else str(end) for end in ends)

    for name, value in (ROLES | keywords).items():
        flag = "--" + {"rules": "rule", "totals": "total"}.get(name, name).replace("_", "-")
        if name in ("rules", "weight", "totals"):
            yield from (f"{flag}={span(each) if name == 'totals' else each}" for each in value)
        elif name == "largest":
            yield from [flag] * value
        else:
            spell = {"pick": span, "slots": ",".join}.get(name, str)
            yield f"{flag}={spell(value)}"


def by_command(case, k):
    table = io.StringIO()
    writer = csv.DictWriter(table, list(case.rows[0]))
    writer.writeheader()
    writer.writerows(case.rows)
    words = ["top", "-", *(["-k", str(k)] if k else ["--all"]), *flags_of(case.keywords)]
    done = subprocess.run(
        [*PROGRAM, *words], input=table.getvalue(), capture_output=True, text=True
    )
    if done.returncode != 0:
        raise ValueError(done.stderr)
    return list(csv.reader(io.StringIO(done.stdout)))[1:]


def by_top(case, k):
    columns = {name: [row[name] for row in case.rows] for name in case.rows[0]}
    return list(zip(*cartsum.top(columns, k, **ROLES, **case.keywords).values(), strict=True))


def check_conflict(case, message):
    """The rules that it names conflict, and no fewer do."""
    sets = list(shaped_sets(case))
    if not sets:
        assert "can't fill all the places" in message
        return

    def conflict(tests):
        return not any(all(test(chosen) for test in tests) for chosen in sets)

    fewest = next(
        size
        for size in itertools.count(1)
        if any(map(conflict, itertools.combinations(case.tests, size)))
    )
    rules = [rule[:100] for rule in case.keywords["rules"]]
    names = [f"'{rule}" + "'" * (len(rule) < 100) for rule in rules]
    names += [f"a total '{column}'" for column in case.keywords.get("weight", [])]
    named = {name: test for name, test in zip(names, case.tests, strict=True) if name in message}
    assert len(named) == fewest and conflict(named.values()), message


def check_case(ask, seed):
    case = draw_case(seed)
    k = [None, 1, 4, 30][seed % 4]
    expected = expected_rows(case)
    if expected is None:
        with pytest.raises(ValueError) as refusal:
            ask(case, k)
        check_conflict(case, str(refusal.value))
        return 0
    by_name = {row["Name"]: row for row in case.rows}
    total_count = len(case.summed) + ("fee" in case.keywords)
    found = []
    for rank, total, *cells in ask(case, k):
        names, totals = cells[: len(cells) - total_count], cells[len(cells) - total_count :]
        if "slots" in case.keywords:
            assert fills(map(by_name.get, names), case.keywords["slots"])
        numbers = [Decimal(str(cell)) for cell in totals]
        found.append((int(rank), Decimal(str(total)), set(filter(None, names)), numbers))
    assert found == expected[:k], (seed, case.keywords)
    return len(found)


def blocks(quick, in_all):
    return [pytest.param(i, marks=[pytest.mark.extended] * (i >= quick)) for i in range(in_all)]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("ask", [by_command, by_top])
@pytest.mark.parametrize("block", blocks(4, 30))
def test_against_every_set(ask, block):
    seeds = range(block * SEEDS_PER_TEST, (block + 1) * SEEDS_PER_TEST)
    assert sum(check_case(ask, seed) for seed in seeds) > SEEDS_PER_TEST
