"""The types that the package's signatures share."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Arrays: TypeAlias = ArrayLike | Iterable[ArrayLike | Iterable[Decimal | Fraction | float]]
Values: TypeAlias = NDArray[Any]  # int64 or float64, which only the input's values decide
Indices: TypeAlias = NDArray[np.int32]
Number: TypeAlias = float | np.integer[Any] | np.floating[Any]
Limit: TypeAlias = Number | Decimal | Fraction
Results: TypeAlias = Values | tuple[Values, Indices]


class Converted(NamedTuple):
    """A problem that has been read already. The bindings take it in place of the user's arrays."""

    arrays: list[Values]  # all float64 or all int64
    places: int | None  # None, or the values are whole units of 10^-places
