"""Doubt about what a file means gets a notice or a refusal, and its advice leads to the answer.

Each case follows the advice word for word, and the last run must have nothing more to say.
"""

import random
import shlex
from decimal import Decimal
from pathlib import Path

import pytest

SAVED = Path(__file__).resolve().parents[1] / "data" / "saved"
REFUSED = None
LEAST = "kth -k 1"
PARTS = "part,supplier,price\nF,A,10\nF,B,12\n"
SCORES = "name,x\na,1\nb,2\nc,30\n"
FIVE = "".join(f"{i},{10 * i},{7 * i}\n" for i in range(1, 6))


@pytest.fixture
def ask(cartsum):
    """Runs a command on a saved file or on text, and gives its last line and its messages."""

    def run(command, content, flags="", status=0):
        data = content if isinstance(content, bytes) else content.encode()
        data = data if b"\n" in data else (SAVED / content).read_bytes()
        result = cartsum(*shlex.split(f"{command} - {flags}"), stdin=data, status=status)
        return (result.lines or [REFUSED])[-1], result.err

    return run


@pytest.fixture
def follow(ask):
    """Checks the first outcome, then each way on. " + " leads to the advice of a further run,
    and "!" marks advice that comes in a refusal."""

    def check(command, content, first, ways):
        outcome, told = ask(command, content, status=int(first is REFUSED))
        assert outcome == first
        for way, answer in ways.items():
            steps = way.split(" + ")
            assert steps[0] in told
            for count in range(1, len(steps)):
                refused = steps[count].startswith("!")
                steps[count] = steps[count].lstrip("!")
                assert (
                    steps[count] in ask(command, content, " ".join(steps[:count]), int(refused))[1]
                )
            assert ask(command, content, " ".join(steps)) == (answer, "")

    return check


def cases(*rows):
    return pytest.mark.parametrize(("content", "first", "ways"), rows, ids=lambda x: ascii(x)[:40])


@cases(
    ("pandas-resistors.csv", "570", {"--value Price": "0.20", "--value Value": "570"}),
    ("part,value,Unit Cost\nR,5,1\nR,6,2\n", "5", {"--value 'Unit Cost'": "1"}),
    ("part,value,buyer's cost\nR,5,1\nR,6,2\n", "5", {"--value 3": "1"}),
    ("sqlite-ids.csv", "107", {"--group part_id --value price": "15", "--layout columns": "107"}),
    ("r-factor.csv", "8", {"--group tree --value girth": "15"}),
    ("r-years.csv", "2049.50", {"--skip-column year": "30.50", "--layout columns": "2049.50"}),
    (",id,a\n0,7,1\n1,9,2\n", "8", {"--skip-column id": "1", "--layout columns": "8"}),
    ("t,a\n2019,5\n2020,3\n2021,4\n", "2022", {"--skip-column t": "3"}),
    ("n,a,b\n" + FIVE, "18", {"--skip-column n": "17"}),
    ("OrderID,a,Qty\n7,1,3\n9,2,4\n", "11", {"--skip-column OrderID --skip-column Qty": "1"}),
    ("a,b,Total\n1,10,11\n2,20,22\n", "22", {"--skip-column Total": "11"}),
    ("name,year,a\nx,2019,1\ny,2024,2\n", REFUSED, {"--layout columns + --skip-column year": "1"}),
    ("part,qty,x,y\nF,1,8,9\nM,2,5,6\n", REFUSED, {"--layout rows + --skip-column qty": "13"}),
    (",,a\n0,5,1\n0,6,2\n", REFUSED, {"--layout columns + --skip-column 2": "1"}),
    ("part,supplier,qty\nF,A,1\nF,B,2\n", "1", {"--value qty": "1"}),
    ("part,supplier,days,cost\nF,A,1,9/ea\nF,B,2,8/ea\n", REFUSED, {"--value days": "1"}),
    ("part,supplier,days,offer\nF,A,1,$9/ea\nF,B,2,$8/ea\n", REFUSED, {"--value days": "1"}),
    ("part,supplier,days,rate\nF,A,1,9/hr\nF,B,2,8/hr\n", REFUSED, {"--value days": "1"}),
    ("part,by,days,list price\nF,A,1,ask\nF,B,2,ask\n", "1", {"--value days": "1"}),
    ("a,b,c\n1,x,5\n2,y,6\n3,7,7\n", REFUSED, {"--layout columns + --label b": "6"}),
    ("a,why\n1,x\n2,y\n", REFUSED, {"--layout columns": "1", "--layout long + --group why": "3"}),
    ("3|F|A|10\n7|F|B|12\n9|M|C|5\n", REFUSED, {"--skip-column 1": "15"}),
    ("F,10,each\nM,7,each\n", REFUSED, {"--skip-column 3": "17"}),
    ("r-sorted.csv", "30.50", {"--layout rows": "33.50"}),
    ("r-named-rows.txt", REFUSED, {"--layout rows": "15", "--layout columns": "12"}),
    ("pandas-matrix.csv", REFUSED, {"--layout rows": "15.75", "--layout columns": "21.25"}),
    ("pandas-years-corner.csv", REFUSED, {"--layout rows": "21", "--layout columns": "30"}),
    (",part,x,y\n0,F,10,12\n1,M,7,5\n", REFUSED, {"--layout rows": "15", "--layout columns": "12"}),
    (
        "id,part,x,y\n4,F,10,12\n6,M,7,5\n",
        REFUSED,
        {"--layout rows": "15", "--layout columns": "12"},
    ),
    ("part,x\n4,10\n4,12\n6,5\n", REFUSED, {"--layout long": "15", "--layout columns": "9"}),
    ("F,1,2\nF,3,4\n", REFUSED, {"--layout rows": "4"}),
    ("F,1,2\n10,20,30\n", REFUSED, {"--layout rows": "11", "--layout rows --group 1": "21"}),
    ("12V,1,2\n24V,3,4\n", REFUSED, {"--layout rows --group 1": "4"}),
    (PARTS + ",C,3\nM,D,5\n", REFUSED, {"--fill-down": "8"}),
    ("10|20\n11|21\n12|22\n", "33", {"--layout columns": "30", "--layout rows": "33"}),
    (
        "sqlite-wide-bare.txt",
        "6.00",
        {
            "--skip-column 1 --layout columns": "30.50",
            "--layout rows --group 1": "33.50",
            "--layout rows": "6.00",
        },
    ),
    ("pandas-no-header.csv", "3.00", {"--skip-column 1 --layout columns": "30.50"}),
)
def test_columns(follow, content, first, ways):
    follow(LEAST, content, first, ways)


