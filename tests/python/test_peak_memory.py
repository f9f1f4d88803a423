"""Tables, ranges and rounded batches keep to the memory that they should need."""

import sys
import tracemalloc
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import cartsum
from isolated import run_isolated

TEN_BY_TEN = {f"g{i}": list(range(10)) for i in range(10)}
WEIGHED = {"weight": {name: [0] * 10 for name in TEN_BY_TEN}, "totals": range(1)}


@contextmanager
def at_most(size):
    """Bounds what Python and NumPy allocate."""
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] <= size
    finally:
        tracemalloc.stop()


def test_too_large_a_table_is_refused_at_once():
    with at_most(1e6), pytest.raises(MemoryError, match=r"results need .* is 50 MB"):
        cartsum.top(TEN_BY_TEN, 10**6, max_memory=5e7)


@pytest.mark.parametrize("rules", [{}, WEIGHED, {"pick": 1}, {"size": 10}])
def test_a_table_keeps_to_the_limit_or_is_refused(rules):
    with at_most(2e7), pytest.raises(MemoryError):
        cartsum.top(TEN_BY_TEN, 10**5, max_memory=2e7, **rules)
    with at_most(1e7):
        assert len(cartsum.top(TEN_BY_TEN, 2000, max_memory=1e7, **rules)["sum"]) == 2000


def test_empty_places_count_towards_a_table():
    groups = {i: [i, i + 0.5] for i in range(500)}
    with at_most(1e7), pytest.raises(MemoryError, match="results need"):
        cartsum.top(groups, 5000, size=2, max_memory=1e7)


@pytest.mark.parametrize("rules", [{}, {"pick": 1}, {"weight": {"a": [0, 0]}, "totals": range(1)}])
def test_only_the_rows_that_exist_count(rules):
    assert cartsum.top({"a": [1, 2]}, 1e18, max_memory=1e6, **rules)["sum"] == [1, 2]


@pytest.mark.parametrize(("reach", "limit"), [(10**7, 5e7), (10**10, None)])
def test_a_range_of_totals_is_refused_before_it_is_listed(reach, limit):
    weights, totals = [[0, 1, reach]] * 2, range(0, 10**10, 5)
    with at_most(1e6), pytest.raises(MemoryError, match="rescale"):
        cartsum.with_prior([[1, 2, 3]] * 2, weights, totals, 1, max_memory=limit)
    table = {"v": [1, 2, 3], "w": weights[0]}
    with at_most(1e6), pytest.raises(MemoryError, match="rescale"):
        cartsum.top(table, 1, value="v", weight="w", totals=totals, max_memory=limit)


def test_a_distributions_results_keep_to_the_limit():
    arrays = [[0] * 256] * 8 + [range(150), range(0, 30_000, 150)]
    with pytest.raises(MemoryError, match="results need"):  # as Python's integers
        len(cartsum.distribution(arrays, max_memory=2.4e6).counts)
    small = cartsum.distribution([[0, 1]], max_memory=1e6)
    for query in small.cdf, small.ppf:
        with pytest.raises(MemoryError, match=r"results need 1\.6 MB"):
            query(np.zeros(200_000))


def test_a_range_costs_what_arange_does():
    length = 300_000
    die = cartsum.distribution([[0, 1]])
    with at_most(9 * length):
        assert cartsum.largest([range(length), [1]], 1).tolist() == [length]
    for call in die.cdf, lambda x: cartsum.stats.qn(x, drop_missing=True):
        tracemalloc.start()
        call(np.arange(length))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        with at_most(peak + length):
            call(range(length))


def test_a_batch_is_rounded_a_chunk_at_a_time():
    batch = np.broadcast_to(np.float32([0.1, 2.675] * 256), (2000, 2, 512))
    with at_most(2e7):
        assert (cartsum.largest(batch, 1, decimals=2) == 5.36).all()


def test_chunks_join_up_and_name_a_bad_problem():
    batch = np.random.default_rng(0).random((3, 5, 2, 2**15), np.float32)[::-1]
    batch[1, 3, 0, 0] = np.inf  # so its chunk is solved a problem at a time
    values, indices = cartsum.largest(batch, 3, decimals=2, return_indices=True)
    for index in np.ndindex(3, 5):
        expected = cartsum.largest(batch[index], 3, decimals=2, return_indices=True)
        assert np.array_equal(values[index], expected[0])
        assert np.array_equal(indices[index], expected[1])
    batch[2, 4, 1, 7] = np.nan
    with pytest.raises(ValueError, match=r"^problem \(2, 4\): array 1, position 7"):
        cartsum.largest(batch, 3, decimals=2)


def peak_resident_bytes():
    """Unlike getrusage's figure, this one is not inherited from the parent."""
    return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def check_large_input(kind):
    if kind == "range":
        arrays, options, room = [range(3 * 10**7), [0]], {}, 3e8
    else:
        arrays = np.random.default_rng(0).standard_normal((20_000, 2, 1024), np.float32)
        options, room = {"decimals": 2}, 5e7
    before = peak_resident_bytes()
    cartsum.largest(arrays, 8, **options)
    assert peak_resident_bytes() - before < room


@pytest.mark.extended
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("kind", ["range", "batch"])
def test_the_peak_of_large_input(kind):
    run_isolated(check_large_input, kind)
