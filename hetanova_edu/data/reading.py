"""Check the arguments of `Cells.from_data` and `Cells.from_groups`, and call the reader."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from hetanova_edu.data.checks.design import ROW
from hetanova_edu.data.groupings import grouping, lies_inside
from hetanova_edu.data.layout import Names, as_list
from hetanova_edu.data.observations import Observations
from hetanova_edu.data.request import Request
from hetanova_edu.errors import InputError, check_choice, option, option_name
from hetanova_edu.files import read_long, read_wide
from hetanova_edu.numerics.arrays import Ints

Read = tuple[Observations, Request, Ints | None]  # The last is each row's unit.


def read_rows(
    data: object,
    response: str,
    factors: Names | None,
    blocks: Names | None,
    units: Names | None,
    interactions: bool,
    transform: str | None,
    guess: bool,
    options: dict[str, Any],
) -> Read:
    """Read a table with one row for each observation."""
    _check(interactions, transform)
    if factors is None and isinstance(response, str) and "~" in response:
        raise _no_formulas(response)
    own, extra, named = ([] if x is None else as_list(x) for x in (factors, blocks, units))
    if _key(response) in map(_key, named):
        raise InputError(f"{response!r} is the response, so it cannot also name the units.")
    columns = [*own, *extra]
    for name in named:
        if _key(name) not in map(_key, columns):
            columns.append(name)
    read = read_long(data, response, own and columns, guess=guess, **options)
    names = tuple(read.levels)
    request = Request(
        read.response,
        names[: len(own)],
        names[len(own) : len(own) + len(extra)],
        tuple(map(str, named)),
        bool(interactions),
        transform,
    )
    return read, request, grouping(*read.codes) if named else None


def read_groups(
    groups: object,
    blocks: str | None,
    units: str | None,
    interactions: bool,
    transform: str | None,
    guess: bool,
    options: dict[str, Any],
) -> Read:
    """Read groups that lie side by side."""
    _check(interactions, transform)
    numbered = blocks == ROW and options.get("layout") == "columns"
    if units is not None:
        check_choice("units", units, [ROW])
        options = options | {"layout": options.get("layout") or "grid"}
    read = read_wide(groups, blocks=None if numbered else blocks, guess=guess, **options)
    if read.n_and_sd is not None and (units or transform):
        raise InputError(
            f"{option_name('units' if units else 'transform')} needs the observations, and this "
            "table holds only summaries."
        )
    if numbered:
        read = _with_rows_as_blocks(read)
    names = tuple(read.levels)
    count = len(names) if blocks is None else len(names) - 1
    request = Request(
        read.response,
        factors=names[:count],
        blocks=names[count:],
        interactions=interactions,
        transform=transform,
        wide=True,
        columns=() if options.get("columns") is None else tuple(as_list(options["columns"])),
    )
    if units is None:
        return read, request, None
    rows = grouping(_rows(read, option("units", ROW)))
    codes = dict(zip(names, read.codes, strict=True))
    factors = tuple(name for name in request.factors if lies_inside(rows, codes[name]))
    if blocks is not None or not factors:
        raise InputError(
            f"{option('units', ROW)} replaces each row by its mean, and compares the groups that "
            f"a first column names. It cannot go with {option_name('blocks')}, or without such a "
            f"column. To compare the columns, use "
            f"{request.written_wide(layout='columns', blocks=ROW)}."
        )
    return read, replace(request, factors=factors, units=(ROW,)), rows


def _check(interactions: object, transform: object) -> None:
    if not isinstance(interactions, bool | np.bool_):
        raise InputError(f"interactions must be True or False, not {interactions!r}.")
    if transform is not None:
        check_choice("transform", transform, ["log"])


def _key(name: object) -> str:
    """Ignore case, as the reader does when it finds a column."""
    return str(name).strip().casefold()


def _no_formulas(formula: str) -> InputError:
    response, _, right = (part.strip() for part in formula.partition("~"))
    terms = [re.sub(r"^C\((.*)\)$", r"\1", term.strip()) for term in re.split(r"[+*:]", right)]
    request = Request(response, tuple(terms), interactions=bool(re.search(r"[*:]", right)))
    return InputError(f"There are no formulas here. Name the columns: {request.written()}.")


def _rows(read: Observations, asked: str) -> Ints:
    if read.rows is None:
        raise InputError(f"{asked} needs a table with rows: a DataFrame or a file.")
    return read.rows.astype(np.int64)


def _with_rows_as_blocks(read: Observations) -> Observations:
    rows = _rows(read, option("blocks", ROW))
    levels = read.levels | {ROW: tuple((np.unique(rows) + 1).tolist())}
    return replace(read, levels=levels, codes=np.vstack([read.codes, grouping(rows)]))
