"""What R, pandas, NumPy and database shells save. tests/data/saved/write_files.py wrote it."""

import os
import pty
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAVED = ROOT / "tests" / "data" / "saved"


def saved(*patterns):
    return [path.name for pattern in patterns for path in sorted(SAVED.glob(pattern))]


WIDE = saved("r-wide*", "*-printed.txt", "psql-wide*", "sqlite-wide-[cr]*", "r-rownames.csv")
WIDE += ["pandas-wide.csv", "pandas-reset.csv", "pandas-twice.csv"]


@pytest.fixture
def run(cartsum):
    """The output of a command that has nothing to remark on."""

    def run_silently(*arguments):
        result = cartsum(*arguments, cwd=SAVED)
        assert result.err == ""
        return result.lines

    return run_silently


@pytest.mark.parametrize("name", WIDE)
def test_named_columns_are_the_arrays_for_every_command(run, name):
    assert run("top", name, "-k", 1) == ["rank,sum,a,b", "1,30.50,10.50,20.00"]
    assert run("kth", name, "-k", 9) == ["34.00"]
    assert run("count", name, "--limit", 32) == ["4"]
    assert run("maxconv", name, "--values-only") == ["30.50", "31.75", "32.50", "33.25", "34.00"]
    assert run("stats", "center", name)[1:] == ["a,3,11.125", "b,3,21.125"]
    assert run("stats", "shift", name)[1:] == ["a - b,3,3,-10"]


@pytest.mark.parametrize("name", saved("*-long*"))
def test_groups_beside_an_index(run, name):
    assert run("top", name, "--all", "--values-only") == ["30.5", "32.0", "35.5", "37.0"]


@pytest.mark.parametrize("name", [*saved("*-vector*", "r-matrix*"), "pandas-series.csv"])
def test_vectors_and_matrices(run, name):
    assert float(*run("kth", name, "-k", 1)) == 30.5


def test_write_csv2_has_no_thousands(run):
    assert run("kth", "r-thousandths-csv2.csv", "-k", 1) == ["30.500"]


@pytest.mark.parametrize("name", saved("r-sorted.*", "r-sorted-csv2.csv", "pandas-sorted.csv"))
def test_row_numbers_out_of_order(cartsum, name):
    result = cartsum("kth", name, "-k", 1, cwd=SAVED)
    assert result.out == "30.50\n" and "column 1 is left out as row numbers" in result.err


def test_an_index_is_no_sample(cartsum, run):
    assert run("stats", "center", "pandas-one-column.csv")[1:] == ["before,3,11"]
    refusal = cartsum("stats", "shift", "pandas-one-column.csv", cwd=SAVED, status=1)
    assert "one sample, 'before'" in refusal.err


def test_an_index_can_still_be_asked_for(run):
    assert run("stats", "center", "pandas-one-column.csv", "-c", 1)[1:] == ["x1,3,1"]
    assert run("top", "r-wide.csv", "-k", 1, "--layout", "columns")[1] == "1,30.50,1,1"
    assert run("kth", "r-wide.csv", "-k", 1, "--layout", "rows") == ["33.50"]


def test_a_flag_that_left_out_the_row_count_still_leaves_out_only_that(run):
    assert run("count", "psql-wide-unaligned.txt", "--limit", 99, "--skip-footer", 1) == ["9"]


@pytest.mark.parametrize("flags", [[], ["--header", "yes"]])
def test_a_header_in_a_comment_names_columns(run, flags):
    assert run("stats", "center", "numpy-header.txt", "-c", "a", *flags)[1:] == ["a,3,11"]


def test_names_that_start_with_a_hash(cartsum):
    result = cartsum("top", "pandas-hash-rows.csv", "-k", 1, cwd=SAVED)
    assert result.lines == ["rank,sum,#4 nut,bolt", "1,6,A,C"]


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("pandas-price-each.csv", "line 2, column 'Price (USD)': '$10/ea' is not a number"),
        ("pandas-price-tbd.csv", "line 2, column 'unit price': 'TBD' is not a number"),
    ],
)
def test_quantities_do_not_stand_in_for_prices(cartsum, name, told):
    err = cartsum("top", name, "-k", 1, cwd=SAVED, status=1).err
    assert told in err and "--value" not in err


@pytest.mark.parametrize("name", saved("*-prior*"))
def test_priors(run, name):
    freight = ROOT / "examples" / "freight.csv"
    flags = ("--values-only", "--weight", "kg", "--prior", name)
    assert run("top", freight, "-k", 1, *flags) == ["681.75"]


def test_units_do_not_split_cells(run):
    assert run("stats", "center", "r-units.csv", "-c", "response")[1:] == ["response,3,2.65"]


def test_an_empty_cell_cannot_move_positions(cartsum):
    err = cartsum("maxconv", "pandas-series-hole.csv", cwd=SAVED, status=1).err
    assert "line 3: the value is missing; write -inf" in err and "--drop-missing" not in err


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        (
            "top r-long.csv -k 1",
            "2 arrays and 4 options from r-long.csv (values from 'price', groups from 'part', "
            "labels from 'supplier')",
        ),
        (
            "count r-wide.txt pandas-one-column.csv --limit 0",
            "3 arrays and 9 options from r-wide.txt (values from 'a', 'b'), "
            "pandas-one-column.csv (values from 'before')",
        ),
        (
            "maxconv r-named-rows.txt --layout rows",
            "2 arrays and 4 options from r-named-rows.txt (one for each line, values from 'north' "
            "to 'south', names from column 1)",
        ),
        (
            "stats qn r-wide.csv -c b",
            "1 sample and 3 values from r-wide.csv (values from 'b')",
        ),
    ],
)
def test_one_line_says_what_was_read(cartsum, run, arguments, line):
    result = cartsum(*arguments.split(), "--verbose", cwd=SAVED)
    assert (result.err, result.lines) == (f"cartsum: read {line}\n", run(*arguments.split()))


@pytest.mark.parametrize(("flags", "lines"), [([], 2), (["--quiet"], 0)])
@pytest.mark.posix("terminal that passes bytes unchanged")
def test_a_terminal_is_told_unless_quiet(program, flags, lines):
    ours, theirs = pty.openpty()
    words = [*program, "kth", "sqlite-ids.csv", "-k", "1", *flags]
    done = subprocess.run(words, cwd=SAVED, stdout=subprocess.PIPE, stderr=theirs, check=True)
    os.write(theirs, b"end\n")
    with open(ours, "rb") as terminal:
        told = list(iter(terminal.readline, b"end\r\n"))
    os.close(theirs)
    assert done.stdout == b"107\n" and len(told) == lines
    assert all(b"read 3 arrays and 12 options" in line for line in told[1:])


def test_quiet_silences_notices_but_not_errors(cartsum, run):
    assert run("kth", "pandas-resistors.csv", "-k", 1, "--quiet", "--verbose") == ["570"]
    refusal = cartsum("kth", "pandas-subtotal.csv", "-k", 1, "--quiet", cwd=SAVED, status=1)
    assert "Subtotal" in refusal.err
