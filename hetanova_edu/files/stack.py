"""Turn groups that lie side by side into one list of observations."""

import itertools
import re
from collections import Counter
from collections.abc import Hashable
from typing import Any

import numpy as np

from hetanova_edu.data.observations import Observations, Positions
from hetanova_edu.errors import InputError, listing
from hetanova_edu.files.layout import names_of
from hetanova_edu.files.levels import as_levels, read_factor, unused_columns
from hetanova_edu.files.questions import CellError, Place, Question
from hetanova_edu.files.response import read_response
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import counted, quote

Factors = list[tuple[str, list[Any], Any]]  # each one's name, levels and codes


def stack_columns(
    table: Table, row_labels: list[Column], columns: list[Column], layout: str, padded: bool
) -> Observations:
    """Join the columns end to end, so that one decimal mark is chosen for them all."""
    if len(columns) < (1 if layout == "rows" else 2):
        found = f"only {quote(columns[0].name)}" if columns else "none"
        raise InputError(f"At least two groups are needed for a comparison, and there is {found}.")
    stacked = _stacked(columns)
    numbers = read_response(stacked, table)
    present = ~np.isnan(numbers.values)
    factors = _row_factors(table, row_labels, layout, len(columns))
    if layout != "rows":
        factors += _column_factors(table, columns, "column" if factors else "group")
    levels = {name: tuple(labels) for name, labels, _ in factors}
    if len(levels) < len(factors):
        raise InputError("Two of the factors have one name. Give them different names.")
    for _, labels, code in factors:
        sizes = np.bincount(code[present], minlength=len(labels))
        if empty := listing(quote(x) for x, n in zip(labels, sizes, strict=True) if not n):
            raise InputError(f"There are no values for {empty}. Add some, or leave that group out.")
    codes = np.array([code for *_, code in factors])
    missing = ~present
    if padded and missing.any():
        missing &= _before_last(stacked, codes)
    if dropped := int(missing.sum()):
        verb = "was" if dropped == 1 else "were"
        table.notes.append(f"{counted(dropped, 'missing value')} {verb} dropped.")
    if numbers.words:
        table.notes.append(f"Read as missing: {listing(map(quote, numbers.words))}.")
    kept = slice(None) if present.all() else present  # A slice makes no copy.
    positions = stacked.lines[kept]
    rows = positions % len(table.lines) if padded else None
    return Observations(
        "value",
        numbers.values[kept],
        levels,
        codes[:, kept],
        dropped,
        tuple(table.notes),
        table.describe([*row_labels, *columns]),
        lines=table.lines[rows] if table.grid else None,
        place=lambda i: str(stacked.place(positions[i])),
        others={} if rows is None else unused_columns(table, [*row_labels, *columns], rows),
        rows=rows,
    )


def _stacked(columns: list[Column]) -> Column:
    starts = np.cumsum([0, *(len(column.cells) for column in columns)])

    def where(i: int) -> Place:
        j = starts.searchsorted(i, "right") - 1
        return columns[j].place(i - starts[j])

    if all(column.stores_numbers for column in columns):
        parts = [column.floats for column in columns]
    else:
        parts = [np.fromiter((*x.coded.labels, ""), object)[x.coded.codes] for x in columns]
    return Column("value", np.concatenate(parts), np.arange(starts[-1]), where)


def _before_last(stacked: Column, codes: Positions) -> Any:
    """Mark each cell up to its group's last. In a table, the empty ones after that are padding."""
    group = np.ravel_multi_index(tuple(codes), tuple(codes.max(axis=1) + 1))
    filled = ~np.isnan(stacked.cells) if stacked.stores_numbers else stacked.coded.codes >= 0
    last = np.full(group.max() + 1, -1)
    np.maximum.at(last, group[filled], stacked.lines[filled])
    return stacked.lines <= last[group]


def _row_factors(table: Table, labels: list[Column], layout: str, times: int) -> Factors:
    factors: Factors = []
    for label in labels:
        factor = read_factor(label, table)
        if (factor.codes < 0).any():
            place = label.place(int(factor.codes.argmin()))
            raise CellError(f"There is no label in {place}.", place)
        factor = as_levels(factor, label, table)
        name = str(label.name)
        if not factors and (label.unnamed or (layout == "rows" and len(labels) == 1)):
            name = "group" if layout == "rows" else "row"
        factors.append((name, factor.labels, np.tile(factor.codes, times)))
    return factors


def _column_factors(table: Table, columns: list[Column], name: str) -> Factors:
    named: dict[str, list[Any]] = {"heading": [x.above for x in columns]}
    if all(named["heading"]):
        named["column"] = [x.name for x in columns]
        named = {name: each for name, each in named.items() if len(set(each)) > 1}
    else:
        named = {name: _group_names(columns, table)}
    factors: Factors = []
    lengths = [len(column.cells) for column in columns]
    for factor, each in named.items():
        labels = list(dict.fromkeys(each))
        codes = np.array([labels.index(x) for x in each], np.int32)
        factors.append((factor, labels, np.repeat(codes, lengths)))
    return factors


def _group_names(columns: list[Column], table: Table) -> list[Hashable]:
    """Name each column's group. Replicates have one name, repeated or written over the first."""
    names = [x.name.item() if isinstance(x.name, np.generic) else x.name for x in columns]
    shared, one_row = names[:], len(columns[0].cells) == 1
    for j, name in enumerate(map(str, names)):
        if j and columns[j].unnamed:
            shared[j] = shared[j - 1]
        elif one_row and names.count(name) == 1:  # Low 1, Low 2, High 1, High 2
            shared[j] = re.sub(r"[\W_]*((?<![^\W_])Y)?\d+$", "", name) or name
    sizes = Counter(map(str, shared)).values()
    together = len(sizes) == 1 + sum(a != b for a, b in itertools.pairwise(shared))
    if len(sizes) > 1 and min(sizes) > 1 and together and table.options.guess and table.grid:
        table.notes.append("Neighbouring columns with one name were read as one group.")
        names = shared
    elif twice := [name for name, n in Counter(map(str, names)).items() if n > 1]:
        raise InputError(f"Two groups are called {quote(twice[0])}. Give them different names.")
    for column, group in zip(columns, names, strict=True):
        if str(group).startswith("Unnamed: ") and table.options.guess:
            problem = f"There are values with no name above them ({column.place(0)})."
            others = {"columns": names_of([x for x in columns if not x.unnamed])}
            answers = {"Name that column or, to leave it out": others}
            raise Question(problem, answers, table.grid, fields=[column.field])
    return names
