"""Choose the follow-up of a two-way ANOVA."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Question,
    Stream,
    Tables,
    in_words,
    markdown_table,
    p_value,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    a, b = stream.pick([3, 4]), stream.pick([3, 4])
    first, second = story.factor, story.second
    interacts = stream.pick([True, False, False])
    effects = [stream.pick([True, False]) for _ in range(2)]
    p = [p_value(stream, significant) for significant in (*effects, interacts)]
    terms = [first.capitalize(), second.capitalize(), "Interaction"]
    options = {
        "Cells, or simple effects": "That follows a significant interaction.",
        f"The marginal means of the {first}s only": f"That needs {first} to be the only "
        "significant term.",
        f"The marginal means of the {second}s only": f"That needs {second} to be the only "
        "significant term.",
        "The marginal means of both factors": "That needs both main effects to be significant, "
        "and the interaction not.",
        "None": "That needs all three terms to be not significant.",
    }
    cells, only_first, only_second, both, none = options
    if interacts:
        right = cells
        why = (
            "is significant, so averages over a factor would mislead, whatever the other rows say."
        )
    else:
        right = [[none, only_second], [only_first, both]][effects[0]][effects[1]]
        found = [name for name, yes in zip((first, second), effects, strict=True) if yes]
        why = "is not significant, so read the main effects. Those below 0.05: "
        why += f"{in_words(found or ['none'])}."
    return Question(
        f"{story.crossing(a, b)} All cells have the same size, and no comparisons were planned."
        f"\n\n{markdown_table(['Term', 'p-value'], zip(terms, p, strict=True))}",
        [
            Choice(
                "Which means do these tests lead you to compare?",
                right,
                options,
                hint="Read the interaction first.",
                solution=f"The interaction (p = {p[2]}) {why}",
                section="two-way-cells" if interacts else "two-way-margins",
                points=2,
            )
        ],
    )
