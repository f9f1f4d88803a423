"""Products past the range of float64 are ranked rightly, or come with a warning."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import cartsum

pytestmark = pytest.mark.filterwarnings("error")

PRODUCT = {"product": True}
TINY, HUGE = [[1e-200, 2e-200]] * 2, [[1e200, 2e200]] * 2


def log_products(arrays, indices):
    return cartsum.value_of(np.log(arrays), indices)


def test_the_rank_of_a_key_whose_product_underflows():
    rng = np.random.default_rng(0)
    chances, key = rng.dirichlet(np.ones(5), 768), rng.integers(5, size=768)
    with pytest.warns(UserWarning, match=r"underflow.*np\.log") as caught:
        own = cartsum.value_of(chances, key, product=True)
        cartsum.count_bounds(chances, own, largest=True, product=True)
    assert [warning.filename for warning in caught] == [__file__] * 2


CALLS = {
    "smallest": lambda arrays, _: cartsum.smallest(arrays, 2, **PRODUCT),
    "largest": lambda arrays, _: cartsum.largest(arrays, 2, method="sort-tree", **PRODUCT),
    "block": lambda arrays, _: cartsum.largest(np.array([np.ones((2, 2)), arrays]), 2, **PRODUCT),
    "nested": lambda arrays, _: cartsum.largest([[[1, 1]] * 2, arrays], 2, **PRODUCT),
    "stream": lambda arrays, _: next(cartsum.stream(arrays, **PRODUCT)),
    "kth": lambda arrays, _: cartsum.kth(arrays, 2, **PRODUCT),
    "value_of": lambda arrays, _: cartsum.value_of(arrays, [[0, 0], [1, 1]], **PRODUCT),
    "within": lambda arrays, limit: cartsum.within(arrays, limit, **PRODUCT),
    "count": lambda arrays, limit: cartsum.count(arrays, limit, **PRODUCT),
    "count_bounds": lambda arrays, limit: cartsum.count_bounds(arrays, limit, **PRODUCT),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_only_products_out_of_range_get_a_warning(call):
    with pytest.warns(UserWarning, match="underflow"):
        call(TINY, 0)
    with pytest.warns(UserWarning, match="overflow"):
        call(HUGE, math.inf)
    call([[0, 1e-100], [0, 1e-100]], 0)
    call([[math.inf, 1e100], [math.inf, 1e100]], math.inf)


def test_results_in_range_need_no_warning():
    assert cartsum.largest([[0.5, 1e-200]] * 2, 1, product=True).tolist() == [0.25]
    assert cartsum.count(TINY, 1e-300, product=True) == cartsum.count(HUGE, math.inf) == 4


@pytest.mark.extended
def test_a_dask_chunk_warns():
    with pytest.warns(UserWarning, match="underflow"):
        cartsum.dask.smallest(TINY, 2, product=True).compute(scheduler="sync")


@pytest.mark.parametrize("change", [lambda p: p, np.reciprocal, lambda p: p**40])
def test_maxconv_gives_the_rows_that_logarithms_give(change):
    chances = change(np.random.default_rng(0).dirichlet(np.ones(2), 2000))
    values, indices = cartsum.maxconv(chances, product=True, return_indices=True)
    logs, expected = cartsum.maxconv(np.log(chances), return_indices=True)
    assert np.array_equal(indices, expected)
    assert np.array_equal(values, cartsum.maxconv(chances, product=True))
    with np.errstate(over="ignore"):
        np.testing.assert_allclose(values, np.exp(logs), rtol=1e-10, atol=1e-320)


@pytest.mark.parametrize("largest", [True, False])
@pytest.mark.parametrize("totals", [range(40), range(1000, 1001), range(1990, 2001, 5)])
def test_a_prior_gives_the_rows_that_logarithms_give(totals, largest):
    chances, heads = np.random.default_rng(0).dirichlet(np.ones(2), 2000), [[0, 1]] * 2000
    _, indices = cartsum.with_prior(chances, heads, totals, 20, largest=largest, product=True)
    _, expected = cartsum.with_prior(np.log(chances), heads, totals, 20, largest=largest)
    assert np.array_equal(indices, expected)


def exact_product(arrays, positions):
    return math.prod(Fraction(array[at]) for array, at in zip(arrays, positions, strict=True))


@pytest.mark.parametrize("seed", range(40))
def test_every_tuple_of_factors_far_apart(seed):
    """The factors have so few digits that no product is rounded."""
    rng = np.random.default_rng(seed)
    sign, largest = (-1, 1)[seed % 2], seed % 4 < 2
    digits = rng.integers(sign > 0, 8, (4, 4))
    arrays = np.ldexp(digits, sign * 250 * rng.integers(5, size=(4, 4))).tolist()
    terms = {t: 2.0 ** int(rng.integers(-1000, 1000)) for t in rng.choice(13, 5).tolist()}
    exact = {row: exact_product(arrays, row) for row in itertools.product(range(4), repeat=4)}
    _, indices = cartsum.maxconv(arrays, product=True, return_indices=True)
    for total, row in enumerate(map(tuple, indices.tolist())):
        assert exact[row] == max(exact[other] for other in exact if sum(other) == total)
    scores = {row: exact[row] * Fraction(terms[sum(row)]) for row in exact if sum(row) in terms}
    expected = sorted(scores.values(), reverse=largest)
    values, indices = cartsum.with_prior(
        arrays, [range(4)] * 4, terms, 256, largest=largest, product=True
    )
    assert [scores.pop(tuple(row)) for row in indices.tolist()] == expected
    assert values.tolist() == [float(x) if x < 2**1024 else math.inf for x in expected]


@pytest.mark.parametrize("shape", ["bell", "noise"])
def test_long_pairs_keep_the_bits_of_plain_products(shape):
    """Subnormal results too, which must be rounded only once."""
    rng = np.random.default_rng(1)
    depths = np.linspace(-1, 1, 3000) ** 2 if shape == "bell" else rng.random(3000) ** 0.01
    a, b = rng.uniform(0.5, 1, (2, 3000)) * 2 ** (-(1060 if shape == "bell" else 520) * depths)
    a[0] = b[0] = 1.5
    expected = np.zeros(len(a) + len(b) - 1)
    for i, value in enumerate(a):
        expected[i : i + len(b)] = np.maximum(expected[i : i + len(b)], value * b)
    values, indices = cartsum.maxconv([a, b], product=True, return_indices=True)
    assert np.array_equal(values, expected)
    assert np.array_equal(a[indices[:, 0]] * b[indices[:, 1]], expected)
    best_logs = cartsum.maxconv(np.log([a, b]))
    np.testing.assert_allclose(log_products([a, b], indices), best_logs, rtol=1e-12)


def test_subnormal_products_are_rounded_once():
    factors = np.random.default_rng(1).uniform(0.1, 1, 500) * 2.0**-510
    arrays = [[1, 0.7 * 2.0**-511], [1, *factors]]
    weights = [[0, 1000], [0] + [1] * 500]
    values, _ = cartsum.with_prior(arrays, weights, range(1001, 1002), 500, product=True)
    assert np.array_equal(values, np.sort(arrays[0][1] * factors))
    assert np.array_equal(
        cartsum.maxconv([[arrays[0][1]], [1e100, *factors]], product=True)[1:],
        arrays[0][1] * factors,
    )
