"""The unadjusted t (chapters 1 and 2), or least significant difference: each comparison alone."""

from numpy.typing import ArrayLike

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import one_minus, tex
from hetanova_edu.display.numbers import percent
from hetanova_edu.display.palette import GREY
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.special import t_isf, t_sf


def t_multiplier(alpha: float, sides: int, df: ArrayLike) -> Floats:
    """Return the t that leaves ``α / sides`` in the upper tail.

    Examples
    --------
    >>> print(f"{t_multiplier(0.05, sides=2, df=15):.3f}")
    2.131
    """
    return t_isf(alpha / sides, df)


def t_p_value(t: Floats, sides: int, df: ArrayLike) -> Floats:
    """Return the ordinary p-value of ``|t|``, or of a signed t if there is one side."""
    return sides * t_sf(t, df)


class LSD(ComparisonMethod):
    """``t(1 − α/2; ν)``. Each comparison errs at α, so a family of them errs more often."""

    key, name, color = "lsd", "Unadjusted t", GREY
    synonyms = "fisher fisher-lsd t none"
    pooled = True
    controls = "per-comparison"
    one_sided = True

    def critical_value(self) -> Floats:
        """Return the t quantile."""
        return t_multiplier(self.alpha, self.family.sides, self.df)

    def p_value(self, t: Floats) -> Floats:
        """Return the ordinary p-value."""
        return t_p_value(t, self.family.sides, self.df)

    def multiplier_step(self, row: int) -> list[Block]:
        """Look t up."""
        sides = self.family.sides
        tail = r"\alpha/2" if sides == 2 else r"\alpha"
        return [
            "Each comparison is judged alone, with no allowance for the others.",
            Formula(
                rf"t(1 - {tail};\ \nu) = t({one_minus(self.alpha / sides)};\ "
                f"{tex(self.row_df(row))}) = {tex(self.rows.critical_value[row])}"
            ),
        ]

    def guarantee(self) -> str:
        """Say that the family is not protected."""
        level = percent(1 - self.alpha)
        if len(self.family) > 1:
            return f"Each interval has {level} confidence on its own; the family has less."
        return f"Confidence {level}, provided that this one comparison was planned."

    def confidence(self) -> str:
        """Say that each comparison stands alone."""
        return f"{percent(1 - self.alpha)} confidence for each comparison alone"
