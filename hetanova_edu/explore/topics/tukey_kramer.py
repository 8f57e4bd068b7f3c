"""Tukey–Kramer's true error rate over imbalance and variance ratio."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from hetanova_edu.display.palette import GREY, INK, SKY, VERMILION
from hetanova_edu.explore.arguments import MOST_GROUPS, check_level, number_between, whole_between
from hetanova_edu.explore.controls import Control, few, level, slider
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.experiments import Design, Rate, error_rate, verdict
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import Axis, Plot
from hetanova_edu.explore.selection import Names, Selection

IMBALANCES = (1, 2, 4, 8, 16)
RATIOS = (1 / 9, 1 / 4, 1 / 2, 1, 2, 4, 9)
N_DATASETS = 2**13
N_EQUAL = 2**17  # The theorem's effect is so slight that it takes more to see it.
RATIO_LABEL = "variance ratio: σ² of first ÷ σ² of last"

Row = dict[float, Rate]  # By variance ratio.
ErrorMap = dict[float, Row]  # By imbalance.


@dataclass(frozen=True)
class UnequalGroups:
    """From the first group to the last, n grows by `imbalance` and σ² falls by `ratio`."""

    groups: int
    imbalance: float
    ratio: float
    n: int
    alpha: float


def tukey_kramer(
    groups: int = 3,
    imbalance: float = 4,
    variance_ratio: float = 1,
    *,
    n: int = 5,
    alpha: float = 0.05,
    panels: Names = None,
) -> Explorer:
    """Map Tukey–Kramer's true family-wise error as sizes and variances grow apart.

    Parameters
    ----------
    groups : int
        From 2 to 10.
    imbalance : float
        The last group's size over the first's, from 1 to 16. Sizes rise by a constant factor.
    variance_ratio : float
        The first (smallest) group's variance over the last's, from 1/25 to 25. Standard
        deviations change by equal steps.
    n : int
        The first group's size, from 2 to 50.
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"groups"``, ``"map"``, ``"theorem"``, ``"ratio"``.

    Examples
    --------
    These are sizes 5, 10, 20 with variances 9, 4, 1.

    >>> print(tukey_kramer(groups=3, imbalance=4, variance_ratio=9).sentence)
    With the smallest group the noisiest, Tukey–Kramer's error rate is 2...%, far above the ...
    """
    return Explorer(DEFINITION, UnequalGroups(groups, imbalance, variance_ratio, n, alpha), panels)


def checked(s: UnequalGroups) -> UnequalGroups:
    """Return the setting, if it can be drawn."""
    return UnequalGroups(
        whole_between("groups", s.groups, 2, MOST_GROUPS),
        number_between("imbalance", s.imbalance, 1, 16),
        number_between("variance_ratio", s.ratio, 1 / 25, 25),
        whole_between("n", s.n, 2, 50),
        check_level(s.alpha),
    )


def design(s: UnequalGroups) -> Design:
    """Return the sizes and variances, with 1 as the smallest variance."""
    sd = np.linspace(s.ratio**0.5, 1, s.groups)
    n = tuple(round(s.n * s.imbalance ** (i / (s.groups - 1))) for i in range(s.groups))
    count = N_EQUAL if s.ratio == 1 else N_DATASETS
    return Design((s.groups,), n, tuple(((sd / sd.min()) ** 2).tolist()), s.alpha, count)


def compute(s: UnequalGroups) -> ErrorMap:
    """Simulate the whole map, of which the present design is one square."""
    return {
        imbalance: {
            ratio: error_rate("tukey", design(replace(s, imbalance=imbalance, ratio=ratio)))
            for ratio in sorted({*RATIOS, s.ratio})
        }
        for imbalance in sorted({*IMBALANCES, s.imbalance})
    }


def groups_panel(s: UnequalGroups, now: ErrorMap) -> Panel:
    """Draw the groups' sizes above their variances."""
    n, var, x = design(s).n, [round(each, 1) for each in design(s).var], np.arange(s.groups)
    axes = Axis(-0.5, s.groups - 0.5, ticks=()), Axis(0, 2, ticks={0.35: "σ²", 1.35: "n"})
    plot = Plot("The groups, from first to last", *axes, top=56, bottom=24)
    for row, (values, usual, color) in enumerate(((var, 3, GREY), (n, 4 * s.n, SKY))):
        top = row + 0.75 * np.array(values) / max(usual, *values)
        plot.spans("boxes", (x - 0.36, x + 0.36), (row, top), color, opacity=0.75)
        plot.label(x, top + 0.09, [f"{each:g}" for each in values])
    return plot.panel(f"Group sizes {str(n)[1:-1]}, with variances {str(var)[1:-1]}.")


def map_panel(s: UnequalGroups, now: ErrorMap) -> Panel:
    """Frame the present design on the map."""
    x, y = _steps(list(now[s.imbalance]), RATIO_LABEL), _steps(list(now), "imbalance")
    plot = Plot("True error rate, in per cent", x, y)
    plot.key(("below α", SKY, "area"), ("above α", VERMILION, "area"))
    for row, rates in enumerate(now.values()):
        for column, rate in enumerate(rates.values()):
            doublings = float(np.log2(max(rate.value, 1e-6) / s.alpha))
            color, opacity = VERMILION if doublings > 0 else SKY, min(abs(doublings) / 3, 0.65)
            square = (column - 0.5, column + 0.5), (row - 0.5, row + 0.5)
            plot.draw("boxes", *square, color, opacity=round(opacity, 2))
        plot.label(range(len(rates)), row, [rate.percent[:-1] for rate in rates.values()])
    column, row = list(now[s.imbalance]).index(s.ratio), list(now).index(s.imbalance)
    plot.draw("boxes", (column - 0.5, column + 0.5), (row - 0.5, row + 0.5), INK, width=5)
    every = [rate.value for rates in now.values() for rate in rates.values()]
    return plot.panel(
        f"A map of the error rate over imbalance and variance ratio, from {min(every):.1%} to "
        f"{max(every):.1%}. The present design has {now[s.imbalance][s.ratio].percent}."
    )


