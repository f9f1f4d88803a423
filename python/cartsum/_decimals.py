"""Whole units of 10^-places, for the numbers that cartsum_to_units can't take as doubles.

The rules are that call's. The arithmetic is in Python's integers, so neither the decimal context
nor the floating-point mode plays a part.
"""

import math
import numbers
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from cartsum._advice import warn
from cartsum._pins import pinned_view
from cartsum._types import Converted, Values

_Ratio: TypeAlias = tuple[int, int]  # a numerator and denominator; an infinity's denominator is 0

_MAX_PLACES = 18
_MAX_INT64 = 2**63 - 1
_MAX_EXACT_DOUBLE = 2**53
_FAR_EXPONENT = 40  # a number past 10^40 overflows, and one under 10^-40 rounds to 0


def printed_ratio(number: Any) -> _Ratio:
    """The number that is not NaN, or for a float the decimal that it prints as, as a ratio.

    >>> printed_ratio(0.1), printed_ratio(np.float32(0.1)), printed_ratio(-math.inf)
    ((1, 10), (1, 10), (-1, 0))
    """
    if isinstance(number, Decimal):
        return _decimal_ratio(number)
    if isinstance(number, numbers.Rational):
        return int(number.numerator), int(number.denominator)
    if isinstance(number, np.floating):
        return _decimal_ratio(Decimal(np.format_float_scientific(number)))
    return _decimal_ratio(Decimal(repr(float(number))))


def _decimal_ratio(number: Decimal) -> _Ratio:
    sign = -1 if number.is_signed() else 1
    if number.is_infinite():
        return sign, 0
    if number and abs(number.adjusted()) > _FAR_EXPONENT:  # writing out 1e999999999 would hang
        far = 10**_FAR_EXPONENT
        return (sign * far, 1) if number.adjusted() > 0 else (sign, far)
    return number.as_integer_ratio()


# ---- Floats and integers, which the library rounds ----


def printed_doubles(vectors: list[Values], places: int) -> list[Values] | None:
    """Arrays that as doubles round to what these do, or None if doubles would lose digits."""
    if any(_outgrows_doubles(vector) for vector in vectors):
        return None
    return [vector if vector.itemsize == 8 else _widen(vector, places) for vector in vectors]


def _outgrows_doubles(vector: Values) -> bool:
    if vector.dtype.kind != "i":
        return vector.dtype.kind != "f" or vector.itemsize > 8
    view = pinned_view(vector)
    return max(-int(view.min(initial=0)), int(view.max(initial=0))) > _MAX_EXACT_DOUBLE


def _widen(narrow: Values, places: int) -> Values:
    """A float32 and the decimal that it prints as round alike, unless a half lies between them."""
    wide = narrow.astype(np.float64)
    with np.errstate(all="ignore"):  # an infinity is near no half
        scaled = np.abs(wide) * 10.0**places
        reach = np.spacing(np.abs(narrow)).astype(np.float64) * 10.0**places
        near_half = np.abs(scaled - np.floor(scaled) - 0.5) <= reach
    distinct, inverse = np.unique(narrow[near_half], return_inverse=True)
    printed = np.array([float(np.format_float_scientific(value)) for value in distinct])
    wide[near_half] = printed[inverse]
    return wide


# ---- Any numbers, one at a time ----


def rounded_units(vectors: list[Values], places: int) -> Converted:
    """The arrays rounded to this many places, half to even."""
    rows = [_ratios(vector, array) for array, vector in enumerate(vectors)]
    units = _to_units(rows, places)
    if units is None:
        raise ValueError(_describe_overflow(rows, places))
    return units


def exact_units(vectors: list[Values], product: bool) -> Converted | None:
    """Decimals and integers with no rounding. None for other input, or where that can't be."""
    if not all(map(_is_exact, vectors)):
        return None
    if product:
        warn("Decimals are multiplied as float64, so the products are not exact")
        return None
    rows = [_ratios(vector, array) for array, vector in enumerate(vectors)]
    denominators = {denominator for row in rows for _, denominator in row} - {0}
    for places in range(_MAX_PLACES + 1):
        if all(10**places % denominator == 0 for denominator in denominators):
            if (units := _to_units(rows, places)) is not None:
                return units
            break
    warn(
        "the Decimals have too many digits to be added exactly, so they are added as float64; "
        "pass decimals=N to round them to N places first"
    )
    return None


def _is_exact(vector: Values) -> bool:
    if vector.dtype == object:
        return all(isinstance(item, Decimal | int) for item in vector)
    return vector.dtype.kind == "i"


def _ratios(vector: Values, array: int) -> list[_Ratio]:
    ratios = []
    for position, item in enumerate(pinned_view(vector).flat):
        if item != item:
            raise ValueError(f"array {array}, position {position}: the value is NaN")
        ratios.append(printed_ratio(item))
    return ratios


def _round(ratio: _Ratio, scale: int) -> int | float:
    numerator, denominator = ratio
    if denominator == 0:
        return numerator * math.inf
    below, rest = divmod(numerator * scale, denominator)
    return below + (2 * rest + below % 2 > denominator)


def _is_infinite(rows: list[list[_Ratio]]) -> bool:
    return any(denominator == 0 for row in rows for _, denominator in row)


def _to_units(rows: list[list[_Ratio]], places: int) -> Converted | None:
    """None if a sum could overflow. Beside an infinity the units are doubles, which hold less."""
    scale = 10**places
    units = [[_round(ratio, scale) for ratio in row] for row in rows]
    total = sum(max((abs(unit) for unit in row if type(unit) is int), default=0) for row in units)
    most, dtype = (_MAX_EXACT_DOUBLE, "float64") if _is_infinite(rows) else (_MAX_INT64, "int64")
    return Converted([np.array(row, dtype) for row in units], places) if total <= most else None


def _describe_overflow(rows: list[list[_Ratio]], places: int) -> str:
    _, array, position = min(
        (-abs(_round(ratio, 10**places)), array, position)
        for array, row in enumerate(rows)
        for position, ratio in enumerate(row)
        if ratio[1] != 0
    )
    room = "53 bits, the limit beside an infinity" if _is_infinite(rows) else "int64"
    advice = "no number of decimals fits, so rescale"
    for fewer in reversed(range(places)):
        if _to_units(rows, fewer) is not None:
            advice = f"the most decimals that fit are {fewer}"
            break
    return (
        f"array {array}, position {position}: to {places} decimals, a sum with this value could "
        f"overflow {room}; {advice}"
    )
