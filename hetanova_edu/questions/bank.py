"""Find the questions' files, and draw versions from them."""

import ast
import contextlib
import dataclasses
import difflib
import re
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from pathlib import Path
from types import ModuleType

from hetanova_edu.course.sources import course_root
from hetanova_edu.errors import InputError
from hetanova_edu.homework.random_data import Stream
from hetanova_edu.questions.by_hand import RedrawError
from hetanova_edu.questions.record import Number, Question
from hetanova_edu.questions.tables import TABLES, Tables

FORMAT = 1  # Of a question's file. A later release must still draw the same versions from it.
PRACTICE_VERSIONS = 50
MOST_TRIES = 2_000
FILE_NAME = re.compile(r"(?:(\d\d)[a-z]?_)?(.+)")

Draw = Callable[[Stream, Tables], Question | None]


class Recipe:
    """A question's file: a docstring that is its title, ``FORMAT = 1``, and a function ``draw``.

    The file ``03b_tukey_letters.py`` is the question ``tukey-letters``, the second of chapter 3.
    If it is `public`, it has versions on the site.
    """

    def __init__(self, path: Path, *, public: bool = False) -> None:
        self.path, self.public = path, public
        number, words = FILE_NAME.findall(path.stem)[0]
        self.name: str = words.replace("_", "-")
        self.chapter = int(number) if number else None

    @cached_property
    def _module(self) -> ModuleType:
        module = ModuleType(f"_question_{id(self)}")
        module.__file__ = str(self.path)
        sys.modules[module.__name__] = module  # A dataclass looks for its module there.
        with self._blamed():
            source = ast.parse(self.path.read_bytes(), str(self.path))
            exec(compile(source, str(self.path), "exec"), vars(module))
            stated = getattr(module, "FORMAT", None)
            if isinstance(stated, int) and stated > FORMAT:
                raise InputError(f"it has FORMAT = {stated}, which needs a newer hetanova-edu.")
            if stated != FORMAT:
                raise InputError(f"it needs the line FORMAT = {FORMAT}.")
            if not (module.__doc__ or "").strip():
                raise InputError('its first line must be its title, as in """One contrast.""".')
            if not callable(getattr(module, "draw", None)):
                raise InputError("it needs a function draw(stream, tables).")
        return module

    @property
    def title(self) -> str:
        """The first line of the file's docstring."""
        return str(self._module.__doc__).strip().splitlines()[0].removesuffix(".")

    def version(self, seed: str, unlike: Iterable[Question] = ()) -> Question:
        """Draw the version that `seed` stands for: the same on every machine.

        Data are drawn again while a usual mistake would earn the points, a decision or an
        answer turns on rounding, or the version repeats one in `unlike`.
        """
        draw: Draw = self._module.draw
        stream = Stream(f"hetanova-edu question|{FORMAT}|{self.name}|{seed}")
        taken = {question.identity for question in unlike}
        reasons: Counter[str] = Counter()
        with self._blamed():
            for _ in range(MOST_TRIES):
                tables = Tables()
                try:
                    question = _if_fair(draw(stream, tables), taken)
                except RedrawError as reason:
                    reasons[str(reason)] += 1
                    continue
                used = tuple(name for name in TABLES if name in tables.used)
                return dataclasses.replace(question, name=self.name, title=self.title, tables=used)
            raise InputError(
                f"none of {MOST_TRIES:,} draws could be used. Most often, "
                f"{reasons.most_common(1)[0][0]}"
            )

    @cached_property
    def practice(self) -> list[Question]:
        """The versions that are public: those on the site and on the lectures' worksheets."""
        versions: list[Question] = []
        for k in range(PRACTICE_VERSIONS):
            versions.append(self.version(f"practice|{k}", unlike=versions))
        return versions

    @contextlib.contextmanager
    def _blamed(self) -> Iterator[None]:
        """Turn any error into one message, with the question's name and line."""
        try:
            yield
        except Exception as error:  # A teacher's code may raise anything.
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == str(self.path)]
            problem = f"{type(error).__name__}: {error}"
            if isinstance(error, SyntaxError):
                lines, problem = [error.lineno], f"SyntaxError: {error.msg}"
            elif isinstance(error, InputError):
                problem = str(error)
            raise InputError(self.fault(problem, lines[-1] if lines else None)) from None

    def fault(self, problem: str, line: int | None = None) -> str:
        """Say what is wrong, and where. Without a line, point at ``draw``, or at the top."""
        if not line and "_module" in vars(self):
            line = getattr(getattr(self._module.draw, "__code__", None), "co_firstlineno", None)
        return f"question {self.name} ({self.path}, line {line or 1}): {problem}"


def _if_fair(question: object, taken: set[tuple[str, ...]]) -> Question:
    if question is None:
        raise RedrawError("draw returned None.")
    if not isinstance(question, Question):
        raise InputError(f"draw must return a Question or None, not a {type(question).__name__}.")
    for letter, part in question.lettered.items():
        if isinstance(part, Number):
            if 4 * part.accepted.tolerance > abs(part.accepted.answer):
                raise RedrawError(f"rounding could change the answer to ({letter}) by a quarter.")
            for why, slip in part.diagnosed.items():
                if slip.overlaps(part.accepted):
                    raise RedrawError(
                        f"this mistake would earn the points of part ({letter}): {why}"
                    )
    if question.identity in taken:
        raise RedrawError("it repeated another version. Let more of its numbers vary.")
    return question


def _in_folder(folder: Path) -> list[Path]:
    files = sorted(folder.glob("*.py"), key=lambda path: path.name)  # The same order on Windows.
    return [path for path in files if not path.name.startswith(("_", "."))]


@cache
def bundled() -> dict[str, Recipe]:
    """Return the questions that come with the package, by name, in the book's order.

    Examples
    --------
    >>> question = bundled()["anova-table"].version("any text")
    >>> question.title, question.points
    ('Complete an ANOVA table', 5)
    """
    files = _in_folder(course_root() / "exercises" / "questions")
    return {recipe.name: recipe for recipe in (Recipe(path, public=True) for path in files)}


def find_questions(which: str | Path) -> list[Recipe]:
    """Return the bank's question of this name, or those in a teacher's own file or folder."""
    path = Path(which)
    if isinstance(which, str) and which in bundled():
        return [bundled()[which]]
    if path.is_file():
        return [Recipe(path)]
    if not path.is_dir():
        close = difflib.get_close_matches(str(which), bundled(), n=1)
        hint = f"Did you mean {close[0]}? " if close else ""
        raise InputError(
            f"{which} is neither a question of the bank, nor a file or folder. {hint}"
            "hetanova exam --list names the bank's questions."
        )
    if not (found := _in_folder(path)):
        raise InputError(f"{path} holds no question. Each is a file whose name ends in .py.")
    return [Recipe(file) for file in found]
