"""cartsum isotopes: what may be a modification or a label is read, refused or named in a notice."""

import pytest

PROTON = 1.007276467

# Monoisotopic masses, from pyteomics.
PEPCMK, AMK = 703.303318, 348.183127
OXIDATION, CARBAMIDOMETHYL, ACETYL, AMIDATED = 15.994915, 57.021464, 42.010565, -0.984016
LYS8 = 8.014199


def table(*rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def summary(cartsum, write):
    def run(content, *flags, **options):
        return cartsum("isotopes", "--file", write(content), "--summary", *flags, **options)

    return run


@pytest.fixture
def listed(summary):
    def run(sequence, cell, *flags, **options):
        return summary(table(("peptide", "modifications"), (sequence, cell)), *flags, **options)

    return run


def masses(result):
    return [float(row.get("monoisotopic_mz") or row["monoisotopic_mass"]) for row in result.rows]


def near(*values):
    return pytest.approx(list(values), abs=5e-5)


def test_positions_and_names_between_bars(summary):
    result = summary("peptide,modifications,charge\nACDEFGHIK,0|Acetyl|2|Carbamidomethyl,2\n")
    assert masses(result) == near(559.7504) and result.err == ""


@pytest.mark.parametrize(
    ("cell", "gain"),
    [
        ("5|Oxidation|-1|Amidated", OXIDATION + AMIDATED),
        ("Oxidation|Acetyl", OXIDATION + ACETYL),
        ("Oxidation@M|Acetyl@K", OXIDATION + ACETYL),
        ("5-UNIMOD:35|6-UNIMOD:1", OXIDATION + ACETYL),
        ("1|5-UNIMOD:35,null-UNIMOD:1", OXIDATION + ACETYL),
        (
            "1[MS,MS:1001876, modification probability, 0.2]|5[MS,MS:1001876,,0.8]-UNIMOD:35",
            OXIDATION,
        ),
        ("5-UNIMOD:35,[MS, MS:1001524, fragment neutral loss, 63.998285]", OXIDATION),
    ],
)
def test_every_item_of_a_cell_counts(listed, cell, gain):
    result = listed("PEPCMK", cell)
    assert masses(result) == near(PEPCMK + gain) and result.err == ""


@pytest.mark.parametrize(
    "cell",
    [
        "Oxidation@M Acetyl@K",
        "Oxidation@P1&M5",
        "1xOxidation [M5] 1xAcetyl [K6]",
        "1xDimethyl (heavy) [K6]",
        "M5(Oxidation|Acetyl)",
        "4|57|5|16",
        "#NAME?",
    ],
)
def test_a_cell_that_is_read_only_in_part_is_refused(listed, cell):
    result = listed("PEPCMK", cell, status=1)
    assert "line 2" in result.err and result.out == ""


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("peptide,mods,mod_sites\nMEMK,Oxidation@M,1;3\n", "more sites than modifications"),
        ("peptide,mods\nPEPCMK,Oxidation,Acetyl\n", "more cells than headings"),
        ("Sequence,Modified sequence\nPEPCMK,#NAME?\n", "#NAME?"),
        ("formula,adduct\nH2O,#NAME?\n", "#NAME?"),
        ("formula,charge\nH2O,#REF!\n", "#REF!"),
    ],
)
def test_a_damaged_row_is_refused(summary, content, cause):
    error = summary(content, status=1).err
    assert "line 2" in error and cause in error


def test_a_modified_sequence_must_show_what_its_row_lists(listed, summary):
    for cell in "4C(57.0214)", "Oxidation (M); Carbamidomethyl (C)":
        error = listed("PEPCM[147]K", cell, status=1).err
        assert "line 2: 'modifications' lists a modification" in error
    result = listed("PEPCM[147]K", "4C(57.0214)", "--fixed", "Carbamidomethyl@C")
    assert masses(result) == near(PEPCMK + OXIDATION + CARBAMIDOMETHYL)
    assert "--skip-column 'modifications'" in result.err
    assert listed("n[43]PEPCM[147]K", "N-term(42.0106), 5M(15.9949)").err == ""
    result = summary("Modified sequence,Modifications\n_PEPCMK_,Oxidation (M)\n")
    assert masses(result) == near(PEPCMK + OXIDATION)


@pytest.mark.parametrize(
    "cell", ["_[TMT_Nter]ASLENSLR_", "K.AS+79.966LENSLR.A", "AS*LENSLR", "[K].AsLENSLR.[A]"]
)
def test_a_modified_sequence_under_an_unknown_heading(summary, cell):
    content = table(("Stripped.Sequence", "Form"), ("GG", "_GG_"), ("ASLENSLR", cell))
    error = summary(content, status=1).err
    assert "line 3" in error and "--column 'Form'" in error
    for flags in ("--column", "Stripped.Sequence"), ("--skip-column", "Form"):
        assert summary(content, *flags).err == ""


