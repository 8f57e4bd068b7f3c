"""A study as text. Tables are given in full: a terminal has no ``.table`` to turn to."""

import re
import textwrap

from hetanova_edu.display.tables import WIDTH
from hetanova_edu.report.study import Study

CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def as_text(study: Study) -> str:
    """Lay out what was read, the cautions, the summaries, the tests and the comparisons."""
    cells = study.cells
    read = [
        textwrap.fill(text, WIDTH, break_on_hyphens=False)
        for text in ("What was read", cells.origin, *cells.notes)
    ]
    summary = [section.without({*cells.notes, *study.cautions}) for section in cells._sections()]
    sections = [*summary, *study.sections(), *study.effect_sizes()]
    parts = [
        "\n".join(read),
        "\n\n".join(study.cautions),  # Not wrapped, since they may hold flags to be copied.
        *(section.to_text(most_rows=None) for section in sections),
    ]
    return for_terminal("\n\n\n".join(part for part in parts if part))


def for_terminal(text: str) -> str:
    r"""Spell out the characters that a terminal would obey and not show.

    Examples
    --------
    >>> print(for_terminal("\x1b[2J"))
    \x1b[2J
    """
    return CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)
