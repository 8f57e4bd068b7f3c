"""The book's Sphinx extension, which ``_config.yml`` loads."""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

PARTS = (
    *("api", "citations", "figures", "folds", "package", "source_code"),  # What a page may hold.
    *("rebuilding", "running", "navigation", "downloads", "search", "printing"),
)


def setup(app: Sphinx) -> ExtensionMetadata:
    """Load each part."""
    for part in PARTS:
        app.setup_extension(f"{__name__}.{part}")
    # Sphinx loads MathJax only where the source has maths, and cannot see it in a cell's output.
    app.set_html_assets_policy("always")
    # Jupyter Book always loads Thebe, which we do not use, and whose script fails on every page.
    for listeners in list(app.events.listeners.values()):
        for listener in list(listeners):
            if getattr(listener.handler, "__module__", "") == "sphinx_thebe":
                app.disconnect(listener.id)
    app.registry.css_files[:] = [file for file in app.registry.css_files if "thebe" not in file[0]]
    return {}
