"""Find the chapters and assignments, in a checkout or in an installed package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def course_root() -> Path:
    """Return the folder that holds ``book/``, ``exercises/``, ``_config.yml`` and ``_toc.yml``.

    That is the copy which a wheel carries or, in an editable install, the checkout. Only read
    from it: it may lie in site-packages.
    """
    carried = PACKAGE / "_course"
    return carried if carried.is_dir() else PACKAGE.parent


def source_files(folder: Path) -> list[Path]:
    """Return the files in a folder and below it, but not hidden ones or Python's compiled ones."""
    found = []
    for path in sorted(folder.iterdir()) if folder.is_dir() else []:
        if not path.name.startswith(".") and path.name not in ("__pycache__", "_build"):
            found += [path] if path.is_file() else source_files(path)
    return found


def other_copy() -> Path | None:
    """Return the copy of the project that we are run from, if it is not the one that is in use."""
    here = Path.cwd().resolve()
    for folder in (here, *here.parents):
        if (folder / "_toc.yml").is_file() and (folder / "book" / "index.md").is_file():
            return None if folder == course_root().resolve() else folder
    return None
