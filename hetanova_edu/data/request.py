"""`Request`: what the user asked of a table, and how to write that again with changes."""

from dataclasses import dataclass, replace
from typing import Any

from hetanova_edu.errors import call


@dataclass(frozen=True)
class Request:
    """The arguments of `Cells.from_data` or, if `wide`, of `Cells.from_groups`.

    Examples
    --------
    >>> print(Request("length", ("diet",)).written(units=["tank"]))
    he.Cells.from_data(data, "length", "diet", units="tank")
    """

    response: str
    factors: tuple[str, ...]
    blocks: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    interactions: bool = True
    transform: str | None = None
    wide: bool = False
    columns: tuple[Any, ...] = ()  # of a wide table, if the user chose some

    def written(self, **changes: Any) -> str:
        """Write the call for a long table, as its user would type it, with some changes."""
        new = replace(self, **changes)
        return call(
            "Cells.from_data",
            {"response": new.response, "factors": _names(new.factors)},
            blocks=_names(new.blocks),
            units=_names(new.units),
            interactions=None if new.interactions or len(new.factors) == 1 else False,
            transform=new.transform,
        )

    def written_wide(self, **options: Any) -> str:
        """Write a call for a wide table."""
        columns = list(self.columns) or None
        return call("Cells.from_groups", {}, **options, columns=columns, transform=self.transform)


def _names(names: tuple[str, ...]) -> str | list[str] | None:
    distinct = list(dict.fromkeys(names))
    return distinct[0] if len(distinct) == 1 else distinct or None
