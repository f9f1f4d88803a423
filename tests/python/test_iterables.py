"""Ranges, generators, sets and large integers, in every place that takes an array."""

import itertools

import numpy as np
import pandas as pd
import pytest

import cartsum
from cartsum import stats

ROWS = [[1, 2, 4], [0, 3]]
HALVES = [[0.5, 0.25, 0.25], [0.5, 0.5]]
DIE = cartsum.distribution([[1, 2, 3, 4]])

# Each takes a function that puts a list in some other form.
ANY_ORDER = {
    "smallest": lambda f: cartsum.smallest([*map(f, ROWS)], 9),
    "decimals": lambda f: cartsum.largest([*map(f, ROWS)], 9, decimals=1),
    "within": lambda f: cartsum.within(map(f, ROWS), 5, method="sort-tree"),
    "stream": lambda f: next(cartsum.stream(map(f, ROWS))),
    "count": lambda f: cartsum.count_bounds(map(f, ROWS), 4),
    "outer": lambda f: cartsum.kth(f([*map(tuple, ROWS)]), 3),
    "choose": lambda f: cartsum.choose(map(f, ROWS), 2, 9)[0],
    "distribution": lambda f: cartsum.distribution(map(f, ROWS)).counts,
    "cdf": lambda f: DIE.cdf(f([1, 2])),
    "ppf": lambda f: DIE.ppf(f([0, 1])),
    "lohify": lambda f: cartsum.lohify(f([2, 1]), 2)[0],
    "shift": lambda f: stats.shift(*map(f, ROWS)).estimate,
    "drop_missing": lambda f: stats.shamos(f([1, None, 4]), drop_missing=True),
}
BY_POSITION = {
    "maxconv": lambda f: cartsum.maxconv(map(f, ROWS)),
    "indices": lambda f: cartsum.value_of(ROWS, f([2, 1])),
    "prior values": lambda f: cartsum.with_prior(map(f, ROWS), ROWS, {4: 1}, 9)[0],
    "prior weights": lambda f: cartsum.with_prior(ROWS, map(f, ROWS), range(5), 9)[0],
    "choose values": lambda f: cartsum.choose(map(f, ROWS), 1, 9, weights=ROWS, totals=range(5))[0],
    "choose weights": lambda f: cartsum.choose(ROWS, 1, 9, weights=map(f, ROWS), totals=range(5))[
        0
    ],
    "outcomes": lambda f: cartsum.distribution(map(f, ROWS), probabilities=HALVES).cdf(4),
    "probabilities": lambda f: cartsum.distribution(ROWS, probabilities=map(f, HALVES)).cdf(4),
    "pairs": lambda f: stats.center([5, 9, 7], paired_with=f([1, 2, 4])).estimate,
    "complete pairs": lambda f: float(
        stats.center(f([5, None, 7]), paired_with=[1, 2, 4], drop_missing=True)
    ),
}


@pytest.mark.parametrize("name", ANY_ORDER | BY_POSITION)
@pytest.mark.parametrize("form", [iter, lambda items: dict(enumerate(items)).values()])
def test_generators_and_views_are_read(name, form):
    call = (ANY_ORDER | BY_POSITION)[name]
    assert np.array_equal(call(form), call(list))


@pytest.mark.parametrize("name", ANY_ORDER)
def test_sets_are_read(name):
    assert np.array_equal(ANY_ORDER[name](set), ANY_ORDER[name](list))


@pytest.mark.parametrize("name", BY_POSITION)
def test_sets_are_refused_where_order_matters(name):
    with pytest.raises(TypeError, match="a set has none"):
        BY_POSITION[name](frozenset)


def test_a_generators_items_are_checked():
    with pytest.raises(ValueError, match=r"array 1, position 1: the value is missing \(NaT\)"):
        cartsum.smallest([[1], iter([2, pd.NaT])], 1)


@pytest.mark.parametrize(
    "values",
    [
        range(5, -7, -3),
        range(-(2**63), 2**63, 2**64 - 1),
        range(2**63 - 1, -(2**63) - 1, -(2**62) - 1),
        range(2**53 + 1, 2**53 + 4),
        range(7, 10**30, 10**31),
    ],
)
def test_ranges_are_exact(values):
    assert cartsum.maxconv([values]).tolist() == list(values)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (range(0), "array 0 is empty"),
        (range(-1, 2**63 + 1, 2**63 + 1), "position 1: the integer is outside int64"),
        (range(10**30), "array 0 is a range of more than 2147483647"),
    ],
)
def test_bad_ranges(values, cause):
    with pytest.raises(ValueError, match=cause):
        cartsum.smallest([values], 1)


@pytest.mark.parametrize(
    "arrays",
    [
        [[2**63, 1], [2, 2]],
        [[2**63, 1.0], [2, 2]],
        [range(2**63, 0, 1 - 2**63), [2, 2]],
        np.array([[2**63, 1], [2, 2]], np.uint64),
    ],
)
def test_factors_may_pass_int64(arrays):
    assert cartsum.largest(arrays, 1, product=True).tolist() == [2.0**64]
    assert cartsum.largest([arrays] * 2, 1, product=True).tolist() == [[2.0**64]] * 2
    assert cartsum.maxconv(arrays, product=True)[0] == 2.0**64
    values, _ = cartsum.with_prior(arrays, [[0, 1]] * 2, {0: 2**70}, 1, product=True)
    assert values.tolist() == [2.0**134]


def test_a_factor_past_float64_is_refused():
    with pytest.raises(ValueError, match="array 0, position 1: the integer is outside float64"):
        cartsum.largest([[1, 10**400]], 1, product=True)


def test_a_priors_float32_terms_are_rounded_as_they_print():
    terms = pd.Series([0.015], dtype="float32")
    assert cartsum.with_prior([[0]], [[0]], terms, 1, decimals=2)[0].tolist() == [0.02]


@pytest.mark.filterwarnings("ignore:no combination")
@pytest.mark.parametrize("unit", [0, 1, 4, 6, 10**15])
def test_totals_with_a_step_meet_weights_with_a_divisor(unit):
    weights = [[-7, -7 + unit, -7 + 5 * unit], [2, 2 + 2 * unit, 2 + 3 * unit]]
    totals = [a + b for a, b in itertools.product(*weights)]
    for start, step in itertools.product(range(-9, -3), [2, 3, 4, 9, 12]):
        for allowed in range(start, 10**17, step), range(start, 6 * unit, step)[::-1]:
            values, _ = cartsum.with_prior(weights, weights, allowed, 9)
            assert values.tolist() == sorted(total for total in totals if total in allowed)
