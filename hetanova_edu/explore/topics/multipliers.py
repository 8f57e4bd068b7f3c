"""Bonferroni's B, Tukey's T and Scheffé's S against groups, comparisons and degrees of freedom."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hetanova_edu.display.palette import GREY, INK, METHOD_COLORS
from hetanova_edu.explore.arguments import MOST_GROUPS, check_level, whole_between
from hetanova_edu.explore.controls import Control, few, level, slider
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import Axis, Plot, axis_limit
from hetanova_edu.explore.selection import Names, Selection
from hetanova_edu.methods.balanced import multiplier

GROUPS = tuple(range(2, MOST_GROUPS + 1))
CONTRASTS = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 21, 28, 36, 45, 66, 100)
DFS = (3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 40, 60, 120, 300)
NAMES = {"B": "Bonferroni", "T": "Tukey", "S": "Scheffé"}
KEYS = {"B": "bonferroni", "T": "tukey", "S": "scheffe"}
COLORS = {letter: METHOD_COLORS[key] for letter, key in KEYS.items()}


@dataclass(frozen=True)
class FamilySize:
    """The book's ``r``, ``g``, ``ν`` and ``α``."""

    groups: int
    contrasts: int
    df: int
    alpha: float


def multipliers(
    groups: int = 4,
    contrasts: int = 6,
    df: int = 15,
    *,
    alpha: float = 0.05,
    panels: Names = None,
    methods: Names = None,
) -> Explorer:
    """See which of B, T and S gives the narrowest intervals. The defaults are the KFC study's.

    Parameters
    ----------
    groups : int
        The number of levels, from 2 to 10.
    contrasts : int
        The number of planned comparisons, from 1 to 100.
    df : int
        The error degrees of freedom, from 3 to 300.
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"intervals"``, ``"contrasts"``, ``"groups"``, ``"df"``.
    methods : list of str, optional
        Show only these at first: ``"bonferroni"``, ``"tukey"``, ``"scheffe"``.

    Examples
    --------
    >>> print(multipliers(groups=4, contrasts=2, df=15).sentence)
    For 2 planned comparisons among 4 groups, Bonferroni (2.49) gives the narrowest intervals...
    """
    return Explorer(DEFINITION, FamilySize(groups, contrasts, df, alpha), panels, methods)


def checked(s: FamilySize) -> FamilySize:
    """Return the setting, if it can be drawn."""
    return FamilySize(
        whole_between("groups", s.groups, 2, MOST_GROUPS),
        whole_between("contrasts", s.contrasts, 1, CONTRASTS[-1]),
        whole_between("df", s.df, DFS[0], DFS[-1]),
        check_level(s.alpha),
    )


def values(s: FamilySize) -> dict[str, float]:
    """Return B, T and S. T is NaN if there are more comparisons than pairs for it to cover."""
    found = {x: multiplier(key, s.groups, s.df, s.alpha, s.contrasts) for x, key in KEYS.items()}
    return found if s.contrasts <= math.comb(s.groups, 2) else {**found, "T": math.nan}


def controls(s: FamilySize) -> list[Control]:
    """Offer r, g, ν and α."""
    return [*_sliders(s, CONTRASTS, DFS), level(s)]


def page_controls(s: FamilySize) -> list[Control]:
    """Offer g and ν at fewer stops."""
    contrasts = few(s.contrasts, (1, 2, 3, 4, 5, 6, 7, 8, 10, 45, 21, 15))
    return _sliders(s, contrasts, few(s.df, (5, 10, 15, 60, 30)))


def _sliders(s: FamilySize, contrasts: Sequence[int], dfs: Sequence[int]) -> list[Control]:
    g = slider("Comparisons g", s, "contrasts", contrasts)
    return [slider("Groups r", s, "groups", GROUPS), g, slider("Error df ν", s, "df", dfs)]


def intervals_panel(s: FamilySize, now: dict[str, float]) -> Panel:
    """Draw the three intervals round one estimate."""
    x = Axis(-_limit(now), _limit(now), "standard errors from the estimate")
    y = Axis(3, 0, ticks=())
    plot = Plot("The interval: estimate ± multiplier × SE", x, y, left=34, top=64)
    for row, (letter, value) in enumerate(now.items()):
        color, text = COLORS[letter], f"{NAMES[letter]} {letter} = {value:.2f}"
        with plot.of_method(KEYS[letter]):
            if math.isnan(value):
                text = _too_many_for_tukey(s)
                plot.label(0, row + 0.5, [text], GREY, size=28)
            else:
                plot.draw("segments", (-value, value), row + 0.68, color, width=22)
                plot.draw("dots", 0, row + 0.68, INK, size=6)
                plot.label(0, row + 0.3, [text], color, size=28, bold=True)
            plot.describe(f"{text}.")
    return plot.panel("Each method's interval round one estimate.")


