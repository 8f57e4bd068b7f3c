"""Paired comparisons (chapter 13): score each block, and make a one-sample t of the scores."""

from functools import cached_property

import numpy as np

from hetanova_edu.data.family import Family
from hetanova_edu.data.layout import Layout
from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import tex
from hetanova_edu.display.numbers import percent
from hetanova_edu.errors import listing, option
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.lsd import t_multiplier, t_p_value
from hetanova_edu.numerics.arrays import Floats, Ints, per_cell


def by_block(family: Family, mean: Floats) -> Floats:
    """Return each level's value in each block, as ``(levels, blocks)``; NaN where it has none."""
    layout, compared = family.layout, family.within + family.by
    table = np.full((*layout.shape, *mean.shape[1:]), np.nan)
    table[tuple(np.transpose(layout.occupied))] = mean
    table = np.moveaxis(table, compared, range(len(compared)))
    # What lies between the compared factors and the blocks is averaged over.
    shape = (family.contrasts.levels, -1, layout.shape[-1], *mean.shape[1:])
    return np.asarray(table.reshape(shape).mean(axis=1))


def block_scores(family: Family, mean: Floats) -> Floats:
    """Return ``c'y`` for each comparison and block; NaN if the block lacks one of its levels."""
    y = by_block(family, mean)
    if family.pairs:
        first, second = np.transpose(family.pairs)
        return np.asarray(y[first] - y[second])
    rows = map(family.contrasts.row, range(len(family)))
    return np.array([np.tensordot(c[c != 0], y[c != 0], axes=1) for c in rows])


def blocks_used(family: Family) -> Ints:
    """Count the blocks that give each comparison a score."""
    scores = block_scores(family, np.zeros(len(family.layout.occupied)))
    return np.asarray(np.count_nonzero(~np.isnan(scores), axis=1))


class Paired(ComparisonMethod):
    """``t(1 − α/2g; n − 1)``, where each comparison has the SE of its own n scores.

    A block's own level cancels in its score. Nothing is pooled, so the levels may differ in
    variance, and the pairs in correlation.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> data = {"who": [1, 2, 3, 4] * 2, "when": ["before"] * 4 + ["after"] * 4}
    >>> data["time"] = [12, 15, 11, 18, 10, 14, 8, 16]
    >>> cells = he.Cells.from_data(data, "time", "when", blocks="who")
    >>> he.compare(cells, "paired").table[["estimate", "lower", "upper", "df"]].round(2)
       estimate  lower  upper  df
    0       2.0    0.7    3.3   3
    """

    key, name, color = "paired", "Paired t", "#9C3D54"
    synonyms = "paired-t paired-t-test repeated-measures"
    pooled = False
    needs_blocks = True
    one_sided = True
    options = ("family_size",)
    test = "f"  # No overall test here does without pooling when there are blocks.

    @classmethod
    def design_objection(cls, layout: Layout, n: Ints) -> str | None:
        """Ask for exactly one column of blocks."""
        if layout.blocks == 1:
            return None
        if layout.blocks:
            return f"{cls.name} compares within one column of blocks, not {layout.blocks}."
        return (
            f"{cls.name} compares the levels within each block, such as a subject or a day. If the "
            f"study has blocks, name their column with {option('blocks')}."
        )

    @classmethod
    def objection(cls, family: Family, n: Ints) -> str | None:
        """Ask too for two blocks behind every comparison."""
        if objection := super().objection(family, n):
            return objection
        if (few := blocks_used(family) < 2).any():
            return (
                f"{cls.name} needs at least two blocks that hold every cell of a comparison, and "
                f"there are fewer for {listing(np.array(family.labels())[few])}."
            )
        return None

    @cached_property
    def scores(self) -> Floats:
        """Each comparison's score in each block."""
        return block_scores(self.family, self.data.mean)

    @cached_property
    def n(self) -> Ints:
        """The number of blocks behind each comparison."""
        return per_cell(blocks_used(self.family), self.data.mean)

    @cached_property
    def df(self) -> Floats:
        """Each comparison's degrees of freedom."""
        return np.asarray(self.n - 1)

    @cached_property
    def estimates(self) -> tuple[Floats, Floats]:
        """The mean of each comparison's scores, and its standard error."""
        estimate = np.nanmean(self.scores, axis=1)
        sd = np.nanstd(self.scores, axis=1, ddof=1)
        # Scores that agree, as 0.3 - 0.1 and 0.4 - 0.2 do, may still differ by rounding error.
        sd = np.where(sd > 1e-9 * np.abs(estimate), sd, 0)
        return estimate, sd / np.sqrt(self.n)

    def critical_value(self) -> Floats:
        """Return Bonferroni's multiplier on each comparison's degrees of freedom."""
        return t_multiplier(self.alpha / self.g, self.family.sides, self.df)

    def p_value(self, t: Floats) -> Floats:
        """Return g times the paired t test's p-value, at most 1."""
        return np.minimum(self.g * t_p_value(t, self.family.sides, self.df), 1)

    def columns(self) -> dict[str, Floats]:
        """Show each comparison's degrees of freedom."""
        return {"df": self.df}

    @classmethod
    def assumptions(cls) -> str:
        """Say how little is assumed."""
        return (
            "Assumes independent blocks and normal differences within them, whose variances may "
            "differ from one comparison to another."
        )

    def cautions(self) -> list[str]:
        """Return none: each t is exact, however few the blocks."""
        return []

    def notes(self) -> list[str]:
        """Say how the family is covered, and count the blocks that were left out."""
        notes, total = [], self.data.layout.shape[-1]
        if self.g > 1:
            notes.append("Each comparison is a paired t test, with Bonferroni's adjustment.")
        if (self.data.n > 1).any():
            notes.append("A block's observations of one level were averaged first.")
        left_out = total - self.n
        if short := [f"{left_out[i]} for {self.rows.labels[i]}" for i in np.flatnonzero(left_out)]:
            notes.append(
                f"A block that lacks a level is left out of that comparison alone. Of the {total} "
                f"blocks, that leaves out {listing(short)}."
            )
        return notes

    def multiplier_step(self, row: int) -> list[Block]:
        """Split α, and look t up."""
        shares = rf"2 \times {self.g}" if self.family.sides == 2 else self.g
        return [
            f"Split alpha evenly among the g = {self.g} comparisons, as Bonferroni does. This one "
            f"has n = {self.n[row]} scores, and so n - 1 degrees of freedom.",
            Formula(
                rf"B = t(1 - \frac{{{tex(self.alpha)}}}{{{shares}}};\ {self.df[row]}) = "
                f"{tex(self.rows.critical_value[row])}"
            ),
        ]

    def _level(self) -> str:
        return percent(1 - self.alpha)  # Unlike other methods that do not pool, it is exact.
