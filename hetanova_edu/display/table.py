"""`Table`: named columns on NumPy alone, which become a DataFrame when a user asks for one."""

import csv
import io
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd

Column = NDArray[Any]


class Table:
    """Columns of equal length, by name. Every method returns a new table.

    Parameters
    ----------
    columns : mapping
        Each column's name and entries. Numbers and Booleans become NumPy's; the rest stay as they
        are.
    precision : float
        A standard error. Columns of means are printed finely enough for it.

    Examples
    --------
    >>> table = Table({"group": ["a", "b"], "mean": [1.5, 2.25]})
    >>> len(table), table["mean"]
    (2, array([1.5 , 2.25]))
    >>> table.to_frame(index="group")
           mean
    group
    a      1.50
    b      2.25
    """

    def __init__(self, columns: Mapping[str, Any], precision: float = 0) -> None:
        self.columns = {name: _column(entries) for name, entries in columns.items()}
        self.precision = precision
        if len({len(column) for column in self.columns.values()}) > 1:
            raise ValueError("The columns of a table must all have one length.")

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> Column:
        return self.columns[name]

    def assign(self, **columns: Iterable[Any]) -> "Table":
        """Replace columns, or add them at the right."""
        return Table({**self.columns, **columns}, self.precision)

    def drop(self, *names: str) -> "Table":
        """Leave out these columns, if they are there."""
        kept = {name: column for name, column in self.columns.items() if name not in names}
        return Table(kept, self.precision)

    def drop_empty(self) -> "Table":
        """Leave out the columns that hold nothing but NaN."""
        floats = {name: x for name, x in self.columns.items() if x.dtype.kind == "f"}
        return self.drop(*(name for name, x in floats.items() if np.isnan(x).all()))

    def rows(self, chosen: slice | Column) -> "Table":
        """Keep some rows, chosen as in a NumPy array."""
        return Table({name: x[chosen] for name, x in self.columns.items()}, self.precision)

    def to_frame(self, index: str | None = None) -> "pd.DataFrame":
        """Copy the table into a DataFrame, with the column `index` as its index."""
        import pandas as pd

        # From a list, pandas finds out for itself whether entries are text, dates or tuples.
        columns = {name: list(x) if x.dtype == object else x for name, x in self.columns.items()}
        frame = pd.DataFrame(columns, copy=True)
        return frame if index is None else frame.set_index(index)

    def to_csv(self) -> str:
        """Write every digit, for a spreadsheet. Text that it would run as a formula gets a ``'``.

        NaN, and the open end of an interval, are left blank.

        Examples
        --------
        >>> Table({"label": ["=1+1"], "x": [-0.5], "y": [float("nan")]}).to_csv().split()
        ['label,x,y', "'=1+1,-0.5,"]
        """
        text = io.StringIO()
        rows = zip(*(column.tolist() for column in self.columns.values()), strict=True)
        csv.writer(text).writerows(map(_csv_entry, row) for row in [self.columns, *rows])
        return text.getvalue()


def _column(entries: Iterable[Any]) -> Column:
    if isinstance(entries, np.ndarray) and entries.dtype.kind in "biuf":
        return entries
    values = list(entries)
    if all(isinstance(value, Real | np.bool_) for value in values):
        return np.array(values)
    return np.fromiter(values, dtype=object, count=len(values))


def _csv_entry(value: object) -> object:
    if isinstance(value, int | float):
        return value if np.isfinite(float(value)) else ""
    text = str(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
