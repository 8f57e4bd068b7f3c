"""Find the flaw in a program's output."""

from hetanova_edu.questions.kit import (
    REMEASURED,
    Choice,
    Question,
    Stream,
    Tables,
    markdown_table,
    tenths,
)

FORMAT = 1

OPTIONS = {
    "Each reading was counted as an independent unit.": "The total df would then be one less than "
    "the number of readings.",
    "A misspelt label made an extra group.": "The factor would then have one df too many.",
    "The factor's codes were taken as amounts, and a line was fitted.": "The factor would then "
    "have only 1 df.",
    "A row of averages was read as data.": "The error would then have one df too many for each "
    "group.",
    "Nothing: the df fit the design.": "They do not. Work out r − 1 and N − r from the design.",
}


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(REMEASURED)
    r, n, readings = stream.pick([3, 4, 5]), stream.pick(range(5, 10)), stream.pick([2, 3, 4])
    flaw, count = stream.pick(range(5)), r * n
    top, df = [
        (r - 1, count * readings - r),
        (r, count - r - 1),
        (1, count - 2),
        (r - 1, count),
        (r - 1, count - r),
    ][flaw]
    mse = tenths(stream, 0.8 * story.sd * story.sd, 1.2 * story.sd * story.sd)
    ms = tenths(stream, 2 * mse, 7 * mse)
    table = markdown_table(
        ["Source", "df", "SS", "MS", "F"],
        [
            [story.factor.capitalize(), top, f"{top * ms:.1f}", ms, f"{ms / mse:.2f}"],
            ["Error", df, f"{df * mse:.1f}", mse, ""],
        ],
    )
    seen = [
        f"The error has {df} df, which is {count * readings} readings minus {r}.",
        f"The factor has {r} df, so the program saw {r + 1} groups.",
        "The factor has 1 df, as a straight line does.",
        f"The error has {r} df too many: one extra value in each group.",
        "That is what the output has.",
    ]
    return Question(
        f"{story.opening(r)} Each {story.factor} is given to {n} {story.units}, and each "
        f"{story.unit} is measured {readings} times. The plan is a one-way ANOVA of the "
        f"{story.units}' averages. A colleague sends this output.\n\n{table}",
        [
            Choice(
                "What went wrong, if anything?",
                list(OPTIONS)[flaw],
                OPTIONS,
                hint="Work out the df that the design should give, and compare.",
                solution=f"With {count} {story.units} in {r} groups, the df should be {r - 1} and "
                f"{count - r}. {seen[flaw]}",
                section="independent-units" if flaw == 0 else "12-your-own-data",
                points=2,
            )
        ],
    )
