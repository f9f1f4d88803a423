"""The k best sets, with several options picked from each group."""

from collections.abc import Iterable, Mapping, Set
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cartsum import _choose
from cartsum._call import check_whole_number
from cartsum._convert import in_order
from cartsum._float_mode import DefaultFloatMode
from cartsum._prior import INT64_MAX, INT64_MIN, clip_range, read_weights
from cartsum._types import Arrays, Indices, Values
from cartsum._units import snapshot

Count: TypeAlias = int | np.integer[Any] | tuple[int, int | None] | list[int] | range
Pick: TypeAlias = int | np.integer[Any] | range | Iterable[Count | None]


class Rules(NamedTuple):
    """The fields of a cartsum_picks."""

    least: list[int]
    most: list[int]
    size: int | None
    weights: list[Values] | None
    totals: tuple[int, int, int]  # low, high and step


def choose(
    groups: Arrays,
    pick: Pick,
    k: float,
    *,
    size: int | None = None,
    weights: Arrays | None = None,
    totals: range | None = None,
    largest: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: int | None = None,
) -> tuple[Values, Indices]:
    """The k best sets with `pick` options from each group, as (values, indices).

    `pick` is one count for every group, or a list with a count or an inclusive (least, most) for
    each; a `most` of None sets no limit. `size` fixes the number of options in all. `weights` has
    the shape of `groups` and holds whole numbers, and a set's total weight must be in the range
    `totals`. `decimals` rounds each value to that many places.

    A value is the set's exact sum, rounded once as by math.fsum. A row of `indices` lists its
    positions in the groups laid end to end, ascending, padded with -1. There are fewer than k rows
    if fewer sets are allowed; if none is, a ValueError says which rule can't be met.

    >>> values, indices = choose([[5, 1, 2], [10, 30]], [2, (0, 1)], 3)
    >>> values.tolist(), indices.tolist()
    ([3, 6, 7], [[1, 2, -1], [0, 1, -1], [0, 2, -1]])
    """
    if (weights is None) != (totals is None):
        raise TypeError("weights and totals go together")
    with DefaultFloatMode():
        problem = snapshot(
            groups if weights is None else in_order(groups, "groups"), False, decimals
        )
        counts = read_pick(pick, len(problem.arrays))
        rules = Rules(
            least=[least for least, _ in counts],
            most=[most for _, most in counts],
            size=None if size is None else _read_number(size, "size"),
            weights=None if weights is None else read_weights(weights, problem.arrays),
            totals=_read_totals(totals),
        )
        return _choose.choose(
            problem, rules, k, largest=largest, threads=threads, max_memory=max_memory
        )


def read_pick(pick: Any, group_count: int) -> list[tuple[int, int]]:
    """The least and the most for each group."""
    if isinstance(pick, Mapping | Set | str):
        raise TypeError(
            f"pick must be a count or a list with one for each group, not {type(pick).__name__}"
        )
    if isinstance(pick, range) or not np.iterable(pick):
        return [read_count(pick, "pick")] * group_count
    if group_count == 1 and isinstance(pick, tuple) and len(pick) == 2:
        return [read_count(pick, "pick")]
    counts = [read_count(count, f"pick[{i}]") for i, count in enumerate(pick)]
    if len(counts) == group_count:
        return counts
    hint = "; for a range of counts, pass [(least, most)] for each" if len(counts) == 2 else ""
    raise ValueError(
        f"pick needs one entry for each group, which makes {group_count}, not {len(counts)}{hint}"
    )


def read_count(count: Any, name: str) -> tuple[int, int]:
    if isinstance(count, range):
        if count.step != 1 or not count:
            raise ValueError(f"{name} must be a range of counts with no gaps, not {count}")
        count = count.start, count.stop - 1
    if isinstance(count, str) or not np.iterable(count):
        count = count, _read_number(count, name)
    ends = list(count)
    if len(ends) != 2:
        raise ValueError(f"{name} must be a count or a pair (least, most), not {count}")
    most = INT64_MAX if ends[1] is None else _read_number(ends[1], name)
    return _read_number(ends[0], name), most


def _read_number(number: Any, name: str) -> int:
    return min(check_whole_number(number, name, 0), INT64_MAX)


def check_totals(totals: object) -> None:
    if not isinstance(totals, range):
        raise TypeError(
            "totals must be a range of allowed total weights, such as range(low, high + 1), "
            f"not {type(totals).__name__}"
        )


def _read_totals(totals: range | None) -> tuple[int, int, int]:
    if totals is None:
        return INT64_MIN, INT64_MAX, 1
    check_totals(totals)
    totals = clip_range(totals, INT64_MIN, INT64_MAX)
    return (totals[0], totals[-1], totals.step if totals[1:] else 1) if totals else (1, 0, 1)
