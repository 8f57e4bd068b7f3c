"""Read a class list, and find whose a file is. IDs stay text, so ``007`` keeps its zeros."""

import contextlib
import re
import unicodedata
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from hetanova_edu.errors import InputError, listing, option
from hetanova_edu.files import read_rows
from hetanova_edu.homework.ids import check_id, normalize, slug
from hetanova_edu.homework.platforms import CANVAS, PLAIN, PLATFORMS, Platform

Row = dict[str, str]  # By heading, in small letters.


class Student(NamedTuple):
    """One student of a roster. `ids` holds every ID that the roster gives them, normalized."""

    id: str
    name: str
    ids: set[str]
    row: Row


class Roster(NamedTuple):
    """A class list. `column` holds the IDs, and `skipped` the rows that are not students."""

    platform: Platform
    headings: dict[str, str]  # As written, by their small letters.
    column: str
    students: list[Student]
    skipped: list[Row]

    def senders(self, file: str) -> list[tuple[Student, bool]]:
        """Return whom a path names, and whether as late: in the platform's way, or else by ID."""
        path = unicodedata.normalize("NFKC", file)
        found = [(s, re.search(_pattern(self.platform, s), path, re.I)) for s in self.students]
        # The platform's part of a name comes before the student's, and "ann_lee" contains "lee".
        places = {s.id: (match.end(), match.start()) for s, match in found if match}
        if named := [(s, m) for s, m in found if m and places[s.id] == min(places.values())]:
            return [(student, bool(match.groupdict().get("late"))) for student, match in named]
        spelt = ((s, f"{re.escape(s.id)}|{slug(s.id)}") for s in self.students if len(s.id) > 2)
        return [(s, False) for s, x in spelt if re.search(rf"(?i)(?<![^\W_])({x})(?![^\W_])", path)]


def _pattern(platform: Platform, student: Student) -> str:
    parts = [student.row[heading] for heading in platform.names if heading in student.row]
    # A site may put either name first, and file names lose their punctuation.
    orders = (unicodedata.normalize("NFKC", " ".join(order)) for order in (parts, parts[::-1]))
    name = "|".join(r"\W*".join(re.findall(r"\w+", order)) + r"\W*" for order in orders)
    key = re.escape(student.row.get(platform.key, "").removeprefix("Participant "))
    return platform.file_name.replace("<name>", f"({name})").replace("<key>", key)


def read_roster(path: Path, column: str | None = None) -> Roster:
    """Read IDs that stand one to a line, or a table such as a learning platform exports."""
    if not (lines := _rows(path, column)):
        raise InputError(f"{path} lists no students.")
    first = [heading.casefold() for heading in lines[0][1]]
    if len(first) == 1 and not column and first[0] not in PLAIN.ids:
        first, lines = ["id"], [(0, ["ID"]), *lines]
    headings = dict(zip(first, lines[0][1], strict=True))
    platform = next(one for one in PLATFORMS if one.signature <= set(first))
    # Of two columns with one heading, the first counts.
    rows = {line: {key: cells[first.index(key)] for key in first} for line, cells in lines[1:]}
    skipped = [rows.pop(line) for line in list(rows) if platform is CANVAS and _unreal(rows[line])]
    if not rows:
        raise InputError(f"{path} lists no students.")
    filled = [key for key in platform.ids if any(row.get(key) for row in rows.values())]
    key = column.strip().casefold() if column else next(iter(filled), None)
    if key is None or key not in headings:
        names = listing(map(repr, headings.values()))
        raise InputError(f"say with {option('column')} where {path} has the IDs: {names}.")
    if blank := [line for line, row in rows.items() if not row[key]]:
        whole = [headings[one] for one in filled if all(row[one] for row in rows.values())]
        other = f", or use {option('column', whole[0])} all term" if whole else ""
        raise InputError(
            f"{path} has no ID under {headings[key]!r} on line {listing(blank)}. "
            f"Fill it in or delete the row{other}."
        )
    students = [
        Student(
            check_id(row[key]),
            " ".join(row[one] for one in platform.names if one in row),
            {normalize(row[one]) for one in (key, *filled) if row[one]},
            row,
        )
        for row in rows.values()
    ]
    counts = Counter(normalize(student.id) for student in students)
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise InputError(f"{path} repeats these IDs (case does not count): {listing(repeated)}.")
    return Roster(platform, headings, headings[key], students, skipped)


def _rows(path: Path, column: str | None) -> list[tuple[int, list[str]]]:
    """Read a table, or whole lines if it is a list in which some ID has a comma, a ; or a |."""
    rows = read_rows(path)
    if not rows or len(rows[0][1]) == 1:
        return rows
    known = {key for platform in PLATFORMS for key in platform.ids} | {(column or "id").casefold()}
    with contextlib.suppress(InputError):  # A workbook has no lines.
        lines = read_rows(path, separator="\t")
        top = lines[0][1]
        has_heading = any(heading.casefold() in known for heading in rows[0][1])
        split = sum(any(cells[1:]) for _, cells in rows)
        is_list = not has_heading and (len(rows) == 1 or split <= len(rows) / 2)
        if len(top) == 1 and (top[0].casefold() in known or is_list):
            return lines
    return rows


def _unreal(row: Row) -> bool:
    """Tell whether a row of Canvas's describes the columns, or is the teacher's student view."""
    words = sorted(re.findall(r"\w+", " ".join(row.get(one, "") for one in CANVAS.names)))
    return not row["id"] or (words == ["Student", "Test"] and not row.get("sis user id"))
