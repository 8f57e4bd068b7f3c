"""The key to the homework on contrasts and Bonferroni: a function for each answer."""

from statistics import NormalDist
from typing import Any

import numpy as np

import hetanova_edu as he
from hetanova_edu.homework import kit
from hetanova_edu.homework.kit import (
    Band,
    Choice,
    Data,
    Floats,
    Function,
    Names,
    Number,
    beyond,
    bonferroni,
    interval,
)

from .data import PLANNED, contrast

TOTAL_DF = "This uses N − 1 degrees of freedom. The MSE has N − r: each group's mean costs one."
ONE_TAIL = "All of α is in one tail. A two-sided interval puts half of it in each."
NOT_DIVIDED = "This is for one comparison alone. Divide α by the number in the family."
PLAIN_AVERAGE = "The variances have been averaged equally. Weight each by its n − 1."
BY_SIZE = "The variances have been weighted by n. Weight each by n − 1, and divide by their sum."
NOT_POOLED = "This uses each group's own variance. With a common variance, use the MSE for all."
NOT_SQUARED = "The coefficients have not been squared in the standard error."
NO_SIZES = "The group sizes are missing: each squared coefficient is divided by its n."
NORMAL = "This uses the normal distribution. The variance is estimated, so use t."
OTHER_LEVEL = "This is for 95% confidence. Use your own level."
FAMILIES = {"a": 1, "b": 2, "c": 4, "d": 6, "e": 10}


def prepare(data: Data) -> Data:
    cells = he.Cells.from_data(data["seedlings"], "height", "compost")
    c = np.array(contrast(data["first"], data["others"]))
    estimate, se, _ = kit.row(he.compare(cells, "lsd", contrasts={"c": c}), 0)
    t = kit.t_values(he.compare(cells, "bonferroni", contrasts=PLANNED))
    alpha = (100 - data["level"]) / 100
    return data | {"cells": cells, "c": c, "estimate": estimate, "se": se, "t": t, "alpha": alpha}


def mse(data: Data) -> Number:
    cells = data["cells"]
    total, sse = cells.n.sum(), cells.mse * cells.df
    mistakes = {
        "This is the pooled standard deviation. Square it for the variance.": cells.mse**0.5,
        PLAIN_AVERAGE: cells.var.mean(),
        "This is the sum of squares. Divide it by its degrees of freedom.": sse,
        "The sum of squares has been divided by the number of seedlings, not by ν.": sse / total,
        TOTAL_DF: sse / (total - 1),
    }
    return Number(cells.mse, "contrast-se", mistakes)


def df_error(data: Data) -> Number:
    total = int(data["cells"].n.sum())
    mistakes = {
        "This allows for one estimated mean. Each group's mean costs a degree of freedom.": total
        - 1,
        "This counts the seedlings. Each estimated mean costs a degree of freedom.": total,
        "These are the degrees of freedom between the groups, not within them.": 4,
    }
    return Number(total - 5, "contrast-se", mistakes)


def coefficients(data: Data) -> Number:
    c = data["c"]
    mistakes = {
        kit.FLIPPED: -c,
        "This is a multiple of the contrast. The first compost's coefficient should be 1.": (
            len(data["others"]) * c
        ),
        "The other composts have been added up. Average them, so that the sum is zero.": np.sign(c),
    }
    return Number(c, "contrast-se", mistakes)


def estimate(data: Data) -> Number:
    c, n, mean = data["c"], data["cells"].n, data["cells"].mean
    mistakes = {
        kit.FLIPPED: -data["estimate"],
        "The other composts' seedlings have been thrown together, so larger groups count for more. "
        "Average their means equally.": mean[c > 0][0] - np.average(mean, weights=n * (c < 0)),
        "The other composts' means have been added up, and not averaged.": np.sign(c) @ mean,
    }
    return Number(data["estimate"], "contrast-se", mistakes)


def se(data: Data) -> Number:
    c, cells, se = data["c"], data["cells"], data["se"]
    mistakes = {
        kit.NO_ROOT: se**2,
        kit.SD_FOR_VARIANCE: se / cells.mse**0.25,
        NOT_POOLED: np.sqrt(c**2 @ (cells.var / cells.n)),
        NO_SIZES: np.sqrt(cells.mse * c @ c),
        NOT_SQUARED: np.sqrt(cells.mse * (abs(c) / cells.n).sum()),
    }
    return Number(se, "contrast-se", mistakes)


