"""A Sphinx extension: the practice pages, a link to them in each chapter, and the tables.

Practice is added to the finished HTML alone, so the notebooks and the PDF hold none of it. A book
without the page ``book/practice/index`` gets no practice.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import ExtensionMetadata

from hetanova_edu.course.labels import Place, page_files
from hetanova_edu.course.sources import course_root
from hetanova_edu.questions import tables
from hetanova_edu.questions.bank import bundled
from hetanova_edu.questions.site import pages
from hetanova_edu.writing import write_files

FOLDER = "book/practice"
INDEX = f"{FOLDER}/index"
SMALL_TEX = r"{\footnotesize\setlength\tabcolsep{3pt}"  # So that twelve columns fit the PDF.
AFTER_NOTEBOOKS = 800  # They are made from each page's HTML, at the default priority of 500.


class CriticalValues(SphinxDirective):
    """``{critical-values} q`` shows that table of `tables.TABLES`, with its caption."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        """Write the table in MyST."""
        name = self.arguments[0]
        text = f"{tables.TABLES[name].caption}\n\n{tables.as_markdown(name)}"
        small, normal = (nodes.raw("", tex, format="latex") for tex in (SMALL_TEX, "}"))
        return [
            nodes.container(
                "", small, *self.parse_text_to_nodes(text), normal, classes=["critical-values"]
            )
        ]


def _chapters(app: Sphinx) -> list[Place]:
    """List the chapters that have questions, if this build is to have practice."""
    if app.builder.name != "html" or INDEX not in app.env.found_docs:
        return []
    asked = {recipe.chapter for recipe in bundled().values()}
    # By the book's own names, since a teacher's page may start with a number too.
    names = sorted(name for name in page_files(course_root()) if Place(name).chapter in asked)
    titles = {name: app.env.titles.get(f"book/{name}") for name in names}
    return [Place(name, title=title.astext()) for name, title in titles.items() if title]


def collect_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Add a page for each chapter and one for the mixed review, and write what they load."""
    # A rebuild that leaves the index alone has changed no question, heading or menu.
    if vars(app).pop("practice_is_due", False):
        chapters = _chapters(app)
        write_files({Path(app.outdir, FOLDER, name): text for name, text in pages.assets().items()})
        for name, (title, body) in pages.practice_pages(chapters).items():
            yield f"{FOLDER}/{name}", {"title": title, "body": body}, "page.html"


def add_links(app: Any, name: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """End each chapter with a link to its practice, and list them all on the index."""
    chapters = _chapters(app)
    if chapters and name == INDEX:
        context["body"] += pages.contents(chapters)
        app.practice_is_due = True
    for chapter in chapters:
        if name == f"book/{chapter.page}":
            context["body"] += pages.invitation(chapter)
    if name == "book/tables" or (chapters and name.startswith(FOLDER)):
        app.add_css_file("practice.css")


def add_styles(app: Sphinx, config: Any) -> None:
    """Have Sphinx copy the styles."""
    config.html_static_path = [*config.html_static_path, str(pages.HERE / "practice.css")]


def setup(app: Sphinx) -> ExtensionMetadata:
    """Hook into the HTML build."""
    app.add_directive("critical-values", CriticalValues)
    app.connect("config-inited", add_styles)
    app.connect("html-collect-pages", collect_pages)
    app.connect("html-page-context", add_links, priority=AFTER_NOTEBOOKS)
    return {}
