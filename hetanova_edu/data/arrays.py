"""Check the arrays in which a user describes a design."""

import math
import sys

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.layout import Layout, Levels, check_shape
from hetanova_edu.errors import InputError
from hetanova_edu.numerics.arrays import Bools, Floats, Ints, read_only


def design_arrays(levels: Levels | None, **given: ArrayLike) -> tuple[Layout, dict[str, Floats]]:
    """Broadcast the arrays to one shape, which is the design, and flatten them."""
    arrays = {name: _as_numbers(name, value) for name, value in given.items()}
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has shape {array.shape}" for name, array in arrays.items())
        raise InputError(f"Give one number for each cell, or one for all: {shapes}.") from None
    if not shape:
        raise InputError(
            f"At least one of {', '.join(given)} must be a list with a number for each group, "
            "such as n=[5, 10, 20]."
        )
    check_shape(shape)
    layout, order = Layout.for_shape(shape, levels), np.arange(math.prod(shape))
    if any(map(is_pandas, given.values())):
        from hetanova_edu.data.pandas_labels import check_labels, labelled_design

        check_labels(given, layout if levels else None)
        if levels is None:
            layout, order = labelled_design(given, len(order)) or (layout, order)
    return layout, {
        name: read_only(np.broadcast_to(array, shape).ravel()[order])
        for name, array in arrays.items()
    }


def is_pandas(value: object) -> bool:
    """Recognise a Series or a DataFrame without loading pandas: whoever has one has loaded it."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series | pandas.DataFrame)


def require(layout: Layout, fine: Bools, rule: str) -> None:
    """Raise an error that states `rule` and names the cells that break it."""
    if not fine.all():
        raise InputError(f"{rule}. Check {layout.name_cells(~fine)}.")


def as_sizes(layout: Layout, n: Floats) -> Ints:
    """Return sample sizes as integers."""
    whole = (n >= 1) & (n <= 1e12) & (n == np.round(n))
    require(layout, whole, "n must be a whole number of at least 1")
    return read_only(n.astype(np.int64))


def _as_numbers(name: str, value: ArrayLike) -> Floats:
    try:
        return np.array(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be a number, or a list of numbers (in rows of equal length for several "
            f"factors), not {value!r}."
        ) from None
