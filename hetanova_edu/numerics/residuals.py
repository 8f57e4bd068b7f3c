"""Residuals that are standard normal whenever each cell is normal, whatever its variance."""

from collections.abc import Iterable

import numpy as np

from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.special import normal_quantile, t_sf


def normal_scores(cells: Iterable[Floats]) -> Floats:
    """Judge each observation against the rest of its cell, and put the result on the normal scale.

    Plain standardised residuals cannot exceed ``√(n − 1)``, so normal data in small cells would
    look light-tailed. Against the mean and SD of the *other* observations, a residual is exactly t
    on ``n − 2`` df. Constant cells and cells of one or two say nothing of shape, and are left out.

    Examples
    --------
    >>> normal_scores([np.array([1.0, 2.0, 3.0]), np.array([5.0, 7.0])]).round(2)
    array([-0.97,  0.  ,  0.97])
    """
    usable = [y - y[0] for y in cells if len(y) > 2 and y.min() < y.max()]
    total, scores = sum(map(len, usable)), [np.empty(0)]
    for y in usable:
        n, z = len(y), (y - y.mean()) / y.std()
        others = n - 1 - z**2  # In proportion to the other observations' variance.
        tied = others < 1e-9 * n
        t = np.abs(z) * np.sqrt((n - 2) / np.where(tied, 1, others))
        # Beside tied values, as in 1, 1, 2, t is infinite only because the data were rounded.
        tail = np.where(tied, 0.5 / total, np.maximum(t_sf(t, n - 2), 1e-300))
        scores.append(np.sign(z) * np.abs(normal_quantile(tail)))
    return np.concatenate(scores)
