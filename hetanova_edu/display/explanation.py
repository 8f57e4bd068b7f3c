"""A worked solution: headings, paragraphs, formulas and tables."""

import html
from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple

from hetanova_edu.display.formulas import picture, plain
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import escape, paragraph, table_html, table_text


class Heading(NamedTuple):
    """A title (level 1) or the name of a step (level 2)."""

    text: str
    level: int = 2


class Formula(NamedTuple):
    """One displayed line of LaTeX."""

    latex: str


Block = Heading | Formula | str | Table  # A string is a paragraph of plain text.


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    r"""A worked solution, typeset in a notebook and plain text when printed.

    Examples
    --------
    >>> Explanation((Heading("Statistic"), Formula(r"t = \frac{6}{2} = 3")))
    Statistic
    ---------
    <BLANKLINE>
        t = 6 / 2 = 3
    """

    _blocks: tuple[Block, ...]

    def __repr__(self) -> str:
        return "\n\n".join(map(_block_text, self._blocks))

    def _repr_html_(self) -> str:
        return self.to_html()

    def _without(self, said: Container[str]) -> "Explanation":
        """Leave out the paragraphs that have been said elsewhere."""
        return Explanation(tuple(x for x in self._blocks if not (isinstance(x, str) and x in said)))

    def to_html(self, *, offline: bool = False) -> str:
        """Return an HTML fragment; with `offline`, formulas are pictures and need no MathJax."""
        body = "".join(_block_html(block, offline) for block in self._blocks)
        return f'<div class="hetanova-explanation">{body}</div>'


def _block_text(block: Block) -> str:
    if isinstance(block, Heading):
        return f"{block.text}\n{'=-'[block.level - 1] * len(block.text)}"
    if isinstance(block, Formula):
        return "    " + plain(block.latex)
    return paragraph(block) if isinstance(block, str) else table_text(block)


def _block_html(block: Block, offline: bool) -> str:
    if isinstance(block, Heading):
        # Not <h1> to <h6>, which would enter the notebook's table of contents.
        size = "1.2em" if block.level == 1 else "1em"
        return (
            f'<p style="font-size:{size};margin-top:1em"><strong>{escape(block.text)}</strong></p>'
        )
    if isinstance(block, Formula):
        if offline:
            return f'<div style="overflow-x:auto;margin:0.6em 1.5em">{picture(block.latex)}</div>'
        return rf'<div class="math" style="overflow-x:auto">\[{html.escape(block.latex)}\]</div>'
    return f"<p>{escape(block)}</p>" if isinstance(block, str) else table_html(block)
