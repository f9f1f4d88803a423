"""What `cartsum top` spends on a row, beside the library call that finds the same rows.

Usage: python -m bench.output.run [rows] [formats] [--record]

The command is timed as a whole process. Files go in a temporary folder, which TMPDIR can move.
"""

import ctypes
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.figures import ROOT, processor, publish, table
from bench.timing import best_of, run_sections

PROGRAM = Path(os.environ.get("CARTSUM", ROOT / "build" / "bench" / "cartsum"))
LIBRARY = PROGRAM.parent / "bench_find_rows.so"
ARRAYS, LENGTH, ROWS = 8, 1024, 10**7
ROUNDS = 5
WRITE_BYTES = 256 << 10


@dataclass(frozen=True)
class Problem:
    name: str
    path: Path
    grid: NDArray[Any]  # as the command gives it to the library
    unit: float


def make_problems(folder: Path) -> list[Problem]:
    rng = np.random.default_rng(0)
    doubles = rng.lognormal(3, 1.5, (ARRAYS, 1)) * rng.uniform(1, 1.5, (ARRAYS, LENGTH))
    cents = np.rint(100 * doubles).astype(np.int64)
    np.save(folder / "doubles.npy", doubles)
    np.savetxt(folder / "prices.csv", cents / 100, fmt="%.2f", delimiter=",")
    quotes = (f"part{i},Supplier {j},{c / 100:.2f}\n" for (i, j), c in np.ndenumerate(cents))
    (folder / "quotes.csv").write_text("part,supplier,price\n" + "".join(quotes))
    return [
        Problem("Prices", folder / "prices.csv", cents, 0.01),
        Problem("Labelled prices", folder / "quotes.csv", cents, 0.01),
        Problem("Doubles", folder / "doubles.npy", doubles, 1),
    ]


def library_call(problem: Problem) -> Callable[[], float]:
    """The call returns its last sum. It has run once, so its buffers are touched."""
    if not LIBRARY.exists():
        sys.exit(f"{LIBRARY} is missing: build with -DCARTSUM_BENCH=ON")
    find_rows = ctypes.CDLL(str(LIBRARY)).find_rows
    pointer, size = ctypes.c_void_p, ctypes.c_size_t
    find_rows.argtypes = [ctypes.c_int, pointer, size, size, pointer, pointer]
    grid = problem.grid
    sums, indices = np.empty(ROWS, grid.dtype), np.empty((ROWS, ARRAYS), np.uint32)

    def call() -> float:
        buffers = (sums.ctypes.data, indices.ctypes.data)
        if find_rows(grid.dtype == np.int64, grid.ctypes.data, LENGTH, ROWS, *buffers):
            sys.exit(f"{problem.name}: the library call failed")
        return float(sums[-1] * problem.unit)

    call()
    return call


def run_top(problem: Problem, threads: int, *flags: object) -> None:
    words = [PROGRAM, "top", problem.path, "-k", ROWS, "--threads", threads, *flags]
    subprocess.run(list(map(str, words)), stdout=subprocess.DEVNULL, check=True)


def write_plainly(path: Path, content: bytes) -> None:
    """Writes and syncs, as -o does. One piece is repeated, so it comes from the CPU's cache too."""
    piece = memoryview(content)[:WRITE_BYTES]
    with path.open("wb", buffering=0) as file:
        for done in range(0, len(content), WRITE_BYTES):
            file.write(piece[: len(content) - done])
        os.fsync(file.fileno())


def check_last_row(content: bytes, wanted: float) -> None:
    """The first two cells are the same in CSV and JSON, but for the keys."""
    cells = content[-1000:].splitlines()[-1].split(b",")
    rank, total = (float(cell.rpartition(b":")[2]) for cell in cells[:2])
    if rank != ROWS or not np.isclose(total, wanted, rtol=1e-14, atol=0):
        sys.exit(f"the last row has rank {rank} and sum {total}, but the library's sum is {wanted}")


def seconds_to_new_files(path: Path, *calls: Callable[[], None]) -> list[float]:
    """Removing the last run's file is left out of the time."""
    seconds: list[list[float]] = [[] for _ in calls]
    for _ in range(ROUNDS):
        for each, call in zip(seconds, calls, strict=True):
            each.append(best_of(1, call)[0].seconds)
            path.unlink()
    return list(map(min, seconds))


def a_row(seconds: float) -> str:
    return f"{1e9 * seconds / ROWS:.1f}"


def compare(problem: Problem, form: str) -> list[str]:
    path = problem.path.with_name(f"rows.{form}")
    to_null = partial(run_top, problem, 1, "--format", form)
    library, null = best_of(ROUNDS, library_call(problem), to_null)
    to_file = partial(run_top, problem, 1, "-o", path)
    to_file()
    content = path.read_bytes()
    path.unlink()
    check_last_row(content, library.result)
    file, plain = seconds_to_new_files(path, to_file, partial(write_plainly, path, content))
    return [
        f"{problem.name}, `{form}`",
        f"{len(content) / ROWS:.0f}",
        *map(a_row, (library.seconds, null.seconds)),
        f"{null.seconds / library.seconds:.1f}",
        *map(a_row, (file, plain)),
    ]


def format_rows(problems: list[Problem]) -> Iterator[list[str]]:
    for flags in ["--format npy", "--values-only", "--format csv", "--format jsonl"]:
        calls = [
            partial(run_top, problem, threads, *flags.split())
            for problem in problems
            for threads in (1, 2)
        ]
        yield [f"`{flags}`", *(a_row(each.seconds) for each in best_of(ROUNDS, *calls))]


def publish_figures(name: str, figures: str) -> None:
    publish(name, f"{figures}\n\n{processor()}; best of {ROUNDS} runs.")


def rows(problems: list[Problem]) -> None:
    header = ["One thread", "Bytes a row", "Library, ns", "To `/dev/null`, ns"]
    header += ["Times the library", "To a file, ns", "Plain write, ns"]
    lines = [compare(problem, form) for problem in problems for form in ("csv", "jsonl")]
    publish_figures("printed-rows", table(header, lines))


def formats(problems: list[Problem]) -> None:
    header = ["ns a row", "Prices", "Prices, 2 threads", "Doubles", "Doubles, 2 threads"]
    publish_figures("output", table(header, format_rows([problems[0], problems[-1]])))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        problems = make_problems(Path(folder))
        run_sections({"rows": partial(rows, problems), "formats": partial(formats, problems)})


if __name__ == "__main__":
    main()
