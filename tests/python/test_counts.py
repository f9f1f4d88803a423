"""Counts, ranks and bounds of any size, against a table in Python's integers."""

import itertools
import math
import re
import warnings
from collections import Counter
from decimal import Decimal

import numpy as np
import pytest

import cartsum


def tuples_by_sum(arrays):
    table = Counter({0: 1})
    for array in arrays:
        options = Counter(np.asarray(array, object).tolist())
        table, before = Counter(), table
        for (total, tuples), (value, copies) in itertools.product(before.items(), options.items()):
            table[total + value] += tuples * copies
    return table


def within(table, limit, largest=False):
    return sum(n for total, n in table.items() if (total >= limit if largest else total <= limit))


def seeded_integers(seed):
    """Dozens of short arrays: narrow, spaced, shifted far off, or with a few wide ones."""
    rng = np.random.default_rng(seed)
    reach = rng.integers(2, 25)
    arrays = [rng.integers(-reach, reach, rng.integers(1, 12)) for _ in range(rng.integers(20, 60))]
    if seed % 4 == 1:
        arrays = [array * 10**13 for array in arrays]
    if seed % 4 == 2:
        arrays = [array + rng.integers(-(10**16), 10**16) for array in arrays]
    if seed % 4 == 3:
        arrays[3:3] = [rng.integers(0, 10**15, 3), rng.integers(0, 10**9, 2)]
    return rng, arrays


@pytest.mark.parametrize("seed", range(24))
def test_counts_and_ranks_equal_a_big_integer_table(seed):
    rng, arrays = seeded_integers(seed)
    table = tuples_by_sum(arrays)
    largest = seed % 3 == 0
    sums = sorted(table, reverse=largest)
    for place in [0, len(sums) - 1, *rng.integers(len(sums), size=4)]:
        total = sums[place]
        count = within(table, total, largest)
        assert cartsum.count(arrays, total, largest=largest) == count
        assert cartsum.kth(arrays, count, largest=largest) == total
        assert cartsum.kth(arrays, count - table[total] + 1, largest=largest) == total
        low, high = cartsum.count_bounds(arrays, total, largest=largest)
        assert low <= count <= high <= low * 2**0.1


def test_25_dice_and_the_last_rank():
    dice = [range(1, 7)] * 25
    assert cartsum.count(dice, 87) == 14215144014964850688
    assert cartsum.count(dice, 150) == cartsum.count(dice, math.inf) == 6**25
    assert cartsum.kth(dice, 6**25) == 150
    with pytest.raises(ValueError, match="past the last"):
        cartsum.kth(dice, 6**25 + 1)
    with pytest.raises(ValueError, match="2\\^63"):
        cartsum.within(dice, 87)


def test_binomials_of_thousands_of_bits():
    coins = [[0, 1]] * 3000
    count = sum(math.comb(3000, heads) for heads in range(1401))
    assert cartsum.count(coins, 1400) == count
    assert (cartsum.kth(coins, count), cartsum.kth(coins, count + 1)) == (1400, 1401)


def test_sums_that_span_all_of_int64():
    arrays = [[0, 1]] * 70 + [[-(2**63), -5, 2**63 - 71]]
    assert cartsum.count(arrays, 30) == within(tuples_by_sum(arrays), 30)
    assert cartsum.kth(arrays, 3 * 2**70 - 1) == 2**63 - 2


@pytest.mark.parametrize("infinity", [-math.inf, math.inf])
@pytest.mark.parametrize("largest", [False, True])
def test_exact_decimals_beside_infinities(infinity, largest):
    cents = [[1, 25, 70, infinity], [-30, 5, 5]] * 25
    table = tuples_by_sum(cents)
    arrays = [[value / 100 for value in array] for array in cents]
    count = within(table, 612, largest)
    assert cartsum.count(arrays, 6.12, largest=largest, decimals=2) == count
    decimals = [[Decimal(value) / 100 for value in array] for array in cents]
    assert cartsum.count(decimals, Decimal("6.12"), largest=largest) == count
    last = sorted((s for s in table if (s >= 612 if largest else s <= 612)), reverse=largest)[-1]
    assert cartsum.kth(arrays, count, largest=largest, decimals=2) == last / 100
    end = 1 if (infinity < 0) != largest else 12**25
    assert cartsum.kth(arrays, end, largest=largest, decimals=2) == infinity


def test_an_answer_does_not_depend_on_the_order_of_the_arrays():
    rng = np.random.default_rng(0)
    arrays = [rng.integers(0, 10**12, length) for length in (30000, 30000, 2, 2)]
    offsets = np.add.outer(arrays[2], arrays[3]).ravel()
    rests = 2 * 10**12 - np.add.outer(offsets, arrays[0]).ravel()
    count = int(np.searchsorted(np.sort(arrays[1]), rests, "right").sum())
    for order in itertools.permutations(arrays):
        assert cartsum.count(order, 2 * 10**12, max_memory=50e6) == count


def test_eleven_arrays_of_fifty_and_a_long_motif():
    rng = np.random.default_rng(0)
    arrays = rng.integers(0, 10**4, (11, 50))
    table = np.zeros(110_000, np.int64)
    table[0] = 1
    for array in arrays:
        table = sum(np.roll(table, value) for value in array)
    assert cartsum.count(arrays, 55000) == table[:55001].sum()

    motif = np.rint(2000 * rng.normal(0, 2, (35, 4))).astype(int)
    rank = 4**35 // 10**4
    threshold = cartsum.kth(motif, rank, largest=True)
    assert cartsum.count(motif, threshold + 1, largest=True) < rank
    assert cartsum.count(motif, threshold, largest=True) >= rank


