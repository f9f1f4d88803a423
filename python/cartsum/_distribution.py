"""The distribution of X1 + X2 + ... + Xm: its public form, over _tally.pyx."""

import threading
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cartsum._float_mode import DefaultFloatMode
from cartsum._tally import Tally
from cartsum._types import Arrays, Limit, Number, Values


class Distribution:
    """What `distribution` returns. Its methods are those of scipy.stats, and take a number or an
    array of them. Its arrays are computed when they are first read, and are read-only."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._lock = threading.RLock()

    def __len__(self) -> int:
        return self._size

    def __repr__(self) -> str:
        return f"<Distribution of {len(self):,} sums, from {self.ppf(0)} to {self.ppf(1)}>"

    @cached_property
    def values(self) -> Values:
        """Every sum that some tuple has, in ascending order."""
        return self._read(self._tally.values)

    @cached_property
    def probabilities(self) -> Values:
        """The probability of each of the values."""
        return self._read(self._tally.probabilities)

    @cached_property
    def counts(self) -> Values:
        """How many tuples have each of the values, whatever their probabilities.

        They are int64 if there are under 2^63 tuples, and otherwise Python's integers.
        """
        return self._read(self._count)

    def cdf(self, x: ArrayLike | Limit) -> Any:
        """P(sum <= x)."""
        return self._tails(x, above=False)

    def sf(self, x: ArrayLike | Limit) -> Any:
        """P(sum > x). It keeps its digits where 1 - cdf(x) would be 0."""
        return self._tails(x, above=True)

    def ppf(self, q: ArrayLike) -> Any:
        """The least of the values whose cdf is at least q."""
        return self._quantiles(q, above=False)

    def isf(self, q: ArrayLike) -> Any:
        """The least of the values whose sf is at most q."""
        return self._quantiles(q, above=True)

    @cached_property
    def _size(self) -> int:
        return self._tally.size()

    def _read(self, reader: Callable[[int], Values]) -> Values:
        with self._lock, DefaultFloatMode():
            column = reader(self._size)
        column.flags.writeable = False
        return column

    def _count(self, size: int) -> Values:
        words = self._tally.count_words(size)
        if self._tally.has_few_tuples():
            return words[:, 0].view(np.int64)
        return np.array([int.from_bytes(row.tobytes(), "little") for row in words], object)

    def _tails(self, x: Any, above: bool) -> Any:
        with self._lock, DefaultFloatMode():
            return _shaped(self._tally.tails(x, above), np.shape(x))

    def _quantiles(self, q: ArrayLike, above: bool) -> Any:
        with self._lock, DefaultFloatMode():
            wanted = np.array(q, np.float64, order="C")
            return _shaped(self._tally.quantiles(wanted, above), wanted.shape)


def _shaped(results: Values, shape: tuple[int, ...]) -> Any:
    return results.reshape(shape) if shape else results.item()


def distribution(
    arrays: Arrays,
    *,
    probabilities: Arrays | None = None,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> Distribution:
    """The distribution of the sum when one option of each array is drawn, independently.

    Args:
        arrays: As for `smallest`. The sums must be exact, so floats that are not whole numbers
            need `decimals`. Infinities are allowed.
        probabilities: One for each option, in the shape of `arrays`. Those of an array add up to
            1. Without it an array's options are equally likely.
        decimals: Round each value to this many places, and add exactly.

    Raises:
        ValueError: Bad input, or floats whose sums would be rounded.
        MemoryError: The sums take too many values. The message says what decimals would fit.

    >>> dice = distribution([range(1, 7)] * 3)
    >>> dice.values[:4].tolist(), dice.counts[:4].tolist()
    ([3, 4, 5, 6], [1, 3, 6, 10])
    >>> dice.cdf(10), dice.isf(0.05)
    (0.5, 15)
    """
    with DefaultFloatMode():
        return Distribution(Tally(arrays, probabilities, decimals, threads, max_memory))
