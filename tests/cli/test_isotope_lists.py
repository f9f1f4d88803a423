"""cartsum isotopes --file: search engines' tables, FASTA, names, bad rows and mass checks."""

import gzip

import pytest

PROTON = 1.007276467

# Monoisotopic masses, from pyteomics.
PEPTIDE, PEPCMK = 799.359964, 703.303318
OXIDATION, CARBAMIDOMETHYL, ACETYL, AMIDATED = 15.994915, 57.021464, 42.010565, -0.984016
MODIFIED = PEPCMK + OXIDATION + CARBAMIDOMETHYL + ACETYL


def mz(mass, charge):
    return mass / charge + PROTON


def table(*rows, between="\t"):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


@pytest.fixture
def summary(cartsum, write):
    def run(content, *flags, **options):
        return cartsum("isotopes", "--file", write(content), "--summary", *flags, **options)

    return run


def masses(result):
    return [float(row.get("monoisotopic_mz") or row["monoisotopic_mass"]) for row in result.rows]


ENGINES = {
    "DIA-NN": [
        ("Modified.Sequence", "Stripped.Sequence", "Precursor.Charge", "Precursor.Id"),
        ("PEPTIDE", "PEPTIDE", 2, "first"),
        ("(UniMod:1)PEPC(UniMod:4)M(UniMod:35)K", "PEPCMK", 3, "second"),
    ],
    "FragPipe": [
        ("Spectrum", "Peptide", "Modified Peptide", "Charge", "Assigned Modifications"),
        ("first", "PEPTIDE", "", 2, ""),
        ("second", "PEPCMK", "n[43]PEPCM[147]K", 3, "4C(57.0214), 5M(15.9949), N-term(42.0106)"),
    ],
    "FragPipe's modified peptides": [
        ("Spectrum", "Peptide", "Modified Peptide", "Charge"),
        ("first", "PEPTIDE", "", 2),
        ("second", "PEPCMK", "n[43]PEPC[160]M[147]K", 3),
    ],
    "Spectronaut": [
        ("PG.ProteinGroups", "EG.ModifiedSequence", "FG.Charge"),
        ("first", "_PEPTIDE_", 2),
        ("second", "_[Acetyl (Protein N-term)]PEPC[Carbamidomethyl (C)]M[Oxidation (M)]K_", 3),
    ],
    "AlphaDIA": [
        ("charge", "mods", "sequence", "mod_sites", "proteins"),
        (2, "", "PEPTIDE", "", "first"),
        (3, "Oxidation@M;Acetyl@Protein_N-term;Carbamidomethyl@C", "PEPCMK", "5;0;4", "second"),
    ],
    "Proteome Discoverer": [
        ("Accession", "Sequence", "Modifications", "z"),
        ("first", "PEPTIDE", "", 2),
        ("second", "PEPCMK", "N-Term(Prot)(Acetyl); C4(Carbamidomethyl); 1xOxidation [M5(99)]", 3),
    ],
    "names without sites": [
        ("id", "Sequence", "Modifications", "Charge"),
        ("first", "PEPTIDE", "Unmodified", "2+"),
        ("second", "PEPCMK", "Acetyl (Protein N-term),1 Oxidation (M);1xCarbamidomethyl [C]", 3.0),
    ],
    "mzTab": [
        ("sequence", "PSM_ID", "modifications", "charge"),
        ("PEPTIDE", "first", "null", 2),
        ("PEPCMK", "second", "0-UNIMOD:1,4-UNIMOD:4,5-CHEMMOD:+15.9949", 3),
    ],
    "ProForma": [
        ("name", "proforma"),
        ("first", "PEPTIDE/2"),
        ("second", "<[Carbamidomethyl]@C>[Acetyl]-PEPCM[Oxidation]K/3"),
    ],
}


@pytest.mark.parametrize("engine", ENGINES)
def test_search_engines(summary, engine):
    result = summary(table(*ENGINES[engine]))
    assert masses(result) == pytest.approx([mz(PEPTIDE, 2), mz(MODIFIED, 3)], abs=1e-5)
    assert [row["composition"] for row in result.rows] == ["C34H55N7O15", "C33H57N8O12S2"]
    assert [line.rsplit(",")[-1] for line in result.lines[1:]] == ["first", "second"]
    assert result.err == ""


@pytest.mark.parametrize("cell", ["C-term(-0.9840)", "Amidated@Any_C-term", "7-UNIMOD:2"])
def test_a_c_terminal_modification(summary, cell):
    result = summary(table(("peptide", "mods", "mod_sites"), ("PEPCMK", cell, -1)))
    assert masses(result) == pytest.approx([PEPCMK + AMIDATED], abs=1e-5)


