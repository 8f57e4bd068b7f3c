"""`simulate_comparisons`: each method's family-wise error, power and interval width."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from hetanova_edu.data.coefficients import NamedContrasts
from hetanova_edu.data.family import Family, build_family
from hetanova_edu.data.layout import Names
from hetanova_edu.display.table import Table
from hetanova_edu.errors import Seed
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.base import ComparisonMethod, Scores
from hetanova_edu.methods.choose import checked_settings, choose_comparison
from hetanova_edu.numerics.arrays import Bools, Floats
from hetanova_edu.simulation.functions import Function, names_and_functions
from hetanova_edu.simulation.result import Simulation
from hetanova_edu.simulation.runs import Run, check_scenario, negligible
from hetanova_edu.simulation.scenario import Scenario
from hetanova_edu.simulation.tally import Tally

WIDTH_SAMPLE = 250  # About how many data sets a mean width needs.


def simulate_comparisons(
    scenario: Scenario,
    methods: str | Callable[..., Any] | Sequence[str | Callable[..., Any]],
    *,
    by: Names | None = None,
    within: Names | None = None,
    contrasts: NamedContrasts | None = None,
    control: Hashable | None = None,
    weights: str = "equal",
    alternative: str = "two-sided",
    alpha: float = 0.05,
    family_size: int | None = None,
    best: str = "max",
    n_datasets: int = 2500,
    n_resamples: int = 999,
    rng: Seed = None,
    progress: bool = True,
) -> Simulation:
    """Run `compare` on many data sets from a known truth, and score each method.

    ``error_rate`` is the share of data sets in which some true null was rejected. ``power`` is the
    chance of rejecting a false null, averaged over the false nulls. ``mean_width`` is the average
    of upper minus lower limit.

    Parameters
    ----------
    scenario : Scenario
    methods : str or function, or a list of them
        Methods of `compare`, or any function that takes an array for each cell and returns a square
        matrix of p-values or an object with one as ``.pvalue``, as ``scipy.stats.tukey_hsd`` does.
        A list with a p-value for each row will do too. All see the same data sets.
    by, within, contrasts, control, weights, alternative, alpha, family_size, best
        As in `compare`.
    n_datasets : int
        The number of data sets.
    n_resamples : int
        PB's draws for each data set.
    rng : int or numpy.random.Generator, optional
        A seed, which makes the run repeatable.
    progress : bool
        Show a progress bar once a run has taken two seconds.

    Examples
    --------
    >>> small_groups_noisy = Scenario(n=[5, 10, 20], var=[9, 4, 1])
    >>> rate = simulate_comparisons(small_groups_noisy, ["tukey", "pb"], rng=1).table["error_rate"]
    >>> bool(rate["tukey"] > 0.15 > rate["pb"])
    True
    """
    check_scenario(scenario)
    family = build_family(
        scenario.layout, scenario.n, by, within, contrasts, control, weights, alternative
    )
    rows = names_and_functions(methods, METHODS)
    chosen = {
        key: choose_comparison(method, family, scenario.n)
        for key, method in rows.items()
        if not isinstance(method, Function)
    }
    own = list(chosen.values())
    settings = checked_settings(
        own, alpha, n_resamples, rng, family_size=family_size, best=best, rows=len(family)
    )
    run, truth = Run.checked(scenario, own, settings, n_datasets), scenario.centered
    true_nulls = family.true_nulls(truth, negligible(scenario))

    totals = {key: Totals(run.tally(), run.tally(), run.tally(), np.zeros(3)) for key in rows}
    for data, observations in run.batches(len(family), progress):
        for key, method in rows.items():
            if isinstance(method, Function):
                null = true_nulls
                scores = method.score(observations(), settings.alpha, family, null)
            else:
                applied = chosen[key](data, run.settings, family)
                null = applied.true_nulls(truth, negligible(scenario))
                scores = applied.score(null, every=max(run.n_datasets // WIDTH_SAMPLE, 1))
            totals[key].add(scores, null)

    found = [total.row() for total in totals.values()]
    table = Table({"method": rows, **{name: [row[name] for row in found] for name in found[0]}})
    if not any(method.controls == "false-discovery" for method in own):
        table = table.drop("fdr", "fdr_se")
    notes = _notes(family, true_nulls, own, len(rows))
    return Simulation(run, f"Simulated comparisons of {family.term}", table, notes)


@dataclass
class Totals:
    """One method's running totals. `widths` sums the known widths, their SEs, and all SEs."""

    errors: Tally
    power: Tally
    fdr: Tally
    widths: Floats
    can_err: bool = False

    def add(self, scores: Scores, null: Bools) -> None:
        """Count one batch."""
        self.can_err = bool(null.any())
        self.errors.add(scores.false_alarm, scores.shared)
        if null.all():
            self.fdr.add(scores.false_alarm, scores.shared)
        else:
            self.power.add(scores.reject[~null].mean(axis=0), scores.shared)
            false, found = scores.reject[null].sum(axis=0), scores.reject.sum(axis=0)
            self.fdr.add(false / np.maximum(found, 1), scores.shared)
        known = ~np.isnan(scores.width)
        self.widths += scores.width[known].sum(), scores.se[known].sum(), scores.se.sum()

    def row(self) -> dict[str, float]:
        """Return the method's row of the table."""
        width, se, all_se = self.widths
        return {
            "error_rate": self.errors.rate,
            # With no true null, no simulation is needed to know that the rate is zero.
            "error_rate_se": self.errors.se if self.can_err else 0.0,
            "power": self.power.rate,
            "power_se": self.power.se,
            "mean_width": width / se * all_se / self.errors.count if se else np.nan,
            "fdr": self.fdr.rate,
            "fdr_se": self.fdr.se if self.can_err else 0.0,
        }


def _notes(
    family: Family, null: Bools, methods: list[type[ComparisonMethod]], rows: int
) -> tuple[str, ...]:
    true, total = int(null.sum()), len(family)
    if true == total:
        truth = "Every null is true, and error_rate is the chance of rejecting any of them."
    elif true:
        truth = (
            f"Of the {total:,} nulls, {true:,} {'is' if true == 1 else 'are'} true. error_rate is "
            "the chance of rejecting any true one; power is the mean over the false ones."
        )
    else:
        truth = "No null is true, so no rejection is an error; power is the mean over them all."
    own = [method.scoring_note for method in methods if method.scoring_note]
    notes = [f"Family: {family.describe()}.", truth] if len(own) < rows else []
    if true < total and rows > 1:
        notes.append(
            "A method that errs too often also finds more: before comparing power, "
            "check each one's error_rate with equal means."
        )
    return (*notes, *own)
