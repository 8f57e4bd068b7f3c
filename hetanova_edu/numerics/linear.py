"""Linear algebra: bases, and whole batches of small weighted systems of equations."""

import numpy as np

from hetanova_edu.numerics.arrays import Floats, slices

# Up to this many equations, one LAPACK call for each system costs more than the arithmetic.
SMALL = 12


def helmert(size: int) -> Floats:
    """Return orthonormal contrasts, each of the first few levels against the next.

    Examples
    --------
    >>> helmert(3).round(2)
    array([[ 0.71, -0.71,  0.  ],
           [ 0.41,  0.41, -0.82]])
    """
    before = np.arange(size)
    rows = (np.tri(size, k=-1) - np.diag(before))[1:]
    return np.asarray(rows / np.sqrt(before * (before + 1))[1:, None])


def column_space(matrix: Floats, tolerance: float = 1e-9) -> Floats:
    """Return orthonormal columns that span those of `matrix`, up to a relative `tolerance`."""
    left, singular, _ = np.linalg.svd(matrix, full_matrices=False)
    return np.asarray(left[:, singular > tolerance * singular.max(initial=0)])


def null_space(matrix: Floats, tolerance: float = 1e-10) -> Floats:
    """Return orthonormal columns that span all that `matrix` turns into zero."""
    _, singular, right = np.linalg.svd(matrix)
    rank = np.count_nonzero(singular > tolerance * singular.max(initial=0))
    return np.asarray(right[rank:].T)


def solve_weighted(matrix: Floats, weight: Floats, right: Floats) -> Floats:
    """Solve ``(matrix · diag(weight) · matrix') x = right`` for each column of the batch.

    Parameters
    ----------
    matrix : array, shape (equations, cells)
    weight : array, shape (cells, batch)
    right : array, shape (equations, batch)
    """
    if len(matrix) <= SMALL:
        return _eliminate(matrix, weight, right.copy())
    solution = np.empty_like(right)
    for part in slices(right.shape[1], 2**21 // matrix.size):
        system = (matrix * weight[:, part].T[:, None, :]) @ matrix.T
        solution[:, part] = np.linalg.solve(system, right[:, part].T[:, :, None])[:, :, 0].T
    return solution


def far_apart(weight: Floats) -> bool:
    """Whether the smallest of the cells' weights would lose half its digits beside the largest."""
    return bool(weight.min() <= 1e-8 * weight.max())


def echelon(matrix: Floats, weight: Floats) -> Floats:
    """Recombine the rows so that `solve_weighted` stays accurate when weights are `far_apart`.

    Each of the heaviest cells is left in one row only, where it cannot drown the lighter ones.

    Examples
    --------
    >>> echelon(np.array([[1.0, -1.0, 0.0], [1.0, 1.0, -2.0]]), np.array([9.0, 4.0, 0.0])) * 6
    array([[ 2.,  0., -2.],
           [ 0.,  3., -3.]])
    """
    rows, waiting = np.where(np.abs(matrix) < 1e-10, 0, matrix), np.ones(len(matrix), dtype=bool)
    for cell in np.argsort(-weight):
        if (candidates := np.abs(rows[:, cell]) * waiting).any():
            chosen = candidates.argmax()
            pivot = rows[chosen] / rows[chosen, cell]
            rows -= np.outer(rows[:, cell], pivot)
            rows[chosen], waiting[chosen] = pivot, False
            rows[np.abs(rows) < 1e-10] = 0  # What should cancel must cancel exactly.
    return np.asarray(rows / np.sqrt(rows**2 @ weight)[:, None])


def _eliminate(matrix: Floats, weight: Floats, x: Floats) -> Floats:
    """Gaussian elimination in which every step handles the whole batch; overwrites `x`."""
    size = len(matrix)
    # The system is symmetric and positive definite: keep its upper triangle, and don't pivot.
    rows = [(matrix[i] * matrix[i:]) @ weight for i in range(size)]
    for i in range(size):
        for j in range(i + 1, size):
            ratio = rows[i][j - i] / rows[i][0]
            rows[j] -= ratio * rows[i][j - i :]
            x[j] -= ratio * x[i]
    for i in reversed(range(size)):
        for j in range(i + 1, size):
            x[i] -= rows[i][j - i] * x[j]
        x[i] /= rows[i][0]
    return x
