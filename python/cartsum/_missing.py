"""Drops missing values, in any of their spellings, without turning integers into floats."""

from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cartsum._convert import listed
from cartsum._pins import pinned_view


def complete_cases(*samples: Any) -> list[Any]:
    """The samples, without each place at which any has a missing value.

    Samples that are not vectors of one length are returned as they are, for the reader to refuse.
    """
    samples = tuple(listed(sample, "a sample") for sample in samples)
    vectors = [_as_vector(sample) for sample in samples]
    if any(vector.ndim != 1 or vector.shape != vectors[0].shape for vector in vectors):
        return list(samples)
    missing = np.logical_or.reduce([_find_missing(vector) for vector in vectors])
    return [vector[~missing] for vector in vectors]


def _as_vector(sample: Any) -> Any:
    if hasattr(sample, "isna") or isinstance(sample, np.ma.MaskedArray):
        return sample
    if isinstance(sample, list | tuple):
        return np.array(sample, object)
    return pinned_view(np.asarray(sample))


def _find_missing(vector: Any) -> NDArray[np.bool_]:
    if hasattr(vector, "isna"):
        return np.asarray(vector.isna())
    missing: NDArray[np.bool_] = np.ma.getmaskarray(vector)
    if vector.dtype == object:
        missing = missing | np.array([is_missing(item) for item in vector], bool)
    elif vector.dtype.kind == "f":
        missing = missing | np.isnan(np.asarray(vector))
    return missing


def is_missing(item: object) -> bool:
    if isinstance(item, float | np.floating | np.datetime64 | np.timedelta64):
        return bool(item != item)
    if isinstance(item, Decimal):
        return item.is_nan()
    return item is None or item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType")
