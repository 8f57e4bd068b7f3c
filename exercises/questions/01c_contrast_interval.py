"""An interval for one planned contrast."""

from hetanova_edu.questions.kit import (
    Number,
    Question,
    Stream,
    Tables,
    average,
    contrast_se,
    lower_limit,
    one_way,
    rounded,
    sizes,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 4))
    i, j, k = stream.shuffled(range(4))[:3]
    c = [{i: 0.5, j: 0.5, k: -1}.get(index, 0) for index in range(4)]
    names, mean = groups.names, groups.mean
    estimate = rounded(average(mean[i], mean[j]) - mean[k])
    se, ask_se = contrast_se(groups, c, "the contrast")
    t = tables.t(groups.df)
    return Question(
        f"{groups.pooled} One contrast was planned: the average of {names[i]} and {names[j]}, "
        f"minus {names[k]}.",
        [
            Number(
                "Estimate the contrast.",
                estimate,
                {
                    "The sign is flipped. Subtract in the order given.": -estimate,
                    "The two means have been added, not averaged.": mean[i] + mean[j] - mean[k],
                },
                hint="The two groups in the average each have the coefficient ½.",
                solution=f"The estimate is ({mean[i]} + {mean[j]})/2 − {mean[k]} = {estimate}.",
                section="contrasts",
            ),
            ask_se,
            lower_limit(
                "Find the lower limit of the contrast's 95% interval.",
                estimate,
                t,
                se,
                working=f"The MSE has {sum(groups.n)} − 4 = {groups.df} df, and {t.found}.",
                section="contrast-interval",
                builds_on="ab",
            ),
        ],
    )