def test_a_modification_at_a_site_that_is_not_there(summary):
    for cell in "3C(57.0214)", "9K(42.0106)", "8-UNIMOD:1":
        result = summary(table(("peptide", "modifications"), ("PEPCMK", cell)), status=1)
        assert "line 2" in result.err and "doesn't have" in result.err


def test_modifications_under_an_unknown_heading_get_a_notice(summary):
    result = summary("peptide,Charge (z),Var mods\nPEPTIDE,2,\nPEPMK,2,Oxidation\n")
    assert "'Var mods' is not used" in result.err
    assert masses(result)[0] == pytest.approx(mz(PEPTIDE, 2), abs=1e-5)


def test_mass_shifts_get_one_notice(summary):
    result = summary("sequence\nGG\nG[+1]G\nG[+2]G\n")
    assert result.err.count("\n") == 1 and "line 3 and 1 more: the atoms of a mass" in result.err


def maxquant(heading, first, second):
    return table(
        ("Sequence", "Modifications", "Modified sequence", "Charge", heading),
        ("PEPTIDE", "Unmodified", "_PEPTIDE_", 2, f"{first:.5f}"),
        ("PEPCMK", "Acetyl (N-term),Oxidation (M)", "_(ac)PEPCM(ox)K_", 3, f"{second:.5f}"),
    )


@pytest.mark.parametrize(
    "content",
    [maxquant("m/z", mz(PEPTIDE, 2), mz(MODIFIED, 3)), maxquant("Mass", PEPTIDE, MODIFIED)],
)
def test_a_fixed_modification_that_the_file_leaves_out(summary, content):
    warning = summary(content).err
    assert "1 of 2 rows disagree" in warning and "line 3" in warning
    assert warning.endswith("add --fixed Carbamidomethyl@C\n")
    result = summary(content, "--fixed", "Carbamidomethyl@C", "--fixed", "Oxidation@W")
    assert masses(result)[1] == pytest.approx(mz(MODIFIED, 3), abs=1e-5) and result.err == ""


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (f"sequence,mass\nPEPCMK,{PEPCMK}\n", ["--fixed", "Methylthio@C"], "without --fixed"),
        (f"sequence,mass\nPEPCMK,{PEPCMK + 458.325864}\n", [], "--fixed TMT6plex@K,N-term\n"),
        (f"sequence,mass\nPEPCMK,{PEPCMK + 5}\n", [], "may leave out a modification"),
        ("formula,m/z\nC6H12O6,203.0526\n", [], "--adduct '[M+Na]+'"),
        ("formula,mass\nC6H12O6,180.156\n", [], "average masses"),
        ("formula,adduct,Precursor m/z\nC6H12O6,[M+H]+,181.0737\n", [], "may be measured"),
        ("formula;mass\nC6H12O6;190,0634\n", [], "(190.0634 there, 180.0634 here)"),
    ],
)
def test_the_likely_cause_of_a_disagreement(summary, content, flags, cause):
    assert cause in summary(content, *flags).err


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("formula,adduct,Exact mass\nC6H12O6,[M+Na]+,180.0634\nH2O,,NA\n", []),
        ("formula;m/z\nC6H12O6;181,07\n", ["--adduct", "M+H"]),
        ("formula,m/z\nC6H12O6,181.0707\n", ["--adduct", "M+H", "--adduct", "M+Na"]),
        ("formula,Ion type,charge,mz\nC6H12O6,[M-H]-,1,179.0561\n", []),
    ],
)
def test_masses_that_agree_get_no_notice(summary, content, flags):
    assert summary(content, *flags).err == ""


def test_several_adducts(cartsum, summary):
    flags = ["--adduct", "[M+H]+", "--adduct", "[M+Na]+"]
    result = cartsum("isotopes", "C6H12O6", "--summary", *flags)
    assert masses(result) == pytest.approx([181.070665, 203.052609], abs=1e-6)
    result = summary("formula,Precursor Adduct\nH2O,\nCO2,[M]+\n", *flags)
    assert [(row["formula"], row["adduct"]) for row in result.rows] == [
        ("H2O", "[M+H]+"),
        ("H2O", "[M+Na]+"),
        ("CO2", "[M]+"),
    ]


SUGARS = "Compound ID,name,formula,mass,note\n#1,glucose,C6H12O6,,a\n#2,fructose,C6H12O6,,b\n"


