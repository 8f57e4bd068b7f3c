"""The key to the homework on Tukey, Scheffé and planning: a function for each answer."""

import bisect
import itertools
from collections.abc import Callable
from functools import partial
from math import sqrt

from scipy import stats

import hetanova_edu as he
from hetanova_edu.homework import kit
from hetanova_edu.homework.kit import (
    Choice,
    Data,
    Function,
    Names,
    Number,
    Pairs,
    beyond,
    bonferroni,
    interval,
    tukey,
)

from .data import GLUES, against_rest

Q_FOR_T = "This is √2 too large. Divide the studentized range q by √2 before it multiplies the SE."
ONE_MEAN = "This is √2 too small. The variance of a difference is 2·MSE/n, and T is q/√2."
ORDINARY_T = "This uses the ordinary t multiplier, which protects one comparison and not a family."
PAIRS_FOR_MEANS = "The studentized range takes the number of means, not the number of pairs."
ONE_FEWER = "This uses r − 1 means. The studentized range takes all r."
TOTAL_DF = "This uses N − 1 degrees of freedom. The MSE has N − r: each group's mean costs one."
LAST_FAILURE = "This uses the last group size that fails, and not the first that succeeds."


def prepare(data: Data) -> Data:
    cells = he.Cells.from_data(data["joints"], "strength", "glue")
    result = he.compare(cells, "tukey")
    gap, se, t = kit.row(result, 2)
    factory = he.compare(cells, "scheffe", contrasts={"c": against_rest(data["factory"])})
    found = {
        "gap": gap,
        "se": se,
        "T": t,
        "t": kit.t_values(result),
        "noticed": kit.row(factory, 0),
    }
    return data | found | {"cells": cells, "df": cells.df}


def T(data: Data) -> Number:
    df = data["df"]
    mistakes = {
        "This is the studentized range q itself. Divide it by √2.": data["T"] * sqrt(2),
        ORDINARY_T: bonferroni(1, df),
        PAIRS_FOR_MEANS: tukey(10, df),
        TOTAL_DF: tukey(5, df + 4),
        ONE_FEWER: tukey(4, df),
    }
    mistakes |= kit.from_table(partial(tukey, 5), df)
    return Number(data["T"], "tukey-multiplier", mistakes)


def se_pair(data: Data) -> Number:
    se = data["se"]
    mistakes = {
        "This is the standard error of one mean. A difference has twice the variance.": se
        / sqrt(2),
        kit.NO_ROOT: se**2,
        kit.SD_FOR_VARIANCE: se / data["cells"].mse ** 0.25,
    }
    return Number(se, "tukey-msd", mistakes)


def msd(data: Data) -> Number:
    msd = data["T"] * data["se"]
    mistakes = {
        Q_FOR_T: msd * sqrt(2),
        ONE_MEAN: msd / sqrt(2),
        ORDINARY_T: bonferroni(1, data["df"]) * data["se"],
        kit.SD_FOR_VARIANCE: msd / data["cells"].mse ** 0.25,
    }
    mistakes |= kit.from_table(lambda row: tukey(5, row) * data["se"], data["df"])
    return Number(msd, "tukey-msd", mistakes)


def different(data: Data) -> Pairs:
    t, multiplier = data["t"], data["T"]
    small = "These pairs pass too small an msd, such as the ordinary t multiplier would give."
    mistakes = {small: beyond(t, bonferroni(1, data["df"]))}
    return Pairs(beyond(t, multiplier), "tukey-msd", mistakes, [(t, multiplier)], among=GLUES)


def anchor_minus_dowel(data: Data) -> Number:
    gap, msd = data["gap"], data["T"] * data["se"]
    mistakes = {
        kit.FLIPPED: interval(-gap, msd),
        "This is √2 too wide. Divide the studentized range q by √2.": interval(gap, msd * sqrt(2)),
        "This is √2 too narrow. A difference has variance 2·MSE/n.": interval(gap, msd / sqrt(2)),
        "The msd is the distance to each end, not the whole width.": interval(gap, msd / 2),
    }
    mistakes |= kit.from_table(lambda row: interval(gap, tukey(5, row) * data["se"]), data["df"])
    return Number(interval(gap, msd), "tukey-msd", mistakes)


