"""Text files as people save them: each reads as the arrays it shows, or says why it can't."""

import json
import os
import random
from decimal import Decimal
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[1] / "data"
KNOWN = ["1211.40", "1212.65", "1214.30", "1215.55"]
QUOTES = [
    ("Frame", "Nordstål", "1049.90"),
    ("Frame", "Acme", "1120.00"),
    ("Motor", "Müller", "149.00"),
    ("Motor", "Denki", "151.90"),
    ("Motor", "Volta", "210.10"),
    ("Cable", "Ohm", "12.50"),
    ("Cable", "Link", "13.75"),
    ("Cable", "Café", "19.99"),
]
PRICES = {part: [row[2] for row in QUOTES if row[0] == part] for part, _, _ in QUOTES}
LAYOUTS = {
    "long": [("part", "supplier", "price"), *QUOTES],
    "long-bare": QUOTES,
    "long-unlabelled": [("part", "price"), *(row[::2] for row in QUOTES)],
    "rows": list(PRICES.values()),
    "rows-named": [(part, *prices) for part, prices in PRICES.items()],
    "columns": [
        tuple(PRICES),
        *zip(*([*prices, ""][:3] for prices in PRICES.values()), strict=False),
    ],
}


def saved(layout, delimiter=",", number=str, cell=str, end="\n"):
    def spell(text):
        text = number(text) if text[:1].isdigit() else text
        return f'"{text}"' if delimiter in text else cell(text)

    return "".join(delimiter.join(map(spell, row)) + end for row in LAYOUTS[layout])


def grouped(separator, mark, form="{}"):
    table = str.maketrans({",": separator, ".": mark})
    return lambda text: form.format(f"{Decimal(text):,}".translate(table))


def aligned(layout):
    return "".join("".join(f"{cell:>10}" for cell in row) + "\n" for row in LAYOUTS[layout])


FORMS = {
    "plain": saved,
    "bom": lambda layout: saved(layout).encode("utf-8-sig"),
    "utf-16": lambda layout: saved(layout, "\t", end="\r\n").encode("utf-16"),
    "utf-16-be": lambda layout: ("\ufeff" + saved(layout)).encode("utf-16-be"),
    "utf-16-unmarked": lambda layout: saved(layout).encode("utf-16-le"),
    "utf-32": lambda layout: saved(layout).encode("utf-32"),
    "windows-1252": lambda layout: saved(layout, ";", grouped(".", ",", "{} €")).encode("cp1252"),
    "crlf": lambda layout: saved(layout, end="\r\n"),
    "cr": lambda layout: saved(layout, end="\r"),
    "cr-cr-lf": lambda layout: saved(layout, end="\r\r\n"),
    "no-last-newline": lambda layout: saved(layout).rstrip(),
    "dos-end-of-file": lambda layout: saved(layout) + "\x1a",
    "semicolon": lambda layout: saved(layout, ";"),
    "tab": lambda layout: saved(layout, "\t"),
    "pipe": lambda layout: saved(layout, "|"),
    "aligned": aligned,
    "sep-line": lambda layout: "sep=;\n" + saved(layout, ";"),
    "all-quoted": lambda layout: saved(layout, cell='"{}"'.format),
    "stray-spaces": lambda layout: saved(layout, cell="  {} \u00a0".format),
    "space-then-quote": lambda layout: saved(layout, cell=' "{}" '.format),
    "decimal-comma": lambda layout: saved(layout, ";", grouped("", ",")),
    "quoted-decimal-comma": lambda layout: saved(layout, ",", grouped(".", ",")),
    "thousands-comma": lambda layout: saved(layout, ",", grouped(",", ".")),
    "thousands-space": lambda layout: saved(layout, ";", grouped(" ", ",")),
    "thousands-narrow-space": lambda layout: saved(layout, "\t", grouped("\u202f", ",")),
    "thousands-apostrophe": lambda layout: saved(layout, ";", grouped("\u2019", ".", "CHF {}")),
    "dollars": lambda layout: saved(layout, ",", grouped(",", ".", "${}")),
    "title": lambda layout: "Quotes for May 2026\n\n" + saved(layout),
    "padded-title": lambda layout: "Quotes,,,\n,,,\n" + saved(layout),
    "comments": lambda layout: '# a, "b\n#remark\n' + saved(layout, end="\n  # 1,2\n"),
    "blank-rows": lambda layout: "\n" + saved(layout, end="\n,,\n \n"),
    "blank-columns": lambda layout: "," + saved(layout, ",,", end=",\n,"),
    "capitals": lambda layout: saved(layout).upper(),
    "note-below": lambda layout: saved(layout) + "\nPrices exclude tax\n",
}


