"""The words of a method of comparison: its footer, and its steps of the worked solution."""

import math
from abc import abstractmethod
from typing import ClassVar

import numpy as np

from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import operand, tex
from hetanova_edu.display.numbers import p_equals, percent
from hetanova_edu.errors import listing
from hetanova_edu.methods.base.comparisons import ComparisonNumbers
from hetanova_edu.numerics.arrays import Floats


class ComparisonMethod(ComparisonNumbers):
    """A method of comparison. Besides its numbers, a subclass writes `multiplier_step`.

    The other words suit any method with simultaneous intervals, and may be replaced.
    `plot_note` goes above its plot, and `scoring_note` under a simulation of it.
    """

    plot_note: ClassVar[str] = ""
    scoring_note: ClassVar[str] = ""

    @abstractmethod
    def multiplier_step(self, row: int) -> list[Block]:
        """Explain where one row's multiplier comes from."""

    def columns(self) -> dict[str, Floats]:
        """Return the method's own columns of the table."""
        return {}

    def least_size(self) -> int:
        """Count the levels as the groups, and ask one less of cells that are averaged.

        Two less would be too few: one noisy cell can supply nearly all of its level's variance.
        """
        weights, n = self.family.contrasts.weights, self.data.n
        least, parts = self.trusted_size(len(weights)), weights**2 / n
        share = parts / parts.sum(axis=1, keepdims=True)
        return least - 1 if least > 3 and (share[:, n < least] <= 2 / 3).all() else least

    def draws(self) -> tuple[str, Floats, float, float] | None:
        """For a random method: its statistic's name, draws, and observed and critical values."""
        return None

    def notes(self) -> list[str]:
        """Return the method's own lines of the footer."""
        return []

    def describe_family(self) -> str:
        """Name the family."""
        larger = f", within a family of {self.g:,}" if self.g > len(self.family) else ""
        return self.family.describe() + larger

    def guarantee(self) -> str:
        """Say what the confidence level refers to."""
        r, start = self.family.r, f"Simultaneous confidence {self._level()}"
        more = {
            "contrasts": r > 2,
            "pairs": len(self.family) < self.family.slices * math.comb(r, 2),
        }
        if more.get(self.covers):
            cover = f"all {self.covers} of the {r} levels"
            if self.family.within:
                cover += " in each slice"
            return f"{start} for {cover}, not only those shown; p-values are adjusted to match."
        return f"{start}; p-values are adjusted for the family."

    def confidence(self) -> str:
        """Return the words that follow "With" in the conclusion."""
        return f"{self._level()} family confidence"

    def hypotheses(self) -> str:
        """State each row's null and alternative."""
        null = ("zero", "at most zero", "at least zero")[self.family.sign]
        return f"For each, H0 says that its true value is {null}, and Ha that it is not."

    def worked_row(self) -> int:
        """Choose the row to work through in full."""
        return 0

    def decision_step(self, row: int) -> list[Block]:
        """Work from one row's multiplier to its interval and decision."""
        rows = self.rows
        estimate, se, critical = rows.estimate[row], rows.se[row], rows.critical_value[row]
        scale, t = min(max(abs(estimate), se), 100 * se), estimate / se
        sign, adjusted = self.family.sign, "" if self.controls == "per-comparison" else "adjusted "
        name, both = ("|t|", "t", "-t")[sign], (r"\pm", "-", "+")[sign]
        verdict = (
            f"excludes zero, and {name} exceeds the multiplier: reject H0"
            if rows.reject[row]
            else f"includes zero, and {name} does not exceed the multiplier: do not reject H0"
        )
        open_end = "upper" if sign > 0 else "lower"
        low, high = tex(rows.lower[row], scale), tex(rows.upper[row], scale)
        margin = rf"{operand(critical)} \times {operand(se)}"
        limits = (rf"({low},\ {high})", low, high)[sign]
        return [
            Formula(rf"{tex(estimate, scale)} {both} {margin} = {limits}"),
            *([f"That is the only limit: the {open_end} end is open."] if sign else []),
            Formula(
                rf"t = \frac{{{tex(estimate, scale)}}}{{{tex(se)}}} = {tex(t, max(abs(t), 1))}"
            ),
            *self.p_value_step(row),
            f"The interval {verdict} ({adjusted}{p_equals(rows.p_value[row])}).",
        ]

    def p_value_step(self, row: int) -> list[Block]:
        """Show where one row's p-value comes from, if a reader could follow that by hand."""
        return []

    def conclusion(self, response: str) -> str:
        """Say what was shown, and what was not."""
        rows, shown = self.rows, np.flatnonzero(self.rows.reject)
        if rows.pairs:
            ordered = [rows.pairs[i][:: 1 if rows.estimate[i] > 0 else -1] for i in shown]
            claims = [self.family.join(high, "exceeds", low) for high, low in ordered]
        else:
            signs = np.where(rows.estimate > 0, "positive", "negative")
            claims = [f"{rows.labels[i]} is {signs[i]}" for i in shown]
        start = f"With {self.confidence()}, for mean {response}"
        if not claims:
            side = ("differ from", "be above", "be below")[self.family.sign]
            return f"{start}, no comparison is shown to {side} zero. None is shown to be zero."
        rest = len(rows.labels) - len(claims)
        others = "could be zero, or anything else inside the interval shown"
        if not self.has_intervals:
            others = "may or may not be zero"
        text = f"{start}: {listing(claims)}."
        return f"{text} The other {rest:,} {others}." if rest else text

    def _level(self) -> str:
        return ("" if self.pooled else "approximately ") + percent(1 - self.alpha)
