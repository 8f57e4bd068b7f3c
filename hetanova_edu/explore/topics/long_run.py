"""Max-q over many experiments in which no means differ: shared by `max_q` and `factorial`."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from hetanova_edu.data.summaries import Summaries
from hetanova_edu.explore import experiments
from hetanova_edu.explore.experiments import SEED, Design, Rate, Study, applied, family
from hetanova_edu.explore.plot import axis_limit
from hetanova_edu.explore.selection import Selection
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.base import MethodSettings
from hetanova_edu.methods.pb import PB
from hetanova_edu.numerics.arrays import Floats

BINS = 40
SAMPLES = 32  # How many experiments show the spread of the bootstrap's critical value.
NAMES = {"pb": "the bootstrap", "pb-guarded": "the guarded bootstrap"}


class MaxQ(NamedTuple):
    """A method's statistic: its true `density` up to `limit`, and its critical values.

    It `needs` the true 1 − α quantile. What it `uses` may vary from sample to sample, so that is
    given as the 10%, 50% and 90% points.
    """

    density: Floats
    limit: float
    needs: float
    uses: tuple[float, ...]

    @property
    def used(self) -> str:
        """The range of what it uses, with enough digits to tell its ends apart."""
        for digits in (1, 2):
            low, _, high = (f"{value:.{digits}f}" for value in self.uses)
            if low != high:
                return f"{low}–{high}"
        return low


class LongRun(NamedTuple):
    """Each method's error rate, and the max-q of Tukey–Kramer and of the bootstrap."""

    design: Design
    levels: int
    rates: dict[str, Rate]
    max_q: dict[str, MaxQ]


def compute(study: Study) -> LongRun:
    """Run every method on the same simulated experiments."""
    design = study.design
    rates = {key: experiments.error_rate(key, design) for key in study.methods}
    max_q = {key: _max_q(key, design) for key in ("tukey", "pb")}
    return LongRun(design, family(design).contrasts.levels, rates, max_q)


@lru_cache(maxsize=16)
def _max_q(key: str, design: Design) -> MaxQ:
    true = applied(key, design, 0).t.max(axis=0)
    needs = float(np.quantile(true, 1 - design.alpha))
    uses = np.quantile(_critical_values(key, design), (0.1, 0.5, 0.9))
    limit = axis_limit(1.15 * max(needs, uses[-1]), (6, 12, 30))
    return MaxQ(density(true, limit), limit, needs, tuple(uses.tolist()))


def _critical_values(key: str, design: Design) -> Floats:
    """Return the critical value that each of the first few experiments would use."""
    few = applied(key, design, 0, SAMPLES)
    if not isinstance(few, PB):
        return few.critical_value()
    # Rescaled to a sample's variances, the experiments are its bootstrap draws. They are spread
    # evenly, whereas the error of one set of random draws would shift the whole band.
    data, var = experiments.experiments(design), np.array(design.var)[:, None]
    ratio = (few.data.var / var)[:, :, None]
    mean, v = data.mean[:, None, :2048], (data.var / data.n[:, None])[:, None, :2048]
    drawn = few.statistic(mean * np.sqrt(ratio), v * ratio)
    return np.asarray(np.quantile(drawn, 1 - design.alpha, axis=1))


def density(values: Floats, limit: float) -> Floats:
    """Return the heights of a histogram from 0 to `limit`."""
    counts = np.bincount((values[values < limit] * (BINS / limit)).astype(int), minlength=BINS)
    return counts[:BINS] / (len(values) * limit / BINS)


@lru_cache(maxsize=256)
def standard_sample(number: int, cell: int, n: int) -> Floats:
    """Return a cell's part of one numbered sample. A larger n extends it."""
    return np.random.default_rng([SEED, number, cell + 1]).standard_normal(n)


@lru_cache(maxsize=8)
def one_bootstrap(design: Design, number: int) -> tuple[Floats, float]:
    """Return the draws and the critical value that an analyst gets from one numbered sample."""
    ratio = [standard_sample(number, cell, n).var(ddof=1) for cell, n in enumerate(design.n)]
    pairs, var = family(design), np.multiply(design.var, ratio)
    one = Summaries.pooling(pairs.layout, np.array(design.n), 0 * var, var)
    settings = MethodSettings(design.alpha, 4999, np.random.default_rng(SEED))
    found = METHODS["pb"](one, settings, pairs).draws()
    assert found is not None
    return found[1], found[3]


def sentence(s: Any, now: LongRun, shown: Selection) -> str:
    """Give the error rates on show against α or, failing those, the critical values."""
    rates = {key: rate for key, rate in now.rates.items() if key in shown.methods}
    if "error" in shown.panels and rates:
        return _error_rates(rates, now.design)
    parts = []
    if "critical" in shown.panels:
        parts += [
            f"{_name(key)} uses a critical value of {q.used} and needs {q.needs:.2f}"
            for key, q in now.max_q.items()
            if key in shown.methods
        ]
    if "tukey" in shown.panels:
        used, rate = now.max_q["tukey"].used, now.rates["tukey"].percent
        parts.append(f"the pooled max-q passes Tukey's {used} in {rate} of experiments")
    if "bootstrap" in shown.panels:
        critical = one_bootstrap(now.design, s.sample)[1]
        parts.append(f"one sample's bootstrap gives a critical value of {critical:.2f}")
    if not parts:
        return "All true means are equal, so any difference that is found is a false alarm."
    return f"With no real differences, {'; '.join(parts)}."


def _error_rates(rates: dict[str, Rate], design: Design) -> str:
    parts: list[str] = []
    for key, rate in rates.items():
        standing = experiments.common_verdict(rate, design)
        if parts:
            parts.append(f"{_name(key)} in {rate.percent} ({standing} it)")
        else:
            promise = f"{standing} the promised {design.alpha:.0%}"
            parts.append(f"{_name(key)} finds one in {rate.percent} of experiments ({promise})")
    listed = f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else parts[0]
    return f"With no real differences, {listed}."


def _name(key: str) -> str:
    return NAMES.get(key, METHODS[key].name)
