"""Means in rank order, with letters or underlines for those not shown to differ."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from hetanova_edu.display.numbers import column_text
from hetanova_edu.display.palette import BLUE
from hetanova_edu.display.plots.canvas import SMALLEST, Canvas, canvas
from hetanova_edu.display.plots.keys import Key, mark
from hetanova_edu.display.plots.theme import FAINT
from hetanova_edu.errors import check_choice

MOST_LETTERS = 60


def ranked_means(
    labels: Sequence[str],
    mean: ArrayLike,
    groups: ArrayLike,
    names: Sequence[str],
    *,
    style: str = "letters",
    xlabel: str = "",
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw the means in order, and mark the groups within which none is shown to differ.

    Parameters
    ----------
    labels, mean : one for each level
    groups : array of bool, shape (groups, levels)
        With unequal standard errors a group can skip a level, and its underline then has a gap.
    names : a letter for each group
    style : {"letters", "underline"}
    xlabel, title : str
    ax : matplotlib Axes, optional

    Examples
    --------
    >>> ax = ranked_means(["x", "y", "z"], [9, 7, 4], [[1, 1, 0], [0, 1, 1]], "ab")
    >>> [text.get_text().strip() for text in ax.texts]
    ['a', 'ab', 'b']
    """
    check_choice("style", style, ("letters", "underline"))
    mean = np.asarray(mean, dtype=float)
    order = np.argsort(-mean, kind="stable")
    if style == "underline":
        order = order[::-1]  # Read across, the smallest comes first.
    labels, groups = [labels[i] for i in order], np.asarray(groups, dtype=bool)[:, order]
    key: Key
    with canvas(ax) as area:
        if style == "letters":
            key, note = [], _letters(area, labels, mean[order], groups, names)
        else:
            key, note = _underlines(area, labels, mean[order], groups, names)
            xlabel = f"{xlabel or 'means'}, in rank order (not to scale)"
        area.label(xlabel)
        area.finish(title, key, note)
    return area.ax


def _letters(
    area: Canvas,
    labels: list[str],
    mean: NDArray[np.float64],
    groups: NDArray[np.bool_],
    names: Sequence[str],
) -> str:
    ax, count = area.ax, len(labels)
    labelled = area.rows(labels, float(np.clip(330 / count, 13, 28)))
    size = float(np.clip(area.height / count / 1.1, SMALLEST, 12))
    ax.plot(mean, np.arange(count), "o", color=BLUE, markersize=0.65 * size, gid="means")
    ax.grid(True, axis="y")
    area.numbers(ax.xaxis)
    if not labelled:
        return f"{count} means in order: too many for this space. See .letters()."
    gap = " " if len(groups) <= 16 else ""  # While they are few, each letter has its own column.
    texts = ["".join(np.where(member, list(names), gap)).rstrip() for member in groups.T]
    note = "Means that share a letter are not shown to differ."
    if max(map(len, texts)) > MOST_LETTERS:
        texts = [x if len(x) <= MOST_LETTERS else f"{x[:MOST_LETTERS]}…" for x in texts]
        note += " A row ending in … has more: see .letters()."
    area.margin(texts, size=size, family="DejaVu Sans Mono")
    return note


def _underlines(
    area: Canvas,
    labels: list[str],
    mean: NDArray[np.float64],
    groups: NDArray[np.bool_],
    names: Sequence[str],
) -> tuple[Key, str]:
    """Set the levels out evenly: on a true scale, close means would hide where a line ends."""
    ax = area.ax
    lines = [(name, group) for name, group in zip(names, groups, strict=True) if group.sum() > 1]
    lines.sort(key=lambda line: int(line[1].argmax()))
    ax.xaxis.tick_top()
    ax.tick_params(length=0)
    area.columns(labels, column_text(mean))
    ax.spines[:].set_visible(False)
    if area.own:
        area.height = min(12 * len(lines) + 6, 420)
    step = min(12, area.height / (len(lines) + 0.5))  # In points.
    ax.set(ylim=(area.height / step - 0.6, -0.6), yticks=[])
    if not lines:
        return [], "No underlines: every pair of means differs significantly."
    if len(lines) > 1:
        ax.vlines(range(len(labels)), -0.6, len(lines) - 0.6, color=FAINT, linewidth=1, zorder=1)
    note = ""
    for y, (name, group) in enumerate(lines):
        edges = np.flatnonzero(np.diff(np.r_[0, group, 0]))
        starts, ends = edges[::2] - 0.3, edges[1::2] - 0.7
        ax.hlines([y] * len(starts), starts, ends, color=BLUE, linewidth=step / 4, gid="underline")
        if len(starts) > 1:  # Nothing is drawn across a gap, so a letter ties the pieces together.
            note = "Pieces at one height are one line, which skips the levels in its gaps."
            for start in starts if step > 8 else []:
                ax.text(start, y, f"{name} ", size=9, ha="right", va="center", gid="piece")
    return [(mark(BLUE, line="-", lw=3), "means that share a line are not shown to differ")], note
