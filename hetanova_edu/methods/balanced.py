"""A pooled method's multiplier for equal groups, which is known before there are any data."""

from functools import lru_cache

import numpy as np

from hetanova_edu.data.family import Family, build_family
from hetanova_edu.data.layout import Layout
from hetanova_edu.data.summaries import Summaries
from hetanova_edu.methods import METHODS
from hetanova_edu.methods.base import ComparisonMethod, MethodSettings

UNUSED = np.random.default_rng(0)  # Making a generator takes longer than a multiplier.


def balanced(key: str, r: int, df: int, alpha: float, g: int | None = None) -> ComparisonMethod:
    """Apply a pooled method to all pairs of `r` equal groups. `g` is Bonferroni's family size."""
    pairs, ones = _all_pairs(r), np.ones(r)
    data = Summaries(pairs.layout, ones.astype(np.int64), ones, ones, 1, df)
    return METHODS[key](data, MethodSettings(alpha, rng=UNUSED, family_size=g), pairs)


@lru_cache(maxsize=8192)
def multiplier(key: str, r: int, df: int, alpha: float, g: int | None = None) -> float:
    """Return the multiplier of `balanced`, remembered because a slider asks for it again.

    Examples
    --------
    >>> print(f"{multiplier('tukey', r=4, df=15, alpha=0.05):.4f}")
    2.8821
    """
    return float(balanced(key, r, df, alpha, g).critical_value())


@lru_cache(maxsize=64)
def _all_pairs(r: int) -> Family:
    return build_family(Layout.for_shape((r,)), np.ones(r, dtype=np.int64))
