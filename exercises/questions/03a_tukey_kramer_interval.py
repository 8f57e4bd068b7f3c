"""A Tukey–Kramer interval."""

from hetanova_edu.questions.kit import (
    NO_ROOT_TWO,
    ROOT_TWO,
    UNADJUSTED,
    Number,
    Question,
    Stream,
    Tables,
    decision,
    lower_limit,
    one_way,
    pair_se,
    rounded,
    sizes,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    r = stream.pick([3, 4, 5])
    groups = one_way(stream, sizes(stream, r), gap=2.0)
    i, j = sorted(stream.shuffled(range(r))[:2])
    first, second, df = groups.names[i], groups.names[j], groups.df
    estimate = rounded(groups.mean[i] - groups.mean[j])
    se, ask_se = pair_se(groups, i, j)
    q = tables.q(r, df)
    multiplier = rounded(q / ROOT_TWO)
    return Question(
        f"{groups.pooled} All pairs are compared by the Tukey–Kramer method.",
        [
            Number(
                "Find the multiplier T, by which each standard error is multiplied.",
                multiplier,
                {
                    NO_ROOT_TWO: q,
                    UNADJUSTED: tables.t(df),
                    "The table's r is the number of means, not r − 1.": tables.q(r - 1, df)
                    / ROOT_TWO,
                },
                hint="T = q(0.95; r, ν)/√2, with ν = N − r.",
                solution=f"ν = {sum(groups.n)} − {r} = {df}, and {q.found}. "
                f"So T = {q}/√2 = {multiplier}.",
                section="tukey-multiplier",
                points=2,
            ),
            ask_se,
            lower_limit(
                f"Find the lower limit of the interval for {first} minus {second}.",
                estimate,
                multiplier,
                se,
                working=f"The estimate is {groups.mean[i]} − {groups.mean[j]} = {estimate}.",
                section="tukey-kramer",
                builds_on="ab",
            ),
            decision(
                first,
                second,
                estimate,
                rounded(multiplier * se),
                section="tukey-kramer",
                builds_on="c",
            ),
        ],
    )
