"""A model with only some terms, such as blocks plus treatments, fitted to the cell means.

The fit is least squares with weights ``n``, and empty cells are simply absent. Every fitted mean is
then a fixed combination of the observed ones, so the rest of the package works as it always does.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from hetanova_edu.numerics.arrays import Floats, Ints, combine, per_cell
from hetanova_edu.numerics.hypotheses import Hypothesis, Term
from hetanova_edu.numerics.linear import helmert, null_space


class LinearModel:
    """A constant plus `terms`, for the cells at `positions` (a row for each) of a `shape`.

    Examples
    --------
    >>> additive = LinearModel((2, 2), [(0,), (1,)], [(0, 0), (0, 1), (1, 0)], [1, 1, 1])
    >>> additive.rank, additive.hypothesis([(0,)]).rank
    (3, 1)
    """

    def __init__(
        self,
        shape: tuple[int, ...],
        terms: Sequence[Term],
        positions: Sequence[tuple[int, ...]],
        n: Sequence[int],
    ) -> None:
        self.shape, self.terms, self.positions = shape, [(), *terms], np.array(positions)
        self._root_n = np.sqrt(n)
        self._x = self._columns(self.positions, self.terms)
        self._basis = _span(self._root_n[:, None] * self._x)
        self.rank = self._basis.shape[1]

    @property
    def leverage(self) -> Floats:
        """The weight of each cell's own mean in its fitted mean."""
        return np.asarray((self._basis**2).sum(axis=1))

    def fitted(self, mean: Floats) -> Floats:
        """Return the fitted cell means, for one data set or a batch."""
        root_n = per_cell(self._root_n, mean)
        return np.asarray(combine(self._basis, combine(self._basis.T, root_n * mean)) / root_n)

    def lack_of_fit(self, mean: Floats) -> Floats:
        """Return ``Σ n (mean − fitted)²``, which joins the error sum of squares."""
        n = per_cell(self._root_n**2, mean)
        total = (n * (mean - self.fitted(mean)) ** 2).sum(axis=0)
        return np.where(total < 1e-26 * (n * mean**2).sum(axis=0), 0.0, total)  # Only rounding.

    def hypothesis(self, terms: Iterable[Term]) -> Hypothesis:
        """State that `terms` are zero, given the others. Its rank is 0 if the others hide them."""
        rest = self._columns(self.positions, [term for term in self.terms if term not in terms])
        reduced = _span(self._root_n[:, None] * rest)
        extra = _span(self._basis - reduced @ (reduced.T @ self._basis))
        return Hypothesis(np.linalg.qr(self._root_n[:, None] * extra).Q.T)

    def level_weights(self, by: Term, blocks: Term) -> tuple[Floats, Floats]:
        """Estimate each level's mean, averaged equally over everything else.

        Returns
        -------
        weights : array, shape (levels, cells)
        unknown : array, shape (levels, any)
            A combination of levels can be estimated only if it makes these columns zero.
        """
        sizes = [self.shape[axis] for axis in by]
        levels = np.zeros((np.prod(sizes), len(self.shape)), dtype=np.int64)
        levels[:, by] = np.indices(sizes).reshape(len(by), -1).T
        # Each term's columns sum to zero over a factor's levels, so averaging leaves only these.
        rows = self._columns(levels, self.terms, only=by)
        hidden = null_space(self._x.T @ self._x)
        if np.abs(rows @ hidden).max(initial=0) > 1e-8 and len(blocks) > 1:
            # Blocks within larger blocks: average over the combinations that exist.
            _, first = np.unique(self.positions[:, blocks], axis=0, return_index=True)
            rows[:, 1:] += self._columns(self.positions[first], self.terms[1:], blocks).mean(axis=0)
        inverse = np.linalg.pinv(self._root_n[:, None] * self._x, rcond=1e-10) * self._root_n
        weights = rows @ inverse
        return np.where(np.abs(weights) < 1e-12, 0.0, weights), rows @ hidden

    def _columns(self, positions: Ints, terms: Sequence[Term], only: Term | None = None) -> Floats:
        """Build a design matrix, with zeros for any term that has a factor outside `only`."""
        parts = []
        for term in terms:
            part = np.full((len(positions), 1), float(only is None or set(term) <= set(only)))
            for axis in term:
                coded = helmert(self.shape[axis]).T[positions[:, axis]]
                part = (part[:, :, None] * coded[:, None, :]).reshape(len(positions), -1)
            parts.append(part)
        return np.hstack(parts)


fit_design = lru_cache(maxsize=8)(LinearModel)


def _span(matrix: Floats) -> Floats:
    """Return orthonormal columns that span those given, whose lengths are near 1 or more."""
    left, singular, _ = np.linalg.svd(matrix, full_matrices=False)
    return np.asarray(left[:, singular > 1e-9 * max(singular[0], 1)])
