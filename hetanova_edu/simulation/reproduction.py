"""`reproduce`: recompute the published error rates, and measure how well they agree."""

from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Executor, as_completed
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, check_count
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.monte_carlo import check_resamples, tail_size
from hetanova_edu.simulation.comparisons import simulate_comparisons
from hetanova_edu.simulation.published import (
    CREDIT,
    PRINTED_DATASETS,
    PRINTED_RESAMPLES,
    Row,
    as_table,
    published_rows,
    recipe,
)
from hetanova_edu.simulation.runs import progress_bar
from hetanova_edu.simulation.tests import simulate_tests

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Interrupted(KeyboardInterrupt):
    """`reproduce` was stopped. `finished` holds the rows that were done by then."""

    def __init__(self, finished: "Reproduction") -> None:
        super().__init__(f"stopped after {len(finished._rates)} rows")
        self.finished = finished


def reproduce(
    paper: str | None = None,
    table: int | None = None,
    *,
    n_datasets: int = PRINTED_DATASETS,
    n_resamples: int = PRINTED_RESAMPLES,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = True,
) -> "Reproduction":
    """Recompute the rates in `published_rates`, by default all 972 at the papers' own sizes.

    Parameters
    ----------
    paper, table
        As in `published_rates`.
    n_datasets, n_resamples : int
        Data sets for each rate, and PB's draws for each data set.
    seed : int
        Each row's random numbers depend only on this and on the row, so neither the choice of rows
        nor the number of workers changes a result.
    executor : concurrent.futures.Executor, optional
        Runs the rows, as a process pool or Dask's ``client.get_executor()`` does. By default they
        run here, one after another. A script that starts processes must do so under
        ``if __name__ == "__main__":``.
    progress : bool
        Show a progress bar once a run has taken two seconds.

    Examples
    --------
    >>> quick = reproduce("zhang2015a", table=2, n_datasets=100, n_resamples=99)
    >>> list(quick.table.columns[-3:]), len(quick.table)
    (['rate', 'recomputed', 'z'], 36)
    """
    rows = published_rows(paper, table)
    sizes = check_count("n_datasets", n_datasets), check_resamples(n_resamples)
    tail_size(min(row["alpha"] for row in rows), sizes[1])
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            f"executor must be a concurrent.futures.Executor, not a {type(executor).__name__}. "
            "For Dask, pass client.get_executor()."
        )
    settings = (*sizes, check_count("seed", seed, least=0))
    rates: dict[int, float] = {}
    try:
        with (
            progress_bar(len(rows), "rates", progress) as advance,
            closing(_as_they_finish(rows, settings, executor)) as finished,
        ):
            for position, rate in finished:
                rates[position] = rate
                advance(1)
    except KeyboardInterrupt:
        raise Interrupted(Reproduction(rates, *sizes)) from None
    return Reproduction(rates, *sizes)


def recompute(row: Row, n_datasets: int, n_resamples: int, seed: int) -> float:
    """Simulate one of the `published_rows`."""
    scenario, method, options = recipe(row)
    simulate = simulate_tests if "keep" in options else simulate_comparisons
    result = simulate(
        scenario,
        method,
        alpha=row["alpha"],
        n_datasets=n_datasets,
        n_resamples=n_resamples,
        rng=np.random.SeedSequence(seed, spawn_key=(row["position"],)),
        progress=False,
        **options,
    )
    return float(result._table["rejection_rate" if "keep" in options else "error_rate"][0])


def _as_they_finish(
    rows: list[Row], settings: tuple[int, int, int], executor: Executor | None
) -> Generator[tuple[int, float], None, None]:
    if executor is None:
        for row in rows:
            yield row["position"], recompute(row, *settings)
        return
    futures = {executor.submit(recompute, row, *settings): row["position"] for row in rows}
    try:
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:  # After an interrupt or a failure, leave no work waiting.
        for future in futures:
            future.cancel()


@dataclass(frozen=True, eq=False, repr=False)
class Reproduction(Printable):
    """The result of `reproduce`."""

    _rates: Mapping[int, float]
    n_datasets: int
    n_resamples: int

    @property
    def _rows(self) -> list[Row]:
        return [row for row in published_rows() if row["position"] in self._rates]

    @property
    def table(self) -> "pd.DataFrame":
        """The rows of `published_rates`, with ``recomputed`` and ``z``.

        ``z`` is recomputed minus printed, over the two-proportion standard error with the pooled
        rate and 2,500 printed data sets. The 2015 papers' PB rates are all multiples of 1/2000,
        which suggests 2,000 data sets; their ``z`` would then be about 6% smaller in size. 2015b's
        Tukey–Kramer rates seem to come from a larger run, so theirs is understated.
        """
        return self._table().to_frame(index="position").rename_axis(None)

    @property
    def summary(self) -> "pd.DataFrame":
        """For each table and for all: the rows, how many have ``|z| ≤ 3``, and z's mean and SD."""
        return self._summary().to_frame(index="table")

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the recomputed rates against the printed ones."""
        from hetanova_edu.display import plots

        table, is_pb = self._table(), np.array([recipe(row).method == "pb" for row in self._rows])
        return plots.agreement(table["rate"], table["recomputed"], is_pb, ax=ax)

    def _table(self) -> Table:
        """Add each recomputed rate, and its two-proportion z against the printed one."""
        table, ours, theirs = as_table(self._rows), self.n_datasets, PRINTED_DATASETS
        recomputed = np.array([self._rates[position] for position in table["position"]])
        pooled = (theirs * table["rate"] + ours * recomputed) / (theirs + ours)
        se = np.sqrt(pooled * (1 - pooled) * (1 / theirs + 1 / ours))
        z = (recomputed - table["rate"]) / np.where(se > 0, se, np.inf)
        return table.assign(recomputed=recomputed, z=z)

    def _summary(self) -> Table:
        z = self._table()["z"]
        names = np.array([f"{row['paper']} {row['table']}" for row in self._rows])
        parts = {name: z[names == name] for name in names.tolist()} | {"all": z}
        measures: dict[str, Callable[[Floats], float]] = {
            "rows": len,
            "within_3": lambda z: int(np.sum(np.abs(z) <= 3)),
            "mean_z": lambda z: z.mean() if len(z) else np.nan,
            "sd_z": lambda z: z.std(ddof=1) if len(z) > 1 else np.nan,
            "largest_z": lambda z: np.abs(z).max(initial=0),
        }
        return Table({"table": parts} | {k: map(f, parts.values()) for k, f in measures.items()})

    def _sections(self) -> list[Section]:
        notes = (
            f"Each rate from {self.n_datasets:,} data sets, with {self.n_resamples:,} draws each "
            "for PB. z is recomputed minus printed, in standard errors. Two honest runs differ by "
            "chance, so z should have a mean near 0 and an SD near 1.",
            CREDIT,
        )
        summary = self._summary()
        summary = summary.assign(**{k: x.round(2) for k, x in summary.columns.items() if "_z" in k})
        return [Section("Published error rates, recomputed", summary, notes)]
