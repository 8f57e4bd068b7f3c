"""From a maximum of normal contrasts to its distribution when σ is estimated.

Tukey's and Dunnett's statistics are both ``M/s``: a maximum ``M`` of standard normal contrasts over
an independent ``s = √(χ²(ν)/ν)``. So ``P(M/s ≥ t)`` is the average of ``P(M ≥ t·s)`` over ``s``.
The tail of ``M`` is smooth and does not depend on ν, so it is tabulated once. Working with upper
tails, and never with one minus a probability, keeps tiny p-values accurate.
"""

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.numerics.arrays import Floats, slices
from hetanova_edu.numerics.curves import Curve, find_root
from hetanova_edu.numerics.special import t_isf

LARGEST_T = 37.0  # A normal tail beyond this is under 1e-298.
LARGEST_DF = 1e12  # Indistinguishable from a known σ.
DEPTH = 40.0  # The integrand is followed until it has fallen by exp(-DEPTH).


def log_none(p: ArrayLike) -> Floats:
    """Return ``log(1 − p)``, kept finite where an event is certain."""
    return np.asarray(np.log1p(-np.minimum(p, 1 - 1e-16)))


def any_of(p: ArrayLike, count: int) -> Floats:
    """Return ``1 − (1 − p)^count``, the chance of any of `count` independent events."""
    return np.where(np.less(p, 1), -np.expm1(count * log_none(p)), np.minimum(p, 1))


def each_of(alpha: float, count: int) -> float:
    """Undo `any_of`: return ``1 − (1 − α)^(1/count)``, without rounding a tiny α away."""
    return alpha if count == 1 else float(-np.expm1(np.log1p(-alpha) / count))


def table_points(count: int, signed: bool = False) -> Floats:
    """Return where to tabulate the tail of ``M``, which can be negative if it is `signed`."""
    # Points lie closest together near zero, where the logarithm of the tail bends most.
    t = 2 * np.sinh(np.linspace(0, np.arcsinh(LARGEST_T / 2), count))
    return np.union1d(-t[t < 10], t) if signed else t


class StudentizedMaximum:
    """The distribution of ``M/s``, for any degrees of freedom from 1 up.

    Parameters
    ----------
    t, normal_tail : array
        ``P(M ≥ t)`` at the `table_points`.
    tails : int
        How many one-sided normal variables ``M`` is the maximum of. Bonferroni's inequality
        then brackets the critical value.
    """

    def __init__(self, t: Floats, normal_tail: Floats, tails: int) -> None:
        self._lowest, self._log_tail, self._tails = t[0], Curve(t, np.log(normal_tail)), tails

    def sf(self, t: ArrayLike, df: ArrayLike) -> Floats:
        """Return ``P(M/s ≥ t)``."""
        t, df = np.broadcast_arrays(np.asarray(t, float), np.minimum(df, LARGEST_DF))
        flat_t, flat_df = t.ravel(), df.ravel()
        result = np.empty(t.size)
        for part in slices(t.size, 256):
            result[part] = self._average(flat_t[part, None], flat_df[part, None])
        return np.minimum(result, 1).reshape(t.shape)

    def isf(self, alpha: float, df: ArrayLike) -> Floats:
        """Return the ``t`` that ``M/s`` exceeds with probability `alpha`."""
        shape, df = np.shape(df), np.minimum(df, LARGEST_DF).ravel()
        bounds = np.array([alpha if self._lowest < 0 else alpha / 2, alpha / self._tails])
        single, bonferroni = t_isf(bounds[:, None], df)

        def excess(x: Floats) -> Floats:  # The log of a heavy tail is straight in asinh t.
            return np.log(np.maximum(self.sf(np.sinh(x), df), 1e-300) / alpha)

        x = find_root(excess, np.arcsinh(single) - 0.01, np.arcsinh(bonferroni) + 0.01)
        return np.sinh(x).reshape(shape)

    def _average(self, t: Floats, df: Floats) -> Floats:
        """Integrate over ``log s`` by the trapezoid rule, which excels on smooth bumps."""
        reach = DEPTH / df
        low, high = -(reach + np.sqrt(reach)), np.log1p(2 * reach + 2 * np.sqrt(reach)) / 2
        step = np.minimum(0.04, 0.35 / np.sqrt(df))
        offset = low + (high - low) * np.linspace(0, 1, int(np.max((high - low) / step)) + 2)

        def log_density(log_s: Floats) -> Floats:
            return np.asarray(df * (log_s - np.expm1(2 * log_s) / 2))

        # A large t is reached mostly through a small s: centre the grid where that happens.
        log_s = offset - np.log1p(np.maximum(t, 0) ** 2 / df) / 2
        scaled = t * np.exp(log_s)
        log_tail = np.where(
            scaled < LARGEST_T, self._log_tail(np.clip(scaled, self._lowest, LARGEST_T)), -np.inf
        )
        total = np.exp(log_density(log_s) + log_tail).sum(axis=1)
        return np.asarray(total / np.exp(log_density(offset)).sum(axis=1))
