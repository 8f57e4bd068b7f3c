"""Simulated experiments in which all true means are equal, and how often each method errs.

Every setting reuses the same random numbers, so a picture moves with the slider and not with the
noise. For normal populations they are scrambled Sobol points, which makes a few thousand
experiments more accurate than the standard errors, worked out for independent ones, admit: over 40
scramblings of two presets of `max_q`, the true error was a third to four fifths of that shown.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hetanova_edu.data.family import Family, build_family
from hetanova_edu.data.layout import Layout
from hetanova_edu.data.summaries import Summaries
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.base import ComparisonMethod, MethodSettings
from hetanova_edu.numerics import special
from hetanova_edu.numerics.arrays import Bools, Floats
from hetanova_edu.numerics.sobol import sobol_points
from hetanova_edu.simulation.scenario import Scenario
from hetanova_edu.simulation.tally import Tally

SEED = 2015
BLOCK = 40  # Data sets that share bootstrap variates: twice as quick, for a tenth more error.
SHORT_NAMES = {"pb": "Bootstrap", "pb-guarded": "Guarded PB"}


class Rate(NamedTuple):
    """A simulated rate and its standard error."""

    value: float
    se: float

    @property
    def percent(self) -> str:
        """The rate in per cent, rounded as its three decimals are."""
        return f"{round(self.value, 3):.1%}"

    @property
    def margin(self) -> str:
        """Two standard errors, in percentage points."""
        return f"±{200 * self.se:.1f}"


class Design(NamedTuple):
    """Cells with their true variances, the pairs to compare, and how many data sets (2ᵏ)."""

    shape: tuple[int, ...]
    n: tuple[int, ...]
    var: tuple[float, ...]
    alpha: float
    datasets: int
    by: str | None = None
    weights: str = "equal"
    errors: str = "normal"


class Study(NamedTuple):
    """A design, and the methods to try on it."""

    design: Design
    methods: tuple[str, ...]


@lru_cache(maxsize=2)
def experiments(design: Design) -> Summaries:
    """Draw the data sets, always from the same seed."""
    n, var = np.array(design.n), np.array(design.var)[:, None]
    if design.errors == "normal":
        rows = [_standard(len(n), design.datasets, *each) for each in enumerate(design.n)]
        mean, ratio = np.array(rows).transpose(1, 0, 2)
    else:
        mean, ratio = Scenario(n, 1, errors=design.errors).summaries(design.datasets, SEED)
    return Summaries.pooling(Layout.for_shape(design.shape), n, np.sqrt(var) * mean, var * ratio)


@lru_cache(maxsize=64)
def _standard(cells: int, count: int, cell: int, n: int) -> tuple[Floats, Floats]:
    """Return the means and variances of many samples of `n` from a standard normal population."""
    for_mean, for_variance = _normal_scores(cells, count)[2 * cell : 2 * cell + 2]
    # The χ² quantile is slow, but its logarithm is smooth enough to interpolate.
    knots = np.linspace(-6, 6, 241)
    log_ratio = np.log(special.chi2_isf(special.normal_cdf(knots), n - 1) / (n - 1))
    return for_mean / n**0.5, np.exp(np.interp(for_variance, knots, log_ratio))


@lru_cache(maxsize=8)
def _normal_scores(cells: int, count: int) -> Floats:
    """Return two standard normals for each cell, spread more evenly than independent ones."""
    points = sobol_points(2 * cells, count, SEED)
    return np.asarray(special.normal_quantile(points.T.clip(1e-9)), order="C")


@lru_cache(maxsize=64)
def family(design: Design) -> Family:
    """Return the pairs that are compared."""
    layout = Layout.for_shape(design.shape)
    return build_family(layout, np.array(design.n), by=design.by, weights=design.weights)


def applied(key: str, design: Design, draws: int, first: int | None = None) -> ComparisonMethod:
    """Apply a method to every data set, or to the first few. A bootstrap makes `draws` for each."""
    data = experiments(design)
    if first:
        data = Summaries.pooling(data.layout, data.n, data.mean[:, :first], data.var[:, :first])
    settings = MethodSettings(design.alpha, draws, np.random.default_rng(SEED + 1), sharing=BLOCK)
    return METHODS[key](data, settings, family(design))


def rate(method: ComparisonMethod, outcomes: Bools | Floats) -> Rate:
    """Average an outcome over the data sets, allowing for the draws that they share."""
    tally = Tally(method.alpha, method.settings.n_resamples)
    tally.add(outcomes, len(outcomes) * BLOCK if method.random else 0)
    return Rate(tally.rate, tally.se)


@lru_cache(maxsize=1024)
def error_rate(key: str, design: Design) -> Rate:
    """Run a method on every data set. Every null is true, so any rejection is an error."""
    method = applied(key, design, _draws(design.alpha))
    scores = method.score(np.ones(len(method.family), dtype=bool), every=design.datasets)
    return rate(method, scores.false_alarm)


def _draws(alpha: float) -> int:
    return 199 if alpha >= 0.05 else 499  # More changes no rate.


def short_name(key: str) -> str:
    """Return a method's name, short enough to stand over a number."""
    return SHORT_NAMES.get(key, METHODS[key].name)


def verdict(rate: Rate, alpha: float) -> str:
    """Say where a simulated rate stands against α, if α lies outside the margin.

    It goes by the digits that are shown.

    Examples
    --------
    >>> verdict(Rate(0.057, 0.001), 0.05), verdict(Rate(0.057, 0.004), 0.05)
    ('a little above', 'close to')
    """
    value, margin = round(rate.value, 3), round(2 * rate.se, 3)
    if round(abs(value - alpha), 3) <= margin:
        return "close to"
    side = "above" if value > alpha else "below"
    factor = round(max(value, alpha) / max(min(value, alpha), 1e-12), 9)
    if factor >= 2:
        return f"far {side}"
    return side if factor >= 1.3 else f"a little {side}"


def common_verdict(rate: Rate, design: Design) -> str:
    """Judge any method's rate by a bootstrap's margin, the widest, so equal rates read alike."""
    return _common_verdict(round(rate.value, 3), design.alpha, design.datasets)


@lru_cache(maxsize=4096)
def _common_verdict(value: float, alpha: float, datasets: int) -> str:
    tally = Tally(alpha, _draws(alpha))
    tally.add(np.arange(datasets) < round(value * datasets), datasets * BLOCK)
    return verdict(Rate(value, tally.se), alpha)
