"""Find the row of column names, below any title or details of the export."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from hetanova_edu.errors import InputError, option
from hetanova_edu.files.grid import Grid
from hetanova_edu.files.numerals import CURRENCY, looks_numeric, readings
from hetanova_edu.files.questions import Question
from hetanova_edu.files.words import MISSING, NO_NUMBER, is_word_for, key, quote, tidy

Rows = Sequence[Sequence[object]]

UNIT = re.compile(
    r"[(\[].*[)\]]|units?|[%$€£]|°[CF]|ppm|min|hours?|days?|years?"
    r"|(?:[kcmµμn]?(?:g|m|mol)|[mµμ]?[lLs]|t|h|lb|oz|[kM]?Pa)[²³]?(?:/\w+)?"
)
QUESTION = re.compile(r"\?$|^\{|.{40}|^(Open-Ended )?Response$")


def row_naming(rows: Rows, wanted: Sequence[str]) -> int | None:
    """Return the first row that holds every name in `wanted`."""
    names = set(map(key, wanted))
    return next((i for i, row in enumerate(rows) if names and names <= set(map(key, row))), None)


def find_header(
    rows: Rows,
    lines: Sequence[int],
    header_line: int | None,
    wanted: Sequence[str] = (),
    guess: bool = True,
    grid: Grid | None = None,
) -> int | None:
    """Return the position of the header among the first rows of a file; None if it has none.

    The `grid` that they come from is shown in a question.

    Examples
    --------
    >>> rows = [["Trial", ""], ["group", "yield"], ["a", "4.1"], ["a", "5.3"]]
    >>> find_header(rows, [1, 3, 4, 5], None)
    1
    """
    if header_line == 0:
        return None
    if header_line is not None:
        if header_line not in lines:
            raise InputError(
                f"There are no column names on line {header_line}: it is empty, or too far down. "
                f"Count from 1 and include the empty lines, or use {option('header_line', 0)} for "
                "no names."
            )
        return list(lines).index(header_line)
    if (named := row_naming(rows, wanted)) is not None:
        return named
    if not guess:
        return 0
    width = max(map(len, rows))
    text = [[tidy(cell) for cell in row] + [""] * (width - len(row)) for row in rows]
    return _above_the_data(text, lines, grid)


def crossed_names(rows: Rows, top: int) -> tuple[int, list[str], list[str]] | None:
    """Find a header of two rows, in which the same names come below each heading.

    Return the lower row's position, the columns' names, and their headings.

    Examples
    --------
    >>> crossed_names([["Sun", "", "Shade", ""], ["dry", "wet"] * 2, ["4", "6", "3", "5"]], 1)
    (1, ['dry', 'wet', 'dry', 'wet'], ['Sun', 'Sun', 'Shade', 'Shade'])
    """
    for lower in (i for i in (top, top + 1) if 0 < i < len(rows) - 1):
        upper, names = ([*map(tidy, row)] for row in rows[lower - 1 : lower + 1])
        names = [re.sub(r"^[A-Z]:(?=Y\d)", "", name) for name in names]  # Prism's A:Y1, B:Y1
        spread = [next(filter(None, upper[j::-1]), "") for j in range(len(upper))]
        above = [
            x if name and names.count(name) > 1 else ""
            for x, name in zip(spread, names, strict=True)
        ]
        pairs = [pair for pair in zip(above, names, strict=True) if pair[0]]
        headings, levels = ([*dict.fromkeys(pair[i] for pair in pairs)] for i in (0, 1))
        if min(len(headings), len(levels)) < 2 or pairs != [*itertools.product(headings, levels)]:
            continue
        names = [name or x for name, x in zip(names, upper, strict=True)]
        numbers = [re.sub(r"\D", "", x) for x in levels]
        plain = re.fullmatch(r"Y?1", levels[0]) or is_word_for("replicate", levels[0])
        if plain and numbers == [str(i + 1) for i in range(len(levels))]:  # Replicates of a group.
            return (
                lower,
                [x or name for x, name in zip(above, names, strict=True)],
                [""] * len(names),
            )
        # Doses rise, and one row of observations may repeat itself by chance.
        doses = [_number(x) for x in levels if looks_numeric(x)]
        if not doses or (doses == sorted(doses) and lower + 2 < len(rows)):
            return lower, names, above
    return None


def is_units(row: Sequence[object]) -> bool:
    """Tell whether a row holds units of measurement and nothing else."""
    return all(UNIT.fullmatch(word) or word in "-–" for word in map(tidy, row))


def _above_the_data(rows: list[list[str]], lines: Sequence[int], grid: Grid | None) -> int:
    """Take the fullest line of words just above the first line of data."""
    numeric = [[looks_numeric(cell) for cell in row] for row in rows]
    filled = [sum(map(bool, row)) for row in rows]
    with_numbers = [i for i, row in enumerate(numeric) if any(row)]
    if not with_numbers:
        return filled.index(max(filled[:20]))
    usual = Counter(filled[i] for i in with_numbers).most_common(1)[0][0]
    labels = Counter(
        (j, cell)
        for i in with_numbers
        for j, cell in enumerate(rows[i])
        if not numeric[i][j] and key(cell) not in NO_NUMBER
    )

    def is_data(i: int) -> bool:
        # Details such as "Plots, 12" hold numbers too, but in pairs whose label never comes again.
        repeats = any(labels[j, cell] > any(numeric[i]) for j, cell in enumerate(rows[i]))
        if not any(numeric[i]):
            return repeats and filled[i] >= usual and i > 0 and filled[i - 1] >= usual
        leading = next(j for j, cell in enumerate(rows[i]) if cell)
        wide = filled[i] >= max(usual, 3) and lines[i] + 1 in lines
        return filled[i] >= min(usual, 2) and (repeats or numeric[i][leading] or wide)

    first = next((i for i in range(len(rows)) if is_data(i)), with_numbers[0])

    def names(i: int) -> int:
        distinct = {x for x in rows[i] if x and x not in "-–"}
        return 0 if any(numeric[i]) or rows[i][0].startswith("# ") else len(distinct)

    def all_words(i: int) -> bool:
        # A first observation whose value is missing or mistyped holds no number either.
        return not any(x and (x in MISSING or re.fullmatch(r"[\d.,]+\w?", x)) for x in rows[i])

    needed = max(min(filled[first], 2), filled[first] // 2)
    above = [i for i in range(first) if names(i) >= needed or rows[i].count("") == 0 < names(i)]
    if above:
        last = above[-1]
        # Units, a survey's questions, or headings that span columns lie right beside the names.
        block = [i for i in above if lines[last] - lines[i] == last - i <= 2]
        prose = {i: is_units(rows[i]) or any(map(QUESTION.search, rows[i])) for i in block}
        return max(block, key=lambda i: (not prose[i], all_words(i), names(i), i))
    if (top := _header_with_numbers(rows, numeric, first, usual)) is not None:
        return top
    shown = quote(", ".join(filter(None, rows[first])))
    answers = {
        "If those are the names": {"header_line": lines[first]},
        "If there are none, and the columns may be called A, B, C": {"header_line": 0},
    }
    problem = (
        f"The table seems to have no column names: line {lines[first]}, {shown}, looks like data."
    )
    raise Question(problem, answers, grid, [lines[first]])


def _header_with_numbers(
    rows: list[list[str]], numeric: list[list[bool]], first: int, usual: int
) -> int | None:
    """Accept names such as 'Control, 5, 10' or '1, 2, 3', if they stand out from the data."""
    for i in range(first + 1):
        cells = [(j, cell) for j, cell in enumerate(rows[i]) if cell]
        if len(cells) < usual - (not rows[i][0]) or i + 1 == len(rows):
            continue
        words = [j for j, cell in cells if not numeric[i][j] and key(cell) not in NO_NUMBER]
        if any(numeric[i + 1][j] and not rows[i][j][0].isdigit() for j in words):
            return i
        if _stand_out(
            [cell for _, cell in cells], [[row[j] for row in rows[i + 1 :]] for j, _ in cells]
        ):
            return i
    # Replicates in columns share a name, so there are few names for the width.
    if first and not any(numeric[first - 1]) and len({*rows[first - 1]} - {""}) > 1:
        return first - 1
    return None


def _stand_out(cells: list[str], below: list[list[str]]) -> bool:
    """Tell whether a row's numbers rise, and are unlike those below them in size or in digits."""
    pairs = [
        (_number(x), [*map(_number, filter(looks_numeric, rest))])
        for x, rest in zip(cells, below, strict=True)
        if looks_numeric(x)
    ]
    names, columns = np.array([x for x, _ in pairs]), [np.array(y) for _, y in pairs]
    if len(names) < 2 or (np.diff(names) <= 0).any() or min(map(len, columns)) < 2:
        return False
    spread = np.sqrt(np.mean([y.var(ddof=1) for y in columns]))
    distant = abs(names - [y.mean() for y in columns]) > 4 * spread
    rounder = not (names % 1).any() and (np.concatenate(columns) % 1 > 0).mean() > 0.7
    counting = len(names) > 2 and (names == np.arange(len(names)) + 1).all()
    if rounder or counting:
        return bool(distant.any() or (rounder and counting))
    return bool(distant.mean() > 0.5)


def _number(cell: str) -> float:
    return float(np.fmin(*readings(cell.strip(f" %{CURRENCY}"))))
