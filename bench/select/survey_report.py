"""The survey's figures: cartsum over the best rival on problems from the whole space."""

import math
import os
from collections.abc import Iterable
from itertools import islice
from statistics import geometric_mean

from bench.figures import processor, publish, table
from bench.select import survey
from bench.select.chart import draw_chart
from bench.select.race import ORDERS, Result, race
from bench.select.rivals import best_rival
from bench.select.sides import kernel_name
from bench.select.workloads import SEED, Workload

PROBLEM_COUNT = int(os.environ.get("CARTSUM_BENCH_PROBLEMS", "300"))
LARGE_K = 10**4
WORST_SMALL_SHOWN, WORST_LARGE_SHOWN = 5, 3


def _race_all(kinds: dict[str, survey.Draw]) -> list[Result]:
    return [
        race(Workload(kind, kind, len(arrays), len(arrays[0]), k), list(arrays), turn=0.002)
        for kind, arrays, k in islice(survey.problems(SEED, kinds), PROBLEM_COUNT)
    ]


def _mean(gains: Iterable[float]) -> str:
    listed = list(gains)
    return f"{geometric_mean(listed):.1f}" if listed else "none"


def _means(results: list[Result]) -> list[str]:
    """For small k in both orders, and for large k sorted and unsorted."""
    small = [result for result in results if result.row.k < LARGE_K]
    large = [result for result in results if result.row.k >= LARGE_K]
    return [
        _mean(result.gain(order) for result in small for order in ORDERS),
        *(_mean(result.gain(order) for result in large) for order in ("sorted", "unsorted")),
    ]


def _least_gain(result: Result) -> float:
    return min(map(result.gain, ORDERS))


def _headline(results: list[Result]) -> str:
    small, ordered, unsorted = _means(results)
    gains = list(map(_least_gain, results))
    large = [_least_gain(result) for result in results if result.row.k >= LARGE_K]
    return (
        f"In geometric mean, cartsum is **{small} times** as fast as the best rival for k under "
        f"10,000. From there up\nit is **{ordered} times** as fast sorted and **{unsorted} times** "
        f"unsorted. It loses, in one order or both, on\n{sum(gain < 1 for gain in gains)} of "
        f"{len(results)} problems. Its worst ratio is {min(gains):.2f}, and "
        f"{min(large, default=math.nan):.1f} for k of 10,000 or more."
    )


def _by_kind(results: list[Result]) -> str:
    lines = []
    for kind in survey.KINDS | survey.OTHER_KINDS:
        if own := [result for result in results if result.row.name == kind]:
            lines.append([kind, len(own), *_means(own), f"{min(map(_least_gain, own)):.2f}"])
    header = ("Numbers", "Problems", "Small k", "Large k, sorted", "Large k, unsorted", "Worst")
    return table(header, lines)


def _worst(results: list[Result]) -> str:
    """Large k has its own places, since its worst gains are above those of many small problems."""
    ranked = sorted(results, key=_least_gain)
    small = [result for result in ranked if result.row.k < LARGE_K]
    large = [result for result in ranked if result.row.k >= LARGE_K]
    lines = []
    for result in small[:WORST_SMALL_SHOWN] + large[:WORST_LARGE_SHOWN]:
        row, order = result.row, min(ORDERS, key=result.gain)
        sizes = (f"{size:,}" for size in (row.m, row.n, row.k))
        rival = best_rival(result.seconds, order).split()[0]
        lines.append([row.name, *sizes, order, rival, f"{result.gain(order):.2f}"])
    return table(("Worst problems", "m", "n", "k", "Order", "Best rival", "Gain"), lines)


def report_survey() -> None:
    results = _race_all(survey.KINDS) + _race_all(survey.OTHER_KINDS)
    machine = f"{processor()}, {kernel_name()} kernels, seed {SEED}."
    publish(
        "survey", "\n\n".join((machine, _headline(results), _by_kind(results), _worst(results)))
    )
    publish("headline", _headline(results))
    draw_chart(results)
