"""The book as notebooks. `--lab` names a real course folder, whose notebooks are then all run."""

import inspect
import posixpath
import re
from pathlib import Path

import nbformat
import pytest
from myst_nb.core.read import read_myst_markdown_notebook

import hetanova_edu as he
from hetanova_edu.course.build import course_notebooks
from hetanova_edu.course.execute import run_notebooks
from hetanova_edu.course.extension import source_code
from hetanova_edu.course.labels import Place, find_label, page_files
from hetanova_edu.course.sources import course_root

CODE = re.compile(r"(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)", re.DOTALL)
MYST = re.compile(
    r":::|^\(\S+\)=|^:\w+:|\$\$ *\(|\[\^|\]\([^):]*\.md|\]\(#|\{[a-z:]+\}`|```\{", re.M
)


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    return course_notebooks(course_root(), tmp_path_factory.mktemp("cache") / "cache.json")


def text(notebook, kind="markdown"):
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


def test_no_myst_is_left_in_the_real_book(real):
    for name, notebook in real.items():
        nbformat.validate(notebook)
        assert len({cell.id for cell in notebook.cells}) == len(notebook.cells), name
        assert MYST.findall(CODE.sub("`", text(notebook))) == [], name
        assert "quoted(" not in text(notebook, "code"), name


def test_every_link_in_the_real_book_finds_its_cell(real):
    links = [
        (posixpath.normpath(posixpath.join(posixpath.dirname(name), file)), cell)
        for name, notebook in real.items()
        for file, cell in re.findall(r"\]\(([^):]+\.ipynb)(?:#cell-id=([^)]+))?\)", text(notebook))
    ]
    assert len(links) > len(real)
    for file, cell in links:
        assert cell in ["", *(cell.id for cell in real[file].cells)], file


def pages_without_slides():
    """A lecture's notebook holds only its plan."""
    pages = page_files(course_root())
    return {page: path for page, path in pages.items() if not page.startswith("lectures/")}


def test_find_label_agrees_with_the_notebooks(real):
    place = find_label("tukey-msd")
    assert (place.chapter, place.html) == (3, "book/03-tukey.html#tukey-msd")
    file, cell = place.notebook.split("#cell-id=")
    (heading,) = (each.source for each in real[file].cells if each.id == cell)
    assert heading.splitlines()[0].lstrip("# ") == place.title
    for page, path in pages_without_slides().items():
        ids = [cell.id for cell in real[Place(page).notebook].cells]
        for label in re.findall(r"^\((\S+)\)=\s+#", path.read_text(encoding="utf-8"), re.M):
            assert find_label(label).anchor in ids
    with pytest.raises(KeyError):
        find_label("no-such-section")


@pytest.mark.parametrize("module", [he, he.datasets, he.explore])
def test_the_api_page_has_every_public_name(module):
    page = (course_root() / "book" / "reference" / "api.md").read_text(encoding="utf-8")
    names = [name for name in module.__all__ if not inspect.ismodule(getattr(module, name))]
    assert {f"{module.__name__}.{name}" for name in names} - set(page.split()) == set()


@pytest.mark.parametrize(
    "expected",
    [
        "[the mean](01-first.ipynb#cell-id=the-mean)",
        "[Exercise 1.1](01-first.ipynb#cell-id=ex-add)",
        "[(1.1)](01-first.ipynb#cell-id=equation-eq-mean)",
        "[contrasts](glossary.ipynb#cell-id=term-contrast)",
        "([Hayter, 1984](glossary.ipynb#cell-id=",
        "   $$\n   x^2\n   \\tag{2.1}\n   $$",
        "[a source file](reference/api.ipynb#cell-id=source-source-code)",
        "`` {ref}`kept` ``",
        'print("{ref}`kept`")',
    ],
)
def test_references_become_links_and_code_is_left_alone(small, expected):
    assert expected in text(small["02-second.ipynb"])


def test_a_source_file_is_shown_whole_and_is_not_run(small):
    source = inspect.getsource(source_code)
    (cell,) = (c for c in small["reference/api.ipynb"].cells if c.id == "source-source-code")
    assert (cell.cell_type, f"python\n{source}" in cell.source) == ("markdown", True)


def test_running_a_notebook_gives_no_solution_away(small):
    chapter = small["01-first.ipynb"]
    solution = "print(kfc.table.n.sum())"
    assert solution not in text(chapter, "code")
    assert solution in text(chapter)
    assert solution not in re.sub("<details.*?</details>", "", text(chapter), flags=re.DOTALL)


def test_code_reaches_the_notebooks_as_it_was_typed(real):
    for page, path in pages_without_slides().items():
        source = read_myst_markdown_notebook(path.read_text(encoding="utf-8"))
        notebook = real[Place(page).notebook]
        for cell in source.cells:
            if cell.cell_type == "code" and "remove-cell" not in cell.metadata.get("tags", []):
                assert cell.source.strip() in text(notebook, "code") + text(notebook), page


def test_notebooks_are_made_again_only_when_the_book_changes(copy_small_book, monkeypatch):
    root = copy_small_book()
    cache = root.parent / "cache.json"
    first = course_notebooks(root, cache)
    with monkeypatch.context() as patch:
        patch.delattr("hetanova_edu.course.build.build")
        assert course_notebooks(root, cache) == first
    (root / "book" / "index.md").write_text("# Changed\n", encoding="utf-8")
    assert "# Changed" in text(course_notebooks(root, cache)["00-welcome.ipynb"])


def test_every_notebook_runs(request, small):
    notebooks = small
    if folder := request.config.getoption("lab"):
        paths = Path(folder).rglob("*.ipynb")
        notebooks = {path.relative_to(folder).as_posix(): nbformat.read(path, 4) for path in paths}
    notebooks = {name: notebook for name, notebook in notebooks.items() if text(notebook, "code")}
    assert notebooks
    runs = run_notebooks(notebooks, {}, timeout=900)
    assert {run.name: run.error for run in runs if run.error} == {}
