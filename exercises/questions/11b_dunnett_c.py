"""Dunnett's C for one pair."""

from hetanova_edu.questions.kit import (
    NO_ROOT_TWO,
    ROOT_TWO,
    Number,
    Question,
    Stream,
    Tables,
    one_way,
    rounded,
    separate_se,
    total,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    n = [stream.pick([3, 4, 5]), stream.pick(range(12, 25)), stream.pick(range(8, 12))]
    groups = one_way(stream, n, gap=2, noise=stream.shuffled([0.7, 1.0, 1.5]))
    pair = f"{groups.names[0]} minus {groups.names[1]}"
    v = [rounded(groups.var[k] / n[k]) for k in range(2)]
    q = [tables.q(3, size - 1) for size in n[:2]]
    tau = [rounded(each / ROOT_TWO) for each in q]
    # The same weighted average, written so that each v's rounding is counted only once.
    multiplier = rounded(tau[0] / (1 + v[1] / v[0]) + tau[1] / (1 + v[0] / v[1]))
    se, ask_se = separate_se(groups, 0, 1)
    margin = rounded(multiplier * se)
    return Question(
        f"{groups.separate}\n\nAll pairs are compared by Dunnett's C.",
        [
            ask_se,
            Number(
                f"Find the multiplier for {pair}.",
                multiplier,
                {
                    "This is the plain average. Weight each τ by its v.": total(tau) / 2,
                    "This weights by the sizes. Weight each τ by its v.": (
                        n[0] * tau[0] + n[1] * tau[1]
                    )
                    / (n[0] + n[1]),
                    NO_ROOT_TWO: multiplier * ROOT_TWO,
                },
                hint="Each group has τ = q(0.95; r, n − 1)/√2. Average the two, with weights v = "
                "s²/n.",
                solution=f"{q[0].found} and {q[1].found}. Divided by √2, they give τ = {tau[0]} "
                "and "
                f"{tau[1]}. The multiplier is ({v[0]} × {tau[0]} + {v[1]} × {tau[1]})/({v[0]} + "
                f"{v[1]}) = {multiplier}.",
                section="dunnett-c-t3",
                points=2,
            ),
            Number(
                f"Find the margin of error for {pair}.",
                margin,
                {"This is the whole width. The margin is half of it.": 2 * margin},
                hint="The margin of error is multiplier × SE.",
                solution=f"{multiplier} × {se} = {margin}.",
                section="dunnett-c-t3",
                builds_on="ab",
            ),
        ],
    )
