"""The lack of fit of equal means."""

from collections.abc import Sequence

from hetanova_edu.questions.kit import (
    Number,
    Question,
    Real,
    Stream,
    Tables,
    Value,
    in_words,
    one_way,
    rounded,
    sizes,
    square,
    total,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 3), gap=2, noise=stream.shuffled([0.6, 1.0, 1.7]))
    mean, n = groups.mean, groups.n
    v = [rounded(var / size) for var, size in zip(groups.var, n, strict=True)]
    # Measured from the first mean, so that each weight's rounding is counted only once.
    shift = total((y - mean[0]) / each for y, each in zip(mean, v, strict=True))
    m = rounded(mean[0] + shift / total(1 / each for each in v))
    raw = total(size * y for size, y in zip(n, mean, strict=True)) / sum(n)

    def lack(center: float, variances: Sequence[Real]) -> Value:
        return total(square(y - center) / each for y, each in zip(mean, variances, strict=True))

    # W is least at m, so an error in m adds only its square.
    added = square(m - m.value) * total(1 / each for each in v)
    w = rounded(lack(m.value, v) + added)
    above = " + ".join(f"{y}/{each}" for y, each in zip(mean, v, strict=True))
    terms = " + ".join(f"({y} − {m})²/{each}" for y, each in zip(mean, v, strict=True))
    return Question(
        f"{groups.separate}\n\nThe variances are not pooled. The hypothesis is that all three true "
        "means are equal.",
        [
            Number(
                "Find the weighted mean m, which best fits the hypothesis.",
                m,
                {
                    "This weights by the sizes. Weight each mean by 1/v.": raw,
                    "This is the plain average. Weight each mean by 1/v.": total(mean) / 3,
                },
                hint="m = Σ (ȳᵢ/vᵢ) / Σ (1/vᵢ), where v = s²/n.",
                solution=f"The values of v = s²/n are {in_words(v)}. So m = ({above})/"
                f"({' + '.join(f'1/{each}' for each in v)}) = {m}.",
                section="pb-overall-test",
                points=2,
            ),
            Number(
                "Find the lack of fit, W.",
                w,
                {
                    "Divide each square by v = s²/n, not by s².": lack(m.value, groups.var),
                    "W is a sum. It is not divided by its df.": w / 2,
                },
                hint="W = Σ (ȳᵢ − m)²/vᵢ.",
                solution=f"W = {terms} = {w}.",
                section="pb-overall-test",
                points=2,
                builds_on="a",
            ),
        ],
    )
