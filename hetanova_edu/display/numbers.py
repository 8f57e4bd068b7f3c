"""Numbers as text, with as many digits as a reader needs."""

import math

import numpy as np
from numpy.typing import ArrayLike

USUAL_ALPHAS = (0.1, 0.05, 0.025, 0.01, 0.005, 0.001)


def number(value: float, scale: float | None = None, digits: int = 5) -> str:
    """Write a number to `digits` significant figures of `scale`, by default of itself.

    Means that share their leading digits need the `scale` of their differences.

    Examples
    --------
    >>> number(10.546667), number(1346145.3), number(100000000.25, scale=1.2), number(2e-19)
    ('10.547', '1346145', '100000000.25', '2e-19')
    """
    if not math.isfinite(value):
        return str(value)
    size = abs(scale or value)
    if value == 0 or abs(value) < size * 10.0**-digits:
        return "0"
    # A float holds no more than 15 figures, whatever the scale.
    decimals = digits - 1 - math.floor(math.log10(max(size, abs(value) * 10.0 ** (digits - 15))))
    if not 1e-5 <= abs(value) < 1e15:
        figures = min(max(decimals + math.floor(math.log10(abs(value))), 0), 15)
        mantissa, exponent = f"{value:.{figures}e}".split("e")
        return f"{_trim(mantissa)}e{int(exponent)}"
    return _trim(f"{value:.{max(decimals, 0)}f}")


def rounded(value: float, se: float, digits: int = 2, apart_from: float = 0) -> str:
    """Write a number for a sentence, to `digits` figures of its standard error.

    A limit is never rounded onto `apart_from`, since its side of that value is the decision.

    Examples
    --------
    >>> rounded(14.0, se=2.05), rounded(0.0004, se=2.05), rounded(2.5e-12, se=1e-12)
    ('14.0', '0.0004', '2.5e-12')
    """
    decimals = _decimals(se, digits)
    while value != apart_from and round(value, decimals) == apart_from:
        decimals += 1
    if decimals > 8 or abs(value) >= 1e15:
        return number(value, min(se, abs(value - apart_from)), digits)
    return f"{value + 0.0:.{decimals}f}"


def _trim(text: str) -> str:
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def p_text(p: float) -> str:
    """Write a p-value, which is never shown as zero.

    Examples
    --------
    >>> p_text(0.010267), p_text(2.58496e-5), p_text(0.0)
    ('0.0103', '2.58e-05', '<1e-280')

    Nor is it rounded down onto a usual α, where it would seem to be significant.

    >>> p_text(0.05), p_text(0.050003)
    ('0.0500', '0.050003')
    """
    if p < 1e-280:
        return "<1e-280"
    decimals = 4
    while p > round(p, decimals) and round(p, decimals) in USUAL_ALPHAS:
        decimals += 1
    return f"{p:.{decimals}f}" if p >= 1e-4 else f"{p:.2e}"


def p_equals(p: float) -> str:
    """Write a p-value for a sentence, as ``p = 0.0103``."""
    return f"p = {p_text(p)}".replace("= <", "< ")


def percent(share: float) -> str:
    """Write 0.95 as ``95%``."""
    return f"{100 * share:.14g}%"


def column_text(values: ArrayLike, precision: float = 0) -> list[str]:
    """Write a column with one number of decimals, so that its points line up.

    Means and estimates are shown to at least two figures of `precision`, their standard error.

    Examples
    --------
    >>> column_text([1.2, -12.65, float("nan")])
    ['1.20', '-12.65', '']
    >>> column_text([1000.42, 1000.71, 1010.2], precision=0.3)
    ['1000.42', '1000.71', '1010.20']
    """
    column = np.asarray(values, dtype=np.float64)
    finite = column[np.isfinite(column)]
    largest = float(np.abs(finite).max(initial=0))
    # What is this much smaller than its neighbours is rounding error, and gets no digits.
    sizes = np.abs(finite)[np.abs(finite) > largest * 1e-11]
    precision = max(precision, largest * 1e-13) if precision else 0
    if np.all(finite == finite.round()) and largest < 1e15:
        decimals = 0
    else:
        decimals = _decimals(largest, 4)
        if (spread := float(np.ptp(finite))) > largest * 1e-9:
            decimals = max(decimals, _decimals(spread, 3) if spread < largest * 1e-3 else 0)
        decimals = max(decimals, min(_decimals(float(sizes.min()), 4), decimals + 1))
        decimals = max(decimals, _decimals(float(sizes.min()), 2))
        decimals = max(decimals, _decimals(precision or largest, 2))
    if decimals > 8 or largest >= 1e15:
        finest = 1000 * precision or math.inf
        if np.abs(finite).min() > largest / 2 and (spread := float(np.ptp(finite))):
            finest = min(finest, spread)
        return ["" if np.isnan(x) else number(x, min(abs(x), finest)) for x in column]
    while decimals and np.all(finite.round(decimals - 1) == finite.round(decimals + 3)):
        decimals -= 1  # Every entry is exact with fewer.
    # Adding zero turns a rounded -0.0 into 0.0.
    return ["" if np.isnan(x) else f"{round(x, decimals) + 0.0:.{decimals}f}" for x in column]


def _decimals(size: float, digits: int) -> int:
    return max(digits - 1 - math.floor(math.log10(size)), 0)
