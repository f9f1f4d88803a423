"""Rank statistics beside pragmastat and statsmodels, and as the size and kind of data change.

Usage: python -m bench.stats.run [rivals] [growth] [kinds] [--record]
"""

import sys
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import pragmastat
from statsmodels.robust.scale import qn_scale

from bench.figures import processor, publish, table
from bench.stats.samples import KINDS, MILLION, QN_RIVAL_SIZE, Sample, draw
from bench.timing import Timed, best_of, run_sections
from cartsum import stats

Statistic = Callable[[Sample, Sample], float]

OURS: dict[str, Statistic] = {
    "center": lambda x, _: stats.center(x).estimate,
    "shift": lambda x, y: stats.shift(x, y).estimate,
    "shamos": lambda x, _: stats.shamos(x),
    "qn": lambda x, _: stats.qn(x),
}
RIVALS: dict[str, tuple[str, int, Statistic]] = {
    "center": ("pragmastat", MILLION, lambda x, _: pragmastat.center(x)),
    "shift": ("pragmastat", MILLION, pragmastat.shift),
    "shamos": ("pragmastat", MILLION, lambda x, _: pragmastat.spread(x)),
    "qn": ("statsmodels", QN_RIVAL_SIZE, lambda x, _: qn_scale(x)),
}


def rivals() -> None:
    rows = []
    for name, (package, size, rival) in RIVALS.items():
        samples = draw("normal", size)
        ours, theirs = best_of(3, partial(OURS[name], *samples), partial(rival, *samples))
        if ours.result != theirs.result:
            sys.exit(f"{name} is {ours.result!r}, but {package} gives {theirs.result!r}")
        times = [ours.milliseconds, theirs.milliseconds, f"{theirs.seconds / ours.seconds:.1f}"]
        rows.append([name, f"{size:,}", f"{package} {version(package)}", *times])
    header = ["Statistic", "n", "Rival", "cartsum, ms", "Rival, ms", "Times faster"]
    publish("stats-rivals", f"{table(header, rows)}\n\nMeasured on {processor()}.")


def growth() -> None:
    samples = [draw("normal", size) for size in (MILLION, 10 * MILLION)]
    rows = []
    for name, statistic in OURS.items():
        small, large = best_of(5, *(partial(statistic, *each) for each in samples))
        ratio = f"{large.seconds / small.seconds:.1f}"
        rows.append([name, small.milliseconds, large.milliseconds, ratio])
    header = ["Statistic", "n = 10^6, ms", "n = 10^7, ms", "Ratio"]
    publish("stats-growth", table(header, rows))


def kinds() -> None:
    samples = [draw(kind, MILLION) for kind in KINDS]
    columns: list[list[Timed]] = [
        best_of(3, *(partial(statistic, *each) for each in samples)) for statistic in OURS.values()
    ]
    rows = [
        [kind, *(f"{column[i].seconds / column[0].seconds:.2f}" for column in columns)]
        for i, kind in enumerate(KINDS)
    ]
    publish("stats-kinds", table(["Data", *OURS], rows[1:]))


if __name__ == "__main__":
    run_sections({"rivals": rivals, "growth": growth, "kinds": kinds})
