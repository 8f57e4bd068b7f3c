"""Write files whole or not at all. Every file that the package writes goes through here.

The content goes into a draft beside the file, and the finished draft is then renamed. A rename
cannot be cut short, so a full disk or a kill leaves the old file as it was.
"""

import contextlib
import itertools
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path


class WriteError(OSError):
    """A file could not be written. The message says which, why, and what is left."""


def write_file(path: str | Path, content: str | bytes) -> None:
    """Write one file, and any folder that it needs. Text is UTF-8, with its line ends as given.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     write_file(Path(folder, "notes", "alpha.txt"), "α = 0.05")
    ...     Path(folder, "notes", "alpha.txt").read_text("utf-8")
    'α = 0.05'
    """
    write_files({Path(path): content})


def write_files(files: Mapping[Path, str | bytes], *, remove: Iterable[Path] = ()) -> None:
    """Write several files that belong together, and then delete those in `remove`.

    Nothing is replaced until every draft is complete, so a full disk changes none of them. After
    a kill, each is either old or new. A file that is in both arguments is kept.
    """
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            data = content.encode("utf-8", "replace") if isinstance(content, str) else content
            with _explained(path, "No file was changed."):
                if path.is_char_device() or path.is_fifo():  # Such as /dev/stdout.
                    path.write_bytes(data)
                else:
                    drafts[path] = path.resolve().with_name(f".{os.urandom(6).hex()}.part")
                    _write_draft(drafts[path], data, path)
        for path, draft in drafts.items():
            with _explained(path, "It is as it was."):
                draft.replace(path.resolve())  # A link goes on pointing at the file.
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
    # By identity, since Windows and macOS take two spellings of a name for the same file.
    kept = {_identity(path) for path in files}
    for path in remove:
        if path.exists() and _identity(path) not in kept:
            path.unlink()


def keep_backup(path: Path) -> Path:
    """Copy ``name.html`` to ``name.backup.html``, or ``name.backup-2.html`` if that is taken.

    Returns the copy's path, for the caller to tell the user.
    """
    content = path.read_bytes()
    for number in itertools.count(1):
        label = "backup" if number == 1 else f"backup-{number}"
        backup = path.with_name(f"{path.stem}.{label}{path.suffix}")
        if not backup.exists():
            break
    write_file(backup, content)
    return backup


def check_writable(path: Path) -> None:
    """Fail before long work, and not after it, if a file is open in Excel or out of reach."""
    with _explained(path, "No file was changed."):
        _refuse_protected(path)
        folder = next(parent for parent in path.resolve().parents if parent.exists())
        trial = folder / f".{os.urandom(6).hex()}.part"
        trial.touch()
        trial.unlink()


def _write_draft(draft: Path, data: bytes, path: Path) -> None:
    _refuse_protected(path)
    if not draft.parent.exists():
        draft.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("xb") as file:
        if path.exists():  # Grades that were private stay so.
            with contextlib.suppress(OSError):  # Some disks keep no permissions.
                shutil.copymode(path, draft)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())  # Some disks admit only now that they are full.


def _refuse_protected(path: Path) -> None:
    """Raise for a folder, or a file that is read-only or locked, which a rename might ignore."""
    if path.exists():
        path.open("ab").close()


def _identity(path: Path) -> tuple[int, int, str]:
    status = path.stat()
    return status.st_dev, status.st_ino, path.name.casefold()


@contextlib.contextmanager
def _explained(path: Path, outcome: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = (error.strerror or str(error)).rstrip(".")
        if isinstance(error, PermissionError):
            reason += " (is it read-only, or open in another program?)"
        raise WriteError(f"{path} could not be written: {reason}. {outcome}") from None
