"""Choose a method from a simulation."""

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


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    liberal = stream.pick([0, 1, 1, 2])
    # From the most powerful down. More errors bring more power.
    errors = [stream.pick(range(85, 190)) for _ in range(liberal)]
    errors.sort(reverse=True)
    errors += [stream.pick(range(*ends)) for ends in [(44, 51), (30, 42), (14, 28), (5, 12)]]
    power = [stream.pick(range(70, 90))]
    for _ in range(3):
        power.append(power[-1] - stream.pick(range(5, 12)))
    names = stream.shuffled(["Method 1", "Method 2", "Method 3", "Method 4"])
    rows = sorted([names[k], f"{errors[k] / 1000:.3f}", f"{power[k] / 100:.2f}"] for k in range(4))
    options = {
        names[
            k
        ]: "Its error rate is far above 0.05. It gains its power from intervals that are too short."
        if k < liberal
        else "Its error rate is within 0.05, but so is that of a more powerful method."
        for k in range(4)
    }
    return Question(
        f"In an invented check, an analyst for {story.who} tries four methods for all pairs on "
        "10,000 simulated data sets. She measures the family-wise error rate with all the means "
        "equal, and the power with one mean raised."
        f"\n\n{markdown_table(['Method', 'Error rate', 'Power'], rows)}",
        [
            Choice(
                "Which method should she choose for 95% simultaneous intervals?",
                names[liberal],
                dict(sorted(options.items())),
                hint="Compare power only among the methods whose error rate is acceptable.",
                solution="A simulated rate near 0.05 has a standard error of about 0.002. The "
                f"rate is not above 0.05 for {in_words(sorted(names[liberal:]))}. Of these, "
                f"{names[liberal]} has the most power.",
                section="dunnett-c-t3",
                points=2,
            )
        ],
    )
