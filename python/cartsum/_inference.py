"""Arrays under totals: max-convolution, tuples under a prior, and sets of several options."""

from bisect import bisect
from collections.abc import Iterable, Mapping, Set
from itertools import accumulate
from typing import Any, Literal, TypeAlias, Unpack, overload

import numpy as np

from cartsum._call import check_whole_number
from cartsum._constraints import read_constraints
from cartsum._convert import check_lengths, in_order
from cartsum._core import Problem, Rows, gather, read_array, read_vector, snapshot
from cartsum._float_mode import DefaultFloatMode
from cartsum._request import Budget, Column, Count, GroupPick, Request, join, read_count, read_range
from cartsum._types import Arrays, Indices, Keywords, Number, Results, Values

Pick: TypeAlias = int | np.integer[Any] | range | Iterable[Count | None]
Prior: TypeAlias = Mapping[Any, Any] | range

_TERMS, _TOTALS = "the prior's terms", "the prior's totals"


@overload
def maxconv(
    arrays: Arrays, *, return_indices: Literal[False] = ..., **_: Unpack[Keywords]
) -> Values: ...
@overload
def maxconv(
    arrays: Arrays, *, return_indices: Literal[True], **_: Unpack[Keywords]
) -> tuple[Values, Indices]: ...
@overload
def maxconv(arrays: Arrays, *, return_indices: bool, **_: Unpack[Keywords]) -> Results: ...
def maxconv(
    arrays: Arrays,
    *,
    return_indices: bool = False,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> Results:
    """The exact max-convolution: out[t] is the largest sum whose positions add up to t.

    -inf marks an impossible position. With `return_indices` the result is (out, indices), where
    row t holds positions that reach out[t]. `product` multiplies values of zero or more, such as
    probabilities, instead of adding. `decimals` rounds each value to that many places and adds
    exactly.

    >>> maxconv([[0, 5, 6], [0, 4, 9]]).tolist()
    [0, 5, 9, 14, 15]
    """
    with DefaultFloatMode():
        arrays = in_order(arrays, "arrays")
        problem = Problem(arrays, False, True, product, decimals, threads, max_memory)
        return problem.maxconv(return_indices)


def with_prior(
    arrays: Arrays,
    weights: Arrays,
    prior: Prior,
    k: float,
    *,
    largest: bool = False,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: int | None = None,
) -> tuple[Values, Indices]:
    """The k best tuples by sum plus prior[total weight], as (values, indices[k, m]).

    `weights` has the shape of `arrays` and holds whole numbers of any sign. `prior` is a dict of
    {total weight: term to add} or a range of allowed totals; every other total is forbidden. There
    are fewer than k results if fewer tuples are allowed, and a UserWarning if none is. `product`
    multiplies values and terms of zero or more instead of adding. `decimals` rounds values and
    terms to that many places and adds exactly.

    >>> costs, days = [[10, 14], [20, 21, 29]], [[5, 1], [6, 4, 1]]
    >>> values, indices = with_prior(costs, days, range(0, 7), 2)
    >>> values.tolist(), indices.tolist()
    ([35, 39], [[1, 1], [0, 2]])
    """
    if not isinstance(prior, range) and not hasattr(prior, "items"):  # a Series is no Mapping
        raise TypeError(
            "prior must be a dict of {total weight: term to add} or a range of allowed totals, "
            f"such as range(low, high + 1), not {type(prior).__name__}"
        )
    with DefaultFloatMode():
        request = Request(k, largest, product, decimals, threads, max_memory, totals_name="prior")
        items = [] if isinstance(prior, range) else list(prior.items())
        # A Series is read as it is, since its items() widen a float32.
        given = prior if hasattr(prior, "__array__") else [term for _, term in items]
        terms = [read_array(given, _TERMS, product)] if items else []
        terms = _add_values(request, in_order(arrays, "arrays"), terms)
        column = _read_weights(weights, request)
        request.budgets = [read_range(column, prior if isinstance(prior, range) else range(0))]
        if items:
            totals = read_vector([total for total, _ in items], _TOTALS)
            request.prior = [_column(totals, _TOTALS), _column(terms[0], _TERMS)]
            request.budgets = [Budget(column)]
        return _solve(request)


def choose(
    groups: Arrays,
    pick: Pick,
    k: float,
    *,
    size: int | None = None,
    weights: Arrays | None = None,
    totals: range | None = None,
    constraints: Any = None,
    largest: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: int | None = None,
) -> tuple[Values, Indices]:
    """The k best sets with `pick` options from each group, as (values, indices).

    `pick` is one count for every group, or a list with a count or an inclusive (least, most) for
    each; a `most` of None sets no limit. `size` fixes the number of options in all. `weights` has
    the shape of `groups` and holds whole numbers, and a set's total weight must be in the range
    `totals`. `decimals` rounds each value to that many places.

    `constraints` is what `scipy.optimize.milp` takes: a LinearConstraint, a tuple (A, low, high) or
    a list of those. A has a column for each option, with the groups laid end to end. Its numbers
    count as the decimals that they print as, with no tolerance.

    A value is the set's exact sum, rounded once as by math.fsum. A row of `indices` lists its
    positions in the groups laid end to end, ascending, padded with -1. There are fewer than k rows
    if fewer sets are allowed; if none is, a ValueError says which rule can't be met.

    >>> values, indices = choose([[5, 1, 2], [10, 30]], [2, (0, 1)], 3)
    >>> values.tolist(), indices.tolist()
    ([3, 6, 7], [[1, 2, -1], [0, 1, -1], [0, 2, -1]])
    """
    if (weights is None) != (totals is None):
        raise TypeError("weights and totals go together")
    if totals is not None and not isinstance(totals, range):
        raise TypeError(
            "totals must be a range of allowed total weights, such as range(low, high + 1), "
            f"not {type(totals).__name__}"
        )
    with DefaultFloatMode():
        request = Request(k, largest, False, decimals, threads, max_memory, size=size)
        _add_values(request, groups if weights is None else in_order(groups, "groups"), [])
        request.picks = _read_picks(pick, len(request.groups))
        if weights is not None and totals is not None:
            request.budgets = [read_range(_read_weights(weights, request), totals)]
        if constraints is not None:
            option_count = sum(length for _, length in request.groups)
            request.budgets += read_constraints(constraints, option_count)
        return _solve(request)


# ---- Arrays as a table ----


def _solve(request: Request) -> tuple[Values, Indices]:
    request.k = check_whole_number(request.k, "k", 0)
    request.on_arrays = True
    request.cell_bytes = 4 if request.picks else 8  # room for an unknown number of rows doubles
    return Rows(request).read()[:2]


def _column(numbers: Values, name: str) -> Column:
    return Column(lambda row: f"{name}, position {row}", numbers=numbers)


def _joined_column(vectors: list[Values], name: str) -> Column:
    starts = [0, *accumulate(map(len, vectors))]

    def name_cell(row: int) -> str:
        array = bisect(starts, row) - 1
        return f"{name} {array}, position {row - starts[array]}"

    return Column(name_cell, numbers=join(vectors))


def _add_values(request: Request, arrays: Any, terms: list[Values]) -> list[Values]:
    """A prior's terms are read with the arrays, and are returned in the same type."""
    own = gather(arrays, request.product, request.decimals is not None)
    vectors = [*own, *terms]
    if request.decimals is None:
        plain = snapshot(vectors, request.product, None)
        vectors = plain.arrays if plain.places is None else vectors  # the library reads Decimals
    request.value = _joined_column(vectors[: len(own)], "array")
    request.groups = [("", len(vector)) for vector in own]
    return vectors[len(own) :]


def _read_weights(weights: Arrays, request: Request) -> Column:
    given = in_order(weights, "weights")
    rows = [read_vector(row, f"weights {i}").copy() for i, row in enumerate(given)]
    if len(rows) != len(request.groups):
        raise ValueError(f"there are {len(request.groups)} arrays, but weights for {len(rows)}")
    check_lengths([length for _, length in request.groups], rows, "weights")
    return _joined_column(rows, "weights")


def _read_picks(pick: Any, group_count: int) -> list[GroupPick]:
    if isinstance(pick, Mapping | Set | str):
        raise TypeError(
            f"pick must be a count or a list with one for each group, not {type(pick).__name__}"
        )
    is_pair = group_count == 1 and isinstance(pick, tuple) and len(pick) == 2
    if is_pair or isinstance(pick, range) or not np.iterable(pick):
        return [read_count(pick, "pick")]
    counts = [read_count(count, f"pick[{i}]") for i, count in enumerate(pick)]
    if len(counts) == group_count:
        return counts
    hint = "; for a range of counts, pass [(least, most)] for each" if len(counts) == 2 else ""
    raise ValueError(
        f"pick needs one entry for each group, which makes {group_count}, not {len(counts)}{hint}"
    )
