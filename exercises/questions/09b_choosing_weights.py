"""Raw means, and the choice of weights."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Question,
    Stream,
    Tables,
    markdown_table,
    some_levels,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    (first, second), columns = some_levels(stream, story, 2), story.second_levels[:2]
    few, many = stream.pick(range(4, 8)), stream.pick(range(14, 21))
    n = stream.pick(
        [[few, many, many, few], [many, few, few, many], [few, many, 2 * few, 2 * many]]
    )
    high = stream.pick([0, 1])
    # The share of each row that lies in the higher column, over a common denominator.
    lean = n[high] * (n[2] + n[3]) - n[2 + high] * (n[0] + n[1])
    up, down, fair = f"They favour {first}.", f"They favour {second}.", "They favour neither."
    favoured = fair
    if lean:
        favoured = up if lean > 0 else down
    aim, weights = stream.pick(
        [
            (
                f"The cell sizes are accidents, and each {story.second} matters as much as the "
                "other.",
                "Equal",
            ),
            (
                f"The whole sample has the same mixture of {story.second}s as the population of "
                f"interest. Both {story.factor}s are to be judged on that one mixture.",
                "Proportional",
            ),
            (
                f"Each {story.factor} will go on being used with its own mixture of "
                f"{story.second}s, "
                "as in the table. The aim is to predict the results of that practice.",
                "Observed",
            ),
        ]
    )
    reasons = {
        "Equal": "Equal weights describe an even mixture, whatever the cell sizes are.",
        "Proportional": "Proportional weights give every level the mixture of the whole sample.",
        "Observed": "Observed weights give each level its own mixture. They suit only a question "
        "that includes the mixture.",
    }
    table = markdown_table(
        [story.factor.capitalize(), *columns], [[first, *n[:2]], [second, *n[2:]]]
    )
    return Question(
        f"{story.crossing(2, 2)} The table gives the cell *sizes*. With either {story.factor}, the "
        f"{columns[high]} {story.second} gives much higher values than the other.\n\n{table}",
        [
            Choice(
                f"Suppose that the {story.factor} makes no difference at all, and that high values "
                f"are good. What do the {story.factor}s' raw means tend to do?",
                favoured,
                {
                    up: f"That needs {first} to have the larger share of its data in the higher "
                    "column.",
                    down: f"That needs {second} to have the larger share of its data in the "
                    "higher column.",
                    fair: "That needs both rows to have the same mixture.",
                },
                hint="In each row, find the share of the observations in the higher column.",
                solution=f"The share with {columns[high]} is {n[high]} of {n[0] + n[1]} for "
                f"{first}, "
                f"and {n[2 + high]} of {n[2] + n[3]} for {second}. The raw means "
                f"follow these shares. {favoured}",
                section="marginal-weights",
            ),
            Choice(
                f"{aim} Which weights would meet this aim with any cell sizes?",
                weights,
                reasons,
                hint="Ask which mixture each marginal mean should describe.",
                solution=reasons[weights],
                section="marginal-weights",
            ),
        ],
    )
