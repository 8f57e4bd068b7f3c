"""`model_test`: whether a reduced model fits the cell means."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.layout import Terms
from hetanova_edu.display.explanation import Explanation
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import Seed
from hetanova_edu.inference.claims import model_claim
from hetanova_edu.inference.requirements import check_cells
from hetanova_edu.inference.testing import Tested, footer, outcome_table, run_tests
from hetanova_edu.inference.worked_tests import explain_test
from hetanova_edu.numerics import special
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.monte_carlo import BootstrapDistribution

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def model_test(
    cells: Cells,
    method: str,
    *,
    keep: Terms = (),
    alpha: float = 0.05,
    n_resamples: int = 9999,
    rng: Seed = None,
) -> "ModelTest":
    """Test a reduced model against the full one.

    Everything left out of `keep` is tested together. To test one term alone, use `anova`.

    Parameters
    ----------
    cells : Cells
    method : str
        As in `anova`.
    keep : str or sequence of terms
        The terms of the reduced model. ``["A", "B"]`` is two main effects; ``"A:B"`` or
        ``[("A", "B")]`` is their interaction, which implies both. By default none is kept, so the
        hypothesis is that all means are equal.
    alpha : float
        The level for the stated decision. The p-value does not depend on it.
    n_resamples : int
        The number of bootstrap draws.
    rng : int or numpy.random.Generator, optional
        A seed, which makes a bootstrap repeatable.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> wing = he.Cells.from_data(he.datasets.airplane_wing(), "lifetime", ["vibration", "design"])
    >>> additive = he.model_test(wing, "f", keep=["vibration", "design"])
    >>> additive.df, round(additive.statistic, 3), round(additive.p_value, 4)
    (6, 4.787, 0.0103)
    """
    check_cells(cells)
    claim = model_claim(cells.layout, cells.n, keep)
    tests = run_tests(cells, method, [claim], alpha, n_resamples, rng)
    return ModelTest(tests[0], footer(tests))


@dataclass(frozen=True, eq=False, repr=False)
class ModelTest(Printable):
    """The result of `model_test`."""

    _test: Tested
    _notes: tuple[str, ...]

    @property
    def statistic(self) -> float:
        """On the F scale for F and Welch; the lack of fit ``W`` for PB."""
        return float(self._test.outcome.statistic)

    @property
    def df(self) -> int:
        """The rank of the hypothesis."""
        return self._test.claim.hypothesis.rank

    @property
    def df_error(self) -> float:
        """The denominator degrees of freedom; NaN for PB, which needs none."""
        return float(self._test.outcome.df_error)

    @property
    def p_value(self) -> float:
        """The chance of so large a statistic if the reduced model is true."""
        return self._test.p_value

    @property
    def reject(self) -> bool:
        """Whether the p-value is at most alpha."""
        return self._test.reject

    @property
    def null_distribution(self) -> Floats | None:
        """For PB, the statistic of each draw; otherwise None."""
        return self._test.outcome.null_distribution

    @property
    def table(self) -> "pd.DataFrame":
        """The test as one row, indexed by the terms tested."""
        return outcome_table([self._test]).to_frame(index="term")

    def explain(self) -> Explanation:
        """Work the test through with this data's numbers."""
        return Explanation((*self._test.cells.cautions, *explain_test(self._test), *self._notes))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the null distribution, with the observed and the critical value."""
        from hetanova_edu.display import plots

        method, alpha = self._test.method, self._test.method.alpha
        title = f"{method.name} test of {self._test.claim.label}"
        if self.null_distribution is None:
            critical = float(special.f_isf(alpha, self.df, self.df_error))
            x = np.linspace(0, 1.8 * critical, 400)
            return plots.null_density(
                x,
                special.f_pdf(x, self.df, self.df_error),
                observed=self.statistic,
                critical=critical,
                xlabel="F",
                title=title,
                method=method.key,
                ax=ax,
            )
        return plots.null_distribution(
            self.null_distribution,
            observed=self.statistic,
            critical=float(BootstrapDistribution(self.null_distribution).critical_value(alpha)),
            xlabel="lack of fit W",
            title=title,
            method=method.key,
            ax=ax,
        )

    def _sections(self) -> list[Section]:
        test, decision = self._test, "Rejected" if self.reject else "Not rejected"
        claim = f"Null hypothesis: {test.claim.null}. {decision} at alpha = {test.method.alpha:g}."
        table = outcome_table([test]).drop_empty()
        title = f"{test.method.name} test for {test.cells.response}"
        return [Section(title, table, (claim, *self._notes), test.cells.cautions)]
