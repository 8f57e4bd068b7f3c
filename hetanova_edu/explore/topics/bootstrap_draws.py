"""The parametric bootstrap, one draw at a time, building up the distribution of max-q."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hetanova_edu import datasets
from hetanova_edu.data.cells import Cells
from hetanova_edu.display.palette import BLUE, GREY, INK, ORANGE
from hetanova_edu.errors import InputError
from hetanova_edu.explore.arguments import MOST_GROUPS, MOST_SAMPLES, check_level, whole_between
from hetanova_edu.explore.controls import Control, control, count_up, level, slider
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.experiments import SEED
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.marks import PAPER, Panel
from hetanova_edu.explore.plot import Axis, Plot, axis_limit
from hetanova_edu.explore.selection import Names, Selection
from hetanova_edu.inference.requirements import check_cells, check_variances, undefined
from hetanova_edu.methods.choose import choose_test
from hetanova_edu.methods.pb import PB
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.bootstrap import bootstrap
from hetanova_edu.numerics.contrasts import Contrasts
from hetanova_edu.numerics.monte_carlo import BootstrapDistribution
from hetanova_edu.numerics.statistics import max_q

MOST_DRAWS = 9999
BINS = 35
SEPARATE = 60  # Up to this many draws, each is drawn as a box of its own.
STOPS = (*range(1, 21), 25, 30, 40, 59, 79, 99, 149, 199, 299, 499, 999, 1999, 4999, MOST_DRAWS)
VARIANCES = {True: "redrawn (right)", False: "held fixed (wrong)"}


@dataclass(frozen=True)
class BootstrapRun:
    """The data's summaries, with ``v = s²/n``, and how far the bootstrap numbered `run` has got."""

    labels: tuple[str, ...]
    n: tuple[int, ...]
    mean: tuple[float, ...]
    v: tuple[float, ...]
    draws: int
    alpha: float
    redraw: bool = True
    run: int = 0


class Draws(NamedTuple):
    """The latest draw with its pairs' `q`, every draw's maximum, and the data's own q values.

    `critical` is None while there are too few draws. `limit` is the end of the max-q axis.
    """

    mean: Floats
    v: Floats
    q: Floats
    maxima: Floats
    observed: Floats
    critical: float | None
    limit: float


def bootstrap_draws(
    cells: Cells | None = None,
    *,
    draws: int = 1,
    alpha: float = 0.05,
    panels: Names = None,
) -> Explorer:
    """Make the bootstrap's draws one by one, and watch the critical value emerge.

    Parameters
    ----------
    cells : Cells, optional
        Data with at most 10 groups, whose pairs are compared; by default the KFC study.
    draws : int
        How many draws are already made, from 1 to 9,999.
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"data"``, ``"draw"``, ``"pairs"``, ``"maxima"``.

    Examples
    --------
    >>> print(bootstrap_draws(draws=9999).sentence)
    Draw 9,999 adds ... the critical value is 3... of the 6 pairs in the data exceed it.
    """
    if cells is None:
        cells = datasets.kfc_cells()
    check_cells(cells)
    if len(cells.n) > MOST_GROUPS:
        raise InputError(
            f"bootstrap_draws can draw {MOST_GROUPS} groups, not {len(cells.n)}. For these data "
            'use he.compare(cells, "pb").'
        )
    check_variances(cells, choose_test(PB.key, cells.layout, cells.n))
    v = cells.var / cells.n
    if (v == 0).sum() > 1:
        raise undefined(cells, PB.name, "every pair")
    n, mean, v_of_mean = (tuple(each.tolist()) for each in (cells.n, cells.mean, v))
    start = BootstrapRun(tuple(cells.layout.labels()), n, mean, v_of_mean, draws, alpha)
    return Explorer(DEFINITION, start, panels)


def checked(s: BootstrapRun) -> BootstrapRun:
    """Return the setting, if it can be drawn."""
    return replace(
        s,
        draws=whole_between("draws", s.draws, 1, MOST_DRAWS),
        alpha=check_level(s.alpha),
        redraw=bool(s.redraw),
        run=whole_between("run", s.run, 0, MOST_SAMPLES),
    )


@lru_cache(maxsize=4)
def _every_draw(n: tuple[int, ...], v: tuple[float, ...], run: int) -> tuple[Floats, Floats]:
    """Run the bootstrap of `compare`, keeping each draw's means and variances."""
    rng = np.random.default_rng(SEED + run)
    kept = bootstrap(lambda *draw: np.vstack(draw).T, np.array(n), np.array(v), MOST_DRAWS, rng).T
    return kept[: len(n)], kept[len(n) :]


