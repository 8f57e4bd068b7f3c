"""Smooth functions of one variable: interpolate a table of one, or find where one crosses zero."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.numerics.arrays import Floats, Ints


class Curve:
    """Interpolate by the polynomial through the nearest `points` entries of a table.

    `x` must rise. `y` may hold several curves, one in each row.

    Examples
    --------
    >>> x = np.linspace(0, 3, 30)
    >>> print(f"{Curve(x, np.sin(x))(np.pi / 6):.9f}")
    0.500000000
    """

    def __init__(self, x: Floats, y: Floats, points: int = 8) -> None:
        first = np.clip(np.arange(len(x) - 1) + 1 - points // 2, 0, len(x) - points)
        near = first + np.arange(points)[:, None]  # A column for each interval of the table.
        offsets = (x[near] - x[:-1])[:, None]
        terms = np.atleast_2d(y)[:, near].swapaxes(0, 1).copy()
        for k in range(1, points):  # Newton's divided differences,
            terms[k:] = (terms[k:] - terms[k - 1 : -1]) / (offsets[k:] - offsets[:-k])
        for k in reversed(range(points - 1)):  # multiplied out into powers of the offset.
            terms[k:-1] -= offsets[k] * terms[k + 1 :]
        self._x, self._coefficients = x[:-1], terms.reshape(points, -1)[::-1]

    def __call__(self, x: ArrayLike, row: Ints | None = None) -> Floats:
        """Return the value at each `x`, on the curve in each `row` if there are several."""
        interval = np.searchsorted(self._x[1:], x)
        offset = np.subtract(x, self._x.take(interval))
        if row is not None:
            interval = interval + row * len(self._x)
        value = self._coefficients[0].take(interval)
        for coefficient in self._coefficients[1:]:
            value *= offset
            value += coefficient.take(interval)
        return np.asarray(value)


def find_root(function: Callable[[Floats], Floats], low: ArrayLike, high: ArrayLike) -> Floats:
    """Find where each entry of `function` changes sign, between `low` and `high`.

    This is Anderson and Björck's (1973) false position, on all entries at once. Where the sign
    does not change, the end that comes nearer to zero is returned.

    Examples
    --------
    >>> find_root(lambda x: x**2 - np.array([2, 9, 30]), [0, 0, 0], [5, 5, 5]).round(9)
    array([1.41421356, 3.        , 5.        ])
    """
    old, new = np.broadcast_arrays(np.asarray(low, float), np.asarray(high, float))
    at_old, at_new = function(old), function(new)
    searching = at_old * at_new < 0
    new = np.where(~searching & (np.abs(at_old) < np.abs(at_new)), old, new)
    for _ in range(200):
        if not searching.any():
            break
        step = at_new * (new - old) / np.where(searching, at_new - at_old, np.inf)
        at_next = function(new - step)
        # An end that stays put would slow the search, so its value is scaled down.
        shrink = 1 - at_next / np.where(searching, at_new, 1)
        crossed = at_next * at_new < 0
        at_old = np.where(crossed, at_new, at_old * np.where(shrink > 0.1, shrink, 0.5))
        old, new, at_new = np.where(crossed, new, old), new - step, at_next
        searching &= (np.abs(at_new) > 1e-13) & (np.abs(new - old) > 1e-12 * np.abs(new))
    return np.asarray(new)


def gauss_nodes(x: Floats, count: int) -> tuple[Floats, Floats]:
    """Find `count` values that stand in for all of `x`, as far as a smooth function can tell.

    Returns
    -------
    nodes : array, shape (count,)
    shares : array, shape (len(x), count)
        ``f(x)`` is close to ``shares @ f(nodes)``. The columns' sums are the weights of Gauss's
        rule, which are positive and give ``Σ f(x)`` more accurately still.

    Examples
    --------
    >>> x = np.linspace(0, 1, 500) ** 2
    >>> nodes, shares = gauss_nodes(x, 9)
    >>> np.allclose(shares @ np.exp(nodes), np.exp(x), rtol=1e-9)
    True
    """
    scaled = 2 * (x - x.min()) / np.ptp(x) - 1
    polynomials = np.linalg.qr(np.cos(np.outer(np.arccos(scaled), np.arange(count)))).Q
    nodes, vectors = np.linalg.eigh(polynomials.T @ (x[:, None] * polynomials))
    shares = polynomials @ vectors
    return nodes, shares * shares.sum(axis=0)
