"""Tables that are mostly blank take memory by their filled cells, not by rows times columns."""

import io
import json

import numpy as np
import openpyxl
import pytest

LIMIT = ("--max-memory", "24M")
SIZE = 4000  # SIZE x SIZE cells of 8 bytes are five times the limit
RAGGED = {f"a{i}": [2, 1] for i in range(1000)} | {"long": list(range(20_000, 0, -1))}
DIAGONAL = json.dumps([{f"k{i}": 1 + half} for half in range(2) for i in range(SIZE)])


@pytest.fixture
def total(cartsum):
    """The k-th sum, read within the limit and with no notice."""

    def kth(content, *flags, k=1):
        result = cartsum("kth", "-", "-k", k, *LIMIT, *flags, stdin=content)
        assert result.err == ""
        return int(result.out)

    return kth


def saved_workbook(cells):
    book = openpyxl.Workbook()
    for (row, column), value in cells.items():
        book.active.cell(row, column, value)
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def test_an_object_of_short_lists_and_a_long_one(total):
    assert total(json.dumps(RAGGED)) == 1001
    assert total(json.dumps(RAGGED), "--largest") == 22_000
    assert total(json.dumps(RAGGED), "--skip-column", "a0", "--skip-lines", 1) == 1000


def test_an_npz_of_short_arrays_and_a_long_one(total):
    packed = io.BytesIO()
    np.savez(packed, **RAGGED)
    assert total(packed.getvalue()) == 1001


def test_records_with_optional_keys(total):
    records = [{f"note{i}": "x", "price": 3 + i, "part": "AB"[i % 2]} for i in range(SIZE)]
    flags = ("--group", "part", "--value", "price")
    assert total(json.dumps(records), *flags) == 7
    records.insert(2, {"part": "Subtotal", "price": 7})
    assert total(json.dumps(records), *flags, "--summary-rows", "skip", k=2) == 9


def test_optional_keys_as_arrays(total, refusal):
    assert total(DIAGONAL, "--drop-missing", k=2) == SIZE + 1
    assert "record 2, column 'k0': the value is blank" in refusal("-", *LIMIT, stdin=DIAGONAL)


def test_records_with_optional_keys_as_arrays(cartsum):
    records = [{"name": f"r{i}", f"x{i}": 2, f"y{i}": 1, "junk": 0} for i in range(SIZE // 2)]
    flags = ("--layout", "rows", "--drop-missing", "--skip-column", "junk", *LIMIT)
    (row,) = cartsum("top", "-", "-k", 1, *flags, stdin=json.dumps(records)).rows
    assert row == {"rank": "1", "sum": "2000"} | {f"r{i}": f"y{i}" for i in range(SIZE // 2)}


def test_a_long_name_for_many_options(total):
    options = {f"o{i}": i + 1 for i in range(SIZE)}
    assert total(json.dumps({"n" * 10_000: options, "b": {"c": 1}})) == 2


def test_a_sheet_with_a_column_far_to_the_right(total):
    cells = {(row, column): row for row in range(2, 500) for column in (2, 16_000)}
    assert total(saved_workbook(cells | {(1, 2): "a", (1, 16_000): "b"})) == 4
    assert total(saved_workbook(cells), "--layout", "columns", "--largest") == 998


def test_a_ragged_csv_file_with_gaps(total, refusal):
    """Its rows are stored as they are, but its columns are found by the same index."""
    lines = [",".join(f"a{i}" for i in range(SIZE)), *["1"] * SIZE, ",".join(["2"] * SIZE)]
    assert total("\n".join(lines), "--drop-missing") == 2 * SIZE - 1
    assert "line 2, column 'a1': the value is blank" in refusal("-", *LIMIT, stdin="\n".join(lines))
