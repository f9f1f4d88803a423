"""maxconv and with_prior against every tuple, plain dynamic programs and SciPy's milp."""

import itertools
import math
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cartsum import maxconv, with_prior

seeded = settings(derandomize=True, deadline=None, max_examples=200)

# Sums of these are exact in any order.
whole = st.integers(-4, 4)
real = whole.map(lambda quarters: quarters / 4) | st.just(-math.inf)


def problems(options):
    return st.lists(st.lists(options, min_size=1, max_size=4), min_size=1, max_size=4)


def all_tuples(arrays):
    return itertools.product(*(range(len(array)) for array in arrays))


def add_up(arrays, positions):
    return sum(array[position] for array, position in zip(arrays, positions, strict=True))


@seeded
@given(problems(whole) | problems(real))
def test_maxconv_matches_every_tuple(arrays):
    expected = [-math.inf] * (sum(map(len, arrays)) - len(arrays) + 1)
    for positions in all_tuples(arrays):
        expected[sum(positions)] = max(expected[sum(positions)], add_up(arrays, positions))
    values, indices = maxconv(arrays, return_indices=True)
    assert values.tolist() == maxconv(arrays).tolist() == expected
    assert indices.sum(axis=1).tolist() == list(range(len(expected)))
    assert [add_up(arrays, row) for row in indices] == expected


SHAPES = {
    "noise": lambda rng, n: rng.normal(size=n),
    "walk": lambda rng, n: rng.normal(size=n).cumsum(),
    "ramp": lambda _, n: np.arange(n) / 3,
    "spike": lambda rng, n: 1.0 * (np.arange(n) == rng.integers(n)),
    "mostly impossible": lambda rng, n: np.where(rng.random(n) < 0.99, -np.inf, rng.random(n)),
}


@pytest.mark.parametrize(("first", "second"), [*itertools.combinations_with_replacement(SHAPES, 2)])
def test_long_maxconv_matches_the_quadratic_loop(first, second):
    rng = np.random.default_rng(1)
    a, b = SHAPES[first](rng, 5000), SHAPES[second](rng, 9000)
    expected = np.full(len(a) + len(b) - 1, -np.inf)
    for i, value in enumerate(a):
        expected[i : i + len(b)] = np.maximum(expected[i : i + len(b)], value + b)
    values, indices = maxconv([a, b], return_indices=True, threads=1)
    assert np.array_equal(values, expected)
    assert np.array_equal(a[indices[:, 0]] + b[indices[:, 1]], expected)
    assert np.array_equal(indices.sum(axis=1), np.arange(len(expected)))
    assert np.array_equal(indices, maxconv([a, b], return_indices=True, threads=3)[1])


def test_maxconv_types_and_products():
    assert maxconv([[2**53 + 1], [0, 1]]).tolist() == [2**53 + 1, 2**53 + 2]
    assert maxconv([[0.5, 0.25], [0.125, 0.5]], product=True).tolist() == [1 / 16, 1 / 4, 1 / 8]


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ([], "no arrays"),
        ([[1], []], "array 1"),
        ([[1, math.nan]], "position 1"),
        ([[math.inf], [-math.inf]], "opposite"),
        ([[2**62], [2**62]], "overflow"),
    ],
)
def test_maxconv_refusals(arrays, words):
    with pytest.raises(ValueError, match=words):
        maxconv(arrays)


totals = st.integers(-12, 12)
priors = st.dictionaries(totals, whole | real, max_size=12) | st.builds(
    range, totals, totals, st.sampled_from([1, 1, 2, -1, -3])
)


@seeded
@given(
    problems(st.tuples(whole, whole)) | problems(st.tuples(real, whole)),
    priors,
    st.integers(0, 300),
    st.booleans(),
)
def test_prior_matches_every_tuple(groups, prior, k, largest):
    arrays = [[score for score, _ in group] for group in groups]
    weights = [[weight for _, weight in group] for group in groups]
    terms = prior if isinstance(prior, dict) else dict.fromkeys(prior, 0)
    allowed = {
        positions: add_up(arrays, positions) + terms[add_up(weights, positions)]
        for positions in all_tuples(arrays)
        if add_up(weights, positions) in terms
    }
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        values, indices = with_prior(arrays, weights, prior, k, largest=largest)
    assert len(notices) == (k > 0 and not allowed)
    assert values.tolist() == sorted(allowed.values(), reverse=largest)[:k]
    assert indices.shape == (len(values), len(arrays))
    assert [allowed.pop(tuple(row)) for row in indices.tolist()] == values.tolist()


def k_best_by_total(costs, weights, k):
    """Takes the groups in turn, keeping the k least sums for every total."""
    best = {0: np.zeros(1, int)}
    for group, group_weights in zip(costs, weights, strict=True):
        offers = {}
        for (total, sums), (cost, weight) in itertools.product(
            best.items(), zip(group, group_weights, strict=True)
        ):
            offers.setdefault(total + weight, []).append(sums + cost)
        best = {total: np.sort(np.concatenate(parts))[:k] for total, parts in offers.items()}
    return best


