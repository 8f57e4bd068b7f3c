"""Hsu's (1984) comparisons with the best (chapter 4): each level minus the best of the others.

Each level in turn plays the control in a one-sided Dunnett test, which asks whether any other level
beats it. The intervals are those of Hsu (1996, ch. 4).
"""

from functools import cached_property

import numpy as np

from hetanova_edu.data.family import Family
from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import operand, tex
from hetanova_edu.display.numbers import number, p_equals, percent
from hetanova_edu.display.palette import INK
from hetanova_edu.errors import InputError, listing
from hetanova_edu.methods import dunnett
from hetanova_edu.methods.base import ComparisonMethod, Rows, Scores
from hetanova_edu.numerics.arrays import Bools, Floats, Ints, per_cell, zero_if_rounding
from hetanova_edu.numerics.dunnett import with_each_as_control
from hetanova_edu.numerics.studentize import StudentizedMaximum


class Hsu(ComparisonMethod):
    """Rule out as the best each level that some other level clearly beats.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> (he.compare(kfc, "hsu").table["upper"] > 0).tolist()
    [False, False, False, True]
    """

    key, name, color = "hsu", "Hsu", INK
    synonyms = "mcb hsu-mcb"
    pooled = True
    covers = "best"
    options = ("best",)
    plot_note = "Hsu's intervals stop at zero when significant."
    scoring_note = (
        "For Hsu, an error is ruling out the truly best level (the first, if several tie), and "
        "power is the mean chance of ruling out an inferior one."
    )

    @classmethod
    def objection(cls, family: Family, n: Ints) -> str | None:
        """Refuse any family but its own."""
        if not family.all_pairs or family.within:
            return (
                "Hsu compares each level with the best of the others, so it takes neither "
                "contrasts nor control nor within."
            )
        if family.contrasts.pair_shares(1 / n) is None:
            return (
                "Hsu needs the comparisons to be correlated as those of independent means are, and "
                "in this unbalanced design they are not."
            )
        return super().objection(family, n)

    @property
    def sign(self) -> int:
        """The smallest mean is the largest of the negated means."""
        return 1 if self.settings.best == "max" else -1

    @cached_property
    def unit_v(self) -> Floats:
        """Each level mean's variance, as a multiple of σ²."""
        return np.asarray(self.family.contrasts.pair_shares(1 / self.data.n))

    @cached_property
    def levels(self) -> tuple[Floats, Floats]:
        """Each level's mean, signed so that larger is better, and its variance."""
        mean = self.sign * self.family.contrasts.level_means(self.data.mean)
        return mean, per_cell(self.unit_v, mean) * self.data.mse

    @cached_property
    def distributions(self) -> list[StudentizedMaximum]:
        """Dunnett's one-sided distribution, with each level as the control."""
        return with_each_as_control(self.unit_v)

    def critical_value(self) -> Floats:
        """Return each level's one-sided d."""
        if self.alpha >= 0.5:
            raise InputError(
                "Hsu's intervals are built from one-sided tests, and need alpha < 0.5."
            )
        d = {each: each.isf(self.alpha, self.df) for each in set(self.distributions)}
        return np.array([d[each] for each in self.distributions])

    def p_value(self, t: Floats) -> Floats:
        """Return the smallest α that ends each interval at zero; `t` is how far a level trails."""
        p = np.array([each.sf(t[i], self.df) for i, each in enumerate(self.distributions)])
        # The leader is shown to be the best once all the others are ruled out.
        leader = np.argmax(self.levels[0])
        p[leader] = np.delete(p, leader).max()
        return p

    def limits(self, critical: Floats) -> tuple[Floats, Floats]:
        """Return the lower and upper limits, when larger is better. Each interval reaches zero."""
        mean, v = self.levels
        d, upper, lower = per_cell(critical, mean), np.empty_like(mean), np.empty_like(mean)
        for i in range(len(mean)):
            bounds = mean[i] - mean + d[i] * np.sqrt(v[i] + v)
            upper[i] = np.maximum(np.delete(bounds, i, axis=0).min(axis=0), 0)
        for i in range(len(mean)):
            # Only a contender can be the best, so only contenders set the lower limit.
            bounds = np.where(upper == 0, 0, mean[i] - mean - d * np.sqrt(v[i] + v))
            lower[i] = np.minimum(np.delete(bounds, i, axis=0).min(axis=0), 0)
        return lower, upper

    @cached_property
    def rows(self) -> Rows:
        """A row for each level, against its strongest rival in this sample."""
        (mean, v), critical = self.levels, self.critical_value()
        low, high = self.limits(critical)
        lower, upper = (low, high) if self.sign > 0 else (0 - high, 0 - low)
        rival = np.where(np.eye(len(mean), dtype=bool), -np.inf, mean).argmax(axis=1)
        se = np.sqrt(v + v[rival])
        estimate = zero_if_rounding(self.sign * (mean - mean[rival]), se)
        p = self.p_value(((mean - mean[:, None]) / np.sqrt(v + v[:, None])).max(axis=1))
        labels = [f"{x} - {self.settings.best} of the others" for x in self.family.level_labels]
        numbers = (estimate, se, critical, lower, upper, p, (lower == 0) | (upper == 0))
        return Rows(labels, list(enumerate(rival.tolist())), *numbers)

    def true_nulls(self, mean: Floats, rounding: Floats) -> Bools:
        """Say which levels are truly the best."""
        truth = self.sign * self.family.contrasts.level_means(mean)
        slack = 2 * np.sqrt(self.family.contrasts.level_variances(rounding).max())
        return np.asarray(truth >= truth.max() - slack)

    def score(self, true_null: Bools, every: int = 1) -> Scores:
        """Count ruling out the best as the error. The guarantee is for one best level."""
        critical = self.critical_value()
        lower, upper = self.limits(critical)
        out, width, se = upper == 0, (upper - lower).mean(axis=0), np.sqrt(self.levels[1][0])
        return Scores(out[np.argmax(true_null)], out, width, se)

    def describe_family(self) -> str:
        """Name the family."""
        text = f"each level of {self.family.term} against the {self._aim()} of the other means"
        return text + self.family.describe_weights()

    def notes(self) -> list[str]:
        """Say how to read the intervals."""
        rows = self.rows
        notes = [
            "Each interval is for a level's mean minus the best of the others, and always reaches "
            "zero. An interval that ends at zero is significant: on the worse side of zero it "
            "rules the level out as the best, and on the better side it shows the level to be the "
            "best. Levels with zero strictly inside are still contenders."
        ]
        if ((np.abs(rows.estimate) > rows.critical_value * rows.se) != rows.reject).any():
            notes.append(
                "Read decisions from the intervals, not from the statistic. That is against one "
                "rival only, whereas a decision weighs every rival, and with unequal sizes another "
                "may settle it."
            )
        return notes

    def hypotheses(self) -> str:
        """State each row's null."""
        return (
            "For each level, H0 says that it is the best. The level that leads in the sample "
            "cannot be ruled out, so its row asks instead whether all the others are."
        )

    def worked_row(self) -> int:
        """Choose the level furthest behind, which is the most instructive."""
        return int(np.argmin(self.sign * self.rows.estimate))

    def multiplier_step(self, row: int) -> list[Block]:
        """Say what d is."""
        return [
            "If this level were the best, the others could beat it only by chance. d is Dunnett's "
            "one-sided quantile with this level as the control.",
            dunnett.formula(
                self.alpha, self.family.r - 1, self.row_df(row), self.rows.critical_value[row]
            ),
        ]

    def decision_step(self, row: int) -> list[Block]:
        """Set one level against the rival that it fares worst against."""
        rows, (mean, v), labels = self.rows, self.levels, self.family.level_labels
        se, d, scale = np.sqrt(v[row] + v), rows.critical_value[row], self.data.scale
        bound = mean[row] - mean + d * se
        rival = int(np.argmin(np.where(np.arange(len(mean)) == row, np.inf, bound)))
        gap, end = (tex(self.sign * x, scale) for x in (mean[row] - mean[rival], bound[rival]))
        allowance = rf"{'+' if self.sign > 0 else '-'} {operand(d)} \times {operand(se[rival])}"
        verdict = "is ruled out as the best" if rows.reject[row] else "could still be the best"
        return [
            "Give this level an allowance of d times the SE against each of the others. It fares "
            f"worst against {labels[rival]}:",
            Formula(f"{gap} {allowance} = {end}"),
            "That is one end of the interval, or zero if the level is still behind. The other end "
            "is the furthest that it could trail a level that is still a contender, using that "
            "level's d.",
            f"The interval is ({number(rows.lower[row], scale)}, {number(rows.upper[row], scale)}),"
            f" so level {labels[row]} {verdict} (adjusted {p_equals(rows.p_value[row])}).",
        ]

    def conclusion(self, response: str) -> str:
        """Name the levels that could be the best."""
        hopeful = self.rows.upper > 0 if self.sign > 0 else self.rows.lower < 0
        labels = np.array(self.family.level_labels)[hopeful]
        best = f"among {listing(labels)}" if len(labels) > 1 else listing(labels)
        return (
            f"With {percent(1 - self.alpha)} confidence, the level of {self.family.term} with the "
            f"{self._aim()} mean {response} is {best}."
        )

    def _aim(self) -> str:
        return "largest" if self.sign > 0 else "smallest"
