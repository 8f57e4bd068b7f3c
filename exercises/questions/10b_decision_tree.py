"""Follow the tree for three factors."""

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

TWO_WAY = {"A:B": "C", "A:C": "B", "B:C": "A"}


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    top = stream.pick([True, False, False, False, False])
    found = sorted(stream.shuffled(TWO_WAY)[: stream.pick([0, 1, 1, 1, 2])])
    p = {name: p_value(stream, stream.pick([True, False])) for name in "ABC"}
    p |= {name: p_value(stream, name in found) for name in TWO_WAY}
    p["A:B:C"] = p_value(stream, top)
    cells = "Compare all the cells."
    mains = "Read the three main effects, and compare the levels of each significant one."
    pairs = {
        name: f"Compare the combinations of {name[0]} and {name[2]}, and then test {other}."
        for name, other in TWO_WAY.items()
    }
    if top:
        right, why = cells, "A:B:C is significant, so no lower term is read."
    elif len(found) == 2:
        right = cells
        why = (
            f"A:B:C is not significant, but {in_words(found)} are. They involve all three factors."
        )
    elif found:
        right = pairs[found[0]]
        why = f"The only significant interaction is {found[0]}, so those two factors stay together."
    else:
        right, why = mains, "No interaction is significant, so each factor can be taken alone."
    return Question(
        f"In an invented study, {story.who} crosses three factors: {story.factor} (A), "
        f"{story.second} (B) and {story.third} (C). Each term is tested alone.\n\n"
        f"{markdown_table(['Term', 'p-value'], p.items())}",
        [
            Choice(
                "Where does the decision tree for three factors lead?",
                right,
                {
                    cells: "That follows A:B:C, or at least two of the two-way terms.",
                    **{
                        text: f"That needs {name} to be the only significant interaction."
                        for name, text in pairs.items()
                    },
                    mains: "That needs every interaction to be not significant.",
                },
                hint="Start from the highest interaction, and work down.",
                solution=why,
                section="decision-tree",
                points=2,
            )
        ],
    )
