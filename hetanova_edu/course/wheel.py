"""Pack the running package as a wheel, so that a site can hand out just what it was built with.

A build tool would need the project's folder and the network, and an installed copy has neither.
"""

import base64
import hashlib
import io
import tomllib
import zipfile
from collections.abc import Mapping
from importlib.metadata import distribution

from hetanova_edu.course.sources import PACKAGE, course_root, source_files

WHEEL = "Wheel-Version: 1.0\nGenerator: hetanova\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def wheel_name() -> str:
    """Return the file name, from which pip reads the version."""
    return f"{PACKAGE.name}-{distribution('hetanova-edu').version}-py3-none-any.whl"


def outdated() -> bool:
    """Say whether this is a checkout that has changed its version since it was installed."""
    project = PACKAGE.parent / "pyproject.toml"
    about = tomllib.loads(project.read_text("utf-8")).get("project", {}) if project.exists() else {}
    return bool(about.get("version") not in (None, distribution("hetanova-edu").version))


def wheel() -> bytes:
    """Return the package with the course that it carries, as ``pyproject.toml`` lays it out."""
    installed, root = distribution("hetanova-edu"), course_root()
    files = {
        path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes()
        for path in source_files(PACKAGE)
    }
    course = [*source_files(root / "book"), *source_files(root / "exercises")]
    for path in [root / "_config.yml", root / "_toc.yml", *course]:
        files[f"{PACKAGE.name}/_course/{path.relative_to(root).as_posix()}"] = path.read_bytes()
    about = f"{PACKAGE.name}-{installed.version}.dist-info"
    for name in ("METADATA", "entry_points.txt"):
        files[f"{about}/{name}"] = (installed.read_text(name) or "").encode()
    files[f"{about}/WHEEL"] = WHEEL.encode()
    record = [
        f'"{name}",sha256={_checksum(content)},{len(content)}\n' for name, content in files.items()
    ]
    files[f"{about}/RECORD"] = "".join([*record, f"{about}/RECORD,,\n"]).encode()
    return zipped(files)


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Return a zip file. It holds no dates, so the same files give the same bytes."""
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16  # A plain file that all may read.
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _checksum(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
