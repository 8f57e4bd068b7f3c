"""Running totals over simulated data sets, and the standard errors of their averages."""

import math
from dataclasses import dataclass

import numpy as np

from hetanova_edu.numerics.arrays import Bools, Floats
from hetanova_edu.numerics.special import normal_quantile


@dataclass
class Tally:
    """The average of an outcome between 0 and 1, such as "some true null was rejected".

    Examples
    --------
    >>> tally = Tally(alpha=0.05, n_resamples=999)
    >>> tally.add(np.arange(100) < 20)
    >>> tally.rate, round(tally.se, 3)
    (0.2, 0.04)
    """

    alpha: float
    n_resamples: int
    count: int = 0
    total: float = 0.0
    squares: float = 0.0
    shared: int = 0

    def add(self, outcomes: Bools | Floats, shared: int = 0) -> None:
        """Count one outcome for each data set; `shared` comes from a nested bootstrap."""
        self.count += len(outcomes)
        self.total += float(outcomes.sum())
        self.squares += float(np.square(outcomes, dtype=np.float64).sum())
        self.shared += shared

    @property
    def rate(self) -> float:
        """The average; NaN if nothing was counted."""
        return self.total / self.count if self.count else math.nan

    @property
    def se(self) -> float:
        """The standard error of `rate`, from the data sets and from any shared draws."""
        if not self.count:
            return math.nan
        # Seeing no event does not show that there are none: count half of one.
        half = 0.5 / self.count
        rate = min(max(self.rate, half), 1 - half)
        spread = self.squares / self.count - self.rate**2
        if self.rate in (0, 1):
            spread = rate * (1 - rate)
        # One set of L draws misplaces the critical value by a tail area with variance α(1 − α)/L.
        # A rate away from α feels that in proportion to the (roughly normal) density there.
        slope = math.exp((normal_quantile(self.alpha) ** 2 - normal_quantile(rate) ** 2) / 2)
        one_set = slope**2 * self.alpha * (1 - self.alpha) / self.n_resamples
        return math.sqrt(max(spread, 0) / self.count + one_set * self.shared / self.count**2)
