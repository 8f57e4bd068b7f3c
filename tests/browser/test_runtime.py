"""Fetching Pyodide: from its release where there is no npm, and never with a wrong hash."""

import io
import tarfile
import zipfile

import pytest

from hetanova_edu.browser import bundle
from hetanova_edu.browser.runtime import (
    PYODIDE_FILES,
    WHEEL,
    NotFetchedError,
    runtime_files,
)


@pytest.fixture
def cache(tmp_path, runtime, monkeypatch):
    """A cache that holds only NumPy, on a computer with no npm."""
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / WHEEL).write_bytes(runtime[WHEEL])
    return tmp_path / "cache"


@pytest.fixture
def release(tmp_path, serve_folder, monkeypatch):
    """Serve files in an archive that is laid out like a release of Pyodide."""

    def publish(files, mode="w"):
        with tarfile.open(tmp_path / "core.tar.bz2", mode) as archive:
            for name, content in files.items():
                member = tarfile.TarInfo(f"pyodide/{name}")
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))

    monkeypatch.setenv("HETANOVA_PYODIDE_RELEASE", serve_folder(tmp_path) + "core.tar.bz2")
    return publish


def test_without_npm_the_release_gives_the_same_files_once(runtime, cache, release, tmp_path):
    release({name: runtime[name] for name in PYODIDE_FILES})
    assert runtime_files(cache) == runtime
    (tmp_path / "core.tar.bz2").unlink()
    assert runtime_files(cache) == runtime


def test_a_damaged_file_in_the_cache_is_fetched_again(runtime, cache, release):
    for name in PYODIDE_FILES:
        (cache / name).write_bytes(runtime[name])
    (cache / "pyodide.mjs").write_bytes(b"cut sh")
    release({"pyodide.mjs": runtime["pyodide.mjs"]}, "w:bz2")
    assert runtime_files(cache) == runtime


def test_a_file_with_another_hash_is_refused_and_not_kept(runtime, cache, release):
    release({name: runtime[name] for name in PYODIDE_FILES} | {"pyodide.mjs": b"other"})
    with pytest.raises(NotFetchedError, match=r"^pyodide\.mjs could not.*pinned hashes"):
        runtime_files(cache)
    assert not (cache / "pyodide.mjs").exists()


def test_the_message_gives_the_reason_for_each_source(cache, release):
    with pytest.raises(NotFetchedError, match=r"npm: it is not installed.*release: HTTP Error 404"):
        runtime_files(cache)


def test_the_download_is_at_most_15_megabytes(python_site):
    folder, _ = python_site
    assert 5e6 < sum(file.stat().st_size for file in (folder / "python").iterdir()) <= 15e6


def test_the_browser_gets_the_library_and_not_the_course():
    names = zipfile.ZipFile(io.BytesIO(bundle.package_zip())).namelist()
    assert "hetanova_edu/methods/pb.py" in names
    assert not [name for name in names if "/homework/" in name or name.endswith(".pyc")]
