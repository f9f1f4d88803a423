"""Makes the files in this folder with programs that are too large to install for each test run.

Usage: python tests/data/exported/make.py, with LibreOffice Calc, and DuckDB and Polars for Python.
"""

import datetime
import subprocess
import tempfile
from pathlib import Path

import duckdb
import openpyxl
import polars

HERE = Path(__file__).parent
QUOTES = {"part": ["Frame", "Frame", "Motor"], "supplier": list("ABC"), "price": [10.5, 12, 7.25]}


def draft_workbook(path: Path) -> None:
    book = openpyxl.Workbook()
    quotes = book.worksheets[0]
    quotes.title = "Quotes"
    for row in [
        ["Quotes for the spring"],
        [],
        ["part", "supplier", "valid until", "price"],
        ["Frame", "Müller & Söhne", datetime.date(2026, 3, 1), 0.1],
        [None, "Tubeworks", datetime.date(2026, 4, 1), "=D4*3"],
        ["Motor", '="Den"&"kiya"', datetime.date(2026, 5, 1), "=D4+0.1"],
        [None, "Voltex", datetime.date(2026, 6, 1), 1.234],
    ]:
        quotes.append(row)
    for cells in ("A1:D1", "A4:A5", "A6:A7"):
        quotes.merge_cells(cells)
    errors = book.create_sheet("Errors")
    for row in [["a", "b"], [1, "=1/0"], [2, 3]]:
        errors.append(row)
    money = book.create_sheet("Money")
    money.append(["a", "b"])
    money.append([1, 2])
    money["A2"].number_format = "[$$-409]#,##0.00"
    money["B2"].number_format = "#,##0.00 [$€-407]"
    book.save(path)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / "libreoffice.xlsx"
        draft_workbook(draft)
        profile = f"-env:UserInstallation={Path(folder).as_uri()}/profile"
        words = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", str(HERE)]
        subprocess.run([*words, str(draft)], check=True)
    frame = polars.DataFrame(QUOTES, strict=False)
    frame.write_excel(HERE / "polars.xlsx")
    (HERE / "polars.txt").write_text(f"{frame}\n")
    (HERE / "polars-shortened.txt").write_text(f"{polars.DataFrame({'x': range(99)})}\n")
    rows = ", ".join(map(str, zip(*QUOTES.values(), strict=True)))
    query = f"select * from (values {rows}) quotes(part, supplier, price)"
    (HERE / "duckdb.txt").write_text(str(duckdb.sql(query)))


if __name__ == "__main__":
    main()
