"""A file's cells before anything is known about them, each with its place."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hetanova_edu.errors import InputError
from hetanova_edu.files.words import tidy

MAX_BYTES = 200_000_000  # of a file, or of a workbook once unpacked
MAX_CELLS = 20_000_000  # rows times columns
SAMPLE = 200  # The layout of a file is judged from this many rows.


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of cells, with the empty rows left out."""

    cells: NDArray[Any]  # text, or a float where a workbook holds a number; "" for nothing
    lines: NDArray[np.intp]  # the line or spreadsheet row on which each row starts, from 1
    lengths: NDArray[np.intp]  # the number of fields that each row was written with
    separator: str | None  # None for a workbook
    merged: tuple[tuple[int, int, int], ...] = ()  # column, first and last line of merged cells
    sheet: str | None = None

    def take(self, rows: Any) -> "Grid":
        """Keep some of the rows."""
        return replace(
            self, cells=self.cells[rows], lines=self.lines[rows], lengths=self.lengths[rows]
        )

    @property
    def unit(self) -> str:
        """What the user's program calls a row."""
        return "line" if self.separator else "row"

    def text(self, row: int) -> str:
        """Write a row's cells on one line."""
        return ", ".join(tidy(cell) for cell in self.cells[row] if cell != "")

    def place(self, row: int) -> str:
        """Say where a row is, as the user's editor or spreadsheet would."""
        return f"{self.unit} {self.lines[row]}"


def column_letters(column: int) -> str:
    """Name a column as a spreadsheet does.

    Examples
    --------
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    """Find the position, from 0, of the column with these letters."""
    return sum((ord(x) - ord("A") + 1) * 26**i for i, x in enumerate(letters.upper()[::-1])) - 1


def check_bytes(size: int, what: str) -> None:
    """Refuse a file that is too large, before reading it."""
    if size > MAX_BYTES:
        raise InputError(
            f"{what} is {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB. "
            "Save a copy with only the columns that you need."
        )


def check_area(rows: int, columns: int) -> None:
    """Refuse a table that would not fit in memory."""
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The table reaches over {rows:,} rows and {columns:,} columns, and the limit is "
            f"{MAX_CELLS:,} cells. Delete stray cells far from the data, or save a copy with only "
            "the columns that you need."
        )
