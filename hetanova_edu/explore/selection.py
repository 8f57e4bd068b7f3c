"""Which of an explorer's panels and methods are on show, and the steps that add the rest.

A frame always holds everything, and a view leaves out what is not selected. So nothing moves when
a curve is added, and pages that show different parts of one explorer share its frames.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from hetanova_edu.errors import InputError, check_choice, listing
from hetanova_edu.explore.experiments import short_name
from hetanova_edu.explore.marks import Panel

if TYPE_CHECKING:
    from hetanova_edu.explore.definition import Definition

Names = str | Sequence[str] | None


class Selection(NamedTuple):
    """Names of panels and of methods, and the text of the button that leads here."""

    panels: tuple[str, ...]
    methods: tuple[str, ...]
    button: str = "Show less"

    def of(self, panel: Panel) -> Panel:
        """Leave out the marks and the words of other methods, as draw.js does in a browser."""
        marks = tuple(mark for mark in panel.marks if mark.style.method in ("", *self.methods))
        words = [text for method, text in panel.readings if method in self.methods]
        description = " ".join([panel.description, *words])
        return panel._replace(description=description, marks=marks, readings=())


def names(argument: str, given: Names, known: Sequence[str]) -> tuple[str, ...]:
    """Return the names that an argument gives, in the explorer's own order; all, for None.

    Examples
    --------
    >>> names("panels", ["c", "a"], "abc"), names("panels", None, "abc")
    (('a', 'c'), ('a', 'b', 'c'))
    """
    if given is None:
        return tuple(known)
    each = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not each:
        raise InputError(f"{argument} must name at least one of {listing(map(repr, known))}.")
    chosen = {check_choice(argument, name, known) for name in each}
    return tuple(name for name in known if name in chosen)


def steps(definition: "Definition", panels: Names, methods: Names) -> tuple[Selection, ...]:
    """Begin with what the arguments name, add the other methods one by one, then the panels."""
    wanted = names("panels", panels, definition.panel_names)
    shown = names("methods", methods, definition.methods)

    def select(shown: tuple[str, ...], button: str) -> Selection:
        kept = tuple(name for name in wanted if definition.can_draw(name, shown))
        return Selection(kept, shown, button)

    for name in wanted:
        if panels is not None and not definition.can_draw(name, shown):
            needed = " or ".join(map(repr, definition.panel_methods[name]))
            raise InputError(f"The panel {name!r} needs {needed} among the methods.")
    found = [select(shown, "Show less")]
    rest = [key for key in definition.methods if key not in (*shown, *definition.switched)]
    for key in rest:
        shown = names("methods", [*shown, key], definition.methods)
        found.append(select(shown, f"Add {short_name(key)}"))
    if rest or wanted == definition.panel_names:
        # A method with a switch of its own needs no step: its switch comes with the last method.
        found[-1] = found[-1]._replace(methods=definition.methods)
    if wanted != definition.panel_names:
        found.append(Selection(definition.panel_names, definition.methods, "Show all panels"))
    return tuple(found)
