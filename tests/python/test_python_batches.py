"""`smallest` and `largest` on input of shape (..., m, n)."""

import tracemalloc
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as hnp

import cartsum
from brute_force import all_tuples, seeded

BLOCK = np.random.default_rng(1).random((3, 4, 2, 5)) * 20
METHODS = ["soft-tensor", "soft-tree", "sort-tensor", "sort-tree", "fast-soft-tree"]


class Wrapped:
    """It has nothing but __array__."""

    def __init__(self, array):
        self.array = array

    def __array__(self, dtype=None, copy=None):
        return self.array


def check_like_single_calls(batch, k, select=cartsum.smallest, problems=None, **options):
    values, indices = select(batch, k, return_indices=True, **options)
    if problems is None:
        problems = [batch[index] for index in np.ndindex(batch.shape[:-2])]
        assert values.shape[:-1] == batch.shape[:-2]
    singles = [select(problem, k, return_indices=True, **options) for problem in problems]
    expected = np.array([single[0] for single in singles])
    assert values.dtype == expected.dtype and values.tobytes() == expected.tobytes()
    assert indices.shape == (*values.shape, singles[0][1].shape[1]) and indices.dtype == np.int32
    assert indices.tobytes() == np.array([single[1] for single in singles]).tobytes()
    assert select(batch, k, **options).tobytes() == values.tobytes()


@seeded
@given(
    hnp.arrays(
        st.sampled_from([np.float32, np.float64, np.int64]),
        hnp.array_shapes(min_dims=3, max_dims=5, max_side=3),
        elements=st.integers(-3, 3),
    ),
    st.integers(0, 30),
    st.integers(0, 5),
    st.booleans(),
)
def test_against_brute_force(batch, k, skip, largest):
    select = cartsum.largest if largest else cartsum.smallest
    values, indices = select(batch, k, skip=skip, return_indices=True)
    for index in np.ndindex(batch.shape[:-2]):
        sums, tuples = all_tuples(batch[index].tolist(), largest)
        assert values[index].tolist() == sums[skip : skip + k]
        assert indices[index].tolist() == tuples[skip : skip + k]


@pytest.mark.parametrize(
    "dtype", ["f2", "f4", "f8", "g", ">f4", ">f8", "?", "i1", "u4", "i8", "q", ">i8", "u8", "O"]
)
@pytest.mark.parametrize(
    "options",
    [{}, {"sorted": False, "skip": 3}, {"product": True}, {"decimals": 1}]
    + [{"method": method, "alpha": 1.5} for method in METHODS],
    ids=str,
)
def test_types_and_keywords(dtype, options):
    check_like_single_calls(BLOCK.astype(dtype), 7, **options)
    check_like_single_calls(BLOCK.astype(dtype), 99, cartsum.largest, **options)


def unaligned(block):
    records = np.zeros(block.shape, [("flag", "u1"), ("value", block.dtype)])
    records["value"] = block
    return records["value"]


VIEWS = [
    lambda block: block.swapaxes(0, 1),
    lambda block: block.T,
    lambda block: block[::-1, ::2, ::-1, ::-2],
    lambda block: block[..., :1],
    lambda block: np.broadcast_to(block[:, :1, :1], block.shape),
]


@pytest.mark.parametrize("dtype", ["f4", "f8", "i8"])
@pytest.mark.parametrize("view", [*VIEWS, unaligned, np.ma.masked_invalid])
def test_views(view, dtype):
    check_like_single_calls(view(BLOCK.astype(dtype)), 6)


