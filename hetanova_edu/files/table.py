"""Named columns whose cells are as they were written, and know where they came from."""

import difflib
import itertools
import sys
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hetanova_edu.data.observations import Coded, Floats, Positions
from hetanova_edu.errors import InputError, listing, option, plural, warn
from hetanova_edu.files.grid import SAMPLE, Grid, column_letters
from hetanova_edu.files.numerals import is_amount, leading_numbers
from hetanova_edu.files.options import Options, within
from hetanova_edu.files.questions import Place, Question
from hetanova_edu.files.words import NO_NUMBER, key, quote, ranges, tidy

ABSENT = ("", "None", "nan", "NaN", "NaT", "<NA>")  # how missing values that are not text print


class Notes(list[str]):
    """Sentences for the footer, saying what was done to the data on the way in."""

    def caution(self, message: str) -> None:
        """Add a note that deserves a warning too."""
        warn(message)
        self.append(message)


def factorize(cells: Any) -> Coded:
    """Number the different cells as they first appear. None, NaN and "" are missing.

    Examples
    --------
    >>> factorize(np.array(["b", "", "a", "b"], dtype=object))
    Coded(codes=array([ 0, -1,  1,  0]), labels=('b', 'a'))
    """
    pandas = sys.modules.get("pandas")  # It knows its own arrays, and is quicker with long ones.
    if pandas and (len(cells) > 10_000 or not isinstance(cells, np.ndarray)):
        plain = isinstance(cells, np.ndarray)
        codes, distinct = pandas.factorize(cells) if plain else cells.factorize()
        found = distinct.tolist()
    else:
        position: dict[Any, int] = defaultdict(itertools.count().__next__)
        codes = np.fromiter(map(position.__getitem__, cells.tolist()), np.intp)
        found = list(position)
    present = [x != "" if isinstance(x, str) else str(x) not in ABSENT for x in found]
    if not all(present):
        codes = np.append(np.where(present, np.cumsum(present) - 1, -1), -1)[codes]
    return Coded(np.asarray(codes, np.intp), tuple(itertools.compress(found, present)))


