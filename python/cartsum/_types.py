"""The types that the package's signatures share."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Arrays: TypeAlias = ArrayLike | Iterable[ArrayLike | Iterable[Decimal | Fraction | float]]
Values: TypeAlias = NDArray[Any]  # int64 or float64, which only the input's values decide
Indices: TypeAlias = NDArray[np.int32]
Number: TypeAlias = float | np.integer[Any] | np.floating[Any]
Limit: TypeAlias = Number | Decimal | Fraction
Results: TypeAlias = Values | tuple[Values, Indices]
CellNamer: TypeAlias = Callable[[int], str]  # a row's place, for a message
_Function = TypeVar("_Function")


class Keywords(TypedDict, total=False):
    """Overloads say how return_indices decides a result's type, and take the rest from here."""

    product: bool
    decimals: int | None
    threads: int | None
    max_memory: Number | None


class Converted(NamedTuple):
    """A problem that has been read already. The bindings take it in place of the user's arrays."""

    arrays: list[Values]  # all float64 or all int64
    places: int | None  # None, or the values are whole units of 10^-places


def typed_like(_model: _Function) -> Callable[[Any], _Function]:
    """A decorator that gives a function the overloads of another with the same arguments."""
    return lambda function: function
