"""A linear trend with unequal steps."""

from hetanova_edu.questions.kit import (
    STORIES,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    markdown_table,
    rounded,
    sqrt,
    term,
    total,
)

FORMAT = 1

AMOUNTS = {
    "loaf": ("malt", "gram"),
    "seedling": ("fertiliser", "gram"),
    "plot": ("lime", "kilogram"),
    "learner": ("weekly tutoring", "hour"),
    "cheese": ("calcium chloride", "gram"),
}
DOSES = ([0, 1, 2, 5], [0, 1, 3, 8], [0, 2, 4, 10], [1, 2, 4, 9], [0, 1, 4, 7], [0, 3, 4, 9])


def draw(stream: Stream, tables: Tables) -> Question:
    story, (treatment, measure) = stream.pick(
        [(s, AMOUNTS[s.unit]) for s in STORIES if s.unit in AMOUNTS]
    )
    x, n = stream.pick(DOSES), stream.pick(range(4, 9))
    step = stream.pick([-1, 1]) * stream.uniform(1.5, 3) * story.sd / x[-1]
    sample = stream.sample([n] * 4, [story.mean + step * dose for dose in x], [story.sd] * 4)
    mean, mse, center = [round(y, 1) for y in sample.mean], round(sample.mse, 1), sum(x) // 4
    c = [dose - center for dose in x]
    estimate = rounded(total(k * y for k, y in zip(c, mean, strict=True)))
    squares = sum(k * k for k in c)
    se = rounded(sqrt(in_passing(mse * squares / n)))
    t, slope = rounded(estimate / se), rounded(estimate / squares)
    even = total(k * y for k, y in zip([-3, -1, 1, 3], mean, strict=True))
    spacing = "The coefficients −3, −1, 1, 3 are for equal steps. Use xᵢ − x̄."
    working = " + ".join(f"{term(k)} × {y}" for k, y in zip(c, mean, strict=True))
    table = markdown_table([f"Amount ({measure}s)", "Mean"], zip(x, mean, strict=True))
    return Question(
        f"In an invented study, {story.who} tries four amounts of {treatment}, "
        f"each on {n} {story.units}. {story.measuring}\n\n{table}\n\n"
        f"Assume one common variance. The MSE is {mse}.",
        [
            Number(
                "Use the linear contrast to estimate the slope: the change in the mean for each "
                f"extra {measure}.",
                slope,
                {
                    "This is the contrast. Divide it by Σ cᵢ² to get the slope.": estimate,
                    spacing: even / 20,
                },
                hint="With cᵢ = xᵢ − x̄, the slope is Σ cᵢȳᵢ / Σ cᵢ².",
                solution=f"x̄ = {center}, so Σ cᵢȳᵢ = {working} = {estimate}. Σ cᵢ² = {squares}, "
                f"so the slope is {estimate}/{squares} = {slope}.",
                section="trend-contrasts",
                points=2,
            ),
            Number(
                "Find the t statistic of the linear contrast, with its sign.",
                t,
                {
                    spacing: even / sqrt(mse * 20 / n),
                    "The standard error lacks the division by n.": estimate / sqrt(mse * squares),
                },
                hint="t = Σ cᵢȳᵢ / √(MSE × Σ cᵢ²/n).",
                solution=f"SE = √({mse} × {squares}/{n}) = {se}, so t = {estimate}/{se} = {t}.",
                section="trend-contrasts",
                points=2,
                builds_on="a",
            ),
        ],
    )
