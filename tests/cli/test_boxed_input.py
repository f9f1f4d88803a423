"""Markdown and boxed tables, as sqlite3, tabulate, pandas, Polars and DuckDB print them."""

import subprocess
from pathlib import Path

import pandas as pd
import pytest
from tabulate import tabulate

SAVED = Path(__file__).parents[1] / "data" / "exported"
HEADINGS = ["part", "supplier", "price"]
QUOTES = [("Frame", "A, Inc.", 10.5), ("Frame", "B", 12), ("Motor", "#1 東", 7.25)]
BEST = '17.75,"A, Inc.",#1 東'
STYLES = "github pipe psql grid simple_grid rounded_grid heavy_grid double_grid fancy_grid "
STYLES += "fancy_outline mixed_outline presto pretty orgtbl"


@pytest.mark.parametrize("mode", ["-box", "-table", "-markdown", "-column", "-list"])
@pytest.mark.extended
def test_sqlite(best, mode):
    query = f"with q({', '.join(HEADINGS)}) as (values {str(QUOTES)[1:-1]}) select * from q"
    printed = subprocess.check_output(["sqlite3", mode, "-header", ":memory:", query])
    assert best("-", stdin=printed) == BEST


@pytest.mark.parametrize("style", STYLES.split())
def test_tabulate(best, style):
    assert best("-", stdin=tabulate(QUOTES, HEADINGS, style)) == BEST
    assert best("-", "--value", 3, stdin=tabulate(QUOTES, HEADINGS, style)) == BEST
    bare = tabulate([("a", 1, 2), ("b", 30, 20), ("c", 300, 400)], (), style)
    assert best("-", stdin=bare) == "321,1,20,300"


def test_pandas_with_its_index(best):
    assert best("-", stdin=pd.DataFrame(QUOTES, columns=HEADINGS).to_markdown()) == BEST
    assert best("-", stdin=pd.DataFrame({"a": [5, 6], "b": [8, 7]}).to_markdown()) == "12,5,7"


@pytest.mark.parametrize("name", ["polars.txt", "duckdb.txt"])
def test_types_under_the_headings(best, name):
    assert best(SAVED / name) == "17.75,A,C"


def test_a_table_that_was_shortened_is_refused(refusal):
    assert "were not printed" in refusal(SAVED / "polars-shortened.txt", "--drop-missing")


@pytest.mark.parametrize(
    ("content", "row"),
    [
        ("| a | b |\n|:--|--:|\n| 1 | 10 |\n| 2 | 12 |\n", "11,1,10"),
        ("a | b\n-|-\n1 | 10\n2 |\n", "11,1,10"),
        ("+---+---+\n| 2 | 1 |\n+---+---+\n", "1,1"),
        ('part|by|price\n---|---|---\nF|"p|q"|1 # or | so\nM|C|2\n', "3,p|q,C"),
        ("| a |\n|:-:|\n| 2 |\n| 1 |\n", "1,1"),
        ("| 2023 | 2024 |\n|--|--|\n| 1 | 10 |\n", "11,1,10"),
        ("|  |  |\n|--:|--:|\n| 1 | 10 |\n| 3 | 2 |\n", "3,1,2"),
        (
            "# Costs\n\nIn euros.\n\n| **a** | b |\n|:-|:-|\n| `1` | **10** |\n\nMay 2026\n",
            "11,1,10",
        ),
        ('|part|by|price|\n|:-|:-|:-|\n|F|a\\|b|1|\n|M|5" _x_|2|\n', '3,a|b,"5"" _x_"'),
        (
            " part | by | price\n------+----+------\n F | A | 10\n M | C | 7\n(2 rows)\n",
            "17,A,C",
        ),
        (
            "+---+---+\n| a | b |\n+---+---+\n| 1 | 2 |\n+---+---+\n1 row in set (0.00 sec)\n",
            "3,1,2",
        ),
    ],
)
def test_typed_tables(best, content, row):
    assert best("-", stdin=content) == row


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "\n| a | b |\n|:--|--:|\n| 1 | 2 |\n| 3 | x |\n",
            "line 5, column 'b': 'x' is not a number",
        ),
        (
            "| a | b |\n|:--|--:|\n| - | - |\n| 1 | 2 |\n",
            "line 3, column 'a': the value is missing",
        ),
        ("| a | b |\n|:--|--:|\n| 1 | 2 | 3 |\n", "line 3: there are 3 cells"),
    ],
)
def test_bad_tables(refusal, content, message):
    assert message in refusal("-", stdin=content)
