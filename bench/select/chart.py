"""The README's chart: a point for each problem of the survey."""

import sys

import matplotlib.pyplot as plt

from bench.figures import ROOT
from bench.select.race import Result

CHART = ROOT / "docs/images/speed.svg"
PANELS = (("sorted", "#c8641e"), ("unsorted", "#2a6fb0"))


def draw_chart(results: list[Result]) -> None:
    if "--record" not in sys.argv:
        return
    plt.switch_backend("svg")
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "cartsum", "font.size": 10})
    figure, panels = plt.subplots(1, 2, figsize=(9, 3.6), sharey=True, layout="constrained")
    sizes = [result.row.k for result in results]
    for panel, (order, colour) in zip(panels, PANELS, strict=True):
        gains = [result.gain(order) for result in results]
        panel.scatter(sizes, gains, s=14, color=colour, alpha=0.7, linewidths=0)
        panel.axhline(1, color="0.3", linewidth=1)
        panel.set(xscale="log", yscale="log", xlabel="k")
        panel.yaxis.set_major_formatter("{x:g}")
        panel.set_title(order.capitalize(), loc="left", fontsize=10)
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("Times as fast as the best rival")
    figure.savefig(CHART, metadata={"Date": None})