def test_names_are_kept(cartsum, write):
    def run(*flags, content=SUGARS, **options):
        return cartsum("isotopes", "-f", write(content), "-k", 2, *flags, **options)

    result = run()
    assert result.lines[0] == "formula,mass,probability,Compound ID,name"
    assert [row["name"] for row in result.rows] == ["glucose"] * 2 + ["fructose"] * 2
    assert run("--keep", "NOTE, mass").lines[0] == "formula,mass,probability,note,file_mass"
    assert run("--keep", "").lines[0] == "formula,mass,probability"
    assert "no column headed 'cost'" in run("--keep", "cost", status=1).err
    assert run(content="sugar,formula\nglucose,C6H12O6\n").rows[0]["sugar"] == "glucose"
    assert [row["name"] for row in run("H2O").rows[1:3]] == ["", "glucose"]


@pytest.mark.parametrize(
    "content",
    [
        '"name" "formula"\n"1" "table salt" "NaCl"\n"2" "water" "H2O"\n',
        "formula\tname\n1\tNaCl\ttable salt\n2\tH2O\twater\n",
        ",name,Molecular_Formula\n0,table salt,NaCl\n1,water,H2O\n",
        "name        molecular formula\ntable salt  NaCl\nwater       H2O\n",
        "no,formula,name,\n1,NaCl,table salt,x\n2,H2O,water,y\n",
    ],
)
def test_tables_as_programs_write_them(summary, content):
    rows = [(row["formula"], row["name"]) for row in summary(content).rows]
    assert rows == [("NaCl", "table salt"), ("H2O", "water")]


@pytest.mark.parametrize(
    "line", ["_PEPTIDE_", "<[Oxidation]@W,M>PEPTIDE", "PEPTIDE[INFO:a|INFO:b]"]
)
def test_a_lone_peptide_is_neither_a_heading_nor_a_row_of_cells(summary, line):
    assert masses(summary(line + "\n", "--peptide")) == pytest.approx([PEPTIDE], abs=1e-5)


BAD_ROWS = "name,formula,charge\na,NaN,\nb,Na,\nc,Xx,\nd,H2O,two\ne,CO2,\nf,,\n"


def test_a_bad_row_stops_the_run(summary):
    result = summary(BAD_ROWS, status=1)
    assert "line 2: the formula is missing ('NaN')" in result.err and "--skip-bad" in result.err
    assert result.out == ""


def test_skip_bad_lists_what_it_leaves_out(cartsum, summary, write):
    result = summary(BAD_ROWS, "--skip-bad")
    assert [row["name"] for row in result.rows] == ["b", "e"]
    assert all(f"line {line}:" in result.err for line in (2, 4, 5, 7))
    assert result.err.endswith("left out 4 of 6 molecules\n")
    peaks = cartsum("isotopes", "-f", write(BAD_ROWS), "-k", 1, "--skip-bad")
    assert [row["formula"] for row in peaks.rows] == ["Na", "CO2"]


@pytest.mark.parametrize("content", ["formula\nXx\n", "formula\nNaN\n"])
def test_skip_bad_fails_when_nothing_is_left(summary, content):
    assert "no molecule is left" in summary(content, "--skip-bad", status=1).err


def test_skip_bad_does_not_hide_a_bad_flag(summary):
    result = summary("sequence\nGG\n", "--skip-bad", "--fixed", "Nothing@C", status=1)
    assert "Nothing" in result.err and "left out" not in result.err


FASTA = ";two proteins\n>sp|P1|ONE The first, whole\nPEP\ntide*\n\n>two\nPEPC\n; remark\nMK"


@pytest.mark.parametrize(
    "content",
    [FASTA, FASTA.replace("\n", "\r\n").encode("utf-16"), gzip.compress(FASTA.encode(), mtime=0)],
    ids=["plain", "windows", "gzip"],
)
def test_fasta_has_one_protein_a_record(summary, content):
    result = summary(content, "--fixed", "Carbamidomethyl@C")
    assert masses(result) == pytest.approx([PEPTIDE, PEPCMK + CARBAMIDOMETHYL], abs=1e-5)
    assert [(row["formula"], row["name"]) for row in result.rows] == [
        ("sp|P1|ONE", "sp|P1|ONE The first, whole"),
        ("two", "two"),
    ]


@pytest.mark.parametrize(
    ("sequence", "cause"),
    [("", "no sequence"), ("PEPXK\n", "X stands for"), ("ACGTAC\nGTACGT\n", "looks like DNA")],
)
def test_a_bad_record_is_named_by_its_line(summary, sequence, cause):
    content = f">good\nGG\n>bad\n{sequence}>last\nAA\n"
    error = summary(content, status=1).err
    assert "line 3" in error and cause in error
    assert [row["formula"] for row in summary(content, "--skip-bad").rows] == ["good", "last"]
