"""Merge a teacher's course with the book, into one folder of sources that Sphinx can build."""

import re
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

import nbformat
import yaml

from hetanova_edu.course.course_file import FURTHER_READING, Course, chapter_pages
from hetanova_edu.course.sources import source_files
from hetanova_edu.errors import InputError
from hetanova_edu.writing import write_files

# These are built, so that no link breaks, but the students' navigation leaves them out.
TEACHERS_PAGES = (
    "instructors",
    "lectures/*",
    *(f"reference/{name}" for name in ("assignments", "course", "exams")),
    *(f"reference/{name}" for name in ("contributing", "performance", "source")),
)
TEACHERS_PART = "For the teacher"
FURTHER_TEXT = """\
# Further reading

These chapters are not part of the course. They keep their numbers, since the others refer to them.

```{tableofcontents}
```
"""

Entry = dict[str, Any]


def stage(course: Course, root: Path, folder: Path, *, printed: bool = False) -> None:
    """Bring `folder` up to date with the book in `root` and the course. Same files are left alone.

    A `printed` book keeps every chapter in its place, since TeX numbers them by counting.
    """
    files = {
        path.relative_to(root).as_posix(): path.read_bytes()
        for path in [root / "_config.yml", *source_files(root / "book")]
    }
    files |= {f"book/{name}": path.read_bytes() for name, path in course.data.items()}
    for name, path in course.own_files.items():
        files[f"book/{name}.md"] = page_text(path).encode()
    contents = yaml.safe_load((root / "_toc.yml").read_bytes())
    if printed:
        contents["parts"] += _part(course.title, [_entry(name) for name in course.pages])
    else:
        contents["parts"] = _parts(contents["parts"], course, chapter_pages(root))
        files[f"book/{FURTHER_READING}.md"] = FURTHER_TEXT.encode()
    text = yaml.safe_dump(contents, sort_keys=False, allow_unicode=True, width=1000)
    files["_toc.yml"] = text.encode()

    wanted = {folder / name: content for name, content in files.items()}
    write_files(
        {
            path: new
            for path, new in wanted.items()
            if not path.is_file() or path.read_bytes() != new
        },
        remove=[path for path in source_files(folder) if path not in wanted],
    )


def page_text(path: Path) -> str:
    """Return a teacher's page as MyST Markdown, whether it is that or a notebook."""
    try:
        text = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8. Save it again with that encoding.") from None
    if path.suffix == ".md":
        return text
    try:
        cells = nbformat.reads(text, 4).cells
    except Exception:  # Damage takes many forms.
        raise InputError(f"{path} is not a notebook that Jupyter can open.") from None
    parts = ["---\nfile_format: mystnb\nkernelspec:\n  name: python3\n---"]
    for cell in cells:
        if cell.cell_type == "code" and cell.source.strip():
            tags = yaml.safe_dump({"tags": list(cell.metadata.get("tags", []))})
            parts.append(f"`````{{code-cell}} python\n---\n{tags}---\n{cell.source}\n`````")
        elif cell.cell_type == "markdown":
            parts.append(cell.source)
    return "\n\n".join(parts) + "\n"


def unlisted_files(course: Course) -> Iterator[str]:
    """Describe each file that the teacher may think is part of the course, though it is not.

    Nothing is published unasked, since the folder may hold grades or an exam as well.
    """
    used = {*course.own_files.values(), *course.data.values()}
    for page in course.own_files.values():
        for name in dict.fromkeys(
            re.findall(r"""["'(]([\w ./-]{1,99}\.\w+)(?=["')])""", page_text(page))
        ):
            path = page.parent / name
            if path.is_file() and path.resolve() not in map(Path.resolve, used):
                key = "pages" if path.suffix == ".md" else "data"
                yield f"{page.name} names {name}, which course.yml does not list under '{key}:'."
    for place in ("", "book", "lectures", "book/lectures"):
        for path in sorted((course.folder / place).glob("*.md")):
            if path not in used and path.stem.upper() != "README":
                yield f"{path.name} is left out: it is not under 'pages:' and replaces no page."


def _entry(page: str) -> Entry:
    return {"file": f"book/{page}"}


def _part(caption: str, entries: list[Entry]) -> list[Entry]:
    return [{"caption": caption, "chapters": entries}] if entries else []


def _parts(parts: list[Entry], course: Course, chapters: dict[int, str]) -> list[Entry]:
    """Put the teacher's pages and chapters first, and take the teacher's manual out of the rest."""
    numbered = {f"book/{page}": number for number, page in chapters.items()}
    found: dict[int, Entry] = {}
    for_teacher: list[Entry] = []

    def for_students(entries: list[Entry]) -> list[Entry]:
        kept = []
        for entry in entries:
            file = entry.get("file") or entry.get("glob", "")
            if file in numbered:
                found[numbered[file]] = entry
            elif any(fnmatch(file, f"book/{pattern}") for pattern in TEACHERS_PAGES):
                for_teacher.append(entry)
            else:
                if sections := for_students(entry.pop("sections", [])):
                    entry["sections"] = sections
                kept.append(entry)
        return kept

    rest = [new for old in parts for new in _part(old["caption"], for_students(old["chapters"]))]
    chosen = [found.pop(number) for number in course.chapters]
    if found:
        chosen.append(_entry(FURTHER_READING) | {"sections": list(found.values())})
    return [
        *_part("This course", [_entry(name) for name in course.pages]),
        *_part("Chapters", chosen),
        *rest,
        *_part(TEACHERS_PART, for_teacher),
    ]
