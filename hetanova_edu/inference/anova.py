"""`anova`: the table that tests each term alone."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.explanation import Explanation, Heading
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, Seed
from hetanova_edu.inference.claims import term_claim
from hetanova_edu.inference.model_test import ModelTest
from hetanova_edu.inference.requirements import check_cells
from hetanova_edu.inference.testing import Tested, footer, outcome_table, run_tests
from hetanova_edu.inference.worked_tests import conclusion, explain_test

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

TYPE_III = (
    "Type III hypotheses: each row tests its term alone, on marginal means that weight every cell "
    "equally. Where factors interact, their main effects are only averages."
)


def anova(
    cells: Cells,
    method: str = "f",
    *,
    alpha: float = 0.05,
    n_resamples: int = 9999,
    rng: Seed = None,
) -> "Anova":
    """Test every main effect and interaction, with Type III hypotheses.

    Parameters
    ----------
    cells : Cells
    method : {"f", "welch", "brown-forsythe", "pb"}
        The F test, Welch's (Welch–James for several factors), Brown and Forsythe's (one factor) or
        the parametric bootstrap.
    alpha : float
        The level for the stated decisions. The p-values do not depend on it.
    n_resamples : int
        The number of bootstrap draws.
    rng : int or numpy.random.Generator, optional
        A seed, which makes a bootstrap repeatable.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> he.anova(kfc).table[["df", "mean_sq", "statistic"]].round(2)
              df  mean_sq  statistic
    term
    design     3   196.07      18.59
    Residual  15    10.55        NaN
    """
    check_cells(cells)
    layout = cells.layout
    claims = {term: term_claim(layout, cells.n, term) for term in layout.model_terms}
    testable = [claim for claim in claims.values() if claim.hypothesis.rank]
    tests = run_tests(cells, method, testable or list(claims.values()), alpha, n_resamples, rng)
    confounded = []
    for term, claim in claims.items():
        rank, df = claim.hypothesis.rank, math.prod(layout.shape[axis] - 1 for axis in term)
        if rank < df:
            confounded.append(
                f"Caution: {claim.label} is {'partly confounded' if rank else 'confounded'} with "
                f"other terms, which leaves {rank} of its {df} df to test."
            )
    return Anova(tuple(tests), (*confounded, *footer(tests)))


@dataclass(frozen=True, eq=False, repr=False)
class Anova(Printable):
    """The result of `anova`."""

    _tests: tuple[Tested, ...]
    _notes: tuple[str, ...]

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each term: ``df``, ``df_error``, ``statistic`` and ``p_value``.

        The F table also has ``sum_sq``, ``mean_sq`` and a ``Residual`` row. PB's statistic is the
        lack of fit ``W``, and its ``df_error`` is NaN.
        """
        return self._table().to_frame(index="term")

    @property
    def effect_sizes(self) -> "pd.DataFrame":
        """A row for each term of the F table: how large its sum of squares is.

        ``eta_squared`` is ``SS / total``, where the total adds up the table's sums of squares.
        In an unbalanced design that is not all the variation of the response.
        ``partial_eta_squared`` is ``SS / (SS + SSE)``. ``omega_squared`` is
        ``(SS − df·MSE) / (total + MSE)``, which is less biased, and negative when F is below 1.

        Examples
        --------
        >>> import hetanova_edu as he
        >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
        >>> he.anova(kfc).effect_sizes.round(3).to_numpy()
        array([[0.788, 0.788, 0.735]])
        """
        return self._effect_sizes().to_frame(index="term")

    def explain(self) -> Explanation:
        """Work the highest term through with this data's numbers, and tabulate the rest."""
        *others, highest = self._tests
        blocks = explain_test(highest)
        if others:
            blocks += [Heading("The other terms"), self._scope(), self._shown()]
            blocks += [conclusion(test) for test in others[:15]]
        return Explanation((*highest.cells.cautions, *blocks, *self._notes))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each term's p-value; for one factor, the test's null distribution."""
        from hetanova_edu.display import plots

        first = self._tests[0]
        if len(self._tests) == 1:
            return ModelTest(first, self._notes).plot(ax)
        return plots.p_values(
            [test.claim.label for test in self._tests],
            np.array([test.p_value for test in self._tests]),
            alpha=first.method.alpha,
            title=f"{first.method.name} tests for {first.cells.response}",
            note="With L draws, no p-value can be below 1/(L + 1)." if first.method.random else "",
            method=first.method.key,
            ax=ax,
        )

    def _scope(self) -> str:
        first = self._tests[0]
        if first.cells.layout.occupied:
            return "Each row tests its term given all the others."
        return TYPE_III if len(self._tests) > 1 else f"Null hypothesis: {first.claim.null}."

    def _table(self) -> Table:
        tests, cells = outcome_table(self._tests), self._tests[0].cells
        if not self._tests[0].method.pooled:
            return tests
        residual = "Residual (error)" if "Residual" in tests["term"] else "Residual"
        df = np.append(tests["df"], cells.df)
        mean_sq = cells.mse * np.append(tests["statistic"], 1)
        columns = {
            name: np.append(tests[name], np.nan) for name in ("df_error", "statistic", "p_value")
        }
        terms = [*tests["term"], residual]
        return Table(
            {"term": terms, "sum_sq": mean_sq * df, "df": df, "mean_sq": mean_sq, **columns}
        )

    def _effect_sizes(self) -> Table:
        if "sum_sq" not in (table := self._table()):
            raise InputError(
                "Effect sizes come from the F table's sums of squares, and take the variances to "
                "be equal. Use anova(cells).effect_sizes."
            )
        terms, total = table.rows(slice(-1)), table["sum_sq"].sum()
        ss, sse, mse = terms["sum_sq"], table["sum_sq"][-1], table["mean_sq"][-1]
        return Table(
            {
                "term": terms["term"],
                "eta_squared": ss / total,
                "partial_eta_squared": ss / (ss + sse),
                "omega_squared": (ss - terms["df"] * mse) / (total + mse),
            }
        )

    def _shown(self) -> Table:
        return self._table().drop_empty()

    def _sections(self) -> list[Section]:
        first, tests = self._tests[0], "tests" if len(self._tests) > 1 else "test"
        title = f"Analysis of variance for {first.cells.response}: {first.method.name} {tests}"
        return [Section(title, self._shown(), (self._scope(), *self._notes), first.cells.cautions)]
