"""Make the table of grades, and the file of marks that a learning platform imports."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import openpyxl

from hetanova_edu.errors import InputError, listing
from hetanova_edu.homework.assignment import Assignment
from hetanova_edu.homework.grading.submission import Submission, plain_number
from hetanova_edu.homework.platforms import CANVAS
from hetanova_edu.homework.roster import Roster

Table = list[list[str | float]]


class Column(NamedTuple):
    """A platform's column of marks, and what the roster says that it is out of."""

    heading: str
    points: float | None = None


def total(assignment: Assignment) -> float:
    """Return the most points that an assignment gives."""
    return plain_number(sum(assignment.points.values()))


def grades_file(path: Path, rows: Sequence[Submission], usual: Assignment) -> bytes:
    """Return a workbook if `path` ends in ``.xlsx``, or else CSV. Ungraded rows go by `usual`."""
    names = list({name: 0 for one in rows for name in (one.assignment or usual).points})
    table: Table = [["student", "file", "score", "max_score", *names, "note"]]
    for one in rows:
        scores = [one.questions[name].score if name in one.questions else 0 for name in names]
        most = total(one.assignment or usual)
        table.append([one.student, one.file, one.score, most, *scores, one.note])
    if path.suffix.lower() == ".xlsx":
        workbook = openpyxl.Workbook()
        for row in table:
            workbook.worksheets[0].append(row)
        for cell in (cell for row in workbook.worksheets[0] for cell in row):
            if isinstance(cell.value, str):
                cell.data_type = "s"  # Even if it looks like a formula.
        workbook.save(content := io.BytesIO())
        return content.getvalue()
    text = _as_csv(table)
    # Excel needs a byte-order mark to read accents, and plain ASCII is better off without one.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def find_column(roster: Roster, titles: Sequence[str]) -> Column:
    """Return the roster's column of marks with one of these titles, or a new one with the first."""
    wanted = {"", *(title.casefold() for title in titles)}
    matches = (re.fullmatch(roster.platform.marks, one) for one in roster.headings.values())
    found = [m for m in matches if m and wanted & {m["title"].casefold(), m[0].casefold()}]
    if len(found) > 1:
        raise InputError(f"say with --grade-column which of {listing(m[0] for m in found)} to use.")
    if not found:
        return Column(titles[0])
    stated = [row[found[0][0].casefold()] for row in roster.skipped]  # Canvas's "Points Possible".
    stated += [found[0].groupdict().get("points", "")]
    stated += [roster.students[0].row.get("maximum grade", "")]
    numbers = (text for text in stated if re.fullmatch(r"\d+([.,]\d\d?)?", text))
    points = (plain_number(float(text.replace(",", "."))) for text in numbers)
    return Column(found[0][0], next(points, None))


def import_file(
    path: Path, roster: Roster, column: Column, rows: Sequence[Submission], out_of: float
) -> tuple[str, list[str]]:
    """Return who each student is with one column of marks, and what to know before importing."""
    platform = roster.platform
    kept = [x for x in roster.headings if x in platform.ids + platform.names + platform.others]
    table: Table = [[*(roster.headings[key] for key in kept), column.heading]]
    if platform is CANVAS:
        table.append(["Points Possible", *[""] * (len(kept) - 1), column.points or out_of])
    for one in rows:
        if one.sender:
            # An excusal, or a mark from an earlier batch, is not replaced by a zero for absence.
            mark: str | float = one.sender.row.get(column.heading.casefold(), "")
            if not one.undecided and (one.file or mark in ("", "-")):
                share = one.score / total(one.assignment) if one.assignment else 0
                mark = plain_number(share * out_of)
            table.append([*(one.sender.row[key] for key in kept), mark])
    new = "" if column.heading.casefold() in roster.headings else "new "
    said = [f"Wrote {path}: marks out of {out_of:g}, in the {new}column {column.heading!r}."]
    if new:
        said.append("For a column that exists, grade again with --force --grade-column NAME.")
    if column.points not in (None, out_of):
        said.append(
            f"But {platform.name} has that column out of {column.points}. Change it there and "
            f"export again, or grade again with --force --out-of {column.points}."
        )
    if open_rows := [one.student or one.file for one in rows if one.undecided]:
        said.append(f"No mark was entered for {listing(open_rows, 50)}: read their notes.")
    return _as_csv(table, csv.QUOTE_ALL), said  # Blackboard asks for the quotes.


def _as_csv(table: Table, quoting: int = csv.QUOTE_NONNUMERIC) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    text = io.StringIO()
    csv.writer(text, quoting=quoting).writerows(  # type: ignore[arg-type]
        [f"'{x}" if isinstance(x, str) and re.match("[-+=@].", x) else x for x in row]
        for row in table
    )
    return text.getvalue()