@pytest.fixture
def read(cartsum):
    """Every sum of the content, as printed."""
    return lambda content, *flags: (
        cartsum("top", "-", "--all", "--values-only", *flags, stdin=content).lines
    )


@pytest.mark.parametrize("path", sorted((DATA / "quotes").iterdir()), ids=lambda path: path.name)
def test_known_files(cartsum, path):
    result = cartsum("top", path, "-k", 4, "--values-only")
    assert (result.lines, result.err) == (KNOWN, "")


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("form", FORMS)
def test_every_layout_in_every_form(read, form, layout):
    sums = read(FORMS[form](layout))
    assert (sums[:4], len(sums)) == (KNOWN, 18)


@pytest.mark.parametrize("form", ["bom", "utf-16", "utf-16-unmarked", "windows-1252", "aligned"])
def test_labels_survive_decoding(cartsum, form):
    assert cartsum("top", "-", "-k", 1, stdin=FORMS[form]("long")).lines == [
        "rank,sum,Frame,Motor,Cable",
        "1,1211.40,Nordstål,Müller,Ohm",
    ]


def test_another_encoding_by_name(cartsum):
    content = "part,supplier,price\nРама,Заря,1\nРама,Луч,2\n".encode("cp1251")
    assert (
        cartsum("top", "-", "-k", 1, "--encoding", "cp1251", stdin=content).rows[0]["Рама"]
        == "Заря"
    )
    assert (
        "not an encoding"
        in cartsum("top", "-", "-k", 1, "--encoding", "x", stdin="1", status=2).err
    )


@pytest.mark.parametrize("name", ["C", "de_DE.UTF-8", "tr_TR.ISO-8859-9"])
def test_the_locale_changes_nothing(cartsum, name):
    arguments = ("top", DATA / "quotes/long.csv", "-k", 9, "--type", "f64", "--format", "table")
    assert cartsum(*arguments, env={**os.environ, "LC_ALL": name}).raw == cartsum(*arguments).raw


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("\u22121.5", "-1.5"),
        ("+7", "7"),
        (".5", "0.5"),
        ("5.", "5"),
        ("-0.00", "0.00"),
        ("1.5E+03", "1500"),
        ("25e-4", "0.0025"),
        ("1,5e\u22121", "0.15"),
        ("1.250000000000000000e+00", "1.25"),
        ("1e300", "1e+300"),
        ("5e-324", "5e-324"),
        ("inf", "inf"),
        ("-Infinity", "-inf"),
        ("\u221e", "inf"),
        ("($1,234.50)", "-1234.50"),
        ("-$3", "-3"),
        ("$-3", "-3"),
        ("$.50", "0.50"),
        ("kr. 5", "5"),
        ("3.50-", "-3.50"),
        ("12,- €", "12"),
        ("R$ 1.234,56", "1234.56"),
        ("1 234,5 zł", "1234.5"),
        ("12,34,567.8", "1234567.8"),
        ("1_000_000", "1000000"),
        ("12.5%", "0.125"),
        ("$1,234", "1234"),
        ("1.234", "1.234"),
        ("0,125", "0.125"),
        ("9223372036854775807", "9223372036854775807"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("9223372036854775808", "9.223372036854776e+18"),
        ("0.1234567890123456789012", "0.12345678901234568"),
    ],
)
def test_number_spellings(read, cell, value):
    assert read(f"a\tb\n{cell}\t0\n") == [value]


@pytest.mark.parametrize(
    "cell",
    [
        "abc",
        "1.2.3",
        "12,34,56",
        "1e",
        "--1",
        "12kg",
        "0x10",
        "1O0",
        "2026-05-01",
        "1/2",
        "$5%",
        "$",
    ],
)
def test_what_is_not_a_number(cartsum, cell):
    err = cartsum("top", "-", "-k", 1, stdin=f"a;b\n1;2\n3;{cell}\n4;5\n", status=1).err
    assert f"standard input, line 3, column 'b': '{cell}' is not a number" in err


