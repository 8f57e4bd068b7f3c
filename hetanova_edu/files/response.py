"""Turn a column into the response: finite numbers, with NaN for the missing."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hetanova_edu.data.observations import Floats
from hetanova_edu.errors import InputError, option
from hetanova_edu.files.decimal_mark import choose_convention
from hetanova_edu.files.numerals import CURRENCY, PLAIN_FORMS, all_readings, looks_numeric, readings
from hetanova_edu.files.questions import CellError
from hetanova_edu.files.table import Column, Table
from hetanova_edu.files.words import NO_NUMBER, counted, quote, tidy

WITH_UNIT = re.compile(rf"([-+]?)([{CURRENCY}]?) ?([-+.,\d' ]*\d) ?([%{CURRENCY}]|°?[^\W\d]{{,4}})")
MISSING_CODES = (-99, -999, -9999, -99999, 999, 9999, 99999)


class Numbers(NamedTuple):
    """A column read as numbers."""

    values: Floats  # NaN where a cell is missing or unreadable
    unreadable: NDArray[np.bool_]
    words: list[str]  # those that were read as missing


def parse_numbers(column: Column, table: Table, *, units: bool = False) -> Numbers:
    """Read a column in one convention. With `units`, drop a unit that every value carries."""
    declared = table.options.missing or ()
    codes_for_missing = [x for word in declared for x in readings(word)]
    if column.stores_numbers:
        values = column.floats.copy()
        values[np.isin(values, codes_for_missing)] = np.nan
        return Numbers(values, np.zeros(len(values), bool), [])
    codes, labels = column.coded
    distinct = np.fromiter(labels, object, len(labels))
    point, comma = all_readings(labels)
    absent = np.isin(point, codes_for_missing) | np.isin(comma, codes_for_missing)
    for i in np.flatnonzero(np.isnan(point) & np.isnan(comma)):
        word = tidy(distinct[i])
        absent[i] = word.casefold() in NO_NUMBER or word in declared
    point[absent] = comma[absent] = np.nan
    if units and (bare := _without_unit(distinct[~absent], column, table)):
        point[~absent], comma[~absent] = all_readings(bare)

    def describe(i: int) -> str:
        return f"{quote(distinct[i])} in {column.place(int(np.argmax(codes == i)))}"

    chosen = choose_convention(point, comma, table, describe)
    words = [word for word in dict.fromkeys(map(tidy, distinct[absent])) if word]
    # The code -1, for an empty cell, picks the entry appended here.
    unreadable = np.append(np.isnan(chosen) & ~absent, False)
    return Numbers(np.append(chosen, np.nan)[codes], unreadable[codes], words)


def _without_unit(cells: NDArray[np.object_], column: Column, table: Table) -> list[str] | None:
    bare, units = [], set()
    for cell in cells:
        match = WITH_UNIT.fullmatch(tidy(cell).translate(PLAIN_FORMS))
        if not match or not (match[2] or match[4]):
            return None
        bare.append(match[1] + match[3])
        units.add(match[2] + match[4])
    if len(units) != 1 or len(bare) < 2:
        return None
    table.notes.append(f"The values of {quote(column.name)} are in units of {quote(units.pop())}.")
    return bare


def read_response(column: Column, table: Table) -> Numbers:
    """Read every cell as a number or as missing, or name the first that is neither."""
    if column.cells.dtype.kind in "bmMc":
        raise InputError(
            f"{quote(column.name)} holds values of type {column.cells.dtype}, and the response "
            "must be a measurement. Convert it to real numbers first."
        )
    numbers = parse_numbers(column, table, units=True)
    if numbers.unreadable.any():
        place = column.place(int(numbers.unreadable.argmax()))
        raise CellError(_unreadable(column, table, numbers), place)
    if (infinite := np.isinf(numbers.values)).any():
        place = column.place(int(infinite.argmax()))
        raise CellError(
            f"The value in {place} is infinite, so its group has no mean. Look for a division by "
            "zero or the logarithm of zero, and correct or delete it.",
            place,
        )
    _caution_codes(column, table, numbers)
    return numbers


def _unreadable(column: Column, table: Table, numbers: Numbers) -> str:
    first, count = int(numbers.unreadable.argmax()), int(numbers.unreadable.sum())
    cell = tidy(column.cells[first])
    message = f"{quote(cell)} in {column.place(first)} is not a number"
    message += f" (the first of {counted(count, 'such cell')})." if count > 1 else "."
    if table.options.decimal and looks_numeric(cell):
        return f"{message} It does not fit {option('decimal', table.options.decimal)}."
    if cell.startswith("="):
        return f"{message} It is a formula with no result: open it in a spreadsheet and save it."
    if re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ]+[A-Z][a-zä]{2}", cell):
        return f"{message} A spreadsheet may have turned the number into a date: type it again."
    if re.fullmatch(r"[<>≤≥]=? ?[\d.,]+", cell):
        return f"{message} It is a bound, and leaving it out would bias the mean: choose a value."
    if re.fullmatch(r"\([\d.,]+\)|[\d.,]+-", cell):
        return f"{message} If it is negative, write it with a minus sign in front."
    if re.search(r"\d", cell):
        return f"{message} Correct it, so that the cell holds a number and nothing else."
    if np.isnan(numbers.values).all():
        return f"{message} Check that the response and the factor are not swapped."
    before = table.options.missing
    declared = option("missing", [*before, cell[:60]] if before else cell[:60])
    return f"{message} Correct it or, if it stands for a missing value, say {declared}."


def _caution_codes(column: Column, table: Table, numbers: Numbers) -> None:
    """Warn of a value such as -999 that lies far from all the others."""
    coded = np.isin(numbers.values, MISSING_CODES)
    others = numbers.values[~coded & ~np.isnan(numbers.values)]
    if not coded.any() or len(others) < 3:
        return
    first = int(coded.argmax())
    value = numbers.values[first]
    if np.abs(others - value).min() > 3 * np.ptp(others):
        table.notes.caution(
            f"{value:g} in {column.place(first)} was used as a measurement. If it stands for a "
            f"missing value, say {option('missing', tidy(float(value)))}."
        )
