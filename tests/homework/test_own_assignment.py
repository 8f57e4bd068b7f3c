"""A teacher copies or starts an assignment, changes it, checks it, hands it out and grades it."""

import csv
import json
import shutil
import subprocess
import sys

import nbformat
import pytest

from hetanova_edu.cli import main
from hetanova_edu.homework import Homework
from hetanova_edu.homework.assignment import Assignment, find_assignment, unpack

pytestmark = pytest.mark.usefixtures("quick")

EXTRAS = ["nbgrader", "nbformat", "nbclient", "jupyter_book", "myst_nb", "jupyter_client", "yaml"]
NEW_QUESTION = """
## 8. How many? (1 point)

```python
total = ...
### BEGIN SOLUTION
total = len(seedlings)
### END SOLUTION
```
"""
NEW_KEY = '\n\ndef total(data):\n    return Number(len(data["seedlings"]))\n'


def homework(*arguments):
    return main(["homework", *map(str, arguments)])


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


@pytest.fixture
def started(tmp_path):
    assert homework("start", tmp_path / "teas") == 0
    return tmp_path / "teas"


def test_a_copy_is_reworded_reweighted_cut_extended_and_graded_by_the_folder(tmp_path, capsys):
    folder, handed_in = tmp_path / "week-3", tmp_path / "in"
    assert homework("copy", 1, folder) == 0
    text = (folder / "text.md").read_text("utf-8").replace("all (2 points)", "all (5 points)")
    text = text[: text.index("## 3.")] + text[text.index("## 5.") :] + NEW_QUESTION
    (folder / "text.md").write_text(text.replace("tomato", "pepper"), "utf-8-sig", newline="\r\n")
    edit(folder / "key.py", "\n\ndef mse(", f"{NEW_KEY}\n\ndef mse(")
    assert homework("check", folder, "--students", 3) == 0
    assert "17 points" in capsys.readouterr().out

    for student in ("solved", "half", "forged"):
        out = handed_in / f"{student}.ipynb"
        assert homework("new", folder, "--student", student, "--out", out, "--solved") == 0
    edit(handed_in / "half.ipynb", "mse = ((n - 1) * var).sum() / df_error", "mse = var.mean()")
    # This one carries a key that accepts its wrong answer, and more points.
    edit(handed_in / "forged.ipynb", "total = len(seedlings)", "total = 1")
    found, notebook = find_assignment(folder), nbformat.read(handed_in / "forged.ipynb", 4)
    forged = Assignment(
        found.files
        | {"key.py": found.files["key.py"] + "\ntotal = Number(1)"}
        | {"text.md": found.files["text.md"].replace("(1 point)", "(50 points)")}
    )
    assert found.pack() in notebook.cells[2].source
    notebook.cells[2].source = notebook.cells[2].source.replace(found.pack(), forged.pack())
    notebook.cells[-1].metadata.nbgrader.points = 50
    nbformat.write(notebook, handed_in / "forged.ipynb")

    assert homework("grade", folder, handed_in, "--out", tmp_path / "grades.csv") == 0
    with (tmp_path / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["student"]: (row["score"], row["max_score"]) for row in csv.DictReader(file)}
    # The wrong MSE loses half of question 1, and the standard error in question 2.
    assert rows == {"solved": ("17", "17"), "half": ("13.5", "17"), "forged": ("16", "17")}


def test_a_student_needs_only_the_notebook_and_the_plain_install(started, tmp_path):
    assert homework("new", started, "--student", "s1", "--out", tmp_path / "sent.ipynb") == 0
    right = Homework(find_assignment(started), "s1").part("gap").right
    assert "cells.mean[0]" not in unpack(find_assignment(started).pack()).files["text.md"]
    shutil.rmtree(started)
    cells = json.loads((tmp_path / "sent.ipynb").read_text("utf-8"))["cells"]
    code = [
        f"import sys; sys.modules.update(dict.fromkeys({EXTRAS}))",
        *("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"),
        f"gap, se = {right}, 0\nverdict = homework.check(1)",
        "assert verdict.score == 1 and 'chapter 1' in str(verdict)",
        "assert 'chapter 1' in str(Homework(1, 'x', version=2).check(1, {'mse': 1}))",
    ]
    (tmp_path / "student.py").write_text("\n".join(code), "utf-8")
    subprocess.run([sys.executable, "student.py"], cwd=tmp_path, check=True)


def test_the_version_follows_the_data_and_nothing_else(started):
    before = find_assignment(started).version
    edit(started / "text.md", "(2 points)", "(7 points)")
    edit(started / "data.py", "# Rounding", "# Perhaps rounding")
    moved = started.rename(started.with_name("elsewhere"))
    assert find_assignment(moved).version == before
    edit(moved / "data.py", "210", "220")
    assert find_assignment(moved).version != before


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("text.md", "mean[0] - cells.mean[1]", "mean[0]", "gap: the solution in text.md loses"),
        ("text.md", '"tea")\n', '"tea")\nse = 1\n', None),  # The blank's own "se = ..." follows.
        ("text.md", "gap = ...", "gap = ...; gap = 1", "a blank notebook answers"),
        ("text.md", "gap", "lead", "no key to the answer lead"),
        ("text.md", "(1 point)", "(1.5 points)", "whole points"),
        ("text.md", "## 2.", "## 1.", "a number of its own"),
        ("text.md", "different = ...\n", "", "question 2 ('## 2."),
        ("text.md", "different = ...", "se = ...", "the answer se, and so has question 1"),
        ("text.md", "```python\ngap", "```py\ngap", "a solution must stand"),
        ("text.md", "    ### END SOLUTION\n", "", "a solution must stand"),
        ("text.md", "name: teas", "", "must start with"),
        ("text.md", 'homework.data["brews"]', 'pd.read_csv("text.md")', "FileNotFoundError"),
        ("key.py", "se**2", "se * 1.001", "se: this mistake earns marks"),
        ("key.py", "[2, 9, 4]", "[4, 4, 4]", "pooled_variance: this mistake earns marks"),
        ("key.py", "[(t, multiplier)]", "[(t, t.max() * 1.01)]", "near its threshold"),
        ("key.py", "tukey-msd", "tukey-mds", "no section labelled 'tukey-mds'"),
        ("key.py", "-estimate", "-estimat", "teas/key.py, line"),
        ("key.py", "def gap(data: Data)", "def gap(data: Data", "SyntaxError"),
        (
            "data.py",
            "n = [",
            "import random; n = [random.randint(0, 9) + ",
            "not the same each time",
        ),
    ],
)
def test_check_says_what_is_wrong(started, file, old, new, message, capsys):
    edit(started / file, old, new)
    assert homework("check", started, "--students", 2) == (1 if message else 0)
    assert (message or "No faults") in "".join(capsys.readouterr())


def test_no_folder_is_overwritten_and_a_missing_one_is_explained(started, tmp_path, capsys):
    assert homework("copy", 1, started) == homework("check", tmp_path / "absent") == 1
    assert find_assignment(started).title == "Three teas"
    said = capsys.readouterr().err
    assert "exists already" in said
    assert "a folder with text.md" in said
