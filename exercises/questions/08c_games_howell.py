"""A Games–Howell interval."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    lower_limit,
    one_way,
    rounded,
    separate_se,
    sizes,
    square,
    total,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question | None:
    groups = one_way(stream, sizes(stream, 3, 6, 16), gap=2, noise=stream.shuffled([0.6, 1, 1.8]))
    n, var, mean = groups.n, groups.var, groups.mean
    pair = f"{groups.names[0]} minus {groups.names[1]}"
    v = [rounded(var[k] / n[k]) for k in range(2)]
    se, ask_se = separate_se(groups, 0, 1)
    below = rounded(total(in_passing(square(v[k]) / (n[k] - 1)) for k in range(2)))
    df = rounded(square(v[0] + v[1]) / below)
    if abs(df.value - round(df.value)) < 0.05:
        return None  # It would be unclear which row of the table to use.
    q = tables.q(3, df)
    multiplier, estimate = rounded(q / ROOT_TWO), rounded(mean[0] - mean[1])
    return Question(
        f"{groups.separate}\n\nAll pairs are compared by the Games–Howell method.",
        [
            ask_se,
            Number(
                f"Find the estimated df for {pair}. Do not round to a whole number.",
                df,
                {
                    "That is the df of a pooled t test of two groups.": n[0] + n[1] - 2,
                    "That is the df of the MSE, which is not used here.": groups.df,
                },
                hint="ν = (vᵢ + vⱼ)²/(vᵢ²/(nᵢ − 1) + vⱼ²/(nⱼ − 1)), where v = s²/n.",
                solution=f"The denominator is {v[0]}²/{n[0] - 1} + {v[1]}²/{n[1] - 1} = {below}, "
                "so "
                f"ν = ({v[0]} + {v[1]})²/{below} = {df}.",
                section="welch-games-howell",
                points=2,
            ),
            lower_limit(
                f"Find the lower limit of the interval for {pair}.",
                estimate,
                multiplier,
                se,
                working=f"{q.found}, so the multiplier is {q}/√2 = {multiplier}. The estimate is "
                f"{mean[0]} − {mean[1]} = {estimate}.",
                section="welch-games-howell",
                builds_on="ab",
            ),
        ],
    )