@dataclass(frozen=True, eq=False)
class Column:
    """A column's cells, each with its line in a file or its label in a DataFrame's index."""

    name: Hashable
    cells: Any  # an array, of NumPy or of pandas
    lines: Any
    where: Callable[[Any], Place]  # the place of the cell on a line
    field: int = 0  # the position in the grid
    above: str = ""  # a heading that spans this column and its neighbours
    order: tuple[Any, ...] | None = None  # of the levels, if the source gives one

    def place(self, position: int) -> Place:
        """Say where the cell at a position is."""
        return self.where(self.lines[position : position + 1].tolist()[0])

    def take(self, rows: Any) -> "Column":
        """Keep some of the rows."""
        return replace(self, cells=self.cells[rows], lines=self.lines[rows])

    @property
    def unnamed(self) -> bool:
        """Whether the cell above the column is empty."""
        return str(self.name).startswith("Unnamed: ")

    @property
    def stores_numbers(self) -> bool:
        """Whether the cells are numbers already, and not text to be read."""
        return self.cells.dtype.kind in "fiu"

    @property
    def floats(self) -> Floats:
        """The cells of a column that stores numbers, with NaN for the missing."""
        if hasattr(self.cells, "to_numpy"):
            return np.asarray(self.cells.to_numpy(float, na_value=np.nan))
        return np.asarray(self.cells, float)

    @cached_property
    def coded(self) -> Coded:
        """The different cells, so that each is read only once."""
        try:
            return factorize(self.cells)
        except (TypeError, ValueError):
            raise InputError(f"{quote(self.name)} holds lists or the like.") from None

    @cached_property
    def texts(self) -> NDArray[np.object_]:
        """Each cell as a person sees it."""
        return np.array([*map(tidy, self.coded.labels), ""], dtype=object)[self.coded.codes]

    @cached_property
    def sample(self) -> list[str]:
        """Cells from all the way down, apart from the missing."""
        some = self.take(slice(None, None, max(1, len(self.cells) // SAMPLE))).texts
        found = [x for x in some if x.casefold() not in NO_NUMBER]
        return found or [tidy(x) for x in self.coded.labels if key(x) not in NO_NUMBER]

    @cached_property
    def numeric_share(self) -> float:
        """The share of the sample that was meant as numbers."""
        return sum(map(is_amount, self.sample)) / max(len(self.sample), 1)

    @property
    def numeric(self) -> bool:
        """Whether at least half of the cells were meant as numbers."""
        return self.numeric_share >= 0.5


@dataclass(frozen=True, eq=False)
class Table:
    """Columns, and what is needed to read them."""

    columns: list[Column]
    options: Options
    notes: Notes
    grid: Grid | None = None  # Without one, the labels and types are the user's own choice.
    decimal_seen: str | None = None  # the mark, if the first rows leave no doubt about it
    heading: str = ""  # a sentence that gives the sheet and the place of the column names

    @property
    def separator(self) -> str | None:
        """What parts the fields of a text file."""
        return self.grid.separator if self.grid else None

    @property
    def decimal(self) -> str:
        """The likelier decimal mark."""
        return self.options.decimal or self.decimal_seen or ("," if self.separator == ";" else ".")

    @property
    def lines(self) -> Any:
        """Each row's line."""
        return self.columns[0].lines

    def numbers(self, column: Column) -> Floats:
        """Read the number that each cell begins with, or NaN: enough to judge a layout by."""
        if column.stores_numbers:
            return column.floats
        codes, labels = column.coded
        values = leading_numbers(labels, self.decimal, self.options.missing or ())
        return np.append(values, np.nan)[codes]

    def parts(self) -> list[list[Column]]:
        """Split the columns wherever the file has an empty one, unless that was skipped."""
        parts = [self.columns[:1]]
        for left, column in itertools.pairwise(self.columns):
            between = np.arange(left.field + 1, column.field)
            if not within(between, self.options.skip_columns).all():
                parts.append([])
            parts[-1].append(column)
        return parts

    def only(self, kept: Sequence[Column]) -> dict[str, Any]:
        """Write the option that skips all the other columns."""
        return self.options.skipping_columns(x.field for x in self.columns if x not in kept)

    def take(self, rows: Positions | slice) -> "Table":
        """Keep the rows at some positions."""
        return replace(self, columns=[column.take(rows) for column in self.columns])

    def name_rows(self, positions: Any) -> str:
        """Name rows as the user's editor or spreadsheet numbers them."""
        lines = self.lines[positions]
        if self.grid:
            return f"{plural(self.grid.unit, len(lines))} {ranges(lines)}"
        return f"{plural('row', len(lines))} {listing(lines)}"

    def describe(self, used: Sequence[Column]) -> str:
        """Say which part of a file was read."""
        if not self.heading:
            return ""
        names = dict.fromkeys(quote(column.name) for column in used)
        others = [quote(x.name) for x in self.columns if quote(x.name) not in names]
        rows = self.name_rows(slice(None)) if self.grid else f"{len(self.lines):,} rows"
        unused = f" Columns not used: {listing(others)}." if others else ""
        return f"{self.heading} Data: {rows}. Columns used: {listing(names)}.{unused}"

    def find(self, name: Hashable) -> Column:
        """Find the column with this name, or else with this name in another case."""
        found = [column for column in self.columns if str(column.name) == str(name)]
        found = found or [column for column in self.columns if key(column.name) == key(name)]
        if len(found) == 1:
            return found[0]
        if found:
            raise self._which(found)
        names = {key(column.name): quote(column.name) for column in self.columns}
        close = difflib.get_close_matches(key(name), names, n=1)
        close = close or [known for known in names if known.startswith(f"{key(name)} ")]
        hint = f" Did you mean {names[close[0]]}?" if close else ""
        if not hint and self.separator and len(names) == 1:
            hint = f" If that is several, say what separates them: {option('separator', ';')}."
        if not hint and self.grid:
            hint = (
                f" If those are not the names, give their line, as in {option('header_line', 3)}. "
                f"If each column is a group, use {option('Cells.from_groups')}."
            )
        there = listing(names.values(), 40)
        raise InputError(f"There is no column {quote(name)}. The columns are {there}.{hint}")

    def _which(self, alike: list[Column]) -> InputError:
        problem = f"{len(alike)} columns are called {quote(alike[0].name)}."
        if not self.grid:
            return InputError(f"{problem} Give them different names.")
        fields = [column.field for column in alike]
        answers = {}
        for column in alike[:4]:
            # Leave out its namesakes, and any whole table that has only the names of its own.
            own = next(part for part in self.parts() if column in part)
            rest = [x for x in self.parts() if {y.name for y in x} - {y.name for y in own}]
            kept = [x for part in (own, *rest) for x in part if x is column or x not in alike]
            answers[f"For column {column_letters(column.field)}"] = self.only(kept)
        return Question(f"{problem} Which do you mean?", answers, self.grid, fields=fields)
