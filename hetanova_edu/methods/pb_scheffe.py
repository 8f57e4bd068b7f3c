"""Scheffé's idea with the parametric bootstrap (chapter 8): every contrast, any variances.

The largest t² over *all* contrasts of the level means is their lack of fit W. So the root of W's
bootstrap quantile is a multiplier that covers them all, even one that was found in the data.
"""

from functools import cached_property

import numpy as np

from hetanova_edu.methods.pb import PB
from hetanova_edu.numerics.arrays import Floats
from hetanova_edu.numerics.hypotheses import Hypothesis, terms_are_zero
from hetanova_edu.numerics.statistics import lack_of_fit


class PBScheffe(PB):
    """The multiplier is the ``1 − α`` quantile of ``√W`` over the draws.

    Examples
    --------
    >>> import hetanova_edu as he
    >>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    >>> bool(3.6 < he.compare(kfc, "pb-scheffe", rng=1).table["critical_value"][0] < 4.1)
    True
    """

    key, name, color = "pb-scheffe", "Bootstrap Scheffé", "#3B3F99"
    synonyms = "scheffe-pb"
    covers = "contrasts"
    one_sided = False
    standard = False
    statistic_name = "the root of W"

    @cached_property
    def equal_means(self) -> Hypothesis:
        """The claim that the r levels have one mean."""
        return terms_are_zero((self.family.r,), [(0,)])

    def statistic(self, ybar: Floats, v: Floats) -> Floats:
        """Return the largest ``|t|`` of any contrast: the root of the lack of fit."""
        contrasts, m = self.family.contrasts, self.family.slices
        means = np.split(contrasts.level_means(ybar), m)
        variances = np.split(contrasts.level_variances(v), m)
        # Simple effects have a W in each slice, and these add up.
        each = [lack_of_fit(self.equal_means, *x) for x in zip(means, variances, strict=True)]
        return np.asarray(np.sqrt(np.sum(each, axis=0)))

    def describe_statistic(self) -> str:
        """Say what is computed from a draw."""
        return "Compute the root of their lack of fit W, which is the largest |t| of any contrast."
