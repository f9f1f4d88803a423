"""The tables that set cartsum beside the floor and the rivals."""

from statistics import geometric_mean

import numpy as np

from bench.figures import processor, publish, table
from bench.select.race import ORDERS, Result, race, usable_levels
from bench.select.rivals import best_rival
from bench.select.sides import Input, Kind, Side, best_times, kernel_name
from bench.select.workloads import Workload, read_workloads

HEADER = (
    *("Row", "m", "n", "k", "Floor", "Unsorted", "Best rival", "Gain"),
    *("Sorted", "Best rival", "Gain", "Memory, MB"),
)
THREADED_K = 10**7


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def _line(result: Result) -> list[str]:
    row = result.row
    cells = [
        row.name,
        f"{row.m:,}",
        f"{row.n:,}",
        f"{row.k:,}",
        figure(result.nanoseconds("floor")),
    ]
    for order in ORDERS:
        cells.append(figure(result.nanoseconds(order)))
        if result.has_rivals:
            rival = best_rival(result.seconds, order)
            time = f"{figure(result.nanoseconds(rival))} {rival.split()[0]}"
            cells += [time, f"**{result.gain(order):.1f}**"]
        else:
            cells += ["", ""]
    return [*cells, f"{result.peak_bytes / 1e6:.1f}"]


def _mean_gains(results: list[Result], variant: str = "") -> list[float]:
    large = [result for result in results if result.row.is_large and result.has_rivals]
    return [geometric_mean(result.gain(order, variant) for result in large) for order in ORDERS]


def _summary(results: list[Result]) -> str:
    unsorted, ordered = _mean_gains(results)
    return (
        f"Geometric means over the large rows: **{unsorted:.1f} times** the best rival unsorted, "
        f"and **{ordered:.1f} times** sorted."
    )


def _variants(results: list[Result]) -> str:
    best = _mean_gains(results)
    lines = []
    for variant in (*usable_levels(), "int64", "two threads"):
        gains = _mean_gains(results, variant)
        cells = [
            (f"{gain:.1f}", f"{gain / top:.0%}") for gain, top in zip(gains, best, strict=True)
        ]
        lines.append([variant, *cells[0], *cells[1]])
    return table(("Variant", "Unsorted gain", "Of default", "Sorted gain", "Of default"), lines)


def _threads_line(row: Workload) -> list[str]:
    """It takes many rounds to find a moment when both cores of a shared machine are quiet."""
    source, out = Input(row.draw()), np.ones(THREADED_K)
    sides = {str(n): Side(Kind.TOP, source, THREADED_K, out, threads=n) for n in (1, 2)}
    one, two = best_times(sides, rounds=40).values()
    return [row.name, figure(one * 1e9 / THREADED_K), f"{one / two:.2f}"]


def report_threads() -> None:
    rows = [row for row in read_workloads("workloads") if row.n**row.m >= THREADED_K]
    header = ("Row", "One thread", "Gain on two")
    publish("threads", table(header, map(_threads_line, rows)))


def report_rows() -> None:
    results = [race(row, row.draw(), variants=row.is_large) for row in read_workloads("workloads")]
    machine = f"{processor()}, {kernel_name()} kernels."
    rows = table(HEADER, map(_line, results))
    publish("rows", f"{machine}\n\n{rows}\n\n{_summary(results)}")
    publish("variants", _variants(results))


def report_shapes() -> None:
    results = [race(row, row.draw()) for row in read_workloads("shapes")]
    publish("shapes", f"{table(HEADER, map(_line, results))}\n\n{_summary(results)}")


def report_hostile() -> None:
    results = [race(row, row.draw(), with_rivals=False) for row in read_workloads("hostile")]
    lines = [
        [result.row.name]
        + [f"{result.seconds[side] / results[0].seconds[side]:.2f}" for side in ORDERS]
        for result in results[1:]
    ]
    publish("hostile", table(("Numbers", "Unsorted", "Sorted"), lines))
