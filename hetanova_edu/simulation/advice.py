"""`advise`: which method of comparison suits a design, found by simulation."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.coefficients import NamedContrasts
from hetanova_edu.data.family import Family, build_family
from hetanova_edu.data.layout import Layout, Names
from hetanova_edu.data.summaries import Summaries
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, Seed, check_alpha, check_rng
from hetanova_edu.methods.base import ComparisonMethod, MethodSettings
from hetanova_edu.methods.choose import simultaneous_methods
from hetanova_edu.numerics.arrays import Floats, Ints, slices
from hetanova_edu.numerics.special import normal_cdf
from hetanova_edu.simulation.scenario import Scenario
from hetanova_edu.simulation.tally import Tally

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

RATIO = 16  # The largest variance over the smallest.
TOLERANCE = 1.25  # An error rate up to this multiple of α is accepted.
EFFECT = 3  # Power is for a comparison that lies this many true standard errors from zero.
MOST_ROWS = 2500


def advise(
    cells_or_sizes: Cells | Scenario | ArrayLike,
    *,
    by: Names | None = None,
    within: Names | None = None,
    contrasts: NamedContrasts | None = None,
    control: Hashable | None = None,
    weights: str = "equal",
    alternative: str = "two-sided",
    alpha: float = 0.05,
    rng: Seed = None,
) -> "Advice":
    """Find the method to use for a design, when its variances are not known to be equal.

    Every method with simultaneous intervals is run on normal data with these sizes: with equal
    variances, and with variances up to 16-fold apart in three patterns. Only the sizes are used,
    because choosing a method by the sample variances would change its error rate.

    Parameters
    ----------
    cells_or_sizes : Cells, Scenario or array_like
        A study, or each cell's size in the shape of the design.
    by, within, contrasts, control, weights, alternative, alpha
        As in `compare`.
    rng : int or numpy.random.Generator, optional
        A seed, which makes the advice repeatable.

    Examples
    --------
    >>> advice = advise([5, 10, 20], rng=1)
    >>> bool(advice.table.loc["tukey", "worst_error"] > 0.15), advice.if_equal
    (True, 'tukey')
    """
    given = cells_or_sizes
    if not isinstance(given, Cells | Scenario):
        given = Scenario(given, 1)
    layout, n, alpha = given.layout, given.n, check_alpha(alpha)
    family = build_family(layout, n, by, within, contrasts, control, weights, alternative)
    if len(family) > MOST_ROWS or alpha < 0.001:
        raise InputError(
            f"advise takes at most {MOST_ROWS:,} comparisons and an alpha of at least 0.001, or it "
            "would run for too long. Try chosen methods with simulate_comparisons."
        )
    only_mse = bool(np.isnan(given.var).all())
    methods = [
        m for m in simultaneous_methods(family, n) if m.pooled or m.needs_blocks or not only_mse
    ]
    # As many data sets as a few seconds allow. More draws add power, but leave the error as it is.
    n_datasets = int(np.clip(round(3e5 / (len(family) + len(n)), -3), 2000, 20_000))
    draws, seed = max(math.ceil(5 / alpha), 200) - 1, int(check_rng(rng).integers(2**63))

    patterns, rows = variance_patterns(layout, n), []
    for var in patterns.values():
        # One seed for all, so that methods and patterns differ by more than chance does.
        mean, s2 = Scenario._on(layout, n, var, 0 * var).summaries(n_datasets, seed)
        true_se = np.sqrt(family.contrasts.variances(var / n))[:, None]
        few = Summaries.pooling(layout, n, *(x[:, : n_datasets // 80] for x in (mean, s2)))
        for method in methods:
            settings = MethodSettings(alpha, draws, np.random.default_rng([seed, 1]), sharing=40)
            errors, null = Tally(alpha, draws), np.ones(len(family), dtype=bool)
            for part in slices(n_datasets, 2**19 // max(len(family), len(n))):
                batch = Summaries.pooling(layout, n, mean[:, part], s2[:, part])
                scores = method(batch, settings, family).score(null, every=n_datasets)
                errors.add(scores.false_alarm, scores.shared)
            # An estimate is normal and independent of its interval's width, so a few data sets do.
            applied = method(few, replace(settings, n_resamples=10 * draws + 9, sharing=8), family)
            reach = applied.critical_value() * applied.estimates[1] / true_se
            power = normal_cdf(EFFECT - reach).mean().round(9)  # So that equals tie.
            rows.append((errors.rate, errors.se, power))
    error, error_se, power = np.transpose(rows).reshape(3, len(patterns), len(methods))
    return Advice(family, alpha, n_datasets, methods, list(patterns), error, error_se, power)


def variance_patterns(layout: Layout, n: Ints) -> dict[str, Floats]:
    """Return each cell's variance in the four patterns tried. Blocks do not change a variance.

    Examples
    --------
    >>> variance_patterns(Layout.for_shape((3,)), np.array([9, 3, 6]))["small groups noisiest"]
    array([ 1., 16.,  4.])
    """
    group = np.arange(len(n))
    if layout.occupied:
        treatments = np.array(layout.occupied)[:, layout.whole]
        _, group = np.unique(treatments, axis=0, return_inverse=True)
    rank = np.argsort(np.argsort(np.bincount(group.ravel(), n), kind="stable"))[group.ravel()]
    return {
        "equal variances": np.ones(len(n)),
        "small groups noisiest": RATIO ** (1 - rank / rank.max()),
        "large groups noisiest": RATIO ** (rank / rank.max()),
        "one group noisy": np.where(rank == 0, RATIO, 1.0),
    }


@dataclass(frozen=True, eq=False, repr=False)
class Advice(Printable):
    """The result of `advise`."""

    _family: Family
    _alpha: float
    _n_datasets: int
    _methods: list[type[ComparisonMethod]]
    _patterns: list[str]
    # A row for each pattern, with equal variances first, and a column for each method.
    _error: Floats
    _error_se: Floats
    _power: Floats

    @property
    def details(self) -> "pd.DataFrame":
        """A row for each method and pattern of variances: ``error``, ``error_se`` and ``power``."""
        columns = {
            "method": [method.key for _ in self._patterns for method in self._methods],
            "variances": [pattern for pattern in self._patterns for _ in self._methods],
            "error": self._error.ravel(),
            "error_se": self._error_se.ravel(),
            "power": self._power.ravel(),
        }
        return Table(columns).to_frame()

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each method: its ``worst_error`` and its mean ``power`` over the patterns."""
        return self._table().to_frame(index="method")

    @property
    def method(self) -> str:
        """The most powerful method whose worst error is within 1.25 α; if none is, the safest.

        With blocks it is ``"paired"``, wherever that applies.
        """
        return self._methods[self._advised()].key

    @property
    def if_equal(self) -> str:
        """The choice, among the methods that pool, if the variances are known to be equal."""
        return self._methods[self._advised_if_equal()].key

    @property
    def sentence(self) -> str:
        """The advice, in words."""
        table, i, j = self._table(), self._advised(), self._advised_if_equal()
        best, error, power = self._methods[i], table["worst_error"][i], table["power"][i]
        pooled, pooled_power = self._methods[j], self._power[0, j]
        limit = f"{TOLERANCE:g} times alpha ({TOLERANCE * self._alpha:.3g})"
        why = f"It is the most powerful of the methods whose worst error stays within {limit}"
        if best.needs_blocks:
            why = "It alone gives each comparison in blocks a standard error of its own"
        elif error > TOLERANCE * self._alpha:
            why = f"No method keeps its worst error within {limit}, and this one is the safest"
        text = (
            f"If the variances may differ, use {best.name} ({best.key!r}). {why}: worst error "
            f"{error:.3f}, power {power:.2f}. "
        )
        if power < pooled_power / 2:
            text += (
                "That is little power: these groups are too small to estimate their own variances. "
            )
        text += (
            f"If they are known to be equal, use {pooled.name} ({pooled.key!r}), whose power is "
            f"then {pooled_power:.2f}. {best.caveat}"
        )
        return text.strip()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each method's worst error against the limit, with its power beside it."""
        from hetanova_edu.display import plots

        table, worst = self._table(), self._error.argmax(axis=0)
        remarks = [f"power {power:.2f}" for power in table["power"]]
        remarks[self._advised()] += "  ← advised"
        return plots.rates(
            list(table["method"]),
            [method.name for method in self._methods],
            table["worst_error"],
            self._error_se[worst, np.arange(len(worst))],
            alpha=self._alpha,
            limit=TOLERANCE * self._alpha,
            remarks=remarks,
            xlabel="worst family-wise error rate over four patterns of variances",
            ax=ax,
        )

    def _table(self) -> Table:
        error, power = self._error.max(axis=0), self._power.mean(axis=0)
        keys = [method.key for method in self._methods]
        return Table({"method": keys, "worst_error": error, "power": power})

    def _advised(self) -> int:
        table = self._table()
        for i, method in enumerate(self._methods):
            # It is exact. One that pools may hold the family's rate here, and still give a pair
            # of close readings the standard error of a loose pair.
            if method.needs_blocks:
                return i
        if (safe := table["worst_error"] <= TOLERANCE * self._alpha).any():
            return int(np.where(safe, table["power"], -1).argmax())
        return int(table["worst_error"].argmin())

    def _advised_if_equal(self) -> int:
        pooled = [i for i, method in enumerate(self._methods) if method.pooled]
        # Their guarantees then hold, so power alone decides. With two groups, all are one t test.
        return max(pooled, key=lambda i: (self._power[0, i], self._methods[i].covers == "pairs"))

    def _sections(self) -> list[Section]:
        table, se = self._table(), self._error_se[:, self._advised()].max()
        notes = [
            f"Family: {self._family.describe()}, fixed in advance; alpha = {self._alpha:g}.",
            f"{self._n_datasets:,} normal data sets for each of four patterns: equal variances, "
            f"and variances up to {RATIO}-fold apart with the small groups noisiest, the large "
            f"ones noisiest, or one noisy. The advised method's error is known to about {se:.1g}, "
            "so a close contest may go another way with another seed.",
            f"power is the mean chance of finding a comparison that lies {EFFECT} true standard "
            "errors from zero. A method that errs too often gains power by it.",
            "Only the sizes were used. Skewed or heavy-tailed data can change these rates.",
        ]
        if all(method.pooled for method in self._methods):
            notes.append(
                "Only methods that pool variances can be used on these data, so only they were "
                "tried."
            )
            if self._family.layout.blocks:
                notes.append(
                    "With blocks and unequal variances, a transformed response may do better: see "
                    "the book's chapter on blocks."
                )
        notes += [m.caveat for m in self._methods if m.caveat and m.key != self.method]
        shown = table.assign(**{name: table[name].round(3) for name in ("worst_error", "power")})
        return [Section(self.sentence, shown, tuple(notes))]
