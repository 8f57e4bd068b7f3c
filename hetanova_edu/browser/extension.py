"""A Sphinx extension that gives every page of the site its Python."""

from pathlib import Path

from sphinx.application import Sphinx

from hetanova_edu.browser.bundle import HERE, page_script, write_downloads
from hetanova_edu.browser.calculator.script import script, style
from hetanova_edu.browser.runtime import NotFetchedError, cache_folder, runtime_files
from hetanova_edu.writing import write_file

CALCULATOR = "book/calculator"


def add_python(app: Sphinx) -> None:
    """Copy Python into the site or, if it cannot be fetched, say what the site will lack."""
    if app.builder.name != "html":
        return
    static, downloads = Path(app.outdir, "_static"), []
    try:
        downloads = write_downloads(static / "python", runtime_files(cache_folder()))
    except NotFetchedError as error:
        print(
            f"{error}\nThe site will have no calculator, and its explorers only their stored "
            "settings. Build it again when you are online."
        )
    write_file(static / "python.js", page_script(downloads))
    write_file(static / "python.css", (HERE / "python.css").read_bytes())
    app.add_js_file("python.js")
    app.add_css_file("python.css")


def add_calculator(app: Sphinx, page: str, *_: object) -> None:
    """Give the calculator's page its form."""
    if page == CALCULATOR and app.builder.name == "html":
        write_file(Path(app.outdir, "_static", "calculator.js"), script())
        write_file(Path(app.outdir, "_static", "calculator.css"), style())
        app.add_js_file("calculator.js", defer="defer")
        app.add_css_file("calculator.css")


def setup(app: Sphinx) -> None:
    """Hook into the start of the build, and the writing of pages."""
    app.connect("builder-inited", add_python)
    app.connect("html-page-context", add_calculator)
