"""Whole families of intervals hitting and missing the truth, as groups and method change."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hetanova_edu.data.summaries import Summaries
from hetanova_edu.display.palette import GREY, INK, METHOD_COLORS, VERMILION
from hetanova_edu.errors import check_choice
from hetanova_edu.explore.arguments import MOST_GROUPS, MOST_SAMPLES, check_level, whole_between
from hetanova_edu.explore.controls import Control, control, count_up, few, level, slider
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.experiments import SEED
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import Axis, Plot
from hetanova_edu.explore.selection import Names, Selection
from hetanova_edu.methods.balanced import balanced, multiplier
from hetanova_edu.numerics.arrays import Bools, Floats
from hetanova_edu.simulation.scenario import Scenario

NAMES = {"lsd": "Unadjusted t", "bonferroni": "Bonferroni", "tukey": "Tukey", "scheffe": "Scheffé"}
GROUPS = tuple(range(2, MOST_GROUPS + 1))
COUNTS = (*range(1, 21), 40, 60, 100, 200, 500, 1000, 2000)
ROWS, COLUMNS = 5, 4
REACH = 7.5  # A tile runs this many true standard errors to each side of the truth.


@dataclass(frozen=True)
class RepeatedExperiments:
    """The first `count` experiments are made, of the set numbered `batch`."""

    groups: int
    method: str
    n: int
    alpha: float
    count: int = ROWS * COLUMNS
    batch: int = 1


class Families(NamedTuple):
    """Whether each family has a miss, and the last twenty's limits in true standard errors."""

    missed: Bools
    lower: Floats
    upper: Floats


def interval_families(
    groups: int = 5,
    method: str = "lsd",
    *,
    n: int = 5,
    alpha: float = 0.05,
    panels: Names = None,
) -> Explorer:
    """Watch experiments add up, each with intervals for all pairs, and count those with a miss.

    All groups have the same mean, variance and size.

    Parameters
    ----------
    groups : int
        From 2 to 10.
    method : {"lsd", "bonferroni", "tukey", "scheffe"}
        ``"lsd"`` makes ordinary t intervals, with no adjustment.
    n : int
        The size of each group, from 3 to 100.
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"families"``, ``"share"``, ``"long-run"``.

    Examples
    --------
    >>> print(interval_families(groups=6, method="tukey").sentence)
    Here ... of 20 families ... In the long run 5.0% do, exactly the 5% allowed, ...
    """
    return Explorer(DEFINITION, RepeatedExperiments(groups, method, n, alpha), panels)


def checked(s: RepeatedExperiments) -> RepeatedExperiments:
    """Return the setting, if it can be drawn."""
    return RepeatedExperiments(
        whole_between("groups", s.groups, 2, MOST_GROUPS),
        check_choice("method", s.method, NAMES),
        whole_between("n", s.n, 3, 100),
        check_level(s.alpha),
        whole_between("experiments", s.count, 1, COUNTS[-1]),
        whole_between("batch", s.batch, 1, MOST_SAMPLES),
    )


@lru_cache(maxsize=1024)
def long_run(method: str, groups: int, n: int, alpha: float) -> tuple[float, ...]:
    """Return the exact chances that a family, and that one interval, has a miss."""
    design = groups, groups * (n - 1), alpha
    critical = np.array(multiplier(method, *design))
    # In a balanced design the largest |t| follows Tukey's distribution, whatever the method.
    return tuple(float(balanced(key, *design).p_value(critical)) for key in ("tukey", "lsd"))


def compute(s: RepeatedExperiments) -> Families:
    """Run the experiments. Another method sees the same data, and another group adds to them."""
    truth = Scenario([s.n] * s.groups, 1)
    drawn = truth.summaries(COUNTS[-1], np.random.default_rng([SEED, s.batch]))
    data = Summaries.pooling(truth.layout, truth.n, *(each[:, : s.count] for each in drawn))
    method = replace(balanced(s.method, s.groups, int(data.df), s.alpha), data=data)
    estimate, se = (each / math.sqrt(2 / s.n) for each in method.estimates)
    half, shown = method.critical_value() * se, np.s_[:, -ROWS * COLUMNS :]
    missed = np.asarray((np.abs(estimate) > half).any(axis=0))
    return Families(missed, (estimate - half)[shown].copy(), (estimate + half)[shown].copy())


def controls(s: RepeatedExperiments) -> list[Control]:
    """Offer the size of the groups and fresh data too."""
    size = slider("Size n", s, "n", (3, 4, 5, 10, 20, 50, 100))
    fresh = count_up("New experiments", "batch", needs=("families", "share"))
    return [*page_controls(s, GROUPS), size, level(s), fresh]


def page_controls(
    s: RepeatedExperiments, groups: Sequence[int] = (2, 3, 4, 5, 6, 10, 8)
) -> list[Control]:
    """Offer the number of groups, the method and the number of experiments."""
    return [
        slider("Groups", s, "groups", few(s.groups, groups)),
        control("menu", "Method", s, "method", NAMES),
        slider("Experiments", s, "count", COUNTS),
    ]


