"""The isotope peaks of many molecules in one call."""

import operator
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cartsum._convert import is_missing
from cartsum._float_mode import DefaultFloatMode
from cartsum._isotopes import Analyzer, Peaks, new_frame, peak_columns
from cartsum._molecule_text import Formula, Table
from cartsum._spectrum import MAX_CHARGE, check_heading, find_patterns, label_rank

if TYPE_CHECKING:
    import pandas

Facts: TypeAlias = tuple[NDArray[np.int32] | None, tuple[str, ...], str]  # counts, labels, formula


@dataclass(frozen=True, slots=True, eq=False)
class Patterns:
    """The peaks of a list of molecules. `patterns[i]` is the `Peaks` of molecule i.

    Attributes:
        masses, probabilities: those of every molecule, laid end to end.
        offsets: molecule i has the peaks from offsets[i] up to offsets[i + 1].
        charges, monoisotopic_masses, average_masses: one for each molecule.
        errors: by place in the list, why a molecule was skipped. It has no peaks, and NaN masses.
    """

    masses: NDArray[np.float64]
    probabilities: NDArray[np.float64]
    offsets: NDArray[np.intp]
    charges: NDArray[np.intc]
    monoisotopic_masses: NDArray[np.float64]
    average_masses: NDArray[np.float64]
    errors: dict[int, str]
    _facts: Sequence[Facts] = field(repr=False)
    _formulas: tuple[object, ...] = field(repr=False)
    _adducts: tuple[object, ...] | None = field(repr=False)

    def __len__(self) -> int:
        return len(self._facts)

    def __iter__(self) -> Iterator[Peaks]:
        return (self[i] for i in range(len(self)))

    def __getitem__(self, place: int) -> Peaks:
        i = range(len(self))[operator.index(place)]
        own = slice(self.offsets[i], self.offsets[i + 1])
        return Peaks(
            self.masses[own],
            self.probabilities[own],
            *self._facts[i],
            int(self.charges[i]),
            float(self.monoisotopic_masses[i]),
            float(self.average_masses[i]),
        )

    @property
    def relative_intensities(self) -> NDArray[np.float64]:
        """Each probability as a percentage of its molecule's tallest."""
        sizes = np.diff(self.offsets)
        with DefaultFloatMode():
            tallest = np.maximum.reduceat(self.probabilities, self.offsets[:-1][sizes > 0])
            return np.asarray(self.probabilities / np.repeat(tallest, sizes[sizes > 0]) * 100)

    def to_frame(self, *, relative: bool = False) -> "pandas.DataFrame":
        """A pandas frame with a row for each peak. Its index is the molecule's place in the list.

        The columns are the command's: `formula`, `adduct` if there is one for each formula, `mass`
        or `mz`, `probability` or `relative_intensity`, `charge` for ions, and any counts.
        """
        places = np.repeat(np.arange(len(self)), np.diff(self.offsets))
        names = [
            given if isinstance(given, str) else self._facts[i][2]
            for i, given in enumerate(self._formulas)
        ]
        columns: dict[str, Any] = {"formula": np.array(names, object)[places]}
        if self._adducts is not None:
            columns["adduct"] = np.fromiter(self._adducts, object)[places]
        ions = bool(self.charges.any())
        columns |= peak_columns(self, ions, relative)
        if ions:
            columns["charge"] = self.charges[places]
        return new_frame(columns | self._count_columns(), places).rename_axis("molecule")

    def _count_columns(self) -> dict[str, NDArray[np.int32]]:
        columns: dict[str, NDArray[np.int32]] = {}
        for i, (counts, labels, _) in enumerate(self._facts):
            for label, atoms in zip(labels, () if counts is None else counts.T, strict=True):
                if label not in columns:
                    columns[label] = np.zeros(len(self.masses), np.int32)
                columns[label][self.offsets[i] : self.offsets[i + 1]] = atoms
        return {label: columns[label] for label in sorted(columns, key=label_rank)}


