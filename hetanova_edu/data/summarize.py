"""From observations to each cell's size, mean and variance."""

import numbers
from typing import NamedTuple

import numpy as np

from hetanova_edu.data.groupings import first_rows, grouping
from hetanova_edu.data.layout import Layout
from hetanova_edu.data.observations import Observations
from hetanova_edu.errors import NO_COVARIATES, InputError, option
from hetanova_edu.numerics.arrays import Floats, Ints, read_only


class Summary(NamedTuple):
    """Flat arrays over the cells. A cell's mean is ``offset + centered``."""

    layout: Layout
    n: Ints
    offset: float
    centered: Floats
    var: Floats
    values: tuple[Floats, ...]
    positions: list[Ints]  # of each cell's values among the observations


def summarize(observations: Observations, blocks: int, interactions: bool) -> Summary:
    """Summarise each cell, losing no digits to a large common offset."""
    _refuse_measurements(observations, blocks)
    names, levels = tuple(observations.levels), tuple(observations.levels.values())
    interactions = interactions or len(names) - blocks == 1  # One factor has none to leave out.
    if blocks or not interactions:
        cell = grouping(*observations.codes)
        occupied = observations.codes.T[first_rows(cell)]
        layout = Layout(names, levels, blocks, interactions, tuple(map(tuple, occupied.tolist())))
    else:
        layout = Layout(names, levels)
        cell = np.ravel_multi_index(tuple(observations.codes), layout.shape)
    cell = cell.astype(np.intp, copy=False)
    n = np.bincount(cell, minlength=len(layout.combinations())).astype(np.int64)
    _check_sizes(layout, n)
    order, ends = np.argsort(cell, kind="stable"), np.cumsum(n)[:-1]
    ordered = read_only(observations.values[order])
    values = tuple(np.split(ordered, ends))
    # Subtracting a nearby observation is exact, whereas adding up 1e8 + 0.1 rounds the 0.1 away.
    # The one nearest zero also costs a group of tiny values nothing beside a group of huge ones.
    offset = float(ordered[np.abs(ordered).argmin()])
    with np.errstate(over="ignore", invalid="ignore"):
        centered = np.array([(y[0] - offset) + (y - y[0]).mean() for y in values])
        var = np.array([(y - y[0]).var(ddof=1) if len(y) > 1 else np.nan for y in values])
        spread = np.ptp(ordered)
    if spread > 0 and not 1e-120 < spread < 1e120:
        raise InputError(
            f"The values of {observations.response!r} span {spread:g}, which is too extreme to "
            "square. Express them in other units."
        )
    n, centered, var = read_only(n), read_only(centered), read_only(var)
    return Summary(layout, n, offset, centered, var, values, np.split(order, ends))


def _refuse_measurements(observations: Observations, blocks: int) -> None:
    """Catch a numeric column with many values that occur only once."""
    for axis, (name, levels) in enumerate(observations.levels.items()):
        if len(levels) <= 5 or not all(isinstance(level, numbers.Real) for level in levels):
            continue
        codes, is_block = observations.codes[axis], axis >= len(observations.levels) - blocks
        # Numbered subjects who missed a visit are single too, so they get more room.
        numbered = is_block and all(level % 1 == 0 for level in levels)
        most_single = 0.5 if numbered or len(levels) <= 20 else 0.1
        if np.mean(np.bincount(codes) == 1) <= most_single:
            continue
        if is_block:
            remedy = f"To adjust for a measurement is to fit a covariate. {NO_COVARIATES}"
        else:
            remedy = (
                "Check that the response and the factor are not swapped, or cut it into ranges."
            )
        raise InputError(
            f"{name!r} looks like a measurement and not a factor: it has {len(levels):,} "
            f"different numbers in {len(codes):,} rows. A factor sorts rows into a few groups. "
            f"{remedy} If the numbers really are group codes, give them names such as 'plot 12'."
        )


def _check_sizes(layout: Layout, n: Ints) -> None:
    """Refuse a design whose model cannot be fitted, or leaves nothing to estimate the error."""
    additive = f"If the factors can be taken not to interact, say {option('interactions', False)}."
    ways = (
        "If a column is a block (a batch, a day, a subject, or the rows or columns of a Latin "
        f"square), give it as {option('blocks')}. {additive}"
    )
    if layout.interactions:
        count, counts = len(layout.whole), n
        treatments = Layout(layout.factors[:count], layout.levels[:count])
        if layout.occupied:
            counts = np.zeros(treatments.shape, dtype=np.int64)
            counts[tuple(np.transpose(layout.occupied)[:count])] = 1
        if not counts.all():
            raise InputError(
                f"There are no observations in {treatments.name_cells(counts.ravel() == 0)}, and a "
                f"model with interactions needs every combination of levels. {ways} Otherwise join "
                "the factors into one column, and compare the combinations that you do have as one "
                "factor."
            )
    if (model := layout.model(n)) and model.rank == n.sum():
        several = layout.interactions and len(layout.whole) > 1
        remedy = f"{additive} Otherwise check" if several else "Check"
        raise InputError(
            f"The model has as many parameters as there are observations, {model.rank}, so nothing "
            f"is left to estimate the error from. {remedy} that no factor or block is really a row "
            "number, or collect more data."
        )
    if not model and (n == 1).all():
        remedy = ways if len(layout.factors) > 1 else "Collect replicates."
        raise InputError(
            f"There is only one observation in every {layout.unit} ({layout.name_cells(n == 1)}), "
            f"so the variation within a {layout.unit} cannot be estimated. {remedy} Check too that "
            "no factor is really an ID or a measurement."
        )
