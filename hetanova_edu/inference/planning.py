"""`sample_size`: how many observations make the intervals narrow enough."""

import bisect
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hetanova_edu.data.family import build_family
from hetanova_edu.data.layout import Layout, check_shape
from hetanova_edu.display.explanation import Explanation, Formula, Heading
from hetanova_edu.display.formulas import operand, tex
from hetanova_edu.display.numbers import number, percent
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, check_choice, check_count, check_positive
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.balanced import balanced, multiplier
from hetanova_edu.methods.choose import checked_settings, simultaneous_methods

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

MAX_N = 10**9


@dataclass(frozen=True)
class Plan:
    """A balanced one-way study whose size is still open. `comparisons` is Bonferroni's ``g``."""

    groups: int
    sd: float
    method: str
    alpha: float
    comparisons: int

    def df(self, n: int) -> int:
        """Return the error degrees of freedom with `n` in each group."""
        return self.groups * (n - 1)

    def multiplier(self, n: int) -> float:
        """Return T, B or S."""
        return multiplier(self.method, self.groups, self.df(n), self.alpha, self.comparisons)

    def msd(self, n: int) -> float:
        """Return the minimum significant difference between two means."""
        return self.multiplier(n) * self.sd * math.sqrt(2 / n)


def sample_size(
    groups: int,
    sd: float,
    msd: float,
    *,
    method: str = "tukey",
    alpha: float = 0.05,
    family_size: int | None = None,
) -> "SampleSize":
    """Find the smallest common group size whose minimum significant difference is at most `msd`.

    This plans the width of the intervals, not power: a true difference of exactly `msd` is found
    only about half the time.

    Parameters
    ----------
    groups : int
        The number of groups.
    sd : float
        The anticipated standard deviation within a group, ``√MSE``.
    msd : float
        The largest acceptable half-width of the interval for a difference of two means.
    method : {"tukey", "bonferroni", "scheffe"}
    alpha : float
        The family-wise error rate.
    family_size : int, optional
        For Bonferroni, the number of planned comparisons; by default all pairs.

    Examples
    --------
    >>> plan = sample_size(groups=5, sd=4, msd=4)
    >>> plan.n, round(plan.msd, 3)
    (16, 3.953)
    """
    groups, target = check_count("groups", groups, least=2), check_positive("msd", msd)
    check_shape((groups,))
    sizes = np.full(groups, 2)
    family = build_family(Layout.for_shape((groups,)), sizes)
    able = {m.key: m for m in simultaneous_methods(family, sizes) if m.pooled}
    chosen = able[check_choice("method", method, able)]
    settings = checked_settings([chosen], alpha, 1, None, family_size=family_size)
    size = settings.family_size or len(family)
    plan = Plan(groups, check_positive("sd", sd), method, settings.alpha, size)
    # The difference shrinks steadily with n, so a binary search finds the first n that will do.
    n = bisect.bisect_left(range(MAX_N + 1), True, lo=2, key=lambda n: plan.msd(n) <= target)
    if n > MAX_N:
        raise InputError(
            f"msd={msd:g} with sd={sd:g} needs more than {MAX_N:,} observations in each group. "
            "Check that the two are in the same units."
        )
    return SampleSize(n, plan.msd(n), target, plan)


@dataclass(frozen=True, eq=False, repr=False)
class SampleSize(Printable):
    """The result of `sample_size`.

    Attributes
    ----------
    n : int
        The number of observations in each group.
    msd : float
        The minimum significant difference that `n` gives.
    """

    n: int
    msd: float
    _target: float
    _plan: Plan

    @property
    def table(self) -> "pd.DataFrame":
        """The chosen ``n`` and its neighbours: ``df``, ``multiplier``, ``msd``, ``enough``."""
        return self._table().to_frame()

    def explain(self) -> Explanation:
        """Work the answer through, and show that one fewer is not enough."""
        plan, n = self._plan, self.n
        applied = balanced(plan.method, plan.groups, plan.df(n), plan.alpha, plan.comparisons)
        factors = [tex(plan.multiplier(n)), operand(plan.sd), rf"\sqrt{{\frac{{2}}{{{n}}}}}"]
        numbers = r" \times ".join(factors)
        blocks = (
            Heading(f"Sample size for {METHODS[plan.method].name} intervals", 1),
            Heading("The goal"),
            f"With n observations in each of r = {plan.groups} groups and standard deviation s, "
            "two means differ significantly when they are further apart than",
            Formula(r"\mathrm{msd} = \mathrm{multiplier} \times s \sqrt{\frac{2}{n}}"),
            f"We want msd to be at most {number(self._target)}. The multiplier depends on n too, "
            "through the r(n - 1) error degrees of freedom, so try values of n in turn.",
            Heading(f"Trying n = {n}"),
            applied.multiplier_step(0)[-1],
            Formula(rf"\mathrm{{msd}} = {numbers} = {tex(self.msd)}"),
            self._table(),
            Heading("Conclusion"),
        )
        return Explanation((*blocks, self._answer(), *self._notes()))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the minimum significant difference against n."""
        from hetanova_edu.display import plots

        span = np.linspace(max(self.n // 4, 2), 2 * self.n + 2, 60).astype(np.int64)
        sizes = np.union1d(span, [self.n])
        return plots.msd_curve(
            sizes,
            np.array([self._plan.msd(n) for n in sizes.tolist()]),
            target=self._target,
            chosen=self.n,
            title=f"{METHODS[self._plan.method].name}, {self._plan.groups} groups",
            ax=ax,
        )

    def _table(self) -> Table:
        plan, sizes = self._plan, range(max(self.n - 1, 2), self.n + 2)
        return Table(
            {
                "n": sizes,
                "df": map(plan.df, sizes),
                "multiplier": map(plan.multiplier, sizes),
                "msd": map(plan.msd, sizes),
                "enough": [n >= self.n for n in sizes],
            }
        )

    def _answer(self) -> str:
        return (
            f"Take n = {self.n:,} in each of {self._plan.groups} groups, "
            f"{self.n * self._plan.groups:,} observations in all."
        )

    def _notes(self) -> tuple[str, ...]:
        plan = self._plan
        family = f"all {METHODS[plan.method].covers}"
        if METHODS[plan.method].covers == "planned":
            noun = "comparisons" if plan.comparisons > 1 else "comparison"
            family = f"{plan.comparisons} planned {noun}"
        return (
            f"{METHODS[plan.method].name}, {percent(1 - plan.alpha)} simultaneous confidence for "
            f"{family}; target msd {number(self._target)} if the pooled SD turns out to be "
            f"{number(plan.sd)}.",
            METHODS[plan.method].assumptions(),
            "This plans precision, not power: a true difference as large as the msd is found only "
            "about half the time.",
        )

    def _sections(self) -> list[Section]:
        return [Section(self._answer(), self._table(), self._notes())]
