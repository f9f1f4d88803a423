"""The k largest sums of each pair of arrays in NumPy, as product-key memories find them.

Both keep float32 throughout, and work on a few problems at a time so that their temporaries stay
in cache.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Best: TypeAlias = tuple[Array, Array]  # values, and where they were

CHUNK = 256


def _take(rows: Array, columns: Array) -> Array:
    """np.take_along_axis for two dimensions, but faster."""
    return rows.take(columns + np.arange(0, rows.size, rows.shape[1])[:, None])


def _best(rows: Array, k: int) -> Best:
    columns = np.argpartition(rows, -k, axis=1)[:, -k:]
    return _take(rows, columns), columns


def _best_in_order(rows: Array, k: int) -> Best:
    values, columns = _best(rows, k)
    order = np.argsort(values, axis=1)[:, ::-1]
    return _take(values, order), _take(columns, order)


def _tuples(columns: Array, left: Array, right: Array) -> Array:
    pairs = columns.reshape(len(left), -1)
    return np.stack([_take(pairs, left), _take(pairs, right + columns.shape[1])], axis=-1)


def two_stages(scores: Array, k: int) -> Best:
    """Each array's best k, and then the best k of their k x k sums."""
    values, columns = _best(scores.reshape(-1, scores.shape[2]), k)
    sums = values[0::2, :, None] + values[1::2, None, :]
    best, cells = _best_in_order(sums.reshape(len(scores), k * k), k)
    return best, _tuples(columns, *np.divmod(cells, k))


def two_stages_pruned(scores: Array, k: int) -> Best:
    """The same from sorted arrays, with only the ranks i and j whose product is at most k."""
    values, columns = _best_in_order(scores.reshape(-1, scores.shape[2]), k)
    ranks = np.arange(1, k + 1)
    left, right = np.nonzero(np.outer(ranks, ranks) <= k)
    sums = values[0::2].take(left, axis=1) + values[1::2].take(right, axis=1)
    best, cells = _best_in_order(sums, k)
    return best, _tuples(columns, left.take(cells), right.take(cells))


def in_chunks(rival: Callable[[Array, int], Best], scores: Array, k: int) -> Best:
    values = np.empty((len(scores), k), scores.dtype)
    indices = np.empty((len(scores), k, 2), np.int32)
    for start in range(0, len(scores), CHUNK):
        part = slice(start, start + CHUNK)
        values[part], indices[part] = rival(scores[part], k)
    return values, indices
