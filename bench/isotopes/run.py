"""Isotope peaks beside their peers. This file races IsoSpec, with its table on both sides.

Usage: python -m bench.isotopes.run [SECTION...] [--record]
"""

import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Sized
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from statistics import geometric_mean
from typing import Any

import IsoSpecPy
import numpy as np
from IsoSpecPy import PeriodicTbl

import cartsum
from bench.figures import ROOT, processor, publish, table
from bench.isotopes import laboratory
from bench.isotopes.workloads import MEMORY_WORKLOADS, SORTED_FORMULAS, WORKLOADS
from bench.timing import WARM_ALLOCATOR, put_rivals_at_their_best, run_sections

ORDERED_PROGRAM = ROOT / "build" / "bench" / "bench_isotopes_ordered"

MEMORY_PROBE = """
import re, cartsum
def peak(): return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024
before = peak()
peaks = cartsum.isotopes({formula!r}, threads=1, **{query!r})
print(len(peaks), len(peaks) * (16 + 4 * len(peaks.labels)), peak() - before)
"""


@dataclass
class Race:
    peaks: int
    ours: float
    theirs: float

    @property
    def ratio(self) -> float:
        return self.theirs / self.ours

    def cells(self) -> list[str]:
        times = [f"{float(f'{seconds * 1e3:.3g}'):,g}" for seconds in (self.ours, self.theirs)]
        return [f"{self.peaks:,}", *times, f"{self.ratio:.1f}"]


def isospec_table(formula: str) -> dict[str, list[tuple[float, float]]]:
    masses, abundances = PeriodicTbl.symbol_to_masses, PeriodicTbl.symbol_to_probs
    symbols = re.findall("[A-Z][a-z]?", formula)
    return {name: list(zip(masses[name], abundances[name], strict=True)) for name in symbols}


def seconds(work: Callable[[], Sized]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(ours: Callable[[], cartsum.Peaks], theirs: Callable[[], Any]) -> Race:
    """Checks that the sides agree, then times them in turn."""
    mine, other = ours(), theirs()
    np.testing.assert_allclose(np.sort(mine.probabilities), np.sort(other.np_probs()), rtol=1e-8)
    np.testing.assert_allclose(np.sort(mine.masses), np.sort(other.np_masses()), rtol=1e-12)
    peaks = len(mine)
    del mine, other
    rounds = [(seconds(ours), seconds(theirs)) for _ in range(9 if peaks > 10**5 else 500)]
    return Race(peaks, *map(min, zip(*rounds, strict=True)))


def unsorted_queries() -> str:
    rows, large = [], []
    for formula, coverage in WORKLOADS:
        ours = partial(
            cartsum.isotopes, formula, sort=None, threads=1, table=isospec_table(formula)
        )
        covering = race(
            partial(ours, coverage=coverage), partial(IsoSpecPy.IsoTotalProb, coverage, formula)
        )
        heights = ours(coverage=coverage).probabilities
        threshold = float(f"{heights.min() / heights.max():.1g}")
        above = race(
            partial(ours, threshold=threshold), partial(IsoSpecPy.IsoThreshold, threshold, formula)
        )
        rows.append([formula, f"coverage {coverage}", *covering.cells()])
        rows.append([formula, f"threshold {threshold:g}", *above.cells()])
        if covering.peaks > 10**5:
            large.append(covering.ratio)
    rows.sort(key=lambda row: row[1].startswith("threshold"))
    header = ["Formula", "Query", "Peaks", "cartsum (ms)", "IsoSpecPy (ms)", "Times faster"]
    return (
        f"{table(header, rows)}\n\nCoverage queries of over 100,000 peaks are "
        f"{geometric_mean(large):.1f} times faster in geometric mean.\n"
        f"IsoSpecPy {version('IsoSpecPy')}; {processor()}."
    )


def sorted_queries() -> str:
    rows = []
    for formula in SORTED_FORMULAS:
        printed = subprocess.check_output([ORDERED_PROGRAM, formula, str(10**6)], text=True)
        rows.append([formula, *Race(10**6, *map(float, printed.split())).cells()])
    return table(["Formula", "Peaks", "cartsum (ms)", "IsoSpec (ms)", "Times faster"], rows)


def memory_use() -> str:
    plain = {name: value for name, value in os.environ.items() if name not in WARM_ALLOCATOR}
    rows = []
    for formula, query in MEMORY_WORKLOADS:
        probe = MEMORY_PROBE.format(formula=formula, query=query)
        printed = subprocess.check_output([sys.executable, "-c", probe], env=plain, text=True)
        peaks, output, used = map(int, printed.split())
        asked = ", ".join(f"{name}={value!r}" for name, value in query.items())
        rows.append([formula, f"`{asked}`", f"{peaks:,}", round(output / 1e6), round(used / 1e6)])
    return table(["Formula", "Query", "Peaks", "Output (MB)", "Peak memory (MB)"], rows)


def publish_sorted() -> None:
    if ORDERED_PROGRAM.exists():
        publish("isotopes-sorted", sorted_queries())
    else:
        print("Skipping the sorted rows: build in build/bench with libisospec++-dev installed.\n")


def main() -> None:
    put_rivals_at_their_best()
    run_sections(
        {
            "lists": lambda: publish("isotopes-lists", laboratory.lists()),
            "single": lambda: publish("isotopes-single", laboratory.single_calls()),
            "files": lambda: publish("isotopes-files", laboratory.long_files()),
            "unsorted": lambda: publish("isotopes-unsorted", unsorted_queries()),
            "sorted": publish_sorted,
            "memory": lambda: publish("isotopes-memory", memory_use()),
        }
    )


if __name__ == "__main__":
    main()
