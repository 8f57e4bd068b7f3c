"""Replace the readings of each experimental unit by their mean."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from hetanova_edu.data.checks.rows import MOST_ROWS, Rows, by_cell, sample
from hetanova_edu.data.groupings import (
    count,
    first_rows,
    fit,
    grouping,
    improvement_p,
    is_even,
    lies_inside,
    means,
    sizes,
)
from hetanova_edu.data.observations import Coded, Observations
from hetanova_edu.data.request import Request
from hetanova_edu.errors import MIXED_MODELS, listing, option_name
from hetanova_edu.numerics.arrays import Ints

DROP_OUT_ALARMS = 0.01

Coder = Callable[[Ints], Coded]


def average_units(data: Observations, request: Request, unit: Ints) -> Observations:
    """Average the rows that share a `unit`, a cell and a block, and add notes that say so.

    Columns of `data` that are neither factors nor blocks in `request` become unused columns.

    Examples
    --------
    >>> data = Observations("y", np.arange(4.0), {"g": ("a", "b")}, np.array([[0, 0, 0, 1]]))
    >>> average_units(data, Request("y", ("g",), units=("pot",)), np.array([0, 0, 1, 0])).values
    array([0.5, 2. , 3. ])
    """
    codes = dict(zip(data.levels, data.codes, strict=True))
    kept = [*request.factors, *request.blocks]
    units = grouping(*(codes[name] for name in kept), unit)
    first = first_rows(units)
    start = data.values[first]  # Subtracting a nearby value loses no digits.
    values = start + means(data.values - start[units], units)

    others: dict[str, Coder] = dict(data.others)
    for name in [name for name in codes if name not in kept]:
        others[name] = partial(_some, Coded(codes[name], data.levels[name]))
    rows = Rows.of(data, request, _whole_units(data, request, units))
    own = grouping(units[rows.positions])
    columns = {name: code(rows.positions).codes for name, code in others.items()}
    varying = {name: x for name, x in columns.items() if not lies_inside(own, x)}
    return Observations(
        data.response,
        values,
        {name: data.levels[name] for name in kept},
        np.array([codes[name][first] for name in kept]),
        data.dropped,
        (*data.notes, _counts(units, request), *_drop_outs(rows, own, varying)),
        data.origin,
        others={x: partial(_at, code, first) for x, code in others.items() if x not in varying},
    )


def _some(column: Coded, positions: Ints) -> Coded:
    return Coded(column.codes[positions], column.labels)


def _at(code: Coder, first: Ints, positions: Ints) -> Coded:
    return code(first[positions])


def _whole_units(data: Observations, request: Request, units: Ints) -> Ints:
    """Of a large table, choose every so many units; or, if they are few, runs of rows."""
    step = len(units) // MOST_ROWS + 1
    if step == 1 or count(units) >= 50 * step:
        return np.flatnonzero(units % step == 0)
    return sample(by_cell(data, request))


def _counts(units: Ints, request: Request) -> str:
    n, named = sizes(units), listing(map(repr, request.units))
    if n.max() == 1:
        return f"No two rows share a unit ({named}) and a group, so nothing was averaged."
    text = (
        f"{len(units):,} readings were averaged in {len(n):,} units ({named}), and n counts units."
    )
    if n.min() < n.max():
        text += f" A unit has from {n.min():,} to {n.max():,} readings; all units count equally."
    return text


def _drop_outs(rows: Rows, units: Ints, varying: Mapping[str, Ints]) -> list[str]:
    """Find a column, such as the week, that matters, and of which some units lack a level."""
    incomplete = {}
    for name, codes in varying.items():
        levels = grouping(codes + 1)
        both = grouping(units, levels)
        if 0.5 <= count(both) / (count(units) * count(levels)) < 1 and is_even(both):
            incomplete[name] = levels
    for name, levels in incomplete.items():
        p = improvement_p(fit(rows.y, [units]), fit(rows.y, [units, levels]), rows.cells)
        if p * len(incomplete) <= DROP_OUT_ALARMS:
            return [
                f"Caution: some units lack some levels of {name!r}, which affects the response. So "
                f"the means that {option_name('units')} forms cover different levels, and can "
                "differ for that reason alone. Keep only the levels that every unit has, or fit a "
                f"mixed model ({MIXED_MODELS}). If units dropped out because of their response, "
                "neither repairs the comparison."
            ]
    return []
