"""Ways of sorting rows into groups, and how much of a response's variation they explain.

A grouping is an array with a whole number for each row: 0, 1, 2, ... with none left out.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hetanova_edu.numerics.arrays import Floats, Ints
from hetanova_edu.numerics.special import f_sf


def grouping(*columns: Ints) -> Ints:
    """Number the combinations that occur in columns of codes, in order.

    Examples
    --------
    >>> grouping(np.array([0, 0, 5, 5]), np.array([1, 0, 1, 1])).tolist()
    [1, 0, 2, 2]
    """
    groups = np.zeros(len(columns[0]), dtype=np.int64)
    for column in columns:
        keys = groups * (int(column.max()) + 1) + column
        if keys.max() < 8 * len(keys):  # Counting is much faster than sorting.
            groups = (np.cumsum(sizes(keys) > 0) - 1)[keys].astype(np.int64)
        else:
            groups = np.unique(keys, return_inverse=True)[1].astype(np.int64)
    return groups


def count(groups: Ints) -> int:
    """Return the number of groups."""
    return int(groups.max()) + 1


def sizes(groups: Ints) -> Ints:
    """Return each group's number of rows."""
    return np.bincount(groups.astype(np.intp, copy=False))  # A browser's intp has 32 bits.


def sums(y: Floats, groups: Ints) -> Floats:
    """Return each group's total."""
    return np.asarray(np.bincount(groups.astype(np.intp, copy=False), y), dtype=np.float64)


def means(y: Floats, groups: Ints) -> Floats:
    """Return each group's mean."""
    return sums(y, groups) / sizes(groups)


def first_rows(groups: Ints) -> Ints:
    """Return the position of each group's first row."""
    first = np.full(count(groups), len(groups), dtype=np.int64)
    np.minimum.at(first, groups, np.arange(len(groups), dtype=np.int64))
    return first


def lies_inside(inner: Ints, outer: Ints) -> bool:
    """Say whether rows that share a group of `inner` always share their value of `outer`."""
    return bool((outer[first_rows(inner)][inner] == outer).all())


def is_even(groups: Ints) -> bool:
    """Say whether the groups are about equal in size, as they are when someone planned them.

    Sizes left to chance have a variance near their mean. Losing a share of planned rows makes the
    variance only that share of the mean.
    """
    n = sizes(groups)
    return bool(n.var() <= 0.3 * n.mean())


class Fit(NamedTuple):
    """The residuals from a model, and their degrees of freedom."""

    residuals: Floats
    df: int

    @property
    def sum_of_squares(self) -> float:
        """What the model leaves unexplained."""
        return float(self.residuals @ self.residuals)


def fit(y: Floats, groupings: Sequence[Ints]) -> Fit:
    """Fit a constant for each group of each grouping, by least squares.

    The largest grouping is removed by subtracting its means, so it may have thousands of groups.

    Examples
    --------
    >>> rows, columns = np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])
    >>> found = fit(np.array([1.0, 2.0, 3.0, 8.0]), [rows, columns])
    >>> found.residuals.round(6).tolist(), found.df
    ([1.0, -1.0, -1.0, 1.0], 1)
    """
    largest, *rest = sorted(groupings, key=count, reverse=True)
    rest = [groups for groups in rest if not lies_inside(largest, groups)]
    residuals, df = y - means(y, largest)[largest], len(y) - count(largest)
    if not rest:
        return Fit(residuals, df)
    shared = np.hstack([_cross_table(largest, groups) for groups in rest])
    normal = np.block([[_cross_table(one, other) for other in rest] for one in rest])
    values, vectors = np.linalg.eigh(normal - shared.T @ (shared / sizes(largest)[:, None]))
    used = values > 1e-10 * len(y)
    totals = np.concatenate([sums(residuals, groups) for groups in rest])
    effects = vectors[:, used] @ (vectors[:, used].T @ totals / values[used])
    parts = np.split(effects, np.cumsum([count(groups) for groups in rest])[:-1])
    fitted = np.sum([part[groups] for part, groups in zip(parts, rest, strict=True)], axis=0)
    return Fit(residuals - fitted + means(fitted, largest)[largest], df - int(used.sum()))


def improvement_p(small: Fit, large: Fit, cells: Ints) -> float:
    """Test by F whether the larger model explains more than chance would.

    If the cells' variances differ, the sums of squares vary as if they had fewer df. Both df are
    cut by Satterthwaite's factor, so that a noisy cell is not mistaken for structure.
    """
    gained, explained = small.df - large.df, small.sum_of_squares - large.sum_of_squares
    if gained < 1 or large.df < 1 or explained <= 1e-9 * small.sum_of_squares:
        return 1.0
    if large.sum_of_squares <= 1e-20 * explained:
        return 0.0
    variance, df = means(small.residuals**2, cells), sizes(cells) * small.df / len(cells)
    variance /= variance.max()
    squares = variance**2 / (1 + 2 / df)  # A squared sample variance is too large by this factor.
    share = min(1.0, (df @ variance) ** 2 / (df.sum() * (df @ squares)))
    f = (explained / gained) / (large.sum_of_squares / large.df)
    return float(f_sf(f, share * gained, share * large.df))


def _cross_table(one: Ints, other: Ints) -> Floats:
    shape = count(one), count(other)
    keys = (one * shape[1] + other).astype(np.intp)
    return np.bincount(keys, minlength=shape[0] * shape[1]).reshape(shape).astype(np.float64)
