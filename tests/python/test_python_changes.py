"""Changing an array, during a call or after a lazy one, takes nothing outside its buffers."""

import mmap
import signal
import warnings

import numpy as np
import pandas as pd
import pytest

import cartsum
from isolated import run_isolated


def check_stream_after_negation():
    arrays = np.random.default_rng(0).random((2, 50_000))
    expected = cartsum.stream(arrays.copy(), return_indices=True)
    batches = cartsum.stream(arrays, return_indices=True)
    for _ in range(30):
        assert all(map(np.array_equal, next(batches), next(expected)))
        np.negative(np.abs(arrays), out=arrays)


@pytest.mark.extended
def test_a_stream_goes_on_as_it_began():
    run_isolated(check_stream_after_negation)


@pytest.mark.extended
@pytest.mark.parametrize("options", [{}, {"decimals": 0}, {"product": True}])
def test_lazy_calls_copy_at_the_call_and_leave_the_input_free(options):
    arrays = [np.array([1, 3]), np.array([2, 4])]
    expected = cartsum.smallest(arrays, 4, **options).tolist()
    batches = cartsum.stream(arrays, **options)
    lazy = cartsum.dask.smallest(arrays, 4, **options)
    arrays[0] += 100
    arrays.pop().resize(1000, refcheck=False)
    assert next(batches).tolist() == lazy.compute().tolist() == expected


def test_an_isotope_stream_copies_its_table():
    table = {"C": {12: 0.75, 13: 0.25}}
    batches = cartsum.isotope_stream("C", table=table)
    table["C"].clear()
    assert next(batches).probabilities.tolist() == pytest.approx([0.75, 0.25])


class Meddler:
    """An array that runs a function when it is read, as another thread might at that moment."""

    def __init__(self, function):
        self.function = function

    def __array__(self, dtype=None, copy=None):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of setting a shape or dtype
            self.function()
        return np.zeros(1, np.int64)


def check_change_while_reading(name, value):
    first = np.arange(100_000)
    with pytest.raises(ValueError, match="array 0 changed its shape or dtype"):
        cartsum.largest([first, Meddler(lambda: setattr(first, name, value))], 1)


@pytest.mark.extended
def test_an_array_that_is_reshaped_while_the_next_is_read():
    run_isolated(check_change_while_reading, "shape", (1000, 100))


def check_narrowing_while_reading():
    first = np.ones(1_000_000, np.int64)
    arrays = [first, Meddler(lambda: setattr(first, "dtype", np.int8))]
    assert cartsum.largest(arrays, 1).tolist() == [1]


@pytest.mark.extended
def test_an_array_whose_dtype_narrows_while_the_next_is_read():
    run_isolated(check_narrowing_while_reading)


def test_a_list_that_is_emptied_while_it_is_read():
    arrays = [np.arange(5), Meddler(lambda: arrays.clear()), np.arange(5)]
    assert cartsum.largest(arrays, 1).tolist() == [4]


def test_weights_that_change_while_the_next_are_read():
    first = np.arange(100_000)
    weights = [first, Meddler(lambda: first.fill(-1))]
    values, _ = cartsum.with_prior([first.copy(), [0]], weights, range(7, 8), 5)
    assert values.tolist() == [7]


def during_a_long_call(meddle, arrays, out):
    """Runs `meddle` in a signal handler, while the library holds pointers into the arrays."""

    def handle(*_):
        meddle()
        raise TimeoutError

    signal.signal(signal.SIGALRM, handle)
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    with pytest.raises(TimeoutError):
        cartsum.smallest(arrays, 1, skip=10**15, max_memory=16e9, out=out)


def check_memory_stays_in_place():
    rng = np.random.default_rng(1)
    owners = [rng.random(1024) for _ in range(4)]
    grid, out = rng.random((8, 1024)), np.empty(9)
    mapped, lent = mmap.mmap(-1, 8192), bytearray(rng.random(1024).tobytes())
    mapped.write(lent)
    arrays = [owners[0], owners[1][1:], pd.Series(owners[2], copy=False), memoryview(owners[3])]
    arrays += [np.ndarray(1024, buffer=mapped), np.ndarray(1024, buffer=lent), grid[0], grid[1]]

    def resize(*owners):
        for owner in owners:
            with pytest.raises(ValueError, match="cannot resize"):
                owner.resize(1, refcheck=False)

    def free_all():
        resize(*owners, grid, out)
        for free in mapped.close, lent.clear:
            with pytest.raises(BufferError):
                free()

    during_a_long_call(free_all, arrays, out)
    during_a_long_call(lambda: resize(grid), grid, None)


@pytest.mark.extended
def test_input_and_out_cannot_be_freed_during_a_call():
    run_isolated(check_memory_stays_in_place)


def test_an_out_that_lies_about_its_length():
    class Longer(np.ndarray):
        def __len__(self):
            return 100

    with pytest.raises(ValueError, match=r"out has shape \(2,\)"):
        cartsum.smallest([range(100)], 100, out=np.zeros(200, np.int64)[:2].view(Longer))
