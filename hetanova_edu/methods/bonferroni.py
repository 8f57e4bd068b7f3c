"""Bonferroni's method (chapter 2): share α equally among g planned comparisons."""

import numpy as np

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import tex
from hetanova_edu.display.palette import ORANGE
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.lsd import t_multiplier, t_p_value
from hetanova_edu.numerics.arrays import Floats


class Bonferroni(ComparisonMethod):
    """``B = t(1 − α/2g; ν)``. The chance of any error is at most the sum of the g chances.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> print(f"{he.compare(kfc, 'bonferroni').table['critical_value'][0]:.4f}")
    3.0363
    """

    key, name, color = "bonferroni", "Bonferroni", ORANGE
    synonyms = "bonf"
    pooled = True
    one_sided = True
    standard = True
    options = ("family_size",)

    def critical_value(self) -> Floats:
        """Return B: the t multiplier at ``α / g``."""
        return t_multiplier(self.alpha / self.g, self.family.sides, self.df)

    def p_value(self, t: Floats) -> Floats:
        """Return g times the ordinary p-value, at most 1."""
        return np.minimum(self.g * t_p_value(t, self.family.sides, self.df), 1)

    def multiplier_step(self, row: int) -> list[Block]:
        """Split α, and look t up."""
        both = self.family.sides == 2
        tails = ", and each share between the two tails" if both else ""
        general, shares = ("2g", rf"2 \times {self.g}") if both else ("g", self.g)
        return [
            f"Split alpha evenly among the g = {self.g} comparisons{tails}.",
            Formula(
                rf"B = t(1 - \frac{{\alpha}}{{{general}}};\ \nu) = "
                rf"t(1 - \frac{{{tex(self.alpha)}}}{{{shares}}};\ {tex(self.row_df(row))}) = "
                f"{tex(self.rows.critical_value[row])}"
            ),
        ]
