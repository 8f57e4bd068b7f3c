"""``hetanova lab``: open the course as notebooks."""

import argparse
from pathlib import Path

from hetanova_edu.cli.commands import Subparsers, check_port
from hetanova_edu.cli.course_option import add_course_option, homework_for, read_course
from hetanova_edu.cli.extras import require_course
from hetanova_edu.errors import InputError, listing


def register(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "lab",
        help="open the chapters and practice homework in JupyterLab",
        description="Put the course in a folder as notebooks, and open JupyterLab there. "
        "A notebook that you have changed is never overwritten.",
    )
    parser.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        default=Path("hetanova-course"),
        help="your folder for the course (default: %(default)s)",
    )
    add_course_option(parser)
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument("--port", type=int, help="the port to try first (default: 8888)")
    parser.add_argument("--write-only", action="store_true", help="write the notebooks and stop")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Bring the folder up to date, then serve it."""
    require_course("jupyter_book", "jupyterlab", "markdownify", "nbgrader")
    folder = arguments.folder.expanduser()
    if folder.is_file():
        raise InputError(f"the course needs a folder, and {folder} is a file.")
    check_port(arguments.port)
    course = read_course(arguments)
    homework = homework_for(course)
    print(f"Preparing the course in {folder.resolve()}", flush=True)

    from hetanova_edu.course.build import course_notebooks
    from hetanova_edu.course.folder import update_folder
    from hetanova_edu.course.sources import course_root

    chapters = course_notebooks(course_root(), folder / ".hetanova-cache.json", course)
    data = {name: path.read_bytes() for name, path in course.data.items()} if course else {}
    changes = update_folder(folder, {**data, **chapters, **homework})
    kind = "Notebooks and data files" if data else "Notebooks"
    print(f"{kind} written: {len(changes.written)}. Kept as you left them: {len(changes.kept)}.")
    if changes.behind:
        print(
            f"There is a newer version of {listing(changes.behind)}. "
            "To get it, rename your copy and run this command again."
        )
    if not arguments.write_only:
        from hetanova_edu.course.server import serve

        serve(folder, arguments.port, open_browser=not arguments.no_browser)
    return 0
