"""Plan the group size."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    STORIES,
    Number,
    Question,
    Stream,
    Tables,
    Value,
    in_passing,
    rounded,
    sqrt,
    tenths,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question | None:
    story = stream.pick(STORIES)
    r, s = stream.pick([3, 4, 5]), tenths(stream, 0.8 * story.sd, 1.2 * story.sd)
    target, trial = tenths(stream, 1.15 * s, 1.8 * s), 4

    def msd(n: int) -> Value:
        return rounded(tables.q(r, r * (n - 1)) * s / in_passing(sqrt(n)))

    def working(n: int) -> str:
        q = tables.q(r, r * (n - 1))
        return f"For n = {n}, {q.found}, so msd = {q} × {s}/√{n} = {msd(n)}."

    n = next(n for n in range(trial, 40) if msd(n) < target)
    if n < trial + 2:
        return None
    return Question(
        f"In an invented plan, {story.who} will compare all pairs of {r} {story.factor}s by "
        f"Tukey's method, with n {story.units} in each group. It guesses that the standard "
        f"deviation of {story.response} is {s} {story.scale}.",
        [
            Number(
                "Find the minimum significant difference (msd) that it can expect with n = "
                f"{trial}.",
                msd(trial),
                {
                    "The error df are r(n − 1), not n − 1.": tables.q(r, trial - 1)
                    * s
                    / sqrt(trial),
                    "With s/√n, use q itself and not q/√2.": msd(trial) / ROOT_TWO,
                    "The guess is a standard deviation, not a variance.": msd(trial) / sqrt(s),
                },
                hint="msd = q(0.95; r, r(n − 1)) × s/√n.",
                solution=working(trial),
                section="planning-n",
            ),
            Number(
                f"Find the smallest n for which the msd is at most {target} {story.scale}.",
                n,
                {
                    "That is the size of the whole study. Give the size of one group.": r * n,
                    "With this n, the msd is still just above the target.": n - 1,
                    "This meets the target, but so does a smaller n. Look q up again for each n.": n
                    + 1,
                },
                hint="Try values of n. The df, and so q, change with each.",
                solution=f"{working(n - 1)} That is above {target}. {working(n)} So n = {n}.",
                section="planning-n",
                points=2,
            ),
        ],
    )
