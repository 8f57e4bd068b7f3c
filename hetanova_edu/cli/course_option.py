"""``--course``, and what else ``book`` and ``lab`` must know of their sources before they start."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from hetanova_edu.errors import InputError

if TYPE_CHECKING:
    from nbformat import NotebookNode

    from hetanova_edu.course.course_file import Course


def add_course_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--course``."""
    parser.add_argument(
        "--course", metavar="DIR", type=Path, help="a teacher's folder, which holds course.yml"
    )


def read_course(arguments: argparse.Namespace) -> "Course | None":
    """Read the course, if there is one, and mention each source that will not be used."""
    from hetanova_edu.course.course_file import COURSE_FILE, load_course
    from hetanova_edu.course.sources import course_root, other_copy
    from hetanova_edu.course.staging import unlisted_files

    if copy := other_copy():
        print(
            f"This uses the book in {course_root()}, and not the copy in {copy}. For that copy, "
            "run the command there with 'python3 run.py' in place of 'hetanova'."
        )
    if arguments.course is None:
        if Path(COURSE_FILE).is_file():
            print(f"This is the whole book. For the {COURSE_FILE} here, add --course .")
        return None
    course = load_course(arguments.course)
    for name, path in course.replacements.items():
        print(f"{path} replaces our {name}.")
    for note in unlisted_files(course):
        print(note)
    return course


def homework_for(course: "Course | None") -> dict[str, "NotebookNode"]:
    """Return a practice copy of each assignment, by its path in a student's folder."""
    from hetanova_edu.homework import practice_notebooks
    from hetanova_edu.homework.assignment import find_assignment
    from hetanova_edu.homework.ids import PRACTICE
    from hetanova_edu.homework.notebooks import student_copy

    if course is None:
        return {f"homework/{name}": one for name, one in practice_notebooks().items()}
    notebooks = {}
    for which in course.assignments:
        try:
            assignment = find_assignment(which)
            path, notebook = f"homework/{assignment.name}.ipynb", student_copy(assignment, PRACTICE)
        except Exception as error:  # The teacher's own code may raise anything.
            raise InputError(
                f"the assignment {which} has a fault: {error}\n"
                f'To find it, run: hetanova homework check "{which}"'
            ) from None
        if path in notebooks:
            raise InputError(
                f"two assignments are named {assignment.name}. Rename {which} in its text.md."
            )
        notebooks[path] = notebook
    return notebooks
