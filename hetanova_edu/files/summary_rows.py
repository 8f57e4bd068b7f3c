"""Leave out the rows of means, totals and the like that people put among their data."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hetanova_edu.errors import InputError, listing
from hetanova_edu.files.grid import SAMPLE
from hetanova_edu.files.numerals import is_serial, looks_numeric
from hetanova_edu.files.options import within
from hetanova_edu.files.questions import Question
from hetanova_edu.files.row_labels import RowLabels, read_row_labels
from hetanova_edu.files.summary_rules import find_summaries
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import quote

LONG = 20_000  # Beyond so many rows, the search needs an odd label near the top or the bottom.


def without_summary_rows(
    table: Table, measured: Sequence[Column] = (), factors: Sequence[Column] = ()
) -> Table:
    """Drop the rows that summarise the `measured` columns (by default, all that hold numbers)."""
    measured = measured or [column for column in table.columns if column.numeric]
    if not (table.options.guess and measured and (n := len(table.lines)) > 2):
        return table
    if n > LONG:
        ends = table.take(np.r_[:SAMPLE, -SAMPLE:0])
        if not read_row_labels(ends.columns, measured).odd.any():
            return table
    labels = read_row_labels(table.columns, measured, factors)
    if {"mean", "SD"} <= {*labels.statistic} and factors and (labels.statistic != "").mean() > 0.8:
        raise InputError(
            f"The rows hold summaries ({listing(map(quote, dict.fromkeys(labels.text)))}) and not "
            "observations. Give each group's size, mean and SD to Cells.from_summary."
        )
    gaps = np.flatnonzero(np.diff(table.lines) > 1) + 1 if table.grid else np.array([])
    if len(gaps) == 1 and gaps[0] > 2 * n / 3:  # A few rows below an empty one.
        labels.apart[gaps[0] :] = True
    values = np.column_stack([table.numbers(column) for column in measured])
    found = find_summaries(values, labels, within(table.lines, table.options.keep_lines))
    sure, doubtful = ([i for i in found if found[i].sure == x] for x in (True, False))
    for blank in (factor.texts == "" for factor in factors if doubtful):
        # A row that names no group will be dropped in any case.
        doubtful = [i for i in doubtful if not blank[i] or blank.mean() > 0.4]

    def describe(rows: list[int]) -> str:
        names = listing(map(quote, dict.fromkeys(filter(None, labels.text[rows]))))
        statistics = listing(dict.fromkeys(filter(None, (found[i].statistic for i in rows))))
        match = f", where the numbers equal the {statistics} of other rows" if statistics else ""
        return table.name_rows(rows) + (f" ({names})" if names else "") + match

    if table.grid and doubtful:
        answers = {
            "To leave summaries out": table.options.with_lines("skip_lines", table.lines[[*found]]),
            "If this is data": table.options.with_lines("keep_lines", table.lines[doubtful]),
        }
        problem = f"There may be a summary, and not observations, on {describe(doubtful)}."
        raise Question(problem, answers, table.grid, table.lines[doubtful])
    if not sure:
        return table
    table.notes.caution(f"Left out as a summary: {describe(sure)}.")
    return table.take(np.delete(np.arange(n), sure))


def without_own_summaries(table: Table) -> Table:
    """Empty the cells in which columns of different lengths end in their own mean or the like."""
    if not (table.grid and table.options.guess) or len(table.lines) > LONG:
        return table
    if not all(map(looks_numeric, table.columns[0].sample[-1:])):  # Summaries with labels.
        return table
    values = {x: y for x in table.columns if x.numeric and not is_serial(y := table.numbers(x))}
    filled = {x: rows for x, y in values.items() if (rows := np.flatnonzero(~np.isnan(y))).size}
    last = table.lines[sorted({rows[-1] for rows in filled.values()})]
    if len(last) < 2 or within(last, table.options.keep_lines).any():
        return table
    # Slid down until they end together, the columns have their summaries in rows.
    n = max(map(len, filled.values()))
    slid = [np.append([np.nan] * (n - len(rows)), values[x][rows]) for x, rows in filled.items()]
    found = find_summaries(np.column_stack(slid), RowLabels.blank(n))
    if n - 1 not in found or min(map(len, filled.values())) < len(found) + 2:
        return table
    what = listing(dict.fromkeys(x.statistic or "summary" for x in found.values()))
    what = f"Every column ends in the {what} of the values above"
    if not all(finding.sure for finding in found.values()):
        answers = {"If they are data": table.options.with_lines("keep_lines", last)}
        raise Question(f"{what}, it seems. If so, delete those cells.", answers, table.grid, last)
    table.notes.caution(f"{what}. Those cells were left out.")
    emptied = {
        x: replace(x, cells=np.where(np.arange(len(x.cells)) < rows[-len(found)], x.cells, ""))
        for x, rows in filled.items()
    }
    return replace(table, columns=[emptied.get(x, x) for x in table.columns])
