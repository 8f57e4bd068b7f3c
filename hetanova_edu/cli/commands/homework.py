"""``hetanova homework``: hand out assignments, grade them, or add them to an nbgrader course."""

import argparse
from collections.abc import Iterable, Mapping
from pathlib import Path
from statistics import mode
from typing import TYPE_CHECKING

from hetanova_edu.cli import own_assignments
from hetanova_edu.cli.commands import Subparsers
from hetanova_edu.cli.extras import require_course
from hetanova_edu.errors import InputError, check_count, check_positive, listing
from hetanova_edu.writing import check_writable, write_files

if TYPE_CHECKING:
    from nbformat import NotebookNode

    from hetanova_edu.homework.roster import Roster

ROSTER = "IDs one to a line, a table, or an export from Canvas, Moodle or Blackboard"
WARNING = "This runs the students' code with your rights. The manual says how to isolate it."


def register(subparsers: Subparsers) -> None:
    """Add the command and its actions."""
    summary = "hand out and grade the assignments"
    parser = subparsers.add_parser("homework", help=summary, description=summary)
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    def action(name: str, summary: str, epilog: str | None = None) -> argparse.ArgumentParser:
        added = actions.add_parser(name, help=summary, description=summary, epilog=epilog)
        if name != "export":
            added.add_argument(
                "number", metavar="N", help="a number, or your own assignment's folder"
            )
        added.add_argument("--force", action="store_true", help="replace files that exist")
        return added

    new = action("new", "write an assignment for one student, or for a whole roster")
    who = new.add_mutually_exclusive_group(required=True)
    who.add_argument("--student", metavar="ID", help="the ID from which the data are derived")
    who.add_argument("--roster", metavar="FILE", type=Path, help=ROSTER)
    new.add_argument("--column", metavar="NAME", help="the roster's column of IDs")
    new.add_argument("--out", type=Path, required=True, help="FILE.ipynb, or a roster's folder")
    new.add_argument("--solved", action="store_true", help="include the solutions")
    new.set_defaults(run=_new)

    grade = action("grade", "grade the notebooks that were handed in", WARNING)
    grade.add_argument("folder", metavar="FOLDER", type=Path, help="a folder or a zip file")
    grade.add_argument(
        "--out",
        type=Path,
        default=Path("grades.csv"),
        help="NAME.csv or NAME.xlsx; feedback goes in NAME-feedback (default: %(default)s)",
    )
    grade.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=int,
        default=60,
        help="the limit for each cell (default: %(default)s)",
    )
    grade.add_argument("--roster", metavar="FILE", type=Path, help=ROSTER)
    grade.add_argument("--column", metavar="NAME", help="the roster's column of IDs")
    grade.add_argument(
        "--grade-column",
        metavar="NAME",
        help="the platform's column for the marks (default: 'Homework N')",
    )
    grade.add_argument(
        "--out-of", metavar="POINTS", type=float, help="scale the platform's marks to this total"
    )
    grade.set_defaults(run=_grade)

    export = action("export", "add the assignments to an nbgrader course")
    export.add_argument("source", metavar="SOURCE", type=Path, help="the course's source folder")
    export.add_argument(
        "numbers", metavar="N", nargs="*", help="numbers or your own folders (default: all numbers)"
    )
    export.set_defaults(run=_export)
    own_assignments.register(actions, _roster)


def _new(arguments: argparse.Namespace) -> int:
    require_course("nbgrader")
    from hetanova_edu.homework.assignment import find_assignment
    from hetanova_edu.homework.grading.pages import file_stem
    from hetanova_edu.homework.notebooks import solved_copy, student_copy

    found, out = find_assignment(arguments.number), arguments.out
    if roster := _roster(arguments):
        if out.suffix.lower() == ".ipynb" or out.is_file():
            raise InputError("with --roster, --out is a folder, which gets a notebook for each ID.")
        ending = "-solved.ipynb" if arguments.solved else ".ipynb"
        owners = {out / f"{file_stem(found, one.id)}{ending}": one.id for one in roster.students}
    elif out.suffix.lower() != ".ipynb" or out.is_dir():
        raise InputError(f"--out must be a file name that ends in .ipynb, not {out}.")
    else:
        owners = {out: arguments.student}
    make = solved_copy if arguments.solved else student_copy
    _write({path: make(found, student) for path, student in owners.items()}, arguments.force)
    for path, student in owners.items():
        print(f"Wrote {path} for {student}")
    return 0


