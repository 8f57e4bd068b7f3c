"""Read a table that gives the size, mean and spread of each group."""

import re
from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd

from hetanova_edu.data.observations import Observations
from hetanova_edu.errors import InputError
from hetanova_edu.files.layout import about_summaries, name_the_groups, summary_columns
from hetanova_edu.files.response import read_response
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import quote, statistic_named, tidy


def transposed(table: Table) -> Table:
    """Turn the first rows into columns, for a table with a row each for n, mean and SD."""
    first, *rest = table.columns

    def column(i: int, name: Hashable) -> Column:
        cells = pd.Series([x.cells.iloc[i] for x in rest], dtype=object)
        return Column(tidy(name), cells, lambda j: rest[j].place(i))

    names = Column("group", pd.Series([x.name for x in rest], dtype=object), str)
    rows = [column(i, name) for i, name in enumerate(first.cells.iloc[:9])]
    return replace(table, columns=[names, *rows], heading="")


def read_summaries(
    table: Table, label: Column, columns: list[Column], in_order: bool
) -> Observations:
    """Read each group's size, mean and spread from a row."""
    found = summary_columns(columns, len(columns))
    if not found and in_order and len(columns) == 3:
        found = dict(zip(("count", "mean", "SD"), columns, strict=True))
    spread = next((name for name in ("SD", "variance", "SE") if name in found), "")
    # With two means, or two factors, it is not clear which is wanted.
    means = [x for x in columns if statistic_named(x.name) == "mean"]
    labels = (
        [] if any(x is label for name, x in found.items() if name) else [*map(tidy, label.cells)]
    )
    if "count" not in found or not spread or len(means) > 1 or len(set(labels)) < len(labels):
        raise InputError(
            "This seems to be a table of summaries and not of observations. It needs one row for "
            f"each group. {about_summaries()} {name_the_groups(columns)}"
        )
    used = [found[name] for name in ("count", "mean", spread)]
    n, mean, size = (read_response(column, table).values for column in used)
    if len(n) > 2 and n[-1] == n[:-1].sum() and table.options.guess:
        named = labels and statistic_named(labels[-1])
        if named or abs(np.average(mean[:-1], weights=n[:-1]) - mean[-1]) < np.ptp(mean) / 50:
            table.notes.caution("The last row pools the others, and was left out.")
            table, n, mean, size, labels = (
                table.take(slice(-1)),
                n[:-1],
                mean[:-1],
                size[:-1],
                labels[:-1],
            )
    table.notes.caution(
        f"Each row was read as a group's summary, with {quote(used[0].name)} as its size, "
        f"{quote(used[1].name)} as its mean and {quote(used[2].name)} as its {spread}."
    )
    sd = {"SD": size, "SE": size * abs(n) ** 0.5, "variance": np.sign(size) * abs(size) ** 0.5}
    levels = {
        "group": tuple(int(x) if re.fullmatch(r"0|[1-9]\d*", x) else x for x in labels)
        or (*range(1, len(n) + 1),)
    }
    described = tuple(table.notes), table.describe([label, *used])
    return Observations(
        "value", mean, levels, np.arange(len(n)), 0, *described, n_and_sd=(n, sd[spread])
    )
