"""A factorial design at a glance: every cell's size, variance and weight."""

from typing import Any

import numpy as np

from hetanova_edu.display.palette import GREY, SKY
from hetanova_edu.explore import experiments
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import Axis, Plot
from hetanova_edu.explore.topics.long_run import LongRun

ROOMY = 8  # With more cells than this there is no room for a number over each bar.


def cells_panel(s: Any, now: LongRun) -> Panel:
    """Draw a bar for each cell in three strips, gathered under the level that it belongs to."""
    design = now.design
    family = experiments.family(design)
    weights, title = family.contrasts.weights, f"The cells behind each level of {family.term}"
    axes = Axis(0, 1, ticks=()), Axis(0, 3, ticks=())
    plot = Plot(title, *axes, height=370, left=136, right=16, top=50, bottom=44, size=32)
    plot.label(-0.03, [0.3, 1.3, 2.3], ["weight", "σ²", "n"], align="right", size=30, bold=True)
    cells, order = len(design.n), np.argsort(weights.argmax(axis=0), kind="stable")
    level, slot = weights.argmax(axis=0)[order], 1 / (cells + 0.6 * (len(weights) - 1))
    x = slot * (np.arange(cells) + 0.5 + 0.6 * level)
    strips = (weights.sum(axis=0), 0.5), (design.var, 1), (design.n, 20)
    for row, (listed, usual) in enumerate(strips):
        values = np.array(listed)[order]
        most = max(values.max(), usual if row or cells <= ROOMY else 0)
        top = row + np.maximum(0.58 * values / most, 0.02)
        for color, bars in ((SKY, level % 2 == 0), (GREY, level % 2 == 1)):
            sides = x[bars] - 0.42 * slot, x[bars] + 0.42 * slot
            plot.spans("boxes", sides, (row, top[bars]), color, opacity=0.75)
        named = np.unique(range(cells) if cells <= ROOMY else [values.argmin(), values.argmax()])
        texts = [f"{value:.{4 if row else 2}g}" for value in values[named]]
        plot.label(x[named], top[named] + 0.19, texts, size=28)
    if len(weights) <= 12:
        start = f"{family.term} = " if len(family.by) == 1 and len(weights) <= 4 else ""
        names = [start + "".join(map(str, np.atleast_1d(np.array(each)))) for each in family.levels]
        plot.label([x[level == i].mean() for i in range(len(names))], -0.28, names, size=28)
    # This is also the caption of a pinned copy, so it gives the whole setting.
    sizes, variances = (
        f"“{each}”" if isinstance(each, str) else ", ".join(f"{value:g}" for value in each)
        for each in (s.n, s.var)
    )
    if s.scale > 1:
        sizes += f" × {s.scale}"
    sample = f"; sample {s.sample + 1}" if s.sample else ""
    return plot.panel(
        f"{family.term} in {' × '.join(map(str, design.shape))}, with {s.weights} weights; "
        f"sizes {sizes}; variances {variances}; α = {design.alpha:g}{sample}."
    )
