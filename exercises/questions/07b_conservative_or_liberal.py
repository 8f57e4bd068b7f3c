"""When Tukey–Kramer is conservative or liberal."""

from hetanova_edu.questions.kit import STORIES, Choice, Question, Stream, Tables, in_words

FORMAT = 1

LIBERAL, NEAR, CONSERVATIVE = "Well above 0.05", "Close to 0.05", "Well below 0.05"
OPTIONS = {
    LIBERAL: "That needs a pair whose means vary much more than the MSE suggests.",
    NEAR: "That is guaranteed only by equal variances. Equal sizes are not enough.",
    CONSERVATIVE: "That needs the much larger groups to be the noisy ones. Unequal sizes alone "
    "lower the rate only slightly.",
}


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)

    def part(kind: str) -> Choice:
        small, quiet = stream.pick(range(4, 9)), stream.pick(range(2, 7))
        n = [small, 2 * small + stream.pick(range(3)), 4 * small + stream.pick(range(6))]
        var = [quiet, quiet * stream.pick([3, 4]), quiet * stream.pick([9, 10, 12])]
        right, why = (
            CONSERVATIVE,
            "The largest group is the noisiest, and has most weight in the MSE. So the MSE is too "
            "large for the smaller groups, and the intervals are too long.",
        )
        if kind == "small noisy":
            var = var[::-1]
            right, why = (
                LIBERAL,
                "The smallest group is the noisiest, and has little weight in the MSE. So the "
                "intervals that involve it are too short.",
            )
        elif kind == "equal":
            var = [var[1]] * 3
            right, why = (
                NEAR,
                "With equal variances the rate is at most 0.05, and only slightly less.",
            )
        elif kind == "balanced":
            n, var = [n[1]] * 6, [quiet] * 5 + [var[2]]
            right, why = (
                LIBERAL,
                "The quiet groups pull the MSE far below the noisy group's variance. So the "
                "intervals that involve it are too short.",
            )
        order = stream.shuffled(range(len(n)))
        return Choice(
            f"The groups have sizes {in_words([n[k] for k in order])}. In the same order, their "
            f"true variances are {in_words([var[k] for k in order])}.",
            right,
            OPTIONS,
            hint="The MSE weights each variance by n − 1. Compare it with each group's own "
            "variance, starting with the smallest group.",
            solution=why,
            section="tukey-kramer-theorem" if kind == "equal" else "pooling-fails",
        )

    kinds = stream.shuffled(["small noisy", "large noisy", "equal", "balanced"])
    return Question(
        f"In an invented plan, {story.who} will compare all pairs of several {story.factor}s by "
        "the Tukey–Kramer method. In each case, what is the true family-wise error rate?",
        [part(kind) for kind in kinds[:2]],
    )
