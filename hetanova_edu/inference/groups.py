"""Describe the groups as a reader sees them: each one's observations, whatever their blocks."""

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.layout import level_label
from hetanova_edu.display.table import Table
from hetanova_edu.numerics.arrays import Floats


def groups(cells: Cells) -> tuple[list[str], list[Floats] | None]:
    """Return each group's label and observations; None for those if only summaries were given."""
    layout = cells.layout
    if cells.values is None:
        return layout.labels(), None
    if not layout.blocks:
        return layout.labels(), list(cells.values)
    merged: dict[str, list[Floats]] = {}
    for cell, values in zip(layout.occupied, cells.values, strict=True):
        levels = tuple(layout.levels[axis][cell[axis]] for axis in layout.whole)
        merged.setdefault(level_label(levels if len(levels) > 1 else levels[0]), []).append(values)
    return list(merged), [np.concatenate(parts) for parts in merged.values()]


def group_table(cells: Cells) -> Table:
    """Tabulate each group's size, mean, SD and median; what cannot be known is NaN.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> group_table(he.datasets.kfc_cells())["median"]
    array([15., 12., 19., 27.])
    """
    labels, values = groups(cells)
    n, mean, sd = cells.n, cells.mean, np.sqrt(cells.var)
    if values is not None and cells.layout.blocks:
        n, mean = np.array([len(y) for y in values]), np.array([y.mean() for y in values])
        sd = np.array([y.std(ddof=1) if len(y) > 1 else np.nan for y in values])
    median = np.full(len(n), np.nan) if values is None else [np.median(y) for y in values]
    columns = {"group": labels, "n": n, "mean": mean, "sd": sd, "median": median}
    if cells.transform == "log":
        columns["geometric_mean"] = np.exp(mean)
    # Means are printed finely enough to show the least of their standard errors.
    se = np.sqrt(np.where(sd > 0, np.minimum(sd**2, cells.mse), cells.mse) / n)
    return Table(columns, precision=float(se.min()))
