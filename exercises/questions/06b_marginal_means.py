"""Compare marginal means."""

from hetanova_edu.questions.kit import (
    NO_ROOT_TWO,
    ROOT_TWO,
    Number,
    Question,
    Stream,
    Tables,
    average,
    in_passing,
    lower_limit,
    rounded,
    sqrt,
    two_way,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    study = two_way(stream, 3, 2, stream.pick([3, 4, 5, 6]))
    story, n, mse, df = study.story, study.n, study.mse, study.df
    i, j = sorted(stream.shuffled(range(3))[:2])
    means = [average(*row) for row in study.mean]
    estimate = rounded(means[i] - means[j])
    se, q = rounded(sqrt(in_passing(2 * mse / (2 * n)))), tables.q(3, df)
    t = rounded(q / ROOT_TWO)
    return Question(
        f"{study.text} The interaction is not significant, and the {story.factor}s' marginal means "
        "are compared by Tukey's method.",
        [
            Number(
                f"Find the standard error of the difference between two {story.factor}s.",
                se,
                {
                    "This is for two cells. A marginal mean rests on bn observations.": sqrt(
                        2 * mse / n
                    ),
                    "Multiply n by the number of levels of the other factor.": sqrt(
                        2 * mse / (3 * n)
                    ),
                    "This is the standard error of one marginal mean.": sqrt(mse / (2 * n)),
                },
                hint="SE = √(2 × MSE/(bn)), where b counts the levels that are averaged over.",
                solution=f"Each marginal mean rests on 2 × {n} = {2 * n} {story.units}, so "
                f"SE = √(2 × {mse}/{2 * n}) = {se}.",
                section="two-way-margins",
            ),
            Number(
                "Find the multiplier T.",
                t,
                {
                    NO_ROOT_TWO: q,
                    "Three means are compared, not six cells.": tables.q(6, df) / ROOT_TWO,
                },
                hint="T = q(0.95; a, ν)/√2, with ν = ab(n − 1).",
                solution=f"ν = 6 × ({n} − 1) = {df}, and {q.found}. So T = {q}/√2 = {t}.",
                section="two-way-margins",
            ),
            lower_limit(
                f"Find the lower limit of the interval for {study.rows[i]} minus {study.rows[j]}.",
                estimate,
                t,
                se,
                working=f"The estimate is the difference of the rows' means, {means[i]} − "
                f"{means[j]} = {estimate}.",
                section="two-way-margins",
                builds_on="ab",
            ),
        ],
    )
