"""Complete a two-way ANOVA table."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Number,
    Question,
    Stream,
    Tables,
    markdown_table,
    rounded,
    tenths,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    a, b, n = stream.pick([3, 4]), stream.pick([2, 3]), stream.pick([3, 4, 5])
    top, df, variance = (a - 1) * (b - 1), a * b * (n - 1), story.sd * story.sd
    first, second = (tenths(stream, 4 * variance, 20 * variance) for _ in range(2))
    both = tenths(stream, 0.5 * variance * top, 6 * variance * top)
    sse = tenths(stream, 0.8 * variance * df, 1.2 * variance * df)
    mse, ms = rounded(sse / df), rounded(both / top)
    f, critical = rounded(ms / mse), tables.f(top, df)
    rows = [
        [story.factor.capitalize(), first],
        [story.second.capitalize(), second],
        ["Interaction", both],
        ["Error", sse],
    ]
    cells, margins = "Compare cells, or simple effects.", "Go on to test the main effects."
    return Question(
        f"{story.crossing(a, b)} Each combination has {n} {story.units}. Assume one common "
        f"variance.\n\n{markdown_table(['Source', 'SS'], rows)}",
        [
            Number(
                "Find the error df.",
                df,
                {
                    "That is the total df, N − 1.": a * b * n - 1,
                    "That is the error df of a model with no interaction.": df + top,
                },
                hint="Each cell gives n − 1 df.",
                solution=f"ν = ab(n − 1) = {a} × {b} × ({n} − 1) = {df}.",
                section="two-way-model",
            ),
            Number(
                "Find F for the interaction.",
                f,
                {
                    "The interaction has (a − 1)(b − 1) df, not ab − 1.": both / (a * b - 1) / mse,
                    "This divides the sums of squares. F divides the mean squares.": both / sse,
                },
                hint="Divide each SS by its df. The interaction has (a − 1)(b − 1) df.",
                solution=f"The interaction has {a - 1} × {b - 1} = {top} df, so its mean square is "
                f"{both}/{top} = {ms}. MSE = {sse}/{df} = {mse}, and F = {ms}/{mse} = {f}.",
                section="two-way-model",
                points=2,
                builds_on="a",
            ),
            Choice(
                "Test the interaction. What should be done next?",
                cells if f > critical else margins,
                {
                    cells: "That follows a significant interaction, and this one is not.",
                    margins: "The interaction is significant, so marginal means would hide it.",
                    "Stop, since nothing differs.": "The interaction's test cannot show that.",
                },
                hint="Compare F with the table's value on (a − 1)(b − 1) and ν df.",
                solution=f"F = {f} is {'above' if f > critical else 'below'} {critical.found}, so "
                f"the interaction is {'significant' if f > critical else 'not significant'}.",
                section="two-way-cells" if f > critical else "two-way-margins",
                builds_on="b",
            ),
        ],
    )
