"""What pooling does to one pair."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    markdown_table,
    rounded,
    some_levels,
    sqrt,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question | None:
    story = stream.pick(STORIES)
    names = some_levels(stream, story, 3)
    n = stream.shuffled(
        [stream.pick(range(4, 8)), stream.pick(range(9, 14)), stream.pick(range(18, 27))]
    )
    var = stream.shuffled(
        [stream.pick(range(4, 10)), stream.pick(range(12, 25)), stream.pick(range(36, 65))]
    )
    df, weighted = sum(n) - 3, sum((size - 1) * each for size, each in zip(n, var, strict=True))
    pooled = rounded(weighted / df)
    true = rounded(in_passing(var[0] / n[0]) + in_passing(var[1] / n[1]))
    assumed = rounded(pooled * (1 / n[0] + 1 / n[1]))
    ratio = rounded(sqrt(true / assumed))
    if 0.85 < ratio.value < 1.15:
        return None
    short, long = "It is too short, and misses too often.", "It is longer than it needs to be."
    terms = " + ".join(f"{size - 1} × {each}" for size, each in zip(n, var, strict=True))
    table = markdown_table(
        [story.factor.capitalize(), "Size", "True variance"], zip(names, n, var, strict=True)
    )
    pair = f"{names[0]} minus {names[1]}"
    return Question(
        f"{story.opening(3)} The analyst pools the variances, although the true ones differ."
        f"\n\n{table}",
        [
            Number(
                "What is the MSE, on average over repeated studies?",
                pooled,
                {"This is the plain average. Weight each variance by n − 1.": sum(var) / 3},
                hint="The MSE estimates Σ (nᵢ − 1) σᵢ² / ν.",
                solution=f"({terms})/{df} = {pooled}.",
                section="pooling-fails",
            ),
            Number(
                f"For {pair}, find R: the true standard error, divided by the one that pooling "
                "estimates.",
                ratio,
                {
                    "This is the ratio of the variances. Take its square root.": true / assumed,
                    "This is upside down. The true standard error is the numerator.": 1 / ratio,
                },
                hint="The difference has variance σᵢ²/nᵢ + σⱼ²/nⱼ. Pooling replaces each σ² "
                "by the MSE.",
                solution=f"The difference has variance {var[0]}/{n[0]} + {var[1]}/{n[1]} = {true}. "
                f"Pooling gives {pooled} × (1/{n[0]} + 1/{n[1]}) = {assumed}. "
                f"So R = √({true}/{assumed}) = {ratio}.",
                section="pooling-fails",
                points=2,
                builds_on="a",
            ),
            Choice(
                f"What does pooling do to the interval for {pair}?",
                short if ratio > 1 else long,
                {
                    short: "That happens when the true standard error is the larger, so R > 1.",
                    long: "That happens when the true standard error is the smaller, so R < 1.",
                    "Nothing, since Tukey–Kramer allows for it.": "It allows for unequal sizes, "
                    "but not for unequal variances.",
                },
                hint="Is the pooled standard error smaller or larger than the true one?",
                solution=f"R = {ratio}, so the pooled standard error is too "
                f"{'small' if ratio > 1 else 'large'}.",
                section="pooling-fails",
                builds_on="b",
            ),
        ],
    )
