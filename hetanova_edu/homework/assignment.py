"""An assignment: a folder with its text, its data recipe and its key.

An earlier version is a subfolder, such as ``version_1``, that holds only what differs: its
questions and its keys replace those of the same number or name.
"""

import base64
import hashlib
import json
import linecache
import re
import sys
import zlib
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from hetanova_edu.course.sources import course_root
from hetanova_edu.errors import InputError, listing
from hetanova_edu.homework.ids import PRACTICE, normalize
from hetanova_edu.homework.random_data import Data, Stream

FILES = ("text.md", "data.py", "key.py")
TOP = re.compile(r"---\nname: ([a-z][a-z0-9-]*)\n---\n\s*(# (.+)\n(?s:.*))")
HEADING = re.compile(r"## ([1-9]\d*)\. .*\(([1-9]\d*) points?\) *$", re.MULTILINE)
SOLUTION = re.compile(r"(?ms)^ *### BEGIN SOLUTION *$.*?### END SOLUTION *$")


class Question(NamedTuple):
    """What a question is worth, the variables that answer it, and its prose and code."""

    points: int
    names: list[str]
    pieces: list[str]


class Assignment:
    """One version of an assignment, from the contents of its files by path.

    Those that come with the package have a `number` and an `edition`; a teacher's own has neither.
    """

    def __init__(self, files: Mapping[str, str], number: int | None = None, edition: int = 0):
        if not (top := TOP.match(files["text.md"])):
            raise InputError(
                "text.md must start with the three lines '---', 'name: my-homework' (small "
                "letters, digits and hyphens) and '---', and then a title such as '# My homework'."
            )
        self.files, self.number, self._edition = files, number, edition
        self.id, self.name, self.title = number or top[1], top[1], top[3]
        self.introduction, self.questions = _parse(top[2])
        if earlier := files.get(f"version_{edition}/text.md"):
            introduction, questions = _parse(earlier)
            self.introduction = introduction or self.introduction
            self.questions |= questions
        self.points = {f"q{k}": question.points for k, question in self.questions.items()}
        # What each answer is worth.
        self.shares = {x: q.points / len(q.names) for q in self.questions.values() for x in q.names}

    @cached_property
    def version(self) -> int | str:
        """The edition; or for a teacher's own, a code that changes when its data do."""
        if self._edition:
            return self._edition
        drawn = [self.draw(student) for student in (PRACTICE, *"123456789")]
        text = json.dumps(drawn, default=lambda x: getattr(x, "values", x).tolist(), sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:8]

    def draw(self, student: str) -> Data:
        """Return the tables and numbers that one student is given."""
        stream = Stream(f"hetanova-edu homework|{self._edition}|{self.id}|{normalize(student)}")
        data: Data = stream.until(self._find("data", "draw"))
        return data

    def from_key(self, name: str) -> Any:
        """Return what the key calls `name`, or None."""
        return self._find("key", name)

    def _find(self, file: str, name: str) -> Any:
        current = getattr(self._modules[f"{file}.py"], name, None)
        return getattr(self._modules.get(f"version_{self._edition}/{file}.py"), name, current)

    @cached_property
    def _modules(self) -> dict[str, ModuleType]:
        """The Python files, run as one package so that a key can import from its recipe."""
        modules = {}
        for path in (path for path in self.files if path.endswith(".py")):
            name = f"_homework_{id(self)}." + path.removesuffix(".py").replace("/", ".")
            module = modules[path] = sys.modules[name] = ModuleType(name)
            module.__package__ = name.rpartition(".")[0]
            sys.modules[module.__package__] = ModuleType(module.__package__)
            source, shown = self.files[path], f"{self.name}/{path}"
            linecache.cache[shown] = (0, None, source.splitlines(True), shown)  # For tracebacks.
            exec(compile(source, shown, "exec"), vars(module))
        return modules

    def pack(self) -> str:
        """Return the files, less the solutions, as text for a notebook to carry."""
        text = SOLUTION.sub("### BEGIN SOLUTION\n### END SOLUTION", self.files["text.md"])
        files = json.dumps({**self.files, "text.md": text}).encode()
        return base64.encodebytes(zlib.compress(files)).decode()


