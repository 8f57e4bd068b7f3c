"""Move a finished site into the user's folder, leaving their own files alone."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from hetanova_edu.course.manifest import read_manifest, write_manifest
from hetanova_edu.errors import InputError, listing
from hetanova_edu.writing import write_files

MANIFEST = ".hetanova-book.json"


def refuse_overwriting(out: Path, names: Iterable[str]) -> None:
    """Refuse a folder in which writing `names` would replace files that are not the book's."""
    if (out / MANIFEST).exists() or (out / "_static" / "book.js").exists():
        return  # An earlier build, ours or Jupyter Book's own.
    if taken := [name for name in names if (out / name).exists()]:
        raise InputError(
            f"{out} already holds {listing(taken, 3)}, which the book would replace. "
            "Choose another folder with --out."
        )


def publish(site: Path, out: Path) -> None:
    """Copy `site` to `out`, and remove what only an earlier build needed."""
    (site / ".nojekyll").touch()  # Or GitHub Pages hides the folders that start with "_".
    files = _contents(site)
    refuse_overwriting(out, files)
    earlier = read_manifest(out / MANIFEST)
    write_manifest(out / MANIFEST, earlier | files)  # First, in case the copying is cut short.
    same = {name for name in files if (out / name).is_file() and _digest(out / name) == files[name]}
    write_files({out / name: (site / name).read_bytes() for name in files if name not in same})
    for name in earlier.keys() - files.keys():
        stale = (out / name).resolve()
        if out.resolve() in stale.parents and stale.is_file() and _digest(stale) == earlier[name]:
            stale.unlink()
    write_manifest(out / MANIFEST, files)


def _contents(folder: Path) -> dict[str, str]:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {path.relative_to(folder).as_posix(): _digest(path) for path in paths}


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
