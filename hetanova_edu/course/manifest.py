"""Remember which files in a user's folder we wrote, so that theirs are never touched."""

import json
from pathlib import Path

from hetanova_edu.writing import write_file

FORMAT = 1


def read_manifest(path: Path) -> dict[str, str]:
    """Return each file's name and fingerprint. A lost or unreadable manifest claims no files."""
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        return dict(manifest["files"]) if manifest["format"] == FORMAT else {}
    except (OSError, ValueError, TypeError, KeyError):
        return {}


def write_manifest(path: Path, files: dict[str, str]) -> None:
    """Store each file's name and fingerprint."""
    write_file(path, json.dumps({"format": FORMAT, "files": files}, indent=1, sort_keys=True))
