"""Read one sheet of an Excel or OpenDocument workbook."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Sequence

import numpy as np
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from hetanova_edu.errors import InputError, listing, option
from hetanova_edu.files.grid import MAX_CELLS, SAMPLE, Grid, check_area, check_bytes, column_number
from hetanova_edu.files.header import row_naming
from hetanova_edu.files.numerals import looks_numeric
from hetanova_edu.files.table import Notes
from hetanova_edu.files.words import key, quote, tidy

DIMENSION = re.compile(rb'<dimension ref="(?:\w+:)?([A-Z]+)(\d+)"')
NO_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>|</c>)")
FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*><[vfi]')


def read_sheet(raw: bytes, sheet: str | int | None, wanted: Sequence[str], notes: Notes) -> Grid:
    """Read the sheet asked for, or else the only one with the `wanted` columns or with a table."""
    try:
        uncalculated = raw.startswith(b"PK") and _inspect(raw)
        with CalamineWorkbook.from_filelike(io.BytesIO(raw)) as book:
            chosen = _find_data(book, wanted) if sheet is None else _named(book, sheet)
            if len(book.sheet_names) > 1:
                notes.append(f"The data are from the sheet {quote(chosen.name)}.")
            return _to_grid(chosen, _formulas(raw, chosen.name) if uncalculated else {})
    except PasswordError:
        raise InputError("The workbook has a password. Save a copy without one.") from None
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise InputError(
            "This file is damaged, or is an archive or a document and not a workbook. "
            "Save the data again as .xlsx or CSV."
        ) from None


def _inspect(raw: bytes) -> bool:
    """Refuse a workbook that is small only while packed; tell if a formula lacks its result."""
    uncalculated = False
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        check_bytes(sum(part.file_size for part in archive.infolist()), "Unpacked, the workbook")
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            xml = archive.read(name)
            uncalculated |= bool(NO_RESULT.search(xml))
            corner = DIMENSION.search(xml, endpos=4000)
            # A sheet is held as a full rectangle, which one stray cell can make enormous.
            # The corner that it declares may be no more than formatting, so look at the cells.
            if corner and (column_number(corner[1].decode()) + 1) * int(corner[2]) > MAX_CELLS:
                rows, columns = 0, {b"A"}
                for cell in FILLED_CELL.finditer(xml):
                    rows = int(cell[2])
                    columns.add(cell[1])
                check_area(rows, max(column_number(x.decode()) for x in columns) + 1)
    return uncalculated


def _formulas(raw: bytes, name: str) -> dict[tuple[int, int], str]:
    """Find the formulas that were never calculated, which would pass for empty cells."""
    import openpyxl

    written, stored = (
        openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=results)[name].iter_rows()
        for results in (False, True)
    )
    return {
        (i, j): str(cell.value)
        for i, rows in enumerate(zip(written, stored, strict=True))
        for j, (cell, result) in enumerate(zip(*rows, strict=True))
        if cell.data_type == "f" and result.value is None and result.data_type == "n"
    }


def _named(book: CalamineWorkbook, sheet: str | int) -> CalamineSheet:
    for i, name in enumerate(book.sheet_names):
        if sheet == i or (isinstance(sheet, str) and key(sheet) == key(name)):
            return book.get_sheet_by_index(i)
    raise InputError(
        f"There is no sheet {sheet!r}. The sheets are {listing(map(quote, book.sheet_names), 40)}."
    )


def _find_data(book: CalamineWorkbook, wanted: Sequence[str]) -> CalamineSheet:
    sheets = [
        book.get_sheet_by_name(about.name)
        for about in book.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
    ]
    tops = {sheet: sheet.to_python(nrows=SAMPLE) for sheet in sheets if sheet.height}
    tables = [s for s, top in tops.items() if sum(any(map(looks_numeric, row)) for row in top) > 1]
    named = [sheet for sheet in tables if row_naming(tops[sheet], wanted) is not None]
    found = named or tables or list(tops)[:1]
    if not found:
        raise InputError("There is nothing in the workbook's visible sheets.")
    if len(found) > 1:
        raise InputError(
            f"Several sheets hold {'these columns' if named else 'a table'}: "
            f"{listing(quote(sheet.name) for sheet in found)}. "
            f"Choose one, as in {option('sheet', tidy(found[0].name))}."
        )
    return found[0]


def _to_grid(sheet: CalamineSheet, formulas: dict[tuple[int, int], str]) -> Grid:
    if not sheet.height:
        raise InputError(f"There is nothing in the sheet {quote(sheet.name)}.")
    cells = np.array(sheet.to_python(skip_empty_area=False), dtype=object)
    cells = np.frompyfunc(_plain, 1, 1)(cells)
    for (row, column), formula in formulas.items():
        short = max(0, row + 1 - len(cells)), max(0, column + 1 - cells.shape[1])
        if any(short):
            cells = np.pad(cells, [(0, short[0]), (0, short[1])], constant_values="")
        cells[row, column] = formula
    kept = np.flatnonzero((cells != "").any(axis=1))
    merged = tuple(
        (left, top + 1, bottom + 1)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or []
        if bottom > top and left < cells.shape[1] and top < len(cells) and cells[top, left] != ""
    )
    return Grid(cells[kept], kept + 1, np.full(len(kept), cells.shape[1]), None, merged, sheet.name)


def _plain(cell: object) -> str | float:
    """Keep numbers, and write all else as text, so that a date can never pass for a number."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float | int):
        return float(cell)
    return str(cell).removesuffix(" 00:00:00") if isinstance(cell, datetime.date) else str(cell)