@pytest.mark.parametrize("dtype", ["f4", "f8", "i8"])
@pytest.mark.parametrize("view", VIEWS)
def test_views_are_read_in_place(view, dtype):
    batch = view(np.ones((10, 40, 20, 100), dtype))
    tracemalloc.start()
    try:
        values = cartsum.smallest(batch, 1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < values.nbytes + batch.nbytes / 4


@pytest.mark.parametrize("threads", [1, 2, 7, None])
def test_threads(threads):
    batch = np.random.default_rng(2).standard_normal((500, 2, 1024), np.float32)
    check_like_single_calls(batch, 32, cartsum.largest, threads=threads)
    check_like_single_calls(batch[:2], 200_000, sorted=False, threads=threads)


@pytest.mark.parametrize(
    "form",
    [
        Wrapped,
        memoryview,
        list,
        np.ndarray.tolist,
        lambda block: [Wrapped(part) for part in block],
        lambda block: tuple([list(problem) for problem in part] for part in block),
        lambda block: [[pd.DataFrame(problem.T) for problem in part] for part in block],
    ],
)
def test_other_containers(form):
    assert np.array_equal(cartsum.smallest(form(BLOCK), 4), cartsum.smallest(BLOCK, 4))


def test_a_wrapped_single_problem():
    assert cartsum.smallest(Wrapped(np.array([[1, 2], [3, 5]])), 2).tolist() == [4, 5]


@pytest.mark.parametrize(
    "problems",
    [
        [[[1, 2, 3], [4]], [[1], [5, 6, 7, 8]]],
        [[range(3), range(4)], [range(5), range(1, 9)]],
        [[[2**60, 2**60 + 1], [0, 1]], [[1, 2], [3, 4]]],
        [[[2**60 + 1, 2**60], [0, 1]], [[0.5, 2], [3, 4]]],
        [np.array([[2**60 + 1, 2**60], [0, 1]]), np.ones((2, 2))],
        [[[Decimal("0.1"), 1], [Decimal("0.2"), 2]], [[Decimal("0.125"), 1], [3, 4]]],
    ],
)
def test_each_listed_problem_is_read_as_a_single_one(problems):
    check_like_single_calls(problems, 3, problems=problems)


@pytest.mark.parametrize(
    "batch",
    [
        np.array([[[2.675, 0.125], [0.1, 0.2]]] * 2, np.float32),
        np.array([[[0.1, np.inf], [0.2, 0.3]], [[1e15, 0.1], [0.2, 0.3]]]),
        np.array([[[9e16, 0.1], [0.2, 0.3]], [[0.1, 0.2], [9e16, 0.3]]]),
    ],
)
def test_decimals_have_each_problems_own_range(batch):
    check_like_single_calls(batch, 4, decimals=2)


@pytest.mark.parametrize("decimals", [None, 2])
@pytest.mark.parametrize("dtype", ["f4", "i8", "O"])
def test_nothing_to_return(dtype, decimals):
    def shapes(shape, k, **options):
        batch = np.ones(shape, dtype)
        results = cartsum.smallest(batch, k, return_indices=True, decimals=decimals, **options)
        return [result.shape for result in results]

    assert shapes((0, 2, 3), 4) == [(0, 4), (0, 4, 2)]
    assert shapes((5, 0, 2, 3), 1e30) == [(5, 0, 9), (5, 0, 9, 2)]
    assert shapes((5, 2, 3), 0) == shapes((5, 2, 3), 4, skip=9) == [(5, 0), (5, 0, 2)]


def spoiled(value, dtype=float):
    block = BLOCK.astype(dtype)
    block[1, 2, 1, 3] = block[2, 0, 0, 0] = value
    return block


PLACE = r"^problem \(1, 2\): array 1, position 3"


@pytest.mark.parametrize("k", [0, 2])
@pytest.mark.parametrize(
    ("batch", "options", "error", "cause"),
    [
        (spoiled(np.nan, "f4"), {}, ValueError, PLACE + ".*NaN"),
        (spoiled(np.nan)[1], {}, ValueError, "^problem 2: array 1, position 3.*NaN"),
        (spoiled(np.nan).tolist(), {}, ValueError, PLACE + ".*NaN"),
        (spoiled(np.nan), {"decimals": 2}, ValueError, PLACE + ".*NaN"),
        (spoiled(1e17), {"decimals": 2}, ValueError, PLACE + ".*most decimals that fit are 1"),
        (np.full((1, 2, 1), 9e16), {"decimals": 2}, ValueError, "^problem 0: .*overflow"),
        (spoiled(-1), {"product": True}, ValueError, PLACE + ".*negative"),
        (spoiled(2**63 - 1, "i8"), {}, ValueError, PLACE + ".*overflow"),
        (spoiled(2**63, "u8"), {}, ValueError, PLACE + ".*outside int64"),
        (np.ma.masked_equal(spoiled(-1), -1), {}, ValueError, PLACE + ".*masked"),
        (list(np.ma.masked_equal(spoiled(-1), -1)), {}, ValueError, PLACE + ".*masked"),
        (spoiled(None, object), {}, ValueError, PLACE + ".*missing"),
        (spoiled("1", object), {}, TypeError, PLACE + ".*string"),
        ([[[1]], [[np.nan]], [[None]]], {}, ValueError, "^problem 1: .*NaN"),
        (np.ones((1, 1, 1), complex), {}, TypeError, "^problem 0: .*complex"),
        (np.ones((2, 0, 3)), {}, ValueError, "no arrays"),
        (np.ones((2, 3, 0)), {}, ValueError, "is empty"),
        ([[[1], [2]], [[1]]], {}, ValueError, "^problem 1: the number of arrays is 1, but 2"),
        ([[[[1]]], [[[1]], [[2]]]], {}, ValueError, "ragged: item 1 must have length 1"),
        ([[[[1]]], 5], {}, ValueError, "ragged: item 1"),
        ([BLOCK[0, :0], BLOCK[0]], {}, ValueError, "without problems must be one array"),
        (BLOCK, {"decimals": 19}, ValueError, "^decimals must be"),
        (BLOCK, {"decimals": 1, "product": True}, ValueError, "^decimals applies"),
    ],
)
def test_bad_batches(batch, k, options, error, cause):
    with pytest.raises(error, match=cause):
        cartsum.smallest(batch, k, **options)


def test_problems_must_give_as_many_results():
    with pytest.raises(ValueError, match=r"^problem 1: the number of results is 1, but 2"):
        cartsum.smallest([[[1, 2]], [[1]]], 2)


def test_a_list_that_holds_itself():
    endless = []
    endless.append(endless)
    with pytest.raises(ValueError, match="itself an array"):
        cartsum.smallest(endless, 1)


@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist])
def test_out(form):
    expected = cartsum.smallest(BLOCK, 6, return_indices=True)
    out = np.empty((5, 4, 6)), np.empty((3, 4, 6, 2), np.int32)
    values, indices = cartsum.smallest(form(BLOCK), 6, return_indices=True, out=out)
    assert values.base is out[0] and indices is out[1]
    assert np.array_equal(values, expected[0]) and np.array_equal(indices, expected[1])
    with pytest.raises(ValueError, match=r"results have shape \(3, 4, 5\)"):
        cartsum.smallest(form(BLOCK), 5, out=out[0])


