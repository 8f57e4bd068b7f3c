"""Turn a column into a factor: its levels in order, and the level of each row."""

import math
import numbers
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np

from hetanova_edu.data.observations import Coded, Positions
from hetanova_edu.errors import InputError, listing
from hetanova_edu.files.numerals import readings
from hetanova_edu.files.response import Numbers
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import MISSING, quote, tidy

ALLELES = re.compile(r"(?:(\w)\1+)+")  # aa, aabb, once the case is folded
# 2E3 may be the name of a class, and a long ID has more digits than a float.
CODE = re.compile(r"\d+[eE]\d+|\d{16,}")


class Factor(NamedTuple):
    """A column read as labels."""

    codes: Positions  # positions in `labels`; -1 where the label is missing
    labels: list[Any]
    words: list[str]  # those that were read as missing


def read_labels(column: Column, table: Table) -> Factor:
    """Tidy a column's labels, in order of first appearance."""
    codes, found = column.coded
    if (
        column.cells.dtype.name.lower() == "float32"
    ):  # So that a dose of 0.1 is not called 0.10000000149.
        found = tuple(float(str(np.float32(x))) for x in found)
    labels = [tidy(x) if table.grid else _plain(x) for x in found]
    # In a DataFrame the text "NA" is there on purpose, since pandas has its own missing value.
    usual = MISSING if table.grid else ()
    absent = {"", *(usual if table.options.missing is None else table.options.missing)}
    words = [str(x) for x in dict.fromkeys(labels) if x != "" and str(x) in absent]
    kept = [None if str(label) in absent else label for label in labels]
    return _relabel(Factor(codes, labels, words), kept)


def read_factor(column: Column, table: Table) -> Factor:
    """Read labels, extending each down the empty cells below it if a file gives it only once."""
    factor = read_labels(column, table)
    guess = table.grid and table.options.guess and (factor.codes < 0).any()
    if not guess or (runs := run_lengths(column)) is None:
        return factor
    table.notes.caution(
        f"{quote(column.name)} is given only on the first row of each group, so each label was "
        "applied to the empty cells below it."
    )
    return factor._replace(codes=_filled_down(factor.codes, runs))


def _filled_down(codes: Positions, runs: Positions) -> Positions:
    return np.repeat(codes[np.cumsum(runs) - runs], runs)


def run_lengths(column: Column) -> Positions | None:
    """Count each label's rows, if each has empty cells below it and differs from the last."""
    starts = np.flatnonzero(column.coded.codes >= 0)
    runs = np.diff(starts, append=len(column.cells))
    if len(starts) < 2 or starts[0] or runs.min() < 2:
        return None
    return runs if np.diff(column.coded.codes[starts]).all() else None


def as_levels(factor: Factor, column: Column, table: Table) -> Factor:
    """Keep the labels that occur, join those that differ by a slip, and put numbers in order."""
    counts = np.bincount(factor.codes, minlength=len(factor.labels))
    factor = _relabel(
        factor, [x if n else None for x, n in zip(factor.labels, counts, strict=True)]
    )
    if table.options.guess:
        factor = _join_cases(factor, column, table)
    values = label_values(factor.labels, table)
    if column.order is not None:
        position = {_plain(x): i for i, x in reversed([*enumerate(column.order)])}
        values = [position.get(x, 0) for x in factor.labels]
    if values is None:
        return factor
    order = np.argsort(values, kind="stable")
    if column.order is None and _are_versions(factor.labels):
        order = np.lexsort(np.array([re.split("[.,]", x)[::-1] for x in factor.labels], int).T)
    elif table.grid and (clash := same_number(factor.labels, values)):
        table.notes.caution(
            f"{listing(map(quote, clash))} in {quote(column.name)} were kept as separate levels. "
            "If they are one level, write it in one way."
        )
    elif table.grid and not any(_keeps_spelling(label, table) for label in factor.labels):
        factor = _relabel(factor, [_plain(value) for value in values])
        order = np.argsort(factor.labels)
    return Factor(np.argsort(order)[factor.codes], [factor.labels[i] for i in order], factor.words)


def unused_columns(
    table: Table, used: Sequence[Column], rows: Positions
) -> dict[str, Callable[[Positions], Coded]]:
    """Give `Observations.others`, for observations that came from these rows."""

    def code(column: Column, positions: Positions) -> Coded:
        some = column.take(rows[positions])
        try:
            codes, labels, _ = read_labels(some, table)
        except InputError:  # Lists or the like, which nobody asked us to read.
            return Coded(np.full(len(some.cells), -1), ())
        if table.grid:
            codes = codes if (runs := run_lengths(some)) is None else _filled_down(codes, runs)
            labels = label_values(labels, table) or labels
        return Coded(codes, tuple(labels))

    return {str(x.name): partial(code, x) for x in table.columns if x not in used}


def are_labels(column: Column, numbers: Numbers, table: Table) -> bool:
    """Tell whether a column loses something as numbers: the None among doses, 007 or 3.10."""
    written = [x for x in column.take(slice(1000)).coded.labels if isinstance(x, str)]
    if any(re.fullmatch(r"0\d+|\d{17,}", x) for x in written) or _are_versions(written):
        return True
    if is_measurement(numbers):
        return False
    codes, first = np.unique(column.coded.codes, return_index=True)
    first = first[(codes >= 0) & ~np.isnan(numbers.values[first])]
    labels = column.take(first).texts.tolist()
    if any(map(CODE.fullmatch, labels)) or same_number(labels, numbers.values[first].tolist()):
        return True
    return bool(set(numbers.words) - MISSING - set(table.options.missing or ()))


