"""Read a teacher's ``course.yml``, naming each mistake with its line before anything is built."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import TypeVar

import yaml

from hetanova_edu.course.labels import Place, page_files
from hetanova_edu.course.sources import course_root, source_files
from hetanova_edu.errors import InputError, listing

COURSE_FILE = "course.yml"
FORMAT = 1
KEYS = ("format", "title", "chapters", "assignments", "pages", "data")
FURTHER_READING = "further-reading"  # A page that is made for each course.

Item = TypeVar("Item")


@dataclass(frozen=True)
class Course:
    """A teacher's course.

    Attributes
    ----------
    folder, title
        The folder that holds ``course.yml``, and the course's name.
    chapters
        The numbers of the chosen chapters, in the teacher's order.
    assignments
        Numbers of the book's assignments, and folders of the teacher's own.
    pages, replacements
        The files of the teacher's own pages, and of those that replace ours, by page name.
    data
        The files that go with the pages, by their path from the folder.
    """

    folder: Path
    title: str
    chapters: tuple[int, ...]
    assignments: tuple[int | Path, ...]
    pages: dict[str, Path]
    replacements: dict[str, Path]
    data: dict[str, Path]

    @property
    def own_files(self) -> dict[str, Path]:
        """The file of each page that the teacher wrote or replaced."""
        return self.pages | self.replacements


class _LineError(Exception):
    """A mistake at one place in the file."""

    def __init__(self, node: yaml.Node, message: str) -> None:
        super().__init__(f"line {node.start_mark.line + 1}: {message}")


def load_course(folder: Path, root: Path | None = None) -> Course:
    """Read the course in `folder`. `root` holds the book, if that is not the installed one."""
    path = folder.expanduser()
    if path.name != COURSE_FILE:
        path /= COURSE_FILE
    if not path.is_file():
        raise InputError(
            f"there is no {path}. To start a course there: hetanova course start {path.parent}"
        )
    try:
        return _course(_settings(path), path.parent.resolve(), root or course_root())
    except _LineError as error:
        raise InputError(f"{path}, {error}") from None


def chapter_pages(root: Path) -> dict[int, str]:
    """Return the name of each chapter's page, by its number."""
    return {number: page for page in page_files(root) if (number := Place(page).chapter)}


def assignment_numbers() -> list[int]:
    """Return the numbers of the assignments that come with the package."""
    found = (course_root() / "exercises").glob("homework_[0-9]*/text.md")
    return sorted(int(path.parent.name.split("_")[1]) for path in found)


def _settings(path: Path) -> dict[str, yaml.Node]:
    """Return each key's value as YAML's own node, which knows its line and is not yet converted."""
    raw = path.read_bytes()
    try:
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        top = yaml.compose(text, yaml.SafeLoader)
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise InputError(f"{path}, line {line}: save this file as UTF-8.") from None
    except yaml.YAMLError as error:
        # An unclosed bracket is noticed on a later line, so prefer the line where it opened.
        mark = getattr(error, "problem_mark", None)
        if "block" not in str(getattr(error, "context", "")):
            mark = getattr(error, "context_mark", None) or mark
        line = mark.line if mark else text[: getattr(error, "position", 0)].count("\n")
        raise InputError(
            f"{path}, line {line + 1}: this is not valid YAML "
            f"({getattr(error, 'problem', 'it has a control character')}). Indent with spaces, "
            "close each bracket, and put text that has a colon in quotes."
        ) from None
    if not isinstance(top, yaml.MappingNode):
        raise InputError(f"{path}, line 1: expected 'title: ...' and then 'chapters: [1, 2, 3]'.")
    for key, value in top.value:  # First, since another format may have other keys.
        if key.value == "format" and value.value != str(FORMAT):
            raise _LineError(
                value,
                f"this hetanova-edu reads only format {FORMAT}. A later one needs a newer release.",
            )
    settings: dict[str, yaml.Node] = {}
    for key, value in top.value:
        name = _text(key, "a setting's name")
        if name not in KEYS:
            hint = _suggestion(name, list(KEYS))
            raise _LineError(key, f"{name!r} is not one of {listing(KEYS)}.{hint}")
        if name in settings:
            raise _LineError(key, f"{name} is given twice.")
        settings[name] = value
    for name in ("title", "chapters"):
        if name not in settings:
            raise _LineError(top, f"the course needs a line that starts with '{name}:'.")
    return settings


