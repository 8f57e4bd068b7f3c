"""Bonferroni's interval and adjusted p-value."""

from hetanova_edu.questions.kit import (
    UNADJUSTED,
    Number,
    Question,
    Stream,
    Tables,
    lower_limit,
    one_way,
    pair_se,
    rounded,
    show,
    sizes,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 5), gap=1.6)
    g, df = stream.pick([3, 4, 6]), groups.df
    i, j = sorted(stream.shuffled(range(5))[:2])
    first, second = groups.names[i], groups.names[j]
    estimate = rounded(groups.mean[i] - groups.mean[j])
    se, ask_se = pair_se(groups, i, j)
    b, p = tables.bonferroni(g, df), stream.pick(range(4, 60)) / 1000
    return Question(
        f"{groups.pooled} Before the study, {g} contrasts were planned as one family, to be "
        f"covered by Bonferroni's method. One of them is {first} minus {second}.",
        [
            Number(
                "Find the multiplier B.",
                b,
                {
                    UNADJUSTED: tables.t(df),
                    "This counts all 10 pairs, not the planned list.": tables.bonferroni(10, df),
                },
                hint="B = t(1 − α/(2g); ν), where g counts the planned contrasts.",
                solution=f"g = {g} and ν = {sum(groups.n)} − 5 = {df}, so B = {b.found}.",
                section="bonferroni-family",
            ),
            ask_se,
            lower_limit(
                f"Find the lower limit of the interval for {first} minus {second}.",
                estimate,
                b,
                se,
                working=f"The estimate is {groups.mean[i]} − {groups.mean[j]} = {estimate}.",
                section="bonferroni-family",
                builds_on="ab",
            ),
            Number(
                f"Another contrast of the family has an unadjusted p-value of {p}. Find its "
                "adjusted p-value.",
                g * p,
                {
                    "It is α that is divided by g. A p-value is multiplied by g.": p / g,
                    "The p-value is two-sided already. Multiply by g, not by 2g.": 2 * g * p,
                },
                hint="The adjusted p-value is g × p, but never more than 1.",
                solution=f"g × p = {g} × {p} = {show(g * p)}.",
                section="adjusted-p-value",
            ),
        ],
    )
