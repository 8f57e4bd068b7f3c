"""`compare_methods`: one family, judged by every method that applies to it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.coefficients import NamedContrasts
from hetanova_edu.data.family import build_family
from hetanova_edu.data.layout import Names
from hetanova_edu.display.explanation import Block, Explanation, Heading
from hetanova_edu.display.numbers import percent
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, Seed
from hetanova_edu.inference.compare import run_comparison
from hetanova_edu.inference.comparison import Comparison
from hetanova_edu.inference.requirements import check_cells
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.choose import (
    checked_settings,
    choose_comparison,
    one_or_several,
    simultaneous_methods,
)

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def compare_methods(
    cells: Cells,
    methods: str | Sequence[str] | None = None,
    *,
    by: Names | None = None,
    within: Names | None = None,
    contrasts: NamedContrasts | None = None,
    control: Hashable | None = None,
    weights: str = "equal",
    alternative: str = "two-sided",
    alpha: float = 0.05,
    n_resamples: int = 9999,
    rng: Seed = None,
) -> "SideBySide":
    """Set the methods that apply to a family side by side, and find the smallest multiplier.

    `methods` lists the ones wanted; by default, those of Bonferroni, Tukey, Scheffé, Dunnett,
    Games–Howell and PB that the family and the data allow. The other arguments are as in `compare`.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> classical = he.compare_methods(kfc, ["bonferroni", "tukey", "scheffe"])
    >>> classical.table["multiplier"].round(3).tolist(), classical.smallest
    ([3.036, 2.882, 3.14], 'tukey')
    """
    check_cells(cells)
    family = build_family(
        cells.layout, cells.n, by, within, contrasts, control, weights, alternative
    )
    if methods is None:
        own_variances = bool((cells.var > 0).all())
        able = simultaneous_methods(family, cells.n)
        methods = [m.key for m in able if m.standard and (m.pooled or own_variances)]
    chosen = [choose_comparison(key, family, cells.n) for key in one_or_several(methods, METHODS)]
    if apart := [method for method in chosen if method.covers == "best"]:
        raise InputError(
            f"{apart[0].name}'s method answers a question of its own; use "
            f"compare(cells, {apart[0].key!r})."
        )
    settings = checked_settings(chosen, alpha, n_resamples, rng)
    return SideBySide(tuple(run_comparison(cells, method, family, settings) for method in chosen))


@dataclass(frozen=True, eq=False, repr=False)
class SideBySide(Printable):
    """The result of `compare_methods`."""

    _results: tuple[Comparison, ...]

    @property
    def comparisons(self) -> dict[str, Comparison]:
        """Each method's own result."""
        return {result._method.key: result for result in self._results}

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each method: ``variances``, ``multiplier``, ``mean_width`` and ``significant``.

        Where a method has a multiplier for each row, the table gives their mean.
        """
        return self._table().to_frame(index="method")

    @property
    def smallest(self) -> str | None:
        """The simultaneous method with the smallest multiplier among those that pool, if any."""
        multipliers = {
            method.key: method.rows.critical_value.mean().round(9)
            for method in self._methods
            if method.pooled and method.controls == "family-wise" and method.has_intervals
        }
        return min(multipliers, key=multipliers.__getitem__, default=None)

    @property
    def _methods(self) -> list[ComparisonMethod]:
        return [result._method for result in self._results]

    def explain(self) -> Explanation:
        """Work out each method's multiplier."""
        (section,) = self._sections()
        blocks: list[Block] = [*section.cautions, Heading(section.title, 1)]
        for method in self._methods:
            blocks += [Heading(method.name), *method.multiplier_step(0)]
        return Explanation((*blocks, Heading("Choosing"), section.table, *section.notes))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw every method's intervals together."""
        from hetanova_edu.display import plots

        first, result = self._methods[0], self._results[0]
        return plots.intervals(
            [(key, METHODS[key].name, found.table) for key, found in self.comparisons.items()],
            xlabel=result._interval_axis(),
            ratios=result._cells.transform == "log",
            title=f"{percent(1 - first.alpha)} intervals for {first.family.term}, by method",
            ax=ax,
        )

    def _table(self) -> Table:
        found = self._methods
        return Table(
            {
                "method": [f.key for f in found],
                "variances": ["pooled" if f.pooled else "separate" for f in found],
                "multiplier": [f.rows.critical_value.mean() for f in found],
                "mean_width": [(f.rows.upper - f.rows.lower).mean() for f in found],
                "significant": [f.rows.reject.sum() for f in found],
            }
        )

    def _sections(self) -> list[Section]:
        first, response = self._methods[0], self._results[0]._cells.response
        notes = [f"Family: {first.describe_family()}; alpha = {first.alpha:g}."]
        if self.smallest:
            notes.append(
                f"Smallest simultaneous multiplier with a pooled variance: "
                f"{METHODS[self.smallest].name}. These multipliers do not depend on the responses, "
                "so choosing the smallest is fair, provided that the family was fixed in advance."
            )
        for method in self._methods:
            if method.controls != "family-wise":
                notes.append(f"{method.name} ({method.key}) does not protect the family.")
            if np.ptp(method.rows.critical_value) > 0:
                notes.append(f"{method.name} has a multiplier for each row; their mean is shown.")
        if not all(method.pooled for method in self._methods):
            notes.append(
                "Methods with separate variances multiply other standard errors: compare them by "
                "width. Decide whether to pool from what you know of the variances, never from "
                "which method finds more."
            )
        notes += dict.fromkeys(note for result in self._results for note in result._notes)
        title = f"Methods side by side for mean {response} by {first.family.term}"
        return [Section(title, self._table(), tuple(notes), self._results[0]._cells.cautions)]
