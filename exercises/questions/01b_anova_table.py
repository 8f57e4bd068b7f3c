"""Complete an ANOVA table."""

from hetanova_edu.questions.kit import (
    STORIES,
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
    r, n = stream.pick([3, 4, 5, 6]), stream.pick(range(4, 10))
    df, variance = r * (n - 1), story.sd * story.sd
    sstr = tenths(stream, variance * (r - 1), 7 * variance * (r - 1))
    whole = round(sstr + stream.uniform(0.7, 1.3) * variance * df, 1)
    sse = rounded(whole - sstr)
    mse, mstr = rounded(sse / df), rounded(sstr / (r - 1))
    f, critical = rounded(mstr / mse), tables.f(r - 1, df)
    table = markdown_table(
        ["Source", "SS", "df", "MS", "F"],
        [
            [story.factor.capitalize(), sstr, "?", "?", "?"],
            ["Error", "?", "?", "?", ""],
            ["Total", whole, "?", "", ""],
        ],
    )
    return Question(
        f"{story.opening(r)} Each group has {n} {story.units}. Assume one common variance."
        f"\n\n{table}",
        [
            Number(
                "Find the error df.",
                df,
                {"That is the total df, N − 1.": r * n - 1, "That is one group's df.": n - 1},
                hint="Each group gives one df fewer than its size.",
                solution=f"N = {r} × {n} = {r * n}, so ν = N − r = {r * n} − {r} = {df}.",
                section="oneway-model",
            ),
            Number(
                "Find the MSE.",
                mse,
                {
                    "This uses the total sum of squares. First subtract SSTR.": whole / df,
                    "This is SSE. Divide it by its df.": sse,
                },
                hint="The two sums of squares add up to the total, and MSE = SSE/ν.",
                solution=f"SSE = {whole} − {sstr} = {sse}, so MSE = {sse}/{df} = {mse}.",
                section="oneway-f",
                builds_on="a",
            ),
            Number(
                "Find F.",
                f,
                {
                    "This divides the sums of squares. F divides the mean squares.": sstr / sse,
                    "The treatments have r − 1 df, not r.": sstr / r / mse,
                    "This is upside down. The MSE is the denominator.": mse / mstr,
                },
                hint="F = (SSTR/(r − 1))/MSE.",
                solution=f"MSTR = {sstr}/{r - 1} = {mstr}, so F = {mstr}/{mse} = {f}.",
                section="oneway-f",
                points=2,
                builds_on="b",
            ),
            Number(
                "Find the critical value that F must exceed.",
                critical,
                {"The numerator has r − 1 df, not r.": tables.f(r, df)},
                hint="Use the column for r − 1 df and the row for the error df.",
                solution=f"{critical.found}.",
                section="oneway-f",
                builds_on="a",
            ),
        ],
    )
