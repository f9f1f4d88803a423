"""How much slower is the new build? Simulated timings in ms, with a few enormous stalls."""

import numpy as np
from numpy.typing import NDArray

from cartsum import stats

rng = np.random.default_rng(1)


def timings(typical: float, count: int = 500_000) -> NDArray[np.float64]:
    stalled = rng.random(count) < 0.001
    return rng.normal(typical, 5, count) + stalled * rng.exponential(100_000, count)


old, new = timings(100), timings(102)
shift = stats.shift(new, old, confidence=0.95)
print(f"shift, over {len(new) * len(old):,} pairs: {shift.low:.2f} to {shift.high:.2f} ms")
print(f"spread by Qn: {stats.qn(old):.1f} ms")
print(f"standard deviation: {old.std():.0f} ms")
