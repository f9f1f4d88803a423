"""One problem against the floor and the rivals, with the answers checked."""

from dataclasses import dataclass

import numpy as np

from bench.select.rivals import best_rival, rival_sides
from bench.select.sides import Input, Kind, Side, best_times, kernel_name
from bench.select.workloads import Floats, Workload

ORDERS = ("unsorted", "sorted")
LEVELS = ("avx512", "avx2", "portable")


@dataclass(frozen=True)
class Result:
    """Seconds by side; a ragged row has no rivals, since they take only equal lengths."""

    row: Workload
    seconds: dict[str, float]
    peak_bytes: int
    has_rivals: bool

    def nanoseconds(self, side: str) -> float:
        return self.seconds[side] * 1e9 / self.row.k

    def gain(self, order: str, variant: str = "") -> float:
        """The best rival's time over cartsum's."""
        own = self.seconds[f"{order} {variant}".strip()]
        return self.seconds[best_rival(self.seconds, order)] / own


def usable_levels() -> list[str]:
    return [level for level in LEVELS if kernel_name(level) == level]


def _own_sides(arrays: list[Floats], k: int, out: Floats, variants: bool) -> dict[str, Side]:
    source = Input(arrays)
    sides = {}
    for order, unsorted in (("unsorted", 1), ("sorted", 0)):
        sides[order] = Side(Kind.TOP, source, k, out, unsorted=unsorted)
        if not variants:
            continue
        for level in usable_levels():
            sides[f"{order} {level}"] = Side(
                Kind.TOP, source, k, out, level=level, unsorted=unsorted
            )
        whole = Input([(array * 2**24).astype(np.int64) for array in arrays])
        sides[f"{order} int64"] = Side(Kind.TOP, whole, k, out, unsorted=unsorted)
        sides[f"{order} two threads"] = Side(Kind.TOP, source, k, out, unsorted=unsorted, threads=2)
    return sides


def _agreed_answer(row: Workload, own: dict[str, Side]) -> Floats:
    expected = own["sorted"].answer()
    for name, side in own.items():
        if "int64" not in name and not np.array_equal(np.sort(side.answer()), expected):
            raise AssertionError(f"{row}: {name} differs from the sorted answer")
    return expected


def race(
    row: Workload,
    arrays: list[Floats],
    *,
    with_rivals: bool = True,
    variants: bool = False,
    turn: float = 0.05,
) -> Result:
    source = Input(arrays)
    out = np.ones(row.k)
    own = _own_sides(arrays, row.k, out, variants)
    expected = _agreed_answer(row, own)
    has_rivals = with_rivals and len(set(source.lengths)) == 1
    rivals = rival_sides(str(row), source, expected, out) if has_rivals else {}
    sides = {"floor": Side(Kind.FLOOR, source, row.k, out), **own, **rivals}
    seconds = best_times(sides, 3 if max(row.k, len(source.data)) >= 10**5 else 9, turn)
    return Result(row, seconds, max(own[order].peak_bytes() for order in ORDERS), has_rivals)