@cases(
    ("numpy-header.txt", "33", {"--header yes --layout columns": "30", "--layout rows": "33"}),
    ("numpy-header.csv", "33.50", {"--header yes --layout columns": "30.50"}),
    ("pandas-years.csv", "2040", {"--header yes --layout rows": "21", "--header no": "2040"}),
    ("pandas-matrix-no-index.csv", "15.75", {"--header yes": "21.25", "--header no": "15.75"}),
    ("2019;2020\n10;20\n11;21\n", "2040", {"--header yes": "30"}),
    ("# sales in\n2019 2020\n10 20\n11 21\n", "2040", {"--header yes": "30"}),
    ("x,202601,202602\nF,1,2\n", "202602", {"--header yes --layout rows": "1"}),
    ("part,10,100\nF,8,7\nM,5,4\n", "21", {"--header yes --layout rows": "11"}),
    ("part,supplier,2026\nF,A,10\nF,B,12\n", "2036", {"--header yes": "10"}),
    ('"5","8"\n10,20\n11,21\n', "26", {"--header yes": "30"}),
    ("2019\n5\n7\n", "5", {"--header no": "5"}),
    (",10,20\nF,8,7\nM,5,4\n", REFUSED, {"--header yes + !--layout rows": "11"}),
    ("2026-04,2026-05\n1,10\n", REFUSED, {"--header yes": "11"}),
    ("F,A,TBD\nM,C,7\nM,D,5\n", REFUSED, {"--header yes": "5"}),
    ("r-sorted-unquoted.txt", REFUSED, {"--header yes + --layout rows": "33.50"}),
    ("a,b\n1,10,20\n2,11,21\n", REFUSED, {"--header yes": "30"}),
    ("May quotes\nF 10 12\nM 7 5\n", REFUSED, {"--skip-lines 1": "15"}),
    ("     Quotes\nF 10\nM 7\n", "17", {"--skip-lines 1": "17"}),
    ("Quotes,May\na,b\n1,10\n", REFUSED, {"--skip-lines 1": "11"}),
    ("Quotes\nF,10,12\nM,7,5\n", "15", {"--skip-lines 1": "15"}),
    ("12kg\n13\n14\n", REFUSED, {"--skip-lines 1": "13", "--header yes": "13"}),
)
def test_headers(follow, content, first, ways):
    follow(LEAST, content, first, ways)


