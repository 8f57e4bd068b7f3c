"""The bootstrap's draws, tuned for speed. `hetanova_edu.methods.pb` has their plain form."""

from collections.abc import Callable

import numpy as np

from hetanova_edu.numerics.arrays import Floats, Ints, read_only, slices

Statistic = Callable[[Floats, Floats], Floats]  # From the cells' means and v.


def draw(n: Ints, v: Floats, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Return what `hetanova_edu.methods.pb.draw` does for the same `rng`, working in place."""
    mean_star = rng.standard_normal((len(n), size))
    mean_star *= np.sqrt(v)[:, None]
    v_star = np.empty_like(mean_star)
    for i, df in enumerate(n - 1):
        rng.standard_gamma(df / 2, out=v_star[i])  # Twice this is a χ² on df.
    v_star *= (2 * v / (n - 1))[:, None]
    return mean_star, v_star


def bootstrap(
    statistic: Statistic, n: Ints, v: Floats, n_resamples: int, rng: np.random.Generator
) -> Floats:
    """Return the statistic of each draw. This is the one bootstrap loop of every analysis.

    Examples
    --------
    >>> def first_t(mean, v):
    ...     return mean[0] / np.sqrt(v[0])
    >>> bootstrap(first_t, np.array([5, 9]), np.ones(2), 999, np.random.default_rng()).shape
    (999,)
    """
    null = []
    # Some thousands of draws at a time: few enough to stay in the processor's cache.
    for part in slices(n_resamples, max(2**15 // len(n), 1024)):
        mean_star, v_star = draw(n, v, part.stop - part.start, rng)
        null.append(statistic(mean_star, v_star))
    return read_only(np.concatenate(null))
