"""What a user asked for, turned into the library's own calls.

A call is kept as data, so that the Python shown to the user is the very Python that was run.
"""

import dataclasses
import secrets
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.family import build_family
from hetanova_edu.errors import InputError, listing, option, option_name, warn
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.paired import Paired

READING = (
    "sheet",
    "encoding",
    "separator",
    "decimal",
    "header_line",
    "missing",
    "skip_lines",
    "keep_lines",
    "skip_columns",
    "guess",
)
DESIGN = ("blocks", "units", "transform", "interactions")
WIDE = ("columns", "layout")
FAMILY = ("by", "within", "control", "contrasts", "alternative")
HOW = ("best", "anova", "method", "tests", "alpha", "weights", "draws", "seed")
OPTIONS = ("wide", "response", "factors", *WIDE, *DESIGN, *READING, *FAMILY, *HOW)

Request = Mapping[str, Any]  # The options that were given, by the names above.


class Call(NamedTuple):
    """A function of the library, and all its arguments but the first."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]

    def run(self, first: object) -> Any:
        """Make the call."""
        return self.function(first, *self.arguments, **self.keywords)

    def code(self, first: str) -> str:
        """Write the call as Python, with `first` as its first argument.

        Examples
        --------
        >>> print(Call(Cells.from_data, ("y", ["A"]), {"blocks": "day"}).code("data"))
        he.Cells.from_data(data, 'y', ['A'], blocks='day')
        """
        keywords = [f"{name}={value!r}" for name, value in self.keywords.items()]
        parts = [first, *map(repr, self.arguments), *keywords]
        start = f"he.{self.function.__qualname__}("
        if len(line := f"{start}{', '.join(parts)})") <= 72:
            return line
        return "\n".join([start, *(f"    {part}," for part in parts), ")"])


def given(request: Request, *names: str) -> dict[str, Any]:
    """Pick those of the named options that were given."""
    return {name: request[name] for name in names if name in request}


def checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """Drop what was left unset, refuse what cannot go together, and draw a seed if none is set."""
    if unknown := [name for name in options if name not in OPTIONS]:
        raise InputError(f"There is no option {unknown[0]!r}. Options: {listing(OPTIONS, 99)}.")
    request = {name: value for name, value in options.items() if value is not None}
    for name in ("factors", "blocks", "units", "columns", "by", "within"):
        if isinstance(request.get(name), str):
            request[name] = [request[name]]
        if not request.get(name):
            request.pop(name, None)
    if request.setdefault("seed", secrets.randbelow(1_000_000)) < 0:
        raise InputError(
            f"{option_name('seed')} must be a whole number from 0 up, not {request['seed']}."
        )
    if len(factors := request.get("factors", [])) > 3 and request.get("interactions", True):
        raise InputError(
            f"{option_name('factors')} takes one to three columns, not {len(factors)}. Put "
            "quotation marks round a name that holds a space, as in "
            f"{option('factors', 'soil type')}."
        )
    if (wide_only := given(request, *WIDE)) and not request.get("wide"):
        name = option_name(next(iter(wide_only)))
        raise InputError(f"{name} describes a wide file, so it goes with {option('wide', True)}.")
    return request


def reading_call(source: object, request: Request) -> Call:
    """Choose the call that makes `Cells` of a file."""
    keywords = given(request, *DESIGN, *READING)
    if request.get("wide"):
        for name in given(request, "blocks", "units"):
            keywords[name] = " ".join(keywords[name])
        return Call(Cells.from_groups, (), given(request, *WIDE) | keywords)
    if "response" in request and ("factors" in request or "~" in request["response"]):
        return Call(Cells.from_data, (request["response"], request.get("factors")), keywords)
    from hetanova_edu.files import preview

    names = listing(map(repr, preview(source, **given(request, *READING)).names), 40)
    raise InputError(
        f"Name the measurement with {option_name('response')} and the grouping with "
        f"{option_name('factors')}, or use {option('wide', True)} if each column is a group. "
        f"The columns are {names}."
    )


def renamed(cells: Cells, request: Request) -> Cells:
    """Name what a wide file does not: the measurement and the factors."""
    factors, response = request.get("factors", cells.factors), request.get("response", "value")
    if len(factors) != len(cells.factors):
        raise InputError(
            f"With {option('wide', True)}, {option_name('factors')} gives a name to each factor, "
            f"and this file has {len(cells.factors)}. If the rows are a factor too, say "
            f"{option('layout', 'grid')}."
        )
    if cells.transform:
        response = f"{cells.transform}({response})"
    layout = dataclasses.replace(cells.layout, factors=(*factors, *cells.blocks))
    return dataclasses.replace(cells, layout=layout, response=response)


def default_method(cells: Cells, request: Request) -> str:
    """Let the variances differ where the design allows; otherwise pool, and cover the family."""
    if not cells.layout.occupied:
        return "pb"
    family = build_family(cells.layout, cells.n, **given(request, *FAMILY, "weights"))
    suited = ("tukey", "dunnett", "bonferroni")
    key = next((key for key in suited if not METHODS[key].objection(family, cells.n)), suited[-1])
    note = f"The method is {key}: blocks and additive models have one pooled variance."
    if key == "bonferroni":
        note += " It takes these comparisons to have been planned before the data were seen."
    if not Paired.objection(family, cells.n):
        note += f" If some levels may vary more than others, use {option('method', 'paired')}."
    warn(note)
    return key
