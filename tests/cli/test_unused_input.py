"""A flag, column or cell that could change the answer is used, refused, or named in a notice."""

import shlex
from pathlib import Path

import numpy as np
import pytest

FREIGHT = (Path(__file__).resolve().parents[2] / "examples/freight.csv").read_text()
BUDGETS = (
    "part,model,price,watts,grams\n"
    "cpu,hot,100,200,50\ncpu,cool,150,65,50\ngpu,hot,200,300,900\ngpu,cool,300,100,800\n"
)
CAPTAIN = "Role,Name,Points\nCPT,Ash,30\nCPT,Bay,24\nFLEX,Ash,20\nFLEX,Bay,16\nFLEX,Cob,9\n"
QUANTITIES = (
    "Part,Supplier,Qty,Unit price\nBolt,A,100,0.10\nBolt,B,100,0.30\n"
    "Motor,A,1,50.00\nMotor,B,1,49.00\n"
)
FRAMES = "name,price,colour\nA,10,red\nB,12,blue\nC,11,red\n"
WHEELS = "name,price,colour\nX,1,black\nY,2,white\nZ,3,black\n"
LOOK_ALIKE = "Position,Name,Pts\nQB,a,20\nQB,b,18\nRB,c,15\nRB,d,14\nrb,e,9\n"
THOUSANDS = "part,supplier,price,note\nFrame,A,1,200,\nFrame,B,950,\nMotor,C,700,\nMotor,D,1,050,\n"
BEST = "top -k 1 --values-only"


@pytest.fixture
def ask(cartsum, write, tmp_path):
    """Runs a command on files a, b... with these contents. Gives its output and its messages."""

    def run(words, *contents, status=0):
        names = [write(content, name).name for content, name in zip(contents, "ab", strict=False)]
        result = cartsum(*shlex.split(words), *names, status=status, cwd=tmp_path)
        return result.out.strip(), result.err

    return run


# ---- Flags ----


@pytest.mark.parametrize(
    "flags",
    [
        "--weight watts --total :200 --weight grams --total :1000",
        "--total :200 --weight watts --total :1000 --weight grams",
    ],
)
def test_two_budgets_both_count(ask, flags):
    assert ask(f"{BEST} --value price {flags}", BUDGETS) == ("450", "")


@pytest.mark.parametrize("flags", ["--prior a", "--total :900 --weight price"])
def test_two_budgets_need_a_total_each(ask, flags):
    flags = f"--weight watts --total :200 --weight grams {flags}"
    out, err = ask(f"{BEST} --value price {flags}", BUDGETS, status=2)
    assert "a --total for each --weight" in err
    assert out == "" and "repeated" not in err


@pytest.mark.parametrize(
    ("flags", "answer", "told"),
    [
        ("--value watts --value=price", "300", "--value is repeated"),
        ("--value price -k 3 -k1", "300", "counts: '1', not '3'"),
        ("--value price --weight grams --weight watts --total :200", "450", "counts: 'watts'"),
        ("--value price --weight watts --total 1:9 --total :200", "450", "counts: 1:200"),
    ],
)
def test_a_repeated_flag_means_its_last_value_and_says_so(ask, flags, answer, told):
    out, err = ask(f"{BEST} {flags}", BUDGETS)
    assert out == answer and told in err
    assert ask(f"{BEST} {flags} --quiet", BUDGETS) == (answer, "")


