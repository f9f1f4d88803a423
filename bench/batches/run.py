"""A batch of product-key look-ups beside NumPy, for docs/benchmarks/python.md.

Usage: python -m bench.batches.run [--record]
"""

import platform
import sys
from functools import partial

import numpy as np

import cartsum
from bench.batches.rivals import Array, Best, in_chunks, two_stages, two_stages_pruned
from bench.figures import processor, publish, table
from bench.timing import best_of, put_rivals_at_their_best, run_sections

PROBLEMS = 100_000
KEYS = 1024
K = 32


def batch(scores: Array, threads: int) -> Best:
    return cartsum.largest(scores, K, return_indices=True, threads=threads)


def loop(scores: Array, _: int) -> Best:
    values, indices = zip(*(batch(problem, 1) for problem in scores), strict=True)
    return np.array(values), np.array(indices)


def check(name: str, scores: Array, found: Best, truth: Array) -> None:
    """NumPy rounds its sums to float32, and may choose other tuples among those that then tie."""
    values, indices = found
    picked = np.take_along_axis(scores, indices.swapaxes(1, 2), axis=2).sum(axis=1)
    expected = truth.astype(np.float32)
    if not (
        np.array_equal(values.astype(np.float32), expected) and np.array_equal(picked, expected)
    ):
        sys.exit(f"{name} gives other results")


def product_keys() -> None:
    scores = np.random.default_rng(1).standard_normal((PROBLEMS, 2, KEYS), np.float32)
    calls = {
        "NumPy, two stages": partial(in_chunks, two_stages, scores, K),
        "NumPy, two stages, pruned": partial(in_chunks, two_stages_pruned, scores, K),
        "cartsum, a Python loop": partial(in_chunks, loop, scores, K),
        "cartsum, one thread": partial(batch, scores, 1),
        "cartsum, two threads": partial(batch, scores, 2),
    }
    times = best_of(5, *calls.values())
    rows = []
    for name, timed in zip(calls, times, strict=True):
        check(name, scores, timed.result, times[-1].result[0])
        each = f"{timed.seconds / PROBLEMS * 1e6:.2f}"
        rows.append([name, timed.milliseconds, each, f"{times[0].seconds / timed.seconds:.1f}"])
    machine = (
        f"{processor()}, {cartsum.kernel_name()} kernels, "
        f"Python {platform.python_version()}, NumPy {np.__version__}."
    )
    header = ["Code", "The batch, ms", "A problem, µs", "Times faster"]
    publish("batches", f"{table(header, rows)}\n\n{machine}")


if __name__ == "__main__":
    put_rivals_at_their_best()
    run_sections({"product-keys": product_keys})
