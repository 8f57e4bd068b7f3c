"""Columns from data that are in memory already: a DataFrame, or a mapping."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from hetanova_edu.errors import InputError
from hetanova_edu.files.questions import Place
from hetanova_edu.files.table import Column
from hetanova_edu.files.words import quote


def is_frame(data: object) -> bool:
    """Tell whether this is a DataFrame, of pandas or of polars, without importing either."""
    return hasattr(data, "iterrows") or hasattr(data, "get_columns")


def columns_of(data: Any, wanted: Sequence[str] = ()) -> list[Column]:
    """Take the columns of a DataFrame or a mapping. `wanted` names may be in the index."""
    if isinstance(data, Mapping):
        plain = all(isinstance(x, list | tuple) or _is_plain_array(x) for x in data.values())
        if plain and len({len(x) for x in data.values()}) == 1:
            return [_column(name, _cells(x), np.arange(len(x))) for name, x in data.items()]
        data = _frame(data)
    if not is_frame(data):
        raise InputError(
            "The data must be a pandas or polars DataFrame or the path of a file, not "
            f"{type(data).__name__}."
        )
    if hasattr(data, "get_columns"):  # polars, whose own to_pandas needs pyarrow
        schema, data = data.schema, _frame({x.name: x.to_numpy() for x in data.get_columns()})
        for name in (x for x in schema if type(schema[x]).__name__ == "Enum"):
            order = schema[name].categories.to_list()
            data[name] = data[name].astype("category").cat.set_categories(order)
    if in_index := [x for x in data.index.names if x in wanted and x not in data.columns]:
        data = data.reset_index(in_index)
    return [_column(name, _cells(cells), data.index) for name, cells in data.items()]


def _frame(columns: Mapping[Any, Any]) -> Any:
    import pandas as pd

    try:
        return pd.DataFrame(dict(columns))
    except (TypeError, ValueError):
        raise InputError(
            "The entries of this mapping are not columns of one length. If each entry is a "
            "group, use Cells.from_groups."
        ) from None


def group_column(label: Hashable, values: Any) -> Column:
    """Take one entry of a mapping of groups."""
    unordered = isinstance(values, str | bytes | set | frozenset | Mapping)
    if unordered or not isinstance(values, Iterable) or getattr(values, "ndim", 1) != 1:
        raise InputError(
            f"The group {quote(label)} must be a list of its observations, such as [4.1, 5.3]. "
            "If you have only means and variances, use Cells.from_summary."
        )
    cells = _cells(values)
    if cells.dtype.kind == "O" and any(np.iterable(x) and not isinstance(x, str) for x in cells):
        raise InputError(f"The group {quote(label)} must be one flat list of numbers.")

    def where(i: int) -> Place:
        return Place(f"group {quote(label)}, value {i + 1}", str(label))

    return Column(label, cells, np.arange(len(cells)), where)


def _is_plain_array(values: object) -> bool:
    return isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind != "M"


def _cells(values: Any) -> Any:
    if hasattr(values, "iloc"):  # A Series keeps its array, which pandas codes faster than we can.
        return values.array
    if _is_plain_array(values):
        return np.ma.filled(values.astype(float), np.nan) if np.ma.isMaskedArray(values) else values
    cells = np.fromiter(values, object)
    kinds = set(map(type, cells))
    if all(issubclass(kind, numbers.Real) for kind in kinds) and len(cells):
        return np.array(cells.tolist())
    return cells


def _column(name: Hashable, cells: Any, index: Any) -> Column:
    def where(row: Hashable) -> Place:
        return Place(f"column {quote(name)}, row {row!r}", str(name))

    order = tuple(cells.categories.tolist()) if hasattr(cells, "categories") else None
    return Column(name, cells, index, where, order=order)
