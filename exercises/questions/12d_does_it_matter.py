"""Whether a difference matters."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Question,
    Stream,
    Tables,
    markdown_table,
    show,
    some_levels,
    tenths,
)

FORMAT = 1

OPTIONS = {
    "It is large enough to matter.": "That needs the whole interval to lie beyond the threshold. "
    "Excluding zero is not enough.",
    "It is too small to matter.": "That needs the whole interval to lie between minus and plus "
    "the threshold. Including zero is not enough.",
    "The data do not settle whether it matters.": "They do, because the interval does not cross "
    "the threshold on either side.",
}


def draw(stream: Stream, tables: Tables) -> Question | None:
    story = stream.pick(STORIES)
    names, threshold = some_levels(stream, story, 3), stream.pick([3, 4, 5, 6])
    mean = [tenths(stream, 0, 2.6 * threshold) for _ in names]
    margin = tenths(stream, 0.3 * threshold, 0.6 * threshold)
    limits = {
        f"{names[i]} minus {names[j]}": (
            round(mean[i] - mean[j] - margin, 1),
            round(mean[i] - mean[j] + margin, 1),
        )
        for i, j in [(0, 1), (0, 2), (1, 2)]
    }
    if any(abs(abs(end) - threshold) < 0.25 for ends in limits.values() for end in ends):
        return None

    def part(pair: str) -> Choice:
        lower, upper = limits[pair]
        verdict, where = 2, "partly inside and partly outside"
        if lower > threshold or upper < -threshold:
            verdict, where = 0, "wholly outside"
        elif -threshold < lower and upper < threshold:
            verdict, where = 1, "wholly inside"
        return Choice(
            f"What can be said about the true difference, {pair}?",
            list(OPTIONS)[verdict],
            OPTIONS,
            hint="Read the interval against the threshold on both sides, and not against zero.",
            solution=f"The interval from {show(lower)} to {show(upper)} lies {where} the band from "
            f"−{threshold} to {threshold}.",
            section="12-your-own-data",
        )

    rows = (
        [pair, *(f"{end + 0:.1f}".replace("-", "−") for end in ends)]
        for pair, ends in limits.items()
    )
    return Question(
        f"{story.opening(3)} It decided in advance that a difference matters if it is at least "
        f"{threshold} {story.scale}, in either direction. These are simultaneous 95% intervals."
        f"\n\n{markdown_table(['Difference', 'Lower', 'Upper'], rows)}",
        [part(pair) for pair in stream.shuffled(limits)[:2]],
    )
