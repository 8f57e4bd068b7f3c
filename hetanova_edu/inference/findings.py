"""What one family of comparisons showed, and what it left undecided, in sentences."""

from typing import NamedTuple

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.numbers import rounded
from hetanova_edu.display.tables import MOST_ROWS
from hetanova_edu.errors import plural
from hetanova_edu.inference.levels import ratio
from hetanova_edu.inference.wording import in_sentence, joined, reported_p
from hetanova_edu.methods.base import ComparisonMethod

MOST_UNDECIDED = 6  # Of more, only the one that comes nearest to significance is given.


class Finding(NamedTuple):
    """One row in words. For a pair, `subject` is the level that leads."""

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
        f"{method.describe_family()}.",
        _brackets(method),
    ]
    if method.covers == "best":
        sentences.append(method.conclusion(cells.response))
        sentences.append("An interval of this method is significant when it ends at zero.")
    if len(claimed) > MOST_ROWS:
        sentences.append(f"The table gives the {len(claimed):,} significant comparisons.")
    else:
        sentences += _claims(cells, method, claimed.tolist())
    if undecided.size:
        sentences += _undecided(cells, method, undecided.tolist())
    return sentences


def _brackets(method: ComparisonMethod) -> str:
    together = method.controls != "per-comparison" and method.g > 1
    p = "the adjusted p-value" if together else "the p-value"
    if not method.has_intervals:
        return f"Brackets give {p}; this method has no intervals."
    return f"Brackets give the {'simultaneous' if together else 'confidence'} interval and {p}."


def _claims(cells: Cells, method: ComparisonMethod, rows: list[int]) -> list[str]:
    """Give each level a sentence that names all those which it exceeds."""
    sentences, by_subject = [], dict[tuple[str, str], list[Finding]]()
    for x in (_finding(cells, method, row) for row in rows):
        if x.other:
            by_subject.setdefault((x.place, x.subject), []).append(x)
        else:
            sentences.append(f"The estimate of {x.subject} was {x.size} ({x.evidence}).")
    for (place, subject), found in by_subject.items():
        start = f"At {place}, the" if place else "The"
        if cells.transform == "log":
            others = [f"{x.size} times that for {x.other} ({x.evidence})" for x in found]
            sentences.append(f"{start} geometric mean for {subject} was {joined(others)}.")
        else:
            others = [f"{x.other} by {x.size} ({x.evidence})" for x in found]
            sentences.append(f"{start} mean for {subject} exceeded that for {joined(others)}.")
    return sentences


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
        if x.place:
            name += f" at {x.place}"
        clauses.append(f"{name} was {x.size} ({x.evidence})")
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
        # A one-sided pair is put in the direction that was tested.
        if (family.sign or values[0]) < 0:
            pair, values = (pair[1], pair[0]), -values[[0, 2, 1]]
        layout = family.layout
        subject, other = (_level(method, family.by, i % family.r) for i in pair)
        if family.within:
            label = layout.labels(family.within)[pair[0] // family.r]
            place = f"{layout.name(family.within)} {label}"
    se = float(rows.se.min())  # So that all rows have the same number of decimals.
    if cells.transform == "log":
        ratios = ratio(values)
        size, lower, upper = (
            rounded(x, x * min(se, 1), apart_from=1) if 0 < x < np.inf else "" for x in ratios
        )
        if not other:
            size = f"a ratio of {size}"
    else:
        size, lower, upper = (rounded(x, se) if np.isfinite(x) else "" for x in values)
    p = reported_p(float(rows.p_value[row]), method.alpha)
    if lower and upper:
        p = f"{lower} to {upper}; {p}"
    elif lower or upper:
        p = f"at least {lower}; {p}" if lower else f"at most {upper}; {p}"
    return Finding(place, subject, other, size, p)


def _level(method: ComparisonMethod, axes: tuple[int, ...], index: int) -> str:
    """Name a level; a bare number also needs its factor's name, as in "design 4"."""
    layout = method.family.layout
    label = layout.labels(axes)[index]
    return label if len(axes) > 1 or label[:1].isalpha() else f"{layout.name(axes)} {label}"
