"""Run the pages in parallel, before Sphinx reads them, and report failed checks.

A page's outputs are kept, and used again while its cells, its data and the library are the same.
"""

import json
import shutil
from pathlib import Path
from typing import Any

from myst_nb.core.read import MystMetadataParsingError, read_myst_markdown_notebook
from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_output
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util import logging
from sphinx.util.console import strip_escape_sequences

from hetanova_edu.course.cache import cache_folder, digest, files_digest, library_version
from hetanova_edu.course.execute import run_notebooks
from hetanova_edu.course.extension.rebuilding import data_of
from hetanova_edu.course.markdown import to_markdown
from hetanova_edu.course.number_check import number_problems
from hetanova_edu.course.quotes import BUILD_VARIABLE, MIME_TYPE, Quote
from hetanova_edu.writing import write_file

logger = logging.getLogger(__name__)


class PageError(SphinxError):
    """A page could not be read, or one of its cells raised an error."""

    category = "The book was not built"


def run_pages(app: Sphinx, env: Any, docnames: list[str]) -> None:
    """Run the pages, and hand each to MyST-NB as a notebook that has its outputs."""
    docnames += sorted(set(app.config.course_run or []) - set(docnames))
    texts = {name: Path(env.doc2path(name)).read_text(encoding="utf-8") for name in docnames}
    pages = {name: _read(name, text) for name, text in texts.items()}
    chosen = docnames if app.config.course_run is None else app.config.course_run
    with_code = [name for name in chosen if any("outputs" in cell for cell in pages[name].cells)]
    _run(app, {name: pages[name] for name in with_code})
    for name in chosen:
        _report_checks(name, texts[name], pages[name])

    def replace_source(app: Sphinx, name: str, source: list[str]) -> None:
        if app.builder.format == "latex":
            _add_markdown(pages[name])
        source[0] = json.dumps(pages[name])

    app.connect("source-read", replace_source, priority=900)


def _read(name: str, text: str) -> NotebookNode:
    try:
        notebook: NotebookNode = read_myst_markdown_notebook(text, add_source_map=True)
    except MystMetadataParsingError as error:
        raise PageError(f"In {name}, options between '---' lines are not YAML. {error}") from None
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        if "remove-input" in tags:  # Notebooks need this code, so the styles hide it instead.
            tags[tags.index("remove-input")] = "notebook-input"
        if "remove-cell" in tags:
            tags.append("raises-exception")  # A failed check is only a warning.
        elif "figure" in cell.metadata.get("mystnb", {}):
            # A figure has a number and a label only if it has an output, even when it is not run.
            cell.outputs = [new_output("display_data", {"text/plain": "(not run)"})]
    return notebook


def _run(app: Sphinx, notebooks: dict[str, NotebookNode]) -> None:
    failed = []
    with cache_folder("outputs", library_version()) as cache:
        kept = {name: cache / _inputs(app, name, notebooks[name]) for name in notebooks}
        waiting = {}
        for name, notebook in notebooks.items():
            if kept[name].exists() and not app.config.course_fresh:
                outputs = json.loads(kept[name].read_bytes())
                for cell, its_outputs in zip(_code_cells(notebook), outputs, strict=True):
                    cell.outputs = from_dict(its_outputs)
            else:
                waiting[name] = notebook
        if app.config.course_fresh:
            shutil.rmtree(cache / "frames", ignore_errors=True)
        (cache / "frames").mkdir(exist_ok=True)
        variables = {"HETANOVA_FRAME_CACHE": str(cache / "frames"), BUILD_VARIABLE: "1"}
        variables["HETANOVA_BOOK_BUILD"] = app.builder.name

        def data(name: str) -> dict[str, Path]:
            return {f"book/{file}": path for file, path in data_of(app, name).items()}

        runs = run_notebooks(waiting, variables, app.config.nb_execution_timeout, data)
        for done, run in enumerate(runs, start=1):
            outcome = "FAILED" if run.error else f"{run.seconds:.0f} s"
            print(f"  [{done}/{len(waiting)}] {run.name} ({outcome})", flush=True)
            if run.error:
                line = notebooks[run.name].metadata.source_map[run.cell]
                logger.error(strip_escape_sequences(run.error), location=(run.name, line))
                failed.append(run.name)
            else:
                outputs = [cell.outputs for cell in _code_cells(notebooks[run.name])]
                write_file(kept[run.name], json.dumps(outputs))
    if failed:
        raise PageError(f"A cell failed in {', '.join(failed)}.")


def _code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _inputs(app: Sphinx, name: str, notebook: NotebookNode) -> str:
    """Return a code for all that a page's outputs depend on, the library aside."""
    cells = [(cell.source, cell.metadata.get("tags")) for cell in _code_cells(notebook)]
    data = data_of(app, name)
    return digest(name, app.builder.name, cells, list(data), files_digest(data.values()))


def _add_markdown(notebook: NotebookNode) -> None:
    """Let Sphinx typeset the tables and worked solutions, which come as HTML."""
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        if "text/html" in output.get("data", {}) and "image/png" not in output.data:
            output.data = {"text/markdown": to_markdown(output.data["text/html"])}


def _report_checks(name: str, text: str, notebook: NotebookNode) -> None:
    quotes = []
    for line, cell in zip(notebook.metadata.source_map, notebook.cells, strict=True):
        for output in cell.get("outputs", []):
            if quote := output.get("data", {}).get(MIME_TYPE):
                quotes.append((line, Quote(*json.loads(quote))))
            elif output.output_type == "error":
                trace = strip_escape_sequences("\n".join(output.traceback))
                logger.warning("this check failed:\n%s", trace, location=(name, line))
    for line, message in sorted(number_problems(text, quotes)):
        logger.warning("%s", message, location=(name, line))


def setup(app: Sphinx) -> None:
    """Hook into the reading phase.

    ``course_run`` lists the pages to run, if not all. With ``course_fresh``, no output is reused.
    """
    app.add_config_value("course_run", None, "")
    app.add_config_value("course_fresh", False, "")
    app.connect("env-before-read-docs", run_pages)
