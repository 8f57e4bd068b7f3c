"""Two teas."""

from hetanova_edu.questions.kit import Choice, Number, Question, Stream, Tables, rounded, sqrt

FORMAT = 1  # Leave this line, so that later releases read the file as this one does.


def draw(stream: Stream, tables: Tables) -> Question:
    # Draw only from the stream, and round the data as they will be printed.
    n = stream.pick([4, 5, 6, 7])
    black, green = round(stream.uniform(40, 55), 1), round(stream.uniform(40, 55), 1)
    mse = round(stream.uniform(10, 20), 1)

    # rounded() marks a step that a student may round. The tolerances follow from these steps and
    # from the tables. If a comparison is too close to call, other data are drawn.
    se = rounded(sqrt(2 * mse / n))
    t = rounded(abs(black - green) / se)
    critical = tables.t(2 * (n - 1))

    # Text is Markdown, with TeX between dollar signs.
    return Question(
        f"An invented café brews {n} pots each of black and green tea. The mean times are {black} "
        f"and {green} seconds, and the MSE is {mse}.",
        [
            Number(
                "Find the standard error of the difference, $\\bar y_1 - \\bar y_2$.",
                se,
                {"This is the variance. Take its square root.": 2 * mse / n},  # Usual mistakes.
                hint="SE = √(2 × MSE/n).",
                solution=f"SE = √(2 × {mse}/{n}) = {se}.",
                section="contrast-se",  # A label in the book.
                points=2,
            ),
            Choice(
                "Is the difference significant?",
                "Yes" if t > critical else "No",
                {  # Every option, and what to say when it is wrong.
                    "Yes": "That needs |t| to exceed the critical value.",
                    "No": "Here |t| exceeds the critical value.",
                },
                hint="Compare |t| with the table's value on 2(n − 1) df.",
                solution=f"|t| = |{black} − {green}|/{se} = {t}, and {critical.found}.",
                section="contrast-interval",
                builds_on="a",  # For follow-through marks.
            ),
        ],
    )
