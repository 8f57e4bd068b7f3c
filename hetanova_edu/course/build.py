"""Run Jupyter Book on the course's sources."""

import ast
import contextlib
import html
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from jupyter_book.sphinx import build_sphinx

from hetanova_edu.course.cache import digest, files_digest, library_version
from hetanova_edu.course.course_file import Course
from hetanova_edu.course.labels import WELCOME
from hetanova_edu.course.manifest import read_manifest, write_manifest
from hetanova_edu.course.sources import source_files
from hetanova_edu.course.staging import stage
from hetanova_edu.errors import InputError
from hetanova_edu.writing import write_file


def build(
    root: Path,
    scratch: Path,
    builder: str,
    *,
    course: Course | None = None,
    strict: bool = False,
    fresh: bool = False,
    **settings: object,
) -> Path:
    """Build the book in `root` with a Sphinx builder, and return the folder that holds it.

    The work is done in `scratch`. If a build finished there before, and only pages have changed
    since, it is brought up to date, unless `fresh`. If `strict`, any warning fails the build.
    `settings` override those of ``_config.yml``.
    """
    if course:
        stage(course, root, scratch / "sources", printed=builder == "latex")
        root, title = scratch / "sources", course.title
        settings |= {"project": title, "html_title": html.escape(title)}
    work, record = scratch / "work", scratch / "finished"
    data = [root / "book" / name for name in course.data] if course else []
    shared = [path for path in source_files(root / "book") if path.suffix != ".md"]
    shared = [root / "_config.yml", root / "_toc.yml", *(p for p in shared if p not in data)]
    inputs = digest(root, builder, settings, data, library_version(), files_digest(shared))
    # LaTeX is written as one file, and keeps the tables of TeX's last run.
    fresh_layout = fresh or builder == "latex"
    if fresh_layout or not record.exists() or record.read_text("utf-8") != inputs:
        shutil.rmtree(work, ignore_errors=True)
    record.unlink(missing_ok=True)
    status = build_sphinx(
        root,
        work / builder,
        path_config=root / "_config.yml",
        noconfig=True,
        confoverrides={
            "external_toc_path": (root / "_toc.yml").as_posix(),
            "latex_individualpages": False,
            "course": course,
            "course_fresh": fresh,
            **settings,
        },
        builder=builder,
        quiet=True,
        warningiserror=strict,
        keep_going=True,
    )
    if isinstance(status, KeyboardInterrupt):
        raise status
    if status:
        raise InputError("the book was not built, because of the errors or warnings above.")
    write_file(record, inputs)
    return work / builder


def course_notebooks(
    root: Path, cache: Path, course: Course | None = None
) -> dict[str, nbformat.NotebookNode]:
    """Return a notebook for each page of the book in `root`, by its path in a course folder.

    Making them is slow, so the file `cache` keeps them until the book or the package changes.
    """
    sources = [*sorted(root.glob("_*.yml")), *source_files(root / "book")]
    if course:
        sources += [*course.own_files.values(), *course.data.values()]
    version = digest(library_version(), files_digest(sources), course)
    texts = read_manifest(cache)
    if texts.pop("version", None) != version:
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            built = build(root, Path(scratch).resolve(), "notebooks", course=course, course_run=[])
            folder = built / "notebooks"
            _show_flagship(folder / WELCOME)
            paths = folder.rglob("*.ipynb")
            texts = {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}
        write_manifest(cache, texts | {"version": version})
    return {name: nbformat.reads(texts[name], 4) for name in sorted(texts)}


def _show_flagship(path: Path) -> None:
    """Store the explorer's still picture under its cell, so that it is the first thing seen."""
    from hetanova_edu import explore

    notebook = nbformat.read(path, 4)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        if not (found := re.search(r"(?ms)^he\.explore\.(\w+\(.*\))\Z", cell.source)):
            continue
        # The page is not run, so a call that needs its variables stays without a picture.
        with contextlib.suppress(AttributeError, SyntaxError, ValueError):
            call: Any = ast.parse(found[1], mode="eval").body
            arguments = map(ast.literal_eval, call.args)
            options = {option.arg: ast.literal_eval(option.value) for option in call.keywords}
            data, metadata = getattr(explore, call.func.id)(*arguments, **options)._still()
            cell.outputs = [nbformat.v4.new_output("display_data", data, metadata=metadata)]
    write_file(path, nbformat.writes(notebook))
