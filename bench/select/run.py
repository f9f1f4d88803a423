"""The selection benchmarks: `python -m bench.select.run [PART...] [--record]`."""

import sys

from bench.select import costs_report, deep_report, rivals_report, survey_report
from bench.timing import put_rivals_at_their_best

PARTS = {
    "survey": survey_report.report_survey,
    "rows": rivals_report.report_rows,
    "threads": rivals_report.report_threads,
    "shapes": rivals_report.report_shapes,
    "hostile": rivals_report.report_hostile,
    "indices": costs_report.report_indices,
    "scaling": costs_report.report_scaling,
    "methods": costs_report.report_methods,
    "cold": costs_report.report_cold,
    "deep": deep_report.report_deep,
}


def main() -> None:
    put_rivals_at_their_best()
    names = [name for name in sys.argv[1:] if name != "--record"] or list(PARTS)
    if unknown := [name for name in names if name not in PARTS]:
        sys.exit(f"no part is called {unknown[0]}; there are {', '.join(PARTS)}")
    for name in names:
        print(f"## {name}\n", flush=True)
        PARTS[name]()


if __name__ == "__main__":
    main()
