"""Work out whether the groups in a wide table are its columns or its rows, or ask."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hetanova_edu.data.observations import Floats
from hetanova_edu.errors import listing, option
from hetanova_edu.files.grid import SAMPLE
from hetanova_edu.files.questions import Question
from hetanova_edu.files.summary_table import about_summaries
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import is_word_for, pattern, quote, statistic_named, tidy


def choose_layout(label: Column | None, columns: list[Column], table: Table) -> str:
    """Tell whether the groups are the columns, or the rows that `label` names."""
    rows, names = label.sample if label else [], [tidy(x.name) for x in columns]
    if len(columns) < 2 or len(table.lines) < 2:
        return "columns"
    values = np.column_stack([table.numbers(x)[:SAMPLE] for x in columns])
    turned = label and not is_series(rows) and _has_sizes(values.T)
    if not is_series(names) and (turned or _has_sizes(values)):
        problem = "This may be a table of summaries, since its whole numbers could be sample sizes."
        answers = {"If these are observations": {"layout": "columns"}}
        raise Question(f"{problem} {about_summaries()}", answers, table.grid)
    if label is None:
        return "columns"
    counter = label.numeric_share == 1 or is_word_for("unit", label.name)
    if columns[0].above and counter and not is_word_for("factor", label.name):
        return "columns"
    if all(names.count(x) > 1 for x in names) or columns[1].unnamed:
        raise second_factor(label, columns, table)
    if layout := _by_names(label, columns, values):
        return layout
    answers = {
        f"For the columns ({listing(map(quote, names), 4)})": {"layout": "columns"},
        f"For the rows ({listing(map(quote, rows), 4)})": {"layout": "rows"},
        "If both are factors": {"layout": "grid"},
    }
    problem = f"It is not clear what the groups are. {about_summaries()}"
    raise Question(problem, answers, table.grid, fields=[label.field])


def _by_names(label: Column, columns: list[Column], values: Floats) -> str | None:
    """Groups have names and observations have numbers; failing that, observations are more."""
    if are_replicates(columns) and not is_word_for("replicate", label.name):
        return "rows"
    rows, names = label.sample, [tidy(x.name) for x in columns]
    about_rows = [] if label.unnamed else [label.name]
    about_rows += rows[:1] if is_series(rows) else []
    rows_numbered = is_series(rows) and not rows[0].isalpha()
    # A few named rows whose columns are on different scales may be a table of summaries.
    middles = abs(np.nanmedian(values, axis=0))
    scaled = middles.max() > 4 * middles.min() and len(rows) < 10 and not rows_numbered
    if any(is_word_for(kind, x) for kind in ("unit", "id") for x in about_rows):
        return None if scaled and any(map(statistic_named, names)) else "columns"
    rows_named = any(is_word_for("factor", x) for x in about_rows) and not label.numeric
    longer, wider = len(rows) > len(names), len(names) > len(rows) and label.numeric_share < 1
    if not is_series(names) or names[0] in "Aa" or is_word_for("factor", names[0]):
        return "columns" if (rows_numbered or longer) and not (scaled or rows_named) else None
    # The columns are numbered. What is taken for replicates must not differ as groups do.
    rows_alike = (label.numeric or len(rows) > 9) and not _differ(values.T)
    if rows_numbered and longer and not rows_named and (rows_alike or _differ(values)):
        return "columns"
    return "rows" if (rows_named or wider) and not _differ(values) else None


def _differ(values: Floats) -> bool:
    """Tell whether columns differ by more than replicates would, with an F ratio of about 5."""
    within = values.T - np.nanmean(values, axis=1)
    return bool(len(values) * np.var(np.nanmean(within, 1)) > 5 * np.nanvar(within, axis=1).mean())


def _has_sizes(values: Floats) -> bool:
    """Tell whether a few columns are on different scales, with whole numbers in just one."""
    whole, middles = ((values % 1 == 0) & (values > 1)).all(axis=0), abs(np.nanmedian(values, 0))
    whole &= (values != 100).any(axis=0)  # A control that was set to 100%.
    fractions = whole.sum() == 1 and (values[:, ~whole] % 1 > 0).mean() > 0.6
    return bool(fractions and 2 < len(whole) < 7 and middles.max() > 2.5 * middles.min())


def is_series(labels: Sequence[object]) -> bool:
    """Tell labels such as P1, P2, P3 or I, II, III from names."""
    return len(set(map(pattern, labels))) == 1 < len(labels) and "#" in pattern(labels[0])


def are_replicates(columns: list[Column]) -> bool:
    """Tell whether the columns are called Rep 1, Rep 2 or the like."""
    names = [x.name for x in columns if not statistic_named(x.name)]
    return len(names) > 1 and all(is_word_for("replicate", name) for name in names)


def names_of(columns: list[Column]) -> list[str]:
    """List columns as the option `columns` takes them."""
    return [*dict.fromkeys(tidy(column.name) for column in columns)]


def second_factor(factor: Column, numeric: list[Column], table: Table) -> Question:
    """Explain that a column sorts the rows into groups of its own."""
    levels = listing(map(quote, dict.fromkeys(factor.sample)), 6)
    problem = f"The column {quote(factor.name)} holds labels ({levels}) and not measurements."
    if not factor.unnamed:
        names = [tidy(numeric[-1].name) if numeric else "response", tidy(factor.name)]
        problem += f" If each row is one observation, use {option('Cells.from_data', names)}."
    answers: dict[str, dict[str, Any]] = {
        "If these labels and the column names are two factors": {"layout": "grid"},
        "If only the labels are groups": {"layout": "rows"},
        "If only the columns are groups": {"columns": names_of(numeric)},
    }
    return Question(problem, answers if len(numeric) > 1 else {}, table.grid, fields=[factor.field])
