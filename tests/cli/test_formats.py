"""Each output format, read back by another program's reader; labels stay text in all of them."""

import csv
import io
import json
import unicodedata

import numpy as np
import pytest
from markdown_it import MarkdownIt

LABELS = [
    'say "hi"',
    "a,b",
    "a;b",
    "two\nlines",
    "tab\there",
    "back\\slash",
    "Café",
    "東京",
    "e\u0301",
]
FORMULAS = ["=1+1", "+cmd|x", "-2+3", "@SUM(A1)", '=HYPERLINK("x","y")']
CONTROLS = ["\x1b[2Jx", "bell\x07x", "c1\x9bx", "del\x7fx", "flip\u202ex"]


def with_labels(labels, group="g") -> str:
    stream = io.StringIO()
    rows = [(group, label, value) for value, label in enumerate(labels)]
    csv.writer(stream, lineterminator="\n").writerows([("group", "label", "value"), *rows])
    return stream.getvalue()


@pytest.fixture
def show(cartsum):
    return lambda content, form, *flags: cartsum(
        "top", "-", "--all", "--format", form, *flags, stdin=content
    )


def test_csv_round_trip(show):
    assert [row["g"] for row in show(with_labels(LABELS), "csv").rows] == LABELS


def test_tsv_has_one_line_a_row(show):
    rows = list(csv.reader(show(with_labels(LABELS), "tsv").lines, delimiter="\t"))
    spelled = [label.replace("\n", "\\n").replace("\t", "\\t") for label in LABELS]
    assert [row[2] for row in rows] == ["g", *spelled]


@pytest.mark.parametrize(("form", "delimiter"), [("csv", ","), ("tsv", "\t")])
def test_formulas_are_guarded_but_numbers_are_not(show, form, delimiter):
    lines = show(with_labels([*FORMULAS, "-5"], group="=A1"), form).lines
    cells = [row[2] for row in csv.reader(lines, delimiter=delimiter)]
    assert cells == ["'=A1", *("'" + formula for formula in FORMULAS), "-5"]


def test_json_round_trip(show):
    labels = LABELS + FORMULAS + CONTROLS
    rows = list(map(json.loads, show(with_labels(labels, group='"\\'), "jsonl").lines))
    assert rows == [{"rank": i + 1, "sum": i, '"\\': label} for i, label in enumerate(labels)]


@pytest.mark.parametrize("flags", [(), ("--values-only",), ("--indices",), ("--skip", 99)])
@pytest.mark.parametrize("content", [with_labels(LABELS + CONTROLS), "-inf\n1.5\n"])
def test_json_is_one_list_of_what_json_lines_has(show, content, flags):
    lines = show(content, "jsonl", *flags).lines
    whole = json.loads(show(content, "json", *flags).out, parse_constant=pytest.fail)
    assert whole == list(map(json.loads, lines))


@pytest.mark.parametrize("form", ["json", "markdown"])
def test_a_lone_answer_stands_bare(cartsum, form):
    assert cartsum("kth", "-", "-k", 1, "--format", form, stdin="0.10\n").out == "0.10\n"


MARKUP = [
    *("a|b", "a\\|b", "*a*", "__a__", "a_b_c", "`a`", "~~a~~", "<b>a</b>", "&amp;", "ends\\"),
    *("[a](b)", "![a](b)", "<http://a.example>", "$a$", "# a", "www.a.example"),
]


def test_markdown_shows_labels_as_they_are(show):
    out = show(with_labels(MARKUP, group="g|*h*"), "markdown").out
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(out)
    cells = [token.children for token in tokens if token.type == "inline"]
    assert tokens[0].type == "table_open" and len(cells) == 3 * (len(MARKUP) + 1)
    assert {part.type for cell in cells for part in cell} == {"text"}
    assert [cell[0].content for cell in cells[2::3]] == ["g|*h*", *MARKUP]


def test_markdown_puts_numbers_to_the_right(show):
    assert show(with_labels(["a"]), "markdown").lines == [
        "| rank | sum | g |",
        "| --: | --: | :-- |",
        "| 1 | 0 | a |",
    ]
    assert show("7\n", "markdown", "--values-only").lines == ["| sum |", "| --: |", "| 7 |"]


@pytest.mark.parametrize("form", ["json", "jsonl", "markdown"])
def test_the_command_reads_its_own_output(show, form):
    written = show(with_labels(MARKUP), form).out
    again = show(written, "csv", "--layout", "columns", "--label", "g", "--value", "sum").rows
    assert [row["sum_2"] for row in again] == MARKUP


@pytest.mark.parametrize("name", ["x.png", "x.PDF", "x.svg.gz", "x.csv"])
def test_a_plot_is_not_saved_under_the_name_of_another_format(cartsum, tmp_path, name):
    assert ".svg" in cartsum("isotopes", "H2O", "--plot", tmp_path / name, status=2).err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["x.SVG", "x", "tmp.aB3dE6gH9j", "run.2"])
