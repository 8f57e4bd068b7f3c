"""The parametric bootstrap (PB) for comparisons (chapter 8).

No table gives the distribution of the largest ``|t|`` when variances differ, so simulate it. The
draw is Krishnamoorthy, Lu and Mathew's (2007). Zhang (2015a, 2015b) and Alver and Zhang (2022)
applied it to comparisons.

The functions are the chapter's four steps, and `all_pairs` puts them together. Group i has size
``n[i]``, mean ``ybar[i]``, and ``v[i] = s²/n``. A star marks a simulated value.
"""

import math

import numpy as np

from hetanova_edu.display.palette import BLUE
from hetanova_edu.methods.base.bootstrap import BootstrapMethod
from hetanova_edu.numerics import statistics
from hetanova_edu.numerics.arrays import Floats, Ints


def draw(n: Ints, v: Floats, L: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Imagine L studies in which every true mean is zero: a row for each group, a column a draw."""
    ybar_star = [rng.normal(0, np.sqrt(v_i), size=L) for v_i in v]
    v_star = [
        v_i * rng.chisquare(n_i - 1, size=L) / (n_i - 1) for n_i, v_i in zip(n, v, strict=True)
    ]
    return np.array(ybar_star), np.array(v_star)


def max_q(ybar: Floats, v: Floats) -> Floats:
    """Return each study's largest ``|t|`` over all pairs of groups."""
    i, j = np.triu_indices(len(ybar), k=1)
    t = (ybar[i] - ybar[j]) / np.sqrt(v[i] + v[j])
    return np.asarray(np.abs(t).max(axis=0))


def quantile(q_star: Floats, alpha: float) -> float:
    """Return the ``⌈(1 − α)(L + 1)⌉``-th smallest of the L maxima."""
    L = len(q_star)
    rank = math.ceil(round((1 - alpha) * (L + 1), 6))  # So that 95.0000000001 is not made 96.
    return float(np.sort(q_star)[rank - 1])


def p_value(q_star: Floats, t: float) -> float:
    """Return ``(1 + count) / (1 + L)``, counting the maxima that are at least ``|t|``."""
    count, L = int(np.sum(q_star >= abs(t))), len(q_star)
    return (1 + count) / (1 + L)


def all_pairs(
    n: Ints, ybar: Floats, v: Floats, alpha: float, L: int, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """Return every pair's lower limit, upper limit and adjusted p-value.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> rng = np.random.default_rng(1)
    >>> lower, upper, p = all_pairs(kfc.n, kfc.mean, kfc.var / kfc.n, 0.05, 999, rng)
    >>> np.allclose(lower, he.compare(kfc, "pb", n_resamples=999, rng=1).table["lower"])
    True
    """
    ybar_star, v_star = draw(n, v, L, rng)
    q_star = max_q(ybar_star, v_star)
    q_crit = quantile(q_star, alpha)

    i, j = np.triu_indices(len(n), k=1)
    estimate, se = ybar[i] - ybar[j], np.sqrt(v[i] + v[j])
    p = np.array([p_value(q_star, t) for t in estimate / se])
    return estimate - q_crit * se, estimate + q_crit * se, p


class PB(BootstrapMethod):
    """What `compare` runs: the steps above for any family (chapters 9 and 10), tuned for speed.

    The tuned steps are in `base.bootstrap`, and are tested against the plain ones.
    """

    key, name, color = "pb", "Parametric bootstrap", BLUE
    synonyms = "bootstrap"
    one_sided = True
    standard = True
    statistic_name = "max-q"

    def statistic(self, ybar: Floats, v: Floats) -> Floats:
        """Return max-q: the largest ``|estimate| / SE`` in the family."""
        return statistics.max_q(self.family.contrasts, ybar, v, self.family.sign)

    def describe_statistic(self) -> str:
        """Say what is computed from a draw."""
        t = ("|estimate|/SE", "estimate/SE", "-estimate/SE")[self.family.sign]
        return f"Compute {t} from them for each comparison, and keep the largest: max-q."
