"""cartsum.isotopes: known answers, exact and high-precision oracles, and its arguments."""

import itertools
import math
import pickle
import random
import subprocess
import sys
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from molmass import ELEMENTS
from molmass import Formula as MolmassFormula
from numpy.testing import assert_allclose, assert_array_equal

from cartsum import isotope_stream, isotopes

ROOT = Path(__file__).resolve().parents[2]
HAEMOGLOBIN = "C2952H4664N812O832S8Fe4"
NATURAL = [e.symbol for e in ELEMENTS if e.number in {*range(1, 84), 90, 91, 92} - {43, 61}]


def spell(atoms):
    return "".join(f"{symbol}{count}" for symbol, count in atoms.items())


def exact_peaks(atoms):
    """{labels of the atoms: (mass, probability)} in fractions, by adding one atom at a time."""
    peaks = {(): (Fraction(0), Fraction(1))}
    for symbol in (symbol for symbol, count in atoms.items() for _ in range(count)):
        grown = {}
        for number, isotope in ELEMENTS[symbol].isotopes.items():
            for labels, (mass, probability) in peaks.items():
                key = tuple(sorted((*labels, f"{number}{symbol}")))
                grown[key] = (
                    mass + Fraction(isotope.mass),
                    grown.get(key, (0, 0))[1] + probability * Fraction(str(isotope.abundance)),
                )
        peaks = grown
    return peaks


def small_molecule(seed):
    rng = random.Random(seed)
    symbols = rng.sample(NATURAL, rng.randint(1, 3))
    most = {symbol: 2 if len(ELEMENTS[symbol].isotopes) > 3 else 5 for symbol in symbols}
    return {symbol: rng.randint(1, most[symbol]) for symbol in symbols}


@pytest.mark.parametrize(
    ("formula", "mass", "probability", "count"),
    [
        ("C6H12O6", 180.063388, 0.92263298, 3),
        ("CH3COOH", 60.021129, 0.97351577, 2),
        ("CuSO4.5H2O", 248.934151, 0.64189061, 7),
        ("SnCl4", 261.774662, 0.13736104, 33),
        ("C19H19O6B", 354.127469, 0.64206054, 7),
        ("C10000", 120107.358967, 0.038745021, 53),
        ("C254H377N65O75S6", 5731.607581, 0.11308356, 410),
        (HAEMOGLOBIN, 65317.379635, 0.0010085258, 347410),
    ],
)
def test_known_spectra(formula, mass, probability, count):
    peaks = isotopes(formula, coverage=0.99)
    assert peaks.masses[0] == pytest.approx(mass, abs=6e-7)
    assert peaks.probabilities[0] == pytest.approx(probability, rel=5e-8)
    assert len(peaks) == count


@pytest.mark.parametrize(
    ("formula", "options", "mass"),
    [
        ("D2O", {}, 20.023118),
        ("[13C]6H12O6", {}, 186.083517),
        ("NH4+", {}, 18.033826),
        ("NH4", {"charge": 1}, 18.033826),
        ("[SO4]2-", {}, 47.976413),
        ("C6H12O6", {"adduct": "[M+H]+"}, 181.070665),
        ("C₆H₁₂O₆", {}, 180.063388),
        ("C6 H12 O6", {}, 180.063388),
        ("C6H12O6N0", {}, 180.063388),
    ],
)
def test_known_masses(formula, options, mass):
    peaks = isotopes(formula, k=1, **options)
    assert peaks.masses[0] == pytest.approx(mass, abs=6e-7)
    assert peaks.monoisotopic_mass == pytest.approx(mass, abs=6e-7)


@pytest.mark.parametrize("seed", range(60))
def test_small_molecules_match_exact_fractions(seed):
    atoms = small_molecule(seed)
    exact = exact_peaks(atoms)
    peaks = isotopes(spell(atoms), coverage=1, counts=True)
    keys = [tuple(sorted(np.repeat(peaks.labels, row))) for row in peaks.counts]
    assert sorted(keys) == sorted(exact)
    assert_allclose(peaks.masses, [float(exact[key][0]) for key in keys], rtol=1e-15)
    assert_allclose(peaks.probabilities, [float(exact[key][1]) for key in keys], rtol=1e-13)
    assert peaks.average_mass == pytest.approx(sum(m * p for m, p in exact.values()), rel=1e-14)

    falling = sorted((p for _, p in exact.values()), reverse=True)
    short = sum(total < Fraction(987654321, 10**9) for total in itertools.accumulate(falling))
    assert len(isotopes(spell(atoms), coverage=0.987654321)) == short + 1
    tall = sum(p >= falling[0] / 1234 for p in falling)
    assert len(isotopes(spell(atoms), threshold=1 / 1234)) == tall


