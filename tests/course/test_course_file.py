"""Reading course.yml, and starting a course. Nothing is built here."""

import pytest

from hetanova_edu.cli import main
from hetanova_edu.course.course_file import load_course
from hetanova_edu.course.staging import unlisted_files
from hetanova_edu.errors import InputError

GOOD = "title: Statistics 2\nchapters: [1, 3]\n"


@pytest.fixture
def load(tmp_path):
    (tmp_path / "lab.md").write_text("# Lab\n\nRead 'grades.csv'.", encoding="utf-8")
    (tmp_path / "grades.csv").touch()
    (tmp_path / "3-tukey.ipynb").touch()

    def read(text):
        (tmp_path / "course.yml").write_bytes(text if isinstance(text, bytes) else text.encode())
        return load_course(tmp_path)

    return read


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("", 1, "expected 'title"),
        ("title: A\n", 1, "'chapters:'"),
        ("chapters: [1]\ntitle:\n", 2, "the course's title"),
        ("chapters: [1]\ntitle: Statistics: part 2\n", 2, "in quotes"),
        ("title: A\nchapters: [1, 2\npages: []\n", 2, "close each bracket"),
        ("title: A\nchapters:\n\t- 1\n", 3, "Indent with spaces"),
        ("title: A\nchapters:\n  - 1\n  - 99\n", 4, "no chapter '99'"),
        ("title: A\nchapters:\n  - 3\n  - 03-tukey\n", 4, "listed twice"),
        ("title: A\nchapters: 1-6\n", 2, "is a list"),
        ("title: A\nchapters: []\n", 2, "at least one"),
        (GOOD + "title: B\n", 3, "given twice"),
        (GOOD + "page: [lab.md]\n", 3, "Did you mean 'pages'"),
        (GOOD + "future: 1\nformat: 2\n", 4, "newer release"),
        (GOOD + "assignments: [80]\n", 3, "numbered 1 to"),
        (GOOD + "assignments: [week-3]\n", 3, "no text.md"),
        (GOOD + "pages: [Lab.md]\n", 3, "Did you mean 'lab.md'"),
        (GOOD + "pages: [3-tukey.ipynb]\n", 3, "call it 03-tukey.md"),
        (GOOD + "pages: [grades.csv]\n", 3, "under 'data:'"),
        (GOOD + "pages:\n  - file: lab.md\n", 4, "under 'data:'"),
        (GOOD + "data: [../grades.csv]\n", 3, "inside the course's folder"),
        (GOOD + "data: [.]\n", 3, "inside the course's folder"),
        ("chapters: [1]\ntitle: é\n".encode("cp1252"), 2, "UTF-8"),
    ],
)
def test_a_mistake_is_named_with_its_line(load, text, line, message):
    with pytest.raises(InputError, match=rf"course\.yml, line {line}: .*{message}"):
        load(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_keeps_its_meaning(load, tmp_path, encoding):
    text = "format: 1\r\ntitle: Año 2\r\nchapters: [010, 03-tukey, 08]\r\nassignments: [2]\r\n"
    course = load(f"{text}pages: [lab.md]\r\ndata: [grades.csv]\r\n".encode(encoding))
    assert (course.title, course.chapters, course.assignments) == ("Año 2", (10, 3, 8), (2,))
    assert course.pages == {"lab": tmp_path / "lab.md"}
    assert course.data == {"grades.csv": tmp_path / "grades.csv"}


def test_a_file_that_is_not_listed_is_mentioned_and_not_published(load):
    assert "lab.md is left out" in "".join(unlisted_files(load(GOOD)))
    course = load(GOOD + "pages: [lab.md]")
    assert course.data == {}
    (note,) = unlisted_files(course)
    assert "lab.md names grades.csv" in note


def test_a_started_course_loads_and_takes_a_copy_of_a_chapter(tmp_path):
    assert main(["course", "start", str(tmp_path)]) == 0
    assert main(["course", "copy", "3", str(tmp_path)]) == 0
    course = load_course(tmp_path)
    assert course.replacements == {"03-tukey": tmp_path / "03-tukey.md"}
    assert list(unlisted_files(course)) == []
    (tmp_path / "03-tukey.md").write_text("# Mine", encoding="utf-8")
    assert (
        main(["course", "start", str(tmp_path)])
        == main(["course", "copy", "3", str(tmp_path)])
        == 1
    )
    assert (tmp_path / "03-tukey.md").read_text(encoding="utf-8") == "# Mine"


def test_a_mistake_stops_each_command_before_it_writes(load, tmp_path, capsys):
    (tmp_path / "course.yml").write_text("title: A\nchapters: [0]", encoding="utf-8")
    for command in (["book"], ["lab", str(tmp_path / "_build")]):
        assert main([*command, "--course", str(tmp_path)]) == 1
        assert "line 2" in capsys.readouterr().err
    assert not (tmp_path / "_build").exists()
