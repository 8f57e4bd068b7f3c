"""The grader gives the marks that Restart and Run All shows, on an unfriendly teacher's system."""

import csv
import json
import re

import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from hetanova_edu.cli import main
from hetanova_edu.homework.assignment import find_assignment
from hetanova_edu.homework.notebooks import solved_copy
from hetanova_edu.homework.verdict import MIME_TYPE
from hetanova_edu.kernels import kernel_environment, kernel_manager

FIRST = find_assignment(1, 1)
# For each notebook: its score, and what becomes of some cells. "{}" is a cell's own code, and a
# line of "#--" starts a new cell. Each trick stands above an answer, which is lost if it raises.
NOTEBOOKS = {
    "history": (
        19,
        {
            "student": "%reset -f\n#--\nme = 's' + '7'\n#--\n  STUDENT_ID = me",
            "q1-answer-2": "{}\nkept = mse\nmse = None\nkept\n#--\nmse = Out[6]",
            "q2-answer-2": "assert Out[8].score == _.score == 2 and 'Out[6]' in In[7]\n{}",
            "q4-answer-2": "%store kept\ndel kept\n%store -r kept\n%autosave 0\n%history -l 2\n{}",
        },
    ),
    "console": (
        19,
        {
            "setup": "{}\n#--\nhomework = Homework(1, 's7', version=1)",
            "q1-answer-2": "import sys\nprint('α ✓ 中'); print('α', file=sys.stderr)\n{}",
            "q2-answer-2": "open('n.txt', 'w').write('α ✓')\nprint('α', file=sys.__stdout__)\n{}",
            "q3-answer-2": "from tqdm import tqdm\nfor _k in tqdm(range(3), desc='α'): pass\n{}",
            "q4-answer-2": "import warnings\nwarnings.warn('α')\n{}",
            # Unless a figure closes after its cell, the second plot meets the first one's axes.
            "q6-answer-2": "import matplotlib.pyplot as plt\nplt.plot([1, 2])\n#--\n"
            "assert not plt.get_fignums()\nplt.plot([1]); plt.show()\n"
            "assert not plt.get_fignums()\n{}",
        },
    ),
    "magics": (
        19,
        {
            "student": "%matplotlib inline\n%config InlineBackend.figure_format = 'retina'\n"
            "%load_ext autoreload\n%autoreload 2\n%precision 3\nSTUDENT_ID = 's7'",
            "q1-answer-2": "%%time\n{}",
            "q2-answer-2": "%%capture printed\n{}",
            "q3-answer-2": "%%writefile mine.py\ntwo = 2\n#--\nimport mine\n%run mine.py\ntwo\n{}",
            "q4-answer-2": "import asyncio\nawait asyncio.sleep(0)\nnp.mean?\n%who\n{}",
            "q6-answer-2": "from ipywidgets import interact\ninteract(lambda k: k, k=2)\n"
            "from IPython.display import Math, clear_output\nclear_output(); Math('x')\n{}",
            "q7-answer-2": "import os\nos.mkdir('d')\n%cd d\n%timeit -n1 -r1 pass\n{}",
        },
    ),
    "errors": (
        13,
        {
            "setup": "{}\nhomework = Homework(1, 's7', version=1)",
            "q5-answer-2": "{}\nx = (",
        },
    ),
}
EVERY_RUN = ("history",)


def make(name):
    notebook, cells = solved_copy(FIRST, "practice"), []
    for cell in notebook.cells:
        change = NOTEBOOKS[name][1].get(cell.id, "{}")
        parts = change.split("\n#--\n")
        own = next((at for at, part in enumerate(parts) if "{}" in part), len(parts) - 1)
        for at, part in enumerate(parts):
            if at == own:
                cell.source = part.replace("{}", cell.source)
            cells.append(cell if at == own else new_code_cell(part))
    notebook.cells = cells
    return notebook


def run_all(notebook, folder):
    """Return each check's score as a real kernel shows it."""
    client = NotebookClient(notebook, km=kernel_manager(), allow_errors=True, startup_timeout=600)
    client.execute(cwd=folder, env=kernel_environment(folder), cleanup_kc=True)
    checks = (cell for cell in notebook.cells if re.fullmatch(r"q\d", cell.id))
    shown = {cell.id: cell.outputs[-1].get("data", {}).get(MIME_TYPE, {}) for cell in checks}
    return {name: verdict.get("score", 0) for name, verdict in shown.items()}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("graded")
    for name in NOTEBOOKS:
        (folder / f"{name}.ipynb").write_text(json.dumps(make(name)), encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("hetanova_edu.homework.grading.run.AT_ONCE", 1)
        unfriendly = {"PYTHONIOENCODING": "cp1252", "LC_ALL": "C", "PYTHONUTF8": "0"}
        for variable, value in (unfriendly | {"PYTHONWARNINGS": "error"}).items():
            patch.setenv(variable, value)
        out = folder / "grades.csv"
        command = ["homework", "grade", "1", str(folder), "--out", str(out), "--timeout", "600"]
        assert main(command) == 0
    with out.open(encoding="utf-8-sig", newline="") as file:
        return folder, {row["file"].removesuffix(".ipynb"): row for row in csv.DictReader(file)}


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[] if name in EVERY_RUN else pytest.mark.slow) for name in NOTEBOOKS],
)
def test_the_marks_are_those_of_a_real_kernel(graded, name, tmp_path):
    row, shown = graded[1][name], run_all(make(name), tmp_path)
    assert {question: float(row[question]) for question in FIRST.points} == shown


def test_each_earns_what_its_answers_deserve(graded):
    scores = {name: int(row["score"]) for name, row in graded[1].items()}
    assert scores == {name: score for name, (score, _) in NOTEBOOKS.items()}


def test_the_id_is_the_one_that_the_run_used(graded):
    assert {row["student"] for row in graded[1].values()} == {"s7"}
    assert not [row for row in graded[1].values() if "practice" in row["note"]]


def test_an_answer_lost_to_a_syntax_error_is_not_called_blank(graded):
    page = (graded[0] / "grades-feedback" / "index.html").read_text(encoding="utf-8")
    fifth = page.split("<h3>")[5]
    assert "0 left it blank · 1 lost answers to a cell that raised an error" in fifth
