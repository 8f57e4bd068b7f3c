"""Cut an explorer down to one demonstration, and read back what its screen will say."""

import copy
import re
from collections.abc import Iterable
from dataclasses import replace
from types import EllipsisType

from hetanova_edu.errors import check_choice
from hetanova_edu.explore.controls import Control, Setting
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.state import State


def on_slide(explorer: Explorer, **stops: Iterable[float | str] | EllipsisType) -> Explorer:
    """Return the explorer with only some of its controls, each with only some of its stops.

    A presenter then cannot miss a stop, and the build computes tens of frames and not thousands.

    Parameters
    ----------
    explorer : Explorer
        At the setting with which the demonstration opens.
    **stops : list or ...
        For each control to keep, by its name in a page's address: a slider's numbers or a menu's
        texts, or ``...`` for all that it has. The opening value is always among them.

    Examples
    --------
    >>> from hetanova_edu import explore
    >>> on_slide(explore.interval_families(2, panels=["families"]), groups=[2, 4, 10], method=...)
    Each interval is nearly always right. ...
    """
    state = explorer._state
    opening = state.controls(state.settings)
    kept = {
        name: _options(opening[check_choice("a control", name, opening)], wanted)
        for name, wanted in stops.items()
    }

    def page_controls(setting: Setting) -> list[Control]:
        every = {each.name: each for each in state.definition.controls(setting)}
        # A page's "preset" only moves other controls. Here it is a menu in its own right.
        return [
            replace(every[name], options=options, name=name.replace("preset", "named"))
            for name, options in kept.items()
        ]

    sliders = [name for name in kept if state.can_sweep(name)]
    sweep = sliders[-1] if sliders else state.along
    definition = replace(state.definition, page_controls=page_controls, sweep=sweep)
    definition.results.update(state.definition.results)
    cut = _copy(explorer)
    cut._state.definition, cut._state.along = definition, sweep
    return cut


def _options(control: Control, wanted: Iterable[float | str] | EllipsisType) -> dict[object, str]:
    if isinstance(wanted, EllipsisType):
        return dict(control.options)
    values = {text: value for value, text in control.options.items()}
    if control.kind == "slider":
        numbers = sorted({control.value, *wanted})
        return {number: control.options.get(number, f"{number:,g}") for number in numbers}
    texts = [check_choice(control.name, str(text), values) for text in wanted]
    return {values[text]: text for text in [*texts, control.options[control.value]]}


def _copy(explorer: Explorer) -> Explorer:
    other = copy.copy(explorer)
    other._state = copy.copy(explorer._state)
    return other


def _sentence(explorer: Explorer, moves: dict[str, float | str]) -> str:
    moved = _copy(explorer)
    state: State = moved._state
    state.step = max(k for k, step in enumerate(state.steps) if step.panels == state.shown.panels)
    for name, value in moves.items():
        controls = state.controls(state.settings)
        control = controls[check_choice("a control", name, controls)]
        if control.kind != "slider":
            check_choice(name, str(value), list(control.options.values()))
        state.move(name, str(value))
    return moved.sentence


def percentages(explorer: Explorer, **moves: float | str) -> list[float]:
    """Return the percentages in an explorer's sentence, as shares, after moving its controls.

    The sentence is the one with every method added. The explorer itself stays as it was.

    Examples
    --------
    >>> from hetanova_edu import explore
    >>> percentages(explore.interval_families(), groups=10, method="Tukey")[0]
    0.05
    """
    return [float(x) / 100 for x in re.findall(r"([\d.]+)%", _sentence(explorer, moves))]


def said(pattern: str, explorer: Explorer, **moves: float | str) -> float:
    r"""Return the number that the group in `pattern` finds in the sentence, as for `percentages`.

    Examples
    --------
    >>> from hetanova_edu import explore
    >>> said(r"needs (\d+)", explore.planning(), msd=2)
    61.0
    """
    sentence = _sentence(explorer, moves)
    if not (found := re.search(pattern, sentence)):
        raise ValueError(f"{pattern!r} is not in {sentence!r}")
    return float(found[1])
