"""Today's library beside the released commit's, in turn, on the other benchmarks' rows.

Usage: python -m bench.release.run [NAME...] [--today PATH] [--seconds S]
"""

import argparse
import math
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean, median

from bench.figures import table
from bench.release.jobs import Build
from bench.release.rows import Row, all_rows
from bench.timing import put_rivals_at_their_best
from scripts.release import ROOT, released_library, todays_library

SHORTEST_TURN = 1e-3  # seconds; quicker jobs are repeated, to hide the clock's own cost
LEAST_ROUNDS = 3
SUSPECT = 1.08  # a row with a higher ratio is timed again


@dataclass
class Timing:
    """Each build's seconds, round by round."""

    row: Row
    released: list[float] = field(default_factory=list)
    today: list[float] = field(default_factory=list)

    @property
    def ratio(self) -> float:
        """The median round's. One lucky turn can move a ratio of best times by a fifth."""
        return median(new / old for old, new in zip(self.released, self.today, strict=True))

    @property
    def title(self) -> str:
        return f"{self.row.topic} {self.row.group}: {self.row.name}"

    def __str__(self) -> str:
        best = f"{min(self.released) * 1e3:11.4f} {min(self.today) * 1e3:11.4f}"
        return f"{self.title:<72} {best} {self.ratio:6.3f}"


def measure(timing: Timing, released: Build, today: Build, seconds: float) -> None:
    """Rounds of one turn each. The builds swap places, so neither always finds a warmer cache."""
    job = timing.row.make_job()
    turns = [(released, timing.released), (today, timing.today)]
    rounds, spent, repeats = 0, 0.0, 1
    while rounds < LEAST_ROUNDS or spent < seconds:
        for build, times in turns:
            times.append(build.seconds(job, repeats))
            spent += times[-1] * repeats
        repeats = math.ceil(SHORTEST_TURN / min(timing.released))
        rounds += 1
        turns.reverse()


def summary(timings: list[Timing]) -> str:
    groups = defaultdict(list)
    for timing in timings:
        groups[f"{timing.row.topic} {timing.row.group}"].append(timing)
    for timing in timings:
        groups[f"**{timing.row.topic}**"].append(timing)
    lines = []
    for name, members in groups.items():
        worst = max(members, key=lambda timing: timing.ratio)
        mean = geometric_mean(timing.ratio for timing in members)
        lines.append([name, len(members), f"{mean:.3f}", f"{worst.ratio:.3f}", worst.row.name])
    worst = max(timings, key=lambda timing: timing.ratio)
    header = ("Today's time over the release's", "Rows", "Geometric mean", "Worst", "Worst row")
    return f"{table(header, lines)}\n\nThe worst row is {worst.title}, at {worst.ratio:.3f}."


def _is_named(row: Row, name: str) -> bool:
    """A name is a topic, a word of a group or a row, or several of these joined by `+`."""
    words = {row.topic, *row.group.split(), row.name, *row.name.split()}
    return set(name.split("+")) <= words


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Time today's library beside the release.")
    parser.add_argument("names", nargs="*", help="such as stats, hostile or skewed+sorted")
    parser.add_argument("--today", type=Path, default=ROOT, help="a checkout or a build folder")
    parser.add_argument("--seconds", type=float, default=0.4, help="the least time for a row")
    return parser.parse_args()


def main() -> None:
    put_rivals_at_their_best()
    arguments = _arguments()
    released, today = Build(released_library()), Build(todays_library(arguments.today))
    rows = all_rows(released)
    for name in arguments.names:
        if not any(_is_named(row, name) for row in rows):
            sys.exit(f"no topic, group or row is called {name}")
    timings = [
        Timing(row)
        for row in rows
        if not arguments.names or any(_is_named(row, name) for name in arguments.names)
    ]
    print(f"{'Row':<72} Release, ms   Today, ms  Ratio")
    for timing in timings:
        measure(timing, released, today, arguments.seconds)
        print(timing, flush=True)
    # A burst of noise can outlast a row, so the slow ones get more rounds at another time.
    for timing in timings:
        if timing.ratio > SUSPECT:
            measure(timing, released, today, 2 * arguments.seconds)
            print(f"{timing} again", flush=True)
    print(f"\n{summary(timings)}")


if __name__ == "__main__":
    main()
