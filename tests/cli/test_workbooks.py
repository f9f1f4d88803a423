"""Excel workbooks, as openpyxl, XlsxWriter, pandas, Polars and LibreOffice write them."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

SAVED = Path(__file__).parents[1] / "data" / "exported"
QUOTES = [
    ("part", "supplier", "price"),
    ("Frame", "A", 0.1),
    ("Frame", "B", 12),
    ("Motor", "C", 0.2),
]
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def save(tmp_path):
    """Saves rows with openpyxl, after `change` has had the sheet."""

    def save_rows(rows, change=None, name="book.xlsx"):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        if change:
            change(book.active)
        book.save(tmp_path / name)
        return tmp_path / name

    return save_rows


@pytest.fixture
def with_sheet(save, tmp_path):
    """A workbook whose sheet is this XML, for what only Excel or a broken program writes."""

    def replace(xml):
        path = tmp_path / "changed.xlsx"
        with zipfile.ZipFile(save([[1]])) as old, zipfile.ZipFile(path, "w", 8) as new:
            for name in old.namelist():
                new.writestr(name, xml if name == SHEET else old.read(name))
        return path

    return replace


def rows_xml(*rows):
    body = "".join(f"<row>{row}</row>" for row in rows)
    return f"<worksheet><sheetData>{body}</sheetData></worksheet>"


def test_openpyxl(best, save):
    path = save(QUOTES)
    assert best(path) == best("-", stdin=path.read_bytes()) == "0.3,A,C"


@pytest.mark.parametrize("engine", ["openpyxl", "xlsxwriter"])
def test_pandas_with_its_index(best, tmp_path, engine):
    path = tmp_path / "book.xlsx"
    pd.DataFrame({"a": [10, 12], "b": [7.5, None]}).to_excel(path, engine=engine)
    assert best(path) == "17.5,10.0,7.5"
    quotes = pd.DataFrame(QUOTES[1:], columns=QUOTES[0]).set_index(["part", "supplier"])
    quotes.to_excel(path, engine=engine)  # merges the cells of each part
    assert best(path, "--largest") == "12.2,B,C"


def test_polars(best):
    assert best(SAVED / "polars.xlsx") == "17.75,A,C"


def test_libreoffice(cartsum, refusal):
    path = SAVED / "libreoffice.xlsx"
    result = cartsum("top", path, "--all", "--sheet", "Quotes")
    assert result.err == "" and result.lines[1:] == [
        "1,0.300,Müller & Söhne,Denkiya",
        "2,0.500,Tubeworks,Denkiya",
        "3,1.334,Müller & Söhne,Voltex",
        "4,1.534,Tubeworks,Voltex",
    ]
    error = refusal(path, "--sheet", "errors")
    assert "sheet 'Errors', row 2, column 'b'" in error and "error '#DIV/0!'" in error
    assert "another currency" in refusal(path, "--sheet", 3)


@pytest.mark.parametrize("inline", [False, True])
def test_shared_and_inline_strings_in_several_fonts(best, tmp_path, inline):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx", {"constant_memory": inline}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, QUOTES[0])
        sheet.write_row(1, 0, ["Frame", None, 1])
        sheet.write_rich_string(1, 1, " Tube ", book.add_format({"bold": True}), "<東>")
        sheet.write_row(2, 0, ["Motor", "a\x07_x0041_", 2])
    assert best(tmp_path / "book.xlsx") == "3,Tube <東>,a\\x07_x0041_"


def test_numbers_are_the_decimals_that_were_typed(cartsum, with_sheet):
    stored = ["0.10000000000000001", "1.1000000000000001", "7.0000000000000007E-2", "1234567890123"]
    cells = [f"<c><v>{digits}</v></c>" for digits in stored]
    path = with_sheet(rows_xml(*cells, "<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>"))
    sums = cartsum("top", path, "--all", "--values-only").lines
    assert sums == ["0.07", "0.10", "0.30", "1.10", "1234567890123.00"]


def test_stored_numbers_keep_their_point_beside_typed_commas(best, refusal, save):
    path = save([("a", "b"), (1.234, "2,5")])
    assert "'2,5'" in refusal(path)
    assert best(path, "--decimal", "comma") == "3.734,1.234,2.500"


def test_prefixes_and_guides_to_pronunciation(best, with_sheet):
    name = "<x:c t='inlineStr'><x:is><x:t>東</x:t><x:rPh><x:t>ひがし</x:t></x:rPh></x:is></x:c>"
    row = f"<x:row>{name}<x:c><x:v>5</x:v></x:c></x:row>"
    path = with_sheet(f"<x:worksheet xmlns:x='x'>{row}</x:worksheet>".encode("utf-16"))
    assert best(path) == "5,5"


DATES = {
    "2026-03-01": datetime.date(2026, 3, 1),
    "2024-02-29 09:30:05": datetime.datetime(2024, 2, 29, 9, 30, 5),
    "2100-03-01": datetime.date(2100, 3, 1),
    "9999-12-31": datetime.date(9999, 12, 31),
    "23:59:00": datetime.time(23, 59),
    "26:30:00": datetime.timedelta(hours=26.5),
}


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_are_labels_and_never_values(cartsum, refusal, save, from_1904):
    def set_epoch(sheet):
        if from_1904:
            sheet.parent.epoch = CALENDAR_MAC_1904

    rows = [("g", date, value) for value, date in enumerate(DATES.values())]
    path = save([("group", "label", "value"), *rows], set_epoch)
    assert [row["g"] for row in cartsum("top", path, "--all").rows] == list(DATES)
    assert "'2026-03-01' is not a number, but a date" in refusal(
        path, "--value", "label", "--label", "value"
    )


def formatted(*codes):
    def change(sheet):
        for cell, code in zip(sheet[2], codes, strict=True):
            cell.number_format = code

    return change


@pytest.mark.parametrize(
    "code",
    ['0.0 "days"', "0.0\\ \\m", "[Red]0.00;[Blue]-0.00", "0.00E+00", "0%", "0.0_m", "0.0 mm", "@"],
)
def test_other_formats_leave_a_number_as_it_is(best, save, code):
    assert best(save([("a", "b"), (0.125, 2)], formatted(code, "General"))) == "2.125,0.125,2.000"


@pytest.mark.parametrize("dollars", ['"$"#,##0.00', "$0", "[$USD] 0", '_("$"* #,##0.00_);(0)'])
def test_currencies_in_formats(best, refusal, save, dollars):
    rows = [("a", "b"), (-1.125, 2e-5)]
    assert best(save(rows, formatted(dollars, "[$$-409]0"))).startswith("-1.12498,")
    mixed = save(rows, formatted(dollars, "0.00\\ [$€-407]"))
    assert "--ignore-currency" in refusal(mixed)
    assert best(mixed, "--ignore-currency").startswith("-1.12498,")


def test_booleans_are_not_numbers(refusal, save):
    assert "'TRUE' is not a number" in refusal(save([("a",), (2,), (True,), (3,)]))


def test_formulas_that_were_never_worked_out(best, refusal, save, tmp_path):
    path = save([(*QUOTES[0], "with tax"), ("Frame", "A", 10, "=C2*1.2")])
    assert "cell D2: the formula has no saved result" in refusal(path)
    assert "no saved result" in refusal(path, "--value", "with tax")
    assert best(path, "--value", "price") == "10,A"
    path = save([*QUOTES, ("Total", None, "=SUM(C2:C4)")])
    assert best(path, "--skip-footer", 1) == "0.3,A,C"
    with xlsxwriter.Workbook(tmp_path / "zero.xlsx") as book:  # saves 0 as each result
        book.add_worksheet().write_column(0, 0, [5, "=A1+1"])
    assert "cell A2: the formula has no saved result" in refusal(tmp_path / "zero.xlsx")


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]


def test_a_merged_price_holds_for_each_row(best, save):
    rows = [QUOTES[0], ("Frame", "A", 5), ("Motor", "B"), ("Motor", "C", 6)]
    assert best(save(rows, merging("C2:C3"))) == "10,A,B"


def test_cells_that_are_merged_for_looks_count_once(cartsum, save):
    rows = [("a", None, "b"), (1, None, 10), (), (2, None, 20)]
    path = save(rows, merging("A1:B1", "A2:B3", "C2:C3", "A4:B4"))
    assert cartsum("top", path, "--all", "--values-only").lines == ["11", "12", "21", "22"]


def test_hidden_rows_get_a_notice(cartsum, save):
    path = save(QUOTES, lambda sheet: setattr(sheet.row_dimensions[2], "hidden", True))
    result = cartsum("kth", path, "-k", 1)
    assert result.out == "0.3\n" and "row 2: hidden and filtered rows are read" in result.err


def test_choosing_a_sheet(cartsum, best, refusal, tmp_path):
    path = tmp_path / "book.xlsx"
    book = openpyxl.Workbook()
    book.create_sheet("Old").append([1])
    book["Old"].sheet_state = "hidden"
    book.create_sheet("Spring").append([2])
    book.create_sheet("Unused")
    book.save(path)
    assert best(path) == "2,2"
    book.create_sheet("2").append([3])
    book.save(path)
    result = cartsum("kth", path, "-k", 1)
    assert result.out == "2\n" and "'Spring' is read; --sheet chooses among" in result.err
    assert [best(path, "--sheet", name) for name in ("old", 3, 2)] == ["1,1", "2,2", "3,3"]
    assert "no sheet 'May' for --sheet; it has 'Sheet', 'Old'" in refusal(path, "--sheet", "May")
    assert "sheet 'Unused' has no data" in refusal(path, "--sheet", "Unused")


def test_rows_and_columns_count_as_the_sheet_shows_them(best, refusal, save):
    path = save(
        [("junk", 1, 2, 3), (), *((None, *row) for row in QUOTES), (None, "Motor", "D", "?!")]
    )
    flags = ("--skip-lines", 2, "--value", 4)
    assert "row 7, column 'price'" in refusal(path, *flags)
    assert best(path, *flags, "--skip-footer", 1) == "0.3,A,C"


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        ("<worksheet><row>", "is damaged: in 'xl/worksheets/sheet1.xml', line 1"),
        ("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>", "a document type is not allowed"),
        ("<a>" * 100_000, "nested past the limit of 100"),
        ("<a b='" + "c" * 5_000_000, "a tag is over the limit"),
        (rows_xml("<c t='s'><v>9</v></c>"), "cell A1 can't hold '9'"),
        (rows_xml("<c r='AB7'><v>1,5</v></c>"), "cell AB7 can't hold '1,5'"),
        (rows_xml("<c r='A1048577'><v>1</v></c>"), "a cell outside"),
        (
            "<a><row><c><v>1</v></c></row>" + "<mergeCell ref='A1:XFD1'/>" * 2000 + "</a>",
            "too many",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_damaged_sheets(refusal, with_sheet, xml, message):
    assert message in refusal(with_sheet(xml))
