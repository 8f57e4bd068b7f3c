"""The rules that tell a column of numbers that labels the rows from one of measurements."""

from enum import Enum, auto

import numpy as np

from hetanova_edu.data.observations import Floats
from hetanova_edu.files.layout import is_series
from hetanova_edu.files.levels import run_lengths
from hetanova_edu.files.numerals import is_serial
from hetanova_edu.files.table import Column
from hetanova_edu.files.words import is_word_for, pattern, statistic_named


class Role(Enum):
    """What a column of numbers in a wide table is."""

    GROUP = auto()
    ODD_GROUP = auto()  # It is read as a group, with a caution.
    PERHAPS_LABEL = auto()  # The reader asks.
    LABEL = auto()
    FACTOR = auto()


def role_of(column: Column, values: dict[Column, Floats], heads_summaries: bool) -> Role:
    """Judge one of `values`. `heads_summaries` says that it held the labels of summary rows."""
    own, rest = values[column], [other for other in values if other is not column]
    first, n = column is next(iter(values)), len(own)
    if np.isnan(own).any():
        return Role.FACTOR if first and run_lengths(column) is not None else Role.GROUP
    # A column named as its neighbours are, or as a control, is a group whatever it holds.
    sibling = pattern(column.name) in [pattern(other.name) for other in rest]
    named_as_group = is_word_for("control", column.name) or (
        sibling and not (n > 9 and is_serial(own))
    )
    if n < 2 or not rest or named_as_group:
        return Role.GROUP
    steps, whole = np.diff(own), not (own % 1).any()
    rising, few = (steps > 0).all(), len({*own[:200]}) <= n / 2 < 99
    if not (rising or whole or few):
        return Role.GROUP
    others = np.column_stack([values[other] for other in rest])
    shares = (others % 1 > 0).sum(0) / np.isfinite(others).sum(0).clip(1)
    beside_decimals = whole and (shares.mean() > 0.5 or (shares > 0.8).sum() > 1)
    if len(np.unique(own)) < n:
        return Role.FACTOR if _is_factor(column, own, others, beside_decimals) else Role.GROUP

    unit, factor = (is_word_for(kind, column.name) for kind in ("unit", "factor"))
    counts, even = whole and (steps == 1).all(), n > 2 and np.allclose(steps, steps[0])
    if whole and (is_word_for("id", column.name) or (unit and (counts or beside_decimals))):
        return Role.LABEL
    if even and np.isclose(np.diff(others, 2, axis=0), 0).all(axis=0).any() and not factor:
        return Role.GROUP  # An exercise may have the groups 1, 2, 3 and 2, 3, 4.
    unsorted = (np.diff(others, axis=0) < 0).any()  # Groups may well be sorted.
    too_long_for_chance = unsorted and n > (4 if factor else 6)
    far_below = own[0] in (0, 1) and np.nanmin(others) > 10 * n
    stands_out = beside_decimals or far_below or heads_summaries or too_long_for_chance
    if counts and stands_out and (n > 2 or own[0] in (0, 1)) and len(rest) > 1 and not sibling:
        return Role.LABEL

    if rising:
        regular = even and (n > 3 or (counts and own[0] == 1))
        numbered_names = n > 2 and is_series([other.name for other in rest[:3]])
        named = factor or (unit and own[0] == 0)
        leads = first and (
            named or far_below or numbered_names or own[0] > 100 * np.nanmax(abs(others))
        )
        if leads or (n > (2 if first else 3) and (stands_out or regular or factor)):
            return Role.PERHAPS_LABEL
    elif n > 5 and (np.sort(own) == np.arange(n) + 1).all():
        return Role.PERHAPS_LABEL  # The rows have been sorted since they were numbered.

    low, high = np.nanmin(others), np.nanmax(others)
    above = own.min() > 3 * high > 0 or (own.min() > high and np.ptp(own) > 3 * (high - low))
    like_tags = first and whole and n > 3 and len(rest) > 1 and (beside_decimals or above)
    return Role.ODD_GROUP if like_tags else Role.GROUP


def _is_factor(column: Column, own: Floats, others: Floats, beside_decimals: bool) -> bool:
    """Tell group codes from ratings: each has a fair share of the rows, and is no measurement."""
    levels, sizes = np.unique(own, return_counts=True)
    n = len(own)
    if len(levels) < 2 or sizes.min() < max(2, sizes.max() / 3) or statistic_named(column.name):
        return False
    in_order = (np.diff(own) >= 0).all() or (own == own[np.arange(n) % len(levels)]).all()
    varied = max(len(np.unique(x[:1000])) for x in others.T) >= 2 * len(levels)
    unit = is_word_for("unit", column.name)
    if is_word_for("factor", column.name):
        return bool(beside_decimals or in_order or varied)
    return bool(beside_decimals or (in_order and (unit or (varied and n > 7))))
