"""A Distribution with options that never occur, on threads, across a fork, and pickled."""

import copy
import itertools
import math
import os
import pickle
import signal
import threading

import numpy as np
import pytest

import cartsum
from isolated import run_isolated

INF = math.inf


@pytest.mark.parametrize(
    ("arrays", "probabilities", "least", "greatest"),
    [
        ([[0, 1]] * 3, [[1, 0], [0, 1], [0.5, 0.5]], 1, 2),
        ([[0, 10**12], [5, 6, 7]], [[1, 0], [0, 1, 0]], 6, 6),
        ([[-INF, 1, 2, INF]], [[0, 0.3, 0.7, 0]], 1, 2),
        ([[1, INF], [1, 2]], [[0.5, 0.5], [1, 0]], 2, INF),
        ([[1, INF], [1, 2]], [[0, 1], [1, 0]], INF, INF),
        ([[-INF, 1], [1, 2]], [[1, 0], [0.5, 0.5]], -INF, -INF),
    ],
)
def test_the_extreme_quantiles_can_occur(arrays, probabilities, least, greatest):
    d = cartsum.distribution(arrays, probabilities=probabilities)
    assert d.ppf(1) == d.isf(0) == greatest
    assert d.ppf(5e-324) == d.isf(1 - 2**-53) == least
    assert d.ppf(0) == d.isf(1) == d.values[0]  # every sum meets these


def test_a_probability_that_underflows_is_not_zero():
    d = cartsum.distribution([[0, 1, 2]] * 500, probabilities=[[0.99, 0.01, 0]] * 500)
    assert d.probabilities[500] == 0 and d.ppf(1) == d.isf(0) == 500


def test_rounding_brings_no_quantile_to_a_sum_that_never_occurs():
    rng = np.random.default_rng(0)
    for _ in range(50):
        chances = rng.random((2, 150)) * (rng.random((2, 150)) < 0.1)
        d = cartsum.distribution([range(150)] * 2, probabilities=chances / chances.sum(1)[:, None])
        occurring = d.values[d.probabilities > 0]
        assert d.cdf(occurring[-1]) == d.sf(occurring[0] - 1) == 1
        q = np.clip([d.cdf(d.values), d.sf(d.values)], 5e-324, 1 - 2**-53)
        assert np.isin([d.ppf(q), d.isf(q)], occurring).all()


COPIES = [copy.copy, copy.deepcopy, lambda d: pickle.loads(pickle.dumps(d))]


@pytest.mark.parametrize(("remake", "decimals"), [*itertools.product(COPIES, [None, 1])])
def test_it_is_pickled_as_it_was_made(remake, decimals):
    arrays, chances = np.array([[0.25, 1, -INF]] * 2), np.array([[0.5, 0.25, 0.25]] * 2)
    d = cartsum.distribution(iter(arrays), probabilities=chances, decimals=decimals)
    arrays[:] = chances[:] = 0
    for other in remake(d), remake(remake(d)):
        for name in "values", "probabilities", "counts":
            assert getattr(other, name).tobytes() == getattr(d, name).tobytes()
            assert not getattr(other, name).flags.writeable
        assert (repr(other), other.cdf(1.2)) == (repr(d), d.cdf(1.2))


def test_columns_are_computed_once():
    d = cartsum.distribution([range(6)] * 3)
    assert d.values is d.values and d.counts is d.counts


class Gate:
    """A limit that keeps a thread inside a distribution until it is opened."""

    def __init__(self):
        self.entered, self.opened = threading.Event(), threading.Event()

    def __array__(self, dtype=None, copy=None):
        self.entered.set()
        self.opened.wait()
        return np.zeros(1)


def check_while_another_is_busy(forks):
    busy, other = (cartsum.distribution([[0, 1]] * 2) for _ in range(2))
    gate = Gate()
    threading.Thread(target=busy.cdf, args=[gate], daemon=True).start()
    gate.entered.wait()
    waiting = threading.Thread(target=lambda: busy.counts, daemon=True)
    waiting.start()
    waiting.join(0.05)  # by now it is inside the property
    if forks and (child := os.fork()):
        assert os.waitpid(child, 0)[1] == 0
        return
    signal.alarm(10)  # which ends a process that hangs
    assert other.counts.tolist() == [1, 2, 1]
    if forks:
        os._exit(busy.counts.tolist() != [1, 2, 1])


@pytest.mark.skipif(os.name != "posix", reason="needs fork and alarm")
@pytest.mark.parametrize("forks", [False, True])
def test_no_distribution_waits_for_another(forks):
    run_isolated(check_while_another_is_busy, forks)
