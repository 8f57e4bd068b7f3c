"""The rules that tell which rows of a table summarise the others, whatever they are called.

A row is a summary if it equals a statistic of other rows and shows two of four signs: its label
names that statistic; its label stands apart; its numbers are unlike observations; the match is too
close for chance. Less than that is at most a question. Columns are judged as rows are.
"""

import warnings
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hetanova_edu.data.observations import Floats
from hetanova_edu.files.matching import STATISTICS, compare, last_digit
from hetanova_edu.files.row_labels import ANY, Flags, RowLabels

TOO_CLOSE = 1e-4  # A match with less chance than this is a sign.
CLOSE = 3e-3  # With less than this, and one other sign, the reader asks.
LIKELY = 0.1  # A match with more chance than this counts only if the label names it.


class Finding(NamedTuple):
    """A row that is a summary, or may be."""

    statistic: str  # "" if its numbers match none
    sure: bool
    by_itself: bool = True  # and not only for lying beside a summary


class Signs(NamedTuple):
    """What speaks for some rows being one kind of summary."""

    statistic: str = ""
    shown: int = 0  # the number of signs, apart from chance
    chance: float = 1
    labelled: bool = False
    enough: bool = True  # The statistic is one that may stand alone.


def find_summaries(
    values: Floats, labels: RowLabels, keep: Flags | bool = False, *, columns: bool = False
) -> dict[int, Finding]:
    """Try the places where people put summaries, and take the fewest rows that explain the most.

    Rows to `keep` are data. With `columns`, the rows of `values` are a table's columns.

    Examples
    --------
    >>> values = np.array([[4.1, 5.9], [5.3, 7.4], [4.8, 6.2], [14.2, 19.5]])
    >>> find_summaries(values, RowLabels.blank(4))
    {3: Finding(statistic='sum', sure=True, by_itself=True)}
    """
    places = {x.tobytes(): x for x in (place & ~np.array(keep) for place in _places(labels))}
    tried = sorted((x for x in places.values() if 0 < x.sum() <= min(len(x) - 2, 2000)), key=np.sum)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # Empty columns.
        trials = [_Trial(values, labels, place, columns).findings() for place in tried]

    return dict(sorted(max(trials, key=_explained, default={}).items()))


def _explained(found: dict[int, Finding]) -> tuple[int, int]:
    """Count the summaries, and then the rows below them. Failing any, count the suspects."""
    sure = {i for i in found if found[i].sure and found[i].by_itself}
    if not sure:
        return 0, sum(x.by_itself for x in found.values() if x.statistic) + bool(found)
    below = set(sure)
    for i in sorted(found):
        if i - 1 in below:
            below.add(i)
    return len(sure), len(below)


def _places(labels: RowLabels) -> Iterator[Flags]:
    """Yield the rows with telling labels, and those at either end of the table or of each group."""
    row, named = np.arange(len(labels.text)), labels.statistic != ""
    yield from (labels.odd, labels.odd | named, labels.apart | named)
    yield from (row >= len(row) - k for k in range(1, 11))
    yield from (row < k for k in range(1, 5))
    for levels in labels.groupings:
        ends = np.flatnonzero(np.diff(levels, append=-1))
        most = min(int(np.median(np.diff(ends, prepend=-1))) - 2, 4)  # Two must be left.
        yield from (ends[np.searchsorted(ends, row)] - row < k for k in range(1, most + 1))
        if most > 0:
            yield np.diff(levels, prepend=-1) != 0  # as in a pivot table


