"""Choose the family and the method."""

from hetanova_edu.questions.kit import STORIES, Choice, Question, Stream, Tables

FORMAT = 1

METHODS = {
    "The ordinary t": "It covers only one contrast, which must be planned.",
    "Bonferroni's": "It is best only for a short list of contrasts, fixed in advance.",
    "Tukey's": "It is best only when any pair may be reported, and nothing but pairs.",
    "Dunnett's": "It covers only comparisons with a control that was named in advance.",
    "Scheffé's": "It covers every contrast, but a smaller multiplier covers this family.",
}


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    r, n = stream.pick([5, 6]), stream.pick(range(5, 13))
    a, b, c, d = stream.shuffled(story.levels)[:4]
    plans = [
        (
            f"Before the study, an analyst decides to compare only the average of {a} and {b} "
            f"with {c}.",
            "The ordinary t",
            "There is one planned contrast, so nothing needs adjusting.",
        ),
        (
            f"Before the study, an analyst decides to compare {a} with {b}, and their average "
            f"with {d}.",
            "Bonferroni's",
            "There are two planned contrasts. For so short a list, B is smaller than S.",
        ),
        (
            "Before the study, an analyst decides to compare every group with every other.",
            "Tukey's",
            "The family is all pairs, for which T is smaller than B and S.",
        ),
        (
            f"An analyst who cares only about pairs sees that {a} has the highest mean and {d} "
            "the lowest, and so compares those two.",
            "Tukey's",
            "The data picked the pair, so the family is all pairs.",
        ),
        (
            f"Before the study, an analyst decides to compare each of the others with {c}, which "
            "is in use now.",
            "Dunnett's",
            "The control was named in advance, and only comparisons with it are wanted.",
        ),
        (
            f"An analyst who is looking for any pattern sees that {a} and {b} have high means, "
            f"and so compares their average with that of {c} and {d}.",
            "Scheffé's",
            "The data suggested the contrast, so the family is all contrasts.",
        ),
    ]
    return Question(
        f"{story.opening(r)} Each group has {n} {story.units}, and one common variance is assumed. "
        "In each case, which method gives the shortest intervals that are valid?",
        [
            Choice(
                plan,
                right,
                METHODS,
                hint="Name the family first: everything that might have been reported.",
                solution=why,
                section="choosing-a-method",
            )
            for plan, right, why in stream.shuffled(plans)[:2]
        ],
    )