def test_a_plot_may_have_a_name_that_says_no_other_format(cartsum, tmp_path, name):
    cartsum("isotopes", "H2O", "--plot", tmp_path / name)
    assert "<svg" in (tmp_path / name).read_text()


def test_infinities_stay_valid_json(show):
    def parsed(*flags):
        lines = show("-inf\n1.5\ninf\n", "jsonl", *flags).lines
        return [json.loads(line, parse_constant=pytest.fail) for line in lines]

    assert (
        parsed("--values-only")
        == [row["sum"] for row in parsed()]
        == ["-Infinity", 1.5, "Infinity"]
    )


@pytest.mark.parametrize("form", ["table", "csv", "tsv", "jsonl", "json", "markdown"])
def test_no_control_characters(show, form):
    out = show(with_labels(CONTROLS, group=CONTROLS[0]), form).out
    assert out.replace("\n", "").replace("\t", "").isprintable()


def test_no_control_characters_in_messages(cartsum):
    err = cartsum("top", "-", "-k", 1, stdin="1\nx\x1b[2J\n2\n", status=1).err
    assert "\\x1b[2J" in err and "\x1b" not in err


def test_repeated_names_stay_apart(show):
    content = "sum,a,a,a_2\n1,2,3,4\n"
    assert show(content, "csv").lines[0] == "rank,sum,sum_2,a,a_2,a_2_2"


def test_table(show):
    assert show("a,9.5,100\nlong name,0.25\n", "table", "--type", "f64").lines == [
        "rank     sum      a  long name",
        "   1    9.75    9.5       0.25",
        "   2  100.25  100         0.25",
    ]


def test_table_lines_up_wide_and_accented_labels(show):
    def width(text):
        wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
        return wide + sum(not unicodedata.combining(c) for c in text)

    lines = show(with_labels([*LABELS, "🙂"], group="部品") + "z,zz,0\n", "table").lines
    assert len({width(line[: line.index(" z")]) for line in lines}) == 1


def test_a_long_table_stays_lined_up(show):
    labels = ["x"] * 11000 + ["a much longer label"]
    lines = show(with_labels(labels) + "z,zz,100000\n", "table").lines
    assert len(lines) == 11002 and len({line.index(" z") for line in lines}) == 1


@pytest.mark.parametrize(
    ("content", "dtype", "sums"),
    [
        ("1\n9007199254740993\n", "i8", [1, 9007199254740993]),
        ("a,0.10\nb,0.20\n", "f8", [0.3]),
        ("inf\n", "f8", [np.inf]),
    ],
)
def test_npy_sums(show, content, dtype, sums):
    array = np.load(io.BytesIO(show(content, "npy").raw))
    assert (array.dtype, array.tolist()) == (np.dtype(dtype), sums)


def test_npy_with_positions(show):
    array = np.load(io.BytesIO(show("it's,2.5,1\n東,10\n", "npy", "--indices").raw))
    assert array.dtype.names == ("rank", "sum", "it's", "東")
    assert array.tolist() == [(1, 11.0, 1, 0), (2, 12.5, 0, 0)]


def test_npy_with_a_header_too_long_for_version_1(show):
    raw = show("1 2\n" + "0\n" * 5000, "npy", "--indices", "--layout", "rows").raw
    assert np.load(io.BytesIO(raw), max_header_size=10**6)["sum"].tolist() == [1, 2]


def test_npy_of_nothing_and_of_an_unknown_number(show):
    assert np.load(io.BytesIO(show("1\n", "npy", "--skip", 1).raw)).shape == (0,)
    raw = show("group,value,w\na,1,1\na,2,5\na,3,1\n", "npy", "--weight", "w", "--total", 1).raw
    assert np.load(io.BytesIO(raw)).tolist() == [1, 3]


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.csv", b"rank,sum"),
        ("a", b"rank,sum"),
        ("a.TSV", b"rank\tsum"),
        ("a.jsonl", b'{"rank"'),
        ("a.json", b'[\n{"rank"'),
        ("a.md", b"| rank | sum"),
        ("a.npy", b"\x93NUMPY"),
    ],
)
def test_the_extension_chooses_the_format(cartsum, tmp_path, name, start):
    assert cartsum("top", "-", "-k", 1, "-o", tmp_path / name, stdin="1\n").out == ""
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize("name", ["a.xlsx", "a.html", "a.PNG", "a.csv.gz"])
def test_an_extension_of_another_format_is_refused(cartsum, tmp_path, name):
    arguments = ("top", "-", "-k", 1, "-o", tmp_path / name)
    assert "--format" in cartsum(*arguments, stdin="1\n", status=2).err
    assert list(tmp_path.iterdir()) == []
    cartsum(*arguments, "--format", "jsonl", stdin="1\n")
    assert json.loads((tmp_path / name).read_text())["sum"] == 1
