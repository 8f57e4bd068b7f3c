"""In a teacher's course, chapters keep their numbers, and the teacher's pages are not listed."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment.collectors.toctree import TocTreeCollector

from hetanova_edu.course.labels import Place
from hetanova_edu.course.staging import TEACHERS_PART


def number_chapters(env: Any) -> list[str]:
    """Give each chapter the number in its file's name. Figures and equations follow from that."""
    env.toc_secnumbers = {}
    for name in env.found_docs:
        page = name.removeprefix("book/")
        if (number := Place(page).chapter) and page not in env.config.course.pages:
            env.toc_secnumbers[name] = {"": (number,)}
            env.titles[name]["secnumber"] = [number]
            for link in env.tocs[name].findall(nodes.reference):
                if link["anchorname"]:
                    env.toc_secnumbers[name][link["anchorname"]] = None
                else:
                    link["secnumber"] = [number]
    return []


def replace_numbering(app: Sphinx) -> None:
    """Use `number_chapters` in place of Sphinx's counting, for which it offers no event."""
    if app.config.course and app.builder.format != "latex":
        for listener in app.events.listeners["env-get-updated"]:
            collector = getattr(listener.handler, "__self__", None)
            if isinstance(collector, TocTreeCollector):
                vars(collector)["assign_section_numbers"] = number_chapters


def unlist_teachers_pages(app: Sphinx, doctree: nodes.document) -> None:
    """Take their part out of the contents. They stay on the site, for the teacher and for links."""
    if app.config.course:
        app.env.metadata[app.env.docname]["orphan"] = True  # Or Sphinx warns of each.
        for part in list(doctree.findall(addnodes.toctree)):
            if part["caption"] == TEACHERS_PART:
                part.parent.remove(part)


def setup(app: Sphinx) -> None:
    """Hook in before Sphinx collects the contents."""
    app.connect("builder-inited", replace_numbering)
    app.connect("doctree-read", unlist_teachers_pages, priority=100)
