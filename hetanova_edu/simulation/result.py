"""The result of a simulation."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, check_choice
from hetanova_edu.simulation.runs import Run
from hetanova_edu.simulation.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

AXIS_LABELS = {
    "error_rate": "family-wise error rate",
    "power": "power (mean over the false nulls)",
    "rejection_rate": "rejection rate",
}


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(Printable):
    """The result of `simulate_comparisons` or `simulate_tests`."""

    _run: Run
    _title: str
    _table: Table
    _notes: tuple[str, ...]

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each method.

        For comparisons: ``error_rate``, ``error_rate_se``, ``power``, ``power_se`` and
        ``mean_width``. For tests: ``rejection_rate`` and ``rejection_rate_se``.
        """
        return self._table.to_frame(index="method")

    @property
    def scenario(self) -> Scenario:
        """The truth that the data sets were drawn from."""
        return self._run.scenario

    def plot(self, ax: "Axes | None" = None, *, kind: str | None = None) -> "Axes":
        """Draw each method's rate, with its simulation error, against α.

        Parameters
        ----------
        ax : matplotlib Axes, optional
        kind : {"error_rate", "power", "rejection_rate"}, optional
            A column of the table; by default its first.
        """
        from hetanova_edu.display import plots

        rates = [name for name in AXIS_LABELS if name in self._table]
        column = rates[0] if kind is None else check_choice("kind", kind, rates)
        if np.isnan(self._table[column]).all():
            raise InputError("Every null is true here, so there is no power. Give unequal means.")
        names = {method.key: method.name for method in self._run.methods}
        return plots.rates(
            list(self._table["method"]),
            [names.get(key, key) for key in self._table["method"]],
            self._table[column],
            self._table[f"{column}_se"],
            alpha=self._run.settings.alpha,
            xlabel=AXIS_LABELS[column],
            ax=ax,
        )

    def _sections(self) -> list[Section]:
        table = self._table.drop_empty()
        rates = [name for name in table.columns if name not in ("method", "mean_width")]
        errors = np.concatenate([table[name] for name in rates if name.endswith("_se")])
        # Four decimals, unless that would print a simulation error as zero.
        decimals = math.ceil(-math.log10(errors[errors > 0].min(initial=1.01e-4)))
        shown = table.assign(**{name: table[name].round(decimals) for name in rates})
        return [Section(self._title, shown, (*self._notes, self._run.describe(len(shown))))]
