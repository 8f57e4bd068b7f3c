"""One bootstrap draw by hand."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    in_words,
    markdown_table,
    one_way,
    rounded,
    show,
    sizes,
    sqrt,
    square,
    term,
    total,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 3), noise=stream.shuffled([0.6, 1.0, 1.7]))
    names, n = groups.names, groups.n
    z = [round(stream.normal(), 2) for _ in n]
    chi = [round(total(square(stream.normal()) for _ in range(size - 1)).value, 2) for size in n]
    v = [rounded(var / size) for var, size in zip(groups.var, n, strict=True)]
    mean = [rounded(z[k] * in_passing(sqrt(v[k]))) for k in range(3)]
    drawn = [rounded(v[k] * chi[k] / (n[k] - 1)) for k in range(3)]
    pairs = [(0, 1), (0, 2), (1, 2)]
    t = [rounded(abs(mean[i] - mean[j]) / sqrt(drawn[i] + drawn[j])) for i, j in pairs]
    fixed = [abs(mean[i] - mean[j]) / sqrt(v[i] + v[j]) for i, j in pairs]
    largest = max(t)
    table = markdown_table(["Group", "Z", "χ²"], zip(names, map(show, z), chi, strict=True))
    working = "\n".join(
        f"- {names[i]} and {names[j]}: |{mean[i]} − {term(mean[j])}|/√({drawn[i]} + {drawn[j]}) = "
        f"{each}"
        for (i, j), each in zip(pairs, t, strict=True)
    )
    return Question(
        f"{groups.separate}\n\nFor one draw of the parametric bootstrap, a computer gives each "
        f"group a standard normal Z, and a χ² on n − 1 df.\n\n{table}",
        [
            Number(
                f"Find the drawn mean of {names[0]}.",
                mean[0],
                {
                    "A draw is centred on zero, not on the observed mean.": mean[0]
                    + groups.mean[0],
                    "Multiply Z by √v, not by v.": z[0] * v[0],
                    "This draws one observation. A mean has variance s²/n.": z[0]
                    * sqrt(groups.var[0]),
                },
                hint="ȳ* = Z × √v, where v = s²/n.",
                solution=f"v = {groups.var[0]}/{n[0]} = {v[0]}, so ȳ* = {show(z[0])} × √{v[0]} = "
                f"{mean[0]}.",
                section="pb-draw",
            ),
            Number(
                f"Find v*, the drawn variance of the mean of {names[0]}.",
                drawn[0],
                {
                    "The χ² has not been divided by its df.": v[0] * chi[0],
                    "Divide the χ² by n − 1, not by n.": v[0] * chi[0] / n[0],
                    "This is the observed v. Each draw has a variance of its own.": v[0],
                },
                hint="v* = v × χ²/(n − 1).",
                solution=f"v* = {v[0]} × {chi[0]}/{n[0] - 1} = {drawn[0]}.",
                section="pb-draw",
            ),
            Number(
                "Find this draw's max-q, for the family of all pairs.",
                largest,
                {
                    "The standard errors use the observed v. Use the drawn v*.": max(
                        fixed, key=lambda x: x.value
                    ),
                    "Max-q is on the scale of t already, so no √2 enters.": largest / ROOT_TWO,
                },
                hint="For each pair, divide the drawn difference by its drawn standard error. "
                "Ignore the signs, and keep the largest.",
                solution=f"For each group, ȳ* = Z × √v and v* = v × χ²/(n − 1). The drawn means "
                f"are {in_words(mean)}, with variances {in_words(drawn)}."
                f"\n\n{working}\n\nThe largest is {largest}.",
                section="pb-max-q",
                points=2,
                builds_on="ab",
            ),
        ],
    )