def theorem_panel(s: UnequalGroups, now: ErrorMap) -> Panel:
    """Magnify the map's column of equal variances."""
    rates = {imbalance: row[1] for imbalance, row in now.items()}
    x, here = _steps(list(now), "imbalance: n of last ÷ n of first"), s.ratio == 1 and s.imbalance
    return _profile("Equal variances: a slight effect", x, rates, here, s.alpha, (0.6, 1.2))


def ratio_panel(s: UnequalGroups, now: ErrorMap) -> Panel:
    """Follow the map's present row."""
    top = 1.1 * max(rate.value for row in now.values() for rate in row.values()) / s.alpha
    title, rates = f"Unequal variances, at imbalance {s.imbalance:g}", now[s.imbalance]
    return _profile(title, _steps(list(rates), RATIO_LABEL), rates, s.ratio, s.alpha, (0, top))


def _steps(values: list[float], label: str) -> Axis:
    """Return an axis on which the values stand at equal steps."""
    return Axis(-0.5, len(values) - 0.5, label, dict(enumerate(map(ratio_text, values))))


def _profile(title: str, x: Axis, rates: Row, here: float, alpha: float, span: Any) -> Panel:
    """Draw rates in per cent, between two multiples of α, and ring the present one."""
    scale = Axis(100 * alpha * span[0], 100 * alpha * span[1], "error rate, %")
    plot = Plot(title, x, scale, left=104)
    plot.key(("± 2 simulation SE", VERMILION, "dot"), ("α", INK, "dashes"))
    at, (y, se) = np.arange(len(rates)), 100 * np.array(list(rates.values())).T
    plot.rule(INK, y=100 * alpha, dashed=True)
    plot.draw("line", at, y, VERMILION, width=4)
    plot.draw("dots", at, y, VERMILION, size=6)
    plot.spans("segments", (at, at), (y - 2 * se, y + 2 * se), VERMILION, width=4)
    plot.draw("dots", at, np.where(np.equal(list(rates), here), y, np.nan), INK, size=16, width=4)
    listed = ", ".join(f"{rate.percent} at {ratio_text(key)}" for key, rate in rates.items())
    return plot.panel(f"{title}. The error rate by {x.label.partition(':')[0]}: {listed}.")


def ratio_text(value: float) -> str:
    """Write a ratio below 1 as a fraction, if it is a simple one."""
    fraction = Fraction(value).limit_denominator(25)
    simple = fraction.numerator == 1 and abs(fraction - value) < 1e-9
    return str(fraction) if simple else f"{value:.3g}"


def controls(s: UnequalGroups) -> list[Control]:
    """Offer more maps."""
    size = slider("Smallest n", s, "n", (2, 3, 5, 10, 20, 50))
    return [*page_controls(s, (2, 3, 4, 10, 6)), size, level(s)]


def page_controls(s: UnequalGroups, groups: tuple[int, ...] = (3, 10, 2)) -> list[Control]:
    """Offer a few maps, and a place on the map."""
    return [
        slider("Groups", s, "groups", few(s.groups, groups)),
        slider("Imbalance", s, "imbalance", IMBALANCES),
        slider("Variance ratio", s, "ratio", RATIOS, text=ratio_text),
    ]


def sentence(s: UnequalGroups, now: ErrorMap, shown: Selection) -> str:
    """Describe the design, and say what its simulated rate shows."""
    rate = now[s.imbalance][s.ratio]
    if s.ratio == 1:
        situation = f"equal variances and {'equal' if s.imbalance == 1 else 'unequal'} sizes"
    elif s.imbalance == 1:
        situation = "equal sizes but unequal variances"
    else:
        situation = f"the {'smallest' if s.ratio > 1 else 'largest'} group the noisiest"
    if "map" not in shown.panels and "ratio" not in shown.panels:
        if "theorem" not in shown.panels:
            return f"These are {s.groups} groups, with {situation}."
        if s.ratio != 1:  # Only the designs with equal variances are on show.
            return sentence(replace(s, ratio=1), now, shown)
    theorem = "does not cover unequal variances"
    if s.ratio == 1:
        exact = s.imbalance == 1 or s.groups == 2
        theorem = f"says {'exactly' if exact else 'at most'} {s.alpha:.0%}"
    return (
        f"With {situation}, Tukey–Kramer's error rate is {rate.percent} ± {2 * rate.se:.1%}, "
        f"{verdict(rate, s.alpha)} the promised {s.alpha:.0%}; the theorem {theorem}."
    )


DEFINITION = Definition(
    name="tukey_kramer",
    title="Tukey–Kramer's true error",
    question="Which hurts Tukey–Kramer more: unequal sizes or unequal variances?",
    setting=UnequalGroups,
    check=checked,
    controls=controls,
    page_controls=page_controls,
    sweep="ratio",
    compute=compute,
    panels={
        "groups": groups_panel,
        "map": map_panel,
        "theorem": theorem_panel,
        "ratio": ratio_panel,
    },
    sentence=sentence,
    things_to_try=(
        "Keep the variance ratio at 1 and raise the imbalance to 16. This is the conservativeness "
        "that the theorem proves. How large is it?",
        "With 3 groups at imbalance 4, move the variance ratio from 1/9 to 9, so that the noise "
        "passes from the largest group to the smallest.",
        "Set the imbalance to 1 and the variance ratio to 9, then go up to 10 groups. Do equal "
        "sizes keep the promise?",
    ),
)
