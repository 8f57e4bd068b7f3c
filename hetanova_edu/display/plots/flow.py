"""A decision tree, with the path taken marked."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch

from hetanova_edu.display.palette import BLUE, GREY, INK
from hetanova_edu.display.plots.canvas import canvas
from hetanova_edu.display.plots.keys import Key, mark
from hetanova_edu.display.plots.lettering import BOLD, wrap

# The chart is laid out in points; on a user's Axes, all of it shrinks together.
GAP_ACROSS, GAP_DOWN, FONT = 78.0, 38.0, 10.5
PALE_BLUE, PALE_GREY = "#DCECF6", "#B0B0B0"

Point = tuple[float, float]


def flowchart(
    nodes: Mapping[str, tuple[str, int, int, str]],
    edges: Sequence[tuple[str, str, str]],
    path: Collection[str],
    *,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw a tree of boxes and arrows on a grid.

    Parameters
    ----------
    nodes : mapping from a name to (text, column, row, kind)
        A "test" has square corners, and an "action" round ones.
    edges : sequence of (from, to, label)
        An arrow is marked when both its ends are on the path, so give each box only one way in.
    path : the names of the boxes visited
    title : str
    ax : matplotlib Axes, optional

    Examples
    --------
    >>> nodes = {"a": ("Test", 0, 0, "test"), "b": ("Compare", 1, 0, "action")}
    >>> [text.get_text() for text in flowchart(nodes, [("a", "b", "yes")], {"a", "b"}).texts]
    ['Test', 'Compare', 'yes']
    """
    columns = 1 + max(column for _, column, _, _ in nodes.values())
    rows = 1 + max(row for _, _, row, _ in nodes.values())
    wide = 130.0 if columns > 2 else 190.0
    texts = {name: wrap(node[0], wide - 24, FONT, lines=6) for name, node in nodes.items()}
    tall = 1.25 * FONT * max(2, *(len(text.splitlines()) for text in texts.values())) + 14
    corners = {
        name: (column * (wide + GAP_ACROSS), row * (tall + GAP_DOWN))
        for name, (_, column, row, _) in nodes.items()
    }
    slanting = {a for a, b, _ in edges if np.subtract(corners[a], corners[b]).all()}
    width = columns * (wide + GAP_ACROSS) - GAP_ACROSS + 6
    height = rows * (tall + GAP_DOWN) - GAP_DOWN + 6
    with canvas(ax, width, height) as area:
        ax = area.ax
        scale = min(area.width / width, area.height / height, 1.4)
        ax.set(xlim=(-3, width - 3), ylim=(height - 3, -3))
        ax.set_axis_off()
        for name, (x, y) in corners.items():
            taken, action = name in path, nodes[name][3] == "action"
            box = FancyBboxPatch(
                (x, y),
                wide,
                tall,
                boxstyle=f"round,pad=0,rounding_size={14 if action else 0.01}",
                facecolor=(BLUE if action else PALE_BLUE) if taken else "white",
                edgecolor=BLUE if taken else PALE_GREY,
                linewidth=2 if taken else 1,
                gid=name,
            )
            ax.add_patch(box)
            color = ("white" if action else INK) if taken else GREY
            middle = x + wide / 2, y + tall / 2
            ax.text(*middle, texts[name], ha="center", va="center", color=color, size=FONT * scale)
        for source, target, label in edges:
            start, end = _ends(corners[source], corners[target], wide, tall)
            taken = source in path and target in path
            # A label shares the space under its box with any slanting arrow, so it must be narrow.
            if start[1] == end[1] or (start[0] == end[0] and source in slanting):
                label = wrap(label, (GAP_ACROSS - 4) / BOLD, 9.5)
            _arrow(ax, start, end, label, taken, scale).set_gid(f"{source} > {target}")
        key: Key = [
            (mark(BLUE, line="-", linewidth=2.5), "path taken"),
            (mark(GREY, line="-", linewidth=0.8), "not taken"),
        ]
        area.finish(title, key)
    return ax


def _ends(source: Point, target: Point, wide: float, tall: float) -> tuple[Point, Point]:
    """Join the facing sides of two boxes, or their facing corners."""
    half = np.array([wide, tall]) / 2
    direction = np.sign(np.subtract(target, source))
    reach = direction * half * ((0.85, 1) if direction.all() else 1)
    start, end = source + half + reach, target + half - reach
    return (start[0], start[1]), (end[0], end[1])


def _arrow(
    ax: Axes, start: Point, end: Point, label: str, taken: bool, scale: float
) -> FancyArrowPatch:
    arrow = FancyArrowPatch(
        start,
        end,
        arrowstyle="-|>",
        mutation_scale=13 * scale,
        shrinkA=0,
        shrinkB=1,
        color=BLUE if taken else GREY,
        linewidth=2.5 * scale if taken else 0.8,
    )
    ax.add_patch(arrow)
    if label:
        level, upright = start[1] == end[1], start[0] == end[0]
        ax.text(
            (start[0] + end[0]) / 2 + (0 if level else 7 if upright else 9),
            (start[1] + end[1]) / 2 - (5 if level else 3 if upright else 0),
            label,
            ha="center" if level else "left",
            va="center" if upright else "bottom",
            color=INK if taken else GREY,
            fontsize=9.5 * scale,
            fontweight="bold" if taken else "normal",
        )
    return arrow
