"""Try a question on many seeds, before an exam depends on it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from hetanova_edu.errors import InputError
from hetanova_edu.questions import markup
from hetanova_edu.questions.bank import Recipe
from hetanova_edu.questions.record import Choice, Question

SEEDS = 200
UNROUNDED = re.compile(r"\d\.\d{9,}")


def check(recipe: Recipe, seeds: int = SEEDS) -> list[Question]:
    """Return the versions that were tried, or raise `InputError` with the first fault."""
    versions = [recipe.version(f"check|{k}") for k in range(seeds)]
    if any(recipe.version(f"check|{k}") != one for k, one in enumerate(versions[:10])):
        raise InputError(recipe.fault("one seed gave two versions. Draw only from the stream."))
    if len({question.outline for question in versions}) > 1:
        raise InputError(recipe.fault("every version must have the same parts and points."))
    for question in versions:
        for problem in faults(question):
            raise InputError(recipe.fault(problem))
    return versions


def faults(question: Question) -> Iterator[str]:
    """Describe what is wrong with the text of one version."""
    texts = [question.text]
    for letter, part in question.lettered.items():
        texts += [part.prompt, part.hint, part.solution]
        texts += (
            [*part.options, *part.options.values()] if isinstance(part, Choice) else part.mistakes
        )
        if part.section and not markup.place(part.section):
            yield f"part ({letter}) names the section {part.section!r}, which the book lacks."
    for text in texts:
        if long := UNROUNDED.search(text):
            yield f"it prints …{long[0]}. Round its data, and pass each step through rounded()."
        if "$" in text:
            markup.to_html(text, markup.as_mathml)


def describe(versions: Sequence[Question]) -> str:
    """Say how much a sound question varies: students can pass round an answer that does not."""
    distinct = len({question.identity for question in versions})
    notes = [
        f"{distinct} different {'version' if distinct == 1 else 'versions'} in {len(versions)}"
    ]
    for letter in versions[0].lettered:
        parts = [question.lettered[letter] for question in versions]
        answers = Counter(part.right if isinstance(part, Choice) else part.key for part in parts)
        if (most := answers.most_common(1)[0][1]) > 0.8 * len(versions):
            notes.append(f"part ({letter}) has the same answer in {most} of them")
    return "; ".join(notes)
