"""What the package loads, and what the chapters need. `lint-imports` checks the floors."""

import json
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import numpy as np

from hetanova_edu.methods import METHODS, TESTS

ROOT = Path(__file__).parents[1]


def test_the_chapters_import_only_what_a_plain_install_brings():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    plain = {re.match(r"[\w-]+", requirement)[0] for requirement in project["dependencies"]}
    modules = {name for name, sources in packages_distributions().items() if plain & set(sources)}
    allowed = modules | set(sys.stdlib_module_names) | {"hetanova_edu"}
    imported = set()
    for page in [*ROOT.glob("book/*.md"), *ROOT.glob("book/gallery/*.md")]:
        for cell in re.findall(r"```\{code-cell\}.*?```", page.read_text(encoding="utf-8"), re.S):
            if "remove-cell" not in cell:
                found = re.findall(r"^(?:import (\w+)|from (\w+)\S* import )", cell, re.M)
                imported |= {(page.name, "".join(names)) for names in found}
    assert ("03-tukey.md", "scipy") in imported
    assert {(page, name) for page, name in imported if name not in allowed} == set()


def python(*arguments):
    run = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=ROOT)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_each_library_loads_only_when_it_is_first_used():
    steps = [
        "import sys, hetanova_edu as he",
        "repr(he.compare(he.Cells.from_summary([4, 6, 9], [1, 2, 4], var=2), 'tukey'))",
        "he.explore.max_q",
        "repr(he.analyze(he.Cells.from_data(he.datasets.kfc(), 'cases', 'design')).explain())",
    ]
    lines = python("-c", "".join(f"{step}; print(*sys.modules)\n" for step in steps)).splitlines()
    imported, compared, defined, read = (set(line.split()) for line in lines)
    drawing = {"matplotlib", "seaborn", "ipywidgets", "IPython"}
    other = {"pandas", "tqdm", "scipy.stats", "scipy.linalg", "scipy.optimize", "scipy.interpolate"}
    assert "scipy" not in imported
    assert "scipy.special" in compared
    assert not compared & {*drawing, *other, "hetanova_edu.files"}
    assert not defined & {*drawing, *other}
    assert {"pandas", "hetanova_edu.files"} <= read
    assert not read & {*drawing, "openpyxl", "python_calamine", "pyreadstat"}


def test_scipy_enters_the_core_through_one_module():
    core = "numerics", "data", "files", "display", "methods", "inference", "simulation", "explore"
    sources = [path for part in core for path in (ROOT / "hetanova_edu" / part).rglob("*.py")]
    statement = re.compile(r'^\s*(import|from) scipy|import_module\("scipy', re.M)
    users = [path.name for path in sources if statement.search(path.read_text(encoding="utf-8"))]
    assert users == ["special.py"]


def test_with_numpy_alone_every_method_gives_the_same_results():
    script = str(ROOT / "tests" / "numpy_alone.py")
    usual, alone = json.loads(python(script)), json.loads(python(script, "--alone"))
    assert (usual["scipy"], alone["scipy"]) == (True, False)
    assert {name.split()[-1] for name in alone["numbers"]} == {*METHODS, *TESTS}
    for name, numbers in usual["numbers"].items():
        np.testing.assert_allclose(alone["numbers"][name], numbers, rtol=1e-8, err_msg=name)
    assert alone["texts"] == usual["texts"]


def test_loading_late_hides_nothing():
    python("-c", "from hetanova_edu.display.palette import METHOD_COLORS; METHOD_COLORS['tukey']")
    python("-c", "import hetanova_edu as he; he.inference.anova.Anova, he.simulation.result")
