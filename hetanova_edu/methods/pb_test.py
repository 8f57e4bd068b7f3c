"""The parametric bootstrap test (chapters 8 to 10): the draws of `pb`, fed to the lack of fit.

The one-way test is Krishnamoorthy, Lu and Mathew's (2007), the two-way tests are Xu, Yang, Abula
and Qin's (2013), and the three-way ones Alver and Zhang's (2022).
Those papers call W by the letter T.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from hetanova_edu.display.explanation import Block
from hetanova_edu.display.numbers import number
from hetanova_edu.display.palette import BLUE
from hetanova_edu.methods.base import Outcome, TestMethod
from hetanova_edu.methods.base.bootstrap import (
    DRAW,
    BootstrapMethod,
    bootstrap_each,
    bootstrap_one,
    monte_carlo_notes,
    p_value_formula,
)
from hetanova_edu.numerics import monte_carlo
from hetanova_edu.numerics.arrays import Bools, Floats
from hetanova_edu.numerics.hypotheses import Hypothesis
from hetanova_edu.numerics.statistics import lack_of_fit

NO_DF = np.array(np.nan)


class PBTest(TestMethod):
    """Compare the observed ``W = Σ (mean − fitted)² / v`` with its value in each draw.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> round(he.model_test(kfc, "pb", rng=1).statistic, 2)
    46.5
    """

    key, name, color = "pb", "Parametric bootstrap", BLUE
    synonyms = "bootstrap"
    pooled = False
    random = True
    joint = True

    @classmethod
    def trusted_size(cls, groups: int) -> int:
        """Return the same size as for comparisons."""
        return BootstrapMethod.trusted_size(groups)

    def test(self, hypothesis: Hypothesis) -> Outcome:
        """Count the draws whose W is at least as large as the observed one."""
        observed = self.lack_of_fit(hypothesis)
        null = bootstrap_one(partial(lack_of_fit, hypothesis), self)
        p = monte_carlo.p_value(np.sum(null >= observed), len(null))
        return Outcome(hypothesis, observed, NO_DF, p, null)

    def steps(self, outcome: Outcome) -> list[Block]:
        """Describe a draw, and count."""
        draws = self.settings.n_resamples
        count, formula = p_value_formula(float(outcome.p_value), draws)
        return [
            "No table gives the distribution of W, so simulate it, taking H0 to be true. In "
            f"each draw, every {self.data.layout.unit} gets a new mean and a new variance:",
            DRAW,
            f"Computed in the same way, W was at least {number(float(outcome.statistic))} in "
            f"{count:,} of the {draws:,} draws. The data count as one more.",
            formula,
        ]

    def notes(self, labels: list[str], p: Floats) -> list[str]:
        """Give the Monte Carlo error."""
        return monte_carlo_notes(labels, p, self.settings)

    # The rest gives the same answers as `test`, sooner.

    def test_all(self, hypotheses: Sequence[Hypothesis]) -> list[Outcome]:
        """Feed one set of draws to every hypothesis, and keep only the counts."""
        if len(hypotheses) == 1:
            return super().test_all(hypotheses)
        observed = {hypothesis: self.lack_of_fit(hypothesis) for hypothesis in hypotheses}

        def count(mean: Floats, v: Floats) -> Floats:
            return np.array([[np.sum(lack_of_fit(h, mean, v) >= t) for h, t in observed.items()]])

        counts = bootstrap_one(count, self).sum(axis=0)
        p = monte_carlo.p_value(counts, self.settings.n_resamples)
        return [Outcome(h, t, NO_DF, p[i]) for i, (h, t) in enumerate(observed.items())]

    def rejections(self, hypothesis: Hypothesis) -> tuple[Bools, int]:
        """Stop each data set's draws once its decision is certain."""
        statistic = partial(lack_of_fit, hypothesis)
        nested = bootstrap_each(statistic, self, self.lack_of_fit(hypothesis))
        return nested.reject, nested.shared
