"""The four statistics and their intervals, bit for bit."""

from functools import partial

import numpy as np

from bench.stats import samples
from tests.release.comparison import Comparison, same_bits
from tests.release.library import Array, Estimate, Input, Library, Options
from tests.release.problems import Rng, log_uniform

KINDS = samples.KINDS | {
    "small int64": lambda rng, n: rng.integers(-20, 20, n),
    "some infinite": lambda rng, n: np.where(rng.random(n) < 1.5 / n, np.inf, rng.normal(size=n)),
}


def _estimate(
    name: str, source: Input, level: float, library: Library, options: Options
) -> list[Array]:
    result = Estimate()
    library.call(name, source, level, options, result)
    return [np.array(result.numbers)]


def _scale(name: str, source: Input, library: Library, options: Options) -> list[Array]:
    result = np.zeros(1)
    library.call(name, source, options, result)
    return [result]


def compare_statistics(both: Comparison, rng: Rng, seed: int) -> None:
    kind = list(KINDS)[seed % len(KINDS)]
    sizes = [log_uniform(rng, 1, 60_000) for _ in range(2)]
    x, paired, y = (KINDS[kind](rng, size) for size in (sizes[0], *sizes))
    level = float(rng.choice([0, 0.5, 0.95, 0.999]))
    questions = {
        "center": partial(_estimate, "center", Input([x]), level),
        "paired center": partial(_estimate, "center", Input([x, paired]), level),
        "shift": partial(_estimate, "shift", Input([x, y]), level),
        "shamos": partial(_scale, "shamos", Input([x])),
        "qn": partial(_scale, "qn", Input([x])),
    }
    for topic, ask in questions.items():
        both.check(topic, f"{kind}, sizes {sizes}, level {level}", {}, ask, same_bits)
