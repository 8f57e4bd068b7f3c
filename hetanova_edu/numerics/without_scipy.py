"""Twins in NumPy of the functions that `special` takes from SciPy, for use where it is absent.

They have SciPy's names and arguments, and agree with it to about ten digits, far into the tails.
The normal distribution comes from Python's own library. All the others are forms of one integral,
the tail of ``s = log F``: ``t²`` is ``F(1, ν)``, and ``χ²/ν`` is ``F(ν, ∞)``. Throughout, ``a`` and
``b`` are half of F's two degrees of freedom. Swapping them turns ``s`` into ``−s``.

Examples
--------
>>> print(f"{stdtrit(10, 0.975):.6f} {fdtrc(3, 20, 100):.6e}")
2.228139 3.268242e-12
"""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.numerics.arrays import Floats, slices

INFINITE_DF = 1e30  # No float can tell F on this many df from its limit.
LARGEST_LOG = 1500.0  # Beyond this ``s``, every tail is zero in floating point.

# Takahasi and Mori's (1974) rule for an integral from zero to infinity: the trapezoid rule, after a
# change of variable that makes the integrand vanish very quickly at both ends.
_STEPS = 0.08 * np.arange(-41, 52)
NODES = np.exp(_STEPS - np.exp(-_STEPS))
WEIGHTS = 0.08 * NODES * (1 + np.exp(-_STEPS))


def ndtr(z: ArrayLike) -> Floats:
    """Return the chance that a standard normal is below `z`."""
    return _each(math.erfc, np.divide(z, -math.sqrt(2))) / 2


def ndtri(p: ArrayLike) -> Floats:
    """Undo `ndtr`."""
    inside, ends = NormalDist().inv_cdf, {0.0: -math.inf, 1.0: math.inf}
    return _each(lambda x: inside(x) if 0 < x < 1 else ends.get(x, math.nan), p)


def stdtr(df: ArrayLike, t: ArrayLike) -> Floats:
    """Return the chance that Student's t is below `t`."""
    beyond = _tail(2 * _log(np.abs(t)), _half(1), _half(df)) / 2
    return np.where(np.less(t, 0), beyond, 1 - beyond)


def stdtrit(df: ArrayLike, p: ArrayLike) -> Floats:
    """Undo `stdtr`."""
    p = np.asarray(p, dtype=np.float64)
    s = _quantile(2 * np.minimum(p, 1 - p), _half(1), _half(df))
    return np.asarray(np.copysign(_exp(s / 2), p - 0.5))


def fdtrc(df1: ArrayLike, df2: ArrayLike, f: ArrayLike) -> Floats:
    """Return the chance that F exceeds `f`."""
    return _tail(_log(f), _half(df1), _half(df2))


def betainccinv(a: ArrayLike, b: ArrayLike, p: ArrayLike) -> Floats:
    """Return the value that a beta variable, which is ``aF / (aF + b)``, exceeds with chance p."""
    a, b = np.asarray(a, dtype=np.float64), np.asarray(b, dtype=np.float64)
    return 1 / (1 + _exp(np.log(b / a) - _quantile(p, a, b)))


def betaincinv(a: ArrayLike, b: ArrayLike, p: ArrayLike) -> Floats:
    """Return the value that a beta variable stays below with chance `p`."""
    a, b = np.asarray(a, dtype=np.float64), np.asarray(b, dtype=np.float64)
    return 1 / (1 + _exp(np.log(b / a) + _quantile(p, b, a)))


def chdtrc(df: ArrayLike, x: ArrayLike) -> Floats:
    """Return the chance that χ² exceeds `x`."""
    return fdtrc(df, np.inf, np.divide(x, df))


def chdtri(df: ArrayLike, p: ArrayLike) -> Floats:
    """Undo `chdtrc`."""
    return np.asarray(np.multiply(df, _exp(_quantile(p, _half(df), _half(np.inf)))))


def ncfdtr(df1: ArrayLike, df2: ArrayLike, shift: ArrayLike, f: ArrayLike) -> Floats:
    """Return the chance that a noncentral F is below `f`, with an absolute error near 1e-10.

    It is a central F whose numerator has gained ``2j`` df, where j is Poisson with mean shift/2.
    """
    a, b, mean, f = (
        np.asarray(each, dtype=np.float64)[..., None]
        for each in (_half(df1), _half(df2), np.maximum(np.divide(shift, 2), 1e-300), f)
    )
    first = np.floor(np.maximum(mean - 9 * np.sqrt(mean), 0))
    j = first + np.arange(int(18 * math.sqrt(mean.max(initial=0))) + 30)
    log_poisson = np.cumsum(np.log(mean / np.maximum(j, 1)), axis=-1)  # Up to a constant.
    poisson = np.exp(log_poisson - log_poisson.max(axis=-1, keepdims=True))
    # Only the first j needs an integral. Each further one lowers the chance by a known step.
    s, log_share = _log(f * a / (a + first)), -np.log1p(b / (a * np.maximum(f, 1e-300)))
    log_first_step = _log_height(s, a + first, b) - _log_total(a + first, b) - np.log(a + first)
    log_ratios = log_share + np.log((a + b + j) / (a + j + 1))
    steps = np.exp(log_first_step + np.cumsum(log_ratios, axis=-1) - log_ratios)
    below = _tail(-s, b, a + first) - (np.cumsum(steps, axis=-1) - steps)
    return np.asarray((poisson * below).sum(axis=-1) / poisson.sum(axis=-1)).clip(0, 1)


