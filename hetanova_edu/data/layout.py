"""The factors of a design and their levels: everything to do with names."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import product
from string import ascii_uppercase
from typing import Any

import numpy as np

from hetanova_edu.display.table import Table
from hetanova_edu.errors import InputError, listing, option, plural
from hetanova_edu.numerics.arrays import Ints
from hetanova_edu.numerics.hypotheses import Term, all_terms
from hetanova_edu.numerics.linear_model import LinearModel, fit_design

MAX_CELLS = 512  # With blocks or without interactions, this limits the model's parameters.
MAX_OCCUPIED = 5000

Levels = Mapping[str, Iterable[Hashable]]
Names = str | Sequence[str]
Terms = str | Sequence[str | Sequence[str]]


def check_shape(shape: tuple[int, ...]) -> None:
    """Refuse a design that is too large, before any work is done on it."""
    if (cells := math.prod(shape)) > MAX_CELLS:
        raise InputError(
            f"This design has {cells:,} cells ({' x '.join(map(str, shape))} levels), and the "
            f"limit is {MAX_CELLS}: the work grows with the cube of that number. Check that no "
            "factor is really an ID or a measurement. If one is a block, such as a subject or a "
            f"batch, give it as {option('blocks')}; if none interact, say "
            f"{option('interactions', False)}."
        )


def as_list(names: Names) -> list[str]:
    """Read one name, or several."""
    return [names] if isinstance(names, str) or not isinstance(names, Iterable) else list(names)


def level_label(level: Hashable) -> str:
    """Write a level, or a combination of levels, as text.

    Examples
    --------
    >>> level_label((0.1 + 0.2, datetime(2024, 5, 1)))
    '(0.3, 2024-05-01)'
    """
    if isinstance(level, tuple):
        return f"({', '.join(map(level_label, level))})"
    if isinstance(level, datetime):
        return str(level).removesuffix(" 00:00:00")
    return str(float(f"{level:.15g}") if isinstance(level, float) else level)


def _plain(level: Hashable) -> Hashable:
    """Turn a NumPy scalar into the Python value that it prints as."""
    if isinstance(level, np.datetime64 | np.timedelta64):
        import pandas as pd

        return pd.Timestamp(level) if isinstance(level, np.datetime64) else pd.Timedelta(level)
    if isinstance(level, np.floating):
        return float(str(level))
    return level.item() if isinstance(level, np.generic) else level


@dataclass(frozen=True)
class Layout:
    """Named factors, each with its levels in order.

    Attributes
    ----------
    blocks : int
        How many of the factors, counted from the last, are blocks.
    interactions : bool
        Whether the other factors may interact.
    occupied : tuple of tuples
        With blocks or without interactions, the positions of the cells that hold data. Otherwise
        it is empty, and every combination of levels is a cell.

    Examples
    --------
    >>> layout = Layout.for_shape((2, 3), {"sex": ["f", "m"], "dose": [5, 10, 20]})
    >>> layout.term("sex:dose"), layout.labels()[:2]
    ((0, 1), ['(f, 5)', '(f, 10)'])
    """

    factors: tuple[str, ...]
    levels: tuple[tuple[Hashable, ...], ...]
    blocks: int = 0
    interactions: bool = True
    occupied: tuple[tuple[int, ...], ...] = ()

    def __post_init__(self) -> None:
        if not self.occupied:
            check_shape(self.shape)
        elif len(self.occupied) > MAX_OCCUPIED or self._parameters() > MAX_CELLS:
            raise InputError(
                f"This model has {self._parameters():,} parameters and {len(self.occupied):,} "
                f"cells, and the limits are {MAX_CELLS} and {MAX_OCCUPIED:,}. Check that no factor "
                "or block is really a measurement or a row number."
            )
        for factor, levels in zip(self.factors, self.levels, strict=True):
            if len(levels) < 2:
                found = f"only one level, {levels[0]!r}" if levels else "no levels"
                raise InputError(
                    f"The factor {factor!r} has {found}, so there is nothing to compare. "
                    "Every factor needs at least two levels."
                )
            if len(set(map(level_label, levels))) < len(levels):
                raise InputError(
                    f"The levels of {factor!r} must all differ, and by more than rounding error: "
                    f"{listing(map(repr, levels))}."
                )

    @classmethod
    def for_shape(cls, shape: tuple[int, ...], levels: Levels | None = None) -> "Layout":
        """Name an array's axes; by default factors A, B, C, ... with levels 1, 2, 3, ...."""
        if levels is None:
            numbered = tuple(tuple(range(1, size + 1)) for size in shape)
            return cls(tuple(ascii_uppercase[: len(shape)]), numbered)
        if not isinstance(levels, Mapping) or not all(
            isinstance(labels, Iterable) and not isinstance(labels, str | set)
            for labels in levels.values()
        ):
            raise InputError(
                "levels must map each factor's name to a list of its labels, "
                'such as {"dose": ["low", "high"]}.'
            )
        plain = tuple(tuple(map(_plain, labels)) for labels in levels.values())
        if (found := tuple(map(len, plain))) != shape:
            raise InputError(
                f"levels describes a design of shape {found}, but the numbers have shape {shape}. "
                "Give one factor for each axis, and one label for each position along it."
            )
        return cls(tuple(map(str, levels)), plain)

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of levels of each factor."""
        return tuple(map(len, self.levels))

    @property
    def whole(self) -> Term:
        """All the factors that are not blocks."""
        return tuple(range(len(self.factors) - self.blocks))

    @property
    def block_axes(self) -> Term:
        """The positions of the blocks."""
        return tuple(range(len(self.whole), len(self.factors)))

    @property
    def block_names(self) -> tuple[str, ...]:
        """The names of the blocks."""
        return self.factors[len(self.whole) :]

    @property
    def model_terms(self) -> list[Term]:
        """The terms of the model, in the order of an ANOVA table."""
        own = all_terms(len(self.whole)) if self.interactions else [(a,) for a in self.whole]
        return [*((axis,) for axis in self.block_axes), *own]

    def _parameters(self) -> int:
        sizes = [self.shape[axis] for axis in self.whole]
        own = math.prod(sizes) if self.interactions else 1 + sum(sizes) - len(sizes)
        return own + sum(self.shape[axis] - 1 for axis in self.block_axes)

    def model(self, n: Ints) -> LinearModel | None:
        """Return the model to fit, or None if every cell has a mean of its own."""
        if not self.occupied:
            return None
        return fit_design(self.shape, tuple(self.model_terms), self.occupied, tuple(n.tolist()))

    def assumption(self) -> str:
        """Say what the model leaves out, if anything."""
        alone = self.block_names if self.interactions else self.factors
        return f"Assumes too that no interaction involves {' or '.join(alone)}." if alone else ""

    @property
    def unit(self) -> str:
        """The word for one cell: with a single factor it is simply a group."""
        return "group" if len(self.factors) == 1 else "cell"

    @property
    def heading(self) -> str:
        """The title of a column of cells, which need not repeat a factor called "group"."""
        names = ", ".join(self.factors)
        return self.unit if names.lower() == self.unit else f"{self.unit} ({names})"

    def combinations(self, axes: Term | None = None) -> list[Hashable]:
        """List one factor's levels, or several factors' combinations as tuples; or the cells."""
        if not axes and self.occupied:
            return list(self._cells())
        chosen = [self.levels[axis] for axis in axes or self.whole]
        return list(chosen[0]) if len(chosen) == 1 else list(product(*chosen))

    def labels(self, axes: Term | None = None) -> list[str]:
        """Write `combinations` as text; by default, the cells."""
        return [level_label(level) for level in self.combinations(axes)]

    def name_cells(self, chosen: Iterable[object]) -> str:
        """Name the cells where `chosen` is true, for a message."""
        names = [label for label, pick in zip(self.labels(), chosen, strict=True) if pick]
        owner = (
            "" if self.heading == self.unit else f" of {self.name(self.whole + self.block_axes)}"
        )
        return f"{plural(self.unit, len(names))} {listing(names)}{owner}"

    def name(self, term: Term) -> str:
        """Write a term as ``A`` or ``A:B``."""
        names = [self.factors[axis] for axis in term]
        joined = ":".join(names)
        # A factor may itself be called "a:b".
        return " x ".join(names) if len(term) > 1 and joined in self.factors else joined

    def term(self, names: Names) -> Term:
        """Find the factors in ``"A"``, ``"A:B"`` or ``["A", "B"]``, in the order given."""
        axes: list[int] = []
        for part in as_list(names):
            if (found := self._split(str(part))) is None:
                raise InputError(
                    f"{part!r} is not a factor, nor factors joined by ':'. "
                    f"The factors are {listing(map(repr, self.factors))}."
                )
            axes += found
        if not axes or len(set(axes)) < len(axes):
            raise InputError(f"{names!r} must name at least one factor, and none of them twice.")
        return tuple(axes)

    def terms(self, keep: Terms) -> list[Term]:
        """Read one term, or a sequence of terms."""
        several = isinstance(keep, Iterable) and not isinstance(keep, str)
        return [tuple(sorted(self.term(term))) for term in (keep if several else [str(keep)])]

    def _split(self, text: str) -> list[int] | None:
        # Match whole names, since a name may hold a colon of its own.
        if text in self.factors:
            return [self.factors.index(text)]
        for axis, factor in enumerate(self.factors):
            if text.startswith(factor + ":") and (rest := self._split(text[len(factor) + 1 :])):
                return [axis, *rest]
        return None

    def _cells(self) -> list[tuple[Hashable, ...]]:
        positions = self.occupied or product(*map(range, self.shape))
        return [tuple(self.levels[axis][i] for axis, i in enumerate(cell)) for cell in positions]

    def table(self, **columns: Iterable[Any]) -> Table:
        """Return a row for each cell: its levels, then the given columns."""
        taken, levels = {*columns, *self.factors}, {}
        for factor, column in zip(self.factors, zip(*self._cells(), strict=True), strict=True):
            name = factor
            while factor in columns and name in taken:  # A factor may be called "n" or "mean".
                name += " (factor)"
            levels[name] = column
        return Table({**levels, **columns})

    def printed(self, precision: float, **columns: Iterable[Any]) -> Table:
        """Return `table` with the levels as text, and means as fine as the SE `precision`."""
        table = self.table(**columns)
        labels = [list(map(level_label, column)) for column in zip(*self._cells(), strict=True)]
        return Table(table.columns | dict(zip(table.columns, labels, strict=False)), precision)
