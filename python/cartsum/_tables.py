"""Reads the options of a frame or a mapping, and makes tables of the same kind."""

import math
from collections.abc import Hashable, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from importlib import import_module
from numbers import Real
from typing import Any

import numpy as np

from cartsum._convert import is_missing, ordered
from cartsum._core import read_array
from cartsum._request import Column, as_list
from cartsum._types import Indices, Values

_NUMBERS = (Real, Decimal, np.bool_)


class Table:
    """A mapping of columns, which are read on demand. Its results are a dict of lists."""

    cell_bytes = 32  # for each cell of the results, with the arrays that it is made from

    def __init__(self, native: Any) -> None:
        self.native = native
        self.names = list(native if isinstance(native, Mapping) else native.columns)
        self.groups: dict[Hashable, int] = {}  # their lengths, if the rows are in groups already
        self._loaded: dict[Any, list[Any]] = {}

    def cells(self, name: Any, argument: str) -> list[Any]:
        if name not in self.names:
            known = ", ".join(map(repr, self.names))
            raise ValueError(f"{argument}={name!r} is not a column; the columns are {known}")
        cells = self._loaded[name] = self._loaded.get(name) or self._load(name)
        first = next(iter(self._loaded))
        if len(cells) != (length := len(self._loaded[first])):
            raise ValueError(f"{name!r} has {len(cells)} rows, but {first!r} has {length}")
        return cells

    def numbers(self, name: Any, argument: str, real: bool = False) -> Column:
        cells = [math.nan if is_missing(cell) else cell for cell in self.cells(name, argument)]
        numbers = read_array(cells, f"the {argument}", real, self.name_row)
        return Column(self.name_row, "" if self.groups else str(name), numbers)

    def texts(self, name: Any, argument: str, spell: Any = str) -> Column:
        texts = [None if is_missing(cell) else spell(cell) for cell in self.cells(name, argument)]
        return Column(self.name_row, str(name), texts=texts)

    def as_found(self, name: Any, argument: str) -> Column:
        """As text, and also as numbers if that is all it holds."""
        column = self.texts(name, argument, _spell_cell)
        if all(is_missing(c) or isinstance(c, _NUMBERS) for c in self.cells(name, argument)):
            return column._replace(numbers=self.numbers(name, argument).numbers)
        return column

    def name_row(self, row: int) -> str:
        return f"row {row}"

    def _load(self, name: Any) -> list[Any]:
        return as_list(ordered(self.native[name], name))

    def new_options(self, cells: list[Any]) -> Any:
        """What `take` draws a column of the results from."""
        return np.fromiter(cells, object, len(cells))

    def take(self, options: Any, positions: Indices) -> Any:
        return options.take(positions)

    def make(self, columns: dict[str, Values]) -> Any:
        return {name: column.tolist() for name, column in columns.items()}


def _spell_cell(cell: Any) -> str:
    """pandas keeps a date as its midnight, but a rule spells it as a date."""
    return str(cell).removesuffix(" 00:00:00") if isinstance(cell, datetime) else str(cell)


def spell_groups(keys: Iterable[Hashable]) -> dict[Hashable, str]:
    """Each group's name as text, which is all that the library knows it by."""
    named: dict[str, Hashable] = {}
    for key in dict.fromkeys(key for key in keys if not is_missing(key)):
        if (other := named.setdefault(str(key), key)) is not key:
            raise ValueError(f"the groups {other!r} and {key!r} print alike; rename one of them")
    return {key: name for name, key in named.items()}


# ---- Mappings of groups ----


