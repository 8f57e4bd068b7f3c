"""Where builds keep what a later build can use again, and how they tell that it is still valid."""

import contextlib
import hashlib
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from platformdirs import user_cache_path

from hetanova_edu.course.sources import PACKAGE, course_root, source_files
from hetanova_edu.writing import WriteError, check_writable

KEPT = 4  # Folders of each kind. Older ones are deleted, unless a build may be using them.
IN_USE = 3600  # Seconds.


def digest(*parts: object) -> str:
    """Return a short code that changes when any of the parts does."""
    return hashlib.sha256(repr(parts).encode("utf-8", "backslashreplace")).hexdigest()[:20]


def files_digest(paths: Iterable[Path]) -> str:
    """Return a code for the names and contents of some files."""
    return digest([(path.name, hashlib.sha256(path.read_bytes()).digest()) for path in paths])


@cache
def library_version() -> str:
    """Return a code for all that a cell may import: this package, the others, and Python."""
    ours = [path for path in source_files(PACKAGE) if PACKAGE / "_course" not in path.parents]
    installed = sorted(path.name for entry in sys.path for path in Path(entry).glob("*-info"))
    exercises = source_files(course_root() / "exercises")
    return digest(files_digest(ours + exercises), installed, sys.version)


@contextlib.contextmanager
def cache_folder(kind: str, name: str) -> Iterator[Path]:
    """Yield a folder that outlasts this build or, where none can be written, a temporary one."""
    top = os.environ.get("HETANOVA_BUILD_CACHE") or user_cache_path("hetanova-edu", False)
    folder = Path(top, kind, name).resolve()
    try:
        check_writable(folder / "trial")
    except WriteError:
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            yield Path(scratch).resolve()
        return
    folder.mkdir(parents=True, exist_ok=True)
    os.utime(folder)
    with contextlib.suppress(OSError):  # Another build may be deleting them too.
        used = {path: path.stat().st_mtime for path in folder.parent.iterdir()}
        for path in sorted(used, key=used.__getitem__)[:-KEPT]:
            if time.time() - used[path] > IN_USE and len(path.name) == len(name):
                shutil.rmtree(path)
    yield folder
