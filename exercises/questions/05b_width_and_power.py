"""Width, power and size."""

from hetanova_edu.questions.kit import STORIES, Choice, Question, Stream, Tables, show, sqrt, tenths

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    r, n = stream.pick([3, 4, 5]), stream.pick(range(32, 61))
    s = tenths(stream, 0.8 * story.sd, 1.2 * story.sd)
    msd = round((Tables().q(r, r * (n - 1)) * s / sqrt(n)).value, 1)  # Students need no table.
    ratio, chance, why = stream.pick(
        [
            (0.4, "Well under a half", "The estimate will seldom reach the msd."),
            (1.0, "About a half", "The estimate is as likely to fall below the msd as above it."),
            (1.9, "Well over a half", "The estimate will nearly always exceed the msd."),
        ]
    )
    difference = round(ratio * msd, 1)
    change, factor, reason = stream.pick(
        [
            (f"It now wants an msd of {show(msd / 2)}.", 4, "d is halved"),
            (f"It now wants an msd of {show(2 * msd)}.", 1 / 4, "d is doubled"),
            (
                "It keeps its target msd, but learns that the standard deviation is "
                f"{show(2 * s)}.",
                4,
                "s is doubled",
            ),
            (
                f"It keeps its target msd, but learns that the variance is {show(2 * s * s)}.",
                2,
                "s² is doubled",
            ),
            (
                f"It keeps its target msd, but learns that the variance is {show(s * s / 2)}.",
                1 / 2,
                "s² is halved",
            ),
        ]
    )
    factors = {
        1 / 4: "A quarter as many",
        1 / 2: "Half as many",
        2: "Twice as many",
        4: "Four times as many",
    }
    return Question(
        f"In an invented plan, {story.who} will compare {r} {story.factor}s by Tukey's method, "
        f"with {n} {story.units} in each group. It guesses a standard deviation of {s} "
        f"{story.scale}, which gives a minimum significant difference (msd) of {msd}.",
        [
            Choice(
                f"Suppose that the guess is right, and two true means differ by {difference}. "
                "What is the chance that the study finds this pair significant?",
                chance,
                {
                    "Well under a half": "That holds for a difference well below the msd.",
                    "About a half": "That holds for a difference equal to the msd.",
                    "Well over a half": "That holds for a difference well above the msd. The 95% "
                    "is confidence, not power.",
                },
                hint="The estimate varies around the true difference, and must exceed the msd.",
                solution=f"The true difference is {difference} and the msd is {msd}. {why}",
                section="planning-power",
            ),
            Choice(
                f"{change} Compared with the plan, roughly how many {story.units} does it need?",
                factors[factor],
                dict.fromkeys(factors.values(), "n is proportional to s²/d², where d is the msd."),
                hint="The msd is d = q × s/√n. Solve for n, and treat q as nearly fixed.",
                solution=f"n = q² × s²/d², and {reason}. So n is multiplied by about "
                f"{show(factor)}.",
                section="planning-n",
            ),
        ],
    )
