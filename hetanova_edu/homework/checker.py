"""`Homework`: one student's data for one assignment, and the checks of their answers."""

import copy
import sys
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from hetanova_edu.errors import InputError, listing
from hetanova_edu.homework.answers import Part, UnansweredError, UnreadableError, require_answer
from hetanova_edu.homework.assignment import Assignment, find_assignment, unpack
from hetanova_edu.homework.ids import PRACTICE, check_id, normalize
from hetanova_edu.homework.random_data import Data
from hetanova_edu.homework.verdict import Remark, Verdict


class Homework:
    """One student's copy of one assignment.

    Parameters
    ----------
    number : int or Assignment
        Which assignment.
    student : str
        The ID from which the data are derived. Case and stray spaces do not matter.
    version : int
        The edition of the questions and data that the notebook was made with.
    packed : str, optional
        A teacher's own assignment, as its notebooks carry it.

    Examples
    --------
    >>> homework = Homework(1, "s1234567")
    >>> seedlings = homework.data["seedlings"]
    >>> homework.check(1, {"df_error": len(seedlings) - 5})
    Question 1: 1 of 2 points
    … mse: Not answered yet. Replace its ... above, and run that cell and then this one.
    ✓ df_error: Right.
    """

    def __init__(
        self,
        number: int | str | Assignment,
        student: str,
        *,
        version: int | str = 1,
        packed: str = "",
    ) -> None:
        if not isinstance(number, Assignment):
            number = unpack(packed) if packed else find_assignment(number, version)
        self.assignment, self.student = number, check_id(student)
        self._data = number.draw(self.student)
        self._parts: dict[str, Part] = {}

    @property
    def data(self) -> Data:
        """The student's tables and numbers, by name: a fresh copy, which is safe to change."""
        return copy.deepcopy(self._data)

    @cached_property
    def _prepared(self) -> Data:
        return dict((self.assignment.from_key("prepare") or dict)(self.data))

    def part(self, name: str) -> Part:
        """Return the key to one answer."""
        if name not in self._parts:
            found = self.assignment.from_key(name)
            part = found(self._prepared) if callable(found) else found
            if not isinstance(part, Part):
                raise InputError(
                    f"key.py has no key to the answer {name}. It needs a function {name}(data) "
                    "that returns a Number, a Choice, Names, Pairs or a Function."
                )
            self._parts[name] = part
        return self._parts[name]

    def is_right(self, name: str, value: Any) -> bool:
        """Say whether `value` would be marked right as the answer `name`."""
        return self._feedback(name, value, {}).status == "right"

    def check(self, question: int, answers: Mapping[str, Any] | None = None) -> Verdict:
        """Mark the answers to one question, without giving the right ones away.

        Parameters
        ----------
        question : int
        answers : mapping, optional
            The answers by name; by default, the notebook's variables.
        """
        if question not in (questions := self.assignment.questions):
            raise InputError(f"The questions are numbered {listing(questions)}, not {question!r}.")
        if answers is None:
            answers = sys._getframe(1).f_globals
        points, names, _ = questions[question]
        values: dict[str, Any] = {}
        remarks = tuple(self._feedback(name, answers.get(name), values) for name in names)
        score = round(points * sum(one.status == "right" for one in remarks) / len(names), 2)
        return Verdict(question, score if score % 1 else int(score), points, remarks, values)

    def _feedback(self, name: str, answer: Any, values: dict[str, Any]) -> Remark:
        """Mark one answer, and note in `values` how it was read."""
        try:
            require_answer(answer)
            part = self.part(name)
            value = part.read(answer)
        except UnansweredError:
            step = "Make it return a result" if callable(answer) else "Replace its ... above"
            advice = f"Not answered yet. {step}, and run that cell and then this one."
            return Remark(name, "unanswered", advice)
        except UnreadableError as error:
            return Remark(name, "wrong", str(error))
        values |= {} if callable(answer) else {name: value}
        if part.matches(value, part.right):
            return Remark(name, "right", "Right.")
        fits = part.diagnose(value)
        if len(fits) > 1:
            numbered = (f"({k}) {why}" for k, why in enumerate(fits, start=1))
            fits = ["More than one mistake gives this result. See which is yours:", *numbered]
        return Remark(name, "wrong", " ".join(fits) or part.hint(value), part.section, bool(fits))

    def __repr__(self) -> str:
        title = self.assignment.title
        if normalize(self.student) == PRACTICE:
            return f"{title}, with practice data. To hand it in, set STUDENT_ID first."
        return f"{title}, with the data of student {self.student}."
