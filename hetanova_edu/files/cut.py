"""Cut the table out of a grid, leaving behind the other tables and the text around it."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hetanova_edu.data.observations import Positions
from hetanova_edu.errors import listing, options
from hetanova_edu.files.grid import SAMPLE, Grid, column_letters
from hetanova_edu.files.header import row_naming
from hetanova_edu.files.numerals import looks_numeric
from hetanova_edu.files.options import Options, within
from hetanova_edu.files.questions import Question
from hetanova_edu.files.table import Notes
from hetanova_edu.files.words import MISSING, NO_NUMBER, key, quote, ranges, tidy


def without_skipped(grid: Grid, given: Options, notes: Notes) -> Grid:
    """Leave out the lines and columns that the options name."""
    if (lines := within(grid.lines, given.skip_lines)).any():
        notes.append(f"Skipped as asked: {grid.unit} {ranges(grid.lines[lines])}.")
        grid = grid.take(~lines)
    if (fields := np.flatnonzero(within(np.arange(grid.cells.shape[1]), given.skip_columns))).size:
        notes.append(f"Skipped as asked: column {listing(map(column_letters, fields.tolist()))}.")
        grid = _without_columns(grid, fields)
    return grid


def _without_columns(grid: Grid, fields: Positions) -> Grid:
    """Empty some columns, so that the others keep their letters."""
    cells = grid.cells.copy()
    cells[:, fields] = ""
    return replace(grid, cells=cells).take((cells != "").any(axis=1))


def without_side_tables(grid: Grid, wanted: Sequence[str], notes: Notes) -> Grid:
    """Leave out what lies beyond an empty column and has rows of its own, like Excel's output."""
    head = grid.cells[:SAMPLE]
    filled = np.flatnonzero((head != "").any(axis=0))
    blocks = np.split(filled, np.flatnonzero(np.diff(filled) > 1) + 1)
    if len(blocks) == 1:
        return grid
    numbers = np.vectorize(looks_numeric)(head)
    words = ~numbers & np.vectorize(lambda cell: key(cell) not in NO_NUMBER)(head)
    words_below_numbers = (words & (np.cumsum(numbers, axis=0) > 0)).any(axis=0)

    def holds(fields: Positions, names: Sequence[str]) -> bool:
        return row_naming(head[:, fields].tolist(), names) is not None

    def is_output(block: Positions) -> bool:
        return bool(words_below_numbers[block[1:]].sum() > 1)

    tables = [x for x in blocks if numbers[:, x].sum() > 2 and not is_output(x)]
    if not tables:
        return grid
    main = next((x for x in tables if holds(x, wanted[:1])), tables[0])
    rows = numbers[:, main].any(axis=1)
    top = max(rows.argmax() - 1, 0)
    names, labels = {*head[top, main]}, {*head[:, main][words[:, main]]}
    for block in blocks:
        if block is main or (holds(np.union1d(block, main), wanted) and not holds(main, wanted)):
            continue
        own = numbers[:, block].any(axis=1)
        labelled = len(block) > 1 and (own & words[:, block].any(axis=1)).any()
        other_rows = labelled and (own != rows).sum() > rows.sum() / 5
        # A table that would serve as well stays, so that the reader asks which is meant.
        if wanted:
            rival = holds(block, wanted) and own.sum() > rows.sum() / 2
        else:
            rival = (words[top, block] & numbers[:, block].any(axis=0)).sum() > 1
        # Working by hand lists the table's names down a column, or its labels among numbers.
        quoted = (
            (labels if words_below_numbers[j] else names) & {*head[words[:, j], j]} for j in block
        )
        lists_names = any(len(x) > 1 for x in quoted)
        if lists_names or (labelled and is_output(block)) or (other_rows and not rival):
            span = " to ".join(dict.fromkeys(map(column_letters, block[[0, -1]])))
            notes.append(f"Another table, in column {span}, was left out.")
            grid = _without_columns(grid, block)
    return grid


