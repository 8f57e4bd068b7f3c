"""Sliders, menus and buttons, described without reference to any screen."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any, Literal

from hetanova_edu.explore.arguments import ALPHAS, MOST_SAMPLES

Setting = Any  # Each explorer has a frozen dataclass of its own.
Change = Callable[[Setting, Any], Setting]

OWN = "(your own)"


@dataclass(frozen=True)
class Control:
    """One control, as it stands at one setting.

    Attributes
    ----------
    kind : str
        A choice shows all its options at once. An entry is a number to type, in a table with a
        column for each group. A hidden control is moved only by presets.
    name : str
        What a page's address calls it; usually the field that it sets.
    options : mapping
        The text to show for each value on offer.
    change : callable
        From the old setting and the chosen value to the new setting.
    axis : str
        If curves can be drawn against this slider, the label of their axis.
    selects : bool
        Whether it only selects what other controls edit.
    needs : tuple of str
        Panels or methods of which one must be on show, if it changes nothing else.
    """

    kind: Literal["slider", "menu", "choice", "switch", "button", "entry", "hidden"]
    name: str
    label: str
    value: Any
    options: Mapping[Any, str]
    change: Change
    axis: str = ""
    selects: bool = False
    needs: tuple[str, ...] = ()

    def shown(self) -> dict[str, Any]:
        """Return what a screen needs, which knows a value only by its text."""
        texts = {"options": list(self.options.values()), "value": self.options[self.value]}
        return {
            "kind": self.kind,
            "name": self.name,
            "label": self.label,
            "needs": self.needs,
            **texts,
        }


def control(kind: Any, label: str, s: Setting, name: str, options: Any, **more: Any) -> Control:
    """Offer values for the field `name`, unless `more` gives another `value` and `change`.

    `options` give each value's text, or are texts. A name such as ``"n,var"`` sets two fields.
    """
    names = name.split(",")

    def change(old: Setting, to: Any) -> Setting:
        return replace(old, **dict(zip(names, to if names[1:] else [to], strict=True)))

    value = more.pop("value") if "value" in more else attrgetter(*names)(s)
    texts = options if isinstance(options, Mapping) else {text: text for text in options}
    return Control(kind, names[-1], label, value, texts, **{"change": change, **more})


def slider(label: str, s: Setting, name: str, stops: Iterable[float], **more: Any) -> Control:
    """Offer numbers in rising order, adding a stop for the present value if it has none."""
    text = more.pop("text", "{:,g}".format)
    found = control("slider", label, s, name, {}, **more)
    return replace(found, options={stop: text(stop) for stop in sorted({found.value, *stops})})


def count_up(label: str, name: str, most: int = MOST_SAMPLES, **more: Any) -> Control:
    """Offer a button that adds one to a field, such as the one that seeds a sample."""

    def change(old: Setting, _: None) -> Setting:
        return replace(old, **{name: min(getattr(old, name) + 1, most)})

    return Control("button", f"next_{name}", label, None, {None: ""}, change, **more)


def level(s: Setting) -> Control:
    """Offer α."""
    return control("choice", "Level α", s, "alpha", {alpha: f"{alpha:g}" for alpha in ALPHAS})


def presets(s: Setting, named: Mapping[str, Mapping[str, Any]]) -> Control:
    """Offer named values for several fields at once, and show which of them is in force."""
    value = next((name for name, fields in named.items() if replace(s, **fields) == s), OWN)

    def change(old: Setting, name: str) -> Setting:
        return replace(old, **named.get(name, {}))

    return control("menu", "Preset", s, "preset", [*named, value], value=value, change=change)


def few(value: Any, favourites: Sequence[Any]) -> list[Any]:
    """Make room for `value` by dropping the last favourite, so that a page's grid never grows.

    Examples
    --------
    >>> few(10, (5, 10, 40)), few(7, (5, 10, 40))
    ([5, 10, 40], [5, 10, 7])
    """
    return list(favourites) if value in favourites else [*favourites[:-1], value]
