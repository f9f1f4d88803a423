"""choose against itertools.combinations, and against tables where there are too many sets."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cartsum

SMALL = 64 * 2**20  # max_memory that a cliff would pass


def exact(value):
    """As (infinities, finite part), which add and compare as the library's sums do."""
    return (int(math.copysign(1, value)), 0) if math.isinf(value) else (0, Fraction(value))


def every_set(groups, counts, size, weights, totals, largest):
    """(value, positions) of each allowed set, in the stated order."""
    sign = -1 if largest else 1
    values = [value for group in groups for value in group]
    flat_weights = [weight for row in weights or [] for weight in row]
    choices, order = [], []
    for group, (least, most) in zip(groups, counts, strict=True):
        own = range(len(order), len(order) + len(group))
        choices.append([c for r in range(least, most + 1) for c in itertools.combinations(own, r)])
        order += sorted(own, key=lambda position: sign * values[position])
    found = []
    for parts in itertools.product(*choices):
        members = [position for part in parts for position in part]
        if size is not None and len(members) != size:
            continue
        if totals is not None and sum(flat_weights[i] for i in members) not in totals:
            continue
        cost = [sign * sum(exact(values[i])[part] for i in members) for part in (0, 1)]
        lacks = [position not in members for position in order]
        found.append((cost, lacks, math.fsum(values[i] for i in members), members))
    return [(value, members) for *_, value, members in sorted(found)]


def listed(values, indices):
    return [
        (value, [position for position in row if position >= 0])
        for value, row in zip(values.tolist(), indices.tolist(), strict=True)
    ]


@st.composite
def questions(draw):
    number = draw(
        st.sampled_from(
            [
                st.integers(-2, 2),
                st.integers(-30, 30).map(lambda n: n / 10),
                st.integers(-(10**15), 10**15).map(lambda n: n / 7e12),
                st.sampled_from([0.1, 0.2, -0.3, math.inf]),
                st.sampled_from([0.0, 1e16, -1e16, 0.5, -math.inf]),
            ]
        )
    )
    groups = draw(st.lists(st.lists(number, min_size=1, max_size=4), min_size=1, max_size=3))
    counts = [
        (least := draw(st.integers(0, len(g))), least + draw(st.integers(0, 3))) for g in groups
    ]
    size = draw(st.none() | st.integers(0, 2).map(lambda n: n + sum(c[0] for c in counts)))
    weights = totals = None
    if draw(st.booleans()):
        weights = [[draw(st.integers(-4, 9)) for _ in group] for group in groups]
        start = draw(st.integers(-5, 15) | st.just(-(10**30)))
        stop = draw(st.integers(0, 30) | st.just(10**30))
        totals = range(start, stop, draw(st.sampled_from([1, 1, 2, 3])))
        totals = totals[::-1] if draw(st.booleans()) else totals
    return groups, counts, size, weights, totals, draw(st.booleans())


@settings(max_examples=500, deadline=None, derandomize=True, database=None)
@given(questions(), st.sampled_from([1, 2, 5, 20, 10**30]))
def test_against_combinations(question, k):
    groups, counts, size, weights, totals, largest = question
    rules = {"size": size, "weights": weights, "totals": totals, "largest": largest}
    if expected := every_set(*question):
        assert listed(*cartsum.choose(groups, counts, k, **rules)) == expected[:k]
    else:
        with pytest.raises(ValueError, match=r"no set has|is empty"):
            cartsum.choose(groups, counts, k, **rules)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.extended
