"""A bootstrap inside a simulation: the PB decision for each of many data sets.

Every data set is judged against draws made from its *own* sample variances, as in an analysis.
Two things make that affordable.

- **Stopping.** Once enough draws have reached a data set's statistic to make ``p ≤ α`` impossible,
  its remaining draws cannot change the decision, and are skipped.
- **Sharing.** The standard normal and χ² variates depend only on ``n``, so a block of data sets
  rescales one set of them. That ties the block's decisions together a little, which the standard
  errors in `hetanova_edu.simulation.tally` allow for: with ``L`` draws, blocks of ``k`` add up to
  ``α(1 − α)k/(LD)`` to the variance of a rate near α from ``D`` data sets.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hetanova_edu.numerics.arrays import Bools, Floats, Ints, slices
from hetanova_edu.numerics.bootstrap import Statistic
from hetanova_edu.numerics.monte_carlo import tail_size

Variates = Callable[[int], tuple[Floats, Floats]]  # So many draws, made with every v equal to 1.

ROUNDS = 25  # How often to look for data sets that are decided.
KEPT = 2**22  # Draws of the statistic held at once.
VARIATES = 2**20  # Standard variates held at once.
CHUNK = 2**16  # Numbers handled at a time: few enough to stay in the processor's cache.


class Nested(NamedTuple):
    """Each data set's decision and, unless it stopped early (NaN), its critical value.

    `shared` is the sum of the squared sizes of the blocks that shared their draws.
    """

    reject: Bools
    critical_value: Floats
    shared: int


def block_size(n_resamples: int) -> int:
    """Return how many data sets share draws: few enough to add only 5% to the variance at α."""
    return max(min(n_resamples // 20, KEPT // n_resamples, 100), 1)


def nested_bootstrap(
    statistic: Statistic,
    variates: Variates,
    v: Floats,
    observed: Floats,
    finish: Bools | bool,
    alpha: float,
    n_resamples: int,
    block: int | None = None,
) -> Nested:
    """Decide for each data set whether the PB p-value of its `observed` statistic is at most α.

    Parameters
    ----------
    v : array, shape (cells, data sets)
        Each data set's ``s²/n``.
    finish : bool, or one for each data set
        Make all the draws, to get a critical value. The decisions are the same either way.
    block : int, optional
        How many data sets share variates; by default `block_size`. More is quicker and noisier.

    Examples
    --------
    >>> def t(mean, v):
    ...     return abs(mean[0] - mean[1]) / np.sqrt(v[0] + v[1])
    >>> from hetanova_edu.numerics.bootstrap import draw
    >>> def variates(size):
    ...     return draw(np.array([9, 9]), np.ones(2), size, np.random.default_rng())
    >>> nested_bootstrap(t, variates, np.ones((2, 2)), np.array([0.5, 9]), False, 0.05, 199).reject
    array([False,  True])
    """
    tail, block = tail_size(alpha, n_resamples), block or block_size(n_resamples)
    finish = np.broadcast_to(finish, observed.shape)
    reject, critical = np.empty(len(observed), dtype=bool), np.full(len(observed), np.nan)
    blocks = max(min(KEPT // (block * n_resamples), VARIATES // (len(v) * ROUNDS)), 1)
    for part in slices(len(observed), blocks * block):
        exceedances, kept = _run(
            statistic, variates, v[:, part], observed[part], finish[part], tail, block, n_resamples
        )
        reject[part] = exceedances < tail
        kept.partition(n_resamples - tail, axis=1)
        critical[part][finish[part]] = kept[:, n_resamples - tail]
        del kept  # Or two sets of draws would be in memory while the next is made.
    full, rest = divmod(len(observed), block)
    return Nested(reject, critical, full * block**2 + rest**2)


def _run(
    statistic: Statistic,
    variates: Variates,
    v: Floats,
    observed: Floats,
    finish: Bools,
    tail: int,
    sharing: int,
    n_resamples: int,
) -> tuple[Ints, Floats]:
    """Count each data set's exceedances, and keep the draws of those that are to finish."""
    block = np.arange(len(observed)) // sharing
    blocks, sd = int(block[-1]) + 1, np.sqrt(v)
    exceedances = np.zeros(len(observed), dtype=np.int64)
    kept, row = np.empty((finish.sum(), n_resamples)), np.cumsum(finish) - 1
    step = min(max(n_resamples // ROUNDS, 16), VARIATES // (len(v) * blocks))
    for draws in slices(n_resamples, step):
        size = draws.stop - draws.start
        # Drawn for every block, decided or not, so that stopping changes no later variate.
        normal, ratio = (x.reshape(-1, blocks, size) for x in variates(blocks * size))
        undecided = np.flatnonzero((exceedances < tail) | finish)
        for piece in slices(len(undecided), max(CHUNK // len(v), 2048) // size):
            sets = undecided[piece]
            mean_star, v_star = normal.take(block[sets], axis=1), ratio.take(block[sets], axis=1)
            mean_star *= sd[:, sets, None]
            v_star *= v[:, sets, None]
            drawn = statistic(mean_star, v_star)
            exceedances[sets] += (drawn >= observed[sets, None]).sum(axis=1)
            wanted = finish[sets]
            kept[row[sets[wanted]], draws] = drawn[wanted]
    return exceedances, kept
