"""The queries on X1 + X2 + ... + Xm: their public signatures, over _batch.pxi and _solver.pxi."""

import math
from collections.abc import Iterator
from typing import Any, Literal, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cartsum._call import check_whole_number, warn
from cartsum._core import Problem, Solver, layer_order, snapshot, top
from cartsum._float_mode import DefaultFloatMode
from cartsum._types import Arrays, Indices, Keywords, Limit, Number, Results, Values, typed_like


class _TopOptions(Keywords, total=False):
    skip: Number
    sorted: bool
    method: str
    alpha: float | None
    out: Results | None


class _WithinOptions(_TopOptions, total=False):
    largest: bool


class _StreamOptions(Keywords, total=False):
    skip: Number
    largest: bool
    batch: Number | None


@overload
def smallest(
    arrays: Arrays, k: Number, *, return_indices: Literal[False] = ..., **_: Unpack[_TopOptions]
) -> Values: ...
@overload
def smallest(
    arrays: Arrays, k: Number, *, return_indices: Literal[True], **_: Unpack[_TopOptions]
) -> tuple[Values, Indices]: ...
@overload
def smallest(
    arrays: Arrays, k: Number, *, return_indices: bool, **_: Unpack[_TopOptions]
) -> Results: ...
def smallest(
    arrays: Arrays,
    k: Number,
    *,
    skip: Number = 0,
    sorted: bool = True,
    return_indices: bool = False,
    product: bool = False,
    decimals: int | None = None,
    method: str = "auto",
    alpha: float | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
    out: Results | None = None,
) -> Results:
    """The k smallest sums that pick one element of each array, or all if there are fewer.

    Args:
        arrays: A 2-D array (one array a row), a DataFrame (one a column), or a sequence of 1-D
            array-likes of any lengths. Integers and bools give int64, anything else float64.
            Input that holds only Decimals and integers is added exactly.
            With shape (..., m, n) it is a batch of problems, which threads take in turn.
        k: How many sums. A whole float such as 1e6 is accepted.
        skip: How many better sums to pass over, without listing them.
        sorted: False gives the same sums in no particular order, which is faster.
        return_indices: Also return an int32 array with a row of m positions for each sum.
        product: Multiply instead of adding. Values must be zero or more.
        decimals: Round each value to this many places, from 0 to 18, and add exactly. The results
            are the nearest float64.
        method: "auto", or one of the paper's methods: "soft-tensor", "soft-tree",
            "sort-tensor", "sort-tree", "fast-soft-tree".
        alpha: The layer ratio of "fast-soft-tree", in (1, 2].
        threads: At most this many threads. None allows all that the process may use.
        max_memory: Bytes that neither the working memory nor the new results may pass. None
            follows what the machine or container allows.
        out: An array to write the values to, or with return_indices a pair (values, indices).
            Of a longer array, the leading part is filled and returned.

    Returns:
        The values, or (values, indices). For a batch their shapes are (..., k) and (..., k, m).

    Raises:
        ValueError, TypeError: Bad input. The message names the problem, array, position and cause.
        MemoryError: The results or the work would pass the memory limit.

    >>> smallest([[1, 3, 11], [2, 4, 6]], 4)
    array([3, 5, 5, 7])
    >>> values, indices = smallest([[1, 3, 11], [2, 4, 6]], 2, skip=1, return_indices=True)
    >>> values.tolist(), indices.tolist()
    ([5, 5], [[0, 1], [1, 0]])
    >>> smallest([[[1, 3], [2, 4]], [[0, 9], [5, 6]]], 3).tolist()
    [[3, 5, 5], [5, 6, 14]]
    """
    return top(
        arrays, k, skip, False, sorted, return_indices, product, decimals, method, alpha, threads,
        max_memory, out,
    )  # fmt: skip


