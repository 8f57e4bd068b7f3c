"""The studentized range ``q(r, ν)``: the range of ``r`` standard normals over an estimated SD.

It matches `scipy.stats.studentized_range`, but is fast enough for a slider and keeps its accuracy
in the far tail. Divide by √2 to reach the t scale on which this package reports comparisons.
With ``ranges``, it is the largest of that many independent ranges that share one estimated SD.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.numerics.arrays import Floats, Ints
from hetanova_edu.numerics.curves import Curve, find_root
from hetanova_edu.numerics.special import normal_cdf, normal_pdf
from hetanova_edu.numerics.studentize import StudentizedMaximum, any_of, table_points

ROOT_TWO = float(np.sqrt(2))
ODDS = np.linspace(-5, 2.1, 120)  # As asinh(log-odds/4): tails from 1e-129 up to 1 − 1e-7.


def sf(q: ArrayLike, groups: int, df: ArrayLike, ranges: int = 1) -> Floats:
    """Return the probability that the studentized range is at least `q`.

    Examples
    --------
    >>> print(f"{sf(15, groups=3, df=147):.4e}")
    2.1436e-19
    """
    return _distribution(groups, ranges).sf(np.maximum(q, 0) / ROOT_TWO, df)


def isf(alpha: float, groups: int, df: ArrayLike, ranges: int = 1) -> Floats:
    """Return the value that the studentized range exceeds with probability `alpha`.

    Examples
    --------
    >>> print(f"{isf(0.05, groups=4, df=15):.3f}")
    4.076
    """
    df = np.asarray(df, dtype=np.float64)
    if df.size <= 64 and (df == df.round()).all():
        return np.reshape([_quantile(alpha, groups, x, ranges) for x in df.flat], df.shape)
    if df.size <= 64:
        return ROOT_TWO * _distribution(groups, ranges).isf(alpha, df)
    # Games–Howell needs one quantile for every pair of every simulated data set.
    return np.exp(_log_quantile_curve(alpha, groups, ranges)(df**-0.5))


def mixture_sf(q: Floats, groups: int, row: Ints, share: Floats, df: Ints) -> Floats:
    """Return the α at which ``Σ share × isf(α, groups, df)`` equals each `q`.

    `row`, `share` and `df` list the terms of all the sums; `row` says which `q` a term is for.

    Examples
    --------
    >>> halves = np.array([0, 0]), np.array([0.5, 0.5]), np.array([15, 3])
    >>> mixture_sf(np.array([(4.076 + 6.825) / 2]), 4, *halves).round(4)
    array([0.05])
    """
    distinct, which = np.unique(df, return_inverse=True)
    log_quantile = Curve(ODDS, np.array([_log_quantiles(groups, float(x)) for x in distinct]))

    def excess(x: Floats) -> Floats:
        mixture = np.bincount(row, share * np.exp(log_quantile(x[row], which)))
        return np.asarray(np.log(mixture) - np.log(np.maximum(q, 1e-300)))

    x = find_root(excess, np.full(len(q), ODDS[0]), ODDS[-1])
    return np.asarray(1 / (1 + np.exp(-4 * np.sinh(x))))


@lru_cache(maxsize=4096)
def _quantile(alpha: float, groups: int, df: float, ranges: int) -> float:
    """Remember the quantiles on whole df, since a slider asks for the same ones again."""
    return ROOT_TWO * float(_distribution(groups, ranges).isf(alpha, df))


@lru_cache(maxsize=64)
def _distribution(groups: int, ranges: int) -> StudentizedMaximum:
    t, tails = table_points(240), ranges * groups * (groups - 1)
    return StudentizedMaximum(t, any_of(_normal_tail(groups, t), ranges), tails)


def _normal_tail(groups: int, t: Floats) -> Floats:
    """Return the chance that `groups` standard normals have a range of at least ``t·√2``."""
    width, step = ROOT_TWO * t[:, None], 0.125
    # Integrate over the largest value, z. A wide range most likely runs from -width/2 to width/2.
    z = width / 2 + np.arange(-8, 9, step)
    below = normal_cdf(z)
    largest_at_z = groups * normal_pdf(z) * below ** (groups - 1)
    some_far_below = any_of(normal_cdf(z - width) / below, groups - 1)
    return np.asarray(step * (largest_at_z * some_far_below).sum(axis=1))


@lru_cache(maxsize=64)
def _log_quantile_curve(alpha: float, groups: int, ranges: int) -> Curve:
    """Interpolate the log quantile against ``1/√ν``, from ν = 1 to infinity."""

    def exact(x: Floats) -> Floats:  # x runs from -1 to 1.
        return np.log(isf(alpha, groups, ((x + 1) / 2) ** -2, ranges))

    # Chebyshev's polynomial is accurate, and a fine table of it is also quick to read.
    fine, polynomial = np.linspace(0, 1, 1001), np.polynomial.Chebyshev.interpolate(exact, 47)
    return Curve(fine, polynomial(2 * fine - 1), points=4)


@lru_cache(maxsize=1024)
def _log_quantiles(groups: int, df: float) -> Floats:
    """Tabulate the log quantile at `ODDS`, by computing tails and interpolating backwards."""
    z = _spread_over_odds(groups)
    t = np.sqrt(df * np.expm1(z * z / df))  # About as far out on this df as z is on the normal.
    tail = sf(ROOT_TWO * t, groups, df)
    usable = (tail < 1 - 1e-8) & (tail > 0)
    x = _as_odds(tail[usable])
    return Curve(x[::-1], np.log(ROOT_TWO * t[usable])[::-1])(ODDS)


@lru_cache(maxsize=64)
def _spread_over_odds(groups: int) -> Floats:
    """Return values of ``q/√2`` whose tails, for a known σ, lie evenly over `ODDS` and beyond."""
    z = np.geomspace(26, 1e-8, 300)
    x = _as_odds(np.minimum(_normal_tail(groups, z), 1 - 1e-9))
    even = np.exp(np.interp(np.linspace(x[0], ODDS[-1], 56), x, np.log(z)))[::-1]
    return np.append(even[0] * np.geomspace(0.2, 0.9, 8), even)


def _as_odds(p: Floats) -> Floats:
    """Put probabilities on the scale of `ODDS`."""
    return np.asarray(np.arcsinh(np.log(p / (1 - p)) / 4))