@pytest.mark.parametrize(
    ("content", "sums"),
    [
        ("3\n1\n2\n", "1 2 3"),
        ("price\n3\n\n1\n", "1 3"),
        ("1 2\n10 20\n", "11 12 21 22"),
        ("1 2  # low\n10 20 # high\n", "11 12 21 22"),
        ("1, 2\n10, 20\n", "11 12 21 22"),
        ("1,\t2\n10,\t20\n", "11 12 21 22"),
        ("1 2\t3\n10\n", "11 12 13"),
        ("1,2\n3\n", "4 5"),
        ("100,200\n300,500\n", "400 500 600 700"),
        ("1,5 2,5\n1 2\n", "2.5 3.5 3.5 4.5"),
        ("149,00\n12,50\n", "12.50 149.00"),
        ("1 049.90\n1 120.00\n", "1049.90 1120.00"),
        ("12,50 €\n13,75 €\n", "12.50 13.75"),
        ("a 1 € 2 €\nb 5 €\n", "6 7"),
        ("a;1,234;0,5\n", "0.500 1.234"),
        ("a;1,234;0.5\n", "0.5 1234.0"),
        ("n=1,10,20\nn=2,1,2\n", "11 12 21 22"),
        ("Part 1,10,20\n", "10 20"),
        ("a,1,200.25\nb,7\n", "8.00 207.25"),
        ("Part 1,10,20\nPart 2,1,2\n", "11 12 21 22"),
        ("Main frame   10  20\nRear motor    1   2\n", "11 12 21 22"),
        ("a   b\n1  10\n   20\n", "11 21"),
        ("```\n| a | b |\n|---|--:|\n| 1 | 10 |\n| 2 | |\n```\n", "11 12"),
        ("Details,,Values\npart,supplier,price\na,x,1\na,y,2\n", "1 2"),
        ("Frame,1,2\n12V,10,20\n", "11 12 21 22"),
        ("NA,EU\n1,10\n2,20\n", "11 12 21 22"),
        ("group,value\n1,10\n1,20\n2,1\n", "11 21"),
        ("part,supplier,price\n1,7,10\n1,8,20\n2,7,1\n", "11 21"),
        ("Price,Supplier,Part\n10,x,a\n1,x,b\n20,y,a\n", "11 21"),
        (",part,supplier,price\n0,a,x,10\n1,a,y,20\n2,b,x,1\n", "11 21"),
        ("#,part,supplier,price\n1,a,x,10\n2,a,y,20\n3,b,x,1\n", "11 21"),
        ("Valid until,2026\npart,supplier,price\na,x,10\na,y,20\nb,x,1\n", "11 21"),
        ('part,size,price\na,"two\nlines",10\na,5" nail,20\nb,"Best" nail,1\n', "11 21"),
    ],
)
def test_shapes_that_need_no_flag(read, content, sums):
    assert read(content) == sums.split()


