"""Read a table that gives the size, mean and spread of each group."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hetanova_edu.data.observations import Observations
from hetanova_edu.errors import option
from hetanova_edu.files.questions import Place, Question
from hetanova_edu.files.response import read_response
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import quote, statistic_named, tidy

SPREADS = ("SD", "variance", "SE")


def summary_columns(columns: Sequence[Column], others: int = 2) -> dict[str, Column]:
    """Find the columns of a table of summaries: a mean, with a size or a spread beside it.

    With more `others` than this, the table is one of observations with a summary of each row.
    """
    found = {statistic_named(column.name): column for column in columns}
    unknown = sum(not statistic_named(x.name) and "%" not in str(x.name) for x in columns)
    usual = found.keys() & {"count", *SPREADS} and unknown <= others
    extremes = found.keys() & {"min", "max"} and unknown <= 1 < len(columns) - 1
    return found if "mean" in found and (usual or extremes) else {}


def about_summaries() -> str:
    """Say how to analyse a table that has no observations in it."""
    return (
        f"If the table gives each group's size, mean and SD, say {option('layout', 'summary')} and "
        f"name those three in that order with {option('columns')} (or use Cells.from_summary)."
    )


def transposed(table: Table) -> Table:
    """Turn the first rows into columns, for a table with a row each for n, mean and SD."""
    first, *rest = table.take(slice(9)).columns
    index = np.arange(len(rest))

    def row(i: int, name: str) -> Column:
        cells = np.fromiter((x.cells[i] for x in rest), object)
        return Column(name, cells, index, lambda j: rest[j].place(i))

    names = np.fromiter((x.name for x in rest), object)
    groups = Column("group", names, index, lambda j: Place(quote(names[j]), "group"))
    return replace(table, columns=[groups, *map(row, range(9), first.texts)], heading="")


def _roles(columns: list[Column], in_order: bool) -> dict[str, Column]:
    """Go by the names. Three columns that the user lists fill the other roles in their order."""
    found = {statistic_named(column.name): column for column in columns}
    if in_order and len(columns) == 3:
        roles = ("count", "mean", next((x for x in SPREADS if x in found), "SD"))
        spare = (x for x in columns if x not in map(found.get, roles))
        return {role: found.get(role) or next(spare) for role in roles}
    return found


def read_summaries(
    table: Table, label: Column, columns: list[Column], in_order: bool
) -> Observations:
    """Read each group's size, mean and spread from a row."""
    found = _roles(columns, in_order)
    spread = next((name for name in SPREADS if name in found), "")
    labels = [] if any(x is label for name, x in found.items() if name) else label.texts.tolist()
    # With two means, or two factors, it is not clear which is wanted.
    means = [x for x in columns if statistic_named(x.name) == "mean"]
    complete = {"count", "mean", spread or "SD"} <= found.keys()
    if not complete or len(means) > 1 or len(set(labels)) < len(labels):
        raise _which_columns(table, columns, found, spread)
    used = [found[name] for name in ("count", "mean", spread)]
    n, mean, size = (read_response(column, table).values for column in used)
    if len(n) > 2 and n[-1] == n[:-1].sum() and table.options.guess:
        named = labels and statistic_named(labels[-1])
        if named or abs(np.average(mean[:-1], weights=n[:-1]) - mean[-1]) < np.ptp(mean) / 50:
            table.notes.caution("The last row pools the others, and was left out.")
            n, mean, size, labels = n[:-1], mean[:-1], size[:-1], labels[:-1]
    assumed = " If it is a variance or a standard error, call it Variance or SE."
    table.notes.caution(
        f"Each row was read as a group's summary, with {quote(used[0].name)} as its size, "
        f"{quote(used[1].name)} as its mean and {quote(used[2].name)} as its {spread}."
        + ("" if statistic_named(used[2].name) else assumed)
    )
    sd = {"SD": size, "SE": size * abs(n) ** 0.5, "variance": np.sign(size) * abs(size) ** 0.5}
    names = [int(x) if re.fullmatch(r"0|[1-9]\d*", x) else x for x in labels]
    levels = {"group": tuple(names or range(1, len(n) + 1))}
    described = tuple(table.notes), table.take(slice(len(n))).describe([label, *used])
    return Observations(
        "value", mean, levels, np.arange(len(n)), 0, *described, n_and_sd=(n, sd[spread])
    )


def _which_columns(
    table: Table, columns: list[Column], found: dict[str, Column], spread: str
) -> Question:
    unknown = [x for x in columns if not statistic_named(x.name)]
    sizes = [x for x in unknown if not (table.numbers(x) % 1).any()]
    answers = {}
    if spread and "mean" in found and "count" not in found and table.heading:
        for size in sizes[:2]:
            names = [tidy(x.name) for x in (size, found["mean"], found[spread])]
            answers[f"If {quote(size.name)} is the size"] = {"layout": "summary", "columns": names}
    answers["If each column is a group"] = {
        "layout": "columns",
        "columns": [tidy(x.name) for x in columns],
    }
    problem = "This seems to be a table of summaries and not of observations."
    return Question(
        f"{problem} It needs one row for each group. {about_summaries()}", answers, table.grid
    )
