"""The rules that tell a wide table's groups from its labels, counters and totals."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import Any

import numpy as np

from hetanova_edu.data.observations import Floats
from hetanova_edu.errors import listing, option
from hetanova_edu.files.counters import Role, role_of
from hetanova_edu.files.grid import SAMPLE
from hetanova_edu.files.layout import are_replicates, is_series, names_of, second_factor
from hetanova_edu.files.levels import run_lengths
from hetanova_edu.files.numerals import is_serial
from hetanova_edu.files.questions import Question
from hetanova_edu.files.row_labels import RowLabels
from hetanova_edu.files.summary_rules import Finding, find_summaries
from hetanova_edu.files.summary_table import summary_columns
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import is_word_for, pattern, quote, statistic_named, tidy


def row_factors(table: Table, measured: Sequence[Column]) -> list[Column]:
    """Find the columns that say which group a row is in: the first, and any more that repeat."""
    leading = [*takewhile(lambda x: x not in measured, table.columns)]
    if not measured:
        leading[1:] = takewhile(lambda x: not x.numeric, leading[1:])
    while len(leading) > 1 and is_serial(table.numbers(leading[0])):
        del leading[0]
    more = [x for x in leading[1:] if _repeats(x) and not is_word_for("replicate", x.name)]
    return leading[:1] + more


def _repeats(column: Column) -> bool:
    cells, n = column.sample, min(len(column.cells), SAMPLE)
    return run_lengths(column) is not None or len(set(cells)) < len(cells) > n / 2


def split_columns(
    table: Table, columns: list[Column], heads_summaries: bool, by_rows: bool
) -> tuple[list[Column], list[Column]]:
    """Return those of `columns` that label the rows, and those that hold measurements.

    `heads_summaries` says that the first held the labels of summary rows, and `by_rows` that the
    rows' own factors are not among them.
    """
    labels, numeric = _split_off_text(table, columns)
    if len(numeric) < 2 or summary_columns(numeric, 1):
        return labels, numeric
    if by_rows and is_word_for("replicate", numeric[0].name):  # 1, 2, 3 within each group
        own = table.numbers(numeric[0])
        if ((own == 1) | (np.diff(own, prepend=0) == 1)).all():
            del numeric[0]
    values = _without_squares({column: table.numbers(column) for column in numeric}, table)
    # A last row may hold only a grand total.
    full = np.mean([~np.isnan(y) for y in values.values()], axis=0) > 0.3
    body = {x: y[: len(full) - full[::-1].argmax()] for x, y in values.items()}
    roles = {x: role_of(x, body, heads_summaries and x is columns[0]) for x in body}
    if factor := next((x for x in body if roles[x] is Role.FACTOR), None):
        raise second_factor(factor, [x for x in body if x is not factor], table)
    labels += [column for column in body if roles[column] is Role.LABEL]
    # One that perhaps labels the rows may yet prove to be a total, unless it comes first.
    numeric = [x for x in body if x not in labels]
    kept = numeric[1:] if numeric and roles[numeric[0]] is Role.PERHAPS_LABEL else numeric
    totals = find_totals({x: values[x] for x in kept}, heads_summaries)
    groups = [column for column in numeric if column not in totals]
    if doubtful := [x for x in groups if roles[x] is Role.PERHAPS_LABEL]:
        start = listing(map(tidy, values[doubtful[0]][:3].tolist()))
        raise _is_it_a_group(
            f"counts {start}, ..., so it may label the rows", doubtful, groups, table
        )
    for column, (statistic, sure, _) in totals.items():
        what = f"the {statistic or 'summary'} of each row"
        if not sure:
            doubtful = [x for x in totals if not totals[x].sure]
            raise _is_it_a_group(f"may be {what}", doubtful, groups, table)
        table.notes.caution(f"The column {quote(column.name)} holds {what}, and was left out.")
    if groups and roles[groups[0]] is Role.ODD_GROUP:
        table.notes.caution(
            f"The column {quote(groups[0].name)} was read as a group, but its whole numbers are "
            "unlike the rest. If they only identify the rows, say "
            f"{option('columns', names_of(groups[1:]))}."
        )
    return labels, groups


def _split_off_text(table: Table, columns: list[Column]) -> tuple[list[Column], list[Column]]:
    """Text labels the rows, unless it is sparse (remarks) or repeats (a factor)."""
    names = [column.name for column in columns if column.numeric_share]
    numeric = [column for column in columns if column.name in names and column.sample]
    if numeric and _names_rows_of_replicates(numeric, table):
        del numeric[0]
    labels = []
    for column in (x for x in columns if x not in numeric):
        cells, n = column.sample, min(len(column.cells), SAMPLE)
        constant = column is columns[0] and len(set(cells)) == 1 < len(cells)
        remarks = constant or is_word_for("remarks", column.name)
        if not cells:
            table.notes.caution(f"The column {quote(column.name)} is empty, and was left out.")
        elif _repeats(column) and not remarks:
            raise second_factor(column, numeric, table)
        elif remarks or len(cells) <= n / 2:
            table.notes.append(f"The column {quote(column.name)} holds remarks, and was left out.")
        else:
            labels.append(column)
    return labels, numeric


def _names_rows_of_replicates(numeric: list[Column], table: Table) -> bool:
    """Tell whether the first column holds doses or codes, such as 0, 5, 10 or Control, 5, 10."""
    first, rest = numeric[0], [x for x in numeric[1:] if not statistic_named(x.name)]
    if not is_series([x.name for x in rest[:3]]):
        return False
    words = {cell for cell in first.sample if cell.isalpha()}
    if are_replicates(rest) and not is_word_for("replicate", first.name):
        return bool(words or (np.diff(table.numbers(first)) > 0).all())
    return len(words) > 1 and not is_word_for("factor", rest[0].name)


def _without_squares(values: dict[Column, Floats], table: Table) -> dict[Column, Floats]:
    """Leave out the X² of a calculation by hand. Among small numbers it may be a coincidence."""
    kept = dict(values)
    for left, column in pairwise(values):
        x, y = values[left][:SAMPLE], values[column][:SAMPLE]
        if len({*x[x > 0]}) < 3 or not np.allclose(x**2, y, 1e-3, equal_nan=True):
            continue
        named = re.search(r"²|\^2|(?i:sq)", str(column.name))
        if not named and np.nanmax(y) < 100 and not (x % 1 > 0).any():
            why = f"may be the squares of {quote(left.name)}"
            raise _is_it_a_group(why, [column], [*kept], table)
        table.notes.caution(f"The column {quote(column.name)} holds squares, and was left out.")
        del kept[column]
    return kept


def find_totals(values: dict[Column, Floats], has_summary_rows: bool) -> dict[Column, Finding]:
    """Find the columns that summarise the others, by the rules for rows."""
    if len(values) < 3:
        return {}
    columns, labels = list(values), RowLabels.blank(len(values))
    labels.text[:] = [tidy(column.name) for column in columns]
    labels.statistic[:] = [statistic_named(name) for name in labels.text]
    numbered = np.array(["#" in pattern(name) for name in labels.text])
    labels.apart[:] = np.isin(labels.statistic, ["mean", "sum"]) | (
        ~numbered & (numbered.sum() > 1)
    )
    # A name says nothing before an ordinary column: Average may lie between Low and High.
    inside = np.flatnonzero((labels.statistic[2:] == "") & ~labels.apart[2:]) + 1
    labels.statistic[inside], labels.apart[inside] = "", False
    labels.apart[-1] |= has_summary_rows  # A table with one margin usually has both.
    found = find_summaries(np.array([y[:SAMPLE] for y in values.values()]), labels, columns=True)
    return {columns[j]: finding for j, finding in found.items()}


def _is_it_a_group(
    why: str, suspects: list[Column], groups: list[Column], table: Table
) -> Question:
    others = [x for x in groups if x not in suspects]
    both = sorted({*groups, *suspects}, key=table.columns.index)
    answers: dict[str, dict[str, Any]] = {
        "To leave it out": {"columns": names_of(others)},
        "If it is one": {"columns": names_of(both)},
    }
    if suspects[0] is both[0]:
        rest = answers["To leave it out"]
        answers["If each row is a group"] = rest | {"layout": "rows"}
        answers["If rows and columns are both factors"] = rest | {"layout": "grid"}
    problem = f"The column {quote(suspects[0].name)} {why}. Is it a group?"
    return Question(problem, answers, table.grid, fields=[x.field for x in suspects])
