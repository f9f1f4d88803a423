"""Rules beside an integer program, a lineup optimizer and a bitset.

Usage: python -m bench.rules.run [programs] [lineups] [payments] [--record]
"""

import os
import sys
import tempfile
from functools import partial
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import cartsum
from bench.figures import processor, publish, table
from bench.rules import lineups, payments
from bench.rules.problems import KINDS, Program
from bench.timing import best_of, put_rivals_at_their_best, run_sections

FIRST_SEED = int(os.environ.get("CARTSUM_BENCH_SEED", "1"))
RESULTS, PROGRAM_SEEDS, PAYMENT_SEEDS = 150, 10, 40
CHECKED_LINEUPS, DIFFER, MAX_USES = 20, 3, 60
MEMORY_LIMIT = 500 * 10**6


def require(condition: object, problem: str) -> None:
    if not condition:
        sys.exit(f"the results differ on {problem}")


def mean_milliseconds(seconds: list[float]) -> str:
    return f"{geometric_mean(seconds) * 1e3:,.2f}"


def _by_choose(p: Program) -> list[int]:
    rules = (p.rows, p.low, p.high)
    values, _ = cartsum.choose([p.cost], [(0, None)], RESULTS, constraints=rules, threads=1)
    return list(values)


def _by_milp(p: Program) -> int:
    solution = milp(
        p.cost,
        constraints=LinearConstraint(p.rows, p.low, p.high),
        integrality=np.ones(len(p.cost)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return round(float(solution.fun))


def race_programs() -> None:
    rows, ratios = [], []
    for kind, draw in KINDS.items():
        races = []
        for seed in range(FIRST_SEED, FIRST_SEED + PROGRAM_SEEDS):
            program = draw(np.random.default_rng(seed))
            ours, theirs = best_of(2, partial(_by_choose, program), partial(_by_milp, program))
            require(
                (len(ours.result), ours.result[0]) == (RESULTS, theirs.result), f"{kind} {seed}"
            )
            races.append((ours.seconds, theirs.seconds))
        own = [ours / theirs for ours, theirs in races]
        times = (mean_milliseconds(list(side)) for side in zip(*races, strict=True))
        rows.append([kind, *times, f"{geometric_mean(own):.2f}", f"{max(own):.2f}"])
        ratios += own
    header = ["Kind", f"cartsum, {RESULTS} best, ms", "milp, the best, ms", "Our share", "Worst"]
    summary = (
        f"Over all of them, the {RESULTS} best take **{geometric_mean(ratios):.2f}** of the time "
        f"of `milp`'s one. Measured on {processor()}, with SciPy {version('scipy')}, from seed "
        f"{FIRST_SEED}."
    )
    publish("rule-programs", f"{table(header, rows)}\n\n{summary}")


def race_lineups() -> None:
    rows = []
    for name, form in lineups.FORMATS.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "salaries.csv")
            export = lineups.draw_export(form, FIRST_SEED)
            export.to_csv(path, index=False)
            sides = [partial(side, form, path) for side in (lineups.by_cartsum, lineups.by_pydfs)]
            first, second = (side(CHECKED_LINEUPS, 0, 0) for side in sides)
            require(np.allclose(first, second, rtol=0, atol=1e-9), name)
            (ours,) = best_of(3, partial(sides[0], RESULTS, DIFFER, MAX_USES))
            (theirs,) = best_of(1, partial(sides[1], RESULTS, DIFFER, MAX_USES))
        require(len(ours.result) == len(theirs.result) == RESULTS, name)
        gain = f"{theirs.seconds / ours.seconds:,.0f}"
        rows.append([name, len(export), ours.milliseconds, theirs.milliseconds, gain])
    rival = f"pydfs-lineup-optimizer {version('pydfs-lineup-optimizer')}, ms"
    publish("rule-lineups", table(["Format", "Rows", "cartsum, ms", rival, "Times faster"], rows))


def _by_top(cents: payments.Cents, payment: int, fills: bool) -> int:
    budget = {"weight": "amount", "totals": (None, payment / 100), "largest": True}
    request = budget if fills else {"target": payment / 100}
    found = cartsum.top(
        {"amount": cents / 100}, 1, value="amount", pick=(1, None), max_memory=MEMORY_LIMIT,
        **request,
    )  # fmt: skip
    return round(100 * float(found["sum"][0]))


def race_payments() -> None:
    rows = []
    for kind in payments.PAYMENTS:
        races = []
        for seed in range(FIRST_SEED, FIRST_SEED + PAYMENT_SEEDS):
            question = payments.draw_payment(kind, seed)
            calls = [partial(_by_top, *question, fills) for fills in (False, True)]
            match, fill, bitset = best_of(2, *calls, partial(payments.by_bitset, *question))
            is_near = abs(match.result - question[1]) <= question[1] - bitset.result
            require(is_near and fill.result == bitset.result, f"{kind} {seed}")
            races.append((match.seconds, fill.seconds, bitset.seconds))
        rows.append([kind, *(mean_milliseconds(list(side)) for side in zip(*races, strict=True))])
    header = ["The payment", "Nearest match, ms", "Fullest budget, ms", "Bitset, ms"]
    publish("rule-payments", table(header, rows))


if __name__ == "__main__":
    put_rivals_at_their_best()
    run_sections({"programs": race_programs, "lineups": race_lineups, "payments": race_payments})
