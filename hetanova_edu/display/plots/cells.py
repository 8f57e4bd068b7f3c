"""The data, before any test: by cell, as an interaction, and the checks of spread and shape."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from hetanova_edu.display.numbers import number
from hetanova_edu.display.palette import BLUE, CYCLE, GREY, INK, VERMILION
from hetanova_edu.display.plots.canvas import Canvas, canvas
from hetanova_edu.display.plots.keys import Key, mark
from hetanova_edu.display.plots.theme import MARKERS

MOST_LINES = 21  # Seven colours by three dashes.


def by_cell(
    labels: Sequence[str],
    mean: ArrayLike,
    sd: ArrayLike | None,
    n: ArrayLike,
    values: Sequence[ArrayLike] | None,
    *,
    xlabel: str = "",
    ylabel: str = "",
    pooled_sd: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw each cell's observations, beside its mean and one standard deviation either way.

    Where no cell has an `sd` of its own, the bars show `pooled_sd`.

    Examples
    --------
    >>> ax = by_cell(["a", "b"], [2, 6], [1, 2], [3, 3], [[1, 2, 3], [4, 6, 8]], ylabel="yield")
    >>> ax.get_ylabel()
    'yield'
    """
    mean, x = np.asarray(mean, dtype=float), np.arange(len(labels), dtype=float)
    with canvas(ax) as area:
        ax = area.ax
        area.columns(labels, _sizes(n))
        size = float(np.clip(area.width / len(x) / 3.5, 2, 7))
        key: Key = []
        if values is not None:
            step = min(0.17, 13 * len(x) / area.width)
            key.append(_observations(area, values, x - step, step, size))
            x = x + step
        ax.plot(x, mean, "D", color=INK, markersize=size, gid="means")
        reach, text = np.asarray(np.nan if sd is None else sd, dtype=float), "mean ± 1 SD"
        if np.isnan(reach).all() and pooled_sd is not None:
            reach, text = np.asarray(pooled_sd), "mean ± 1 pooled SD (√MSE)"
        if np.isnan(reach).all():
            key.append((mark(INK, "D"), "mean (the groups' own SDs are not known)"))
        else:
            ax.vlines(x, mean - reach, mean + reach, color=INK, linewidth=size / 4, gid="bars")
            single = " (no bar where n = 1)" if np.isnan(reach).any() else ""
            key.append((mark(INK, "D", "-", linewidth=1.6), text + single))
        _finish(area, xlabel, ylabel, key)
    return ax


def _observations(
    area: Canvas, values: Sequence[ArrayLike], x: ArrayLike, reach: float, size: float
) -> tuple[Artist, str]:
    cells = [np.sort(np.asarray(cell, dtype=float)) for cell in values]
    # Steps of the golden ratio spread neighbours sideways, and need no random numbers.
    jitter = [(np.arange(len(cell)) * 0.618034 + 0.5) % 1 - 0.5 for cell in cells]
    across = np.repeat(x, list(map(len, cells))) + 1.7 * reach * np.concatenate(jitter)
    crowded = max(map(len, cells)) > 200
    area.ax.plot(
        across,
        np.concatenate(cells),
        "o",
        color=BLUE,
        alpha=0.3 if crowded else 0.65,
        markersize=min(size, 2.5) if crowded else 0.8 * size,
        markeredgewidth=0,
        rasterized=len(across) > 5000,
        gid="observations",
    )
    return mark(BLUE, "o", alpha=0.65, markeredgewidth=0), "observation"


