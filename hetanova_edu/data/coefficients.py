"""Read the contrasts that a user names, or build polynomial trends."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.arrays import is_pandas
from hetanova_edu.data.layout import level_label
from hetanova_edu.errors import InputError, listing
from hetanova_edu.numerics.arrays import Floats

MAX_CONTRASTS = 10_000
DEGREES = ("linear", "quadratic", "cubic", "quartic", "degree 5", "degree 6")

NamedContrasts = Mapping[str, ArrayLike | Mapping[Any, float]] | str


def read_contrasts(given: NamedContrasts, levels: list[Hashable]) -> tuple[tuple[str, ...], Floats]:
    """Return the contrasts' names, and a row of coefficients for each."""
    if isinstance(given, str) and given == "polynomial":
        return polynomial(levels)
    if not isinstance(given, Mapping) or not 0 < len(given) <= MAX_CONTRASTS:
        raise InputError(
            'contrasts must be "polynomial", or map labels to coefficients, such as '
            f'{{"1 vs rest": [2, -1, -1]}}, with between 1 and {MAX_CONTRASTS:,} entries.'
        )
    rows = [_coefficients(name, row, levels) for name, row in given.items()]
    return tuple(map(str, given)), np.array(rows)


def polynomial(levels: list[Any]) -> tuple[tuple[str, ...], Floats]:
    """Return orthogonal polynomials of length 1 in the levels' own values, up to degree 6.

    Examples
    --------
    >>> polynomial([0, 1, 4])[1][0].round(3)
    array([-0.566, -0.226,  0.793])
    """
    try:
        x = np.array([float(level) for level in levels])
    except (TypeError, ValueError):
        x = np.array([np.nan])
    if not np.isfinite(x).all() or len(set(x)) < len(levels):
        raise InputError(
            "A polynomial trend needs one factor whose levels are different numbers, so that their "
            f"order and spacing are known; these are {listing(map(level_label, levels))}. Recode "
            "them as numbers, or give the coefficients yourself."
        )
    names, x = DEGREES[: len(x) - 1], (x - x.mean()) / np.ptp(x)
    q, r = np.linalg.qr(np.vander(x, len(names) + 1, increasing=True))
    rows = (q * np.sign(np.diag(r))).T[1:]
    return names, np.where(np.abs(rows) < 1e-12, 0.0, rows)


def find_level(given: Any, levels: list[Hashable], what: str) -> int:
    """Find a level by its value, or else by how it is printed."""
    level = tuple(given) if isinstance(given, list | np.ndarray) else given
    with suppress(ValueError, TypeError):  # pandas' NA refuses to be compared.
        return levels.index(level)
    if level_label(level) in (labels := [level_label(other) for other in levels]):
        return labels.index(level_label(level))
    if isinstance(level, Real):  # A file's labels keep their spelling, so 0.1 may be "0.10".
        same = [i for i, label in enumerate(labels) if _as_number(label) == level]
        if len(same) == 1:
            return same[0]
    raise InputError(f"{what} is not among the levels {listing(map(repr, levels))}.")


def _as_number(label: str) -> float | None:
    try:
        return float(label.replace(",", "."))
    except ValueError:
        return None


def _coefficients(name: str, given: Any, levels: list[Hashable]) -> Floats:
    # A Series goes by its labels, unless they are only pandas' own 0, 1, 2, ....
    labelled = (
        is_pandas(given)
        and given.ndim == 1
        and (list(given.index) != list(range(len(levels))) or set(given.index) == set(levels))
    )
    if labelled or isinstance(given, Mapping):
        found = {
            find_level(level, levels, f"In the contrast {name!r}, {level!r}"): coefficient
            for level, coefficient in given.items()
        }
        if len(found) < len(given):
            raise InputError(f"The contrast {name!r} names a level twice.")
        given = [found.get(position, 0) for position in range(len(levels))]
    try:
        row = np.array(given, dtype=np.float64)
    except (TypeError, ValueError):
        row = np.array([])
    if row.shape != (len(levels),) or not np.isfinite(row).all():
        raise InputError(
            f"The contrast {name!r} must be a list of {len(levels)} numbers, one for each of the "
            f"levels {listing(map(level_label, levels))} in that order, not {given!r}."
        )
    if not row.any():
        raise InputError(f"The coefficients of {name!r} are all zero, so it compares nothing.")
    if abs(row.sum()) <= 1e-9 * np.abs(row).sum():
        return row
    # Coefficients copied from a printout are rounded. Allow for that, from three decimals on.
    places = [max(-int(Decimal(repr(c)).as_tuple().exponent), 3) for c in row.tolist() if c % 1]
    if abs(row.sum()) > min(sum(0.5 * 10.0**-p for p in places), 1e-3 * np.abs(row).sum()):
        raise InputError(
            f"The coefficients of a contrast must sum to zero, but those of {name!r} sum to "
            f"{row.sum():.3g}. For an average of three, write 1/3 and not 0.33."
        )
    rounded = row % 1 != 0
    return np.asarray(row - rounded * row.sum() / rounded.sum())
