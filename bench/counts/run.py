"""Bounds beside SCALib, motif thresholds beside MOODS, and exact counts beside a plain table.

Usage: python -m bench.counts.run [keys] [motifs] [table] [--record]
"""

import ctypes
import math
import os
import statistics
import sys
from functools import partial
from importlib.metadata import version

import numpy as np
from numpy.typing import NDArray

import cartsum
from bench.figures import ROOT, processor, publish, table
from bench.timing import best_of, put_rivals_at_their_best, run_sections

PLAIN_MODULE = ROOT / "build" / "bench" / "bench_plain_table.so"
SEED = int(os.environ.get("CARTSUM_BENCH_SEED", "1"))
BITS = 0.1
P_VALUE = 1e-4
BACKGROUND = (0.3, 0.2, 0.2, 0.3)
MOODS_SCALE = 2000  # MOODS rounds its scores to multiples of 1 / 2000

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]


def check(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(failure)


# ---- Key ranks ----


def key_near(costs: Reals, bits: int, rng: np.random.Generator) -> Integers:
    """A key whose rank is within half a bit of 2^bits, found by a random walk."""
    order = np.argsort(costs)
    places = np.zeros(len(costs), int)
    while True:
        key = order[np.arange(len(costs)), places]
        reached = math.log2(cartsum.count_bounds(costs, cartsum.value_of(costs, key), bits=0.3)[1])
        if abs(reached - bits) < 0.5:
            return key
        byte = rng.integers(len(costs))
        step = 1 + places[byte] // 4
        places[byte] = np.clip(places[byte] + (step if reached < bits else -step), 0, 255)


def rank_bounds(costs: Reals, key: Integers) -> tuple[int, int]:
    return cartsum.count_bounds(costs, cartsum.value_of(costs, key), bits=BITS, threads=1)


def keys() -> None:
    os.environ["SCALIB_NUM_THREADS"] = "1"
    from scalib.postprocessing import rank_accuracy

    rng = np.random.default_rng(SEED)
    costs = -np.log(rng.dirichlet(np.ones(256), 16))
    rows = []
    for bits in (30, 60, 100):
        key = key_near(costs, bits, rng)
        ours, plain = best_of(
            5,
            partial(rank_bounds, costs, key),
            partial(rank_accuracy, costs, key.tolist(), BITS, "hist"),
        )
        low, high = ours.result
        check(high <= low * 2**BITS, f"our bounds at 2^{bits} are too far apart")
        check(low <= plain.result[2] and plain.result[0] <= high, f"no overlap at 2^{bits}")
        rank = f"2^{math.log2(low):.2f} to 2^{math.log2(high):.2f}"
        gain = f"**{plain.seconds / ours.seconds:.0f}**"
        rows.append([rank, ours.milliseconds, plain.milliseconds, gain])
    header = ["Rank", "cartsum, ms", "`hist`, ms", "Gain"]
    source = f"SCALib {version('scalib')}, on {processor()}."
    publish("counts-keys", f"{table(header, rows)}\n\n{source}")


# ---- Motif thresholds ----


def threshold(scores: Reals, scale: int) -> float:
    """The score that a share of at most P_VALUE of the words exceed."""
    whole = np.rint(scores * scale).astype(np.int64)
    sums = cartsum.distribution(whole, probabilities=[BACKGROUND] * len(whole), threads=1)
    return float(sums.isf(P_VALUE)) / scale


def motifs() -> None:
    from MOODS import tools
    from pyjaspar import jaspardb

    database = jaspardb()
    scales = (MOODS_SCALE, 10_000)
    gains: dict[int, list[float]] = {scale: [] for scale in scales}
    for motif in database.fetch_motifs(collection="CORE"):
        matrix = tools.log_odds([list(motif.counts[base]) for base in "ACGT"], BACKGROUND, 1.0)
        scores = np.array(matrix).T
        rival, *ours = best_of(
            2,
            partial(tools.threshold_from_p, matrix, BACKGROUND, P_VALUE),
            *(partial(threshold, scores, scale) for scale in scales),
        )
        # Where even the best word is too likely, each side has its own convention.
        is_rare = math.prod(BACKGROUND[base] for base in scores.argmax(axis=1)) < P_VALUE
        is_unique = (scores == scores.max(axis=1, keepdims=True)).sum() == len(scores)
        agrees = abs(rival.result - ours[0].result) <= 2 / MOODS_SCALE
        check(agrees or not (is_rare and is_unique), f"{motif.matrix_id}: the thresholds differ")
        for scale, timed in zip(scales, ours, strict=True):
            gains[scale].append(rival.seconds / timed.seconds)
    rows = [
        [f"1 / {scale:,}", f"**{statistics.geometric_mean(own):.1f}**", f"{min(own):.1f}"]
        for scale, own in gains.items()
    ]
    source = (
        f"MOODS {version('MOODS-python')}, on the {len(gains[MOODS_SCALE]):,} core matrices of "
        f"pyjaspar {version('pyjaspar')}."
    )
    header = ["Our rounding", "Gain, geometric mean", "Least gain"]
    publish("counts-motifs", f"{table(header, rows)}\n\n{source}")


# ---- Exact counts ----


def plain_count(values: Integers, limit: int) -> float:
    loop = ctypes.CDLL(str(PLAIN_MODULE)).plain_count
    loop.argtypes = [np.ctypeslib.ndpointer(np.int64, flags="C"), *[ctypes.c_size_t] * 3]
    loop.restype = ctypes.c_double
    return float(loop(values, *values.shape, limit))


def exact_counts() -> None:
    check(PLAIN_MODULE.exists(), f"{PLAIN_MODULE} is missing: build with -DCARTSUM_BENCH=ON")
    rng = np.random.default_rng(SEED)
    rows = []
    for arrays, length, bound in [(11, 50, 10**4), (14, 20, 10**5), (100, 20, 10**3)]:
        values = rng.integers(0, bound, (arrays, length))
        limit = arrays * bound // 2
        ours, plain = best_of(
            9, partial(cartsum.count, values, limit, threads=1), partial(plain_count, values, limit)
        )
        check(math.isclose(ours.result, plain.result, rel_tol=1e-9), "the counts differ")
        shape = f"{arrays} x {length} under {bound:,}"
        share = f"**{ours.seconds / plain.seconds:.2f}**"
        rows.append([shape, ours.result.bit_length(), ours.milliseconds, plain.milliseconds, share])
    header = ["Integers", "Bits of the count", "cartsum, ms", "Plain table, ms", "Time over it"]
    publish("counts-table", table(header, rows))


if __name__ == "__main__":
    put_rivals_at_their_best()
    run_sections({"keys": keys, "motifs": motifs, "table": exact_counts})
