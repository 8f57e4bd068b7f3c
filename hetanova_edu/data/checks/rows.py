"""`Rows`: the observations as the checks see them, sorted into groups by the user's model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from hetanova_edu.data.groupings import Fit, fit, grouping, sizes
from hetanova_edu.data.observations import Observations
from hetanova_edu.data.request import Request
from hetanova_edu.numerics.arrays import Bools, Floats, Ints

MOST_ROWS = 5000  # Of a larger table, about this many are enough to show its design and its shape.
MOST_RUNS = 20
EXTREMES = 3


def by_cell(data: Observations, request: Request) -> list[Ints]:
    """List the positions of each cell's rows."""
    codes = dict(zip(data.levels, data.codes, strict=True))
    cells = grouping(*(codes[name] for name in (*request.factors, *request.blocks)))
    return np.split(np.argsort(cells, kind="stable"), np.cumsum(sizes(cells))[:-1])


def sample(cells: Sequence[Ints]) -> Ints:
    """Choose runs of neighbouring rows, spread over each cell, so that units stay together."""
    if (total := sum(map(len, cells))) <= MOST_ROWS:
        return np.arange(total, dtype=np.int64)
    each = max(MOST_ROWS // len(cells), 2)
    runs, chosen = min(MOST_RUNS, each // 10 + 1), []
    for members in cells:
        inside = (np.arange(runs) * len(members) // runs)[:, None] + np.arange(each // runs)
        chosen.append(members[inside[inside < len(members)]])
    return np.unique(np.concatenate(chosen))


def with_extremes(chosen: Ints, values: Floats, cells: Sequence[Ints]) -> Ints:
    """Add each cell's few lowest and highest values to a sample."""
    if len(chosen) == len(values):
        return chosen
    extremes = []
    for members in cells:
        y = values[members]
        for _ in range(EXTREMES):
            ends = [y.argmin(), y.argmax()]
            extremes.append(members[ends])
            y[ends] = y[len(y) // 2]
    return np.unique(np.concatenate([chosen, *extremes]))


@dataclass(frozen=True, eq=False)
class Rows:
    """Values with the codes of their factors and blocks, and their positions in the data.

    `share` is the part of the table that was sampled.
    """

    y: Floats
    factors: dict[str, Ints]
    blocks: dict[str, Ints]
    interactions: bool
    positions: Ints
    share: float

    @classmethod
    def of(cls, data: Observations, request: Request, positions: Ints) -> "Rows":
        """Take the rows at some positions."""
        codes, y = dict(zip(data.levels, data.codes, strict=True)), data.values[positions]
        return cls(
            y - y[np.abs(y).argmin()],
            {name: grouping(codes[name][positions]) for name in request.factors},
            {name: grouping(codes[name][positions]) for name in request.blocks},
            request.interactions,
            positions,
            len(positions) / len(data.values),
        )

    def take(self, chosen: Bools) -> "Rows":
        """Keep some rows."""
        if chosen.all():
            return self
        factors = {name: grouping(codes[chosen]) for name, codes in self.factors.items()}
        blocks = {name: grouping(codes[chosen]) for name, codes in self.blocks.items()}
        y, positions = self.y[chosen], self.positions[chosen]
        return replace(self, y=y, factors=factors, blocks=blocks, positions=positions)

    def without(self, positions: Sequence[int]) -> "Rows":
        """Leave out the rows at these positions in the data."""
        return self.take(~np.isin(self.positions, positions))

    @cached_property
    def cells(self) -> Ints:
        """The combinations of the factors' levels."""
        return grouping(*self.factors.values())

    @property
    def treatments(self) -> list[Ints]:
        """The groupings that the factors put into the model."""
        return [self.cells] if self.interactions else [*self.factors.values()]

    @cached_property
    def fitted(self) -> Fit:
        """The fit of the user's own model."""
        return fit(self.y, [*self.treatments, *self.blocks.values()])

    def fitted_with(self, groups: Ints) -> Fit:
        """Fit that model with one grouping more."""
        return fit(self.y, [*self.treatments, *self.blocks.values(), groups])


def as_numbers(labels: Sequence[Any]) -> Floats | None:
    """Return labels as numbers, or None if any is a word."""
    try:
        numbers = [float(x.replace(",", ".") if isinstance(x, str) else x) for x in labels]
    except (TypeError, ValueError, OverflowError):
        return None
    return np.nan_to_num(numbers, nan=0.5, posinf=0.5, neginf=0.5)  # These count nothing.


def are_consecutive(numbers: Floats) -> bool:
    """Say whether numbers count up in ones, as the numbers of subjects or days do."""
    return bool((np.diff(np.sort(numbers)) == 1).all())
