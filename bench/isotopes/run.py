"""Isotope peaks beside IsoSpec, on one thread, with IsoSpec's table on both sides.

Usage: python -m bench.isotopes.run [--record]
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

PAGE = "docs/isotopes.md"
ORDERED_PROGRAM = ROOT / "build" / "bench" / "bench_isotopes_ordered"

ANGIOTENSIN = "C50H71N13O12"
INSULIN = "C254H377N65O75S6"
HAEMOGLOBIN = "C2952H4664N812O832S8Fe4"
ANTIBODY = "C6760H10447N1743O2010S32"
METALS = "Au2Ca10Ga10Pd76"
WORKLOADS = [
    ("C6H12O6", 0.999),
    (ANGIOTENSIN, 0.999),
    (INSULIN, 0.999),
    (HAEMOGLOBIN, 0.99),
    (HAEMOGLOBIN, 0.9999),
    (ANTIBODY, 0.999),
    (METALS, 0.5),
    ("Xe50", 0.9),
]
MEMORY_WORKLOADS: list[tuple[str, dict[str, Any]]] = [
    ("Sn20Xe20Nd20Dy20", {"k": 10**6}),
    (HAEMOGLOBIN, {"coverage": 0.9999}),
    (HAEMOGLOBIN, {"coverage": 0.9999, "counts": True}),
    (ANTIBODY, {"coverage": 0.999, "sort": "mass"}),
    (METALS, {"coverage": 0.999}),
    ("Xe50", {"coverage": 0.99999}),
]

# Without these, page faults take most of IsoSpec's time on large results and flatter the ratios.
WARM_ALLOCATOR = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": "8000000000"}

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
    for formula in (ANGIOTENSIN, INSULIN, HAEMOGLOBIN, ANTIBODY, METALS, "Xe50"):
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


def main() -> None:
    if not WARM_ALLOCATOR.items() <= os.environ.items():
        os.execve(sys.executable, sys.orig_argv, os.environ | WARM_ALLOCATOR)
    publish(PAGE, "isotopes-unsorted", unsorted_queries())
    if ORDERED_PROGRAM.exists():
        publish(PAGE, "isotopes-sorted", sorted_queries())
    else:
        print("Skipping the sorted rows: build in build/bench with libisospec++-dev installed.\n")
    publish(PAGE, "isotopes-memory", memory_use())


if __name__ == "__main__":
    main()
