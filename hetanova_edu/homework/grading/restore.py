"""Find a notebook's ID, and turn its cells into steps to run, with the given code put back.

Editors drop metadata and students change cells, so a submitted cell counts only as the student's
own code. Given code and checks always come from the copy that was handed out. The notebook's cells
run in their own order, and what is put back takes no number, so that ``Out[4]`` keeps its meaning.
"""

import ast
import contextlib
import re
from collections.abc import Sequence
from typing import NamedTuple

from nbformat import NotebookNode

from hetanova_edu.homework.grading.submission import Cell
from hetanova_edu.homework.ids import check_id
from hetanova_edu.homework.notebooks import id_line, issued_as

ID_LINE = re.compile(r"^\s*STUDENT_ID *= *(.+)", re.MULTILINE)


class Step(NamedTuple):
    """One thing for the worker to do. `kind` is a method of `worker.Notebook`, or ``failed``."""

    kind: str
    question: str = ""
    source: str = ""


def typed_id(cells: Sequence[Cell]) -> str:
    """Return the ID that the notebook's text sets, if any. Only running it can tell for certain."""
    typed = ""
    for cell in (cell for cell in cells if cell.is_code):
        for value in ID_LINE.findall(cell.source):
            with contextlib.suppress(Exception):  # Not a literal, or not an ID.
                typed = check_id(ast.literal_eval(value.strip()))
        if typed and issued_as(cell.source):
            break
    return typed


def restore(
    cells: Sequence[Cell], blank: NotebookNode, student: str, notes: list[str]
) -> list[Step]:
    """Return the steps that grade these cells, noting what had to be put back.

    `student` serves only if the notebook, as it runs, sets no ID.
    """
    handed_out = {cell.id: cell for cell in blank.cells if "nbgrader" in cell.metadata}
    order = list(handed_out)
    locked = {n: c.source.strip() for n, c in handed_out.items() if c.metadata.nbgrader.locked}
    by_text = {source: name for name, source in locked.items()}
    code = [name for name, cell in handed_out.items() if cell.cell_type == "code"]
    given = [name for name in code if name in locked]
    checks = [name for name in code if handed_out[name].metadata.nbgrader.grade]

    # A copied or split cell inherits its metadata. The original is the last that is unchanged.
    place: dict[str, int] = {}
    for index, cell in enumerate(cells):
        names = [*cell.names, by_text.get(cell.source.strip())]
        name = next((name for name in names if name in order), None)
        if name is not None and (name not in place or name == names[-1]):
            place[name] = index
    changed = [n for n in given if n in place and cells[place[n]].source.strip() != locked[n]]
    as_text = [n for n in code if n not in given and n in place and not cells[place[n]].is_code]
    lost = [name for name in given if name not in place]
    for text, found in [
        ("Given cells differed from the assignment's, and were restored", changed),
        ("Cells were missing, and have been put back", lost),
        ("Answer cells had been turned into text, and were not run", as_text),
    ]:
        questions = (n.split("-")[0] if re.match("q[1-9]", n) else "set-up" for n in found)
        if found:
            notes.append(f"{text}: {', '.join(dict.fromkeys(questions))}.")

    def position(name: str) -> float:
        """Put a lost check after any work on its question, and lost given code before it."""
        at = order.index(name)
        if name in place:
            return place[name] + 0.1  # After whatever the student typed into it.
        if name in checks:
            return min((place[n] for n in order[at:] if n in place), default=len(cells)) - 0.25
        return max((place[n] for n in order[:at] if n in place), default=-1) + 0.25

    intact = {place[name]: name for name in given if name in place and name not in changed}
    placed: list[tuple[float, Step]] = []
    for name in given:
        is_intact = name in intact.values()
        if name in checks:
            placed.append((position(name), Step("check", name, locked[name] if is_intact else "")))
        elif is_intact:
            placed.append((position(name), Step("given", "", locked[name])))
        elif name != "setup":
            placed.append((position(name), Step("restored", "", locked[name])))
    if "setup" in place:
        placed.append((place["setup"] - 0.1, Step("require_id", "", student)))
    placed += [
        (index, Step("own", "", cell.source))
        for index, cell in enumerate(cells)
        if cell.is_code and cell.source.strip() and index not in intact
    ]
    setup = Step("setup", "", f"{id_line(student)}\n{locked['setup']}")
    body = [step for _, step in sorted(placed, key=lambda item: item[0])]
    return [setup, *body, *(Step("recheck", name) for name in checks)]
