"""The largest of several t statistics that share one estimated SD, whatever their correlations.

Ask which of the normal numerators is the largest. Given ``Z_i = z``, every other is ``ρz + e`` for
an ``e`` that does not depend on z. So ``Z_i`` is the largest once z passes ``b = max e / (1 − ρ)``,
and ``P(max Z ≥ t)`` is the sum over i of the average of ``P(Z_i ≥ max(t, b))``.

The average is over fixed Sobol points, so the same data always give the same answer. A p-value is
right to about three digits, and to more in the far tail.
"""

import numpy as np

from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.sobol import sobol_points
from hetanova_edu.numerics.special import normal_cdf, normal_quantile
from hetanova_edu.numerics.studentize import StudentizedMaximum, table_points


def largest_t_distribution(covariance: Floats, sides: int) -> StudentizedMaximum:
    """Return the distribution of the largest t, or with two sides ``|t|``, among some estimates.

    Examples
    --------
    >>> three_with_a_control = np.eye(3) + 1
    >>> print(f"{largest_t_distribution(three_with_a_control, sides=2).isf(0.05, df=20):.3f}")
    2.540
    """
    correlation = _distinct_in_order(covariance, sides)
    g = len(correlation)
    values, vectors = np.linalg.eigh(correlation)
    root = (vectors * np.sqrt(np.where(values > 1e-10, values, 0))) @ vectors.T
    count = 2 ** max(19 - g.bit_length(), 10)
    z = root @ normal_quantile(sobol_points(g, count, seed=0).T.clip(1e-10))

    thresholds = np.empty_like(z)
    for i in range(g):
        others = np.arange(g) != i
        rho = correlation[others, i, None]
        e = z[others] - rho * z[i]
        thresholds[i] = (e / (1 - rho)).max(axis=0, initial=-np.inf)
        if sides == 2:
            thresholds[i] = np.maximum(thresholds[i], (-e / (1 + rho)).max(axis=0, initial=0))

    b, t = np.sort(thresholds, axis=None), table_points(240, signed=sides == 1)
    passed = np.searchsorted(b, t)
    beyond = np.append(np.cumsum(normal_cdf(-b[::-1]))[::-1], 0)
    tail = sides * (passed * normal_cdf(-t) + beyond[passed]) / count
    # The chances of being the largest must add up to 1. What they miss it by belongs to the bulk.
    return StudentizedMaximum(t, tail / (1 + (tail[0] - 1) * tail / tail[0]), sides * g)


def _distinct_in_order(covariance: Floats, sides: int) -> Floats:
    """Return the correlations without repeated statistics, sorted so that order cannot matter."""
    sd = np.sqrt(np.diag(covariance))
    correlation = (covariance / np.outer(sd, sd)).round(10)
    same = (np.abs(correlation) if sides == 2 else correlation) > 1 - 1e-9
    kept = np.flatnonzero(~np.tril(same, k=-1).any(axis=1))
    kept = kept[np.lexsort(np.sort(correlation[np.ix_(kept, kept)], axis=1).T)]
    return np.asarray(correlation[np.ix_(kept, kept)])
