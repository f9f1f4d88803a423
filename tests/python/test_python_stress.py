"""A call whose input is scribbled over gives any answer or error, but never crashes or hangs."""

import contextlib
import threading
import time

import numpy as np
import pytest

import cartsum
from isolated import run_isolated

SECONDS = 1
ROOM = {"max_memory": 2e8}
METHODS = ["soft-tensor", "soft-tree", "sort-tensor", "sort-tree", "fast-soft-tree"]


def top_with(k, **options):
    return lambda x: cartsum.smallest(x, k, return_indices=True, **options, **ROOM)


CALLS = {
    "few": top_with(20),
    "sorted": top_with(30_000),
    "unsorted": top_with(30_000, sorted=False),
    "product": top_with(3000, product=True),
    "decimals": top_with(3000, decimals=2),
    **{method: top_with(500, method=method) for method in METHODS},
    "count": lambda x: cartsum.count(x, 30, **ROOM),
    "kth": lambda x: cartsum.kth(x, 10**6, largest=True, **ROOM),
    "within": lambda x: cartsum.within(x, 20, return_indices=True, max_memory=1e7),
    "stream": lambda x: next(cartsum.stream(x, return_indices=True, **ROOM)),
    "value_of": lambda x: cartsum.value_of(x, np.zeros((1000, len(x)), int), **ROOM),
    "maxconv": lambda x: cartsum.maxconv(x[:, :2000], return_indices=True, **ROOM),
    "with_prior": lambda x: cartsum.with_prior(x[:, :300], x[:, :300], range(150), 100, **ROOM),
    "lohify": lambda x: cartsum.lohify(x[0], 1.5, **ROOM),
    "center": lambda x: cartsum.stats.center(x[0], 0.9, **ROOM),
    "paired": lambda x: cartsum.stats.center(x[0], paired_with=x[1], **ROOM),
    "shift": lambda x: cartsum.stats.shift(x[0], x[1], **ROOM),
    "shamos": lambda x: cartsum.stats.shamos(x[0], **ROOM),
    "qn": lambda x: cartsum.stats.qn(x[0], **ROOM),
}


def spoiled_copies(clean, rng):
    noise = rng.integers(-(2**63), 2**63, clean.shape).view(clean.dtype)
    extremes = [np.nan, np.inf, -np.inf] if clean.dtype.kind == "f" else [2**63 - 1, -(2**63)]
    some = rng.random(clean.shape) < 0.1
    sprinkled = [np.where(some, value, clean) for value in extremes]
    flat = [np.full_like(clean, value) for value in [0, *extremes]]
    return [noise, -clean, rng.permuted(clean, axis=1), *sprinkled, *flat]


def scribble(arrays, clean, stop):
    """The arrays are clean half the time, so that many calls get past their checks."""
    rng = np.random.default_rng(2)
    copies = spoiled_copies(clean, rng)
    while not stop.is_set():
        for values in copies[rng.integers(len(copies))], clean:
            np.copyto(arrays, values)
            time.sleep(rng.random() * 2e-4)


def call_under_scribbles(call, clean, seconds):
    arrays, stop = clean.copy(), threading.Event()
    call(arrays)  # an error here would leave the call untested
    thread = threading.Thread(target=scribble, args=(arrays, clean, stop))
    thread.start()
    try:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            with contextlib.suppress(ValueError, MemoryError):
                call(arrays)
    finally:
        stop.set()
        thread.join()


def check_call(name, seconds):
    rng = np.random.default_rng(1)
    for shape in (2, 20_000), (5, 600):
        reals = 1000 * rng.random(shape)
        whole = reals.astype(np.int64)
        for clean in whole.astype(float) if name == "with_prior" else reals, whole:
            call_under_scribbles(CALLS[name], clean, seconds / 4)


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.extended
def test_scribbling_over_the_input(name):
    run_isolated(check_call, name, SECONDS)
