"""Turn what the reader entered into a file, so that the command's reader can read it."""

import base64
import csv
import io
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hetanova_edu.errors import InputError

SUMMARY = ("group", "n", "mean", "sd")


def as_file(source: Mapping[str, Any], folder: Path) -> Path:
    """Write pasted ``text``, typed ``groups`` or a chosen file's ``base64`` into `folder`."""
    path = folder / "data.csv"
    if "base64" in source:
        path = folder / Path(source["name"]).name
        content = base64.b64decode(source["base64"])
    elif "groups" in source:
        content = _summary_text(source["groups"]).encode()
    else:
        content = source["text"].encode(errors="replace")
    path.write_bytes(content)  # In a browser this folder is only in memory.
    return path


def _summary_text(rows: list[list[str]]) -> str:
    """Write a line for each typed row, empty ones too, so that a line's number finds its row."""
    text = io.StringIO()
    lines = csv.writer(text, delimiter="\t", lineterminator="\n")
    lines.writerow(SUMMARY)
    names = []
    for number, (name, *numbers) in enumerate(rows, start=1):
        if any(entry.strip() for entry in [name, *numbers]):
            names.append(name.strip() or f"Group {number}")
            lines.writerow([names[-1], *numbers])
        else:
            lines.writerow([])
    if len(names) < 2 or len(set(names)) < len(names):
        raise InputError("Type the n, mean and SD of two or more groups, with different names.")
    return text.getvalue()
