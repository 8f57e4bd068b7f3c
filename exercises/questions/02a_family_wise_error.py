"""The chance of at least one error."""

from hetanova_edu.questions.kit import STORIES, Number, Question, Stream, Tables, rounded, show

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    r, studies = stream.pick([4, 5, 6]), stream.pick(range(6, 21))
    alpha = stream.pick([0.02, 0.03, 0.04, 0.05])
    g, none = r * (r - 1) // 2, 1.0
    for _ in range(studies):
        none *= 1 - alpha
    some = rounded(1 - rounded(none))
    return Question(
        f"{story.opening(r)} Suppose that all the true means are equal. An analyst tests every "
        f"pair at α = {alpha}, with no adjustment.",
        [
            Number(
                "How many pairs are there?",
                g,
                {"This counts each pair twice.": 2 * g, "That is the treatments' df.": r - 1},
                hint="There are r(r − 1)/2 pairs.",
                solution=f"g = {r} × {r - 1}/2 = {g}.",
                section="family-wise-error",
            ),
            Number(
                "Find the union bound on the chance of at least one Type-I error, as a decimal.",
                g * alpha,
                {
                    "This counts the groups. Count the pairs.": r * alpha,
                    "That is α/g, Bonferroni's level for each test.": alpha / g,
                },
                hint="Add up the error rates of all the tests.",
                solution=f"The bound is g × α = {g} × {alpha} = {show(g * alpha)}.",
                section="union-bound",
                builds_on="a",
            ),
            Number(
                f"Another analyst tests just one pair at α = {alpha}, in each of {studies} "
                "independent studies like this one. Find the chance of at least one Type-I error, "
                "as a decimal.",
                some,
                {
                    "This is the chance of no error at all.": none,
                    "This is only the union bound. Independence gives the exact chance.": studies
                    * alpha,
                },
                hint="First find the chance that every test avoids an error.",
                solution=f"The chance of no error is {show(1 - alpha)} to the power {studies}, "
                f"which is {rounded(none)}. The chance of some error is "
                f"1 − {rounded(none)} = {some}.",
                section="family-wise-error",
            ),
        ],
    )
