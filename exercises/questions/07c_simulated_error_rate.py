"""Read a simulation."""

from hetanova_edu.questions.kit import (
    NO_ROOT,
    STORIES,
    Choice,
    Number,
    Question,
    Stream,
    Tables,
    rounded,
    sqrt,
    square,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question | None:
    story = stream.pick(STORIES)
    r, m = stream.pick([3, 4, 5]), stream.pick([400, 500, 800, 1000, 2000])
    g = r * (r - 1) // 2
    failed = round(m * stream.uniform(0.015, 0.095))
    missed = round(failed * stream.uniform(1.3, 1.7))
    rate = rounded(failed / m)
    se = rounded(sqrt(rate * (1 - rate) / m))
    z = (rate - 0.05) / se
    if 1.3 < abs(z.value) < 3.2:
        return None
    liberal, conservative = "The method is liberal.", "The method is conservative."
    unclear = "Its true error rate may be 0.05."
    right = unclear
    if abs(z) > 2:
        right = liberal if z > 0 else conservative
    return Question(
        f"In an invented check, an analyst for {story.who} simulates {m} data sets with {r} groups "
        f"and equal true means. For each, a method gives {g} simultaneous 95% intervals. In all, "
        f"{missed} intervals exclude zero. They come from {failed} of the data sets.",
        [
            Number(
                "Estimate the family-wise error rate, as a decimal.",
                rate,
                {
                    "This is the rate for each comparison. Count data sets.": missed / (g * m),
                    "A data set counts once, however many of its intervals miss.": missed / m,
                },
                hint="Find the share of data sets with any error.",
                solution=f"{failed}/{m} = {rate}.",
                section="simulating-error-rates",
            ),
            Number(
                "Find the standard error of the estimated family-wise error rate.",
                se,
                {"M counts the data sets, not the intervals.": se / sqrt(g), NO_ROOT: square(se)},
                hint="SE = √(p̂(1 − p̂)/M), where p̂ is the rate found in M data sets.",
                solution=f"SE = √({rate} × {1 - rate}/{m}) = {se}.",
                section="simulating-error-rates",
                builds_on="a",
            ),
            Choice(
                "What does the simulation show about the method, for this design?",
                right,
                {
                    liberal: "That needs a rate several standard errors above 0.05.",
                    conservative: "That needs a rate several standard errors below 0.05.",
                    unclear: "The rate is too many standard errors from 0.05 for that.",
                },
                hint="Measure the distance from 0.05 in standard errors.",
                solution=f"In standard errors, the distance from 0.05 is ({rate} − 0.05)/{se} = "
                f"{z}. Chance seldom gives more than 2, in either direction. {right}",
                section="simulating-error-rates",
                builds_on="ab",
            ),
        ],
    )
