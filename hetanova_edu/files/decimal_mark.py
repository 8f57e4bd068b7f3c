"""Decide whether a column's decimal mark is the point or the comma."""

from collections.abc import Callable

import numpy as np

from hetanova_edu.data.observations import Floats
from hetanova_edu.files.questions import Question
from hetanova_edu.files.table import Table

NAMES = {".": "point", ",": "comma"}


def choose_convention(
    point: Floats, comma: Floats, table: Table, describe: Callable[[int], str]
) -> Floats:
    """Choose between a column's two readings, or ask when the data do not settle it.

    `point` and `comma` hold each value as read with that decimal mark, or NaN if it cannot be.
    `describe` quotes the value at a position, with its place.
    """
    read = {".": point, ",": comma}
    if table.options.decimal:
        return read[table.options.decimal]
    only = {".": ~np.isnan(point) & np.isnan(comma), ",": np.isnan(point) & ~np.isnan(comma)}
    shown = [mark for mark in only if only[mark].any()]
    doubtful = (point < comma) | (point > comma)  # such as 1,234
    if not doubtful.any():
        if len(shown) == 2:
            rarer = min(only.values(), key=np.count_nonzero)
            table.notes.caution(
                "Both points and commas were read as decimal marks: "
                f"check {describe(int(rarer.argmax()))}."
            )
        return np.where(np.isnan(point), comma, point)

    # The mark that each doubtful value holds is the one that makes it a thousand times smaller.
    holds = {".": doubtful & (abs(point) < abs(comma)), ",": doubtful & (abs(comma) < abs(point))}
    held = [mark for mark in holds if holds[mark].any()]
    hundreds = bool((abs(np.fmax(point, comma)[~doubtful]) >= 100).any())
    mark = None
    if len(shown) == 1:
        # Among 4.1 and 5.3, a lone 4,812 is more likely a slip than four thousand.
        mark = shown[0] if held == shown or hundreds else None
    elif not shown and len(held) == 1:
        mark = _by_custom(held[0], table, hundreds, alone=not np.isfinite(point[~doubtful]).any())
    if mark is None:
        others = doubtful & ~holds[shown[0]] if len(shown) == 1 else doubtful
        i = int(others.argmax())
        raise Question(
            f"{describe(i)} could mean {point[i]:g} or {comma[i]:g}, and the other values do not "
            "settle which mark is the decimal one.",
            {"For the first": {"decimal": "."}, "For the second": {"decimal": ","}},
        )
    if held != ["."] or mark != ".":
        i = int(doubtful.argmax())
        table.notes.append(
            f"The decimal mark was taken to be a {NAMES[mark]}, so {describe(i)} is "
            f"{read[mark][i]:g}."
        )
    return read[mark]


def _by_custom(held: str, table: Table, hundreds: bool, alone: bool) -> str | None:
    """Judge a column in which every mark is `held` and has exactly three digits after it.

    `hundreds` says that there are values such as 987 too, and `alone` that there are no others.
    """
    seen, separator = table.decimal_seen, table.separator
    if held == ".":
        if separator == ";":  # Semicolons come from countries where 1.234 is over a thousand.
            return seen
        suspect = separator not in (",", None) and (seen == "," or (hundreds and not seen))
        return None if suspect else "."
    if separator == ";":
        return seen or (None if hundreds else ",")
    if seen == ",":
        return ","
    return "." if hundreds or (alone and (separator == "," or seen == ".")) else None
