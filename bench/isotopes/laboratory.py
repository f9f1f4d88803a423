"""A laboratory's work: long lists of small molecules, and single calls, beside the peers.

Each peer is given its best case. It is told in advance how many aggregated peaks cover 0.999,
brainpy gets its formulas ready parsed, and no peer's answer is read while it is timed.
"""

import re
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import brainpy
import IsoSpecPy
import numpy as np
import pyopenms

import cartsum
from bench.figures import processor, table
from bench.isotopes.workloads import SINGLE_FORMULAS, TITIN, metabolites, tryptic_peptides
from bench.timing import best_of

COVERAGE = 0.999
LIST_LENGTH = 10_000

Call = Callable[[], Any]

# A child's peak memory starts from its parent's, so the parent here is a fresh, small one.
COMMAND_PROBE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024)
"""


def atoms_of(formula: str) -> dict[str, int]:
    return {symbol: int(count or 1) for symbol, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula)}


def nominal_masses_needed(peaks: cartsum.Peaks) -> int:
    """The peers count up from the lightest nominal mass."""
    return round(float(peaks.masses.max()) - peaks.monoisotopic_mass) + 1


def openms(formula: str, generator: Any) -> Any:
    return pyopenms.EmpiricalFormula(formula).getIsotopeDistribution(generator)


def fine_generator() -> Any:
    return pyopenms.FineIsotopePatternGenerator(1 - COVERAGE, True, False)


def sticks_of(answer: Any) -> np.ndarray[Any, Any]:
    """Any side's masses and probabilities, as two rows."""
    if isinstance(answer, cartsum.Peaks):
        return np.array([answer.masses, answer.probabilities])
    if isinstance(answer, list):
        return np.array([(peak.mz, peak.intensity) for peak in answer]).T
    if isinstance(answer, pyopenms.IsotopeDistribution):
        return np.array([(peak.getMZ(), peak.getIntensity()) for peak in answer.getContainer()]).T
    return np.array([answer.np_masses(), answer.np_probs()])


def agree(ours: cartsum.Peaks, theirs: Any) -> bool:
    """In mean and spread, as far as the sides' different tables of abundances allow."""
    moments = []
    for masses, weights in (sticks_of(ours), sticks_of(theirs)):
        mean = np.average(masses, weights=weights)
        moments.append((mean, np.average((masses - mean) ** 2, weights=weights) ** 0.5))
    (mean, spread), (other_mean, other_spread) = moments
    allowed = 0.02 + 1e-5 * mean + 0.03 * spread
    return bool(abs(mean - other_mean) < allowed and abs(spread - other_spread) < allowed)


def figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.10g}"


# ---- Lists ----


def aggregated_peers(formulas: Sequence[str], ours: cartsum.Patterns) -> list[Call]:
    lengths = [nominal_masses_needed(peaks) for peaks in ours]
    generators = {n: pyopenms.CoarseIsotopePatternGenerator(n) for n in set(lengths)}
    for_openms = [(f, generators[n]) for f, n in zip(formulas, lengths, strict=True)]
    for_brainpy = [(atoms_of(f), n) for f, n in zip(formulas, lengths, strict=True)]
    parse, variants = pyopenms.EmpiricalFormula, brainpy.isotopic_variants
    return [
        lambda: [parse(f).getIsotopeDistribution(generator) for f, generator in for_openms],
        lambda: [variants(atoms, n) for atoms, n in for_brainpy],
    ]


def fine_peers(formulas: Sequence[str]) -> list[Call]:
    parse, generator = pyopenms.EmpiricalFormula, fine_generator()
    return [
        lambda: [parse(f).getIsotopeDistribution(generator) for f in formulas],
        lambda: [IsoSpecPy.IsoTotalProb(COVERAGE, f) for f in formulas],
    ]


def list_row(name: str, given: list[str], peptide: bool, aggregate: bool) -> list[str]:
    ours = partial(cartsum.isotopes_many, given, peptide=peptide, aggregate=aggregate)
    patterns = ours()
    formulas = [peaks.formula for peaks in patterns]
    peers = aggregated_peers(formulas, patterns) if aggregate else fine_peers(formulas)
    one, two = best_of(200, partial(ours, threads=1), partial(ours, threads=2))
    first, second = best_of(7, peers[0]) + best_of(2, peers[1])
    for peer in (first, second):
        if not all(agree(patterns[i], peer.result[i]) for i in range(0, len(given), 50)):
            sys.exit(f"the sides disagree on {name}")
    times = [figure(side.seconds * 1e3) for side in (one, first, second)]
    return [
        f"{name}, {'aggregated' if aggregate else 'fine structure'}",
        f"{len(patterns.masses):,}",
        *times[:2],
        f"{times[2]} ({'brainpy' if aggregate else 'IsoSpecPy'})",
        f"{min(first.seconds, second.seconds) / one.seconds:.1f}",
        f"{one.seconds / two.seconds:.2f}",
    ]


