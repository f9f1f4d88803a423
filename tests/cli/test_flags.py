"""The forms that flags may take on the command line."""

import re

import pytest

COMMON = (
    "delimiter decimal encoding header comments skip-lines skip-footer "
    "format output threads max-memory help version "
)
ARRAYS = COMMON + "layout group label value fill-down type drop-missing ignore-currency "

# The long flags of version 0.1.0. Scripts may abbreviate them, so no later flag can get in the way.
RELEASED = {
    "top": ARRAYS
    + "limit all skip indices values-only unsorted method alpha largest product weight total prior",
    "kth": ARRAYS + "largest product",
    "count": ARRAYS + "limit largest product",
    "maxconv": ARRAYS + "product values-only",
    "stats": ARRAYS + "column confidence paired",
    "isotopes": COMMON
    + "coverage threshold all summary charge adduct peptide aggregate counts sort file column "
    + "table plot",
}


@pytest.mark.parametrize("command", RELEASED)
@pytest.mark.extended
def test_released_abbreviations_keep_their_meaning(cartsum, command):
    names = RELEASED[command].split()
    with_value = re.findall(r"^  (?:-\w, )?--([\w-]+) \S", cartsum(command, "--help").out, re.M)
    for name in names:
        for start in (name[:length] for length in range(1, len(name) + 1)):
            if start != name and sum(other.startswith(start) for other in names) > 1:
                continue
            # Misusing a flag makes the command say which one it took.
            word = f"--{start}" if name in with_value else f"--{start}=x"
            assert cartsum(command, word, status=2).err.startswith(f"cartsum: --{name} ")


@pytest.mark.parametrize(
    "words",
    [
        "- -k 2 --decimal comma",
        "-k2 --decimal=comma -",
        "--dec , -k 2 -- -",
        "-k 1 - --decima=, -k 2 -o-",
    ],
)
def test_equal_command_lines(cartsum, words):
    assert cartsum("kth", *words.split(), stdin="1,50\n2,25\n").out == "2.25\n"


def test_a_value_or_a_file_may_start_with_a_dash(cartsum, write, tmp_path):
    write("-7\n1\n", "-k")
    assert cartsum("count", "--limit", "-5", "--", "-k", cwd=tmp_path).out == "1\n"


def test_letters_may_be_joined(cartsum):
    assert cartsum("kth", "-hk", 1).out == cartsum("kth", "--help").out


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("-k", "-k needs a value"),
        ("--k=1", "'--k=1' is not a flag"),
        ("-hz", "'-z' is not a flag"),
        ("--de", "'--de' is not a flag"),
        ("--=1", "'--=1' is not a flag"),
        ("--largest=", "--largest takes no value"),
    ],
)
def test_bad_flags(cartsum, word, message):
    assert message in cartsum("kth", word, status=2).err


def test_a_new_flag_may_be_abbreviated_where_no_released_one_fits(cartsum):
    assert "--verbose takes no value" in cartsum("kth", "--verb=x", status=2).err
    assert "--version takes no value" in cartsum("kth", "--ver=x", status=2).err


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("tpo", "top"),
        ("Count", "count"),
        ("isotope", "isotopes"),
        ("iso", "isotopes"),
        ("help stat", "stats"),
        ("top --largets", "--largest"),
        ("top --values_only", "--values-only"),
        ("top --limti=5", "--limit"),
        ("top --k 5", "-k"),
        ("top -largest", "--largest"),
        ("kth --la", "--largest or --layout or --label"),
        ("top --format jsno", "json"),
    ],
)
def test_a_typo_gets_a_suggestion(cartsum, words, meant):
    assert f"; did you mean {meant}?" in cartsum(*words.split(), status=2).err


@pytest.mark.parametrize("words", ["frobnicate", "top --frobnicate", "top -z", "top --" + "x" * 99])
def test_nothing_is_suggested_for_a_word_like_no_other(cartsum, words):
    assert "did you mean" not in cartsum(*words.split(), status=2).err


def test_quiet_silences_notices_but_not_errors(cartsum):
    words = ("top", "-", "-k", 1, "--alpha", 1.5)
    assert "no effect" in cartsum(*words, stdin="1\n").err
    assert cartsum(*words, "--quiet", "--verbose", stdin="1\n").err == ""
    assert "no data" in cartsum(*words, "-q", status=1).err
