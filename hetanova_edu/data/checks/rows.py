"""`Rows`: the observations as the checks see them, sorted into groups by the user's model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hetanova_edu.data.groupings import Fit, fit, grouping, sizes
from hetanova_edu.data.observations import Observations
from hetanova_edu.data.request import Request
from hetanova_edu.numerics.arrays import Bools, Floats, Ints

MOST_ROWS = 10_000  # Of a larger table, this many are enough to show the design.
RUNS = 20


@dataclass(frozen=True, eq=False)
class Rows:
    """Values with the codes of their factors and blocks, and their positions in the data."""

    y: Floats
    factors: dict[str, Ints]
    blocks: dict[str, Ints]
    interactions: bool
    positions: Ints

    @classmethod
    def of(cls, data: Observations, request: Request) -> "Rows":
        """Take every row."""
        codes = dict(zip(data.levels, data.codes.astype(np.int64), strict=True))
        return cls(
            data.values - data.values[np.abs(data.values).argmin()],
            {name: codes[name] for name in request.factors},
            {name: codes[name] for name in request.blocks},
            request.interactions,
            np.arange(len(data.values), dtype=np.int64),
        )

    def take(self, chosen: Ints | Bools) -> "Rows":
        """Keep some rows."""
        factors = {name: grouping(codes[chosen]) for name, codes in self.factors.items()}
        blocks = {name: grouping(codes[chosen]) for name, codes in self.blocks.items()}
        return Rows(self.y[chosen], factors, blocks, self.interactions, self.positions[chosen])

    def sample(self) -> "Rows":
        """Keep runs of neighbouring rows, spread over each cell, so that units stay together."""
        if len(self.y) <= MOST_ROWS:
            return self
        n = sizes(self.cells)
        order = np.argsort(self.cells.astype(np.min_scalar_type(len(n))), kind="stable")
        run, chosen = max(MOST_ROWS // (RUNS * len(n)), 2), []
        for start, size in zip(np.cumsum(n) - n, n, strict=True):
            inside = (np.arange(RUNS) * size // RUNS)[:, None] + np.arange(run)
            chosen.append(start + inside[inside < size])
        return self.take(np.unique(order[np.concatenate(chosen)]))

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
        return np.array([float(x.replace(",", ".") if isinstance(x, str) else x) for x in labels])
    except (TypeError, ValueError):
        return None


def are_consecutive(numbers: Floats) -> bool:
    """Say whether numbers count up in ones, as the numbers of subjects or days do."""
    return bool((np.diff(np.sort(numbers)) == 1).all())
