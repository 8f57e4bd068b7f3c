"""Turn an assignment into nbgrader's, the student's or the solved notebook."""

import json
import re
from collections.abc import Iterator

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.preprocessors import ClearSolutions, ComputeChecksums, LockCells

from hetanova_edu.course.sources import course_root
from hetanova_edu.homework.assignment import SOLUTION, Assignment
from hetanova_edu.homework.ids import check_id

STUB = "# YOUR CODE HERE"
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
SETUP = """\
import numpy as np
import pandas as pd
from scipy import stats

import hetanova_edu as he
from hetanova_edu.homework import Homework

homework = Homework({}, STUDENT_ID, version={}{})
homework"""
# Colab hides the code of a cell that has a title, and JupyterLab that of one marked as hidden.
PACKED = (
    '# @title Set-up: run this cell, which holds your data and the checks\nPACKED = """\n{}"""\n'
)
HIDDEN = {"jupyter": {"source_hidden": True}, "cellView": "form"}
SETUP_CALL = re.compile(
    r'(?m)^homework = Homework\(([1-9]\d?|"[\w-]+"), .+?, version=([1-9]\d?|"\w+")[,)]'
)


def id_line(student: str) -> str:
    """Return the code that sets a student's ID."""
    return f"STUDENT_ID = {json.dumps(check_id(student), ensure_ascii=False)}"


def issued_as(code: str) -> tuple[int | str, int | str] | None:
    """Return the assignment and the version that a set-up cell names; None for any other code.

    Examples
    --------
    >>> issued_as("homework = Homework(3, STUDENT_ID, version=1)")
    (3, 1)
    """
    found = SETUP_CALL.search(code)
    return (json.loads(found[1]), json.loads(found[2])) if found else None


def source_copy(assignment: Assignment, student: str) -> NotebookNode:
    """Return the notebook as nbgrader wants it in ``source/``: solutions marked, checks scored."""
    instructions = (course_root() / "exercises" / "instructions.md").read_text(encoding="utf-8")
    title, *introduction = assignment.introduction
    call = json.dumps(assignment.id), json.dumps(assignment.version)
    if assignment.number:
        setup = new_code_cell(SETUP.format(*call, ""))
    else:  # The students' install lacks this assignment, so the notebook carries it.
        code = PACKED.format(assignment.pack()) + SETUP.format(*call, ", packed=PACKED")
        setup = new_code_cell(code, metadata=HIDDEN)
    cells = [
        _marked(new_markdown_cell(f"{title}\n\n{instructions.strip()}"), "title"),
        # Not nbgrader's to strip or restore: in a copy shared by a class, each student edits it.
        new_code_cell(id_line(student), id="student", metadata={"deletable": False}),
        _marked(setup, "setup"),
        *_cells(0, introduction),
    ]
    for number, question in assignment.questions.items():
        check = new_code_cell(f"homework.check({number})")
        cells += [*_cells(number, question.pieces), _marked(check, f"q{number}", question.points)]
    issued = {"assignment": assignment.id, "version": assignment.version}
    metadata = {"kernelspec": KERNEL, "hetanova_homework": issued | {"student": check_id(student)}}
    notebook: NotebookNode = new_notebook(cells=cells, metadata=metadata)
    return notebook


def _cells(number: int, pieces: list[str]) -> Iterator[NotebookNode]:
    for count, piece in enumerate(pieces, start=1):
        code = piece.removeprefix("```python\n").removesuffix("\n```")
        kind = "text" if code == piece else "answer" if SOLUTION.search(code) else "given"
        cell = new_markdown_cell(piece) if kind == "text" else new_code_cell(code)
        yield _marked(cell, f"q{number}-{kind}-{count}", solution=kind == "answer")


def _marked(cell: NotebookNode, name: str, points: int = 0, solution: bool = False) -> NotebookNode:
    cell.id = name
    cell.metadata.nbgrader = {
        "schema_version": 3,
        "grade_id": name,
        "solution": solution,
        "locked": not solution,
        "grade": points > 0,
        **({"points": points} if points else {}),
    }
    return cell


def student_copy(assignment: Assignment, student: str) -> NotebookNode:
    """Return the notebook with its solutions stripped and the given cells locked, by nbgrader."""
    notebook = source_copy(assignment, student)
    ClearSolutions(code_stub={"python": STUB}).preprocess(notebook, {})
    for cell in notebook.cells:
        # Outside a function, the lines "name = ..." already show where the answers go.
        cell.source = cell.source.replace(f"\n{STUB}", "").rstrip()
    return _locked(notebook)


def solved_copy(assignment: Assignment, student: str) -> NotebookNode:
    """Return the notebook with its solutions in place of the placeholders."""
    notebook = source_copy(assignment, student)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            scaffold = r"(?m)^(\w+ = \.\.\..*| *### (BEGIN|END) SOLUTION)$\n?"
            cell.source = re.sub(scaffold, "", cell.source).strip()
    return _locked(notebook)


def _locked(notebook: NotebookNode) -> NotebookNode:
    for step in (LockCells(), ComputeChecksums()):
        step.preprocess(notebook, {})
    return notebook
