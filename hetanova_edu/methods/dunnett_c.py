"""Dunnett's (1980) C (chapter 11): average the groups' own Tukey multipliers."""

import math

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.family import Family
from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import one_minus, operand, tex, tex_sum
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.numerics import studentized_range
from hetanova_edu.numerics.arrays import Floats, per_cell
from hetanova_edu.numerics.studentize import any_of, each_of
from hetanova_edu.numerics.studentized_range import ROOT_TWO


class DunnettC(ComparisonMethod):
    """``Σ a²vτ / Σ a²v``, where ``τ = q(1 − α; r, n − 1)/√2`` and a is a cell's coefficient.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> print(f"{he.compare(kfc, 'dunnett-c').table['critical_value'][3]:.4f}")
    4.3704
    """

    key, name, color = "dunnett-c", "Dunnett's C", "#1F7A8C"
    synonyms = "c"
    pooled = False
    covers = "pairs"

    @classmethod
    def trusted_size(cls, groups: int) -> int:
        """Ask for little: it errs too often only when several tiny groups meet large ones."""
        return max(3, math.ceil(1.1 * math.sqrt(groups)))

    @property
    def tau(self) -> Floats:
        """Each cell's own multiplier. Slices are independent, so they share α by Šidák's rule."""
        return cell_multipliers(
            each_of(self.alpha, self.family.slices), self.family, self.data.n - 1
        )

    def critical_value(self) -> Floats:
        """Return each pair's average of τ."""
        return average(self.tau, self.family, self.v)

    def p_value(self, t: Floats) -> Floats:
        """Return the α at which each pair's multiplier is its ``|t|``."""
        row, cell, a = self.family.contrasts.terms()
        parts = a**2 * self.v[cell]
        share, df = parts / np.bincount(row, parts)[row], self.data.n[cell] - 1
        p = studentized_range.mixture_sf(ROOT_TWO * t, self.family.r, row, share, df)
        return any_of(p, self.family.slices)

    def multiplier_step(self, row: int) -> list[Block]:
        """Look up each cell's τ, and average."""
        level = one_minus(each_of(self.alpha, self.family.slices))
        return [
            f"Give each {self.data.layout.unit} Tukey's multiplier on its own degrees of freedom. "
            "Weight them by their shares of this comparison's variance; a is a coefficient.",
            Formula(
                rf"\tau_{{i}} = \frac{{q({level};\ {self.family.r},\ n_{{i}} - 1)}}{{\sqrt{{2}}}}"
            ),
            average_formula(self.tau, self.family, self.v, row),
        ]


def cell_multipliers(alpha: float, family: Family, df: ArrayLike) -> Floats:
    """Return ``q(1 − α; r, df)/√2`` for each cell."""
    distinct, which = np.unique(df, return_inverse=True)
    return np.asarray(studentized_range.isf(alpha, family.r, distinct)[which] / ROOT_TWO)


def average(tau: Floats, family: Family, v: Floats) -> Floats:
    """Average the cells' τ in each row, weighted by their shares of its variance."""
    variances = family.contrasts.variances
    return np.asarray(variances(v * per_cell(tau, v)) / variances(v))


def average_formula(tau: Floats, family: Family, v: Floats, row: int) -> Formula:
    """Work out one row's average of τ."""
    parts = family.contrasts.over_cells(row) ** 2 * v
    terms = [rf"{operand(parts[i])} \times {operand(tau[i])}" for i in np.flatnonzero(parts)]
    return Formula(
        r"\bar{\tau} = \frac{\sum a_{i}^{2} v_{i} \tau_{i}}{\sum a_{i}^{2} v_{i}} = "
        rf"\frac{{{tex_sum(terms)}}}{{{tex(parts.sum())}}} = {tex(parts @ tau / parts.sum())}"
    )
