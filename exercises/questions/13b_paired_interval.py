"""A paired interval, without pooling."""

from hetanova_edu.questions.kit import (
    STORIES,
    UNADJUSTED,
    Number,
    Question,
    Stream,
    Tables,
    in_words,
    lower_limit,
    markdown_table,
    rounded,
    show,
    some_levels,
    sqrt,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    names, n = some_levels(stream, story, 3), stream.pick([4, 5, 6])
    effects = [stream.uniform(-1.5, 1.5) * story.sd for _ in names]
    blocks = [story.mean + 1.5 * story.sd * stream.normal() for _ in range(n)]
    y = [
        [round(block + effect + 0.5 * story.sd * stream.normal()) for effect in effects]
        for block in blocks
    ]
    d = [row[0] - row[1] for row in y]

    def variance(values: list[int]) -> float:
        return (n * sum(x * x for x in values) - sum(values) * sum(values)) / (n * (n - 1))

    estimate, var = rounded(sum(d) / n), rounded(variance(d))
    se, multiplier = rounded(sqrt(var / n)), tables.bonferroni(3, n - 1)
    unpaired = sqrt((variance([row[0] for row in y]) + variance([row[1] for row in y])) / n)
    table = markdown_table(
        [story.block.capitalize(), *names], ([k + 1, *row] for k, row in enumerate(y))
    )
    pair = f"{names[0]} minus {names[1]}"
    return Question(
        f"{story.opening(3)} Each {story.block} is a block.\n\n{table}\n\nThe three pairs form one "
        "Bonferroni family. Each is judged from its own differences within the blocks.",
        [
            Number(
                f"Find the standard error of {pair}.",
                se,
                {
                    "This treats the two columns as independent. Take differences first.": unpaired,
                    "This is the standard deviation of the differences. Divide it by √n.": sqrt(
                        var
                    ),
                    "The variance of the differences has the divisor n − 1.": se
                    * sqrt((n - 1) / n),
                },
                hint="Find each block's difference, and then the standard error of their mean.",
                solution=f"The differences are {in_words([show(x) for x in d])}, with mean "
                f"{estimate} "
                f"and variance {var}. SE = √({var}/{n}) = {se}.",
                section="blocks-unequal-variances",
                points=2,
            ),
            Number(
                "Find the multiplier.",
                multiplier,
                {
                    "Those are the df of a pooled error, which is not used.": tables.bonferroni(
                        3, 2 * (n - 1)
                    ),
                    UNADJUSTED: tables.t(n - 1),
                },
                hint="Use Bonferroni's multiplier, on the df of n differences.",
                solution=f"g = 3 and ν = {n} − 1 = {n - 1}, so B = {multiplier.found}.",
                section="blocks-unequal-variances",
            ),
            lower_limit(
                f"Find the lower limit of the interval for {pair}.",
                estimate,
                multiplier,
                se,
                section="blocks-unequal-variances",
                builds_on="ab",
            ),
        ],
    )
