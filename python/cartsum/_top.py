"""The command's `top` for Python: names in, names out."""

import math
import re
import warnings
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import numpy as np

from cartsum import _convolve
from cartsum._call import afford, check_whole_number
from cartsum._float_mode import DefaultFloatMode
from cartsum._picks import Count, check_totals, choose, read_count
from cartsum._prior import INT64_MAX, read_weighted
from cartsum._selection import largest as largest_sums
from cartsum._selection import smallest as smallest_sums
from cartsum._tables import Columns, Group, Roles, read_table
from cartsum._types import Indices, Values

# Floats are taken for decimals if none has more places than this, and their sums in those units
# stay so small that each is a float of its own.
_MOST_PLACES = 12
_MOST_UNITS = 2**53

# A table of Python's objects, with the arrays that it is made from.
_BYTES_PER_ROW = 120
_BYTES_PER_CELL = 24

_PLACE = re.compile(r"\b(?:array|weights) (\d+)(?:, position (\d+))?")


def top(
    table: Any,
    k: float,
    *,
    group: Hashable | None = None,
    value: Hashable | None = None,
    label: Hashable | None = None,
    pick: Count | Mapping[Any, Count] | None = None,
    size: int | None = None,
    weight: Hashable | Mapping[Any, Any] | None = None,
    totals: range | None = None,
    largest: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: int | None = None,
) -> Any:
    """The k best combinations, as a table with `rank`, `sum` and the options chosen.

    `table` is a pandas or Polars frame with one option a row, whose columns `group`, `value`,
    `label` and `weight` name; the result is a frame of the same kind. Or it maps each group's name
    to its values or to {label: value}; `weight` is then a mapping of the same shape, and the result
    is a dict of columns.

    One option is taken from each group, unless `pick` gives a count or an inclusive (least, most),
    for all groups or by the name of each. `size` fixes the number of options in all. The total
    weight must be in the range `totals`. Floats such as 0.10 are added as the decimals that they
    print as, and `decimals` rounds them first.

    >>> top({"frame": {"steel": 310, "carbon": 690}, "wheels": {"alloy": 95.5}}, 1)
    {'rank': [1], 'sum': [405.5], 'frame': ['steel'], 'wheels': ['alloy']}
    """
    if (weight is None) != (totals is None):
        raise TypeError("weight and totals go together")
    if totals is not None:
        check_totals(totals)
    with DefaultFloatMode():
        groups, make = read_table(table, Roles(group, value, label, weight))
        if not groups:
            raise ValueError("the table has no options")
        counts = _read_counts(groups, pick, size)
        arrays = [each.values for each in groups]
        weights: Any = None if weight is None else [each.weights for each in groups]
        options: dict[str, Any] = {"threads": threads, "max_memory": max_memory}
        options["decimals"] = _find_decimals(arrays) if decimals is None else decimals
        try:
            if counts is None:
                if totals is None:  # the number of rows is known, so nothing need be found first
                    tuples = math.prod(map(len, arrays))
                    _afford(min(check_whole_number(k, "k", 0), tuples), len(groups), max_memory)
                sums, indices = _one_of_each(arrays, k, weights, totals, largest, options)
                _afford(len(sums), len(groups), max_memory)
                places = [indices[:, [i]] for i in range(len(groups))]
            else:
                rules: dict[str, Any] = {"size": size, "weights": weights, "totals": totals}
                sums, indices = choose(arrays, counts, k, largest=largest, **rules, **options)
                widths = _count_places(groups, counts, size)
                _afford(len(sums), sum(widths), max_memory)
                places = list(_deal(groups, widths, indices))
        except (TypeError, ValueError) as error:
            error.args = (_PLACE.sub(lambda place: _name_place(groups, place), str(error)),)
            raise
    if k > 0 and len(sums) == 0:
        warnings.warn("no combination has an allowed total weight", stacklevel=2)
    return make(_result_columns(groups, sums, places))


def _afford(rows: int, columns: int, max_memory: int | None) -> None:
    afford(rows * (_BYTES_PER_ROW + _BYTES_PER_CELL * columns), max_memory)


