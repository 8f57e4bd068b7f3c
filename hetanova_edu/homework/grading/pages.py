"""Make a page of feedback for each submission, and the teacher's page about the class."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from hetanova_edu.homework.assignment import Assignment
from hetanova_edu.homework.grading.submission import Submission
from hetanova_edu.homework.grading.tables import total
from hetanova_edu.homework.ids import slug

GENERATOR = b'<meta name="generator" content="hetanova-edu feedback 1">'
TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
)


def feedback_pages(
    submissions: Sequence[Submission], rows: Sequence[Submission], usual: Assignment
) -> dict[str, str]:
    """Return by file name a page for each submission, and the teacher's, which lists `rows`."""

    def render(template: str, **values: Any) -> str:
        return TEMPLATES.get_template(template).render(usual=usual, total=total, **values)

    names, copies = {}, Counter[str]()
    for one in sorted(submissions, key=lambda one: one not in rows):
        copies[stem := file_stem(usual, one.student or one.file)] += 1
        names[one] = f"{stem}.{copies[stem]}.html" if copies[stem] > 1 else f"{stem}.html"
    versions = dict.fromkeys(one.assignment for one in rows if one.assignment)
    summaries = {v: summarize(v, [one for one in rows if one.assignment is v]) for v in versions}
    pages = {name: render("student.html", one=one) for one, name in names.items()}
    return pages | {"index.html": render("class.html", rows=rows, pages=names, summaries=summaries)}


def earlier_pages(folder: Path) -> list[Path]:
    """Return the pages in `folder` that an earlier grading wrote."""
    return [path for path in folder.glob("*.html") if GENERATOR in path.read_bytes()[:200]]


def file_stem(assignment: Assignment, student: str) -> str:
    """Return the name, without its ending, of one student's notebook or feedback."""
    prefix = f"homework-{assignment.number}" if assignment.number else assignment.name
    return f"{prefix}-{slug(student)}"


def summarize(assignment: Assignment, graded: Sequence[Submission]) -> list[dict[str, Any]]:
    """Return for each question how the class did, and the mistakes that its check diagnosed."""
    summary = []
    for number, question in assignment.questions.items():
        marked = [one.questions[f"q{number}"] for one in graded]
        summary.append({
            "title": question.pieces[0].partition("\n")[0].removeprefix("## "),
            "count": len(marked),
            "rate": sum(one.score for one in marked) / (question.points * len(marked)),
            "full": sum(one.score == question.points for one in marked),
            "blank": sum(one.blank for one in marked),
            "raised": sum(one.raised for one in marked),
            "mistakes": Counter(r for one in marked for r in one.remarks if r.diagnosed),
        })  # fmt: skip
    return summary
