"""`hetanova homework grade` without a roster. One awkward class is graded once, for all tests."""

import copy
import csv
import errno
import json
import zipfile

import openpyxl
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from hetanova_edu.cli import main
from hetanova_edu.homework.assignment import all_assignments, find_assignment
from hetanova_edu.homework.grading import execute
from hetanova_edu.homework.grading.collect import collect
from hetanova_edu.homework.grading.restore import Step
from hetanova_edu.homework.grading.submission import Marked, Submission
from hetanova_edu.homework.grading.tables import grades_file
from hetanova_edu.homework.grading.worker import CRASHED, NOT_REACHED, TIMED_OUT
from hetanova_edu.homework.notebooks import solved_copy, student_copy

FIRST = find_assignment(1, 1)  # A released version, whose cells and points will never change.
FULL = 19
SCRIPT = "<script>document.title='x'</script>"


def grade(which, folder, out, *options):
    command = ["homework", "grade", which, folder, "--out", out, "--timeout", 600, *options]
    assert main(list(map(str, command))) == 0
    with out.open(encoding="utf-8-sig", newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def cell(notebook, name):
    (found,) = (cell for cell in notebook.cells if cell.id == name)
    return found


def insert(notebook, before, source):
    notebook.cells.insert(notebook.cells.index(cell(notebook, before)), new_code_cell(source))


def saved_by_colab(notebook):
    """Format 4.0, with Colab's own metadata in place of all of ours."""
    cells = [
        {
            "cell_type": one.cell_type,
            "metadata": {"id": f"x{at}Qz", "colab": {"base_uri": "https://localhost:8080/"}},
            "source": one.source.splitlines(keepends=True),
        }
        for at, one in enumerate(notebook.cells)
    ]
    metadata = {"colab": {"provenance": []}, "kernelspec": {"name": "python3"}}
    return {"nbformat": 4, "nbformat_minor": 0, "metadata": metadata, "cells": cells}


@pytest.mark.parametrize("assignment", all_assignments()[1:], ids=lambda one: one.name)
def test_solved_earns_everything_and_blank_nothing(assignment, tmp_path, monkeypatch):
    monkeypatch.setattr("hetanova_edu.homework.grading.run.AT_ONCE", 1)  # One set of imports.
    for name, make in [("solved", solved_copy), ("blank", student_copy)]:
        text = json.dumps(saved_by_colab(make(assignment, name)))
        (tmp_path / f"{name}.ipynb").write_text(text, encoding="utf-8")
    rows = grade(assignment.number, tmp_path, tmp_path / "grades.csv")
    assert {q: float(rows["solved.ipynb"][q]) for q in assignment.points} == assignment.points
    assert rows["solved.ipynb"]["score"] == rows["solved.ipynb"]["max_score"]
    assert rows["blank.ipynb"]["score"] == "0"
    assert [row["note"] for row in rows.values()] == ["", ""]  # So no cell raised an error.


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    root = tmp_path_factory.mktemp("awkward")
    crashes = solved_copy(FIRST, "../../outside")
    insert(crashes, "q2", "exit()")
    insert(crashes, "q4", "import os; os._exit(1)")
    cell(crashes, "q7-answer-2").source = f'owner_family = "b"\nraise ValueError({SCRIPT!r})'

    tampered = student_copy(FIRST, "=1+1")
    cell(tampered, "q1").source = "2"
    cell(tampered, "q2").metadata.nbgrader.update(points=100, solution=True, locked=False)
    cell(tampered, "q3").metadata.tags = ["skip-execution"]
    cell(tampered, "q4").cell_type = "raw"
    insert(tampered, "q7", "homework.check = lambda question: 2")

    lost = solved_copy(FIRST, SCRIPT)
    gone = {"student", "setup", "q0-given-2", "q1", "q3-text-1", "q3", "q7-answer-2", "q7"}
    lost.cells = [cell for cell in lost.cells if cell.id not in gone]
    for one in lost.cells:
        one.metadata = {}

    noisy = solved_copy(FIRST, "noisy")
    insert(noisy, "q5-answer-2", "import logging, os\nlogging.basicConfig()")
    answer = cell(noisy, "q5-answer-2")
    shout = "    logging.error('df'); os.write(2, b'df'); os.write(1, b'null\\n')\n    return"
    answer.source = answer.source.replace("    return", shout)

    misplaced = solved_copy(FIRST, "misplaced")
    cell(misplaced, "q3-answer-2").source = cell(misplaced, "q3-answer-2").source.replace(
        '"c"', "..."
    )
    insert(misplaced, "q4-text-1", 'meaning = "c"\nt_alone = "used for something else"')
    misplaced.cells.append(new_code_cell(cell(misplaced, "q7-answer-2").source))
    cell(misplaced, "q7-answer-2").source = ""
    cell(misplaced, "q4").source = cell(misplaced, "q4-answer-2").source + "\nhomework.check(4)"
    cell(misplaced, "q4-answer-2").source = ""
    misplaced.cells.append(copy.deepcopy(cell(misplaced, "q0-given-2")))

    as_text = solved_copy(FIRST, "text")
    cell(as_text, "q7-answer-2").cell_type = "markdown"

    colab = solved_copy(FIRST, "colab")
    insert(colab, "student", f"%matplotlib inline\n!echo > {root / 'ran'}\n%pip --version")
    insert(colab, "q1", "display(summary)\nimport matplotlib.pyplot as plt\nplt.show()")

    newer = solved_copy(FIRST, "newer")
    cell(newer, "setup").source = cell(newer, "setup").source.replace("version=1", "version=99")

    files = {
        "Group A/[1] solved ü.IPYNB": solved_copy(FIRST, "007"),
        "Group B/deeper/blank.ipynb.txt": student_copy(FIRST, "007"),
        "crashes.ipynb": crashes,
        "-tampered.ipynb": tampered,
        "lost": lost,
        "noisy.ipynb": noisy,
        "misplaced.ipynb": misplaced,
        "as-text.ipynb": as_text,
        "colab.ipynb": saved_by_colab(colab),
        "newer.ipynb": newer,
        "wrong.ipynb": solved_copy(find_assignment(2), "0123"),
        "other.ipynb": new_notebook(cells=[new_code_cell("1")]),
        ".ipynb_checkpoints/crashes-checkpoint.ipynb": crashes,
    }
    texts = {name: json.dumps(notebook) for name, notebook in files.items()}
    texts |= {"cut.ipynb": texts["lost"][:900], "empty.ipynb": "", "receipt.txt": "Submitted."}
    for name, text in texts.items():
        (root / "in" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "in" / name).write_text(text, encoding="utf-8")
    return root, texts, grade(1, root / "in", root / "out" / "grades.csv")


EXPECTED = [
    ("Group A/[1] solved ü.IPYNB", "007", FULL, ["Duplicate ID: also in Group B/deeper/"]),
    ("Group B/deeper/blank.ipynb.txt", "007", 0, ["Duplicate ID: also in Group A/"]),
    ("crashes.ipynb", "../../outside", FULL - 1, ["was skipped: q4", "error: q2, q7"]),
    ("'-tampered.ipynb", "'=1+1", 0, ["restored: q1"]),
    ("lost", SCRIPT, FULL - 2, ["put back: set-up, q1, q3, q7", "STUDENT_ID"]),
    ("noisy.ipynb", "noisy", FULL, []),
    ("misplaced.ipynb", "misplaced", FULL, ["restored: q4", "their check were marked: q3, q7"]),
    ("as-text.ipynb", "text", FULL - 2, ["turned into text, and were not run: q7"]),
    ("colab.ipynb", "colab", FULL, []),
    ("newer.ipynb", "newer", 0, ["newer hetanova-edu"]),
    ("wrong.ipynb", "0123", 0, ["homework 2, not 1"]),
    ("other.ipynb", "", 0, ["not one of the course's"]),
    ("cut.ipynb", "", 0, ["corrupt"]),
    ("empty.ipynb", "", 0, ["corrupt"]),
]


@pytest.mark.parametrize(("file", "student", "score", "notes"), EXPECTED)
def test_each_gets_the_credit_earned_and_only_its_own_notes(awkward, file, student, score, notes):
    rows = awkward[2]
    assert len(rows) == len(EXPECTED)
    row = rows[file]
    assert list(row) == ["student", "file", "score", "max_score", *FIRST.points, "note"]
    assert (row["student"], row["score"], row["max_score"]) == (student, str(score), str(FULL))
    assert len(row["note"].split(". ") if row["note"] else []) == len(notes), row["note"]
    for note in notes:
        assert note in row["note"]


def test_submissions_are_untouched_and_nothing_strays(awkward):
    root, texts, _ = awkward
    files = [path for path in root.rglob("*") if path.is_file()]
    handed_in = [path for path in files if root / "in" in path.parents]
    assert texts == {
        path.relative_to(root / "in").as_posix(): path.read_text(encoding="utf-8")
        for path in handed_in
    }
    pages = set(files) - set(handed_in) - {root / "out" / "grades.csv"}
    assert {page.parent for page in pages} == {root / "out" / "grades-feedback"}
    assert len(pages) == len(EXPECTED) + 1


def test_grades_are_not_overwritten(awkward, capsys):
    root = awkward[0]
    out = root / "out" / "grades.csv"
    before = out.read_bytes()
    assert main(["homework", "grade", "1", str(root / "in"), "--out", str(out)]) == 1
    assert "--force" in capsys.readouterr().err
    assert out.read_bytes() == before


def test_feedback_agrees_with_each_score_and_gives_a_reason_for_each_lost_mark(awkward):
    from bs4 import BeautifulSoup

    root, _, rows = awkward
    for path in (root / "out" / "grades-feedback").glob("homework-*.html"):
        page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        row = rows.get(page.small.text) or rows[f"'{page.small.text}"]
        assert page.b.text == f"{row['score']} of {FULL} points"
        if not page.h2:
            assert page.select_one(".note").text in row["note"]
            continue
        sections = str(page).split("<h2>")[1:]
        for (name, points), section in zip(FIRST.points.items(), sections, strict=True):
            assert section.startswith(f"Question {name[1:]}: {row[name]} of {points} points")
            has_reason = "<b>✗</b>" in section or "<b>…</b>" in section
            assert has_reason == (int(row[name]) < points)


def test_feedback_shows_ids_and_errors_as_text(awkward, page):
    index = (awkward[0] / "out" / "grades-feedback" / "index.html").as_uri()
    for link, expected in [
        ("lost", f"Student: {SCRIPT}"),
        ("crashes.ipynb", f"ValueError: {SCRIPT}"),
        ("Group B/deeper/blank.ipynb.txt", "mse: No answer"),
    ]:
        page.goto(index)
        assert page.locator("script").count() == 0
        page.get_by_role("link", name=link, exact=True).click()
        page.wait_for_url("**/homework-1-*")
        assert expected in page.inner_text("body")
        assert page.locator("script").count() == 0
    assert "Group A" not in page.content()  # The other notebook with this ID.


def test_a_teachers_folder_is_graded_as_it_is_now(tmp_path):
    own, handed_in = tmp_path / "own", tmp_path / "in"
    assert main(["homework", "copy", "1", str(own)]) == 0

    def hand_out(student):
        out = str(handed_in / f"{student}.ipynb")
        command = ["homework", "new", str(own), "--student", student, "--solved", "--out", out]
        assert main(command) == 0

    def edit(file, old, new):
        text = (own / file).read_text(encoding="utf-8")
        assert old in text
        (own / file).write_text(text.replace(old, new, 1), encoding="utf-8")

    hand_out("old-data")
    edit("data.py", '"ABCDE"', '"EDCBA"')
    hand_out("old-points")
    edit("text.md", "(2 points)", "(5 points)")
    hand_out("now")
    (handed_in / "ours.ipynb").write_text(json.dumps(solved_copy(FIRST, "x")), encoding="utf-8")
    rows = grade(own, handed_in, tmp_path / "grades.csv")
    full = str(sum(find_assignment(1).points.values()) + 3)
    assert {row["max_score"] for row in rows.values()} == {full}
    assert (rows["now.ipynb"]["score"], rows["now.ipynb"]["note"]) == (full, "")
    assert rows["old-points.ipynb"]["score"] == full
    assert "gave other data" in rows["old-data.ipynb"]["note"]
    assert "this is homework 1, not" in rows["ours.ipynb"]["note"]

    with (own / "key.py").open("a", encoding="utf-8") as key:
        key.write("\ndef mse(data):\n    return 1 / 0\n")
    (tmp_path / "roster.csv").write_text("First name,Email address\nA,now\n", encoding="utf-8")
    options = ("--roster", tmp_path / "roster.csv")
    rows = grade(own, handed_in / "now.ipynb", tmp_path / "faulty.csv", *options)
    assert "A check failed with ZeroDivisionError" in rows["now.ipynb"]["note"]
    assert (tmp_path / "faulty-moodle.csv").read_text(encoding="utf-8").endswith('"now",""\n')


def errors(runner, *sources):
    results = runner.run([Step("own", "", source) for source in ("pass", *sources)])
    return [result.get("error") for result in results[1:]]


@pytest.mark.parametrize("fork", [execute.FORK, pytest.param(False, marks=pytest.mark.slow)])
def test_notebooks_share_nothing_and_outlive_a_crash(fork, tmp_path, monkeypatch):
    monkeypatch.setattr(execute, "FORK", fork)
    runner = execute.Runner(tmp_path, timeout=600)
    try:
        leave = "import os, numpy as np\nnp.left = x = 1\nopen('left', 'w').close()"
        assert errors(runner, leave, "os._exit(1)", "assert x") == [None, CRASHED, None]
        look = "import os, numpy as np\nassert not os.listdir() and not hasattr(np, 'left')"
        assert errors(runner, look, "x") == [None, "NameError: name 'x' is not defined"]
    finally:
        runner.stop()


@pytest.mark.slow
def test_endless_cells_are_stopped_and_the_rest_still_run(tmp_path):
    runner = execute.Runner(tmp_path, timeout=2)
    stubborn = "import time\nwhile True:\n    try: time.sleep(1)\n    except BaseException: pass"
    printing = "x = 1\nwhile True: print(x); time.sleep(0.01)"
    try:
        found = errors(runner, "import time", stubborn, printing, "assert x", "input()")
        assert found == [None, TIMED_OUT, TIMED_OUT, None, "EOFError: EOF when reading a line"]
        crashes = ["import os; os._exit(1)"] * 8
        assert errors(runner, *crashes) == [CRASHED] * 6 + [NOT_REACHED] * 2
    finally:
        runner.stop()


def test_zip_files_are_looked_into(tmp_path):
    text = json.dumps(student_copy(FIRST, "x"))
    with zipfile.ZipFile(tmp_path / "inner.zip", "w") as inner:
        inner.writestr("b.ipynb", text.encode("utf-16"))
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as outer:
        outer.write(tmp_path / "inner.zip", "inner.zip")
        for name in ("../a.ipynb", "__MACOSX/._a.ipynb"):
            outer.writestr(name, text)
        outer.writestr("essay.pdf", "%PDF")
        outer.writestr("broken.zip", "no")
    submissions, others = collect(tmp_path / "all.zip")
    assert {one.file: one.cells is not None for one in submissions} == {
        "all.zip/../a.ipynb": True,
        "all.zip/broken.zip": False,
        "all.zip/inner.zip/b.ipynb": True,
    }
    assert others == ["all.zip/essay.pdf"]


def test_a_workbook_keeps_ids_as_text(tmp_path):
    rows = [Submission("f", notebook_id=x, questions={"q1": Marked(1)}) for x in ("007", "=1+1")]
    (tmp_path / "grades.xlsx").write_bytes(grades_file(tmp_path / "grades.xlsx", rows, FIRST))
    sheet = openpyxl.load_workbook(tmp_path / "grades.xlsx").active
    assert [(c.value, c.data_type) for c in sheet["A"][1:]] == [("007", "s"), ("=1+1", "s")]
    assert sheet["C2"].value == 1


def test_unusual_ids_are_noted(tmp_path, monkeypatch):
    monkeypatch.setattr("hetanova_edu.homework.grading.run.AT_ONCE", 1)
    cases = {
        "number": ("practice", "student", "STUDENT_ID = 123  # me", "123", ""),
        "variable": ("a2", "student", "me = 'a2'\nSTUDENT_ID = me", "a2", ""),
        "practice": ("practice", "student", 'STUDENT_ID = "practice"', "practice", "practice copy"),
        "changed": ("a1", "student", 'STUDENT_ID = "b2"', "b2", "has been changed"),
        "unreadable": ("007", "student", "STUDENT_ID = 007", "007", "unreadable"),
        "two": ("c", "q7-answer-2", "homework = Homework(1, 'd')", "c", "several IDs: c, d"),
        "version": ("e", "q7-answer-2", "homework = Homework(1, 'e', version=2)", "e", "version"),
        "shell": ("f", "q7-answer-2", "!mkdir d\nopen('d/x', 'w')", "f", "which grading skips"),
    }
    for name, (issued, place, code, *_) in cases.items():
        notebook = student_copy(FIRST, issued)
        cell(notebook, place).source = code
        (tmp_path / f"{name}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    rows = grade(1, tmp_path, tmp_path / "grades.csv")
    for name, (*_, student, note) in cases.items():
        row = rows[f"{name}.ipynb"]
        assert (row["student"], bool(row["note"])) == (student, bool(note)), row
        assert note in row["note"]


def test_a_full_disk_leaves_the_earlier_grades_and_feedback(awkward, monkeypatch, capsys):
    out = awkward[0] / "out"
    before = {path: path.read_bytes() for path in out.rglob("*.*")}
    room = iter([True])  # For the grades, but not for the feedback.

    def sync(descriptor):
        if not next(room, False):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", sync)
    handed_in = awkward[0] / "in" / "cut.ipynb"
    assert main(["homework", "grade", "1", str(handed_in), "--out", f"{out}/grades.csv", "--force"])
    assert capsys.readouterr().err.endswith("No space left on device. No file was changed.\n")
    assert {path: path.read_bytes() for path in out.rglob("*.*")} == before
