"""Times rival calls in turn, so that a change in the machine's load falls on all of them."""

import math
import os
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

# With a cold allocator, page faults would slow the rivals far more than cartsum.
WARM_ALLOCATOR = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": "8000000000"}


def warm_the_allocator() -> None:
    """Starts the process again if need be, since malloc reads its settings only once."""
    if not WARM_ALLOCATOR.items() <= os.environ.items():
        os.execve(sys.executable, sys.orig_argv, os.environ | WARM_ALLOCATOR)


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
