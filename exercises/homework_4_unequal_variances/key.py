"""The key to the homework on unequal variances: a function for each answer."""

from math import sqrt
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
    Number,
    Pairs,
    beyond,
    bonferroni,
    interval,
    max_q,
    tukey,
)

from .data import COURIERS

POOLING, THEOREM = "pooling-fails", "tukey-kramer-theorem"
SIMULATING, GAMES_HOWELL = "simulating-error-rates", "welch-games-howell"
POOLED = "This pools the variances into an MSE. Here each courier must keep its own."
ORDINARY_T = "This uses the ordinary t multiplier, which protects one comparison and not a family."
NO_CLAIM = "This is the share of data sets with no false claim. Take it from 1."


def prepare(data: Data) -> Data:
    cells = he.Cells.from_data(data["parcels"], "minutes", "courier")
    results = {"pooled": he.compare(cells, "tukey"), "own": he.compare(cells, "games-howell")}
    return data | results | {"cells": cells, "T": tukey(4, cells.df)}


def _pair(data: Data, which: str) -> tuple[Any, Floats, Floats]:
    cells, rows = data["cells"], [COURIERS.index(name) for name in data[which]]
    return cells.n[rows], cells.mean[rows], cells.var[rows]


def _pooled_se(data: Data, which: str) -> Number:
    (n, _, var), mse = _pair(data, which), data["cells"].mse
    se = sqrt((mse / n).sum())
    mistakes = {
        kit.NO_ROOT: se**2,
        kit.SD_FOR_VARIANCE: se / mse**0.25,
        "This uses the couriers' own variances. Tukey–Kramer uses the MSE.": sqrt((var / n).sum()),
    }
    return Number(se, THEOREM, mistakes)


def _own_se(data: Data, which: str) -> Number:
    n, _, var = _pair(data, which)
    se = sqrt((var / n).sum())
    mistakes = {
        POOLED: _pooled_se(data, which).right,
        kit.NO_ROOT: se**2,
        kit.SD_FOR_VARIANCE: sqrt((var**0.5 / n).sum()),
        "Each variance must be divided by its courier's number of trips.": sqrt(var.sum()),
    }
    return Number(se, POOLING, mistakes)


def pooled_first(data: Data) -> Number:
    return _pooled_se(data, "first")


def own_first(data: Data) -> Number:
    return _own_se(data, "first")


def pooled_second(data: Data) -> Number:
    return _pooled_se(data, "second")


def own_second(data: Data) -> Number:
    return _own_se(data, "second")


def T(data: Data) -> Number:
    df, smallest = data["cells"].df, data["cells"].n.min()
    mistakes = {
        "This is the studentized range q itself. Divide it by √2.": data["T"] * sqrt(2),
        ORDINARY_T: bonferroni(1, df),
        "The studentized range takes the number of means, not the number of pairs.": tukey(6, df),
        "The degrees of freedom are the smallest group's. Use the MSE's.": tukey(4, smallest - 1),
    }
    mistakes |= kit.from_table(lambda row: tukey(4, row), df)
    return Number(data["T"], "tukey-multiplier", mistakes)


def _significant(result: Any) -> list[str]:
    return beyond(kit.t_values(result), result.table["critical_value"])


def _decisions(result: Any) -> list[tuple[Any, Any]]:
    return [(kit.t_values(result), result.table["critical_value"])]


def tukey_pairs(data: Data) -> Pairs:
    pooled = data["pooled"]
    mistakes = {
        "These come from separate variances. Tukey–Kramer pools.": _significant(data["own"])
    }
    return Pairs(_significant(pooled), THEOREM, mistakes, _decisions(pooled), among=COURIERS)


def theorem(data: Data) -> Choice:
    sizes, sds = (len(set(data[name])) for name in ("study_n", "study_sd"))
    replies = {
        "a": "The rate is exactly 5% only if the sizes are all equal, and the variances too.",
        "b": "That is the promise for unequal sizes with one common variance. Look at both lists.",
        "c": "The theorem fails only if the true standard deviations differ. Do this study's?",
        "d": "For normal data, the theorem holds at any sample size.",
    }
    return Choice("c" if sds > 1 else "b" if sizes > 1 else "a", THEOREM, replies)


