import numpy as np
from numpy.typing import ArrayLike, NDArray

from cartsum._types import Number, Values

def layer_order(
    values: ArrayLike, alpha: float, largest: bool, max_memory: Number | None
) -> tuple[Values, NDArray[np.intp]]: ...
