"""The title, and the key that says what each mark is. Lengths are in points."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from hetanova_edu.display.palette import INK, METHOD_COLORS
from hetanova_edu.display.plots.lettering import BOLD, make_literal, width, wrap

Key = list[tuple[Artist, str]]


def mark(color: str = INK, marker: str = "", line: Any = "none", **look: Any) -> Line2D:
    """Make a sample for the key."""
    return Line2D([], [], color=color, marker=marker, linestyle=line, **look)


def method_color(method: str) -> str:
    """Return a method's colour, which is the same in every plot."""
    return METHOD_COLORS.get(method, INK)


def add_heading(ax: Axes, title: str, key: Key, key_title: str, room: float) -> None:
    """Stack the title and the key above `ax`, within `room` across, where they hide no data."""
    title_size, size = (12, 9.5) if room > 320 else (10.5, 8.5)
    points, pad = 72 / ax.figure.dpi, 7.0
    if ax.xaxis.get_ticks_position() == "top" and (labels := ax.xaxis.get_tightbbox()):
        pad += (labels.y1 - ax.bbox.y1) * points
    if key or key_title:
        texts = [wrap(text, room - 3 * size, size) for _, text in key]
        legend = ax.legend(
            [handle for handle, _ in key],
            texts,
            title=wrap(key_title, 0.96 * room, size + 0.5),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            bbox_transform=offset_copy(ax.transAxes, ax.figure.figure, y=pad, units="points"),
            ncols=_columns([width(text, size) + 4 * size for text in texts], room),
            fontsize=size,
            title_fontsize=size + 0.5,
            alignment="left",
            borderpad=0,
            borderaxespad=0,
            labelspacing=0.35,
            columnspacing=1.3,
            handlelength=1.9,
            handletextpad=0.6,
        )
        make_literal(legend)
        pad += legend.get_window_extent().height * points + 8
    title = wrap(title, room / BOLD, title_size)
    make_literal(ax.set_title(title, loc="left", y=1, pad=pad, fontsize=title_size))


def _columns(widths: list[float], room: float) -> int:
    """Choose the number of columns that fits the entries into the fewest rows."""
    for rows in range(1, len(widths)):
        across = math.ceil(len(widths) / rows)
        if sum(column.max() for column in np.array_split(widths, across)) <= 0.96 * room:
            return across
    return 1
