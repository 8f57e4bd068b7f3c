"""Write each page as a notebook too, in the site's folder ``notebooks``, and link to it."""

import base64
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell
from sphinx.application import Sphinx
from sphinx.builders.html import StandaloneHTMLBuilder

from hetanova_edu.course.extension.rebuilding import data_of, remember
from hetanova_edu.course.labels import Place
from hetanova_edu.course.notebooks import cell_of_anchor, page_notebook, split_page
from hetanova_edu.course.sources import source_files
from hetanova_edu.course.wheel import wheel_name, zipped
from hetanova_edu.writing import write_file, write_files

ARCHIVE = "notebooks.zip"
INSTALLING = "reference/install"
NEEDS_PACKAGE = (
    "\n\n*If `hetanova_edu` is not found, follow **Get the package** on the page that you took "
    "this notebook from. Save `{0}` beside the notebook, and run `%pip install {0}` in a cell.*"
)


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
        app.course_pages[name] = context["body"] + footer


def write_notebooks(app: Any, error: Exception | None) -> None:
    """Write the notebooks, now that every page and every place that a link may land is known."""
    if error or app.builder.format != "html":
        return
    repository, course = app.config.course_repository, app.config.course
    data, is_site = course.data if course else {}, app.builder.name == "html"
    pages = {name: split_page(body) for name, body in app.course_pages.items()}
    known = remember(app, "anchors", {name: cell_of_anchor(pages[name]) for name in pages})
    anchors = {name.removeprefix("book/"): cells for name, cells in known.items()}
    for name, parts in pages.items():
        page = name.removeprefix("book/")
        notebook, file = page_notebook(page, parts, anchors, app.outdir, data), Place(page).notebook
        has_code = any(cell.cell_type == "code" for cell in notebook.cells)
        if has_code and repository:
            code = repository.install(file, data_of(app, name))
            notebook.cells.insert(2, new_code_cell(code, id="install-the-package"))
        elif has_code and is_site:
            notebook.cells[1].source += NEEDS_PACKAGE.format(wheel_name())
        text = nbformat.writes(notebook)
        write_file(Path(app.outdir, "notebooks", file), text)
        if repository:
            write_file(Path(app.outdir, "colab", file), repository.for_colab(notebook, file))
        if has_code and is_site:
            _add_links(app, page, text)
    if course and is_site:
        _write_archive(app)


def _add_links(app: Any, page: str, notebook: str) -> None:
    file, path = Place(page).notebook, Path(app.outdir, Place(page).html)
    top, repository = "../" * (page.count("/") + 1), app.config.course_repository
    # On a site opened from disk, a link to the file itself would only show its JSON.
    data = f"data:application/x-ipynb+json;base64,{base64.b64encode(notebook.encode()).decode()}"
    links = [f'<a download="{escape(Path(file).name)}" href="{data}">Download notebook</a>']
    if app.config.course:
        links.append(f'<a href="{top}{ARCHIVE}">All notebooks, with data and homework</a>')
    if repository:
        links.append(f'<a href="{repository.colab(file)}">Open in Colab</a>')
        links.append(f'<a href="{repository.binder(file)}">Open in Binder</a>')
    if f"book/{INSTALLING}" in app.env.found_docs:
        links.append(f'<a href="{top}{Place(INSTALLING).html}">Get the package</a>')
    head, article, rest = path.read_text(encoding="utf-8").partition("<article")
    rest = rest.replace("</h1>", f'</h1><p class="notebook-links">{" ".join(links)}</p>', 1)
    write_file(path, head + article + rest)


def _write_archive(app: Any) -> None:
    """Put a course's data and homework beside its notebooks, and all of them in one zip file."""
    folder = Path(app.outdir, "notebooks")
    data = {folder / name: path.read_bytes() for name, path in app.config.course.data.items()}
    write_files(data | {folder / name: text for name, text in app.config.course_homework.items()})
    files = {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in source_files(folder)
    }
    write_file(Path(app.outdir, ARCHIVE), zipped(files))


def setup(app: Sphinx) -> None:
    """Hook into the writing phase.

    ``course_repository`` is a `Repository`, if there is one, and ``course_homework`` holds the
    text of each homework notebook of a teacher's course.
    """
    vars(app)["course_pages"] = {}
    app.add_builder(NotebookBuilder)
    app.add_config_value("course_repository", None, "html")
    app.add_config_value("course_homework", {}, "")
    app.connect("html-page-context", keep_page)
    app.connect("build-finished", write_notebooks)
