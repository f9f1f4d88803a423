"""The types that the package's signatures share."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Arrays: TypeAlias = ArrayLike | Iterable[ArrayLike]
Values: TypeAlias = NDArray[Any]  # int64 or float64, which only the input's values decide
Indices: TypeAlias = NDArray[np.int32]
Number: TypeAlias = float | np.integer[Any] | np.floating[Any]
Results: TypeAlias = Values | tuple[Values, Indices]
