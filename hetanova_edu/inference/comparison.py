"""The result of `compare`."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.explanation import Block, Explanation
from hetanova_edu.display.numbers import number, p_equals, percent
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, check_choice
from hetanova_edu.inference.letters import Letters, letter_display
from hetanova_edu.inference.levels import level_means, ratio, standardized_differences
from hetanova_edu.inference.requirements import cautions_among
from hetanova_edu.inference.worked_comparisons import explain_comparisons
from hetanova_edu.inference.write_up import write_up
from hetanova_edu.methods import TESTS
from hetanova_edu.methods.base import ComparisonMethod, Rows
from hetanova_edu.numerics.arrays import Floats

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

NO_PAIR = (
    "no pair is significant: a test adds up the evidence from all the means, which can be enough "
    "when no single pair has enough alone."
)

RATIOS = (
    "ratio is exp(estimate), a ratio of geometric means, and 1 means no difference. It answers "
    '"how many times as large is a typical value?", which is another question than "how much '
    'larger is the mean?".'
)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Printable):
    """A family of intervals and adjusted p-values."""

    _cells: Cells
    _method: ComparisonMethod
    _rows: Rows
    _data_notes: tuple[str, ...]

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each comparison.

        The columns are ``comparison`` (the subtraction performed), ``estimate``, ``se``,
        ``statistic`` (a signed t), ``critical_value``, ``lower``, ``upper``, ``p_value`` (adjusted)
        and ``reject``; ``first`` and ``second`` for pairs; ``within`` for simple effects; and
        ``df`` where each row has its own. For Hsu, ``second`` is the best of the other levels in
        this sample. A method without intervals has NaN for the critical value and the limits.
        With ``transform="log"``, ``ratio``, ``ratio_lower`` and ``ratio_upper`` are the
        exponentials of the estimate and its limits.
        """
        return self.columns.to_frame()

    @property
    def columns(self) -> Table:
        """The columns of `table` as NumPy arrays, by name, for use without pandas."""
        rows, family = self._rows, self._method.family
        levels = family.layout.combinations(family.by) * family.slices
        columns: dict[str, Iterable[object]] = {
            "comparison": rows.labels,
            "estimate": rows.estimate,
            "se": rows.se,
            "statistic": rows.estimate / rows.se,
            "critical_value": rows.critical_value,
            "lower": rows.lower,
            "upper": rows.upper,
            "p_value": rows.p_value,
            "reject": rows.reject,
            **self._method.columns(),
        }
        if self._cells.transform == "log":
            columns["ratio"] = ratio(rows.estimate)
            columns["ratio_lower"], columns["ratio_upper"] = ratio(rows.lower), ratio(rows.upper)
        if rows.pairs:
            columns["first"] = [levels[i] for i, _ in rows.pairs]
            columns["second"] = [levels[j] for _, j in rows.pairs]
        if family.within:
            slices = family.layout.combinations(family.within)
            columns["within"] = [x for x in slices for _ in range(len(family) // len(slices))]
        return Table({name: copy(entries) for name, entries in columns.items()})

    @property
    def null_distribution(self) -> Floats | None:
        """For a bootstrap, the statistic of each draw; otherwise None."""
        draws = self._method.draws()
        return draws[1] if draws else None

    @property
    def means(self) -> "pd.DataFrame":
        """Each compared level's ``mean``, under the chosen weights, and its ``se``."""
        return self._levels().to_frame().set_axis(self._index())

    @property
    def coefficients(self) -> "pd.DataFrame":
        """Each comparison's coefficients over the levels."""
        import pandas as pd

        rows, family = self._rows, self._method.family
        matrix = np.array([rows.coefficients(family, row) for row in range(len(rows.labels))])
        return pd.DataFrame(matrix, index=rows.labels, columns=self._index())

    @property
    def effect_sizes(self) -> "pd.DataFrame":
        """For pairs, each row's standardized difference ``d``: its ``estimate`` over ``sd``.

        ``sd`` is ``√MSE`` for a method that pools, which with blocks is the spread within blocks.
        Otherwise it is the root of the two groups' mean variance. ``sd_kind`` says which.

        Examples
        --------
        >>> import hetanova_edu as he
        >>> he.compare(he.datasets.kfc_cells(), "tukey").effect_sizes["d"].round(2).tolist()
        [0.37, -1.51, -3.88, -1.88, -4.25, -2.37]
        """
        return standardized_differences(self._cells, self._method).to_frame()

    def write_up(self) -> str:
        """Write the results paragraph: design, groups, method, claims, the rest, and cautions.

        Add the units of measurement, and why you chose the method: the data do not hold them.

        Examples
        --------
        >>> import hetanova_edu as he
        >>> paragraph = he.compare(he.datasets.kfc_cells(), "tukey").write_up()
        >>> "exceeded that for design 1 by 12.6 (6.7 to 18.5; p < 0.001)" in paragraph
        True
        """
        cautions = cautions_among(self._cells, [self._method], self._notes)
        return write_up(self._cells, [], [self._method], cautions)

    def letters(self) -> "pd.Series[str]":
        """Give each level letters, so that two share one exactly when they are not shown to differ.

        Sharing a letter is no evidence that two means are equal. With ``within=``, each slice has
        letters of its own, which say nothing about a level in another slice.

        Returns
        -------
        Series
            Indexed by level, from the largest mean to the smallest. Each letter is one character.

        Examples
        --------
        >>> import hetanova_edu as he
        >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
        >>> he.compare(kfc, "tukey").letters().to_dict()
        {4: 'a', 3: 'b', 1: 'b', 2: 'b'}
        """
        import pandas as pd

        slices, r = self._letters(), self._method.family.r
        order = np.concatenate([i * r + letters.order for i, letters in enumerate(slices)])
        text = [entry for letters in slices for entry in letters.text()]
        return pd.Series(text, index=self._index()[order], name="letters")

    def explain(self) -> Explanation:
        """Work one comparison through with this data's numbers, and tabulate the rest."""
        return Explanation((*self._cells.cautions, *self._worked(), *self._notes))

    def plot(self, ax: "Axes | None" = None, *, kind: str = "intervals") -> "Axes":
        """Draw the result.

        Parameters
        ----------
        ax : matplotlib Axes, optional
        kind : {"intervals", "letters", "underline", "brackets", "null"}
            The intervals; the ranked means with letters, or with lines under those not shown to
            differ; the means with brackets over those that differ; or a bootstrap's distribution
            with the observed and critical values.
        """
        from hetanova_edu.display import plots

        check_choice("kind", kind, ("intervals", "letters", "underline", "brackets", "null"))
        method, response, term = self._method, self._cells.response, self._method.family.term
        if kind == "intervals":
            scope = "separate" if method.controls == "per-comparison" else "simultaneous"
            what = (
                f"{percent(1 - method.alpha)} {scope} intervals"
                if method.has_intervals
                else "estimates"
            )
            return plots.intervals(
                [(method.key, method.name, self.table)],
                xlabel=self._interval_axis(),
                ratios=self._cells.transform == "log",
                title=f"{method.name}: {what} for {term}",
                note=method.plot_note or method.caveat,
                ax=ax,
            )
        if kind == "null":
            if not (drawn := method.draws()):
                raise InputError(
                    f"kind='null' shows bootstrap draws, and {method.name} makes none."
                )
            name, draws, observed, critical = drawn
            return plots.null_distribution(
                draws,
                observed=observed,
                critical=critical,
                xlabel=name,
                title=f"Bootstrap distribution of {name} for {term}",
                method=method.key,
                ax=ax,
            )
        family, rows = method.family, self._rows
        labels, title = (
            family.level_labels,
            f"{method.name}, α = {method.alpha:g}: levels of {term}",
        )
        if kind == "brackets":
            if not rows.pairs or rows.pairs != family.pairs:
                raise InputError("Brackets join pairs of means. Use plot(kind='intervals').")
            return plots.brackets(
                labels,
                self._levels()["mean"],
                self._levels()["se"],
                {rows.pairs[i]: rows.p_value[i] for i in np.flatnonzero(rows.reject)},
                instead="letters" if self._has_letters and not family.within else "intervals",
                xlabel=", ".join(map(str, self._index().names)),
                ylabel=f"mean {response}",
                title=title,
                ax=ax,
            )
        letters, *more = self._letters()
        if more:
            raise InputError(
                "Each slice has letters of its own, which one ranking would mix up. Use "
                ".letters(), or plot(kind='intervals')."
            )
        return plots.ranked_means(
            [labels[i] for i in letters.order],
            self._levels()["mean"][letters.order],
            letters.groups,
            letters.names,
            style=kind,
            xlabel=f"mean {response}",
            title=title,
            ax=ax,
        )

    @property
    def _notes(self) -> tuple[str, ...]:
        notes = (*self._data_notes, *self._method.notes(), *self._against_overall_test)
        return (RATIOS, *notes) if self._cells.transform == "log" else notes

    @property
    def _has_letters(self) -> bool:
        family = self._method.family
        return family.all_pairs and self._rows.pairs == family.pairs and not family.sign

    @cached_property
    def _against_overall_test(self) -> tuple[str, ...]:
        """Explain it if the pairs and the overall test of the same means disagree."""
        method, test = self._method, TESTS[self._method.test]
        if not self._has_letters or method.family.within or method.family.r == 2:
            return ()
        if test.random or test.pooled != method.pooled or not method.v.all():
            return ()
        p = test(method.data, method.settings).test(method.family.contrasts.equal_levels).p_value
        if (p <= method.alpha) == self._rows.reject.any():
            return ()
        start = f"The overall {test.name} test of these means"
        if p <= method.alpha:
            return (f"{start} rejects ({p_equals(float(p))}), yet {NO_PAIR}",)
        why = "it spreads its power over every contrast, so it can miss one large difference"
        if method.controls != "family-wise":
            why = f"it protects the whole family, and {method.name} does not"
        return (
            f"{start} does not reject ({p_equals(float(p))}), though a pair is significant: {why}.",
        )

    @property
    def _one_multiplier(self) -> bool:
        return bool(np.ptp(self._rows.critical_value) == 0)

    def _interval_axis(self) -> str:
        if self._cells.transform == "log":
            return f"ratio of geometric mean {self._cells.measured}"
        return f"difference in mean {self._cells.response}"

    def _levels(self) -> Table:
        return level_means(self._cells, self._method)

    def _shown(self) -> Table:
        """Return the table as printed: a multiplier that all rows share goes in the footer."""
        table = self.columns.drop("first", "second", "within").drop_empty()
        if "ratio" in table:  # The ratio's limits stand for those of its logarithm.
            table = table.drop("lower", "upper")
        return table.drop("critical_value") if self._one_multiplier else table

    def _worked(self) -> list[Block]:
        return explain_comparisons(self._cells, self._method, self._shown())

    def _index(self) -> "pd.Index":
        import pandas as pd

        family = self._method.family
        names = [family.layout.factors[axis] for axis in family.within + family.by]
        if len(names) > 1:
            return pd.MultiIndex.from_tuples(family.levels, names=names)  # type: ignore[arg-type]
        return pd.Index(family.levels, name=names[0], tupleize_cols=False)

    def _letters(self) -> list[Letters]:
        if not self._has_letters:
            raise InputError(
                "Letters summarise all pairs, and this family does not compare every pair in both "
                "directions. Read its table or its intervals, or compare all pairs, two-sided."
            )
        slices = self._method.family.slices
        means, reject = (
            np.split(self._levels()["mean"], slices),
            np.split(self._rows.reject, slices),
        )
        return list(map(letter_display, means, reject))

    def _sections(self) -> list[Section]:
        method, cells = self._method, self._cells
        title = f"{method.name} comparisons of mean {cells.response} by {method.family.term}"
        guarantee = method.guarantee()
        if self._one_multiplier:
            critical = number(self._rows.critical_value[0], digits=4)
            guarantee += f" Critical value {critical} (t scale)."
        if method.pooled:
            guarantee += f" MSE {number(cells.mse)} on {number(cells.df)} df."
        notes = (f"Family: {method.describe_family()}.", guarantee, *self._notes)
        return [Section(title, self._shown(), notes, cells.cautions)]
