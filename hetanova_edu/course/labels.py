"""Say where a page or a labelled section is, on the site and among the notebooks.

Homework feedback links to the book through this, so it needs nothing from the ``course`` extra.
"""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hetanova_edu.course.sources import course_root

WELCOME = "00-welcome.ipynb"  # Named to come first in a folder.


@dataclass(frozen=True)
class Place:
    """A page such as ``"03-tukey"``, a place on it (none for its top), and what that is called."""

    page: str
    anchor: str = ""
    title: str = ""

    @property
    def chapter(self) -> int | None:
        """The chapter's number, if the page is a chapter."""
        number = re.match(r"\d+", self.page)
        return int(number[0]) if number else None

    @property
    def html(self) -> str:
        """The address from the top of the built site."""
        return f"book/{self.page}.html" + (f"#{self.anchor}" if self.anchor else "")

    @property
    def notebook(self) -> str:
        """The address from the top of the folder that ``hetanova lab`` writes."""
        name = WELCOME if self.page == "index" else f"{self.page}.ipynb"
        return name + (f"#cell-id={cell_id(self.anchor)}" if self.anchor else "")


def cell_id(anchor: str) -> str:
    """Fit an anchor to what the notebook format allows in a cell's id."""
    return re.sub(r"[^A-Za-z0-9_-]", "-", anchor)[:64]


def page_files(root: Path) -> dict[str, Path]:
    """Return each page's source, in the order of the table of contents."""
    contents = (root / "_toc.yml").read_text(encoding="utf-8")
    names = re.findall(r"^[ -]*(?:root|file): book/(.*\S)", contents, re.MULTILINE)
    return {name: root / "book" / f"{name}.md" for name in names}


def find_label(label: str) -> Place:
    """Find a section by its label, or a page by its name; raise `KeyError` if there is none.

    Examples
    --------
    >>> find_label("reference/contributing").notebook
    'reference/contributing.ipynb'
    """
    return _places()[label]


@cache
def _places() -> dict[str, Place]:
    places = {}
    for page, path in page_files(course_root()).items():
        text = path.read_text(encoding="utf-8") if path.is_file() else ""
        if title := re.search(r"^# (.+)", text, re.MULTILINE):
            places[page] = Place(page, title=title[1])
        for above, heading in re.findall(r"^((?:\(\S+\)=\s+)+)#+ (.+)", text, re.MULTILINE):
            labels = re.findall(r"\((\S+)\)=", above)  # A cell has one id, so the first serves all.
            places |= dict.fromkeys(labels, Place(page, labels[0], heading))
    return places