def rivals(data: Data) -> Names:
    mean, t = data["cells"].mean, data["T"]
    gaps = (mean.max() - mean) / data["se"]

    def between(low: float, high: float) -> list[str]:
        return [glue for glue, gap in zip(GLUES, gaps, strict=True) if low < gap <= high]

    mistakes = {
        "One or more are missing. Include every glue whose mean is within Tukey's msd of the "
        "highest.": between(0, bonferroni(1, data["df"])),
        "Leave out the glue that has the highest mean.": between(-1, t),
        "These are the glues that are shown to be weaker than the top one.": between(t, 1e9),
    }
    return Names(between(0, t), "letters", mistakes, [(gaps, t)], among=GLUES)


def varnish_pairs(data: Data) -> Pairs:
    letters = data["varnishes"]
    every = list(itertools.combinations(letters, 2))
    sharing = [(a, b) for a, b in every if set(letters[a]) & set(letters[b])]
    mistakes = {
        "These pairs share a letter, which means that they were not shown to differ.": sharing,
        "Having different labels is not enough: look for a letter in common.": [
            (a, b) for a, b in every if letters[a] != letters[b]
        ],
    }
    right = [pair for pair in every if pair not in sharing]
    return Pairs(right, "letters", mistakes, among=sorted(letters))


def varnish_reading(data: Data) -> Choice:
    contenders = sum("a" in letters for letters in data["varnishes"].values())
    rule = "Count the varnishes that share a letter with the first: none of those is ruled out."
    replies = {
        "a": "To be shown the hardest, a varnish must share a letter with no other.",
        "b": rule,
        "c": rule,
        "d": "Letters never show equality. A shared letter is a failure to show a difference.",
    }
    return Choice("abc"[contenders - 1], "letters", replies)


def _scheffe(r: int, df: float) -> float:
    return sqrt((r - 1) * stats.f.isf(0.05, r - 1, df))


def _wrong_multipliers(df: float) -> dict[str, float]:
    return {
        "Scheffé's multiplier lacks its square root.": _scheffe(5, df) ** 2,
        "The factor r − 1 is missing from under the root.": _scheffe(5, df) / 2,
        "This uses r where the formula has r − 1.": _scheffe(6, df),
        "This uses the ordinary t multiplier. Scheffé's has r − 1 in it, however few contrasts "
        "you ask for.": bonferroni(1, df),
    }


def S(data: Data) -> Number:
    mistakes = _wrong_multipliers(data["df"]) | {TOTAL_DF: _scheffe(5, data["df"] + 4)}
    mistakes |= kit.from_table(partial(_scheffe, 5), data["df"])
    return Number(data["noticed"][2], "scheffe-multiplier", mistakes)


def factory_interval(data: Data) -> Number:
    estimate, se, s = data["noticed"]
    mistakes = {
        why: interval(estimate, k * se) for why, k in _wrong_multipliers(data["df"]).items()
    }
    mistakes |= {
        kit.FLIPPED: interval(-estimate, s * se),
        "This uses the standard error of a pair. A contrast of averages has its own.": interval(
            estimate, s * data["se"]
        ),
    }
    mistakes |= kit.from_table(lambda row: interval(estimate, _scheffe(5, row) * se), data["df"])
    return Number(interval(estimate, s * se), "scheffe-multiplier", mistakes)


def factory_verdict(data: Data) -> Choice:
    estimate, se, s = data["noticed"]
    t, alone = estimate / se, bonferroni(1, data["df"])
    replies = {
        "a": "That needs Scheffé's interval to exclude zero. Does yours?",
        "b": "That fits a t interval that excludes zero, beside a Scheffé interval that does not.",
        "c": "That fits two intervals that both contain zero. Work out the t interval too.",
        "d": "She picked that question because it looked promising; a t interval ignores that.",
        "e": "No interval shows a contrast to be zero: it always holds other values too.",
    }
    right = "a" if t > s else "b" if t > alone else "c"
    return Choice(right, "scheffe-multiplier", replies, [(t, s), (t, alone)])


def _valid(df: float, g: int, kind: str, when: str) -> dict[str, float]:
    """Return the multiplier of each method that covers `g` pairs or contrasts."""
    valid = {"scheffe": _scheffe(5, df)}
    if kind == "pairs":
        valid |= {"tukey": tukey(5, df), "bonferroni": bonferroni(10, df)}
    return valid | ({"bonferroni": bonferroni(g, df)} if when == "before" else {})


def best_method(df: float, g: int, kind: str, when: str) -> Choice:
    valid = _valid(df, g, kind, when)
    best, second, *_ = *sorted(valid, key=valid.__getitem__), ""
    replies = {
        "tukey": "Tukey's multiplier T covers differences of two means, not other contrasts.",
        "bonferroni": "Bonferroni needs a list of comparisons, fixed before the data are seen.",
    } | dict.fromkeys(valid, "This is valid, but another valid method has a smaller multiplier.")
    if kind == "pairs" and when == "after":
        replies["bonferroni"] = "Any pair might be picked, so Bonferroni would need g = 10."
    close = [(valid[best], valid[second])] if second else []
    return Choice(best, "choosing-a-method", replies, close)


