"""Where results go: no copies, out=, and the memory limit."""

import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import cartsum
from isolated import run_isolated

PAIR = np.array([[1.0, 3, 11], [2, 4, 6]])
VAST = np.random.default_rng(1).random((64, 64))
ROW = 100_000


def peak_bytes(call):
    """The most that Python and NumPy held during a call. The library's own memory isn't seen."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("dtype", [np.float64, np.int64, np.longlong])
def test_contiguous_input_is_not_copied(dtype, tmp_path):
    grid = np.arange(2 * ROW, dtype=dtype).reshape(2, ROW)
    np.save(tmp_path / "grid.npy", grid)
    mapped = np.load(tmp_path / "grid.npy", mmap_mode="r")
    series = [pd.Series(row) for row in grid]
    frame = pd.DataFrame(dict(enumerate(grid)))
    for arrays in grid, list(grid), grid[:, 1:], mapped, mapped[:, 1:], series, frame:
        assert peak_bytes(lambda arrays=arrays: cartsum.smallest(arrays, 5)) < 4 * ROW
    assert peak_bytes(lambda: cartsum.smallest(grid[:, ::-1], 5)) > 16 * ROW  # a copy is seen


def test_results_are_not_copied():
    size = ROW * (8 + 4 * 4)
    assert peak_bytes(lambda: cartsum.smallest(VAST[:4], ROW, return_indices=True)) < 1.1 * size
    out = np.empty(ROW)
    assert peak_bytes(lambda: cartsum.smallest(VAST[:4], ROW, out=out)) < ROW


def test_calls_keep_no_references():
    vector, out = np.arange(3.0), np.empty(2)
    before = sys.getrefcount(vector), sys.getrefcount(out)
    cartsum.smallest([vector, vector], 2, out=out)
    next(cartsum.stream([vector, vector]))
    with pytest.raises(ValueError, match="NaN"):
        cartsum.within([vector, [np.nan]], 2, out=out)
    assert (sys.getrefcount(vector), sys.getrefcount(out)) == before


def test_out_is_filled_and_returned():
    out = np.zeros(3)
    assert cartsum.largest(PAIR, 3, out=out) is out
    assert out.tolist() == [17, 15, 13]
    values, indices = cartsum.smallest(PAIR, 3, return_indices=True, out=out)
    assert values is out
    assert (out.tolist(), indices.tolist()) == ([3, 5, 5], [[0, 0], [0, 1], [1, 0]])


def test_a_longer_out_keeps_its_tail():
    out = np.full(3, -1.0), np.full((3, 2), -1, np.int32)
    values, indices = cartsum.within(PAIR, 4, return_indices=True, out=out)
    assert (values.tolist(), indices.tolist()) == ([3], [[0, 0]])
    assert (out[0].tolist(), out[1].tolist()) == ([3, -1, -1], [[0, 0], [-1, -1], [-1, -1]])


def overlapping_pair():
    values = np.empty(3)
    return values, values.view(np.int32).reshape(3, 2)


@pytest.mark.parametrize(
    ("out", "error", "cause"),
    [
        ([0.0] * 3, TypeError, "NumPy array, not list"),
        (np.ma.empty(3), TypeError, "not MaskedArray"),
        (np.empty(3, np.int64), TypeError, "dtype float64"),
        (np.empty(3, np.dtype(float).newbyteorder()), TypeError, "dtype float64"),
        (np.empty(2), ValueError, r"shape \(2,\)"),
        (np.empty(()), ValueError, "shape"),
        (np.empty((3, 1)), ValueError, "shape"),
        (np.empty(6)[::2], ValueError, "contiguous"),
        (np.frombuffer(bytes(24)), ValueError, "read-only"),
        (PAIR[1], ValueError, "shares memory with array 1"),
        ((np.empty(3), np.empty((3, 2), np.int64)), TypeError, r"out\[1\] must have dtype int32"),
        ((np.empty(3), np.empty((3, 1), np.int32)), ValueError, "shape"),
        ((np.empty(3), np.empty((3, 2), np.int32, order="F")), ValueError, "contiguous"),
        (overlapping_pair(), ValueError, r"shares memory with out\[0\]"),
    ],
)
def test_bad_out(out, error, cause):
    with pytest.raises(error, match=cause):
        cartsum.smallest(PAIR, 3, return_indices=isinstance(out, tuple), out=out)


@pytest.mark.parametrize("length", [3, 1000])
def test_out_may_not_be_one_of_a_list_of_arrays(length):
    arrays = [np.zeros(length), np.zeros(length)]
    with pytest.raises(ValueError, match="shares memory with array 1"):
        cartsum.smallest(arrays, 3, out=arrays[1])


@pytest.mark.parametrize(
    "call",
    [
        lambda: cartsum.smallest(VAST, 10**15),
        lambda: cartsum.largest(VAST, 10**30, return_indices=True),
        lambda: cartsum.within([range(10**5)] * 3, np.inf),
        lambda: next(cartsum.stream(VAST, batch=10**15)),
    ],
)
def test_results_that_no_machine_holds(call):
    with pytest.raises(MemoryError, match=r"the results need [\d.e+]+ [PE]B"):
        call()


def check_no_file_is_opened():
    opened = []
    sys.addaudithook(lambda event, details: event == "open" and opened.append(details[0]))
    assert len(cartsum.smallest(VAST[:4], 5 * 10**6, sorted=False)) == 5 * 10**6
    assert opened == []


def test_only_the_library_reads_the_systems_limits():
    run_isolated(check_no_file_is_opened)


def test_max_memory_caps_new_results():
    assert len(cartsum.smallest(VAST[:4], 10**5, sorted=False, max_memory=2 * 10**6)) == 10**5
    with pytest.raises(MemoryError, match=r"need 2\.4 MB .* is 2 MB"):
        cartsum.smallest(VAST[:4], 10**5, return_indices=True, max_memory=2 * 10**6)


@pytest.mark.parametrize(
    "call",
    [
        lambda **limit: cartsum.smallest(VAST, 1, skip=10**9, **limit),
        lambda **limit: cartsum.kth(VAST, 10**9, **limit),
        lambda **limit: cartsum.count(VAST, 10, **limit),
        lambda **limit: cartsum.within(VAST, 10, **limit),
        lambda **limit: next(cartsum.stream(VAST, skip=10**9, batch=1, **limit)),
    ],
)
def test_max_memory_caps_the_work(call):
    with pytest.raises(MemoryError, match=r"working memory.* 1 MB"):
        call(max_memory=1e6)