def _summaries(n: Any, sd: Floats) -> tuple[Floats, Floats, Floats]:
    """Draw many data sets' means, variances and MSEs. For normal data, that is all that counts."""
    z, ratio = kit.variates(*n)
    var = ratio * sd[:, None] ** 2
    return z * (sd / np.sqrt(n))[:, None], var, (n - 1) @ var / (n - 1).sum()


def simulated_rate(n: Any, sd: Floats, t: float, *_: Any) -> Band:
    mean, _var, mse = _summaries(n, sd)
    return kit.rate(np.mean(max_q(mean, mse / n[:, None]) > t))


def _slips(n: Any, sd: Floats, t: float, *_: Any) -> dict[str, Band]:
    (mean, var, mse), sizes = _summaries(n, sd), n[:, None]
    each, high, low = kit.pairwise_t(mean, mse / sizes), mean.argmax(axis=0), mean.argmin(axis=0)
    weigh = "The MSE is Σ(n − 1)s² over Σ(n − 1)."
    variances = {
        "The intervals are √2 too narrow. T is q/√2 already, and the standard error has 1/n for "
        "each of the two groups.": mse / 2,
        "The sample variances divide by n. In NumPy, ask for ddof=1.": (
            (n - 1) @ (var * (1 - 1 / sizes)) / (n - 1).sum()
        ),
        f"The variances have been averaged equally. {weigh}": var.mean(axis=0),
        f"The variances have been weighted by n. {weigh}": n @ var / n.sum(),
        f"The sum of squares has been divided by N, or by N − 1. {weigh}": mse
        * (n - 1).sum()
        / n.sum(),
        "This uses each group's own variance. Tukey–Kramer pools them into the MSE.": var,
        "This uses the true standard deviations. Estimate the MSE from each data set.": (
            (n - 1) @ sd**2 / (n - 1).sum()
        ),
    }
    statistics = {why: max_q(mean, value / sizes) for why, value in variances.items()} | {
        "This is the share of pairs that are wrong. Count data sets with any wrong pair.": abs(
            each
        ),
        "Differences have kept their signs. A large negative one is a false claim too.": each.max(
            axis=0
        ),
        "Only the highest and lowest means are compared. With unequal sizes, another pair may "
        "differ when those do not.": np.ptp(mean, axis=0) / np.sqrt(mse / n[high] + mse / n[low]),
    }
    return {why: kit.rate(np.mean(values > t)) for why, values in statistics.items()} | {
        "The data are drawn with a variance where rng.normal takes an SD.": simulated_rate(
            n, sd**2, t
        ),
        "sd holds standard deviations already. Do not take its root.": simulated_rate(
            n, sd**0.5, t
        ),
        NO_CLAIM: kit.rate(1 - simulated_rate(n, sd, t).value),
    }


def _example(n: list[int], sd: list[float]) -> tuple[Any, ...]:
    t = tukey(len(n), sum(n) - len(n))
    return np.array(n), np.array(sd), t, kit.STUDENT_DRAWS, np.random.default_rng(2)


# On one design or the other, each slip gives a rate far from the right one.
error_rate = Function(
    simulated_rate,
    SIMULATING,
    slips=_slips,
    examples=[_example([2, 30, 2, 6, 2], [6, 1, 6, 8, 6.0]), _example([2] * 5, [1, 1, 1, 1, 3.0])],
)


def rate_for(data: Data, sd: Any, **others: Any) -> Number:
    n, t = data["cells"].n, data["T"]
    band = simulated_rate(n, np.array(sd, dtype=float), t)
    mistakes = {NO_CLAIM: kit.rate(1 - band.value)} | {
        f"This is the rate for the {name} standard deviations.": simulated_rate(n, other, t)
        for name, other in others.items()
    }
    if band.low > 0.01:  # A percentage of a smaller rate could be anything.
        percentage = Band(100 * band.value, 100 * band.low, 100 * band.high)
        mistakes["This is a percentage. Give a number between 0 and 1."] = percentage
    return Number(band, SIMULATING, mistakes)


def rate_observed(data: Data) -> Number:
    return rate_for(data, data["cells"].var ** 0.5, equal=np.ones(4))


def rate_winter(data: Data) -> Number:
    return rate_for(data, data["winter_sd"])


