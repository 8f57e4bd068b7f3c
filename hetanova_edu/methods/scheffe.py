"""Scheffé's (1953) method (chapter 4): cover every contrast, even one suggested by the data."""

import numpy as np

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import one_minus, operand, tex
from hetanova_edu.display.palette import PURPLE
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.special import f_isf, f_sf


class Scheffe(ComparisonMethod):
    """``S = √((r − 1)·F(1 − α; r − 1, ν))``, since the largest possible t² is ``(r − 1)·F``.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> print(f"{he.compare(kfc, 'scheffe').table['critical_value'][0]:.4f}")
    3.1404
    """

    key, name, color = "scheffe", "Scheffé", PURPLE
    pooled = True
    covers = "contrasts"
    standard = True

    @property
    def rank(self) -> int:
        """``r − 1``: the number of independent contrasts. Simple effects have as many per slice."""
        return self.family.contrasts.equal_levels.rank

    def critical_value(self) -> Floats:
        """Return S. It does not shrink when fewer contrasts are asked for."""
        rank = self.rank
        return np.sqrt(rank * f_isf(self.alpha, rank, self.df))

    def p_value(self, t: Floats) -> Floats:
        """Return the chance that F reaches ``t²/(r − 1)``."""
        rank = self.rank
        return f_sf(t**2 / rank, rank, self.df)

    def multiplier_step(self, row: int) -> list[Block]:
        """Look F up, and take the root."""
        r, s, df = self.family.r, self.rows.critical_value[row], tex(self.row_df(row))
        rank, k = self.rank, "(r - 1)" if self.rank == r - 1 else "k"
        wider = f" This family spans k = {rank} independent contrasts." if k == "k" else ""
        return [
            f"To cover every contrast of r = {r} means, even one suggested by the data, take the "
            f"multiplier from the F distribution.{wider}",
            Formula(
                rf"S = \sqrt{{{k} F(1 - \alpha;\ {k.strip('()')},\ \nu)}} = "
                rf"\sqrt{{{rank} \times F({one_minus(self.alpha)};\ {rank},\ {df})}}"
                rf" = \sqrt{{{rank} \times {operand(s**2 / rank)}}} = {tex(s)}"
            ),
        ]
