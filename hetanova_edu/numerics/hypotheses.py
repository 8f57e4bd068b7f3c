"""Hypotheses about cell means, as matrices.

A term is a sorted tuple of factor positions: ``(0,)`` is A and ``(0, 1)`` is A:B. Stating every
hypothesis on the cell means makes it independent of how the factors are coded.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations

import numpy as np

from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.linear import echelon, far_apart, helmert, null_space

Term = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """The claim that ``contrasts @ cell_means`` is zero. The rows are orthonormal."""

    contrasts: Floats

    @property
    def rank(self) -> int:
        """The number of independent contrasts: the hypothesis's degrees of freedom."""
        return len(self.contrasts)

    @cached_property
    def model(self) -> Floats:
        """Rows that span the cell means which the hypothesis allows."""
        return np.ascontiguousarray(null_space(self.contrasts).T)

    def contrasts_for(self, v: Floats) -> Floats:
        """Return rows that state the same claim, and are safe to use with variances like `v`."""
        return echelon(self.contrasts, v) if far_apart(v) else self.contrasts


def all_terms(factors: int) -> list[Term]:
    """List the terms of the full model, in the order of an ANOVA table.

    Examples
    --------
    >>> all_terms(2)
    [(0,), (1,), (0, 1)]
    """
    return [term for size in range(factors) for term in combinations(range(factors), size + 1)]


def left_out(factors: int, keep: Iterable[Term]) -> list[Term]:
    """List the terms that a reduced model omits. A kept term implies its lower-order terms."""
    kept = [set(term) for term in keep]
    return [term for term in all_terms(factors) if not any(set(term) <= other for other in kept)]


def terms_are_zero(shape: tuple[int, ...], terms: Iterable[Term]) -> Hypothesis:
    """State that all of `terms` vanish, with marginal means weighted equally.

    Examples
    --------
    >>> terms_are_zero((2, 2), [(0, 1)]).contrasts.round(2)
    array([[ 0.5, -0.5, -0.5,  0.5]])
    """
    return Hypothesis(np.vstack([_term_contrasts(shape, term) for term in terms]))


def _term_contrasts(shape: tuple[int, ...], term: Term) -> Floats:
    # Take differences across the factors in the term, and average over the others.
    pieces = [
        helmert(size) if axis in term else np.full((1, size), size**-0.5)
        for axis, size in enumerate(shape)
    ]
    return np.asarray(reduce(np.kron, pieces), dtype=np.float64)