def compute(s: BootstrapRun) -> Draws:
    """Take the first `s.draws` of the draws that `compare` would make."""
    pairs, v = Contrasts(np.eye(len(s.n))), np.array(s.v)
    mean_star, v_star = _every_draw(s.n, s.v, s.run)
    limit = axis_limit(1.8 * np.quantile(max_q(pairs, mean_star, v_star), 1 - s.alpha), (7, 14, 35))
    if not s.redraw:
        v_star = np.broadcast_to(v[:, None], v_star.shape)
    maxima = max_q(pairs, mean_star[:, : s.draws], v_star[:, : s.draws])
    enough = 1 / (s.draws + 1) <= s.alpha
    critical = float(BootstrapDistribution(maxima).critical_value(s.alpha)) if enough else None
    latest = mean_star[:, s.draws - 1].copy(), v_star[:, s.draws - 1].copy()
    q, observed = (np.abs(np.divide(*pairs.estimate(*x))) for x in (latest, (np.array(s.mean), v)))
    return Draws(*latest, q, maxima, observed, critical, limit)


def data_panel(s: BootstrapRun, now: Draws) -> Panel:
    """Draw the observed means with their standard errors."""
    se, middle, reach = np.sqrt(s.v), (max(s.mean) + min(s.mean)) / 2, _reach(s)
    plot = _means("1. The data give each group's SE", s, Axis(middle - reach, middle + reach))
    plot.key(("mean ± its SE, s/√n", INK, "dot"))
    _error_bars(plot, np.arange(len(se)), np.array(s.mean), se, INK)
    listed = (f"{name}: {m:.4g} ± {e:.3g}" for name, m, e in zip(s.labels, s.mean, se, strict=True))
    return plot.panel(f"Each group's observed mean and standard error. {'; '.join(listed)}.")


def draw_panel(s: BootstrapRun, now: Draws) -> Panel:
    """Draw the latest draw's means round zero, on the data's scale unless that would hide them."""
    reach = min(_reach(s), 8 * max(s.v) ** 0.5)
    plot = _means("2. Draw anew, with all true means 0", s, Axis(-reach, reach))
    drawn = "mean* ± SE*" if s.redraw else "mean* ± SE"
    plot.key((drawn, BLUE, "dot"), ("pair with the largest q*", ORANGE, "dot"))
    plot.rule(GREY, y=0, dashed=True)
    pair = list(list(combinations(range(len(s.n)), 2))[now.q.argmax()])
    _error_bars(plot, np.arange(len(s.n)), now.mean, np.sqrt(now.v), BLUE)
    plot.draw("dots", pair, now.mean[pair], ORANGE, size=13)
    return plot.panel(
        f"The means of draw {s.draws:,} scatter round zero. Groups {s.labels[pair[0]]} and "
        f"{s.labels[pair[1]]} are the most standard errors apart."
    )


def pairs_panel(s: BootstrapRun, now: Draws) -> Panel:
    """Draw every pair's q*."""
    pairs = [f"{a}–{b}" for a, b in combinations(_names(s), 2)]
    ticks = dict(enumerate(pairs if len(pairs) <= 6 else ()))
    y = Axis(len(pairs) - 0.4, -0.6, "" if ticks else f"{len(pairs)} pairs", ticks)
    x, left = Axis(0, now.limit, "q* = |difference| / SE"), 40 + 16 * max(map(len, pairs))
    plot = Plot("3. Keep the largest q* of the pairs", x, y, left=left if ticks else 50, top=64)
    rows, text = np.arange(len(pairs)), f"max-q* = {now.q.max():.2f}"
    plot.spans("boxes", (0, now.q), (rows - 0.36, rows + 0.36), BLUE, opacity=0.4)
    plot.draw("boxes", (0, now.q.max()), now.q.argmax() + np.array([-0.36, 0.36]), ORANGE)
    plot.note(text, size=28, bold=True)
    return plot.panel(f"A bar for each pair's q* in this draw: {text}.")


