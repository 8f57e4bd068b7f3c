"""Means side by side, with a bracket over each pair that is shown to differ."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from hetanova_edu.display.numbers import p_text
from hetanova_edu.display.palette import BLUE, INK
from hetanova_edu.display.plots.canvas import canvas
from hetanova_edu.display.plots.keys import mark
from hetanova_edu.errors import InputError

MOST_MEANS, MOST_TIERS = 20, 9
TIER = 17.0  # The height of a bracket with its label, in points.


def brackets(
    labels: Sequence[str],
    mean: ArrayLike,
    se: ArrayLike,
    p_values: Mapping[tuple[int, int], float],
    *,
    instead: str = "letters",
    xlabel: str = "",
    ylabel: str = "",
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw each mean ± 1 SE, and join the pairs in `p_values`; or refuse, and suggest `instead`.

    Examples
    --------
    >>> [text.get_text() for text in brackets("abc", [1, 2, 6], 0.5, {(0, 2): 0.004}).texts]
    ['0.0040']
    """
    mean, x = np.asarray(mean, dtype=float), np.arange(len(labels))
    used, tiers = np.zeros(len(x), dtype=int), {}  # The tiers used over the gap after each mean.
    for pair in sorted(p_values, key=lambda pair: abs(pair[0] - pair[1])):
        gaps = slice(min(pair), max(pair))
        used[gaps] = tiers[pair] = used[gaps].max() + 1
    with canvas(ax, width=max(400, 46.0 * len(x)), height=170 + TIER * used.max()) as area:
        share = TIER * (used.max() + 0.6) / area.height  # Of the height, taken by the brackets.
        if len(x) > min(MOST_MEANS, area.width / 30) or used.max() > MOST_TIERS or share > 0.7:
            raise InputError(
                f"{len(tiers)} brackets over {len(x)} means would be too many to read here. Use "
                f"plot(kind={instead!r})."
            )
        ax = area.ax
        area.columns(labels)
        ax.vlines(x, mean - se, mean + se, color=BLUE, linewidth=1.6, gid="bars")
        ax.plot(x, mean, "o", color=BLUE, markersize=7, gid="means")
        low, high = ax.get_ylim()
        ax.set_ylim(low, low + (high - low) / (1 - share))
        step = TIER / area.height * float(np.ptp(ax.get_ylim()))
        for pair, tier in tiers.items():
            left, right, y = min(pair) + 0.03, max(pair) - 0.03, high + (tier - 0.6) * step
            corners = [left, left, right, right], [y - step / 5, y, y, y - step / 5]
            ax.plot(*corners, color=INK, linewidth=1, gid="bracket")
            ax.text(
                sum(pair) / 2, y, p_text(p_values[pair]), ha="center", va="bottom", fontsize=8.5
            )
        area.numbers(ax.yaxis)
        area.label(xlabel, ylabel)
        joined = "significant, with its p-value" if tiers else "no pair is shown to differ"
        area.finish(title, [(mark(BLUE, "o", "-"), "mean ± 1 SE"), (mark(line="-", lw=1), joined)])
    return ax
