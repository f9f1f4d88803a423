"""cartsum.isotopes_many: single calls' answers, from the lists and columns that users have."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cartsum import isotopes, isotopes_many

FORMULAS = ["C6H12O6", "Na", {"C": 8, "H": 10, "N": 4, "O": 2}, "C254H377N65O75S6", "SnCl4", "D₂O"]
FIELDS = ("masses", "probabilities", "counts", "labels", "formula", "charge", "average_mass")


def assert_same(peaks, expected):
    for name in FIELDS:
        assert_array_equal(getattr(peaks, name), getattr(expected, name))


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"aggregate": True, "sort": "mass", "charge": -1},
        {"k": 7, "counts": True, "adduct": "[M+2H]2+"},
        {"threshold": 1e-7, "sort": None, "table": {"12C": 0.6, "13C": 0.4}},
        {"resolution": 6e4, "analyzer": "orbitrap", "coverage": 0.99},
    ],
)
def test_each_molecule_is_as_from_a_single_call(options, threads):
    patterns = isotopes_many(FORMULAS * 2, threads=threads, **options)
    singles = [isotopes(formula, **options) for formula in FORMULAS] * 2
    for kept in (patterns, pickle.loads(pickle.dumps(patterns))):
        for peaks, single in zip(kept, singles, strict=True):
            assert_same(peaks, single)
    assert_array_equal(patterns.masses, np.concatenate([single.masses for single in singles]))
    assert patterns.offsets.tolist() == np.cumsum([0, *map(len, singles)]).tolist()
    assert_same(patterns[-1], singles[-1])
    with pytest.raises(IndexError):
        patterns[len(singles)]


def test_a_long_list_outgrows_what_a_thread_keeps():
    formulas = [f"C{n}H{n}" for n in range(9000, 15000)]
    patterns = isotopes_many(formulas, aggregate=True, k=3, threads=1)
    for i in range(0, len(formulas), 499):
        assert_same(patterns[i], isotopes(formulas[i], aggregate=True, k=3))


def test_columns_of_a_table():
    table = pd.DataFrame(
        {
            "formula": ["C6H12O6", "C6H12O6", None, "NH4", "co2"],
            "adduct": ["[M+Na]+", None, None, "", None],
            "charge": [1, None, 1, 1, 0],
        }
    )
    for columns in (table, table.convert_dtypes(), table.astype(object)):
        patterns = isotopes_many(
            columns.formula, adduct=columns.adduct, charge=columns.charge, k=1, errors="skip"
        )
        assert_allclose(patterns.masses, [203.052609, 180.063388, 18.033826], atol=1e-6)
        assert list(patterns.errors) == [2, 4]
        assert "missing" in patterns.errors[2] and "letter case" in patterns.errors[4]
    assert len(patterns[2]) == 0 and np.isnan(patterns.monoisotopic_masses[4])
    frame = patterns.to_frame()
    assert list(frame) == ["formula", "adduct", "mz", "probability", "charge"]
    assert frame.index.tolist() == [0, 1, 3] and frame.charge.tolist() == [1, 0, 1]
    assert frame.formula.tolist() == ["C6H12O6", "C6H12O6", "NH4"]


def test_one_formula_goes_with_several_adducts_or_charges():
    ions = isotopes_many("C6H12O6", adduct=np.array(["[M+H]+", "[M+Na]+", "[M-H]-"]))
    assert_allclose(ions.monoisotopic_masses, [181.070665, 203.052609, 179.056112], atol=1e-6)
    assert isotopes_many({"C": 60}, charge=range(-1, 2)).charges.tolist() == [-1, 0, 1]
    assert len(isotopes_many("H2O")) == len(isotopes_many(iter(["H2O"]))) == 1


def test_frames_of_relative_intensities_and_counts():
    patterns = isotopes_many(["Cl2", {"C": 1, "H": 4}], k=2, counts=True)
    frame = patterns.to_frame(relative=True)
    assert list(frame) == [
        "formula",
        "mass",
        "relative_intensity",
        *["12C", "13C", "1H", "2H", "35Cl", "37Cl"],
    ]
    assert frame.formula.tolist() == ["Cl2", "Cl2", "CH4", "CH4"]
    assert_allclose(frame.relative_intensity, [100, 200 * 0.2424 / 0.7576, 100, 1.07 / 0.9893])
    assert frame["37Cl"].tolist() == [0, 1, 0, 0] and frame["13C"].tolist() == [0, 0, 0, 1]
    assert isotopes_many([]).to_frame(relative=True).empty


def test_results_outlive_their_patterns():
    peaks = isotopes_many(["Br2"], counts=True)[0]
    isotopes_many(["Cl2"], counts=True)
    assert_same(peaks, isotopes("Br2", counts=True))


@pytest.mark.parametrize(
    "atoms",
    [
        {"C": 4, "13C": 2, "H": 12, "N": 0},
        {"H": np.int64(12), "[13C]": 2.0, "C": 4},
        {"C[13]": 2, "C[0]": 4, "H": 12},
    ],
)
def test_a_formula_may_be_a_mapping(atoms):
    assert_same(isotopes(atoms), isotopes("C4[13C]2H12"))
    assert_same(isotopes_many(["GG", atoms], peptide=True)[1], isotopes("C4[13C]2H12"))


@pytest.mark.parametrize(
    ("formulas", "options", "error", "message"),
    [
        (["H2O", "Xx", None], {}, ValueError, r"formulas\[1\]: .*unknown element"),
        (["H2O", np.nan, "Xx"], {}, ValueError, r"formulas\[1\]: the formula is missing"),
        (["H2O", 5], {}, TypeError, r"formulas\[1\]: formula must be a str"),
        (["H2O\0"], {}, ValueError, r"formulas\[0\]: .*character 4"),
        ([{"C6H": 2}], {}, ValueError, "key must be a symbol"),
        ([{"C": 6, "H": -1}], {}, ValueError, "0 or more"),
        ([{"C": 1.5}], {}, ValueError, "whole number"),
        (["H2O"], {"adduct": [5]}, TypeError, "adduct must be a str"),
        (["H2O"], {"adduct": ["[M+H]+"] * 2}, ValueError, "has 2 for 1"),
        (["H2O"], {"charge": [1.5]}, ValueError, r"charge\[0\]"),
        (["H2O"], {"charge": [2**32]}, ValueError, r"charge\[0\]"),
        (["H2O"], {"charge": ["1"]}, TypeError, "charge must be"),
        (["H2O"], {"errors": "quiet"}, ValueError, "'raise' or 'skip'"),
        (["H2O"], {"table": {"13C": 0.9}, "errors": "skip"}, ValueError, "^isotope table"),
        (pd.DataFrame({"C": ["H2O"]}), {}, TypeError, "one column"),
        (None, {}, TypeError, "list of formulas"),
        (["H2O", "Sn20Xe20Nd20Dy20"], {"max_memory": 3e7}, MemoryError, r"formulas\[1\]"),
    ],
)
def test_bad_lists(formulas, options, error, message):
    with pytest.raises(error, match=message):
        isotopes_many(formulas, **options)
