"""Write each page as a notebook too, in the site's folder ``notebooks``, and link to it."""

import base64
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from hetanova_edu.course.labels import Place
from hetanova_edu.course.notebooks import book_notebooks
from hetanova_edu.course.repository import Repository
from hetanova_edu.writing import write_file


class NotebookBuilder(StandaloneHTMLBuilder):
    """Makes only the notebooks, and so saves the time that the theme takes."""

    name = "notebooks"
    search = False

    def handle_page(self, pagename: str, addctx: dict[str, Any], *_: Any, **__: Any) -> None:
        """Keep the page's text, and write no HTML."""
        keep_page(self.app, pagename, "", addctx, None)

    def finish(self) -> None:
        """Copy only the pictures."""
        self.copy_image_files()


def keep_page(app: Any, name: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """Keep a page's HTML for its notebook, with links to the pages on either side."""
    if name in app.env.found_docs:
        steps = {"Previous": context["prev"], "Next": context["next"]}
        links = (f'{w}: <a href="{to["link"]}">{to["title"]}</a>' for w, to in steps.items() if to)
        footer = f'<div id="next-page"><hr><p>{" · ".join(links)}</p></div>'
        app.course_pages[name.removeprefix("book/")] = context["body"] + footer


def write_notebooks(app: Any, error: Exception | None) -> None:
    """Write the notebooks, now that every page and every place that a link may land is known."""
    repository = app.config.course_repository
    for page, notebook in book_notebooks({} if error else app.course_pages, app.outdir).items():
        file = Place(page).notebook
        has_code = any(cell.cell_type == "code" for cell in notebook.cells)
        if repository and has_code:
            notebook.cells.insert(2, new_code_cell(repository.install(), id="install-the-package"))
        text = nbformat.writes(notebook)
        write_file(Path(app.outdir, "notebooks", file), text)
        if repository:
            write_file(Path(app.outdir, "colab", file), repository.for_colab(notebook, file))
        if has_code and app.builder.name == "html":
            _add_links(Path(app.outdir, Place(page).html), file, text, repository)


def _add_links(page: Path, file: str, notebook: str, repository: Repository | None) -> None:
    # On a site opened from disk, a link to the file itself would only show its JSON.
    data = f"data:application/x-ipynb+json;base64,{base64.b64encode(notebook.encode()).decode()}"
    links = f'<a download="{Path(file).name}" href="{data}">Download notebook</a>'
    if repository:
        links += f' <a href="{repository.colab(file)}">Open in Colab</a>'
        links += f' <a href="{repository.binder(file)}">Open in Binder</a>'
    head, article, rest = page.read_text(encoding="utf-8").partition("<article")
    rest = rest.replace("</h1>", f'</h1><p class="notebook-links">{links}</p>', 1)
    page.write_text(head + article + rest, encoding="utf-8")


def setup(app: Sphinx) -> None:
    """Hook into the writing phase. ``course_repository`` is a `Repository`, if there is one."""
    vars(app)["course_pages"] = {}
    app.add_builder(NotebookBuilder)
    app.add_config_value("course_repository", None, "html")
    app.connect("html-page-context", keep_page)
    app.connect("build-finished", write_notebooks)
