"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5 or 1 234,5."""

import itertools
import math
import numbers
import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from hetanova_edu.data.observations import Floats
from hetanova_edu.files.words import tidy

# Minus signs, apostrophes and full-width digits. Not Unicode's NFKC, which would make 10² into 102.
PLAIN_FORMS = str.maketrans("−–‐‑‒－＋．，’０１２３４５６７８９", "------+.,'0123456789")
# The common case, in which the mark cannot be parting thousands.
SIMPLE = re.compile(r"-?\d+(?:[.,](?:\d{4,}|\d{1,2}))?", re.ASCII)
CURRENCY = "$€£¥₹₩"
AFTER_NUMBER = re.compile(r"(?<=\d)\s*([%±(]| [^\d\s])")
# What was meant as a measurement, even if it cannot be read: 4.1 kg, <0.5, 7.4o, but not 1st.
AMOUNT = re.compile(
    r"[<>≤≥]=? ?[\d.,]+|-?(inf|\d+[.,]\d+[^.,\d].*|\d+ \S{1,4}|\d+([kcmµ]?[gm]|°\w?))"
)


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    western = rf"[1-9]\d{{0,2}}(?P<gap>[{thousands} '])\d{{3}}(?:(?P=gap)\d{{3}})*"
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    digits = rf"(?:\d+|{western}{indian})(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+]?(?:(?:{digits})(?:e[-+]?\d+)?|inf|infinity)", re.I | re.ASCII)


WITH_POINT, WITH_COMMA = _pattern(".", ","), _pattern(",", ".")
FROM_POINT, FROM_COMMA = str.maketrans("", "", ", '"), str.maketrans(",", ".", ". '")


def readings(cell: object) -> tuple[float, float]:
    """Read a cell with a decimal point and with a decimal comma; NaN where that is impossible.

    Examples
    --------
    >>> readings("1,234.5"), readings("−4,1"), readings("1,234")
    ((1234.5, nan), (nan, -4.1), (1234.0, 1.234))
    """
    if not isinstance(cell, str):
        if isinstance(cell, bool | complex) or not isinstance(cell, numbers.Number):
            return math.nan, math.nan
        return (float(cell),) * 2  # type: ignore[arg-type]
    # A leading apostrophe is how a spreadsheet is told to keep a number as text.
    text = tidy(cell).translate(PLAIN_FORMS).removeprefix("'").replace("∞", "inf")
    return (
        float(text.translate(FROM_POINT)) if WITH_POINT.fullmatch(text) else math.nan,
        float(text.translate(FROM_COMMA)) if WITH_COMMA.fullmatch(text) else math.nan,
    )


def looks_numeric(cell: object) -> bool:
    """Tell whether a cell is a number in any convention, perhaps a price or a percentage."""
    bare = cell.strip(f" %{CURRENCY}") if isinstance(cell, str) else cell
    return any(map(math.isfinite, readings(bare)))


def decimal_shown(cells: list[object]) -> str | None:
    """Return the decimal mark, if some cells can be read with that one only and none otherwise."""
    possible = {tuple(map(math.isfinite, readings(cell))) for cell in cells}
    point, comma = (True, False) in possible, (False, True) in possible
    return None if point == comma else "." if point else ","


def is_amount(cell: str) -> bool:
    """Tell whether a cell was meant as a number, even if it cannot be read."""
    return AMOUNT.fullmatch(cell) is not None or looks_numeric(cell)


def all_readings(cells: Sequence[object]) -> tuple[Floats, Floats]:
    """Give the `readings` of many cells, taking the common kinds quickly."""
    both = np.empty((len(cells), 2))
    simple = np.array([type(x) is str and SIMPLE.fullmatch(x) is not None for x in cells], bool)
    texts: list[Any] = list(itertools.compress(cells, simple))
    both[simple] = np.array([float(text.replace(",", ".")) for text in texts])[:, None]
    for side, other_mark in enumerate(",."):
        both[np.flatnonzero(simple)[[other_mark in text for text in texts]], side] = np.nan
    rest = itertools.compress(cells, ~simple)
    both[~simple] = np.reshape([(x, x) if type(x) is float else readings(x) for x in rest], (-1, 2))
    return both[:, 0], both[:, 1]


def leading_numbers(
    cells: Sequence[object], decimal: str = ".", missing: Collection[str] = ()
) -> Floats:
    """Read the number that each cell begins with, preferring a decimal mark; else NaN.

    Examples
    --------
    >>> leading_numbers(["12.9 ± 1.0", "$4", "1,5", "lost"])
    array([12.9,  4. ,  1.5,  nan])
    """
    starts = [AFTER_NUMBER.split(str(cell).lstrip(CURRENCY))[0] for cell in cells]
    point, comma = all_readings(starts)
    likely, other = (comma, point) if decimal == "," else (point, comma)
    values = np.where(np.isnan(likely), other, likely)
    values[np.isinf(values) | np.isin(starts, list(missing))] = np.nan
    return values


def is_serial(numbers: Floats) -> bool:
    """Tell whether numbers count up by one, apart from the missing."""
    steps = np.diff(numbers[~np.isnan(numbers)])
    return len(steps) > 0 and bool((steps == 1).all())
