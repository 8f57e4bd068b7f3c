"""A lecture's worksheet and its votes, as records of the question bank, for the bank's writers."""

from collections.abc import Sequence

from bs4 import BeautifulSoup, Tag
from sphinx.util import logging

from hetanova_edu.course.markdown import to_markdown
from hetanova_edu.questions import Choice, Question, bundled, moodle, paper, qti

logger = logging.getLogger(__name__)


def worksheet_files(names: Sequence[str], title: str) -> dict[str, str | bytes]:
    """Return a worksheet of the bank's questions, and its key, by the ends of their file names."""
    # This is a version for practice, so no exam has its numbers.
    questions = [bundled()[name].version("practice|0") for name in names]
    return {
        "worksheet.html": paper.questions_html(questions, f"{title}: worksheet"),
        "key.html": paper.key_html(questions, f"{title}: key"),
    }


def vote_files(slides: str, title: str) -> dict[str, str | bytes]:
    """Return the votes in a deck's HTML as quizzes, by the ends of their file names."""
    quiz = [[vote] for vote in votes(slides)]
    return {"moodle.xml": moodle.quiz_xml(quiz, title), "qti.zip": qti.quiz_zip(quiz, title)}


def votes(slides: str) -> list[Question]:
    """Read each vote back from a deck's HTML, in which its references have been resolved."""
    page = BeautifulSoup(slides, "html.parser")
    for link in page.select("a"):  # They are relative, and would lead nowhere from a quiz.
        link.unwrap()
    for label in page.select(".admonition-title, .verdict, .option > summary strong:first-child"):
        label.extract()
    found: list[Question] = []
    for slide in page.select("section:has(.question)"):
        for box in slide.select(".question"):
            title = slide.select(".slide-title")[0].get_text()
            if len(box.select(".option.right")) > 1:
                logger.warning("%r has several right options, so the quizzes leave it out", title)
            else:
                found.append(Question("", [_choice(box)], f"vote-{len(found) + 1}", title))
    return found


def _choice(box: Tag) -> Choice:
    right, reasons = _markdown(box.select(".right > summary")[0]), {}
    for option in box.select(".option"):
        text = _markdown(option.select("summary")[0].extract())
        reasons[text] = _markdown(option.extract())
    return Choice(_markdown(box), right, reasons, solution=reasons[right])


def _markdown(element: Tag) -> str:
    return to_markdown(element.decode_contents())