class Groups(Table):
    """A mapping of each group to its options, as a table of group, label, value and weight."""

    def __init__(self, groups: Mapping[Any, Any], weights: Any) -> None:
        if weights is not None and not isinstance(weights, Mapping):
            raise TypeError("the weights of a mapping must be a mapping of the same shape")
        super().__init__({"value": [], "label": [], "group": []})
        if weights is not None:
            self.names.append("weight")
            self.native["weight"] = []
        self.shown: list[Any] = []  # each option's label, or in a group with none its value
        self._places: list[tuple[Hashable, str, Any]] = []
        for name in groups:
            self._add(name, groups[name], weights)

    def name_row(self, row: int) -> str:
        return "{!r}, {} {!r}".format(*self._places[row])

    def _add(self, name: Hashable, options: Any, weights: Mapping[Any, Any] | None) -> None:
        if is_missing(name):
            raise ValueError(f"the name of a group is missing ({name})")
        if isinstance(options, str) or not np.iterable(options):
            kind = type(options).__name__
            raise TypeError(f"{name!r} must map to values or to {{label: value}}, not to {kind}")
        items = getattr(options, "items", None)  # a pandas Series is no Mapping
        labels = [label for label, _ in items()] if items else None
        is_series = hasattr(options, "__array__")  # whose items() would widen a float32
        values = [value for _, value in items()] if items and not is_series else as_list(options)
        self.groups[name] = len(values)
        self.native["group"] += [name] * len(values)
        self.native["value"] += values
        self.native["label"] += labels or [None] * len(values)
        self.shown += labels or values
        word = "option" if labels else "position"
        self._places += [(name, word, key) for key in labels or range(len(values))]
        if weights is not None:
            ordered(options, repr(name))
            self.native["weight"] += self._read_weights(name, labels, weights)

    def _read_weights(self, name: Hashable, labels: Any, weights: Mapping[Any, Any]) -> list[Any]:
        if name not in weights:
            raise ValueError(f"{name!r} has no weights")
        own = weights[name]
        if hasattr(own, "items") and labels is not None:
            return [own.get(label) for label in labels]
        if isinstance(own, Mapping):
            raise TypeError(f"{name!r} has labels for its weights, but none for its values")
        listed = as_list(ordered(own, "weights"))
        if len(listed) != self.groups[name]:
            raise ValueError(f"{name!r} has {self.groups[name]} values, but {len(listed)} weights")
        return listed


# ---- Data frames ----


class Frame(Table):
    """Any eager frame that Narwhals knows."""

    cell_bytes = 24

    def __init__(self, frame: Any, narwhals: Any) -> None:
        super().__init__(frame)
        self._narwhals = narwhals
        self._library = narwhals.get_native_namespace(frame)
        index = narwhals.maybe_get_index(frame)
        self._index = range(len(frame)) if index is None else index.tolist()

    def name_row(self, row: int) -> str:
        return f"row {self._index[row]!r}"

    def _load(self, name: Any) -> list[Any]:
        column = self.native.get_column(name)
        is_narrow = column.dtype.is_float() and column.dtype != self._narwhals.Float64
        items = as_list(column.to_numpy()) if is_narrow else column.to_list()
        for row in column.is_null().arg_true().to_list():
            items[row] = None
        return items

    def new_options(self, cells: list[Any]) -> Any:
        return self._narwhals.from_dict({"": cells}, backend=self._library).get_column("")

    def take(self, options: Any, positions: Indices) -> Any:
        return options[positions.view(np.uint32)].to_native()

    def make(self, columns: dict[str, Values]) -> Any:
        return self._narwhals.from_dict(columns, backend=self._library).to_native()


class PandasFrame(Frame):
    def new_options(self, cells: list[Any]) -> Any:
        """Beside an empty place, pandas would turn whole numbers such as IDs into floats."""
        is_whole = {type(cell) for cell in cells} == {int, type(None)}
        return self._library.array(cells) if is_whole else self._library.Series(cells).array

    def take(self, options: Any, positions: Indices) -> Any:
        if getattr(options.dtype, "storage", None) != "pyarrow":
            return options.take(positions)
        # Arrow's strings, whose take in pandas spends a fifth of its time checking the positions.
        take, strings = import_module("pyarrow.compute").take, options.__arrow_array__()
        return options.dtype.__from_arrow__(take(strings, positions, boundscheck=False))

    def make(self, columns: dict[str, Values]) -> Any:
        return self._library.DataFrame(columns, copy=False)


def read_frame(table: Any, has_value: bool) -> Frame:
    expected = f"table must be a data frame or a mapping, not {type(table).__name__}"
    if "columns" not in dir(table):  # reading them could set a lazy frame to work
        raise TypeError(expected)
    try:
        import narwhals
    except ImportError as error:
        raise ImportError("data frames need Narwhals: pip install 'cartsum[frames]'") from error
    if not has_value:
        raise TypeError("a data frame needs value=, the name of its column of values")
    frame = narwhals.from_native(table, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        raise TypeError("the frame is lazy; collect it first")
    if not isinstance(frame, narwhals.DataFrame):
        raise TypeError(expected)
    return (PandasFrame if frame.implementation.is_pandas() else Frame)(frame, narwhals)
