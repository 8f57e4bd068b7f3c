"""`Scenario`: populations whose true means and variances are known."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.arrays import as_sizes, design_arrays, require
from hetanova_edu.data.cells import Cells
from hetanova_edu.data.layout import Layout, Levels
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, Seed, check_choice, check_count, check_rng
from hetanova_edu.inference.requirements import check_cells
from hetanova_edu.numerics.arrays import Floats, Ints, read_only, slices
from hetanova_edu.simulation.shapes import SHAPES

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

MAX_OBSERVATIONS = 5_000_000  # In one data set, when they must be drawn one by one.


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Scenario(Printable):
    """A known truth to draw data from. An array's shape is the design, and scalars broadcast.

    Parameters
    ----------
    n, var, mean : array_like
        Each cell's size, true variance σ² and true mean. They are kept as flat arrays, with the
        last factor varying fastest.
    levels : mapping, optional
        Each factor's name and labels. By default as in `Cells.from_summary`.
    errors : {"normal", "skewed", "very-skewed", "heavy-tailed"}
        The shape of every population: normal, exponential, lognormal, or t on 3 df. Each is
        shifted and scaled to the cell's `mean` and `var`.

    Examples
    --------
    >>> small_groups_noisy = Scenario(n=[5, 10, 20], var=[9, 4, 1])
    >>> small_groups_noisy.sample(rng=1).groupby("A").size().tolist()
    [5, 10, 20]
    """

    layout: Layout
    n: Ints
    var: Floats
    mean: Floats
    errors: str

    def __init__(
        self,
        n: ArrayLike,
        var: ArrayLike,
        mean: ArrayLike = 0,
        *,
        levels: Levels | None = None,
        errors: str = "normal",
    ) -> None:
        layout, arrays = design_arrays(levels, n=n, var=var, mean=mean)
        variances, means = arrays["var"], arrays["mean"]
        require(layout, variances > 0, "var must be a number greater than zero")
        in_range = (variances > 1e-200) & (variances < 1e200)
        require(layout, in_range, "var must lie between 1e-200 and 1e200")
        require(layout, np.isfinite(means), "mean must be a finite number")
        sizes, errors = as_sizes(layout, arrays["n"]), check_choice("errors", errors, SHAPES)
        if (sizes == 1).all():
            raise InputError(
                f"With one observation in every {layout.unit}, no variance could be estimated. "
                "Make n at least 2."
            )
        # The class is frozen, so that a simulation's scenario cannot change under its result.
        vars(self).update(layout=layout, n=sizes, var=variances, mean=means, errors=errors)

    @classmethod
    def _on(
        cls, layout: Layout, n: Ints, var: Floats, mean: Floats, errors: str = "normal"
    ) -> "Scenario":
        """Set flat arrays that are already checked on a design, which may have blocks."""
        scenario = cls.__new__(cls)
        vars(scenario).update(layout=layout, n=n, var=var, mean=mean, errors=errors)
        return scenario

    @classmethod
    def from_cells(
        cls, cells: Cells, *, equal_means: bool = True, errors: str = "normal"
    ) -> "Scenario":
        """Imagine that a study's sample variances are the true ones.

        They are only estimates, and those of small cells differ more than the true ones do.

        Parameters
        ----------
        cells : Cells
            A cell with no variance of its own is given the MSE. With blocks or without
            interactions every cell is, and the means are the fitted ones.
        equal_means : bool
            Make all true means equal, to study false alarms. If False, the sample means are taken
            as true, to study power.
        errors : str
            As for `Scenario`.

        Examples
        --------
        >>> import hetanova_edu as he
        >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
        >>> Scenario.from_cells(kfc).var
        array([ 5.3, 13.3,  7. , 15.7])
        """
        check_cells(cells)
        model = cells.layout.model(cells.n)
        var = np.where(np.isnan(cells.var) | bool(model), cells.mse, cells.var)
        require(cells.layout, var > 0, "A scenario needs some variation in every cell")
        mean = cells.offset + (model.fitted(cells.centered) if model else cells.centered)
        if equal_means:
            mean = np.zeros(len(mean))
        errors = check_choice("errors", errors, SHAPES)
        return cls._on(cells.layout, cells.n, read_only(var), read_only(mean), errors)

    @property
    def factors(self) -> tuple[str, ...]:
        """The factors' names."""
        return self.layout.factors

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of levels of each factor."""
        return self.layout.shape

    @property
    def centered(self) -> Floats:
        """The true means minus the first, which is all that a comparison can see."""
        return np.asarray(self.mean - self.mean[0])

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each cell: the factor columns, ``n``, ``mean`` and ``var``."""
        return self.layout.table(n=self.n, mean=self.mean, var=self.var).to_frame()

    def sample(self, rng: Seed = None) -> "pd.DataFrame":
        """Draw one data set: a row for each observation, with the factor columns and ``y``."""
        import pandas as pd

        noise = SHAPES[self.errors].draw(check_rng(rng), self._observations())
        cell = np.repeat(np.arange(len(self.n)), self.n)
        rows = self.layout.table(y=self.mean).to_frame().iloc[cell].reset_index(drop=True)
        for name, levels in zip(rows.columns, self.layout.levels, strict=False):
            # Numbers would be sorted when read back, and contrasts would then fall on other levels.
            if rows[name].dtype.kind != "O" and not pd.Index(levels).is_monotonic_increasing:
                rows[name] = pd.Categorical(rows[name], categories=list(levels))
        return rows.assign(y=self.mean[cell] + np.sqrt(self.var[cell]) * noise)

    def summaries(self, n_datasets: int, rng: Seed = None) -> tuple[Floats, Floats]:
        """Draw the sample means and variances of many data sets.

        Returns
        -------
        mean, var : arrays of shape (cells, n_datasets)

        Examples
        --------
        >>> mean, var = Scenario(n=[5, 10, 20], var=1).summaries(1000, rng=1)
        >>> mean.shape
        (3, 1000)
        """
        size = check_count("n_datasets", n_datasets)
        mean, var = np.empty((2, len(self.n), size))
        # A stream for each cell: changing one cell's n leaves the others' data as they were.
        streams = independent_streams(check_rng(rng), len(self.n))
        for cell, (n, stream) in enumerate(zip(self.n.tolist(), streams, strict=True)):
            mean[cell], var[cell] = self._standard_summaries(n, size, stream)
        return self.mean[:, None] + np.sqrt(self.var)[:, None] * mean, self.var[:, None] * var

    def plot(self, ax: "Axes | None" = None, *, rng: Seed = None) -> "Axes":
        """Draw one data set from this scenario."""
        data = self.sample(rng)
        names, count = list(data.columns[:-1]), len(self.layout.whole)
        design: dict[str, Any] = {"blocks": names[count:], "interactions": self.layout.interactions}
        return Cells.from_data(data, "y", names[:count], **design).plot(ax)

    def _data_sets(self, size: int, rng: np.random.Generator) -> Iterator[list[Floats]]:
        """Yield each cell's observations in the very data sets that `summaries` gives for `rng`."""
        self._observations()
        streams, sd = independent_streams(rng, len(self.n)), np.sqrt(self.var)
        cells = map(self._standard_samples, self.n.tolist(), [size] * len(sd), streams)
        for samples in zip(*cells, strict=True):
            yield [self.mean[i] + sd[i] * y for i, y in enumerate(samples)]

    def _standard_samples(self, n: int, size: int, rng: np.random.Generator) -> Iterator[Floats]:
        draw = SHAPES[self.errors].draw
        if n == 1 or self.errors != "normal":
            yield from (draw(rng, n) for _ in range(size))
            return
        # The shape of a normal sample is independent of its mean and variance, so draw it apart.
        for mean, var in zip(*self._standard_summaries(n, size, rng), strict=True):
            z = draw(rng, n)
            z -= z.mean()
            yield mean + z * np.sqrt(var * (n - 1) / (z @ z))

    def _standard_summaries(
        self, n: int, size: int, rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        draw, var = SHAPES[self.errors].draw, np.full(size, np.nan)
        if n == 1:
            return draw(rng, size), var
        if self.errors == "normal":  # The mean and the variance are then independent, and known.
            return draw(rng, size) / n**0.5, rng.chisquare(n - 1, size) / (n - 1)
        self._observations()
        mean = np.empty(size)
        for part in slices(size, 2**20 // n):
            y = draw(rng, (part.stop - part.start, n))
            mean[part], var[part] = y.mean(axis=1), y.var(axis=1, ddof=1)
        return mean, var

    def _observations(self) -> int:
        if (total := int(self.n.sum())) > MAX_OBSERVATIONS:
            raise InputError(
                f"One data set would hold {total:,} observations, and at most "
                f"{MAX_OBSERVATIONS:,} can be drawn one by one. Make n smaller."
            )
        return total

    def _sections(self) -> list[Section]:
        se = np.sqrt(self.var / self.n).min()
        table = self.layout.printed(se, n=self.n, mean=self.mean, var=self.var)
        errors = f"Independent, {SHAPES[self.errors].words} errors."
        return [Section("Scenario: true means and variances", table, (errors,))]


def independent_streams(rng: np.random.Generator, count: int) -> list[np.random.Generator]:
    """Split a generator, so that what one stream is asked for cannot affect another."""
    return np.random.default_rng(rng.integers(2**63, size=4)).spawn(count)