@pytest.mark.parametrize("form", [np.asarray, lambda block: [list(part) for part in block]])
def test_out_must_be_apart_from_the_input(form):
    block = BLOCK.copy()
    with pytest.raises(ValueError, match="out shares memory"):
        cartsum.smallest(form(block), 10, out=block.reshape(3, 4, 10))


@pytest.mark.parametrize("form", [np.asarray, lambda block: [list(part) for part in block]])
def test_max_memory(form):
    batch = form(np.random.default_rng(3).random((10, 8, 1000)))
    with pytest.raises(MemoryError, match="the results need 80 MB"):
        cartsum.smallest(batch, 1e6, max_memory=1e7)
    with pytest.raises(MemoryError, match=r"^problem 0: .* the memory limit is 1 MB"):
        cartsum.smallest(batch, 1, skip=1e14, max_memory=1e6)


@pytest.mark.parametrize("call", [cartsum.within, cartsum.count, cartsum.kth])
def test_other_functions_refuse_a_batch(call):
    with pytest.raises(ValueError, match="not a 4-D array; only smallest and largest"):
        call(BLOCK, 1)
    with pytest.raises(ValueError, match="array 0 is 3-D"):
        call(list(BLOCK), 1)
    with pytest.raises(ValueError, match=r"array 0, position 0: .*1-D"):
        call(BLOCK.tolist(), 1)