def test_repeats_that_lose_nothing_need_no_notice(ask, cartsum):
    flags = "-k 1 --skip-column watts --skip-column grams --pick cpu=1 --pick gpu=0"
    assert ask(f"{BEST} {flags}", BUDGETS) == ("100", "")
    peptide = ("isotopes", "--peptide", "MCK", "-k", 1, "--adduct=[M+H]+", "--adduct=[M+Na]+")
    assert cartsum(*peptide, "--fixed=Oxidation@M", "--fixed=Carbamidomethyl@C").err == ""


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("3\n4\n", "--sheet 2"),
        ("3\n4\n", "--fill-down"),
        ("[3, 4]", "--sheet 2"),
        ('{"x": 3}\n{"x": 4}\n', "--sheet x"),
        ("[3, 4]", "--delimiter tab"),
        ("[3, 4]", "--comments no"),
        *((None, flag) for flag in ("--sheet 1", "--encoding cp1251", "--header yes")),
        *((None, flag) for flag in ("--skip-lines 1", "--skip-footer 1", "--summary-rows skip")),
    ],
)
@pytest.mark.parametrize("command", ["kth -k 1", "stats center -c 1"])
def test_a_flag_that_a_file_has_no_use_for(ask, tmp_path, command, content, flags):
    np.save(tmp_path / "x.npy", [3, 4])
    content = content or (tmp_path / "x.npy").read_bytes()
    out, err = ask(f"{command} {flags}", content)
    assert f"{flags.split()[0]} has no effect" in err
    assert ask(command, content) == (out, "")


def test_stats_cannot_skip_a_numpy_column(ask, tmp_path):
    np.save(tmp_path / "x.npy", [[3, 4], [5, 6]])
    assert "--skip-column" in ask("stats center x.npy -c 1 --skip-column 1", status=2)[1]


@pytest.mark.parametrize(("flags", "status"), [("", 0), ("--pick 1", 1), ("--pick 0:", 1)])
@pytest.mark.parametrize("total", [1, 300])
def test_an_exact_total_is_explained(ask, flags, status, total):
    out, err = ask(
        f"{BEST} --weight kg --total {total} {flags}", "g,v,kg\na,1,2\nb,1,3\n", status=status
    )
    assert out == "" and f"means exactly {total}" in err and f"--total :{total}\n" in err


def test_only_an_exact_total_is_explained(ask):
    assert "30 means exactly 30" in ask(f"{BEST} --weight kg --total 30", FREIGHT)[1]
    assert ask(f"{BEST} --weight kg --total :30", FREIGHT) == ("514.00", "")
    assert "exactly" not in ask(f"{BEST} --weight kg --total 30:", FREIGHT)[1]


def test_skipping_every_allowed_combination_is_explained(ask):
    out, err = ask(f"{BEST} --weight kg --total :30 --skip 99", FREIGHT)
    assert out == "" and "after those skipped" in err


# ---- Groups and labels ----


@pytest.mark.parametrize("flags", ["", "--values-only", "--indices", "--skip 1"])
def test_a_label_that_repeats_among_the_picks(ask, flags):
    out, err = ask(f"top -k 1 --largest --pick CPT=1,FLEX=2 {flags}", CAPTAIN)
    assert ("60" if "skip" in flags else "66") in out
    name, rank = ("Bay", 2) if "skip" in flags else ("Ash", 1)
    assert f"'{name}' repeats among the picks at rank {rank}" in err and err.count("\n") == 1


def test_only_the_sets_that_are_listed_count(ask):
    assert ask(f"{BEST} --pick 1", CAPTAIN) == ("33", "")
    assert ask("top --values-only --pick 1 --limit 39", CAPTAIN) == ("33\n39", "")
    assert "'Bay' repeats among the picks at rank 3" in ask("top --all --pick 1", CAPTAIN)[1]
    assert ask(f"{BEST} --largest", CAPTAIN) == ("50", "")
    assert ask(f"{BEST} --pick 2", "group,label,value\ng,,1\ng,,2\ng,x,4\n") == ("3", "")


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        (f"{BEST} --largest --pick 1", "44"),
        ("count --limit 43", "3"),
        ("maxconv --values-only", "44\n43\n41"),
        ("stats center", "rb,1,9"),
    ],
)
def test_look_alike_groups(ask, command, answer):
    assert "add --group Position" in ask(f"{command} --value Pts", LOOK_ALIKE, status=1)[1]
    out, err = ask(f"{command} --value Pts --group Position", LOOK_ALIKE)
    assert out.endswith(answer) and "a: 'rb' looks like the group 'RB'" in err


