"""Take the slides out of a page, and leave a timed plan of the lecture in their place."""

from pathlib import PurePosixPath

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from hetanova_edu.slides.extension.directives import borrowed, deck, lecture, notes, slide

logger = logging.getLogger(__name__)

WITH_SLIDES = ("html", "dummy")  # The builders of the site, and of `hetanova book --check`.


def split_page(app: Sphinx, doctree: nodes.document) -> None:
    """Turn each ``###`` section into a slide, and a line of the plan."""
    if not (mark := doctree.next_node(lecture)):
        _remove_strays(doctree, "this needs a {lecture} under the page's title")
        return
    slides, minute = deck(), 0.0
    file = f"{PurePosixPath(app.env.docname).name}-slides.html"
    for part in _sections(mark.parent):
        start, lines = minute, nodes.enumerated_list(enumtype="arabic", start=len(slides) + 2)
        for section in _sections(part):
            part.remove(section)
            slides += (made := _slide(section, part[0].astext(), minute))
            lines += _line(made, file)
            minute += made["minutes"]
            doctree.ids.update(dict.fromkeys(made["ids"], made))
        if minute > start:
            part.insert(1, nodes.paragraph(text=f"Minutes {start:g} to {minute:g}."))
        if lines.children and app.builder.format == "html":
            part += lines
    _remove_strays(doctree, "this belongs on a slide, under a ### heading")
    if app.builder.name in WITH_SLIDES:
        doctree += slides
    if app.builder.name != "html":
        mark.parent.remove(mark)


def _sections(parent: nodes.Element) -> list[nodes.section]:
    return [child for child in parent if isinstance(child, nodes.section)]


def _slide(section: nodes.section, part: str, start: float) -> slide:
    title, *body = section.children
    spoken = [node for node in body if isinstance(node, notes)]
    return slide(
        "",
        nodes.paragraph("", "", *title.children, classes=["slide-title"]),
        nodes.container("", *(node for node in body if node not in spoken), classes=["slide-body"]),
        *spoken,
        ids=section["ids"],
        part=part,
        start=start,
        minutes=sum(node["minutes"] for node in spoken),
    )


def _line(made: slide, file: str) -> nodes.list_item:
    """Name a slide, with a link to it, its minutes and its notes."""
    title = nodes.strong("", "", *made[0].deepcopy().children)
    link = nodes.reference("", "", title, refuri=f"{file}#{made['ids'][0]}", internal=True)
    line = nodes.list_item("", heading := nodes.paragraph("", "", link), ids=made["ids"])
    if made["minutes"]:
        heading += nodes.Text(f" ({made['minutes']:g} min)")
    for spoken in made.findall(notes):
        line += spoken.deepcopy().children
    return line


def _remove_strays(doctree: nodes.document, message: str) -> None:
    for node in list(doctree.findall(lambda node: isinstance(node, notes | borrowed))):
        logger.warning(message, location=node)
        node.parent.remove(node)


def setup(app: Sphinx) -> None:
    """Split each page before Sphinx lists its sections."""
    app.connect("doctree-read", split_page, priority=400)
