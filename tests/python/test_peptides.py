"""Modified peptides, nucleic acids and abbreviations, beside pyOpenMS, pyteomics and molmass."""

import random
import re
from pathlib import Path

import molmass
import pytest

from cartsum import isotope_stream, isotopes

ROOT = Path(__file__).resolve().parents[2]
PROTON = 1.007276467

# Name, accession and sites, of which ^ and $ are the termini.
MODIFICATIONS = [
    ("Acetyl", 1, "^K"),
    ("Amidated", 2, "$"),
    ("Carbamidomethyl", 4, "C"),
    ("Carbamyl", 5, "^K"),
    ("Deamidated", 7, "NQ"),
    ("Phospho", 21, "STY"),
    ("Methyl", 34, "KRE$"),
    ("Oxidation", 35, "MWP"),
    ("Cation:Na", 30, "DE"),
    ("HexNAc", 43, "NST"),
    ("GG", 121, "K"),
    ("Iodo", 129, "YH"),
    ("Dimethyl:2H(6)13C(2)", 330, "^K"),
    ("Label:13C(6)15N(4)", 267, "R"),
    ("Label:18O(2)", 193, "$"),
    ("Nitro", 354, "YW"),
    ("TMT6plex", 737, "^K"),
    ("TMTpro", 2016, "^K"),
]

# The N-terminus, a residue and the C-terminus with their modifications, and then the whole.
SPELLINGS = {
    "ProForma": ("[{name}]-", "[{name}]", "-[{name}]", "{}"),
    "accessions": ("[UNIMOD:{number}]-", "[UNIMOD:{number}]", "-[UNIMOD:{number}]", "{}"),
    "OpenMS": (".({name})", "({name})", ".({name})", "{}"),
    "DIA-NN": ("(UniMod:{number})", "(UniMod:{number})", "(UniMod:{number})", "{}"),
    "MaxQuant": ("({name} (N-term))", "({name} ({site}))", "({name} (C-term))", "_{}_"),
    "Spectronaut": ("[{name} (N-term)]", "[{name} ({site})]", "[{name} (C-term)]", "_{}_"),
}


def random_peptide(rng):
    """Each site, the termini included, with its modification or None."""
    sites = ["^", *rng.choices("ACDEFGHIKLMNPQRSTVWY", k=rng.randint(5, 40)), "$"]
    return [
        (site, rng.choice(fitting) if fitting and rng.random() < 0.3 else None)
        for site in sites
        for fitting in [[each for each in MODIFICATIONS if site in each[2]]]
    ]


def spelled(peptide, spelling):
    first, middle, last, whole = SPELLINGS[spelling]
    text = ""
    for site, modification in peptide:
        text += site.strip("^$")
        if modification:
            pattern = {"^": first, "$": last}.get(site, middle)
            text += pattern.format(name=modification[0], number=modification[1], site=site)
    return whole.format(text)


@pytest.mark.extended
def test_500_modified_peptides_match_pyopenms():
    import pyopenms

    rng = random.Random(15)
    for _ in range(500):
        peptide, charge = random_peptide(rng), rng.randint(1, 5)
        theirs = pyopenms.AASequence.fromString(spelled(peptide, "OpenMS"))
        # Its formula has labels as (13)C6, which is one of our spellings.
        formula = isotopes(theirs.getFormula().toString(), k=0, adduct=f"[M+{charge}H]").formula
        for spelling in SPELLINGS:
            ours = isotopes(spelled(peptide, spelling), peptide=True, charge=charge, k=0)
            assert ours.monoisotopic_mass == pytest.approx(theirs.getMZ(charge), abs=1e-4)
            assert ours.formula == formula


@pytest.mark.extended
def test_mass_shifts_match_pyteomics():
    from pyteomics import mass as pyteomics_mass

    rng = random.Random(16)
    for _ in range(100):
        residues = rng.choices("ACDEFGHIKLMNOPQRSTUVWY", k=rng.randint(2, 30))
        shifts = [round(rng.uniform(-50, 500), rng.randint(0, 6)) for _ in residues[::3]]
        text = "".join(
            residue + ("" if place % 3 else f"[{shifts[place // 3]:+f}]")
            for place, residue in enumerate(residues)
        )
        with pytest.warns(UserWarning, match="atoms of a mass shift are unknown"):
            ours = isotopes(f"{text}/2", peptide=True, k=0)
        neutral = pyteomics_mass.calculate_mass(sequence="".join(residues)) + sum(shifts)
        assert ours.monoisotopic_mass == pytest.approx(neutral / 2 + PROTON, abs=2e-5)


