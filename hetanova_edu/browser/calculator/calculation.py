"""The page sends what was entered and the form's values to `calculate`, and shows the answer."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hetanova_edu.browser.calculator import form, page
from hetanova_edu.browser.calculator.limits import check_size
from hetanova_edu.browser.calculator.sources import as_file
from hetanova_edu.data.cells import Cells
from hetanova_edu.errors import SPELLING, DataWarning, InputError
from hetanova_edu.files import CellError, Question
from hetanova_edu.files.previews import Preview, preview
from hetanova_edu.report.request import READING, checked, given, reading_call, renamed
from hetanova_edu.report.study import make_study

SEED = 1  # Fixed, so that pressing the button again changes no bootstrap result.
ROLES = ("response", "factors", "blocks", "units", "columns", "layout")
ANALYSIS = ("method", "by", "within", "control", "best", "alpha", "draws")


def calculate(source: Mapping[str, Any], options: form.Options) -> dict[str, Any]:
    """Go as far as the input allows: the table, the form's fields, and results or a problem.

    Examples
    --------
    >>> typed = {"groups": [["old", "5", "10", "2"], ["new", "8", "14,5", "3"]]}
    >>> "old - new" in calculate(typed, {"method": "tukey"})["result"]
    True
    """
    calculation = Calculation(options)
    spelling = SPELLING.set(form.as_field)
    try:
        with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            calculation.run(as_file(source, Path(folder)), "groups" in source, caught)
        return calculation.answer(None)
    except InputError as error:
        return calculation.answer(error)
    finally:
        SPELLING.reset(spelling)


class Calculation:
    """The steps of one request. What each has found is kept, to be shown if a later one fails."""

    def __init__(self, options: form.Options) -> None:
        self.options = dict(options)
        self.table: Preview | None = None
        self.fields: list[dict[str, Any]] = []
        self.results: dict[str, Any] = {}

    def run(self, path: Path, typed: bool, caught: list[warnings.WarningMessage]) -> None:
        """Read the file and analyse it. `caught` collects the library's warnings meanwhile."""
        cells = self._read_groups(path) if typed else self._read(path)
        check_size(cells)
        self._choose_method(cells)
        request = form.parsed(self.options)
        study = make_study(cells if typed else path, **request, seed=SEED)
        warned = dict.fromkeys(str(x.message) for x in caught if x.category is DataWarning)
        self.results = page.results(study, warned, path.name)

    def answer(self, error: InputError | None) -> dict[str, Any]:
        """Return all that the page shows."""
        problem: dict[str, Any] = {"message": str(error or "")}
        if isinstance(error, Question):
            words = [" and ".join(map(form.as_field, x, x.values())) for x in error.choices]
            problem["choices"] = list(zip(words, error.choices, strict=True))
        if isinstance(error, CellError):
            problem |= {"line": error.line, "field": error.field}
        table = page.table_html(self.table, error) if self.table else ""
        shown = {"table": table, "fields": self.fields, "problem": problem}
        return {"options": self.options, **shown, **self.results}

    def _read_groups(self, path: Path) -> Cells:
        """Read typed groups as a table of summaries, and forget that they were ever a file."""
        decimal = given(form.parsed(self.options), "decimal")
        if decimal:  # It was asked about, and so can be changed.
            self.fields += form.method_fields(self.options, given(form.MENUS, "decimal"))
        cells = Cells.from_groups(path, layout="summary", guess=False, **decimal)
        return replace(cells, response="response", origin="")

    def _read(self, path: Path) -> Cells:
        self.fields += form.reading_fields(self.options)
        self.table = preview(path, **given(form.parsed(self.options), *READING))
        self._give_roles(self.table)
        self.fields += form.design_fields(self.options, self.table)
        self.fields += form.method_fields(self.options, given(form.MENUS, *form.MODEL))
        request = checked(form.parsed(self.options))
        if request.get("wide"):
            return renamed(reading_call(path, request).run(path), request)
        if not request.keys() >= {"response", "factors"}:
            raise InputError("Choose a “Response”, and tick one or more “Factors”.")
        cells: Cells = reading_call(path, request).run(path)
        return cells

    def _give_roles(self, table: Preview) -> None:
        """Keep the reader's choices while the columns and the kind of table stay the same."""
        options, names = self.options, list(table.names)
        if options.get("names") != names:
            options.pop("wide", None)
        guess = form.first_guess(table)
        wide = options.setdefault("wide", guess["wide"])
        if [names, wide] != [options.get("names"), options.get("was_wide")]:
            for role in ROLES:
                options.pop(role, None)
            if wide == guess["wide"]:
                options |= guess
        options |= {"names": names, "was_wide": wide}

    def _choose_method(self, cells: Cells) -> None:
        """Offer what these data allow, and forget a choice that other data left behind."""
        menus = form.method_menus(self.options, cells)
        for name in ANALYSIS:
            if self.options.get(name) not in [value for value, _ in menus.get(name, [])]:
                self.options.pop(name, None)
        self.fields[:0] = form.method_fields(self.options, menus)
