"""The factorial settings that the papers simulate, and the error rates that they print."""

from functools import cache, lru_cache

import numpy as np

from hetanova_edu.explore.experiments import Design, family
from hetanova_edu.simulation.published import Row, published_rows, recipe

Shape = tuple[int, ...]

SHAPES = ((2, 3), (2, 2, 2), (3, 2, 4))
# Each design has four sets of sizes and six of variances, alike in spirit, printed in this order.
SIZES = ("all 5", "all 10", "3 to 6", "4 to 20")
VARIANCES = ("all 1", "0.1 then 0.5", "1 then 0.5", "rising", "mixed", "0.01 to 1")


@cache
def _rows(shape: Shape) -> list[Row]:
    return [row for row in published_rows() if row["shape"] == "x".join(map(str, shape))]


@cache
def setting(shape: Shape, name: str) -> tuple[float, ...]:
    """Return the cells' sizes or variances that go by a name.

    Examples
    --------
    >>> setting((2, 3), "3 to 6")
    (3.0, 3.0, 4.0, 5.0, 6.0, 6.0)
    """
    column, names = ("n", SIZES) if name in SIZES else ("variances", VARIANCES)
    return _numbers(list(dict.fromkeys(row[column] for row in _rows(shape)))[names.index(name)])


@lru_cache(maxsize=64)
def printed_rates(design: Design) -> dict[str, float]:
    """Return each method's printed rate, if a paper ran it with exactly these weights."""
    rows, ours = _rows(design.shape), family(design).contrasts.weights
    found: dict[str, float] = {}
    for row in rows:
        printed = _numbers(row["n"]), _numbers(row["variances"]), row["alpha"]
        if printed != (design.n, design.var, design.alpha):
            continue
        _, method, options = recipe(row)
        if "by" in options:
            by = ":".join(np.atleast_1d(options["by"]))
            theirs = family(design._replace(by=by, weights=options["weights"])).contrasts.weights
            if ours.shape == theirs.shape and np.allclose(ours, theirs):
                found.setdefault(method, float(row["rate"]))
    return found


@cache
def _numbers(text: str) -> tuple[float, ...]:
    return tuple(map(float, text.split()))
