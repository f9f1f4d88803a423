"""A problem's best rival: the faster of the heap and the layer tree at its best alpha."""

import time

import numpy as np

from bench.select.sides import Input, Kind, Side, SortedSide
from bench.select.workloads import Floats

ALPHAS = (1.05, 1.1, 1.2)
# After one run each, a rival that took this many times as long as another is not run again. Short
# first runs say too little, since they find the caches cold.
HOPELESS = 2.0
TELLING_SECONDS = 2e-3


def _checked_seconds(name: str, side: Side, expected: Floats) -> float:
    """The rivals add in other orders, so they get a tolerance, which allows for cancellation."""
    source = side.buffers[0]
    least = source.data.reshape(len(source.lengths), -1).min(axis=1)
    tolerance = 1e-12 * max(np.abs(expected).max(), np.abs(least).sum())
    side.values.fill(np.nan)
    seconds = side.seconds()
    if not np.allclose(np.sort(side.values), expected, rtol=0, atol=tolerance):
        raise AssertionError(f"{name} disagrees with cartsum")
    return seconds


def _contenders(seconds: dict[str, float]) -> list[str]:
    limit = max(HOPELESS * min(seconds.values()), TELLING_SECONDS)
    return [name for name in seconds if seconds[name] <= limit]


def rival_sides(problem: str, source: Input, expected: Floats, out: Floats) -> dict[str, Side]:
    """The rivals that could be the best for either order, with their answers checked."""
    k = len(expected)
    sides = {"heap": Side(Kind.HEAP, source, k, out)}
    sides |= {f"tree {a}": Side(Kind.LAYER_TREE, source, k, out, alpha=a) for a in ALPHAS}
    unsorted = {
        name: _checked_seconds(f"{problem}: {name}", sides[name], expected) for name in sides
    }

    start = time.perf_counter()
    out.sort()  # the last tree's output
    sort_seconds = time.perf_counter() - start
    ordered = {"heap": unsorted["heap"]}
    for alpha in ALPHAS:
        sides[f"tree+sort {alpha}"] = SortedSide(Kind.LAYER_TREE, source, k, out, alpha=alpha)
        ordered[f"tree+sort {alpha}"] = unsorted[f"tree {alpha}"] + sort_seconds
    return {name: sides[name] for name in _contenders(unsorted) + _contenders(ordered)}


def best_rival(seconds: dict[str, float], order: str) -> str:
    """The fastest of the timed rivals whose output suits the order, "sorted" or "unsorted"."""
    suited = ("heap", "tree+sort" if order == "sorted" else "tree")
    return min((name for name in seconds if name.split()[0] in suited), key=seconds.__getitem__)