def test_a_group_in_two_files(ask):
    out, err = ask(BEST, "part,price\nF,1\nF,2\n", "part,price\nM,3\nF,4\nF,5\n")
    assert out == "8" and "b: 'F' looks like the group 'F' of a" in err
    assert ask(f"{BEST} a", "part,price\nF,1\nF,2\n") == ("2", "")


@pytest.mark.parametrize(
    ("files", "flags", "group", "grouped", "whole"),
    [
        ((FRAMES, WHEELS), "--label name --value price", "colour", "25", "11"),
        ((FRAMES,), "--label name --value price", "colour", "22", "10"),
        (("tint,price\nr,1\nr,2\nb,4\n", "tint,price\nw,8\nw,9\n"), "", "tint", "13", "9"),
        (("name,price\nA,10\nB,12\n",), "--value price", "name", "22", "10"),
    ],
)
def test_groups_that_were_only_guessed(ask, files, flags, group, grouped, whole):
    out, err = ask(f"{BEST} {flags}", *files)
    assert out == grouped and f"--group {group} confirms" in err
    assert ask(f"{BEST} {flags} --group {group}", *files) == (grouped, "")
    advice = err.splitlines()[0].split("one array add ")[1]
    assert ask(f"{BEST} {flags} {advice}", *files) == (whole, "")


def test_maxconv_labels_that_are_out_of_order(ask):
    command = "maxconv --values-only --value gain --label machines"
    out, err = ask(command, "group,machines,gain\nx,0,0\nx,2,9\nx,1,4\n")
    assert out == "0\n9\n4" and "the label 2 follows 0" in err
    assert ask(command, "group,machines,gain\nx,0,0\nx,1,4\nx,2,9\n") == ("0\n4\n9", "")


# ---- Columns ----


@pytest.mark.parametrize(
    ("content", "flags", "answer"),
    [
        (QUANTITIES, "--value 'Unit price'", "49.10"),
        (QUANTITIES, "--value 4 --layout columns", "0.10"),
        ("part,Qty,price\nF,2.5,4\nF,2.5,3\n", "--value price", "3"),
    ],
)
def test_quantities_that_are_not_used(ask, content, flags, answer):
    out, err = ask(f"{BEST} {flags}", content)
    assert out == answer and "'Qty' is not used" in err and "--skip-column Qty" in err
    assert ask(f"{BEST} {flags} --skip-column Qty", content) == (answer, "")


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("part,qty,price\nF,1,4\nF,1,3\n", "--value price"),
        ("part,qty,price\nF,2,4\nF,5,3\n", "--value price --weight qty --total :9"),
        ("part,qty,line total\nF,2,4\nF,5,3\n", "--value 3"),
        ("part,stock,price\nF,2,4\nF,5,3\n", "--value price"),
    ],
)
def test_quantities_that_need_no_notice(ask, content, flags):
    assert ask(f"{BEST} {flags}", content) == ("3", "")


def test_probabilities_that_are_not_used(ask):
    content = "group,value,probability\ncoin,0,0.75\ncoin,1,0.25\n"
    out, err = ask("distribution", content)
    assert out.endswith("1,0.5,1,0") and "add --probability probability" in err
    assert ask("distribution --skip-column probability", content) == (out, "")
    out, err = ask("distribution --probability probability", content)
    assert out.endswith("1,0.25,1,0") and err == ""


def test_numbers_before_the_names_of_rows(ask):
    command, content = f"{BEST} --layout rows --group part", "north,part,south\n5,F,8\n3,M,7\n"
    out, err = ask(command, content)
    assert out == "15" and "'north' is left out" in err
    assert ask(f"{command} --skip-column north", content) == ("15", "")


# ---- Rows that are too long ----