def is_measurement(numbers: Numbers) -> bool:
    """Tell whether there are too many different values for a factor."""
    values = numbers.values[~np.isnan(numbers.values)]
    return len(set(values[:1000])) > 20 or len(np.unique(values)) > min(20, len(values) / 2)


def _are_versions(labels: list[Any]) -> bool:
    """Tell codes that count on after the point, as 3.9, 3.10 and 3.11 do, from decimals."""
    found = [
        re.fullmatch(r"\d{1,9}[.,](0|[1-9]\d?)", str(label)) for label in labels if label != ""
    ]
    ends = {int(x[1]) for x in found if x}
    return all(found) and 10 in ends and bool(ends & {9, 11}) and max(ends) - 10 < len(ends)


def label_values(labels: list[Any], table: Table) -> list[float] | None:
    """Return the number that each label stands for, if every one clearly stands for a number."""
    if all(isinstance(label, numbers.Real) for label in labels):
        return labels
    if any(CODE.fullmatch(str(label)) for label in labels):
        return None
    both = [readings(label) for label in labels]
    point, comma = [pair[0] for pair in both], [pair[1] for pair in both]
    preferred = (comma, point) if table.decimal == "," else (point, comma)
    return next((values for values in preferred if all(map(math.isfinite, values))), None)


def same_number(labels: list[str], values: list[float]) -> list[str]:
    """Find codes such as 1.1 and 1.10, or 01 and 1, that conversion would run together."""
    spellings = defaultdict(set)
    for label, value in zip(labels, values, strict=True):
        spellings[value].add(re.sub(r"[.,]0{1,2}$", "", label))  # 5.0 is plainly 5
    return next((sorted(ways) for ways in spellings.values() if len(ways) > 1), [])


def _keeps_spelling(label: str, table: Table) -> bool:
    """Tell whether a number would print otherwise, as 007 and 3.10 would, or 1,250 might."""
    point, comma = readings(label)
    in_doubt = abs(point - comma) > 0 and ("," in label or table.separator not in (",", None))
    return in_doubt or re.match(r"[-+]?0\d|\+|.*[.,]\d*[1-9]0+$", label) is not None


def _plain(label: Any) -> Any:
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, float) and label.is_integer() and abs(label) < 1e15:
        return int(label)
    return tidy(label) if isinstance(label, str) else label


def _relabel(factor: Factor, labels: list[Any]) -> Factor:
    """Give each level a new label. Equal labels become one level, and None becomes missing."""
    first: dict[str, Any] = {}
    for label in labels:
        if label is not None:
            first.setdefault(str(label), label)  # By text, since 1 and "1" would print alike.
    position = {text: i for i, text in enumerate(first)}
    moved = [-1 if label is None else position[str(label)] for label in labels]
    if moved == list(range(len(moved))):
        return factor._replace(labels=[*first.values()])
    return Factor(np.array([*moved, -1], np.intp)[factor.codes], [*first.values()], factor.words)


def _join_cases(factor: Factor, column: Column, table: Table) -> Factor:
    counts = dict(zip(map(str, factor.labels), np.bincount(factor.codes), strict=True))
    alike = defaultdict(list)
    for label in factor.labels:
        if isinstance(label, str):
            alike[normalize("NFKC", label).casefold().rstrip(".")].append(label)
    renamed: dict[str, str] = {}
    doubtful = []
    for folded, spellings in alike.items():
        if len(spellings) in (1, len(factor.labels)):  # If case is all there is, it has a meaning.
            continue
        usual, *rarer = sorted(spellings, key=counts.__getitem__, reverse=True)
        stray = sum(counts[x] for x in rarer)
        others = np.median([n for x, n in counts.items() if x not in spellings])
        # Strays are few, or else are just what their group lacks to be as large as the others.
        few = stray <= max(1, min(counts[usual], others) / 3)
        slip = case_is_a_slip(spellings) or len({x.casefold() for x in spellings}) > 1
        if slip and (few or stray + counts[usual] <= 1.2 * others):
            renamed |= dict.fromkeys(rarer, usual)
        elif not ALLELES.fullmatch(folded):
            doubtful.append(" and ".join(map(quote, spellings)))
    if renamed:
        changes = listing(f"{quote(old)} was read as {quote(new)}" for old, new in renamed.items())
        table.notes.caution(f"In {quote(column.name)}, {changes}.")
    if doubtful:
        table.notes.caution(
            f"In {quote(column.name)}, {listing(doubtful)} differ only in case and were kept as "
            "separate levels. If they are one level, write it in one way."
        )
    return _relabel(factor, [renamed.get(x, x) if isinstance(x, str) else x for x in factor.labels])


def case_is_a_slip(spellings: list[str]) -> bool:
    """Tell words typed in another case from codes whose case has a meaning.

    Examples
    --------
    >>> case_is_a_slip(["Low dose", "low Dose"]), case_is_a_slip(["AABB", "AaBb"])
    (True, False)
    >>> case_is_a_slip(["5 mM", "5 MM"])
    False
    """
    words = zip(*(re.findall(r"[^\W\d_]+", spelling) for spelling in spellings), strict=False)
    differing = [ways for ways in words if len(set(ways)) > 1]
    ordinary = all(
        (way.islower() or way.isupper() or way.istitle()) and not ALLELES.fullmatch(way.casefold())
        for ways in differing
        for way in ways
    )
    return ordinary and any(len(ways[0]) > 2 or ways[0].lower() == "no" for ways in differing)
