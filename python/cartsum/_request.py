"""A question about a table, in the terms of <cartsum/table.h>. _rows.pxi asks it."""

from array import array
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cartsum._call import check_whole_number
from cartsum._convert import check_number, numeral, ordered
from cartsum._core import read_array
from cartsum._types import CellNamer, Limit, Number, Values

Count: TypeAlias = int | np.integer[Any] | tuple[int, int | None] | list[int] | range
Totals: TypeAlias = range | tuple[Limit | None, Limit | None]
GroupPick: TypeAlias = tuple[str | None, int, int]  # the group or None, the least and the most

_INT64_MIN, _INT64_MAX = -(2**63), 2**63 - 1


class Column(NamedTuple):
    """Private copies of a column's cells. A missing one is NaN or None."""

    name_cell: CellNamer
    name: str = ""
    numbers: Values | None = None  # as `read_array` gives them
    texts: list[str | None] | None = None


class Budget(NamedTuple):
    column: Column
    low: str | None = None
    high: str | None = None
    step: int = 0


@dataclass
class Request:
    """The table is the columns that this holds. The binding checks the user's plain arguments."""

    k: Number | None
    largest: bool
    product: bool
    decimals: int | None
    threads: int | None
    max_memory: Number | None
    skip: Number = 0
    limit: str | None = None
    size: int | None = None
    value: Column | None = None
    group: Column | None = None
    label: Column | None = None
    groups: list[tuple[str, int]] = field(default_factory=list)  # names and lengths, if in order
    picks: list[GroupPick] = field(default_factory=list)
    budgets: list[Budget] = field(default_factory=list)
    prior: list[Column] = field(default_factory=list)  # its totals and terms
    rules: list[str] = field(default_factory=list)
    named_columns: list[Column] = field(default_factory=list)  # all that rules may name, empty
    load_column: Callable[[int], Column] | None = None  # one of those, with its cells
    slots: str | None = None
    times: Column | None = None
    fee: Column | None = None
    fee_per: Column | None = None
    target: str | None = None
    differ: int | None = None
    max_uses: int | None = None
    cell_bytes: int = 0  # what the caller needs for each cell of the results
    on_arrays: bool = False  # floats are doubles, groups are "array 0", and results are packed
    totals_name: str = "totals"  # the argument that gives a budget's range


def as_list(items: Any) -> list[Any]:
    """Narrow floats stay as they are, since as Python's floats they would print other digits."""
    if hasattr(items, "__array__") or isinstance(items, array | memoryview):
        vector = np.asanyarray(items)
        if vector.dtype.kind == "f" and vector.itemsize != 8:
            return list(vector)
    if hasattr(items, "to_pylist"):  # PyArrow's items are not Python's
        return list(items.to_pylist())
    return list(items.tolist() if isinstance(items, np.ndarray) else items)


def join(vectors: list[Values]) -> Values:
    """The vectors end to end, with no digit lost."""
    if len({vector.dtype for vector in vectors}) == 1:
        return np.concatenate(vectors)
    return read_array([item for vector in vectors for item in as_list(vector)], "arrays", False)


def read_count(count: Any, name: str, group: str | None = None) -> GroupPick:
    if isinstance(count, range):
        if count.step != 1 or not count:
            raise ValueError(f"{name} must be a range of counts with no gaps, not {count}")
        count = count.start, count.stop - 1
    ends = [count, count] if isinstance(count, str) or not np.iterable(count) else list(count)
    if len(ends) != 2:
        raise ValueError(f"{name} must be a count or a pair (least, most), not {count}")
    ends[1] = _INT64_MAX if ends[1] is None else ends[1]
    least, most = (min(check_whole_number(end, name, 0), _INT64_MAX) for end in ends)
    return group, least, most


def read_numeral(number: Limit | None, name: str) -> str | None:
    return None if number is None else numeral(check_number(number, name))


def read_range(column: Column, totals: range) -> Budget:
    """The library counts steps up from the low end, so that must be a total which fits int64."""
    totals = totals[::-1] if totals.step < 0 else totals
    low = max(totals.start, _INT64_MIN + (totals.start - _INT64_MIN) % totals.step)
    totals = range(low, min(totals.stop, _INT64_MAX + 1), totals.step)
    if not totals:
        return Budget(column, "1", "0")
    return Budget(column, str(low), str(totals[-1]), totals.step if totals[1:] else 0)


def read_named_picks(pick: Any, names: dict[Hashable, str]) -> list[GroupPick]:
    if not isinstance(pick, Mapping):
        return [] if pick is None else [read_count(pick, "pick")]
    if not pick:  # the library would take that for no pick at all
        raise ValueError("pick must name every group, but is empty")
    return [read_count(pick[key], f"pick[{key!r}]", names.get(key, str(key))) for key in pick]


def read_budget(column: Column, totals: Any) -> Budget:
    if isinstance(totals, range):
        return read_range(column, totals)
    if not isinstance(totals, tuple) or len(totals) != 2:
        raise TypeError(f"totals must be a range or an inclusive pair (low, high), not {totals!r}")
    low, high = (read_numeral(end, "an end of totals") for end in totals)
    return Budget(column, low, high)


def read_text(text: Any, name: str) -> str:
    if not isinstance(text, str):
        raise TypeError(f"{name} must be text, not {type(text).__name__}")
    if "\0" in text:  # the library would take it for the end
        raise ValueError(f"{name} holds a NUL character: {text!r}")
    return text


def read_slots(slots: Any) -> str:
    if isinstance(slots, Mapping):
        slots = [f"{name}={check_whole_number(slots[name], 'slots', 0)}" for name in slots]
    if np.iterable(slots) and not isinstance(slots, str):
        slots = ",".join(map(str, ordered(slots, "slots")))
    return read_text(slots, "slots")
