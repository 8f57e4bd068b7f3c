"""Šidák's (1967) method (chapter 14): share α as if the g comparisons were independent.

Šidák proved that dependence among two-sided comparisons can only lower the error rate. One-sided
comparisons have no such guarantee, and are refused.
"""

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import one_minus, tex
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.lsd import t_multiplier, t_p_value
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.studentize import any_of, each_of


class Sidak(ComparisonMethod):
    """Judge each comparison at ``1 − (1 − α)^(1/g)``, a little more than Bonferroni's ``α/g``.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> print(f"{he.compare(kfc, 'sidak').table['critical_value'][0]:.4f}")
    3.0259
    """

    key, name, color = "sidak", "Šidák", "#A6761D"
    synonyms = "dunn-sidak"
    pooled = True
    options = ("family_size",)

    def critical_value(self) -> Floats:
        """Return the t multiplier at each comparison's own level."""
        return t_multiplier(each_of(self.alpha, self.g), 2, self.df)

    def p_value(self, t: Floats) -> Floats:
        """Return ``1 − (1 − p)^g`` for the ordinary p-value."""
        return any_of(t_p_value(t, 2, self.df), self.g)

    def multiplier_step(self, row: int) -> list[Block]:
        """Find each comparison's level, and look t up."""
        each = each_of(self.alpha, self.g)
        return [
            f"Choose the level a at which g = {self.g} independent comparisons would all be right "
            "with probability 1 - alpha.",
            Formula(rf"a = 1 - (1 - \alpha)^{{1/g}} = {tex(each)}"),
            Formula(
                rf"t(1 - a/2;\ \nu) = t({one_minus(each / 2)};\ "
                f"{tex(self.row_df(row))}) = {tex(self.rows.critical_value[row])}"
            ),
        ]
