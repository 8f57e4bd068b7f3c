"""Take a design's factors and levels from the index of a pandas Series or DataFrame."""

import math
from collections.abc import Mapping
from itertools import combinations, product
from string import ascii_uppercase
from typing import Any

import numpy as np
import pandas as pd

from hetanova_edu.data.layout import Layout, level_label
from hetanova_edu.errors import InputError
from hetanova_edu.numerics.arrays import Ints


def check_labels(given: Mapping[str, object], named: Layout | None) -> None:
    """Numbers are matched by position, so refuse pandas labels that say otherwise."""
    labels: dict[str, list[Any]] = {}
    for name, value in given.items():
        if (index := _index(value)) is not None:
            labels[name] = list(index)
        elif isinstance(value, pd.Series):
            labels[name] = [(i,) for i in value.index]
    if named:
        labels["levels"] = list(product(*named.levels))
    for (name, one), (other, two) in combinations(labels.items(), 2):
        numbered = [(i,) for i in range(len(one))]
        if one != two and set(one) == set(two):
            raise InputError(f"{name} and {other} list the groups in different orders. Use one.")
        if one != two and other != "levels" and numbered not in (one, two) and len(one) == len(two):
            raise InputError(f"{name} and {other} are labelled with different groups.")


def labelled_design(given: Mapping[str, object], cells: int) -> tuple[Layout, Ints] | None:
    """Return the design of the first index that labels every cell, and the cells' order in it."""
    for value in given.values():
        index = _index(value)
        if index is not None and len(index) == cells and index.is_unique:
            return _from_index(index)
    return None


def _index(value: object) -> pd.Index | None:
    """Return the pandas labels of each number, unless they are only pandas' own 0, 1, 2, ...."""
    axes = value.axes if isinstance(value, pd.Series | pd.DataFrame) else []
    own = [isinstance(axis, pd.RangeIndex) and axis.name is None for axis in axes]
    if all(own):
        return None
    parts = [
        [x if axis.nlevels > 1 else (x + 1 if default else x,) for x in axis]
        for axis, default in zip(axes, own, strict=True)
    ]
    rows = [sum(labels, ()) for labels in product(*parts)]
    return pd.MultiIndex.from_tuples(rows, names=[name for axis in axes for name in axis.names])


def _from_index(index: pd.Index) -> tuple[Layout, Ints]:
    """Return the design of an index, and the order that makes the last of them vary fastest."""
    columns = (index.get_level_values(i) for i in range(index.nlevels))
    codes, labels = zip(*(pd.factorize(x, use_na_sentinel=False) for x in columns), strict=True)
    names = [str(name or ascii_uppercase[i]) for i, name in enumerate(index.names)]
    shape, levels = tuple(map(len, labels)), dict(zip(names, labels, strict=True))
    if len(index) < math.prod(shape) or min(shape) == 1 or len(levels) < len(names):
        # These are not crossed factors, so their combinations make one.
        joined = {", ".join(names): list(map(level_label, index))}
        return Layout.for_shape((len(index),), joined), np.arange(len(index))
    return Layout.for_shape(shape, levels), np.argsort(np.ravel_multi_index(codes, shape))
