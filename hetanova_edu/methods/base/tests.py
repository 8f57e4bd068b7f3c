"""The interface of a test of a hypothesis about the cell means."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import tex, tex_p
from hetanova_edu.methods.base.method import Method
from hetanova_edu.numerics.arrays import Bools, Floats
from hetanova_edu.numerics.hypotheses import Hypothesis
from hetanova_edu.numerics.special import f_sf
from hetanova_edu.numerics.statistics import lack_of_fit


class Outcome(NamedTuple):
    """The numbers of one test, with an entry for each data set."""

    hypothesis: Hypothesis
    statistic: Floats
    df_error: Floats
    p_value: Floats
    null_distribution: Floats | None = None

    @classmethod
    def from_f(cls, hypothesis: Hypothesis, f: Floats, df_error: Floats | float) -> "Outcome":
        """Refer a statistic to the F distribution."""
        p = f_sf(f, hypothesis.rank, df_error)
        return cls(hypothesis, f, np.asarray(df_error, dtype=np.float64), p)

    def f_tail(self) -> Formula:
        """Show the p-value as a tail of the F distribution."""
        distribution = rf"F({self.hypothesis.rank},\ {tex(self.df_error)})"
        return Formula(rf"p = P({distribution} \geq {tex(self.statistic)}) {tex_p(self.p_value)}")


class TestMethod(Method):
    """A test. A subclass writes `test` and `steps`.

    Attributes
    ----------
    joint : bool
        Whether its published decision tree tests a term together with those already set aside.
    weighs_by_n : bool
        Whether it measures the means' distance from the hypothesis with weights n, or with 1/v.
    """

    joint: ClassVar[bool] = False
    weighs_by_n: ClassVar[bool] = False

    @abstractmethod
    def test(self, hypothesis: Hypothesis) -> Outcome:
        """Return the statistic and its p-value."""

    @abstractmethod
    def steps(self, outcome: Outcome) -> list[Block]:
        """Work from the lack of fit to the p-value, with one data set's numbers."""

    def lack_of_fit(self, hypothesis: Hypothesis) -> Floats:
        """Return ``W``: how far the means lie from the hypothesis, in units of their variances."""
        misfit = lack_of_fit(hypothesis, self.data.mean, self.v)
        return np.where(misfit < 1e-20, 0.0, misfit)  # That is only rounding.

    def test_all(self, hypotheses: Sequence[Hypothesis]) -> list[Outcome]:
        """Test several hypotheses on one data set."""
        return [self.test(hypothesis) for hypothesis in hypotheses]

    def rejections(self, hypothesis: Hypothesis) -> tuple[Bools, int]:
        """Decide for each data set of a batch. The number is as in `Scores.shared`."""
        return self.test(hypothesis).p_value <= self.alpha, 0

    def notes(self, labels: list[str], p: Floats) -> list[str]:
        """Return the method's own lines of the footer, for the terms tested and their p-values."""
        return []
