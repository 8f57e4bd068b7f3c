"""`read_table`: a whole file as a DataFrame."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from hetanova_edu.files.levels import are_labels, is_measurement, read_labels
from hetanova_edu.files.numerals import looks_numeric
from hetanova_edu.files.options import Options
from hetanova_edu.files.response import parse_numbers
from hetanova_edu.files.source import open_file
from hetanova_edu.files.summary_rows import without_summary_rows
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import MISSING, quote

if TYPE_CHECKING:
    import pandas as pd


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header_line: int | None = None,
    missing: str | float | Iterable[str | float] | None = None,
    skip_lines: int | str | Iterable[int] | None = None,
    keep_lines: int | str | Iterable[int] | None = None,
    skip_columns: str | Iterable[str] | None = None,
    guess: bool = True,
) -> "pd.DataFrame":
    r"""Read a text file, a workbook, or an SPSS, Stata or SAS file, as a person would read it.

    Titles, empty rows and rows of means or totals are left out, and numbers are read in the file's
    own convention. Where the file leaves something open, the error names the option to set.

    Parameters
    ----------
    path : str or path
        A file on this computer, of at most 200 MB (for a workbook, once unpacked).
    sheet : str or int, optional
        A sheet's name, or its position counted from 0.
    encoding : str, optional
        Such as ``"cp1250"``.
    separator : str, optional
        One character, ``"tab"`` or ``"space"``.
    decimal : {".", ","}, optional
        The decimal mark. The other mark may then separate thousands.
    header_line : int, optional
        The line or row that holds the column names, counted from 1. With 0 there is none, and
        the columns are called A, B, C, ....
    missing : str, number or list, optional
        What stands for a missing value, such as -999. Among labels, these replace the usual words,
        so ``missing=""`` keeps a level called NA.
    skip_lines : int, list or str, optional
        Lines or rows to leave out, such as ``[7, 8]`` or ``"7-9, 12"``.
    keep_lines : int, list or str, optional
        Lines or rows that are data, however much they look like summaries.
    skip_columns : str or list, optional
        Columns to leave out, by their letters in a spreadsheet, such as ``"E-G, J"``.
    guess : bool
        With False, the first row holds the names, and every row below it is data as written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "trial.csv")
    ...     _ = path.write_text("Trial\n\ngroup;yield\nNone;4,1\nLow;NA", encoding="utf-16")
    ...     read_table(path)
      group  yield
    0  None    4.1
    1   Low    NaN
    """
    given = dict(locals())
    import pandas as pd

    table = without_summary_rows(open_file(given.pop("path"), Options.check(given)))
    columns: dict[str, Any] = {}
    for column in table.columns:
        name, copy = str(column.name), 1
        while name in columns:
            copy += 1
            name = f"{column.name} ({copy})"
        if copy > 1:
            table.notes.caution(f"A further column called {quote(column.name)} became {name!r}.")
        columns[name] = _convert(column, table)
    return pd.DataFrame(columns)


def _convert(column: Column, table: Table) -> Any:
    """Return a column as numbers if that loses nothing, and otherwise as tidy text."""
    if not table.grid:
        return column.cells
    some = column.take(slice(None, None, max(1, len(column.cells) // 200))).texts
    if any(map(looks_numeric, some)) or MISSING.issuperset(some):
        numbers = parse_numbers(column, table)
        if not numbers.unreadable.any() and not are_labels(column, numbers, table):
            values = numbers.values
            whole = (np.abs(values) < 2**53).all() and (values == np.round(values)).all()
            return values.astype(np.int64) if whole else values
        if 0 < numbers.unreadable.mean() < 0.2 and is_measurement(numbers):
            first = int(numbers.unreadable.argmax())
            table.notes.caution(
                f"{quote(column.cells[first])} in {column.place(first)} is not a number, so "
                "that column was left as text."
            )
    factor = read_labels(column, table)
    return np.array([*factor.labels, np.nan], dtype=object)[factor.codes]
