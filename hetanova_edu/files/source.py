"""Open whatever the user passed: a path, a DataFrame or a mapping of columns."""

import difflib
import importlib.util
import io
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from hetanova_edu.errors import InputError
from hetanova_edu.files.delimited import split_text
from hetanova_edu.files.extract import extract_table
from hetanova_edu.files.grid import Grid, check_bytes
from hetanova_edu.files.memory import columns_of
from hetanova_edu.files.options import Options
from hetanova_edu.files.statistical import program_of, read_frame
from hetanova_edu.files.table import Notes, Table
from hetanova_edu.files.text import decode
from hetanova_edu.files.words import tidy

File = str | os.PathLike | io.StringIO | io.BytesIO  # type: ignore[type-arg]
FILE_OPTIONS = (
    "sheet",
    "encoding",
    "separator",
    "header_line",
    "skip_lines",
    "keep_lines",
    "skip_columns",
)
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how .xlsx and .ods begin, and .xls
LARGE = 1_000_000  # characters, beyond which pandas does the splitting if it can
OTHER_FORMATS = {
    rb"%PDF": "a PDF document",
    rb"PAR1": "a Parquet file",
    rb"\x1f\x8b": "compressed",
    rb"\{\\rtf": "a rich-text document",
    rb"(?i)<!doctype|<html": "a web page",
    rb"<\?xml": "an XML document",
    rb'\{"|\[\{': "JSON",
}


def open_table(data: object, options: Options, wanted: Sequence[str] = ()) -> Table:
    """Return the columns of `data`. `wanted` names the response and factors, if they are known."""
    if isinstance(data, File):
        return open_file(data, options, wanted)
    columns = columns_of(data, wanted)
    options.refuse(FILE_OPTIONS, "a mapping" if isinstance(data, Mapping) else "a DataFrame")
    return Table(columns, options, Notes())


def open_file(given: object, options: Options, wanted: Sequence[str] = ()) -> Table:
    """Read a file of any kind, going by its content and not by its name."""
    (path, raw), notes = _read_bytes(given), Notes()
    if program := program_of(raw[:100]):
        options.refuse(set(FILE_OPTIONS) - {"encoding"}, f"{program[0]} files")
        _require("pyreadstat", f"{program[0]} files")
        frame = read_frame(raw, path, program, options, wanted, notes)
        return Table(columns_of(frame), options, notes, heading=f"{program[0]} file.")
    content = _content(raw, options, wanted, notes)
    del raw
    if isinstance(content, str):
        if len(content) > LARGE and importlib.util.find_spec("pandas"):
            from hetanova_edu.files.large import read_regular

            if table := read_regular(content, options, wanted, notes):
                return table
        content = split_text(content, options, wanted)
    return extract_table(content, options, wanted, notes)


def read_rows(path: object, **options: object) -> list[tuple[int, list[str]]]:
    """Return each row's line number and its cells as text, for a list that needs no numbers.

    Nothing is converted, and only empty rows are left out. Lines are never split at spaces.
    The options are `sheet`, `encoding` and `separator`.
    """
    checked = Options.check(options)
    grid = _content(_read_bytes(path)[1], checked, (), Notes())
    grid = split_text(grid, checked, (), numbers=False) if isinstance(grid, str) else grid
    rows = zip(grid.lines.tolist(), ([*map(tidy, row)] for row in grid.cells), strict=True)
    return [(line, row) for line, row in rows if any(row)]


def _content(raw: bytes, options: Options, wanted: Sequence[str], notes: Notes) -> Grid | str:
    if raw.startswith(WORKBOOKS):
        _require("python_calamine", "Workbooks")
        from hetanova_edu.files.workbook import read_sheet

        options.refuse(("encoding", "separator"), "a workbook")
        return read_sheet(raw, options.sheet, wanted, notes)
    for start, kind in OTHER_FORMATS.items():
        if re.match(start, raw[:100].lstrip()):
            raise InputError(f"This file is {kind}. Save the data as CSV or .xlsx.")
    options.refuse(("sheet",), "a text file")
    return decode(raw, options.encoding, wanted, notes)


def _require(package: str, kind: str) -> None:
    if not importlib.util.find_spec(package):  # As in a browser.
        raise InputError(f"{kind} cannot be read here. Paste the cells, or save them as CSV.")


def _read_bytes(given: object) -> tuple[Path | None, bytes]:
    if isinstance(given, io.StringIO | io.BytesIO):
        content = given.getvalue()
        check_bytes(len(content), "The table")
        return None, content.encode("utf-8", "replace") if isinstance(content, str) else content
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {type(given).__name__}.")
    name = os.fspath(given)
    if re.match(r"[A-Za-z][\w+.-]+://", name):
        raise InputError(f"{name} is a web address. Download the file, and give its path.")
    try:
        path = Path(os.path.expanduser(name))  # noqa: PTH111, as Path.expanduser fails on ~$a.xlsx
        if path.is_dir():
            raise InputError(f"'{path}' is a folder. Name a file inside it.")
        if not path.is_file():
            raise InputError(_not_found(path))
        check_bytes(path.stat().st_size, f"'{path}'")
        return path, path.read_bytes()
    except OSError as error:
        raise InputError(
            f"'{name[:200]}' cannot be read ({error.strerror}). If another program has it open, "
            "close it there."
        ) from None


def _not_found(path: Path) -> str:
    beside = [other.name for other in path.parent.iterdir()] if path.parent.is_dir() else []
    close = difflib.get_close_matches(path.name, beside, n=1, cutoff=0.7)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    return f"There is no file {path.name!r} in the folder '{path.absolute().parent}'.{hint}"
