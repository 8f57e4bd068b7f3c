"""Start an assignment of one's own, and try it on many students before handing it out."""

import contextlib
import io
import itertools
import re
import traceback
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from nbformat import NotebookNode

from hetanova_edu.errors import InputError
from hetanova_edu.homework.answers import Band, Number, Part
from hetanova_edu.homework.assignment import FILES, Assignment
from hetanova_edu.homework.checker import Homework
from hetanova_edu.homework.function import Function
from hetanova_edu.homework.ids import slug
from hetanova_edu.homework.notebooks import solved_copy, student_copy
from hetanova_edu.homework.verdict import Remark, Verdict
from hetanova_edu.writing import write_files

copy_for = cache(Homework)  # Working out a key may take a simulation.


def copy_assignment(assignment: Assignment, folder: Path) -> None:
    """Write an assignment into a new folder, and name it after the folder."""
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise InputError(
            f"Nothing was written, because {folder} exists already. Name a new folder."
        )
    name = slug(folder.resolve().name).replace("_", "-")
    name = name if name[0].isalpha() else f"homework-{name.strip('-')}"
    text = re.sub("name: .*", f"name: {name}", assignment.files["text.md"], count=1)
    files = {**assignment.files, "text.md": text}
    write_files({folder / file: files[file] for file in FILES})


def run(notebook: NotebookNode, variables: dict[str, Any]) -> list[Verdict]:
    """Run a notebook in an empty folder, and return each check's verdict at the end."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    checks = [cell for cell in cells if re.fullmatch(r"q\d+", cell.id)]
    with (
        TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        contextlib.redirect_stdout(io.StringIO()),
    ):
        for cell in (cell for cell in cells if cell not in checks):
            exec(compile(cell.source, f"the notebook's cell {cell.id}", "exec"), variables)
            plt.close("all")
        return [eval(cell.source, variables) for cell in checks]


def faults(assignment: Assignment, student: str, values: dict[str, Any]) -> Iterator[str]:
    """Describe whatever is wrong with one student's copy, and put its solution in `values`."""
    try:
        if str(assignment.draw(student)) != str(assignment.draw(student)):
            yield "data.py: an ID's data are not the same each time. Draw only from the stream."
        for verdict in run(solved_copy(assignment, student), {}):
            values |= verdict.values
            for name, status, message, *_ in verdict.remarks:
                if status != "right":
                    yield f"{name}: the solution in text.md loses marks. {message}"
        for verdict in run(student_copy(assignment, student), {}):
            for name in (one.name for one in verdict.remarks if one.status != "unanswered"):
                yield f"{name}: a blank notebook answers it. Does a given cell set it?"
        homework = copy_for(assignment, student)
        for name in assignment.shares:
            yield from (f"{name}: {fault}" for fault in key_faults(homework.part(name)))
    except Exception as error:  # The teacher's code may raise anything.
        frames = traceback.extract_tb(error.__traceback__)
        own = [
            f for f in frames if f.filename.startswith((f"{assignment.name}/", "the notebook's"))
        ]
        where = f"{own[-1].filename}, line {own[-1].lineno}: " if own else ""
        yield f"{where}{type(error).__name__}: {error}"


def key_faults(part: Part) -> Iterator[str]:
    """Describe each close decision, each mistake that would earn marks, and a broken link."""
    for statistics, threshold, *margin in part.decided_by:
        band = threshold if isinstance(threshold, Band) else Band.around(threshold, 0)
        slack = (margin[0] if margin else 0.02) * np.abs(band.value)
        if np.any((band.low - slack <= statistics) & (statistics <= band.high + slack)):
            yield "a decision lies near its threshold. Have data.py reject such data."
    wrong: dict[str, Any] = {}
    if isinstance(part, Function):
        wrong = {why: [band.value for band in bands] for why, bands in part.slipped.items()}
    elif isinstance(part, Number):
        wrong = {why: Band.of(value).value for why, value in (part.mistakes or {}).items()}
    yield from (
        f"this mistake earns marks: {why}" for why in wrong if part.matches(wrong[why], part.right)
    )
    if part.section and not Remark("", "wrong", "", part.section).place():
        yield f"the book has no section labelled {part.section!r}."


def pasted_share(assignment: Assignment, solutions: dict[str, dict[str, Any]]) -> float:
    """Return the mean share of the points, functions aside, that another student's values earn."""
    pasted = [
        (copy_for(assignment, student).is_right(name, value), assignment.shares[name])
        for student, other in itertools.permutations(solutions, 2)
        for name, value in solutions[other].items()
    ]
    return sum(right * points for right, points in pasted) / (sum(p for _, p in pasted) or 1)


def undeclared(assignment: Assignment) -> list[str]:
    """Name the choices and lists whose keys do not say what decides them."""
    homework = copy_for(assignment, "s1")
    parts = {name: homework.part(name) for name in assignment.shares}
    return [
        k for k, v in parts.items() if not isinstance(v, Number | Function) and not v.decided_by
    ]