@cases(
    ("pandas-subtotal.csv", REFUSED, {"--summary-rows skip": "15", "--summary-rows keep": "37"}),
    ("psql-rollup.csv", REFUSED, {"--summary-rows skip": "30.5"}),
    ("r-margins.csv", REFUSED, {"--skip-footer 1 + !--layout rows + --skip-column Sum": "30.5"}),
    (
        "pandas-margins.csv",
        REFUSED,
        {"--skip-footer 1 + !--layout rows + --skip-column All": "30.5"},
    ),
    (
        PARTS + "F Total,,22\nM,C,5\nM Total,,5\nGrand Total,,27\n",
        REFUSED,
        {"--summary-rows skip": "15"},
    ),
    (PARTS + "F,Average,11\nM,C,5\n", REFUSED, {"--summary-rows skip": "15"}),
    (PARTS + ",Total,22\nM,C,5\n", REFUSED, {"--summary-rows skip": "15"}),
    (PARTS + "Total:,,26.4\n", REFUSED, {"--skip-footer 1": "10", "--skip-footer 0": "36.4"}),
    (
        PARTS + "Total,,22\n\nPrices exclude tax\n",
        REFUSED,
        {"--summary-rows skip + --skip-footer 1": "10"},
    ),
    (PARTS + "F,Total,9\nM,C,5\n", "14", {"--summary-rows keep": "14"}),
    ("Total,17,17\nF,10,12\nM,7,5\n", REFUSED, {"--summary-rows skip": "15"}),
    ("F,10,12\nM,7,5\nSum,17,17\nMean,8.5,8.5\n", REFUSED, {"--skip-footer 2": "15"}),
    ("F,10,12\nM,7,5\nMax,10,12\n", "25", {"--skip-footer 1": "15", "--skip-footer 0": "25"}),
    ("a,b\n-9,10\n-2,20\n-4,30\n-15,60\n", "-5", {"--skip-footer 1": "1", "--skip-footer 0": "-5"}),
    ("1\n2\n\nend\n", "1", {"--skip-footer 1": "1"}),
    (",,,1\n,,,2\n,,,end\n", REFUSED, {"--skip-footer 1": "1"}),
    ("1\n2\nend\n", REFUSED, {"--skip-footer 1": "1"}),
    ("1\n2\nend\n\nreally\n", REFUSED, {"--skip-footer 2": "1"}),
    ("pandas-hash-rows.csv", "6", {"--comments yes": "5"}),
    (
        "part,price,by\n#M4,1,A\nbolt,5,C\nbolt,6,D\n",
        "5",
        {"--comments no": "6", "--comments yes": "5"},
    ),
    ("F,10,12\n# 4 nut,1,2\n", "10", {"--comments no": "11"}),
    ("F,10,12\n//host,1,2,3\n", "10", {"--comments no": "11"}),
    ("F,10,12\n#10 screw,4,5\n", REFUSED, {"--comments no": "14", "--comments yes": "10"}),
)
def test_rows(follow, content, first, ways):
    follow(LEAST, content, first, ways)


@cases(
    ("sqlite-currencies.csv", REFUSED, {"--ignore-currency": "17"}),
    ("F,A,10,€\nF,B,9,$\n", REFUSED, {"--ignore-currency": "9"}),
    ("part,Ccy,by,price\nF,THB,A,10\nF,IDR,B,9\n", REFUSED, {"--ignore-currency": "9"}),
    ("F,10,USD\nM,7,EUR\n", REFUSED, {"--ignore-currency + !--skip-column 3": "17"}),
    ("frame (USD),motor (EUR)\n10,7\n", "17", {"--ignore-currency": "17"}),
    ("a,$1,2 €\n", REFUSED, {"--ignore-currency": "1"}),
    ("a,b\n1,10\nNA,20\n", REFUSED, {"--drop-missing": "11"}),
    ("a,b\n1,10\n#REF!,20\n", REFUSED, {"--drop-missing": "11"}),
    ("F\tA\t10\nF\tB\t\\N\n", REFUSED, {"--drop-missing": "10"}),
    ("pandas-series-hole.csv", "0.0", {"--drop-missing": "0.0"}),
    (
        "1,234\n5,678\n",
        REFUSED,
        {"--delimiter comma": "6", "--delimiter none + !--decimal point": "1234"},
    ),
    ("1 234\n5 678\n", REFUSED, {"--delimiter space": "6", "--delimiter none": "1234"}),
    ("a 1,234\nb 5,678\n", REFUSED, {"--delimiter space + !--decimal point": "6912"}),
    ("1,5\n2,25\n", "3", {"--delimiter comma": "3", "--decimal comma": "1.50"}),
    ("a;1,234;2\n", REFUSED, {"--decimal point": "2", "--decimal comma": "1.234"}),
    ("a 10  20\nb 1  2\n", REFUSED, {"--delimiter space": "11"}),
    ("Part 1  20\nPart 2  30\n", REFUSED, {"--delimiter aligned": "50"}),
    ("a,1,049,7\n", REFUSED, {"--delimiter comma": "1"}),
    ("a,1,200.50\nb,0.25\n", REFUSED, {"--delimiter comma": "1.25"}),
    ("a: 1, 2, 3\n", REFUSED, {"--layout rows --group 1": "2"}),
    (f"a,{2**62}\nb,{2**62}\n", REFUSED, {"--type f64": "9.223372036854776e+18"}),
)
def test_cells(follow, content, first, ways):
    follow(LEAST, content, first, ways)


