"""The distribution of X1 + X2 + ... + Xm: its public form, over _tally.pxi."""

import os
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cartsum._convert import in_order, listed
from cartsum._core import Tally
from cartsum._float_mode import DefaultFloatMode
from cartsum._types import Arrays, Limit, Number, Values


class Distribution:
    """What `distribution` returns. Its methods are those of scipy.stats, and take a number or an
    array of them. Its arrays are computed when they are first read, and are read-only."""

    def __init__(self, *arguments: Any) -> None:
        self._tally = Tally(*arguments)
        self._columns: dict[str, Values] = {}
        self._locks: dict[int, threading.RLock] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Distribution, self._tally.arguments

    def __len__(self) -> int:
        return self._tally.size

    def __repr__(self) -> str:
        return f"<Distribution of {len(self):,} sums, from {self.values[0]} to {self.values[-1]}>"

    @property
    def values(self) -> Values:
        """Every sum that some tuple has, in ascending order."""
        return self._column("values")

    @property
    def probabilities(self) -> Values:
        """The probability of each of the values."""
        return self._column("probabilities")

    @property
    def counts(self) -> Values:
        """How many tuples have each of the values, whatever their probabilities.

        They are int64 if there are under 2^63 tuples, and otherwise Python's integers.
        """
        return self._column("counts")

    def cdf(self, x: ArrayLike | Limit) -> Any:
        """P(sum <= x)."""
        return self._ask(self._tally.tails, x, "x", above=False)

    def sf(self, x: ArrayLike | Limit) -> Any:
        """P(sum > x). It keeps its digits where 1 - cdf(x) would be 0."""
        return self._ask(self._tally.tails, x, "x", above=True)

    def ppf(self, q: ArrayLike) -> Any:
        """The least value whose cdf is at least q. Its probability is over 0 unless q is 0."""
        return self._ask(self._tally.quantiles, q, "q", above=False)

    def isf(self, q: ArrayLike) -> Any:
        """The least value whose sf is at most q. Its probability is over 0 unless q is 1."""
        return self._ask(self._tally.quantiles, q, "q", above=True)

    def _lock(self) -> threading.RLock:
        """Each process has its own, since a fork may copy a lock that another thread holds."""
        return self._locks.setdefault(os.getpid(), threading.RLock())

    def _column(self, name: str) -> Values:
        """Before Python 3.12, cached_property would make all distributions share one lock."""
        with self._lock(), DefaultFloatMode():
            if name not in self._columns:
                self._columns[name] = getattr(self._tally, name)()
                self._columns[name].flags.writeable = False
            return self._columns[name]

    def _ask(self, query: Callable[..., Values], points: Any, name: str, above: bool) -> Any:
        """`name` is "x" for limits, which keep their type, or "q" for probabilities."""
        with self._lock(), DefaultFloatMode():
            points = np.array(listed(points, name), np.float64 if name == "q" else None)
            results = query(points.ravel(), above)
        return results.reshape(points.shape) if points.shape else results.item()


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
        if probabilities is not None:
            arrays = in_order(arrays, "arrays")
        return Distribution(arrays, probabilities, decimals, threads, max_memory)
