"""The letter display of all pairs."""

from typing import NamedTuple

import numpy as np

from hetanova_edu.numerics.arrays import Bools, Floats, Ints
from hetanova_edu.numerics.letters import letter_groups, letter_names


class Letters(NamedTuple):
    """The levels in `order`, and for each of the letters in `names`, which of them carry it."""

    order: Ints
    groups: Bools
    names: list[str]

    def text(self) -> list[str]:
        """Return each level's letters, in `order`."""
        return ["".join(np.array(self.names)[carried]) for carried in self.groups.T]


def letter_display(means: Floats, reject: Bools) -> Letters:
    """Rank the levels from the largest mean down, and letter them by the decision on each pair.

    Examples
    --------
    >>> letter_display(np.array([1.0, 5.0, 3.0]), np.array([True, False, False])).text()
    ['a', 'ab', 'b']
    """
    differ = np.zeros((len(means), len(means)), dtype=bool)
    differ[np.triu_indices(len(means), 1)] = reject
    order = np.argsort(-means, kind="stable")
    groups = letter_groups((differ | differ.T)[np.ix_(order, order)])
    return Letters(order, groups, letter_names(len(groups)))
