"""Profiles and centroids against a plain NumPy sum of Gaussians over the fine structure."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cartsum import isotope_stream, isotopes

TITIN = "C169719H270466N45688O52238S911"
POWERS = {"tof": 0, "orbitrap": 0.5, "ft-icr": 1}


def sigmas(masses, resolution, at, analyzer):
    return masses / (resolution * (at / masses) ** POWERS[analyzer]) / np.sqrt(8 * np.log(2))


def gaussians(grid, masses, heights, widths):
    total = np.zeros(len(grid))
    starts, ends = (np.searchsorted(grid, masses + side * 9 * widths) for side in (-1, 1))
    for mass, height, width, a, b in zip(masses, heights, widths, starts, ends, strict=True):
        total[a:b] += height * np.exp(-0.5 * ((grid[a:b] - mass) / width) ** 2)
    return total


def centroids(sticks, widths):
    """By adding up a fine grid between the local minima of the profile."""
    step = widths.min() / 200
    edges = sticks.masses - 9 * widths, sticks.masses + 9 * widths
    grid = np.arange(edges[0].min(), edges[1].max(), step)
    profile = gaussians(grid, sticks.masses, sticks.probabilities, widths)
    areas = sticks.probabilities * step / (widths * np.sqrt(2 * np.pi))
    density = gaussians(grid, sticks.masses, areas, widths)
    valleys = 1 + np.flatnonzero((profile[1:-1] < profile[:-2]) & (profile[1:-1] <= profile[2:]))
    starts = np.append(0, valleys)
    totals, moments = (
        np.add.reduceat((values[:-1] + values[1:]) / 2, starts)
        for values in (density, density * grid)
    )
    kept = totals > 0
    return moments[kept] / totals[kept], totals[kept]


def draw_case(seed):
    rng = np.random.default_rng(seed)
    carbons = rng.integers(2, 70)
    atoms = {"C": carbons, "H": 2 * carbons, "N": rng.integers(9), "O": rng.integers(12)}
    atoms[str(rng.choice(["S", "Cl", "Br", "Fe", "Si", "B"]))] = rng.integers(3)
    analyzer = str(rng.choice(list(POWERS)))
    charge = int(rng.integers(3))
    return atoms, charge, 10 ** rng.uniform(2.3, 5), rng.uniform(150, 600), analyzer


CASES = [
    *map(draw_case, range(24)),
    ("C5H11NO2S", 1, 120000, 200, "orbitrap"),
    ("C50H71N13O12S", 2, 400000, 400, "ft-icr"),
    ("C254H377N65O75S6", 5, 6000, 1, "tof"),
    ("Sn7", 0, 700, 1, "tof"),  # this has too many peaks to list, and is made by doubling
    ("Li2", 0, 20, 200, "ft-icr"),
]


@pytest.mark.parametrize(("formula", "charge", "resolution", "at", "analyzer"), CASES)
def test_profile_and_centroids_match_numpy(formula, charge, resolution, at, analyzer):
    sticks = isotopes(formula, charge=charge, threshold=1e-10)
    widths = sigmas(sticks.masses, resolution, at, analyzer)
    mz, intensity = sticks.profile(resolution, at, analyzer)
    expected = gaussians(mz, sticks.masses, sticks.probabilities, widths)
    assert_allclose(intensity, expected, rtol=1e-9, atol=1e-15)
    assert_allclose(np.diff(mz), widths.min() * np.sqrt(8 * np.log(2)) / 10, rtol=1e-6)
    assert max(intensity[0], intensity[-1]) < 1e-7

    instrument = {"resolution": resolution, "resolution_at": at, "analyzer": analyzer}
    peaks = isotopes(formula, charge=charge, threshold=1e-5, sort="mass", **instrument)
    masses, probabilities = centroids(sticks, widths)
    tall = probabilities >= 1e-5 * probabilities.max()
    assert len(peaks) == tall.sum()
    # The oracle places a valley only to a 400th of a standard deviation.
    assert_allclose(peaks.probabilities, probabilities[tall], rtol=3e-3)
    assert_allclose(peaks.masses, masses[tall], rtol=0, atol=3e-3 * widths.max())


def test_two_overlapping_peaks_part_where_theory_says():
    """Equal peaks 3 sigma apart: each centroid is half, at the mean of a folded normal."""
    table = {"C": {12: 0.5, 13: 0.5}}
    sticks = isotopes("C[127I]10000", table=table)
    sigma = np.ptp(sticks.masses) / 3
    resolution = sticks.average_mass / sigma / np.sqrt(8 * np.log(2))
    peaks = isotopes("C[127I]10000", table=table, resolution=resolution, sort="mass")
    folded = sigma * (np.sqrt(2 / np.pi) * np.exp(-1.125) + 1.5 * (1 - 2 * 0.0668072))
    assert_allclose(peaks.probabilities, 0.5, rtol=1e-5)
    assert_allclose(peaks.masses - sticks.average_mass, [-folded, folded], rtol=1e-5)


@pytest.mark.parametrize(
    ("formula", "resolution"),
    [("C254H377N65O75S6", 50000), ("Xe50", 10**5), ("C6760H10447N1743O2010S32", 1e6)],
)
def test_centroids_of_whole_nominal_masses_are_the_aggregated_peaks(formula, resolution):
    peaks = isotopes(formula, resolution=resolution, threshold=1e-3, sort="mass")
    nominal = isotopes(formula, aggregate=True, threshold=1e-3, sort="mass")
    assert_allclose(peaks.probabilities, nominal.probabilities, rtol=1e-4)
    assert_allclose(peaks.masses, nominal.masses, rtol=0, atol=1e-5)


def test_the_ends_of_the_range_of_resolutions():
    sharp = isotopes("C6H12O6S", resolution=1e9, k=20)
    assert_allclose(sharp.masses, isotopes("C6H12O6S", k=20).masses, rtol=1e-15)
    assert_allclose(sharp.probabilities, isotopes("C6H12O6S", k=20).probabilities, rtol=1e-12)
    for formula, resolution in [("C6H12O6", 1), (TITIN, 10**5), ("Sn1000000", 10**6), ("Na", 9)]:
        blurred = isotopes(formula, resolution=resolution, coverage=1)
        assert blurred.probabilities == pytest.approx([1], rel=1e-7)
        assert blurred.masses == pytest.approx([blurred.average_mass], rel=1e-10)


def test_a_resolution_holds_at_200_or_400_unless_told():
    for analyzer, at in [("orbitrap", 200), ("ft-icr", 400), ("tof", 777)]:
        told = isotopes("C20H30S", resolution=9e4, resolution_at=at, analyzer=analyzer)
        stream = isotope_stream("C20H30S", resolution=9e4, analyzer=analyzer, batch=len(told))
        assert_array_equal(told.masses, next(stream).masses)


def test_relative_intensities_and_frames():
    peaks = isotopes("Br2", charge=1, counts=True, sort="mass")
    assert_allclose(peaks.relative_intensities, [100 * 0.5069 / 0.9862, 100, 100 * 0.4931 / 1.0138])
    assert peaks.profile(5000, relative=True)[1].max() == 100
    frame = peaks.to_frame()
    assert list(frame) == ["mz", "probability", "79Br", "81Br"]
    assert frame["81Br"].tolist() == [0, 1, 2] and frame.mz.tolist() == peaks.masses.tolist()
    assert list(isotopes("Br2").to_frame(relative=True)) == ["mass", "relative_intensity"]
    none = isotopes("Br2", k=0)
    assert len(none.relative_intensities) == len(none.profile(100)[0]) == len(none.to_frame()) == 0


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"resolution": 0}, ValueError, "from 1 to 1e9"),
        ({"resolution": np.nan}, ValueError, "from 1 to 1e9"),
        ({"resolution": "high"}, TypeError, "resolution must be a number"),
        ({"resolution": 1e4, "resolution_at": 0}, ValueError, "resolution_at"),
        ({"resolution": 1e4, "resolution_at": -5}, ValueError, "at m/z -5"),
        ({"resolution": 1e4, "analyzer": "quad"}, ValueError, "analyzer must be"),
        ({"analyzer": "orbitrap"}, ValueError, "need a resolution"),
        ({"resolution": 1e4, "aggregate": True}, ValueError, "not by both"),
        ({"resolution": 1e4, "counts": True}, ValueError, "no isotope counts"),
    ],
)
def test_bad_instruments(options, error, message):
    with pytest.raises(error, match=message):
        isotopes("CO2", **options)


def test_bad_profiles():
    peaks = isotopes("CO2")
    for grid in ([45, 44], [44, np.nan], [[44]]):
        with pytest.raises(ValueError, match="grid must"):
            peaks.profile(1000, grid=grid)
    with pytest.raises(MemoryError, match="memory limit"):
        peaks.profile(1e9, max_memory=1e8)
