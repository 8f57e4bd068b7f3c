"""The normal, t, F and χ² distributions. SciPy enters the library here and nowhere else.

As in SciPy, ``sf`` is the chance of a larger value, ``isf`` is the value that has a given chance
above it, and ``pdf`` is the density. Every function takes numbers or arrays. Working with upper
tails, and never with one minus a probability, keeps tiny p-values accurate.

Examples
--------
>>> print(f"{t_isf(0.025, df=10):.3f} {f_sf(3.10, 3, 20):.3f}")
2.228 0.050
"""

import importlib
import math
from functools import cache
from types import ModuleType

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.numerics.arrays import Floats


@cache
def _source() -> ModuleType:
    """Load SciPy's functions on first use or, as in a browser, their twins in NumPy."""
    try:
        return importlib.import_module("scipy.special")
    except ModuleNotFoundError:
        return importlib.import_module("hetanova_edu.numerics.without_scipy")


def normal_cdf(z: ArrayLike) -> Floats:
    """Return ``Φ(z)``, the chance that a standard normal is below `z`."""
    return np.asarray(_source().ndtr(z))


def normal_quantile(p: ArrayLike) -> Floats:
    """Return the `z` at which ``Φ(z) = p``."""
    return np.asarray(_source().ndtri(p))


def normal_pdf(z: ArrayLike) -> Floats:
    """Return the standard normal density."""
    return np.asarray(np.exp(-np.square(z) / 2) / np.sqrt(2 * np.pi))


def t_sf(t: ArrayLike, df: ArrayLike) -> Floats:
    """Return the chance that Student's t exceeds `t`."""
    return np.asarray(_source().stdtr(df, np.negative(t)))


def t_isf(p: ArrayLike, df: ArrayLike) -> Floats:
    """Return the value that Student's t exceeds with probability `p`."""
    return np.asarray(-_source().stdtrit(df, p))


def t_pdf(t: ArrayLike, df: float) -> Floats:
    """Return the density of Student's t."""
    log_kernel = -(df + 1) / 2 * np.log1p(np.square(t) / df)
    return np.asarray(np.exp(log_kernel - _log_beta(0.5, df / 2)) / math.sqrt(df))


def f_sf(f: ArrayLike, df1: ArrayLike, df2: ArrayLike) -> Floats:
    """Return the chance that ``F(df1, df2)`` exceeds `f`."""
    return np.asarray(_source().fdtrc(df1, df2, f))


def f_isf(p: ArrayLike, df1: ArrayLike, df2: ArrayLike) -> Floats:
    """Return the value that ``F(df1, df2)`` exceeds with probability `p`."""
    a, b = np.divide(df1, 2), np.divide(df2, 2)
    # F is a ratio of two shares that add to 1. Either may be tiny, so each is found by itself.
    return np.asarray(b * _source().betainccinv(a, b, p) / (a * _source().betaincinv(b, a, p)))


def f_pdf(f: ArrayLike, df1: float, df2: float) -> Floats:
    """Return the density of ``F(df1, df2)``."""
    a, b = df1 / 2, df2 / 2
    odds = np.multiply(f, a / b)
    with np.errstate(divide="ignore"):  # On one df the density is infinite at zero.
        log_power = 0 if a == 1 else (a - 1) * np.log(odds)
    return np.asarray(a / b * np.exp(log_power - (a + b) * np.log1p(odds) - _log_beta(a, b)))


def noncentral_f_sf(f: ArrayLike, df1: ArrayLike, df2: ArrayLike, shift: ArrayLike) -> Floats:
    """Return the power of an F test with critical value `f`, at noncentrality `shift`.

    A two-sided t test has ``f = t²``, ``df1 = 1`` and ``shift = (difference / SE)²``.
    """
    # Past this shift the chance of missing is under 1e-17, and its series would only grow longer.
    largest_s2 = 1 + 13 / np.sqrt(df2) + np.divide(80, df2)
    certain = np.greater(shift, (np.sqrt(np.multiply(f, df1) * largest_s2) + 9) ** 2)
    below = _source().ncfdtr(df1, df2, np.where(certain, 0, shift), f)
    # SciPy's series can also end in NaN where that chance is tiny.
    return np.where(certain | (np.isnan(below) & np.greater(shift, f)), 1.0, 1 - below)


def chi2_sf(x: ArrayLike, df: ArrayLike) -> Floats:
    """Return the chance that ``χ²(df)`` exceeds `x`."""
    return np.asarray(_source().chdtrc(df, x))


def chi2_isf(p: ArrayLike, df: ArrayLike) -> Floats:
    """Return the value that ``χ²(df)`` exceeds with probability `p`."""
    return np.asarray(_source().chdtri(df, p))


def _log_beta(a: float, b: float) -> float:
    return math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
