"""cartsum isotopes with both of its files: a list of molecules and a table of abundances."""

import pytest

MOLECULES = "formula,note,charge\nC2,x,2\n"
ABUNDANCES = "element,isotope,mass,abundance\nC,13,13.25,1\n"


def masses(result):
    return [float(row["mass"]) for row in result.rows]


@pytest.mark.parametrize("column", ["charge", "3"])
@pytest.mark.parametrize("piped", [False, True])
def test_skip_column_names_a_column_of_the_list(cartsum, write, column, piped):
    flags = ["--table", write(ABUNDANCES, "table.csv"), "--skip-column", column]
    if piped:
        result = cartsum("isotopes", "-", *flags, stdin=MOLECULES)
    else:
        result = cartsum("isotopes", "--file", write(MOLECULES, "list.csv"), *flags)
    assert masses(result) == [26.5] and result.err == ""


def test_without_a_list_it_names_a_column_of_the_table(cartsum, write):
    result = cartsum("isotopes", "C2", "--table", write(ABUNDANCES), "--skip-column", "mass")
    assert masses(result) == pytest.approx([26.00671])


@pytest.mark.parametrize("word", ["missing", "#DIV/0!", "#SPILL!"])
def test_the_longest_words_for_a_missing_value_are_no_formulas(cartsum, write, word):
    result = cartsum("isotopes", "--file", write(f"name,formula\na,{word}\n"), status=1)
    assert "the formula is missing" in result.err
