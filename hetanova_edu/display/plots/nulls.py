"""Tests: a null distribution with the observed and critical values, and p-values by term."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from hetanova_edu.display.numbers import number, p_equals
from hetanova_edu.display.palette import INK
from hetanova_edu.display.plots.canvas import Canvas, canvas
from hetanova_edu.display.plots.keys import Key, method_color

BODY, TAIL = 0.3, 0.95  # Opacity below and beyond the critical value.
SMALLEST_P = 1e-6  # A longer axis would squeeze the p-values near alpha, which need the room.


def null_distribution(
    draws: ArrayLike,
    *,
    observed: float,
    critical: float,
    xlabel: str = "",
    title: str = "",
    method: str = "pb",
    ax: Axes | None = None,
) -> Axes:
    r"""Draw a histogram of simulated statistics, darker beyond the critical value.

    The key counts any draws beyond the axis. A very heavy tail gets a logarithmic axis.

    Examples
    --------
    >>> draws = np.random.default_rng(1).chisquare(3, 999)
    >>> ax = null_distribution(draws, observed=250, critical=7.8)
    >>> ax.texts[0].get_text()
    'observed 250,\noff the scale'
    """
    import seaborn as sns  # Slow to load, and most plots do without it.

    draws, color = np.asarray(draws, dtype=float), method_color(method)
    first, median, last = np.quantile(draws, [0.01, 0.5, 0.998], method="nearest")
    log = critical > 15 * median and first > 0
    # The critical value is the edge of a bin, so that none lies on both sides of it.
    if log:
        end = np.clip(last, 3 * critical, 100 * critical)
        end = max(end, 1.5 * observed) if observed < 10 * end else end
        step = np.log(end / first) / 50
        below, above = np.ceil(np.log([critical / first, end / critical]) / step)
        edges = critical * np.exp(step * np.arange(-below, above + 1))
    else:
        end = np.clip(last, 1.25 * critical, 2.2 * critical)
        end = max(end, 1.05 * observed) if observed < 1.6 * end else end
        step = critical / np.ceil((60 if len(draws) > 2000 else 30) * critical / end)
        edges = step * np.arange(end / step + 1)
    counts = np.histogram(draws, edges)[0]
    heights = counts / len(draws) / (1 if log else step)
    with canvas(ax) as area:
        ax = area.ax
        middles = (edges[:-1] + edges[1:]) / 2
        for side, alpha in ((middles < critical, BODY), (middles > critical, TAIL)):
            bins = np.union1d(edges[:-1][side], edges[1:][side]).tolist()
            look = {"color": color, "alpha": alpha, "edgecolor": "white", "linewidth": 0.4}
            sns.histplot(x=middles[side], weights=heights[side], bins=bins, ax=ax, **look)
        if log:
            area.log_x()
        ax.set(xlim=(edges[0], edges[-1]), ylim=(0, 1.15 * heights.max()))
        hidden = {"left": np.sum(draws < edges[0]), "right": np.sum(draws > edges[-1])}
        off = ", ".join(f"{count:,} off to the {side}" for side, count in hidden.items() if count)
        whole = f"{len(draws):,} null draws" + (f" ({off})" if off else "")
        if log:
            area.label(f"{xlabel} (log scale)", "share of draws")
        else:
            area.label(xlabel, "density")
        _decision(area, observed, critical, color, whole, title)
    return ax


def null_density(
    x: ArrayLike,
    density: ArrayLike,
    *,
    observed: float,
    critical: float,
    xlabel: str = "",
    title: str = "",
    method: str = "f",
    ax: Axes | None = None,
) -> Axes:
    """Draw a null density, darker beyond the critical value.

    Examples
    --------
    >>> x = np.linspace(0, 6, 50)
    >>> null_density(x, np.exp(-x), observed=1.2, critical=3.0, xlabel="F").get_xlabel()
    'F'
    """
    x, density = np.asarray(x, dtype=float), np.asarray(density, dtype=float)
    left, right, color = x[0], x[-1], method_color(method)
    x, density = x[np.isfinite(density)], density[np.isfinite(density)]
    # On one degree of freedom the density is infinite at zero, and would flatten all the rest.
    top = density[x >= left + 0.02 * (right - left)].max()
    grid = np.union1d(x, [critical])
    curve = np.interp(grid, x, density)
    with canvas(ax) as area:
        ax = area.ax
        for side, alpha in ((grid <= critical, BODY), (grid >= critical, TAIL)):
            gid = "tail" if alpha == TAIL else "body"
            ax.fill_between(grid[side], curve[side], color=color, alpha=alpha, lw=0, gid=gid)
        ax.plot(x, density, color=color, linewidth=1.5, gid="density")
        ax.set(xlim=(left, right), ylim=(0, 1.15 * top))
        area.label(xlabel, "density")
        _decision(area, observed, critical, color, "null distribution", title)
    return ax


def _decision(
    area: Canvas, observed: float, critical: float, color: str, whole: str, title: str
) -> None:
    ax = area.ax
    digits = 4  # Or as many more as it takes to tell the two values apart.
    while digits < 8 and number(observed, digits=digits) == number(critical, digits=digits):
        digits += 1
    seen = f"observed {number(observed, digits=digits)}"
    line = ax.axvline(critical, color=INK, linestyle="--", linewidth=1.2, gid="critical")
    key: Key = [
        (Patch(color=color, alpha=BODY, linewidth=0), whole),
        (Patch(color=color, alpha=TAIL, linewidth=0), "rejection region"),
        (line, f"critical value {number(critical, digits=digits)}"),
    ]
    left, right = ax.get_xlim()
    # A thin tail can be too low to see, so the region is also marked just under the axis.
    under = ax.get_xaxis_transform() + ScaledTranslation(0, -4 / 72, ax.figure.dpi_scale_trans)
    ax.hlines(0, critical, right, color=color, linewidth=2, transform=under, clip_on=False)
    if observed <= right:
        ax.set_xlim(observed / 1.5 if 0 < observed < left else left, right)
        line = ax.axvline(max(observed, ax.get_xlim()[0]), color=INK, linewidth=2.5, gid="observed")
        line.set_clip_on(False)
        key.append((line, seen))
    else:
        ax.annotate(
            f"{seen},\noff the scale",
            (1, 0.5),
            (-26, 0),
            xycoords="axes fraction",
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=10,
            fontweight="bold",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 2},
            arrowprops={"arrowstyle": "-|>", "color": INK, "linewidth": 2, "relpos": (1, 0.5)},
            gid="observed",
        )
    if ax.get_xscale() == "linear":
        area.numbers(ax.xaxis)
    area.numbers(ax.yaxis)
    area.finish(title, key)


def p_values(
    terms: Sequence[str],
    p: ArrayLike,
    *,
    alpha: float = 0.05,
    title: str = "",
    note: str = "",
    method: str = "f",
    ax: Axes | None = None,
) -> Axes:
    """Draw each term's p-value on a logarithmic axis, against `alpha`.

    Examples
    --------
    >>> [text.get_text() for text in p_values(["A", "B"], [0.01, 0.4]).texts]
    ['p = 0.0100', 'p = 0.4000']
    """
    p, color, y = np.asarray(p, dtype=float), method_color(method), np.arange(len(terms))
    floor = min(SMALLEST_P, alpha / 100)
    left = min(max(p.min(), floor), alpha / 5)
    with canvas(ax, width=400) as area:
        ax = area.ax
        labelled = area.rows(terms, 24 if len(terms) < 20 else 14)
        area.log_x()
        ax.set_xlim(left / 2, 1.3)
        key: Key = []
        for chosen, shape, face, text in (
            ((p <= alpha) & (p >= floor), "o", color, "significant"),
            (p < floor, "<", color, "significant, off the scale"),
            (p > alpha, "o", "white", "not significant"),
        ):
            if chosen.any():
                (dots,) = ax.plot(np.maximum(p, floor)[chosen], y[chosen], shape, gid=text)
                dots.set(color=color, markerfacecolor=face, markersize=8, markeredgewidth=1.5)
                key.append((dots, text))
        line = ax.axvline(alpha, color=INK, linestyle="--", linewidth=1.2, zorder=1, gid="alpha")
        key.append((line, f"α = {alpha:g}"))
        if labelled:
            area.margin([p_equals(value) for value in p], size=min(10, area.height / len(p)))
        ax.grid(True, axis="y")
        area.label("p-value (log scale)", "" if labelled else f"{len(terms):,} terms")
        area.finish(title, key, note)
    return ax
