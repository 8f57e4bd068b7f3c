"""One file that was handed in, and all that grading finds out about it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hetanova_edu.homework.assignment import Assignment
from hetanova_edu.homework.roster import Student
from hetanova_edu.homework.verdict import Remark


class Cell(NamedTuple):
    """What matters of a submitted cell: the names that it may go by, and its text."""

    names: list[Any]
    is_code: bool
    source: str


@dataclass
class Marked:
    """One question: what its check said, or the `failure` that kept it from saying anything."""

    score: float = 0
    remarks: list[Remark] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)  # The answers, apart from functions.
    failure: str = ""
    work: list[tuple[str, str]] = field(default_factory=list)  # Each cell's code, and its error.

    @property
    def raised(self) -> bool:
        """Whether an answer is missing, and one of the question's cells ended in an error."""
        missing = any(remark.status == "unanswered" for remark in self.remarks)
        return missing and any(error for _, error in self.work)

    @property
    def blank(self) -> bool:
        """Whether the question was not attempted."""
        return {remark.status for remark in self.remarks} == {"unanswered"} and not self.raised


@dataclass(eq=False)
class Submission:
    """A file; or, if `file` is empty, the place of a student who handed in no notebook."""

    file: str
    cells: list[Cell] | None = None  # None if it could not be read.
    issued: dict[str, Any] = field(default_factory=dict)  # What its metadata says that it is.
    notebook_id: str = ""
    sender: Student | None = None  # From the roster.
    assignment: Assignment | None = None  # The version that it was graded as, if it was.
    questions: dict[str, Marked] = field(default_factory=dict)
    last_cells: list[tuple[str, str]] = field(default_factory=list)  # Below the last check.
    notes: list[str] = field(default_factory=list)
    private_notes: list[str] = field(default_factory=list)  # These may name other students.
    undecided: bool = False  # The teacher must look before this mark is posted.

    @property
    def student(self) -> str:
        """The ID under which it is listed."""
        return self.sender.id if self.sender else self.notebook_id

    @property
    def score(self) -> float:
        """The points earned."""
        return plain_number(sum(question.score for question in self.questions.values()))

    @property
    def note(self) -> str:
        """All that the teacher should read."""
        return " ".join(self.private_notes + self.notes)


def plain_number(points: float) -> float:
    """Round to hundredths, and leave a whole number without a decimal point."""
    return round(points, 2) if round(points, 2) % 1 else round(points)


def printable(text: str) -> str:
    """Spell out the characters that could not be shown or saved, in a name or a note."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
