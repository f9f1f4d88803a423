"""Picks beside their rivals: integer programs, a heap search and a NumPy table.

Usage: python -m bench.picks.run [lineups] [subsets] [knapsacks] [--record]
"""

import ctypes
import sys
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import numpy as np
from numpy.typing import ArrayLike, NDArray

import cartsum
from bench.figures import ROOT, processor, publish, table
from bench.picks.lineups import FOOTBALL, GOLF, SOCCER, by_cartsum, by_milp, draw_pool
from bench.timing import Timed, best_of, put_rivals_at_their_best, run_sections

HEAP_MODULE = ROOT / "build" / "bench" / "bench_subset_heap.so"
GAMES = {
    "9 of 600, five positions": FOOTBALL,
    "6 of 150": GOLF,
    "11 of 650, four positions": SOCCER,
}
LINEUPS, SEEDS = 150, 5
VALUES, MEMBERS, SUBSETS = 1000, 20, 10**6
ITEMS, PACKINGS, MEMORY_LIMIT = 5000, 10, 10**9

Integers = NDArray[np.int64]


def require_equal(ours: ArrayLike, theirs: ArrayLike, problem: str) -> None:
    if np.shape(ours) != np.shape(theirs) or not np.allclose(ours, theirs, rtol=1e-12, atol=0):
        sys.exit(f"the results differ on {problem}: {ours!r} and {theirs!r}")


def ratio(slow: Timed, quick: Timed) -> str:
    return f"{slow.seconds / quick.seconds:,.1f}"


def lineups() -> None:
    rows = []
    for name, game in GAMES.items():
        races = []
        for seed in range(SEEDS):
            pool = draw_pool(game, seed)
            ours, theirs = best_of(3, partial(by_cartsum, pool, LINEUPS), partial(by_milp, pool))
            require_equal([len(ours.result), ours.result[0]], [LINEUPS, theirs.result], name)
            races.append((ours, theirs))
        ours, theirs = max(races, key=lambda race: race[0].seconds / race[1].seconds)
        rows.append([name, ours.milliseconds, theirs.milliseconds, ratio(theirs, ours)])
    header = ["Lineup", f"cartsum, {LINEUPS} best, ms", "milp, the best, ms", "Times faster"]
    method = f"Measured on {processor()}, with SciPy {version('scipy')}."
    publish("lineups", f"{table(header, rows)}\n\n{method}")


def by_heap(values: NDArray[np.float64], with_rows: bool) -> NDArray[np.float64]:
    sums = np.empty(SUBSETS)
    rows = np.empty((SUBSETS, MEMBERS), np.int32) if with_rows else None
    search = ctypes.CDLL(str(HEAP_MODULE)).best_subsets
    search.argtypes = [ctypes.c_void_p, *[ctypes.c_size_t] * 3, ctypes.c_void_p, ctypes.c_void_p]
    search.restype = None
    row_room = None if rows is None else rows.ctypes.data
    search(values.ctypes.data, len(values), MEMBERS, SUBSETS, sums.ctypes.data, row_room)
    return sums


def subsets() -> None:
    if not HEAP_MODULE.exists():
        sys.exit(f"{HEAP_MODULE} is missing: build with -DCARTSUM_BENCH=ON in build/bench")
    rng = np.random.default_rng(1)
    kinds = {
        "uniform": rng.random(VALUES),
        "normal": rng.normal(size=VALUES),
        "exponential": rng.exponential(size=VALUES),
        "whole numbers under 10,000": rng.integers(10_000, size=VALUES).astype(float),
    }
    rows = []
    for name, values in kinds.items():
        ours, theirs, bare = best_of(
            5,
            partial(cartsum.choose, [values], MEMBERS, SUBSETS, threads=1),
            partial(by_heap, values, True),
            partial(by_heap, values, False),
        )
        require_equal(ours.result[0], theirs.result, name)
        times = [ours.milliseconds, theirs.milliseconds, ratio(theirs, ours), bare.milliseconds]
        rows.append([name, *times])
    header = ["Values", "cartsum, ms", "Heap, ms", "Times faster", "Heap with no positions, ms"]
    publish("subsets", table(header, rows))


def by_table(values: Integers, weights: Integers, capacity: int) -> int:
    best = np.zeros(capacity + 1, np.int64)
    for value, weight in zip(values.tolist(), weights.tolist(), strict=True):
        np.maximum(best[weight:], best[:-weight] + value, out=best[weight:])
    return int(best[-1])


def race_the_table(name: str, values: Integers, weights: Integers, capacity: int) -> list[str]:
    totals = range(capacity + 1)
    pairs = [np.column_stack([np.zeros_like(each), each]) for each in (values, weights)]

    def limited(call: Callable[..., object], *given: object, **named: object) -> partial[object]:
        return partial(call, *given, **named, largest=True, threads=1, max_memory=MEMORY_LIMIT)

    sets, tuples, best = best_of(
        3 if capacity < 10**5 else 1,
        limited(cartsum.choose, [values], (0, ITEMS), PACKINGS, weights=[weights], totals=totals),
        limited(cartsum.with_prior, *pairs, totals, PACKINGS),
        partial(by_table, values, weights, capacity),
    )
    require_equal(sets.result[0], tuples.result[0], name)
    require_equal(sets.result[0][0], best.result, name)
    slower = max(sets.seconds, tuples.seconds) / best.seconds
    times = [each.milliseconds for each in (sets, tuples, best)]
    return [name, f"{capacity:,}", *times, f"{slower:.2g}"]


def knapsacks() -> None:
    rng = np.random.default_rng(1)
    weights = rng.integers(1, 1001, ITEMS)
    kinds = {"uncorrelated": rng.integers(1, 1001, ITEMS), "weight + 100": weights + 100}
    rows = [
        race_the_table(name, values, weights, int(weights.sum()) * percent // 100)
        for name, values in kinds.items()
        for percent in (1, 2, 50)
    ]
    header = ["Values", "Capacity", "choose, ms", "with_prior, ms", "Table, ms", "Slower / table"]
    publish("knapsacks", table(header, rows))


if __name__ == "__main__":
    put_rivals_at_their_best()
    run_sections({"lineups": lineups, "subsets": subsets, "knapsacks": knapsacks})
