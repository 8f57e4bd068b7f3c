"""The minimum significant difference against the number of observations in each group."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hetanova_edu.display.palette import GREY, INK, METHOD_COLORS
from hetanova_edu.errors import InputError, check_choice
from hetanova_edu.explore.arguments import MOST_GROUPS, check_level, number_between, whole_between
from hetanova_edu.explore.controls import Control, control, few, level, slider
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import Axis, Plot, axis_limit
from hetanova_edu.explore.selection import Names, Selection
from hetanova_edu.inference.planning import Plan, sample_size
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.special import noncentral_f_sf

NAMES = {"tukey": "Tukey", "bonferroni": "Bonferroni", "scheffe": "Scheffé"}
SIZES = (*range(2, 31), *range(32, 81, 2), 90, 100, 125, 150, 200, 300, 500, 1000)
FACTORS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)
LARGEST_N = 10**8  # More than any target that can be typed needs.
HEIGHT = 900


@dataclass(frozen=True)
class PlannedStudy:
    """`first` keeps the opening SD and target, which fix the axes and the sliders' stops."""

    groups: int
    sd: float
    msd: float
    n: int
    method: str
    alpha: float
    first: tuple[float, float]


class SizeNeeded(NamedTuple):
    """What the present n achieves, and the n that the target needs."""

    plan: Plan
    msd: float
    needed: int


def planning(
    groups: int = 5,
    sd: float = 4,
    msd: float = 4,
    *,
    n: int = 10,
    method: str = "tukey",
    alpha: float = 0.05,
    panels: Names = None,
) -> Explorer:
    """Find how many observations bring the minimum significant difference down to a target.

    Parameters
    ----------
    groups : int
        From 2 to 10, all of one size. All pairs are compared.
    sd, msd : float
        The standard deviation within a group, and the target, as in `sample_size`.
    n : int
        Where the slider for the size of each group starts.
    method : {"tukey", "bonferroni", "scheffe"}
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"msd"``, ``"power"``.

    Examples
    --------
    >>> print(planning(groups=5, sd=4, msd=4, n=15).sentence)
    With 15 in each of 5 groups, two means must differ by 4.09 to be significant; the target of
    4 needs 16 in each (80 in all).
    """
    sd, msd = number_between("sd", sd, 1e-9, 1e9), number_between("msd", msd, 1e-9, 1e9)
    if not 0.1 <= msd / sd <= 10:
        raise InputError(
            f"This explorer draws targets from a tenth of sd to ten times sd, not msd={msd:g} with "
            f"sd={sd:g}. Check their units; he.sample_size has no such limit."
        )
    return Explorer(DEFINITION, PlannedStudy(groups, sd, msd, n, method, alpha, (sd, msd)), panels)


def checked(s: PlannedStudy) -> PlannedStudy:
    """Return the setting, if it can be drawn on the axes that it opened with."""
    sd, msd = s.first
    return PlannedStudy(
        whole_between("groups", s.groups, 2, MOST_GROUPS),
        number_between("the SD", s.sd, sd / 10, 10 * sd),
        number_between("the target", s.msd, msd / 10, 10 * msd),
        whole_between("n", s.n, 2, LARGEST_N),
        check_choice("method", s.method, NAMES),
        check_level(s.alpha),
        s.first,
    )


def compute(s: PlannedStudy) -> SizeNeeded:
    """Work out the present minimum significant difference."""
    plan = Plan(s.groups, s.sd, s.method, s.alpha, math.comb(s.groups, 2))
    return SizeNeeded(plan, plan.msd(s.n), _needed(replace(s, n=0)))


@lru_cache(maxsize=256)
def _needed(s: PlannedStudy) -> int:
    return sample_size(s.groups, s.sd, s.msd, method=s.method, alpha=s.alpha).n


def chance_found(plan: Plan, n: int, difference: Floats) -> Floats:
    """Return the chance that one pair, truly `difference` apart, is declared to differ."""
    multiplier = plan.multiplier(n)
    # Beyond this the chance is 1 to every digit drawn, and the noncentral t loses accuracy.
    shift = np.minimum(difference / (plan.sd * math.sqrt(2 / n)), 4 * multiplier + 8)
    return noncentral_f_sf(multiplier**2, 1, plan.df(n), np.maximum(shift**2, 1e-9))


@lru_cache(maxsize=64)
def _curve(groups: int, method: str, alpha: float, most: int) -> tuple[Floats, Floats]:
    """Return sizes and their minimum significant differences, for an SD of 1."""
    plan = Plan(groups, 1, method, alpha, math.comb(groups, 2))
    sizes = np.unique(np.geomspace(2, most, 24).round())
    return sizes, np.array([plan.msd(int(n)) for n in sizes])


def controls(s: PlannedStudy) -> list[Control]:
    """Offer everything that `sample_size` takes, and n."""
    sd, msd = s.first
    return [
        slider("Size n", s, "n", (*SIZES, _needed(replace(s, n=0))), text="{:,}".format),
        slider("Target", s, "msd", [msd * each for each in FACTORS]),
        slider("Groups", s, "groups", range(2, MOST_GROUPS + 1)),
        slider("SD", s, "sd", [sd * each for each in FACTORS]),
        control("menu", "Method", s, "method", NAMES),
        level(s),
    ]


