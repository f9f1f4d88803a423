"""Reads the options of a frame or a mapping, and makes a table of the same kind."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from cartsum._convert import ordered
from cartsum._missing import is_missing

Columns = dict[str, list[Any]]


class Group(NamedTuple):
    name: Hashable
    values: list[Any]
    labels: list[Any] | None
    weights: list[Any] | None
    rows: list[Any] | None  # what a frame calls each option's row

    def describe(self, position: int) -> str:
        """One option's place, for a message."""
        if self.rows is not None:
            return f"row {self.rows[position]!r}"
        if self.labels is not None:
            return f"{self.name!r}, option {self.labels[position]!r}"
        return f"{self.name!r}, position {position}"


class Roles(NamedTuple):
    """The names of a long table's columns."""

    group: Any
    value: Any
    label: Any
    weight: Any


class Table(NamedTuple):
    groups: list[Group]
    make: Callable[[Columns], Any]  # a table of the user's kind


def read_table(table: Any, roles: Roles) -> Table:
    if not isinstance(table, Mapping):
        return _read_frame(table, roles)
    if roles.value is not None:
        columns = _select(list(table), roles, lambda name: _as_list(ordered(table[name], name)))
        return Table(_split_long(columns, roles, None), dict)
    if roles.group is not None or roles.label is not None:
        raise TypeError("group and label name the columns of a table, so value must name one too")
    if roles.weight is not None and not isinstance(roles.weight, Mapping):
        raise TypeError("the weights of a mapping must be a mapping of the same shape")
    return Table([_read_entry(name, table[name], roles.weight) for name in table], dict)


def _as_list(items: Any) -> list[Any]:
    """Narrow floats stay as they are, since as Python's floats they would print other digits."""
    if hasattr(items, "__array__") or isinstance(items, array | memoryview):
        vector = np.asanyarray(items)
        if vector.dtype.kind == "f" and vector.itemsize < 8:
            return list(vector)
    if hasattr(items, "to_pylist"):  # PyArrow's items are not Python's
        return list(items.to_pylist())
    return list(items.tolist() if isinstance(items, np.ndarray) else items)


# ---- Mappings of groups ----


def _read_entry(name: Hashable, options: Any, weights: Mapping[Any, Any] | None) -> Group:
    if is_missing(name):
        raise ValueError(f"the name of a group is missing ({name})")
    if isinstance(options, str) or not np.iterable(options):
        raise TypeError(
            f"{name!r} must map to values or to {{label: value}}, not to {type(options).__name__}"
        )
    items = getattr(options, "items", None)  # a pandas Series is no Mapping
    labels = [label for label, _ in items()] if items else None
    is_series = hasattr(options, "__array__")  # whose items() would widen a float32
    values = [value for _, value in items()] if items and not is_series else _as_list(options)
    group = Group(name, values, labels, None, None)
    if weights is not None:
        ordered(options, repr(name))
        group = group._replace(weights=_read_entry_weights(group, weights))
    for role, items in (("value", group.values), ("weight", group.weights or [])):
        if (position := _first_missing(items)) is not None:
            raise ValueError(f"{group.describe(position)}: the {role} is missing")
    return group


def _read_entry_weights(group: Group, weights: Mapping[Any, Any]) -> list[Any]:
    if group.name not in weights:
        raise ValueError(f"{group.name!r} has no weights")
    own = weights[group.name]
    if hasattr(own, "items") and group.labels is not None:
        return [own.get(label) for label in group.labels]
    if isinstance(own, Mapping):
        raise TypeError(f"{group.name!r} has labels for its weights, but none for its values")
    listed = _as_list(ordered(own, "weights"))
    if len(listed) != len(group.values):
        raise ValueError(
            f"{group.name!r} has {len(group.values)} values, but {len(listed)} weights"
        )
    return listed


def _first_missing(items: Iterable[Any]) -> int | None:
    return next((position for position, item in enumerate(items) if is_missing(item)), None)


# ---- Long tables ----


def _read_frame(table: Any, roles: Roles) -> Table:
    expected = f"table must be a data frame or a mapping, not {type(table).__name__}"
    if "columns" not in dir(table):  # reading them could set a lazy frame to work
        raise TypeError(expected)
    try:
        import narwhals
    except ImportError as error:
        raise ImportError("data frames need Narwhals: pip install 'cartsum[frames]'") from error
    if roles.value is None:
        raise TypeError("a data frame needs value=, the name of its column of values")
    frame = narwhals.from_native(table, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        raise TypeError("the frame is lazy; collect it first")
    if not isinstance(frame, narwhals.DataFrame):
        raise TypeError(expected)

    def read_column(name: Any) -> list[Any]:
        column = frame.get_column(name)
        is_narrow = column.dtype.is_float() and column.dtype != narwhals.Float64
        items = _as_list(column.to_numpy()) if is_narrow else column.to_list()
        for row in column.is_null().arg_true().to_list():
            items[row] = None
        return items

    def make(columns: Columns) -> Any:
        if not frame.implementation.is_pandas():
            return narwhals.from_dict(columns, backend=frame.implementation).to_native()
        pandas = narwhals.get_native_namespace(frame)
        return pandas.DataFrame({name: _keep_whole(pandas, columns[name]) for name in columns})

    index = narwhals.maybe_get_index(frame)
    cells = _select(frame.columns, roles, read_column)
    return Table(_split_long(cells, roles, None if index is None else index.tolist()), make)


def _keep_whole(pandas: Any, cells: list[Any]) -> Any:
    """Beside an empty place, pandas would turn whole numbers such as IDs into floats."""
    if None in cells and {type(cell) for cell in cells} == {int, type(None)}:
        return pandas.array(cells)
    return cells


def _select(names: list[Any], roles: Roles, read: Callable[[Any], list[Any]]) -> Roles:
    """The cells of each role's column, or None for a role that has none."""
    for role, name in roles._asdict().items():
        if name is not None and name not in names:
            known = ", ".join(map(repr, names))
            raise ValueError(f"{role}={name!r} is not a column; the columns are {known}")
    return Roles(*(None if name is None else read(name) for name in roles))


def _split_long(columns: Roles, roles: Roles, index: list[Any] | None) -> list[Group]:
    """The groups in the order of their first rows. With no column of groups there is one."""
    row_count = len(columns.value)
    rows = range(row_count) if index is None else index
    for name, cells in zip(roles, columns, strict=True):
        if cells is not None and len(cells) != row_count:
            raise ValueError(f"{name!r} has {len(cells)} rows, but {roles.value!r} has {row_count}")
        if cells is not None and (row := _first_missing(cells)) is not None:
            raise ValueError(f"row {rows[row]!r}: {name!r} is missing")
    only_name = roles.value if roles.label is None else roles.label
    members: dict[Hashable, list[int]] = {}
    for row, name in enumerate(columns.group or [only_name] * row_count):
        members.setdefault(name, []).append(row)

    def gather(cells: Any, own: list[int]) -> Any:
        return None if cells is None else [cells[row] for row in own]

    parts = columns.value, columns.label, columns.weight, rows
    return [Group(name, *(gather(cells, own) for cells in parts)) for name, own in members.items()]
