"""decimals= and Decimal input, against brute force in Fractions."""

import decimal
import itertools
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cartsum
from brute_force import all_tuples, problems_of, seeded

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TENTHS = [[Decimal("0.1")], [Decimal("0.2")]]
THIRD = Decimal(1) / 3


def rounded(number, places):
    """The decimal that a number prints as, rounded half to even."""
    return number if number in (math.inf, -math.inf) else round(Fraction(str(number)), places)


def exact(arrays, places):
    return [[rounded(number, places) for number in array] for array in arrays]


def floats(values):
    return [float(value) for value in values]


def typed(bound, places):
    return st.integers(-bound, bound).map(lambda digits: Decimal(f"{digits}e-{places}"))


numbers = st.one_of(
    typed(3000, 3).map(float),  # with halves and ties
    typed(3000, 3).map(float) | st.just(math.inf),
    st.floats(-1e9, 1e9),
)
rounded_problems = st.one_of(
    problems_of(typed(3000, 3).map(float)),
    problems_of(numbers),
    problems_of(typed(3000, 3) | typed(3000, 3).map(np.float32) | st.integers(-3, 3) | numbers),
)


def test_typed_decimals_are_counted():
    signs = [[0.2, -0.2], [0.5, -0.5], [0.9, -0.9]]
    assert cartsum.count(signs, 1.6, largest=True, decimals=1) == 1


def test_decimal_input_is_counted_exactly():
    assert cartsum.count(TENTHS, Decimal("0.3")) == 1


@seeded
@given(rounded_problems, st.integers(0, 4), st.booleans())
def test_every_listing(arrays, places, largest):
    values, indices = all_tuples(exact(arrays, places), largest)
    top = cartsum.largest if largest else cartsum.smallest
    found = top(arrays, 2000, return_indices=True, decimals=places)
    assert found[0].dtype == np.float64
    assert (found[0].tolist(), found[1].tolist()) == (floats(values), indices)
    batches = cartsum.stream(arrays, largest=largest, batch=7, decimals=places)
    assert np.concatenate(list(batches)).tolist() == floats(values)
    assert cartsum.value_of(arrays, indices, decimals=places).tolist() == floats(values)


@seeded
@given(rounded_problems, st.integers(0, 4), st.booleans(), st.data())
def test_limits_are_read_as_they_print(arrays, places, largest, data):
    values, _ = all_tuples(exact(arrays, places), largest)
    near = data.draw(st.sampled_from(values)) + Fraction(data.draw(st.integers(-1, 1)), 10**5)
    kinds = [float, np.float64, np.float32, lambda x: np.array(x, np.float32), lambda x: x]
    limit = data.draw(st.sampled_from([*kinds, lambda x: Decimal(str(float(x)))]))(near)
    bound = rounded(limit, 400)
    within = [value for value in values if (value >= bound if largest else value <= bound)]
    options = {"largest": largest, "decimals": places}
    assert cartsum.count(arrays, limit, **options) == len(within)
    for method in "auto", "sort-tree":
        assert cartsum.within(arrays, limit, method=method, **options).tolist() == floats(within)


@seeded
@given(problems_of(st.floats(-1, 1)), st.integers(14, 18), st.booleans(), st.data())
def test_a_kth_value_counts_itself_even_past_fifteen_digits(arrays, places, largest, data):
    values, _ = all_tuples(exact(arrays, places), largest)
    rank = data.draw(st.integers(1, len(values)))
    options = {"largest": largest, "decimals": places}
    value = cartsum.kth(arrays, rank, **options)
    assert value == float(values[rank - 1])
    last = max(place for place, shown in enumerate(floats(values), 1) if shown == value)
    assert cartsum.count(arrays, value, **options) == last >= rank
    exactly = values.index(values[rank - 1]) + values.count(values[rank - 1])
    assert cartsum.count(arrays, values[rank - 1], **options) == exactly


