# cython: annotation_typing=False
"""Isotopic fine structure: the most probable isotopologues of a molecule."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cartsum._call import check_whole_number
from cartsum._float_mode import DefaultFloatMode
from cartsum._molecule_text import Formula, Table
from cartsum._spectrum import Spectrum, draw_profile, find_peaks

if TYPE_CHECKING:
    import pandas

Analyzer: TypeAlias = Literal["tof", "orbitrap", "ft-icr"]


@dataclass(frozen=True, slots=True, eq=False)
class Peaks:
    """Some of a molecule's peaks. For an ion, every mass is m/z.

    Attributes:
        masses, probabilities: one for each peak.
        counts: with counts=True, a row for each peak of how many atoms are of each isotope.
        labels: the isotope of each column of `counts`, such as "13C".
        formula: the atoms, an adduct's included, in Hill order.
        charge: 0 for a neutral molecule.
        monoisotopic_mass: with the most abundant isotope of each element.
        average_mass: of the whole distribution, not just these peaks.
    """

    masses: NDArray[np.float64]
    probabilities: NDArray[np.float64]
    counts: NDArray[np.int32] | None
    labels: tuple[str, ...]
    formula: str
    charge: int
    monoisotopic_mass: float
    average_mass: float

    def __len__(self) -> int:
        return len(self.masses)

    @property
    def relative_intensities(self) -> NDArray[np.float64]:
        """Each probability as a percentage of the tallest here."""
        with DefaultFloatMode():
            return _percent_of_tallest(self.probabilities)

    def profile(
        self,
        resolution: float,
        resolution_at: float | None = None,
        analyzer: Analyzer = "tof",
        *,
        grid: ArrayLike | None = None,
        relative: bool = False,
        max_memory: float | None = None,
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """These peaks as an instrument shows them: (mz, intensity).

        Each peak becomes a Gaussian as tall as its probability. Take the profile of a fine
        structure: centroids and aggregated peaks have lost the width of what they merged.

        Args:
            resolution, resolution_at, analyzer: as for `isotopes`.
            grid: rising m/z at which to give it, such as a measured spectrum's. The default is an
                even grid over all the peaks, with ten points across a peak's width.
            relative: scale the tallest point to 100.
            max_memory: the memory limit, in bytes.

        >>> isotopes("Cl2").profile(1000, grid=[69.9377, 69.9727])[1].round(3).tolist()
        [0.574, 0.287]
        """
        with DefaultFloatMode():
            masses, heights = _vector(self.masses, "masses"), _vector(self.probabilities, "heights")
            if len(masses) != len(heights):
                raise ValueError(f"there are {len(masses)} masses for {len(heights)} probabilities")
            points = None if grid is None else _vector(grid, "grid")
            mz, intensity = draw_profile(
                masses, heights, points, resolution, resolution_at, analyzer, max_memory
            )
            return mz, _percent_of_tallest(intensity) if relative else intensity

    def to_frame(self, *, relative: bool = False) -> "pandas.DataFrame":
        """A pandas frame with the command's columns.

        They are `mass` or `mz`, `probability` or `relative_intensity`, and any counts.
        """
        columns = peak_columns(self, self.charge != 0, relative)
        if self.counts is not None:
            columns.update(zip(self.labels, self.counts.T, strict=True))
        return new_frame(columns)


def _vector(values: ArrayLike, name: str) -> NDArray[np.float64]:
    vector = np.require(values, np.float64, ["C", "A", "E"])
    if vector.ndim != 1:
        raise ValueError(f"{name} must have one dimension, not {vector.ndim}")
    return vector


def _percent_of_tallest(heights: NDArray[np.float64]) -> NDArray[np.float64]:
    return heights / (heights.max(initial=0) or 1) * 100


def peak_columns(peaks: Any, ions: bool, relative: bool) -> dict[str, Any]:
    heights = "relative_intensity" if relative else "probability"
    values = peaks.relative_intensities if relative else peaks.probabilities
    return {"mz" if ions else "mass": peaks.masses, heights: values}


def new_frame(columns: Mapping[str, Any], index: ArrayLike | None = None) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_frame needs pandas: pip install pandas") from error
    return pandas.DataFrame(columns, index=index)


def isotopes(
    formula: Formula,
    *,
    k: int | float | None = None,
    coverage: float | None = None,
    threshold: float | None = None,
    charge: int | None = None,
    adduct: str | None = None,
    peptide: bool = False,
    fixed: str | Iterable[str] | None = None,
    aggregate: bool = False,
    resolution: float | None = None,
    resolution_at: float | None = None,
    analyzer: Analyzer = "tof",
    counts: bool = False,
    sort: Literal["probability", "mass"] | None = "probability",
    table: Table | None = None,
    threads: int | None = None,
    max_memory: float | None = None,
) -> Peaks:
    """The most probable peaks of a molecule: by default, those that cover 0.999.

    Args:
        formula: such as "C6H12O6", "CuSO4.5H2O", "[13C]H4", "[SO4]2-" or {"C": 1, "H": 4}.
        k: take this many peaks, or all if there are fewer.
        coverage: take the fewest peaks whose probabilities add up to this, in (0, 1].
        threshold: take every peak of at least this fraction of the tallest.
        charge: take this many electrons from a formula, or give this many protons to a peptide.
        adduct: make an ion, such as "[M+H]+" or "[M-2H]2-".
        peptide: read `formula` as a sequence, in ProForma or a search engine's spelling.
        fixed: modifications that a sequence leaves out, such as "Carbamidomethyl@C".
        aggregate: one peak for each nominal mass, at its centroid.
        resolution: give the centroids that an instrument sees whose peaks are m/z over this wide
            at half their height.
        resolution_at: the m/z at which it has that resolution: 200, or 400 for "ft-icr".
        analyzer: a "tof" has one resolution at any m/z. That of an "orbitrap" falls with the
            square root of m/z, and that of an "ft-icr" in proportion.
        counts: also count each peak's atoms by isotope.
        sort: "probability" (falling), "mass" (rising), or None, which is fastest.
        table: abundances to use instead of NIST's, as {"C": {12: 0.01, 13: 0.99}} or
            {"12C": 0.01, "13C": 0.99}. An int is a mass number, and a float an exact mass.
        threads: use at most this many.
        max_memory: the memory limit, in bytes.

    Raises:
        ValueError: for a formula, adduct or table that can't be read, with the place.
        MemoryError: for more peaks than fit in the memory limit.

    >>> peaks = isotopes("C6H12O6", coverage=0.99)
    >>> peaks.masses.round(4).tolist(), peaks.probabilities.round(4).tolist()
    ([180.0634, 181.0667, 182.0676], [0.9226, 0.0599, 0.0114])
    """
    return find_peaks(
        Peaks, False, formula, k, coverage, threshold, sort, charge, adduct, peptide, aggregate,
        counts, fixed, table, resolution, resolution_at, analyzer, threads, max_memory,
    )  # fmt: skip


def isotope_stream(
    formula: Formula,
    *,
    batch: int | float = 65536,
    charge: int | None = None,
    adduct: str | None = None,
    peptide: bool = False,
    fixed: str | Iterable[str] | None = None,
    aggregate: bool = False,
    resolution: float | None = None,
    resolution_at: float | None = None,
    analyzer: Analyzer = "tof",
    counts: bool = False,
    table: Table | None = None,
    threads: int | None = None,
    max_memory: float | None = None,
) -> Iterator[Peaks]:
    """Every peak, most probable first, `batch` at a time. The rest is as for `isotopes`.

    >>> [len(peaks) for peaks in isotope_stream("H2O", batch=4)]
    [4, 4, 1]
    """
    size = check_whole_number(batch, "batch", 1)
    spectrum = find_peaks(
        Peaks, True, formula, size, None, None, None, charge, adduct, peptide, aggregate,
        counts, fixed, table, resolution, resolution_at, analyzer, threads, max_memory,
    )  # fmt: skip
    return _batches(spectrum)


def _batches(spectrum: Spectrum) -> Iterator[Peaks]:
    while peaks := spectrum.next_batch():
        yield peaks
