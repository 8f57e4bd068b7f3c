"""All that an assignment's ``key.py`` needs besides ``he``, NumPy and SciPy.

A student's simulated rate, or the share of their draws beyond a value, is a binomial proportion. It
may differ from the reference by six standard errors of that difference and five counts more, so
correct code fails a question less than once in a million runs, whatever the seed.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

import hetanova_edu as he
from hetanova_edu.homework.answers import (
    PRECISION,
    TABLE_DF,
    Band,
    Choice,
    Floats,
    Names,
    Number,
    Pairs,
)
from hetanova_edu.homework.function import Function
from hetanova_edu.homework.random_data import Data

__all__ = ["Band", "Choice", "Data", "Floats", "Function", "Names", "Number", "Pairs"]

ALPHA = 0.05
STUDENT_DRAWS, REFERENCE_DRAWS = 10_000, 100_000
# The rows of our own tables, and of the usual textbook's table of q.
PRINTED_DF = (TABLE_DF, (*range(1, 21), 24, 30, 40, 60, 120))

FLIPPED = "The sign is flipped: subtract in the order that the question gives."
NO_ROOT = "This is the variance of the estimate. Its square root is the standard error."
SD_FOR_VARIANCE = "A standard deviation stands where the formula needs a variance. Square it."


def bonferroni(g: float, df: float, alpha: float = ALPHA) -> float:
    """Return B for `g` comparisons; with one comparison, the ordinary t multiplier."""
    return float(stats.t.isf(alpha / (2 * g), df))


@cache
def tukey(r: int, df: float) -> float:
    """Return T for `r` means, far sooner than SciPy would."""
    return row(he.compare(he.Cells.from_summary(2, range(r), mse=1, df=df), "tukey"), 0)[2]


def from_table(answer: Callable[[float], Any], df: float) -> dict[str, Any]:
    """Return the mistakes of reading a printed table at a smaller df, where that loses the mark.

    Examples
    --------
    >>> from_table(lambda df: tukey(5, df), 35)
    {'This fits the row for 30 df of a printed table, ...': 2.90...}
    """
    right = Band.of(answer(df))
    rows = {max((row for row in table if row <= df), default=1) for table in PRINTED_DF}
    return {
        f"This fits the row for {row} df of a printed table, which is fair in an exam but too "
        "coarse here. Compute the quantile for your own df with scipy.stats.": value
        for row in sorted(rows)
        if Band.of(value := answer(row)).value not in right
    }


def interval(estimate: float, margin: float) -> Band:
    """Return ``estimate ± margin``. An end near zero is allowed as much rounding as the other."""
    return Band.around([estimate - margin, estimate + margin], PRECISION * (abs(estimate) + margin))


def row(result: Any, index: int) -> list[float]:
    """Return the estimate, standard error and multiplier in one row of ``he.compare``'s result."""
    return [float(result.table[name].iloc[index]) for name in ("estimate", "se", "critical_value")]


def t_values(result: Any) -> "pd.Series[float]":
    """Return the size of each comparison of ``he.compare``'s result, in standard errors."""
    return pd.Series(result.table["statistic"].abs().to_numpy(), result.table["comparison"])


def beyond(t: "pd.Series[float]", multiplier: ArrayLike) -> list[str]:
    """List the comparisons that are significant with this multiplier."""
    return list(t.index[t.to_numpy() > np.asarray(multiplier)])


@lru_cache(maxsize=2)
def variates(*n: int) -> tuple[Floats, Floats]:
    """Return standard normals and ``χ²(n − 1)/(n − 1)``: a row for each cell, a column a draw."""
    # Seeded only so that a check says the same thing each time.
    rng, df, shape = np.random.default_rng(1), np.array(n)[:, None] - 1, (len(n), REFERENCE_DRAWS)
    return rng.standard_normal(shape), rng.chisquare(df, shape) / df


def pairwise_t(mean: Floats, v: Floats) -> Floats:
    """Return each difference of two rows of `mean`, which have variances `v`, over its SE."""
    i, j = np.triu_indices(len(mean), 1)
    return np.asarray((mean[i] - mean[j]) / np.sqrt(v[i] + v[j]))


def max_q(mean: Floats, v: Floats) -> Floats:
    """Return each draw's largest difference, in standard errors."""
    return np.asarray(np.abs(pairwise_t(mean, v)).max(axis=0))


def rate(share: ArrayLike) -> Band:
    """Return the proportions that agree with a reference simulation's."""
    p = np.asarray(share, dtype=float)
    se = np.sqrt(np.abs(p * (1 - p)) * (1 / STUDENT_DRAWS + 1 / REFERENCE_DRAWS))
    return Band.around(p, 6 * se + 5 / STUDENT_DRAWS)


def quantile(draws: Floats, level: float = 1 - ALPHA) -> Band:
    """Return the critical values that agree with a reference simulation's."""
    allowed = rate(level)
    return Band(*np.quantile(draws, [level, float(allowed.low), float(allowed.high)]))


def tails(draws: Any, count: int = STUDENT_DRAWS) -> list[float]:
    """Summarise `count` draws of max-q by the shares of them beyond a few values."""
    values = np.array(Number(np.zeros(count)).read(draws))
    return [float(np.mean(values > cut)) for cut in (0.5, 1, 2, 3, 5)]