# ---- Bounds. Whole numbers times a unit have a known count between two multiples of it. ----

FORMS = {
    "tenths": (lambda whole: whole * 0.1, {}),
    "tiny": (lambda whole: whole * 1e-300, {}),
    "large": (lambda whole: whole * 3e290, {}),
    "product": (lambda whole: np.exp(whole * 0.03), {"product": True}),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(4))
def test_bounds_contain_the_count_and_are_as_close_as_asked(form, seed):
    rng = np.random.default_rng(seed)
    whole = rng.integers(-60, 60, (30, 12))
    table = tuples_by_sum(whole)
    convert, options = FORMS[form]
    largest, bits = seed % 2 == 1, [0.1, 1, 0.01, 0.1][seed]
    for limit in np.quantile(list(table), [0.03, 0.2, 0.5, 0.9]).round() + 0.5:
        low, high = cartsum.count_bounds(
            convert(whole), convert(limit), largest=largest, bits=bits, **options
        )
        assert low <= within(table, limit, largest) <= high <= low * 2**bits


def test_bounds_past_the_range_of_doubles():
    count = sum(math.comb(1300, heads) for heads in range(501))
    low, high = cartsum.count_bounds([[0.0, 0.3]] * 1300, 500.5 * 0.3, bits=0.5)
    assert 2**1200 < low <= count <= high and high**2 <= 2 * low**2


@pytest.mark.parametrize("outlier", [math.inf, -math.inf, 1e308, -1e308, 1e30, -1e30])
def test_infinite_and_huge_scores_cost_no_accuracy(outlier):
    whole = np.random.default_rng(1).integers(0, 50, (24, 10))
    arrays = [list(array * 0.1) for array in whole]
    arrays[5].append(outlier)
    count = within(tuples_by_sum(whole), 420) + (outlier < 0) * 10**23
    low, high = cartsum.count_bounds(arrays, 42.05)
    assert low <= count <= high <= low * 2**0.1


def test_a_tie_at_the_limit_warns_and_decimals_settle_it():
    whole = np.random.default_rng(2).integers(0, 4, (40, 6))
    table = tuples_by_sum(whole)
    with pytest.warns(UserWarning, match="tie.*decimals=N"):
        low, high = cartsum.count_bounds(whole / 10, 4.5)
    assert low <= within(table, 44) and within(table, 45) <= high <= within(table, 46)
    low, high = cartsum.count_bounds(whole / 10, 4.5, decimals=1)
    assert low <= within(table, 45) <= high <= low * 2**0.1


@pytest.mark.parametrize("product", [False, True])
def test_a_keys_own_rank_is_bounded_alike_on_any_number_of_threads(product):
    rng = np.random.default_rng(3)
    scores = rng.dirichlet(np.ones(256), 16)
    scores = scores if product else np.log(scores)
    options = {"largest": True, "product": product}
    for depth in (1, 3, 6, 20, 120):
        key = np.argsort(-scores)[np.arange(16), rng.integers(depth, size=16)]
        limit = cartsum.value_of(scores, key, product=product)
        with warnings.catch_warnings(action="error"):
            low, high = cartsum.count_bounds(scores, limit, threads=1, **options)
        assert 1 <= low <= high <= low * 2**0.1
        assert cartsum.count_bounds(scores, limit, threads=3, **options) == (low, high)
        if high < 2**36:
            assert low <= cartsum.count(scores, limit, **options) <= high


# ---- Refusals ----


@pytest.mark.parametrize("decimals", [None, 9])
def test_a_refusal_names_decimals_that_fit(decimals):
    scores = np.random.default_rng(4).normal(size=(16, 256))
    options = {"max_memory": 20e6}
    queries = [
        lambda places: cartsum.count(scores, -15, decimals=places, **options),
        lambda places: cartsum.kth(scores, 2**100, decimals=places, **options),
        lambda places: cartsum.distribution(scores, decimals=places, **options).isf(0.5),
    ]
    for query in queries:
        with pytest.raises(ValueError, match="would fit") as refusal:
            query(decimals)
        assert ("count_bounds" in str(refusal.value)) == (query is queries[0])
        assert query(int(re.search(r"decimals=(\d+)", str(refusal.value))[1])) != 0


def test_wide_integers_are_told_what_to_round_to():
    arrays = np.random.default_rng(5).integers(0, 10**12, (60, 8))
    with pytest.raises(MemoryError, match=r"np\.round") as refusal:
        cartsum.count(arrays, 3 * 10**13, max_memory=20e6)
    places = int(re.search(r"decimals=(-\d+)", str(refusal.value))[1])
    assert cartsum.count(np.round(arrays, decimals=places), 3 * 10**13, max_memory=20e6) > 2**170


def test_an_accuracy_that_cannot_fit_names_one_that_does():
    scores = np.random.default_rng(6).normal(size=(16, 256))
    with pytest.raises(MemoryError, match="bits would fit") as refusal:
        cartsum.count_bounds(scores, -15, bits=1e-9, max_memory=50e6)
    bits = float(re.search(r"(\S+) bits would fit", str(refusal.value))[1])
    low, high = cartsum.count_bounds(scores, -15, bits=bits, max_memory=50e6)
    assert high <= low * 2**bits


@pytest.mark.parametrize("bits", [0, -1, math.nan])
def test_bits_must_be_positive(bits):
    with pytest.raises(ValueError, match="bits"):
        cartsum.count_bounds([[1, 2]], 1, bits=bits)
