"""A whole setting as the parameters of an address, which a page opens by starting Python.

Each field is written out, as in ``max_q.full=1&max_q.n=4,9,12&max_q.var=1,1,4``. Readers keep such
links, so a field's name and meaning never change, and one that is missing keeps its first value.
"""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any
from urllib.parse import urlencode

from numpy.typing import ArrayLike

from hetanova_edu.explore.controls import Setting
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.state import State
from hetanova_edu.explore.topics.max_q import max_q

PINNED = "pinned."


def max_q_query(n: ArrayLike, var: ArrayLike, alpha: float = 0.05) -> str:
    """Return what follows ``max_q.html?`` in a link to these groups.

    Raises `InputError` if the explorer cannot draw them.

    Examples
    --------
    >>> max_q_query([4, 9], [2.5, 1])
    'max_q.full=1&max_q.n=4,9&max_q.var=2.5,1&max_q.alpha=0.05&max_q.guarded=0&...'
    """
    address = write(max_q(n, var, alpha=alpha)._state)
    return urlencode({f"max_q.{name}": text for name, text in address.items()}, safe=",")


def write(state: State) -> dict[str, str]:
    """Return the parameters that hold a state."""
    address = {"full": "1"}
    for prefix, setting in (("", state.settings), (PINNED, state.pinned)):
        if setting is not None:
            for name in _variables(state.definition):
                address[prefix + name] = _text(getattr(setting, name))
    if state.along != state.definition.sweep:
        address["along"] = state.along
    if state.step:
        address["step"] = str(state.step)
    return address


def read(state: State, start: Setting, address: Mapping[str, str]) -> None:
    """Put a state where the parameters say. A setting that cannot be drawn raises `InputError`."""
    definition = state.definition

    def setting(prefix: str) -> Setting:
        given = [name for name in _variables(definition) if prefix + name in address]
        values = {name: _value(address[prefix + name]) for name in given}
        return definition.check(replace(start, **values))

    pinned = definition.design is not None and any(name.startswith(PINNED) for name in address)
    state.settings, state.pinned = setting(""), setting(PINNED) if pinned else None
    along = address.get("along", "")
    state.along = along if state.can_sweep(along) else definition.sweep
    steps = {str(step): step for step in range(len(state.steps))}
    state.step = steps.get(address.get("step", ""), 0)


def _variables(definition: Definition) -> list[str]:
    names = (field.name for field in fields(definition.setting))
    return [name for name in names if name not in definition.constants]


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_text, value))
    return value if isinstance(value, str) else repr(float(value)).removesuffix(".0")


def _value(text: str) -> Any:
    try:
        numbers = tuple(map(float, text.split(",")))
    except ValueError:
        return text
    values = tuple(
        int(each) if each.is_integer() and abs(each) < 2**31 else each for each in numbers
    )
    return values if len(values) > 1 else values[0]
