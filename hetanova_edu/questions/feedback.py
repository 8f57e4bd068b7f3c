"""What a quiz shows once it has been answered."""

from hetanova_edu.questions.markup import Formula, reading, to_html
from hetanova_edu.questions.record import Part


def solution_html(part: Part, formula: Formula) -> str:
    """Write a part's working, and the section to read again."""
    section = reading(part.section)
    again = f"<p>{to_html(f'Reread {section}.', formula)}</p>" if section else ""
    return f"<div>{to_html(part.solution, formula)}</div>{again}"


def story_html(text: str, formula: Formula) -> str:
    """Write a question's text for a page that has no styles of ours."""
    table = '<table border="1" cellpadding="6" style="border-collapse: collapse; margin: 1em 0">'
    return f"<div>{to_html(text, formula).replace('<table>', table)}</div>"
