"""A family of intervals, by one method or by several."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hetanova_edu.display.palette import INK
from hetanova_edu.display.plots.canvas import canvas
from hetanova_edu.display.plots.keys import Key, mark, method_color
from hetanova_edu.display.plots.theme import MARKERS

Floats = NDArray[np.float64]

THINNEST, FADED = 1.5, 0.3


def intervals(
    families: Sequence[tuple[str, str, pd.DataFrame]],
    *,
    xlabel: str = "",
    title: str = "",
    note: str = "",
    ratios: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw a row for each comparison: heavy and filled if significant, light and hollow if not.

    Parameters
    ----------
    families : sequence of (method key, method name, table)
        Each table has ``comparison``, ``estimate``, ``lower``, ``upper`` and ``reject``. Rows keep
        their order, unless they are too many to label; then they are sorted by estimate.
    xlabel, title, note : str
    ratios : bool
        The tables hold differences of logarithms: label the axis with their ratios.
    ax : matplotlib Axes, optional

    Examples
    --------
    >>> row = {"comparison": "a - b", "estimate": 2, "lower": 1, "upper": 3, "reject": True}
    >>> ax = intervals([("tukey", "Tukey", pd.DataFrame([row]))])
    >>> ax.get_yticklabels()[0].get_text()
    'a - b'
    """
    # Methods are matched by a row's label, and rows with one label by their order.
    tables = [
        table.set_index([table["comparison"].astype(str), table.groupby("comparison").cumcount()])
        for _, _, table in families
    ]
    rows = pd.concat([table["estimate"] for table in tables])
    rows = rows[~rows.index.duplicated()]
    count, methods = len(rows), len(families)
    with canvas(ax) as area:
        ax = area.ax
        pitch = float(np.clip(330 / count, 12, 26)) if methods == 1 else 9.0 * (methods + 1)
        labelled = area.rows(list(rows.index.get_level_values(0)), pitch)
        if not labelled:
            rows = rows.sort_values(ascending=False, kind="stable")
        step = 1 / (methods + 1) if methods > 1 else 1
        room = (0.8 if methods == 1 else 0.65) * step * area.height / count
        size = float(np.clip(room, 3.5 if labelled else THINNEST, 7))
        shown = pd.concat(tables)[["estimate", "lower", "upper"]].to_numpy(float)
        ends = np.append(shown[np.isfinite(shown)], 0)
        edges = np.array([ends.min(), ends.max()]) + np.array([-0.1, 0.1]) * np.ptp(ends)
        key: Key = []
        for i, ((method, name, _), table) in enumerate(zip(families, tables, strict=True)):
            y = rows.index.get_indexer(table.index) + (i - (methods - 1) / 2) * step
            color, shape = method_color(method), MARKERS[i % len(MARKERS)]
            _family(ax, table.assign(y=y), method, shape, size, edges)
            if methods > 1:
                key.append((mark(color, shape, "-"), name))
        if labelled and (methods > 1 or count > 12):
            for row in range(0, count, 2):
                ax.axhspan(row - 0.5, row + 0.5, color="#F4F4F4", linewidth=0, zorder=0)
        ax.axvline(0, color=INK, linewidth=1, zorder=1.5, gid="zero")
        color = INK if methods > 1 else method_color(families[0][0])
        found = int(tables[0]["reject"].sum())
        tally = ("", "") if methods > 1 else (f" ({found:,})", f" ({count - found:,})")
        faint = FADED if size <= THINNEST else 1
        key += [
            (mark(color, "o", "-", linewidth=2.6), f"significant{tally[0]}"),
            (mark(color, "o", "-", lw=1, mfc="white", alpha=faint), f"not significant{tally[1]}"),
        ]
        ax.grid(True, axis="x")
        if ratios:
            area.ratio_x()
        else:
            area.numbers(ax.xaxis)
        area.label(xlabel, "" if labelled else f"{count:,} comparisons, sorted by estimate")
        area.finish(title, key, note)
    return ax


def _family(
    ax: Axes, table: pd.DataFrame, method: str, shape: str, size: float, edges: Floats
) -> None:
    color = method_color(method)
    for reject in (False, True):
        part = table[table["reject"] == reject]
        gid = f"{method} {'significant' if reject else 'not significant'}"
        ax.hlines(
            part["y"],
            part["lower"].clip(*edges),
            part["upper"].clip(*edges),
            color=color,
            linewidth=size * (0.4 if reject else 0.17),
            # When the lines merge into a block, only lightness can tell the two kinds apart.
            alpha=FADED if size <= THINNEST and not reject else 1,
            gid=f"{gid} intervals",
        )
        for end, edge, arrow in zip(("lower", "upper"), edges, "<>", strict=True):
            if (rows := part["y"][np.isinf(part[end])].to_numpy()).size:  # An open end.
                ax.plot(np.full(len(rows), edge), rows, arrow, color=color, markersize=size)
        ax.plot(
            part["estimate"].to_numpy(),
            part["y"].to_numpy(),
            shape,
            color=color,
            markersize=size,
            markeredgewidth=size / 6,
            markerfacecolor=color if reject else "white",
            gid=f"{gid} estimates",
        )
