"""cartsum.stats against all pairs in exact arithmetic, and against other packages."""

import itertools
import math
import statistics
from fractions import Fraction
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cartsum import stats

QN_FACTOR = 1 / (math.sqrt(2) * statistics.NormalDist().inv_cdf(5 / 8))

# Hollander and Wolfe's samples, as on the help page of R's wilcox.test.
FIRST = [1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30]
SECOND = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29]
AT_TERM = [0.80, 0.83, 1.89, 1.04, 1.45, 1.38, 1.91, 1.64, 0.73, 1.46]
EARLY = [1.15, 0.88, 0.90, 0.74, 1.21]

# Sums of these are exact, so fractions give the one right answer.
samples = st.one_of(
    st.lists(values, min_size=2, max_size=20)
    for values in (
        st.integers(0, 3),
        st.integers(-(2**61), 2**61),
        st.integers(-4000, 4000).map(lambda eighths: eighths / 8),
    )
)


def bounds(found):
    return found.estimate, found.low, found.high


@settings(derandomize=True, deadline=None, max_examples=150)
@given(samples)
def test_matches_all_pairs(sample):
    x = [Fraction(value) for value in sample]
    half = len(x) // 2
    means = [(a + b) / 2 for a, b in itertools.combinations_with_replacement(x, 2)]
    differences = [a - b for a in x[:half] for b in x[half:]]
    distances = sorted(abs(a - b) for a, b in itertools.combinations(x, 2))
    assert stats.center(sample).estimate == float(statistics.median(means))
    assert stats.shift(sample[:half], sample[half:]).estimate == float(
        statistics.median(differences)
    )
    assert stats.shamos(sample) == float(statistics.median(distances))
    raw = distances[math.comb(half + 1, 2) - 1]
    assert stats.qn(sample) == pytest.approx(QN_FACTOR * raw, rel=1e-14)


KINDS = {
    "normal": lambda rng, n: rng.normal(size=n),
    "rounded": lambda rng, n: rng.normal(size=n).round(1),
    "cauchy": lambda rng, n: rng.standard_cauchy(n),
    "clusters": lambda rng, n: rng.normal(size=n) + 1e9 * (np.arange(n) % 2),
    "powers": lambda rng, n: 2.0 ** rng.integers(-900, 900, n),
    "half tied": lambda rng, n: np.maximum(rng.normal(size=n), 0),
}


@pytest.mark.parametrize("kind", KINDS)
def test_larger_samples_match_all_pairs(kind):
    rng = np.random.default_rng(1)
    x, y = KINDS[kind](rng, 1500), KINDS[kind](rng, 700) * 1e-3
    i, j = np.triu_indices(len(x))
    assert stats.center(x).estimate == np.median((x[i] + x[j]) / 2)
    assert stats.shift(x, y).estimate == np.median(np.subtract.outer(x, y))
    assert stats.shamos(x) == np.median(abs(x[i] - x[j])[i < j])


@pytest.mark.parametrize("n", [2, 3, 10, 101, 2000])
@pytest.mark.extended
def test_qn_matches_statsmodels(n):
    from statsmodels.robust.scale import qn_scale

    x = np.random.default_rng(n).normal(size=n)
    assert stats.qn(x) == pytest.approx(qn_scale(x), rel=1e-14)


def test_known_answers():
    paired = stats.center(SECOND, 0.95, paired_with=FIRST)
    assert paired == stats.center(np.subtract(SECOND, FIRST), confidence=0.95)
    assert bounds(paired) == pytest.approx((-0.46, -0.786, -0.010))
    assert bounds(stats.shift(EARLY, AT_TERM, 0.95)) == pytest.approx((-0.305, -0.76, 0.15))
    assert stats.center([0.7, 0.5, 0.5]) == stats.Estimate(0.55)
    assert float(stats.center([0, 1, 2])) == 1
    assert stats.qn(range(40)) == pytest.approx(13.3148, abs=1e-4)
    assert stats.shamos(range(1, 100_001)) == 29290