def isotopes_many(
    formulas: Iterable[Formula | None] | Formula,
    *,
    errors: Literal["raise", "skip"] = "raise",
    k: int | float | None = None,
    coverage: float | None = None,
    threshold: float | None = None,
    charge: int | Iterable[int | None] | None = None,
    adduct: str | Iterable[str | None] | None = None,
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
) -> Patterns:
    """What `isotopes` gives for each of many molecules, to the last bit, on all threads.

    Args:
        formulas: a list, array or column of them. A lone formula goes with every adduct or charge.
        errors: "raise" stops at the first molecule that can't be read, and names its place. "skip"
            gives such a molecule no peaks, and keeps the message in the result's `errors`.
        charge, adduct: one for all the formulas, or one for each, where a missing value is none.

    The other arguments are those of `isotopes`.

    >>> patterns = isotopes_many("C6H12O6", adduct=["[M+H]+", "[M+Na]+"], k=2)
    >>> patterns.offsets.tolist(), patterns[1].masses.round(4).tolist()
    ([0, 2, 4], [203.0526, 204.056])
    """
    if errors not in ("raise", "skip"):
        raise ValueError(f"errors must be 'raise' or 'skip', not {errors!r}")
    with DefaultFloatMode():
        adducts = _items(adduct, "adduct") if _is_list(adduct) else None
        charges = _charges(charge) if _is_list(charge) else None
        given = _one_each(formulas, adducts, charges)
        arrays, facts, faults, notices = find_patterns(
            *(given, adducts, charges, errors == "skip", k, coverage, threshold, sort),
            charge if charges is None else None,
            adduct if adducts is None else None,
            *(peptide, aggregate, counts, fixed, table, resolution, resolution_at, analyzer),
            *(threads, max_memory),
        )
    for notice, count in Counter(notices.values()).items():
        first = next(place for place in notices if notices[place] == notice)
        others = f" and {count - 1} more" if count > 1 else ""
        warnings.warn(f"formulas[{first}]{others}: {notice}", stacklevel=2)
    return Patterns(*arrays, faults, facts, given, adducts)


def _is_list(value: object) -> bool:
    lone = isinstance(value, (str, bytes, Mapping)) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not lone


def _items(values: Any, name: str) -> tuple[object, ...]:
    if len(getattr(values, "shape", ())) > 1:
        raise TypeError(f"{name} must be one column, not a table of shape {values.shape}")
    # A column of NumPy or pandas makes a list of itself many times faster than it is iterated.
    return tuple(values.tolist() if hasattr(values, "tolist") else values)


def _charges(values: Any) -> NDArray[np.intc]:
    charges = np.asarray(values if hasattr(values, "__len__") else list(values))
    if charges.dtype == object:
        charges = np.array([0 if is_missing(charge) else charge for charge in charges])
    if charges.ndim != 1 or charges.dtype.kind not in "iuf":
        raise TypeError("charge must be an int, or a list of them")
    charges = np.where(np.isnan(charges), 0, charges.astype(np.float64))
    bad = np.flatnonzero((charges != charges.round()) | (abs(charges) > MAX_CHARGE))
    if len(bad):
        raise ValueError(
            f"charge[{bad[0]}] is {charges[bad[0]]:g}, but must be a whole number "
            f"within {MAX_CHARGE} either way"
        )
    return charges.astype(np.intc)


def _one_each(
    formulas: object, adducts: tuple[object, ...] | None, charges: NDArray[np.intc] | None
) -> tuple[object, ...]:
    lists = {"adduct": adducts, "charge": charges}
    lengths = {name: len(values) for name, values in lists.items() if values is not None}
    if _is_list(formulas):
        if isinstance(heading := getattr(formulas, "name", None), str):
            check_heading(heading)
        given = _items(formulas, "formulas")
    elif isinstance(formulas, (str, Mapping)):
        given = (formulas,) * max(lengths.values(), default=1)
    else:
        raise TypeError(f"formulas must be a list of formulas, not {type(formulas).__name__}")
    for name, length in lengths.items():
        if length != len(given):
            raise ValueError(
                f"{name} must be one for all the formulas or one for each, "
                f"but it has {length} for {len(given)}"
            )
    return given
