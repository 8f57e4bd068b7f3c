"""The two statistics behind every test and comparison: lack of fit and max-q."""

import numpy as np

from hetanova_edu.numerics.arrays import Floats, Ints, per_cell, slices
from hetanova_edu.numerics.contrasts import Contrasts
from hetanova_edu.numerics.hypotheses import Hypothesis
from hetanova_edu.numerics.linear import far_apart, solve_weighted


def mean_square_error(n: Ints, var: Floats) -> Floats:
    """Pool the cells' variances, each weighted by its degrees of freedom.

    Examples
    --------
    >>> float(mean_square_error(np.array([2, 4]), np.array([6.0, 2.0])))
    3.0
    """
    df = per_cell(n - 1, var)
    # A cell of one has no variance of its own, and adds nothing.
    return np.asarray(np.where(df > 0, df * var, 0).sum(axis=0) / df.sum())


def lack_of_fit(hypothesis: Hypothesis, mean: Floats, v: Floats) -> Floats:
    """Measure how far the cell means lie from a hypothesis: ``W = Σ (mean − fitted)² / v``.

    With ``v = MSE/n``, ``W`` divided by the hypothesis's rank is the classical F.

    Examples
    --------
    For two groups it is the square of the t statistic.

    >>> from hetanova_edu.numerics.hypotheses import terms_are_zero
    >>> equal = terms_are_zero((2,), [(0,)])
    >>> float(lack_of_fit(equal, np.array([7.0, 1.0]), np.array([3.0, 1.0])).round(9))
    9.0
    """
    shape = mean.shape[1:]
    mean, v = mean.reshape(len(mean), -1), v.reshape(len(v), -1)
    # Two forms give the same W. Take the one with fewer equations to solve, unless a nearly
    # constant cell would get a huge weight. A batch's first member is typical of its variances.
    if 2 * hypothesis.rank <= len(mean) or far_apart(v[:, 0]) or not v.all():
        contrasts = hypothesis.contrasts_for(v[:, 0])
        departure = contrasts @ mean
        terms = departure * solve_weighted(contrasts, v, departure)
    else:
        model, weight = hypothesis.model, 1 / v
        residual = mean - np.dot(model.T, solve_weighted(model, weight, model @ (weight * mean)))
        terms = residual * residual * weight
    return np.asarray(terms.sum(axis=0)).reshape(shape)


def fitted_means(hypothesis: Hypothesis, mean: Floats, v: Floats) -> Floats:
    """Return the means closest to one data set's that satisfy the hypothesis."""
    contrasts = hypothesis.contrasts_for(v)
    pull = solve_weighted(contrasts, v[:, None], contrasts @ mean[:, None])
    return np.asarray(mean - v * (contrasts.T @ pull)[:, 0])


def leverages(hypothesis: Hypothesis, v: Floats) -> Floats:
    """Return each cell's share of a hypothesis. The shares add up to its rank."""
    flat = v.reshape(len(v), -1)
    shares, contrasts = np.empty_like(flat), hypothesis.contrasts_for(flat[:, 0])
    for part in slices(flat.shape[1], 2**21 // contrasts.size):
        basis = np.linalg.qr(np.sqrt(flat[:, part].T)[:, :, None] * contrasts.T).Q
        shares[:, part] = (basis**2).sum(axis=2).T
    return shares.reshape(v.shape)


def max_q(contrasts: Contrasts, mean: Floats, v: Floats, sign: int = 0) -> Floats:
    """Return the largest ``|estimate| / SE`` in a family; or, one-sided, ``sign × estimate / SE``.

    Examples
    --------
    >>> pairs = Contrasts(weights=np.eye(3))
    >>> float(max_q(pairs, np.array([0.0, 1.0, 6.0]), np.array([2.0, 2.0, 2.0])))
    3.0
    """
    largest = np.full(mean.shape[1:], -np.inf)
    for estimate, variance in contrasts.pieces(mean, v):
        # Compare squares, in place, and take a single root at the end.
        estimate *= sign * np.abs(estimate) if sign else estimate
        estimate /= variance
        np.maximum(largest, estimate.max(axis=0), out=largest)
    return np.asarray(np.sign(largest) * np.sqrt(np.abs(largest)) if sign else np.sqrt(largest))
