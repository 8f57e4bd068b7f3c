"""Read groups that are kept side by side: in columns, in rows, in a grid or in a mapping."""

import os
import re
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from hetanova_edu.data.observations import Observations
from hetanova_edu.errors import InputError, check_choice, listing, option, option_name
from hetanova_edu.files.columns import row_factors, split_columns
from hetanova_edu.files.layout import choose_layout, second_factor, summary_columns
from hetanova_edu.files.numerals import is_numeric, rough_numbers, sample
from hetanova_edu.files.options import Options
from hetanova_edu.files.source import FILE_OPTIONS, is_frame, open_table
from hetanova_edu.files.stack import stack_columns
from hetanova_edu.files.summary_rows import without_own_summaries, without_summary_rows
from hetanova_edu.files.summary_table import read_summaries, transposed
from hetanova_edu.files.table import Column, Notes, Table
from hetanova_edu.files.words import quote, tidy

LAYOUTS = ("columns", "rows", "grid", "summary")


def read_wide(
    groups: object,
    *,
    columns: Sequence[Hashable] | None = None,
    layout: str | None = None,
    blocks: str | None = None,
    **options: Any,
) -> Observations:
    """Read a mapping of groups or a wide table, with the options of `Cells.from_groups`.

    Examples
    --------
    >>> read_wide({"old": [4, 6], "new": [7, None, 11]}).notes
    ('1 missing value was dropped.',)
    """
    table = _open(groups, Options.check(options))
    layout = layout if layout is None else check_choice("layout", layout, LAYOUTS)
    if blocks is not None and (layout not in (None, "grid") or isinstance(groups, Mapping)):
        raise InputError(f"{option_name('blocks')} needs a table with two factors, a grid.")
    layout = layout if blocks is None else "grid"
    names = [columns] if isinstance(columns, str) else columns
    if isinstance(groups, Mapping):
        table.options.refuse(FILE_OPTIONS, "a mapping")
        chosen = table.columns if names is None else _called(names, table)
        for column in chosen:
            if len(sample(column)) > 1 and not is_numeric(column, share=0):
                raise second_factor(column, [x for x in chosen if is_numeric(x)])
        return stack_columns(table, [], chosen, "columns", padded=False)
    if layout in (None, "summary") and names is None and table.options.guess:
        turned = transposed(table)
        table = turned if summary_columns(turned.columns) else table
    first = table.columns[0]
    if layout != "summary" and not summary_columns(table.columns):
        table = without_own_summaries(table) if layout in (None, "columns") else table
        table = without_summary_rows(table, _called(names or (), table))
    said, by_rows = layout is not None, layout in ("rows", "grid")
    chosen = table.columns if names is None else _called(names, table)
    labels = row_factors(table, chosen if names else ()) if by_rows else []
    labels = labels or [x for x in table.columns if x not in chosen][:1] or table.columns[:1]
    if names is None:
        chosen = chosen[(chosen.index(labels[-1]) + 1) * by_rows :]
    if names is None and table.options.guess and chosen:
        gone = first.cells[~first.cells.index.isin(table.columns[0].cells.index)]
        heads_summaries = any(re.fullmatch(r"\D+", tidy(cell)) for cell in gone)
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # Empty columns.
            found, chosen = split_columns(replace(table, columns=chosen), heads_summaries, by_rows)
            if layout is None and summary_columns(chosen, len(chosen)):
                layout = "summary"
            layout = layout or choose_layout(found[0] if found else None, chosen, table)
        labels = [min(found, key=is_numeric)] if found and not by_rows else labels
        named = listing(quote(x.name) for x in labels)
        if found and layout == "columns":
            table.notes.caution(
                f"The column {named} was taken to label the rows, and left out. The groups are "
                "treated as independent, so nothing pairs the values in a row. If each row is a "
                f"block or one subject, say {option('blocks', 'row')}."
            )
        elif layout == "rows":
            table.notes.append(f"Each row was read as a group, named in {named}.")
    if layout == "summary":
        return read_summaries(table, labels[0], chosen, in_order=names is not None)
    if layout in (None, "columns"):
        labels = []
        if not (said or names):
            _question_headings(chosen, table)
    else:
        labels, chosen = _without_empty_end(table, labels, chosen)
    read = stack_columns(table, labels, chosen, layout or "columns", padded=True)
    return read if blocks is None else _with_last(blocks, read)