@pytest.mark.parametrize("dtype", ["f8", "f4", "f2", ">f4", "g"])
@pytest.mark.parametrize("places", [0, 1, 2, 5, 9, 14])
def test_values_of_every_width_are_read_as_they_print(dtype, places):
    rng = np.random.default_rng(places)
    halves = (rng.integers(-3000, 3000, 300) + 0.5) / 10**places
    values = np.concatenate([halves, rng.normal(size=300), 2.0 ** np.arange(-20, 12)]).astype(dtype)
    printed = [np.format_float_positional(value) for value in values]
    expected = floats(rounded(value, places) for value in printed)
    rows = np.arange(len(values))[:, None]
    for arrays in values[None, :], [values], [list(values)]:
        assert cartsum.value_of(arrays, rows, decimals=places).tolist() == expected


def test_halves_go_to_even():
    found = cartsum.smallest([[2.675, 0.125, 0.135, -0.005, -2.665]], 5, decimals=2)
    assert repr(found.tolist()) == "[-2.66, 0.0, 0.12, 0.14, 2.68]"


@seeded
@given(problems_of(typed(30, 1) | typed(10**16, 2) | st.integers(-3, 3) | typed(5, 0)))
def test_decimals_and_integers_are_exact_in_any_context(arrays):
    arrays = [*arrays, [Decimal("0.000000000000000000000000")]]
    values, indices = all_tuples(exact(arrays, 2))
    traps = list(decimal.getcontext().traps)
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP, traps=traps):
        found = cartsum.smallest(arrays, 2000, return_indices=True)
        count = cartsum.count(arrays, Decimal(f"{values[0] * 100}e-2"))
    assert (found[0].tolist(), found[1].tolist()) == (floats(values), indices)
    assert count == values.count(values[0])


@pytest.mark.parametrize(
    "arrays",
    [
        TENTHS,
        iter(TENTHS),
        np.array(TENTHS),
        [pd.Series(array) for array in TENTHS],
        pd.DataFrame({"a": TENTHS[0], "b": TENTHS[1], "c": [0]}),
        [*TENTHS, np.zeros(1, np.int8), [False]],
        [*TENTHS, [0, Decimal("Infinity")]],
    ],
)
def test_containers_of_decimals(arrays):
    assert cartsum.smallest(arrays, 1).tolist() == [0.3]


@pytest.mark.parametrize(
    ("arrays", "options", "cause"),
    [
        ([[THIRD], [1]], {}, "too many digits"),
        ([[Decimal("0.01")], [2**62]], {}, "too many digits"),
        ([[Decimal("1e999999999"), Decimal("1e-999999999")]], {}, "too many digits"),
        (TENTHS, {"product": True}, "multiplied as float64"),
    ],
)
def test_decimals_that_cannot_be_exact_are_floats_with_a_warning(arrays, options, cause):
    with pytest.warns(UserWarning, match=cause) as caught:
        found = cartsum.smallest(arrays, 9, **options)
    assert [warning.filename for warning in caught] == [__file__]
    assert found.tolist() == cartsum.smallest(list(map(floats, arrays)), 9, **options).tolist()


def test_decimals_beside_floats_are_floats():
    assert cartsum.kth([[Decimal("0.1"), THIRD], [0.2]], 1) == 0.1 + 0.2


def test_integers_keep_every_digit():
    assert cartsum.smallest([[2**62], [1]], 1, decimals=18).dtype == np.float64
    for arrays in [[2**53 + 1], [0.0, 1.0]], [[2**53 + 1, 2.0**54], [0, 1]]:
        assert cartsum.count(arrays, 2**53 + 1, decimals=2) == 1
        assert cartsum.count(arrays, 2**53, decimals=2) == 0


def test_far_limits():
    limits = ["-Infinity", "-1e999999999", "1e-999999999", "1e999999999", "Infinity"]
    arrays = [[-math.inf, 0, 0.5, math.inf]]
    counts = [cartsum.count(arrays, Decimal(limit), decimals=1) for limit in limits]
    assert counts == [1, 1, 2, 3, 4]
    limits = [-math.inf, -1.7976931348623157e308, -5e-324, 10**400, math.inf]
    assert [cartsum.count(arrays, limit, decimals=1) for limit in limits] == [1, 1, 1, 3, 4]
    assert [cartsum.count(TENTHS, limit, largest=True) for limit in limits] == [1, 1, 1, 0, 0]


