"""Count Bonferroni's family."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Question,
    Stream,
    Tables,
    in_words,
    some_levels,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    r = stream.pick([5, 6])
    names = some_levels(stream, story, r)
    chosen, planned, pairs = stream.pick(names), stream.pick([2, 3]), r * (r - 1) // 2
    too_few = "That counts only what was reported, but the data chose what to report."
    impossible = "No g will do. Bonferroni's method cannot cover this."
    plan, right, why = stream.pick(
        [
            (
                f"Before the study, the analyst lists {planned} contrasts. Only one turns out to "
                "be significant, and only that one is reported.",
                f"g = {planned}",
                f"The family is the planned list of {planned}, whichever of them are reported.",
            ),
            (
                f"Before the study, the analyst decides to compare {chosen} with each of the "
                "others. "
                "Only the largest of those differences is reported.",
                f"g = {r - 1}",
                f"Any of the {r - 1} comparisons with {chosen} might have been the largest.",
            ),
            (
                "The analyst decides to look only at pairs. After seeing the means, she compares "
                "the "
                "highest with the lowest.",
                f"g = {pairs}",
                f"Any of the {r} × {r - 1}/2 = {pairs} pairs might have been the extreme one.",
            ),
            (
                "The analyst plans nothing, and is ready to try any weighted average of some means "
                "against any other. After seeing the means, she tests one such contrast.",
                impossible,
                "There is no end to the contrasts that she might have tried. Scheffé's method "
                "covers them all.",
            ),
        ]
    )
    return Question(
        f"{story.opening(r)} The {story.factor}s are {in_words(names)}.\n\n{plan}",
        [
            Choice(
                "What is the smallest g for which Bonferroni's method keeps its guarantee?",
                right,
                {
                    "g = 1": too_few,
                    f"g = {planned}": "That would suit a list of this length, fixed in advance.",
                    f"g = {r - 1}": "That would suit one level, named in advance, against the "
                    "rest.",
                    f"g = {pairs}": "That would suit a search among all the pairs, and only pairs.",
                    impossible: "The comparisons that might have been reported can be counted.",
                },
                hint="Count every comparison that other data could have led the analyst to report.",
                solution=why,
                section="post-hoc",
                points=2,
            )
        ],
    )
