"""The two errors that say more than a sentence: a bad cell, and a question about the layout."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from hetanova_edu.errors import InputError, options
from hetanova_edu.files.grid import Grid, column_letters
from hetanova_edu.files.words import tidy


class Place(NamedTuple):
    """Where a cell is. Only a file's cells have a line, counted from 1, and a field, from 0."""

    text: str
    column: str
    line: int | None = None
    field: int | None = None

    def __str__(self) -> str:
        return self.text


class CellError(InputError):
    """One cell cannot be used. `column`, `line` and `field` are those of its `Place`."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        _, self.column, self.line, self.field = place or Place("", "")


class Question(InputError):
    """The rules do not settle how to read a table. Each of `choices` is options that would.

    Parameters
    ----------
    problem : str
    answers : mapping
        The start of a sentence, such as "To leave it out", and the options that end it.
    grid : Grid, optional
        The file, of which a corner is shown.
    lines, fields : collections of int
        The rows and columns to mark in it.

    Examples
    --------
    >>> print(Question("Line 7 may be a total.", {"To leave it out": {"skip_lines": "7"}}))
    Line 7 may be a total.
    To leave it out, say skip_lines="7".
    """

    def __init__(
        self,
        problem: str,
        answers: Mapping[str, dict[str, Any]] | None = None,
        grid: Grid | None = None,
        lines: Collection[int] = (),
        fields: Collection[int] = (),
    ) -> None:
        answers = answers or {}
        parts = [problem]
        if grid is not None:
            parts.append(f"\n{corner(grid, lines, fields)}\n")
        parts += [f"{start}, say {options(**choice)}." for start, choice in answers.items()]
        super().__init__("\n".join(parts).rstrip())
        self.choices = list(answers.values())


def corner(grid: Grid, lines: Collection[int], fields: Collection[int]) -> str:
    """Draw the first rows and columns, numbered, and the suspects: > a row, and [] a column."""
    suspects = np.flatnonzero(np.isin(grid.lines, list(lines)))[:4].tolist()
    near = {0, 1, 2, 3, *suspects, *(max(i - 1, 0) for i in suspects)}
    rows = sorted(i for i in near if i < len(grid.lines))
    filled = np.flatnonzero((grid.cells[rows] != "").any(axis=0)).tolist()
    columns = sorted({*filled[:5], *list(fields)[:3]})
    letters = [f"[{column_letters(j)}]" if j in fields else column_letters(j) for j in columns]
    drawn = [["", *letters]]
    for i in rows:
        if i and i - 1 not in rows:
            drawn.append([":"] + [""] * len(columns))
        number = f"> {grid.lines[i]}" if grid.lines[i] in lines else str(grid.lines[i])
        texts = map(tidy, grid.cells[i, columns])
        drawn.append([number, *(x if len(x) <= 12 else x[:11] + "…" for x in texts)])
    widths = [max(map(len, column)) for column in zip(*drawn, strict=True)]
    return "\n".join("  " + "  ".join(map(str.rjust, row, widths)).rstrip() for row in drawn)
