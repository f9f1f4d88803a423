"""Peak for peak against IsoSpecPy, with both on IsoSpec's table."""

import random

import IsoSpecPy
import numpy as np
import pytest
from IsoSpecPy import PeriodicTbl
from molmass import ELEMENTS
from numpy.testing import assert_allclose

from cartsum import isotopes

SYMBOLS = [e.symbol for e in ELEMENTS if e.symbol in PeriodicTbl.symbol_to_masses]


def seeded_atoms(seed):
    """Each element in turn with up to four others, in numbers that give up to about 10^5 peaks."""
    rng = random.Random(seed)
    symbols = list(dict.fromkeys([SYMBOLS[seed % len(SYMBOLS)], *rng.sample(SYMBOLS, seed % 5)]))
    freedom = sum(len(PeriodicTbl.symbol_to_masses[symbol]) - 1 for symbol in symbols)
    most = max(2, min(3000, int(4e6 ** (2 / max(freedom, 1)) / 3)))
    return {symbol: rng.randint(1, most) for symbol in symbols}


def assert_same_peaks(ours, theirs):
    assert len(ours) == len(theirs)
    masses, probabilities = theirs.np_masses(), theirs.np_probs()
    assert_allclose(np.sort(ours.masses), np.sort(masses), rtol=1e-13)
    assert_allclose(np.sort(ours.probabilities), np.sort(probabilities), rtol=1e-8)
    # Each mass must have its own probability too.
    centre = masses.mean()
    assert np.sin(ours.masses - centre) @ ours.probabilities == pytest.approx(
        np.sin(masses - centre) @ probabilities, abs=1e-8
    )


@pytest.mark.parametrize("seed", range(252))
def test_peaks_match(seed):
    atoms = seeded_atoms(seed)
    formula = "".join(f"{symbol}{count}" for symbol, count in atoms.items())
    masses, abundances = PeriodicTbl.symbol_to_masses, PeriodicTbl.symbol_to_probs
    table = {name: list(zip(masses[name], abundances[name], strict=True)) for name in atoms}
    coverage, threshold = (0.5, 0.9, 0.99)[seed % 3], (0.03, 0.001)[seed % 2]
    assert_same_peaks(
        isotopes(formula, coverage=coverage, table=table), IsoSpecPy.IsoTotalProb(coverage, formula)
    )
    assert_same_peaks(
        isotopes(formula, threshold=threshold, table=table, sort=None),
        IsoSpecPy.IsoThreshold(threshold, formula),
    )