@pytest.mark.parametrize(
    ("content", "flags", "sums"),
    [
        ("1,234\n5,678\n", "--delimiter comma", "6 239 679 912"),
        ("1 234\n5 678\n", "--delimiter none", "1234 5678"),
        ("12,50\n13,75\n19,99\n", "--decimal comma", "12.50 13.75 19.99"),
        ("price\n1,5\n2,25\n", "--decimal comma", "1.50 2.25"),
        ("a 1,5\nb 2,5\n", "--decimal comma", "4.0"),
        ("a;1,234;2\n", "--decimal point", "2 1234"),
        ("a;1.234;2\n", "--decimal comma", "2 1234"),
        ('a,"1,234",2\n', "--decimal comma", "1.234 2.000"),
        ("a,1,200.50\nb,0.25\n", "--delimiter comma", "1.25 200.75"),
        ("a: 1, 2, 3\n", "--layout rows --group 1", "2 3"),
        ("a = 1, 2\nb = 4, 5\n", "--layout rows --group 1", "7"),
        ("USB 2.0,10,20\nHDMI 1.4,3\n", "--layout rows --group 1", "13 23"),
        ("12:30,1,2\n13:00,10,20\n", "--layout rows --group 1", "11 12 21 22"),
        ("a,1,049,7\n", "--delimiter comma", "1 7 49"),
        ("a 10  20\nb 1  2\n", "--delimiter space", "11 12 21 22"),
        ("a,$1,2 €\n", "--ignore-currency", "1 2"),
        ("a,b\n1,10\n,20\n2,\n", "--drop-missing", "11 12 21 22"),
        ("a,1,,2\n", "--drop-missing", "1 2"),
        ("1\nNaN\n#N/A\n2\n", "--drop-missing", "1 2"),
        ("a,x,1\na,y,\na,z,2\n", "--drop-missing", "1 2"),
        ("part,n,s\na,10,20\nb,1,2\n", "--layout rows", "11 12 21 22"),
        ("part,n,s\na,10,20\nb,1,2\n", "--layout columns", "3 12 21 30"),
        ("id,a,b\n0,1,10\n1,2,20\n", "--layout columns", "11 12 21 22"),
        ("supplier,price\nx,1\ny,2\n", "--layout columns", "1 2"),
        ("a,1,2\n10,20,30\n", "--layout rows", "11 12 21 22 31 32"),
        ("a,1,2\n608,10,20\n", "--layout rows --group 1", "11 12 21 22"),
        ("a,7,1\na,8,2\n", "--layout long --value 3", "1 2"),
        ("part,supplier,price,days\na,x,1,5\na,y,2,6\n", "--value DAYS", "5 6"),
        ("who,what,price\nx,a,1\ny,a,2\n", "--group what", "1 2"),
        ("a,x,1\na,y,2\nA,z,10\n", "--group 1", "11 12"),
        ("part,supplier,price\na,x,1\n,y,2\nb,x,10\n", "--fill-down", "11 12"),
        ("a,1\na,2\na.,10\n", "--group 1", "11 12"),
        ("\u00e9,1\n\u00e9,2\ne\u0301,10\n", "--group 1", "11 12"),
        ("a b,1\na b,2\n\uff41  b,10\n", "--group 1", "11 12"),
        ("price,remark\n1,ok\n2,fine\n3,ok\n", "--layout columns", "1 2 3"),
        ("a,1,2\n#10 screw,10,20\n", "--comments no", "11 12 21 22"),
        ("a,1,2\n#b,10,20\n", "--comments yes", "1 2"),
        ("a,1,2\nTotal,3,4\n", "--skip-footer 1", "1 2"),
        ("a,1,2\nTotal,3,4\n", "--skip-footer 0", "4 5 5 6"),
        ("Quotes,May\na,b\n1,10\n", "--skip-lines 1", "11"),
        ("2026-04,2026-05\n1,10\n", "--header yes", "11"),
    ],
)
def test_doubt_names_the_flag_that_settles_it(cartsum, read, content, flags, sums):
    refusal = cartsum("top", "-", "--all", stdin=content, status=1)
    assert flags.split()[0] in refusal.err and refusal.out == ""
    assert read(content, *flags.split()) == sums.split()


