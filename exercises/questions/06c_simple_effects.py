"""Simple effects as one family."""

from hetanova_edu.questions.kit import (
    UNADJUSTED,
    Number,
    Question,
    Stream,
    Tables,
    decision,
    in_passing,
    rounded,
    sqrt,
    two_way,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    b = stream.pick([2, 3])
    study = two_way(stream, 3, b, stream.pick([3, 4, 5]), interaction=2.0)
    story, n, mse, df = study.story, study.n, study.mse, study.df
    g, k = 3 * b, stream.pick(range(b))
    i, j = sorted(stream.shuffled(range(3))[:2])
    first, second = study.mean[i][k], study.mean[j][k]
    multiplier, se = tables.bonferroni(g, df), rounded(sqrt(in_passing(2 * mse / n)))
    margin = rounded(multiplier * se)
    return Question(
        f"{study.text} The plan is to compare every pair of {story.factor}s within each "
        f"{story.second}, all as one Bonferroni family.",
        [
            Number(
                "How many comparisons are in the family?",
                g,
                {
                    f"That counts the pairs within one {story.second} only.": 3,
                    "That counts all pairs of cells, which is more than was planned.": g
                    * (g - 1)
                    // 2,
                },
                hint="Count the pairs in one column, and multiply by the number of columns.",
                solution=f"There are 3 pairs in each of {b} columns, so g = {g}.",
                section="simple-effects",
            ),
            Number(
                "Find the margin of error of each comparison.",
                margin,
                {
                    f"This covers the 3 pairs of one {story.second} only.": tables.bonferroni(3, df)
                    * se,
                    "This uses the standard error of marginal means. These are cells.": margin
                    / sqrt(b),
                    UNADJUSTED: tables.t(df) * se,
                },
                hint="The margin is B × √(2 × MSE/n), with the df of the whole study.",
                solution=f"ν = {3 * b} × ({n} − 1) = {df}, so B = {multiplier.found}. "
                f"SE = √(2 × {mse}/{n}) = {se}, and the margin is {multiplier} × {se} = {margin}.",
                section="simple-effects",
                points=2,
                builds_on="a",
            ),
            decision(
                f"{study.rows[i]} with {study.columns[k]}",
                f"{study.rows[j]} with {study.columns[k]}",
                first - second,
                margin,
                section="simple-effects",
                builds_on="b",
                working=f"The estimate is {first} − {second} = {rounded(first - second)}, and the "
                f"margin is {margin}.",
            ),
        ],
    )
