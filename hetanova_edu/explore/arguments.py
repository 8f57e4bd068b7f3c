"""Check that an explorer's arguments, and the numbers typed into it, are ones that it can draw."""

import numbers
import re
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.arrays import require
from hetanova_edu.errors import InputError, check_count
from hetanova_edu.simulation.scenario import Scenario

ALPHAS = (0.01, 0.05, 0.1)
MOST_GROUPS = 10
LARGEST_N = 1000
LARGEST_SCALE = 20
MOST_SAMPLES = 10**9
ELSEWHERE = "he.simulate_comparisons has no such limit"


def typed_number(text: str) -> float:
    """Read a number as a reader types it.

    Examples
    --------
    >>> typed_number("2,5"), typed_number("1/4"), typed_number(" 12 ")
    (2.5, 0.25, 12)
    """
    text = text.strip().replace("−", "-")
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"{text} can be read in two ways. Type {whole} or {decimal}.")
    try:
        number = float(Fraction(text)) if "/" in text else float(text.replace(",", "."))
    except (ValueError, ArithmeticError):
        problem = f"“{text[:20]}” is not a number." if text else "Type a number."
        raise InputError(problem) from None
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def check_level(alpha: object) -> float:
    """Return one of the levels that the α slider offers."""
    if isinstance(alpha, numbers.Real) and float(alpha) in ALPHAS:
        return float(alpha)
    raise InputError(f"In an explorer, alpha must be 0.01, 0.05 or 0.1, not {alpha!r}.")


def whole_between(name: str, value: object, least: int, most: int) -> int:
    """Return a whole number within limits."""
    count = check_count(name, value, least)
    if count > most:
        raise InputError(f"In this explorer, {name} can be at most {most:,}, not {count:,}.")
    return count


def number_between(name: str, value: object, least: float, most: float) -> float:
    """Return a number within limits."""
    if isinstance(value, numbers.Real) and least <= float(value) <= most:
        return float(value)
    raise InputError(
        f"In this explorer, {name} must be a number from {least:g} to {most:g}, not {value!r}."
    )


def check_design(n: ArrayLike, var: ArrayLike) -> Scenario:
    """Return a truth in which every cell has a variance of its own to estimate."""
    truth = Scenario(n, var)
    require(truth.layout, truth.n >= 2, "n must be at least 2, so that a variance can be estimated")
    require(truth.layout, truth.n <= LARGEST_N, f"n can be at most {LARGEST_N:,} ({ELSEWHERE})")
    drawable = np.abs(np.log10(truth.var)) <= 9
    require(truth.layout, drawable, "var must lie between 1e-9 and 1e9; only the ratios matter")
    return truth
