"""The rules that tell a wide table's groups from its labels, counters and totals."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

import numpy as np

from hetanova_edu.data.observations import Floats
from hetanova_edu.errors import listing, option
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
    roles = {x: _role(x, body, heads_summaries and x is columns[0], table) for x in body}
    labels += [column for column in body if roles[column] == "label"]
    # One that perhaps labels the rows may yet prove to be a total, unless it comes first.
    numeric = [x for x in body if x not in labels]
    kept = numeric[1:] if numeric and roles[numeric[0]] == "perhaps" else numeric
    totals = find_totals({x: values[x] for x in kept}, heads_summaries)
    groups = [column for column in numeric if column not in totals]
    if doubtful := [x for x in groups if roles[x] == "perhaps"]:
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
    if groups and roles[groups[0]] == "unlike":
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
        if (
            np.nanmax(y) < 100
            and not re.search(r"²|\^2|(?i:sq)", str(column.name))
            and not (x % 1 > 0).any()
        ):
            raise _is_it_a_group(
                f"may be the squares of {quote(left.name)}", [column], [*kept], table
            )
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


def _role(column: Column, values: dict[Column, Floats], heads_summaries: bool, table: Table) -> str:
    """Call a column of numbers a label, perhaps one, unlike the rest, or a group."""
    own, rest = values[column], [other for other in values if other is not column]
    first, n = column is next(iter(values)), len(own)
    if np.isnan(own).any() and first and run_lengths(column) is not None:
        raise second_factor(column, rest, table)
    if n < 2 or not rest or np.isnan(own).any():
        return "group"
    steps, whole = np.diff(own), not (own % 1).any()
    rising, few = (steps > 0).all(), len({*own[:SAMPLE]}) <= n / 2 < 99
    # A column named as its neighbours are, or as a control, is a group whatever it holds.
    sibling = pattern(column.name) in [pattern(x.name) for x in rest] or is_word_for(
        "control", column.name
    )
    if not (whole or rising or few) or (sibling and not (rising and n > 9)):
        return "group"
    others = np.column_stack([values[other] for other in rest])
    shares = (others % 1 > 0).sum(0) / np.isfinite(others).sum(0).clip(1)
    beside_decimals = whole and (shares.mean() > 0.5 or (shares > 0.8).sum() > 1)
    unit, factor = (is_word_for(kind, column.name) for kind in ("unit", "factor"))
    if len(np.unique(own)) < n:
        if _is_factor(column, own, others, beside_decimals):
            raise second_factor(column, rest, table)
        return "group"
    counts = whole and (steps == 1).all()
    if whole and (is_word_for("id", column.name) or (unit and (counts or beside_decimals))):
        return "label"
    if counts and (np.diff(others, axis=0) == 1).all(axis=0).any() and not factor:
        return "group"  # An exercise may have the groups 1, 2, 3 and 2, 3, 4.
    unsorted = (np.diff(others, axis=0) < 0).any()  # Groups may well be sorted.
    far_below = own[0] in (0, 1) and np.nanmin(others) > 10 * n
    plain = (
        beside_decimals or far_below or heads_summaries or (unsorted and n > (4 if factor else 6))
    )
    if counts and plain and n > 2 and len(rest) > 1 and not sibling:
        return "label"
    if rising and n > (2 if first else 3):
        from_one = counts and own[0] == 1
        regular = (
            np.allclose(steps, steps[0])
            and (n > 3 or from_one)
            and (unsorted or n > 8 or (from_one and n > 3))
        )
        unlike = is_series([x.name for x in rest[:3]]) or own[0] > 100 * np.nanmax(abs(others))
        if plain or regular or factor or unit or (first and unlike):
            return "perhaps"
    elif n > 5 and (np.sort(own) == np.arange(n) + 1).all():
        return "perhaps"  # The rows have been sorted since they were numbered.
    low, high = np.nanmin(others), np.nanmax(others)
    apart = own.min() > 3 * high or (own.min() > high and np.ptp(own) > 3 * (high - low))
    unlike = first and whole and n > 3 and len(rest) > 1 and (beside_decimals or apart)
    return "unlike" if unlike else "group"


def _is_factor(column: Column, own: Floats, others: Floats, beside_decimals: bool) -> bool:
    """Tell group codes from ratings: each has a fair share of the rows, and is no measurement."""
    levels, sizes = np.unique(own, return_counts=True)
    n = len(own)
    if len(levels) < 2 or sizes.min() < max(2, sizes.max() / 3) or statistic_named(column.name):
        return False
    in_order = (np.diff(own) >= 0).all() or (own == own[np.arange(n) % len(levels)]).all()
    varied = max(len(np.unique(x[:1000])) for x in others.T) >= 2 * len(levels)
    if is_word_for("factor", column.name):
        return bool(beside_decimals or in_order or varied)
    return bool(beside_decimals or (in_order and varied and n > 7))


def _is_it_a_group(
    why: str, suspects: list[Column], groups: list[Column], table: Table
) -> Question:
    others = [x for x in groups if x not in suspects]
    both = sorted({*groups, *suspects}, key=table.columns.index)
    answers = {
        "To leave it out": {"columns": names_of(others)},
        "If it is one": {"columns": names_of(both)},
    }
    if suspects[0] is both[0]:
        answers["If each row is a group"] = {"columns": names_of(others), "layout": "rows"}
        answers["If rows and columns are both factors"] = {
            "columns": names_of(others),
            "layout": "grid",
        }
    problem = f"The column {quote(suspects[0].name)} {why}. Is it a group?"
    return Question(problem, answers, table.grid, fields=[x.field for x in suspects])
