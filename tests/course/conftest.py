"""A small book that uses all the syntax, so that the machinery is tested in seconds."""

import shutil
import sys
from pathlib import Path

import pytest

from hetanova_edu.course.build import course_notebooks
from hetanova_edu.course.sources import course_root


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HETANOVA_BUILD_CACHE", str(tmp_path_factory.mktemp("builds")))
        yield


@pytest.fixture(scope="session")
def copy_small_book(tmp_path_factory):
    def copy():
        root = tmp_path_factory.mktemp("course") / "a smäll book"
        shutil.copytree(Path(__file__).with_name("small_book"), root)
        shutil.copy(course_root() / "_config.yml", root)
        shutil.copytree(course_root() / "book" / "_static", root / "book" / "_static")
        shutil.copytree(course_root() / "exercises", root / "exercises")
        return root

    return copy


@pytest.fixture(scope="session")
def small_book(copy_small_book):
    return copy_small_book()


@pytest.fixture(scope="session")
def small(small_book, tmp_path_factory):
    """The small book's notebooks."""
    return course_notebooks(small_book, tmp_path_factory.mktemp("cache") / "cache.json")


@pytest.fixture(scope="session")
def command():
    """The arguments that run `hetanova` on the book in `root`, in a process of its own."""
    program = (
        "import pathlib, sys; from hetanova_edu.course import sources; "
        "sources.course_root = lambda root=pathlib.Path(sys.argv[1]): root; "
        "from hetanova_edu.cli import main; sys.exit(main(sys.argv[2:]))"
    )
    return lambda root, *arguments: [sys.executable, "-c", program, root, *map(str, arguments)]
