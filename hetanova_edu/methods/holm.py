"""Holm's (1979) method (chapter 14): Bonferroni's, in steps from the smallest p-value up."""

import numpy as np

from hetanova_edu.display.explanation import Block
from hetanova_edu.display.numbers import p_equals, p_text
from hetanova_edu.display.table import Table
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.lsd import t_p_value
from hetanova_edu.numerics.arrays import Floats, per_cell


class Holm(ComparisonMethod):
    """Multiply the smallest of g p-values by g, the next by g − 1, and so on.

    It rejects whatever Bonferroni's method does, with the same guarantee, but gives no intervals.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> print(f"{he.compare(kfc, 'holm').table['p_value'][3]:.4f}")
    0.0404
    """

    key, name, color = "holm", "Holm", "#7B4F9E"
    synonyms = "holm-bonferroni bonferroni-holm step-down"
    pooled = True
    one_sided = True
    has_intervals = False
    rule = (
        "Multiply the smallest by g = {g}, the next by g - 1, and so on. No adjusted p-value may "
        "be below an earlier one, since the steps stop at the first that is not rejected."
    )

    def factors(self) -> Floats:
        """Return what each p-value is multiplied by, from the smallest to the largest."""
        return np.arange(self.g, 0.0, -1)

    def keep_order(self, adjusted: Floats) -> Floats:
        """Raise each adjusted p-value to the largest before it."""
        return np.maximum.accumulate(adjusted, axis=0)

    def p_value(self, t: Floats) -> Floats:
        """Sort the ordinary p-values, multiply, and put them back in the rows' order."""
        p = t_p_value(t, self.family.sides, self.df)
        order = np.argsort(p, axis=0)
        adjusted = self.keep_order(per_cell(self.factors(), p) * np.take_along_axis(p, order, 0))
        return np.minimum(np.take_along_axis(adjusted, np.argsort(order, axis=0), 0), 1)

    def critical_value(self) -> Floats:
        """Return NaN: no one multiplier decides a row."""
        return np.array(np.nan)

    def multiplier_step(self, row: int) -> list[Block]:
        """Tabulate the steps."""
        p = t_p_value(self.t, self.family.sides, self.df)
        order = np.argsort(p)
        steps = {
            "comparison": np.array(self.rows.labels)[order],
            "ordinary p": list(map(p_text, p[order])),
            "times": self.factors(),
            "p_value": self.rows.p_value[order],
        }
        start = "Find each comparison's ordinary p-value from t = estimate/SE, and sort them."
        return [f"{start} {self.rule.format(g=self.g)}", Table(steps)]

    def decision_step(self, row: int) -> list[Block]:
        """Compare one adjusted p-value with α."""
        verdict = "at most alpha: reject" if self.rows.reject[row] else "above alpha: do not reject"
        p = p_equals(self.rows.p_value[row])
        return [f"For {self.rows.labels[row]}, the adjusted {p} is {verdict} H0."]

    def guarantee(self) -> str:
        """Say what α refers to."""
        return f"The family-wise error rate is at most {self.alpha:g}; p-values are adjusted."

    def confidence(self) -> str:
        """Say what α refers to, for the conclusion."""
        return f"a {self.controls} error rate of at most {self.alpha:g}"

    def notes(self) -> list[str]:
        """Say why there are no intervals."""
        return [
            "There are no intervals, because each decision depends on the other rows' p-values. "
            "For intervals use 'tukey' for pairs, or 'bonferroni'."
        ]
