"""One row against the floor and the rivals, with the answers checked."""

from dataclasses import dataclass

import numpy as np

from bench.select.sides import Input, Kind, Side, best_times, kernel_name
from bench.select.workloads import Floats, Workload

ALPHAS = (1.05, 1.1, 1.2)
LEVELS = ("avx512", "avx2", "portable")


@dataclass(frozen=True)
class Result:
    """Seconds by side; a ragged row has no rivals, since they take only equal lengths."""

    row: Workload
    seconds: dict[str, float]
    peak_bytes: int

    def nanoseconds(self, side: str) -> float:
        return self.seconds[side] * 1e9 / self.row.k

    def gain(self, rival: str, side: str) -> float:
        return self.seconds[rival] / self.seconds[side]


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


def _check(row: Workload, own: dict[str, Side], rivals: dict[str, Side]) -> None:
    """The rivals add in other orders, so only they get a tolerance."""
    expected = own["sorted"].answer()
    for name, side in own.items():
        if "int64" not in name and not np.array_equal(np.sort(side.answer()), expected):
            raise AssertionError(f"{row.name}: {name} differs from the sorted answer")
    tolerance = 1e-12 * float(np.abs(expected).max())
    for name, side in rivals.items():
        if not np.allclose(np.sort(side.answer()), expected, rtol=0, atol=tolerance):
            raise AssertionError(f"{row.name}: {name} disagrees")


def race(row: Workload, *, with_rivals: bool = True, variants: bool = False) -> Result:
    arrays = row.draw()
    source = Input(arrays)
    out = np.ones(row.k)
    own = _own_sides(arrays, row.k, out, variants)
    rivals = {}
    if with_rivals and len(set(source.lengths)) == 1:
        rivals = {f"tree {a}": Side(Kind.LAYER_TREE, source, row.k, out, alpha=a) for a in ALPHAS}
        rivals["heap"] = Side(Kind.HEAP, source, row.k, out)
    _check(row, own, rivals)
    rounds = 3 if row.is_large else 15
    seconds = best_times({"floor": Side(Kind.FLOOR, source, row.k, out), **own, **rivals}, rounds)
    if rivals:
        seconds["tree"] = min(seconds[f"tree {alpha}"] for alpha in ALPHAS)
    return Result(row, seconds, max(own[order].peak_bytes() for order in ("sorted", "unsorted")))
