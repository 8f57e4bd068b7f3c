"""Put the book's own figures and questions on slides, so that none is written or run twice."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging

from hetanova_edu.slides.extension.directives import borrowed, slide

logger = logging.getLogger(__name__)

BORROWED = re.compile(r"^[ :`]+\{borrow\} +(\S+)", re.MULTILINE)
LABEL = re.compile(r"^(?:\((\S+)\)=| +name: (\S+))", re.MULTILINE)  # Any block's, or a figure's.


class FillBorrowed(SphinxPostTransform):
    """Replace each ``{borrow}`` by a copy of what it names."""

    default_priority = 1  # Before outputs are chosen and references resolved, so the copy's are.

    def run(self, **_: Any) -> None:
        """Fill this page's slides."""
        self.doctree_of = cache(self.env.get_doctree)
        self.fill(self.document, ())

    def fill(self, parent: nodes.Element, within: tuple[str, ...]) -> None:
        """Fill the places in `parent`, which was itself borrowed through the labels `within`."""
        for place in list(parent.findall(borrowed)):
            copy = nodes.container("", *self.find(place, within))
            self.fill(copy, (*within, place["label"]))
            for node in copy.findall(nodes.Element):
                node["ids"] = []
                if isinstance(node, addnodes.pending_xref):
                    node["refdoc"] = self.env.docname
            place.parent.replace(place, copy.children)

    def find(self, place: borrowed, within: tuple[str, ...]) -> list[nodes.Node]:
        """Copy what a label names; or warn, and return nothing."""
        label = place["label"]
        page, anchor = self.env.domaindata["std"]["anonlabels"].get(label, (None, None))
        found: Any = self.doctree_of(page).ids.get(anchor) if page else None
        if label in within:
            logger.warning("the slide %r borrows itself", label, location=place)
        elif isinstance(found, slide):
            return list(found[1].deepcopy().children)
        elif isinstance(found, nodes.figure):
            return [_picture(found, label)]
        elif isinstance(found, nodes.admonition):
            return [found.deepcopy()]
        else:
            logger.warning("no figure, question or slide has the label %r", label, location=place)
        return []


def _picture(figure: nodes.figure, label: str) -> nodes.container:
    """Give a figure its number in the book, in place of its caption."""
    link = addnodes.pending_xref(
        "", nodes.inline(), refdomain="std", reftype="numref", reftarget=label, refexplicit=False
    )
    parts = [part.deepcopy() for part in figure if not isinstance(part, nodes.caption)]
    source = nodes.paragraph("", "", link, classes=["source"])
    return nodes.container("", *parts, source, classes=["picture"])


def lenders(env: Any) -> dict[str, set[str]]:
    """Return the pages that each page borrows from, directly or through another deck.

    The sources are searched, since this is needed before any page is run or read.
    """
    texts = {name: Path(env.doc2path(name)).read_text(encoding="utf-8") for name in env.found_docs}
    home = {"".join(label): name for name in texts for label in LABEL.findall(texts[name])}
    direct = {
        name: {home[label] for label in BORROWED.findall(text) if label in home}
        for name, text in texts.items()
    }
    found = {}
    for name, pages in direct.items():
        while more := set().union(*(direct[page] for page in pages)) - pages:
            pages = pages | more
        found[name] = pages
    return found


def note_lenders(app: Any, env: Any, docnames: list[str]) -> None:
    """Run the pages that a chosen deck borrows from, and rewrite a deck when they change."""
    needed = lenders(env)
    if chosen := app.config.course_run:
        app.config.course_run = sorted(set(chosen).union(*(needed[name] for name in chosen)))
    app.slides_outdated = [name for name, pages in needed.items() if pages & set(docnames)]


def setup(app: Sphinx) -> None:
    """Hook in before the pages are run, and before each is written."""
    app.connect("env-before-read-docs", note_lenders, priority=100)
    app.connect("env-updated", lambda app, env: app.slides_outdated)
    app.add_post_transform(FillBorrowed)
