"""What one family of comparisons showed, and what it left undecided, in sentences."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.numbers import p_equals, rounded
from hetanova_edu.display.tables import MOST_ROWS
from hetanova_edu.errors import plural
from hetanova_edu.methods.base import ComparisonMethod

MOST_UNDECIDED = 6  # Of more, only the one that comes nearest to significance is given.


class Finding(NamedTuple):
    """One row in words. For a pair, `subject` is the level with the larger mean."""

    place: str
    subject: str
    other: str
    size: str
    evidence: str


def findings(cells: Cells, method: ComparisonMethod) -> list[str]:
    """Name the method and the family, then each claim with its evidence, then the rest."""
    rows = method.rows
    claimed, undecided = np.flatnonzero(rows.reject), np.flatnonzero(~rows.reject)
    sentences = [
        f"We used the {in_sentence(method.name)} method, with {method.confidence()}, for "
        f"{method.describe_family()}."
    ]
    if method.covers == "best":
        sentences.append(method.conclusion(cells.response))
        sentences.append("An interval of this method is significant when it ends at zero.")
    if len(claimed) > MOST_ROWS:
        sentences.append(f"Of these, {len(claimed):,} were significant; the table gives each.")
    elif claimed.size:
        measure = (
            f"geometric mean {cells.measured}" if cells.transform else f"mean {cells.response}"
        )
        sentences.append(f"In {measure}, {_claims(cells, method, claimed.tolist())}.")
    if undecided.size:
        sentences += _undecided(cells, method, undecided.tolist())
    return sentences


def joined(items: Sequence[str], word: str = "and") -> str:
    """Write a list as in a sentence.

    Examples
    --------
    >>> joined(["a", "b", "c"]), joined(["a"])
    ('a, b and c', 'a')
    """
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else items[0]


def in_sentence(name: str) -> str:
    """Write a method's name inside a sentence, where only people's names keep their capitals.

    Examples
    --------
    >>> in_sentence("Parametric bootstrap"), in_sentence("Dunnett's C")
    ('parametric bootstrap', 'Dunnett C')
    """
    first, _, rest = name.partition(" ")
    if rest and not first.endswith("'s"):
        return f"{first.lower()} {rest}"
    return name.replace("'s", "")


def reported_p(p: float, alpha: float) -> str:
    """Write a p-value as journals do, unless ``p < 0.001`` would not show the decision."""
    return "p < 0.001" if p < 0.001 <= alpha else p_equals(p)


def _claims(cells: Cells, method: ComparisonMethod, rows: list[int]) -> str:
    """Gather under each level all those that it exceeds."""
    found = [_finding(cells, method, row) for row in rows]
    if not found[0].other:
        return "; ".join(f"{x.subject} was {x.size} ({x.evidence})" for x in found)
    first_seen = {key: i for i, key in enumerate(dict.fromkeys(x[:2] for x in found))}
    found.sort(key=lambda x: first_seen[x[:2]])
    clauses = []
    for (place, subject), same in groupby(found, key=lambda x: (x.place, x.subject)):
        if cells.transform == "log":
            others = [f"{x.size} times {x.other} ({x.evidence})" for x in same]
            clauses.append(f"{place}{subject} was {joined(others)}")
        else:
            others = [f"{x.other} by {x.size} ({x.evidence})" for x in same]
            clauses.append(f"{place}{subject} exceeded {joined(others)}")
    return "; ".join(clauses)


def _undecided(cells: Cells, method: ComparisonMethod, rows: list[int]) -> list[str]:
    count, total = len(rows), len(method.rows.labels)
    if count < total:
        which = "The other comparison" if count == 1 else f"The other {count:,} comparisons"
    else:
        which = "The comparison" if count == 1 else f"All {count:,} comparisons"
    start = f"{which} {'remains' if count == 1 else 'remain'} undecided"
    if count > MOST_UNDECIDED:
        start += ", and the nearest to significance is this"
        t = method.rows.estimate / method.rows.se
        rows = [min(rows, key=lambda row: (method.rows.p_value[row], -abs(t[row])))]
    operator = "over" if cells.transform == "log" else "minus"
    clauses = []
    for x in (_finding(cells, method, row) for row in rows):
        name = f"{x.subject} {operator} {x.other}" if x.other else x.subject
        clauses.append(f"{x.place}{name} was {x.size} ({x.evidence})")
    return [
        f"{start}: {'; '.join(clauses)}.",
        f"The data neither show nor rule out {'that' if count == 1 else 'those'} "
        f"{plural('difference', count)}.",
    ]


def _finding(cells: Cells, method: ComparisonMethod, row: int) -> Finding:
    rows, family = method.rows, method.family
    values = np.array([rows.estimate[row], rows.lower[row], rows.upper[row]])
    place, subject, other = "", rows.labels[row], ""
    if rows.pairs and rows.pairs == family.pairs:
        pair = rows.pairs[row]
        if values[0] < 0:
            pair, values = (pair[1], pair[0]), -values[[0, 2, 1]]
        layout = family.layout
        subject, other = (_level(method, family.by, i % family.r) for i in pair)
        if family.within:
            label = layout.labels(family.within)[pair[0] // family.r]
            place = f"at {layout.name(family.within)} {label}, "
    se = float(rows.se[row])
    if cells.transform == "log":
        ratios = np.exp(values)  # An open end becomes 0 or infinity.
        size, lower, upper = (
            rounded(x, x * min(se, 1), apart_from=1) if 0 < x < np.inf else "" for x in ratios
        )
        if not other:
            size = f"a ratio of {size}"
    else:
        size, lower, upper = (rounded(x, se) if np.isfinite(x) else "" for x in values)
    p = reported_p(float(rows.p_value[row]), method.alpha)
    if method.controls != "per-comparison" and method.g > 1:
        p = f"adjusted {p}"
    if lower and upper:
        p = f"interval {lower} to {upper}; {p}"
    elif lower or upper:
        p = f"at least {lower}; {p}" if lower else f"at most {upper}; {p}"
    return Finding(place, subject, other, size, p)


def _level(method: ComparisonMethod, axes: tuple[int, ...], index: int) -> str:
    """Name a level; a bare number also needs its factor's name, as in "design 4"."""
    layout = method.family.layout
    label = layout.labels(axes)[index]
    return label if len(axes) > 1 or label[:1].isalpha() else f"{layout.name(axes)} {label}"
