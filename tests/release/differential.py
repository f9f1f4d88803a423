"""Today's library against a released one, on seeded problems of every kind.

Usage: python -m tests.release.differential [SEEDS] [--first SEED] [--only PART] [--today PATH]
       [--release COMMIT]
"""

import argparse
import sys
from pathlib import Path

import numpy as np

from scripts.release import COMMITS, ROOT, released_library, todays_library
from tests.release.comparison import Comparison, Difference
from tests.release.library import Library
from tests.release.peaks import compare_peaks
from tests.release.picks import compare_picks
from tests.release.rank_statistics import compare_statistics
from tests.release.selection import compare_inference, compare_selection

PARTS = {
    "selection": compare_selection,
    "inference": compare_inference,
    "picks": compare_picks,
    "stats": compare_statistics,
    "isotopes": compare_peaks,
}
MOST_REPORTS = 10


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Compare today's answers with the release's.")
    parser.add_argument("seeds", nargs="?", type=int, default=200, help="how many seeds to try")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--only", choices=PARTS, action="append", help="a part to run")
    parser.add_argument("--today", type=Path, default=ROOT, help="a checkout or a build folder")
    parser.add_argument("--release", default=COMMITS[-1], help="a commit; by default the last")
    parser.add_argument("--verbose", action="store_true", help="print each seed, to find a crash")
    return parser.parse_args()


def main() -> None:
    arguments = _arguments()
    both = Comparison(
        Library(released_library(arguments.release)), Library(todays_library(arguments.today))
    )
    differences = 0
    for seed in range(arguments.first, arguments.first + arguments.seeds):
        for part in arguments.only or PARTS:
            again = f"1 --first {seed} --only {part}"
            if arguments.verbose:
                print(again, flush=True)
            try:
                PARTS[part](both, np.random.default_rng(seed), seed)
            except Difference as difference:
                print(f"DIFFERENT ({again}): {difference}", flush=True)
                differences += 1
        if differences >= MOST_REPORTS:
            break
    print("Equal answers:", ", ".join(f"{n} {topic}" for topic, n in both.answered.items()))
    print(f"The release had too little memory or time for {both.too_large} questions.")
    if differences:
        sys.exit(f"Today's library differs from the release on {differences} problems.")
    if both.answered.total() <= both.too_large:
        sys.exit("Too few answers were compared.")


if __name__ == "__main__":
    main()
