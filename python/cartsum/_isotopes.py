"""Isotopic fine structure: the most probable isotopologues of a molecule."""

import operator
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cartsum._call import check_whole_number
from cartsum._float_mode import DefaultFloatMode
from cartsum._spectrum import Spectrum

Abundances: TypeAlias = Mapping[int, float] | Mapping[float, float] | Iterable[tuple[float, float]]
Table: TypeAlias = Mapping[str, Abundances | float]
Row: TypeAlias = tuple[bytes, int, float, float]  # symbol, mass number, mass, abundance

DEFAULT_COVERAGE = 0.999
MAX_CHARGE = 10**9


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


def isotopes(
    formula: str,
    *,
    k: int | float | None = None,
    coverage: float | None = None,
    threshold: float | None = None,
    charge: int | None = None,
    adduct: str | None = None,
    peptide: bool = False,
    aggregate: bool = False,
    counts: bool = False,
    sort: Literal["probability", "mass"] | None = "probability",
    table: Table | None = None,
    threads: int | None = None,
    max_memory: float | None = None,
) -> Peaks:
    """The most probable peaks of a molecule: by default, those that cover 0.999.

    Args:
        formula: such as "C6H12O6", "CuSO4.5H2O", "[13C]H4" or "[SO4]2-".
        k: take this many peaks, or all if there are fewer.
        coverage: take the fewest peaks whose probabilities add up to this, in (0, 1].
        threshold: take every peak of at least this fraction of the tallest.
        charge: take away this many electrons. It adds no atoms.
        adduct: make an ion, such as "[M+H]+" or "[M-2H]2-".
        peptide: read `formula` as one-letter amino acids.
        aggregate: one peak for each nominal mass, at its centroid.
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
    query, value = _query(k, coverage, threshold)
    if sort not in ("probability", "mass", None):
        raise ValueError(f"sort must be 'probability', 'mass' or None, not {sort!r}")
    with DefaultFloatMode():
        spectrum = _open(
            formula, charge, adduct, peptide, aggregate, counts, table, threads, max_memory
        )
        return Peaks(*spectrum.page(0, spectrum.count(query, value), sort))


def isotope_stream(
    formula: str,
    *,
    batch: int | float = 65536,
    charge: int | None = None,
    adduct: str | None = None,
    peptide: bool = False,
    aggregate: bool = False,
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
    with DefaultFloatMode():
        spectrum = _open(
            formula, charge, adduct, peptide, aggregate, counts, table, threads, max_memory
        )
        return _batches(spectrum, spectrum.count("k", size))


def _batches(spectrum: Spectrum, size: int) -> Iterator[Peaks]:
    done = 0
    while peaks := Peaks(*spectrum.page(done, size, "probability")):
        yield peaks
        done += size


def _query(k: float | None, coverage: float | None, threshold: float | None) -> tuple[str, float]:
    if (k is not None) + (coverage is not None) + (threshold is not None) > 1:
        raise ValueError("give only one of k, coverage and threshold")
    if k is not None:
        return "k", check_whole_number(k, "k", 0)
    if threshold is not None:
        return "threshold", threshold
    return "coverage", DEFAULT_COVERAGE if coverage is None else coverage


def _open(
    formula: str,
    charge: int | None,
    adduct: str | None,
    peptide: bool,
    aggregate: bool,
    counts: bool,
    table: Table | None,
    threads: int | None,
    max_memory: float | None,
) -> Spectrum:
    return Spectrum(
        _encode(formula, "formula"),
        None if adduct is None else _encode(adduct, "adduct"),
        [] if table is None else _rows(table),
        0 if charge is None else _charge(charge),
        peptide,
        aggregate,
        counts,
        threads,
        max_memory,
    )


def _encode(text: str, name: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")
    # A NUL would end the text early; another control character gets the error that names its place.
    return text.replace("\0", "\1").encode(errors="replace")


def _charge(charge: int) -> int:
    if not isinstance(charge, Integral):
        raise TypeError(f"charge must be an int, not {type(charge).__name__}")
    if abs(operator.index(charge)) > MAX_CHARGE:
        raise ValueError(f"charge is past the limit of {MAX_CHARGE} either way")
    return charge


def _rows(table: Table) -> list[Row]:
    if not isinstance(table, Mapping):
        raise TypeError(
            f"table must be a mapping such as {{'C': {{12: 0.01, 13: 0.99}}}}, "
            f"not {type(table).__name__}"
        )
    return [row for name, entry in table.items() for row in _entry_rows(name, entry)]


def _entry_rows(name: str, entry: Abundances | float) -> list[Row]:
    symbol = _encode(name, "each key of table")
    try:
        if not isinstance(entry, Iterable):
            label = re.fullmatch(rb"(\d+)(\D+)", symbol)
            rows = [_row(label[2], int(label[1]), entry)] if label else []
        else:
            pairs = entry.items() if isinstance(entry, Mapping) else entry
            rows = [_row(symbol, isotope, abundance) for isotope, abundance in pairs]
    except (TypeError, ValueError, OverflowError):
        rows = []
    if not rows:
        raise ValueError(
            f"table[{name!r}] must give isotopes with their abundances, "
            "as in {'C': {12: 0.01, 13: 0.99}} or {'12C': 0.01, '13C': 0.99}"
        )
    return rows


def _row(symbol: bytes, isotope: float, abundance: float) -> Row:
    if isinstance(isotope, Integral) and 0 < int(isotope) < 2**32:
        return symbol, int(isotope), 0.0, float(abundance)
    return symbol, 0, float(isotope), float(abundance)
