"""cartsum isotopes at a resolution, and on lists that are longer than one batch."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose

METHIONINE = ["C5H11NO2S", "--adduct", "[M+H]+"]
ORBITRAP = ["--resolution", "120000@200", "--analyzer", "orbitrap"]
TITIN = "C169719H270466N45688O52238S911"
SVG = "{http://www.w3.org/2000/svg}"


def columns(result, *names):
    return np.array([[float(row[name]) for name in names] for row in result.rows]).T


def test_profile_is_a_sum_of_gaussians(cartsum):
    masses, heights = columns(cartsum("isotopes", *METHIONINE), "mz", "probability")
    result = cartsum("isotopes", *METHIONINE, *ORBITRAP, "--profile")
    assert result.lines[0] == "mz,intensity" and result.err == ""
    mz, intensity = columns(result, "mz", "intensity")
    widths = masses / (120000 * np.sqrt(200 / masses))
    expected = 0.5 ** ((2 * (mz[:, None] - masses) / widths) ** 2) @ heights
    assert_allclose(intensity, expected, rtol=1e-8, atol=1e-15)


def test_a_sharper_instrument_parts_sulfur_from_carbon(cartsum):
    def second_peaks(*instrument):
        result = cartsum(
            "isotopes", *METHIONINE, *instrument, "--sort", "mass", "--threshold", 1e-3
        )
        mz, probabilities = columns(result, "mz", "probability")
        return mz[mz.round() == 152], probabilities[mz.round() == 152]

    mz, parted = second_peaks(*ORBITRAP)
    # 34S; 18O, with a shoulder of 13C and 33S; and two 13C
    assert_allclose(mz, [152.05412, 152.06243, 152.06504], atol=5e-5)
    _, merged = second_peaks("--resolution", "2k")
    assert merged == pytest.approx([parted.sum()], rel=0.03)


def test_a_place_without_an_analyzer_gets_a_notice(cartsum):
    result = cartsum("isotopes", "CO2", "--resolution", "1e5@200")
    assert "--analyzer orbitrap" in result.err
    assert result.out == cartsum("isotopes", "CO2", "--resolution", 100000).out


@pytest.mark.parametrize(
    "flags", [[], ["--sort", "mass"], ["--aggregate"], ["--resolution", 500, "--profile"]]
)
def test_relative_intensities_are_each_molecules_own(cartsum, flags):
    plain = cartsum("isotopes", "Br2", "CH4", *flags)
    result = cartsum("isotopes", "Br2", "CH4", *flags, "--relative")
    assert result.lines[0] == "formula,mass,relative_intensity"
    names = np.array([row["formula"] for row in plain.rows])
    (heights,) = columns(plain, plain.lines[0].split(",")[-1])
    expected = [100 * heights[names == n] / heights[names == n].max() for n in ("Br2", "CH4")]
    assert_allclose(*columns(result, "relative_intensity"), np.concatenate(expected), rtol=1e-15)


def test_pages_of_a_large_molecule_keep_their_place_and_scale(cartsum, tmp_path):
    path = tmp_path / "peaks.npy"
    cartsum("isotopes", "H2O", "Sn9Xe9", "Br2", "-k", 270000, "--relative", "-o", path)
    rows = np.load(path)
    assert rows["formula"].tolist() == ["H2O"] * 9 + ["Sn9Xe9"] * 270000 + ["Br2"] * 3
    large = rows["relative_intensity"][9:-3]
    assert large[0] == 100 and np.all(np.diff(large) <= 0)


@pytest.mark.parametrize("flags", [["-k", 2], ["--aggregate", "--coverage", 0.9], ["--summary"]])
def test_a_long_list_is_its_parts_on_any_threads(cartsum, write, flags):
    part = "".join(f"C{n}H{n}O\n" for n in range(1, 24)) + "co2\n"
    header, *rows = cartsum("isotopes", "-f", write(part), "--skip-bad", *flags).lines
    for threads in (1, 3):
        arguments = ["-f", write(part * 750), "--skip-bad", "--threads", threads, *flags]
        assert cartsum("isotopes", *arguments).lines == [header, *rows * 750]


def test_a_bad_row_after_the_first_batch_prints_no_rows(cartsum, write):
    result = cartsum("isotopes", "-f", write("H2O\n" * 17000 + "Xx\nYy\n"), "-k", 1, status=1)
    assert "line 17001" in result.err and result.out == ""


@pytest.mark.parametrize("flags", [[], ["--profile"], ["--relative"]])
def test_plot_draws_the_profile_over_the_sticks(cartsum, tmp_path, flags):
    path = tmp_path / "plot.svg"
    arguments = ["isotopes", "Br2", "--resolution", 600, *flags]
    assert cartsum(*arguments, "--plot", path).out == cartsum(*arguments).out
    panel = ElementTree.parse(path).find(f"{SVG}g")
    assert "159.8346" in set(panel.itertext())
    sticks = re.findall(r"M(\S+) \d+V([\d.]+)", panel.find("*[@class='peaks']").get("d"))
    points = panel.find("*[@class='line']").get("points").split()
    line = np.array([point.split(",") for point in points], float)
    x, top = np.array(sticks, float).T
    assert len(x) == 3
    assert_allclose(np.interp(x, *line.T), top, atol=2)
    assert np.interp((x[0] + x[1]) / 2, *line.T) > top.max() + 100


def test_a_proteins_plotted_profile_is_as_wide_as_its_pattern(cartsum, tmp_path):
    """Titin's one centroid has lost the pattern's spread, which is three times the instrument's."""
    masses, heights = columns(cartsum("isotopes", TITIN, "--aggregate"), "mass", "probability")
    expected = (0.5 ** ((2e5 * (masses / masses[0] - 1)) ** 2)) @ heights / heights[0]
    cartsum("isotopes", TITIN, "--resolution", 1e5, "--plot", tmp_path / "plot.svg")
    panel = ElementTree.parse(tmp_path / "plot.svg").find(f"{SVG}g")
    feet, tops = np.array(
        re.findall(r" (\d+)V([\d.]+)", panel.find("*[@class='peaks']").get("d")), float
    ).T
    line = np.array(re.findall(r",([\d.]+)", panel.find("*[@class='line']").get("points")), float)
    assert (feet[0] - line.min()) / (feet[0] - tops.min()) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    "arguments", [[TITIN, "--resolution", 1e5], ["Na", "-k", 0, "--resolution", 9, "--profile"]]
)
def test_any_profile_plot_is_small_and_well_formed(cartsum, tmp_path, arguments):
    path = tmp_path / "plot.svg"
    cartsum("isotopes", *arguments, "--plot", path)
    assert ElementTree.parse(path).getroot().tag == f"{SVG}svg"
    assert path.stat().st_size < 80000 and not re.search(r"\b(nan|inf)\b", path.read_text())


@pytest.mark.parametrize(
    "flags",
    [
        ["--profile"],
        ["--analyzer", "orbitrap"],
        ["--resolution", 0],
        ["--resolution", "high"],
        ["--resolution", "1000@"],
        ["--resolution", "1000@0"],
        ["--resolution", 1000, "--analyzer", "quadrupole"],
        ["--resolution", 1000, "--aggregate"],
        ["--resolution", 1000, "--counts"],
        ["--resolution", 1000, "--profile", "--all"],
        ["--summary", "--relative"],
    ],
)
def test_bad_usage(cartsum, flags):
    assert "--help" in cartsum("isotopes", "H2O", *flags, status=2).err
