"""An explorer on a built page, answered by the Python in the browser's worker.

The worker may be replaced between two calls, so each carries all that it needs: `opening` is what
page.py stored of the explorer's arguments, and the address says where its controls stand.
"""

import json
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import Any

from hetanova_edu.explore import address
from hetanova_edu.explore.controls import Setting
from hetanova_edu.explore.selection import Selection
from hetanova_edu.explore.state import State


def answer(
    opening: Mapping[str, Any], parameters: Mapping[str, str], request: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the screen and the address after a request, as `State.answer` takes it."""
    state, start = _opened(json.dumps(opening))
    address.read(state, start, parameters)
    return {**state.answer(request), "address": address.write(state)}


def full_address(opening: Mapping[str, Any], stored: Mapping[str, Any]) -> dict[str, str]:
    """Return the address of a stored frame, which is known by the texts of the page's controls."""
    state, start = _opened(json.dumps(opening))

    def setting(texts: Mapping[str, str]) -> Setting:
        found = start
        for control in state.definition.page_controls(start):
            for value, text in control.options.items():
                if text == texts.get(control.name):
                    found = control.change(found, value)
        return found

    state.settings = setting(stored["now"])
    state.pinned = setting(stored["pinned"]) if stored["pinned"] else None
    state.along, state.step = stored["along"], stored["step"]
    return address.write(state)


@cache
def _opened(text: str) -> tuple[State, Setting]:
    """Return an explorer's state, which remembers its sliders' stops, and its first setting."""
    opening = json.loads(text)
    definition = import_module(f"hetanova_edu.explore.topics.{opening['name']}").DEFINITION
    start = definition.setting(**_with_tuples(opening["setting"]))
    state = State(definition, start)
    state.steps = tuple(Selection(**_with_tuples(step)) for step in opening["steps"])
    return state, start


def _with_tuples(record: Mapping[str, Any]) -> dict[str, Any]:
    return {name: tuple(x) if isinstance(x, list) else x for name, x in record.items()}