@pytest.mark.parametrize(
    ("command", "content", "first", "ways"),
    [
        (
            "stats center",
            "pandas-series-no-index.csv",
            "standard input,4,15.375",
            {"--header yes": "0,3,20.5"},
        ),
        ("stats center -c score", "pandas-mean.csv", REFUSED, {"--skip-footer 1": "score,3,8.75"}),
        ("stats center -c 2020", "2019;2020\n1;5\n3;7\n", REFUSED, {"--header yes": "2020,2,6"}),
        ("stats center -c 2", "2019;2020\n1;5\n3;7\n", "x2,3,509.75", {"--header yes": "2020,2,6"}),
        ("stats center", SCORES + "Class average,11\n", REFUSED, {"--skip-footer 1": "x,3,8.75"}),
        ("stats center", SCORES + "Mean (n=3),11\n", REFUSED, {"--skip-footer 1": "x,3,8.75"}),
        ("stats center", SCORES + "Sum of all,33\n", REFUSED, {"--skip-footer 1": "x,3,8.75"}),
        ("stats center", SCORES + "SD,16.5\n", "x,4,12.375", {"--skip-footer 1": "x,3,8.75"}),
        ("stats center", SCORES + "Median,2\n", "x,4,2", {"--skip-footer 1": "x,3,8.75"}),
        ("stats center", "x,id\n1,8\n3,9\n", "id,2,8.5", {"--skip-column id": "x,2,2"}),
        ("stats center", "x,price\n1,$8/ea\n3,$9/ea\n", "x,2,2", {"--skip-column price": "x,2,2"}),
        ("stats center", "model,x\nA,1\nB,2\n900,3\n", REFUSED, {"--skip-column model": "x,3,2"}),
        (
            "stats center",
            f"1\n{2**62}\n{2**62}\n",
            REFUSED,
            {"--type f64": "standard input,3,3.458764513820541e+18"},
        ),
        ("maxconv --values-only", "n,a,b\n" + FIVE, "90", {"--skip-column n": "85"}),
        ("count --limit 20", "pandas-subtotal.csv", REFUSED, {"--summary-rows skip": "4"}),
        (f"{LEAST} --value b", "a,b\n1,10\n3,20\n", "30", {"--no-groups": "10"}),
        (f"{LEAST} --value b", "r-wide.csv", "63.25", {"--no-groups": "20.00"}),
        (f"{LEAST} --value before", "pandas-one-column.csv", REFUSED, {"--no-groups": "10"}),
        (
            f"{LEAST} --skip-footer 1",
            PARTS + "Subtotal,,22\nM,C,5\nTotal,,27\n",
            REFUSED,
            {"--summary-rows skip": "15"},
        ),
    ],
)
def test_other_commands_and_flags(follow, command, content, first, ways):
    follow(command, content, first, ways)


@pytest.mark.parametrize(
    ("command", "content", "told", "flags", "answer"),
    [
        (
            LEAST,
            "part,by,qty,days,price\nF,A,1,2,9\nF,B,2,3,8\n",
            "'price' or 'qty' could hold the values; say which with --value",
            "--value price --skip-column qty",
            "8",
        ),
        (LEAST, "who,what,price\nx,a,1\ny,a,2\n", "say which with --group", "--group what", "1"),
        (LEAST, "Рама,1,2\n".encode("cp1251"), "with --encoding", "--encoding cp1251", "1"),
        ("stats shift", "a,b,c\n1,2,4\n", "name two with --column", "-c a -c c", "a - c,1,1,-3"),
        (
            "stats shift",
            "g,x\na,1\nb,4\n",
            "with --group and --value",
            "--group g --value x",
            "a - b,1,1,-3",
        ),
    ],
)
def test_advice_that_leaves_the_choice_open(cartsum, ask, command, content, told, flags, answer):
    assert told in ask(command, content, status=int(isinstance(content, str)))[1]
    assert ask(command, content, flags) == (answer, "")


