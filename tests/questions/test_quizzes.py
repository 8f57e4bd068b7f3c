"""Read the quizzes back as Moodle's and Canvas's importers do, and answer them."""

import html
import io
import re
import zipfile
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup

from hetanova_edu.questions import Choice, Number, Question, bundled, moodle, qti
from hetanova_edu.questions.markup import to_html

ODD = ["$\\{x_{1}\\} < \\frac{a}{b}$", "=1 # ~2} & <b>", "%50% of $5 to $10", "`a` &amp; b\\"]
AWKWARD = Question(
    "Costs $5 to $10, or $\\alpha < 1$.\n\n$$\n\\sqrt{2}\n$$",
    [
        Choice("Pick.", ODD[1], dict(zip(ODD, ODD[::-1], strict=True)), solution="So."),
        Number("Count.", 0, {ODD[0]: -1.5}, solution="None.", points=3),
    ],
    name="odd",
    title="A/B",
)


@pytest.fixture(scope="module")
def pools():
    return [[AWKWARD, AWKWARD], *(recipe.practice[:2] for recipe in bundled().values())]


def shown(markup):
    return BeautifulSoup(f"<div>{markup}</div>", "html.parser").get_text()


def cloze_fields(text):
    """Yield each field's points and answers. Only a backslash protects ~, # and }."""

    def decoded(piece):
        return shown(html.unescape(piece).replace("\\}", "}").replace("\\#", "#"))

    for points, body in re.findall(r"(?s)\{(\d+):(?:NUMERICAL|MULTICHOICE_V):(.*?)(?<!\\)\}", text):
        answers = []
        for entry in re.split(r"(?<!\\)~", body):
            answer, *feedback = re.split(r"(?<!\\)#", re.sub("^(=|%0%)", "", entry), maxsplit=1)
            answers.append((entry[0] == "=", decoded(answer), decoded("".join(feedback))))
        yield int(points), answers


def moodle_marks(answers, typed):
    for right, answer, feedback in answers:  # The first match counts.
        assert re.fullmatch(r"-?\d+(\.\d+)?:\d+(\.\d+)?", answer)
        center, tolerance = map(float, answer.split(":"))
        if abs(float(typed) - center) <= tolerance + 1e-12:
            return right, feedback
    return False, ""


def test_moodle_marks_as_the_key_does(pools):
    entries = iter(ElementTree.fromstring(moodle.quiz_xml(pools, "Quiz 1/2").encode()))
    categories = []
    for pool in pools:
        categories.append(next(entries).findtext("category/text"))
        for question in pool:
            entry = next(entries)
            assert entry.get("type") == "cloze"
            fields = cloze_fields(entry.findtext("questiontext/text"))
            for part, (points, answers) in zip(question.parts, fields, strict=True):
                assert points == part.points
                assert to_html(part.solution) in entry.findtext("generalfeedback/text")
                if isinstance(part, Choice):
                    assert answers == [
                        (
                            x == part.right,
                            shown(to_html(x)),
                            "" if x == part.right else shown(to_html(why)),
                        )
                        for x, why in part.options.items()
                    ]
                    continue
                low, high = part.accepted.low, part.accepted.high
                assert moodle_marks(answers, low) == moodle_marks(answers, high) == (True, "")
                assert not moodle_marks(answers, float(high) + 1e-6)[0]
                for slip in part.diagnosed.values():
                    right, feedback = moodle_marks(answers, slip.answer)
                    assert not right
                    assert feedback in [shown(to_html(why)) for why in part.mistakes]
    assert categories[0] == "$course$/top/Quiz 1//2/01 A//B"
    assert len(set(categories)) == len(pools)


def test_canvas_draws_one_version_of_each_part_and_marks_as_the_key_does(pools):
    package = zipfile.ZipFile(io.BytesIO(qti.quiz_zip(pools, "Quiz <1>")))
    manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
    quiz = ElementTree.fromstring(package.read(manifest.find(".//{*}file").get("href")))
    groups = quiz.findall("{*}assessment/{*}section/{*}section")
    versions = [parts for pool in pools for parts in zip(*(q.parts for q in pool), strict=True)]
    for group, parts in zip(groups, versions, strict=True):
        assert group.findtext(".//{*}selection_number") == "1"
        assert float(group.findtext(".//{*}points_per_item")) == parts[0].points
        for item, part in zip(group.findall("{*}item"), parts, strict=True):
            (scoring,) = (
                x for x in item.iterfind(".//{*}respcondition") if x.findtext("{*}setvar")
            )
            if isinstance(part, Choice):
                labels = [label.get("ident") for label in item.iterfind(".//{*}response_label")]
                chosen = labels.index(scoring.findtext(".//{*}varequal"))
                assert (len(labels), list(part.options)[chosen]) == (len(part.options), part.right)
                continue
            low, high = (float(scoring.findtext(f".//{{*}}var{end}")) for end in ("gte", "lte"))
            assert low <= float(part.accepted.low) <= float(part.accepted.high) <= high
            assert not any(low <= slip.answer <= high for slip in part.diagnosed.values())

    first = [BeautifulSoup(x.text, "html.parser") for x in groups[0][1].iterfind(".//{*}mattext")]
    formulas = [image["data-equation-content"] for text in first[:2] for image in text("img")]
    assert formulas == ["\\alpha < 1", "\\sqrt{2}", ODD[0].strip("$")]
    assert "Costs $5 to $10" in first[0].get_text()
    assert [text.get_text() for text in first[2:5]] == [ODD[1], ODD[2], "a & b\\"]
