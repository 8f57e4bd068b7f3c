"""Tukey's method (chapter 3): judge every pair by the distribution of the largest difference.

With equal sizes it is exact. With unequal sizes it is the Tukey–Kramer method, whose error rate
Hayter (1984) proved to be at most α, provided that the variances are equal. For simple
effects, q is the largest of one range for each slice (Cheung and Chan, 1996).
"""

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import one_minus, tex
from hetanova_edu.display.palette import VERMILION
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.numerics import studentized_range
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.studentized_range import ROOT_TWO


class Tukey(ComparisonMethod):
    """``T = q(1 − α; r, ν)/√2`` for all pairs of r means, where q is the studentized range.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> print(f"{he.compare(kfc, 'tukey').table['critical_value'][0]:.4f}")
    2.8821
    """

    key, name, color = "tukey", "Tukey–Kramer", VERMILION
    synonyms = "hsd tukey-hsd tk"
    pooled = True
    covers = "pairs"
    standard = True

    def critical_value(self) -> Floats:
        """Return T."""
        q = studentized_range.isf(self.alpha, self.family.r, self.df, self.family.slices)
        # q counts in standard errors of one mean. A difference's is √2 times as large.
        return q / ROOT_TWO

    def p_value(self, t: Floats) -> Floats:
        """Return the chance that the studentized range reaches ``√2·|t|``."""
        return studentized_range.sf(ROOT_TWO * t, self.family.r, self.df, self.family.slices)

    def multiplier_step(self, row: int) -> list[Block]:
        """Look q up, and divide by √2."""
        r, m = self.family.r, self.family.slices
        several = f"Here q is the largest of {m} such ranges, one for each slice. " if m > 1 else ""
        return [
            f"The largest difference among r = {r} means is governed by the studentized range q. "
            f"{several}Dividing by the root of 2 puts q on the scale of t.",
            formula(self.alpha, r, self.row_df(row), self.rows.critical_value[row]),
        ]

    def notes(self) -> list[str]:
        """Say when Hayter's proof does not reach this design."""
        if self.family.r <= 3 or self.family.contrasts.pair_shares(1 / self.data.n) is not None:
            return []
        return [
            "These adjusted means are correlated. Tukey's intervals are then believed, but not "
            "proved, to keep their confidence level; those of 'sidak' are proved to."
        ]


def formula(alpha: float, r: int, df: float, multiplier: float) -> Formula:
    """Show how T follows from a table of q."""
    return Formula(
        r"T = \frac{q(1 - \alpha;\ r,\ \nu)}{\sqrt{2}} = "
        rf"\frac{{q({one_minus(alpha)};\ {r},\ {tex(df)})}}{{\sqrt{{2}}}} = "
        rf"\frac{{{tex(multiplier * ROOT_TWO)}}}{{\sqrt{{2}}}} = {tex(multiplier)}"
    )
