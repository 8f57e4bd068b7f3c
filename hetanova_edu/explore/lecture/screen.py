"""All the explorers on one screen, one at a time."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from hetanova_edu import explore
from hetanova_edu.explore.views import asset
from hetanova_edu.explore.views.live import Widget


class Chooser(anywidget.AnyWidget):
    """A menu of explorers, whose type grows with the screen as theirs does."""

    _esm = asset("chooser.js")
    titles = traitlets.List[Any]().tag(sync=True)
    chosen = traitlets.Unicode().tag(sync=True)


def screen(names: Sequence[str], first: str) -> Any:
    """Return a screen that opens on one explorer. Each keeps its settings while others show."""
    states = {name: getattr(explore, name)()._state for name in names}
    titles = [(name, state.definition.title) for name, state in states.items()]
    chooser = Chooser(titles=titles, chosen=first)
    chooser.on_msg(lambda _, name, __: setattr(chooser, "chosen", name))
    widget = cache(lambda name: Widget(states[name], lecture=True))
    # The chooser stays outside what is swapped, so that it keeps the keyboard's focus.
    shown = widgets.VBox([widget(first)])
    chooser.observe(lambda change: setattr(shown, "children", [widget(change["new"])]), "chosen")
    return widgets.VBox([chooser, shown])
