"""The compared levels: their means, and their differences as ratios or in standard deviations."""

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.table import Table
from hetanova_edu.errors import InputError
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.paired import Paired, by_block
from hetanova_edu.numerics.arrays import Floats, Ints


def level_means(cells: Cells, method: ComparisonMethod) -> Table:
    """Tabulate each level's ``mean`` and its ``se``."""
    contrasts = method.family.contrasts
    if isinstance(method, Paired):
        variance, blocks = _across_blocks(cells, method)
        v = variance / blocks
    else:
        v = contrasts.level_variances(method.v)
    return Table({"mean": cells.offset + contrasts.level_means(cells.centered), "se": np.sqrt(v)})


def ratio(log_ratio: Floats) -> Floats:
    """Undo the logarithm. An open or a vast limit becomes 0 or infinity."""
    with np.errstate(over="ignore"):
        return np.exp(log_ratio)


def standardized_differences(cells: Cells, method: ComparisonMethod) -> Table:
    """Divide each pair's estimate by the standard deviation of one observation."""
    rows = method.rows
    if not rows.pairs:
        raise InputError(
            "A standardized difference is for a pair of levels, and this family has named "
            "contrasts. Compare all pairs, or each level with a control."
        )
    if method.pooled:
        variance = np.full(method.family.contrasts.levels, cells.mse)
        kind = "pooled, within blocks" if cells.blocks else "pooled"
    elif isinstance(method, Paired):
        variance, kind = _across_blocks(cells, method)[0], "the two groups' own, across blocks"
    else:
        variance, kind = method.family.contrasts.level_means(cells.var), "the two groups' own"
    sd = np.sqrt(variance[np.array(rows.pairs)].mean(axis=1))
    return Table(
        {
            "comparison": rows.labels,
            "estimate": rows.estimate,
            "sd": sd,
            "d": rows.estimate / sd,
            "sd_kind": [kind] * len(sd),
        }
    )


def _across_blocks(cells: Cells, method: Paired) -> tuple[Floats, Ints]:
    """Return each level's variance from block to block, and its number of blocks."""
    y = np.ma.masked_invalid(by_block(method.family, cells.centered))
    return y.var(axis=1, ddof=1).filled(np.nan), y.count(axis=1)