@pytest.mark.parametrize("greatest_cost", [5, 10**6])
def test_many_groups_match_a_dynamic_program(greatest_cost):
    rng = np.random.default_rng(1)
    costs, weights = rng.integers(greatest_cost, size=(37, 6)), rng.integers(-5, 12, (37, 6))
    prior = {total: abs(total - 270) * greatest_cost // 9 for total in range(240, 300, 7)}
    best = k_best_by_total(costs, weights, 500)
    expected = np.sort(np.concatenate([best[total] + term for total, term in prior.items()]))
    values, indices = with_prior(costs, weights, prior, 500)
    assert values.tolist() == expected[:500].tolist()
    assert len(np.unique(indices, axis=0)) == 500
    assert [add_up(costs, row) + prior[add_up(weights, row)] for row in indices] == values.tolist()


def test_a_prior_that_forbids_the_best_quadrillion_tuples():
    """A tuple's sum is its number in binary, and only those that start with two ones are light."""
    costs = [[0, 2**bit] for bit in range(60)]
    weights = [[0, -1 if bit >= 58 else 0] for bit in range(60)]
    values, _ = with_prior(costs, weights, range(-2, -1), 1000)
    assert values.tolist() == list(range(3 * 2**58, 3 * 2**58 + 1000))


@pytest.mark.extended
def test_the_best_agrees_with_milp():
    from scipy.optimize import Bounds, LinearConstraint, milp

    rng = np.random.default_rng(1)
    costs, weights = rng.random((50, 20)), rng.integers(101, size=(50, 20))
    constraints = [
        LinearConstraint(np.kron(np.eye(50), np.ones(20)), 1, 1),
        LinearConstraint(weights.ravel(), 4000, 4004),
    ]
    solution = milp(
        costs.ravel(),
        constraints=constraints,
        integrality=1,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    values, indices = with_prior(costs, weights, range(4000, 4005), 1000)
    assert len(values) == 1000
    assert indices[0].tolist() == solution.x.reshape(50, 20).argmax(axis=1).tolist()


COSTS, DAYS = [[10, 14], [20, 21, 29]], [[5, 1], [6, 4, 1]]


def test_forms_of_the_arguments():
    everything = range(-(10**30), 10**30)
    assert with_prior(COSTS, DAYS, everything, 1e18)[0].tolist() == [30, 31, 34, 35, 39, 43]
    assert with_prior(COSTS, DAYS, everything[::2], 9)[0].tolist() == [39, 43]
    assert with_prior(COSTS, [[5.0, 1.0], [6, 4, 1]], {2: 1}, 9)[0].dtype == np.int64
    assert with_prior(COSTS, DAYS, pd.Series({2: 0.5, 5: 0.25}), 9)[0].tolist() == [35.25, 43.5]
    assert with_prior(COSTS, DAYS, {2: 0.5, 5: 2}, 9, product=True)[0].tolist() == [203, 588]


def test_more_results_than_one_batch():
    values, indices = with_prior([[0, 2**i] for i in range(17)], [[0, 0]] * 17, range(1), 10**9)
    assert np.array_equal(values, np.arange(2**17))
    assert np.array_equal(indices @ 2 ** np.arange(17), values)


def test_probabilities_whose_products_underflow_keep_their_order():
    arrays, weights = [[0.001, 0.002]] * 200 + [[0.1, 0.2, 0.4]], [[0, 9]] * 200 + [[0, 1, 2]]
    prior = {1800: 0.9, 1801: 0.5, 1802: 0.1}
    _, indices = with_prior(arrays, weights, prior, 3, largest=True, product=True)
    assert indices[:, -1].tolist() == [1, 0, 2]


@pytest.mark.parametrize(
    ("weights", "prior", "k", "error", "words"),
    [
        ([[0.5, 1], [6, 4, 1]], range(9), 1, ValueError, "weights 0, position 0.*rescale"),
        ([[math.nan, 1], [6, 4, 1]], range(9), 1, ValueError, "weights 0, position 0"),
        ([[5, 1]], range(9), 1, ValueError, "2 arrays, but weights for 1"),
        ([[5, 1], [6, 4]], range(9), 1, ValueError, "3 values, but 2 weights"),
        ([[10**15, 1], [6, 4, 1]], range(10**16), 1, MemoryError, "rescale"),
        ([[10**15, 1], [6, 4, 1]], range(0, 10**16, 2), 1, MemoryError, "rescale"),
        (DAYS, (0, 9), 1, TypeError, r"range\(low, high \+ 1\)"),
        (DAYS, {2.5: 0}, 1, ValueError, "totals, position 0"),
        (DAYS, {2: math.nan}, 1, ValueError, "total 2 is NaN"),
        (DAYS, range(9), -1, ValueError, "k must"),
    ],
)
def test_prior_refusals(weights, prior, k, error, words):
    with pytest.raises(error, match=words):
        with_prior(COSTS, weights, prior, k)
