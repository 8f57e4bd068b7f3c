"""Tables as plain text and as HTML, and the base class of results that print as one."""

import html
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Container
from itertools import islice
from typing import NamedTuple

import numpy as np

from hetanova_edu.display.numbers import column_text, p_text
from hetanova_edu.display.table import Table

MOST_ROWS = 70  # Enough for the 66 pairs of twelve cells.
WIDTH = 96


def escape(text: object) -> str:
    """Make text safe for HTML, where MathJax would otherwise typeset ``$5-$10``."""
    escaped = html.escape(str(text))
    if "$" in escaped or "\\" in escaped:
        # MathJax finds no delimiter that is split between elements.
        escaped = escaped.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    return escaped


def paragraph(text: str) -> str:
    """Wrap prose for a terminal."""
    return textwrap.fill(text, WIDTH, break_on_hyphens=False, break_long_words=False)


def _interval_text(table: Table) -> dict[str, list[str]]:
    """Write an estimate and its limits with one number of decimals."""
    floats = [name for name, column in table.columns.items() if column.dtype.kind == "f"]
    names = [name for name in floats if name in ("estimate", "lower", "upper")]
    se = float(table["se"].min()) if names and "se" in floats else 0
    text = iter(column_text(np.ravel([table[name] for name in names]), se))
    return {name: list(islice(text, len(table))) for name in names}


def _as_text(table: Table, most_rows: int | None) -> list[tuple[str, list[str], bool]]:
    """Return each column's heading, its entries, and whether it is numeric."""
    table, columns = table.rows(slice(most_rows)), []
    interval = _interval_text(table)
    for name, column in table.columns.items():
        numeric = column.dtype.kind in "fiu"
        if name in interval:
            entries = interval[name]
        elif name == "p_value" and numeric:
            entries = ["" if np.isnan(p) else p_text(p) for p in column]
        elif name in ("mean", "median", "m", "fitted") and numeric:
            entries = column_text(column, table.precision)
        elif column.dtype.kind == "b":
            entries = ["yes" if value else "no" for value in column]
        else:
            entries = column_text(column) if numeric else [str(value) for value in column]
        columns.append((name, entries, numeric))
    return columns


def _more_rows(table: Table, most_rows: int | None) -> list[str]:
    if most_rows is None or len(table) <= most_rows:
        return []
    return [f"The first {most_rows} of {len(table):,} rows; the result's .table has them all."]


def table_text(table: Table, most_rows: int | None = MOST_ROWS) -> str:
    """Lay a table out in aligned columns, without its index."""
    padded = []
    for name, entries, numeric in _as_text(table, most_rows):
        width = max(map(len, [name, *entries]))
        padded.append([(str.rjust if numeric else str.ljust)(x, width) for x in [name, *entries]])
    lines = ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
    return "\n".join([*lines, *_more_rows(table, most_rows)])


def table_html(table: Table, most_rows: int | None = MOST_ROWS) -> str:
    """Write a table as HTML that scrolls sideways on a narrow screen."""
    head, columns = [], []
    for name, entries, numeric in _as_text(table, most_rows):
        prose = max(map(len, entries), default=0) > 40
        style = f"text-align:{'right' if numeric else 'left'};"
        style += "min-width:16em" if prose else "white-space:nowrap"
        head.append(f'<th scope="col" style="{style}">{escape(name)}</th>')
        columns.append([f'<td style="{style}">{escape(entry)}</td>' for entry in entries])
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    return (
        '<div style="overflow-x:auto"><table class="dataframe hetanova" style="margin-left:0">'
        f"<thead><tr>{''.join(head)}</tr></thead><tbody>{body}</tbody></table></div>"
    ) + "".join(f"<p>{note}</p>" for note in _more_rows(table, most_rows))


class Section(NamedTuple):
    """A table with a title and any cautions above it, and notes below."""

    title: str
    table: Table
    notes: tuple[str, ...]
    cautions: tuple[str, ...] = ()

    def without(self, said: Container[str]) -> "Section":
        """Leave out the notes and cautions that have been said elsewhere."""
        return self._replace(
            notes=tuple(note for note in self.notes if note not in said),
            cautions=tuple(caution for caution in self.cautions if caution not in said),
        )

    def to_text(self, most_rows: int | None = MOST_ROWS) -> str:
        """Lay the section out for a terminal; with `most_rows` None, every row."""
        parts = [
            paragraph(self.title),
            *self.cautions,  # Not wrapped, since they may hold a call to be copied.
            table_text(self.table, most_rows),
            "\n".join(map(paragraph, self.notes)),
        ]
        return "\n\n".join(part for part in parts if part)

    def to_html(self, most_rows: int | None = MOST_ROWS) -> str:
        """Write the section as an HTML fragment; with `most_rows` None, every row."""
        cautions = "".join(
            f'<p style="border-left:4px solid #e69f00;padding-left:0.7em">{escape(caution)}</p>'
            for caution in self.cautions
        )
        notes = "<br>".join(
            f"<strong>{escape(note)}</strong>" if note.startswith("Caution") else escape(note)
            for note in self.notes
        )
        return (
            f'<div class="hetanova-result"><p><strong>{escape(self.title)}</strong></p>'
            f"{cautions}{table_html(self.table, most_rows)}"
            f'<p class="hetanova-footer" style="font-size:0.85em">{notes}</p></div>'
        )


class Printable(ABC):
    """Something that shows the same sections in a terminal and in a notebook."""

    @abstractmethod
    def _sections(self) -> list[Section]:
        """Say what to show."""

    def __repr__(self) -> str:
        return "\n\n".join(section.to_text() for section in self._sections())

    def _repr_html_(self) -> str:
        return "".join(section.to_html() for section in self._sections())
