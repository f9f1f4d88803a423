"""Ranks and counts: their public signatures, over _solver.pyx."""

import math

from cartsum._advice import warn
from cartsum._float_mode import DefaultFloatMode
from cartsum._solver import Solver, bounds
from cartsum._types import Arrays, Limit, Number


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
        low, high, tied = bounds(
            arrays, limit, largest, product, bits, decimals, threads, max_memory
        )
        if tied:
            apart = f"{math.log2(high) - math.log2(low):.2g} bits" if low else "far"
            advice = "" if product else "; if the values are decimals, pass decimals=N"
            warn(
                f"many sums tie at or very near the limit, so the bounds are {apart} apart, not "
                f"{bits} bits{advice}"
            )
    return low, high
