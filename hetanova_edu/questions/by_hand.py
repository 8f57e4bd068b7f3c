"""Numbers as a careful student finds them, with a calculator and a printed table.

A `Value` carries the least and the greatest result that such a student can reach. That gives each
answer its tolerance, and shows when a decision turns on rounding. Only + − × ÷ and the square root
are used, so every machine finds the same bits.
"""

import functools
import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from hetanova_edu.homework.answers import PRECISION


class RedrawError(Exception):
    """These data do not make a fair question. The message says why, and others are drawn."""


@dataclass(frozen=True, slots=True)
class Value:
    """The `value` in a worked solution, and the range of those that are just as right.

    Comparing two values whose ranges overlap raises `RedrawError`.

    Examples
    --------
    >>> se = rounded(sqrt(10.5 * (1 / 5 + 1 / 4)))
    >>> print(se, se.low < 2.17 < se.high, 2 * se > 4)
    2.174 True True
    """

    value: float
    low: float
    high: float

    def __add__(self, other: "Real") -> "Value":
        other = as_value(other)
        return Value(self.value + other.value, self.low + other.low, self.high + other.high)

    def __mul__(self, other: "Real") -> "Value":
        other = as_value(other)
        ends = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Value(self.value * other.value, min(ends), max(ends))

    def __truediv__(self, other: "Real") -> "Value":
        other = as_value(other)
        if other.low <= 0 <= other.high:
            raise RedrawError("a divisor may be zero")
        ends = [a / b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Value(self.value / other.value, min(ends), max(ends))

    def __neg__(self) -> "Value":
        return Value(-self.value, -self.high, -self.low)

    def __sub__(self, other: "Real") -> "Value":
        return self + -as_value(other)

    def __rsub__(self, other: "Real") -> "Value":
        return -self + other

    def __rtruediv__(self, other: "Real") -> "Value":
        return as_value(other) / self

    __radd__, __rmul__ = __add__, __mul__

    def __abs__(self) -> "Value":
        return Value(abs(self.value), max(self.low, -self.high, 0), max(self.high, -self.low))

    def __lt__(self, other: "Real") -> bool:
        other = as_value(other)
        if self.low <= other.high and other.low <= self.high:
            raise RedrawError("a decision turns on rounding")
        return self.value < other.value

    def __gt__(self, other: "Real") -> bool:
        return as_value(other) < self

    def __str__(self) -> str:
        return show(self.value)


Real = Value | float


def as_value(x: Real) -> Value:
    """Treat a plain number as exact."""
    return x if isinstance(x, Value) else Value(x, x, x)


def in_passing(x: Real) -> Value:
    """Mark a step that a student may write down and round, but the solution does not show.

    Three significant figures are enough, or two for a number below 1.
    """
    x = as_value(x)
    ends = [end * (1 + sign * PRECISION) for end in (x.low, x.high) for sign in (-1, 1)]
    written = [float(f"{end:.2e}") for end in ends]
    written += [float(f"{end:.1e}") for end in ends if abs(end) < 1]
    return Value(x.value, min(ends + written), max(ends + written))


def rounded(x: Real) -> Value:
    """Mark a step that the solution shows too. It goes on from the digits that it has shown."""
    x = in_passing(x)
    return Value(float(as_shown(x.value)), x.low, x.high)


def average(first: float, second: float) -> Value:
    """Average two printed means. A student may round the result to their one decimal place."""
    middle = (first + second) / 2
    return Value(middle, middle - 0.05, middle + 0.05)


def sqrt(x: Real) -> Value:
    """Return the square root."""
    x = as_value(x)
    return Value(math.sqrt(x.value), math.sqrt(max(x.low, 0)), math.sqrt(x.high))


def square(x: Real) -> Value:
    """Return the square. Python's ``**`` may differ in the last bit between machines."""
    return abs(as_value(x)) * abs(as_value(x))


def total(terms: Iterable[Real]) -> Value:
    """Add up. Python's ``sum`` changed in the last bit between its versions."""
    return functools.reduce(operator.add, terms, as_value(0))


def as_shown(x: float) -> Decimal:
    """Round as a person does, to four significant figures but at least two decimals."""
    exact = Decimal(f"{x:.10f}")  # So that 2.345 is not 2.34499….
    places = max(2, 3 - exact.adjusted())
    return exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def show(x: Real) -> str:
    """Write a number for a question or its solution.

    Examples
    --------
    >>> show(-2 / 3), show(12.50), show(1234.567), show(-0.0)
    ('−0.6667', '12.5', '1234.57', '0')
    """
    return f"{as_shown(as_value(x).value).normalize() + 0:f}".replace("-", "−")


def term(x: Real) -> str:
    """Write a number inside a formula: in brackets, if it is negative."""
    return f"({show(x)})" if as_value(x).value < 0 else show(x)
