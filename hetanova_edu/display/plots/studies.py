"""Planning and simulation: sample sizes, simulated rates, and agreement with published rates."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter
from numpy.typing import ArrayLike

from hetanova_edu.display.numbers import number
from hetanova_edu.display.palette import BLUE, GREY, INK, VERMILION
from hetanova_edu.display.plots.canvas import canvas
from hetanova_edu.display.plots.keys import Key, mark, method_color
from hetanova_edu.display.plots.theme import FAINT


def msd_curve(
    n: ArrayLike,
    msd: ArrayLike,
    *,
    target: float,
    chosen: int,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw the minimum significant difference against n, with the target and the n that meets it.

    Examples
    --------
    >>> msd_curve([4, 5, 6], [2.4, 2.1, 1.9], target=2, chosen=6).get_xlabel()
    'observations in each group, n'
    """
    n, msd = np.asarray(n, dtype=float), np.asarray(msd, dtype=float)
    reached = float(np.interp(chosen, n, msd))
    with canvas(ax) as area:
        ax = area.ax
        ax.plot(n, msd, color=BLUE, marker="o" if len(n) <= 40 else "", markersize=4, gid="msd")
        line = ax.axhline(target, color=INK, linestyle="--", linewidth=1.2, gid="target")
        ax.vlines(chosen, 0, reached, color=VERMILION, linewidth=1)
        (dot,) = ax.plot(chosen, reached, "D", color=VERMILION, markersize=8, gid="chosen")
        ax.set_ylim(0, 1.08 * max(msd.max(), target))
        ax.grid(True, axis="y")
        area.numbers(ax.yaxis)
        ax.xaxis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
        ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        area.label("observations in each group, n", "minimum significant difference")
        key: Key = [
            (line, f"target {number(target)}"),
            (dot, f"n = {chosen:,} gives {number(reached, digits=4)}"),
        ]
        area.finish(title, key)
    return ax


def rates(
    methods: Sequence[str],
    names: Sequence[str],
    rate: ArrayLike,
    se: ArrayLike,
    *,
    alpha: float | None = 0.05,
    limit: float | None = None,
    remarks: Sequence[str] = (),
    xlabel: str = "",
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw each method's simulated rate, with two standard errors either way, against `alpha`.

    Examples
    --------
    >>> ax = rates(["tukey", "pb"], ["Tukey", "PB"], [0.14, 0.05], [0.007, 0.004], alpha=0.05)
    >>> [text.get_text() for text in ax.texts]
    ['0.140', '0.050']
    """
    rate, se = np.asarray(rate, dtype=float), np.asarray(se, dtype=float)
    lower, upper = np.maximum(rate - 2 * se, 0), np.minimum(rate + 2 * se, 1)
    with canvas(ax, width=430) as area:
        ax = area.ax
        area.rows(names, 28 if len(names) < 7 else 21)
        for row, method in enumerate(methods):
            color = method_color(method)
            ax.hlines(row, lower[row], upper[row], color=color, linewidth=2.5, gid="bars")
            ax.plot(rate[row], row, "o", color=color, markersize=7, clip_on=False, gid="rate")
        texts = [f"{value:.{4 if 0 < value < 0.01 else 3}f}" for value in rate]
        area.margin([f"{a}   {b}" for a, b in zip(texts, remarks, strict=False)] or texts, size=10)
        key: Key = [(mark(GREY, "o", "-"), "simulated rate ± 2 Monte Carlo SE")]
        if alpha is not None:
            line = ax.axvline(alpha, color=INK, linestyle="--", lw=1.2, zorder=1, gid="alpha")
            key.append((line, f"α = {alpha:g}"))
        if limit is not None:
            key.append((ax.axvspan(0, limit, color=FAINT, lw=0, zorder=0), f"up to {limit:.3g}"))
        ax.set_xlim(0, min(1.1 * np.nanmax([*upper, 1.4 * (alpha or 0.01)]), 1))
        ax.grid(True, axis="y")
        area.numbers(ax.xaxis)
        area.label(xlabel)
        area.finish(title, key)
    return ax


def agreement(
    printed: ArrayLike,
    recomputed: ArrayLike,
    is_pb: ArrayLike,
    *,
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw recomputed error rates against the published ones.

    Examples
    --------
    >>> agreement([0.05, 0.12], [0.048, 0.125], [True, False]).get_xlabel()
    'published error rate'
    """
    printed, recomputed = np.asarray(printed, dtype=float), np.asarray(recomputed, dtype=float)
    is_pb = np.asarray(is_pb, dtype=bool)
    top = 1.06 * np.nanmax([*printed, *recomputed, 0.01])
    with canvas(ax, width=330, height=330) as area:
        ax = area.ax
        key: Key = []
        for chosen, method, shape, name in (
            (~is_pb, "tukey", "^", "classical"),
            (is_pb, "pb", "o", "PB"),
        ):
            if chosen.any():
                color = method_color(method)
                (dots,) = ax.plot(printed[chosen], recomputed[chosen], shape, color=color, gid=name)
                dots.set(markersize=4.5, alpha=0.5, markeredgewidth=0, clip_on=False)
                key.append((mark(color, shape), f"{name} ({chosen.sum():,})"))
        (line,) = ax.plot([0, top], [0, top], "--", color=INK, linewidth=1, gid="equal")
        ax.set(xlim=(0, top), ylim=(0, top))
        ax.grid(True)
        area.numbers(ax.xaxis)
        area.numbers(ax.yaxis)
        area.label("published error rate", "recomputed error rate")
        area.finish(title, [*key, (line, "exact agreement")])
    return ax
