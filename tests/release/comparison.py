"""Puts one question to both libraries, and counts the questions by topic."""

import time
from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from tests.release.library import (
    CANCELLED,
    MEMORY_LIMIT,
    OVERFLOW,
    Array,
    Library,
    Options,
    Progress,
    Refused,
)

Answer = TypeVar("Answer")

# A small limit for the release keeps deep queries quick. Today's library has more, since the
# promise is about answers, and memory has benchmarks of its own.
RELEASED_MEMORY = 48 << 20
TODAYS_MEMORY = 1 << 30
# The release hangs on some ties, and such a question is dropped. A hang of today's is a difference.
RELEASED_SECONDS = 2
TODAYS_SECONDS = 60


class Difference(Exception):
    """Today's answer is not the released one."""


def require(condition: Any, complaint: str) -> None:
    if not condition:
        raise Difference(complaint)


def same_bits(released: list[Array], today: list[Array]) -> None:
    for part, (old, new) in enumerate(zip(released, today, strict=True)):
        require(old.shape == new.shape, f"part {part} had shape {old.shape}, now {new.shape}")
        if old.tobytes() != new.tobytes():
            bits = f"u{old.itemsize}"
            row = np.argwhere(old.view(bits) != new.view(bits))[0][0]
            raise Difference(f"part {part}, row {row} was {old[row]!r}, now {new[row]!r}")


class Comparison:
    def __init__(self, released: Library, today: Library) -> None:
        self.released, self.today = released, today
        self.answered: Counter[str] = Counter()
        self.too_large = 0

    def check(
        self,
        topic: str,
        detail: str,
        settings: dict[str, int],
        ask: Callable[[Library, Options], Answer],
        agree: Callable[[Answer, Answer], None],
    ) -> Answer | None:
        """Returns the released answer, or None where the release refuses the question."""
        old = _answer(ask, self.released, _options(RELEASED_MEMORY, RELEASED_SECONDS, settings))
        if isinstance(old, Refused) and old.status in (MEMORY_LIMIT, CANCELLED):
            self.too_large += 1
            return None
        new = _answer(ask, self.today, _options(TODAYS_MEMORY, TODAYS_SECONDS, settings))
        try:
            if isinstance(old, Refused) or isinstance(new, Refused):
                _same_refusal(old, new)
                return None
            agree(old, new)
        except Difference as difference:
            raise Difference(f"{topic} of {detail} with {settings}: {difference}") from None
        self.answered[topic] += 1
        return old


def _options(memory: int, seconds: float, settings: dict[str, int]) -> Options:
    deadline = time.process_time() + seconds
    is_overdue = Progress(lambda *_: time.process_time() > deadline)
    return Options(memory_limit=memory, progress=is_overdue, **settings)


def _answer(
    ask: Callable[[Library, Options], Answer], library: Library, options: Options
) -> Answer | Refused:
    try:
        return ask(library, options)
    except Refused as refusal:
        return refusal


def _same_refusal(old: object, new: object) -> None:
    # A count past 2^63 - 1 may show as an overflow or, before that is known, as too much memory.
    statuses = [each.status if isinstance(each, Refused) else 0 for each in (old, new)]
    outcomes = [each if isinstance(each, Refused) else "an answer" for each in (old, new)]
    require(
        statuses[0] == statuses[1] or statuses == [OVERFLOW, MEMORY_LIMIT],
        f"it gave {outcomes[0]}, and now gives {outcomes[1]}",
    )
