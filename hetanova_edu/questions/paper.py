"""Pages to print: a sheet of questions, its key, and tables. Each is one HTML file, complete."""

from collections.abc import Iterable, Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from hetanova_edu.questions import markup, tables
from hetanova_edu.questions.record import LETTERS, RULES, Choice, Question


@cache
def templates() -> Environment:
    """Return the HTML templates of the pages, on paper and on the site."""
    environment = Environment(
        loader=PackageLoader(__package__), autoescape=True, undefined=StrictUndefined
    )
    environment.filters["markdown"] = lambda text: Markup(markup.to_html(text, markup.as_mathml))
    environment.filters["reading"] = markup.reading
    environment.tests["choice"] = lambda part: isinstance(part, Choice)
    environment.globals |= {"LETTERS": LETTERS, "RULES": RULES}
    return environment


def questions_html(questions: Sequence[Question], title: str, *, room: bool = True) -> str:
    """Write the sheet that a student gets. With `room`, each part has space for its working.

    The questions' titles are left out, since they may name the method.
    """
    page = templates().get_template("questions.html")
    return page.render(questions=questions, title=title, room=room)


def key_html(questions: Sequence[Question], title: str, *, note: str = "") -> str:
    """Write the answers, the working and the advice on marking. `note` stands under the title."""
    return templates().get_template("key.html").render(questions=questions, title=title, note=note)


def tables_html(questions: Iterable[Question]) -> str:
    """Write the tables that these questions need, one to a page."""
    needed = {name for question in questions for name in question.tables}
    chosen = [(t, tables.as_markdown(name)) for name, t in tables.TABLES.items() if name in needed]
    page = templates().get_template("tables.html")
    return page.render(tables=chosen, title="Tables of critical values")
