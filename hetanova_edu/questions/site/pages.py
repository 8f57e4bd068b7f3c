"""The practice pages' HTML, and the versions that their script loads.

Python has worked everything out. The script only compares a typed number with a range.
"""

import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

from hetanova_edu.course.labels import Place
from hetanova_edu.questions import markup, tables
from hetanova_edu.questions.bank import Recipe, bundled
from hetanova_edu.questions.markup import to_html
from hetanova_edu.questions.paper import templates
from hetanova_edu.questions.record import Choice, Part, Question

HERE = Path(__file__).parent
REVIEW = "review"


def assets() -> dict[str, str]:
    """Return the script, and a file of versions for each question, by path from the pages.

    The versions are scripts and not JSON, since a page opened from disk may not fetch.
    """
    files = {"practice.js": (HERE / "practice.js").read_text("utf-8")}
    for name, recipe in bundled().items():
        versions = json.dumps([_version(one) for one in recipe.practice], ensure_ascii=False)
        files[f"versions/{name}.js"] = f"hetanovaVersions[{json.dumps(name)}] = {versions};\n"
    return files


def _version(question: Question) -> dict[str, Any]:
    parts = [_part(part) for part in question.parts]
    return {"text": to_html(question.text), "tables": question.tables, "parts": parts}


def _part(part: Part) -> dict[str, Any]:
    solution = to_html(part.solution)
    fields: dict[str, Any] = {"prompt": to_html(part.prompt), "hint": to_html(part.hint)}
    if place := markup.place(part.section):
        title = to_html(markup.reading(part.section))
        fields["reread"] = f'Reread <a href="../../{escape(place.html)}">{title}</a>.'
    if isinstance(part, Choice):
        options = [[to_html(option), to_html(why)] for option, why in part.options.items()]
        right, key = list(part.options).index(part.right), to_html(part.right)
        return fields | {"options": options, "right": right, "key": key, "solution": solution}
    slips = [[float(x.low), float(x.high), to_html(why)] for why, x in part.diagnosed.items()]
    accepted = [float(part.accepted.low), float(part.accepted.high)]
    return fields | {"range": accepted, "mistakes": slips, "key": part.key, "solution": solution}


def _recipes(*chapters: Place) -> list[Recipe]:
    numbers = {chapter.chapter for chapter in chapters}
    return [recipe for recipe in bundled().values() if recipe.chapter in numbers]


def practice_pages(chapters: Sequence[Place]) -> dict[str, tuple[str, str]]:
    """Return the title and body of each chapter's page and of the review, by name."""
    plans = {one.page: (f"Practice for chapter {one.chapter}", [one]) for one in chapters}
    plans[REVIEW] = ("Mixed review", list(chapters))
    pages = {}
    for name, (title, covered) in plans.items():
        recipes = _recipes(*covered)
        needed = {name for one in recipes for question in one.practice for name in question.tables}
        body = (
            templates()
            .get_template("practice.html")
            .render(
                title=title,
                mixed=name == REVIEW,
                chapters=covered,
                recipes=recipes,
                tables={
                    n: (t, tables.as_markdown(n)) for n, t in tables.TABLES.items() if n in needed
                },
            )
        )
        pages[name] = (title, body)
    return pages


def contents(chapters: Sequence[Place]) -> str:
    """List the practice pages, for the script to add the reader's progress to."""
    rows = [(chapter, _recipes(chapter)) for chapter in chapters]
    return templates().get_template("practice_contents.html").render(rows=rows)


def invitation(chapter: Place) -> str:
    """Write the box that ends a chapter."""
    return (
        '<div class="admonition tip"><p class="admonition-title">Practice</p>'
        f'<p><a href="practice/{escape(chapter.page)}.html">Try {len(_recipes(chapter))} kinds of '
        "question on this chapter</a>, with new numbers each time, or a "
        f'<a href="practice/{REVIEW}.html">mixed review</a>.</p></div>'
    )
