"""Amounts in cents, payments to match, and a big-integer bitset that matches them."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Cents = NDArray[np.int64]


def _of_some(count: Callable[[int], int]) -> Callable[[np.random.Generator, Cents], int]:
    return lambda rng, cents: int(rng.choice(cents, count(len(cents)), replace=False).sum())


def _unmet(rng: np.random.Generator, cents: Cents) -> int:
    """Makes the amounts even, and the payment odd."""
    cents -= cents % 2
    return int(rng.choice(cents, 10, replace=False).sum()) + 1


PAYMENTS = {
    "3 amounts": _of_some(lambda count: 3),
    "10 amounts": _of_some(lambda count: 10),
    "a third of them": _of_some(lambda count: count // 3),
    "nothing meets it": _unmet,
}


def draw_payment(kind: str, seed: int) -> tuple[Cents, int]:
    """From 30 to 500 amounts, of $10 to $5,000."""
    rng = np.random.default_rng(seed)
    cents = rng.integers(1000, 500_001, int(30 * (500 / 30) ** rng.random()))
    return cents, PAYMENTS[kind](rng, cents)


def by_bitset(cents: Cents, payment: int) -> int:
    """The greatest total up to the payment, found with a subset that has it."""
    mask, reachable = (1 << payment + 1) - 1, [1]
    amounts = cents.tolist()
    for amount in amounts:
        reachable.append((reachable[-1] | reachable[-1] << amount) & mask)
        if reachable[-1].bit_length() > payment:
            break
    left, subset = reachable[-1].bit_length() - 1, []
    for count in range(len(reachable) - 1, 0, -1):
        if not reachable[count - 1] >> left & 1:
            subset.append(amounts[count - 1])
            left -= subset[-1]
    return sum(subset)
