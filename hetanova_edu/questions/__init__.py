"""One bank of questions, for practice on the site, paper exams and quizzes.

A file in ``exercises/questions/`` draws a `Question` for each seed. `paper`, `moodle`, `qti` and
`site` are functions of such records. All this needs the ``course`` extra.
"""

from hetanova_edu.questions.bank import Recipe, bundled
from hetanova_edu.questions.record import Choice, Number, Question

__all__ = ["Choice", "Number", "Question", "Recipe", "bundled"]
