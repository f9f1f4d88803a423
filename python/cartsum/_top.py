"""The command's `top` for Python: names in, names out."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from cartsum._call import check_whole_number
from cartsum._core import Rows
from cartsum._float_mode import DefaultFloatMode
from cartsum._request import (
    Budget,
    Column,
    Count,
    Request,
    Totals,
    read_budget,
    read_named_picks,
    read_numeral,
    read_slots,
    read_text,
)
from cartsum._tables import Groups, Table, read_frame, spell_groups
from cartsum._types import Indices, Limit, Number


def top(
    table: Any,
    k: Number | None = None,
    *,
    group: Hashable | None = None,
    value: Hashable | None = None,
    label: Hashable | None = None,
    pick: Count | Mapping[Any, Count] | None = None,
    size: int | None = None,
    weight: Hashable | list[Hashable] | Mapping[Any, Any] | None = None,
    totals: Totals | list[Totals] | None = None,
    rules: str | Iterable[str] = (),
    slots: str | Iterable[str] | Mapping[str, int] | None = None,
    times: Hashable | None = None,
    fee: Hashable | None = None,
    fee_per: Hashable | None = None,
    target: Limit | None = None,
    differ: int | None = None,
    max_uses: int | None = None,
    largest: bool = False,
    skip: Number = 0,
    limit: Limit | None = None,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> Any:
    """The k best combinations, or all, as a table with `rank`, `sum` and the options chosen.

    `table` is a pandas or Polars frame with one option a row, whose columns `group`, `value`,
    `label` and `weight` name; the result is a frame of the same kind. Or it maps each group's name
    to its values or to {label: value}; `weight` is then a mapping of the same shape, and the result
    is a dict of columns.

    One option is taken from each group, unless `pick` gives a count or an inclusive (least, most),
    for all groups or by the name of each. `size` fixes the number of options in all. The total
    weight must be in `totals`: a range, or an inclusive (low, high) with None for no such end.
    `skip` passes over better results, and `limit` keeps the sums at or better than it. Floats such
    as 0.10 are added as the decimals that they print as, and `decimals` rounds them first.
    `product` multiplies the values instead.

    Every result obeys `rules`, such as "count() <= 3 per Club". Lists of `weight` and `totals` are
    several budgets. `slots` names the places to fill, such as "QB,RB=2,FLEX". `times` names the
    quantities, and `fee` what each value of `fee_per` charges once. `target` ranks by distance from
    that sum. Each result differs from the earlier ones in `differ` options, and no option is in
    more than `max_uses` results.

    >>> top({"frame": {"steel": 310, "carbon": 690}, "wheels": {"alloy": 95.5}}, 1)
    {'rank': [1], 'sum': [405.5], 'frame': ['steel'], 'wheels': ['alloy']}
    """
    return _Listing(SimpleNamespace(**locals()), is_stream=False).read(None)[1]


def top_stream(
    table: Any,
    k: Number | None = None,
    *,
    batch: Number | None = None,
    group: Hashable | None = None,
    value: Hashable | None = None,
    label: Hashable | None = None,
    pick: Count | Mapping[Any, Count] | None = None,
    size: int | None = None,
    weight: Hashable | list[Hashable] | Mapping[Any, Any] | None = None,
    totals: Totals | list[Totals] | None = None,
    rules: str | Iterable[str] = (),
    slots: str | Iterable[str] | Mapping[str, int] | None = None,
    times: Hashable | None = None,
    fee: Hashable | None = None,
    fee_per: Hashable | None = None,
    target: Limit | None = None,
    differ: int | None = None,
    max_uses: int | None = None,
    largest: bool = False,
    skip: Number = 0,
    limit: Limit | None = None,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = None,
    max_memory: Number | None = None,
) -> Iterator[Any]:
    """The rows of `top` as tables in turn, for a search that doesn't know its k.

    Each table but the last has `batch` rows; by default it has those that are ready, up to some
    thousands. The input is checked and copied now. The other arguments are those of `top`.

    >>> [part["sum"] for part in top_stream({"a": [1, 3, 11], "b": [2, 4]}, batch=4)]
    [[3, 5, 5, 7], [13, 15]]
    """
    batch = None if batch is None else check_whole_number(batch, "batch", 1)
    return _Listing(SimpleNamespace(**locals()), is_stream=True).batches(batch)


class _Listing:
    """The library's rows, as tables of the user's kind. `given` holds the user's arguments."""

    def __init__(self, given: SimpleNamespace, is_stream: bool) -> None:
        if (given.weight is None) != (given.totals is None):
            raise TypeError("weight and totals go together")
        with DefaultFloatMode():
            self._table = table = _read_table(given)
            self._rows = Rows(_read_request(table, given), is_stream)
        shown = given.value if given.label is None else given.label
        cells = table.shown if isinstance(table, Groups) else table.cells(shown, "label")
        order = self._rows.row_of_option
        self._cells = cells if order is None else [cells[row] for row in order.tolist()]
        self._options: dict[tuple[range, bool], Any] = {}

    def batches(self, batch: Number | None) -> Iterator[Any]:
        # Python lets only one thread at a time into a generator, as the cursor requires.
        while (found := self.read(batch))[0]:
            yield found[1]

    def read(self, batch: Number | None) -> tuple[int, Any]:
        """The number of rows, and their table."""
        first_rank = self._rows.next_rank
        with DefaultFloatMode():
            sums, positions, totals = self._rows.read(batch)
        ranks = np.arange(first_rank, self._rows.next_rank) if len(sums) else np.arange(0)
        columns = [ranks, sums, *map(self._show, self._rows.places, positions), *totals]
        return len(sums), self._table.make(dict(zip(self._rows.names, columns, strict=True)))

    def _show(self, place: range, positions: Indices) -> Any:
        """A place's column. Only one with gaps gets a missing cell, which can change its type."""
        key = place, (has_gaps := bool(positions.min(initial=0) < 0))
        if key not in self._options:
            cells = self._cells[place.start : place.stop]
            self._options[key] = self._table.new_options([None, *cells] if has_gaps else cells)
        return self._table.take(self._options[key], positions + 1 if has_gaps else positions)


