"""How a table was read, for a page or a message that lets the user choose its columns."""

from typing import Any, NamedTuple

from hetanova_edu.files.grid import SAMPLE
from hetanova_edu.files.options import Options
from hetanova_edu.files.source import open_table
from hetanova_edu.files.summary_rows import without_summary_rows


class Preview(NamedTuple):
    """A table's columns, and its first 200 rows as text."""

    names: tuple[str, ...]
    numeric: tuple[bool, ...]  # At least half of the cells were meant as numbers.
    distinct: tuple[int, ...]  # the number of different cells
    fields: tuple[int, ...]  # each column's position on a line, from 0
    rows: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]  # of those rows, from 1
    n_rows: int
    notes: tuple[str, ...]
    origin: str


def preview(data: object, **options: Any) -> Preview:
    r"""Read a table as `read_table` does, with the same options, but convert no cell.

    Examples
    --------
    >>> import io
    >>> seen = preview(io.StringIO("Trial\n\ngroup;yield\nLow;4,1\nHigh;7.4o\n"))
    >>> seen.names, seen.numeric, seen.lines
    (('group', 'yield'), (False, True), (4, 5))
    """
    table = without_summary_rows(open_table(data, Options.check(options)))
    top = table.take(slice(SAMPLE))
    return Preview(
        tuple(str(x.name) for x in table.columns),
        tuple(x.numeric for x in table.columns),
        tuple(len(x.coded.labels) for x in table.columns),
        tuple(x.field for x in table.columns),
        tuple(zip(*(x.texts for x in top.columns), strict=True)),
        tuple(top.lines.tolist()),
        len(table.lines),
        tuple(table.notes),
        table.describe(table.columns),
    )
