"""How each learning platform writes a class list, names the files handed in, and takes marks.

Files are named ``name_ID_number_file`` by Canvas (with ``late`` before the ID if they are),
``Name_participant_assignsubmission_file`` by Moodle, and ``Assignment_username_attempt_date_file``
by Blackboard.
"""

from typing import NamedTuple


class Platform(NamedTuple):
    """One kind of roster. Headings are in small letters.

    Attributes
    ----------
    signature
        The headings by which it is recognised.
    ids, names, others
        The columns that can be the ID, the usual first; those that make up a name; and the rest
        of those that the platform wants back with the marks.
    key, file_name
        The column by which files are named, and a pattern in which ``<key>`` stands for its value
        and ``<name>`` for the student's name.
    marks
        A pattern for the heading of a column of marks: its title, and perhaps its points.
    """

    name: str
    signature: set[str]
    ids: tuple[str, ...]
    names: tuple[str, ...] = ("name",)
    others: tuple[str, ...] = ()
    key: str = ""
    file_name: str = r"(^|/)<name>_\d+_assignsubmission_"
    marks: str = ""


PLAIN = Platform("", set(), ("student", "student id", "student_id", "id"))
CANVAS = Platform(
    "Canvas",
    {"id", "sis login id", "section"},
    ids=("sis user id", "sis login id", "id"),
    names=("student", "firstname", "lastname"),
    others=("integration id", "root account", "section"),
    key="id",
    file_name=r"(^|/)[^/]*?(?P<late>_late)?_<key>_\d+_",
    marks=r"(?P<title>.*) \(\d+\)",
)
MOODLE_WORKSHEET = Platform(
    "Moodle",
    {"identifier", "grade", "last modified (grade)"},
    ids=("id number", "username", "email address"),
    names=("full name",),
    others=("identifier", "maximum grade", "last modified (grade)"),
    key="identifier",
    file_name=r"_<key>_assignsubmission_",
    marks="(?P<title>)Grade",  # It holds one assignment, whatever that is called.
)
MOODLE = Platform(
    "Moodle",
    {"first name", "email address"},
    ids=(*PLAIN.ids, *MOODLE_WORKSHEET.ids),
    names=("first name", "last name", "surname"),
    marks=r"(?:\w+: )?(?P<title>.*) \(Real\)",
)
BLACKBOARD = Platform(
    "Blackboard",
    {"last name", "first name", "username", "student id"},
    ids=("student id", "username"),
    names=("first name", "last name"),
    key="username",
    file_name=r"_<key>_attempt_\d{4}-",
    marks=r"(?P<title>.*) \[Total Pts: (?P<points>[\d.,]+).*\] ?\|\d+",
)
PLATFORMS = (CANVAS, MOODLE_WORKSHEET, BLACKBOARD, MOODLE, PLAIN)
