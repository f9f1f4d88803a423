"""The rows of the selection, isotope and statistics benchmarks, as jobs for harness.c."""

from collections.abc import Callable, Iterator
from ctypes import byref, c_int, c_size_t
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from bench.isotopes.workloads import MEMORY_WORKLOADS, SORTED_FORMULAS, WORKLOADS
from bench.release.jobs import Job, Kind
from bench.select.workloads import Workload, read_workloads
from bench.stats.samples import KINDS, MILLION, QN_RIVAL_SIZE, draw
from tests.release.library import Input, Library, Molecule
from tests.release.peaks import BY_MASS, BY_PROBABILITY, COVERAGE, THRESHOLD, TOP, UNSORTED

MOST_POSITIONS = 2**26  # k is cut to keep an index matrix to a quarter of a gigabyte


@dataclass
class Row:
    """`make_job` allocates the buffers, so only one row's exist at a time."""

    topic: str
    group: str
    name: str
    make_job: Callable[[], Job]


def _selection_job(workload: Workload, mode: str) -> Job:
    k, indices = workload.k, None
    if mode == "indices":
        k = min(k, MOST_POSITIONS // workload.m)
        indices = np.ones((k, workload.m), np.uint32)
    source, unsorted = Input(workload.draw()), mode == "unsorted"
    return Job(Kind.TOP, input=source, k=k, unsorted=unsorted, values=np.ones(k), indices=indices)


def _selection_rows() -> Iterator[Row]:
    for file in ("workloads", "shapes", "hostile"):
        for mode in ("unsorted", "sorted", "indices"):
            for workload in read_workloads(file):
                make_job = partial(_selection_job, workload, mode)
                yield Row("select", f"{file} {mode}", workload.name, make_job)


def _peaks_job(
    library: Library, formula: str, query: int, value: float, order: int, counts: bool = False
) -> Job:
    molecule, k = Molecule(formula=formula.encode(), counts=counts), c_size_t()
    with library.handle("spectrum_", molecule, None) as spectrum:
        library.call("spectrum_count", spectrum, c_int(query), float(value), byref(k))
        columns = library.get("spectrum_label_count", c_size_t, spectrum)
    return Job(
        Kind.PEAKS,
        molecule=molecule,
        query=query,
        query_value=value,
        peak_order=order,
        k=k.value,
        values=np.ones(k.value),
        probabilities=np.ones(k.value),
        indices=np.ones((k.value, columns), np.uint32) if counts else None,
    )


def _threshold_job(library: Library, formula: str, coverage: float) -> Job:
    """The round threshold that takes about as many peaks as the coverage does."""
    molecule, k = Molecule(formula=formula.encode()), c_size_t()
    with library.handle("spectrum_", molecule, None) as spectrum:
        library.call("spectrum_count", spectrum, c_int(COVERAGE), coverage, byref(k))
        pages = ((spectrum, skip, 1, c_int(UNSORTED)) for skip in (0, k.value - 1))
        tallest, last = (
            library.fill("spectrum_page", page, np.ones(1), np.ones(1), None)[1][0]
            for page in pages
        )
    return _peaks_job(library, formula, THRESHOLD, float(f"{last / tallest:.1g}"), UNSORTED)


def _large_peaks_job(library: Library, formula: str, asked: dict[str, Any]) -> Job:
    query, value = (TOP, asked["k"]) if "k" in asked else (COVERAGE, asked["coverage"])
    order = BY_MASS if asked.get("sort") == "mass" else BY_PROBABILITY
    return _peaks_job(library, formula, query, value, order, asked.get("counts", False))


def _isotope_rows(library: Library) -> Iterator[Row]:
    for formula, coverage in WORKLOADS:
        make_job = partial(_peaks_job, library, formula, COVERAGE, coverage, UNSORTED)
        yield Row("isotopes", "coverage", f"{formula} {coverage}", make_job)
    for formula, coverage in WORKLOADS:
        make_job = partial(_threshold_job, library, formula, coverage)
        yield Row("isotopes", "threshold", f"{formula} {coverage}", make_job)
    for formula in SORTED_FORMULAS:
        make_job = partial(_peaks_job, library, formula, TOP, MILLION, BY_PROBABILITY)
        yield Row("isotopes", "ordered", formula, make_job)
    for formula, asked in MEMORY_WORKLOADS:
        name = " ".join([formula, *(f"{key}={value}" for key, value in asked.items())])
        yield Row("isotopes", "large", name, partial(_large_peaks_job, library, formula, asked))


def _statistic_job(statistic: Kind, kind: str, size: int) -> Job:
    samples = draw(kind, size)
    return Job(statistic, input=Input(samples if statistic == Kind.SHIFT else samples[:1]))


def _statistics_rows() -> Iterator[Row]:
    for statistic in (Kind.CENTER, Kind.SHIFT, Kind.SHAMOS, Kind.QN):
        cases = [(kind, kind, MILLION) for kind in KINDS]
        cases += [(f"normal n={size}", "normal", size) for size in (QN_RIVAL_SIZE, 10 * MILLION)]
        for name, kind, size in cases:
            make_job = partial(_statistic_job, statistic, kind, size)
            yield Row("stats", statistic.name.lower(), name, make_job)


def all_rows(library: Library) -> list[Row]:
    """The library sizes the isotope rows' buffers."""
    return [*_selection_rows(), *_isotope_rows(library), *_statistics_rows()]
