"""A teacher's course made from the small book: its site, its notebooks, and rebuilding it."""

import json
import re
import subprocess
import zipfile
from urllib.request import urlopen

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hetanova_edu.course import cache

TITLE = "Año <b>2</b> & more"
COURSE = (
    f"title: {TITLE}\nchapters: [2]\nassignments: [3]\npages: [labs/week 1.ipynb]\ndata: [data]"
)
NOTES = "# Words of my own\n\n```{glossary}\ncontrast\n  Mine.\n```\n\n```{bibliography}\n```\n"


class Teacher:
    def __init__(self, root, command):
        self.root, self.command, self.folder = root, command, root.parent / "my course"
        self.site = self.folder / "_build" / "html"

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def run(self, *arguments, status=0):
        command = self.command(self.root, *arguments, "--course", self.folder)
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    def build(self, *options, **expected):
        return self.run("book", "--no-open", *options, **expected)

    def page(self, name):
        return BeautifulSoup((self.site / "book" / f"{name}.html").read_bytes(), "html.parser")


@pytest.fixture(scope="module")
def teacher(copy_small_book, command):
    root = copy_small_book()
    (root / "book" / "instructors.md").write_text("# For instructors\n", encoding="utf-8")
    with (root / "_toc.yml").open("a", encoding="utf-8") as contents:
        contents.write("      - file: book/instructors\n")
    teacher = Teacher(root, command)
    cells = [
        new_markdown_cell("# Week one\n\nTake [the heights](../data/heights.csv)."),
        new_code_cell("print('Tallest:', open('../data/heights.csv').read())"),
    ]
    teacher.write("labs/week 1.ipynb", json.dumps(new_notebook(cells=cells)))
    teacher.write("course.yml", COURSE)
    teacher.write("data/heights.csv", "181")
    teacher.write("grades.csv", "private")
    teacher.write("glossary.md", NOTES)
    teacher.build("--strict")  # So no link has broken.
    return teacher


def test_chapters_keep_their_numbers_and_the_rest_are_folded_away(teacher):
    page = teacher.page("02-second")
    menu = page.select_one(".bd-docs-nav")
    assert page.select_one(".logo__title").text == TITLE
    assert [link.text.strip()[:9] for link in menu.select("a")][1:5] == [
        "Week one",
        "2. The se",
        "Further r",
        "1. The fi",
    ]
    assert menu.select_one("details:not([open]) a")["href"] == "01-first.html"
    assert "Exercise 1.1" in page.select_one("article").text
    assert "Figure 1.1" in teacher.page("01-first").select_one("figcaption").text


def test_the_teachers_pages_are_built_but_not_listed(teacher):
    assert teacher.page("instructors").select_one("article h1")
    for name in ("index", "reference/api"):
        assert not teacher.page(name).select("a[href*=instructors]")


def test_the_teachers_files_are_used_and_only_listed_ones_travel(teacher):
    assert "Words of my own" in teacher.page("glossary").select_one("article").text
    assert "Tallest: 181" in teacher.page("labs/week 1").select_one(".cell_output").text
    with zipfile.ZipFile(teacher.site / "notebooks.zip") as archive:
        assert archive.read("data/heights.csv") == b"181"
        assert b"(../data/heights.csv)" in archive.read("labs/week 1.ipynb")
        assert [name[:19] for name in archive.namelist() if "/home" in f"/{name}"] == [
            "homework/homework-3"
        ]
    assert not list(teacher.site.rglob("grades*"))


def test_a_rebuild_redoes_only_what_changed_and_serves_it(teacher, serving, tmp_path):
    untouched = teacher.site / "book" / "01-first.html"
    before = untouched.stat().st_mtime_ns
    teacher.write("data/heights.csv", "199")
    options = ("--course", teacher.folder, "--no-open", "--serve", "--port", 0)
    with serving(tmp_path, teacher.command(teacher.root, "book", *options)) as address:
        top = address.removesuffix("index.html")
        with urlopen(f"{top}book/labs/week%201.html") as reply:
            assert "Tallest: 199" in reply.read().decode()
        for ending, kind in [("wasm", "application/wasm"), ("mjs", "text/javascript")]:
            (teacher.site / f"mine.{ending}").touch()
            with urlopen(f"{top}mine.{ending}") as reply:
                assert reply.headers["Content-Type"] == kind
    assert untouched.stat().st_mtime_ns == before


@pytest.mark.slow
def test_a_rebuild_gives_what_a_fresh_build_gives(teacher):
    def pages():
        kept = ("book/**/*.html", "notebooks/**/*.*", "_images/*")
        paths = (path for part in kept for path in teacher.site.glob(part))
        # Sphinx adds a checksum to the address of a style sheet only if that is already there.
        return {path: re.sub(rb"\?v=\w+", b"", path.read_bytes()) for path in paths}

    first = (teacher.root / "book" / "01-first.md").read_text(encoding="utf-8")
    first = first.replace("\n# The first", "\n# Our first")
    teacher.write(
        "01-first.md",
        first.replace(":::{exercise}", ":::{exercise} New\nOne.\n:::\n\n:::{exercise}"),
    )
    teacher.write("glossary.md", NOTES + "\n[A fault](#nowhere)\n")
    assert "[1/1] book/01-first" in teacher.build()
    assert "Our first" in teacher.page("02-second").select_one(".bd-docs-nav").text
    assert "Exercise 1.2" in teacher.page("02-second").select_one("article").text
    # A page with a warning is read again, and named by the teacher's own file.
    assert f"{teacher.folder / 'glossary.md'}:1" in teacher.build()
    rebuilt = pages()
    assert "[2/2]" in teacher.build("--fresh")
    assert pages() == rebuilt


@pytest.mark.slow
def test_a_student_gets_the_data_and_keeps_their_changes(teacher, tmp_path):
    teacher.run("lab", tmp_path, "--write-only")
    assert [path.name[:10] for path in (tmp_path / "homework").iterdir()] == ["homework-3"]
    assert "Words of my own" in nbformat.read(tmp_path / "glossary.ipynb", 4).cells[0].source
    (tmp_path / "data" / "heights.csv").write_text("mine", encoding="utf-8")
    teacher.write("data/heights.csv", "205")
    assert "newer version of data/heights.csv" in teacher.run("lab", tmp_path, "--write-only")
    assert (tmp_path / "data" / "heights.csv").read_text(encoding="utf-8") == "mine"


def test_any_change_to_the_library_or_its_packages_outdates_the_outputs(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "PACKAGE", tmp_path / "package")
    monkeypatch.syspath_prepend(tmp_path)
    version, seen = cache.library_version.__wrapped__, []
    (tmp_path / "package" / "__pycache__").mkdir(parents=True)
    changes = [
        ("package/a.py", "1"),
        ("package/a.py", "2"),
        ("package/a.js", ""),
        ("b.dist-info", ""),
    ]
    for name, text in [*changes, ("package/__pycache__/a.pyc", "")]:
        (tmp_path / name).write_text(text, encoding="utf-8")
        seen.append(version())
    assert len(set(seen)) == len(changes)
    assert seen[-1] == seen[-2]
