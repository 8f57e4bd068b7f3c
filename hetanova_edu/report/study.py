"""`make_study`: from a table and plain options to the whole analysis, with NumPy alone."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.tables import Section, escape
from hetanova_edu.errors import InputError, option_name
from hetanova_edu.inference.analyze import Analysis, analyze
from hetanova_edu.inference.anova import Anova, anova
from hetanova_edu.inference.compare import compare
from hetanova_edu.inference.comparison import Comparison
from hetanova_edu.inference.groups import group_table
from hetanova_edu.inference.levels import standardized_differences
from hetanova_edu.inference.requirements import cautions_among
from hetanova_edu.inference.write_up import write_up
from hetanova_edu.methods import METHODS, TESTS
from hetanova_edu.methods.choose import find
from hetanova_edu.report.request import (
    FAMILY,
    Call,
    Request,
    checked,
    default_method,
    given,
    reading_call,
    renamed,
)

EFFECT_SIZES = (
    "eta_squared is a term's sum of squares divided by the total of the F table's, the error's "
    "included; in an unbalanced design that total is not all the variation. partial_eta_squared "
    "divides by that term's and the error's alone. omega_squared is a less biased eta_squared, "
    "which can be negative. All take the variances to be equal."
)
STANDARDIZED = "d is the estimate divided by sd, the standard deviation of one observation."


def make_study(source: object, **options: Any) -> "Study":
    """Read a table, and follow the decision tree or answer the question that the options ask.

    Parameters
    ----------
    source : path, open text or Cells
    **options
        Named as the flags of ``hetanova analyze``; None counts as not given.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> study = make_study(he.datasets.kfc_cells(), method="tukey")
    >>> study.comparisons[0].columns["reject"].tolist()
    [False, False, True, False, True, True]
    """
    request = checked(options)
    reading = None if isinstance(source, Cells) else reading_call(source, request)
    as_read = source if reading is None else reading.run(source)
    assert isinstance(as_read, Cells)
    cells = renamed(as_read, request) if request.get("wide") else as_read
    if "method" not in request:
        request["method"] = default_method(cells, request)
    calls = _analysis_calls(request)
    if len(calls) == 1:
        tests = calls["result"].run(cells)
        comparisons = list(tests.comparisons.values())
    else:
        comparisons = [calls["result"].run(cells)]
        tests = calls["tests"].run(cells)
    return Study(cells, tests, comparisons, request, reading, as_read.factors)


def _analysis_calls(request: Request) -> dict[str, Call]:
    """Choose `analyze`, or else `anova` and `compare`, and name their results."""
    method = find(request["method"], METHODS)
    test = TESTS.get(request.get("anova", method.test), TESTS[method.test])
    common = given(request, "alpha")
    if method.random or test.random:
        common["rng"] = request["seed"]
    if "draws" in request:
        common["n_resamples"] = request["draws"]
    # A test must not stand guard over comparisons that do without its assumptions.
    if not given(request, *FAMILY, "anova", "best") and test.pooled == method.pooled:
        keywords = given(request, "tests", "weights") | common
        return {"result": Call(analyze, (method.key,), keywords)}
    if "tests" in request:
        raise InputError(
            f"{option_name('tests')} belongs to the decision tree, which these options replace."
        )
    return {
        "tests": Call(anova, (request.get("anova", method.test),), common),
        "result": Call(compare, (method.key,), given(request, *FAMILY, "weights", "best") | common),
    }


@dataclass(frozen=True, eq=False)
class Study:
    """The data, and what was made of them.

    Attributes
    ----------
    request : mapping
        The options, with the method and the seed that were chosen.
    """

    cells: Cells
    tests: Analysis | Anova
    comparisons: list[Comparison]
    request: Request
    _reading: Call | None
    _factors_as_read: tuple[str, ...]

    @property
    def method(self) -> str:
        """The key of the method of comparison."""
        return str(self.request["method"])

    @property
    def seed(self) -> int:
        """The seed of any bootstrap."""
        return int(self.request["seed"])

    @property
    def random(self) -> bool:
        """Whether any result depends on the seed."""
        return self.tests._tests[0].method.random or METHODS[self.method].random

    @cached_property
    def cautions(self) -> list[str]:
        """All that should be read before the results are trusted, once each."""
        results = [self.tests, *self.comparisons]
        methods = [self.tests._tests[0].method, *(result._method for result in self.comparisons)]
        return cautions_among(self.cells, methods, (x for result in results for x in result._notes))

    def write_up(self, *, cautions: bool = True) -> str:
        """Write the results paragraph. A page may show the `cautions` beside it instead."""
        tests = [test for test in self.tests._tests if test.claim.label not in self.cells.blocks]
        families = [result._method for result in self.comparisons]
        return write_up(self.cells, tests, families, self.cautions if cautions else ())

    def sections(self) -> list[Section]:
        """Return the tests and then each family, without the cautions and notes on the data."""
        found = self.tests._sections()
        if isinstance(self.tests, Anova):
            found += [section for result in self.comparisons for section in result._sections()]
        return [section.without({*self.cautions, *self.cells.notes}) for section in found]

    def family_sections(self) -> list[Section]:
        """Return a section for each of the `comparisons`."""
        return self.sections()[1:]

    def summary(self) -> Section:
        """Return each group's n, mean, SD and median."""
        cells, notes = self.cells, []
        if cells.blocks:
            notes.append(
                f"Each group is taken over all levels of {' and '.join(cells.blocks)}, so its SD "
                "includes their differences, which the analysis removes."
            )
        if cells.transform == "log":
            notes.append(f"Only geometric_mean is in the units of {cells.measured}.")
        title = f"Summary of {cells.response} by {', '.join(cells.factors)}"
        return Section(title, group_table(cells).drop_empty(), tuple(notes))

    def effect_sizes(self) -> list[Section]:
        """Return the table of the terms' effect sizes, unless the data have no F table."""
        try:
            return [Section("Effect sizes", anova(self.cells)._effect_sizes(), (EFFECT_SIZES,))]
        except InputError:
            return []

    def standardized_differences(self) -> list[Section]:
        """Return a table of ``d`` for each family of pairs."""
        sections = []
        for result in self.comparisons:
            if result._rows.pairs:
                table = standardized_differences(self.cells, result._method)
                title = f"Standardized differences by {result._method.family.term}"
                note = f"{STANDARDIZED} Here sd is {table['sd_kind'][0]}."
                sections.append(Section(title, table.drop("sd_kind"), (note,)))
        return sections

    def solution(self, *, offline: bool = False) -> str:
        """Write the worked solution as HTML; with `offline`, formulas are matplotlib's pictures."""
        results: list[Analysis | Anova | Comparison] = [self.tests]
        if isinstance(self.tests, Anova):
            results += self.comparisons
        said = {*self.cautions, *self.cells.notes}
        worked = "".join(x.explain()._without(said).to_html(offline=offline) for x in results)
        return worked.replace(
            "the result's .table has them all", "the sections above have them all"
        )

    def html(self) -> dict[str, str]:
        """Write each part of a page as an HTML fragment, which is empty if there is none."""
        tests, *families = self.sections()
        return {
            "write_up": f"<p>{escape(self.write_up(cautions=False))}</p>",
            "cautions": html_list(self.cautions),
            "read": html_list([self.cells.origin, *self.cells.notes]),
            "summary": _whole([self.summary()]),
            "tests": _whole([tests]),
            "comparisons": _whole(families),
            "effects": _whole([*self.effect_sizes(), *self.standardized_differences()]),
            "solution": self.solution(),
        }

    def code(self, file_name: str = "data.csv") -> str:
        """Write the Python that repeats the analysis, on a file of this name."""
        cells, request = self.cells, dict(self.request)
        for name in given(request, "by", "within"):  # Python does not rename a wide file's factors.
            request[name] = [self._factors_as_read[i] for i in cells.layout.term(request[name])]
        start = self._reading.code(repr(file_name)) if self._reading else _summary_code(cells)
        calls = _analysis_calls(request)
        lines = [f"{name} = {call.code('cells')}\nprint({name})" for name, call in calls.items()]
        return "\n".join(
            ["import hetanova_edu as he\n", f"cells = {start}", *lines, "print(result.write_up())"]
        )


def html_list(sentences: Iterable[str]) -> str:
    """List sentences in HTML, or return nothing if there are none."""
    items = "".join(f"<li>{escape(sentence)}</li>" for sentence in sentences if sentence)
    return f"<ul>{items}</ul>" if items else ""


def _whole(sections: Iterable[Section]) -> str:
    return "".join(section.to_html(most_rows=None) for section in sections)


def _summary_code(cells: Cells) -> str:
    """Write `Cells` that came from no file as their summaries."""
    if cells.layout.occupied or cells.transform:
        return "...  # Your data, from he.Cells.from_data."
    as_typed = np.vectorize(lambda x: float(f"{x:.15g}"))  # 5.29, and not 5.289999999999999
    arrays = (cells.n, as_typed(cells.mean), as_typed(cells.var))
    n, mean, var = (x.reshape(cells.shape).tolist() for x in arrays)
    spread = {"mse": cells.mse, "df": cells.df} if np.isnan(cells.var).any() else {"var": var}
    levels = {name: list(levels) for name, levels in cells.levels.items()}
    return Call(Cells.from_summary, (mean,), {**spread, "levels": levels}).code(repr(n))