def _read_table(given: SimpleNamespace) -> Table:
    if not isinstance(given.table, Mapping):
        return read_frame(given.table, given.value is not None)
    if given.value is not None:
        return Table(given.table)
    if given.group is not None or given.label is not None:
        raise TypeError("group and label name the columns of a table, so value must name one too")
    table = Groups(given.table, given.weight)
    given.value, given.label, given.weight = "value", "label", "weight"
    return table


def _read_request(table: Table, given: SimpleNamespace) -> Request:
    request = Request(
        given.k, given.largest, given.product, given.decimals, given.threads, given.max_memory
    )
    request.skip, request.size, request.cell_bytes = given.skip, given.size, table.cell_bytes
    request.limit = read_numeral(given.limit, "limit")
    request.value = table.numbers(given.value, "value", given.product)
    names = spell_groups(table.groups if given.group is None else table.cells(given.group, "group"))
    request.groups = [(names[key], length) for key, length in table.groups.items()]
    if given.group is not None:
        request.group = table.texts(given.group, "group", names.get)
    if given.label is not None:
        request.label = table.texts(given.label, "label")
    request.picks = read_named_picks(given.pick, names)
    request.budgets = _read_budgets(table, given.weight, given.totals)
    _add_rules(request, table, given)
    return request


def _read_budgets(table: Table, weights: Any, totals: Any) -> list[Budget]:
    if not isinstance(weights, list):
        return [] if totals is None else [read_budget(table.numbers(weights, "weight"), totals)]
    if not isinstance(totals, list) or len(totals) != len(weights):
        raise TypeError("a list of weights needs a list of totals, with one pair or range for each")
    columns = [table.numbers(name, "weight") for name in weights]
    return list(map(read_budget, columns, totals))


def _add_rules(request: Request, table: Table, given: SimpleNamespace) -> None:
    is_several = np.iterable(given.rules) and not isinstance(given.rules, str | bytes)
    rules = given.rules if is_several else [] if given.rules is None else [given.rules]
    request.rules = [read_text(rule, "a rule") for rule in rules]
    if request.rules:
        request.named_columns = [Column(table.name_row, str(name)) for name in table.names]
        request.load_column = lambda index: table.as_found(table.names[index], "rules")
    request.slots = None if given.slots is None else read_slots(given.slots)
    request.times = None if given.times is None else table.numbers(given.times, "times")
    request.fee = None if given.fee is None else table.numbers(given.fee, "fee")
    request.fee_per = None if given.fee_per is None else table.texts(given.fee_per, "fee_per")
    request.target = read_numeral(given.target, "target")
    request.differ, request.max_uses = given.differ, given.max_uses
