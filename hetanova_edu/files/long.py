"""Pick a response and its factors out of a table with one row for each observation."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from hetanova_edu.data.observations import Observations
from hetanova_edu.errors import InputError, listing, option
from hetanova_edu.files.levels import Factor, as_levels, read_factor, unused_columns
from hetanova_edu.files.options import Options
from hetanova_edu.files.questions import Question
from hetanova_edu.files.response import read_response
from hetanova_edu.files.source import open_table
from hetanova_edu.files.summary_rows import without_summary_rows
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import counted, key, quote


def read_long(
    data: object, response: Hashable, factors: Hashable | Sequence[Hashable], **options: Any
) -> Observations:
    """Read a table with one row for each observation; `options` are those of `read_table`.

    Examples
    --------
    >>> data = {"dose": [10, 5, 10, 5], "y": ["4.1", "5.3", "n/a", "4.8"]}
    >>> observations = read_long(data, "y", "dose")
    >>> observations.levels, observations.values, observations.dropped
    ({'dose': (5, 10)}, array([4.1, 5.3, 4.8]), 1)
    """
    names = _check_names(response, factors)
    table = open_table(data, Options.check(options), names)
    if table.grid:
        columns = _find_columns(table, names)
        table = without_summary_rows(table, columns[:1], columns[1:])
    measured, *grouping = _find_columns(table, names)
    numbers = read_response(measured, table)
    labelled = [read_factor(column, table) for column in grouping]
    gaps = [np.isnan(numbers.values), *(factor.codes < 0 for factor in labelled)]
    complete = ~np.any(gaps, axis=0)
    if not complete.any():
        raise InputError(_nothing_left(names, [gap.all() for gap in gaps]))
    levels, codes = {}, []
    for name, factor, column in zip(names[1:], labelled, grouping, strict=True):
        observed = as_levels(factor._replace(codes=factor.codes[complete]), column, table)
        levels[name] = tuple(observed.labels)
        codes.append(observed.codes)
        left = np.bincount(factor.codes[complete], minlength=len(factor.labels))
        kept = set(map(key, observed.labels))
        lost = set(np.unique(factor.codes[~complete])) & set(np.flatnonzero(left == 0))
        if gone := [
            quote(factor.labels[i]) for i in sorted(lost) if key(factor.labels[i]) not in kept
        ]:
            table.notes.append(
                f"No complete row is left for {listing(gone)} in {quote(column.name)}."
            )
    if dropped := int((~complete).sum()):
        verb = "was" if dropped == 1 else "were"
        table.notes.append(f"{counted(dropped, 'row')} with a missing value {verb} dropped.")
    for name, column_read in zip(names, [numbers, *labelled], strict=True):
        if words := column_read.words:  # type: ignore[attr-defined]
            table.notes.append(f"Read as missing in {quote(name)}: {listing(map(quote, words))}.")
    for factor, column in zip(labelled, grouping, strict=True):
        if table.options.missing is None and "NA" in factor.words:
            _question_na(factor, column, table, measured=~gaps[0])
    values, described = numbers.values[complete], table.describe([measured, *grouping])
    rows = np.flatnonzero(complete)
    return Observations(
        names[0],
        values,
        levels,
        np.array(codes),
        dropped,
        (*table.notes,),
        described,
        lines=measured.lines[rows] if table.grid else None,
        place=lambda i: str(measured.place(rows[i])),
        others=unused_columns(table, [measured, *grouping], rows),
    )


def _question_na(factor: Factor, column: Column, table: Table, measured: Any) -> None:
    """Stop if NA has as many values as a group, and the other labels are abbreviations too."""
    advice = f"If NA is a level, say {option('missing', '')}."
    absent, *sizes = np.bincount(factor.codes[measured] + 1, minlength=2)
    abbreviated = all(re.fullmatch(r"[A-Z]{2,6}", str(label)) for label in factor.labels)
    if abbreviated and absent >= max(2, min(sizes) / 2):
        raise Question(
            f"'NA' in {quote(column.name)} may be a level like {quote(factor.labels[0])}.",
            {"If it is": {"missing": ""}, "If it is a missing value": {"missing": "NA"}},
        )
    if advice not in table.notes:
        table.notes.append(advice)


def _check_names(response: object, factors: object) -> list[str]:
    several = isinstance(factors, Iterable) and not isinstance(factors, str)
    names = [response, *factors] if several else [response, factors]  # type: ignore[misc]
    if len(names) < 2 or factors is None:
        raise InputError("Name at least one factor: the column that says which group a row is in.")
    if isinstance(factors, set | frozenset):
        raise InputError("Give the factors as a list, since a set has no order.")
    values = hasattr(factors, "iloc")
    if values or not all(isinstance(name, Hashable) for name in names):
        raise InputError(
            'Give the name of one response column and the names of the factors, as in "yield", '
            '["variety", "dose"], and not the columns themselves.'
        )
    return [str(name) for name in names]


def _find_columns(table: Table, names: list[str]) -> list[Column]:
    columns = [table.find(name) for name in names]
    if columns[0] in columns[1:]:
        raise InputError(
            f"{quote(names[0])} cannot be both the response and a factor. The response is what "
            "was measured, and a factor says which group a row is in."
        )
    for column in columns:
        if columns.count(column) > 1:
            raise InputError(f"The factor {quote(column.name)} is named twice.")
    return columns


def _nothing_left(names: list[str], empty: list[np.bool_]) -> str:
    if not any(empty):
        return f"No row has a value in all of {listing(map(quote, names))}."
    return f"There are no values in the column {quote(names[empty.index(np.True_)])}."