def _wrong_multipliers(df: float, alpha: float) -> dict[str, float]:
    return {
        ONE_TAIL: bonferroni(1, df, 2 * alpha),
        "This uses the degrees of freedom between groups, not the MSE's.": bonferroni(1, 4, alpha),
        NORMAL: NormalDist().inv_cdf(1 - alpha / 2),
        OTHER_LEVEL: bonferroni(1, df),
    }


def t_alone(data: Data) -> Number:
    df, alpha = data["cells"].df, data["alpha"]
    t = bonferroni(1, df, alpha)
    mistakes = _wrong_multipliers(df, alpha) | {
        TOTAL_DF: bonferroni(1, df + 4, alpha),
        "This is the lower quantile. A multiplier is positive: take the upper one.": -t,
    }
    mistakes |= kit.from_table(lambda row: bonferroni(1, row, alpha), df)
    return Number(t, "contrast-interval", mistakes)


def interval_alone(data: Data) -> Number:
    df, alpha, estimate, se = data["cells"].df, data["alpha"], data["estimate"], data["se"]
    t = bonferroni(1, df, alpha)
    mistakes = {why: interval(estimate, k * se) for why, k in _wrong_multipliers(df, alpha).items()}
    mistakes |= {
        kit.FLIPPED: interval(-estimate, t * se),
        "The multiplier is missing: this is one standard error each way.": interval(estimate, se),
    }
    mistakes |= kit.from_table(lambda row: interval(estimate, bonferroni(1, row, alpha) * se), df)
    return Number(interval(estimate, t * se), "contrast-interval", mistakes)


def meaning(data: Data) -> Choice:
    right = {"grower": "c", "owner": "d", "buyer": "a", "student": "b"}[data["reader"]]
    replies = {
        "a": "That fault is to speak of single seedlings. Does your reader mention them?",
        "b": "That fault is to predict a new trial's estimate. Is that what your reader predicts?",
        "c": "The level is the share of intervals, over many trials, that contain the true "
        "contrast. Your reader says that it is the share, or the chance, of something else.",
        "d": "That fault is to give a chance that the composts differ. Does your reader give one?",
    }
    return Choice(right, "contrast-interval", replies)


def chance_if_independent(data: Data) -> Number:
    g, alpha = data["questions"], data["alpha"]
    none = (1 - alpha) ** g
    mistakes = {
        "This is the chance that every interval covers its true value. Take it from 1.": none,
        "Adding the chances counts twice the trials in which two intervals miss. Start from the "
        "chance that none does.": g * alpha,
        "This is the chance for one interval alone.": alpha,
        "This is a percentage. Give a number between 0 and 1.": 100 * (1 - none),
        OTHER_LEVEL: 1 - 0.95**g,
    }
    return Number(1 - none, "family-wise-error", mistakes)


def chance_at_most(data: Data) -> Number:
    g, alpha = data["questions"], data["alpha"]
    mistakes = {
        "This holds for independent intervals. The bound must hold for any.": 1 - (1 - alpha) ** g,
        "This divides α, which is the remedy. These intervals have not been adjusted.": alpha / g,
        "This is the least that the joint confidence can be, not the chance of a miss.": 1
        - g * alpha,
        OTHER_LEVEL: g * 0.05,
    }
    return Number(g * alpha, "bonferroni-family", mistakes)


def B(data: Data) -> Number:
    g, df, alpha = data["questions"], data["cells"].df, data["alpha"]
    mistakes = {
        NOT_DIVIDED: bonferroni(1, df, alpha),
        ONE_TAIL: bonferroni(g, df, 2 * alpha),
        TOTAL_DF: bonferroni(g, df + 4, alpha),
        "α has been divided by the number of composts. Count the questions.": bonferroni(
            5, df, alpha
        ),
        "α has been divided by the number of pairs. Count the questions.": bonferroni(
            10, df, alpha
        ),
        OTHER_LEVEL: bonferroni(g, df),
    }
    mistakes |= kit.from_table(lambda row: bonferroni(g, row, alpha), df)
    return Number(bonferroni(g, df, alpha), "bonferroni-family", mistakes)


def _row(c: Floats, n: Any, mean: Floats, var: Floats, g: int) -> list[float]:
    cells = he.Cells.from_summary(n, mean, var=var)
    return kit.row(he.compare(cells, "bonferroni", contrasts={"c": c}, family_size=g), 0)


def _interval(*example: Any) -> Band:
    estimate, se, b = _row(*example)
    return interval(estimate, b * se)


