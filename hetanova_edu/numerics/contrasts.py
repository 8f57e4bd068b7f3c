"""Level means, and families of contrasts among them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hetanova_edu.numerics.arrays import Floats, Ints, combine, per_cell, slices
from hetanova_edu.numerics.hypotheses import Hypothesis
from hetanova_edu.numerics.linear import column_space, helmert

WEIGHTS = ("equal", "proportional", "observed")


def level_weights(n: Ints, by: tuple[int, ...], weights: str) -> Floats:
    """Return the matrix that averages cells into levels, one row for each level.

    Parameters
    ----------
    n : array of int
        Cell sizes, in the shape of the design.
    by : tuple of int
        The factors whose level combinations are compared; the last varies fastest.
    weights : {"equal", "proportional", "observed"}
        Within a level, a cell counts once; by the share of all observations that have its levels
        of the other factors; or by its own size.

    Examples
    --------
    >>> level_weights(np.array([[1, 3], [3, 3]]), (0,), "proportional")
    array([[0.4, 0.6, 0. , 0. ],
           [0. , 0. , 0.4, 0.6]])
    """
    size = {
        "equal": np.ones(n.shape),
        "proportional": np.broadcast_to(n.sum(axis=by, keepdims=True), n.shape),
        "observed": n,
    }[weights]
    position = np.indices(n.shape)
    level = np.ravel_multi_index([position[axis] for axis in by], [n.shape[axis] for axis in by])
    matrix = np.zeros((level.max() + 1, n.size))
    matrix[level.ravel(), np.arange(n.size)] = size.ravel()
    return np.asarray(matrix / matrix.sum(axis=1, keepdims=True))


@dataclass(frozen=True, eq=False)
class Contrasts:
    """A family of contrasts among level means.

    Attributes
    ----------
    weights : array, shape (levels, cells)
        How each level's mean is formed from the cells'.
    coefficients : array, shape (contrasts, r), or None
        None stands for all pairs, whose matrix would be huge and nearly all zeros.
    slices : int
        The levels come in this many runs of ``r``, and the contrasts are made within each run.
    """

    weights: Floats
    coefficients: Floats | None = None
    slices: int = 1

    def __len__(self) -> int:
        pairs = self.r * (self.r - 1) // 2
        return self.slices * (pairs if self.coefficients is None else len(self.coefficients))

    @property
    def levels(self) -> int:
        """The number of level means."""
        return len(self.weights)

    @property
    def r(self) -> int:
        """The number of level means in one slice."""
        return self.levels // self.slices

    @cached_property
    def independent(self) -> bool:
        """Whether no two levels share a cell. They may if a model has been fitted."""
        return bool(np.count_nonzero(self.weights, axis=0).max() == 1)

    @cached_property
    def equal_levels(self) -> Hypothesis:
        """The claim that, within each slice, all levels have the same mean."""
        rows = np.kron(np.eye(self.slices), helmert(self.r)) @ self.weights
        return Hypothesis(column_space(rows.T).T)

    @cached_property
    def _levels_are_cells(self) -> bool:
        return np.array_equal(self.weights, np.eye(self.levels))

    def row(self, index: int) -> Floats:
        """Return one contrast's coefficients over the levels."""
        row = np.zeros((self.slices, self.r))
        part, index = divmod(index, len(self) // self.slices)
        if self.coefficients is None:
            row[part, np.transpose(np.triu_indices(self.r, 1))[index]] = 1, -1
        else:
            row[part] = self.coefficients[index]
        return row.ravel()

    def over_cells(self, index: int) -> Floats:
        """Return one contrast's coefficients over the cells."""
        return self.row(index) @ self.weights

    def terms(self) -> tuple[Ints, Ints, Floats]:
        """List the contrast, the cell and the value of every coefficient that is not zero."""
        found, first = [], 0
        for rows, *_ in self.pieces(np.eye(self.weights.shape[1])):
            row, cell = np.nonzero(rows)
            found.append((first + row, cell, rows[row, cell]))
            first += len(rows)
        row, cell, value = map(np.concatenate, zip(*found, strict=True))
        return row, cell, value

    def covariance(self, v: Floats) -> Floats:
        """Return the covariance matrix of the estimates, for one data set."""
        rows = np.concatenate([rows for rows, *_ in self.pieces(np.eye(len(v)))])
        return np.asarray((rows * v) @ rows.T)

    def level_means(self, mean: Floats) -> Floats:
        """Return each level's weighted average of cell means."""
        return combine(self.weights, mean)

    def level_variances(self, v: Floats) -> Floats:
        """Return the variance of each level's mean."""
        return combine(self.weights**2, v)

    def pair_shares(self, v: Floats) -> Floats | None:
        """Find an ``a > 0`` for each level, so that a difference has variance ``a[i] + a[j]``.

        If there are such numbers, differences behave exactly as those of independent means do.
        """
        if self.independent:
            return self.level_variances(v)
        covariance, k = (self.weights * v) @ self.weights.T, self.levels
        pair = np.add.outer(np.diag(covariance), np.diag(covariance)) - 2 * covariance
        a = (pair.sum(axis=1) - pair.sum() / (2 * k - 2)) / (k - 2) if k > 2 else pair.sum(0) / 2
        fits = np.allclose(np.add.outer(a, a) - 2 * np.diag(a), pair, atol=1e-9 * pair.max())
        return a if fits and a.min() > 1e-6 * a.max() else None

    def pieces(self, mean: Floats, *vs: Floats) -> Iterator[list[Floats]]:
        """Yield the estimates, and their variances for each `v`, a few rows at a time."""
        if not self.independent:  # Then state each contrast on the cells, which are.
            for rows, *_ in Contrasts(np.eye(self.levels), self.coefficients, self.slices).pieces(
                self.weights
            ):
                yield [combine(rows, mean), *(combine(rows**2, v) for v in vs)]
            return
        if not self._levels_are_cells:
            mean, vs = self.level_means(mean), tuple(map(self.level_variances, vs))
        for start, end in ((s * self.r, (s + 1) * self.r) for s in range(self.slices)):
            if self.coefficients is None:
                for i in range(start, end - 1):
                    yield [mean[i] - mean[i + 1 : end], *(v[i] + v[i + 1 : end] for v in vs)]
            else:
                for rows in (
                    self.coefficients[part] for part in slices(len(self.coefficients), 256)
                ):
                    spread = (combine(rows**2, v[start:end]) for v in vs)
                    yield [combine(rows, mean[start:end]), *spread]

    def variances(self, v: Floats) -> Floats:
        """Return every contrast's variance, ``Σ a²v``, where a is its coefficient on a cell."""
        return np.concatenate([variance for _, variance in self.pieces(np.zeros(len(v)), v)])

    def estimate(self, mean: Floats, v: Floats) -> tuple[Floats, Floats]:
        """Return every contrast's estimate and standard error."""
        estimates, variances = zip(*self.pieces(mean, v), strict=True)
        return np.concatenate(estimates), np.sqrt(np.concatenate(variances))

    def satterthwaite_df(self, n: Ints, v: Floats) -> Floats:
        """Return each contrast's Welch–Satterthwaite degrees of freedom.

        Examples
        --------
        >>> Contrasts(np.eye(2)).satterthwaite_df(np.array([5, 5]), np.array([1.0, 1.0])).round(9)
        array([8.])
        """
        v = v / v.max(axis=0)  # The units cancel, and squaring tiny ones would underflow.
        # The denominator, Σ (c²v)²/(n − 1), is the variance formula again with every piece squared.
        coefficients = None if self.coefficients is None else self.coefficients**2
        squared = Contrasts(self.weights**2, coefficients, self.slices)
        return np.asarray(self.variances(v) ** 2 / squared.variances(v**2 / per_cell(n - 1, v)))
