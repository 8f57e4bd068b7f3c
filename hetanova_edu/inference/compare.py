"""`compare`: simultaneous intervals and adjusted p-values for a family of comparisons."""

from collections.abc import Hashable

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.data.coefficients import NamedContrasts
from hetanova_edu.data.family import Family, build_family
from hetanova_edu.data.layout import Names
from hetanova_edu.errors import Seed, listing
from hetanova_edu.inference.comparison import Comparison
from hetanova_edu.inference.requirements import check_cells, check_variances, data_notes, undefined
from hetanova_edu.methods.base import ComparisonMethod, MethodSettings
from hetanova_edu.methods.choose import checked_settings, choose_comparison


def compare(
    cells: Cells,
    method: str,
    *,
    by: Names | None = None,
    within: Names | None = None,
    contrasts: NamedContrasts | None = None,
    control: Hashable | None = None,
    weights: str = "equal",
    alternative: str = "two-sided",
    alpha: float = 0.05,
    family_size: int | None = None,
    best: str = "max",
    n_resamples: int = 9999,
    rng: Seed = None,
) -> Comparison:
    """Compare means: all pairs, each level with a control, or named contrasts.

    Parameters
    ----------
    cells : Cells
    method : str
        With one pooled variance: ``"lsd"`` (unadjusted), ``"bonferroni"``, ``"sidak"``,
        ``"tukey"``, ``"scheffe"``, ``"dunnett"``, ``"hsu"``, ``"holm"`` or ``"bh"``. With separate
        variances: ``"games-howell"``, ``"dunnett-c"``, ``"dunnett-t3"``, and the parametric
        bootstrap's ``"pb"``, ``"pb-guarded"`` and ``"pb-scheffe"``. Within blocks, without
        pooling: ``"paired"``.
    by : str or list of str, optional
        The factor whose levels, or the factors whose level combinations, are compared. By default,
        all that are neither blocks nor in `within`.
    within : str or list of str, optional
        For simple effects: make the comparisons at each level of these factors, as one family.
        The rows come slice by slice.
    contrasts : mapping or "polynomial", optional
        Labels, each with its coefficients over those levels: a list in the levels' order, or a
        mapping from level to coefficient that may leave out the zeros. They must sum to zero,
        apart from rounding to three or more decimals. ``"polynomial"`` gives the trends up to
        degree 6, in the numeric levels' own spacing, each with coefficients of length 1.
    control : level, optional
        Compare every other level with this one. A combination of levels is a tuple.
    weights : {"equal", "proportional", "observed"}
        How a level's mean averages its cells: equally; by the other factors' share of all
        observations; or by each cell's own size.
    alternative : {"two-sided", "greater", "less"}
        Whether to look for comparisons on both sides of zero, only above it, or only below.
    alpha : float
        The family-wise error rate.
    family_size : int, optional
        For Bonferroni, Šidák and ``"paired"``, the size of a larger family that these comparisons
        are part of.
    best : {"max", "min"}
        For Hsu, whether the largest or the smallest mean is best.
    n_resamples : int
        The number of bootstrap draws, L. A p-value is (1 + draws at least as large)/(L + 1), and
        the critical value is the ⌈(1 − α)(L + 1)⌉-th smallest draw.
    rng : int or numpy.random.Generator, optional
        A seed, which makes a bootstrap repeatable.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> he.compare(kfc, "tukey").table[["comparison", "lower", "upper", "reject"]].round(2)
      comparison  lower  upper  reject
    0      1 - 2  -4.72   7.12   False
    1      1 - 3 -11.18   1.38   False
    2      1 - 4 -18.52  -6.68    True
    3      2 - 3 -12.38   0.18   False
    4      2 - 4 -19.72  -7.88    True
    5      3 - 4 -13.98  -1.42    True
    """
    check_cells(cells)
    family = build_family(
        cells.layout, cells.n, by, within, contrasts, control, weights, alternative
    )
    chosen = choose_comparison(method, family, cells.n)
    settings = checked_settings(
        [chosen], alpha, n_resamples, rng, family_size=family_size, best=best, rows=len(family)
    )
    return run_comparison(cells, chosen, family, settings)


def run_comparison(
    cells: Cells, chosen: type[ComparisonMethod], family: Family, settings: MethodSettings
) -> Comparison:
    """Apply a method to the observed data, once the options have been checked."""
    check_variances(cells, chosen)
    applied = chosen(cells._summaries, settings, family)
    if not (se := applied.estimates[1]).all():
        raise undefined(cells, chosen.name, listing(np.array(family.labels())[se == 0]))
    return Comparison(cells, applied, applied.rows, (*family.notes(), *data_notes(cells, applied)))
