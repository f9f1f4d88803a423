"""What is particular to rules in Python: the types of columns, and `constraints` on arrays."""

import datetime
import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import cartsum

ROLES = {"group": "Part", "label": "Name", "value": "Price"}
OFFERS = {
    "Part": ["a", "a", "b", "b"],
    "Name": ["w", "x", "y", "z"],
    "Price": [1.1, 2.2, 3.3, 5.5],
    "Shop": ["p", "q", "q", "p"],
    "Fee": [Decimal("0.5"), Decimal(9), None, None],
    "Stock": [False, True, True, True],
    "Due": [datetime.datetime(2026, 5, day) for day in (1, 2, 3, 4)],
    "Code": ["007", "7", "8", "9"],
    "Grams": [1, None, 3, 4],
}


@pytest.mark.parametrize("kind", [dict, pd.DataFrame])
@pytest.mark.parametrize(
    ("keywords", "best"),
    [
        ({"rules": "count(Stock = False) = 0"}, ["x", "y"]),
        ({"rules": ["sum(Stock) = 2", "distinct(Shop) = 2"]}, ["x", "z"]),
        ({"rules": ["count(Due = 2026-05-04) = 1"]}, ["w", "z"]),
        ({"rules": ["count(Due < 2026-05-02) = 0"]}, ["x", "y"]),
        ({"rules": ['count(Code = "007") = 0']}, ["x", "y"]),
        ({"rules": ["count(Grams = 3) = 0"]}, ["w", "z"]),
        ({"rules": ["sum(Price) = 5.5"]}, ["x", "y"]),
        ({"fee": "Fee", "fee_per": "Shop"}, ["w", "z"]),
        ({"target": 7.6}, ["x", "z"]),
    ],
)
def test_columns_of_any_type(kind, keywords, best):
    found = cartsum.top(kind(OFFERS), 1, **ROLES, **keywords)
    assert [found["a"][0], found["b"][0]] == best


@pytest.mark.parametrize("slots", ["a,b=2", ["a", "b", "b"], {"a": 1, "b": 2}])
def test_each_spelling_of_slots(slots):
    found = cartsum.top(OFFERS, **ROLES, slots=slots)
    assert list(found) == ["rank", "sum", "a", "b_1", "b_2"] and found["sum"] == [9.9, 11]


def test_a_mapping_of_groups_has_columns_for_rules():
    groups = {"a": {"x": 1, "y": 2}, "b": {"x": 10, "y": 30}}
    assert cartsum.top(groups, rules="distinct(label) = 2")["sum"] == [12, 31]
    assert cartsum.top(groups, rules="sum(value where group = b) >= 20")["sum"] == [31, 32]


def test_a_stream_gives_the_same_rows():
    keywords = {**ROLES, "pick": (0, 2), "rules": ["count() <= 1 per Shop"], "differ": 1}
    parts = list(cartsum.top_stream(pd.DataFrame(OFFERS), batch=2, **keywords))
    assert len(parts) == 5
    assert list(pd.concat(parts)["sum"]) == cartsum.top(OFFERS, **keywords)["sum"]


def test_a_list_that_runs_out_says_so():
    with pytest.warns(UserWarning, match="max_uses"):
        assert cartsum.top(OFFERS, 3, **ROLES, max_uses=1)["sum"] == [4.4, 7.7]


@pytest.mark.parametrize(
    ("keywords", "error", "told"),
    [
        ({"rules": "count(Shops = p) = 1"}, ValueError, "the nearest is 'Shop'"),
        ({"rules": "sum(Code) <= 9"}, ValueError, "holds text"),
        ({"rules": "sum(Grams) <= 9"}, ValueError, "row 1"),
        ({"rules": "count() = 2\0 per Shop"}, ValueError, "NUL"),
        ({"rules": [3]}, TypeError, "a rule must be text"),
        ({"rules": "count() = 2", "product": True}, ValueError, "rules"),
        ({"fee": "Fee"}, ValueError, "fee_per"),
        ({"times": "Qty"}, ValueError, "times='Qty' is not a column"),
        ({"differ": 0}, ValueError, "differ"),
        ({"target": math.nan}, ValueError, "target is NaN"),
        ({"slots": {"a", "b"}}, TypeError, "order"),
        ({"weight": ["Price", "Stock"], "totals": (0, 9)}, TypeError, "a list of totals"),
    ],
)
def test_mistakes(keywords, error, told):
    with pytest.raises(error, match=told):
        cartsum.top(OFFERS, 1, **ROLES, **keywords)


# ---- Constraints on arrays ----


@pytest.mark.parametrize("seed", range(60))
def test_constraints_keep_the_sets_that_meet_them_in_order(seed):
    r = random.Random(seed)
    groups = [[r.randint(-3, 6) for _ in range(r.randint(1, 4))] for _ in range(r.randint(1, 3))]
    asked = {"pick": [(0, 2)] * len(groups), "k": 10**4, "largest": seed % 2 == 0}
    values, sets = cartsum.choose(groups, **asked)
    n, unit = sum(map(len, groups)), r.choice([1, 10])
    rows = [[r.randint(-5, 9) for _ in range(n)] for _ in range(r.randint(1, 3))]

    def totals(chosen):
        return np.array([sum(row[i] for i in chosen if i >= 0) for row in rows])

    high = totals(r.choice(sets))
    low = high - [r.choice([0, 4, math.inf]) for _ in rows]
    kept = [bool(all(low <= totals(chosen)) and all(totals(chosen) <= high)) for chosen in sets]
    constraint = (np.array(rows) / unit, low / unit, high / unit)
    found = cartsum.choose(groups, **asked, constraints=constraint)
    assert found[0].tolist() == list(itertools.compress(values, kept))
    assert found[1].tolist() == sets[kept].tolist()


@pytest.mark.parametrize(
    "constraints",
    [
        ([1, 1, 0, 0], 0, 1),
        ([[0.1, 0.2, 0, 0]], -np.inf, [Decimal("0.2")]),
        [([1, 1, 0, 0], 0, 2), ([Fraction(1, 2), 1, 0, 0], 0, 1), ([1, 1, 1, 1],)],
        (SimpleNamespace(toarray=lambda: np.array([[-1, -1, 0, 0]])), -1),
        SimpleNamespace(A=np.array([[True, True, False, False]]), lb=[0], ub=[1]),
    ],
)
def test_each_form_of_constraints(constraints):
    values, _ = cartsum.choose([[1, 2, 4, 8]], 2, 2, constraints=constraints)
    assert values.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("constraints", "error", "told"),
    [
        (np.eye(3), TypeError, "a tuple"),
        (([1, 1], 0, 1), ValueError, "each of the 3 options"),
        ((np.eye(3), [0, 0], 1), ValueError, "one number, or 3"),
        (([1, math.nan, 0], 0, 1), ValueError, "constraint 0, position 1"),
        (([1, 1, 0], math.nan, 1), ValueError, "an end of constraint 0 is NaN"),
        (([1e-9 / 3, 1, 0], 0, 1), ValueError, "round or rescale"),
        ((np.eye(3), [1, 0, 1], 1), ValueError, "'constraint 0'.* and .*'constraint 2'"),
    ],
)
def test_mistakes_in_constraints(constraints, error, told):
    with pytest.raises(error, match=told):
        cartsum.choose([[1, 2, 4]], 1, 2, constraints=constraints)