def maxima_panel(s: BootstrapRun, now: Draws) -> Panel:
    """Collect the maxima: as single boxes at first, then as a histogram."""
    axes = Axis(0, now.limit, "max-q*"), Axis(-0.11, 1, ticks=())
    plot = Plot("4. Repeat, and collect the maxima", *axes, left=20)
    plot.key(("latest", ORANGE, "line"), ("the data's own q values", INK, "diamond"))
    # Anything beyond the axis goes in the last bin, so that no draw is lost from view.
    edges = np.linspace(0, now.limit, BINS + 1)
    bins = np.minimum(now.maxima // edges[1], BINS - 1).astype(int)
    counts, latest = np.bincount(bins, minlength=BINS), bins[-1]
    unit = min(0.1, 0.72 / counts.max())
    heights, top = [0, *unit * counts], max(unit * counts[latest], 0.025)
    plot.draw("steps", edges, heights, BLUE, opacity=0.4)
    if now.critical is not None:
        plot.draw("steps", np.maximum(edges, now.critical), heights, BLUE)
        plot.draw("segments", now.critical, (-0.11, 0.7), BLUE, width=4)
    plot.draw("boxes", edges[latest : latest + 2], (top - max(unit, 0.025), top), ORANGE)
    if s.draws <= SEPARATE:
        below = unit * np.array([(bins[:i] == bins[i]).sum() for i in range(s.draws)])
        plot.spans("boxes", (edges[bins], edges[bins + 1]), (below, below + unit), PAPER, width=2)
    plot.draw("diamonds", now.observed, -0.055, INK, size=9, width=3)
    count = f"{s.draws:,} draws" if s.draws > 1 else "1 draw"
    critical = "too few yet" if now.critical is None else f"critical value {now.critical:.2f}"
    plot.note(count, size=28)
    plot.note(critical, GREY if now.critical is None else BLUE, 1, size=28, bold=True)
    return plot.panel(f"A histogram of the maxima of {count}: {critical}.")


def _names(s: BootstrapRun) -> list[str]:
    """Shorten the labels to fit; number the groups if that would confuse two of them."""
    room = min(28 // len(s.labels), 6)
    short = [name if len(name) <= room else name[: room - 1] + "…" for name in s.labels]
    return short if len(set(short)) == len(short) else [str(i + 1) for i in range(len(short))]


def _reach(s: BootstrapRun) -> float:
    largest_se = float(np.sqrt(max(s.v)))
    return max((max(s.mean) - min(s.mean)) / 2 + 1.5 * largest_se, 4.5 * largest_se)


def _means(title: str, s: BootstrapRun, y: Axis) -> Plot:
    x = Axis(-0.5, len(s.n) - 0.5, "group", dict(enumerate(_names(s))))
    return Plot(title, x, y, left=120)


def _error_bars(plot: Plot, x: object, mean: Floats, se: Floats, color: str) -> None:
    plot.spans("segments", (x, x), (mean - se, mean + se), color, width=7)
    plot.draw("dots", np.arange(len(mean)), mean, color, size=9)


def controls(s: BootstrapRun) -> list[Control]:
    """Offer single steps and a fresh start too."""
    step = count_up("One more draw", "draws", MOST_DRAWS)
    return [*page_controls(s), level(s), step, count_up("Other draws", "run")]


def page_controls(s: BootstrapRun) -> list[Control]:
    """Offer the number of draws, and the commonest mistake."""
    variances = control("menu", "Variances", s, "redraw", VARIANCES)
    return [slider("Draws L", s, "draws", STOPS), variances]


def sentence(s: BootstrapRun, now: Draws, shown: Selection) -> str:
    """Say what the latest draw added, and what the draws say so far."""
    if "maxima" not in shown.panels:
        if "pairs" in shown.panels:
            return f"In draw {s.draws:,}, the largest q* of the pairs is {now.maxima[-1]:.2f}."
        if "draw" in shown.panels:
            return f"In draw {s.draws:,}, every true mean is 0, so the means differ only by chance."
        return "The data give each group's mean and its standard error."
    latest = f"Draw {s.draws:,} adds {now.maxima[-1]:.2f} to the histogram"
    if now.critical is None:
        return (
            f"{latest}, the largest q* of its pairs; a critical value at α = {s.alpha:g} takes at "
            f"least {round(1 / s.alpha) - 1} draws."
        )
    beyond, pairs = int((now.observed > now.critical).sum()), len(now.observed)
    mistake = "" if s.redraw else " (too small in the long run, since every s² is taken as exact)"
    among = f"{pairs} pairs" if pairs > 1 else "1 pair"
    return (
        f"{latest}; so far the critical value is {now.critical:.2f}{mistake}, and {beyond} of the "
        f"{among} in the data {'exceeds' if beyond == 1 else 'exceed'} it."
    )


DEFINITION = Definition(
    name="bootstrap_draws",
    title="The bootstrap, draw by draw",
    question="How large can max-q be by chance alone, in groups like these?",
    setting=BootstrapRun,
    check=checked,
    constants=("labels", "n", "mean", "v"),
    controls=controls,
    page_controls=page_controls,
    sweep="draws",
    compute=compute,
    panels={"data": data_panel, "draw": draw_panel, "pairs": pairs_panel, "maxima": maxima_panel},
    sentence=sentence,
    things_to_try=(
        "Step through the first ten draws. Both the means and their standard errors change. Which "
        "kind of draw gives a large max-q?",
        "Press Play, and watch 19 draws, 99 and 9,999. When does the critical value settle down?",
        "At 9,999 draws, hold the variances fixed. The long tail goes: why is that critical value "
        "too small?",
    ),
)
