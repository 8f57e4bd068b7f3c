"""The tables of an analysis, in full: at the command line there is no ``.table`` to turn to."""

import re
import textwrap
from typing import Any, NamedTuple

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.tables import MOST_ROWS, WIDTH, Section, _as_table
from hetanova_edu.errors import InputError
from hetanova_edu.inference.analyze import Analysis
from hetanova_edu.inference.anova import Anova, anova
from hetanova_edu.inference.comparison import Comparison
from hetanova_edu.methods import METHODS

CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class Study(NamedTuple):
    """The data, and what was made of them."""

    cells: Cells
    tests: Analysis | Anova
    comparisons: list[Comparison]
    method: str
    family: dict[str, Any]  # the options of `compare` that define the first family
    settings: dict[str, Any]  # alpha, n_resamples and rng

    @property
    def random(self) -> bool:
        """Whether any result depends on the seed."""
        drawn = isinstance(self.tests, Anova) and self.tests._tests[0].method.random
        return drawn or METHODS[self.method].random


def sections(study: Study) -> list[Section]:
    """Return the summary, the tests and each family, without the notes on what was read."""
    found = [*study.cells._sections(), *study.tests._sections()]
    if isinstance(study.tests, Anova):
        found += [section for result in study.comparisons for section in result._sections()]
    read = study.cells.notes
    return [x._replace(notes=tuple(note for note in x.notes if note not in read)) for x in found]


def effect_sizes(cells: Cells) -> list[Section]:
    """Return the table of effect sizes, unless the data have no F table."""
    try:
        table = anova(cells).effect_sizes.reset_index()
    except InputError:
        return []
    note = (
        "eta_squared is a term's share of all the variation, and partial_eta_squared its share of "
        "that term's and the error's. omega_squared is a less biased eta_squared, which can be "
        "negative. All come from the F table, so they take the variances to be equal."
    )
    return [Section("Effect sizes", table, (note,))]


def in_parts(section: Section) -> list[Section]:
    """Split a long table into parts that are each short enough to be shown whole."""
    starts = range(0, len(section.table), MOST_ROWS)
    return [
        Section(
            section.title + (" (continued)" if start else ""),
            _as_table(section.table).rows(slice(start, start + MOST_ROWS)),
            section.notes if start == starts[-1] else (),
        )
        for start in starts
    ]


def as_text(study: Study) -> str:
    """Lay out what was read, the summaries, the tests, the comparisons and the effect sizes."""
    cells = study.cells
    parts = [
        part for section in sections(study) + effect_sizes(cells) for part in in_parts(section)
    ]
    read = "\n".join(
        textwrap.fill(x, WIDTH, break_on_hyphens=False)
        for x in ("What was read", cells.origin, *cells.notes)
    )
    return for_terminal("\n\n\n".join([read, *(part.to_text() for part in parts)]))


def for_terminal(text: str) -> str:
    r"""Spell out the characters that a terminal would obey and not show.

    Examples
    --------
    >>> print(for_terminal("\x1b[2J"))
    \x1b[2J
    """
    return CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)
