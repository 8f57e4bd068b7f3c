"""The F test (chapters 1 and 6): variation among the means over variation within the cells."""

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import tex
from hetanova_edu.display.palette import VERMILION
from hetanova_edu.errors import plural
from hetanova_edu.methods.base import Outcome, TestMethod
from hetanova_edu.numerics.hypotheses import Hypothesis


class FTest(TestMethod):
    """``F = (SS / df) / MSE``, which is exact if the populations are normal with one variance.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> round(he.model_test(kfc, "f").statistic, 3)
    18.591
    """

    key, name, color = "f", "F", VERMILION
    synonyms = "anova f-test classical"
    pooled = True
    weighs_by_n = True

    def test(self, hypothesis: Hypothesis) -> Outcome:
        """Return F, and its p-value on the hypothesis's and the error's degrees of freedom."""
        # With v = MSE/n, the lack of fit Σ (mean − fitted)² / v is SS / MSE.
        f = self.lack_of_fit(hypothesis) / hypothesis.rank
        return Outcome.from_f(hypothesis, f, self.data.df)

    def steps(self, outcome: Outcome) -> list[Block]:
        """Divide the mean square by the MSE."""
        rank, mse, f = outcome.hypothesis.rank, self.data.mse, outcome.statistic
        return [
            f"H0 places {rank} {plural('restriction', rank)} on the means. If it is true, the sum "
            "of squares per restriction and the MSE estimate the same variance, so F should be "
            "near 1.",
            Formula(
                r"F = \frac{\mathrm{SS} / \mathrm{df}}{\mathrm{MSE}} = "
                rf"\frac{{{tex(f * rank * mse)} / {rank}}}{{{tex(mse)}}} = {tex(f)}"
            ),
            outcome.f_tail(),
        ]