def families_panel(s: RepeatedExperiments, now: Families) -> Panel:
    """Give each of the latest experiments a tile, tinted if any of its intervals misses."""
    pairs, tiles = now.lower.shape
    title = f"Experiments {s.count - tiles + 1:,} to {s.count:,}" if tiles > 1 else "Experiment 1"
    axes = Axis(0, COLUMNS, ticks=()), Axis(ROWS, 0, ticks=())
    plot = Plot(f"{title}, a tile each", *axes, height=1090, left=8, right=8, top=94, bottom=6)
    plot.key(("truth", INK, "dashes"), ("hit", GREY, "line"), ("miss", VERMILION, "line"))
    miss, width = (now.lower > 0) | (now.upper < 0), min(60 / pairs, 8)
    heights = 0.07 + 0.86 * (np.arange(pairs) + 0.5) / pairs
    limits = np.clip(np.array([now.lower, now.upper]) / REACH, -1, 1)
    for tile in range(tiles):
        (y, x), bad = divmod(tile, COLUMNS), miss[:, tile]
        color, opacity = (VERMILION, 0.2) if bad.any() else (GREY, 0.09)
        plot.draw("boxes", (x + 0.02, x + 0.98), (y + 0.02, y + 0.98), color, opacity=opacity)
        ends = x + 0.5 + 0.48 * limits[:, :, tile]
        for rows, color, extra in ((~bad, GREY, 0), (bad, VERMILION, 2)):
            at = y + heights[rows]
            plot.spans("segments", ends[:, rows], (at, at), color, width=width + extra)
        plot.draw("segments", x + 0.5, (y + 0.03, y + 0.97), INK, width=2, dashed=True)
    return plot.panel(
        f"{title}, with {_intervals(pairs)} each. The truth is missed by "
        f"{_intervals(int(miss.sum()))}, in {miss.any(axis=0).sum()} of them."
    )


def share_panel(s: RepeatedExperiments, now: Families) -> Panel:
    """Draw the share of families with a miss, as the experiments add up."""
    color, chance = METHOD_COLORS[s.method], long_run(s.method, s.groups, s.n, s.alpha)[0]
    x = Axis(1, COUNTS[-1], "experiments so far", (1, 3, 10, 30, 100, 300, 1000), log=True)
    plot = Plot("Families with a miss", x, Axis(0, 1, form="{:.0%}"))
    share = np.cumsum(now.missed) / np.arange(1, s.count + 1)
    counts = np.unique(np.geomspace(1, COUNTS[-1], 90).round().clip(max=s.count)).astype(int)
    so_far, exact = f"so far: {share[-1]:.1%}", f"long run: {_percent(chance)}"
    plot.key((so_far, color, "line"), (exact, INK, "dashes"))
    plot.rule(INK, y=chance, dashed=True)
    plot.draw("line", counts, share[counts - 1], color, width=5)
    plot.draw("dots", s.count, share[-1], color, size=9)
    return plot.panel(f"The share of families with a miss, {so_far}; in the {exact}.")


def long_run_panel(s: RepeatedExperiments, now: Families) -> Panel:
    """Draw the exact chance of a miss against the number of groups."""
    chances = np.array([long_run(s.method, r, s.n, s.alpha) for r in GROUPS]).T
    color, top = METHOD_COLORS[s.method], 1 if chances.max() > 1.6 * s.alpha else 1.6 * s.alpha
    x = Axis(2, MOST_GROUPS, "groups", GROUPS)
    y = Axis(0, top, ticks=None if top > 0.05 else (0, 0.01), form="{:.0%}")
    plot = Plot(f"{NAMES[s.method]} in the long run", x, y)
    here = chances[:, GROUPS.index(s.groups)]
    family, single = f"family: {_percent(here[0])}", f"one interval: {_percent(here[1])}"
    plot.key((family, color, "line"), (single, color, "dashes"), ("α", INK, "line"))
    plot.rule(INK, y=s.alpha)
    plot.draw("line", GROUPS, chances[0], color, width=6)
    plot.draw("line", GROUPS, chances[1], color, width=5, dashed=True)
    plot.draw("dots", s.groups, here, color, size=9)
    return plot.panel(f"The chance of a miss against the number of groups. Now {family}; {single}.")


def sentence(s: RepeatedExperiments, now: Families, shown: Selection) -> str:
    """Set these experiments beside the long run."""
    missed, (family, single) = int(now.missed.sum()), long_run(s.method, s.groups, s.n, s.alpha)
    standing = "more than" if family > s.alpha else "less than"
    if math.isclose(family, s.alpha, rel_tol=1e-6):
        standing = "exactly"
    parts = []
    if "families" in shown.panels or "share" in shown.panels:
        parts.append(
            f"Here {missed:,} of {s.count:,} {'family' if s.count == 1 else 'families'} of "
            f"{_intervals(len(now.lower))} {'has' if missed == 1 else 'have'} a miss."
        )
    if "share" in shown.panels or "long-run" in shown.panels:
        verb = "do" if parts else "of families have a miss"
        words = f"In the long run {_percent(family)} {verb}, {standing} the {s.alpha:.0%} allowed"
        if "long-run" in shown.panels:
            words += f", and each single interval misses {_percent(single)} of the time"
        parts.append(f"{words}.")
    return " ".join(parts)


def _intervals(count: int) -> str:
    return "1 interval" if count == 1 else f"{count} intervals"


def _percent(value: float) -> str:
    """Keep one decimal, or two digits of a small chance."""
    return f"{value:.{max(1, -1 - math.floor(math.log10(value * 1.001)))}%}"


DEFINITION = Definition(
    name="interval_families",
    title="Families of intervals",
    question="Each interval is nearly always right. How often is the whole family?",
    setting=RepeatedExperiments,
    check=checked,
    controls=controls,
    page_controls=page_controls,
    sweep="count",
    compute=compute,
    panels={"families": families_panel, "share": share_panel, "long-run": long_run_panel},
    sentence=sentence,
    things_to_try=(
        "Press Play. How many experiments does it take for the share of tinted families to settle?",
        "With unadjusted t intervals, go from 2 groups to 10. Each interval is as reliable as "
        "ever; count the tinted families.",
        "At 10 groups, switch to Tukey. The data are the same, so what changed? The graph's scale "
        "changes too.",
        "Try Bonferroni, then Scheffé. Which leaves more of α unspent, and what does that do to "
        "the intervals?",
    ),
)
