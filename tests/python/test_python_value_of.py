"""value_of gives a tuple the value that the selection does, so that people can rank their own."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cartsum
from brute_force import all_tuples, problems, problems_of, seeded

PAIR = [[1, 3, 11], [2, 4]]


def test_the_best_key_has_rank_one():
    for seed in range(50):
        scores = np.random.default_rng(seed).normal(size=(16, 256))
        own = cartsum.value_of(scores, scores.argmax(axis=1))
        assert cartsum.count(scores, own, largest=True) == 1


@seeded
@given(problems)
def test_every_tuple_has_the_contracts_value(arrays):
    values, indices = all_tuples(arrays)
    found = cartsum.value_of(arrays, indices)
    assert found.tolist() == values
    assert found.tobytes() == cartsum.smallest(arrays, len(values)).tobytes()
    one = cartsum.value_of(arrays, indices[-1])
    assert (one, type(one)) == (values[-1], type(values[-1]))


@seeded
@given(problems_of(st.integers(-(10**17), 10**17).map(lambda cents: Fraction(cents, 100))))
def test_decimals_give_the_nearest_float_of_the_exact_sum(arrays):
    values, indices = all_tuples(arrays)
    assert cartsum.value_of(arrays, indices, decimals=2).tolist() == list(map(float, values))


@pytest.mark.filterwarnings("ignore:products underflow")
def test_products_that_are_rescaled_against_underflow():
    chances = np.random.default_rng(1).uniform(0.085, 0.092, (300, 2))
    values, indices = cartsum.largest(chances, 200, product=True, return_indices=True)
    assert 0 < values[0] < 1e-308
    assert cartsum.value_of(chances, indices, product=True).tobytes() == values.tobytes()


@pytest.mark.parametrize(
    ("indices", "expected"),
    [
        ((2, 1), 15),
        (np.array([2, 1], np.uint64), 15),
        (np.array([2, 1], object), 15),
        (pd.Series([2, 1]), 15),
        ([True, False], 5),
        (range(2), 5),
        ([[2, 1]], [15]),
        (np.asfortranarray([[2, 1], [0, 0]], np.int8), [15, 3]),
        (np.empty((0, 2), int), []),
    ],
)
def test_kinds_of_indices(indices, expected):
    assert np.asarray(cartsum.value_of(PAIR, indices)).tolist() == expected


@pytest.mark.parametrize(
    ("indices", "error", "cause"),
    [
        ([[0, 0], [0, 2]], ValueError, "row 1 .*array 1 has no position 2; its last is 1"),
        ([[0, 0], [-1, 0]], ValueError, "row 1 .*array 0 has no position -1"),
        ([0, 2**32], ValueError, "array 1 has no position 4294967296"),
        ([0, 10**30], ValueError, "array 1 has no position 1000"),
        ([0], ValueError, "2 arrays, but a tuple has 1 positions"),
        ([[0, 0], [0]], ValueError, "all of one length"),
        (0, ValueError, "not 0-D"),
        ([[[0, 0]]], ValueError, "not 3-D"),
        (np.ma.masked_equal([0, 1], 1), ValueError, "masked"),
        ([0, 0.5], TypeError, "integers, not float"),
        (["0", "1"], TypeError, "integers, not str"),
    ],
)
def test_bad_indices(indices, error, cause):
    with pytest.raises(error, match=cause):
        cartsum.value_of(PAIR, indices)


def test_the_whole_input_is_checked():
    with pytest.raises(ValueError, match=r"array 0, position 1: .*NaN"):
        cartsum.value_of([[1, np.nan]], [0])