def interaction(
    mean: ArrayLike,
    se: ArrayLike,
    x_labels: Sequence[str],
    line_labels: Sequence[str],
    *,
    xlabel: str = "",
    legend_title: str = "",
    ylabel: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw each row of `mean` as a line, with one standard error either way.

    Examples
    --------
    >>> ax = interaction([[1, 2], [2, 5]], 0.3, ["low", "high"], ["old", "new"])
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['old', 'new', 'bars: mean ± 1 SE']
    """
    mean = np.asarray(mean, dtype=float)
    se = np.broadcast_to(np.asarray(se, dtype=float), mean.shape)
    count = len(line_labels)
    with canvas(ax, height=240) as area:
        ax = area.ax
        area.columns(x_labels)
        # A small sideways shift keeps one line's bars from hiding another's.
        shifts = (np.arange(count) - (count - 1) / 2) * min(0.035, 0.4 / count)
        key: Key = []
        for i, label in enumerate(line_labels):
            x, color = np.arange(len(x_labels)) + shifts[i], CYCLE[i % len(CYCLE)]
            (line,) = ax.plot(x, mean[i], color=color, marker=MARKERS[i % len(MARKERS)], gid="line")
            line.set_linestyle(("-", "--", ":")[i // len(CYCLE) % 3])
            if count > MOST_LINES or len(x_labels) > 30:
                line.set(linewidth=1, markersize=3)
            ax.vlines(x, mean[i] - se[i], mean[i] + se[i], color=color, linewidth=1.2, gid="bars")
            key.append((line, label))
        if count > MOST_LINES:
            key = [(mark(GREY, line="-"), f"{count} lines, too many to name")]
        if not np.isnan(se).all():
            single = " (none where n = 1)" if np.isnan(se).any() else ""
            key.append((mark(GREY, "|", markersize=11), f"bars: mean ± 1 SE{single}"))
        _finish(area, xlabel, ylabel, key, legend_title)
    return ax


def spread(
    labels: Sequence[str],
    sd: ArrayLike,
    n: ArrayLike,
    pooled_sd: float,
    *,
    xlabel: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw each cell's standard deviation against the pooled one that classical methods use.

    Examples
    --------
    >>> float(spread(["a", "b"], [1, 3], [5, 5], 5**0.5).get_ylim()[0])
    0.0
    """
    sd, x = np.asarray(sd, dtype=float), np.arange(len(labels))
    with canvas(ax) as area:
        ax = area.ax
        area.columns(labels, _sizes(n))
        size = float(np.clip(area.width / len(x) / 2, 2.5, 8))
        ax.vlines(x, 0, sd, color=BLUE, alpha=0.3, linewidth=size / 4)
        (dots,) = ax.plot(x, sd, "o", color=BLUE, markersize=size, clip_on=False, gid="sd")
        key: Key = [(dots, "sample SD" + (" (none where n = 1)" if np.isnan(sd).any() else ""))]
        if np.isfinite(pooled_sd):
            line = ax.axhline(pooled_sd, color=VERMILION, linestyle="--", zorder=1, gid="pooled")
            key.append((line, f"pooled SD, √MSE = {number(pooled_sd, digits=3)}"))
        ax.set_ylim(0, 1.08 * np.nanmax([*sd, pooled_sd, 0]) or 1)
        _finish(area, xlabel, "standard deviation", key)
    return ax


def normality(residuals: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """Draw standardised residuals against the quantiles of the standard normal distribution.

    Examples
    --------
    >>> normality([-1.2, 0.0, 1.2]).get_xlabel()
    'normal quantile'
    """
    ordered = np.sort(np.asarray(residuals, dtype=float))
    count = len(ordered)
    kept = _thinned(count, 5000)
    positions = (kept + 1 - 0.375) / (count + 0.25)  # Blom's plotting positions
    quantile = np.array([NormalDist().inv_cdf(p) for p in positions])
    with canvas(ax, width=380, height=260) as area:
        ax = area.ax
        (dots,) = ax.plot(quantile, ordered[kept], "o", color=BLUE, alpha=0.7, gid="residuals")
        dots.set(markersize=6 if count < 100 else 4, markeredgewidth=0)
        ends = quantile[[0, -1]]
        (line,) = ax.plot(ends, ends, "--", color=INK, linewidth=1.2, gid="reference")
        shown = "" if len(kept) == count else f" ({len(kept):,} drawn)"
        key: Key = [(dots, f"{count:,} residuals{shown}"), (line, "standard normal distribution")]
        area.numbers(ax.xaxis)
        _finish(area, "normal quantile", "standardised residual", key)
    return ax


def _thinned(count: int, most: int) -> NDArray[np.int64]:
    """Choose at most `most` ranks: both tails whole, and the crowded middle evenly."""
    if count <= most:
        return np.arange(count)
    tail = np.arange(max(most // 5, 1))
    middle = np.linspace(0, count - 1, max(most - 2 * len(tail), 0)).astype(np.int64)
    return np.unique(np.concatenate([tail, middle, count - 1 - tail]))


def _sizes(n: ArrayLike) -> list[str]:
    return [f"n = {int(size):,}" for size in np.asarray(n)]


def _finish(area: Canvas, xlabel: str, ylabel: str, key: Key, key_title: str = "") -> None:
    area.ax.grid(True, axis="y")
    area.numbers(area.ax.yaxis)
    area.label(xlabel, ylabel)
    area.finish("", key, key_title)
