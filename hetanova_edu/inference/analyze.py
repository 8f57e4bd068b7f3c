"""`analyze`: follow the decision tree from the first test to the comparisons."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.family import build_family
from hetanova_edu.display.explanation import Block, Explanation, Heading
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, Seed, check_choice, option
from hetanova_edu.inference import trees
from hetanova_edu.inference.claims import model_claim, term_claim
from hetanova_edu.inference.compare import run_comparison
from hetanova_edu.inference.comparison import NO_PAIR, Comparison
from hetanova_edu.inference.requirements import cautions_among, check_cells
from hetanova_edu.inference.testing import Tested, footer, outcome_table, run_tests
from hetanova_edu.inference.worked_tests import conclusion, explain_test
from hetanova_edu.inference.write_up import write_up
from hetanova_edu.methods import TESTS
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.choose import checked_settings, choose_comparison
from hetanova_edu.numerics.hypotheses import Term
from hetanova_edu.numerics.monte_carlo import tail_size

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Step(NamedTuple):
    """One test on the way down the tree."""

    term: str
    why: str
    test: Tested


def analyze(
    cells: Cells,
    method: str = "pb",
    *,
    tests: str = "published",
    alpha: float = 0.05,
    weights: str = "equal",
    n_resamples: int = 9999,
    rng: Seed = None,
) -> "Analysis":
    """Test from the highest interaction down, then compare the means that the tests point to.

    Parameters
    ----------
    cells : Cells
        With one, two or three factors; without interactions, any number.
    method : str
        Any method of `compare` for all pairs. It brings its own test: F if it pools variances, PB
        for a bootstrap, and otherwise Welch's. ``"paired"`` has none, and takes F, which pools.
        Under Bonferroni, Šidák and ``"paired"``, all the comparisons made form one family.
    tests : {"published", "terms"}
        As published, PB tests each term together with the interactions already set aside, as
        `model_test` does. With ``"terms"`` it tests each term alone, as `anova` and the other
        methods do.
    alpha, weights, n_resamples, rng
        As in `compare`. Alver and Zhang's (2022) procedure has ``weights="proportional"``.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> wing = he.Cells.from_data(he.datasets.airplane_wing(), "lifetime", ["vibration", "design"])
    >>> analysis = he.analyze(wing, "bonferroni")
    >>> int(analysis.comparisons["vibration:design"].table["reject"].sum())
    41
    """
    check_cells(cells)
    layout = cells.layout
    if len(layout.whole) > 3 and layout.interactions:
        raise InputError(
            f"The decision trees cover one to three factors, and this design has "
            f"{len(layout.whole)}. Use anova, model_test and compare, which take any number."
        )
    first = build_family(layout, cells.n, by=layout.factors[0], weights=weights)
    try:
        chosen = choose_comparison(method, first, cells.n)
    except InputError as error:
        error.add_note("analyze compares all pairs. A control or contrasts go to he.compare.")
        raise
    settings = checked_settings([chosen], alpha, n_resamples, rng)
    joint = check_choice("tests", tests, ("published", "terms")) == "published"
    joint &= TESTS[chosen.test].joint
    if chosen.random:
        tail_size(settings.alpha, settings.n_resamples)
    steps: list[Step] = []

    def names(term: Term) -> list[str]:
        return [layout.factors[axis] for axis in term]

    def ask(term: Term, keep: list[Term], why: str) -> bool:
        kept = [names(other) for other in keep]
        claim = model_claim(layout, cells.n, kept) if joint else term_claim(layout, cells.n, term)
        (test,) = run_tests(cells, chosen.test, [claim], alpha, n_resamples, settings.rng)
        steps.append(Step(layout.name(term), why, test))
        return test.reject

    route = trees.walk(layout, ask)
    families = [build_family(layout, cells.n, names(t), weights=weights) for t in route.compare]
    if "family_size" in chosen.options:
        settings = replace(settings, family_size=sum(map(len, families)))
    comparisons = tuple(
        run_comparison(cells, choose_comparison(method, family, cells.n), family, settings)
        for family in families
    )
    return Analysis(
        chosen, joint, tuple(steps), route, comparisons, footer([s.test for s in steps])
    )


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Printable):
    """The result of `analyze`."""

    _method: type[ComparisonMethod]
    _joint: bool
    _steps: tuple[Step, ...]
    _route: trees.Route
    _comparisons: tuple[Comparison, ...]
    _notes: tuple[str, ...]

    @property
    def steps(self) -> "pd.DataFrame":
        """A row for each test made, in order.

        ``term`` is the term in question, ``tested`` all the terms that the null hypothesis sets to
        zero, and ``why`` the reason for the test; also ``df``, ``df_error``, ``statistic``,
        ``p_value`` and ``reject``.
        """
        return self._table().to_frame()

    @property
    def comparisons(self) -> dict[str, Comparison]:
        """The comparisons made, by term; all cells go under the highest term."""
        return {result._method.family.term: result for result in self._comparisons}

    def explain(self) -> Explanation:
        """Work the first test and each family through, with the reason for every step."""
        first, *later = self._steps
        blocks: list[Block] = [*self._cells.cautions, first.why, *explain_test(first.test)]
        if later:
            blocks += [
                Heading("The further tests", 1),
                "Each is made in the same way.",
                self._shown(),
            ]
            for why in dict.fromkeys(step.why for step in later):
                blocks += [why, *(conclusion(step.test) for step in later if step.why == why)]
        blocks += [Heading("What to compare", 1), *self._decisions()]
        for result in self._comparisons:
            blocks += result._worked()
        return Explanation((*blocks, Heading("Notes", 1), self._scope(), *self._all_notes()))

    def write_up(self) -> str:
        """Write the results paragraph: the tests made, then each family as `compare` writes it."""
        families = [result._method for result in self._comparisons]
        cautions = cautions_among(
            self._cells, [self._tests[0].method, *families], self._all_notes()
        )
        return write_up(self._cells, self._tests, families, cautions)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the decision tree, with the path taken marked."""
        from hetanova_edu.display import plots

        nodes, edges = trees.chart(self._cells.layout)
        return plots.flowchart(nodes, edges, self._route.path, title=self._title(), ax=ax)

    @property
    def _tests(self) -> list[Tested]:
        return [step.test for step in self._steps]

    @property
    def _cells(self) -> Cells:
        return self._tests[0].cells

    def _all_notes(self) -> list[str]:
        families = [note for result in self._comparisons for note in result._notes]
        return list(dict.fromkeys([*self._notes, *families]))

    def _title(self) -> str:
        first = self._steps[0].test
        tests = "" if first.method.name == self._method.name else f"{first.method.name} tests and "
        path = f"the path for {first.cells.response}, alpha = {first.method.alpha:g}"
        return f"{tests}{self._method.name}: {path}"

    def _decisions(self) -> list[str]:
        layout = self._cells.layout
        decisions = []
        for (term, why), found in zip(self._route.compare.items(), self._comparisons, strict=True):
            decision = f"{why} Compare the levels of {layout.name(term)}."
            if not found._rows.reject.any() and not found._against_overall_test:
                decision += f" Below, {NO_PAIR}"
            decisions.append(decision)
        return decisions or [
            "No test rejects, so nothing is compared. That does not show the means to be equal."
        ]

    def _scope(self) -> str:
        if len(self._cells.factors) == 1:
            return f"Null hypothesis: {self._steps[0].test.claim.null}."
        tests = (
            "Each test is of all the terms under 'tested' together."
            if self._joint
            else "Each test is of its term alone, as in the ANOVA table."
        )
        if missed := [
            s.term for s in self._steps if s.term != s.test.claim.label and not s.test.reject
        ]:
            tests += (
                f" So the test of {' and of '.join(missed)} spends its power on interactions "
                f"too, and can miss an effect. {option('tests', 'terms')} tests each term alone. "
                "Choose between the two by the question asked, not by which one rejects."
            )
        together = "family_size" in self._method.options
        family = "the comparisons together" if together else "each family"
        if self._method.controls != "family-wise":
            family = f"each family's {self._method.controls} rate"
        return f"{tests} The level alpha is for each test and for {family}, not for the whole path."

    def _table(self) -> Table:
        tests = outcome_table(self._tests)
        return Table(
            {
                "term": [step.term for step in self._steps],
                "tested": tests["term"],
                **tests.drop("term").columns,
                "reject": [step.test.reject for step in self._steps],
                "why": [step.why for step in self._steps],
            }
        )

    def _shown(self) -> Table:
        hidden = ["why"] if self._joint else ["why", "tested"]
        return self._table().drop(*hidden).drop_empty()

    def _sections(self) -> list[Section]:
        reasons = dict.fromkeys(step.why for step in self._steps)
        story = [f"{i}. {text}" for i, text in enumerate([*reasons, *self._decisions()], start=1)]
        notes = (*story, self._scope(), *self._notes)
        tests = Section(self._title(), self._shown(), notes, self._cells.cautions)
        # What the first section says about the data need not be said for every family.
        families = [
            s.without((*notes, *tests.cautions)) for c in self._comparisons for s in c._sections()
        ]
        return [tests, *families]
