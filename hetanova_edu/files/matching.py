"""Whether a row equals a statistic of other rows, and how easily that could happen by chance."""

from typing import NamedTuple

import numpy as np

from hetanova_edu.data.observations import Floats, Positions

SPREADS = ["SD", "SD", "variance", "variance", "SE", "CV", "CV"]  # Some are written in two ways.
STATISTICS = np.array(["mean", "sum", *SPREADS, "count", "median", "min", "max", "range", "change"])


class Match(NamedTuple):
    """How a row compares with some observations."""

    chance: Floats  # of agreeing so well with each of the STATISTICS; NaN if it does not agree
    unlike: bool  # It has more digits than any observation, or lies far from them.


def compare(row: Floats, data: Floats, digit: Floats, wrong_share: float = 0) -> Match:
    """Compare a row with each statistic of the columns of `data`, to the digits shown.

    `digit` is the worth of the last digit of each column's observations. A share of the cells
    may disagree, since people correct a value and forget its mean.

    Examples
    --------
    >>> data = np.array([[4.1, 5.9], [5.3, 7.4], [4.8, 6.2]])
    >>> match = compare(np.array([4.73, 6.5]), data, np.array([0.1, 0.1]))
    >>> STATISTICS[match.chance < 0.01].tolist(), match.unlike
    (['mean'], True)
    """
    n = np.isfinite(data).sum(axis=0)
    if not (usable := np.isfinite(row) & (n > 0)).any():
        return Match(np.full(len(STATISTICS), np.nan), True)
    row, data, digit, n = row[usable], data[:, usable], digit[usable], n[usable]
    statistics = _statistics(data, n)
    mean, spread = statistics[0], np.fmax(statistics[2], digit)
    step = np.fmin(last_digit(row), np.fmax(digit, spread / 20))
    # Rounding moves a number by half a step, and cutting off extra digits by a whole one.
    finer = step < digit / 2
    agrees = abs(statistics - row) <= step * np.where(finer, 1, 0.501)
    # One more observation would follow a t distribution, or repeat a value. Zeros are everywhere.
    z, df = abs(row - mean) / spread, np.clip(n - 1, 1, 3)
    density = 0.4 / spread / (1 + z**2 / df) ** ((df + 1) / 2)
    # One more group may lie anywhere, and then only the row's own spread makes a match rare.
    if len(row) > 2 and not finer.any():
        density = np.fmax(density, 0.4 / np.fmax(row.std(), step))
    ties = np.where(row == 0, 1, (abs(data - row) < step / 2).sum(axis=0) / n)
    each = np.clip(step * density, ties, 1)
    wrong = (~agrees).sum(axis=1)
    choices = np.log(3 * len(row) / wrong.clip(1))  # There are many ways to choose the wrong cells.
    chance = np.exp(np.where(agrees, np.log(each), choices[:, None]).sum(axis=1))
    chance = np.where(wrong <= wrong_share * len(row), chance.clip(max=1), np.nan)
    outside = (row < np.fmin.reduce(data)) | (row > np.fmax.reduce(data))
    far = ((z > 4).mean() > 0.5 and max(len(data), len(row)) > 2) or (
        outside.mean() > 0.7 and len(row) > 3
    )
    return Match(chance, bool(finer.any() or far))


def _statistics(data: Floats, n: Positions) -> Floats:
    total, low, high = np.nansum(data, 0), np.fmin.reduce(data), np.fmax.reduce(data)
    mean = total / n
    squares = np.nansum((data - mean) ** 2, 0)
    var = squares / np.maximum(n - 1, 1)
    sd = np.sqrt(var)
    by_n, cv = squares / n, sd / mean
    spreads = [sd, np.sqrt(by_n), var, by_n, sd / np.sqrt(n), cv, 100 * cv]
    ordered, j = np.sort(data, axis=0), np.arange(len(n))
    median = (ordered[(n - 1) // 2, j] + ordered[n // 2, j]) / 2
    return np.array([mean, total, *spreads, n, median, low, high, high - low, data[-1] - data[0]])


def last_digit(values: Floats) -> Floats:
    """Return the worth of each number's last digit: 0.01 for 4.25, 10 for 30, 1 for 0."""
    powers = 10.0 ** np.arange(-6, 25)
    scaled = np.where(values == 0, 1, values)[..., None] * powers
    whole = abs(scaled - scaled.round()) < 1e-11 * abs(scaled)
    return np.where(whole.any(axis=-1), 1 / powers[whole.argmax(axis=-1)], np.nan)
