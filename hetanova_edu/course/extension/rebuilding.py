"""In a rebuild, read and write only the pages that a change can have reached.

A page is read again if its text, its data or the library has changed, or if it had a warning. Other
pages quote its titles and numbers, so if any of those has changed, every page is written again.
"""

import json
import logging
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from hetanova_edu.course.cache import digest, files_digest, library_version
from hetanova_edu.writing import write_file


def remember(app: Sphinx, name: str, new: dict[str, Any]) -> dict[str, Any]:
    """Store something about each page that was just written, and return it for all pages."""
    path = Path(app.doctreedir, f"{name}.json")
    known = json.loads(path.read_bytes()) if path.exists() else {}
    known = {page: item for page, item in (known | new).items() if page in app.env.found_docs}
    write_file(path, json.dumps(known))
    return known


def data_of(app: Sphinx, name: str) -> dict[str, Path]:
    """Return the files that a page's cells can read: the course's, if the page is the teacher's."""
    course = app.config.course
    return dict(course.data) if course and name.removeprefix("book/") in course.own_files else {}


def changed_pages(app: Any, env: Any, *changes: Any) -> list[str]:
    """Name the pages to read again. Sphinx's own test, by files' dates, knows no library."""
    earlier = remember(app, "inputs", {})
    for name in env.found_docs:
        data = data_of(app, name)
        files = files_digest([Path(env.doc2path(name)), *data.values()])
        app.course_inputs[name] = digest(library_version(), files, list(data))
    remember(app, "inputs", dict.fromkeys(env.found_docs))  # Until this build has finished.
    return [name for name, inputs in app.course_inputs.items() if earlier.get(name) != inputs]


def note_outline(app: Any, doctree: nodes.document) -> None:
    """Note all that other pages can take from this one."""
    outline: list[object] = []
    for node in doctree.findall(nodes.Element):
        if node["ids"] or node["names"]:
            outline.append((node.tagname, node["ids"], node["names"]))
        if isinstance(node, nodes.title | nodes.caption | nodes.term | nodes.rubric):
            outline.append(node.astext())
        if isinstance(node, addnodes.pending_xref) and node.get("refdomain") == "cite":
            outline.append(node["reftarget"])  # The list of references holds what is cited.
    app.course_outlines[app.env.docname] = digest(outline)


def pages_to_write(app: Any, env: Any) -> list[str]:
    """Name every page if an outline has changed."""
    earlier = remember(app, "outlines", {})
    return [] if remember(app, "outlines", app.course_outlines) == earlier else list(env.found_docs)


class Warnings(logging.Filter):
    """Makes a page with a warning count as changed, and names the teacher's file, not its copy."""

    def __init__(self, app: Any) -> None:
        super().__init__()
        self.app = app

    def filter(self, record: Any) -> bool:
        """Let every warning through."""
        app, place = self.app, f"{getattr(record, 'location', '')} {record.msg}"
        pages = [name for name in app.course_inputs if str(app.env.doc2path(name)) in place]
        app.course_inputs |= dict.fromkeys(pages or app.course_inputs)
        own = app.config.course.own_files if app.config.course else {}
        for name in pages:
            if (path := own.get(name.removeprefix("book/"))) and getattr(record, "location", None):
                # A notebook's lines are not those of the text that was made from it.
                line = record.location.rpartition(":")[2] if path.suffix == ".md" else ""
                record.location = f"{path}:{line}" if line.isdecimal() else str(path)
        return True


def watch_warnings(app: Any) -> None:
    """Add the filter, after Sphinx's own have worked out where each warning is."""
    for handler in logging.getLogger("sphinx").handlers:
        if handler.level == logging.WARNING:
            handler.addFilter(Warnings(app))


def finish(app: Any, error: Exception | None) -> None:
    """Record what the pages were built from, and delete the pictures that none shows any more."""
    if not error:
        remember(app, "inputs", app.course_inputs)
        shown = {name for _, name in app.env.images.values()}
        for path in Path(app.outdir, "_images").glob("*.*"):
            if path.name not in shown:
                path.unlink()


def setup(app: Sphinx) -> None:
    """Hook into each phase. ``course`` is the teacher's `Course`, if there is one."""
    vars(app).update(course_inputs={}, course_outlines={})
    app.add_config_value("course", None, "")
    app.connect("builder-inited", watch_warnings)
    app.connect("env-get-outdated", changed_pages)
    app.connect("doctree-read", note_outline, priority=900)
    app.connect("env-updated", pages_to_write)
    app.connect("build-finished", finish, priority=900)
