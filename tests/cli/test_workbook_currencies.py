"""The currency that a number format gives a cell, however the format spells it."""

import openpyxl
import pytest
import xlsxwriter


@pytest.fixture
def priced(tmp_path):
    """10 and 7 in these formats. An integer is the number of a built-in one."""

    def save(*codes, headings=("Frame", "Motor")):
        path = tmp_path / "book.xlsx"
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, headings)
            for column, (value, code) in enumerate(zip((10, 7), codes, strict=True)):
                sheet.write(1, column, value, book.add_format({"num_format": code}))
        return path

    return save


@pytest.mark.parametrize(
    ("first", "second", "shown"),
    [
        ("[$$-409]0", "[$$-1009]0", "CAD"),
        ("[$$-en-US]0", "[$$-en-AU]0", "AUD"),
        ("[$$-409]0", "[$$-2009]0", "$-2009"),
        ("[$USD] 0", "[$$-80A]0", "MXN"),
        ("[$¥-411]0", "[$¥-804]0", "CNY"),
        ("0 [$kr-41D]", "0 [$kr-414]", "NOK"),
        ('"$"0" USD"', '"$"0" CAD"', "CAD"),
        ("[$€-407]0", "[$AED] 0", "AED"),
        ("0 [$lei-418]", "0 [$Ft-40E]", "Ft"),
        *(("[$€-407]0", built_in, "$") for built_in in (5, 6, 7, 8, 42, 44)),
        ('"$"0', "\\R\\$\\ 0.00", "R$"),
        ('"$"0', '"R"$0', "R$"),
        ('"$"0', "0\\ \\z\\ł", "zł"),
        ('"$"0', "\\F\\r.\\ 0", "Fr."),
        ('"$"0', "0.00 EUR", "EUR"),
        ('"$"0', "CHF 0.00", "CHF"),
        ('"$"0', '0" €/kg"', "€"),
        ('"$"0', '0.0,"k€"', "€"),
        ('"$"0', '"from GBP "General', "GBP"),
        ('"$"0', '0"_x20AC_"', "€"),
    ],
)
def test_two_currencies(best, refusal, priced, first, second, shown):
    path = priced(first, second)
    assert f"column 'Motor': '7 {shown}' is in another currency than '10 " in refusal(path)
    assert best(path, "--ignore-currency") == "17,10,7"


@pytest.mark.parametrize(
    "codes",
    [
        ("[$$-1009]0", "0 [$$-C0C]"),
        ("[$$-01009]0", "[$$-fr-CA]0"),
        ("[$$-0409]0", 7),
        ("0 [$€-407]", "[$€-2] 0"),
        ("[$£-809]0", "[$£-452]0"),
        ("[$AED] 0", "0.0 [$AED]"),
        ("[$R$-416] 0", "\\R\\$\\ 0"),
        ("[$-409]0", '0" € a day"'),
        (43, "[$€-407]0"),
    ],
    ids=str,
)
def test_one_currency(best, priced, codes):
    assert best(priced(*codes)) == "17,10,7"


def test_a_heading_need_not_say_which_dollar(best, priced):
    assert best(priced("[$$-1009]0", "[$$-1009]0", headings=("a ($)", "b ($)"))) == "17,10,7"


def test_a_bare_sign_may_be_either_dollar(cartsum, priced):
    result = cartsum("kth", priced('"$"0', "[$$-1009]0"), "-k", 1)
    assert result.out == "17\n" and "'7 CAD' is in another currency than '10 $'" in result.err


@pytest.mark.parametrize(("code", "named"), [("0 [$lei-418]", "RON"), ("[$$-1009]0", "CAD")])
def test_a_column_may_name_the_same_currency(best, tmp_path, code, named):
    book = openpyxl.Workbook()
    book.active.append(("part", "by", "price", "currency"))
    for row in (("Frame", "A", 10, named), ("Motor", "B", 7, named)):
        book.active.append(row)
        book.active.cell(book.active.max_row, 3).number_format = code
    book.save(tmp_path / "book.xlsx")
    assert best(tmp_path / "book.xlsx") == "17,A,B"