@cache
def signed_rank_ways(n):
    """How many subsets of 1..n have each sum."""
    if n == 0:
        return np.array([1], object)
    fewer, gap = signed_rank_ways(n - 1), np.zeros(n, object)
    return np.append(fewer, gap) + np.append(gap, fewer)


@cache
def rank_sum_ways(m, n):
    """How many orderings have each number of pairs with x above y, by which sample is greatest."""
    if m == 0 or n == 0:
        return np.array([1], object)
    x_greatest = np.append(np.zeros(n, object), rank_sum_ways(m - 1, n))
    return x_greatest + np.append(rank_sum_ways(m, n - 1), np.zeros(m, object))


def exact_interval(ways, level):
    tails = np.cumsum(ways)
    rank = max(1, next(i for i, tail in enumerate(tails) if 2 * tail >= (1 - level) * tails[-1]))
    return rank, float(1 - Fraction(2 * tails[rank - 1], tails[-1]))


def check_interval(found, pairs, rank, reached, tolerance=1e-12):
    pairs = np.sort(pairs, axis=None)
    assert (found.low, found.high) == (pairs[rank - 1], pairs[-rank])
    assert found.confidence == pytest.approx(reached, abs=tolerance)


def pair_means(x):
    return np.add.outer(x, x)[np.triu_indices(len(x))] / 2


LEVELS = [Fraction(level) for level in ("0.5", "0.9", "0.95", "0.99")]


@pytest.mark.parametrize("level", LEVELS)
def test_exact_signed_rank_intervals(level):
    for n in range(8, 50):
        x = np.random.default_rng(n).normal(size=n)
        rank, reached = exact_interval(signed_rank_ways(n), level)
        check_interval(stats.center(x, level), pair_means(x), rank, reached)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(("m", "n"), [(5, 10), (20, 7), (30, 41), (49, 49), (1, 199), (9, 200)])
def test_exact_rank_sum_intervals(m, n, level):
    x, y = np.split(np.random.default_rng(m).normal(size=m + n), [m])
    rank, reached = exact_interval(rank_sum_ways(m, n), level)
    check_interval(stats.shift(x, y, level), np.subtract.outer(x, y), rank, reached)


