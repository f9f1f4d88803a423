"""Run time and peak memory of every method as k or m grows, and their plots."""

import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bench.experiments.measure import METHODS, Cost, Floats, Problem, measure

REPLICATES = 20
ENGINE = METHODS[0]
DISTRIBUTIONS = ["uniform", "exponential"]
Quantity = Literal["seconds", "peak_bytes"]
LABELS = {"seconds": "run time (s)", "peak_bytes": "peak memory (bytes)"}
# Okabe and Ito's colours, with a marker each, so that no line depends on colour alone.
COLOURS = ["#000000", "#D55E00", "#E69F00", "#CC79A7", "#0072B2", "#009E73"]
MARKERS = "*^sDov"


@dataclass
class Sweep:
    varied: Literal["k", "m"]
    problems: list[Problem]
    costs: dict[str, list[list[Cost]]] = field(default_factory=dict)  # by method, then problem

    def sizes(self, method: str) -> list[int]:
        """The values of k or m that a method reached."""
        return [getattr(p, self.varied) for p in self.problems[: len(self.costs[method])]]

    def samples(self, method: str, quantity: Quantity) -> list[list[float]]:
        return [[getattr(cost, quantity) for cost in runs] for runs in self.costs[method]]

    def means(self, method: str, quantity: Quantity) -> list[float]:
        return [float(np.mean(runs)) for runs in self.samples(method, quantity)]


def replicate(method: str, problem: Problem, patience: float) -> list[Cost]:
    """Runs replicates until `patience` seconds are spent; none if the method hits a limit."""
    costs: list[Cost] = []
    while len(costs) < REPLICATES and sum(cost.seconds for cost in costs) < patience:
        values = problem.draw(len(costs))
        result = measure(method, values, problem.k)
        if result is None:
            return []
        if method != ENGINE:
            check_against_engine(method, values, result[1])
        costs.append(result[0])
    return costs


def check_against_engine(method: str, values: Floats, sums: Floats) -> None:
    reference = measure(ENGINE, values, len(sums))
    if reference is None or not np.array_equal(sums, reference[1]):
        sys.exit(f"{method} and the {ENGINE} disagree at (m, n) = {values.shape}, k = {len(sums)}")


def run_sweep(varied: Literal["k", "m"], problems: list[Problem], patience: float) -> Sweep:
    sweep = Sweep(varied, problems, {method: [] for method in METHODS})
    for method in METHODS:
        for problem in problems:
            costs = replicate(method, problem, patience)
            if not costs:
                break
            sweep.costs[method].append(costs)
    return sweep


def run_sweeps(ks: list[int], ms: list[int], fixed_k: int, patience: float) -> list[Sweep]:
    """The paper's four panels: k varies at m = 128, then m at a fixed k, for each distribution."""
    by_k = [[Problem(name, 128, 32, k) for k in ks] for name in DISTRIBUTIONS]
    by_m = [[Problem(name, m, 32, fixed_k) for m in ms] for name in DISTRIBUTIONS]
    return [run_sweep("k", problems, patience) for problems in by_k] + [
        run_sweep("m", problems, patience) for problems in by_m
    ]


def draw_panel(axes: Axes, sweep: Sweep, quantity: Quantity) -> None:
    for method, colour, marker in zip(METHODS, COLOURS, MARKERS, strict=True):
        sizes, samples = sweep.sizes(method), sweep.samples(method, quantity)
        axes.plot(sizes, sweep.means(method, quantity), color=colour, marker=marker, label=method)
        axes.vlines(sizes, [min(s) for s in samples], [max(s) for s in samples], color=colour)
    first = sweep.problems[0]
    fixed = f"m = {first.m}" if sweep.varied == "k" else f"k = {first.k:,}"
    axes.set(xscale="log", yscale="log", xlabel=sweep.varied, ylabel=LABELS[quantity])
    axes.set_title(f"{first.distribution}, {fixed}, n = {first.n}", fontsize="medium")
    ticks = [getattr(problem, sweep.varied) for problem in sweep.problems]
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.minorticks_off()
    axes.grid(color="#e4e4e4")


def draw(sweeps: list[Sweep], quantity: Quantity, path: Path) -> None:
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    for axes, sweep in zip(figure.subplots(2, 2, sharey="row").flat, sweeps, strict=True):
        draw_panel(axes, sweep, quantity)
    lines, names = figure.axes[0].get_legend_handles_labels()
    figure.legend(lines, names, loc="outside upper center", ncols=len(names), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=90, metadata={"Software": None})
