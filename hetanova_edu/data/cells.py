"""`Cells`: the one input of every analysis."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.arrays import as_sizes, design_arrays, require
from hetanova_edu.data.layout import Layout, Levels, Names
from hetanova_edu.data.observations import Observations
from hetanova_edu.data.request import Request
from hetanova_edu.data.summaries import Summaries
from hetanova_edu.data.summarize import summarize
from hetanova_edu.display.numbers import number
from hetanova_edu.display.tables import Printable, Section
from hetanova_edu.errors import InputError, check_choice, check_positive
from hetanova_edu.numerics.arrays import Floats, Ints, read_only
from hetanova_edu.numerics.statistics import mean_square_error

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

Source: TypeAlias = "pd.DataFrame | str | PathLike[str]"


@dataclass(frozen=True, eq=False, repr=False)
class Cells(Printable):
    """The size, mean and variance of every group, or of every combination of factor levels.

    Build one with `from_data`, `from_groups` or `from_summary`. Arrays are flat, with the last
    factor varying fastest; ``cells.mean.reshape(cells.shape)`` lays the means out as a table.
    With blocks or without interactions, empty cells are left out: `table` lists the others.

    Attributes
    ----------
    n : array of int
        Each cell's number of observations.
    var : array of float
        Each cell's sample variance; NaN for a cell of one, or if only an MSE was given.
    mse : float
        The pooled variance.
    df : float
        The degrees of freedom of `mse`.
    offset, centered : float, array of float
        The means are ``offset + centered``. Analyses use `centered`, and so keep every digit
        of data such as 1000000.4, 1000000.3.
    values : tuple of arrays, or None
        Each cell's observations, unless only summaries were given.
    dropped : int
        The number of rows left out for missing values.
    origin : str
        For a file, the sheet, rows and columns that were read.
    cautions : tuple of str
        What the rows show of an unused design, a far value or skew. Every result prints them.
    transform : {"log", None}
        With "log", `values` and every summary are of the logarithms.
    units, readings : tuple of str, int
        The columns that name the units, and the number of rows that were averaged in them.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> he.Cells.from_data(he.datasets.kfc(), "cases", "design").table
       design  n  mean   var
    0       1  5  14.6   5.3
    1       2  5  13.4  13.3
    2       3  4  19.5   7.0
    3       4  5  27.2  15.7
    """

    layout: Layout
    n: Ints
    offset: float
    centered: Floats
    var: Floats
    mse: float
    df: float
    response: str = "response"
    values: tuple[Floats, ...] | None = None
    dropped: int = 0
    notes: tuple[str, ...] = ()
    origin: str = ""
    cautions: tuple[str, ...] = ()
    transform: str | None = None
    units: tuple[str, ...] = ()
    readings: int = 0

    @classmethod
    def from_data(
        cls,
        data: Source,
        response: str,
        factors: Names | None = None,
        *,
        blocks: Names | None = None,
        units: Names | None = None,
        transform: str | None = None,
        interactions: bool = True,
        guess: bool = True,
        **options: Any,
    ) -> "Cells":
        """Summarise a table with one row for each observation.

        Parameters
        ----------
        data : DataFrame or path
            It is not changed. Rows with a missing response or factor are dropped and counted.
        response : str
            The column of measurements.
        factors : str or list of str
            The column or columns that define the groups. Numbers there count as categories.
        blocks : str or list of str, optional
            Columns such as the day or the subject, which only add a constant to each mean. They
            are allowed for and get a row in `anova`, but are never compared.
        units : str or list of str, optional
            Columns that name the experimental unit, such as a tank with several fish. Rows that
            share a unit, a cell and a block are averaged, and `n` counts units. A label counts
            within its cell, and a unit's column may also be a factor or a block.
        transform : {"log"}, optional
            Analyse natural logarithms, taken before any averaging. Comparisons then give ratios.
        interactions : bool
            If False, the factors are additive too, and cells may be empty.
        guess : bool
            With False, the table is taken as written: no row is left out as a summary, and no
            labels are merged.
        **options
            For a file, the options of `read_table`.

        Examples
        --------
        >>> import hetanova_edu as he
        >>> Cells.from_data(he.datasets.airplane_wing(), "lifetime", ["vibration", "design"]).shape
        (3, 4)
        """
        from hetanova_edu.data.reading import read_rows

        return cls._from_observations(
            *read_rows(
                data, response, factors, blocks, units, interactions, transform, guess, options
            )
        )

    @classmethod
    def from_groups(
        cls,
        groups: "Mapping[Any, ArrayLike] | Source",
        *,
        blocks: str | None = None,
        units: str | None = None,
        transform: str | None = None,
        interactions: bool = True,
        guess: bool = True,
        **options: Any,
    ) -> "Cells":
        """Summarise one factor's groups: a mapping of labels to values, or a column for each.

        Parameters
        ----------
        groups : mapping, DataFrame or path
        blocks : {"row", "column"}, optional
            Each row, or each column, of a two-way table is a block. With
            ``layout="columns"``, the rows need no labels.
        units : {"row"}, optional
            Each row is one subject, and is replaced by its mean. The rows' labels are the groups.
        transform : {"log"}, optional
            Analyse natural logarithms.
        interactions : bool
            If False, the rows and columns of a grid are additive.
        guess : bool
            With False, every column is a group and every row is data.
        **options
            ``columns=[...]`` picks the columns to use. ``layout`` says that the groups are the
            ``"columns"`` or the ``"rows"``, that both are factors (``"grid"``), or that each row
            is a ``"summary"`` with a size, mean and SD. For a file, also the options of
            `read_table`.

        Examples
        --------
        >>> Cells.from_groups({"old": [4, 6], "new": [7, 9, 11]}).mean
        array([5., 9.])
        """
        from hetanova_edu.data.reading import read_groups

        read, request, unit = read_groups(
            groups, blocks, units, interactions, transform, guess, options
        )
        if read.n_and_sd is None:
            return cls._from_observations(read, request, unit)
        n, sd = read.n_and_sd
        cells = cls.from_summary(n, read.values, sd=sd, levels=read.levels)
        return replace(cells, response=read.response, notes=read.notes, origin=read.origin)

    @classmethod
    def _from_observations(
        cls, read: Observations, request: Request, unit: Ints | None = None
    ) -> "Cells":
        from hetanova_edu.data.prepare import check, prepare

        readings, data = prepare(read, request, unit)
        layout, n, offset, centered, var, values, positions = summarize(
            data, len(request.blocks), request.interactions
        )
        pooled = Summaries.pooling(layout, n, centered, var)
        notes = [*data.notes, *check(readings, data, request, unit, positions)]
        cautions = tuple(note for note in notes if note.startswith("Caution"))
        return cls(
            layout,
            n,
            offset,
            centered,
            var,
            float(pooled.mse),
            pooled.df,
            response=f"log({data.response})" if request.transform else data.response,
            values=values,
            dropped=data.dropped,
            notes=tuple(note for note in notes if note not in cautions),
            origin=data.origin,
            cautions=cautions,
            transform=request.transform,
            units=request.units,
            readings=0 if unit is None else len(readings.values),
        )

    @classmethod
    def from_summary(
        cls,
        n: ArrayLike,
        mean: ArrayLike,
        *,
        var: ArrayLike | None = None,
        sd: ArrayLike | None = None,
        se: ArrayLike | None = None,
        mse: float | None = None,
        df: float | None = None,
        levels: Levels | None = None,
    ) -> "Cells":
        """Use published summaries. An array's shape is the design, and scalars broadcast.

        Parameters
        ----------
        n, mean : array_like
            Each cell's size and mean.
        var, sd : array_like, optional
            Each cell's sample variance or standard deviation, with divisor ``n − 1``.
        se : array_like, optional
            Each cell's own standard error of the mean, ``sd/√n``.
        mse : float, optional
            The pooled variance, in place of those. Only methods that pool can use it.
        df : float, optional
            The degrees of freedom of `mse`; by default, observations minus cells.
        levels : mapping, optional
            Each factor's name and labels. By default those of a pandas index, if there is one;
            otherwise A, B, C, ... with levels 1, 2, 3, ....

        Examples
        --------
        >>> Cells.from_summary(n=5, mean=[[1, 2, 3], [4, 5, 6]], sd=2).factors
        ('A', 'B')
        """
        given = {"var": var, "sd": sd, "se": se, "mse": mse}
        spreads = {name: x for name, x in given.items() if x is not None}
        if len(spreads) != 1:
            found = f"{' and '.join(spreads)} were given together" if spreads else "none was given"
            raise InputError(
                f"Give exactly one of var, sd, se and mse to describe the spread; {found}."
            )
        if df is not None and mse is None:
            raise InputError("df goes with mse. With var or sd it follows from n, so leave it out.")
        ((kind, spread),) = spreads.items()
        if mse is not None:
            mse = check_positive("mse", mse)
        layout, arrays = design_arrays(levels, n=n, mean=mean, **{kind: spread})
        sizes, means, spread = as_sizes(layout, arrays["n"]), arrays["mean"], arrays[kind]
        require(layout, np.isfinite(means), "mean must be a finite number")
        usable = (np.isfinite(spread) & (spread >= 0)) | ((sizes == 1) & np.isnan(spread))
        require(layout, usable, f"{kind} must be a finite number that is not negative")
        size = {"sd": spread, "se": spread * np.sqrt(sizes)}.get(kind, np.sqrt(spread))
        extreme = (size > 1e120) | ((size > 0) & (size < 1e-120))
        require(layout, ~extreme, f"{kind} is too extreme to work with; use other units")
        error_df = int((sizes - 1).sum()) if df is None else check_positive("df", df)
        if error_df < 1:
            raise InputError(
                "The error needs at least 1 degree of freedom, and with one observation in every "
                "cell it has none. Give an mse from elsewhere together with its df."
            )
        unknown = (sizes == 1) | (kind == "mse")
        variances = read_only(np.where(unknown, np.nan, spread if kind == "var" else size**2))
        pooled = float(mean_square_error(sizes, variances)) if mse is None else mse
        offset = float(means[np.abs(means).argmin()])
        return cls(layout, sizes, offset, read_only(means - offset), variances, pooled, error_df)

    @property
    def mean(self) -> Floats:
        """Each cell's sample mean."""
        return self.offset + self.centered

    @property
    def measured(self) -> str:
        """The name of the response before any transform."""
        if self.transform is None:
            return self.response
        return self.response.removeprefix(f"{self.transform}(").removesuffix(")")

    @property
    def factors(self) -> tuple[str, ...]:
        """The factors' names."""
        return self.layout.factors[: len(self.layout.whole)]

    @property
    def blocks(self) -> tuple[str, ...]:
        """The blocks' names."""
        return self.layout.block_names

    @property
    def levels(self) -> dict[str, tuple[Hashable, ...]]:
        """The levels of each factor, and then of each block, in order."""
        return dict(zip(self.layout.factors, self.layout.levels, strict=True))

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of levels of each factor, and then of each block."""
        return self.layout.shape

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each cell: the factor columns, ``n``, ``mean`` and ``var``."""
        return self.layout.table(n=self.n, mean=self.mean, var=self.var).to_frame()

    def plot(self, ax: "Axes | None" = None, *, kind: str = "data") -> "Axes":
        """Draw the data or a diagnostic.

        Parameters
        ----------
        ax : matplotlib Axes, optional
        kind : {"data", "interaction", "spread", "normality"}
            The observations by cell; the means against the last factor, with a line for each
            level of the others; each cell's SD against its size; or a normal quantile plot of
            residuals standardised within cells. With blocks or without interactions, the last two
            use the residuals from the model.
        """
        from hetanova_edu.data.cell_plots import PLOTS, Plotted

        plotted = Plotted(self.layout, self.response, self.n, self.mean, self.var, self.mse)
        return PLOTS[check_choice("kind", kind, PLOTS)](plotted._replace(values=self.values), ax)

    @property
    def _summaries(self) -> Summaries:
        return Summaries(self.layout, self.n, self.centered, self.var, self.mse, self.df)

    def _sections(self) -> list[Section]:
        table = self.layout.printed(
            self._summaries.precision, n=self.n, mean=self.mean, var=self.var
        )
        pooled = (
            f"{self.n.sum():,} observations. Pooled variance (MSE) {number(self.mse)} "
            f"on {number(self.df)} df."
        )
        if np.isnan(self.var).all():
            table = table.drop("var")
            if not self.layout.occupied:
                pooled += " Separate variances are not known."
        title = f"Summary of {self.response} by {', '.join(self.layout.factors)}"
        notes = filter(None, (pooled, self.layout.assumption(), *self.notes))
        return [Section(title, table, tuple(notes), self.cautions)]
