"""A contrast that the data suggested."""

from hetanova_edu.questions.kit import (
    Question,
    Stream,
    Tables,
    average,
    contrast_se,
    lower_limit,
    one_way,
    rounded,
    scheffe_multiplier,
    sizes,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 4), gap=1.4)
    names, mean = groups.names, groups.mean
    k, m, j, i = sorted(range(4), key=lambda index: mean[index])
    c = [0.5 if index in (i, j) else -0.5 for index in range(4)]
    estimate = rounded(average(mean[i], mean[j]) - average(mean[k], mean[m]))
    s, ask_s = scheffe_multiplier(tables, 4, groups.df)
    se, ask_se = contrast_se(groups, c, "the contrast")
    return Question(
        f"{groups.pooled} After seeing the means, the analyst thinks of a contrast: the average "
        f"of {names[i]} and {names[j]}, minus the average of {names[k]} and {names[m]}.",
        [
            ask_s,
            ask_se,
            lower_limit(
                "Find the lower limit of Scheffé's interval for the contrast.",
                estimate,
                s,
                se,
                working=f"The estimate is ({mean[i]} + {mean[j]})/2 − ({mean[k]} + {mean[m]})/2 "
                f"= {estimate}.",
                section="scheffe-multiplier",
                builds_on="ab",
            ),
        ],
    )
