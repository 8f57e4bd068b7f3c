"""The Sphinx extension that makes a deck of slides from each page with a ``{lecture}``.

Such a page has a ``##`` heading for each part of the lecture, and a ``###`` for each slide. The
page itself becomes the lecturer's plan. The slides and handouts are written beside it.
"""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

PARTS = ("directives", "plan", "borrowing", "pages")


def setup(app: Sphinx) -> ExtensionMetadata:
    """Load each part."""
    for part in PARTS:
        app.setup_extension(f"{__name__}.{part}")
    return {}