@typed_like(smallest)
def largest(
    arrays: Arrays,
    k: Number,
    *,
    skip: Number = 0,
    sorted: bool = True,
    return_indices: bool = False,
    product: bool = False,
    decimals: int | None = None,
    method: str = "auto",
    alpha: float | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
    out: Results | None = None,
) -> Results:
    """The k largest sums, largest first. The arguments are those of `smallest`.

    >>> largest([[1, 3, 11], [2, 4, 6]], 3)
    array([17, 15, 13])
    >>> largest([[0.75, 0.25], [0.5, 0.5]], 3, product=True)
    array([0.375, 0.375, 0.125])
    """
    return top(
        arrays, k, skip, True, sorted, return_indices, product, decimals, method, alpha, threads,
        max_memory, out,
    )  # fmt: skip


@overload
def within(
    arrays: Arrays,
    limit: Limit,
    *,
    return_indices: Literal[False] = ...,
    **_: Unpack[_WithinOptions],
) -> Values: ...
@overload
def within(
    arrays: Arrays, limit: Limit, *, return_indices: Literal[True], **_: Unpack[_WithinOptions]
) -> tuple[Values, Indices]: ...
@overload
def within(
    arrays: Arrays, limit: Limit, *, return_indices: bool, **_: Unpack[_WithinOptions]
) -> Results: ...
def within(
    arrays: Arrays,
    limit: Limit,
    *,
    largest: bool = False,
    skip: Number = 0,
    sorted: bool = True,
    return_indices: bool = False,
    product: bool = False,
    decimals: int | None = None,
    method: str = "auto",
    alpha: float | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
    out: Results | None = None,
) -> Results:
    """Every sum at or below `limit`, or with largest=True at or above it, best first.

    The other arguments are those of `smallest`, for one problem.

    >>> within([[1, 3, 11], [2, 4, 6]], 7)
    array([3, 5, 5, 7, 7])
    >>> within([[1, 3, 11], [2, 4, 6]], 13.5, largest=True)
    array([17, 15])
    """
    with DefaultFloatMode():
        skip = check_whole_number(skip, "skip", 0)
        solver = Solver(arrays, largest, sorted, product, decimals, threads, max_memory)
        k = max(0, solver.count_ranks(limit) - skip)
        if method == "auto" and alpha is None:
            return solver.page(skip, k, return_indices, out)
    converted = solver.arrays
    del solver  # the paper's methods can't use its work
    return top(
        converted, k, skip, largest, sorted, return_indices, product, None, method, alpha, threads,
        max_memory, out,
    )  # fmt: skip