def without_repeated_names(data: Grid, whole: Grid, top: int, given: Options, notes: Notes) -> Grid:
    """Join the parts of a table whose names come again, unless they may be different tables."""
    header, again = whole.cells[top], np.arange(len(data.cells))
    for j, name in enumerate(header):
        again = again[data.cells[again, j] == name]
    if not len(again) or all(looks_numeric(name) for name in header if name != ""):
        return data
    second, last = data.lines[again[0]], data.lines[-1]
    first_only = given.with_lines("skip_lines", range(second, last + 1))
    parts = data.cells[: again[0]][:SAMPLE], data.cells[again[0] + 1 :][:SAMPLE]
    before, after = ({x for x in part.flat if not looks_numeric(x)} for part in parts)
    problem = f"The column names come again ({data.unit} {listing(data.lines[again], most=5)})"
    parted = again[0] > 0 and second - 1 > data.lines[again[0] - 1]
    if parted and parts[1].size and after - NO_NUMBER - MISSING - {*header} <= before:
        ends = [*data.lines[again[1:]], last + 1]
        others = itertools.chain(range(whole.lines[top], second), range(ends[0], last + 1))
        answers = {
            "For the first table": first_only,
            "For the second": given.with_lines("skip_lines", others),
            "If all is one table": given.with_lines("skip_lines", data.lines[again]),
        }
        raise Question(f"{problem}. Which table do you mean?", answers, whole, data.lines[again])
    notes.caution(
        f"{problem}; all is read as one table. For the first part alone, say "
        f"{options(**first_only)}."
    )
    return data.take(np.delete(np.arange(len(data.cells)), again))


def without_text_below(
    data: Grid, whole: Grid, names: list[str], given: Options, notes: Notes
) -> Grid:
    """Leave out footnotes and an analysis of the data. Ask about any other table below a gap."""
    n = len(data.cells)
    last = range(n - 1, max(n - 20, -1), -1)
    end = next((i + 1 for i in last if any(map(looks_numeric, data.cells[i]))), n)
    after_gap = np.flatnonzero(np.diff(data.lines) > 1)[-SAMPLE:] + 1
    marked = [i for i in range(end, n) if re.match(r"[#*] ?\w+ |\w+: ", data.text(i))]
    header = ", ".join(filter(None, names))
    for i in sorted([*after_gap, *marked]):
        if not _is_prose(data, i) or (i < end and not any(map(looks_numeric, data.cells[0]))):
            continue
        if i < end and data.text(i) == header:
            continue
        text = f"{data.place(i)}, {quote(data.text(i))}"
        # Excel's output has a row for each column of the data.
        analysis = any(len({*names} & {*x} - {""}) > 1 for x in data.cells[i:].T)
        if i >= end or (analysis and data.text(i + 1) != header):
            notes.append(f"The text from {text}, to the end was left out.")
            return data.take(slice(i))
        body = next(k for k in range(i, n) if any(map(looks_numeric, data.cells[k])))
        rest, above = range(data.lines[i], data.lines[-1] + 1), range(1, data.lines[i])
        answers = {"For the first table": given.with_lines("skip_lines", rest)}
        if sum(map(bool, data.cells[body - 1])) > 1:  # It has names of its own.
            answers["For the second"] = given.with_lines("skip_lines", above)
        answers["If all is one table"] = given.with_lines("skip_lines", data.lines[i:body])
        raise Question(f"A second table seems to begin on {text}.", answers, whole, [data.lines[i]])
    return data


def _is_prose(data: Grid, row: int) -> bool:
    """Tell a line of text from an observation whose value is missing or mistyped."""
    filled = np.flatnonzero(data.cells[row] != "")
    words = [tidy(cell) for cell in data.cells[row, filled]]
    if any(x in MISSING or looks_numeric(x) or re.fullmatch(r"\S*\d\S*", x) for x in words):
        return False
    return int((data.cells[:, filled[0]] == data.cells[row, filled[0]]).sum()) == 1
