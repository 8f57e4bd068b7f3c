"""The numbers of a method of comparison: every interval is ``estimate ± multiplier × SE``."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from hetanova_edu.data.family import Family
from hetanova_edu.methods.base.method import Method
from hetanova_edu.numerics.arrays import Bools, Floats, Ints, zero_if_rounding


class Rows(NamedTuple):
    """One entry for each comparison. `pairs` holds level positions, and is empty for contrasts."""

    labels: list[str]
    pairs: list[tuple[int, int]]
    estimate: Floats
    se: Floats
    critical_value: Floats
    lower: Floats
    upper: Floats
    p_value: Floats
    reject: Bools

    def coefficients(self, family: Family, row: int) -> Floats:
        """Return one row's coefficients over the levels."""
        if not self.pairs:
            return family.contrasts.row(row)
        coefficients = np.zeros(family.contrasts.levels)
        coefficients[list(self.pairs[row])] = 1, -1
        return coefficients


class Scores(NamedTuple):
    """How a method did on each data set of a simulation.

    Attributes
    ----------
    false_alarm : array of bool
        Whether any true null was rejected.
    reject : array of bool
        The decision on each row. Only those on false nulls are sure to be complete.
    width : array
        The intervals' mean width; NaN where a bootstrap stopped early.
    se : array
        The mean standard error, which tells how typical the known widths are.
    shared : int
        As in `hetanova_edu.numerics.nested.Nested`.
    """

    false_alarm: Bools
    reject: Bools
    width: Floats
    se: Floats
    shared: int = 0


@dataclass(frozen=True, eq=False)
class ComparisonNumbers(Method):
    """A method applied to a `family`. A subclass writes `critical_value` and `p_value`.

    Attributes
    ----------
    covers : {"planned", "pairs", "contrasts", "best"}
        What its guarantee extends to: the family as given, all pairs, all contrasts, or each
        level against the best.
    controls : {"family-wise", "per-comparison", "false-discovery"}
        The error rate that it holds at alpha.
    one_sided : bool
        Whether it also has a one-sided form.
    has_intervals : bool
        If not, `critical_value` is NaN, and the p-values alone decide.
    test : str
        The key of the overall test that goes with it. Unless it is named, that is F for a
        method that pools and Welch's for one that does not.
    standard : bool
        Whether `compare_methods` shows it without being asked.
    """

    covers: ClassVar[str] = "planned"
    controls: ClassVar[str] = "family-wise"
    one_sided: ClassVar[bool] = False
    has_intervals: ClassVar[bool] = True
    test: ClassVar[str]
    standard: ClassVar[bool] = False

    family: Family

    def __init_subclass__(cls) -> None:
        # A class that sets `pooled` must not inherit a test that was chosen for the other kind.
        if "pooled" in vars(cls) and "test" not in vars(cls):
            cls.test = "f" if cls.pooled else "welch"

    @abstractmethod
    def critical_value(self) -> Floats:
        """Return the multiplier: one for all, or one for each row and data set."""

    @abstractmethod
    def p_value(self, t: Floats) -> Floats:
        """Return each row's adjusted p-value: the smallest α at which it would be rejected."""

    @classmethod
    def objection(cls, family: Family, n: Ints) -> str | None:
        """Say why the method does not apply to a family, or return None if it does."""
        if cls.covers == "pairs" and not family.only_differences:
            return f"{cls.name} covers only differences between two means."
        if family.sign and not cls.one_sided:
            return f"{cls.name} has no one-sided form."
        return cls.design_objection(family.layout, n)

    @property
    def g(self) -> int:
        """The number of comparisons in the family, counting any that are made elsewhere."""
        return self.settings.family_size or len(self.family)

    @cached_property
    def df(self) -> Floats:
        """The df of the standard errors: the MSE's if pooled, or else each row's Satterthwaite."""
        if self.pooled:
            return np.asarray(self.data.df, dtype=np.float64)
        return self.family.contrasts.satterthwaite_df(self.data.n, self.v)

    def row_df(self, row: int) -> float:
        """Return one row's `df`."""
        return float(self.df[row] if self.df.ndim else self.df)

    @cached_property
    def estimates(self) -> tuple[Floats, Floats]:
        """Each row's estimate and its standard error."""
        return self.family.contrasts.estimate(self.data.mean, self.v)

    @property
    def t(self) -> Floats:
        """Each row's evidence against its null: ``|estimate| / SE``, or signed if one-sided."""
        estimate, se = self.estimates
        return self.family.toward_alternative(estimate) / se

    @cached_property
    def rows(self) -> Rows:
        """The whole result for one data set."""
        family, (estimate, se) = self.family, self.estimates
        estimate = zero_if_rounding(estimate, se)
        critical = np.broadcast_to(self.critical_value(), se.shape)
        p = self.p_value(family.toward_alternative(estimate) / se)
        lower = estimate - se * (critical if family.sign >= 0 else critical + np.inf)
        upper = estimate + se * (critical if family.sign <= 0 else critical + np.inf)
        numbers = (estimate, se, critical, lower, upper, p, p <= self.alpha)
        return Rows(family.labels(), family.pairs, *numbers)

    def true_nulls(self, mean: Floats, rounding: Floats) -> Bools:
        """Say which rows' nulls hold, as `Family.true_nulls` does."""
        return self.family.true_nulls(mean, rounding)

    def score(self, true_null: Bools, every: int = 1) -> Scores:
        """Decide for a batch of data sets. Only one in `every` needs its width."""
        critical = self.critical_value()
        reject = self.t > critical if self.has_intervals else self.p_value(self.t) <= self.alpha
        return self._scores(np.asarray(reject[true_null].any(axis=0)), reject, critical)

    def _scores(self, error: Bools, reject: Bools, critical: Floats, shared: int = 0) -> Scores:
        se = self.estimates[1]
        width = (np.inf if self.family.sign else 2) * (critical * se).mean(axis=0)
        return Scores(error, reject, width, se.mean(axis=0), shared)
