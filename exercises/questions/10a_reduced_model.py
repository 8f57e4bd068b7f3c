"""The df of a reduced model's test."""

from hetanova_edu.questions.kit import STORIES, Choice, Number, Question, Stream, Tables, in_words

FORMAT = 1

MODELS = (["A", "B"], ["A:B"], ["A:B", "C"], ["A:B", "A:C"], ["A", "B", "C"], ["B:C"], ["A:C", "B"])


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    levels = {"A": stream.pick([3, 4, 5, 6]), "B": stream.pick([2, 3, 4]), "C": stream.pick([2, 3])}
    named = stream.pick(MODELS)
    mains = sorted({factor for name in named for factor in name.split(":")})
    kept = {factor: levels[factor] - 1 for factor in mains}
    kept |= {name: kept[name[0]] * kept[name[2]] for name in named if ":" in name}
    cells, free = levels["A"] * levels["B"] * levels["C"], 1 + sum(kept.values())
    left_out = [name for name in ("A", "B", "C", "A:B", "A:C", "B:C", "A:B:C") if name not in kept]
    some = f"At least one of {in_words(left_out)} is needed."
    return Question(
        f"In an invented study, {story.who} tries every combination of {levels['A']} "
        f"{story.factor}s (factor A), {levels['B']} {story.second}s (B) and {levels['C']} kinds of "
        f"{story.third} (C). A reduced model keeps only {in_words(list(kept))}.",
        [
            Number(
                "How many values is the reduced model free to choose?",
                free,
                {
                    "The overall mean is free too.": free - 1,
                    "That is the full model's number.": cells,
                },
                hint="Count 1 for the mean, levels − 1 for a main effect, and the product of those "
                "for an interaction.",
                solution="The mean has 1, and "
                f"{in_words([f'{name} has {df}' for name, df in kept.items()])}. "
                f"That makes {free}.",
                section="reduced-models",
            ),
            Number(
                "Find the df of the model's lack-of-fit test.",
                cells - free,
                {
                    "Those are the df of the terms kept. The test is of those left out.": free - 1,
                    "That tests whether all the cells are equal.": cells - 1,
                },
                hint="Subtract the model's free values from the number of cells.",
                solution=f"There are {levels['A']} × {levels['B']} × {levels['C']} = {cells} "
                "cells, "
                f"so df = {cells} − {free} = {cells - free}.",
                section="reduced-models",
                builds_on="a",
            ),
            Choice(
                "The lack-of-fit test rejects. What does that show?",
                some,
                dict(
                    stream.shuffled(
                        [
                            (some, ""),
                            (
                                f"Each of {in_words(left_out)} is needed.",
                                "They are tested together, so one alone can make the test reject.",
                            ),
                            (
                                f"At least one of {in_words(list(kept))} is needed.",
                                "The terms that are kept are not tested.",
                            ),
                        ]
                    )
                ),
                hint="The reduced model is the null hypothesis.",
                solution="The null hypothesis is that every term left out is zero: "
                f"{in_words(left_out)}.",
                section="lack-of-fit-or-type-three",
            ),
        ],
    )
