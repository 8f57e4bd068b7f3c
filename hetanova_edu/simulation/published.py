"""The 972 Type-I error rates that three papers print, and the simulation behind each."""

import csv
from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from hetanova_edu.display.table import Table
from hetanova_edu.errors import InputError, check_choice, listing
from hetanova_edu.simulation.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

Row = Mapping[str, Any]

PRINTED_DATASETS = 2500  # The sizes that the papers state.
PRINTED_RESAMPLES = 5000

CREDIT = (
    "Printed rates: Zhang (2015a), Communications in Statistics - Simulation and Computation, "
    "doi:10.1080/03610918.2013.794288; Zhang (2015b), Journal of Statistical Computation and "
    "Simulation, doi:10.1080/00949655.2014.935735; Alver and Zhang (2022), Communications in "
    "Statistics - Simulation and Computation, doi:10.1080/03610918.2022.2104316."
)

# Alver and Zhang's tables 1 to 4 test these reduced models; 5 and 6 compare these levels.
KEEP = {1: ["A:B", "A:C", "B:C"], 2: ["A:B", "A:C"], 3: ["A", "B"], 4: ["A:B"]}
BY = {5: ["A"], 6: ["A", "B"]}


class Recipe(NamedTuple):
    """How a printed rate is made: by `simulate_tests` if `options` has ``keep``."""

    scenario: Scenario
    method: str
    options: dict[str, Any]


def published_rates(paper: str | None = None, table: int | None = None) -> "pd.DataFrame":
    """Load the error rates printed by Zhang (2015a, 2015b) and by Alver and Zhang (2022).

    Parameters
    ----------
    paper : {"zhang2015a", "zhang2015b", "alver2022"}, optional
        The one-way, the two-way or the three-way paper.
    table : int, optional
        A table's number in its paper.

    Returns
    -------
    DataFrame
        A row for each ``rate``, with its ``paper``, ``table``, ``column`` (the printed heading) and
        ``alpha``. The design is in ``shape`` (as ``2x3``), ``n`` and ``variances`` (separated by
        spaces, last factor fastest). The index is the position among all 972.

    Examples
    --------
    >>> published_rates("zhang2015a", table=1).loc[0, ["n", "column", "rate"]].tolist()[:2]
    ['3 5 7', 'Overall']
    """
    return as_table(published_rows(paper, table)).to_frame(index="position").rename_axis(None)


def published_rows(paper: str | None = None, table: int | None = None) -> list[Row]:
    """Return the rows of `published_rates` as mappings, each with its ``position``."""
    rows = _all_rows()
    if paper is not None:
        check_choice("paper", paper, list(dict.fromkeys(row["paper"] for row in rows)))
    rows = [row for row in rows if paper in (None, row["paper"])]
    chosen = [row for row in rows if table is None or str(row["table"]) == str(table)]
    if not chosen:
        known = listing(dict.fromkeys(row["table"] for row in rows))
        raise InputError(f"table must be one of {known} for {paper or 'a paper'}, not {table}.")
    return chosen


def as_table(rows: list[Row]) -> Table:
    """Put some of the `published_rows` in columns."""
    return Table({name: [row[name] for row in rows] for name in _all_rows()[0]})


@cache
def _all_rows() -> list[Row]:
    source = resources.files("hetanova_edu.simulation") / "published_rates.csv"
    rows = csv.DictReader(source.read_text(encoding="utf-8").splitlines())
    numbers = {"table": int, "alpha": float, "rate": float}
    return [
        {"position": position, **{name: numbers.get(name, str)(x) for name, x in row.items()}}
        for position, row in enumerate(rows)
    ]


def recipe(row: Row) -> Recipe:
    """Translate one of the `published_rows` into this package's terms.

    Examples
    --------
    >>> recipe(published_rows("zhang2015b")[1])[1:]
    ('pb', {'by': 'A', 'weights': 'proportional'})
    """
    shape = [int(size) for size in row["shape"].split("x")]
    n, var = (np.array(row[name].split(), float).reshape(shape) for name in ("n", "variances"))
    paper, table, column = row["paper"], row["table"], row["column"]
    options: dict[str, Any]
    if paper == "zhang2015a":
        method, options = "pb", {"keep": []} if column == "Overall" else {}
    elif column.startswith("MCP"):  # As in MCPA1: the factor, then the weighting.
        weights = {"1": "equal", "2": "proportional"}[column[4]]
        method, options = "pb", {"by": column[3], "weights": weights}
    elif column.startswith("TK"):
        method, options = "tukey", {"by": column[2], "weights": "observed"}
    elif table in KEEP:
        method, options = "f" if column == "F-test" else "pb", {"keep": KEEP[table]}
    else:
        method, weights = ("tukey", "observed") if column == "Tukey" else ("pb", "proportional")
        options = {"by": BY[table], "weights": weights}
    return Recipe(Scenario(n, var), method, options)
