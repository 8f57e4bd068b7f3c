"""When the bootstrap can be trusted."""

from hetanova_edu.questions.kit import STORIES, Choice, Question, Stream, Tables, in_words, sizes

FORMAT = 1

NEITHER, ONLY, BOTH = "Neither", "Only Games–Howell", "Both"
OPTIONS = {
    NEITHER: "That holds for a few normal groups, none of them small.",
    ONLY: "That holds for many small normal groups, where only the bootstrap allows for so many "
    "poor estimates of variance.",
    "Only the bootstrap": "In the book's simulations, a design that makes it far too liberal does "
    "the same to Games–Howell.",
    BOTH: "That holds for a tiny group beside large ones, or for strong skew in a small noisy "
    "group.",
}


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    normal = "The populations are normal, with similar variances."
    cases = [
        (
            sizes(stream, 3, 12, 30),
            "The populations are normal, and the smallest group is the noisiest.",
            NEITHER,
            "There are few groups, and each variance is estimated well. Neither method pools.",
        ),
        (
            [stream.pick([3, 4]) for _ in range(10)],
            normal,
            ONLY,
            "Among 45 pairs, some pair's two variances are often both too small. The bootstrap "
            "draws all ten variances, and so allows for that.",
        ),
        (
            [2, *sizes(stream, 2, 18, 30)],
            normal,
            BOTH,
            "One group has only two observations, which often lie close together. Both methods "
            "then treat their mean as precise.",
        ),
        (
            [stream.pick([5, 6]), stream.pick(range(10, 14)), stream.pick(range(20, 26))],
            "The populations are strongly skewed, and the smallest group is the noisiest.",
            BOTH,
            "A small skewed sample often has a low mean and a small variance together. Both "
            "methods assume normal data.",
        ),
    ]
    return Question(
        f"In an invented plan, {story.who} will compare all pairs of several {story.factor}s, by "
        "Games–Howell or by the parametric bootstrap. In each case, which of the two has a "
        "family-wise error rate well above 0.05?",
        [
            Choice(
                f"The groups have sizes {in_words(stream.shuffled(n))}. {populations}",
                right,
                OPTIONS,
                hint="Look at the smallest group, the number of groups and the shape.",
                solution=why,
                section="11-how-good",
            )
            for n, populations, right, why in stream.shuffled(cases)[:2]
        ],
    )
