"""The command against pandas, on workbooks, JSON and gzip.

The command is timed as a whole process, from start to answer; pandas only as the call that reads.
"""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from bench.figures import processor, publish, table
from bench.reader.run import REPEATS, answer_and_megabytes, best_seconds, command_seconds

ROWS = 100_000

Reader = Callable[[Path], pd.DataFrame]


def frames() -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(0)
    prices = rng.uniform(1, 1000, (ROWS, 5)).round(2)
    long = {
        "part": [f"part {i % 100}" for i in range(ROWS)],
        "supplier": [f"supplier {i // 100}" for i in range(ROWS)],
        "price": prices[:, 0],
    }
    return {"long": pd.DataFrame(long), "wide": pd.DataFrame(prices, columns=list("abcde"))}


def least_sum(frame: pd.DataFrame) -> float:
    least = frame.groupby("part")["price"].min() if "part" in frame else frame.min()
    return float(least.sum())


def compare(path: Path, name: str, wanted: float, rivals: dict[str, Reader]) -> Iterator[list[str]]:
    query = ("kth", path, "-k", 1, "--threads", 1)
    answer, megabytes = answer_and_megabytes(*query)
    if not np.isclose(answer, wanted, rtol=1e-12, atol=0):
        raise SystemExit(f"{name}: the least sum is {answer}, but {wanted} by pandas")
    ours = command_seconds(*query)
    for rival, read in rivals.items():
        theirs = best_seconds(partial(read, path))
        yield [
            name,
            rival,
            f"{ours:.3f}",
            f"{theirs:.3f}",
            f"{theirs / ours:.1f}",
            f"{megabytes:.0f}",
        ]


def rows(folder: Path) -> Iterator[list[str]]:
    excel: dict[str, Reader] = {
        "`read_excel`": pd.read_excel,
        "`read_excel`, calamine": partial(pd.read_excel, engine="calamine"),
    }
    long, wide = frames().values()
    for name, frame in (("long", long), ("5 columns", wide)):
        frame.to_excel(folder / "a.xlsx", index=False, engine="xlsxwriter")
        yield from compare(folder / "a.xlsx", f".xlsx, {name}", least_sum(frame), excel)
    long.to_json(folder / "a.json", orient="records")
    yield from compare(
        folder / "a.json", "JSON records", least_sum(long), {"`read_json`": pd.read_json}
    )
    long.to_csv(folder / "a.csv.gz", index=False)
    yield from compare(
        folder / "a.csv.gz", ".csv.gz, long", least_sum(long), {"`read_csv`": pd.read_csv}
    )


def main() -> None:
    header = [
        "100,000 rows as",
        "pandas with",
        "cartsum, s",
        "pandas, s",
        "Times faster",
        "Peak MB",
    ]
    with tempfile.TemporaryDirectory() as folder:
        figures = table(header, rows(Path(folder)))
    machine = f"pandas {pd.__version__}; {processor()}; best of {REPEATS} runs."
    publish("formats", f"{figures}\n\n{machine}")


if __name__ == "__main__":
    main()
