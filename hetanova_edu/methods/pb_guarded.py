"""The guarded PB (chapter 11): our own variant, whose only evidence is simulation.

The published PB gives every row one multiplier. So it errs too often when a tiny group stands
beside large ones, and a pair of large groups pays for a noisy pair elsewhere. Here each row's t is
first divided by a scale of its own, Dunnett's C multiplier, which balances the rows in the manner
of Beran (1988). With equal sizes that changes nothing.
"""

from functools import cached_property

import numpy as np

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import operand, tex
from hetanova_edu.methods import dunnett_c
from hetanova_edu.methods.pb import PB
from hetanova_edu.numerics.arrays import Floats, per_cell


class GuardedPB(PB):
    """Bootstrap the largest ``|t| / τ̄``. A row's multiplier is that quantile times its own ``τ̄``.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> cells = he.Cells.from_summary([3, 30, 30], [0, 0, 1], var=[9, 1, 1])
    >>> multiplier = he.compare(cells, "pb-guarded", rng=1).table["critical_value"]
    >>> bool(multiplier[0] > 2 * multiplier[2])
    True
    """

    key, name, color = "pb-guarded", "Guarded bootstrap", "#56B4E9"
    synonyms = "guarded guarded-pb"
    standard = False
    statistic_name = "the largest scaled t"
    caveat = "The guarded bootstrap is this package's own variant; its only evidence is simulation."

    @classmethod
    def trusted_size(cls, groups: int) -> int:
        """Return 3: only groups of two trouble it."""
        return 3

    @property
    def cell_df(self) -> Floats:
        """Each cell's ``n − 1``, moved halfway, on the log scale, to the df of its level's mean.

        A level that averages several cells is known better than any one of them. Its df are
        Satterthwaite's for equal variances, and are ``n − 1`` if the level is one cell.
        """
        n, weights = self.data.n, self.family.contrasts.weights
        parts = weights**2 / n
        level_df = parts.sum(axis=1) ** 2 / (parts**2 / (n - 1)).sum(axis=1)
        return np.asarray(np.sqrt((n - 1) * level_df[weights.argmax(axis=0)]).round(9))

    @cached_property
    def tau(self) -> Floats:
        """Each cell's ``q(0.95; r, df)/√2``. The 0.95 is fixed, so that p does not depend on α."""
        return dunnett_c.cell_multipliers(0.05, self.family, self.cell_df)

    @cached_property
    def scale(self) -> Floats:
        """Each row's ``τ̄ = Σ a²vτ / Σ a²v``."""
        return dunnett_c.average(self.tau, self.family, self.v)

    def statistic(self, ybar: Floats, v: Floats) -> Floats:
        """Return the largest ``t / τ̄``, with ``τ̄`` recomputed from the draw's own variances."""
        largest, sign = np.full(ybar.shape[1:], -np.inf), self.family.sign
        both = v, v * per_cell(self.tau, v)
        for estimate, variance, weighted in self.family.contrasts.pieces(ybar, *both):
            # (t/τ̄)² is (estimate/weighted)² × variance. Work in place, and take one root last.
            estimate /= weighted
            estimate *= sign * np.abs(estimate) if sign else estimate
            estimate *= variance
            np.maximum(largest, estimate.max(axis=0), out=largest)
        return np.asarray(np.sign(largest) * np.sqrt(np.abs(largest)))

    def describe_statistic(self) -> str:
        """Say what is computed from a draw."""
        return "Compute each comparison's t and its scale from them, and keep the largest ratio."

    def multiplier_step(self, row: int) -> list[Block]:
        """Find this row's scale, then the quantile, and multiply."""
        quantile, value = self.null.critical_value(self.alpha), self.rows.critical_value[row]
        return [
            f"Give each {self.data.layout.unit} a value tau, q(0.95; {self.family.r}, df) over the "
            "root of 2. The df are n - 1, or somewhat more where a level averages several cells. "
            "A comparison's scale is "
            "their average, weighted by their shares of its variance; a is a coefficient.",
            dunnett_c.average_formula(self.tau, self.family, self.v, row),
            *super().multiplier_step(row),
            "The multiplier is that point times this comparison's scale.",
            Formula(rf"{operand(quantile)} \times {operand(self.scale[row])} = {tex(value)}"),
        ]
