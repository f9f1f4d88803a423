"""The selection benchmarks: `python -m bench.select.run [PART...] [--record]`."""

import os
import sys

from bench.select import costs_report, rivals_report

PARTS = {
    "rows": rivals_report.report_rows,
    "shapes": rivals_report.report_shapes,
    "hostile": rivals_report.report_hostile,
    "indices": costs_report.report_indices,
    "scaling": costs_report.report_scaling,
    "methods": costs_report.report_methods,
    "cold": costs_report.report_cold,
    "deep": costs_report.report_deep,
}

# With a cold allocator, page faults would slow the layer tree far more than cartsum.
WARM_ALLOCATOR = {"MALLOC_MMAP_MAX_": "0", "MALLOC_TRIM_THRESHOLD_": "8000000000"}


def main() -> None:
    if not WARM_ALLOCATOR.items() <= os.environ.items():
        os.execve(sys.executable, sys.orig_argv, {**os.environ, **WARM_ALLOCATOR})
    names = [name for name in sys.argv[1:] if name != "--record"] or list(PARTS)
    if unknown := [name for name in names if name not in PARTS]:
        sys.exit(f"no part is called {unknown[0]}; there are {', '.join(PARTS)}")
    for name in names:
        print(f"## {name}\n", flush=True)
        PARTS[name]()


if __name__ == "__main__":
    main()
