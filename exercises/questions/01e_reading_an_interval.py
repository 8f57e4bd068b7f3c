"""Read an interval."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Question,
    Stream,
    Tables,
    decision,
    show,
    tenths,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question | None:
    story = stream.pick(STORIES)
    first, second = stream.shuffled(story.levels)[:2]
    estimate, margin = tenths(stream, -9, 9), tenths(stream, 2, 6)
    lower, upper = round(estimate - margin, 1), round(estimate + margin, 1)
    claim = stream.pick([-8, -6, -5, -4, -3, 3, 4, 5, 6, 8])
    if min(abs(end - point) for end in (lower, upper) for point in (0, claim)) < 0.3:
        return None
    ahead, behind = (first, second) if claim > 0 else (second, first)
    inside, outside = "The data are compatible with it.", "The data are evidence against it."
    return Question(
        f"{story.opening(4)} It planned one comparison, {first} minus {second}. The 95% interval "
        f"for that difference runs from {show(lower)} to {show(upper)}.",
        [
            decision(
                first,
                second,
                estimate,
                margin,
                section="contrast-sign",
            ),
            Choice(
                f"A colleague claims that the true mean for {ahead} is exactly {abs(claim)} "
                f"{story.scale} "
                f"higher than that for {behind}. What do the data say about this claim?",
                inside if lower < claim < upper else outside,
                {
                    "The data prove it.": "An interval holds many values, and proves none of them.",
                    inside: "The claimed difference lies outside the interval. Check its sign.",
                    outside: "The claimed difference lies inside the interval. Check its sign.",
                },
                hint="Write the claim as a difference in the same order as the interval.",
                solution=f"The claim is that {first} minus {second} is {show(claim)}. That lies "
                f"{'inside' if lower < claim < upper else 'outside'} the interval.",
                section="contrast-interval",
            ),
        ],
    )
