"""From a grid to a table: cut it out, name its columns, and keep the rows of data."""

import re
from collections.abc import Sequence

import numpy as np

from hetanova_edu.errors import InputError, listing, option, plural
from hetanova_edu.files import cut
from hetanova_edu.files.grid import SAMPLE, Grid, column_letters
from hetanova_edu.files.header import crossed_names, find_header, is_units
from hetanova_edu.files.numerals import decimal_shown, looks_numeric
from hetanova_edu.files.options import Options
from hetanova_edu.files.questions import Place
from hetanova_edu.files.table import Column, Notes, Table
from hetanova_edu.files.words import MISSING, counted, key, quote, ranges, tidy


def extract_table(grid: Grid, options: Options, wanted: Sequence[str], notes: Notes) -> Table:
    """Name the grid's columns and keep the rows of data. `wanted` starts with the response."""
    grid = cut.without_skipped(grid, options, notes)
    if not len(grid.cells):
        raise InputError("There is nothing in the file.")
    if options.guess:
        grid = cut.without_side_tables(grid, wanted, notes)
    head = grid.take(slice(SAMPLE + (options.header_line or 0)))
    rows, width = head.cells.tolist(), grid.cells.shape[1]
    top = find_header(rows, head.lines.tolist(), options.header_line, wanted, options.guess, head)
    heading = f"Sheet {quote(grid.sheet)}. " if grid.sheet else ""
    above = [""] * width
    if top is None:
        data, names = grid, [column_letters(j) for j in range(width)]
        heading += "No column names."
        if options.guess:
            data = cut.without_text_below(data, grid, names, options, notes)
    else:
        crossed = crossed_names(rows, top) if options.guess and not wanted else None
        top, names, above = crossed or (top, [*map(tidy, rows[top])], above)
        header = [top - 1, top] if crossed else [top]
        data = grid.take(slice(top + 1, None))
        heading += f"Column names: {plural(grid.unit, len(header))} {ranges(grid.lines[header])}."
        if top and not crossed:
            notes.append(f"The column names were taken from {grid.place(top)}.")
        if options.guess:
            data = _without_headings(data, notes)
            data = cut.without_text_below(data, grid, names, options, notes)
            data = cut.without_repeated_names(data, grid, top, options, notes)
        _check_widths(data, grid.take([max(header, key=grid.lengths.__getitem__)]))
    if not len(data.cells):
        found = listing(map(quote, filter(None, names)))
        raise InputError(f"The file has column names ({found}) but no rows of data below them.")
    _fill_merged(data, names, wanted)
    used = [j for j, name in enumerate(names) if name or (data.cells[:, j] != "").any()]
    columns = [_column(data, j, names[j] or f"Unnamed: {j}", above[j]) for j in used]
    seen = decimal_shown([cell for cell in data.cells[:SAMPLE].flat if isinstance(cell, str)])
    return Table(columns, options, notes, grid, seen, heading)


def _check_widths(data: Grid, header: Grid) -> None:
    """Refuse a row whose values would fall under the wrong names."""
    width = int(header.lengths[0])
    longer = data.take(data.lengths > width)
    spilt = (longer.cells[:, width:] != "").any(axis=1)
    if data.separator == "," and 0 < len(longer.cells) < len(data.cells) and width > 1:
        # In "a,4,1," under "group,yield,note", the 1 has slipped into the empty note.
        usual = data.cells[data.lengths <= width, width - 1][:SAMPLE]
        slipped = np.char.isdecimal(longer.cells[:, width - 1].astype(str))
        spilt |= slipped & (not any(map(looks_numeric, usual)))
    for i in np.flatnonzero(spilt).tolist():
        if any(map(looks_numeric, longer.cells[i])):  # Otherwise it is a footnote, with commas.
            text = str(data.separator).join(longer.cells[i, : longer.lengths[i]])
            raise InputError(
                f"There are {counted(width, 'column name')} on {header.place(0)}, but "
                f"{longer.place(i)}, {quote(text)}, has {longer.lengths[i]} values. If a label or "
                f"a number holds a {data.separator!r}, put quotation marks round it. If the names "
                f"are on another line, give it, as in {option('header_line', 3)}."
            )


def _without_headings(data: Grid, notes: Notes) -> Grid:
    """Leave out units or questions below the header."""
    for _ in range(min(3, len(data.cells) - 1)):
        first, below = data.cells[0], data.cells[1:SAMPLE]
        over_numbers = [
            j for j in np.flatnonzero(first != "") if any(map(looks_numeric, below[:, j]))
        ]
        # An observation would share a label with the others, or have a number, however mistyped.
        signs = [
            looks_numeric(x) or tidy(x) in MISSING or x in below[:, j]
            for j, x in enumerate(first)
            if x != ""
        ]
        mistyped = any(re.match(r"\W?\d", str(first[j])) for j in over_numbers)
        observed = mistyped or np.mean(signs) >= 0.25
        if not over_numbers or (observed and not is_units(first)):
            break
        notes.append(f"The heading on {data.place(0)}, {quote(data.text(0))}, was left out.")
        data = data.take(slice(1, None))
    return data


def _fill_merged(data: Grid, names: list[str], wanted: Sequence[str]) -> None:
    """Give a merged label to every row beside it. A merged measurement was made only once."""
    factors = set(map(key, wanted[1:]))
    for j, first, last in (cells for cells in data.merged if cells[1] in data.lines):
        start, stop = np.searchsorted(data.lines, [first, last + 1])
        cell = data.cells[start, j]
        like_a_label = isinstance(cell, str) or (cell.is_integer() and j < len(names) - 1)
        if key(names[j]) in factors if wanted else like_a_label:
            data.cells[start:stop, j] = cell


def _column(data: Grid, j: int, name: str, above: str) -> Column:
    def where(line: int) -> Place:
        text = f"column {quote(name)}, {data.unit} {line}"
        if not data.separator:
            text += f" (cell {column_letters(j)}{line})"
        return Place(text, name, line, j)

    return Column(name, data.cells[:, j], data.lines, where, j, above)
