"""See the design in a data file."""

from hetanova_edu.questions.kit import (
    REMEASURED,
    Choice,
    Question,
    Stream,
    Tables,
    markdown_table,
    some_levels,
)

FORMAT = 1

OPTIONS = {
    "As they stand: every row is an independent unit.": "That needs each row to come from a unit "
    "of "
    "its own, with nothing shared.",
    "After averaging: each unit has several rows.": "That suits several rows from one unit, all "
    "under the "
    "same treatment.",
    "Within blocks: the middle column links the treatments.": "That suits a column whose every "
    "value occurs under "
    "each treatment.",
}


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(REMEASURED)
    names = some_levels(stream, story, 2)
    kind, start = stream.pick(range(3)), stream.pick(range(1, 30))
    column, labels, why = [
        (story.unit, range(8), f"Each {story.unit} has one row, so the rows are the units."),
        (
            story.unit,
            [k // 2 for k in range(8)],
            f"Each {story.unit} has two rows, both under one {story.factor}. They are two "
            "readings of one unit.",
        ),
        (
            story.block,
            [k % 4 for k in range(8)],
            f"Each {story.block} has both {story.factor}s, so it is a block.",
        ),
    ][kind]
    shared = [stream.normal() * story.sd for _ in range(8)]
    rows = [
        [
            names[k // 4],
            start + label,
            round(story.mean + shared[label] + 0.3 * story.sd * stream.normal(), 1),
        ]
        for k, label in enumerate(labels)
    ]
    headings = [story.factor.capitalize(), column.capitalize(), story.response.capitalize()]
    return Question(
        f"{story.opening(2)} Here is the whole file. Rows with the same number in the middle "
        f"column come from the same {column}, and nothing else links any rows."
        f"\n\n{markdown_table(headings, stream.shuffled(rows))}",
        [
            Choice(
                f"How should the {story.factor}s be compared?",
                list(OPTIONS)[kind],
                OPTIONS,
                hint="Pick one number in the middle column, and find all its rows.",
                solution=why,
                section="blocks" if kind == 2 else "independent-units",
                points=2,
            )
        ],
    )
