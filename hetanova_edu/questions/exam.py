"""Choose an exam's questions, draw its versions, and make the files of each format."""

import csv
import io
import itertools
import unicodedata
from collections.abc import Iterable, Sequence
from importlib.metadata import version as release
from pathlib import Path

from hetanova_edu.errors import InputError, listing
from hetanova_edu.homework.random_data import Stream
from hetanova_edu.questions import moodle, paper
from hetanova_edu.questions.bank import FORMAT, Recipe, bundled, find_questions
from hetanova_edu.questions.checking import check
from hetanova_edu.questions.record import Number, Question

VERSIONS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

Pools = Sequence[Sequence[Question]]  # For each question, its versions.


def choose(chapters: Iterable[int], named: Iterable[str | Path]) -> list[Recipe]:
    """Return the bank's questions on `chapters`, and then those `named`, each once."""
    chosen: list[Recipe] = []
    for chapter in chapters:
        found = [recipe for recipe in bundled().values() if recipe.chapter == chapter]
        if not found:
            last = max(recipe.chapter or 0 for recipe in bundled().values())
            raise InputError(f"there are questions on chapters 1 to {last}, but not on {chapter}.")
        chosen += found
    chosen += [recipe for which in named for recipe in find_questions(which)]
    return list({recipe.path.resolve(): recipe for recipe in chosen}.values())


def shorten(recipes: Sequence[Recipe], count: int, seed: str) -> list[Recipe]:
    """Keep `count` of the bank's questions, spread evenly over their chapters, in their order."""
    if not 1 <= count <= len(recipes):
        raise InputError(
            f"--count must be from 1 to {len(recipes)} for these chapters, not {count}."
        )
    by_chapter: dict[int | None, list[Recipe]] = {}
    for recipe in Stream(f"hetanova-edu exam|{_plain(seed)}").shuffled(recipes):
        by_chapter.setdefault(recipe.chapter, []).append(recipe)
    in_turn = [one for turn in itertools.zip_longest(*by_chapter.values()) for one in turn if one]
    return [recipe for recipe in recipes if recipe in in_turn[:count]]


def draw(recipe: Recipe, seed: str, count: int) -> list[Question]:
    """Draw a question's versions for an exam. Asking for more leaves the first ones as they were.

    The bank's versions differ from each other, and from all those on the site. A teacher's own
    question need not vary at all, but must pass its check.
    """
    if not recipe.public:
        check(recipe)
    versions: list[Question] = []
    for letter in VERSIONS[:count]:
        unlike = [*recipe.practice, *versions] if recipe.public else []
        versions.append(recipe.version(f"exam|{_plain(seed)}|{letter}", unlike))
    return versions


def _plain(seed: str) -> str:
    """Give an accent one spelling, whichever keyboard typed it."""
    return unicodedata.normalize("NFC", seed)


def files(pools: Pools, kind: str, title: str, seed: str) -> dict[str, str | bytes]:
    """Return the contents of an exam's files, by name. `kind` is paper, moodle or qti."""
    exams = dict(zip(VERSIONS, zip(*pools, strict=True), strict=False))
    made: dict[str, str | bytes] = {}
    if kind == "moodle":
        made["quiz-moodle.xml"] = moodle.quiz_xml(pools, title)
    elif kind == "qti":
        from hetanova_edu.questions import qti

        made["quiz-qti.zip"] = qti.quiz_zip(pools, title)
    else:
        note = f"Seed: {seed}. Question format {FORMAT}, hetanova-edu {release('hetanova-edu')}."
        for letter, questions in exams.items():
            heading = f"{title}, version {letter}"
            made[f"exam-{letter}.html"] = paper.questions_html(questions, heading)
            made[f"key-{letter}.html"] = paper.key_html(questions, f"Key: {heading}", note=note)
        made["tables.html"] = paper.tables_html(itertools.chain(*pools))
    return made | {"answers.csv": _answers(exams)}


def _answers(exams: dict[str, tuple[Question, ...]]) -> str:
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow(["version", "question", "part", "points", "answer", "tolerance"])
    for version, questions in exams.items():
        for number, question in enumerate(questions, 1):
            for letter, part in question.lettered.items():
                answer = (
                    [f"{x:f}" for x in part.accepted]
                    if isinstance(part, Number)
                    else [part.key, ""]
                )
                rows.writerow([version, number, letter, part.points, *answer])
    return text.getvalue()


def refuse_overwriting(paths: Iterable[Path]) -> None:
    """Stop before anything is written, if any of these files exists."""
    if taken := [path for path in paths if path.exists()]:
        raise InputError(
            f"nothing was written, because {taken[0].parent} has "
            f"{listing((path.name for path in taken), 3)} already. Name another folder, or add "
            "--force."
        )
