"""Each query against brute force, and the rules for its arguments."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cartsum
from brute_force import all_tuples, problems, problems_of, seeded

PAIR = [[1, 3, 11], [2, 4, 6]]
VAST = np.random.default_rng(1).random((64, 4))  # 2^128 tuples
PAPER_METHODS = ["soft-tensor", "soft-tree", "sort-tensor", "sort-tree", "fast-soft-tree"]
ranks = st.integers(0, 40)


def top(largest):
    return cartsum.largest if largest else cartsum.smallest


def as_lists(results):
    return tuple(array.tolist() for array in results)


@seeded
@given(problems, ranks, ranks, st.booleans())
def test_a_page_is_its_slice_of_the_one_order(arrays, skip, k, largest):
    values, indices = (part[skip : skip + k] for part in all_tuples(arrays, largest))
    assert top(largest)(arrays, k, skip=skip).tolist() == values
    assert as_lists(top(largest)(arrays, k, skip=skip, return_indices=True)) == (values, indices)
    unsorted = top(largest)(arrays, k, skip=skip, sorted=False, return_indices=True)
    pairs = zip(*as_lists(unsorted), strict=True)
    assert sorted(pairs) == sorted(zip(values, indices, strict=True))


@seeded
@given(problems, ranks, st.booleans(), st.sampled_from(PAPER_METHODS))
def test_the_papers_methods_give_the_same_sums_from_distinct_tuples(arrays, k, largest, method):
    sums, tuples = all_tuples(arrays, largest)
    values, indices = as_lists(top(largest)(arrays, k, method=method, return_indices=True))
    assert values == sums[:k]
    assert [sums[tuples.index(row)] for row in indices] == values
    assert len(set(map(tuple, indices))) == len(values)


@seeded
@given(problems_of(st.integers(0, 3)) | problems_of(st.floats(0.001, 1)), st.booleans())
def test_products(arrays, largest):
    values, indices = all_tuples(arrays, largest, product=True)
    found = top(largest)(arrays, len(values), product=True, return_indices=True)
    assert as_lists(found) == (values, indices)
    assert found[0].dtype == np.float64
    same = {"largest": largest, "product": True}
    assert cartsum.kth(arrays, len(values), **same) == values[-1]
    assert cartsum.count(arrays, values[0], **same) == values.count(values[0])
    assert cartsum.within(arrays, values[-1], **same).tolist() == values
    assert np.concatenate(list(cartsum.stream(arrays, **same))).tolist() == values


@seeded
@given(problems, st.integers(1, 50), ranks, st.booleans())
def test_a_streams_batches_join_up(arrays, batch, skip, largest):
    values, indices = (part[skip:] for part in all_tuples(arrays, largest))
    batches = cartsum.stream(arrays, largest=largest, batch=batch, skip=skip, return_indices=True)
    assert [as_lists(results) for results in list(batches)] == [
        (values[start : start + batch], indices[start : start + batch])
        for start in range(0, len(values), batch)
    ]


@seeded
@given(problems, st.booleans(), st.data())
def test_kth(arrays, largest, data):
    values, _ = all_tuples(arrays, largest)
    k = data.draw(st.integers(1, len(values)))
    found = cartsum.kth(arrays, k, largest=largest)
    assert (found, type(found)) == (values[k - 1], type(values[0]))


@seeded
@given(problems, st.booleans(), st.data())
def test_count_and_within_compare_exactly_with_any_limit(arrays, largest, data):
    values, indices = all_tuples(arrays, largest)
    near = [value for value in values if math.isfinite(value)] or [0]
    limit = data.draw(
        st.sampled_from(values)
        | st.builds(lambda at, step: int(at) + step, st.sampled_from(near), st.integers(-1, 1))
        | st.builds(lambda at, step: at + step, st.sampled_from(near), st.floats(-1, 1))
        | st.sampled_from([math.inf, -math.inf, 2**63, -(2**63) - 1, 10**400, -(10**400)])
    )
    count = sum(value >= limit if largest else value <= limit for value in values)
    assert cartsum.count(arrays, limit, largest=largest) == count
    found = cartsum.within(arrays, limit, largest=largest, return_indices=True)
    assert as_lists(found) == (values[:count], indices[:count])


def test_within_takes_the_options_of_smallest():
    assert cartsum.within(PAIR, 7, skip=3).tolist() == [7, 7]
    assert cartsum.within(PAIR, 7, skip=9).tolist() == []
    assert sorted(cartsum.within(PAIR, 7, sorted=False)) == [3, 5, 5, 7, 7]
    found = cartsum.within(iter(PAIR), 13, largest=True, method="fast-soft-tree", alpha=1.5)
    assert found.tolist() == [17, 15, 13]
    with pytest.raises(ValueError, match="method must be"):
        cartsum.within(PAIR, 7, method="best")


@pytest.mark.parametrize(
    "limit", [7, 7.5, np.uint8(7), np.float32(7.5), np.array(7), Fraction(15, 2), Decimal("7.5")]
)
def test_kinds_of_limit(limit):
    assert cartsum.count(PAIR, limit) == cartsum.count(np.array(PAIR, float), limit) == 5


def test_limits_at_the_ends_of_int64():
    ends = [[-(2**63), 2**63 - 1]]
    limits = [-(2**63) - 1, -(2**63), 2**63 - 1, 2**63]
    assert [cartsum.count(ends, limit) for limit in limits] == [0, 1, 2, 2]
    assert [cartsum.count(ends, limit, largest=True) for limit in limits] == [2, 2, 1, 0]


@pytest.mark.parametrize(
    ("k", "count"), [(0, 0), (4.0, 4), (np.int8(4), 4), (10**30, 9), (1e30, 9)]
)
def test_kinds_of_k(k, count):
    values, indices = cartsum.smallest(PAIR, k, return_indices=True)
    assert (values.shape, values.dtype) == ((count,), np.int64)
    assert (indices.shape, indices.dtype) == ((count, 2), np.int32)


def test_a_skip_past_the_end_gives_nothing():
    assert cartsum.smallest(PAIR, 5, skip=10**30).size == 0
    assert list(cartsum.stream(PAIR, skip=10**30)) == []


def test_a_stream_of_default_batches_equals_the_single_call():
    batches = cartsum.stream(VAST)
    values = np.concatenate([next(batches) for _ in range(3)])
    assert np.array_equal(values, cartsum.smallest(VAST, len(values)))


def test_thread_counts_agree():
    arrays = np.random.default_rng(2).integers(0, 100, (8, 64))
    one, many = (cartsum.smallest(arrays, 300_000, return_indices=True, threads=n) for n in (1, 4))
    assert all(map(np.array_equal, one, many))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: cartsum.smallest(PAIR, -1), ValueError, "k must be 0 or more"),
        (lambda: cartsum.smallest(PAIR, 2.5), ValueError, "k must be a whole number"),
        (lambda: cartsum.smallest(PAIR, math.nan), ValueError, "k must be a whole number"),
        (lambda: cartsum.smallest(PAIR, "3"), TypeError, "k must be a whole number, not str"),
        (lambda: cartsum.smallest(PAIR, np.ones(2, int)), TypeError, "k must be a whole number"),
        (lambda: cartsum.smallest(PAIR, 1, skip=-1), ValueError, "skip must be 0 or more"),
        (lambda: cartsum.smallest(VAST, 1, skip=2**64), ValueError, r"2\^63"),
        (lambda: cartsum.smallest(VAST, 2, skip=2**63 - 2), ValueError, r"2\^63"),
        (lambda: cartsum.smallest(PAIR, 1, threads=0), ValueError, "threads must be 1 or more"),
        (lambda: cartsum.smallest(PAIR, 1, max_memory="1G"), TypeError, "max_memory must be"),
        (lambda: cartsum.smallest(PAIR, 1, method="quick"), ValueError, "auto, soft-tensor"),
        (lambda: cartsum.smallest(PAIR, 1, alpha=0), ValueError, "alpha is 0"),
        (lambda: cartsum.smallest(PAIR, 1, alpha=3), ValueError, "alpha is 3"),
        (lambda: cartsum.smallest(PAIR, 1, alpha="2"), TypeError, "alpha must be a number"),
        (lambda: cartsum.smallest([[-1]], 1, product=True), ValueError, "negative"),
        (lambda: cartsum.kth(PAIR, 0), ValueError, "k must be 1 or more"),
        (lambda: cartsum.kth(PAIR, 10), ValueError, "10"),
        (lambda: cartsum.kth(VAST, 10**30), ValueError, r"2\^63"),
        (lambda: cartsum.count(VAST, 32), ValueError, r"2\^63"),
        (lambda: cartsum.count(PAIR, math.nan), ValueError, "limit is NaN"),
        (lambda: cartsum.count(PAIR, "7"), TypeError, "limit must be a real number"),
        (lambda: cartsum.stream(PAIR, batch=0), ValueError, "batch must be 1 or more"),
        (lambda: cartsum.stream([[math.nan]]), ValueError, "NaN"),  # before the first batch
    ],
)
def test_bad_arguments(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
