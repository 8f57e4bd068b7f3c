"""Turn a question's Markdown into HTML, with formulas in the form that each output shows."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from hetanova_edu.course.labels import Place, find_label

Formula = Callable[[str, bool], str]  # From TeX, and whether it has a line to itself, to HTML.


def for_mathjax(tex: str, display: bool) -> str:
    """Write a formula for MathJax, which the site and Moodle both load."""
    return rf"\[{escape(tex)}\]" if display else rf"\({escape(tex)}\)"


def as_mathml(tex: str, display: bool) -> str:
    """Write a formula that a browser draws by itself, with no script and no network."""
    from latex2mathml.converter import convert

    return convert(tex, display="block" if display else "inline")


@cache
def _parser(formula: Formula) -> MarkdownIt:
    # A label such as <b> stays text, and so do the signs in "$5 to $10".
    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.use(dollarmath_plugin, allow_space=False, allow_digits=False, allow_labels=False)

    def render(_: Any, tokens: Any, index: int, *__: Any) -> str:
        return formula(tokens[index].content.strip(), tokens[index].type == "math_block")

    parser.add_render_rule("math_inline", render)
    parser.add_render_rule("math_block", render)
    return parser


@lru_cache(maxsize=4096)  # Versions share most of their prompts, hints and mistakes.
def to_html(text: str, formula: Formula = for_mathjax) -> str:
    r"""Render Markdown. A lone paragraph loses its tags, so that it can stand in a line.

    Examples
    --------
    >>> print(to_html("Is *t* < $\\alpha$?"))
    Is <em>t</em> &lt; \(\alpha\)?
    """
    html = str(_parser(formula).render(text)).strip()
    if html.startswith("<p>") and html.index("</p>") == len(html) - len("</p>"):
        return html.removeprefix("<p>").removesuffix("</p>")
    return html


def markdown_table(headings: Iterable[object], rows: Iterable[Iterable[object]]) -> str:
    """Write a table whose first column holds labels, and whose others are aligned on the right."""
    top = list(headings)
    rule = [":--", *("--:" for _ in top[1:])]
    lines: list[Iterable[object]] = [top, rule, *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def place(section: str) -> Place | None:
    """Find a part's section, unless it names none, or one that this edition of the book lacks."""
    try:
        return find_label(section)
    except KeyError:
        return None


def reading(section: str) -> str:
    """Name the section to read again, in Markdown.

    Examples
    --------
    >>> reading("tukey-msd")
    'Chapter 3, “...”'
    """
    found = place(section)
    if not found:
        return ""
    return f"Chapter {found.chapter}, “{found.title}”" if found.chapter else f"“{found.title}”"