@cache
def unpack(packed: str) -> Assignment:
    """Undo `Assignment.pack`."""
    try:
        return Assignment(json.loads(zlib.decompress(base64.b64decode(packed))))
    except (ValueError, zlib.error):
        raise InputError("This cell is damaged. Copy it from the notebook as sent.") from None


def _parse(text: str) -> tuple[list[str], dict[int, Question]]:
    """Cut a text at its ``python`` fences and its headings, and sort the pieces by question."""
    introduction: list[str] = []
    questions: dict[int, Question] = {}
    current = Question(0, [], introduction)
    pieces = re.split(r"(?ms)^(```python\n.*?^```) *$|^(?=## )", text)
    for piece in filter(None, map(str.strip, filter(None, pieces))):
        if re.match(r"## \d", piece):
            if not (heading := HEADING.match(piece)) or int(heading[1]) in questions:
                raise InputError(
                    f"In text.md, {piece.splitlines()[0]!r} needs a number of its own and whole "
                    "points, as in '## 3. Title (2 points)'."
                )
            current = questions[int(heading[1])] = Question(int(heading[2]), [], [])
        current.pieces.append(piece)
        stripped, solutions = SOLUTION.subn("", piece)
        in_place = current.points and piece.startswith("```python\n")
        if re.search("(BEGIN|END) SOLUTION", stripped) or (solutions and not in_place):
            raise InputError(
                "In text.md, a solution must stand in a question's ```python cell, between "
                f"'### BEGIN SOLUTION' and '### END SOLUTION'. Look near {piece[:60]!r}."
            )
        blanks = re.findall(r"(?m)^(\w+) = \.\.\.|^def (\w+)", stripped) if solutions else []
        current.names.extend(map("".join, blanks))
    if not questions:
        raise InputError("text.md has no question. Head each like '## 1. Title (2 points)'.")
    asked: dict[str, int] = {}
    for number, question in questions.items():
        which = f"In text.md, question {number} ({question.pieces[0].splitlines()[0]!r})"
        if not question.names:
            raise InputError(
                f"{which} has no answer to mark. Each needs a ```python cell with 'name = ...' or "
                "'def name' above a solution. Prose cannot be marked: make it a choice, or give "
                "it a heading without a number and points."
            )
        for name in question.names:
            if name in asked:
                raise InputError(
                    f"{which} has the answer {name}, and so has question {asked[name]}. "
                    "No name may come twice."
                )
            asked[name] = number
    return introduction, questions


def _folders() -> dict[int, Path]:
    found = (course_root() / "exercises").glob("homework_[0-9]*/text.md")
    return dict(sorted((int(path.parent.name.split("_")[1]), path.parent) for path in found))


def _read(folder: Path, prefix: str = "") -> dict[str, str]:
    try:
        return {prefix + name: (folder / prefix / name).read_text("utf-8-sig") for name in FILES}
    except (OSError, UnicodeError) as error:
        raise InputError(
            f"An assignment is a folder with {listing(FILES)}, in UTF-8: {error}"
        ) from None


@cache
def _bundled(number: int, version: int | str | None) -> Assignment:
    if not (folder := _folders().get(number)):
        raise InputError(f"The assignments are numbered 1 to {max(_folders())}, not {number}.")
    newest = 1 + len(list(folder.glob("version_*")))
    if version in (None, newest):
        return Assignment(_read(folder), number, newest)
    if version not in range(1, newest):
        raise InputError(
            f"This notebook uses version {version!r} of homework {number}, and this hetanova-edu "
            f"knows none after version {newest}. Install a newer hetanova-edu."
        )
    return Assignment(_read(folder) | _read(folder, f"version_{version}/"), number, int(version))


def find_assignment(which: int | str | Path, version: int | str | None = None) -> Assignment:
    """Return the assignment with this number, by default at its newest, or the one in this folder.

    Examples
    --------
    >>> find_assignment(1).points["q1"]
    2
    """
    if isinstance(which, int) or (isinstance(which, str) and which.isdecimal()):
        return _bundled(int(which), version)
    return Assignment(_read(Path(which)))


def all_assignments() -> list[Assignment]:
    """Return the newest version of each assignment that comes with the package."""
    return [find_assignment(number) for number in _folders()]