def _best_multiplier(df: float, g: int, kind: str, when: str) -> Number:
    right = min(_valid(df, g, kind, when).values())
    others = {"Bonferroni": bonferroni(g, df), "Tukey": tukey(5, df), "Scheffé": _scheffe(5, df)}
    mistakes = {
        f"This is {name}'s multiplier, which is not the smallest valid one for this plan.": value
        for name, value in others.items()
        if value != right
    }
    mistakes |= kit.from_table(lambda row: min(_valid(row, g, kind, when).values()), df)
    return Number(right, "choosing-a-method", mistakes | {ORDINARY_T: bonferroni(1, df)})


def method_1(data: Data) -> Choice:
    return best_method(data["df"], *data["plans"][0])


def multiplier_1(data: Data) -> Number:
    return _best_multiplier(data["df"], *data["plans"][0])


def method_2(data: Data) -> Choice:
    return best_method(data["df"], *data["plans"][1])


def multiplier_2(data: Data) -> Number:
    return _best_multiplier(data["df"], *data["plans"][1])


def _smallest(multiplier: Callable[[int], float], sd: float, target: float) -> int:
    # As `he.sample_size` does, but over a short range and with any multiplier.
    return bisect.bisect_left(
        range(64), True, lo=2, key=lambda n: multiplier(n) * sd * sqrt(2 / n) <= target
    )


def _needed(r: int, sd: float, target: float) -> int:
    return _smallest(lambda n: tukey(r, r * (n - 1)), sd, target)


def _slips(r: int, sd: float, target: float) -> dict[str, int]:
    using = partial(_smallest, sd=sd, target=target)
    right = _needed(r, sd, target)
    return {
        "The msd is √2 too large. Divide the studentized range q by √2.": _needed(
            r, sd * sqrt(2), target
        ),
        "The msd is √2 too small. A difference has variance 2·MSE/n.": _needed(
            r, sd / sqrt(2), target
        ),
        "sd stands where the MSE belongs. Square it first.": _needed(r, sd**0.5, target),
        "The degrees of freedom are one group's, n − 1. The MSE has r(n − 1).": using(
            lambda n: tukey(r, n - 1)
        ),
        "The degrees of freedom are too many. The MSE has r(n − 1).": using(
            lambda n: tukey(r, r * n - 1)
        ),
        ORDINARY_T: using(lambda n: bonferroni(1, r * (n - 1))),
        ONE_FEWER: using(lambda n: tukey(r - 1, r * (n - 1))),
        LAST_FAILURE: right - 1,
        "This is one more than is needed. Return the first size that succeeds.": right + 1,
        "This is the total. Return the size of one group.": right * r,
    }


# Small answers, since SciPy's quantile is slow. The first tells r(n − 1) from rn − 1.
joints_needed = Function(
    _needed, "planning-n", slips=_slips, examples=[(3, 2.0, 4.84), (8, 0.5, 0.88), (4, 3.0, 13.0)]
)


def total_joints(data: Data) -> Number:
    sd, target = data["planning_sd"], data["target"]
    n = _needed(5, sd, target)
    mistakes = {
        "This is the number for each glue. The question asks for the total.": n,
        LAST_FAILURE: 5 * (n - 1),
        "The msd behind this is √2 too large. Divide q by √2.": 5
        * _needed(5, sd * sqrt(2), target),
        "The msd behind this is √2 too small. A difference has variance 2·MSE/n.": (
            5 * _needed(5, sd / sqrt(2), target)
        ),
    }
    close = [(target, tukey(5, 5 * (k - 1)) * sd * sqrt(2 / k), 0.005) for k in (n - 1, n)]
    return Number(5 * n, "planning-n", mistakes, close)


def chance_to_find(data: Data) -> Choice:
    right = {0: "a", 0.5: "b", 1: "c", 1.25: "d", 2: "f"}[data["times_target"]]
    how = (
        "The estimate scatters about the true difference with a standard error of about target/T, "
        "and must pass the target. How many standard errors above or below it is the truth?"
    )
    replies = dict.fromkeys("abcdf", how) | {"e": f"95% is the intervals' confidence. {how}"}
    return Choice(right, "planning-power", replies)
