"""Reproduces the paper's experiments for docs/benchmarks/paper.md.

Plots go to build/bench/images, or with --record to docs/images.
"""

import argparse
import math
import sys
from collections.abc import Callable, Sequence
from statistics import fmean

import numpy as np

from bench.experiments.measure import DRAWS, METHODS, Counts, Floats, Problem, count
from bench.experiments.sweeps import REPLICATES, Sweep, draw, run_sweeps
from bench.figures import ROOT, processor, publish, table

PAPER_SIZES = [4, 8, 16, 32, 64, 128, 256]
# Mean pops of a SortTree node by level, at m = 64, n = 1024, k = 512, from the paper's tables.
PAPER_POPS = {
    "uniform": [512, 62.0, 14.25, 6.375, 4.25, 3.312, 3.046],
    "exponential": [512, 257.5, 130.2, 66.62, 34.81, 18.87, 10.89],
}


def slope(sizes: Sequence[float], values: Sequence[float]) -> float:
    """The exponent of the power law that fits best."""
    return float(np.polyfit(np.log(sizes), np.log(values), 1)[0])


def plot(sweeps: list[Sweep], name: str) -> None:
    folder = ROOT / ("docs/images" if "--record" in sys.argv else "build/bench/images")
    draw(sweeps, "seconds", folder / f"time-{name}.png")
    draw(sweeps, "peak_bytes", folder / f"memory-{name}.png")


def cost_cells(sweep: Sweep, method: str) -> list[str]:
    """Time and memory on the largest problem that the method reached."""
    seconds, peak = sweep.means(method, "seconds")[-1], sweep.means(method, "peak_bytes")[-1]
    return [f"{seconds * 1e3:,.2f}", f"{peak / 1e6:,.2f}"]


def paper_sizes() -> None:
    sweeps = run_sweeps(PAPER_SIZES, PAPER_SIZES, 128, patience=math.inf)
    plot(sweeps, "paper")
    by_k, _, by_m, _ = sweeps
    rows = [
        [method, *cost_cells(by_m, method)]
        + [
            f"{slope(sweep.sizes(method), sweep.means(method, quantity)):.2f}"
            for quantity in ("seconds", "peak_bytes")
            for sweep in (by_k, by_m)
        ]
        for method in METHODS
    ]
    header = ["Method", "ms", "MB", "Time in k", "Time in m", "Memory in k", "Memory in m"]
    publish("paper-sizes", f"{table(header, rows)}\n\nOne thread of {processor()}.")


def large_sizes() -> None:
    sweeps = run_sweeps([10**e for e in range(2, 7)], PAPER_SIZES, 10**6, patience=0.5)
    plot(sweeps, "large")
    by_k, _, by_m, _ = sweeps
    rows = [
        [method, f"{by_k.sizes(method)[-1]:,}", by_m.sizes(method)[-1], *cost_cells(by_m, method)]
        for method in METHODS
    ]
    header = ["Method", "Last k at m = 128", "Last m at k = 10^6", "ms there", "MB there"]
    publish("large-sizes", table(header, rows))
    for method in ("SortTree", "FastSoftTree"):
        if any(len(sweep.costs[method]) < len(sweep.problems) for sweep in sweeps):
            sys.exit(f"{method} should reach m = 256 and k = 10^6 within the limits")


def pops_by_level(problem: Problem) -> Floats:
    """The mean pops of a SortTree node: a row for each replicate, a column for each level."""
    levels = problem.m.bit_length()
    runs = [count("SortTree", problem.draw(r), problem.k) for r in range(REPLICATES)]
    pops: Floats = np.array([run.generated[:levels] for run in runs]) / 2.0 ** np.arange(levels)
    return pops


def depth_table(first_column: str, rows: dict[str, Sequence[float]]) -> str:
    levels = max(map(len, rows.values()))
    header = [first_column, "Root", *(f"L{level}" for level in range(1, levels))]
    cells = [
        [name, *(f"{pops:.4g}" for pops in row), *[""] * (levels - len(row))]
        for name, row in rows.items()
    ]
    return table(header, cells)


def propagation_depth() -> None:
    sizes = [64, 128, 256, 512, 1024, 2048]
    beside: dict[str, Sequence[float]] = {}
    for name in DRAWS:
        by_k = {str(k): pops_by_level(Problem(name, 64, 1024, k)) for k in sizes}
        by_m = {str(m): pops_by_level(Problem(name, m, 1024, 512)) for m in sizes}
        tables = [
            depth_table(varied, {size: pops.mean(axis=0).tolist() for size, pops in runs.items()})
            for varied, runs in (("k", by_k), ("m", by_m))
        ]
        publish(f"depth-{name.replace(' ', '-')}", "\n\n".join(tables))
        beside[name] = by_k["512"].mean(axis=0).tolist()
        if name == "uniform":
            beside["uniform, least of 20"] = by_k["512"].min(axis=0).tolist()
            beside["uniform, most of 20"] = by_k["512"].max(axis=0).tolist()
    beside |= {f"the paper's {name}": pops for name, pops in PAPER_POPS.items()}
    publish("depth-beside-paper", depth_table("Input", beside))


def fast_soft_tree_work() -> None:
    """With n = k no node runs out of values, which would hide the growth."""
    alpha, k, ms = 1.05, 10_000, [4, 16, 64, 256, 1024]
    problems = [Problem("uniform", m, k, k) for m in ms]
    runs = [[count("FastSoftTree", p.draw(r), k, alpha) for r in range(5)] for p in problems]

    def mean(work: Callable[[Counts], int]) -> list[float]:
        return [fmean(map(work, replicates)) / k for replicates in runs]

    bounds = [[alpha ** (2 * level) for level in range(m.bit_length())] for m in ms]
    work = {
        "Values in the widest level": mean(lambda run: max(run.generated)),
        "The paper's bound on those": [max(bound) for bound in bounds],
        "Values in all levels": mean(lambda run: sum(run.generated)),
        "The paper's bound, summed over levels": [sum(bound) for bound in bounds],
        "Soft heap insertions": mean(lambda run: run.insertions),
    }
    rows = [
        [name, *(f"{value:.2f}" for value in values), f"{slope(ms, values):.3f}"]
        for name, values in work.items()
    ]
    header = ["Work, divided by k", *(f"m = {m}" for m in ms), "Exponent"]
    publish("fast-soft-tree-work", table(header, rows))


def main() -> None:
    parts = {
        "paper": paper_sizes,
        "large": large_sizes,
        "depth": propagation_depth,
        "work": fast_soft_tree_work,
    }
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--record", action="store_true", help="update the docs")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="run these parts")
    for name in parser.parse_args().only:
        parts[name]()


if __name__ == "__main__":
    main()
