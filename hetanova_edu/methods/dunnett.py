"""Dunnett's (1955) method (chapter 4): compare each level with one control."""

from functools import cached_property

from hetanova_edu.data.family import Family
from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import one_minus, tex
from hetanova_edu.display.palette import SKY
from hetanova_edu.errors import option
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.numerics.arrays import Floats, Ints
from hetanova_edu.numerics.dunnett import dunnett_distribution
from hetanova_edu.numerics.multivariate_t import largest_t_distribution
from hetanova_edu.numerics.studentize import StudentizedMaximum


class Dunnett(ComparisonMethod):
    """d is the exact ``1 − α`` quantile of the largest ``|t|`` among comparisons with the control.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> print(f"{he.compare(kfc, 'dunnett', control=1).table['critical_value'][0]:.2f}")
    2.61
    """

    key, name, color = "dunnett", "Dunnett", SKY
    pooled = True
    one_sided = True
    standard = True

    @classmethod
    def objection(cls, family: Family, n: Ints) -> str | None:
        """Refuse any family but comparisons with a control."""
        if family.control is None:
            return f"Dunnett compares each level with a control: name it with {option('control')}."
        return super().objection(family, n)

    @cached_property
    def distribution(self) -> StudentizedMaximum:
        """The distribution of the largest t, which depends on the levels' relative precisions."""
        family, unit_v = self.family, 1 / self.data.n
        assert family.control is not None
        if (level_v := family.contrasts.pair_shares(unit_v)) is None:
            # Adjusted means, as in a Latin square with a lost plot, can be correlated in any way.
            return largest_t_distribution(family.contrasts.covariance(unit_v), family.sides)
        return dunnett_distribution(level_v.reshape(-1, family.r), family.control, family.sides)

    def critical_value(self) -> Floats:
        """Return d."""
        return self.distribution.isf(self.alpha, self.df)

    def p_value(self, t: Floats) -> Floats:
        """Return the chance that the largest statistic reaches each one observed."""
        return self.distribution.sf(t, self.df)

    def multiplier_step(self, row: int) -> list[Block]:
        """Say what d is."""
        largest = "largest in " + ("the stated direction" if self.family.sign else "absolute value")
        return [
            "The comparisons share the control's mean, so their t statistics are correlated. d is "
            f"the quantile of the {largest}, computed for these sample sizes.",
            formula(self.alpha, len(self.family), self.row_df(row), self.rows.critical_value[row]),
        ]


def formula(alpha: float, g: int, df: float, d: float) -> Formula:
    """Show d as it would be looked up in a table, for `g` comparisons."""
    looked_up = rf"d({one_minus(alpha)};\ {g},\ {tex(df)})"
    return Formula(rf"d(1 - \alpha;\ g,\ \nu) = {looked_up} = {tex(d)}")
