"""What a lecturer gets from one page of MyST: slides, a plan, handouts and clear errors."""

import re
import zipfile
from xml.etree import ElementTree

import nbformat
import pytest
from bs4 import BeautifulSoup

from hetanova_edu.course.build import build
from hetanova_edu.errors import InputError
from hetanova_edu.slides.handouts import votes

SLIDE = "Reveal.getCurrentSlide().id"
SEEN = "rows => rows.map(row => row.checkVisibility({visibilityProperty: true}))"


@pytest.fixture
def lectures(tiny_site):
    return tiny_site / "book" / "lectures"


def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_the_page_becomes_a_timed_plan(lectures):
    plan = parsed(lectures / "tiny.html").article
    text = " ".join(plan.get_text().split())
    assert "Minutes 0 to 3.5. A picture (1.5 min) Say this aloud. A formula (2 min)" in text
    assert "Minutes 3.5 to 10.5." in text
    assert "The point" not in text


def test_the_list_of_lectures_leads_to_every_file(lectures):
    links = parsed(lectures.parent / "index.html").select("article p a")
    assert links[0].get_text() == "A <tiny> lecture"
    linked = {lectures.parent / link["href"].partition("?")[0] for link in links}
    assert linked == set(lectures.iterdir())
    assert len(linked) == 6


def test_a_borrowed_picture_is_the_chapters_own_file(lectures):
    original = parsed(lectures.parent / "01-chapter.html").select_one("figure img")["src"]
    deck = parsed(lectures / "tiny-slides.html")
    assert [image["src"] for image in deck.select("img")] == [f"../{original}"] * 2
    assert deck.select_one(".source a")["href"] == "../01-chapter.html#fig-line"
    assert "caption" not in deck.get_text()
    assert deck.get_text().count("Say this aloud") == 1  # A borrowed slide leaves its notes behind.


def test_formulas_blanks_and_answers_come_a_key_at_a_time(lectures, open_deck):
    page = open_deck(lectures / "tiny-slides.html", "#a-formula")
    steps = page.locator("#a-formula :is(mjx-mtr mjx-mtr, td:last-child p)")
    assert page.get_by_text("Twice two", exact=True).is_visible()
    for shown in range(4):
        assert steps.evaluate_all(SEEN) == [k < shown for k in range(3)]
        page.keyboard.press("ArrowRight")

    options, reasons = page.locator(".option summary"), page.locator(".option > p")
    colours = "all => new Set(all.map(e => getComputedStyle(e.parentNode).background)).size"
    assert (options.evaluate_all(SEEN), reasons.evaluate_all(SEEN)) == ([True] * 2, [False] * 2)
    assert options.evaluate_all(colours) == 1
    page.keyboard.press("ArrowRight")
    assert reasons.evaluate_all(SEEN) == [True] * 2
    assert options.evaluate_all(colours) == 2


def test_keys_move_slides_or_sliders_but_never_both(lectures, open_deck):
    page = open_deck(lectures / "tiny-slides.html", "#an-explorer")
    slider, sentence = page.locator("[type=range]"), page.locator(".hx-sentence")

    def press(key):
        page.keyboard.press(key)
        return page.evaluate(SLIDE), sentence.text_content().split()[1]

    slider.click(position={"x": 2, "y": 20})
    assert press("ArrowRight") == ("the-picture-again", "4")
    assert press("ArrowLeft") == ("an-explorer", "4")
    while not slider.evaluate("slider => slider === document.activeElement"):
        press("Tab")
    assert press("ArrowRight") == ("an-explorer", "6")
    assert press("PageDown") == ("the-picture-again", "6")


@pytest.mark.slow
def test_the_speaker_sees_notes_and_times_from_disk(lectures, open_deck):
    page = open_deck(lectures / "tiny-slides.html", "#a-picture")
    assert not page.locator("#a-picture .notes").is_visible()
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    popup.value.get_by_text("Say this aloud").wait_for()
    assert popup.value.get_by_text("Minutes 0 to 1.5").is_visible()


@pytest.mark.slow
def test_the_printable_copy_has_a_page_for_each_finished_slide(lectures, open_deck):
    page = open_deck(lectures / "tiny-slides.html", "?print-pdf")
    page.locator(".pdf-page").last.wait_for()
    assert all(page.locator("mjx-mtr, .option > p, td p, .hx svg").evaluate_all(SEEN))
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 6


def test_the_votes_become_quizzes(lectures):
    (vote,) = ElementTree.parse(lectures / "tiny-moodle.xml").findall("question[questiontext]")
    text = " ".join(vote.itertext())
    assert r"Is the slope \(\beta\) &lt; 0?" in text
    assert "Tempting, if you read from the right." in text
    assert "It rises in Figure 1." in text
    assert "Not quite" not in text
    assert re.findall(r"(%0%|=)<span>(\w+)</span>", text) == [("%0%", "Yes"), ("=", "No")]
    with zipfile.ZipFile(lectures / "tiny-qti.zip") as archive:
        assert any(b"Tempting" in archive.read(name) for name in archive.namelist())


def test_a_vote_with_two_right_options_stays_out_of_the_quizzes(lectures):
    slides = (lectures / "tiny-slides.html").read_text(encoding="utf-8")
    assert len(votes(slides)) == 1
    assert votes(slides.replace("option wrong", "option right")) == []


@pytest.mark.slow
def test_notebooks_and_the_pdf_hold_only_the_plan(copy_tiny_book):
    root = copy_tiny_book()
    out = build(root, root.parent / "lab", "notebooks", strict=True, course_run=[])
    cells = nbformat.read(out / "notebooks/lectures/tiny.ipynb", 4).cells
    notebook = "\n".join(cell.source for cell in cells)
    out = build(root, root.parent / "pdf", "latex", strict=True, course_run=[])
    for text in (notebook, (out / "hetanova-edu.tex").read_text(encoding="utf-8")):
        assert "Minutes 3.5 to 10.5" in text
        assert "The point" not in text
        assert "tiny-slides" not in text


@pytest.mark.slow
def test_a_rebuild_carries_a_chapters_change_to_the_slides(copy_tiny_book):
    root = copy_tiny_book()
    chapter = root / "book/01-chapter.md"
    for word in ("Tempting", "Plausible"):
        chapter.write_text(chapter.read_text("utf-8").replace("Tempting", word), "utf-8")
        site = build(root, root.parent / "site", "html", strict=True)
        assert word in (site / "book/lectures/tiny-slides.html").read_text("utf-8")


def test_each_mistake_is_named(copy_tiny_book, capsys):
    root = copy_tiny_book()
    deck = root / "book/lectures/tiny.md"
    text = deck.read_text(encoding="utf-8")
    text = text.replace("vote-line", "vote-lien").replace("{notes} 2", "{notes} two")
    text = text.replace("{borrow} fig-line", "{borrow} slide-picture")
    text = text.replace("pooled-variance", "pooled").replace("Read the", ":::{notes} 1\n:::\n\nThe")
    deck.write_text(text, encoding="utf-8")
    with pytest.raises(InputError):
        build(root, root.parent, "dummy", strict=True, course_run=[])
    printed = "".join(capsys.readouterr())
    for message in (
        "no figure, question or slide has the label 'vote-lien'",
        "such as 1.5, not 'two'",
        "the slide 'slide-picture' borrows itself",
        "the question bank has nothing named pooled",
        "this belongs on a slide",
    ):
        assert re.search(rf"tiny\.md:\d+: .*{message}", printed), printed