def _without_empty_end(
    table: Table, labels: list[Column], columns: list[Column]
) -> tuple[list[Column], list[Column]]:
    """Leave out last rows with no measurement, such as an LSD below a column of totals."""
    filled = np.flatnonzero(np.any([~x.cells.isin([""]) for x in columns], axis=0))
    if not filled.size or (end := filled[-1] + 1) == len(columns[0].cells):
        return labels, columns
    table.notes.caution(f"Left out for having no values: {table.name_rows(slice(end, None))}.")
    kept = replace(table, columns=labels + columns).take(slice(end)).columns
    return kept[: len(labels)], kept[len(labels) :]


def _question_headings(columns: list[Column], table: Table) -> None:
    """Stop if two rows of names may give several responses, since their values lie apart."""
    if not all(x.above for x in columns):
        return
    values = pd.DataFrame([rough_numbers(x, table) for x in columns])
    low, high = values.min(axis=1), values.max(axis=1)
    gap, names = max(
        (low.groupby(names).min().max() - high.groupby(names).max().min(), names)
        for names in ([x.above for x in columns], [str(x.name) for x in columns])
    )
    if gap > 0:
        raise InputError(
            f"Are {listing(map(quote, dict.fromkeys(names)))} different measurements? Then choose "
            f"one, as in {option('columns', names[:1])}. If they are the levels of a factor, say "
            f"{option('layout', 'columns')}."
        )


def _with_last(block: str, read: Observations) -> Observations:
    """Put the factor that is a block after the others."""
    factors = [*read.levels]
    block = factors[0] if check_choice("blocks", block, [*factors, "row"]) == "row" else block
    order = sorted(factors, key=block.__eq__)
    codes = read.codes[[*map(factors.index, order)]]
    return replace(read, levels={x: read.levels[x] for x in order}, codes=codes)


def _called(names: Sequence[Hashable], table: Table) -> list[Column]:
    """Find the columns with these names. In a file, replicates may share one."""
    found = []
    for name in names:
        shared = [x for x in table.columns if table.from_file and name in (x.name, x.above)]
        found += shared or [table.find(name)]
    return found


def _open(groups: Any, options: Options) -> Table:
    if isinstance(groups, str | os.PathLike) or is_frame(groups):
        return open_table(groups, options)
    if not isinstance(groups, Mapping):
        raise InputError(
            'Give the groups with their names, as in {"old": [4, 6], "new": [7, 9]}, or as a '
            f"DataFrame or a file with a column for each; not as {type(groups).__name__}."
        )
    return Table([_entry(label, values) for label, values in groups.items()], options, Notes())


def _entry(label: Hashable, values: Any) -> Column:
    unordered = isinstance(values, str | bytes | set | frozenset | Mapping)
    if unordered or not isinstance(values, Iterable) or getattr(values, "ndim", 1) != 1:
        raise InputError(
            f"The group {quote(label)} must be a list of its observations, such as [4.1, 5.3]. "
            "If you have only means and variances, use Cells.from_summary."
        )
    cells = pd.Series(values if hasattr(values, "dtype") else list(values))
    if cells.dtype == object and any(map(pd.api.types.is_list_like, cells)):
        raise InputError(f"The group {quote(label)} must be one flat list of numbers.")
    return Column(
        label, cells.reset_index(drop=True), lambda i: f"group {quote(label)}, value {i + 1}"
    )
