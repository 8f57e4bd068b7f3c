"""``hetanova exam``, as a teacher uses it."""

import csv
import re

import pytest
from bs4 import BeautifulSoup

from hetanova_edu.cli import main
from hetanova_edu.questions import bundled, exam


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = main(["exam", *line.split()])
        return status, "".join(capsys.readouterr())

    return run


@pytest.fixture
def own(run, tmp_path):
    assert run("--start questions/two_teas.py")[0] == 0
    return tmp_path / "questions" / "two_teas.py"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def answers(folder):
    with (folder / "answers.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def text(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser").body.get_text(" ")


def test_versions_match_in_points_and_differ_in_answers(run, tmp_path):
    assert run("--chapters 2 3 --versions 2 --seed secret --out a")[0] == 0
    out = tmp_path / "a"
    pages = {f"{kind}-{letter}.html" for kind in ("exam", "key") for letter in "AB"}
    assert set(contents(out)) == pages | {"tables.html", "answers.csv"}
    rows = answers(out)
    assert list(rows[0]) == ["version", "question", "part", "points", "answer", "tolerance"]
    first, second = ([row for row in rows if row["version"] == letter] for letter in "AB")
    assert [row["points"] for row in first] == [row["points"] for row in second]
    assert [row["answer"] for row in first] != [row["answer"] for row in second]

    key, sheet = text(out / "key-B.html"), text(out / "exam-B.html")
    assert all(f"({row['part']}) {row['answer']}".replace("-", "−") in key for row in second)
    assert "Follow through" in key
    assert "secret" not in (out / "exam-B.html").read_text("utf-8")
    assert "±" not in sheet.replace("The interval is", "").split("Question 7")[0]
    assert "studentized" in text(out / "tables.html")
    assert "Dunnett" not in text(out / "tables.html")
    assert not re.search(r"<script|<link|https?://", (out / "exam-A.html").read_text("utf-8"))


def test_a_seed_fixes_the_exam_and_more_versions_only_add(run, tmp_path):
    for line in ("--seed é --out a", "--seed e\u0301 --versions 4 --out b", "--seed f --out c"):
        run(f"--questions anova-table {line}")
    a, b, c = (contents(tmp_path / name) for name in "abc")
    assert a["exam-C.html"] == b["exam-C.html"] != c["exam-C.html"]


def test_without_a_seed_a_new_one_is_printed(run, tmp_path):
    seeds = [re.search('seed is "(.*)"', run(f"--chapters 5 --out {k}")[1])[1] for k in "ab"]
    run(f"--chapters 5 --out c --seed {seeds[0]}")
    assert seeds[0] != seeds[1]
    assert contents(tmp_path / "a") == contents(tmp_path / "c")


@pytest.mark.parametrize("name", ["three-multipliers", "reduced-model"])  # They vary least.
def test_no_version_is_on_the_site(name):
    recipe = bundled()[name]
    public = {question.identity for question in recipe.practice}
    assert any(recipe.version(f"exam|x|{letter}").identity in public for letter in exam.VERSIONS)
    assert not public & {question.identity for question in exam.draw(recipe, "x", 26)}


def test_count_spreads_over_the_chapters(run):
    listed = run("--chapters 1 4 8 --count 6 --seed x --list")[1].splitlines()[1:]
    assert [line.split()[0] for line in listed] == ["1", "1", "4", "4", "8", "8"]


def test_nothing_is_overwritten_without_force(run, tmp_path):
    run("--chapters 5 --seed a")
    before = contents(tmp_path / "exam")
    status, said = run("--chapters 5 --seed b --format moodle")
    assert (status, contents(tmp_path / "exam")) == (1, before)
    assert "--force" in said
    status, said = run("--chapters 5 --seed b --versions 2 --force")
    assert status == 0
    assert "earlier run, and not covered by answers.csv: exam-C.html, key-C.html" in said


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "--chapters"),
        ("--chapters 15", "chapters 1 to 14"),
        ("--questions anova-tabel", "Did you mean anova-table?"),
        ("--questions .", "holds no question"),
        ("--chapters 5 --versions 27", "from 1 to 26"),
        ("--chapters 5 --count 3", "from 1 to 2"),
        ("--start folder", "end in .py"),
    ],
)
def test_a_bad_request_writes_nothing(run, tmp_path, line, message):
    status, said = run(line)
    assert (status, contents(tmp_path)) == (1, {})
    assert message in said


def test_a_course_gives_its_title_chapters_and_questions(run, own, tmp_path):
    (tmp_path / "course.yml").write_text("title: Stats <2>\nchapters: [5]\n", "utf-8")
    assert run("--course . --seed x")[0] == 0
    key = text(tmp_path / "exam" / "key-A.html")
    assert all(words in key for words in ("Stats <2>", "sample-size", "Question 3: Two teas"))
    assert "<math" in (tmp_path / "exam" / "exam-A.html").read_text("utf-8")


def test_the_example_passes_its_check_and_is_not_replaced(run, own):
    assert run("--check --questions questions")[0] == 0
    assert run("--start questions/two_teas.py")[0] == 1


@pytest.mark.parametrize("kind", ["paper", "moodle", "qti"])
def test_an_own_question_need_not_vary(run, own, kind):
    own.write_text(
        re.sub(r"stream\.\w+\(\[?(\d+).*?\)", r"\1", own.read_text("utf-8")).replace(
            "round(40, 1),", "49.5,"
        ),
        "utf-8",
    )
    assert run(f"--questions questions --format {kind}")[0] == 0


@pytest.mark.parametrize(
    ("old", "new", "message", "at"),
    [
        ("2 * mse / n))", "2 * mse / m))", "NameError", "se = rounded"),
        ("n = stream.pick(", "n = = stream.pick(", "SyntaxError", "n = stream"),
        ("tables.t(", "tables.q(40, ", "no entry for 40", "critical = "),
        ('"Yes" if t', '"Si" if t', "'Si', is not among", "Choice(\n"),
        ('builds_on="a"', 'builds_on="b"', "only on the parts before", "return Question"),
        ("FORMAT = 1", "FORMAT = 2", "newer hetanova-edu", '"""Two'),
        ("FORMAT = 1", "", "FORMAT = 1", '"""Two'),
        (": 2 * mse / n}", ": se}", "would earn the points of part (a)", "def draw"),
        ("points=2", "points=n", "same parts and points", "def draw"),
        ('"contrast-se"', '"no-such"', "the book lacks", "def draw"),
        ("round(stream.uniform(10, 20), 1)", "stream.uniform(10, 20)", "Round its", "def draw"),
        (
            "stream.pick([4, 5, 6, 7])",
            "__import__('random').randint(4, 99)",
            "the stream",
            "def draw",
        ),
    ],
)
def test_a_broken_question_is_refused_by_name_and_line(run, own, tmp_path, old, new, message, at):
    source = own.read_text("utf-8")
    assert old in source
    own.write_text(source.replace(old, new), "utf-8")
    line = source[: source.index(at)].count("\n") + 1
    for flags in ("--check", "--seed x --versions 26"):
        status, said = run(f"--questions questions {flags}")
        assert status == 1
        assert all(words in said for words in ("question two-teas", f"line {line})", message)), said
    assert not (tmp_path / "exam").exists()
