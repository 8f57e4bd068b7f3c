"""An explorer in a notebook: one object that offers each reader the view that works for them.

Each view is imported when it is used, since a browser has neither ipywidgets nor matplotlib.
"""

import os
from pathlib import Path
from typing import Any

from hetanova_edu.errors import InputError
from hetanova_edu.explore.controls import Setting
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.selection import Names
from hetanova_edu.explore.state import State
from hetanova_edu.writing import write_file


class Explorer:
    """An interactive picture. Make it the last line of a notebook cell to see it.

    Where Python is running, every control is free. In the built book the sliders move over
    settings computed beforehand until the reader asks for more, and anywhere else it is a still
    picture.
    """

    def __init__(
        self, definition: Definition, setting: Setting, panels: Names = None, methods: Names = None
    ) -> None:
        self._state = State(definition, definition.check(setting), panels, methods)

    @property
    def sentence(self) -> str:
        """What the picture shows now, in words."""
        return self._state.definition.words(self._state.settings, self._state.shown)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture as it stands now, with its sentence, to a PNG file."""
        from hetanova_edu.explore.views import still

        if Path(path).suffix.lower() != ".png":
            raise InputError(f"An explorer is saved as a PNG file: end {str(path)!r} with .png.")
        write_file(Path(path), still.png(self._state.frame()))

    def __repr__(self) -> str:
        return f"{self._state.definition.question}\n{self.sentence}"

    def _ipython_display_(self) -> None:
        from IPython.display import publish_display_data

        for data, metadata in self._outputs():
            publish_display_data(data, metadata)

    def _outputs(self) -> list[tuple[dict[str, Any], dict[str, Any]]]:
        """Return a still picture, then a widget that covers it for as long as Python runs."""
        build = os.environ.get("HETANOVA_BOOK_BUILD")
        if build == "html":
            from hetanova_edu.explore.views import page

            return [({"text/html": page.html(self._state)}, {})]
        if build:
            return [self._still()]
        from hetanova_edu.explore.views import live

        return [self._still(), live.output(self._state)]

    def _still(self) -> tuple[dict[str, Any], dict[str, Any]]:
        from hetanova_edu.explore.views import still

        return still.output(self._state.definition.question, self._state.frame())
