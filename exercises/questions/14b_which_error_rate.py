"""Choose the error rate and the method."""

from hetanova_edu.questions.kit import STORIES, Choice, Question, Stream, Tables

FORMAT = 1

METHODS = {
    "Šidák's": "It controls the family-wise rate and gives intervals, but it is seldom the most "
    "powerful test.",
    "Holm's": "It gives no intervals, and it controls the family-wise rate, which is too strict "
    "for screening.",
    "Benjamini and Hochberg's": "It limits the share of false discoveries, not the chance of any.",
    "No adjustment": "That controls neither the chance of any false claim nor their share.",
}


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    few, many, r = (
        stream.pick(range(5, 10)),
        20 * stream.pick(range(4, 16)),
        stream.pick([3, 3, 4, 5, 6]),
    )
    aim, method, why = stream.pick(
        [
            (
                f"It plans {few} two-sided comparisons, and must report intervals with "
                "simultaneous 95% confidence.",
                "Šidák's",
                "Of these methods, only Šidák's gives simultaneous intervals.",
            ),
            (
                f"It plans {few} comparisons and needs no intervals. The chance of any false claim "
                "must be at most 5%, and it expects several real differences.",
                "Holm's",
                "Holm's method controls the family-wise rate, and its threshold rises with each "
                "rejection.",
            ),
            (
                f"It screens {many} candidates against a standard, and will test the promising "
                "ones "
                "again. It accepts that, on average, 5% of those that it picks are false leads.",
                "Benjamini and Hochberg's",
                "The average share of false leads among those picked is the false discovery rate.",
            ),
        ]
    )
    always, weak = (
        "Yes, whatever the true means are.",
        "It does if all the true means are equal, but not always.",
    )
    return Question(
        f"In two invented studies, {story.who} compares {story.factor}s.",
        [
            Choice(
                f"{aim} Which method suits it best?",
                method,
                METHODS,
                hint="Ask which error must be rare, and whether intervals are needed.",
                solution=why,
                section={"Šidák's": "sidak", "Holm's": "holm"}.get(method, "false-discovery-rate"),
            ),
            Choice(
                f"With {r} groups, it uses Fisher's protected LSD: an F test, and then unadjusted "
                "t "
                "tests of all pairs if F rejects. Does that keep the family-wise error rate "
                "within 0.05?",
                always if r == 3 else weak,
                {
                    always: "One distant mean can make F reject, and leave several equal pairs "
                    "unprotected.",
                    weak: "With three groups, at most one pair can be equal once any mean differs.",
                    "No, not even if all the true means are equal.": "If they are all equal, F "
                    "itself rejects only 5% of the time.",
                },
                hint="Suppose that one mean is far from the rest. How many equal pairs are then "
                "tested?",
                solution="Suppose that one mean is far away and the rest are equal. Then F "
                "rejects, and every equal pair is tested at 0.05. "
                + (
                    "There is only one such pair, so the rate is 0.05."
                    if r == 3
                    else f"There are {(r - 1) * (r - 2) // 2} such pairs, so the rate exceeds 0.05."
                ),
                section="strong-and-weak",
            ),
        ],
    )