@pytest.mark.parametrize(
    ("command", "content", "told", "edited", "answer"),
    [
        (
            LEAST,
            "part,by,price\nF,Acme, Inc.,1\nF,B,2\n",
            "put quotes",
            'part,by,price\nF,"Acme, Inc.",1\nF,B,2\n',
            "1",
        ),
        (LEAST, "a,$1,120.00\n", "put quotes", 'a,"$1,120.00"\n', "1120.00"),
        (
            LEAST,
            "a b c\n100 20 3\n50 4\n",
            "line the columns up",
            "  a  b c\n100 20 3\n 50  4\n",
            "57",
        ),
        ("maxconv --values-only", "a\n1\nNA\n", "write -inf", "a\n1\n-inf\n", "-inf"),
    ],
)
def test_advice_to_change_the_file(ask, command, content, told, edited, answer):
    assert told in ask(command, content, status=1)[1]
    assert ask(command, edited) == (answer, "")


@pytest.mark.parametrize(
    ("content", "command", "status", "told", "changed", "answer"),
    [
        ("1000\n2000\n", "count --limit 1,234", 2, "with no comma", "count --limit 1234", "1"),
        (
            "1e17\n",
            f"{LEAST} --decimals 5",
            1,
            "--decimals 1",
            f"{LEAST} --decimals 1",
            "100000000000000000.0",
        ),
        (
            "1e30\n",
            f"{LEAST} --decimals 2",
            1,
            "--type f64 instead",
            f"{LEAST} --type f64",
            "1e+30",
        ),
        (
            "inf\n2\n",
            "top -k 1 --decimals 2",
            1,
            "leave out --decimals",
            "top -k 1 --values-only",
            "2",
        ),
        (
            "1\n" * 99999,
            f"{LEAST} --max-memory 300k",
            1,
            "--max-memory sets",
            f"{LEAST} --max-memory 99M",
            "1",
        ),
        (
            "1 2 4\n3 4 8\n5 6 9\n",
            "stats shift",
            1,
            "name two with --column",
            "stats shift -c 1 -c 2",
            "x1 - x2,3,3,-1",
        ),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_advice_to_change_a_flag(ask, content, command, status, told, changed, answer):
    assert told in ask(command, content, status=status)[1]
    assert ask(changed, content) == (answer, "")


def test_weights_in_smaller_units(ask, write):
    command = f"top -k 1 --values-only --weight w --prior {write('1500,4', 'prior.csv')}"
    assert "such as grams" in ask(command, "g,v,w\na,1,2.5\na,3,1.5\n", status=1)[1]
    assert ask(command, "g,v,w\na,1,2500\na,3,1500\n") == ("7", "")


def test_a_blank_line_among_positions(ask):
    assert "line 4: the line above has no value" in ask("maxconv", "a\n1\n\n2\n")[1]
    assert ask("maxconv", "a\n1\n-inf\n2\n") == ("2,2,2", "")


@pytest.mark.parametrize(
    ("prior", "status", "told", "edited"),
    [
        ("kilos,total\n1,2\n", 0, "change the headings to total and term", "total,term\n1,2\n"),
        ("fee,kilos\n2,1\n", 0, "change the headings to total and term", "term,total\n2,1\n"),
        ("1,2\n3,4\nTotal,6\n", 1, "remove it", "1,2\n3,4\n"),
        ("Postage\nkg,fee\n1,2\nsee below\n", 1, "'see below' is not a number", "kg,fee\n1,2\n"),
        ("kg,fee\n1,2,x\n", 1, "there are 3 cells", "kg,fee\n1,2\n"),
    ],
)
def test_a_prior_gets_no_advice_about_flags_that_pass_it_by(
    ask, write, prior, status, told, edited
):
    def run(content, status=0):
        command = f"top -k 1 --values-only --weight kg --prior {write(content.replace(',', ';'))}"
        return ask(command, "part,price,kg\nF,10,1\nF,12,2\n", status=status)

    err = run(prior, status)[1]
    assert told in err and " --" not in err
    assert run(edited) == ("12", "")


@pytest.mark.parametrize(
    ("content", "least"),
    [
        ("a,b\n" + "".join(f"{i},{i * i}\n" for i in range(1, 7)), "2"),
        ("red,blue\n" + "".join(f"{i},{i}\n" for i in range(1, 7)), "2"),
        ("0 1 2\n5 7 9\n", "5"),
        ("RI,1\nSC,2\nSD,1\nTN,3\n", "7"),
        ("grade,x\nGood,1\nGood,3\nAverage,2\nAverage,5\nAverage,7\nAverage,6\n", "3"),
        ("# seed 42\n1 2 3\n", "1"),
        ("0,1,2\n0,10,20\n", "0"),
        ("0\n1\n2\n3\n", "0"),
        ("Frame,1999,2049\nMotor,149,151\n", "2148"),
        ("index\n0\n1\n", "0"),
        ("qty_a,qty_b\n1,5\n2,7\n", "6"),
        ("# For 0, 1, 2 or more machines\n# names, then prices\nF,1,2\n", "1"),
        ("part,by,price\nF,Max,10\nF,Ann,12\nF,Total Corn Flakes,9\nM,C,5\n", "14"),
        ("part,by,cost center,days\nF,A,CC-1,3\nF,B,CC-2,4\n", "3"),
        ("part,by,price,currency\nF,A,$10,CAD\nF,B,$9,cad\n", "9"),
        ("part,by,price,currency\nF,A,10,USD\nF,B,9,$\n", "9"),
        (",0\n0,10\n1,11\n2,12\n", "10"),
        (",part,price\nr1,F,10\nr2,F,12\nr3,M,5\n", "15"),
        ("part;size;price\nF;12,5 kg;3\nF;10,5 kg;4\n", "3"),
        ('"part" "price"\n"1" "F" 3\n"2" "F" 4\n', "3"),
        ('"price" "part"\n"1" 3 "F"\n"2" 4 "F"\n', "3"),
        ("a\tb\n1\t10\n2\t20\n2 rows in set (0.00 sec)\n", "11"),
    ],
)
def test_no_needless_notice(ask, content, least):
    assert ask(LEAST, content) == (least, "")


def test_a_currency_column_does_not_speak_of_days(ask):
    content = "part,price,currency,days\nF,10,USD,3\nF,900,JPY,2\n"
    assert ask(LEAST, content, "--value days") == ("2", "")


def test_a_currency_column_counts_across_files(cartsum, write):
    files = write("part,price,currency\nF,10,USD\n", "a.csv"), write("M,7 €\n", "b.csv")
    assert "another currency" in cartsum("kth", *files, "-k", 1, status=1).err


@pytest.mark.parametrize("seed", range(20))
def test_summaries_anywhere_are_never_added_in(ask, seed):
    rng = random.Random(seed)
    groups = [
        [Decimal(rng.randint(1, 9999)).scaleb(-2) for _ in range(rng.choice([2, 3, 5, 1500]))]
        for _ in range(rng.randint(2, 4))
    ]
    summed = rng.sample(range(len(groups)), rng.randint(1, 2))
    rows = [("part", "supplier", "price")]
    for i, group in enumerate(groups):
        rows += [(f"p{i}", f"s{j}", price) for j, price in enumerate(group)]
        if i in summed:
            names = [("Subtotal", ""), (f"p{i} Total", ""), ("", "SUM"), (f"p{i}", "Sub-total")]
            rows.append((*rng.choice(names), sum(group)))
    if seed % 2:
        rows = [("" if i == 0 else i - 1, *row) for i, row in enumerate(rows)]
    content = "".join(",".join(map(str, row)) + "\n" for row in rows)
    assert "looks like a summary" in ask(LEAST, content, status=1)[1]
    assert ask(LEAST, content, "--summary-rows skip") == (str(sum(map(min, groups))), "")


@pytest.mark.parametrize(
    "name", ["Mean", "AVERAGE:", "Total", "Total of x", "Subtotal 1", "x total:", "Zwischensumme"]
)
def test_a_summary_deep_among_row_numbers(ask, name):
    rows = [f"{i},4\n" for i in range(6000)]
    rows.insert(3000, f"{name},{4 if name[0] in 'MA' else 12000}\n")
    content = ",x\n" + "".join(rows)
    assert "line 3002" in ask("stats center", content, status=1)[1]
    assert ask("stats center", content, "--summary-rows skip") == ("x,6000,4", "")
