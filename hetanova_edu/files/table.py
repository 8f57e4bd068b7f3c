"""Named columns that remember where each cell came from, and the observations taken from them."""

import difflib
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hetanova_edu.data.observations import Coded
from hetanova_edu.errors import InputError, listing, option, warn
from hetanova_edu.files.options import Options
from hetanova_edu.files.words import key, quote, ranges

Floats = NDArray[np.float64]
Positions = NDArray[np.intp]


class Notes(list[str]):
    """Sentences for the footer, saying what was done to the data on the way in."""

    def caution(self, message: str) -> None:
        """Add a note that deserves a warning too."""
        warn(message)
        self.append(message)


@dataclass(frozen=True, eq=False)
class Column:
    """A column's cells, indexed by line, and a function that describes a line's place in it."""

    name: Hashable
    cells: "pd.Series[Any]"
    where: Callable[[Any], str]
    above: str = ""  # a heading that spans this column and its neighbours

    def place(self, position: int) -> str:
        """Say where the cell at a position is."""
        return self.where(self.cells.index[position : position + 1].tolist()[0])


@dataclass(frozen=True, eq=False)
class Table:
    """Columns whose cells are still as they were written."""

    columns: list[Column]
    options: Options
    notes: Notes
    from_file: bool = False  # If not, the labels and types are the user's own choice.
    separator: str | None = None  # between the fields of a text file
    decimal_seen: str | None = None  # the mark, if the first rows leave no doubt about it
    heading: str = ""  # a sentence that gives the sheet and the place of the column names

    @property
    def decimal(self) -> str:
        """The likelier decimal mark."""
        return self.options.decimal or self.decimal_seen or ("," if self.separator == ";" else ".")

    def name_rows(self, positions: Any) -> str:
        """Name rows as the user's editor or spreadsheet numbers them."""
        lines = self.columns[0].cells.index[positions]
        unit = ("line" if self.separator else "row") + "s" * (len(lines) > 1)
        return f"{unit} {ranges(lines) if self.from_file else listing(lines)}"

    def take(self, rows: Any) -> "Table":
        """Keep the rows at some positions."""
        return replace(self, columns=[replace(x, cells=x.cells.iloc[rows]) for x in self.columns])

    def describe(self, used: Sequence[Column]) -> str:
        """Say which part of a file was read."""
        if not self.heading:
            return ""
        names = dict.fromkeys(quote(column.name) for column in used)
        others = [quote(x.name) for x in self.columns if quote(x.name) not in names]
        rows = self.name_rows(slice(None)) if self.from_file else f"{len(used[0].cells):,} rows"
        unused = f" Columns not used: {listing(others)}." if others else ""
        return f"{self.heading} Data: {rows}. Columns used: {listing(names)}.{unused}"

    def find(self, name: Hashable) -> Column:
        """Find the column with this name, or else with this name in another case."""
        found = [column for column in self.columns if str(column.name) == str(name)]
        found = found or [column for column in self.columns if key(column.name) == key(name)]
        if len(found) > 1:
            positions = listing(self.columns.index(column) + 1 for column in found)
            raise InputError(
                f"{len(found)} columns are called {quote(name)} (numbers {positions} from the "
                "left), so it is not clear which you mean. Give them different names."
            )
        if found:
            return found[0]
        names = {key(column.name): quote(column.name) for column in self.columns}
        close = difflib.get_close_matches(key(name), names, n=1)
        close = close or [known for known in names if known.startswith(f"{key(name)} ")]
        hint = f" Did you mean {names[close[0]]}?" if close else ""
        if not hint and self.separator and len(names) == 1:
            hint = f" If that is several, say what separates them: {option('separator', ';')}."
        if not hint and self.from_file:
            hint = (
                f" If those are not the names, give their line, as in {option('header_line', 3)}. "
                f"If each column is a group, use {option('Cells.from_groups')}."
            )
        there = listing(names.values(), 40)
        raise InputError(f"There is no column {quote(name)}. The columns are {there}.{hint}")

    def unused(self, used: Sequence[Column], rows: Any) -> dict[str, Callable[[], Coded]]:
        """Give, for each other column, a function that codes its cells in these rows."""

        def code(column: Column) -> Coded:
            cells = column.cells.iloc[rows]
            codes, labels = pd.factorize(cells.where(cells.astype(object) != ""))
            return Coded(codes, tuple(labels.tolist()))

        return {str(x.name): partial(code, x) for x in self.columns if x not in used}
