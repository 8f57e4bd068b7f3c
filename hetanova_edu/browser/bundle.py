"""Write the files that a browser downloads: Pyodide, NumPy and this package."""

import gzip
import hashlib
import io
import json
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hetanova_edu.writing import write_file

HERE = Path(__file__).resolve().parent
PACKAGE = HERE.parent
COURSE_TOOLS = {"_course", "cli", "course", "homework", "questions", "slides"}


def package_zip() -> bytes:
    """Pack the library's source. The same source always gives the same bytes."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in sorted(PACKAGE.rglob("*")):
            parts = path.relative_to(PACKAGE).parts
            if path.is_file() and parts[0] not in COURSE_TOOLS and "__pycache__" not in parts:
                name = "/".join([PACKAGE.name, *parts])
                archive.writestr(zipfile.ZipInfo(name), path.read_bytes())
    return packed.getvalue()


def write_downloads(folder: Path, runtime: Mapping[str, bytes]) -> list[dict[str, Any]]:
    """Write the worker and all that it fetches, and return each file's name, address and size.

    We compress each file ourselves, so that neither its size nor its type depends on the web
    server. Its address holds its hash, so a browser may keep it for good.
    """
    write_file(folder / "worker.js", (HERE / "worker.js").read_bytes())
    downloads = []
    for name, content in {**runtime, "hetanova_edu.zip": package_zip()}.items():
        path = folder / f"{name}.{hashlib.sha256(content).hexdigest()[:12]}.bin"
        if not path.exists():
            write_file(path, gzip.compress(content, compresslevel=6, mtime=0))
        downloads.append({"name": name, "address": path.name, "bytes": path.stat().st_size})
    return downloads


def page_script(downloads: list[dict[str, Any]]) -> str:
    """Return ``python.js``, told what there is to download; nothing, if Python was not fetched."""
    script = (HERE / "python.js").read_text(encoding="utf-8")
    return f"{script}\nwindow.hetanovaPython = connectPython({json.dumps(downloads)});\n"
