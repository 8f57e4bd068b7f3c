"""Where an explorer's controls stand while Python is running, and how a request moves them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hetanova_edu.errors import InputError
from hetanova_edu.explore.arguments import typed_number
from hetanova_edu.explore.controls import Control, Setting
from hetanova_edu.explore.definition import Definition, Frame
from hetanova_edu.explore.selection import Names, Selection, steps


class State:
    """The setting, any that is pinned, the slider last moved, and how much is on show."""

    def __init__(
        self, definition: Definition, setting: Setting, panels: Names = None, methods: Names = None
    ) -> None:
        self.definition, self.settings, self.along = definition, setting, definition.sweep
        self.pinned: Setting | None = None
        self.steps, self.step = steps(definition, panels, methods), 0
        self._stops: dict[str, dict[Any, str]] = {}

    @property
    def shown(self) -> Selection:
        """The panels and methods on show."""
        return self.steps[self.step]

    def about(self) -> dict[str, Any]:
        """Return what a screen shows at every setting."""
        return {
            "name": self.definition.name,
            "question": self.definition.question,
            "tries": list(self.definition.things_to_try),
            "steps": [step._asdict() for step in self.steps],
        }

    def controls(self, setting: Setting) -> dict[str, Control]:
        """Return the controls by name. A slider keeps any stop that it has had, so none shifts."""
        found = {each.name: each for each in self.definition.controls(setting)}
        for name, each in found.items():
            if each.kind == "slider":
                stops = self._stops.setdefault(each.label, {})
                stops.update(each.options)
                found[name] = replace(each, options=dict(sorted(stops.items())))
        return found

    def move(self, name: str, text: str) -> None:
        """Give a control the option with this text, or the number that has been typed in it.

        Nothing happens if an earlier move has withdrawn the control or the option.
        """
        control = self.controls(self.settings).get(name)
        if control is None:
            return
        values = {each: value for value, each in control.options.items()}
        if text in values:
            value = values[text]
            self.settings = control.change(self.settings, value)
        elif control.kind in ("slider", "entry"):
            value = typed_number(text)
            self.settings = self.definition.check(control.change(self.settings, value))
            self._stops.pop(control.label, None)  # Or every typed number would stay as a stop.
        else:
            return
        if self.can_sweep(name):
            self.along = name

    def can_sweep(self, name: str) -> bool:
        """Say whether the curves, or else only **Play**, can run along a control."""
        control = self.controls(self.settings).get(name)
        if control is None or control.kind != "slider":
            return False
        return bool(control.axis) or not self.definition.curves

    def answer(self, request: Mapping[str, Any]) -> dict[str, Any]:
        """Move a control, pin, show more, or else compute one more point of the curves.

        Returns the screen, which says why if a typed number was refused.
        """
        refused = None
        if "name" in request:
            try:
                self.move(request["name"], request["value"])
            except InputError as error:
                refused = {**request, "message": str(error)}
        elif "pin" in request:
            self.pinned = self.settings if request["pin"] else None
        elif "step" in request:
            self.step = request["step"]
        elif missing := self._missing():
            self.definition.result(missing[0])
        return {**self.screen(), "refused": refused}

    def frame(self) -> Frame:
        """Draw what is on show at the present setting, waiting for the whole of the curves."""
        for setting in self._missing():
            self.definition.result(setting)
        return self.definition.frame(*self._sweeps()[0], self.shown).only(self.shown)

    def screen(self) -> dict[str, Any]:
        """Return all that a screen may show, with as much of the curves as is known."""
        frame, *pinned = (self.definition.frame(*each, self.shown) for each in self._sweeps())
        return {
            "controls": [each.shown() for each in self.controls(self.settings).values()],
            "along": self.along,
            "step": self.step,
            "frame": frame,
            "pinned": pinned[0] if pinned else None,
            "unfinished": bool(self._missing()),
        }

    def _sweeps(self) -> list[tuple[Setting, Control | None]]:
        """Return the settings on show. A pinned one has curves only along the very same slider."""
        controls = self.controls(self.settings)
        slider, pinned = controls[self.along], self.pinned
        if pinned is None:
            return [(self.settings, slider)]
        for own in self.definition.controls(pinned):
            if own.selects and controls[own.name].value in own.options:
                pinned = own.change(pinned, controls[own.name].value)
        own = self.controls(pinned)[self.along]
        if own.label != slider.label:
            return [(self.settings, slider), (pinned, None)]
        return [(self.settings, replace(slider, options=own.options)), (pinned, own)]

    def _missing(self) -> list[Setting]:
        if not any(name in self.shown.panels for name in self.definition.curves):
            return []
        rows = (self.definition.missing(each, slider) for each, slider in self._sweeps() if slider)
        return [setting for row in rows for setting in row]
