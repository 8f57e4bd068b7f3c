"""The letter display of all pairs, slice by slice."""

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


def letter_display(means: Floats, reject: Bools, slices: int) -> Letters:
    """Rank the levels of each slice from the largest mean down, and letter each slice from "a".

    Examples
    --------
    >>> letter_display(np.array([1.0, 5.0, 4.0, 3.0]), np.array([True, False]), slices=2).text()
    ['a', 'b', 'a', 'a']
    """
    r = len(means) // slices
    order, groups, names = [], [], []
    for start, decisions in zip(range(0, len(means), r), np.split(reject, slices), strict=True):
        differ = np.zeros((r, r), dtype=bool)
        differ[np.triu_indices(r, 1)] = decisions
        ranked = np.argsort(-means[start : start + r], kind="stable")
        found = letter_groups((differ | differ.T)[np.ix_(ranked, ranked)])
        order.append(start + ranked)
        groups.append(np.pad(found, [(0, 0), (start, len(means) - start - r)]))
        names += letter_names(len(found))
    return Letters(np.concatenate(order), np.concatenate(groups), names)
