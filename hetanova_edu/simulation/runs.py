"""What simulations of tests and of comparisons share: options, data sets and progress."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from hetanova_edu.data.summaries import Summaries
from hetanova_edu.errors import InputError, check_count
from hetanova_edu.methods.base import Method, MethodSettings
from hetanova_edu.numerics.arrays import Floats, slices
from hetanova_edu.numerics.monte_carlo import tail_size
from hetanova_edu.simulation.functions import DataSets
from hetanova_edu.simulation.scenario import Scenario, independent_streams
from hetanova_edu.simulation.shapes import SHAPES
from hetanova_edu.simulation.tally import Tally

BATCH = 2500  # Data sets at a time, unless each needs much memory.


def check_scenario(scenario: object) -> None:
    """Catch data passed where a truth is expected."""
    if not isinstance(scenario, Scenario):
        raise InputError(
            f"Expected a Scenario, not a {type(scenario).__name__}. Build one with "
            "he.Scenario(n, var), or from your own data with he.Scenario.from_cells(cells)."
        )


@contextmanager
def progress_bar(total: int, unit: str, wanted: bool) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances a bar, which appears once a run has taken two seconds."""
    try:
        from tqdm import tqdm
    except ModuleNotFoundError:  # As in a browser.
        wanted = False
    if wanted:
        with tqdm(total=total, unit=f" {unit}", delay=2, leave=False) as bar:
            yield bar.update
    else:
        yield lambda done: None


@dataclass(frozen=True, eq=False)
class Run:
    """One simulation's checked options, with separate streams for the data and the bootstrap."""

    scenario: Scenario
    methods: tuple[type[Method], ...]
    settings: MethodSettings
    n_datasets: int
    data_rng: np.random.Generator

    @classmethod
    def checked(
        cls,
        scenario: Scenario,
        methods: Iterable[type[Method]],
        settings: MethodSettings,
        n_datasets: int,
    ) -> "Run":
        """Refuse what cannot work before any time is spent."""
        methods, n_datasets = tuple(methods), check_count("n_datasets", n_datasets)
        if any(method.random for method in methods):
            tail_size(settings.alpha, settings.n_resamples)
        data_rng, bootstrap_rng = independent_streams(settings.rng, 2)
        return cls(scenario, methods, replace(settings, rng=bootstrap_rng), n_datasets, data_rng)

    def tally(self) -> Tally:
        """Start an empty count."""
        return Tally(self.settings.alpha, self.settings.n_resamples)

    def batches(
        self, rows: int, progress: bool
    ) -> Iterator[tuple[Summaries, Callable[[], DataSets]]]:
        """Yield batches, with a way to get their observations. A data set needs `rows` numbers."""
        truth = self.scenario
        # Drawing round centred means keeps a large common mean from rounding the noise away.
        centered = Scenario._on(truth.layout, truth.n, truth.var, truth.centered, truth.errors)
        with progress_bar(self.n_datasets, "data sets", progress) as advance:
            for part in slices(self.n_datasets, min(BATCH, 2**19 // max(rows, len(truth.n)))):
                size = part.stop - part.start
                replay = partial(self._replay, size, deepcopy(self.data_rng))
                drawn = centered.summaries(size, self.data_rng)
                yield Summaries.pooling(truth.layout, truth.n, *drawn), replay
                advance(size)

    def _replay(self, size: int, rng: np.random.Generator) -> DataSets:
        return self.scenario._data_sets(size, deepcopy(rng))

    def describe(self, rows: int) -> str:
        """Say what was simulated."""
        shared = ", the same for every method" if rows > 1 else ""
        text = (
            f"{self.n_datasets:,} simulated data sets with {SHAPES[self.scenario.errors].words} "
            f"errors{shared}; alpha = {self.settings.alpha:g}. "
            "Each _se is a rate's simulation error."
        )
        if any(method.random for method in self.methods):
            draws = self.settings.n_resamples
            text += f" PB judges each data set against {draws:,} draws from its own s²."
        return " ".join([text, *(method.caveat for method in self.methods if method.caveat)])


def negligible(scenario: Scenario) -> Floats:
    """Return, as variances of the cell means, the size of a true effect that is only rounding."""
    rounding = 16 * np.finfo(np.float64).eps * np.abs(scenario.mean).max()
    return np.asarray(1e-16 * scenario.var / scenario.n + rounding**2)
