"""What every bootstrap method shares: its tuned paths, and its words about the draws.

Read `hetanova_edu.methods.pb` first. It has the same steps in their plain form.
"""

from abc import abstractmethod
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import tex, tex_p
from hetanova_edu.display.numbers import number, percent
from hetanova_edu.errors import listing, option_name
from hetanova_edu.methods.base.comparisons import Scores
from hetanova_edu.methods.base.explained import ComparisonMethod
from hetanova_edu.methods.base.method import Method, MethodSettings
from hetanova_edu.numerics.arrays import Bools, Floats
from hetanova_edu.numerics.bootstrap import Statistic, bootstrap, draw
from hetanova_edu.numerics.monte_carlo import BootstrapDistribution, monte_carlo_error, tail_size
from hetanova_edu.numerics.nested import Nested, nested_bootstrap

DRAW = Formula(
    r"\bar{y}_{i}^{*} \sim \mathrm{Normal}(0,\ v_{i}), \quad "
    r"v_{i}^{*} = v_{i} \times \frac{\chi^{2}(n_{i} - 1)}{n_{i} - 1}"
)


class BootstrapMethod(ComparisonMethod):
    """The multiplier is the ``1 − α`` quantile of a `statistic`, which a subclass writes."""

    pooled = False
    random = True
    test = "pb"
    statistic_name: ClassVar[str]

    @abstractmethod
    def statistic(self, ybar: Floats, v: Floats) -> Floats:
        """Return the number that is kept from each draw."""

    @abstractmethod
    def describe_statistic(self) -> str:
        """Say what is computed from a draw."""

    @classmethod
    def trusted_size(cls, groups: int) -> int:
        """Return 5: more groups do not hurt the bootstrap, but one tiny group does."""
        return 5

    @cached_property
    def null(self) -> BootstrapDistribution:
        """The statistic's distribution, simulated from this data set's own variances."""
        tail_size(self.alpha, self.settings.n_resamples)  # Refuse too few draws before making any.
        return BootstrapDistribution(bootstrap_one(self.statistic, self))

    @cached_property
    def scale(self) -> Floats | float:
        """What each row's t is divided by. The published method treats all rows alike."""
        return 1.0

    def critical_value(self) -> Floats:
        """Return the ``⌈(1 − α)(L + 1)⌉``-th smallest of the ``L`` draws."""
        if self.v.ndim > 1:
            none = np.zeros(self.v.shape[1])
            return bootstrap_each(self.statistic, self, none, True).critical_value * self.scale
        return self.null.critical_value(self.alpha) * self.scale

    def p_value(self, t: Floats) -> Floats:
        """Return the share of draws that reach each t, counting the data as one more."""
        return self.null.p_value(t / self.scale)

    def score(self, true_null: Bools, every: int = 1) -> Scores:
        """Give each data set its own draws, and stop them once its decision is certain."""
        # Some true null is rejected exactly when the largest of their statistics is.
        t = self.t
        largest = (t / self.scale)[true_null].max(axis=0, initial=-np.inf)
        finish = np.arange(len(largest)) % (every if true_null.all() else 1) == 0
        error, quantile, shared = bootstrap_each(self.statistic, self, largest, finish)
        critical = quantile * self.scale
        return self._scores(error, t > critical, critical, shared)

    def multiplier_step(self, row: int) -> list[Block]:
        """Describe a draw, and pick the quantile."""
        draws = self.settings.n_resamples
        rank = draws + 1 - tail_size(self.alpha, draws)
        return [
            "Simulate studies in which every comparison is truly zero. In each draw, every "
            f"{self.data.layout.unit} gets a new mean and a new variance:",
            DRAW,
            f"{self.describe_statistic()} Of the {draws:,} sorted values, number {rank:,} is the "
            f"{percent(1 - self.alpha)} point.",
            Formula(rf"q^{{*}}_{{({rank})}} = {tex(self.null.critical_value(self.alpha))}"),
        ]

    def p_value_step(self, row: int) -> list[Block]:
        """Count the draws that reach this row's statistic."""
        count, formula = p_value_formula(self.rows.p_value[row], self.settings.n_resamples)
        return [
            f"In {count:,} draws {self.statistic_name} reached this comparison's value. The data "
            "count as one more.",
            formula,
        ]

    def notes(self) -> list[str]:
        """Give the Monte Carlo error."""
        first, *cautions = monte_carlo_notes(self.rows.labels, self.rows.p_value, self.settings)
        error = self.null.critical_value_error(self.alpha) * float(np.max(self.scale))
        which = "largest critical value" if np.ptp(self.scale) else "critical value"
        return [f"{first} That of the {which} is {number(error, digits=2)}.", *cautions]

    def draws(self) -> tuple[str, Floats, float, float]:
        """Return the statistic's name, its draws, and its observed and critical values."""
        observed = float(self.statistic(self.data.mean[:, None], self.v[:, None])[0])
        critical = float(self.null.critical_value(self.alpha))
        return self.statistic_name, self.null.values, observed, critical


def bootstrap_one(statistic: Statistic, method: Method) -> Floats:
    """Return the statistic of each draw, for a method applied to one data set."""
    settings = method.settings
    return bootstrap(statistic, method.data.n, method.v, settings.n_resamples, settings.rng)


def bootstrap_each(
    statistic: Statistic, method: Method, observed: Floats, finish: Bools | bool = False
) -> Nested:
    """Do what `bootstrap_one` does for each data set of a batch, in a fraction of the time."""
    n, settings = method.data.n, method.settings
    variates = partial(draw, n, np.ones(len(n)), rng=settings.rng)
    sizes = settings.alpha, settings.n_resamples, settings.sharing
    return nested_bootstrap(statistic, variates, method.v, observed, finish, *sizes)


def p_value_formula(p: float, n_resamples: int) -> tuple[int, Formula]:
    """Return how many draws reached the observed value, and the p-value's formula."""
    count = round(p * (n_resamples + 1)) - 1
    return count, Formula(rf"p = \frac{{1 + {count}}}{{1 + {n_resamples}}} {tex_p(p)}")


def monte_carlo_notes(labels: list[str], p: Floats, settings: MethodSettings) -> list[str]:
    """Return the footer's lines about Monte Carlo error, and about decisions within it."""
    alpha, draws = settings.alpha, settings.n_resamples
    error, floor = monte_carlo_error(alpha, draws), 1 / (draws + 1)
    notes = [
        f"{draws:,} bootstrap draws: no p-value can be below {floor:.2g}, and one near "
        f"{alpha:g} has a Monte Carlo error of {error:.2g}."
    ]
    if floor > alpha:
        notes.append(f"Caution: that is too few draws to reject at alpha = {alpha:g}.")
    elif (close := np.flatnonzero(np.abs(p - alpha) <= 3 * error)).size:
        notes.append(
            f"Caution: the decision on {listing(labels[i] for i in close)} lies within three Monte "
            f"Carlo errors of alpha = {alpha:g}, so other draws could reverse it. Raise "
            f"{option_name('n_resamples')} and keep that run's answer."
        )
    return notes
