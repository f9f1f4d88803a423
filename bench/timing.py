"""Times rival calls in turn, so that a change in the machine's load falls on all of them."""

import math
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

# With a cold allocator, page faults would slow the rivals far more than cartsum.
WARM_ALLOCATOR = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": "8000000000"}

# On AMD's Zen 4, NumPy's AVX-512 sort takes six times as long as its AVX2 one.
NUMPY_SWITCH = "NPY_DISABLE_CPU_FEATURES"
NUMPY_CHOICES = ("", "X86_V4 AVX512_ICL AVX512_SPR")
TIME_A_SORT = """
import numpy, timeit
keys = numpy.random.default_rng(1).random(10**5)
print(min(timeit.repeat(lambda: numpy.sort(keys), number=1, repeat=20)))
"""


def _numpy_sort_seconds(disabled_features: str) -> float:
    environment = os.environ | WARM_ALLOCATOR | {NUMPY_SWITCH: disabled_features}
    return float(subprocess.check_output([sys.executable, "-c", TIME_A_SORT], env=environment))


def put_rivals_at_their_best() -> None:
    """Starts the process again if need be, since malloc and NumPy read their settings only once."""
    if NUMPY_SWITCH not in os.environ or not WARM_ALLOCATOR.items() <= os.environ.items():
        settings = WARM_ALLOCATOR | {NUMPY_SWITCH: min(NUMPY_CHOICES, key=_numpy_sort_seconds)}
        os.execve(sys.executable, sys.orig_argv, os.environ | settings)


class Timed(NamedTuple):
    seconds: float
    result: Any

    @property
    def milliseconds(self) -> str:
        return f"{self.seconds * 1e3:,.{1 if self.seconds < 0.1 else 0}f}"


def best_of(rounds: int, *calls: Callable[[], Any]) -> list[Timed]:
    """Each call's shortest time, with what it returned then."""
    best = [Timed(math.inf, None)] * len(calls)
    for _ in range(rounds):
        for i, call in enumerate(calls):
            start = time.perf_counter()
            result = call()
            seconds = time.perf_counter() - start
            if seconds < best[i].seconds:
                best[i] = Timed(seconds, result)
    return best


def run_sections(sections: Mapping[str, Callable[[], None]]) -> None:
    """Runs the sections that the command line names, or all of them."""
    names = [word for word in sys.argv[1:] if word != "--record"]
    if not set(names) <= set(sections):
        sys.exit(f"the sections are {', '.join(sections)}")
    for name in names or sections:
        sections[name]()
