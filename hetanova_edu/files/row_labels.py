"""What the labels beside the numbers say of each row."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hetanova_edu.data.observations import Positions
from hetanova_edu.files.grid import SAMPLE
from hetanova_edu.files.table import Column, factorize
from hetanova_edu.files.words import NO_NUMBER, is_word_for, pattern, statistic_named

Flags = NDArray[np.bool_]
ANY = "any"  # "Oak max" below the rows of Oak names some statistic, in whatever language.


class RowLabels(NamedTuple):
    """An entry for each row, and each row's level in the columns that sort rows into groups."""

    text: NDArray[np.object_]
    statistic: NDArray[np.object_]  # the one that the label names, or ""
    apart: Flags  # The label occurs once where others repeat, or the row lies below a gap.
    odd: Flags  # More than that: it is a word among P1, P2, P3, or a lone Mean or Total.
    groupings: list[Positions]

    @classmethod
    def blank(cls, n: int) -> "RowLabels":
        """Say nothing of `n` rows."""
        text, statistic = np.full((2, n), "", object)
        return cls(text, statistic, np.zeros(n, bool), np.zeros(n, bool), [])


def read_row_labels(
    columns: Sequence[Column], measured: Sequence[Column], factors: Sequence[Column] = ()
) -> RowLabels:
    """Read the first column, and the others that are not measurements."""
    n, names = len(columns[0].cells), [column.name for column in measured]
    labels = RowLabels.blank(n)
    for column in [columns[0], *[x for x in columns[1:] if x.name not in names][:20]]:
        texts = column.texts
        # An empty cell is taken to repeat the label above it.
        levels = factorize(texts[np.maximum.accumulate(np.arange(n) * (texts != ""))]).codes + 1
        sizes = np.bincount(levels)[levels]
        repeats = bool((sizes == 1).mean() < 0.6)
        if repeats and column.name not in names and np.ptp(levels):
            labels.groupings.append(levels)
        # A level called Average has several rows, in a run or shuffled among the other levels'.
        single = (np.diff(levels, prepend=-1) != 0) & (np.diff(levels, append=-1) != 0)
        in_runs = np.bincount(levels, ~single)[levels] > 0
        sorted_in_runs = len({*levels[in_runs]}) > 1 and not single[in_runs].any()
        lone = repeats & ((sizes == 1) | (~in_runs & sorted_in_runs))
        counting = _share_counting(texts)
        labels.apart[texts == ""] |= counting > 0.6
        series = _is_series(column, repeats, counting, measured=column.name in names)
        # Labels come before the numbers, and remarks after them.
        leads = column in factors or not {x.name for x in columns[: columns.index(column)]} & {
            *names
        }
        tags = ~in_runs & (bool(factors) and column not in factors)
        for i in np.flatnonzero(lone | tags | series | (not repeats)):
            text = texts[i]
            if (
                not re.search(r"[^\d\s.,-]", text)
                or text.casefold() in NO_NUMBER
                or is_word_for("control", text)
            ):
                continue
            statistic = statistic_named(text)
            if lone[i] and sizes[i - 1] > 1 and texts[i - 1] in text.split():
                statistic = statistic or ANY
            # Unlike SD or Max, a word such as Total is hardly ever the name of a subject.
            telling = statistic in ("mean", "sum", ANY) and (lone[i] or not repeats)
            odd = (telling and (leads or " " not in text)) or (series and "#" not in pattern(text))
            if not labels.statistic[i] and (statistic or odd or not labels.text[i]):
                labels.text[i], labels.statistic[i] = text, statistic
            labels.odd[i] |= odd
            labels.apart[i] |= odd or (lone[i] and not series)
    return labels


def _share_counting(texts: NDArray[np.object_]) -> float:
    """Find how often a label that holds a number is followed by the next, as P1 is by P2."""
    found = [re.fullmatch(r"\D*(\d{1,15})\D*", text) for text in texts[:SAMPLE]]
    steps = np.diff([float(x[1]) if x else np.nan for x in found])
    return float((steps == 1).sum() / max(sum(map(bool, found)), 1))


def _is_series(column: Column, repeats: bool, counting: float, measured: bool) -> bool:
    """Tell whether a column's labels are built alike, so that any other word stands out."""
    texts = column.texts[:SAMPLE]
    patterns = Counter(x for x in map(pattern, texts) if "#" in x)
    if max(patterns.values(), default=0) < max(2, 0.3 * len(texts)):
        return False
    if repeats and any(is_word_for("factor", x) for x in (column.name, *patterns)):
        return False  # Control may well stand among Dose 1 and Dose 2.
    # A word among numbers that do not count may be a lost measurement.
    return counting > 0.45 or not (repeats or (measured and column.numeric))
