"""Distributions against exact fractions, and against SciPy's conventions."""

import itertools
import math
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import cartsum

DIE = range(1, 7)


def exact_chances(arrays, weights):
    """Each sum's probability, when those of an array's options go as its whole weights."""
    table = {0: 1}
    for array, own in zip(arrays, weights, strict=True):
        table, before = defaultdict(int), table
        for (total, so_far), (value, weight) in itertools.product(
            before.items(), zip(array, own, strict=True)
        ):
            table[total + value] += so_far * weight
    whole = sum(table.values())
    return {total: Fraction(table[total], whole) for total in sorted(table)}


def assert_close(found, wanted):
    for got, exact in zip(found, wanted, strict=True):
        assert abs(Fraction(got) - exact) <= exact / 10**12 + Fraction(1, 10**314)


@pytest.mark.parametrize("seed", range(6))
def test_tails_match_exact_fractions_down_to_1e_minus_300(seed):
    rng = np.random.default_rng(seed)
    arrays = [sorted(rng.integers(-6, 7, 4).tolist()) for _ in range(110)]
    arrays[0] = [-(10**12), 0, 0, 10**9] if seed % 2 else arrays[0]
    weights = [[1, *rng.integers(1, 2000, 2).tolist(), 1] for _ in arrays]
    exact = exact_chances(arrays, weights)
    d = cartsum.distribution(arrays, probabilities=[np.divide(own, sum(own)) for own in weights])
    assert d.values.tolist() == list(exact)
    assert_close(d.probabilities, exact.values())
    at_most = list(itertools.accumulate(exact.values()))
    assert_close(d.cdf(d.values), at_most)
    assert_close(d.sf(d.values), [1 - tail for tail in at_most])
    assert sum(d.counts) == 4**110
    assert (np.diff(d.cdf(d.values)) >= 0).all() and (np.diff(d.sf(d.values)) <= 0).all()


def test_the_far_tails_of_many_dice_and_coins():
    assert cartsum.distribution([DIE] * 36).sf(100) == pytest.approx(0.993819383, abs=5e-10)
    assert_close([cartsum.distribution([DIE] * 385).sf(6 * 385 - 1)], [Fraction(1, 6**385)])

    coins = cartsum.distribution([[0, 1]] * 4000, probabilities=[[0.7, 0.3]] * 4000)
    threshold = coins.isf(1e-300)
    heads = range(threshold + 1, 4001)
    tail = Fraction(sum(math.comb(4000, h) * 3**h * 7 ** (4000 - h) for h in heads), 10**4000)
    assert Fraction(1, 10**301) < tail <= Fraction(1, 10**300)
    assert_close([coins.sf(threshold)], [tail])
    # Sums whose probabilities underflow are still listed.
    assert coins.values.tolist() == list(range(4001)) and coins.probabilities[-1] == 0
    assert coins.counts[1000] == math.comb(4000, 1000)
    assert (coins.ppf(1), coins.isf(0), coins.ppf(0), coins.isf(1)) == (4000, 4000, 0, 0)


@pytest.mark.extended
def test_the_methods_are_those_of_scipy():
    import scipy.stats

    d = cartsum.distribution([[0, 1]] * 12)
    peer = scipy.stats.binom(12, 0.5)
    x = np.array([[-math.inf, -1, 0, 2.5], [6, 12, 1e30, math.inf]])
    np.testing.assert_allclose(d.cdf(x), peer.cdf(x), rtol=1e-13)
    np.testing.assert_allclose(d.sf(x), peer.sf(x), rtol=1e-13)
    q = [1e-9, 0.01, 0.3, 0.5, 0.99]
    assert d.ppf(q).tolist() == peer.ppf(q).tolist() and d.isf(q).tolist() == peer.isf(q).tolist()
    assert d.ppf(d.cdf(d.values)).tolist() == d.isf(d.sf(d.values)).tolist() == d.values.tolist()
    assert (type(d.cdf(3)), type(d.ppf(0.5)), d.counts.dtype, len(d)) == (float, int, np.int64, 13)
    assert d.cdf([]).shape == (0,) and d.cdf(-(10**30)) == 0 and d.cdf(10**30) == 1


def test_decimals_are_exact_and_limits_are_read_as_they_print():
    floats = cartsum.distribution([[0.1, 0.2], [0.2, 0.1]], decimals=1)
    typed = cartsum.distribution([[Decimal("0.1"), Decimal("0.2")]] * 2)
    for d in (floats, typed):
        assert d.values.tolist() == [0.2, 0.3, 0.4] and d.counts.tolist() == [1, 2, 1]
        assert d.cdf([0.3, 0.29999999999999993, 0.1 + 0.2]).tolist() == [0.75, 0.25, 0.75]
        assert d.cdf(Decimal("0.3")) == d.cdf(np.float32(0.3)) == d.cdf(Fraction(3, 10)) == 0.75
        assert d.isf(0.25) == 0.3


def test_infinite_scores_keep_their_share():
    d = cartsum.distribution(
        [[-math.inf, 0.5], [-math.inf, 1.25, 2]],
        probabilities=[[0.25, 0.75], [0.5, 0.5, 0]],
        decimals=2,
    )
    assert d.values.tolist() == [-math.inf, 1.75, 2.5] and d.counts.tolist() == [4, 1, 1]
    assert d.probabilities.tolist() == [0.625, 0.375, 0]
    assert (d.cdf(-math.inf), d.cdf(-1e300), d.sf(1.7), d.ppf(0.5)) == (
        0.625,
        0.625,
        0.375,
        -math.inf,
    )


def test_it_outlives_its_input_and_is_the_same_on_threads():
    arrays = np.random.default_rng(0).integers(0, 20_000, (6, 500))
    one, many = (cartsum.distribution(arrays, threads=threads) for threads in (1, 4))
    arrays[:] = 0
    assert np.array_equal(one.probabilities, many.probabilities) and one.counts.sum() == 500**6
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(one.cdf, one.values[::999])) == many.cdf(one.values[::999]).tolist()
    with pytest.raises(ValueError, match="read-only"):
        one.values[0] = 1


@pytest.mark.parametrize(
    ("probabilities", "cause"),
    [
        ([[0.5, 0.5]], "1 arrays for 2"),
        ([[0.5, 0.5], [1]], "array 1 has 2 values, but 1 probabilities"),
        ([[0.5, 0.5], [0.5, 0.4]], "array 1: the probabilities add up to 0.9"),
        ([[0.5, math.nan], [0.5, 0.5]], "array 0, position 1"),
        ([[1.5, -0.5], [0.5, 0.5]], "array 0, position 0"),
    ],
)
def test_bad_probabilities_name_their_place(probabilities, cause):
    with pytest.raises(ValueError, match=cause):
        cartsum.distribution([[1, 2], [3, 4]], probabilities=probabilities)


def test_bad_queries_leave_it_usable():
    d = cartsum.distribution([DIE])
    for query, argument in [(d.cdf, math.nan), (d.sf, [1, math.nan]), (d.ppf, 1.5), (d.isf, -1)]:
        with pytest.raises(ValueError):
            query(argument)
    assert d.ppf(0.5) == 3
