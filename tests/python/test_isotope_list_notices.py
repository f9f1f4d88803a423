"""isotopes_many reads what may be a modification, or says that it doesn't."""

import pandas as pd
import pytest

from cartsum import isotopes_many


def test_the_search_engines_spellings():
    sequences = ["AC[+C2+H3+N+O]K", "AN(+.98)K", "AM+15.995K", "[K].AMK.[A]", "PEPC[+57]K"]
    with pytest.warns(UserWarning) as caught:
        patterns = isotopes_many(sequences, peptide=True, k=1)
    expected = [377.1733, 332.1656, 364.1781, 348.1831, 629.2628]
    assert patterns.monoisotopic_masses == pytest.approx(expected, abs=5e-5)
    named = [(1, "Deamidated"), (2, "Oxidation"), (4, "Carbamidomethyl")]
    for warning, (place, name) in zip(caught, named, strict=True):
        warning_text = str(warning.message)
        assert warning_text.startswith(f"formulas[{place}]") and name in warning_text


def test_a_zero_for_the_letter_o():
    with pytest.warns(UserWarning, match=r"formulas\[1\]: .* letter O"):
        isotopes_many("C12H22O11", adduct=["[M+H-H2O]+", "[M+H-H20]+"], k=1)


def test_fixed_modifications_without_peptides():
    with pytest.warns(UserWarning, match="fixed modifications are not used"):
        isotopes_many(["CNS"], fixed="Carbamidomethyl@C", k=1)


def test_a_column_of_smiles_is_refused():
    frame = pd.DataFrame({"Canonical SMILES": ["CCO"], "formula from SMILES": ["C2H6O"]})
    with pytest.raises(ValueError, match="'Canonical SMILES' holds structures"):
        isotopes_many(frame["Canonical SMILES"])
    assert isotopes_many(frame["formula from SMILES"])[0].formula == "C2H6O"
