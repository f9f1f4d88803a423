"""cartsum.top on a frame with labels, beside the call on arrays that finds the same tuples."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median

import numpy as np
import pandas as pd
import polars as pl

import cartsum
from bench.figures import table
from bench.python.overhead import describe_seconds

GROUPS, OPTIONS, K = 8, 100, 10**6
ROUNDS = 11


def seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def frames_table() -> str:
    prices = np.random.default_rng(1).integers(100, 100_000, (GROUPS, OPTIONS)) / 100
    columns = {
        "part": [f"part {group}" for group in range(GROUPS) for _ in range(OPTIONS)],
        "name": [f"option {row}" for row in range(prices.size)],
        "price": prices.ravel(),
    }
    on_arrays = partial(cartsum.smallest, prices, K, return_indices=True, threads=1)
    rows = []
    for name, frame in ("pandas", pd.DataFrame(columns)), ("Polars", pl.DataFrame(columns)):
        on_frame = partial(cartsum.top, frame, K, group="part", value="price", label="name")
        samples = [
            (seconds(on_arrays), seconds(partial(on_frame, threads=1))) for _ in range(ROUNDS)
        ]
        plain, named = map(median, zip(*samples, strict=True))
        rows.append([name, *map(describe_seconds, (plain, named)), f"{named / plain:.1f}x"])
    return table(["Frame", "smallest with indices", "top", "Ratio"], rows)
