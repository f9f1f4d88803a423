"""Max-convolution, and the k best tuples under a prior on their total weight."""

import warnings
from typing import Literal, TypedDict, Unpack, overload

from cartsum import _convolve
from cartsum._convert import in_order
from cartsum._float_mode import DefaultFloatMode
from cartsum._prior import Prior, read_weighted
from cartsum._types import Arrays, Indices, Results, Values


class _Options(TypedDict, total=False):
    product: bool
    decimals: int | None
    threads: int | None
    max_memory: int | None


@overload
def maxconv(
    arrays: Arrays, *, return_indices: Literal[False] = ..., **_: Unpack[_Options]
) -> Values: ...
@overload
def maxconv(
    arrays: Arrays, *, return_indices: Literal[True], **_: Unpack[_Options]
) -> tuple[Values, Indices]: ...
@overload
def maxconv(arrays: Arrays, *, return_indices: bool, **_: Unpack[_Options]) -> Results: ...
def maxconv(
    arrays: Arrays,
    *,
    return_indices: bool = False,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: int | None = None,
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
        return _convolve.maxconv(arrays, return_indices, product, decimals, threads, max_memory)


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
    with DefaultFloatMode():
        question = read_weighted(arrays, weights, prior, product, decimals)
        values, indices = _convolve.with_prior(*question, k, largest, product, threads, max_memory)
    if k > 0 and len(values) == 0:
        warnings.warn("no tuple has a total weight that the prior allows", stacklevel=2)
    return values, indices
