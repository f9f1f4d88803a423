"""Errors and warnings that say which arguments would do instead."""

import inspect
import warnings
from collections.abc import Iterable

import numpy as np

from cartsum._pins import pinned_view
from cartsum._types import Values


class TooManySumsError(MemoryError, ValueError):
    """More memory would help, and so would other input, so callers may expect either."""


def refusal(message: str, is_memory: bool, decimals: int | None, has_bounds: bool) -> Exception:
    """`decimals` is what would fit, or None. Under 0 it stands for tens, hundreds and so on."""
    remedies = []
    if decimals is not None and decimals >= 0:
        remedies.append(f"decimals={decimals} would fit")
    elif decimals is not None:
        remedies.append(f"np.round(values, decimals={decimals}) would fit")
    if has_bounds:
        remedies.append("count_bounds gives the bounds")
    told = f"{message} ({'; '.join(remedies)})" if remedies else message
    return TooManySumsError(told) if is_memory else ValueError(told)


def warn_of_range(arrays: Iterable[Values], is_tiny: bool, is_infinite: bool) -> None:
    """For a product under the normal floats or past them, which may also have 0 or inf as a factor.

    The options are the last axis of each array.
    """
    low = high = 0.0
    for array in map(pinned_view, arrays):
        low = low + np.log2(array.min(-1, initial=1, where=array > 0))
        high = high + np.log2(array.max(-1, initial=1, where=array < np.inf))
    underflows = is_tiny and np.any(low < -1021)
    if underflows or (is_infinite and np.any(high > 1023)):
        warn(
            f"products {'underflow to 0' if underflows else 'overflow to inf'} in float64, so "
            "their values, counts and order may be wrong; pass np.log of the values, without "
            "product=True"
        )


def warn(message: str) -> None:
    """Warns at the first line outside this package, however deep the call is."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