def test_thousands_of_sets(seed):
    rng = np.random.default_rng(seed)
    weights = [rng.integers(1, [50, 10**9][seed % 2], n).tolist() for n in (11, 9)]
    groups = [(np.array(w) / max(w) + rng.normal(0, 0.2, len(w))).round(1 + seed) for w in weights]
    cap = sum(weights[0][:3]) + sum(weights[1][:2])
    totals = [range(cap), range(cap * 9 // 10, cap), range(cap, 10**12), range(10**12)][seed // 2]
    question = [g.tolist() for g in groups], [(2, 4), (1, 3)], 5, weights, totals, True
    expected = every_set(*question)
    for k in (3, 200, 4000):
        found = cartsum.choose(
            groups, question[1], k, size=5, weights=weights, totals=totals, largest=True
        )
        assert listed(*found) == expected[:k]


def best_packings(values, weights, capacity, k):
    """The textbook table, with the k best values for each capacity."""
    best = np.full((capacity + 1, k), -np.inf)
    best[:, 0] = 0
    for value, weight in zip(values, weights, strict=True):
        both = np.hstack([best[weight:], best[:-weight] + value])
        best[weight:] = -np.sort(-both, axis=1)[:, :k]
    return best[-1].tolist()


@pytest.mark.parametrize("kind", ["uncorrelated", "strongly correlated", "subset sum", "all equal"])
def test_knapsacks(kind):
    rng = np.random.default_rng(3)
    weights = rng.integers(1, 200, 300)
    values = {
        "uncorrelated": rng.integers(1, 200, 300),
        "strongly correlated": weights + 20,
        "subset sum": weights,
        "all equal": np.ones(300, int),
    }[kind]
    sums, rows = cartsum.choose(
        [values], (0, None), 12, weights=[weights], totals=range(2001), largest=True
    )
    assert sums.tolist() == best_packings(values, weights, 2000, 12)
    taken = rows >= 0
    assert ((values[rows] * taken).sum(axis=1) == sums).all()
    assert ((weights[rows] * taken).sum(axis=1) <= 2000).all()
    assert len(np.unique(rows, axis=0)) == 12
    pairs = [np.column_stack([0 * each, each]) for each in (values, weights)]
    assert cartsum.with_prior(*pairs, range(2001), 12, largest=True)[0].tolist() == sums.tolist()


def test_one_from_each_group_is_the_plain_problem():
    groups = np.random.default_rng(0).integers(0, 10**6, (12, 40))
    values, indices = cartsum.choose(groups, 1, 200_000)
    assert np.array_equal(values, cartsum.smallest(groups, 200_000))
    assert np.array_equal(groups.ravel()[indices].sum(axis=1), values)


def test_deep_ranks_are_exact_sums_of_distinct_sets():
    x = np.random.default_rng(0).normal(size=1000) ** 3
    values, indices = cartsum.choose([x], 20, 150_000, largest=True)
    assert (np.diff(values) <= 0).all() and (np.diff(indices, axis=1) > 0).all()
    assert len({row.tobytes() for row in indices}) == 150_000
    assert values[::97].tolist() == [math.fsum(x[row]) for row in indices[::97]]


@pytest.mark.parametrize("options", [24, 32, 33, 65])
def test_rows_of_every_width(options):
    x = np.random.default_rng(options).integers(0, 30, options).tolist()
    sizes = range(options - 2, options + 1)  # so that some rows end in empty places
    expected = every_set([x], [(sizes[0], sizes[-1])], None, None, None, False)
    assert listed(*cartsum.choose([x], [sizes], 3000)) == expected[:3000]


@pytest.mark.parametrize("options", [128, 129, 254, 255, 256, 257])
def test_very_wide_rows(options):
    x = np.random.default_rng(options).random(options)
    pairs = sorted(itertools.combinations(range(options), 2), key=lambda p: x[p[0]] + x[p[1]])
    _, indices = cartsum.choose([x], options - 2, len(pairs), largest=True)
    for row, left_out in zip(indices[::53], pairs[::53], strict=True):
        assert row.tolist() == np.delete(np.arange(options), left_out).tolist()


def test_ties_come_in_the_order_of_combinations():
    _, indices = cartsum.choose([np.ones(100_000)], 50, 300, max_memory=SMALL)
    first = itertools.islice(itertools.combinations(range(100_000), 50), 300)
    assert indices.tolist() == [list(row) for row in first]


def test_ties_across_many_groups():
    groups = np.random.default_rng(0).integers(0, 5, (4000, 10))
    values, indices = cartsum.choose(groups, range(3), 50, size=2000, max_memory=SMALL)
    assert not values.any() and not groups.ravel()[indices].any()
    assert len(np.unique(indices, axis=0)) == 50


def test_wide_weights_need_no_table():
    rng = np.random.default_rng(0)
    values, weights = rng.random(2000), rng.integers(1, 10**12, 2000)
    cap = int(weights.sum()) // 3
    sums, rows = cartsum.choose(
        [values],
        (0, None),
        50,
        weights=[weights],
        totals=range(cap),
        largest=True,
        max_memory=SMALL,
    )
    order = np.argsort(-values / weights)
    greedy = values[order][weights[order].cumsum() < cap].sum()
    assert greedy - 1e-9 <= sums[0] <= greedy + 1
    assert ((weights[rows] * (rows >= 0)).sum(axis=1) < cap).all()


def test_decimals():
    assert cartsum.choose([[0.1, 0.2, 0.7]], 2, 1)[0].tolist() == [0.1 + 0.2]
    assert cartsum.choose([[0.1, 0.2, 0.7]], 2, 1, decimals=1)[0].tolist() == [0.3]
    assert cartsum.choose([[Decimal("0.1"), Decimal("0.2")]], 2, 1)[0].tolist() == [0.3]
    assert cartsum.choose([[0.1, 0.2, np.inf]], 2, 2, decimals=1)[0].tolist() == [0.3, np.inf]


def test_empty_picks_and_no_results():
    values, indices = cartsum.choose([[1, 2], [3]], 0, 5)
    assert values.tolist() == [0] and indices.shape == (1, 0)
    values, indices = cartsum.choose([[1, 2], [3]], range(2), 0)
    assert values.dtype == np.int64 and indices.shape == (0, 2)


@pytest.mark.parametrize(
    ("pick", "rules", "kind", "words"),
    [
        (-1, {}, ValueError, "pick must be 0 or more"),
        (1.5, {}, ValueError, "pick must be a whole number"),
        ({"a": 1}, {}, TypeError, "not dict"),
        ((1, 2), {}, ValueError, "for a range of counts"),
        ([1, 1, (1, 2, 3)], {}, ValueError, r"pick\[2\] must be a count or a pair"),
        (range(0, 5, 2), {}, ValueError, "no gaps"),
        (2, {}, ValueError, "can't pick 2 from array 1, which has only 1"),
        (1, {"size": 2}, ValueError, "add up to at least 3"),
        (1, {"totals": range(5)}, TypeError, "go together"),
        (1, {"weights": [[1, 2], [3], [4]], "totals": (0, 9)}, TypeError, "must be a range"),
        (1, {"weights": [[1, 2], [3], [4]], "totals": range(8)}, ValueError, "the least is 8"),
        (1, {"weights": [[1], [3], [4]], "totals": range(9)}, ValueError, "but 1 weights"),
        (1, {"max_memory": 100}, MemoryError, "memory limit"),
    ],
)
def test_refusals(pick, rules, kind, words):
    with pytest.raises(kind, match=words):
        cartsum.choose([[1, 2], [3], [4]], pick, 1, **rules)
