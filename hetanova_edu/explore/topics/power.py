"""A real difference against each method's power, interval width and error."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.display.palette import INK, METHOD_COLORS
from hetanova_edu.errors import check_choice, listing
from hetanova_edu.explore.arguments import MOST_GROUPS, number_between
from hetanova_edu.explore.controls import OWN, Control, control, level, presets, slider
from hetanova_edu.explore.definition import Definition, Sweep
from hetanova_edu.explore.experiments import Design, Rate, applied, common_verdict, rate, short_name
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import Axis, Plot, axis_limit
from hetanova_edu.explore.selection import Names, Selection
from hetanova_edu.explore.topics import groups, max_q
from hetanova_edu.explore.topics.curves import curve_plot, rate_curves
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.numerics.arrays import Floats

DIFFERENCES = (0.25, 0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
TOO_HIGH = "above", "far above"
PRESETS = {
    **dict(list(max_q.PRESETS.items())[:4]),
    "Two noisy, two quiet": {"n": (5, 5, 30, 30), "var": (9, 9, 1, 1)},
}
TAIL, WIDE = np.r_[-1, np.linspace(-1, 4, 24)], 1.3 * np.linspace(-1.45, 1.45, 25) ** 3
OUTLINES = {  # Each shape's density, up to a factor.
    "normal": groups.BELL,
    "skewed": (TAIL, np.r_[0, np.exp(-1 - TAIL[1:])]),
    "heavy-tailed": (WIDE, (1 + WIDE**2) ** -2),  # t on 3 df, with variance 1.
}


@dataclass(frozen=True)
class GroupsAndDifference(groups.Groups):
    """The edited group's true mean is `difference` above the rest. `unit` scales that slider."""

    difference: float = 2
    errors: str = "normal"
    unit: float = 1


class PowerWidthError(NamedTuple):
    """Each method's power, the mean width of its intervals, and its error rate."""

    power: dict[str, Rate]
    width: dict[str, float]
    error: dict[str, Rate]


def power(
    n: ArrayLike = (5, 10, 20),
    var: ArrayLike = (9, 4, 1),
    *,
    alpha: float = 0.05,
    panels: Names = None,
    methods: Names = None,
) -> Explorer:
    """Raise one group's mean, and see which method finds it, with what intervals and what error.

    Power is the chance that a pair which truly differs is found to, averaged over those pairs.
    Error is the chance that any interval misses its true difference, which is the Type-I error
    when all means are equal.

    It has the first four presets of `max_q`, and "Two noisy, two quiet": sizes 5, 5, 30, 30 with
    variances 9, 9, 1, 1.

    Parameters
    ----------
    n, var : array_like
        The size and the true variance of each of 2 to 10 groups. One number serves for all.
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"design"``, ``"power"``, ``"width"``, ``"error"``.
    methods : list of str, optional
        Show only these at first: ``"tukey"``, ``"games-howell"``, ``"pb"``, ``"pb-guarded"``.

    Examples
    --------
    >>> print(power(n=(5, 10, 20), var=(9, 4, 1)).sentence)
    With group 3's mean 2 higher, ... But erring ... the power of Tukey–Kramer (2...%).
    """
    given = GroupsAndDifference(n, var, alpha, groups.asks_for_guard(methods))  # type: ignore[arg-type]
    given = checked(given)
    unit = 10.0 ** round(math.log10(max(given.var)) / 2 - 0.2)
    start = replace(given, group=MOST_GROUPS, difference=2 * unit, unit=unit)
    return Explorer(DEFINITION, start, panels, methods)


def checked(s: GroupsAndDifference) -> GroupsAndDifference:
    """Return the setting, if it can be drawn."""
    difference = number_between("the difference", s.difference, s.unit / 1000, s.unit * 1000)
    errors = check_choice("errors", s.errors, OUTLINES)
    return replace(groups.checked("power", s), difference=difference, errors=errors)


