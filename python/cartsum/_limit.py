"""A user's limit in the type of the sums, rounded so that the same sums are within it."""

import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cartsum._decimals import printed_ratio
from cartsum._types import Values

_LEAST, _GREATEST = -(2**63), 2**63 - 1
_FEW_UNITS = 1e14  # under this, doubles tell all whole numbers of units apart with room to spare


def _plain(limit: Any) -> Any:
    """The limit as a Python number, which compares exactly with integers and floats."""
    if type(limit) in (int, float) and limit == limit:  # the usual case, which must be quick
        return limit
    if hasattr(limit, "item") and getattr(limit, "ndim", None) == 0:
        limit = limit.item()
    if not isinstance(limit, numbers.Real | Decimal):
        raise TypeError(f"limit must be a real number, not {type(limit).__name__}")
    if limit.is_nan() if isinstance(limit, Decimal) else limit != limit:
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


def units_limit(limit: object, places: int, largest: bool) -> int | float:
    """The limit in whole units of 10^-places, or as a float that no finite sum reaches.

    >>> units_limit(0.3, 1, largest=False), units_limit(0.35, 1, largest=True)
    (3, 4)
    """
    bound = _plain(limit)
    if isinstance(limit, np.ndarray | np.floating) and limit.dtype.kind == "f":
        bound = limit.dtype.type(limit)  # a float32 prints with fewer digits than its float
    sign, scale = -1 if largest else 1, 10**places
    if isinstance(bound, float):
        return sign * _last_units_shown_within(sign * float(bound), scale)
    numerator, denominator = printed_ratio(bound)
    return sign * (sign * numerator * scale // denominator) if denominator else numerator * math.inf


def _last_units_shown_within(limit: float, scale: int) -> int | float:
    """The most units whose nearest float is at most the limit.

    Up to 15 digits those are the units at or under the decimal that the limit prints as. Past
    that, several sums are shown as one float, and a limit taken from a result covers them all.
    """
    if abs(limit) > 2 * _GREATEST:
        return limit
    low, low_divisor = limit.as_integer_ratio()
    high, high_divisor = math.nextafter(limit, math.inf).as_integer_ratio()
    midway = (low * high_divisor + high * low_divisor) * scale // (2 * low_divisor * high_divisor)
    return midway if midway / scale <= limit else midway - 1


def sum_limits(limits: ArrayLike, places: int | None, real: bool) -> tuple[Values, Values]:
    """Many limits for the smallest sums, as float64 or int64, and which of them admit no int64."""
    given = np.array(limits).ravel()  # a copy, which nobody else can change
    admit_none = np.zeros(len(given), bool)
    whole = _quick_units(given, places or 0) if places is not None or not real else None
    if whole is not None:
        return whole.astype(np.float64 if real else np.int64), admit_none
    if real and places is None and given.dtype == np.float64:
        return given, admit_none
    units = [limit if places is None else units_limit(limit, places, False) for limit in given]
    if real:
        return np.array([real_limit(limit, False) for limit in units], np.float64), admit_none
    bounds = [integer_limit(limit, False) for limit in units]
    admit_none[:] = [bound is None for bound in bounds]
    return np.array([bound or 0 for bound in bounds], np.int64), admit_none


def _quick_units(limits: Values, places: int) -> Values | None:
    """`units_limit` for a whole array, or None unless its numbers are plain and have few digits."""
    if limits.dtype != np.float64 and limits.dtype.kind not in "iu":
        return None
    scale = 10.0**places
    if not (np.abs(limits.astype(np.float64)) < _FEW_UNITS / scale).all():
        return None
    nearest: Values = np.rint(limits * scale)
    units: Values = nearest - (nearest / scale > limits)
    return units
