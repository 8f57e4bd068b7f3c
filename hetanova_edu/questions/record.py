"""One version of a question, as a plain record. Every output is a function of such records.

All text is Markdown, in which TeX stands between dollar signs.
"""

import re
import string
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import ROUND_CEILING, Decimal
from functools import cached_property
from typing import NamedTuple

from hetanova_edu.errors import InputError, listing
from hetanova_edu.questions.by_hand import Real, as_shown, rounded

LETTERS = string.ascii_lowercase
LEAST_TOLERANCE = 0.005  # Of the answer's size, for those who cut digits off and do not round.
RULES = (
    "Use α = 0.05, and take the populations to be normal and the observations independent, unless "
    "a question says otherwise. Keep four significant figures at each step. If a table lacks your "
    "degrees of freedom (df), use the nearest smaller df that it has."
)


class Accepted(NamedTuple):
    """The numbers within `tolerance` of `answer`."""

    answer: Decimal
    tolerance: Decimal

    @classmethod
    def of(cls, x: Real) -> "Accepted":
        """Allow for rounding, unless `x` is a count."""
        if isinstance(x, int):
            return cls(Decimal(x), Decimal(0))
        x = rounded(x)
        reach = max(x.high - x.value, x.value - x.low, LEAST_TOLERANCE * abs(x.value))
        slack = Decimal(f"{reach:.10f}")
        slack = slack.quantize(Decimal(1).scaleb(slack.adjusted() - 1), ROUND_CEILING)
        return cls(as_shown(x.value).normalize() + 0, slack.normalize() + 0)

    @property
    def low(self) -> Decimal:
        """The least number that counts."""
        return self.answer - self.tolerance

    @property
    def high(self) -> Decimal:
        """The greatest number that counts."""
        return self.answer + self.tolerance

    def overlaps(self, other: "Accepted") -> bool:
        """Say whether some number counts as both."""
        return self.low <= other.high and other.low <= self.high

    def __str__(self) -> str:
        text = f"{self.answer:f} ± {self.tolerance:f}" if self.tolerance else f"{self.answer:f}"
        return text.replace("-", "−")


@dataclass(frozen=True)
class _Part:
    prompt: str
    _: KW_ONLY
    solution: str
    hint: str = ""
    section: str = ""
    points: int = 1
    builds_on: str = ""

    def __post_init__(self) -> None:
        for name in ("prompt", "solution", "hint", "section", "builds_on"):
            if not isinstance(getattr(self, name), str):
                raise InputError(f"a part's {name} must be text, not {getattr(self, name)!r}.")
        if not isinstance(self.points, int) or self.points < 1:
            raise InputError(f"points must be a whole number from 1 up, not {self.points!r}.")


@dataclass(frozen=True)
class Number(_Part):
    """A part that is answered with one number.

    Parameters
    ----------
    prompt : str
        What to find. It must make sense without the other parts, since Canvas asks each alone.
    right : int, float or Value
        The answer. An `int` is a count, and must be met exactly.
    mistakes : mapping
        For each usual mistake, what to tell the student, and the answer that it leads to.
    solution, hint : str
        The working, with this version's numbers; and the method, without them.
    section : str
        The label of the book's section to read again.
    points : int
        What it is worth.
    builds_on : str
        The letters of the earlier parts whose answers it uses, for follow-through marks.

    Examples
    --------
    >>> part = Number("Halve 4.7.", 4.7 / 2, {"That is twice 4.7.": 9.4}, solution="4.7/2 = 2.35.")
    >>> print(part.accepted)
    2.35 ± 0.012
    """

    right: Real
    mistakes: Mapping[str, Real] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__post_init__()
        for x in (self.right, *self.mistakes.values()):
            if isinstance(x, bool) or not isinstance(x, Real | int):
                raise InputError(f"an answer or a mistake must be one plain number, not {x!r}.")

    @cached_property
    def accepted(self) -> Accepted:
        """The answers that earn the points."""
        return Accepted.of(self.right)

    @cached_property
    def diagnosed(self) -> dict[str, Accepted]:
        """The answers that show each usual mistake."""
        return {why: Accepted.of(x) for why, x in self.mistakes.items()}

    @property
    def key(self) -> str:
        """The answer, as a marker reads it."""
        return str(self.accepted)


@dataclass(frozen=True)
class Choice(_Part):
    """A part that is answered by choosing one option. The other fields are those of `Number`.

    Parameters
    ----------
    right : str
        The right option.
    options : mapping
        Every option, in the order shown, with what to say when it is chosen and is wrong.
    """

    right: str
    options: Mapping[str, str]

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.options, Mapping) or not 2 <= len(self.options) <= len(LETTERS):
            raise InputError("options must map two or more options to why each may be wrong.")
        if self.right not in self.options:
            found = listing(map(repr, self.options))
            raise InputError(f"the right option, {self.right!r}, is not among {found}.")

    @property
    def key(self) -> str:
        """The right option's capital letter."""
        return LETTERS[list(self.options).index(self.right)].upper()


Part = Number | Choice


@dataclass(frozen=True)
class Question:
    """A story with its data, and the parts that ask about it.

    The bank fills in the `name`, the `title` and the printed `tables` that the parts need.
    """

    text: str
    parts: Sequence[Part]
    name: str = ""
    title: str = ""
    tables: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError(f"a question starts with its text, not {self.text!r}.")
        listed = isinstance(self.parts, Sequence) and 1 <= len(self.parts) <= len(LETTERS)
        if not listed or not all(isinstance(part, Part) for part in self.parts):
            raise InputError("a question needs a list of parts, each a Number or a Choice.")
        for k, part in enumerate(self.parts):
            if not set(part.builds_on) <= set(LETTERS[:k]):
                raise InputError(f"part ({LETTERS[k]}) can build only on the parts before it.")

    @property
    def points(self) -> int:
        """What the whole question is worth."""
        return sum(part.points for part in self.parts)

    @property
    def lettered(self) -> dict[str, Part]:
        """The parts by their letters."""
        return dict(zip(LETTERS, self.parts, strict=False))

    @property
    def identity(self) -> tuple[str, ...]:
        """What tells this version from another. A calculation is the same under any story."""
        wording = " ".join([self.text, *(part.prompt for part in self.parts)])
        answers = [part.key for part in self.parts if isinstance(part, Number)]
        return (*re.findall(r"\d+", wording), *answers) if answers else (wording,)

    @property
    def outline(self) -> tuple[tuple[str, int], ...]:
        """Each part's kind and points, which all versions must share."""
        return tuple((type(part).__name__, part.points) for part in self.parts)
