"""Users' tuples of positions, as the library reads them."""

from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cartsum._convert import listed, ordered
from cartsum._pins import pinned_view

_EXPECTED = "indices must be one tuple of positions or rows of them"


def read_positions(indices: Any, array_count: int) -> NDArray[np.uint32]:
    """A private copy of one tuple or of rows. The library checks them against the lengths."""
    positions = _read_integers(listed(ordered(indices, "indices"), "indices"))
    if positions.ndim not in (1, 2):
        raise ValueError(f"{_EXPECTED}, not {positions.ndim}-D")
    if positions.shape[-1] != array_count:
        raise ValueError(
            f"there are {array_count} arrays, but a tuple has {positions.shape[-1]} positions"
        )
    if positions.size and not 0 <= int(positions.min()) <= int(positions.max()) < 2**31:
        rows = np.atleast_2d(positions).astype(object)
        row, array = np.argwhere((rows < 0) | (rows >= 2**31))[0]
        raise ValueError(
            f"row {row} of the indices: array {array} has no position {rows[row, array]}"
        )
    return positions.astype(np.uint32, order="C")


def _read_integers(indices: Any) -> NDArray[Any]:
    if np.ma.is_masked(indices):
        raise ValueError("indices has a masked position")
    try:
        positions = pinned_view(np.asarray(indices))
    except ValueError:
        raise ValueError(f"{_EXPECTED}, all of one length") from None
    if positions.dtype.kind not in "biu":  # NumPy makes floats or objects of very large integers
        positions = np.array(indices, object)
        for item in positions.flat:
            if not isinstance(item, Integral):
                raise TypeError(f"indices must hold integers, not {type(item).__name__}")
    return positions