def _tail(s: Floats, a: Floats, b: Floats) -> Floats:
    """Return ``P(log F > s)``, integrating away from the density's peak at zero."""
    swap = s < 0
    log_beyond = _log_area(np.abs(s), np.where(swap, b, a), np.where(swap, a, b))
    beyond = np.exp(log_beyond - _log_total(a, b))
    return np.where(swap, 1 - beyond, beyond)


def _quantile(p: ArrayLike, a: Floats, b: Floats) -> Floats:
    """Undo `_tail` by Newton's method, on the log(−log) scale where a tail is nearly straight."""
    p, (above, below) = np.asarray(p, dtype=np.float64), _log_halves(a, b)
    log_total = np.logaddexp(above, below)
    swap = p > np.exp(above - log_total)
    a, b, p = np.where(swap, b, a), np.where(swap, a, b), np.where(swap, 1 - p, p)
    log_p, s = np.log(np.where(p > 0, p, 0.1)), np.zeros(a.shape)
    sd = np.sqrt(1 / a + 1 / b)
    # A rough integral is enough to get close. The error left is about the last step's square.
    for every, tolerance in (4, 0.03), (1, 3e-6):
        for _ in range(50):
            log_area = _log_area(s, a, b, every)
            log_tail, slope = log_area - log_total, np.exp(_log_height(s, a, b) - log_area)
            step = np.maximum(np.log(log_p / log_tail) * -log_tail / slope, -s)
            s = s + step
            if not (np.abs(step) > tolerance * sd).any():
                break
    s = np.select([p > 0, p == 0], [s, np.inf], np.nan)
    return np.where(swap, -s, s)


def _log_height(s: Floats, a: Floats, b: Floats) -> Floats:
    """Return the log of the density of ``log F``, relative to its peak."""
    left, right = -np.log1p(a / b) - a / (a + b) * s, -np.log1p(b / a) + b / (a + b) * s
    return np.asarray(-(a + b) * (np.maximum(left, right) + np.log1p(np.exp(-abs(left - right)))))


def _log_area(s: Floats, a: Floats, b: Floats, every: int = 1) -> Floats:
    """Return the log of the area under that curve beyond ``s ≥ 0``, from one node in `every`."""
    shape = np.broadcast(s, a, b).shape
    s, a, b = (np.broadcast_to(each, shape).reshape(-1, 1) for each in (s, a, b))
    # The distance over which the curve falls, judged by its slope and by its bend at the peak.
    width = 1 / (a * b * -np.expm1(-s) / (a + b * np.exp(-s)) + np.sqrt(a * b / (a + b)))
    nodes, weights = NODES[::every], every * WEIGHTS[::every]
    top, area = _log_height(s, a, b), np.empty(len(s))
    for part in slices(len(s), 1024):
        heights = _log_height(s[part] + width[part] * nodes, a[part], b[part]) - top[part]
        area[part] = np.exp(np.minimum(heights, 0)) @ weights
    return np.asarray(top[:, 0] + np.log(width[:, 0] * area)).reshape(shape)


def _log_halves(a: Floats, b: Floats) -> Floats:
    """Return the logs of the areas above and below the peak, along a new first axis."""
    a, b = np.broadcast_arrays(a, b)
    return _log_area(np.zeros(()), np.array([a, b]), np.array([b, a]))


def _log_total(a: Floats, b: Floats) -> Floats:
    """Return the log of the whole area. Log-gamma functions would lose it for large df."""
    return np.asarray(np.logaddexp(*_log_halves(a, b)))


def _each(function: Callable[[float], float], x: ArrayLike) -> Floats:
    values = np.ravel(x).tolist()
    return np.fromiter(map(function, values), np.float64, len(values)).reshape(np.shape(x))


def _half(df: ArrayLike) -> Floats:
    return np.asarray(np.minimum(df, INFINITE_DF) / 2)


def _log(x: ArrayLike) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(np.clip(np.log(x), -LARGEST_LOG, LARGEST_LOG))


def _exp(x: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return np.exp(x)