@lru_cache(maxsize=64)  # Enough for every method, design and shape of a page.
def intervals(key: str, design: Design) -> tuple[ComparisonMethod, Floats]:
    """Return a method and its half-widths, which are the same whatever the true means."""
    method = applied(key, design, 499 if design.alpha >= 0.05 else 999)
    return method, method.critical_value() * method.estimates[1]


def compute(s: GroupsAndDifference) -> PowerWidthError:
    """Add the true differences to estimates that were simulated with none."""
    design, methods = s.study(s.errors)
    outcome, means = PowerWidthError({}, {}, {}), np.array(_means(s))
    for key in methods:
        method, half = intervals(key, design)
        noise, true = method.estimates[0], method.family.contrasts.estimate(means, np.abs(means))[0]
        found = np.abs(noise[true != 0] + true[true != 0, None]) > half[true != 0]
        outcome.power[key] = rate(method, found.mean(axis=0))
        outcome.width[key] = float(2 * half.mean())
        outcome.error[key] = rate(method, np.asarray((np.abs(noise) > half).any(axis=0)))
    return outcome


def _means(s: GroupsAndDifference) -> list[float]:
    return [s.difference if index == s.edited else 0.0 for index in range(len(s.n))]


def controls(s: GroupsAndDifference) -> list[Control]:
    """Offer the raised group's n and σ² too."""
    difference, shape, guarded = _common(s)
    raised = groups.group_choice("Raise group", s, selects=False)
    sizes = [*groups.sliders(s), groups.scale_slider(s)]
    design = [presets(s, PRESETS), groups.count_slider(s), *groups.entries(s)]
    return [*design, raised, difference, *sizes, shape, level(s), guarded]


def page_controls(s: GroupsAndDifference) -> list[Control]:
    """Offer the presets, with the first or the last group raised."""
    # An address knows a pinned frame by its number, so this order must stay.
    order = dict.fromkeys(["Small groups noisy", *PRESETS])
    designs = {(PRESETS[name]["n"], PRESETS[name]["var"]): name for name in order}
    if (s.n, s.var) not in designs:
        designs = {(s.n, s.var): OWN, **designs}
    raised = control("choice", "Raise group", s, "group", {0: "first", MOST_GROUPS: "last"})
    return [control("menu", "Preset", s, "n,var", designs), raised, *_common(s)]


def _common(s: GroupsAndDifference) -> list[Control]:
    stops = [s.unit * each for each in DIFFERENCES]
    return [
        slider("Difference", s, "difference", stops, axis="real difference in the raised group"),
        control("menu", "Shape", s, "errors", list(OUTLINES)),
        groups.guard_switch(s),
    ]


def power_panel(s: GroupsAndDifference, now: PowerWidthError, sweep: Sweep) -> Panel:
    """Draw each method's power against the slider last moved."""
    y, log = Axis(0, 1, form="{:.0%}"), sweep.slider.name != "difference"
    plot = curve_plot("Power: a real difference is found", sweep, y, log=log, height=1090)
    rate_curves(plot, sweep, now, "power")
    return plot.panel(f"Power against {sweep.slider.axis}.")


def width_panel(s: GroupsAndDifference, now: PowerWidthError) -> Panel:
    """Draw the mean width of each method's intervals."""
    x = Axis(0, axis_limit(max(now.width.values()) / s.unit * 10, (1, 2, 5)) * s.unit / 10)
    bars = {key: (width, f"{width:#.3g}") for key, width in now.width.items()}
    return _bars("Interval width", x._replace(label="mean width, over all pairs"), bars)


def error_panel(s: GroupsAndDifference, now: PowerWidthError) -> Panel:
    """Draw each method's error rate against α."""
    limit = axis_limit(max(each.value for each in now.error.values()), (0.3, 0.5, 1))
    x = Axis(0, limit, f"dashes: the promised {s.alpha:.0%}", form="{:.0%}")
    bars = {key: (each.value, f"{each.percent} {each.margin}") for key, each in now.error.items()}
    return _bars("Error: any interval misses the truth", x, bars, s.alpha)