def _course(settings: dict[str, yaml.Node], folder: Path, root: Path) -> Course:
    def items(key: str, read: Callable[[yaml.Node], Item]) -> list[Item]:
        node = settings.get(key)
        if node is None or node.value == "":
            return []
        if not isinstance(node, yaml.SequenceNode):
            raise _LineError(node, f"{key} is a list, such as [first, second], in square brackets.")
        found: list[Item] = []
        for entry in node.value:
            if (item := read(entry)) in found:
                raise _LineError(entry, f"{entry.value} is listed twice.")
            found.append(item)
        return found

    ours, numbered = page_files(root), chapter_pages(root)
    title = " ".join(_text(settings["title"], "the course's title").split())
    chapters = items("chapters", lambda node: _chapter(node, numbered))
    if not chapters:
        raise _LineError(settings["chapters"], "choose at least one chapter, as in [1, 2, 3].")
    assignments: list[int | Path] = [*assignment_numbers()]
    if "assignments" in settings:
        assignments = items("assignments", lambda node: _assignment(node, folder))
    data = {
        path.relative_to(folder).as_posix().removeprefix("book/"): path
        for paths in items("data", lambda node: _data(node, folder))
        for path in paths
    }
    pages = dict(items("pages", lambda node: _page(node, folder, numbered)))
    replacements = {name: path for name, path in pages.items() if name in ours}
    for name in ours:
        copies = [p for p in (folder / f"{name}.md", folder / "book" / f"{name}.md") if p.is_file()]
        if len(copies) > 1:
            raise InputError(f"{copies[0]} and {copies[1]} replace the same page. Keep one.")
        if copies and copies[0] != ours[name]:
            replacements[name] = copies[0]
    own = {name: path for name, path in pages.items() if name not in ours}
    return Course(folder, title, tuple(chapters), tuple(assignments), own, replacements, data)


def _text(node: yaml.Node, expected: str) -> str:
    if not isinstance(node, yaml.ScalarNode) or not node.value.strip():
        raise _LineError(node, f"expected {expected}.")
    return str(node.value).strip()


def _suggestion(wrong: str, choices: list[str]) -> str:
    close = difflib.get_close_matches(wrong, choices, n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def _chapter(node: yaml.Node, numbered: dict[int, str]) -> int:
    text = _text(node, "a chapter's number")
    for number, page in numbered.items():
        if text.lstrip("0") == str(number) or text.removesuffix(".md") == page:
            return number
    raise _LineError(
        node, f"there is no chapter {text!r}. List numbers from 1 to {max(numbered)}, with commas."
    )


def _assignment(node: yaml.Node, folder: Path) -> int | Path:
    text, numbers = _text(node, "an assignment's number or folder"), assignment_numbers()
    if text.isdecimal():
        if int(text) not in numbers:
            raise _LineError(node, f"the assignments are numbered 1 to {numbers[-1]}, not {text}.")
        return int(text)
    path = folder / text.replace("\\", "/")
    if not (path / "text.md").is_file():
        raise _LineError(node, f"{text} is not an assignment's folder: it holds no text.md.")
    return path.resolve()


def _inside(node: yaml.Node, folder: Path, expected: str) -> Path:
    """Return a path in the course's folder, spelt exactly as on disk, as a web server needs it."""
    text, path = _text(node, expected), folder
    parts = [part for part in re.split(r"[/\\]", text) if part not in ("", ".")]
    if not parts or ".." in parts or PureWindowsPath(text).anchor:
        raise _LineError(node, f"name something inside the course's folder, not {text}.")
    for part in parts:
        names = [child.name for child in path.iterdir()] if path.is_dir() else []
        if part not in names:
            raise _LineError(node, f"there is no {text} in {folder}.{_suggestion(part, names)}")
        path /= part
    return path


def _page(node: yaml.Node, folder: Path, numbered: dict[int, str]) -> tuple[str, Path]:
    path = _inside(node, folder, "a page's file name. Its data files go under 'data:'")
    if path.suffix not in (".md", ".ipynb") or not path.is_file():
        raise _LineError(node, f"a page is a .md or .ipynb file. List {node.value} under 'data:'.")
    name = path.relative_to(folder).with_suffix("").as_posix().removeprefix("book/")
    if path.with_suffix(".md").exists() and path.suffix != ".md":
        raise _LineError(node, f"{name}.md would be the same page. Rename one of the two.")
    if name == FURTHER_READING or re.search(r"(^|/)[._]|[#?%*\[\]<>]", name):
        raise _LineError(node, f"the site cannot have a page called {node.value}. Rename it.")
    if (ours := numbered.get(Place(name).chapter or 0, name)) != name:
        raise _LineError(
            node,
            f"{node.value} starts with a chapter's number. To replace that chapter, call it "
            f"{ours}.md; otherwise start its name with a letter.",
        )
    return name, path


def _data(node: yaml.Node, folder: Path) -> list[Path]:
    path = _inside(node, folder, "the name of a file or a folder")
    return [path] if path.is_file() else source_files(path)
