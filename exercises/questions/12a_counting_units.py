"""Count units, not readings."""

from hetanova_edu.questions.kit import (
    NO_ROOT_TWO,
    REMEASURED,
    ROOT_TWO,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    markdown_table,
    one_way,
    rounded,
    sqrt,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    n, readings = stream.pick([3, 4, 5, 6]), stream.pick([3, 4, 5])
    groups = one_way(stream, [n] * 3, gap=1.5, among=REMEASURED)
    story, df, mse = groups.story, groups.df, groups.mse
    se, q = rounded(sqrt(in_passing(2 * mse / n))), tables.q(3, df)
    margin, false_df = rounded(in_passing(q / ROOT_TWO) * se), 3 * (n * readings - 1)
    table = markdown_table(
        [story.factor.capitalize(), "Readings", "Mean"],
        ([name, n * readings, y] for name, y in zip(groups.names, groups.mean, strict=True)),
    )
    counted = f"This counts readings. Those of one {story.unit} are not independent."
    return Question(
        f"{story.opening(3)} Each {story.unit} gets one {story.factor} at random, and is measured "
        f"{readings} times.\n\n{table}\n\nEach {story.unit}'s readings are averaged. The pooled "
        f"variance of these averages is {mse}.",
        [
            Number(
                f"How many error df are there for comparing the {story.factor}s?",
                df,
                {
                    counted: false_df,
                    "That is the number of units. Subtract the number of groups.": 3 * n,
                },
                hint="An independent unit is what was given a treatment on its own.",
                solution=f"Each group has {n * readings}/{readings} = {n} {story.units}, so "
                f"ν = 3 × ({n} − 1) = {df}.",
                section="independent-units",
            ),
            Number(
                "Find the margin of error of Tukey's intervals for all pairs.",
                margin,
                {
                    counted: tables.q(3, false_df) * sqrt(mse / (n * readings)),
                    "The df are right, but the standard error counts readings.": margin
                    / sqrt(readings),
                    NO_ROOT_TWO: q * se,
                },
                hint="Treat each average as one observation: the margin is T × √(2 × MSE/n).",
                solution=f"SE = √(2 × {mse}/{n}) = {se}, and {q.found}. The margin is "
                f"{q}/√2 × {se} = {margin}.",
                section="independent-units",
                points=2,
                builds_on="a",
            ),
        ],
    )
