"""Moodle XML: a category for each question, holding its versions as "embedded answers" (cloze).

A quiz that takes one random question from each category draws a version for each student.
"""

from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from hetanova_edu.questions.feedback import solution_html, story_html
from hetanova_edu.questions.markup import for_mathjax, to_html
from hetanova_edu.questions.record import RULES, Accepted, Choice, Number, Part, Question

# Moodle decodes entities once, and then takes the backslash off } and #. A ~ has no such escape.
ESCAPES = str.maketrans({"&": "&amp;", "}": r"\}", "#": r"\#", "~": r"&amp;\#126;"})


def quiz_xml(pools: Sequence[Sequence[Question]], title: str) -> str:
    """Write a file for Moodle's question bank. Each pool holds the versions of one question."""
    quiz = Element("quiz")
    for number, pool in enumerate(pools, 1):
        name = f"{number:02} {pool[0].title or pool[0].name}".strip()
        path = "/".join(step.replace("/", "//") for step in (title, name))
        category = SubElement(quiz, "question", type="category")
        _add_text(category, "category", f"$course$/top/{path}")
        for version, question in enumerate(pool, 1):
            entry = SubElement(quiz, "question", type="cloze")
            _add_text(entry, "name", f"{name}, version {version}")
            _add_text(entry, "questiontext", _body(question), format="html")
            _add_text(entry, "generalfeedback", _solutions(question), format="html")
    ElementTree.indent(quiz)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(quiz, "unicode")}\n'


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> None:
    SubElement(SubElement(parent, tag, attributes), "text").text = text


def _label(question: Question, letter: str) -> str:
    return f"<b>({letter})</b> " if len(question.parts) > 1 else ""


def _body(question: Question) -> str:
    pieces = [story_html(question.text, for_mathjax)]
    for letter, part in question.lettered.items():
        prompt = _label(question, letter) + to_html(part.prompt)
        pieces.append(f'<div style="margin-top: 1em">{prompt}</div><div>{_field(part)}</div>')
    if any(isinstance(part, Number) for part in question.parts):
        pieces.append(f'<p style="margin-top: 1em"><small>{RULES}</small></p>')
    return "\n".join(pieces)


def _solutions(question: Question) -> str:
    return "\n".join(
        _label(question, letter) + solution_html(part, for_mathjax)
        for letter, part in question.lettered.items()
    )


def _field(part: Part) -> str:
    """Write the box or the buttons for one part, with the feedback for each answer."""
    if isinstance(part, Choice):
        answers = [
            f"={_escaped(option)}"
            if option == part.right
            else f"%0%{_escaped(option)}#{_escaped(why)}"
            for option, why in part.options.items()
        ]
        return f"{{{part.points}:MULTICHOICE_V:{'~'.join(answers)}}}"
    answers = [f"={_range(part.accepted)}"]
    answers += [f"%0%{_range(slip)}#{_escaped(why)}" for why, slip in part.diagnosed.items()]
    return f"{{{part.points}:NUMERICAL:{'~'.join(answers)}}}"


def _range(accepted: Accepted) -> str:
    return f"{accepted.answer:f}:{accepted.tolerance:f}"


def _escaped(text: str) -> str:
    # The span keeps a last backslash or ampersand from escaping the separator after it.
    return f"<span>{to_html(text)}</span>".translate(ESCAPES)
