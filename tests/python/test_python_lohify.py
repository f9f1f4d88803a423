"""cartsum.lohify against a sort."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cartsum
from brute_force import seeded

lists = st.lists(st.integers(-9, 9), max_size=99) | st.lists(st.floats(allow_nan=False), min_size=1)


@seeded
@given(lists, st.floats(1, 2, exclude_min=True), st.booleans())
def test_sorting_each_layer_sorts_the_whole(values, alpha, largest):
    heap, starts = cartsum.lohify(values, alpha, largest=largest)
    layers = [sorted(layer, reverse=largest) for layer in np.split(heap, starts[1:])]
    assert [value for layer in layers for value in layer] == sorted(values, reverse=largest)


def test_layers_grow_by_alpha_in_a_copy():
    values = np.arange(100)[::-1].copy()
    heap, starts = cartsum.lohify(values, 2)
    assert starts.tolist() == [0, 1, 3, 7, 15, 31, 63]
    assert (heap[0], values[0], heap.dtype) == (0, 99, np.int64)


@pytest.mark.parametrize(
    ("values", "alpha", "error", "cause"),
    [
        ([1, np.nan], 2, ValueError, "NaN"),
        ([1, None], 2, ValueError, "values, position 1: .*missing"),
        (np.ones((2, 2)), 2, ValueError, "values is 2-D"),
        ([1], 1, ValueError, "alpha"),
        ([1], None, TypeError, "alpha must be a number"),
    ],
)
def test_bad_input(values, alpha, error, cause):
    with pytest.raises(error, match=cause):
        cartsum.lohify(values, alpha)