def pattern(data: Data) -> Choice:
    n, sd = data["cells"].n, data["winter_sd"]
    small, large = sd[n.argmin()], sd[n.argmax()]
    look = "Set rate_winter beside 0.05, and see which firms, if any, are the noisy ones in winter."
    replies = dict.fromkeys("abc", look) | {
        "d": "Unequal variances can raise the rate or lower it. Which groups are noisy?",
        "e": "A low rate comes from intervals that are too wide, and those miss real differences.",
    }
    return Choice("a" if small > large else "b" if small < large else "c", POOLING, replies)


def mc_se(data: Data) -> Number:
    p, count = data["colleague_rate"], data["colleague_datasets"]
    se = sqrt(p * (1 - p) / count)
    mistakes = {
        kit.NO_ROOT: se**2,
        "This uses the nominal rate, 0.05. Use the estimated one.": sqrt(0.05 * 0.95 / count),
        "The factor 1 − p is missing.": sqrt(p / count),
        "The number of data sets belongs under the root.": se / sqrt(count),
    }
    return Number(se, SIMULATING, mistakes)


def colleague_verdict(data: Data) -> Choice:
    z = (data["colleague_rate"] - 0.05) / mc_se(data).right
    replies = dict.fromkeys(
        "abc", "Take 0.05 from the rate, and divide by mc_se. Is that beyond ±2?"
    )
    replies["d"] = "No simulation shows a rate to be exact. It leaves a margin of error."
    return Choice("a" if z > 2 else "b" if z < -2 else "c", SIMULATING, replies, [(abs(z), 2)])


def datasets_needed(data: Data) -> Number:
    p, se = data["colleague_rate"], data["wanted_se"]
    mistakes = {
        "The standard error has not been squared.": 0.05 * 0.95 / se,
        "This uses the colleague's estimate. Plan with a rate of 0.05.": p * (1 - p) / se**2,
        "The factor 1 − p is missing.": 0.05 / se**2,
    }
    return Number(0.05 * 0.95 / se**2, SIMULATING, mistakes)


def _first_row(data: Data) -> Any:
    return data["own"].table.set_index("comparison").loc[" - ".join(sorted(data["first"]))]


def welch_df(data: Data) -> Number:
    n, _, var = _pair(data, "first")
    v = var / n
    mistakes = {
        "These are the degrees of freedom of a pooled t test for the two.": int(n.sum() - 2),
        "The denominators should be n − 1, not n.": v.sum() ** 2 / (v**2 / n).sum(),
        "This uses s² where the formula has v = s²/n.": var.sum() ** 2 / (var**2 / (n - 1)).sum(),
    }
    return Number(_first_row(data)["df"], GAMES_HOWELL, mistakes)


def welch_interval(data: Data) -> Number:
    gap = -np.diff(_pair(data, "first")[1]).item()
    se, df, t = _first_row(data)[["se", "df", "critical_value"]]
    mistakes = {
        kit.FLIPPED: interval(-gap, t * se),
        "This is √2 too wide. Divide the studentized range q by √2.": interval(
            gap, t * se * sqrt(2)
        ),
        ORDINARY_T: interval(gap, bonferroni(1, df) * se),
        POOLED: interval(gap, data["T"] * pooled_first(data).right),
        "The degrees of freedom are the MSE's. Use this pair's own.": interval(gap, data["T"] * se),
    }
    mistakes |= kit.from_table(lambda row: interval(gap, tukey(4, row) * se), df)
    return Number(interval(gap, t * se), GAMES_HOWELL, mistakes)


def games_howell_pairs(data: Data) -> Pairs:
    own = data["own"]
    mistakes = {'These are Tukey–Kramer\'s. Ask for "games-howell".': _significant(data["pooled"])}
    return Pairs(_significant(own), POOLING, mistakes, _decisions(own), among=COURIERS)


def report(data: Data) -> Choice:
    pair, own, pooled = " - ".join(data["asked"]), data["own"], data["pooled"]
    replies = {
        "a": "That fits a pair which is on Games–Howell's list and not on Tukey–Kramer's.",
        "b": "That fits a pair which is on Tukey–Kramer's list and not on Games–Howell's.",
        "c": "That fits a pair which is on neither list.",
        "d": "Keeping the findings of two methods keeps the false claims of both.",
        "e": "Failing to show a difference does not show that there is none.",
    }
    right = "a" if pair in _significant(own) else "b" if pair in _significant(pooled) else "c"
    return Choice(right, POOLING, replies, _decisions(own) + _decisions(pooled))