class _Trial:
    """The idea that the rows in one place summarise the rest."""

    def __init__(self, values: Floats, labels: RowLabels, place: Flags, columns: bool) -> None:
        self.values, self.labels, self.place, self.columns = values, labels, place, columns
        self.run = np.cumsum(np.diff(place, prepend=False))  # numbers each stretch of rows
        self.marked = labels.apart | (labels.statistic != "")
        digits = last_digit(values[~place][:50])
        finest = np.nanmin(digits, axis=None if columns else 0)
        self.digit = np.broadcast_to(finest, values.shape[1])

    def findings(self) -> dict[int, Finding]:
        """Judge each row. Return nothing if the place holds a row that is plainly data."""
        first, groupings = int(self.place.argmax()), self.labels.groupings
        in_data = [np.isin(levels, levels[~self.place]) for levels in groupings]
        if groupings and (~np.any(in_data, axis=0) & ~self.marked).any():
            return {}  # A whole group is not a summary of the others.
        text = self.labels.text
        if {*text[self.place & self.marked]} & {*text[~self.place & self.marked]} - {""}:
            return {}  # Rows with one label stand or fall together.
        if not self.marked[first]:
            chance, unlike = self.match(first)
            # An exercise may begin with its means.
            plain_start = first == 0 and self.place.sum() == 1 and not unlike.any()
            if np.isnan(chance).all() or plain_start:
                return {}
        found: dict[int, Finding] = {}
        signs: dict[int, Signs] = {}
        for rows in self.alike():
            signs |= dict.fromkeys(rows, self.signs(rows))
            if finding := self.by_itself(rows, signs[rows[0]]):
                found |= dict.fromkeys(rows, finding)
        sure = defaultdict(list)
        for i in sorted(i for i in found if found[i].sure):
            sure[self.run[i]].append(i)
        suspected = {self.run[i] for i in found if found[i].statistic}
        for i in signs:
            beside = sure[self.run[i]]
            above, below = ({text[j] for j in beside if (j < i) == x} - {""} for x in (True, False))
            if i not in beside and above & below:
                return {}  # Between one Mean and the next lie observations.
            if beside and i not in beside and (finding := self.beside(i, signs[i], beside)):
                found[i] = finding._replace(by_itself=False)
            if i not in found and signs[i].statistic and self.run[i] in suspected:
                found[i] = Finding(signs[i].statistic, False, False)
            if i not in found and not self.marked[i]:
                return {}
        return found

    def by_itself(self, rows: list[int], signs: Signs) -> Finding | None:
        """Two signs settle it. One raises a question, if it is an odd label or a close match."""
        odd = self.labels.odd[rows].all()
        if not signs.enough:
            signs = Signs(shown=signs.shown)
        too_close = signs.chance < (CLOSE if odd else TOO_CLOSE)
        # One unlabelled number may be an outlier.
        several = signs.labelled or np.isfinite(self.values[rows]).sum() > 1
        if signs.statistic and signs.shown + too_close >= 2 and several:
            return Finding(signs.statistic, True)
        if too_close or (signs.shown and signs.chance < CLOSE):
            return Finding(signs.statistic, False)
        if odd:
            i = rows[0]
            ends_table = not self.labels.groupings and self.labels.odd[i:].all()
            if signs.statistic or signs.shown > 1 or ends_table:
                return Finding(signs.statistic, False)
        return None

    def beside(self, i: int, signs: Signs, sure: list[int]) -> Finding | None:
        """Next to a summary one sign is enough. Below it, a row such as an LSD needs no match."""
        below = sure[0] < i and self.run[i] > self.run[0]
        if sure[0] < i < sure[-1] or (signs.statistic and (signs.shown or below or len(sure) > 1)):
            return Finding(signs.statistic, True)
        sparse = np.isnan(self.values[i]).mean() >= 0.5
        nameless = not (self.labels.text[i] or self.labels.groupings) and self.match(i)[1][0]
        if below and (self.labels.odd[i] or self.labels.statistic[i] or sparse or nameless):
            return Finding("", True)
        if signs.statistic or (below and (self.run[i] == self.run[-1] or not self.marked[i])):
            return Finding(signs.statistic, signs.chance < CLOSE)
        return None

    def alike(self) -> list[list[int]]:
        """Gather rows that stand or fall together: those with one label, or in one position."""
        rows, text, groupings = np.flatnonzero(self.place), self.labels.text, self.labels.groupings
        # Or else they are a list of all the groups, below the data.
        listed = any(sorted(x[rows]) == sorted({*x[~self.place]}) for x in groupings)
        labels = text[self.place & self.marked].tolist()
        alike: dict[object, list[int]] = defaultdict(list)
        for i in rows.tolist():
            position = i - self.run.searchsorted(self.run[i]) if groupings else i
            if listed and self.run[-1] <= 2:
                position = 0
            if self.marked[i] and text[i] and labels.count(text[i]) > 1:
                alike[text[i]].append(i)
            else:
                alike[position, self.labels.statistic[i], self.labels.apart[i]].append(i)
        return list(alike.values())

    def signs(self, rows: list[int]) -> Signs:
        """Find the statistic that these rows match best, and count the signs."""
        chances, unlike = map(np.array, zip(*map(self.match, rows), strict=True))
        name, apart = self.labels.statistic[rows[0]], bool(self.labels.apart[rows].all())
        named = (name == STATISTICS) | (name == ANY)
        agree = np.isnan(chances).mean(axis=0) <= (1 / 3 if self.marked[rows].all() else 0)
        if not agree.any():
            return Signs(shown=apart + bool(name) + int(unlike[:, 0].any()))
        # Some small number always equals a count or a median, so those need a telling label.
        usual = ["mean", "sum"]
        if not name and self.values[rows].size > 1:
            usual += ["SD", "change"] if self.columns else ["SD"]
        enough = named | np.isin(STATISTICS, usual) | (self.labels.odd[rows].all() and not name)
        chance = np.nanprod(chances, axis=0)
        enough &= named | (chance < LIKELY)
        k = min(np.flatnonzero(agree), key=lambda k: (not named[k], not enough[k], chance[k]))
        shown = apart + int(named[k]) + int(unlike[:, k].any())
        return Signs(str(STATISTICS[k]), shown, chance[k], apart or named[k], enough[k])

    def match(self, i: int) -> tuple[Floats, Flags]:
        """Compare a row with all the data, with the rows next to it, and with its group."""
        data = ~self.place
        own = [data & (levels == levels[i]) for levels in self.labels.groupings]
        scopes = [data, self.run == self.run[i] - 1, *own]
        if self.marked[i]:
            scopes.append(self.run == self.run[i] + 1)
            if own and not np.any(own):  # "Mean of Oak" may stand anywhere.
                levels = self.labels.groupings[0]
                scopes += [data & (levels == level) for level in np.unique(levels[data])[:50]]
        stale = 1 / 2 if self.labels.odd[i] else 1 / 3
        distinct = {rows.tobytes(): rows for rows in scopes if rows.sum() > 1}.values()
        found = [compare(self.values[i], self.values[x], self.digit, stale) for x in distinct]
        chances, unlike = map(np.array, zip(*found, strict=True))
        for_many_tries = max(len(found) / 3, 1)
        best = np.nan_to_num(chances, nan=2).argmin(axis=0)
        return (np.fmin.reduce(chances) * for_many_tries).clip(max=1), unlike[best]