def _bars(title: str, x: Axis, bars: dict[str, tuple[float, str]], at: float = np.nan) -> Panel:
    plot = Plot(title, x, Axis(len(bars), 0, ticks=()), left=30, top=56)
    for row, (key, (value, text)) in enumerate(bars.items()):
        color = METHOD_COLORS[key]
        with plot.of_method(key):
            plot.label(0, row + 0.25, [short_name(key)], color, align="left")
            plot.label(x.high, row + 0.25, [text], color, align="right", size=28, bold=True)
            plot.draw("boxes", (0, value), (row + 0.48, row + 0.8), color)
            plot.draw("boxes", (0, value), (row + 0.84, row + 0.94), color, opacity=0, pin=True)
            plot.draw("segments", at, (row + 0.42, row + 0.9), INK, width=3, dashed=True)
            plot.describe(f"{short_name(key)} {text}.")
    return plot.panel(f"{title}.")


def design_panel(s: GroupsAndDifference, _: PowerWidthError) -> Panel:
    """Draw the populations, one of them raised."""
    shape = f"; {s.errors} populations"
    return groups.populations_panel(s, _means(s), outline=OUTLINES[s.errors], more=shape)


def sentence(s: GroupsAndDifference, now: PowerWidthError, shown: Selection) -> str:
    """Give each method's power, and name those that gain some by breaking their promise."""
    keys = [key for key in now.power if key in shown.methods]

    def each(numbers: dict[str, str]) -> str:
        return listing(f"{numbers[key]} for {short_name(key)}" for key in keys)

    start = f"With group {s.edited + 1}'s mean {s.difference:g} higher"
    if keys and "power" in shown.panels:
        powers = each({key: f"{rate.value:.0%}" for key, rate in now.power.items()})
        end = f" {_broken_promises(s, now, keys)}." if "error" in shown.panels else ""
        return f"{start}, the power is {powers}.{end}"
    parts = []
    if keys and "width" in shown.panels:
        widths = each({key: f"{width:#.3g}" for key, width in now.width.items()})
        parts.append(f"an interval's mean width is {widths}")
    if keys and "error" in shown.panels:
        errors = each({key: rate.percent for key, rate in now.error.items()})
        parts.append(f"the chance that any interval misses is {errors}")
    return f"{start}, {'; '.join(parts) or 'every pair that includes it really differs'}."


def _broken_promises(s: GroupsAndDifference, now: PowerWidthError, keys: list[str]) -> str:
    design = s.study().design
    high = [key for key in keys if common_verdict(now.error[key], design) in TOO_HIGH]
    if not high:
        return f"No error rate is much above the promised {s.alpha:.0%}"
    errors = listing(f"{short_name(key)} ({now.error[key].percent})" for key in high)
    return f"But erring more than the promised {s.alpha:.0%} flatters the power of {errors}"


DEFINITION = Definition(
    name="power",
    title="Power, width and error",
    question="When one mean really differs, how often does each method find it?",
    setting=GroupsAndDifference,
    check=checked,
    constants=("unit",),
    controls=controls,
    page_controls=page_controls,
    sweep="difference",
    compute=compute,
    design=design_panel,
    curves={"power": power_panel},
    panels={"width": width_panel, "error": error_panel},
    methods=groups.METHODS,
    switched=("pb-guarded",),
    sentence=sentence,
    things_to_try=(
        "Choose “Large groups noisy” and raise the first group. Tukey–Kramer errs less often than "
        "it may: what does that cost?",
        "Choose “Many small groups”. The variances really are equal, so which method wins?",
        "Choose “Two noisy, two quiet” and raise the last group by 1. The bootstrap's one critical "
        "value makes the quiet pair pay for the noisy ones. Try the guarded PB.",
        "Choose “Small groups noisy” and make the shape skewed. Does any method keep its promise?",
    ),
)
