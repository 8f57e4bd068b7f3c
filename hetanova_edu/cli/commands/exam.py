"""``hetanova exam``: exams on paper, and quizzes for Moodle and Canvas, from the question bank."""

import argparse
import secrets
from pathlib import Path
from typing import TYPE_CHECKING

from hetanova_edu.cli.commands import Subparsers
from hetanova_edu.cli.extras import require_course
from hetanova_edu.errors import InputError, listing
from hetanova_edu.writing import write_file, write_files

if TYPE_CHECKING:
    from hetanova_edu.questions import Recipe

NEXT_STEP = {
    "paper": "Open each page in a browser, and print it. Hand out the tables with the exam.",
    "moodle": "Import it into the question bank as Moodle XML, with its categories. Then add one "
    "random question from each category to a quiz.",
    "qti": "Import it into a Canvas course as a QTI .zip file.",
}


def register(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "exam",
        help="write an exam or a quiz, in several versions with keys",
        description="Write an exam or a quiz. Its versions have the same questions, on other data.",
    )
    add = parser.add_argument
    add("--chapters", metavar="N", type=int, nargs="+", help="take these chapters' questions")
    add("--count", metavar="N", type=int, help="keep only so many of the chapters' questions")
    add(
        "--questions",
        metavar="NAME_OR_FOLDER",
        nargs="+",
        help="add these questions of the bank, or your own files or folders",
    )
    add("--course", metavar="DIR", type=Path, help="take the title and chapters from course.yml")
    add("--versions", metavar="N", type=int, default=3, help="1 to 26 (default: %(default)s)")
    add("--seed", metavar="TEXT", help="a secret that fixes the numbers (default: a new one)")
    add("--title", metavar="TEXT", help="the heading, or the quiz's name")
    add("--format", choices=list(NEXT_STEP), default="paper", help="default: %(default)s")
    add("--out", metavar="DIR", type=Path, default=Path("exam"), help="default: %(default)s")
    add("--force", action="store_true", help="replace files that exist")
    other = parser.add_argument_group("instead of writing an exam").add_mutually_exclusive_group()
    other.add_argument("--list", action="store_true", help="name the questions")
    other.add_argument("--start", metavar="FILE", type=Path, help="start a question of your own")
    other.add_argument("--check", action="store_true", help="try the questions on 200 seeds")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Do what the flags ask."""
    require_course("jinja2", "latex2mathml", "mdit_py_plugins", "text2qti", "yaml")
    if arguments.start:
        return _start(arguments.start.expanduser(), force=arguments.force)
    from hetanova_edu.questions import bundled

    seed = secrets.token_hex(4) if arguments.seed is None else arguments.seed
    recipes, title = _chosen(arguments, seed)
    if arguments.list:
        return _list(recipes or list(bundled().values()))
    if not recipes:
        raise InputError(
            "say which questions, with --chapters 2 3 4, --questions or --course. "
            "hetanova exam --list names them all."
        )
    if arguments.check:
        return _check(recipes)
    return _write(recipes, " ".join((arguments.title or "").split()) or title, seed, arguments)


def _chosen(arguments: argparse.Namespace, seed: str) -> tuple[list["Recipe"], str]:
    """Return the questions, and the default title. Flags that name questions overrule a course."""
    from hetanova_edu.questions import exam

    chapters, named, title = arguments.chapters or [], arguments.questions or [], "Exam"
    if arguments.course:
        from hetanova_edu.course.course_file import load_course

        course = load_course(arguments.course)
        title = course.title
        if not chapters and not named:
            chapters, own = course.chapters, course.folder / "questions"
            named = [own] if any(own.glob("[!_.]*.py")) else []
    if arguments.count is not None:
        if not chapters:
            raise InputError("--count picks from the chapters' questions, so it needs --chapters.")
        kept = exam.shorten(exam.choose(chapters, []), arguments.count, seed)
        chapters, named = [], [*(recipe.name for recipe in kept), *named]
    return exam.choose(chapters, named), title


def _write(recipes: list["Recipe"], title: str, seed: str, arguments: argparse.Namespace) -> int:
    from hetanova_edu.questions import exam

    count, out = arguments.versions, arguments.out.expanduser()
    if not 1 <= count <= len(exam.VERSIONS):
        raise InputError(f"--versions must be from 1 to {len(exam.VERSIONS)}, not {count}.")
    if out.is_file():
        raise InputError(f"--out needs a folder, and {out} is a file.")
    pools = [exam.draw(recipe, seed, count) for recipe in recipes]
    files = exam.files(pools, arguments.format, title, seed)
    if not arguments.force:
        exam.refuse_overwriting(out / name for name in files)
    write_files({out / name: content for name, content in files.items()})

    print(f"Wrote {listing(files, 8)} in {out}.")
    points = sum(pool[0].points for pool in pools)
    print(f"Questions: {len(pools)}. Points: {points}. Versions: {count}.")
    print(f'The seed is "{seed}". Keep it secret: anyone who has it can make the key.')
    print(NEXT_STEP[arguments.format])
    if arguments.format != "paper" and any(pool[0].tables for pool in pools):
        print("Students will need the book's tables of critical values.")
    earlier = [*out.glob("exam-?.html"), *out.glob("key-?.html"), *out.glob("quiz-*")]
    if left := sorted(path.name for path in earlier if path.name not in files):
        print(f"Left from an earlier run, and not covered by answers.csv: {listing(left)}.")
    return 0


def _list(recipes: list["Recipe"]) -> int:
    from hetanova_edu.questions import Number

    width = max(len(recipe.name) for recipe in recipes)
    print(f"Chapter  {'Name':{width}}  Points  Kind         Title")
    for recipe in recipes:
        question = recipe.version("list")
        calculates = any(isinstance(part, Number) for part in question.parts)
        kind = "calculation" if calculates else "judgement"
        chapter = recipe.chapter or ""
        print(
            f"{chapter:>7}  {recipe.name:{width}}  {question.points:6}  {kind:11}  {recipe.title}"
        )
    return 0


def _check(recipes: list["Recipe"]) -> int:
    from hetanova_edu.questions.checking import check, describe

    failed = False
    for recipe in recipes:
        try:
            print(f"✓ {recipe.name}: {describe(check(recipe))}.")
        except InputError as fault:
            print(f"✗ {fault}")
            failed = True
    if not failed:
        print(
            "No faults. No listed mistake earns points, and a seed always gives the same version. "
            "Whether the answers are right is for you to check, in a key."
        )
    return int(failed)


def _start(path: Path, *, force: bool) -> int:
    from hetanova_edu.course.sources import course_root

    if path.suffix != ".py":
        raise InputError(f"a question's file must end in .py, as in {path / 'my_question.py'}.")
    if path.exists() and not force:
        raise InputError(f"{path} exists already. Name another file, or add --force.")
    write_file(path, (course_root() / "exercises" / "questions" / "_example.py").read_bytes())
    print(f'Wrote {path}. When you have changed it: hetanova exam --check --questions "{path}"')
    return 0
