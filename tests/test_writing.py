"""A file is written whole or not at all."""

import os
import subprocess
import sys

import pytest

from hetanova_edu.writing import WriteError, check_writable, keep_backup, write_file, write_files

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and file-size limits")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@posix
def test_a_full_disk_changes_no_file_and_leaves_no_draft(tmp_path):
    import resource

    write_files({tmp_path / "a": "old", tmp_path / "b": b"old", tmp_path / "c": "old"})
    before, limits = contents(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))
    try:
        with pytest.raises(WriteError, match=r"b could not be written: .* No file was changed"):
            write_files(
                {tmp_path / "a": "new", tmp_path / "b": "x" * 5000}, remove=[tmp_path / "c"]
            )
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("step", "left"), [("fsync", b"old"), ("unlink", b"new")])
def test_a_kill_leaves_the_old_file_or_the_new(tmp_path, step, left):
    write_file(tmp_path / "a", "old")
    code = (
        "import os, pathlib, runpy, sys; module = runpy.run_path(sys.argv[1]); "
        f"os.{step} = lambda *_: os._exit(9); module['write_file']('a', 'new')"
    )
    source = sys.modules[write_file.__module__].__file__
    assert subprocess.run([sys.executable, "-c", code, source], cwd=tmp_path).returncode == 9
    assert (tmp_path / "a").read_bytes() == left


def test_only_what_was_not_written_again_is_removed(tmp_path):
    write_files({tmp_path / "a": "old", tmp_path / "b": "old"})
    write_files({tmp_path / "a": "α\n"}, remove=list(tmp_path.iterdir()))
    assert contents(tmp_path) == {"a": b"\xce\xb1\n"}


@posix
def test_a_link_stays_a_link_and_a_private_file_stays_private(tmp_path):
    write_file(tmp_path / "real", "old")
    (tmp_path / "real").chmod(0o600)
    (tmp_path / "link").symlink_to("real")
    write_file(tmp_path / "link", "new")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_a_backup_replaces_no_earlier_one(tmp_path):
    for text in ("first", "second"):
        write_file(tmp_path / "index.html", text)
        keep_backup(tmp_path / "index.html")
    assert contents(tmp_path) == {
        "index.html": b"second",
        "index.backup.html": b"first",
        "index.backup-2.html": b"second",
    }


def test_an_impossible_place_is_found_before_the_work(tmp_path):
    check_writable(tmp_path / "new" / "grades.csv")
    assert contents(tmp_path) == {}
    write_file(tmp_path / "file", "")
    for path in (tmp_path, tmp_path / "file" / "grades.csv"):
        with pytest.raises(WriteError, match="could not be written"):
            check_writable(path)
        with pytest.raises(WriteError, match="could not be written"):
            write_file(path, "")
