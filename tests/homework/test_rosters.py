"""Rosters in, files matched to students, and marks out. No notebook is run here."""

import csv

import openpyxl
import pytest

from hetanova_edu.cli import main
from hetanova_edu.errors import InputError
from hetanova_edu.homework.assignment import find_assignment
from hetanova_edu.homework.grading.students import class_rows
from hetanova_edu.homework.grading.submission import Marked, Submission
from hetanova_edu.homework.grading.tables import find_column, import_file
from hetanova_edu.homework.roster import read_roster

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Essay (70),Homework 1 (71),Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,5.00,20.00,(read only)
"Lee, Ann",11,007,ann_lee,Lab 1,4.00,,80
"O'Hara, Zoë",211,008,lee,Lab 2,3.00,,60
"Lee, Ann",12,009,alee,Lab 1,,EX,
"Student, Test",99,,5f1e0c,Lab 1,,,
"""
MOODLE = """\
First name,Surname,ID number,Institution,Email address,Assignment: Homework 1 (Real)
Ann,Lee,007,,a@example.org,-
Zoë,O'Hara,008,,z@example.org,-
Ann,Lee,009,,b@example.org,-
"""
WORKSHEET = """\
Identifier,Full name,ID number,Status,Grade,Maximum Grade,Last modified (grade)
Participant 11,Ann Lee,007,Submitted for grading,,100.00,-
Participant 211,Zoë O'Hara,008,Submitted for grading,,100.00,-
Participant 12,Ann Lee,009,No submission,,100.00,-
"""
BLACKBOARD = """\
"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Homework 1 [Total Pts: 19 Score] |4410"
"Lee"\t"Ann"\t"ann_lee"\t"007"\t"Needs Grading"
"O'Hara"\t"Zoë"\t"lee"\t"008"\t"Needs Grading"
"Lee"\t"Ann"\t"alee"\t"009"\t""
"""
ATTEMPT = "attempt_2026-03-02-10-15-00"


@pytest.fixture
def roster_of(tmp_path):
    def read(content, column=None):
        path = tmp_path / "roster.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_roster(path, column)

    return read


@pytest.mark.parametrize("heading", ["", "id\n"])
@pytest.mark.parametrize(
    "ids", [["=cmd|x"], ["=cmd|x", "s2"], ["s1", "=cmd|x"], ["a;b", "Lee, Ann", "c", "d"]]
)
def test_a_list_keeps_each_id_whole(roster_of, heading, ids):
    assert [one.id for one in roster_of(heading + "\n".join(ids)).students] == ids


def test_a_table_without_a_known_heading_is_not_taken_for_a_list(roster_of):
    with pytest.raises(InputError, match=r"where .* has the IDs: 'name', 'login'"):
        roster_of("name,login\nAnn,a1\nBo,b2")


def graded(file, notebook_id, score):
    questions, first = {"q1": Marked(score)}, find_assignment(1, 1)
    return Submission(file, notebook_id=notebook_id, assignment=first, questions=questions)


@pytest.mark.parametrize(
    ("content", "column", "expected"),
    [
        (b"007\r\n\r\n008\r\n", None, ["007", "008"]),
        (b"Ann Lee\nBo Li\n", None, ["Ann Lee", "Bo Li"]),
        (b"ID\nZo\xeb\n", None, ["Zoë"]),
        ("Login\tName\nab\tc\n".encode("utf-16"), "login", ["ab"]),
        (CANVAS, None, ["007", "008", "009"]),
        (CANVAS, "sis login id", ["ann_lee", "lee", "alee"]),
        (CANVAS.replace(",", ";").replace("; ", ", "), None, ["007", "008", "009"]),
        (MOODLE, None, ["007", "008", "009"]),
        ("First name,ID number,Email address\nAnn,,a@example.org\n", None, ["a@example.org"]),
        (WORKSHEET, None, ["007", "008", "009"]),
        (BLACKBOARD.encode("utf-16"), None, ["007", "008", "009"]),
        (CANVAS.replace(",008,", ",,"), None, "no ID under 'SIS User ID' on line 5.*SIS Login ID"),
        (b"Login,Name\nab,c\n", None, "column.*'Login', 'Name'"),
        (MOODLE, "Login", "column.*'ID number'"),
        (b"id,Name\n,c\nb,d\n", None, "has no ID"),
        (b"ab\nAB\n", None, "repeats"),
        (b"ID\n", None, "no students"),
        (b"", None, "no students|empty"),
    ],
)
def test_reading(roster_of, content, column, expected):
    if isinstance(expected, list):
        assert [student.id for student in roster_of(content, column).students] == expected
    else:
        with pytest.raises(InputError, match=expected):
            roster_of(content, column)


def test_a_workbook_is_a_roster(tmp_path):
    workbook = openpyxl.Workbook()
    for row in [("Name", "ID"), ("a", "007"), ("b", 1234)]:
        workbook.active.append(row)
    workbook.save(tmp_path / "class.xlsx")
    assert [one.id for one in read_roster(tmp_path / "class.xlsx").students] == ["007", "1234"]


@pytest.mark.parametrize(
    ("content", "file", "senders"),
    [
        (CANVAS, "submissions.zip/leeann_11_211_homework-1-008.ipynb", ["007"]),
        (CANVAS, "oharazoë_LATE_211_5_copy_11_2_.ipynb", ["008"]),
        (CANVAS, "homework-1-009.ipynb", ["009"]),
        (MOODLE, "Zoe\u0308 OHara_5_assignsubmission_file_/homework-1-007.ipynb", ["008"]),
        (MOODLE, "all.zip/O'Hara, Zoë_5_assignsubmission_file_x.ipynb", ["008"]),
        (MOODLE, "Ann Lee_11_assignsubmission_file/x.ipynb", ["007", "009"]),
        (MOODLE, "Joann Lee_11_assignsubmission_file/x.ipynb", []),
        (WORKSHEET, "Ann Lee_11_assignsubmission_file/x.ipynb", ["007"]),
        (BLACKBOARD, f"Homework 1_ann_lee_{ATTEMPT}_x.ipynb", ["007"]),
        (BLACKBOARD, f"Homework 1_lee_{ATTEMPT}_homework-1-007.ipynb", ["008"]),
        ("1\n2\n", "homework-1.ipynb", []),
        ("S100\nS1001\n", "homework-1-s1001_0a1b2c3d (1).ipynb", ["S1001"]),
    ],
)
def test_whom_a_file_is_named_for(roster_of, content, file, senders):
    assert [student.id for student, _ in roster_of(content).senders(file)] == senders


def test_students_of_one_name_are_told_apart_by_the_notebooks_id(roster_of):
    folder = "Ann Lee_{}_assignsubmission_file/x.ipynb".format
    submissions = [graded(folder(1), "009", 5), graded(folder(2), "typo", 7)]
    rows = class_rows(submissions, [], roster_of(MOODLE))
    assert [(row.student, row.score) for row in rows] == [
        ("007", 0),
        ("008", 0),
        ("009", 5),
        ("typo", 7),
    ]
    assert "Neither" in rows[-1].note


def test_a_students_own_notebook_counts_before_a_better_one_with_another_id(roster_of):
    name = "leeann_11_{}_x.ipynb".format
    submissions = [
        graded(name(1), "008", 19),
        graded(name(2), "007", 3),
        graded(name(3), "ann_lee", 4),
    ]
    row = class_rows(submissions, [], roster_of(CANVAS))[0]
    assert (row.file, row.undecided) == (name(3), False)
    assert f"not counted: {name(2)} (score 3), {name(1)} (score 19)" in row.note


def test_the_wrong_download_gives_nobody_a_zero(roster_of, tmp_path):
    roster, path = roster_of(MOODLE), tmp_path / "import.csv"
    rows = class_rows([Submission("homework-2-007.ipynb")], [], roster)
    text, (*_, said) = import_file(path, roster, find_column(roster, ["Homework 1"]), rows, 19)
    assert "No mark was entered for 007, 008, 009" in said
    assert text.count(',"-"\r\n') == 3


@pytest.mark.parametrize(
    ("content", "title", "out_of", "expected", "advice"),
    [
        (
            CANVAS,
            "Homework 1",
            19,
            """Student|ID|SIS User ID|SIS Login ID|Section|Homework 1 (71)
            Points Possible|||||20
            Lee, Ann|11|007|ann_lee|Lab 1|19
            O'Hara, Zoë|211|008|lee|Lab 2|9.5
            Lee, Ann|12|009|alee|Lab 1|EX""",
            "--out-of 20",
        ),
        (
            CANVAS,
            "Contrasts",
            10,
            """Student|ID|SIS User ID|SIS Login ID|Section|Contrasts
            Points Possible|||||10
            Lee, Ann|11|007|ann_lee|Lab 1|10
            O'Hara, Zoë|211|008|lee|Lab 2|5
            Lee, Ann|12|009|alee|Lab 1|0""",
            "--grade-column",
        ),
        (
            MOODLE,
            "homework 1",
            19,
            """First name|Surname|ID number|Email address|Assignment: Homework 1 (Real)
            Ann|Lee|007|a@example.org|19
            Zoë|O'Hara|008|z@example.org|9.5
            Ann|Lee|009|b@example.org|0""",
            None,
        ),
        (
            WORKSHEET,
            "Homework 1",
            100,
            """Identifier|Full name|ID number|Maximum Grade|Last modified (grade)|Grade
            Participant 11|Ann Lee|007|100.00|-|100
            Participant 211|Zoë O'Hara|008|100.00|-|50
            Participant 12|Ann Lee|009|100.00|-|0""",
            None,
        ),
        (
            BLACKBOARD,
            "Homework 1",
            19,
            """Last Name|First Name|Username|Student ID|Homework 1 [Total Pts: 19 Score] |4410
            Lee|Ann|ann_lee|007|19
            O'Hara|Zoë|lee|008|9.5
            Lee|Ann|alee|009|0""",
            None,
        ),
    ],
)
def test_the_file_for_the_platform(roster_of, tmp_path, content, title, out_of, expected, advice):
    roster, path = roster_of(content), tmp_path / "import.csv"
    rows = class_rows([graded("a", "007", 19), graded("b", "008", 9.5)], [], roster)
    text, (_, *said) = import_file(path, roster, find_column(roster, [title]), rows, out_of)
    found = list(map("|".join, csv.reader(text.splitlines())))
    assert found == list(map(str.strip, expected.split("\n")))
    assert [advice in line for line in said] == ([True] if advice else [])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--roster roster.csv --out roster.csv --force", "would replace the roster"),
        ("--roster missing.csv", "no file"),
        ("--roster roster.csv --column Login", "--column"),
        ("--roster roster.csv --out-of 0", "--out-of must be"),
        ("--out-of 10", "--roster"),
        ("--out in/a.ipynb --force", ".csv or .xlsx"),
    ],
)
def test_bad_options_change_nothing(roster_of, tmp_path, monkeypatch, capsys, options, message):
    roster_of(CANVAS)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.ipynb").write_text("{}", encoding="utf-8")
    before = {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
    assert main(["homework", "grade", "1", "in", *options.split()]) == 1
    assert message in capsys.readouterr().err
    assert before == {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
