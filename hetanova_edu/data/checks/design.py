"""Find a column whose labels tie rows together, though the model takes the rows as independent.

Every column is asked the same two questions, and never its name. How do its labels lie against
the factors? And do rows that share a label resemble each other more than chance allows?
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np

from hetanova_edu.data.checks.rows import Rows, are_consecutive, as_numbers
from hetanova_edu.data.groupings import (
    Fit,
    count,
    grouping,
    improvement_p,
    is_even,
    lies_inside,
    sizes,
)
from hetanova_edu.data.observations import Coded, Observations
from hetanova_edu.numerics.arrays import Floats, Ints

FALSE_ALARMS = 0.012  # The chance of a caution if no column matters, shared among the columns.
ENOUGH_DF = 30  # Rows that repeat a label, to judge it by, however large the table is.
ROW = "row"  # In a wide table, the one column to look at is the number of the row.

Factors = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Column:
    """An unused column or a block: the code of each row's label, and the labels as written."""

    name: str
    rows: Rows
    labels: Ints
    names: Sequence[Any] = ("",)

    @cached_property
    def numbers(self) -> Floats | None:
        """The labels' values, if they are numbers."""
        return as_numbers(self.names)

    @property
    def is_block(self) -> bool:
        """Whether the model has it already."""
        return self.name in self.rows.blocks

    @cached_property
    def inside(self) -> Factors:
        """The factors of which each label has only one level."""
        factors = self.rows.factors.items()
        return tuple(name for name, levels in factors if lies_inside(self.labels, levels))

    @property
    def across(self) -> Factors:
        """The other factors."""
        return tuple(name for name in self.rows.factors if name not in self.inside)

    def split_by(self, factors: Factors) -> Ints:
        """Group the rows by their label and their levels of some factors."""
        return grouping(self.labels, *(self.rows.factors[name] for name in factors))

    def has_replicates(self, factors: Factors) -> bool:
        """Say whether some rows share their label and their levels of these factors."""
        return count(self.split_by(factors)) < len(self.labels)

    @cached_property
    def is_planned(self) -> bool:
        """Whether the labels are spread over the cells too evenly for chance."""
        several = len(self.labels) >= 1.7 * count(self.labels)
        return several and is_even(self.labels) and is_even(self.split_by(self.across))

    @property
    def holds_labels(self) -> bool:
        """Tell labels from measurements, whose equal values are uneven and often single."""
        n = sizes(self.labels)
        repeats = len(self.labels) - len(n)
        if repeats < min(len(self.labels) / 3, ENOUGH_DF):
            return False
        if self.numbers is None or self.is_block or self.is_planned:
            return True
        # In a sample from a large shuffled table, most labels are single too.
        if (self.numbers % 1).any() or (np.mean(n == 1) > 0.25 and self.rows.share == 1):
            return False
        return bool(self.inside) or are_consecutive(self.numbers)

    @property
    def weight(self) -> int:
        """Its share of the false alarms. An arrangement that chance would not make earns more."""
        units = self.split_by(self.across)
        runs = 1 + np.count_nonzero(np.diff(units))
        if self.inside or runs == count(units) < len(units):  # Each unit's rows are together.
            return 20
        return 5 if self.is_planned else 1

    @cached_property
    def fits(self) -> dict[Factors, Fit]:
        """The model with the labels added, alone and split by factors, where error is left."""
        some = (0, 1, 2, 3) if len(self.across) <= 3 else (0, 1, len(self.across))
        least, fits = max(min(self.rows.fitted.df / 4, ENOUGH_DF), 1), {}
        for factors in (x for size in some for x in combinations(self.across, size)):
            groups = self.split_by(factors)
            if len(groups) - count(groups) >= least:
                fits[factors] = self.rows.fitted_with(groups)
        return {factors: found for factors, found in fits.items() if found.df >= least}

    @cached_property
    def p_value(self) -> float:
        """Test the finest splits, since they take in whatever the coarser ones explain."""
        finest = [x for x in self.fits if not any(set(x) < set(other) for other in self.fits)]
        tests = [improvement_p(self.rows.fitted, self.fits[x], self.rows.cells) for x in finest]
        return min(tests) * len(tests)

    @cached_property
    def interacts_with(self) -> Factors:
        """The factors whose effects differ from label to label, if any do."""
        alone = self.rows.fitted if self.is_block else self.rows.fitted_with(self.labels)
        tests = {x: improvement_p(alone, fit, self.rows.cells) for x, fit in self.fits.items() if x}
        best = min(tests, key=tests.__getitem__, default=())
        return best if best and tests[best] * len(tests) < 0.05 else ()


def suspect(data: Observations, rows: Rows, wide: bool) -> tuple[Column, bool] | None:
    """Return the column most likely to be part of the design, and whether the values show it.

    A column that lies inside a factor is returned even if they do not, since a test of a few units
    can miss what still makes the p-values too small.
    """
    columns = [x for x in _columns(data, rows, wide) if x.holds_labels]
    columns = [x for x in columns if any(f.df < x.rows.fitted.df for f in x.fits.values())]
    total = sum(column.weight for column in columns)
    shown = [x for x in columns if x.p_value <= FALSE_ALARMS * x.weight / total]
    if shown:
        return min(shown, key=_priority), True
    inside = [x for x in columns if x.inside and not x.is_block and not wide]
    return (min(inside, key=_priority), False) if inside else None


def _priority(column: Column) -> tuple[bool, bool, bool, float]:
    """Put first a unit's own name, before its traits; and a tank, before the fish in it."""
    is_name = column.numbers is None or are_consecutive(column.numbers)
    if column.inside:
        return False, not is_name, False, count(column.labels)
    return True, not column.is_planned, not is_name, column.p_value


def _columns(data: Observations, rows: Rows, wide: bool) -> Iterator[Column]:
    """List the blocks, and the unused columns that say more than the factors and blocks do."""
    if rows.fitted.sum_of_squares == 0:
        return
    if not wide:
        yield from (Column(name, rows, labels) for name, labels in rows.blocks.items())
        unused = {name: code(rows.positions) for name, code in data.others.items()}
    else:
        unused = {} if data.rows is None else {ROW: Coded(data.rows[rows.positions], (ROW,))}
    for name, coded in unused.items():
        known = coded.codes >= 0
        if known.mean() < 0.5:
            continue
        own, labels = rows.take(known), grouping(coded.codes[known])
        if not any(lies_inside(groups, labels) for groups in [own.cells, *own.blocks.values()]):
            yield Column(name, own, labels, coded.labels)
