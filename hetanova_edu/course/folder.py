"""Keep a learner's folder of notebooks up to date without losing their work."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from hetanova_edu.course.manifest import read_manifest, write_manifest
from hetanova_edu.writing import write_files

MANIFEST = ".hetanova-lab.json"


@dataclass
class Changes:
    """The files written, those kept as the learner left them, and the kept that are behind."""

    written: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    behind: list[str] = field(default_factory=list)


def update_folder(folder: Path, files: Mapping[str, NotebookNode | bytes]) -> Changes:
    """Write each file that is missing, or is just as we last wrote it but out of date."""
    given = read_manifest(folder / MANIFEST)
    changes = Changes()
    pending = {}
    for name, file in files.items():
        path = folder / name
        content = file if isinstance(file, bytes) else f"{nbformat.writes(file)}\n".encode()
        new = _fingerprint(content)
        found = _fingerprint(path.read_bytes()) if path.exists() else None
        if found == new:
            given[name] = new
        elif found is None or found == given.get(name):
            pending[path] = content
            given[name] = new
            changes.written.append(name)
        else:
            changes.kept.append(name)
            if given.get(name, new) != new:
                changes.behind.append(name)
    write_files(pending)
    write_manifest(folder / MANIFEST, given)
    return changes


def _fingerprint(content: bytes) -> str:
    """Digest all that is in a notebook, outputs too, except its layout on disk and cells' ids."""
    try:
        notebook = json.loads(content)
        for cell in notebook["cells"]:
            cell.pop("id", None)
        notebook["metadata"].pop("language_info", None)  # Jupyter adds this on merely opening it.
        content = json.dumps(notebook, sort_keys=True).encode()
    except (ValueError, TypeError, KeyError, AttributeError):
        pass  # A damaged notebook is still the learner's; it will match nothing of ours.
    return hashlib.sha256(content).hexdigest()