@overload
def stream(
    arrays: Arrays, *, return_indices: Literal[False] = ..., **_: Unpack[_StreamOptions]
) -> Iterator[Values]: ...
@overload
def stream(
    arrays: Arrays, *, return_indices: Literal[True], **_: Unpack[_StreamOptions]
) -> Iterator[tuple[Values, Indices]]: ...
@overload
def stream(
    arrays: Arrays, *, return_indices: bool, **_: Unpack[_StreamOptions]
) -> Iterator[Results]: ...
def stream(
    arrays: Arrays,
    *,
    largest: bool = False,
    batch: Number | None = None,
    return_indices: bool = False,
    skip: Number = 0,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> Iterator[Results]:
    """All sums in order, `batch` at a time, for a search that doesn't know its k.

    Each batch is a new array, or a pair (values, indices); by default it holds half a megabyte.
    The input is copied now, so later changes to it do not reach the stream.
    The other arguments are those of `smallest`.

    >>> [values.tolist() for values in stream([[1, 3, 11], [2, 4, 6]], batch=4)]
    [[3, 5, 5, 7], [7, 9, 13, 15], [17]]
    """
    with DefaultFloatMode():
        copy = snapshot(arrays, product, decimals)
        solver = Solver(copy, largest, True, product, None, threads, max_memory)
        batch = None if batch is None else check_whole_number(batch, "batch", 1)
        solver.seek(check_whole_number(skip, "skip", 0))
    return _batches(solver, batch, bool(return_indices))


def _batches(solver: Solver, batch: int | None, return_indices: bool) -> Iterator[Results]:
    # Python lets only one thread at a time into a generator, as the solver requires.
    while (results := solver.next_batch(batch, return_indices)) is not None:
        yield results


def value_of(
    arrays: Arrays,
    indices: ArrayLike,
    *,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> Any:
    """The sum of one tuple of positions, as an int or float, or an array with the sum of each row.

    It has the bits that `smallest` gives for that tuple. NumPy adds floats in another order, so
    use this as the limit of `count` to rank a tuple of your own.

    >>> arrays = [[1, 3, 11], [2, 4, 6]]
    >>> value_of(arrays, [2, 0]), value_of(arrays, [[0, 0], [1, 2]])
    (13, array([3, 9]))
    >>> from cartsum import count
    >>> count(arrays, value_of(arrays, [2, 0]))
    7
    """
    with DefaultFloatMode():
        problem = Problem(arrays, False, True, product, decimals, threads, max_memory)
        return problem.values_of(indices)


def kth(
    arrays: Arrays,
    k: Number,
    *,
    largest: bool = False,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> int | float:
    """The k-th smallest or largest sum, counting from 1, without listing those before it.

    On integers and exact decimals k may have any size. Other floats go up to 2^63 - 1.

    >>> kth([[1, 3, 11], [2, 4, 6]], 5)
    7
    >>> kth([range(1000)] * 6, 10**12)
    296
    """
    with DefaultFloatMode():
        return Solver(arrays, largest, True, product, decimals, threads, max_memory).kth(k)


def count(
    arrays: Arrays,
    limit: Limit,
    *,
    largest: bool = False,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> int:
    """How many sums are at or below `limit`, or with largest=True at or above it.

    On integers and exact decimals the count may have any size. Other floats go up to 2^63 - 1, if
    memory allows; `count_bounds` has no such limit.

    >>> count([range(1, 7)] * 3, 10)  # rolls of three dice
    108
    >>> count([range(1, 7)] * 25, 87)
    14215144014964850688
    >>> count([[0.1], [0.2]], 0.3), count([[0.1], [0.2]], 0.3, decimals=1)
    (0, 1)
    """
    with DefaultFloatMode():
        return Solver(arrays, largest, True, product, decimals, threads, max_memory).count(limit)


def count_bounds(
    arrays: Arrays,
    limit: Limit,
    *,
    largest: bool = False,
    bits: float = 0.1,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> tuple[int, int]:
    """(low, high), with low <= count(arrays, limit) <= high, on any input and at any rank.

    high / low is at most 2**bits. Where sums at or very near the limit prevent that, the bounds
    still hold, and a warning says so. The other arguments are those of `count`.

    >>> low, high = count_bounds([[0.1, 0.7, math.pi]] * 60, 70.5)
    >>> round(math.log2(low)), math.log2(high / low) <= 0.1
    (93, True)
    """
    with DefaultFloatMode():
        problem = Problem(arrays, largest, True, product, decimals, threads, max_memory)
        low, high, tied = problem.bounds(limit, bits)
        if tied:
            apart = f"{math.log2(high) - math.log2(low):.2g} bits" if low else "far"
            advice = "" if product else "; if the values are decimals, pass decimals=N"
            warn(
                f"many sums tie at or very near the limit, so the bounds are {apart} apart, not "
                f"{bits} bits{advice}"
            )
    return low, high


def lohify(
    values: ArrayLike, alpha: float, *, largest: bool = False, max_memory: Number | None = None
) -> tuple[Values, NDArray[np.intp]]:
    """A layer-ordered copy of a 1-D array, and the position at which each layer starts.

    No value is smaller than one in an earlier layer (with largest=True, none is larger), and a
    layer's own values are in no particular order. Layers grow by a factor of about `alpha`, which
    is in (1, 2].

    >>> heap, starts = lohify([5, 2, 7, 1, 6, 3, 4], 2)
    >>> [sorted(layer.tolist()) for layer in np.split(heap, starts[1:])]
    [[1], [2, 3], [4, 5, 6, 7]]
    """
    with DefaultFloatMode():
        return layer_order(values, alpha, largest, max_memory)
