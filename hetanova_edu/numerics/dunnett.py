"""Dunnett's (1955) distribution: the largest t statistic among comparisons with one control.

If the level means are independent then so are the comparisons, given the control's mean. That
leaves a one-dimensional integral. It is computed by quadrature, so the same data always give the
same answer. For other correlations see `multivariate_t`.
"""

from functools import lru_cache

import numpy as np

from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.curves import gauss_nodes
from hetanova_edu.numerics.special import normal_cdf, normal_pdf
from hetanova_edu.numerics.studentize import StudentizedMaximum, log_none, table_points

NODES = 16  # So many variances can stand in for any number of different ones.


def dunnett_distribution(level_v: Floats, control: int, sides: int) -> StudentizedMaximum:
    """Return the distribution for independent level means with variances `level_v`.

    For simple effects, `level_v` has a row for each slice, and the largest is taken over them all.

    Examples
    --------
    >>> two_sided = dunnett_distribution(np.ones(4), control=0, sides=2)
    >>> print(f"{two_sided.isf(0.05, df=20):.2f}")
    2.54
    """
    # Rounding lets designs that differ only in scale or in level order share one table.
    ratios = [np.delete(v, control) / v[control] for v in np.atleast_2d(level_v)]
    rounded = (tuple(sorted(float(f"{ratio:.12g}") for ratio in row)) for row in ratios)
    return _distribution(tuple(rounded), sides)


def with_each_as_control(level_v: Floats) -> list[StudentizedMaximum]:
    """Return the one-sided distributions with each level in turn as the control.

    They change smoothly with the variances, so among many different ones most are interpolated.
    """
    if len(np.unique(np.log(level_v).round(9))) <= NODES:
        return [dunnett_distribution(level_v, i, sides=1) for i in range(len(level_v))]
    log_v, shares = gauss_nodes(np.log(level_v), NODES)
    t, counts = table_points(120, signed=True), shares.sum(axis=0)
    tails = [
        _normal_tail(np.exp(log_v - control), counts - is_control, 1, t)
        for control, is_control in zip(log_v, np.eye(NODES), strict=True)
    ]
    return [
        StudentizedMaximum(t, each, len(level_v) - 1) for each in np.exp(shares @ np.log(tails))
    ]


@lru_cache(maxsize=1024)
def _distribution(slices: tuple[tuple[float, ...], ...], sides: int) -> StudentizedMaximum:
    t, none = table_points(120 * sides, signed=sides == 1), np.zeros(1)
    for ratios in set(slices):
        distinct, counts = np.unique(ratios, return_counts=True)
        tail = _normal_tail(distinct, counts.astype(np.float64), sides, t)
        none = none + slices.count(ratios) * log_none(tail)
    return StudentizedMaximum(t, -np.expm1(none), sides * sum(map(len, slices)))


def _normal_tail(ratios: Floats, counts: Floats, sides: int, t: Floats) -> Floats:
    """Return the chance that some comparison reaches each `t`, if the variance is known.

    There are `counts` treatments whose means have `ratios` times the variance of the control's.
    """
    # Precise treatments beside a noisy control make the integrand steep, and need a finer grid.
    step = 0.7 * np.sqrt(min(ratios.min(), 1) / (2 + 2 * np.log(counts.sum())))

    def tail_at(t: float) -> float:
        z = np.arange(-8 if sides == 1 else step / 2, max(t, 0) + 8, step)
        bound, sd = t * np.sqrt(1 + ratios[:, None]), np.sqrt(ratios[:, None])
        beyond = normal_cdf((z - bound) / sd)
        if sides == 2:  # The integrand is then symmetric in z, so half of it is enough.
            beyond += normal_cdf((-z - bound) / sd)
        return float(sides * step * (normal_pdf(z) @ -np.expm1(counts @ log_none(beyond))))

    return np.array([tail_at(each) for each in t])
