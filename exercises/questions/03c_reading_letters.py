"""Read a letter display."""

from hetanova_edu.questions.kit import (
    STORIES,
    Choice,
    Question,
    Stream,
    Tables,
    in_words,
    markdown_table,
)

FORMAT = 1

DISPLAYS = (
    ("a", "ab", "bc", "cd", "d"),
    ("a", "ab", "b", "bc", "c"),
    ("a", "a", "ab", "bc", "c"),
    ("a", "b", "bc", "cd", "d"),
    ("a", "ab", "abc", "bc", "c"),
    ("a", "b", "b", "bc", "c"),
)


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    names, letters = stream.shuffled(story.levels)[:5], stream.pick(DISPLAYS)
    i, j = sorted(stream.shuffled(range(5))[:2])
    shared = sorted(set(letters[i]) & set(letters[j]))
    differ = f"The true mean is higher for {names[i]}."
    undecided = "They have not been shown to differ."
    rivals = [name for name, own in zip(names, letters, strict=True) if "a" in own]
    candidates = {k: f"{in_words(names[:k])}".replace(" and ", " or ") for k in range(1, 5)}
    table = markdown_table([story.factor.capitalize(), "Letters"], zip(names, letters, strict=True))
    return Question(
        f"{story.opening(5)} The group sizes are equal, and all pairs are compared by Tukey's "
        f"method. The table is in order, with the highest sample mean at the top.\n\n{table}",
        [
            Choice(
                f"What does the display say about {names[i]} and {names[j]}?",
                undecided if shared else differ,
                {
                    differ: "They share a letter, so their difference may be due to chance.",
                    undecided: "They share no letter. A link through a third group does not count.",
                    "Their true means are equal.": "Letters never show that two means are equal.",
                },
                hint="Look for a letter that both have.",
                solution=f"They share the letter {shared[0]}, so no difference has been shown."
                if shared
                else "They share no letter, so they differ significantly.",
                section="letters",
            ),
            Choice(
                f"Judging by the letters, which {story.factor}s could have the highest true mean? "
                "Choose the complete list.",
                candidates[len(rivals)],
                {
                    text: "This leaves out a group that shares a letter with the top one."
                    if k < len(rivals)
                    else "This includes a group that is significantly below the top one."
                    for k, text in candidates.items()
                },
                hint="A group is ruled out only if it is significantly below another.",
                solution=f"The letter a belongs to {in_words(rivals)}. Every other group is "
                f"significantly below {names[0]}.",
                section="letters",
            ),
        ],
    )
