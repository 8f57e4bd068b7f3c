"""Compare with a control."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    Number,
    Question,
    Stream,
    Tables,
    one_way,
    pair_se,
    rounded,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    r, n = stream.pick([4, 5]), stream.pick(range(4, 9))
    groups = one_way(stream, [n] * r, gap=2.0)
    control, other = stream.shuffled(range(r))[:2]
    sides, df, names = stream.pick([1, 2]), groups.df, groups.names
    aim = "has a higher mean than" if sides == 1 else "differs, in either direction, from"
    d = tables.dunnett(r - 1, df, sides)
    estimate = rounded(groups.mean[other] - groups.mean[control])
    se, ask_se = pair_se(groups, other, control)
    margin = rounded(d * se)
    lower = rounded(estimate - margin)
    return Question(
        f"{groups.pooled} The control is {names[control]}. The plan, made in advance, is to ask "
        f"whether each of the other {groups.story.factor}s {aim} the control.",
        [
            Number(
                "Find Dunnett's multiplier.",
                d,
                {
                    "Wrong table: is the question one-sided or two-sided?": tables.dunnett(
                        r - 1, df, 3 - sides
                    ),
                    "The column is the number of comparisons, r − 1.": tables.dunnett(r, df, sides),
                    "This is Tukey's multiplier, for all pairs.": tables.q(r, df) / ROOT_TWO,
                },
                hint="Count the comparisons, and decide whether the question has one side or two.",
                solution=f"ν = {r} × ({n} − 1) = {df}. {d.found}.",
                section="one-sided" if sides == 1 else "dunnett",
            ),
            ask_se,
            Number(
                f"Find the lower confidence limit for {names[other]} minus the control.",
                lower,
                {
                    "The margin of error has been added. Subtract it.": estimate + margin,
                    "The estimate has the wrong sign. Subtract the control.": -estimate - margin,
                },
                hint="The lower limit is estimate − multiplier × SE.",
                solution=f"The estimate is {groups.mean[other]} − {groups.mean[control]} = "
                f"{estimate}, so the limit is {estimate} − {d} × {se} = {lower}.",
                section="one-sided" if sides == 1 else "dunnett",
                builds_on="ab",
            ),
        ],
    )