@pytest.mark.parametrize("seed", range(30))
def test_aggregate_matches_exact_fractions(seed):
    atoms = small_molecule(seed)
    bins = defaultdict(list)
    for labels, peak in exact_peaks(atoms).items():
        bins[sum(int("".join(filter(str.isdigit, label))) for label in labels)].append(peak)
    totals = [sum(p for _, p in bins[number]) for number in sorted(bins)]
    moments = [sum(m * p for m, p in bins[number]) for number in sorted(bins)]
    peaks = isotopes(spell(atoms), coverage=1, aggregate=True, sort="mass")
    assert_allclose(peaks.probabilities, np.array(totals, float), rtol=1e-13)
    assert_allclose(peaks.masses, np.array(moments, float) / np.array(totals, float), rtol=1e-14)


def precise_probability(labels, counts):
    logarithm, atoms = mpmath.mpf(0), defaultdict(int)
    for label, count in zip(labels, counts.tolist(), strict=True):
        symbol = label.lstrip("0123456789")
        abundance = ELEMENTS[symbol].isotopes[int(label.removesuffix(symbol))].abundance
        logarithm += count * mpmath.log(mpmath.mpf(str(abundance))) - mpmath.loggamma(count + 1)
        atoms[symbol] += count
    return mpmath.exp(logarithm + sum(mpmath.loggamma(count + 1) for count in atoms.values()))


@pytest.mark.parametrize(
    ("formula", "query"),
    [
        ("C1000000", {"threshold": 1e-250}),
        ("Br1000000", {"threshold": 1e-250}),
        ("O1000000", {"threshold": 1e-3}),
        ("Sn1000000", {"k": 20000}),
        ("C300000H500000N90000O100000S10000", {"k": 100000}),
        (HAEMOGLOBIN, {"coverage": 0.99}),
        ("C1000000000", {"threshold": 1e-100}),
        ("C1000000000H1000000000S1000000000", {"k": 20000}),
    ],
)
@mpmath.workdps(50)
def test_probabilities_hold_in_high_precision(formula, query):
    peaks = isotopes(formula, counts=True, **query)
    for rank in np.linspace(0, len(peaks) - 1, 25, dtype=int):
        precise = precise_probability(peaks.labels, peaks.counts[rank])
        assert abs(peaks.probabilities[rank] / precise - 1) < 1e-10


@pytest.mark.parametrize(("symbol", "atoms"), [("C", 10**6), ("Cl", 10**6), ("C", 10**9)])
@mpmath.workdps(50)
def test_aggregate_of_two_isotopes_is_binomial_to_its_tails(symbol, atoms):
    light, heavy = ELEMENTS[symbol].isotopes.values()
    labels = [f"{isotope.massnumber}{symbol}" for isotope in (light, heavy)]
    peaks = isotopes(f"{symbol}{atoms}", threshold=1e-200, aggregate=True)
    assert len(peaks) == len(isotopes(f"{symbol}{atoms}", threshold=1e-200))
    for rank in np.linspace(0, len(peaks) - 1, 25, dtype=int):
        count = (peaks.masses[rank] - atoms * light.mass) / (heavy.mass - light.mass)
        assert count == pytest.approx(round(count), abs=1e-4)
        precise = precise_probability(labels, np.array([atoms - round(count), round(count)]))
        assert abs(peaks.probabilities[rank] / precise - 1) < 1e-9


@pytest.mark.parametrize("parts", [("C2000000", "Br100000"), ("Br200000", "H7"), ("Sn40000",) * 2])
@pytest.mark.extended
def test_wide_aggregates_equal_a_plain_convolution(parts):
    def on_grid(formula):
        peaks = isotopes(formula, threshold=1e-80, aggregate=True, sort="mass")
        places = np.append(0, np.cumsum(np.diff(peaks.masses).round().astype(int)))
        return np.bincount(places, peaks.probabilities)

    expected = np.sort(np.convolve(*map(on_grid, parts)))[::-1]
    peaks = isotopes("".join(parts), threshold=1e-50, aggregate=True)
    assert_allclose(peaks.probabilities, expected[: len(peaks)], rtol=1e-10)


def test_aggregate_of_a_protein_keeps_its_moments_and_its_lightest_peaks():
    peaks = isotopes(HAEMOGLOBIN, coverage=1, aggregate=True, sort="mass")
    assert peaks.probabilities.sum() == pytest.approx(1, rel=1e-14)
    assert peaks.masses @ peaks.probabilities == pytest.approx(peaks.average_mass, rel=1e-14)
    assert round(peaks.masses[0] - peaks.monoisotopic_mass) == -8  # four 54Fe


@pytest.mark.extended
def test_the_table_is_what_its_script_writes():
    script = ROOT / "scripts" / "make_isotope_table.py"
    written = subprocess.check_output([sys.executable, script], text=True)
    assert written == (ROOT / "src" / "chemistry" / "nist.c").read_text()


