"""A row of groups, with its controls and its picture: shared by `max_q` and `power`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from hetanova_edu.display.palette import GREY, INK, SKY
from hetanova_edu.errors import InputError
from hetanova_edu.explore.arguments import (
    ELSEWHERE,
    LARGEST_SCALE,
    MOST_GROUPS,
    check_design,
    check_level,
    whole_between,
)
from hetanova_edu.explore.controls import Control, control, slider
from hetanova_edu.explore.experiments import Design, Study
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import Axis, Plot
from hetanova_edu.explore.selection import Names, names

Stops = Sequence[float]

METHODS = ("tukey", "games-howell", "pb", "pb-guarded")
SIZES = (2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100)
VARIANCES = (0.25, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 16, 25)
SCALES = (1, 2, 3, 4, 5, 7, 10, 15, 20)
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
Z = np.linspace(-3.2, 3.2, 25)
BELL = Z, np.exp(-(Z**2) / 2)


@dataclass(frozen=True)
class Groups:
    """Every n is multiplied by `scale`. The sliders edit the group at index `group`."""

    n: tuple[int, ...]
    var: tuple[float, ...]
    alpha: float
    guarded: bool = False
    scale: int = 1
    group: int = 0

    @property
    def edited(self) -> int:
        """The group that the sliders edit, which is the last if `group` has been dropped."""
        return min(self.group, len(self.n) - 1)

    def study(self, errors: str = "normal") -> Study:
        """Draw fewer experiments of many groups, since the work grows with the number of pairs."""
        sizes, count = tuple(n * self.scale for n in self.n), 4096 if len(self.n) <= 4 else 2048
        design = Design((len(sizes),), sizes, self.var, self.alpha, count, errors=errors)
        return Study(design, METHODS if self.guarded else METHODS[:-1])


AnyGroups = TypeVar("AnyGroups", bound=Groups)


def checked(name: str, s: AnyGroups) -> AnyGroups:
    """Return a setting of the explorer `name`, if it can draw it."""
    truth = check_design(s.n, s.var)
    if len(truth.shape) > 1:
        raise InputError(f"{name} takes one list of groups. For a table use he.explore.factorial.")
    if len(truth.n) > MOST_GROUPS:
        raise InputError(f"{name} can draw {MOST_GROUPS} groups, not {len(truth.n)} ({ELSEWHERE}).")
    return replace(
        s,
        n=tuple(truth.n.tolist()),
        var=tuple(truth.var.tolist()),
        alpha=check_level(s.alpha),
        guarded=bool(s.guarded),
        scale=whole_between("the multiplier", s.scale, 1, LARGEST_SCALE),
        group=whole_between("group", s.group, 0, MOST_GROUPS),
    )


def asks_for_guard(methods: Names) -> bool:
    """Say whether the guarded bootstrap is named, which turns its switch on."""
    return methods is not None and "pb-guarded" in names("methods", methods, METHODS)


def count_slider(s: Groups) -> Control:
    """Offer to drop groups from the end, or to add copies of the last."""

    def resize(old: Groups, value: float) -> Groups:
        count = whole_between("the number of groups", value, 2, MOST_GROUPS)
        n, var = ((each + each[-1:] * count)[:count] for each in (old.n, old.var))
        return replace(old, n=n, var=var)  # type: ignore[arg-type]

    return slider("Groups", s, "groups", range(2, MOST_GROUPS + 1), value=len(s.n), change=resize)


def group_choice(label: str, s: Groups, selects: bool) -> Control:
    """Offer the group that the sliders edit."""
    numbers = {index: str(index + 1) for index in range(len(s.n))}
    return control("choice", label, s, "group", numbers, value=s.edited, selects=selects)


def sliders(s: Groups, sizes: Stops = SIZES, variances: Stops = VARIANCES) -> list[Control]:
    """Offer one group's n and σ²."""
    return [_slider(s, "n", s.edited, sizes), _slider(s, "var", s.edited, variances)]