def test_fixed_modifications_are_as_if_written():
    rng = random.Random(17)
    for _ in range(100):
        peptide = random_peptide(rng)
        fixed = {"C": MODIFICATIONS[2], "K": MODIFICATIONS[-1], "^": MODIFICATIONS[-1]}
        written = [(site, own or fixed.get(site)) for site, own in peptide]
        ours = isotopes(
            spelled(peptide, "ProForma"),
            peptide=True,
            fixed=["Carbamidomethyl@C", "TMTpro@K,N-term"],
            k=0,
        )
        assert ours.formula == isotopes(spelled(written, "ProForma"), peptide=True, k=0).formula


@pytest.mark.extended
def test_nucleic_acids_match_their_peers():
    import pyopenms

    rng = random.Random(18)
    for length in range(1, 40):
        rna = "".join(rng.choices("ACGU", k=length))
        theirs = pyopenms.NASequence.fromString(rna).getMonoWeight()
        assert isotopes(f"rna({rna})", k=0).monoisotopic_mass == pytest.approx(theirs, abs=1e-4)
        # The strands of molmass end in a phosphate.
        dna = rna.replace("U", "T")
        assert isotopes(f"dna({dna})HPO3", k=0).formula == molmass.Formula(f"ssdna({dna})").formula


@pytest.mark.parametrize(
    ("name", "structure"),
    [
        ("Boc", "(CH3)3COC(O)"),
        ("Bpin", "B(OC(CH3)2)2"),
        ("Cbz", "C6H5CH2OC(O)"),
        ("Fmoc", "(C6H4)2CHCH2OC(O)"),
        ("Mes", "C6H2(CH3)3"),
        ("OTs", "OSO2C6H4CH3"),
        ("TBS", "Si(CH3)2C(CH3)3"),
        ("TIPS", "Si(CH(CH3)2)3"),
        ("Trt", "C(C6H5)3"),
        ("acac", "CH(C(O)CH3)2"),
        ("dba", "(C6H5CHCH)2CO"),
        ("dppe", "(CH2P(C6H5)2)2"),
        ("dppf", "Fe(C5H4P(C6H5)2)2"),
        ("BINAP", "(C10H6P(C6H5)2)2"),
        ("ppy", "C6H4C5H4N"),
        ("CHCA", "HOC6H4CHC(CN)COOH"),
        ("DHB", "(HO)2C6H3COOH"),
        ("DIPEA", "((CH3)2CH)2NCH2CH3"),
        ("HFIP", "(CF3)2CHOH"),
        ("TMEDA", "(CH2N(CH3)2)2"),
    ],
)
def test_abbreviations_match_their_structures(name, structure):
    assert isotopes(name, k=0).formula == molmass.Formula(structure).formula


def test_every_abbreviation_is_found_and_documented():
    source = (ROOT / "src" / "chemistry" / "abbreviations.c").read_text()
    manual = (ROOT / "docs" / "formulas.md").read_text()
    entries = re.findall(r'\{"([^"]+)", (?:GROUP|MOLECULE|ACID), "(\w+)"\}', source)
    assert len(entries) > 50
    for name, atoms in entries:
        assert name not in {element.symbol for element in molmass.ELEMENTS}
        assert isotopes(f"He.{name}", k=0).formula == isotopes(f"He*{atoms}", k=0).formula
        assert f"`{name}`" in manual


def test_a_notice_names_the_callers_line():
    with pytest.warns(UserWarning) as caught:
        isotopes("PEPT[+79.9]IDE", peptide=True)
        isotope_stream("PEPT[+79.9]IDE", peptide=True)
    assert [warning.filename for warning in caught] == [__file__] * 2
