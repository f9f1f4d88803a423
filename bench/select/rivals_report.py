"""The tables that set cartsum beside the floor and the rivals."""

from statistics import geometric_mean

from bench.figures import processor, publish, table
from bench.select.chart import draw_chart
from bench.select.race import Result, race, usable_levels
from bench.select.sides import kernel_name
from bench.select.workloads import read_workloads

PAGE = "docs/benchmarks.md"
PAIRS = (("tree", "unsorted"), ("heap", "sorted"))
HEADER = (
    *("Row", "m", "n", "k", "Floor", "Unsorted", "Layer tree", "Gain"),
    *("Sorted", "Heap", "Gain", "Memory, MB"),
)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def _line(result: Result) -> list[str]:
    row = result.row
    cells = [
        row.name,
        f"{row.m:,}",
        f"{row.n:,}",
        f"{row.k:,}",
        figure(result.nanoseconds("floor")),
    ]
    for rival, side in PAIRS:
        cells.append(figure(result.nanoseconds(side)))
        if rival in result.seconds:
            cells += [figure(result.nanoseconds(rival)), f"**{result.gain(rival, side):.1f}**"]
        else:
            cells += ["", ""]
    return [*cells, f"{result.peak_bytes / 1e6:.1f}"]


def _mean_gains(results: list[Result], variant: str = "") -> list[float]:
    large = [result for result in results if result.row.is_large and "heap" in result.seconds]
    return [
        geometric_mean(result.gain(rival, f"{side} {variant}".strip()) for result in large)
        for rival, side in PAIRS
    ]


def _summary(results: list[Result]) -> str:
    unsorted, ordered = _mean_gains(results)
    return (
        f"Geometric means over the large rows: **{unsorted:.1f} times** the layer tree, unsorted, "
        f"and **{ordered:.1f} times** the heap, sorted."
    )


def _variants(results: list[Result]) -> str:
    best = _mean_gains(results)
    lines = []
    for variant in (*usable_levels(), "int64", "two threads"):
        gains = _mean_gains(results, variant)
        cells = [
            (f"{gain:.1f}", f"{gain / top:.0%}") for gain, top in zip(gains, best, strict=True)
        ]
        lines.append([variant, *cells[0], *cells[1]])
    return table(("Variant", "Unsorted gain", "Of default", "Sorted gain", "Of default"), lines)


def _threads(results: list[Result]) -> str:
    return table(
        ("Row", "Sorted, two threads over one"),
        [
            (result.row.name, f"{result.gain('sorted', 'sorted two threads'):.2f}")
            for result in results
            if result.row.k == 10**7
        ],
    )


def report_rows() -> None:
    results = [race(row, variants=row.is_large) for row in read_workloads("workloads")]
    machine = f"{processor()}, {kernel_name()} kernels."
    rows = table(HEADER, map(_line, results))
    publish(PAGE, "rows", f"{machine}\n\n{rows}\n\n{_summary(results)}")
    publish("README.md", "headline", _summary(results))
    publish(PAGE, "variants", f"{_variants(results)}\n\n{_threads(results)}")
    draw_chart([result for result in results if result.row.is_large])


def report_shapes() -> None:
    results = [race(row) for row in read_workloads("shapes")]
    publish(PAGE, "shapes", f"{table(HEADER, map(_line, results))}\n\n{_summary(results)}")


def report_hostile() -> None:
    results = [race(row, with_rivals=False) for row in read_workloads("hostile")]
    lines = [
        [result.row.name]
        + [f"{result.seconds[side] / results[0].seconds[side]:.2f}" for _, side in PAIRS]
        for result in results[1:]
    ]
    publish(PAGE, "hostile", table(("Numbers", "Unsorted", "Sorted"), lines))