def entries(s: Groups) -> list[Control]:
    """Offer every group's n and σ², to be typed."""
    return [
        replace(_slider(s, name, index, ()), kind="entry", name=f"{name}.{index + 1}", axis="")
        for index in range(len(s.n))
        for name in ("n", "var")
    ]


def _slider(s: Groups, name: str, index: int, stops: Stops) -> Control:
    def change(old: Groups, value: float) -> Groups:
        values = getattr(old, name)
        return replace(old, **{name: (*values[:index], value, *values[index + 1 :])})  # type: ignore[arg-type]

    number = str(index + 1).translate(SUBSCRIPTS)
    label = f"Size n{number}" if name == "n" else f"Variance σ{number}²"
    axis = f"{label.lower()} of group {index + 1}"
    if name == "n" and s.scale > 1:
        axis += f", before × {s.scale}"
    return slider(label, s, name, stops, value=getattr(s, name)[index], change=change, axis=axis)


def scale_slider(s: Any, stops: Stops = SCALES) -> Control:
    """Offer more data in every group."""
    return slider("Every size ×", s, "scale", stops, axis="more data: every size multiplied by")


def guard_switch(s: Any) -> Control:
    """Offer the guarded bootstrap as one more method."""
    options = {False: "off", True: "on"}
    return control("switch", "Guarded PB", s, "guarded", options, needs=("pb-guarded",))


def populations_panel(
    s: Groups, means: Stops, samples: Any = (), outline: Any = BELL, more: str = ""
) -> Panel:
    """Draw each population on its side, with any sample from it, over its n and σ².

    The description is also the caption of a pinned copy, so `more` gives the rest of the setting.
    """
    groups, n, sd = len(s.n), s.study().design.n, np.sqrt(s.var)
    # One scale serves the sliders' whole range, so that a growing variance is seen to grow.
    limit = 11.0 if 0.5 <= sd.max() <= 5 else float(f"{3.5 * sd.max():.1g}")
    title = "The truth: one mean differs" if any(means) else "The truth: all means are equal"
    x_axis, y_axis = Axis(0, groups, ticks=()), Axis(-limit, limit, ticks=())
    plot = Plot(title, x_axis, y_axis, height=370, left=56, right=6, top=50, bottom=80, size=32)
    x, width, (z, height) = np.arange(groups) + 0.5, min(0.46, 0.11 * groups), outline
    for index, mean in enumerate(means):
        across, up = width * np.r_[height, -height[::-1]], mean + sd[index] * np.r_[z, z[::-1]]
        plot.draw("line", x[index] + across, up, SKY, opacity=0.75 if index == s.edited else 0.35)
    plot.rule(GREY, y=0, width=2)
    plot.spans("segments", (x - width, x + width), (means, means), INK, width=3)
    for index, values in enumerate(samples):
        shown = sd[index] * values[: 120 // groups]
        # Steps of the golden ratio spread any number of points evenly.
        jitter = ((0.5 + 0.618 * np.arange(len(shown))) % 1 - 0.5) * width
        shown = np.where(np.abs(shown) < limit, shown, np.nan)
        plot.draw("dots", x[index] + jitter, shown, INK, size=5 if groups <= 6 else 3.5)
    size = min(32, 1150 // (groups * max(len(f"{each:.4g}") for each in (*n, *s.var))))
    for name, row, y in (("n", n, -1.16 * limit), ("σ²", s.var, -1.5 * limit)):
        plot.label(-0.04 * groups, y, [name], size=32, bold=True)
        plot.label(x, y, [f"{each:.4g}" for each in row], size=size)
    raised = "".join(f" Group {i + 1}'s mean is {m:g} higher." for i, m in enumerate(means) if m)
    sizes, variances = (", ".join(f"{each:g}" for each in row) for row in (n, s.var))
    return plot.panel(f"Sizes {sizes}; variances {variances}; α = {s.alpha:g}{more}.{raised}")
