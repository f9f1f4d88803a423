"""The figures of docs/benchmarks/python.md.

python -m bench.python.run [--record | NAME...]
A NAME is a row of bench/select/workloads.tsv, "frames" or "dask". By default all are run.
"""

import argparse
import platform

import numpy as np

import cartsum
from bench.figures import processor, publish
from bench.python.overhead import overhead_table
from bench.python.scan import scan_table
from bench.select.workloads import read_workloads


def main() -> None:
    workloads = read_workloads("workloads")
    known = [*(workload.name for workload in workloads), "frames", "dask"]
    parser = argparse.ArgumentParser(description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--record", action="store_true", help="write the figures to the docs")
    choice.add_argument("names", nargs="*", default=known, metavar="NAME")
    names = parser.parse_args().names
    if unknown := set(names) - set(known):
        parser.error(f"no row is named {min(unknown)}; choose from {', '.join(known)}")

    machine = (
        f"{processor()}, {cartsum.kernel_name()} kernels, "
        f"Python {platform.python_version()}, NumPy {np.__version__}."
    )
    if chosen := [workload for workload in workloads if workload.name in names]:
        publish("python", f"{overhead_table(chosen)}\n\n{machine}")
    if "frames" in names:
        # Each worker of the last table imports this module, and pandas would add to its memory.
        from bench.python.frames import frames_table

        publish("frames", f"{frames_table()}\n\n{machine}")
    if "dask" in names:
        publish("dask", f"{scan_table()}\n\n{machine}")


if __name__ == "__main__":
    main()
