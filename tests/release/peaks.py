"""Isotope peaks, to the precision that docs/isotopes.md states."""

from ctypes import byref, c_char_p, c_double, c_int, c_size_t, c_void_p
from dataclasses import dataclass
from functools import partial

import numpy as np

from tests.release.comparison import Comparison, require
from tests.release.library import Array, Library, Molecule, Options
from tests.release.problems import Rng, log_uniform

TOP, COVERAGE, THRESHOLD = range(3)
BY_PROBABILITY, BY_MASS, UNSORTED = range(3)

PRECISION = 2e-9  # each side's probabilities hold a relative 1e-9
MASS_PRECISION = 1e-12
AGGREGATED_MASS_PRECISION = 1e-9  # these masses are weighted by probabilities
SMALLEST_PRECISE = 1e-290
MOST_PEAKS = 150_000

FORMULAS = (
    *("Sn20", "Xe50", "S200", "C100000", "O300", "Si5000", "Sn3", "Hg22", "H2O", "P4", "Cl40Br40"),
    *("C6H12O6", "C254H377N65O75S6", "C2952H4664N812O832S8Fe4", "Au2Ca10Ga10Pd76", "Xe30C2H6"),
    *("Sn20Xe20Nd20Dy20", "C4[13C]2D3H9O6", "[SO4]2-", "CuSO4.5H2O", "peptide(DRVYIHPF)"),
)
ELEMENTS = ("H", "B", "C", "N", "O", "F", "Mg", "S", "Cl", "Ca", "Fe", "Se", "Mo", "Sn", "Xe", "Pt")


@dataclass
class Question:
    formula: str
    aggregate: bool
    counts: bool
    query: int
    value: float
    skip: int
    order: int


@dataclass
class Peaks:
    """A page, most probable first whatever order it was asked in."""

    count: int  # that the query takes
    masses: Array
    probabilities: Array
    counts: Array
    in_order: bool
    labels: list[bytes]
    summary_masses: list[float]


def _draw_formula(rng: Rng, seed: int) -> str:
    if seed % 2 == 0:
        return FORMULAS[seed // 2 % len(FORMULAS)]
    symbols = rng.choice(ELEMENTS, rng.integers(1, 7), replace=False)
    return "".join(f"{symbol}{log_uniform(rng, 1, 300)}" for symbol in symbols)


def _draw_question(rng: Rng, formula: str, query: int) -> Question:
    values = (
        log_uniform(rng, 1, MOST_PEAKS),
        1 - 10 ** -rng.uniform(0, 5),
        10 ** -rng.uniform(0, 9),
    )
    aggregate = rng.random() < 0.2
    counts = not aggregate and rng.random() < 0.4
    skip = log_uniform(rng, 1, 10**6) if query == TOP and rng.random() < 0.4 else 0
    order = int(rng.integers(3))
    return Question(formula, aggregate, counts, query, float(values[query]), skip, order)


def _read_page(question: Question, library: Library, spectrum: c_void_p, count: int) -> Peaks:
    columns = library.get("spectrum_label_count", c_size_t, spectrum)
    k = min(count, MOST_PEAKS)
    masses, probabilities, *counts = library.fill(
        "spectrum_page",
        (spectrum, question.skip, k, c_int(question.order)),
        *(np.zeros(k), np.zeros(k), np.zeros((k, columns), np.uint32) if columns else None),
    )
    rising = {BY_PROBABILITY: -probabilities[probabilities > SMALLEST_PRECISE], BY_MASS: masses}
    order = np.argsort(-probabilities, kind="stable")
    return Peaks(
        count,
        masses[order],
        probabilities[order],
        counts[0][order] if counts else np.zeros((len(order), 0), np.uint32),
        question.order == UNSORTED or bool(np.all(np.diff(rising[question.order]) >= 0)),
        [library.get("spectrum_label", c_char_p, spectrum, i) for i in range(columns)],
        [
            library.get(f"spectrum_{m}_mass", c_double, spectrum)
            for m in ("monoisotopic", "average")
        ],
    )


def _ask(question: Question, library: Library, options: Options) -> Peaks:
    molecule = Molecule(
        formula=question.formula.encode(), aggregate=question.aggregate, counts=question.counts
    )
    count = c_size_t()
    with library.handle("spectrum_", molecule, options) as spectrum:
        library.call(
            "spectrum_count", spectrum, c_int(question.query), question.value, byref(count)
        )
        return _read_page(question, library, spectrum, count.value)


def _close(old: Array | list[float], new: Array | list[float], precision: float) -> bool:
    return bool(np.allclose(new, old, rtol=precision, atol=0))


def _same_count(question: Question, old: Peaks, new: Peaks) -> None:
    """The counts may differ only by peaks that lie within rounding of the query's limit."""
    if old.count == new.count:
        return
    shorter, longer = sorted((old, new), key=lambda peaks: peaks.count)
    extra = longer.probabilities[shorter.count :]
    if longer.count > MOST_PEAKS:  # the limit lies past the page
        excused = longer.count - shorter.count <= 1e-5 * longer.count
    elif question.query == COVERAGE:
        totals = np.cumsum(longer.probabilities)[shorter.count - 1 : -1]
        excused = _close(totals, [question.value], PRECISION)
    else:
        excused = _close(extra, [question.value * longer.probabilities[0]], 2 * PRECISION)
    require(excused and question.query != TOP, f"it took {old.count} peaks, now {new.count}")


def _groups_of_equals(probabilities: Array) -> Array:
    """Numbers the runs of peaks that rounding could put in either order."""
    gaps = probabilities[1:] < probabilities[:-1] * (1 - 4 * PRECISION)
    return np.concatenate([[0], np.cumsum(gaps)])


def _same_peaks(question: Question, old: Peaks, new: Peaks) -> None:
    size = min(int(np.sum(old.probabilities > SMALLEST_PRECISE)), len(new.probabilities))
    heights = old.probabilities[:size], new.probabilities[:size]
    require(_close(*heights, PRECISION), "the probabilities differ")
    if size == 0:
        return
    # A group at either end of a page may go on outside it, and so hold other peaks.
    groups = _groups_of_equals(old.probabilities[:size])
    whole = np.flatnonzero((groups < groups[-1]) & ((groups > 0) | (question.skip == 0)))
    was, now = (
        whole[np.lexsort((peaks.masses[whole], *peaks.counts[whole].T, groups[whole]))]
        for peaks in (old, new)
    )
    precision = AGGREGATED_MASS_PRECISION if question.aggregate else MASS_PRECISION
    require(_close(old.masses[was], new.masses[now], precision), "the masses differ")
    require(np.array_equal(old.counts[was], new.counts[now]), "the isotope counts differ")


def _agree(question: Question, old: Peaks, new: Peaks) -> None:
    require(old.labels == new.labels, f"the labels were {old.labels}, now {new.labels}")
    require(_close(old.summary_masses, new.summary_masses, MASS_PRECISION), "the summary differs")
    require(new.in_order, "the peaks are out of order")
    _same_count(question, old, new)
    sizes = len(old.masses), len(new.masses)
    require(old.count != new.count or sizes[0] == sizes[1], f"the pages have {sizes} peaks")
    _same_peaks(question, old, new)


def compare_peaks(both: Comparison, rng: Rng, seed: int) -> None:
    formula = _draw_formula(rng, seed)
    for query, topic in enumerate(("top peaks", "coverage", "threshold")):
        question = _draw_question(rng, formula, query)
        settings = {"threads": int(rng.integers(1, 3))}
        ask, agree = partial(_ask, question), partial(_agree, question)
        both.check(topic, str(question), settings, ask, agree)
