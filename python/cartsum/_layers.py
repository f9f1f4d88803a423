"""Layer-ordered heaps: nearly as useful as a sorted array, and made in linear time."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cartsum._float_mode import DefaultFloatMode
from cartsum._structures import layer_order
from cartsum._types import Number, Values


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
