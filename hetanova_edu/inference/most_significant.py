"""The contrast with the largest t: the one that searching the data would find."""

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.family import build_family
from hetanova_edu.data.layout import Names
from hetanova_edu.errors import InputError
from hetanova_edu.inference.compare import compare
from hetanova_edu.inference.comparison import Comparison
from hetanova_edu.inference.requirements import check_cells
from hetanova_edu.numerics.linear import helmert


def most_significant_contrast(
    cells: Cells, *, by: Names | None = None, weights: str = "equal", alpha: float = 0.05
) -> Comparison:
    """Find the contrast with the largest t, and judge it by Scheffé's method.

    For one factor its coefficients are proportional to ``n_i (ȳ_i − ȳ)``. It carries the whole
    treatment sum of squares, so its p-value is the F test's. The result's ``.coefficients`` are
    scaled so that the positive ones add up to 1. The arguments are as in `compare`.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> he.most_significant_contrast(kfc).coefficients.round(3)
    design                1      2      3      4
    most significant -0.435 -0.565  0.075  0.925
    """
    check_cells(cells)
    levels = build_family(cells.layout, cells.n, by=by, weights=weights).contrasts
    mean = levels.level_means(cells.centered)
    if np.ptp(mean) <= 1e-12 * np.abs(cells.centered).max():
        raise InputError("These means are all equal, so every contrast of them is zero.")
    # Weight the differences by the inverse of their covariance, as the F test does.
    differences = helmert(len(mean))
    over_cells = differences @ levels.weights
    covariance = (over_cells / cells.n) @ over_cells.T
    row = differences.T @ np.linalg.pinv(covariance, rcond=1e-13) @ differences @ mean
    row = (row - row.mean()) / row[row > 0].sum()  # The subtraction only removes rounding error.
    contrasts = {"most significant": row}
    return compare(cells, "scheffe", by=by, contrasts=contrasts, weights=weights, alpha=alpha)
