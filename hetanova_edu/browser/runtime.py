"""Fetch Pyodide and its NumPy, check them against pinned hashes, and keep them for next time."""

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import urllib.request
from collections.abc import Callable
from http.client import HTTPException
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from platformdirs import user_cache_path

from hetanova_edu.errors import listing
from hetanova_edu.writing import write_file

PYODIDE = "314.0.8"
PYODIDE_FILES = {
    "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
    "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
    "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
    "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
    "pyodide-lock.json": "5dc2fc119108bc148c7457dc86e7675b5c87e1cafd420b9c34c1eaef7b36c010",
}
RELEASE = (
    f"https://github.com/pyodide/pyodide/releases/download/{PYODIDE}/pyodide-core-{PYODIDE}.tar.bz2"
)

# The first version of NumPy whose makers publish a wheel for Pyodide.
NUMPY, PYTHON, PLATFORM = "2.6.0rc1", "314", "pyemscripten_2026_0_wasm32"
WHEEL = f"numpy-{NUMPY}-cp{PYTHON}-cp{PYTHON}-{PLATFORM}.whl"
NUMPY_FILES = {WHEEL: "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8"}

SILENCE_SECONDS = 60  # A firewall may drop a request and never refuse it.
DOWNLOAD_SECONDS = 600


class NotFetchedError(Exception):
    """Some of the files could not be had. The message says which, and why."""


def cache_folder() -> Path:
    """Return the folder in which the files are kept between builds."""
    return user_cache_path("hetanova-edu", appauthor=False) / f"pyodide-{PYODIDE}"


def runtime_files(cache: Path) -> dict[str, bytes]:
    """Return the contents of Pyodide's files and NumPy's wheel, fetching any that `cache` lacks."""
    pyodide = _fetch(PYODIDE_FILES, cache, {"npm": _from_npm, "its release": _from_release})
    return pyodide | _fetch(NUMPY_FILES, cache, {"pip": _from_pip})


def _fetch(
    hashes: dict[str, str], cache: Path, sources: dict[str, Callable[[Path], None]]
) -> dict[str, bytes]:
    """Try each source in turn. A source puts files in the folder that it is given."""
    found, reasons = _genuine(hashes, cache), []
    for source, download in sources.items():
        if found.keys() == hashes.keys():
            break
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            try:
                download(Path(scratch))
                reason = "the files did not have the pinned hashes"
            except (OSError, EOFError, HTTPException, tarfile.TarError) as error:
                reason = str(error)
            reasons.append(f"From {source}: {reason}.")
            for name, content in _genuine(hashes, Path(scratch)).items():
                write_file(cache / name, content)
                found[name] = content
    if missing := [name for name in hashes if name not in found]:
        raise NotFetchedError(f"{listing(missing)} could not be fetched. {' '.join(reasons)}")
    return {name: found[name] for name in hashes}


def _genuine(hashes: dict[str, str], folder: Path) -> dict[str, bytes]:
    """Read those of the files in `folder` that have the right hash."""
    contents = {name: (folder / name).read_bytes() for name in hashes if (folder / name).is_file()}
    return {
        name: x for name, x in contents.items() if hashlib.sha256(x).hexdigest() == hashes[name]
    }


def _from_npm(folder: Path) -> None:
    npm = shutil.which("npm")
    if npm is None:
        raise OSError("it is not installed")
    _run([npm, "pack", f"pyodide@{PYODIDE}", "--ignore-scripts", "--loglevel=error"], folder)
    _unpack(folder / f"pyodide-{PYODIDE}.tgz")


def _from_release(folder: Path) -> None:
    address, archive = os.environ.get("HETANOVA_PYODIDE_RELEASE", RELEASE), folder / "core.tar.bz2"
    with urllib.request.urlopen(address, timeout=SILENCE_SECONDS) as response:
        archive.write_bytes(response.read())
    _unpack(archive)


def _from_pip(folder: Path) -> None:
    command = [sys.executable, "-m", "pip", "download", f"numpy=={NUMPY}", "--quiet", "--no-deps"]
    target = [f"--python-version={PYTHON}", f"--platform={PLATFORM}", "--only-binary=:all:"]
    _run([*command, *target, "--disable-pip-version-check", "--dest=."], folder)


def _run(command: list[str], folder: Path) -> None:
    """Run a package manager, so that the user's own mirror and proxy settings apply."""
    try:
        run = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=DOWNLOAD_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise OSError(f"there was no answer in {DOWNLOAD_SECONDS // 60} minutes") from None
    if run.returncode:
        said = " ".join(run.stderr.decode(errors="replace").split())
        raise OSError(f"it said {said[:200]!r}")


def _unpack(archive: Path) -> None:
    """Put Pyodide's files beside the archive, whatever folder they have inside it."""
    with tarfile.open(archive) as members:
        for member in members:
            name = PurePosixPath(member.name).name
            if name in PYODIDE_FILES and member.isfile() and (file := members.extractfile(member)):
                archive.with_name(name).write_bytes(file.read())
