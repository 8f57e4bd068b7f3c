"""What tests and methods of comparison have in common."""

import math
from abc import ABC
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from hetanova_edu.data.layout import Layout
from hetanova_edu.data.summaries import Summaries
from hetanova_edu.errors import option_name
from hetanova_edu.numerics.arrays import Floats, Ints, per_cell


@dataclass(frozen=True)
class MethodSettings:
    """The options of `compare` and `model_test` that reach a method.

    `sharing` is for simulations: how many data sets rescale one set of bootstrap variates.
    """

    alpha: float = 0.05
    n_resamples: int = 9999
    rng: np.random.Generator = field(default_factory=np.random.default_rng)
    family_size: int | None = None
    best: str = "max"
    sharing: int | None = None


class Unpooled:
    """`Summaries` as a method that does not pool sees them: without the MSE and its df."""

    def __init__(self, summaries: Summaries) -> None:
        self.summaries = summaries

    def __getattr__(self, name: str) -> Any:
        if name in ("mse", "df"):
            raise TypeError(
                f"data.{name} belongs to the pooled variance, but this method has pooled = False. "
                "Use self.v for the variances, and a comparison's self.df for its own df."
            )
        return getattr(vars(self).get("summaries"), name)  # It is not yet set while unpickling.


@dataclass(frozen=True, eq=False)
class Method(ABC):
    """A method, applied to `data`: one data set in an analysis, or a batch in a simulation.

    Attributes
    ----------
    key, name, color : str
        What a user types, what is printed, and its colour in every plot.
    synonyms : str
        Its other names, with spaces between. Such a name is refused, with a pointer to `key`.
    caveat : str
        A sentence that must go wherever the method appears.
    pooled : bool
        Whether standard errors come from the MSE, or from each cell's own variance. `v` follows
        from it, as do a comparison's `df` and `test`. If False, ``data.mse`` and ``data.df`` raise.
    needs_blocks : bool
        Whether it finds its variances from the differences within blocks.
    random : bool
        Whether it makes random draws.
    options : tuple of str
        Which of ``family_size`` and ``best`` it takes.
    """

    key: ClassVar[str]
    name: ClassVar[str]
    color: ClassVar[str]
    synonyms: ClassVar[str] = ""
    caveat: ClassVar[str] = ""
    pooled: ClassVar[bool]
    needs_blocks: ClassVar[bool] = False
    random: ClassVar[bool] = False
    options: ClassVar[tuple[str, ...]] = ()

    data: Summaries
    settings: MethodSettings

    def __post_init__(self) -> None:
        whole = self.data.summaries if isinstance(self.data, Unpooled) else self.data
        object.__setattr__(self, "data", whole if self.pooled else Unpooled(whole))

    @property
    def alpha(self) -> float:
        """The error rate aimed at."""
        return self.settings.alpha

    @cached_property
    def v(self) -> Floats:
        """The estimated variance of each cell's mean: ``MSE/n`` if pooled, otherwise ``s²/n``."""
        data = self.data
        return np.asarray((data.mse if self.pooled else data.var) / per_cell(data.n, data.mean))

    @classmethod
    def design_objection(cls, layout: Layout, n: Ints) -> str | None:
        """Say why the method cannot be used on a design, or return None if it can."""
        if not cls.pooled and layout.occupied:
            reason = (
                f"{cls.name} needs each cell's own mean and variance, whereas a model with blocks "
                f"or without interactions has one pooled error."
            )
            if n.min() > 1 and len(n) == math.prod(layout.shape):
                reason += " To keep variances apart, make every column a factor, with interactions."
            return reason
        if not cls.pooled and (n < 2).any():
            return (
                f"{cls.name} needs each {layout.unit}'s own variance, and a single observation has "
                f"none: see {layout.name_cells(n < 2)}. Collect more, or leave that level out."
            )
        return None

    @classmethod
    def assumptions(cls) -> str:
        """Return the footer's sentence on what the method takes for granted."""
        variances = "one common variance" if cls.pooled else "variances that may differ"
        return f"Assumes independent, normal observations with {variances}."

    @classmethod
    def trusted_size(cls, groups: int) -> int:
        """Return the n from which the error rate stays within 1.5 α, among so many groups.

        A method that does not pool is approximate. This rule suits Welch's approximation, which
        worsens as groups multiply. Each rule was fitted to the worst cases of a simulation at
        α = 0.05, and ``tests/benchmarks/sweep.py`` checks it on other designs. A method that no
        size makes safe says so in its `caveat`.
        """
        return 1 if cls.pooled else math.ceil(2.6 * math.sqrt(groups))

    def least_size(self) -> int:
        """Return the n below which a cell of this design draws a caution."""
        return self.trusted_size(len(self.data.n))

    def cautions(self) -> list[str]:
        """Return the footer's warnings about using the method on this design."""
        least = self.least_size()
        if not (small := self.data.n < least).any():
            return []
        return [
            f"Caution: there are fewer than {least} observations in "
            f"{self.data.layout.name_cells(small)}. Their variances are poorly estimated, so the "
            f"true error rate can be well above alpha, or below it; {option_name('he.advise')} "
            "measures it for comparisons with these sizes."
        ]
