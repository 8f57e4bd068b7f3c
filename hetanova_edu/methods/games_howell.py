"""Games and Howell's (1976) method (chapter 7): Tukey's multiplier on each pair's Welch df."""

import numpy as np

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import operand, tex, tex_sum
from hetanova_edu.display.palette import GREEN
from hetanova_edu.methods import tukey
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.numerics import studentized_range
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.studentize import any_of, each_of
from hetanova_edu.numerics.studentized_range import ROOT_TWO


class GamesHowell(ComparisonMethod):
    """``q(1 − α; r, ν)/√2``, where each pair has its own standard error and its own ν.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> he.compare(kfc, "games-howell").table["df"].round(1).tolist()[:2]
    [6.8, 6.1]
    """

    key, name, color = "games-howell", "Games–Howell", GREEN
    synonyms = "gh welch"
    pooled = False
    covers = "pairs"
    standard = True

    def critical_value(self) -> Floats:
        """Return each pair's multiplier. Slices are independent, so share α by Šidák's rule."""
        alpha = each_of(self.alpha, self.family.slices)
        return studentized_range.isf(alpha, self.family.r, self.df) / ROOT_TWO

    def p_value(self, t: Floats) -> Floats:
        """Return the chance that the studentized range reaches ``√2·|t|``."""
        return any_of(
            studentized_range.sf(ROOT_TWO * t, self.family.r, self.df), self.family.slices
        )

    def columns(self) -> dict[str, Floats]:
        """Show each pair's degrees of freedom."""
        return {"df": self.df}

    def multiplier_step(self, row: int) -> list[Block]:
        """Find this pair's degrees of freedom, and look q up."""
        r, m = self.family.r, self.family.slices
        shared = f" The {m} independent slices share alpha by Šidák's rule." if m > 1 else ""
        return [
            f"Use Tukey's multiplier for r = {r} means, with this pair's own Welch degrees of "
            f"freedom; a is a cell's coefficient in the comparison.{shared}",
            self.df_formula(row),
            tukey.formula(each_of(self.alpha, m), r, self.df[row], self.rows.critical_value[row]),
        ]

    def df_formula(self, row: int) -> Formula:
        """Work out one row's degrees of freedom."""
        parts, n = self.family.contrasts.over_cells(row) ** 2 * self.v, self.data.n
        terms = [f"{operand(parts[i])}^{{2}} / {n[i] - 1}" for i in np.flatnonzero(parts)]
        return Formula(
            r"\nu = \frac{(\sum a_{i}^{2} v_{i})^{2}}{\sum (a_{i}^{2} v_{i})^{2} / (n_{i} - 1)} = "
            rf"\frac{{{operand(parts.sum())}^{{2}}}}{{{tex_sum(terms)}}} = {tex(self.df[row])}"
        )
