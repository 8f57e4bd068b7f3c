"""The printed tables of critical values, and looking a value up in them as a student does."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from hetanova_edu.errors import InputError, listing
from hetanova_edu.homework.answers import TABLE_DF
from hetanova_edu.numerics import special, studentized_range
from hetanova_edu.numerics.dunnett import dunnett_distribution
from hetanova_edu.questions.by_hand import Real, Value, as_value, rounded
from hetanova_edu.questions.markup import markdown_table

ALPHA = 0.05
INFINITE = 10**8  # So many df that more would change no printed digit.
ROWS = (*TABLE_DF, INFINITE)


class Table(NamedTuple):
    """A table with a row for each of `ROWS`. `quantile` takes a column and the df."""

    title: str
    caption: str
    symbol: str
    columns: Sequence[float]
    quantile: Callable[..., object]
    decimals: int = 3


def _dunnett(sides: int, g: int, df: int) -> object:
    return dunnett_distribution(np.ones(g + 1), control=0, sides=sides).isf(ALPHA, df)


TABLES = {
    "t": Table(
        "Student's t",
        "t(p; ν) has probability p below it. Columns: p. For one 95% interval, use p = 0.975.",
        "t({}; {})",
        (0.9, 0.95, 0.975, 0.99, 0.995),
        lambda p, df: special.t_isf(1 - p, df),
    ),
    "bonferroni": Table(
        "Bonferroni's t",
        "B = t(1 − 0.05/(2g); ν), for two-sided intervals. Columns: the number of comparisons, g.",
        "t(1 − 0.05/(2 × {}); {})",
        (*range(2, 11), 12, 15),
        lambda g, df: special.t_isf(ALPHA / (2 * g), df),
    ),
    "f": Table(
        "F",
        "F(0.95; ν₁, ν) has probability 0.05 above it. Columns: the numerator's df, ν₁.",
        "F(0.95; {}, {})",
        range(1, 12),
        lambda top, df: special.f_isf(ALPHA, top, df),
        decimals=2,
    ),
    "q": Table(
        "The studentized range",
        "q(0.95; r, ν) has probability 0.05 above it. Columns: the number of means, r.",
        "q(0.95; {}, {})",
        range(2, 13),
        partial(studentized_range.isf, ALPHA),
    ),
    "dunnett": Table(
        "Dunnett's multiplier, two-sided",
        "For groups of equal size, at α = 0.05. Columns: the number of comparisons with the "
        "control, r − 1.",
        "Dunnett's two-sided multiplier ({} comparisons, {} df)",
        range(1, 10),
        partial(_dunnett, 2),
    ),
    "dunnett-one-sided": Table(
        "Dunnett's multiplier, one-sided",
        "For groups of equal size, at α = 0.05. Columns: the number of comparisons with the "
        "control, r − 1.",
        "Dunnett's one-sided multiplier ({} comparisons, {} df)",
        range(1, 10),
        partial(_dunnett, 1),
    ),
}


@cache
def printed(name: str, column: float, row: int) -> str:
    """Return one entry of a table.

    Examples
    --------
    >>> printed("q", 4, 15)
    '4.076'
    """
    table = TABLES[name]
    return f"{np.asarray(table.quantile(column, row)).item():.{table.decimals}f}"


def as_markdown(name: str) -> str:
    """Write out a whole table."""
    columns = TABLES[name].columns
    rows = [
        ["∞" if row == INFINITE else row, *(printed(name, column, row) for column in columns)]
        for row in ROWS
    ]
    return markdown_table(["ν", *columns], rows)


@dataclass(frozen=True, slots=True)
class Entry(Value):
    """A value from a table. `found` says where, for a solution: ``q(0.95; 4, 15) = 4.076``."""

    found: str


class Tables:
    """What one version of a question looks up. It remembers which tables were `used`.

    Each entry is from the nearest smaller df that is printed. Its range reaches the next row, so
    the exact value is right too, and so is an interpolation.

    Examples
    --------
    >>> Tables().q(4, 33).found
    'q(0.95; 4, 33) ≈ 3.845 (from the row for 30 df)'
    """

    def __init__(self) -> None:
        self.used: set[str] = set()

    def t(self, df: Real, p: float = 0.975) -> Entry:
        """Return t(p; df)."""
        return self._look_up("t", p, df)

    def bonferroni(self, g: int, df: Real) -> Entry:
        """Return B for `g` two-sided comparisons."""
        return self._look_up("bonferroni", g, df)

    def f(self, numerator: int, df: Real) -> Entry:
        """Return F(0.95; numerator, df)."""
        return self._look_up("f", numerator, df)

    def q(self, r: int, df: Real) -> Entry:
        """Return q(0.95; r, df), which has not been divided by √2."""
        return self._look_up("q", r, df)

    def dunnett(self, g: int, df: Real, sides: int = 2) -> Entry:
        """Return Dunnett's multiplier for `g` comparisons with a control."""
        return self._look_up("dunnett-one-sided" if sides == 1 else "dunnett", g, df)

    def _look_up(self, name: str, column: float, df: Real) -> Entry:
        table, df = TABLES[name], as_value(df)
        if column not in table.columns or not 1 <= df.value < math.inf:
            raise InputError(
                f"the table {name!r} has the columns {listing(table.columns)} and df from 1 up, "
                f"so it has no entry for {column} on {df} df."
            )
        self.used.add(name)
        row = max(row for row in ROWS if row <= df.value)
        fewest = max(row for row in ROWS if row <= max(df.low, 1))
        most = min(row for row in ROWS if row >= min(df.high, INFINITE))
        text, low, high = (printed(name, column, each) for each in (row, most, fewest))
        unit = 1 / 10**table.decimals
        reach = rounded(Value(float(text), float(low) - unit / 2, float(high) + unit / 2))
        found = f"= {text}" if row == df.value else f"≈ {text} (from the row for {row} df)"
        return Entry(
            float(text), reach.low, reach.high, f"{table.symbol.format(column, df)} {found}"
        )
