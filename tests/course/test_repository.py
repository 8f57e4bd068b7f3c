"""Someone who follows the manual gets Colab and Binder links that lead to committed notebooks."""

import posixpath
import re
import subprocess
from urllib.parse import parse_qs, unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

from hetanova_edu.course.repository import Repository, find_repository
from hetanova_edu.errors import InputError

ADDRESS = "https://github.com/teacher/our.course"
COLAB = "https://colab.research.google.com/github/teacher/our.course/blob/spring/"


def git(clone, *arguments):
    person = ["-c", "user.name=A", "-c", "user.email=a@example.org", "-c", "commit.gpgsign=false"]
    run = subprocess.run(["git", *person, *arguments], cwd=clone, capture_output=True, check=True)
    return run.stdout.decode()


@pytest.fixture
def clone(tmp_path):
    (tmp_path / "hetanova_edu").mkdir()
    (tmp_path / ".gitignore").write_text("_build/\n", encoding="utf-8")
    git(tmp_path, "init", "--initial-branch", "spring")
    return tmp_path


@pytest.mark.slow
def test_links_lead_to_committed_notebooks_that_install_the_package(clone, small_book, command):
    options = ["--out", "my docs", "--no-open", "--strict", "--repository", ADDRESS]
    subprocess.run(command(small_book, "book", *options), cwd=clone, check=True)
    git(clone, "add", "my docs")
    git(clone, "commit", "-m", "Publish the site")

    def committed(path):
        return nbformat.reads(git(clone, "show", f"spring:{posixpath.normpath(unquote(path))}"), 4)

    page = BeautifulSoup((clone / "my docs/book/01-first.html").read_bytes(), "html.parser")
    links = {link.text: link["href"] for link in page.select(".notebook-links a")}
    binder = urlsplit(links["Open in Binder"])
    assert (binder.netloc, binder.path) == ("mybinder.org", "/v2/gh/teacher/our.course/spring")
    on_binder = committed(parse_qs(binder.query)["urlpath"][0].removeprefix("lab/tree/"))
    on_colab = committed(links["Open in Colab"].removeprefix(COLAB))
    for notebook in (on_binder, on_colab):
        first = next(cell for cell in notebook.cells if cell.cell_type == "code")
        assert f"%pip install -q {ADDRESS}/archive/spring.zip" in first.source

    onward = re.findall(r"\]\((.+?)\)", "".join(cell.source for cell in on_colab.cells))
    assert len(onward) > 3
    for link in onward:
        path, _, cell = link.removeprefix(COLAB).partition("#scrollTo=")
        assert cell in ["", *(each.metadata.get("id") for each in committed(path).cells)]


@pytest.mark.parametrize(
    "address", [f"{ADDRESS}/", f"{ADDRESS}.git", "git@github.com:teacher/our.course.git"]
)
def test_the_usual_forms_of_an_address_are_read(clone, address):
    assert find_repository(address, clone / "a/b") == Repository(
        "teacher/our.course", "spring", "a/b"
    )


@pytest.mark.parametrize(
    ("address", "out", "message"),
    [
        ("https://example.org/teacher/course", "docs", "GitHub only"),
        (f"{ADDRESS}/tree/main", "docs", "an address like"),
        (ADDRESS, "_build/html", "--out docs"),
        (ADDRESS, "../elsewhere", "--out docs"),
    ],
)
def test_links_that_could_not_work_are_refused(clone, address, out, message):
    with pytest.raises(InputError, match=message):
        find_repository(address, clone / out)
