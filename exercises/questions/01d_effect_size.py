"""Effect sizes."""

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
    r, n = stream.pick([4, 5, 6]), stream.pick([4, 5, 6])
    df, variance = r * (n - 1), story.sd * story.sd
    sse = tenths(stream, 0.7 * variance * df, 1.3 * variance * df)
    sstr = tenths(stream, 0.5 * sse, 1.6 * sse)
    whole, mse = rounded(sstr + sse), rounded(sse / df)
    eta, omega = rounded(sstr / whole), rounded((sstr - (r - 1) * mse) / (whole + mse))
    table = markdown_table(
        ["Source", "SS", "df"], [[story.factor.capitalize(), sstr, r - 1], ["Error", sse, df]]
    )
    return Question(
        f"{story.opening(r)} Here is part of its ANOVA table.\n\n{table}",
        [
            Number(
                f"Find η², the share of the sample's variation that lies between {story.factor}s.",
                eta,
                {
                    "This divides by SSE. Divide by the total sum of squares.": sstr / sse,
                    "This is the share that lies within the groups.": sse / whole,
                },
                hint="η² = SSTR/(SSTR + SSE).",
                solution=f"η² = {sstr}/({sstr} + {sse}) = {eta}.",
                section="effect-sizes",
            ),
            Number(
                "Find ω², the effect size that corrects η² for chance.",
                omega,
                {
                    "This is η². Take off the (r − 1) × MSE that chance alone would give.": eta,
                    "Take off (r − 1) × MSE, not one MSE.": (sstr - mse) / (whole + mse),
                },
                hint="ω² = (SSTR − (r − 1) × MSE)/(SSTR + SSE + MSE).",
                solution=f"MSE = {sse}/{df} = {mse}, so "
                f"ω² = ({sstr} − {r - 1} × {mse})/({whole} + {mse}) = {omega}.",
                section="effect-sizes",
                points=2,
            ),
        ],
    )