def lists() -> str:
    kinds = [
        ("Peptides", tryptic_peptides(LIST_LENGTH), True),
        ("Metabolites", metabolites(LIST_LENGTH), False),
    ]
    rows = [list_row(*kind, aggregate) for aggregate in (True, False) for kind in kinds]
    header = ["List", "Peaks", "cartsum (ms)", "pyOpenMS (ms)", "Other peer (ms)", "Times faster"]
    packages = {"pyOpenMS": "pyopenms", "brainpy": "brain-isotopic-distribution"}
    versions = ", ".join(f"{name} {version(package)}" for name, package in packages.items())
    return f"{table([*header, 'Gain from 2 threads'], rows)}\n\n{versions}; {processor()}."


# ---- Single calls ----


def repeat(call: Call, times: int) -> None:
    for _ in range(times):
        call()


def time_calls(*calls: Call) -> list[float]:
    """The best of several batches of each, taken in turn, and long enough for the clock."""
    once = [side.seconds for side in best_of(2, *calls)]
    sizes = [int(2e-3 / seconds) + 1 for seconds in once]
    batches = [partial(repeat, call, size) for call, size in zip(calls, sizes, strict=True)]
    timed = best_of(100 if max(once) < 0.02 else 2, *batches)
    return [side.seconds / size for side, size in zip(timed, sizes, strict=True)]


def single_row(name: str, formula: str, aggregate: bool) -> list[str]:
    ours = cartsum.isotopes(formula, aggregate=aggregate)
    peers: dict[str, Call]
    if aggregate:
        length = nominal_masses_needed(ours) + 2 * atoms_of(formula).get("Fe", 0)
        peers = {
            "pyOpenMS": partial(openms, formula, pyopenms.CoarseIsotopePatternGenerator(length)),
            "brainpy": partial(brainpy.isotopic_variants, atoms_of(formula), length),
        }
    else:
        peers = {"IsoSpecPy": partial(IsoSpecPy.IsoTotalProb, COVERAGE, formula)}
        if len(ours) < 10**6:  # past that it takes seconds, and IsoSpecPy is the faster
            peers["pyOpenMS"] = partial(openms, formula, fine_generator())
    own, *others = time_calls(
        lambda: cartsum.isotopes(formula, aggregate=aggregate, threads=1), *peers.values()
    )
    times = dict(zip(peers, others, strict=True))
    best = min(times, key=times.__getitem__)
    with np.errstate(all="ignore"):
        right = len(sticks_of(peers[best]())) > 0 and agree(ours, peers[best]())
    return [
        f"{name}, {'aggregated' if aggregate else 'fine structure'}",
        f"{len(ours):,}",
        figure(own * 1e6),
        f"{figure(times[best] * 1e6)} ({best}{'' if right else ', with other peaks'})",
        figure(times[best] / own),
    ]


def single_calls() -> str:
    rows = [
        single_row(name, formula, aggregate)
        for aggregate in (True, False)
        for name, formula in SINGLE_FORMULAS.items()
        if aggregate or formula != TITIN  # whose fine structure no memory holds
    ]
    return table(["Molecule", "Peaks", "cartsum (µs)", "Faster peer (µs)", "Times faster"], rows)


# ---- The command ----


def run_command(path: Path, flags: list[str]) -> tuple[float, float]:
    command = Path(sysconfig.get_path("scripts")) / "cartsum"
    probe = [sys.executable, "-c", COMMAND_PROBE]
    arguments = [*probe, str(command), "isotopes", "--file", str(path), *flags]
    runs = [subprocess.check_output(arguments, env={}).split() for _ in range(2)]
    return min(float(seconds) for seconds, _ in runs), max(float(used) for _, used in runs)


def long_files() -> str:
    formulas = metabolites(10**5)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        short, long = Path(folder, "short.txt"), Path(folder, "long.txt")
        short.write_text("\n".join(formulas) + "\n")
        long.write_text(short.read_text() * 10)
        for name, flags in [("Aggregated", ["--aggregate"]), ("Fine structure", [])]:
            (first, _), (second, used) = run_command(short, flags), run_command(long, flags)
            sizes = [round(size / 1e6) for size in (long.stat().st_size, used)]
            rows.append([name, figure(first), figure(second), f"{second / first:.1f}", *sizes])
    header = ["Peaks", "10^5 (s)", "10^6 (s)", "Ratio", "Longer file (MB)", "Peak memory (MB)"]
    return table(header, rows)
