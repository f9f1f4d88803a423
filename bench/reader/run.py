"""The command's reader against numpy.loadtxt.

The command is timed as a whole process, from start to answer; numpy.loadtxt only as a call.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import add
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.figures import ROOT, processor, publish, table

PROGRAM = os.environ.get("CARTSUM", str(ROOT / "build" / "bench" / "cartsum"))
REPEATS = 3
SMALL, LARGE = 10**6, 10**7


@dataclass(frozen=True)
class Shape:
    """One kind of CSV file, which holds `arrays` arrays."""

    name: str
    layout: str
    arrays: int
    spell: Callable[[float], str]


SHAPES = [
    Shape("100 rows of doubles", "rows", 100, repr),
    Shape("10 columns of prices", "columns", 10, "{:.2f}".format),
    Shape("one integer a line", "columns", 1, lambda value: str(int(1000 * value))),
    Shape("long, 1,000 groups", "long", 1000, "{:.2f}".format),
]


def lines_of(shape: Shape, grid: NDArray[np.object_]) -> Iterable[str]:
    if shape.layout == "long":
        options = [f",s{j}," for j in range(grid.shape[1])]
        groups = (map(add, options, array) for array in grid)
        blocks = (f"p{i}" + f"\np{i}".join(group) for i, group in enumerate(groups))
        return chain(["part,supplier,price"], blocks)
    if shape.layout == "rows":
        return map(",".join, grid)
    header = ",".join(f"part{i}" for i in range(shape.arrays))
    return chain([header], map(",".join, zip(*grid, strict=True)))


def write_csv(path: Path, shape: Shape, count: int) -> None:
    """Draws from a million spelled values, since spelling takes Python longer than all the rest."""
    rng = np.random.default_rng(count)
    spelled = np.array(list(map(shape.spell, rng.uniform(1, 1000, SMALL).tolist())), dtype=object)
    grid = rng.choice(spelled, (shape.arrays, count // shape.arrays))
    path.write_text("\n".join(lines_of(shape, grid)) + "\n")


def load_with_numpy(path: Path, shape: Shape) -> NDArray[Any]:
    """The arrays as rows. In the long layout NumPy reads only the values, and groups nothing."""
    if shape.layout == "rows":
        return np.loadtxt(path, delimiter=",")
    if shape.layout == "columns":
        return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2).T
    return np.loadtxt(path, delimiter=",", skiprows=1, usecols=2).reshape(shape.arrays, -1)


def best_seconds(job: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return min(once() for _ in range(REPEATS))


def command_seconds(*arguments: object) -> float:
    words = [PROGRAM, *map(str, arguments)]
    return best_seconds(partial(subprocess.run, words, stdout=subprocess.DEVNULL, check=True))


def answer_and_megabytes(*arguments: object) -> tuple[float, float]:
    """GNU time starts the command, since a child of Python would inherit Python's peak memory."""
    words = ["time", "-f", "%M", PROGRAM, *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    return float(done.stdout), int(done.stderr) / 1024


def reading_row(folder: Path, shape: Shape) -> list[str]:
    path = folder / "input.csv"
    query = ("kth", path, "-k", 1, "--threads", 1)
    seconds, megabytes = {}, {}
    for count in (SMALL, LARGE):
        write_csv(path, shape, count)
        answer, megabytes[count] = answer_and_megabytes(*query)
        wanted = load_with_numpy(path, shape).min(axis=1).sum()
        if not np.isclose(answer, wanted, rtol=1e-12, atol=0):
            raise SystemExit(f"{shape.name}: the least sum is {answer}, but {wanted} by NumPy")
        seconds[count] = command_seconds(*query)
    rival = best_seconds(partial(load_with_numpy, path, shape))
    return [
        shape.name,
        f"{path.stat().st_size / 2**20:.0f}",
        f"{seconds[LARGE]:.2f}",
        f"{rival:.2f}",
        f"{rival / seconds[LARGE]:.1f}",
        f"{megabytes[LARGE]:.0f}",
        f"{seconds[LARGE] / seconds[SMALL]:.1f}",
        f"{megabytes[LARGE] / megabytes[SMALL]:.1f}",
    ]


def main() -> None:
    machine = f"{processor()}; best of {REPEATS} runs."
    with tempfile.TemporaryDirectory() as name:
        header = ["10^7 values as", "File, MB", "cartsum, s", "loadtxt, s", "Times faster"]
        header += ["Peak MB", "Time / that of 10^6", "Memory / that of 10^6"]
        figures = table(header, [reading_row(Path(name), shape) for shape in SHAPES])
        publish("reader", f"{figures}\n\nNumPy {np.__version__}; {machine}")


if __name__ == "__main__":
    main()
