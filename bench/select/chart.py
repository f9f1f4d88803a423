"""The README's chart."""

import sys

import matplotlib.pyplot as plt

from bench.figures import ROOT
from bench.select.race import Result

PANELS = (
    ("tree", "unsorted", "Unsorted: times as fast as the layer tree", "#2a6fb0"),
    ("heap", "sorted", "Sorted: times as fast as the heap", "#c8641e"),
)


def draw_chart(results: list[Result]) -> None:
    if "--record" not in sys.argv:
        return
    plt.switch_backend("svg")
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "cartsum", "font.size": 10})
    figure, panels = plt.subplots(1, 2, figsize=(9, 3.6), sharey=True, layout="constrained")
    names = [result.row.name for result in results]
    for panel, (rival, side, title, colour) in zip(panels, PANELS, strict=True):
        bars = panel.barh(names, [result.gain(rival, side) for result in results], color=colour)
        panel.bar_label(bars, fmt="%.0f", padding=3)
        panel.set_title(title, loc="left", fontsize=10)
        panel.spines[["top", "right"]].set_visible(False)
        panel.margins(x=0.1, y=0.02)
    panels[0].invert_yaxis()
    figure.savefig(ROOT / "docs/images/speed.svg", metadata={"Date": None})