def test_names_on_both_axes(cartsum):
    path = DATA / "ambiguous.csv"
    assert "--layout" in cartsum("top", path, "-k", 1, status=1).err
    assert cartsum("top", path, "-k", 1, "--layout", "rows").lines == [
        "rank,sum,frame,motor,cable",
        "1,16,north,south,north",
    ]
    assert cartsum("top", path, "-k", 1, "--layout", "columns").lines[1] == "1,3,cable,cable"


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("1,5\n2,25\n", "line 1: '1,5' is read as separate numbers"),
        ("Frame\nMotor,1,2\n", "line 1: 'Frame' is skipped as a title"),
        ("price\noops\n1\n", "line 1: 'price' is skipped as a title"),
        ("1\n2\n\noops\n", "line 4: 'oops' is skipped as a note"),
        ('1\n""\n2\n', "line 2: an empty cell is skipped"),
        ("Рама,1,2\n".encode("cp1251"), "--encoding"),
        ("# a,b,c\n1,2,3\n4,5,6\n", "--layout columns"),
    ],
)
def test_a_likely_reading_is_not_taken_in_silence(cartsum, content, told):
    assert told in cartsum("top", "-", "-k", 1, stdin=content).err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "has no data"),
        ("# nothing\n\n", "has no data"),
        ("a,b\n", "has no rows of numbers"),
        ("\uff11\uff12\n3\n", "line 1: '\uff11\uff12' is not a number"),
        ("a,b\n1,\n2,\n", "the array 'b' has no values"),
        ("a,1,2\nb\nc,3\n", "line 2: the array 'b' has no values"),
        ("a;1,5;2.5\n", "'2.5' has another decimal mark than '1,5'"),
        ("a;0,5;202,\n", "'202,' is not a number"),
        ("a,1e999\n", "beyond the range of doubles"),
        ('a,1\nb,"2\nc,3\n', "line 2: a quote opens"),
        ('a,"x\ny",1\na,z,oops\na,w,2\n', "line 3, column 3: 'oops'"),
        ("part,supplier,price\na,Acme, Inc.,1\na,y,2\n", "line 2: there are 4 cells"),
        ("part,supplier,price\na,x,1\na,y,1,200\n", "line 3: there are 4 cells"),
        ("a,x,1\na,y,1,200\n", "line 2: there are 4 cells"),
        ("a,$1,120.00\n", "'$1,120.00' could be one number or two"),
        ("part,supplier,price\na,x,tbd\na,y,2\na,z,3\n", "line 2, column 'price': 'tbd'"),
        ("a,x,tbd\na,y,2\na,z,3\n", "line 1: 'tbd' is not a number"),
        ("1O0,2,3\n4,5,6\n", "line 1, column 1: '1O0' is not a number"),
        ("12kg\n13\n", "line 1: '12kg' is not a number"),
        (
            "Frame Motor Cable\n1049.90 149.00 12.50\n151.90 13.75\n",
            "line 3: there are fewer cells",
        ),
        ("a,b\n1,2\na,b\n3,4\n5,6\n", "line 3, column 'a': 'a' is not a number"),
        ("a,1\nb," + "x" * 2**20 + "\n", "line 2: a cell is over the limit"),
        ("0 1\n" * (2**20 + 1), "more arrays than the limit"),
        ("é,1\n".encode() + "é,2\n".encode("cp1252"), "line 2: the text is not valid UTF-8"),
        ("a,1\n".encode("utf-16")[:-1], "not valid UTF-16"),
        (b"a,1\nb,2\0\n" + b"c,3\n" * 9, "line 2: there is a zero byte"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "save the sheet as CSV"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_bad_files(cartsum, content, message):
    result = cartsum("top", "-", "-k", 1, stdin=content, status=1)
    assert message in result.err
    assert result.out == "" and "standard input" in result.err


@pytest.mark.parametrize("header", ["auto", "yes", "no"])
@pytest.mark.parametrize("content", ["word\n", "a,b\n", "one\ntwo\n", "title\n\na,b\n"])
def test_a_file_of_words(cartsum, content, header):
    err = cartsum("top", "-", "-k", 1, "--header", header, stdin=content, status=1).err
    assert "standard input" in err


@pytest.mark.parametrize(("delimiter", "form"), [(",", "{}.5"), (";", "{},5"), (" ", '"{}.5"')])
def test_lines_longer_than_the_guesses_look(cartsum, delimiter, form):
    line = delimiter.join(map(form.format, range(20_000, 0, -1))) + "\n"
    assert cartsum("kth", "-", "-k", 1, stdin=line * 20).out == "30.0\n"


def test_only_a_line_like_a_header_is_suspected_of_being_one(cartsum):
    def refusal(second_line):
        content = f"part,supplier,price\n{second_line}\na,y,2\na,z,3\n"
        return cartsum("top", "-", "-k", 1, stdin=content, status=1).err

    assert refusal("name,who,cost").endswith("add --skip-lines 1\n")
    assert refusal("a,x,about 1").endswith("is not a number\n")


def test_files_that_cannot_be_read(cartsum, tmp_path):
    assert "No such file" in cartsum("top", tmp_path / "absent", "-k", 1, status=1).err
    assert "Is a directory" in cartsum("top", tmp_path, "-k", 1, status=1).err
    assert "binary" in cartsum("top", "/dev/zero", "-k", 1, status=1).err
    assert "only once" in cartsum("top", "-", "-", "-k", 1, stdin="1", status=2).err


def test_a_wrong_column_name_lists_the_right_ones(cartsum):
    err = cartsum("top", DATA / "quotes/long.csv", "-k", 1, "--value", "cost", status=1).err
    assert "'cost' for --value" in err and "'part', 'supplier', 'price'" in err


def test_each_file_has_its_own_mark_but_all_share_a_currency(cartsum, write):
    a, b, c = write("a;1,5 €\n", "a"), write("b,0.25 EUR\n", "b"), write("c,$1\n", "c")
    assert cartsum("kth", a, b, "-k", 1).out == "1.75\n"
    assert "another currency" in cartsum("kth", a, c, "-k", 1, status=1).err


def test_doubles_are_read_and_printed_exactly(cartsum):
    rng = random.Random(1)
    values = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-320, 308) for _ in range(3000)]
    exact = [f"{rng.randrange(10**17)}.{rng.randrange(10)}" for _ in range(500)]
    content = "\n".join(exact + list(map(repr, values)))
    for text, flags in [(content, ()), (content.replace(".", ","), ("--decimal", "comma"))]:
        printed = cartsum(
            "top", "-", "--all", "--values-only", "--format", "jsonl", *flags, stdin=text
        )
        assert [float(json.loads(line)) for line in printed.lines] == sorted(
            values + list(map(float, exact))
        )