def contrasts_panel(s: FamilySize, now: dict[str, float]) -> Panel:
    """Vary g, holding r and ν."""
    x = Axis(1, 100, "planned comparisons g", (1, 3, 10, 30, 100), log=True)
    trends = "B grows", "T stays level", "S stays level"
    plot = _curves("More comparisons", x, s, "contrasts", CONTRASTS, trends)
    return plot.panel("The multiplier against the number of comparisons.")


def groups_panel(s: FamilySize, now: dict[str, float]) -> Panel:
    """Vary r, holding g and ν."""
    x, trends = Axis(2, MOST_GROUPS, "groups r", GROUPS), ("B level", "T grows", "S grows")
    plot = _curves("More groups", x, s, "groups", GROUPS, trends)
    every_pair = [multiplier(KEYS["B"], r, s.df, s.alpha) for r in GROUPS]
    with plot.of_method(KEYS["B"]):
        plot.key(("B, all pairs", COLORS["B"], "dashes"))
        plot.draw("line", GROUPS, every_pair, COLORS["B"], width=4, dashed=True)
    return plot.panel("The multiplier against the number of groups.")


def df_panel(s: FamilySize, now: dict[str, float]) -> Panel:
    """Vary ν, holding r and g."""
    x = Axis(3, 300, "error degrees of freedom ν", (3, 10, 30, 100, 300), log=True)
    plot = _curves("More data", x, s, "df", DFS, ("B shrinks", "T shrinks", "S shrinks"))
    return plot.panel("The multiplier against the degrees of freedom.")


def _limit(now: dict[str, float]) -> float:
    return axis_limit(1.05 * np.nanmax(list(now.values())), (6, 10, 20, 40))


def _curves(title: str, x: Axis, s: FamilySize, name: str, stops: Any, trends: Any) -> Plot:
    here, now = getattr(s, name), values(s)
    plot = Plot(title, x, Axis(1.5, _limit(now), "multiplier"))
    plot.rule(GREY, x=here, width=14, opacity=0.16)
    found = {stop: values(replace(s, **{name: stop})) for stop in sorted({*stops, here})}
    for (letter, color), trend in zip(COLORS.items(), trends, strict=True):
        with plot.of_method(KEYS[letter]):
            plot.key((trend, color, "line"))
            plot.draw(
                "line", list(found), [each[letter] for each in found.values()], color, width=5
            )
            plot.draw("dots", here, now[letter], color, size=9)
            plot.describe(f"{trend}.")
    return plot


def _too_many_for_tukey(s: FamilySize) -> str:
    pairs = math.comb(s.groups, 2)
    return f"Tukey covers only the {pairs} pairs" if pairs > 1 else "Tukey covers one pair"


def sentence(s: FamilySize, now: dict[str, float], shown: Selection) -> str:
    """Name the narrowest of the methods on show that is valid."""
    letters = [letter for letter, key in KEYS.items() if key in shown.methods]
    named = {letter: f"{NAMES[letter]} ({value:.2f})" for letter, value in now.items()}
    if s.groups == 2 and s.contrasts == 1:
        subject = ("the multiplier is", "both are", "all three are")[len(letters) - 1]
        return f"Two groups allow one comparison, so {subject} the ordinary t ({now['B']:.2f})."
    noun = "comparisons" if s.contrasts > 1 else "comparison"
    start = f"For {s.contrasts} planned {noun} among {s.groups} groups"
    if letters == ["T"] and math.isnan(now["T"]):
        return f"{start}, there is no T: {_too_many_for_tukey(s)}."
    if len(letters) == 1:
        return f"{start}, {NAMES[letters[0]]}'s multiplier is {now[letters[0]]:.2f}."
    general = min((letter for letter in letters if letter != "T"), key=now.__getitem__)
    advice = f"{named[general]} gives the narrowest intervals"
    if "T" in letters and s.groups > 2 and now["T"] < now[general]:
        advice = (
            f"{named['T']} gives the narrowest intervals if all are pairs, and otherwise "
            f"{named[general]} does"
        )
    if "S" in letters:
        advice += "; only Scheffé covers every contrast the data might suggest"
    return f"{start}, {advice}."


DEFINITION = Definition(
    name="multipliers",
    title="The multipliers B, T and S",
    question="Which method gives the narrowest intervals: Bonferroni, Tukey or Scheffé?",
    setting=FamilySize,
    check=checked,
    controls=controls,
    page_controls=page_controls,
    sweep="contrasts",
    compute=values,
    panels={
        "intervals": intervals_panel,
        "contrasts": contrasts_panel,
        "groups": groups_panel,
        "df": df_panel,
    },
    methods=tuple(KEYS.values()),
    sentence=sentence,
    things_to_try=(
        "With 4 groups and 15 df, lower g from all 6 pairs. How few planned pairs does it take "
        "for Bonferroni to beat Tukey?",
        "Now raise g past 6. When does Scheffé, which covers every contrast, become narrower than "
        "Bonferroni?",
        "Take 10 groups and all 45 pairs, and lower ν to 5. Which multiplier suffers most?",
    ),
)
