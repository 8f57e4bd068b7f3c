"""An explorer as a widget, for JupyterLab, Notebook, Voilà and Colab.

The browser sends one request at a time and Python answers with marks, so a drag leaves no backlog.
"""

import json
from typing import Any

import anywidget
import traitlets

from hetanova_edu.explore.state import State
from hetanova_edu.explore.views import asset


class Widget(anywidget.AnyWidget):
    """The link between an explorer's state and the script that draws it."""

    _esm = asset("draw.js", "controls.js", "explorer.js", "requests.js", "live.js")
    _css = asset("explorer.css")
    about = traitlets.Dict().tag(sync=True)
    screen = traitlets.Unicode().tag(sync=True)

    def __init__(self, state: State, *, lecture: bool = False) -> None:
        about = {**state.about(), "lecture": lecture}
        super().__init__(about=about, screen=json.dumps(state.screen()))
        self._explorer = state
        self.on_msg(self._answer)

    def _answer(self, _: object, request: dict[str, Any], __: object) -> None:
        self.screen = json.dumps({**self._explorer.answer(request), "id": request["id"]})


def output(state: State) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the output that shows a new widget, and nothing where widgets cannot be shown."""
    data, metadata = Widget(state)._repr_mimebundle_() or ({}, {})
    return {**data, "text/plain": ""}, metadata