def test_a_labelled_sequence_beside_the_modified_one(cartsum):
    content = table(
        ("EG.ModifiedSequence", "FG.LabeledSequence"),
        ("_AM[Oxidation (M)]K_", "_AM[Oxidation (M)]K[Lys8]_"),
    )
    error = cartsum("isotopes", "-", stdin=content, status=1).err
    assert "--peptide --column 'FG.LabeledSequence'" in error
    flags = "--summary", "--peptide", "--column", "FG.LabeledSequence"
    assert masses(cartsum("isotopes", "-", *flags, stdin=content)) == near(AMK + OXIDATION + LYS8)


def test_other_spellings_of_a_plain_peptide_are_no_modifications(summary):
    cells = "AMK2", "_AMK_.2", "[K].AMK.[-]", "K.AMK.A", "AMK+2", "AMK#1", "AMK (2+)", "AMK/2"
    content = table(("sequence", "name", *"abcdefgh"), ("AMK", "Amk", *cells))
    assert summary(content).err == ""


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Fixed Modifications", "Methylthio (C)"), ("Modifications 2", "Acetyl"), ("C-term", "Amide")],
)
def test_a_second_column_of_modifications_gets_a_notice(summary, heading, cell):
    content = table(("peptide", "modifications", heading), ("PEPCMK", "Oxidation", cell))
    assert f"'{heading}' is not used" in summary(content).err
    assert summary(content, "--skip-column", heading).err == ""


def test_a_column_of_modification_masses_gets_a_notice(summary):
    assert "'mod mass' is not used" in summary("peptide,mod mass\nAMK,15.99\n").err


@pytest.mark.parametrize(
    ("heading", "light", "heavy"),
    [
        ("Isotope Label Type", "light", "heavy"),
        ("IsotopeLabelType", "L", "H"),
        ("Labeling state", 0, 1),
        ("LabelType", "light", "Heavy"),
    ],
)
def test_a_heavy_row_without_its_label_is_refused(summary, heading, light, heavy):
    content = table(
        ("Modified Sequence", heading), ("AMK", light), ("AMK", heavy), ("AMK(UniMod:259)", heavy)
    )
    assert f"line 3: '{heading}' is '{heavy}'" in summary(content, status=1).err
    result = summary(content, "--skip-bad")
    assert masses(result) == near(AMK, AMK + LYS8) and "left out 1 of 3" in result.err


@pytest.mark.parametrize("sequence", ["AM[+1.5]K", "AMK[+229.2]"])
def test_a_heavy_row_that_may_lack_its_label_gets_a_notice(summary, sequence):
    content = table(("Peptide Modified Sequence", "Isotope Label Type"), (sequence, "heavy"))
    assert "line 2: 'Isotope Label Type' is 'heavy'" in summary(content).err


def test_skylines_rounded_masses_are_modifications(summary):
    result = summary("Peptide Modified Sequence\nPEPC[+57]K\nPEPC[+57.0]K\nPEPC[+57.021464]K\n")
    assert masses(result) == near(*[630.2916 - PROTON] * 3) and result.err == ""
    assert result.rows[0]["formula"] == "PEPC[+57]K"
    result = summary("Modified Sequence,Isotope Label Type\nAM[+16]K[+8],heavy\n")
    assert masses(result) == near(AMK + OXIDATION + LYS8) and result.err == ""


def test_elsewhere_a_rounded_shift_is_literal_and_named(cartsum, summary):
    result = summary("sequence\nPEPC[+57]K\nA[+42]MK\n")
    assert masses(result) == near(630.2701 - PROTON, AMK + 42)
    assert "for Carbamidomethyl" in result.err and "for Acetyl" in result.err
    assert "for Carbamidomethyl" in cartsum("isotopes", "--peptide", "CK", "--fixed", "57@C").err


@pytest.mark.parametrize(
    ("heading", "sequence", "cell", "mz"),
    [
        ("Sequence", "AMcGK", "C3(Carbamidomethyl)", 283.6249),
        ("Annotated Sequence", "[K].aGLVDDFEk.[K]", "N-Term(TMT6plex); K9(TMT6plex)", 726.4109),
        ("Annotated Sequence", "[-].AMK.[RG]", "", AMK / 2 + PROTON),
        ("Peptide", "K.AMK.A", "M2(Oxidation)", (AMK + OXIDATION) / 2 + PROTON),
    ],
)
def test_proteome_discoverers_sequences(summary, heading, sequence, cell, mz):
    result = summary(table((heading, "Modifications", "Charge"), (sequence, cell, 2)))
    assert masses(result) == near(mz) and result.err == ""


