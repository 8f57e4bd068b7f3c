"""The kinds of answer that a question can ask for, and how each is told from the usual mistakes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hetanova_edu.errors import listing

Floats = NDArray[np.float64]

PRECISION = 0.002  # Four significant figures always pass, even after a step or two of arithmetic.
TABLE_DF = (*range(1, 31), 35, 40, 45, 50, 60, 80, 120)  # The printed tables' rows, before ∞.


class UnreadableError(Exception):
    """An answer does not have the form asked for. The message says which form that is."""


class UnansweredError(Exception):
    """A placeholder has not been filled in."""


@dataclass(frozen=True, eq=False)
class Band:
    """The values that count as `value`: those from `low` to `high`, entry by entry."""

    value: Floats
    low: Floats
    high: Floats

    @classmethod
    def around(cls, value: ArrayLike, margin: ArrayLike) -> "Band":
        """Allow the same `margin` on both sides."""
        center, slack = np.asarray(value, dtype=float), np.asarray(margin, dtype=float)
        return cls(center, center - slack, center + slack)

    @classmethod
    def of(cls, value: Any) -> "Band":
        """Allow for rounding, unless the value is a count or is a band already."""
        if isinstance(value, Band):
            return value
        exact = np.asarray(value).dtype.kind == "i"
        return cls.around(value, 1e-9 + (0 if exact else PRECISION) * np.abs(value))

    def __contains__(self, answer: ArrayLike) -> bool:
        return bool(np.all((self.low <= np.asarray(answer)) & (np.asarray(answer) <= self.high)))


@dataclass(eq=False)
class Part:
    """The key to one answer.

    Parameters
    ----------
    right
        The right answer.
    section : str
        The label of the book's section that explains it.
    mistakes : mapping
        For each usual mistake, what to tell the student, and the answer that it leads to.
    decided_by : list of (statistics, threshold)
        The comparisons on which the right answer turns. None may be within 2%, or within a third
        item if there is one.
    """

    right: Any
    section: str = ""
    mistakes: Mapping[str, Any] | None = None
    decided_by: Sequence[tuple[Any, ...]] = ()

    def read(self, answer: Any) -> Any:
        """Put an answer into a standard form, made of lists, numbers and text."""
        raise NotImplementedError

    def matches(self, answer: Any, expected: Any) -> bool:
        """Say whether an answer that has been read counts as `expected`."""
        return bool(answer == self.read(expected))

    def diagnose(self, answer: Any) -> list[str]:
        """Name each usual mistake that leads to this wrong answer."""
        return [why for why, value in (self.mistakes or {}).items() if self.matches(answer, value)]

    def hint(self, answer: Any) -> str:
        """Describe a wrong answer that is none of the usual mistakes."""
        return (
            "This is wrong, in a way that the check does not recognise. If it builds on an earlier "
            "answer, get that one right first."
        )


class Number(Part):
    """A number, or a few in a fixed order."""

    def read(self, answer: Any) -> list[float]:
        """Accept numbers in any container."""
        return numbers(answer, Band.of(self.right).value.size)

    def matches(self, answer: list[float], expected: Any) -> bool:
        """Allow for rounding, or for Monte Carlo error."""
        return answer in Band.of(expected)

    def hint(self, answer: list[float]) -> str:
        """Point out a near miss, or numbers in the wrong order."""
        right = Band.of(self.right).value
        if answer in Band.around(right, 0.01 * np.abs(right)):
            return (
                "This is within 1%, but not close enough. Either a step was rounded (keep four "
                "significant figures or more), or there is a small slip, such as n for n − 1."
            )
        if self.matches(answer[::-1], self.right):
            return "These are in the reverse of the order asked for."
        return super().hint(answer)


class Choice(Part):
    """A letter or a word. Here `mistakes` maps every option to what to say when it is wrong."""

    def read(self, answer: Any) -> str:
        """Ignore case, accents and brackets."""
        options = {
            _plain(option): option for option in sorted({self.right, *(self.mistakes or {})})
        }
        if not isinstance(answer, str) or _plain(answer) not in options:
            allowed = listing(map(repr, options.values()))
            raise UnreadableError(f"Answer with one of {allowed}, in quotes.")
        return str(options[_plain(answer)])

    def diagnose(self, answer: str) -> list[str]:
        """Say why this option is wrong."""
        return [(self.mistakes or {})[answer]]


class Names(Part):
    """Some of `among`, in any order."""

    FORM = "a list of names in quotes"

    def __init__(self, *arguments: Any, among: Iterable[object], **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.among = {_plain(name): str(name) for name in among}

    def read(self, answer: Any) -> list[Any]:
        """Accept any collection, or one name alone."""
        try:
            return sorted(set(map(self._item, [answer] if isinstance(answer, str) else answer)))
        except (TypeError, KeyError, ValueError):
            names = listing(map(repr, self.among.values()))
            raise UnreadableError(f"Give {self.FORM}, chosen from {names}.") from None

    def _item(self, item: Any) -> Any:
        return self.among[_plain(item)]


class Pairs(Names):
    """Some pairs of `among`, each as two names or as the library's label ``"first - second"``."""

    FORM = "a list of pairs of names, in the form [('one', 'another'), ...]"

    def _item(self, item: Any) -> Any:
        if isinstance(item, str):  # A name may have a hyphen of its own.
            item = re.split(" [-−–] " if re.search(" [-−–] ", item) else "[-−–]", item)
        first, second = sorted(set(map(super()._item, item)))
        return first, second


def _plain(name: object) -> str:
    """Reduce a name to what matters. ``"a:b"`` and ``"b:a"`` are the same interaction."""
    text = str(name).lower().replace("é", "e").replace("–", "-")
    return ":".join(sorted(piece.strip(" ().") for piece in text.split(":")))


def require_answer(answer: object) -> None:
    """Raise `UnansweredError` if an answer is missing, or still holds the placeholder ``...``."""
    unfinished = isinstance(answer, tuple | list) and any(item is ... for item in answer)
    if unfinished or answer is None or answer is ... or (isinstance(answer, str) and not answer):
        raise UnansweredError


def numbers(answer: Any, count: int) -> list[float]:
    """Read exactly `count` finite numbers."""
    wanted = "one number" if count == 1 else f"{count:,} numbers"
    try:
        array = np.asarray(answer)
        if array.dtype.kind not in "iufO":
            raise TypeError
        values: list[float] = array.astype(float).ravel().tolist()
    except (TypeError, ValueError, OverflowError):
        raise UnreadableError(f"Expected {wanted}, but found a {type(answer).__name__}.") from None
    if len(values) != count:
        raise UnreadableError(f"Expected {wanted}, but found {len(values):,}.")
    if not np.isfinite(values).all():
        raise UnreadableError(
            "This is NaN or infinite. Look for a division by zero, the root of a negative number, "
            "a quantile outside 0 to 1, or pandas objects whose labels do not line up."
        )
    return values
