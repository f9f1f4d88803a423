"""What people write in Python today for the k smallest sums, sorted."""

import heapq

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]


def heapq_search(grid: Reals, k: int) -> Reals:
    """A best-first search in its fastest form: at most three successors, and no visited set.

    Arrays are ordered by their first gap. A state is the last array that has left its minimum, and
    its position there. It can go deeper, open the next array, or hand its one step on to that.
    """
    ordered = np.sort(grid, axis=1)[:, :k]
    gaps = sorted((ordered - ordered[:, :1]).tolist(), key=lambda row: row[1])
    sums = [float(ordered[:, 0].sum())]
    heap = [(sums[0] + gaps[0][1], 0, 1)]
    while len(sums) < k:
        total, array, position = heapq.heappop(heap)
        sums.append(total)
        row = gaps[array]
        if position + 1 < len(row):
            heapq.heappush(heap, (total - row[position] + row[position + 1], array, position + 1))
        if array + 1 < len(gaps):
            step = gaps[array + 1][1]
            heapq.heappush(heap, (total + step, array + 1, 1))
            if position == 1:
                heapq.heappush(heap, (total - row[1] + step, array + 1, 1))
    return np.array(sums)


def outer_fold(grid: Reals, k: int) -> Reals:
    """Adds one array at a time with np.add.outer, keeping the k smallest with np.partition."""

    def best(values: Reals) -> Reals:
        return np.partition(values, k - 1)[:k] if len(values) > k else values

    sums = best(grid[0])
    for row in grid[1:]:
        sums = best(np.add.outer(sums, best(row)).ravel())
    return np.sort(sums)


def outer_fold_sums(rows: int, columns: int, k: int) -> int:
    """How many sums the fold forms in all."""
    return sum(min(columns**done, k) * min(columns, k) for done in range(1, rows))
