"""The calculator's two pictures, as marks: the data, and the intervals."""

from collections.abc import Sequence

import numpy as np

from hetanova_edu.display.palette import BLUE, GREY, INK, VERMILION
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import MOST_ROWS
from hetanova_edu.explore.marks import WIDTH, Panel
from hetanova_edu.explore.plot import LETTER, Axis, Plot
from hetanova_edu.numerics.arrays import Floats

ROW = 72  # The height of a row: its label, and its marks below that.
MOST_DOTS = 150
MOST_LETTERS = int(WIDTH / LETTER) - 3


def data_panel(summary: Table, labels: Sequence[str], values: Sequence[Floats] | None) -> Panel:
    """Draw each group's mean and SD, over its measurements if they are known."""
    mean, sd = summary["mean"], summary["sd"]
    shown = [_thinned(each) for each in values or []]
    plot, y = _rows(
        "Means and spreads", labels, np.concatenate([mean - sd, mean + sd, mean, *shown])
    )
    for height, each in zip(y, shown, strict=False):
        stagger = 0.08 * (np.arange(len(each)) % 3 - 1)  # Or equal values would hide each other.
        plot.draw("dots", each, height + stagger, BLUE, size=7, opacity=0.5)
    known = np.isfinite(sd)
    plot.spans("segments", ((mean - sd)[known], (mean + sd)[known]), [y[known]] * 2, INK, width=3)
    plot.draw("diamonds", mean, y, INK, size=11, width=3)
    key = [("mean", INK, "diamond"), ("mean ± SD", INK, "line")]
    if shown:
        thinned = max(map(len, values or [])) > MOST_DOTS
        key.append((f"{MOST_DOTS} quantiles" if thinned else "observation", BLUE, "dot"))
    plot.key(*key)
    return plot.panel("Each group's mean and standard deviation, as in the table below.")


def intervals_panel(comparisons: Table) -> Panel:
    """Draw each estimate with its interval, if the method gives one, beside a line at zero."""
    table = comparisons.rows(slice(MOST_ROWS))
    estimate, lower, upper, shown = (table[x] for x in ("estimate", "lower", "upper", "reject"))
    has_intervals = not np.isnan(lower).all()
    title = "Estimates and intervals" if has_intervals else "Estimates (there are no intervals)"
    plot, y = _rows(title, list(table["comparison"]), np.concatenate([estimate, lower, upper, [0]]))
    plot.spans("segments", (0, 0), (y - 0.3, y + 0.25), GREY, width=2.5)  # Not through the labels.
    if has_intervals:  # An infinite end is drawn at the edge.
        for rows, color in ((shown, VERMILION), (~shown, BLUE)):
            plot.spans("segments", (lower[rows], upper[rows]), [y[rows]] * 2, color, width=5)
    plot.draw("diamonds", estimate[shown], y[shown], VERMILION, size=12, width=3)
    plot.draw("dots", estimate[~shown], y[~shown], BLUE, size=10)
    plot.key(("shown to differ", VERMILION, "diamond"), ("undecided", BLUE, "dot"))
    return plot.panel(
        f"{shown.sum()} of {len(table)} comparisons show a difference; see the table."
    )


def _rows(title: str, labels: Sequence[object], values: Floats) -> tuple[Plot, Floats]:
    """Start a plot with a labelled row for each item, wide enough for all finite values."""
    finite = values[np.isfinite(values)]
    margin = 0.04 * (np.ptp(finite) or abs(finite[0]) or 1)
    x = Axis(finite.min() - margin, finite.max() + margin, form="{:.10g}")
    rows = Axis(0, len(labels), ticks=())
    plot = Plot(title, x, rows, height=150 + ROW * len(labels), left=30, top=96, bottom=54)
    y = len(labels) - 0.72 - np.arange(len(labels), dtype=np.float64)
    plot.spans("segments", x[:2], (y, y), GREY, width=1.5, opacity=0.22)
    plot.label(x.low, y + 0.46, [_shortened(str(label)) for label in labels], align="left")
    return plot, y


def _thinned(values: Floats) -> Floats:
    """Sort the values. Of very many, keep some at even ranks, the extremes among them."""
    ranks = np.linspace(0, len(values) - 1, min(len(values), MOST_DOTS))
    return np.sort(values).take(np.rint(ranks).astype(np.intp))


def _shortened(label: str) -> str:
    half = MOST_LETTERS // 2
    return label if len(label) <= MOST_LETTERS else f"{label[:half]}…{label[-half:]}"