@pytest.mark.parametrize("scale", range(9))
@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (" ", "."), ("\t", ",")])
def test_decimals_of_every_length(read, scale, delimiter, mark):
    rng = random.Random(scale)
    sizes = (10 ** rng.randint(0, 12) for _ in range(600))
    values = [Decimal(rng.randint(-size, size)).scaleb(-scale) for size in sizes]
    cells = [f"{value:f}".replace(".", mark) for value in values]
    content = "".join(f"g{delimiter}{cell}\n" for cell in cells)
    assert list(map(Decimal, read(content, "--decimal", mark))) == sorted(values)


@pytest.mark.parametrize("late", ["0.125", "1e300"])
def test_a_late_cell_changes_the_type_of_all_columns(cartsum, late):
    content = "a,b,c\n" + "".join(f"{i},{2 * i},{3 * i}\n" for i in range(1, 20_000))
    content += f"50000,{late},50000\n"
    assert float(cartsum("kth", "-", "-k", 1, stdin=content).out) == min(6, 4 + float(late))


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
def test_a_name_is_the_same_on_any_line(cartsum, delimiter):
    """Most lines are split by a shortcut, which the first never is."""
    rng = random.Random(0)
    names = {"x" + "".join(rng.choices('ab é,"#!\u00a0', k=rng.randint(0, 4))) for _ in range(400)}
    names = sorted({name.strip() for name in names})
    lines = [("group", "label", "value")]
    for i, name in enumerate(names):
        padded = rng.choice(["", " "]) + name + rng.choice(["", " ", "\u00a0"])
        quoted = delimiter in padded or '"' in name or rng.random() < 0.5 or delimiter == " "
        lines.append(('"g"', '"' + padded.replace('"', '""') + '"' if quoted else padded, str(i)))
    content = "".join(delimiter.join(line) + "\n" for line in lines)
    flags = ("--all", "--format", "jsonl", "--delimiter", delimiter)
    printed = cartsum("top", "-", *flags, stdin=content).lines
    assert [json.loads(line)["g"] for line in printed] == names


def test_numbers_that_name_the_groups_beside_a_column_of_parts_get_a_notice(cartsum, write):
    path = write("kg,price,material,part\n9,310,steel,Frame\n6,398,alloy,Frame\n6,84,oak,Seat\n")
    doubtful = cartsum("kth", path, "-k", 1)
    assert "'kg' is taken to name the arrays, but 'part' could too" in doubtful.err
    settled = cartsum("kth", path, "-k", 1, "--group", "part", "--value", "price")
    assert (settled.out, settled.err) == ("394\n", "")
