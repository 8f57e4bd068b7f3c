"""Read groups that are kept side by side: in columns, in rows, in a grid or in a mapping."""

import re
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hetanova_edu.data.observations import Observations
from hetanova_edu.errors import InputError, check_choice, listing, option_name, options
from hetanova_edu.files.columns import find_totals, row_factors, split_columns
from hetanova_edu.files.grid import column_letters
from hetanova_edu.files.layout import are_replicates, choose_layout, names_of, second_factor
from hetanova_edu.files.memory import group_column, is_frame
from hetanova_edu.files.numerals import is_serial
from hetanova_edu.files.options import Options
from hetanova_edu.files.questions import Question
from hetanova_edu.files.source import FILE_OPTIONS, File, open_table
from hetanova_edu.files.stack import stack_columns
from hetanova_edu.files.summary_rows import without_own_summaries, without_summary_rows
from hetanova_edu.files.summary_table import read_summaries, summary_columns, transposed
from hetanova_edu.files.table import Column, Notes, Table
from hetanova_edu.files.words import quote, statistic_named

LAYOUTS = ("columns", "rows", "grid", "summary")


def read_wide(
    groups: object,
    *,
    columns: Sequence[Hashable] | None = None,
    layout: str | None = None,
    blocks: str | None = None,
    **given: Any,
) -> Observations:
    """Read a mapping of groups or a wide table, with the options of `Cells.from_groups`.

    Examples
    --------
    >>> read_wide({"old": [4, 6], "new": [7, None, 11]}).notes
    ('1 missing value was dropped.',)
    """
    checked, names = Options.check(given), [columns] if isinstance(columns, str) else columns
    layout = layout if layout is None else check_choice("layout", layout, LAYOUTS)
    if blocks is not None and (layout not in (None, "grid") or isinstance(groups, Mapping)):
        raise InputError(f"{option_name('blocks')} needs a table with two factors, a grid.")
    if isinstance(groups, Mapping):
        return _read_mapping(groups, names, checked)
    if not (isinstance(groups, File) or is_frame(groups)):
        raise InputError(
            'Give the groups with their names, as in {"old": [4, 6], "new": [7, 9]}, or as a '
            f"DataFrame or a file with a column for each; not as {type(groups).__name__}."
        )
    table = open_table(groups, checked)
    if not table.columns:
        raise InputError("At least two groups are needed for a comparison, and there is none.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # NumPy's, about empty columns.
        if names is None and layout is None and checked.guess:
            _question_tables(table, "grid" if blocks else "columns")
        read = _read_table(table, names, layout if blocks is None else "grid")
    return read if blocks is None else _with_last(blocks, read)


def _read_mapping(
    groups: Mapping[Any, Any], names: Sequence[Hashable] | None, given: Options
) -> Observations:
    given.refuse(FILE_OPTIONS, "a mapping")
    table = Table([group_column(*entry) for entry in groups.items()], given, Notes())
    chosen = table.columns if names is None else _called(names, table)
    for column in chosen:
        if not (column.stores_numbers or column.numeric_share) and len(column.sample) > 1:
            raise second_factor(column, [x for x in chosen if x.numeric][-1:], table)
    return stack_columns(table, [], chosen, "columns", padded=False)


def _read_table(table: Table, names: Sequence[Hashable] | None, layout: str | None) -> Observations:
    guess, said, by_rows = names is None and table.options.guess, layout, layout in ("rows", "grid")
    if layout in (None, "summary") and guess and summary_columns(transposed(table).columns):
        table = transposed(table)
    first = table.columns[0]
    if layout != "summary" and not summary_columns(table.columns):
        table = without_own_summaries(table) if layout in (None, "columns") else table
        table = without_summary_rows(table, _called(names or (), table))
    chosen = table.columns if names is None else _called(names, table)
    labels = row_factors(table, chosen if names else ()) if by_rows else []
    labels = labels or [x for x in table.columns if x not in chosen][:1] or table.columns[:1]
    if names is None and by_rows:
        chosen = chosen[chosen.index(labels[-1]) + 1 :]
    if guess and chosen:
        summaries = len(first.lines) > len(table.lines) and table.grid
        gone = first.take(~np.isin(first.lines, table.lines)).sample if summaries else []
        heads_summaries = any(re.fullmatch(r"\D+", text) for text in gone)
        found, chosen = split_columns(table, chosen, heads_summaries, by_rows)
        if layout is None and summary_columns(chosen, len(chosen)):
            layout = "summary"
        layout = layout or choose_layout(found[0] if found else None, chosen, table)
        labels = [min(found, key=lambda x: x.numeric)] if found and not by_rows else labels
        named = listing(quote(x.name) for x in labels)
        if found and layout == "columns":
            table.notes.caution(f"The column {named} was taken to label the rows, and left out.")
        elif layout == "rows":
            table.notes.append(f"Each row was read as a group, named in {named}.")
    if layout == "summary":
        return read_summaries(table, labels[0], chosen, in_order=names is not None)
    if layout in (None, "columns"):
        if not (said or names):
            _question_headings(chosen, table)
        return stack_columns(table, [], chosen, "columns", padded=True)
    # Last rows with no measurement are an LSD below a column of totals, or the like.
    filled = np.flatnonzero(np.any([x.coded.codes >= 0 for x in chosen], axis=0))
    if filled.size and (end := filled[-1] + 1) < len(table.lines):
        table.notes.caution(f"Left out for having no values: {table.name_rows(slice(end, None))}.")
        whole, table = table.columns, table.take(slice(end))
        labels, chosen = ([table.columns[whole.index(x)] for x in xs] for xs in (labels, chosen))
    return stack_columns(table, labels, chosen, str(layout), padded=True)


def _question_tables(table: Table, as_one: str) -> None:
    """Ask which table is meant, if empty columns part several sets of groups."""
    parts, headed = table.parts(), any(x.above for x in table.columns)
    if len(parts) < 2 or headed or are_replicates(table.columns[1:]):
        return
    numeric = [x for x in table.columns if x.numeric and not x.unnamed]
    totals = find_totals({x: table.numbers(x) for x in numeric}, False)
    groups = [[x for x in part if x in numeric and x not in totals] for part in parts]
    tables = [
        (part, x)
        for part, x in zip(parts, groups, strict=True)
        if not all(statistic_named(y.name) for y in x)
    ]
    several = [(part, x) for part, x in tables if len(names_of(x)) > 1]
    if len(tables) < 2 or not several:
        return
    answers: dict[str, dict[str, Any]] = {}
    names = [name for _, x in tables for name in names_of(x)]
    repeated = len(set(names)) < len(names)
    for part, own in several[:4]:
        plain = part == own and not repeated and not is_serial(table.numbers(own[0]))
        span = f"{column_letters(part[0].field)} to {column_letters(part[-1].field)}"
        choice = {"columns": names_of(own)} if plain else table.only(part)
        answers[f"For the table in columns {span}"] = choice
    later = tables[1][0][0]
    distant = later.field - tables[0][0][-1].field > 2
    if repeated or distant or not later.numeric:
        answers |= {} if repeated else {"If all is one table": {"layout": as_one}}
        problem = "There seem to be several tables side by side. Which do you mean?"
        raise Question(problem, answers, table.grid, fields=[x.field for x in tables[1][0]])
    if len(several) > 1:  # One empty column may be only a margin.
        table.notes.caution(
            "The columns on both sides of an empty one were read as one table. For the first part "
            f"alone, say {options(**next(iter(answers.values())))}."
        )


def _question_headings(columns: list[Column], table: Table) -> None:
    """Ask if two rows of names may give several responses, since their values lie apart."""
    if not columns or not all(x.above for x in columns):
        return
    values = np.array([table.numbers(x) for x in columns])
    for names in (np.array([x.above for x in columns]), np.array([str(x.name) for x in columns])):
        kinds = [*dict.fromkeys(names.tolist())]
        parts = [values[names == kind] for kind in kinds]
        if max(map(np.nanmin, parts)) > min(map(np.nanmax, parts)):
            answers: dict[str, dict[str, Any]] = {
                f"For {quote(x)}": {"columns": [x]} for x in kinds[:3]
            }
            answers["If they are the levels of a factor"] = {"layout": "columns"}
            problem = f"Are {listing(map(quote, kinds))} different measurements?"
            raise Question(problem, answers, table.grid)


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
        shared = [x for x in table.columns if table.grid and name in (x.name, x.above)]
        found += shared or [table.find(name)]
    return found