def _export(arguments: argparse.Namespace) -> int:
    require_course("nbgrader")
    from hetanova_edu.homework.assignment import all_assignments, find_assignment
    from hetanova_edu.homework.ids import PRACTICE
    from hetanova_edu.homework.notebooks import source_copy

    source = arguments.source
    if (source / "nbgrader_config.py").exists() or (source / "source").is_dir():
        source /= "source"  # They named the course itself.
    found = list(map(find_assignment, arguments.numbers)) or all_assignments()
    notebooks = {
        source / one.name / f"{one.name}.ipynb": source_copy(one, PRACTICE) for one in found
    }
    _write(notebooks, arguments.force)
    print(f"Wrote {listing(one.name for one in found)} to {source}.")
    print(f"Next, in the course's folder: nbgrader generate_assignment {found[0].name}")
    return 0


def _grade(arguments: argparse.Namespace) -> int:
    require_course("nbgrader", "ipykernel")
    from hetanova_edu.homework.assignment import find_assignment
    from hetanova_edu.homework.grading import collect, other_ids, pages, run, students, tables

    assignment, out = find_assignment(arguments.number), arguments.out
    timeout = check_count("timeout", arguments.timeout)
    out_of = None if arguments.out_of is None else check_positive("--out-of", arguments.out_of)
    if out.suffix.lower() not in (".csv", ".xlsx") or out.is_dir():
        raise InputError(f"--out must be a file name that ends in .csv or .xlsx, not {out}.")
    files, column, roster = [out], None, _roster(arguments)
    if roster and roster.platform.name:
        title = f"Homework {assignment.number}" if assignment.number else assignment.title
        titles = [arguments.grade_column] if arguments.grade_column else [title, assignment.title]
        column = tables.find_column(roster, titles)
        files.append(out.with_name(f"{out.stem}-{roster.platform.name.lower()}.csv"))
    elif arguments.grade_column or out_of:
        raise InputError("--grade-column and --out-of go with a platform's export as --roster.")
    if roster and any(path.exists() and path.samefile(arguments.roster) for path in files):
        raise InputError(f"this would replace the roster, {arguments.roster}. Change --out.")
    feedback = out.with_name(f"{out.stem}-feedback")
    _protect([*files, feedback], arguments.force)
    submissions, others = collect.collect(arguments.folder)
    for path in [*files, feedback / "index.html"]:
        check_writable(path)

    if others:
        print(f"Not notebooks, so not graded: {listing(others, most=200)}")
    print(f"Grading {assignment.title}. {WARNING}", flush=True)
    for count, done in enumerate(run.grade(assignment, submissions, timeout), start=1):
        score = f"{done.score} of {tables.total(done.assignment)}" if done.assignment else "0"
        print(f"[{count}/{len(submissions)}] {done.file}: {score}.", *done.notes, flush=True)
    rows = students.class_rows(submissions, others, roster)
    other_ids.note_other_ids(rows)

    usual = mode([one.assignment for one in rows if one.assignment] or [assignment])
    contents: dict[Path, str | bytes] = {out: tables.grades_file(out, rows, usual)}
    said = [
        f"Wrote {out} (rows with a note to read: {sum(bool(row.note) for row in rows)}) "
        f"and {feedback / 'index.html'}"
    ]
    if roster and column:
        scale = out_of or tables.total(usual)
        contents[files[1]], advice = tables.import_file(files[1], roster, column, rows, scale)
        said += advice
    for name, page in pages.feedback_pages(submissions, rows, usual).items():
        contents[feedback / name] = page
    write_files(contents, remove=pages.earlier_pages(feedback))
    print(*said, sep="\n")
    return 0


def _roster(arguments: argparse.Namespace) -> "Roster | None":
    """Read the roster, if there is one, and say how it was understood."""
    from hetanova_edu.homework.roster import read_roster

    if arguments.roster is None:
        if arguments.column is not None:
            raise InputError("--column goes with --roster.")
        return None
    roster = read_roster(arguments.roster, arguments.column)
    if roster.platform.name:
        print(
            f"Read {len(roster.students)} students from a {roster.platform.name} export, with IDs "
            f"from {roster.column!r} (--column changes that)."
        )
    if left_out := [repr(next(filter(None, row.values()))) for row in roster.skipped]:
        print(f"Not students: {listing(left_out)}.")
    return roster


def _protect(paths: Iterable[Path], force: bool) -> None:
    if (existing := [path for path in paths if path.exists()]) and not force:
        raise InputError(
            f"nothing was written, because this would replace {listing(existing, most=3)}. "
            "Choose another place, or add --force."
        )


def _write(notebooks: Mapping[Path, "NotebookNode"], force: bool) -> None:
    """Write them all, or none if one would replace a file that differs from it."""
    import nbformat

    contents = {path: f"{nbformat.writes(nb)}\n".encode() for path, nb in notebooks.items()}
    same = {path for path in contents if path.is_file() and path.read_bytes() == contents[path]}
    _protect((path for path in contents if path not in same), force)
    write_files({path: content for path, content in contents.items() if path not in same})