def test_a_small_letter_needs_its_modification(listed):
    assert "none is listed for M2" in listed("AmcGK", "C3(Carbamidomethyl)", status=1).err
    assert "small letter p" in listed("ApSK", "2|Phospho", status=1).err


@pytest.mark.parametrize(
    ("sequence", "mass", "named"),
    [
        ("AC[+C2+H3+N+O]K", 377.1733, None),
        ("AMK[+H+N-O]", AMK + AMIDATED, None),
        ("AN(+.98)K", 332.1656, "Deamidated"),
        ("AM+15.995K", 364.1781, "Oxidation"),
        ("-.+42.011AM+15.995K-0.984.A", AMK + 57.022, "Acetyl"),
    ],
)
def test_more_spellings_of_a_modification(summary, sequence, mass, named):
    result = summary(f"sequence\n{sequence}\n")
    assert masses(result) == near(mass)
    assert f"for {named}," in result.err if named else result.err == ""


def test_a_header_that_starts_as_a_comment_does(summary):
    content = table(("#SpecFile", "Charge", "Peptide", "EValue"), ("a.mgf", 2, "AM+15.995K", 0.1))
    for flags in (), ("--delimiter", "tab"):
        assert masses(summary(content, *flags)) == near(364.1781 / 2 + PROTON)
    assert summary("# formula,charge\nH2O,1\n").rows[0]["charge"] == "1"


MZTAB = (
    table(("MTD", "mzTab-version", "1.0.0"), *[("MTD", "description", "a run")] * 40)
    + table((), ("PRH", "accession", "modifications"), ("PRT", "P1", "null"), ())
    + table(("PEH", "sequence", "modifications"), ("PEP", "AMK", "null"), ())
)
PSMS = table(
    ("PSH", "sequence", "PSM_ID", "modifications", "charge"),
    ("COM", "a remark"),
    ("PSM", "AMK", 7, "2-UNIMOD:35", 2),
)


def test_mztab_is_read_from_its_psm_section(summary):
    result = summary(MZTAB + PSMS)
    assert masses(result) == near((AMK + OXIDATION) / 2 + PROTON) and result.err == ""
    assert result.rows[0]["PSM_ID"] == "7"
    assert "line 51" in summary(MZTAB + PSMS.replace("AMK", "ABK"), status=1).err
    assert masses(summary(MZTAB)) == near(AMK)


@pytest.mark.parametrize(
    "words",
    [
        ("C12H22O11", "--adduct", "[M+H-H20]+"),
        ("C20H42", "--adduct", "[M+CH30H+H]+"),
        ("CuSO4*5H20",),
        ("C6H1206",),
    ],
)
def test_a_zero_for_the_letter_o_gets_a_notice(cartsum, words):
    assert "if the letter O is meant" in cartsum("isotopes", *words, "--summary").err
    assert cartsum("isotopes", "C10H20", "B10H10", "(H2)10", "H1000", "--summary").err == ""


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("name,SMILES\nethanol,CCO\n", ["--column", "SMILES"]),
        ("name,canonical_smiles\nethanol,CCO\n", []),
        ("SMILES\nCCO\n", ["--header", "yes"]),
        ("SMILES\nCCO\n", ["--skip-bad"]),
    ],
)
def test_a_column_of_smiles_is_refused(summary, content, flags):
    assert "holds structures" in summary(content, *flags, status=1).err


@pytest.mark.parametrize(
    ("line", "notice"),
    [
        ("H2O --fixed Oxidation@M", "fixed modifications are not used"),
        ("--peptide CK --fixed Methylthio@C --fixed Carbamidomethyl@C", "only the later is used"),
        ("--peptide [Methylthio]?CK --fixed Methylthio@C", "may be counted twice"),
        ("H2O CO2 --sort mass", "--sort is not used"),
        ("H2O --keep name", "--keep is not used"),
    ],
)
def test_a_flag_that_is_not_used_is_named(cartsum, line, notice):
    assert notice in cartsum("isotopes", *line.split(), "--summary").err


def test_a_flag_that_a_file_overrides_is_named(summary):
    assert "--charge is not used" in summary("sequence,charge\nAMK,2\n", "--charge", 3).err
    assert summary("sequence,charge\nAMK,2\nGG,\n", "--charge", 3).err == ""
    assert "--adduct is not used" in summary("formula,adduct\nH2O,M+H\n", "--adduct", "M+K").err
    assert "only column for --keep" in summary(">one\nAMK\n", "--keep", "gene").err


def test_skip_column_takes_a_heading(summary):
    content = "formula,sequence,charge\nH2O,AMK,2\n"
    assert masses(summary(content, "--skip-column", "Formula", "--skip-column", 3)) == near(AMK)
    assert "no column headed 'z'" in summary(content, "--skip-column", "z", status=1).err
