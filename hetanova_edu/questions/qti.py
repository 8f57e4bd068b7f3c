"""The QTI package that Canvas imports, written by text2qti.

Canvas has one numeric answer to an item, and draws from each group of items separately. So each
part is a group of its own, and each of its items repeats the story. Canvas has no feedback for a
particular wrong number, so a wrong answer is shown all the usual mistakes with their results.
"""

from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

from hetanova_edu.questions.feedback import solution_html, story_html
from hetanova_edu.questions.markup import to_html
from hetanova_edu.questions.record import LETTERS, RULES, Accepted, Choice, Part, Question

STEP = Decimal("0.0001")  # Canvas keeps four decimals, and text2qti refuses a limit of zero.
FORMULA = "\ue000"  # Stands for the dollar signs round a formula, while others are escaped.
ESCAPES = str.maketrans({"$": "&#36;", "`": "&#96;", "\n": "&#10;", FORMULA: "$"})


def quiz_zip(pools: Sequence[Sequence[Question]], title: str) -> bytes:
    """Write a quiz for Canvas. Each pool holds the versions of one question."""
    note = (
        f"Read each question afresh: two with the same story may differ in their numbers. {RULES}"
    )
    lines = [f"Quiz title: {' '.join(title.split())}", f"Quiz description: {_block(note)}"]
    for number, pool in enumerate(pools, 1):
        for k, first in enumerate(pool[0].parts):
            lines += ["GROUP", "pick: 1", f"points per question: {first.points}"]
            for version, question in enumerate(pool, 1):
                lines += _item(question, question.parts[k], f"{number}{LETTERS[k]}-{version}")
            lines.append("END_GROUP")
    package: bytes = QTI(Quiz("\n".join(lines) + "\n", config=Config())).zip_bytes()
    return package


def _item(question: Question, part: Part, code: str) -> Iterator[str]:
    yield f"Title: Question {code}"  # Students see it, so it must not name the method.
    # text2qti names an item after its text, which two versions may share.
    text = f'<div data-item="{code}">{story_html(question.text, _formula)}</div>'
    yield f"1. {_block(text + _html(part.prompt))}"
    yield f"... {_block(solution_html(part, _formula))}"
    if isinstance(part, Choice):
        for letter, (option, why) in zip(LETTERS, part.options.items(), strict=False):
            if option == part.right:
                yield f"*{letter}) {_block(_html(option))}"
            else:
                yield f"{letter}) {_block(_html(option))}"
                yield f"... {_block(_html(why))}"
        return
    if part.diagnosed:
        slips = (_html(f"If you found {slip}: {why}") for why, slip in part.diagnosed.items())
        yield f"- {_block(''.join(slips))}"
    yield f"= {_range(part.accepted)}"


def _range(accepted: Accepted) -> str:
    low = accepted.low.quantize(STEP, ROUND_FLOOR) or -STEP
    high = accepted.high.quantize(STEP, ROUND_CEILING) or STEP
    return f"[{low}, {high}]"


def _formula(tex: str, display: bool) -> str:
    """Mark a formula for text2qti, which turns it into one of Canvas's own equations."""
    marked = f"{FORMULA}{' '.join(tex.split())}{FORMULA}"
    return f"<p>{marked}</p>" if display else marked


def _html(text: str) -> str:
    return f"<div>{to_html(text, _formula)}</div>"


def _block(html: str) -> str:
    """Put HTML on one line, in a form that text2qti's own Markdown leaves alone."""
    return f"<div>{html.replace('>' + chr(10) + '<', '><').translate(ESCAPES)}</div>"
