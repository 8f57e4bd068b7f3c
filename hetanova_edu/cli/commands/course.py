"""``hetanova course``: start a course of one's own, and copy our pages into it to change them."""

import argparse
from pathlib import Path

from hetanova_edu.cli.commands import Subparsers
from hetanova_edu.cli.extras import require_course
from hetanova_edu.errors import InputError, listing
from hetanova_edu.writing import write_file, write_files


def register(subparsers: Subparsers) -> None:
    """Add the command and its actions."""
    summary = "make the course your own: its title, chapters, homework and pages"
    parser = subparsers.add_parser("course", help=summary, description=summary)
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)

    start = actions.add_parser("start", help="write a course.yml, with an example page and data")
    start.set_defaults(run=_start)
    copy = actions.add_parser("copy", help="copy a chapter or deck in, where it replaces ours")
    copy.add_argument("page", metavar="PAGE", help="such as 3, 03-tukey or lectures/1-contrasts")
    copy.set_defaults(run=_copy)
    for action in (start, copy):
        action.add_argument("folder", metavar="DIR", type=Path, help="the course's folder")


def _start(arguments: argparse.Namespace) -> int:
    from hetanova_edu.course.sources import PACKAGE, source_files

    folder, example = arguments.folder.expanduser(), PACKAGE / "course" / "example"
    files = {folder / path.relative_to(example): path for path in source_files(example)}
    if taken := [path for path in files if path.exists()]:
        raise InputError(f"nothing was written, because this would replace {listing(taken)}.")
    write_files({path: source.read_bytes() for path, source in files.items()})
    print(f"Wrote {listing(path.relative_to(folder) for path in files)} in {folder}.")
    print(f'When you have changed them: hetanova book --course "{folder}" --serve')
    return 0


def _copy(arguments: argparse.Namespace) -> int:
    require_course("yaml")
    from hetanova_edu.course.course_file import chapter_pages, load_course
    from hetanova_edu.course.labels import page_files
    from hetanova_edu.course.sources import course_root

    course, pages = load_course(arguments.folder), page_files(course_root())
    name = Path(arguments.page).as_posix().removeprefix("book/").removesuffix(".md")
    if name.isdecimal():
        name = chapter_pages(course_root()).get(int(name), name)
    if name not in pages:
        raise InputError(f"the book has no page {name}. It has {listing(pages, most=100)}.")
    if name in course.replacements:
        raise InputError(f"nothing was written, because {course.replacements[name]} exists.")
    write_file(path := course.folder / f"{name}.md", pages[name].read_bytes())
    print(f"Wrote {path}. It replaces ours, until you delete it.")
    return 0
