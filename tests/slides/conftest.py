"""A tiny book with one deck, so that the machinery is tested in seconds."""

import re
import shutil
from pathlib import Path

import pytest

from hetanova_edu.course.build import build
from hetanova_edu.course.sources import course_root

STARTED = "() => Reveal.isReady() && !document.querySelector('.hx-page:not([data-started])')"


@pytest.fixture(scope="session")
def copy_tiny_book(tmp_path_factory):
    def copy():
        root = tmp_path_factory.mktemp("slides") / "a tiny böök"
        shutil.copytree(Path(__file__).with_name("tiny_book"), root)
        shutil.copy(course_root() / "_config.yml", root)
        shutil.copytree(course_root() / "book" / "_static", root / "book" / "_static")
        (root / "book" / "references.bib").touch()
        return root

    return copy


@pytest.fixture(scope="session")
def tiny_site(copy_tiny_book):
    """Built as by `--page`, with only the deck chosen."""
    root = copy_tiny_book()
    return build(root, root.parent, "html", strict=True, course_run=["book/lectures/tiny"])


@pytest.fixture
def open_deck(page):
    """Open a deck from disk with no network, and fail on any script error or missing file."""
    failures = []
    page.route(re.compile("^https?:"), lambda route: route.abort())
    page.on("requestfailed", lambda request: failures.append(request.url))
    page.on("pageerror", lambda error: failures.append(error.stack))

    def open_deck(path, end=""):
        page.goto(path.as_uri() + end)
        page.wait_for_function(STARTED)
        return page

    yield open_deck
    assert failures == []