def _read_counts(groups: list[Group], pick: Any, size: int | None) -> list[tuple[int, int]] | None:
    if pick is None and size is None:
        return None
    if not isinstance(pick, Mapping):
        return [read_count((0, None) if pick is None else pick, "pick")] * len(groups)
    names = dict.fromkeys(each.name for each in groups)
    if unknown := [name for name in pick if name not in names]:
        raise ValueError(f"pick names {unknown[0]!r}, but the groups are {_list_some(list(names))}")
    if unnamed := [name for name in names if name not in pick]:
        raise ValueError(
            f"pick must name every group, and lacks {_list_some(unnamed)}; "
            "a count of 0 leaves a group out"
        )
    return [read_count(pick[name], f"pick[{name!r}]") for name in names]


def _list_some(names: list[Hashable], shown: int = 8) -> str:
    more = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(map(repr, names[:shown])) + more


def _name_place(groups: list[Group], place: re.Match[str]) -> str:
    group = groups[int(place[1])]
    return f"group {group.name!r}" if place[2] is None else group.describe(int(place[2]))


def _find_decimals(arrays: list[list[Any]]) -> int | None:
    """The places that the floats print with, or None if there are no floats or too many places."""
    numbers = [item for array in arrays for item in array if isinstance(item, float | np.floating)]
    # A narrow float's digits are those that it prints with.
    floats = np.array([item if isinstance(item, float) else float(str(item)) for item in numbers])
    floats = floats[np.isfinite(floats)]
    whole = sum(abs(int(item)) for array in arrays for item in array if type(item) is int)
    if len(floats) == 0 or np.abs(floats).max() >= _MOST_UNITS or whole >= _MOST_UNITS:
        return None
    reach = float(np.abs(floats).sum()) + whole
    for places in range(_MOST_PLACES + 1):
        if reach * 10**places < _MOST_UNITS and np.array_equal(floats.round(places), floats):
            return places
    return None


def _one_of_each(
    arrays: Any, k: float, weights: Any, totals: range | None, largest: bool, options: Any
) -> tuple[Values, Indices]:
    if totals is None:
        select = largest_sums if largest else smallest_sums
        found: tuple[Values, Indices] = select(arrays, k, return_indices=True, **options)
        return found
    decimals = options.pop("decimals")
    question = read_weighted(arrays, weights, totals, False, decimals)
    return _convolve.with_prior(*question, k, largest=largest, product=False, **options)


def _count_places(
    groups: list[Group], counts: list[tuple[int, int]], size: int | None
) -> list[int]:
    spare = INT64_MAX if size is None else int(size) - sum(least for least, _ in counts)
    pairs = zip(groups, counts, strict=True)
    return [min(most, len(group.values), least + spare) for group, (least, most) in pairs]


def _deal(groups: list[Group], widths: list[int], indices: Indices) -> Iterator[Indices]:
    """For each group, its own positions, with a column for each place and -1 in an empty one."""
    padded = np.pad(indices, [(0, 0), (0, 1)], constant_values=-1)
    starts = np.zeros((len(indices), 1), np.intp)
    first = 0
    for group, width in zip(groups, widths, strict=True):
        places = np.arange(width)
        ahead = np.take_along_axis(padded, np.minimum(starts + places, indices.shape[1]), axis=1)
        own = (ahead >= 0) & (ahead < first + len(group.values))
        yield np.where(own, ahead - first, -1)
        starts += own.sum(axis=1, keepdims=True)
        first += len(group.values)


def _result_columns(groups: list[Group], sums: Values, places: list[Indices]) -> Columns:
    columns: Columns = {"rank": list(range(1, len(sums) + 1)), "sum": sums.tolist()}
    totals = np.zeros(len(sums), np.int64)
    for group, positions in zip(groups, places, strict=True):
        # Position -1, an empty place, takes the last item.
        shown = [*(group.values if group.labels is None else group.labels), None]
        for place, column in enumerate(positions.T.tolist(), 1):
            name = f"{group.name}_{place}" if positions.shape[1] > 1 else str(group.name)
            _add_column(columns, name, [shown[position] for position in column])
        if group.weights is not None:
            totals += np.array([*map(int, group.weights), 0], np.int64)[positions].sum(axis=1)
    if groups[0].weights is not None:
        _add_column(columns, "total", totals.tolist())
    return columns


def _add_column(columns: Columns, name: str, cells: list[Any]) -> None:
    """A repeated name gets a suffix, as in the command."""
    unique, copy = name, 1
    while unique in columns:
        copy += 1
        unique = f"{name}_{copy}"
    columns[unique] = cells