def normal_interval(pairs, variance, level):
    null = statistics.NormalDist(pairs / 2, math.sqrt(variance))
    rank = math.ceil(null.inv_cdf((1 - level) / 2) - 0.5)
    return rank, 1 - 2 * null.cdf(rank - 0.5)


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
@pytest.mark.parametrize(("m", "n"), [(10, 50), (50, 50), (300, 700)])
def test_approximate_intervals(m, n, level):
    x, y = np.split(np.random.default_rng(m).normal(size=m + n), [m])
    signed = normal_interval(n * (n + 1) // 2, n * (n + 1) * (2 * n + 1) / 24, level)
    check_interval(stats.center(y, level), pair_means(y), *signed)
    unpaired = normal_interval(m * n, m * n * (m + n + 1) / 12, level)
    check_interval(stats.shift(x, y, level), np.subtract.outer(x, y), *unpaired)


@pytest.mark.parametrize(("m", "n"), [(10, 50), (10, 200), (50, 50)])
def test_the_approximation_is_as_close_as_documented(m, n):
    """With these samples a difference is its own rank."""
    for level in (0.9, 0.95, 0.99):
        found = stats.shift(n * np.arange(1, m + 1), np.arange(n), level)
        ways = rank_sum_ways(m, n)
        exact = 1 - 2 * ways[: int(found.low)].sum() / ways.sum()
        assert found.confidence == pytest.approx(exact, abs=0.002)


def test_infinities():
    assert stats.center([1, 2, 3, 4, math.inf]).estimate == 3
    assert stats.center([1, math.inf]).estimate == math.inf
    assert stats.shamos([-math.inf, 1, 2, 3, 4, 5, 6, 7, 8, math.inf]) == 5


@pytest.mark.parametrize(
    "x",
    [
        [1, None, 4, 9],
        [1, math.nan, 4, 9],
        np.array([1, math.nan, 4, 9]),
        np.ma.array([1, 7, 4, 9], mask=[0, 1, 0, 0]),
        pd.Series([1, pd.NA, 4, 9], dtype="Int64"),
        pd.Series([1, None, 4, 9], index=[7, 7, 2, 0]),
    ],
)
def test_missing_values_are_refused_unless_dropped(x):
    for statistic in (stats.center, stats.shamos, stats.qn):
        with pytest.raises(ValueError, match=r"x(\[1\]|, position 1)"):
            statistic(x)
        assert statistic(x, drop_missing=True) == statistic([1, 4, 9])
    assert stats.shift([0, 5], x, drop_missing=True) == stats.shift([0, 5], [1, 4, 9])
    paired = stats.center(x, paired_with=[0, 100, None, 2], drop_missing=True)
    assert paired == stats.center([1, 7])


def test_dropping_keeps_integers_exact():
    assert stats.shamos([2**60, None, 2**60 + 1], drop_missing=True) == 1


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: stats.center([]), ValueError, "x is empty"),
        (lambda: stats.center([None], drop_missing=True), ValueError, "x is empty"),
        (lambda: stats.qn([1]), ValueError, "at least two"),
        (lambda: stats.center([1, 2, 3], 0.95), ValueError, "too small .* needs 6 values"),
        (lambda: stats.shift([1, 2], [3, 4], 0.95), ValueError, "too small"),
        (lambda: stats.center(FIRST, 95), ValueError, "between 0 and 1"),
        (lambda: stats.center(FIRST, 0), ValueError, "between 0 and 1"),
        (lambda: stats.center(FIRST, SECOND), TypeError, "confidence must be a number"),
        (lambda: stats.center(FIRST, paired_with=EARLY), ValueError, "one length"),
        (lambda: stats.center([[1, 2], [3, 4]]), ValueError, "1-D"),
        (lambda: stats.center(["1", "2"], drop_missing=True), TypeError, "string"),
        (lambda: stats.center([math.inf, -math.inf]), ValueError, "infinities cancel"),
        (lambda: stats.shift([math.inf, -math.inf], [0]), ValueError, "opposite infinities"),
        (lambda: stats.center([2**62]), ValueError, "overflow"),
        (lambda: stats.qn(np.arange(10**6), max_memory=10**6), MemoryError, "limit"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_input_is_unchanged():
    x = np.array(FIRST)
    stats.shift(x, x)
    assert x.tolist() == FIRST


def test_dropping_zeros_gives_what_r_gives_without_them():
    """R 4.2.2: wilcox.test(d[d != 0], conf.int = TRUE)."""
    d = [0, 1.5, -0.4, 2.25, 0, 3.1, 0.7, -1.2, 4.6, 2.9, 0.15]
    found = stats.center(d, 0.95, drop_zeros=True)
    assert (found.estimate, found.low, found.high) == pytest.approx((1.5, -0.125, 3.05))
    assert stats.center(d, 0.95) != found
    assert stats.center([3, 5, 5, 9], paired_with=[3, 4, 5, 2], drop_zeros=True).estimate == 4
    with pytest.raises(ValueError, match="every difference is zero"):
        stats.center([1, 2], paired_with=[1, 2], drop_zeros=True)


# robustbase 0.95-0: Qn((1:n)^2 %% 37 + (1:n) / 8)
ROBUSTBASE_QN = {
    2: 2.7694589807499996, 3: 6.8907764406250003, 4: 8.1145544807250012, 5: 13.344956503724999,
    6: 15.113952276499999, 7: 15.722279576849999, 8: 13.565849699325, 9: 13.810285196399999,
    10: 13.783539011549999, 11: 13.810640258799999, 12: 13.86695648415, 13: 14.01637979571958,
    14: 12.419456954495301, 25: 11.249119658695639, 40: 10.910997430216693, 101: 12.290360974744567,
}  # fmt: skip


@pytest.mark.parametrize("n", ROBUSTBASE_QN)
def test_the_small_sample_factor_is_that_of_robustbase(n):
    x = [i * i % 37 + i / 8 for i in range(1, n + 1)]
    assert stats.qn(x, small_sample=True) == pytest.approx(ROBUSTBASE_QN[n], rel=1e-14)
