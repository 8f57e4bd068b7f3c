"""`advise`: which method of comparison suits a design, found by simulation."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.coefficients import NamedContrasts
from hetanova_edu.data.family import Family, build_family
from hetanova_edu.data.layout import Layout, Names
from hetanova_edu.data.summaries import Summaries
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, Seed, check_alpha, check_rng
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.base import Settings
from hetanova_edu.methods.choose import simultaneous_methods
from hetanova_edu.numerics.arrays import Floats, Ints, slices
from hetanova_edu.numerics.special import normal_cdf
from hetanova_edu.simulation.scenario import Scenario
from hetanova_edu.simulation.tally import Tally

if TYPE_CHECKING:
    from matplotlib.axes import Axes

RATIO = 16  # The largest variance over the smallest.
TOLERANCE = 1.25  # An error rate up to this multiple of α is accepted.
EFFECT = 3  # Power is for a comparison that lies this many true standard errors from zero.
MOST_ROWS = 2500
EQUAL = "equal variances"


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
    methods = [m for m in simultaneous_methods(family, n) if m.pooled or not only_mse]
    # As many data sets as a few seconds allow. More draws add power, but leave the error as it is.
    n_datasets = int(np.clip(round(3e5 / (len(family) + len(n)), -3), 2000, 20_000))
    draws, seed = max(math.ceil(5 / alpha), 200) - 1, int(check_rng(rng).integers(2**63))

    rows = []
    for pattern, var in variance_patterns(layout, n).items():
        # One seed for all, so that methods and patterns differ by more than chance does.
        mean, s2 = Scenario._on(layout, n, var, 0 * var).summaries(n_datasets, seed)
        true_se = np.sqrt(family.contrasts.variances(var / n))[:, None]
        few = Summaries.pooling(layout, n, *(x[:, : n_datasets // 80] for x in (mean, s2)))
        for method in methods:
            settings = Settings(alpha, draws, np.random.default_rng([seed, 1]), sharing=40)
            errors, null = Tally(alpha, draws), np.ones(len(family), dtype=bool)
            for part in slices(n_datasets, 2**19 // max(len(family), len(n))):
                batch = Summaries.pooling(layout, n, mean[:, part], s2[:, part])
                scores = method(batch, settings, family).score(null, every=n_datasets)
                errors.add(scores.false_alarm, scores.shared)
            # An estimate is normal and independent of its interval's width, so a few data sets do.
            applied = method(few, replace(settings, n_resamples=10 * draws + 9, sharing=8), family)
            reach = applied.critical_value() * applied.estimates[1] / true_se
            power = normal_cdf(EFFECT - reach).mean().round(9)  # So that equals tie.
            rows.append((method.key, pattern, errors.rate, errors.se, power))
    details = pd.DataFrame(rows, columns=["method", "variances", "error", "error_se", "power"])
    return Advice(family, alpha, n_datasets, details)


def variance_patterns(layout: Layout, n: Ints) -> dict[str, Floats]:
    """Return each cell's variance in the four patterns tried. Blocks do not change a variance.

    Examples
    --------
    >>> variance_patterns(Layout.for_shape((3,)), np.array([9, 3, 6]))["small groups noisiest"]
    array([ 1., 16.,  4.])
    """
    group = np.arange(len(n))
    if layout.occupied:
        group = np.unique(np.array(layout.occupied)[:, layout.whole], axis=0, return_inverse=True)[
            1
        ]
    rank = np.argsort(np.argsort(np.bincount(group.ravel(), n), kind="stable"))[group.ravel()]
    return {
        EQUAL: np.ones(len(n)),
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
    _details: pd.DataFrame

    @property
    def details(self) -> pd.DataFrame:
        """A row for each method and pattern of variances: ``error``, ``error_se`` and ``power``."""
        return self._details.copy()

    @property
    def table(self) -> pd.DataFrame:
        """A row for each method: its ``worst_error`` and its mean ``power`` over the patterns."""
        return _by_method(self._details)

    @property
    def method(self) -> str:
        """The most powerful method whose worst error is within 1.25 α; if none is, the safest."""
        table = self.table
        safe = table[table["worst_error"] <= TOLERANCE * self._alpha]
        return str(table["worst_error"].idxmin() if safe.empty else safe["power"].idxmax())

    @property
    def if_equal(self) -> str:
        """The choice, among the methods that pool, if the variances are known to be equal."""
        rows = self._details
        pooled = np.array([METHODS[key].pooled for key in rows["method"]])
        # Their guarantees then hold, so power alone decides. With two groups, all are one t test.
        power = _by_method(rows[(rows["variances"] == EQUAL) & pooled])["power"]
        return str(max(power.index, key=lambda key: (power[key], METHODS[key].covers == "pairs")))

    @property
    def sentence(self) -> str:
        """The advice, in words."""
        best, (error, power) = METHODS[self.method], self.table.loc[self.method].to_numpy()
        limit = f"{TOLERANCE:g} times alpha ({TOLERANCE * self._alpha:.3g})"
        why = f"It is the most powerful of the methods whose worst error stays within {limit}"
        if error > TOLERANCE * self._alpha:
            why = f"No method keeps its worst error within {limit}, and this one is the safest"
        pooled = self._details.set_index(["method", "variances"])["power"][self.if_equal, EQUAL]
        weak = "That is little power: these groups are too small to estimate their own variances. "
        text = (
            f"If the variances may differ, use {best.name} ({best.key!r}). {why}: worst error "
            f"{error:.3f}, power {power:.2f}. {weak * bool(power < pooled / 2)}If they "
            f"are known to be equal, use {METHODS[self.if_equal].name} ({self.if_equal!r}), whose "
            f"power is then {pooled:.2f}. {best.caveat}"
        )
        return text.strip()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each method's worst error against the limit, with its power beside it."""
        from hetanova_edu.display import plots

        rows = self._details
        worst = rows.loc[rows.groupby("method", sort=False)["error"].idxmax()]
        chosen = {self.method: "  ← advised"}
        return plots.rates(
            list(worst["method"]),
            [METHODS[key].name for key in worst["method"]],
            worst["error"],
            worst["error_se"],
            alpha=self._alpha,
            limit=TOLERANCE * self._alpha,
            remarks=[
                f"power {p:.2f}{chosen.get(str(k), '')}" for k, p in self.table["power"].items()
            ],
            xlabel="worst family-wise error rate over four patterns of variances",
            ax=ax,
        )

    def _sections(self) -> list[Section]:
        se = self._details.loc[self._details["method"] == self.method, "error_se"].max()
        methods = [METHODS[key] for key in self.table.index]
        notes = [
            f"Family: {self._family.describe()}, fixed in advance; alpha = {self._alpha:g}.",
            f"{self._n_datasets:,} normal data sets for each of four patterns: equal variances, "
            f"and variances up to {RATIO}-fold apart with the small groups noisiest, the large "
            f"ones noisiest, or one noisy. The advised method's error is known to about {se:.1g}, "
            "so a close contest may go another way with another seed.",
            f"power is the mean chance of finding a comparison that lies {EFFECT} true standard "
            "errors from zero. A method that errs too often gains power by it.",
            "Only the sizes were used. Skewed or heavy-tailed data can change these rates.",
            "Only methods that pool variances can be used on these data, so only they were tried."
            * all(method.pooled for method in methods),
            "With blocks and unequal variances, do better by transforming the response, or by "
            "paired t tests with Bonferroni's adjustment: see the book's chapter on blocks."
            * bool(self._family.layout.blocks),
            *(method.caveat for method in methods if method.key != self.method),
        ]
        return [Section(self.sentence, self.table.round(3).reset_index(), (*filter(None, notes),))]


def _by_method(details: pd.DataFrame) -> pd.DataFrame:
    grouped = details.groupby("method", sort=False)
    return grouped.agg(worst_error=("error", "max"), power=("power", "mean"))