def test_exactly_the_natural_elements_have_abundances():
    assert len(NATURAL) == 84
    assert all(isotopes(symbol, coverage=1).probabilities.sum() > 1 - 1e-15 for symbol in NATURAL)
    for symbol in {element.symbol for element in ELEMENTS} - set(NATURAL):
        with pytest.raises(ValueError, match="no natural abundance"):
            isotopes(symbol)


@pytest.mark.parametrize("residue", "ACDEFGHIKLMNPQRSTVWY")
def test_residues_agree_with_molmass(residue):
    expected = MolmassFormula(f"peptide(G{residue})").formula
    assert isotopes(f"G{residue}", peptide=True, k=0).formula == expected


def test_counts_include_labels_and_fixed_atoms():
    peaks = isotopes("C[13C]2DF", k=2, counts=True)
    assert peaks.labels == ("12C", "13C", "2H", "19F")
    assert peaks.counts.tolist() == [[1, 2, 1, 1], [0, 3, 1, 1]]
    assert isotopes("CF4").counts is None


@pytest.mark.parametrize(
    "table",
    [
        {"C": {12: 0.25, 13: 0.75}},
        {"12C": 0.25, "13C": 0.75, "14C": 0},
        {"C": [(12.0, 0.25), (13.00335483507, 0.75)]},
        {"C": np.array([[12.0, 0.25], [13.00335483507, 0.75]])},
    ],
)
def test_forms_of_a_table(table):
    peaks = isotopes("C2", coverage=1, table=table)
    assert_allclose(peaks.probabilities, [9 / 16, 6 / 16, 1 / 16], rtol=1e-15)
    assert peaks.masses[0] == peaks.monoisotopic_mass == 2 * 13.00335483507


def test_a_coverage_that_is_met_exactly_takes_no_more():
    assert len(isotopes("Cl", coverage=0.7576)) == 1
    assert len(isotopes("C2", coverage=0.75, table={"12C": 0.5, "13C": 0.5})) == 2
    assert len(isotopes("H2O", coverage=1)) == len(isotopes("H2O", k=1e30)) == 9
    assert isotopes("C100H202", coverage=math.nextafter(1, 0)).probabilities[-1] > 1e-25


def test_a_stream_is_the_sorted_list_in_batches():
    whole = isotopes("Sn6Cl8", k=3000, counts=True)
    batches = list(itertools.islice(isotope_stream("Sn6Cl8", batch=100, counts=True), 30))
    for field in ("masses", "probabilities", "counts"):
        joined = np.concatenate([getattr(batch, field) for batch in batches])
        assert_array_equal(joined, getattr(whole, field))
    assert [len(batch) for batch in isotope_stream("H2O", batch=3)] == [3, 3, 3]


def test_results_pickle():
    peaks = pickle.loads(pickle.dumps(isotopes("NH4+", k=2)))
    assert (len(peaks), peaks.formula, peaks.charge) == (2, "H4N", 1)


@pytest.mark.parametrize(
    ("formula", "options", "error", "message"),
    [
        ("Xx2", {}, ValueError, "character 1: unknown element"),
        ("C6H12O6)", {}, ValueError, "character 8"),
        ("", {}, ValueError, "empty"),
        ("co2", {}, ValueError, "letter case"),
        ("C\0O2", {}, ValueError, "character 2"),
        ("C\ud800", {}, ValueError, "character 2"),
        (b"CO2", {}, TypeError, "formula must be a str"),
        ("CO2", {"coverage": 0}, ValueError, r"\(0, 1\]"),
        ("CO2", {"coverage": 99}, ValueError, r"\(0, 1\]"),
        ("CO2", {"threshold": math.nan}, ValueError, "threshold"),
        ("CO2", {"k": -1}, ValueError, "k must be"),
        ("CO2", {"k": 1, "coverage": 0.5}, ValueError, "only one"),
        ("CO2", {"sort": "mz"}, ValueError, "sort must be"),
        ("CO2", {"charge": 1.5}, TypeError, "charge"),
        ("CO2", {"charge": -(2**40)}, ValueError, "limit"),
        ("CO2", {"aggregate": True, "counts": True}, ValueError, "no isotope counts"),
        ("CO2", {"table": "table.csv"}, TypeError, "mapping"),
        ("CO2", {"table": {"C": {}}}, ValueError, r"table\['C'\]"),
        ("CO2", {"table": {"C": 1.0}}, ValueError, r"table\['C'\]"),
        ("CO2", {"table": {"C": [0.5, 0.5]}}, ValueError, r"table\['C'\]"),
        ("CO2", {"table": {"13C": 0.99}}, ValueError, "add up to 0.99"),
        (HAEMOGLOBIN, {"coverage": 1}, MemoryError, "lower coverage"),
        (HAEMOGLOBIN, {"max_memory": 10**6}, MemoryError, "memory limit"),
    ],
)
def test_bad_requests(formula, options, error, message):
    with pytest.raises(error, match=message):
        isotopes(formula, **options)
