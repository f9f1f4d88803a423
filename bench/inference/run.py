"""Max-convolution beside the quadratic loop, and the k best under a prior beside SciPy's milp.

Usage: python -m bench.inference.run [noise] [ramps] [prior] [--record]
"""

import ctypes
import math
import sys
from collections.abc import Callable, Mapping
from functools import partial
from importlib.metadata import version

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp

import cartsum
from bench.figures import ROOT, processor, publish, table
from bench.timing import best_of, run_sections

QUADRATIC_MODULE = ROOT / "build" / "bench" / "bench_quadratic.so"
LENGTH = 65_536
GROUPS, OPTIONS, BEST = 50, 20, 1000
RANGES = [range(500, 505), range(1000, 1005), range(4000, 4005), range(4500, 4501)]

Reals = NDArray[np.float64]
Shapes = Mapping[str, Callable[[np.random.Generator], Reals]]

RAMP = np.arange(LENGTH, dtype=float)
NOISE: Shapes = {
    "uniform": lambda rng: rng.random(LENGTH),
    "normal": lambda rng: rng.normal(size=LENGTH),
    "exponential": lambda rng: rng.exponential(size=LENGTH),
    "ten distinct values": lambda rng: rng.integers(10, size=LENGTH).astype(float),
    "random walk": lambda rng: rng.normal(size=LENGTH).cumsum(),
}
RAMPS: Shapes = {
    "ramp": lambda _: RAMP,
    "ramp with noise": lambda rng: RAMP + rng.random(LENGTH),
    "constant": lambda _: np.ones(LENGTH),
    "one spike": lambda rng: 1e3 * (rng.integers(LENGTH) == RAMP),
    "parabola": lambda rng: -((RAMP - rng.integers(LENGTH)) ** 2),
    "every other value -inf": lambda rng: np.where(RAMP % 2, -np.inf, rng.random(LENGTH)),
}


def quadratic_loop(a: Reals, b: Reals) -> Reals:
    loop = ctypes.CDLL(str(QUADRATIC_MODULE)).quadratic_maxconv
    vector = np.ctypeslib.ndpointer(np.float64, flags="C")
    loop.argtypes = [vector, ctypes.c_size_t, vector, ctypes.c_size_t, vector]
    loop.restype = None
    out = np.empty(len(a) + len(b) - 1)
    loop(a, len(a), b, len(b), out)
    return out


def race_the_loop(shapes: Shapes) -> str:
    if not QUADRATIC_MODULE.exists():
        sys.exit(f"{QUADRATIC_MODULE} is missing: build with -DCARTSUM_BENCH=ON in build/bench")
    rows = []
    for name, shape in shapes.items():
        rng = np.random.default_rng(1)
        pair = shape(rng), shape(rng)
        ours = partial(cartsum.maxconv, pair, threads=1)
        values, traced, loop = best_of(
            2, ours, partial(ours, return_indices=True), partial(quadratic_loop, *pair)
        )
        if not all(np.array_equal(out, loop.result) for out in (values.result, traced.result[0])):
            sys.exit(f"the results differ on {name}")
        times = [each.milliseconds for each in (values, traced, loop)]
        rows.append([name, *times, f"{loop.seconds / values.seconds:.1f}"])
    header = ["Both arrays", "cartsum, ms", "With positions, ms", "Loop, ms", "Times faster"]
    return table(header, rows)


def noise() -> None:
    text = f"{race_the_loop(NOISE)}\n\nMeasured on {processor()}."
    publish("maxconv-noise", text)


def ramps() -> None:
    publish("maxconv-ramps", race_the_loop(RAMPS))


def solve_milp(costs: Reals, weights: NDArray[np.int64], totals: range) -> float:
    """The least cost, with one binary variable for each option."""
    one_of_each = LinearConstraint(np.kron(np.eye(GROUPS), np.ones(OPTIONS)), 1, 1)
    budget = LinearConstraint(weights.ravel(), totals[0], totals[-1])
    solution = milp(
        costs.ravel(),
        constraints=[one_of_each, budget],
        integrality=np.ones(costs.size),
        bounds=Bounds(0, 1),
    )
    return float(costs.ravel() @ solution.x.round())


def prior() -> None:
    rows = []
    for seed, totals in enumerate(RANGES):
        rng = np.random.default_rng(seed)
        costs = 100 * rng.random((GROUPS, OPTIONS))
        weights = rng.integers(101, size=costs.shape)
        ours, theirs = best_of(
            3,
            partial(cartsum.with_prior, costs, weights, totals, BEST, threads=1),
            partial(solve_milp, costs, weights, totals),
        )
        values = ours.result[0]
        if len(values) != BEST or not math.isclose(values[0], theirs.result, rel_tol=1e-12):
            sys.exit(f"for {totals} the best is {values[0]!r}, but milp gives {theirs.result!r}")
        free_total = weights[np.arange(GROUPS), costs.argmin(axis=1)].sum()
        times = [ours.milliseconds, theirs.milliseconds, f"{theirs.seconds / ours.seconds:.1f}"]
        rows.append([f"{totals[0]}:{totals[-1]}", free_total, *times])
    header = ["Allowed totals", "Cheapest tuple's total", "cartsum, ms", "milp, ms", "Times faster"]
    method = f"Measured on {processor()}, with SciPy {version('scipy')}."
    publish("prior", f"{table(header, rows)}\n\n{method}")


if __name__ == "__main__":
    run_sections({"noise": noise, "ramps": ramps, "prior": prior})
