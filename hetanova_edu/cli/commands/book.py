"""``hetanova book``: build the site, or a printable copy."""

import argparse
import contextlib
import threading
import webbrowser
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hetanova_edu.cli.commands import Subparsers, check_port
from hetanova_edu.cli.course_option import add_course_option, homework_for, read_course
from hetanova_edu.cli.extras import require_course
from hetanova_edu.errors import InputError
from hetanova_edu.writing import check_writable, write_file


def register(subparsers: Subparsers) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser(
        "book",
        help="build the book as a website and open it",
        description="Run every cell of the book, build the site and open it. "
        "The first build takes a few minutes; later ones redo only what has changed.",
    )
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=Path,
        help="the folder to write to (default: _build/html, or _build/pdf with --pdf; "
        "with --course, in its folder)",
    )
    add_course_option(parser)
    parser.add_argument(
        "--serve",
        action="store_true",
        help="then serve it on this computer, which the calculator and the full explorers need",
    )
    parser.add_argument("--port", type=int, help="the port for --serve (default: 8000 if free)")
    parser.add_argument("--no-open", action="store_true", help="do not open the result")
    parser.add_argument("--pdf", action="store_true", help="make a printable copy; needs TeX")
    parser.add_argument(
        "--repository",
        metavar="URL",
        help="the GitHub repository that DIR is committed to; adds Colab and Binder links",
    )
    authors = parser.add_argument_group("for those who change the book")
    authors.add_argument("--fresh", action="store_true", help="reuse nothing of an earlier build")
    authors.add_argument("--strict", action="store_true", help="fail on any warning")
    authors.add_argument("--check", action="store_true", help="as --strict, but write nothing")
    authors.add_argument(
        "--page",
        action="append",
        help="run only this page, such as 03-tukey (default DIR: _build/preview); may be repeated",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Build in a folder apart, so that a failure leaves the last good copy as it was."""
    require_course("jupyter_book", "markdownify", "pagefind_bin", "sphinx_exercise", "sphinx_proof")
    from hetanova_edu.course.labels import Place, page_files
    from hetanova_edu.course.sources import course_root

    check_port(arguments.port)
    if arguments.serve and (arguments.pdf or arguments.check):
        raise InputError("--serve needs a site, which --pdf and --check do not make.")
    if arguments.port is not None and not arguments.serve:
        raise InputError("--port goes with --serve.")
    root, course = course_root(), read_course(arguments)
    known = [*page_files(root), *(course.pages if course else [])]
    pages = [_page(name, known) for name in arguments.page or []]
    settings: dict[str, Any] = {"course": course, "fresh": arguments.fresh}
    settings["strict"] = arguments.strict or arguments.check
    if pages:
        settings["course_run"] = [f"book/{page}" for page in pages]
    if course:
        import nbformat

        homework = homework_for(course).items()
        settings["course_homework"] = {name: nbformat.writes(one) for name, one in homework}
    if arguments.check:
        checked = course.folder if course else root
        with _built(root, "dummy", checked, settings):
            print(f"No errors, broken links or unchecked numbers in {checked}.")
        return 0

    default = "preview" if pages else "pdf" if arguments.pdf else "html"
    out = (arguments.out or Path(course.folder if course else "", "_build", default)).expanduser()
    if out.is_file():
        raise InputError(f"--out needs a folder, and {out} is a file.")
    if arguments.pdf:
        _open(_write_pdf(root, out, settings).as_uri(), arguments)
        return 0
    first = Place(pages[0]).html if pages else "index.html"
    if not arguments.serve:
        _write_site(root, out, first, arguments.repository, settings)
        _open((out / first).resolve().as_uri(), arguments)
        return 0

    from hetanova_edu.course.site_server import site_server

    with site_server(out, arguments.port) as server:  # First, so that a taken port fails at once.
        _write_site(root, out, first, arguments.repository, settings)
        address = f"http://127.0.0.1:{server.server_port}/{first}"
        print(f"It is served at {address}\nTo stop, press Ctrl+C.", flush=True)
        # In a thread, since opening some browsers returns only when they are closed.
        threading.Thread(target=_open, args=[address, arguments], daemon=True).start()
        with contextlib.suppress(KeyboardInterrupt):
            server.serve_forever()
    return 0


@contextlib.contextmanager
def _built(root: Path, builder: str, out: Path, settings: dict[str, Any]) -> Iterator[Path]:
    """Yield the finished build, from the working folder that is kept for `out`."""
    from hetanova_edu.course.build import build
    from hetanova_edu.course.cache import cache_folder, digest

    print("Running the pages' code, and then laying them out", flush=True)
    with cache_folder("builds", digest(root, builder, out.resolve())) as scratch:
        yield build(root, scratch, builder, **settings)


def _write_site(
    root: Path, out: Path, first: str, repository: str | None, settings: dict[str, Any]
) -> None:
    from hetanova_edu.course import publish
    from hetanova_edu.course.repository import find_repository

    publish.refuse_overwriting(out, ["index.html"])
    if repository:
        settings["course_repository"] = find_repository(repository, out)
    check_writable(out / "index.html")
    out.mkdir(parents=True, exist_ok=True)
    with _built(root, "html", out, settings) as built:
        publish.publish(built, out)
    print(f"The book is at {(out / first).resolve()}")
    if settings["course"] and (out / "book" / "instructors.html").exists():
        print("Its menu leaves out the teacher's pages. They start at book/instructors.html.")
    if repository:
        print(f"Its Colab and Binder links will work once you commit {out} and push it.")


def _write_pdf(root: Path, out: Path, settings: dict[str, Any]) -> Path:
    from hetanova_edu.course import pdf

    pdf.require_tex()
    check_writable(path := (out / pdf.PDF).resolve())
    with _built(root, "latex", out, settings) as built:
        write_file(path, pdf.typeset(built).read_bytes())
    print(f"The book is at {path}")
    return path


def _open(address: str, arguments: argparse.Namespace) -> None:
    if not arguments.no_open:
        webbrowser.open(address)


def _page(name: str, pages: list[str]) -> str:
    """Read ``03-tukey`` or ``book/03-tukey.md`` as the name of a page."""
    page = Path(name).as_posix().removeprefix("book/").removesuffix(".md").removesuffix(".ipynb")
    if page not in pages:
        raise InputError(f"_toc.yml lists no page book/{page}. Name one such as 03-tukey.")
    return page
