"""What a deck adds to the MyST of the chapters, and the nodes that stand for it."""

from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from hetanova_edu.errors import listing
from hetanova_edu.questions import bundled

logger = logging.getLogger(__name__)


class lecture(nodes.General, nodes.Element):
    """Where the plan links to the slides."""


class lectures(nodes.General, nodes.Element):
    """Where a page lists every lecture."""


class deck(nodes.General, nodes.Element):
    """All the slides of a page."""


class slide(nodes.General, nodes.Element):
    """A title and a body, then any `notes`."""


class notes(nodes.General, nodes.Element):
    """What to say, and how many ``minutes`` that takes."""


class borrowed(nodes.General, nodes.Element):
    """The place of the figure, question or slide that has this ``label``."""


class Lecture(SphinxDirective):
    """Make this page a deck. The option ``worksheet`` names questions of the bank."""

    option_spec: ClassVar = {"worksheet": directives.unchanged}

    def run(self) -> list[nodes.Node]:
        """Leave a mark."""
        names = self.options.get("worksheet", "").split()
        if unknown := [name for name in names if name not in bundled()]:
            message = f"the question bank has nothing named {listing(unknown)}"
            logger.warning("%s: see hetanova exam --list", message, location=self.get_location())
        self.env.metadata[self.env.docname]["worksheet"] = [n for n in names if n not in unknown]
        return [lecture()]


class Lectures(SphinxDirective):
    """List the site's lectures, with their slides and handouts."""

    def run(self) -> list[nodes.Node]:
        """Leave a mark, since the lectures may not have been read yet."""
        return [lectures()] if self.env.app.builder.name == "html" else []


class Notes(SphinxDirective):
    """Speaker notes. The argument is the slide's time in minutes."""

    has_content = True
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        """Read the time and the text."""
        given = self.arguments[0]
        if not given.replace(".", "", 1).isdecimal():
            raise self.error(f"{{notes}} takes the slide's minutes, such as 1.5, not {given!r}.")
        node = notes("", *self.parse_content_to_nodes(), minutes=float(given))
        self.set_source_info(node)
        return [node]


class Borrow(SphinxDirective):
    """Show a figure, a question or the body of a slide from another page, by its label."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        """Leave a mark, since the other page may not have been read yet."""
        node = borrowed(label=self.arguments[0])
        self.set_source_info(node)
        return [node]


class Group(SphinxDirective):
    """A box that deck.js or deck.css knows by the directive's name."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        """Build the box."""
        return [nodes.container("", *self.parse_content_to_nodes(), classes=[self.name])]


def setup(app: Sphinx) -> None:
    """Register the directives."""
    app.add_directive("lecture", Lecture)
    app.add_directive("lectures", Lectures)
    app.add_directive("notes", Notes)
    app.add_directive("borrow", Borrow)
    for name in ("stepwise", "blanks", "columns"):
        app.add_directive(name, Group)