def _slips(c: Floats, n: Any, mean: Floats, var: Floats, g: int) -> dict[str, Band]:
    estimate, se, b = _row(c, n, mean, var, g)
    df = (n - 1).sum()
    mse = (n - 1) @ var / df
    margins = {
        NOT_DIVIDED: bonferroni(1, df) * se,
        ONE_TAIL: bonferroni(g, df, 0.1) * se,
        TOTAL_DF: bonferroni(g, n.sum() - 1) * se,
        NORMAL: NormalDist().inv_cdf(1 - 0.025 / g) * se,
        "α has been divided by the number of groups, not by g.": bonferroni(len(n), df) * se,
        kit.SD_FOR_VARIANCE: b * se / mse**0.25,
        "The standard error lacks its square root.": b * se**2,
        PLAIN_AVERAGE: b * se * np.sqrt(var.mean() / mse),
        BY_SIZE: b * se * np.sqrt(n @ var / n.sum() / mse),
        NOT_POOLED: b * np.sqrt(c**2 @ (var / n)),
        NOT_SQUARED: b * np.sqrt(mse * abs((c / n).sum())),
        NO_SIZES: b * np.sqrt(mse * c @ c),
        "The lower end is above the upper. Take the upper quantile of t, which is positive.": -b
        * se,
    }
    return {why: Band.of([estimate - margin, estimate + margin]) for why, margin in margins.items()}


bonferroni_interval = Function(
    _interval,
    "bonferroni-family",
    slips=_slips,
    examples=[
        (*map(np.array, ([0.5, 0.5, -1], [3, 4, 8], [12.0, 15, 11.5], [9.0, 6, 2.5])), 7),
        (*map(np.array, ([2.0, 0, -1, -1], [2, 9, 3, 5], [4.0, 7, 6, 5], [0.9, 0.1, 0.4, 0.2])), 2),
    ],
)


def significant_alone(data: Data) -> Names:
    t, alone, together = data["t"], *(bonferroni(g, data["cells"].df) for g in (1, 4))
    mistakes = {"These are significant as a family. Alone, each has g = 1.": beyond(t, together)}
    return Names(beyond(t, alone), "contrast-interval", mistakes, [(t, alone)], among=PLANNED)


def significant_together(data: Data) -> Names:
    t, alone, together = data["t"], *(bonferroni(g, data["cells"].df) for g in (1, 4))
    mistakes = {"These are significant alone. As a family, each has g = 4.": beyond(t, alone)}
    return Names(beyond(t, together), "bonferroni-family", mistakes, [(t, together)], among=PLANNED)


def report(data: Data) -> Choice:
    t, alone, together = (
        data["t"][data["asked"]],
        *(bonferroni(g, data["cells"].df) for g in (1, 4)),
    )
    replies = {
        "a": "The grower asked for confidence in all four answers together. Look at this "
        "contrast's interval with g = 4.",
        "b": "That fits a contrast which is on your first list and not on your second.",
        "c": "That fits a contrast which is on neither list.",
        "d": "No interval shows an effect to be zero: it always holds other values too.",
        "e": "The family was fixed before sowing. Trimming it afterwards voids the guarantee.",
    }
    right = "a" if t > together else "b" if t > alone else "c"
    return Choice(right, "bonferroni-family", replies, [(t, alone), (t, together)])


def owner_family(data: Data) -> Choice:
    size = {"A": 4, "B": 10, "C": 1, "D": 6, "E": 2}[data["request"]]
    count = "Count the pairs that the owner might have asked for, had the heights been different."
    replies = {
        letter: f"This family is too small: the owner could have chosen a pair outside it. {count}"
        if g < size
        else f"This family is larger than it need be, so the interval is too wide. {count}"
        for letter, g in FAMILIES.items()
    }
    right = next(letter for letter, g in FAMILIES.items() if g == size)
    return Choice(right, "bonferroni-family", replies)


def owner_B(data: Data) -> Number:
    g, df = FAMILIES[owner_family(data).right], data["cells"].df
    mistakes = {
        f"This is the two-sided multiplier for a family of {other}. Settle the family first, and "
        "put α/2g in each tail.": bonferroni(other, df)
        for other in (1, 2, 3, 4, 5, 6, 10, 20)
        if other != g
    }
    mistakes |= kit.from_table(lambda row: bonferroni(g, row), df)
    return Number(
        bonferroni(g, df), "bonferroni-family", mistakes | {TOTAL_DF: bonferroni(g, df + 4)}
    )
