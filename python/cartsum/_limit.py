"""A user's limit in the type of the sums, rounded so that the same sums are within it."""

import math
import numbers
from decimal import Decimal
from typing import Any

_LEAST, _GREATEST = -(2**63), 2**63 - 1


def _plain(limit: Any) -> Any:
    """The limit as a Python number, which compares exactly with integers and floats."""
    if hasattr(limit, "item") and getattr(limit, "ndim", None) == 0:
        limit = limit.item()
    if not isinstance(limit, numbers.Real | Decimal):
        raise TypeError(f"limit must be a real number, not {type(limit).__name__}")
    if limit != limit:
        raise ValueError("limit is NaN")
    return limit


def integer_limit(limit: object, largest: bool) -> int | None:
    """The last int64 that is at or better than the limit, or None if none is.

    >>> integer_limit(2.5, largest=False), integer_limit(2.5, largest=True)
    (2, 3)
    """
    bound = _plain(limit)
    if largest:
        return None if bound > _GREATEST else math.ceil(max(bound, _LEAST))
    return None if bound < _LEAST else math.floor(min(bound, _GREATEST))


def real_limit(limit: object, largest: bool) -> float:
    """The limit as a float. An integer that no float equals rounds toward the better sums."""
    bound = _plain(limit)
    try:
        nearest = float(bound)
    except OverflowError:
        nearest = math.inf if bound > 0 else -math.inf
    if isinstance(bound, int) and (nearest < bound if largest else nearest > bound):
        return math.nextafter(nearest, math.inf if largest else -math.inf)
    return nearest