def test_out_takes_floats():
    out = np.zeros(3)
    assert cartsum.smallest([[0.1, 1], [0.2]], 5, decimals=1, out=out).tolist() == [0.3, 1.2]
    assert out.tolist() == [0.3, 1.2, 0]
    with pytest.raises(TypeError, match="dtype float64"):
        cartsum.smallest([[1]], 1, decimals=1, out=np.zeros(1, np.int64))


@pytest.mark.extended
def test_dask():
    for arrays, options in (
        ([[0.1, 1.0], [0.2]], {"decimals": 1}),
        ([[*TENTHS[0], 1], TENTHS[1]], {}),
    ):
        lazy = cartsum.dask.largest(arrays, 2, chunk=1, **options)
        assert (lazy.dtype, lazy.compute().tolist()) == (np.float64, [1.2, 0.3])
    names = {cartsum.dask.smallest([[10.0**-n]], 1, decimals=n).name for n in (1, 2)}
    assert len(names) == 2


@seeded
@given(problems_of(typed(3000, 3).map(float) | st.just(-math.inf)))
def test_maxconv(arrays):
    values, indices = all_tuples(exact(arrays, 2))
    best = {sum(row): value for value, row in zip(values, indices, strict=True)}
    assert cartsum.maxconv(arrays, decimals=2).tolist() == [float(best[t]) for t in sorted(best)]


@seeded
@given(rounded_problems, st.dictionaries(st.integers(0, 6), numbers), numbers)
def test_with_prior(arrays, prior, first):
    prior = {0: first, **prior}
    weights = [range(len(array)) for array in arrays]
    rows = exact(arrays, 2)
    expected = sorted(
        sum(row[i] for row, i in zip(rows, picks, strict=True)) + rounded(prior[sum(picks)], 2)
        for picks in itertools.product(*weights)
        if sum(picks) in prior
    )
    assert cartsum.with_prior(arrays, weights, prior, 2000, decimals=2)[0].tolist() == floats(
        expected
    )


def test_a_priors_terms_count_as_input():
    def best(arrays, prior):
        return cartsum.with_prior(arrays, [[0]] * len(arrays), prior, 1)[0][0]

    assert best(TENTHS, range(1)) == best(TENTHS[:1], {0: Decimal("0.2")}) == 0.3
    assert best(TENTHS[:1], {0: 0.2}) == 0.1 + 0.2
    with pytest.raises(ValueError, match="the prior's terms, position 1: the value is NaN"):
        cartsum.with_prior([[1.0]], [[0]], {0: 1, 1: math.nan}, 1, decimals=2)


@pytest.mark.parametrize("number", [float, Decimal])
@pytest.mark.parametrize(
    ("arrays", "places", "cause"),
    [
        ([["1", "5e14"], ["1", "-6e14"]], 4, "array 1, position 1: to 4 .*int64; .*fit are 3"),
        ([["inf", "0.2"]], 18, "array 0, position 1: .*beside an infinity; .*fit are 16"),
        ([["1"], ["1e300"]], 2, "array 1, position 0: .*no number of decimals fits"),
        ([["1"], ["1", "nan"]], 2, "array 1, position 1: the value is NaN"),
        ([["inf"], ["-inf"]], 2, "opposite infinities"),
        ([["1"], []], 2, "array 1 is empty"),
        ([], 2, "no arrays"),
        ([["1"]], 19, "decimals must be 18 or less"),
        ([["1"]], -1, "decimals must be 0 or more"),
        ([["1"]], 1.5, "decimals must be a whole number"),
    ],
)
def test_bad_input(arrays, places, cause, number):
    with pytest.raises(ValueError, match=cause):
        cartsum.smallest([list(map(number, array)) for array in arrays], 1, decimals=places)


def test_products_have_no_decimals():
    with pytest.raises(ValueError, match="product=True"):
        cartsum.smallest([[0.5]], 1, product=True, decimals=1)


@pytest.mark.parametrize("nan", [Decimal("NaN"), Decimal("sNaN")])
def test_a_nan_decimal(nan):
    with pytest.raises(ValueError, match="array 0, position 1: the value is NaN"):
        cartsum.smallest([[Decimal(1), nan]], 1)
    with pytest.raises(ValueError, match="limit is NaN"):
        cartsum.count(TENTHS, nan)
    assert cartsum.stats.center([Decimal(1), nan], drop_missing=True).estimate == 1