@pytest.mark.parametrize(
    ("command", "content"),
    [
        (f"{BEST} --value price", THOUSANDS),
        ("stats center -c price", THOUSANDS),
        (f"{BEST} --layout columns --value a", "a,note\n1,200, \n950,\n"),
        (f"{BEST} --layout rows", "Account,Q1,Q2\nSales,10,234.23,9,100.50\nRent,800.00,900.00\n"),
        (f"{BEST} --layout rows", "Account,Q1,Q2\nFees,1,300.25,\nRent,800.00,900.00\n"),
    ],
)
def test_a_row_longer_than_the_header_is_refused(ask, command, content):
    out, err = ask(command, content, status=1)
    assert out == "" and "line 2: there are" in err and "--delimiter comma" in err
    assert ask(f"{command} --delimiter comma", content)[1] == ""


@pytest.mark.parametrize(
    ("flags", "content", "answer", "settled_by"),
    [
        ("--value price", "part,price,note\nF,1,200,\nF,2,950,\n", "1", "--delimiter comma"),
        ("--value price", "part,price,note\nF,12,50,\nF,13,\n", "12", "--delimiter comma"),
        ("--value price", "part,price,note\nF,1,200\nF,950\n", "1", "--delimiter comma"),
        ("--layout long --value 2", "F,1,200\nF,950\n", "1", "--delimiter comma"),
        ("--layout rows", "Account,Q1,Q2\nF,1,200,7\nM,8,2,300\n", "3", "--delimiter comma"),
        ("--layout rows", "name\ta\tb\nF\t9\t8\t1\nM\t5\t6\n", "6", "--skip-lines 1"),
    ],
)
def test_a_row_that_may_be_too_long_gets_a_notice(ask, flags, content, answer, settled_by):
    out, err = ask(f"{BEST} {flags}", content)
    assert out == answer and settled_by in err
    assert ask(f"{BEST} {flags} {settled_by}", content) == (answer, "")


@pytest.mark.parametrize(
    ("flags", "content"),
    [
        ("--value price", 'part,price,note\nF,"1,200.00",\nF,950,\nF,970,"a, b"\n'),
        ("--value price", "part,by,price\nF,A,950,\nF,B,990,\n"),
        ("--value price", "part,price,grams,\nF,950,200,\nF,990,,\n"),
        ("--value price", "part,price,note\nF,950,in stock\nF,990\n"),
        ("", ",a,b\n0,800,150\n1,900,250\n"),
    ],
)
def test_ordinary_ends_of_rows_need_no_notice(ask, flags, content):
    out, err = ask(f"{BEST} {flags}", content)
    assert (float(out), err) == (950, "")


# ---- Names that start like a summary's ----

PRODUCTS = f"{BEST} --layout columns --value price"


@pytest.mark.parametrize(
    "name", ["mean:it 4PM", "Total Quartz 9000", "TotalEnergies", "Average Joe", "Mean Green"]
)
@pytest.mark.parametrize("flags", ["", "--summary-rows skip"])
def test_a_name_that_only_starts_like_a_summary(ask, name, flags):
    content = (
        "name,maker,price,volts,rebate\nPlain 1,Acme,40,12,0\nVolt 3,Acme,30,12,0\n"
        f"{name},,55,12,0\nMean Well LRS-350,Bolt,25,12,0\n"
    )
    assert ask(f"{PRODUCTS} {flags}", content) == ("25", "")
    assert ask(f"{PRODUCTS} {flags} --largest", content) == ("55", "")


@pytest.mark.parametrize(
    "row",
    [
        "Total incl. VAT,,84",
        "Total cost,,84",
        "Mean (trimmed),,33",
        "Total Acme,Acme,70",
        "Acme total,,84",
    ],
)
def test_a_longer_name_may_still_be_a_summary(ask, row):
    content = f"name,maker,price\nPlain 1,Acme,40\nVolt 3,Acme,30\n{row}\n"
    assert "looks like a summary" in ask(PRODUCTS, content, status=1)[1]
