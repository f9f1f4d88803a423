"""Exact rank statistics of all pairs, in memory linear in the samples.

Integers are added and subtracted exactly, and results are floats. A missing value (NaN, None, NA or
masked) raises ValueError unless `drop_missing` is set. Infinities may not cancel in any pair.
"""

from dataclasses import dataclass
from numbers import Real

from numpy.typing import ArrayLike

from cartsum._convert import complete_cases, ordered
from cartsum._core import location, read_vector, scale
from cartsum._float_mode import DefaultFloatMode
from cartsum._types import Values

__all__ = ["Estimate", "center", "qn", "shamos", "shift"]


@dataclass(frozen=True)
class Estimate:
    """A Hodges-Lehmann estimate. The other fields are None unless a confidence was given."""

    estimate: float
    low: float | None = None
    high: float | None = None
    confidence: float | None = None
    """The level that the interval reaches: ranks come in steps, so it exceeds the one asked for."""

    def __float__(self) -> float:
        return self.estimate


def center(
    x: ArrayLike,
    confidence: float | None = None,
    *,
    paired_with: ArrayLike | None = None,
    drop_zeros: bool = False,
    drop_missing: bool = False,
    max_memory: int | None = None,
) -> Estimate:
    """The median of (x[i] + x[j]) / 2 over i <= j, with its Wilcoxon signed-rank interval.

    With `paired_with=y` it is the center of the differences x[i] - y[i], and `drop_missing` drops
    a pair when either value is missing. `drop_zeros` leaves out the values or differences that are
    zero, as R's wilcox.test does. A sample too small for the confidence raises ValueError.

    >>> center([1, 2, 4, 8, 16, 1000], confidence=0.95)
    Estimate(estimate=8.5, low=1.0, high=1000.0, confidence=0.96875)
    """
    with DefaultFloatMode():
        if paired_with is None:
            samples = [_sample(x, "x", drop_missing)]
        else:
            pair = ordered(x, "x"), ordered(paired_with, "paired_with")
            x, paired_with = complete_cases(*pair) if drop_missing else pair
            samples = [read_vector(x, "x"), read_vector(paired_with, "paired_with")]
        return _estimate(samples, confidence, False, drop_zeros, max_memory)


def shift(
    x: ArrayLike,
    y: ArrayLike,
    confidence: float | None = None,
    *,
    drop_missing: bool = False,
    max_memory: int | None = None,
) -> Estimate:
    """The median of x[i] - y[j], with its Mann-Whitney interval.

    Samples too small for the confidence raise ValueError.

    >>> shift([11, 12, 15], [1, 2, 3, 900]).estimate
    9.5
    """
    with DefaultFloatMode():
        samples = [_sample(x, "x", drop_missing), _sample(y, "y", drop_missing)]
        return _estimate(samples, confidence, True, False, max_memory)


def shamos(x: ArrayLike, *, drop_missing: bool = False, max_memory: int | None = None) -> float:
    """The median of |x[i] - x[j]| over i < j, with no factor.

    >>> shamos(range(1, 100_001))
    29290.0
    """
    with DefaultFloatMode():
        return scale(_sample(x, "x", drop_missing), qn=False, max_memory=max_memory)


def qn(
    x: ArrayLike,
    *,
    small_sample: bool = False,
    drop_missing: bool = False,
    max_memory: int | None = None,
) -> float:
    """Rousseeuw and Croux's Qn, scaled to estimate the standard deviation of normal data.

    As in statsmodels, the factor is 2.219144 and there is no correction for small samples.
    `small_sample` applies that of R's robustbase, and gives what its Qn gives.

    >>> round(qn(range(40)), 4), round(qn(range(40), small_sample=True), 4)
    (13.3149, 12.1797)
    """
    with DefaultFloatMode():
        sample = _sample(x, "x", drop_missing)
        return scale(sample, qn=True, max_memory=max_memory, small_sample=small_sample)


def _sample(values: ArrayLike, name: str, drop_missing: bool) -> Values:
    return read_vector(complete_cases(values)[0] if drop_missing else values, name)


def _estimate(
    samples: list[Values], confidence: object, shift: bool, drop_zeros: bool, max_memory: int | None
) -> Estimate:
    if confidence is None:  # to the library, 0 means no interval
        return Estimate(location(samples, 0, shift, drop_zeros, max_memory)[0])
    if not isinstance(confidence, Real):
        raise TypeError(
            f"confidence must be a number such as 0.95, not {type(confidence).__name__}"
        )
    if not 0 < float(confidence) < 1:
        raise ValueError(f"confidence must be between 0 and 1, such as 0.95, not {confidence}")
    return Estimate(*location(samples, float(confidence), shift, drop_zeros, max_memory))
