"""Every slide and worksheet of a built site, in Chromium. `--site` names the real one."""

import re
from pathlib import Path

import pytest

from hetanova_edu.course.sources import course_root

FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")
OURS = sorted(p for p in course_root().glob("book/lectures/*.md") if p.stem != "index")


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames:
        real = metafunc.config.getoption("site")
        metafunc.parametrize("name", [path.stem for path in OURS] if real else ["tiny"])


@pytest.fixture(scope="module")
def lectures(request):
    site = request.config.getoption("site") or request.getfixturevalue("tiny_site")
    return Path(site).resolve() / "book" / "lectures"


def test_no_slide_overflows_or_shows_markup(lectures, name, open_deck):
    page = open_deck(lectures / f"{name}-slides.html")
    for width, height in [(1280, 720), (1024, 768)]:
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate("Reveal.layout()")
        assert page.evaluate(FAULTS) == []


@pytest.mark.slow
def test_a_worksheet_fits_on_two_pages(lectures, name, page):
    page.goto((lectures / f"{name}-worksheet.html").as_uri())
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) in (1, 2)


@pytest.mark.slow
def test_the_check_sees_each_fault(lectures, open_deck):
    page = open_deck(min(lectures.glob("*-slides.html")))
    for body, fault in {
        "<p>A line</p>" * 12: "overflow",
        f"<p>{'W' * 60}</p>": "overflow",
        "<p>So $x^2$ is</p>": "raw markup",
        "<p>:::{notes}</p>": "raw markup",
        "<p style='font-size: 20px'>Small print</p>": "small type",
        "<img alt='Nothing'>": "a broken or squeezed picture",
    }.items():
        page.locator(".slide-body").first.evaluate("(box, html) => box.innerHTML = html", body)
        assert fault in " ".join(page.evaluate(FAULTS)), body


@pytest.mark.parametrize("path", OURS, ids=lambda path: path.stem)
def test_each_of_our_lectures_has_notes_throughout_and_takes_fifty_minutes(path):
    text = path.read_text(encoding="utf-8")
    minutes = re.findall(r"\{notes\} (\S+)", text)
    assert len(minutes) == text.count("\n### ")
    assert sum(map(float, minutes)) == 50
