"""`Observations`: what the reader hands to `Cells`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Positions = NDArray[np.intp]


class Coded(NamedTuple):
    """A column as whole numbers: entry i is ``labels[codes[i]]``, or missing if its code is -1."""

    codes: Positions
    labels: tuple[Any, ...]


@dataclass(frozen=True, eq=False)
class Observations:
    """The complete rows of one response and its factors.

    Attributes
    ----------
    response : str
    values : array of float
    levels : dict
        Each factor's observed levels, in order.
    codes : array of int
        A row for each factor, giving the position of each value's level.
    dropped : int
        The number left out for a missing value.
    notes : tuple of str
        For the footer of every result.
    origin : str
        The sheet, rows and columns that were read.
    lines : array of int, or None
        Each value's line in the file, counted from 1. None unless a text file or workbook was read.
    place : function
        Says where the value at a position came from, as in "column 'y', line 7".
    others : mapping
        For each column that was not used, a function that codes it at some positions in `values`.
    rows : array of int, or None
        For a wide table, the row that each value came from, counted from 0.
    n_and_sd : pair of arrays, or None
        In a table of summaries, `values` are the groups' means, and these their sizes and SDs.

    Examples
    --------
    >>> read = Observations("y", np.array([4.1, 5.3]), {"g": ("a", "b")}, np.array([[0, 1]]))
    >>> read.place(1)
    'value 2'
    """

    response: str
    values: Floats
    levels: dict[str, tuple[Any, ...]]
    codes: Positions
    dropped: int = 0
    notes: tuple[str, ...] = ()
    origin: str = ""
    lines: Positions | None = None
    place: Callable[[int], str] = lambda i: f"value {i + 1}"
    others: Mapping[str, Callable[[Positions], Coded]] = field(default_factory=dict)
    rows: Positions | None = None
    n_and_sd: tuple[Floats, Floats] | None = None
