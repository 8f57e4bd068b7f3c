"""Turn groups that lie side by side into one list of observations."""

import itertools
import re
from collections import Counter
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from hetanova_edu.data.observations import Observations
from hetanova_edu.errors import InputError, listing
from hetanova_edu.files.layout import name_the_groups
from hetanova_edu.files.levels import as_levels
from hetanova_edu.files.long import read_factor
from hetanova_edu.files.response import read_response
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import counted, quote


def stack_columns(
    table: Table, row_labels: list[Column], columns: list[Column], layout: str, padded: bool
) -> Observations:
    """Join the columns end to end, so that one decimal mark is chosen for them all."""
    if len(columns) < 2 - (layout == "rows"):
        found = f"only {quote(columns[0].name)}" if columns else "none"
        raise InputError(f"At least two groups are needed for a comparison, and there is {found}.")
    lengths = [len(column.cells) for column in columns]
    starts = np.cumsum([0, *lengths])
    kind = float if all(column.cells.dtype.kind in "fiu" for column in columns) else object
    cells = pd.Series(
        np.concatenate([x.cells.to_numpy(kind, na_value=np.nan) for x in columns]),
        dtype=kind,
        copy=False,
    )

    def place(i: int) -> str:
        j = starts.searchsorted(i, "right") - 1
        return columns[j].place(i - starts[j])

    numbers = read_response(Column("value", cells, place), table)
    present = ~np.isnan(numbers.values)
    levels, codes = {}, []
    for label in row_labels:
        factor = read_factor(label, table)
        if (factor.codes < 0).any():
            raise InputError(f"There is no label in {label.place(int(factor.codes.argmin()))}.")
        factor = as_levels(factor, label, table)
        named = (layout == "grid" or len(row_labels) > 1) and not str(label.name).startswith(
            "Unnamed: "
        )
        unnamed = "group" if layout == "rows" else "row"
        levels[str(label.name) if named or unnamed in levels else unnamed] = factor.labels
        codes.append(np.tile(factor.codes, len(columns)))
    if layout != "rows":
        if all(x.above for x in columns):
            both: dict[str, list[Any]] = {"heading": [x.above for x in columns]}
            both["column"] = [x.name for x in columns]
            factors = {name: each for name, each in both.items() if len(set(each)) > 1}
        else:
            factors = {"column" if levels else "group": _group_names(columns, table)}
        for name, each in factors.items():
            labels = levels[name] = list(dict.fromkeys(each))
            codes.append(np.repeat(np.array([labels.index(x) for x in each], np.int32), lengths))
    if len(levels) < len(codes):
        raise InputError("Two of the factors have one name. Give them different names.")
    for labels, code in zip(levels.values(), codes, strict=True):
        sizes = np.bincount(code[present], minlength=len(labels))
        if empty := listing(quote(x) for x, n in zip(labels, sizes, strict=True) if not n):
            raise InputError(f"There are no values for {empty}. Add some, or leave that group out.")
    if dropped := _count_missing(cells, present, codes, padded):
        verb = "was" if dropped == 1 else "were"
        table.notes.append(f"{counted(dropped, 'missing value')} {verb} dropped.")
    if numbers.words:
        table.notes.append(f"Read as missing: {listing(map(quote, numbers.words))}.")
    rows = slice(None) if present.all() else present  # A slice makes no copy.
    values, kept = numbers.values[rows], np.array(codes)[:, rows]
    described = tuple(table.notes), table.describe([*row_labels, *columns])
    positions = np.flatnonzero(present)
    row = positions % lengths[0] if padded else None
    return Observations(
        "value",
        values,
        {k: tuple(x) for k, x in levels.items()},
        kept,
        dropped,
        *described,
        lines=columns[0].cells.index.to_numpy()[row] if table.from_file else None,
        place=lambda i: place(positions[i]),
        others=table.unused([*row_labels, *columns], row) if padded else {},
        rows=row,
    )


def _count_missing(cells: "pd.Series[Any]", present: Any, codes: list[Any], padded: bool) -> int:
    """Count missing observations. In a table, the empty cells after a group's last are none."""
    if present.all() or not padded:
        return int((~present).sum())
    filled = (cells.notna() & (cells != ""))[::-1]
    before_last = filled.groupby([code[::-1] for code in codes]).cummax()[::-1]
    return int((before_last & ~present).sum())


def _group_names(columns: list[Column], table: Table) -> list[Hashable]:
    """Name each column's group. Replicates have one name, repeated or written over the first."""
    names = [x.name.item() if isinstance(x.name, np.generic) else x.name for x in columns]
    shared, one_row = names[:], len(columns[0].cells) == 1
    for j, name in enumerate(map(str, names)):
        if j and name.startswith("Unnamed: "):
            shared[j] = shared[j - 1]
        elif one_row and names.count(name) == 1:  # Low 1, Low 2, High 1, High 2
            shared[j] = re.sub(r"[\W_]*((?<![^\W_])Y)?\d+$", "", name) or name
    sizes = Counter(map(str, shared)).values()
    together = len(sizes) == 1 + sum(a != b for a, b in itertools.pairwise(shared))
    if len(sizes) > 1 and min(sizes) > 1 and together and table.options.guess and table.from_file:
        table.notes.append("Neighbouring columns with one name were read as one group.")
        names = shared
    elif twice := [name for name, n in Counter(map(str, names)).items() if n > 1]:
        raise InputError(f"Two groups are called {quote(twice[0])}. Give them different names.")
    for column, group in zip(columns, names, strict=True):
        if str(group).startswith("Unnamed: ") and table.options.guess:
            raise InputError(
                f"There are values with no name above them ({column.place(0)}). Name that column. "
                + name_the_groups([x for x in columns if not str(x.name).startswith("Unnamed: ")])
            )
    return names
