"""The tables of what tuples, larger k, cold starts and the paper's methods cost."""

import math
import os
import statistics
import subprocess
import sys
from dataclasses import replace

import numpy as np

from bench.figures import ROOT, publish, table
from bench.select.rivals_report import figure
from bench.select.sides import Input, Kind, Side, best_times
from bench.select.workloads import Workload, read_workloads

METHODS = ("soft-tensor", "soft-tree", "sort-tensor", "sort-tree", "fast-soft-tree")
PATIENCE = 20  # times the default's time, before one of the paper's methods is stopped
COLD_RUNS = 15  # one process in several is lucky, so the figure is their median
MOST_POSITIONS = 2**28  # an index matrix of a gigabyte


def _large_rows() -> list[Workload]:
    return [row for row in read_workloads("workloads") if row.is_large]


def _pair(row: Workload, **fields: float) -> dict[str, Side]:
    source, out = Input(row.draw()), np.ones(row.k)
    return {
        "unsorted": Side(Kind.TOP, source, row.k, out, None, level="", unsorted=1, **fields),
        "sorted": Side(Kind.TOP, source, row.k, out, None, level="", **fields),
    }


def _indices_line(row: Workload) -> list[str]:
    row = replace(row, k=min(row.k, MOST_POSITIONS // row.m))
    sides = _pair(row)
    source, out, _ = sides["sorted"].buffers
    indices = np.ones((row.k, row.m), np.uint32)
    sides["unsorted+"] = Side(Kind.TOP, source, row.k, out, indices, unsorted=1)
    sides["sorted+"] = Side(Kind.TOP, source, row.k, out, indices)
    sides["fill"] = Side(Kind.FILL_INDICES, source, row.k, out, indices)
    best = best_times(sides)
    added = [(best[f"{order}+"] - best[order]) / best["fill"] for order in ("unsorted", "sorted")]
    fill = figure(best["fill"] * 1e9 / row.k)
    return [row.name, f"{row.k:,}", fill, *(f"{ratio:.2f}" for ratio in added)]


def report_indices() -> None:
    header = ("Row", "k", "Fill, ns a row", "Unsorted", "Sorted")
    publish("indices", table(header, map(_indices_line, _large_rows())))


def _scaling_line(row: Workload) -> list[str]:
    low, high = _pair(replace(row, k=10**6)), _pair(replace(row, k=10**7))
    best = best_times({**low, **{f"{order}+": side for order, side in high.items()}})
    peak = max(side.peak_bytes() for side in high.values())
    ratios = (f"{best[f'{order}+'] / best[order]:.1f}" for order in low)
    return [row.name, *ratios, f"{peak / 1e6:.1f}"]


def report_scaling() -> None:
    rows = [row for row in _large_rows() if row.name != "wide-deep"]
    header = ("Row", "Unsorted", "Sorted", "Memory at 10^7, MB")
    publish("scaling", table(header, map(_scaling_line, rows)))


def _methods_line(row: Workload) -> list[str]:
    default = best_times(_pair(row))["sorted"]
    patience = max(PATIENCE * default, 0.5)
    cells = []
    for method in range(1, 1 + len(METHODS)):
        sides = _pair(row, method=method, patience=patience)
        seconds = min(best_times(sides, rounds=1 if row.is_large else 3).values())
        cells.append(f"{seconds / default:.1f}" if math.isfinite(seconds) else "stopped")
    return [row.name, *cells]


def report_methods() -> None:
    lines = map(_methods_line, read_workloads("workloads"))
    publish("methods", table(("Row", *METHODS), lines))


def time_first_call(name: str, unsorted: int) -> float:
    row = next(row for row in read_workloads("workloads") if row.name == name)
    return Side(Kind.TOP, Input(row.draw()), row.k, np.empty(row.k), unsorted=unsorted).seconds()


def _cold_seconds(row: Workload, unsorted: int) -> float:
    code = f"from {__name__} import time_first_call as t; print(t({row.name!r}, {unsorted}))"
    plain = {name: text for name, text in os.environ.items() if not name.startswith("MALLOC_")}
    command = (sys.executable, "-c", code)
    runs = (subprocess.check_output(command, cwd=ROOT, env=plain) for _ in range(COLD_RUNS))
    return statistics.median(map(float, runs))


def report_cold() -> None:
    lines = []
    for row in read_workloads("workloads"):
        if row.name not in ("tiny", "paper-small", "wide", "narrow", "long-pair"):
            continue
        warm = best_times(_pair(row))
        line = [row.name]
        for order, unsorted in (("unsorted", 1), ("sorted", 0)):
            cold = _cold_seconds(row, unsorted)
            line += [figure(cold * 1e9 / row.k), f"{cold / warm[order]:.1f}"]
        lines.append(line)
    header = ("Row", "Unsorted, ns", "Over warm", "Sorted, ns", "Over warm")
    publish("cold", table(header, lines))
