"""What an explorer is, apart from how it is shown."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hetanova_edu.explore.controls import Control, Setting
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.selection import Selection

REMEMBERED = 5000  # Results, for each explorer.


class Sweep(NamedTuple):
    """A slider, and the result at each of its stops that has been computed so far."""

    slider: Control
    results: Mapping[float, Any]


class Frame(NamedTuple):
    """What an explorer shows at one setting."""

    sentence: str
    design: Panel | None
    panels: tuple[Panel, ...]

    def only(self, shown: Selection) -> "Frame":
        """Leave out the panels and methods that are not on show."""
        design = self.design if "design" in shown.panels else None
        panels = tuple(shown.of(panel) for panel in self.panels if panel.name in shown.panels)
        return Frame(self.sentence, design, panels)


@dataclass(frozen=True, eq=False)
class Definition:
    """An explorer's controls, computation, drawing and words.

    Attributes
    ----------
    setting : type
        The frozen dataclass that says where the controls stand.
    check : callable
        Returns a setting with its numbers in the right types, or raises `InputError`. Arguments,
        typed numbers and addresses all pass through it.
    constants : tuple of str
        The fields of the setting that only the arguments set.
    controls : callable
        From the setting to every control, for when Python is running.
    page_controls : callable
        From the first setting to the controls of a built page, which holds a frame for every
        combination of their options.
    study, compute : callable
        From the setting to the part of it that the result depends on, and from that to the result.
    design, panels : callable, and callables by name
        Each draws a setting and its result. The design stands beside the controls, and an
        explorer that has one can be pinned.
    curves : callables by name
        Panels that also take a `Sweep` along the slider last moved.
    sentence : callable
        From the setting, its result and a `Selection` to what is on show, in words.
    sweep : str
        The name of the slider for the curves and for **Play**, until another is moved.
    methods, switched : tuple of str
        The methods that are drawn side by side, and those of them that a switch turns on.
    panel_methods : mapping
        For a panel that draws only some of the methods, which.
    """

    name: str
    title: str
    question: str
    setting: type
    check: Callable[[Setting], Setting]
    controls: Callable[[Setting], Sequence[Control]]
    page_controls: Callable[[Setting], Sequence[Control]]
    compute: Callable[[Any], Any]
    panels: Mapping[str, Callable[[Setting, Any], Panel]]
    sentence: Callable[[Setting, Any, Selection], str]
    things_to_try: Sequence[str]
    sweep: str
    constants: tuple[str, ...] = ()
    study: Callable[[Setting], Hashable] = lambda setting: setting
    design: Callable[[Setting, Any], Panel] | None = None
    curves: Mapping[str, Callable[[Setting, Any, Sweep], Panel]] = field(default_factory=dict)
    methods: tuple[str, ...] = ()
    switched: tuple[str, ...] = ()
    panel_methods: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    results: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def panel_names(self) -> tuple[str, ...]:
        """What ``panels=`` may name."""
        names = (*self.curves, *self.panels)
        return ("design", *names) if self.design else names

    def can_draw(self, panel: str, methods: Sequence[str]) -> bool:
        """Say whether a panel has anything to show of these methods."""
        needed = self.panel_methods.get(panel)
        return needed is None or any(key in methods for key in needed)

    def result(self, setting: Setting) -> Any:
        """Compute, or remember."""
        study = self.study(setting)
        if study not in self.results:
            if len(self.results) >= REMEMBERED:
                del self.results[next(iter(self.results))]
            self.results[study] = self.compute(study)
        return self.results[study]

    def words(self, setting: Setting, shown: Selection | None = None) -> str:
        """Return the sentence on what is shown, which is by default everything."""
        shown = shown or Selection(self.panel_names, self.methods)
        return self.sentence(setting, self.result(setting), shown)

    def missing(self, setting: Setting, slider: Control) -> list[Setting]:
        """Return the settings that the curves along a slider still lack, the nearest first."""
        stops = list(slider.options) if self.curves else []
        order = sorted(stops, key=lambda stop: abs(stops.index(stop) - stops.index(slider.value)))
        row = (slider.change(setting, stop) for stop in order)
        return [each for each in row if self.study(each) not in self.results]

    def draw_curves(self, setting: Setting, slider: Control) -> tuple[Panel, ...]:
        """Draw the curves through the results that are known."""
        now, stops = self.result(setting), slider.options if self.curves else ()
        row = {stop: self.results.get(self.study(slider.change(setting, stop))) for stop in stops}
        sweep = Sweep(slider, {stop: result for stop, result in row.items() if result is not None})
        return _named(self.curves, setting, now, sweep)

    def frame(
        self, setting: Setting, slider: Control | None = None, shown: Selection | None = None
    ) -> Frame:
        """Draw everything, with curves along `slider` if one is given. `shown` sets the words."""
        now = self.result(setting)
        curves = self.draw_curves(setting, slider) if slider else ()
        design = self.design(setting, now)._replace(name="design") if self.design else None
        panels = (*curves, *_named(self.panels, setting, now))
        return Frame(self.words(setting, shown), design, panels)


def _named(panels: Mapping[str, Callable[..., Panel]], *arguments: Any) -> tuple[Panel, ...]:
    return tuple(draw(*arguments)._replace(name=name) for name, draw in panels.items())
