"""A marginal mean with unequal cells."""

from hetanova_edu.questions.kit import (
    NO_ROOT,
    STORIES,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    in_words,
    markdown_table,
    rounded,
    sizes,
    some_levels,
    sqrt,
    total,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    rows, columns = some_levels(stream, story, 2), story.second_levels[:2]
    n = sizes(stream, 4, 4, 20)
    shift = stream.uniform(2, 3) * story.sd
    true = [story.mean + step for step in (0, shift, story.sd, story.sd + shift)]
    sample = stream.sample(n, true, [story.sd * stream.uniform(0.6, 1.6) for _ in n])
    mean, var = [round(y, 1) for y in sample.mean], [round(y, 1) for y in sample.var]
    v = [rounded(var[k] / n[k]) for k in range(4)]
    share = rounded((n[0] + n[2]) / sum(n))
    rest = rounded((n[1] + n[3]) / sum(n))
    equal = rounded((mean[0] + mean[1]) / 2)
    raw = (n[0] * mean[0] + n[1] * mean[1]) / (n[0] + n[1])
    proportional = rounded(mean[0] + rest * (mean[1] - mean[0]))
    se = rounded(sqrt(in_passing(total(v) / 4)))
    cells = [(row, column) for row in rows for column in columns]
    table = markdown_table(
        [story.factor.capitalize(), story.second.capitalize(), "Size", "Mean", "Variance"],
        ([*cells[k], n[k], mean[k], var[k]] for k in range(4)),
    )
    return Question(
        f"{story.crossing(2, 2)} The variances are not pooled.\n\n{table}",
        [
            Number(
                f"Find the marginal mean of {rows[0]}, with proportional weights.",
                proportional,
                {
                    "This uses equal weights.": equal,
                    "This is the raw mean. Take the weights from the whole study.": raw,
                },
                hint=f"Weight each {story.second} by its share of all the observations.",
                solution=f"The weights are {n[0] + n[2]}/{sum(n)} = {share} for {columns[0]}, and "
                f"{rest} for {columns[1]}. The mean is {share} × {mean[0]} + {rest} × {mean[1]} "
                f"= {proportional}.",
                section="marginal-weights",
                points=2,
            ),
            Number(
                f"With equal weights, find the standard error of {rows[0]} minus {rows[1]}.",
                se,
                {
                    "The weights have not been squared.": sqrt(total(v) / 2),
                    "The weights are missing. Each cell has the weight ½.": sqrt(total(v)),
                    NO_ROOT: total(v) / 4,
                },
                hint="SE = √(Σ w² × v) over all four cells, where v = s²/n.",
                solution=f"The values of v are {in_words(v)}, and each has w² = 0.25. So "
                f"SE = √(0.25 × {total(v)}) = {se}.",
                section="marginal-weights",
                points=2,
            ),
        ],
    )
