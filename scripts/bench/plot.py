"""Draws time against size: plot.py FILE.svg, with a JSON list of panels { title, sizes, series } as input."""

import json
import sys

import matplotlib

matplotlib.use("svg")
from matplotlib import pyplot, ticker

matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "muster", "font.size": 9})
COLOURS = ["#0072b2", "#d55e00", "#777777"]

panels = json.load(sys.stdin)
figure, all_axes = pyplot.subplots(1, len(panels), figsize=(3.2 * len(panels), 3.3), sharey=True, layout="constrained")
for axes, panel in zip(all_axes, panels):
    for (name, times), colour, marker in zip(panel["series"].items(), COLOURS, "os^"):
        axes.loglog(panel["sizes"][: len(times)], times, color=colour, marker=marker, markersize=4, label=name)
    axes.set(title=panel["title"], xlabel="members a side", xticks=panel["sizes"])
    axes.minorticks_off()
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#e5e5e5")
    axes.legend(frameon=False, loc="lower right")
all_axes[0].set_ylabel("milliseconds to a proved optimum")
figure.savefig(sys.argv[1], metadata={"Date": None, "Creator": None, "Format": None, "Type": None, "Title": "Time against size"})