def page_controls(s: PlannedStudy) -> list[Control]:
    """Offer the target, the number of groups, and n with a stop at the answer to each of those."""
    target = slider("Target", s, "msd", [s.first[1] * each for each in (0.5, 0.75, 1, 1.5)])
    groups = slider("Groups", s, "groups", few(s.groups, (2, 3, 7, 10, 5)))
    others = (replace(s, n=0, msd=msd, groups=r) for msd in target.options for r in groups.options)
    sizes = {*range(2, 26), 30, 35, 40, 45, 50, 60, 61, 70, 80, *map(_needed, others)}
    return [slider("Size n", s, "n", sizes, text="{:,}".format), target, groups]


def msd_panel(s: PlannedStudy, now: SizeNeeded) -> Panel:
    """Draw the minimum significant difference against n."""
    color, most = METHOD_COLORS[s.method], int(axis_limit(max(s.n, now.needed), (90, 200, 500)))
    x = Axis(0, most, "observations in each group, n")
    y = Axis(0, max(3 * s.first[1], 1.3 * s.first[0], 1.3 * s.msd), "msd")
    plot = Plot("Minimum significant difference (msd)", x, y, height=HEIGHT, left=120)
    plot.key((NAMES[s.method], color, "line"), ("target", INK, "dashes"), ("now", INK, "dot"))
    sizes, unit = _curve(s.groups, s.method, s.alpha, most)
    plot.draw("boxes", (now.needed, most), (0, s.msd), color, opacity=0.15)
    plot.draw("line", sizes, s.sd * unit, color, width=6)
    plot.rule(INK, y=s.msd, dashed=True)
    plot.draw("dots", s.n, now.msd if now.msd <= y.high else np.nan, INK, size=11)
    reached = f"target met from n = {now.needed:,}"
    plot.note(f"n = {s.n} gives {_number(now.msd)}", size=28, bold=True)
    plot.note(reached, color, row=1, size=28, bold=True)
    return plot.panel(
        f"The minimum significant difference falls ever more slowly with n. It is "
        f"{_number(now.msd)} at n = {s.n}, with the {reached}."
    )


def power_panel(s: PlannedStudy, now: SizeNeeded) -> Panel:
    """Draw the chance of finding a difference against its true size."""
    color = METHOD_COLORS[s.method]
    x = Axis(0, max(3 * s.first[1], 1.3 * s.msd), "true difference between two means")
    y = Axis(0, 1.1, "chance that the pair is significant", (0, 0.25, 0.5, 0.75, 1), form="{:.0%}")
    plot = Plot("Will a real difference be found?", x, y, height=HEIGHT, left=130)
    plot.key(("at this n", color, "line"), ("target", INK, "dashes"), ("msd", GREY, "diamond"))
    differences = np.linspace(0, x.high, 61)
    *chance, at_msd, at_target = chance_found(now.plan, s.n, np.r_[differences, now.msd, s.msd])
    plot.draw("line", differences, chance, color, width=6)
    plot.draw("segments", s.msd, (0, 1), INK, width=2.5, dashed=True)
    plot.draw("diamonds", now.msd, at_msd if now.msd <= x.high else np.nan, GREY, size=14, width=4)
    share = _share(at_target)
    plot.note(f"at the target: {share}", size=28, bold=True)
    return plot.panel(
        f"The chance of finding a true difference rises with its size. At the target it is {share}."
    )


def sentence(s: PlannedStudy, now: SizeNeeded, shown: Selection) -> str:
    """Say what this n gives and what the target needs."""
    start = f"With {s.n:,} in each of {s.groups} groups"
    if "msd" not in shown.panels:
        share = _share(chance_found(now.plan, s.n, np.array([s.msd]))[0])
        return f"{start}, the chance of finding a true difference of {s.msd:g} is {share}."
    target = f"{now.needed:,} in each ({now.needed * s.groups:,} in all)"
    if s.n == now.needed:
        verdict = f"no smaller n meets the target of {s.msd:g}"
    else:
        needs = "needs only" if s.n > now.needed else "needs"
        verdict = f"the target of {s.msd:g} {needs} {target}"
    return f"{start}, two means must differ by {_number(now.msd)} to be significant; {verdict}."


def _share(chance: float) -> str:
    if chance > 0.99:
        return "over 99%"
    return f"{chance:.0%}" if chance >= 0.01 else "under 1%"


def _number(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"


DEFINITION = Definition(
    name="planning",
    title="Planning the sample size",
    question="How many observations does it take to tell two means apart?",
    setting=PlannedStudy,
    check=checked,
    constants=("first",),
    controls=controls,
    page_controls=page_controls,
    sweep="n",
    compute=compute,
    panels={"msd": msd_panel, "power": power_panel},
    sentence=sentence,
    things_to_try=(
        "Raise n until the target is just met. How often is a true difference as large as the "
        "target then found?",
        "Halve the target. Guess first: does it take twice the observations, or more?",
        "Go from 2 groups to 10, which have 45 pairs. By how much does the n needed in each grow?",
    ),
)
