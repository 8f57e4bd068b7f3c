"""The calculator's fields. Each is an option of ``hetanova analyze``, under a plainer name."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from hetanova_edu.data.cells import Cells
from hetanova_edu.errors import InputError
from hetanova_edu.files.previews import Preview
from hetanova_edu.methods import METHODS

Options = dict[str, Any]
Choice = tuple[Any, str]  # A value, and the words for it.

LABELS = {
    "wide": "Table",
    "layout": "Groups",
    "columns": "Columns to use",
    "response": "Response",
    "factors": "Factors",
    "blocks": "Blocks",
    "units": "Units",
    "header_line": "Line of headings",
    "skip_lines": "Lines to leave out",
    "keep_lines": "Lines to keep as data",
    "skip_columns": "Columns to leave out",
    "missing": "Marks of a missing value",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "guess": "Tidying",
    "method": "Method",
    "by": "Compare",
    "within": "At each level of",
    "control": "Control",
    "best": "Best mean",
    "alpha": "α",
    "draws": "Bootstrap draws",
    "transform": "Scale",
    "interactions": "Interactions",
}
HINTS = {
    "response": "what you measured",
    "factors": "the columns that define the groups",
    "blocks": "such as a day or a subject that met every group",
    "units": "such as a tank or a mouse whose readings are to be averaged",
    "header_line": "0 if there is none",
    "skip_lines": "such as 7-9 12",
    "skip_columns": "by letter, such as E-G",
    "missing": "such as -99",
    "encoding": "such as cp1250",
}
# The first choice of each is what happens when the option is not given.
MENUS: dict[str, list[Choice]] = {
    "wide": [(False, "One column holds all the values"), (True, "Each group has its own values")],
    "layout": [
        (None, "As the table shows"),
        ("columns", "One in each column"),
        ("rows", "One in each row"),
        ("grid", "One factor down, another across"),
        ("summary", "A row of n, mean and SD for each"),
    ],
    "separator": [(None, "As found"), *((x, x) for x in ("comma", "semicolon", "tab", "space"))],
    "decimal": [(None, "As found"), (".", "point"), (",", "comma")],
    "guess": [(None, "Leave out titles and summaries"), (False, "Take the table as written")],
    "alpha": [(None, "0.05"), (0.01, "0.01"), (0.1, "0.10")],
    "draws": [(None, "9,999"), (99_999, "99,999")],
    "transform": [(None, "As measured"), ("log", "Logarithms, to compare ratios")],
    "interactions": [(None, "Allowed"), (False, "None: the factors only add")],
    "best": [(None, "The largest"), ("min", "The smallest")],
}
WIDE_MENUS: dict[str, list[Choice]] = {
    "blocks": [(None, "None"), ("row", "Each row is a block"), ("column", "Each column is one")],
    "units": [(None, "None"), ("row", "Average each row's readings")],
}
TYPED = ("header_line", "skip_lines", "keep_lines", "skip_columns", "missing", "encoding")
MODEL = ("transform", "interactions")


def as_field(name: str, value: object = ...) -> str:
    """Spell an option for a message, in the words of the form.

    Examples
    --------
    >>> print(as_field("units", ["tank"]), as_field("transform", "log"), as_field("blocks"))
    “Units: tank” “Scale: Logarithms, to compare ratios” “Blocks”
    """
    if name.startswith("Cells."):
        return as_field("wide", name == "Cells.from_groups")
    name = {"n_resamples": "draws"}.get(name, name)
    if name not in LABELS:
        return f"{name} (in Python)" if value is ... else f"{name}={value!r} (in Python)"
    if value is ...:
        return f"“{LABELS[name]}”"
    choices = _methods() if name == "method" else MENUS.get(name, [])
    words = next((words for choice, words in choices if choice == value), _words(value, ", "))
    return f"“{LABELS[name]}: {words}”"


def parsed(options: Options) -> Options:
    """Turn the form's values into the library's: split typed lists, and drop what is empty."""
    found = {name: x for name, x in options.items() if name in LABELS and x not in (None, "", [])}
    for name in {"skip_lines", "keep_lines", "skip_columns", "missing"} & found.keys():
        if isinstance(found[name], str):
            found[name] = [word.rstrip(",") for word in found[name].split()]
    if "header_line" in found:
        if not (line := str(found["header_line"]).strip()).isdecimal():
            raise InputError(f"{as_field('header_line')} takes a whole number, not {line!r}.")
        found["header_line"] = int(line)
    return found


def first_guess(table: Preview) -> Options:
    """Propose a response and a factor, or else a column for each group, for the reader to check."""
    columns = list(zip(table.names, table.numeric, table.distinct, strict=True))
    repeating = [(numeric, k, name) for name, numeric, k in columns if 1 < k <= table.n_rows / 2]
    if not repeating or not any(table.numeric):
        return {"wide": True}
    *_, factor = min(repeating)  # Text before numbers, and then the fewest levels.
    numbers = [name for name, numeric, _ in columns if numeric and name != factor]
    return {"wide": False, "factors": [factor], "response": numbers[-1] if numbers else None}


def reading_fields(options: Options) -> list[dict[str, Any]]:
    """Describe the fields that correct how the text is cut into a table."""
    typed = [_field("reading", name, "text", _words(options.get(name), " ")) for name in TYPED]
    return typed + _menus("reading", options, MENUS, "separator", "decimal", "guess")


def design_fields(options: Options, table: Preview) -> list[dict[str, Any]]:
    """Describe the fields that give each column its role."""
    names = [(name, name) for name in table.names]
    if options.get("wide"):
        menus = _menus("design", options, MENUS | WIDE_MENUS, "wide", "layout", *WIDE_MENUS)
        return [*menus, _field("design", "columns", "boxes", options.get("columns", []), names)]
    menus = _menus(
        "design", options, MENUS | {"response": [(None, ""), *names]}, "wide", "response"
    )
    roles = ("factors", "blocks", "units")
    return menus + [_field("design", x, "boxes", options.get(x, []), names) for x in roles]


def method_menus(options: Options, cells: Cells) -> dict[str, list[Choice]]:
    """Return the choices that these data leave, for each option of the analysis."""
    menus = {"method": [(None, "One that suits the design"), *_methods()]}
    sizes = range(1, len(cells.factors) + 1)
    terms = [list(x) for size in sizes for x in itertools.combinations(cells.factors, size)]
    menus["by"] = [(None, "Where the tests find a difference")]
    menus["by"] += [(term, f"The levels of {' × '.join(term)}") for term in terms]
    by = options["by"] if options.get("by") in terms else list(cells.factors)
    if others := [name for name in cells.factors if name not in by]:
        menus["within"] = [(None, "Nothing: average over the rest"), *(([x], x) for x in others)]
    if len(by) == 1:
        menus["control"] = [(None, "None"), *((x, str(x)) for x in cells.levels[by[0]])]
    if "best" in getattr(METHODS.get(options.get("method", "")), "options", ()):
        menus["best"] = MENUS["best"]
    return menus | {"alpha": MENUS["alpha"], "draws": MENUS["draws"]}


def method_fields(options: Options, menus: Mapping[str, list[Choice]]) -> list[dict[str, Any]]:
    """Describe a field for each of these menus."""
    return _menus("method", options, menus, *menus)


def _methods() -> list[Choice]:
    return [(key, f"{method.name[0].upper()}{method.name[1:]}") for key, method in METHODS.items()]


def _menus(
    place: str, options: Options, menus: Mapping[str, list[Choice]], *names: str
) -> list[dict[str, Any]]:
    fields = []
    for name in names:
        choices, value = menus[name], options.get(name, menus[name][0][0])
        if value not in [choice for choice, _ in choices]:  # The reader's question offered it.
            choices = [*choices, (value, _words(value, ", "))]
        fields.append(_field(place, name, "menu", value, choices))
    return fields


def _field(
    place: str, name: str, kind: str, value: object, choices: Iterable[Choice] = ()
) -> dict[str, Any]:
    label = f"{LABELS[name]} ({HINTS[name]})" if name in HINTS else LABELS[name]
    return {
        "place": place,
        "name": name,
        "label": label,
        "kind": kind,
        "value": value,
        "choices": list(choices),
    }


def _words(value: object, between: str) -> str:
    if value is None:
        return ""
    return between.join(map(str, value)) if isinstance(value, list | tuple) else str(value)
