"""Pool the variances, and test the means."""

from hetanova_edu.questions.kit import (
    Choice,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    one_way,
    rounded,
    sizes,
    square,
    total,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 3), gap=1.1)
    n, df, count = groups.n, groups.df, sum(groups.n)
    sse = total((size - 1) * var for size, var in zip(n, groups.var, strict=True))
    mse = rounded(in_passing(sse) / df)
    grand = total(size * mean for size, mean in zip(n, groups.mean, strict=True)) / count
    gaps = [square(mean - grand.value) for mean in groups.mean]
    sstr = round(total(size * gap for size, gap in zip(n, gaps, strict=True)).value, 1)
    f, critical = rounded(in_passing(sstr / 2) / mse), tables.f(2, df)
    terms = " + ".join(f"{size - 1} × {var}" for size, var in zip(n, groups.var, strict=True))
    some, undecided = "At least two true means differ.", "No difference has been shown."
    return Question(
        f"{groups.separate}\n\nAssume one common variance. The treatment sum of squares is {sstr}.",
        [
            Number(
                "Find the pooled variance, MSE.",
                mse,
                {
                    "This is the plain average. Weight each variance by n − 1.": total(groups.var)
                    / 3,
                    "The divisor is N − r, not N − 1.": sse / (count - 1),
                    "This is SSE. Divide it by its df.": sse,
                },
                hint="MSE = Σ (nᵢ − 1) sᵢ² / (N − r).",
                solution=f"MSE = ({terms})/({count} − 3) = {sse}/{df} = {mse}.",
                section="oneway-model",
                points=2,
            ),
            Number(
                "Find the F statistic for the hypothesis that all the true means are equal.",
                f,
                {
                    "The treatment sum of squares has not been divided by its df.": sstr / mse,
                    "The treatments have r − 1 df, not r.": sstr / 3 / mse,
                },
                hint="F = (SSTR/(r − 1))/MSE.",
                solution=f"F = ({sstr}/2)/{mse} = {f}.",
                section="oneway-f",
                builds_on="a",
            ),
            Choice(
                "What does the F test show?",
                some if f > critical else undecided,
                {
                    "All three true means differ.": "F never says which means differ, or how many.",
                    some: "That needs F to exceed its critical value.",
                    undecided: "F exceeds its critical value, so a difference has been shown.",
                    "The true means are equal.": "A test never shows that means are equal.",
                },
                hint="Compare F with the table's value on r − 1 and N − r df.",
                solution=f"F = {f} is {'above' if f > critical else 'below'} {critical.found}. "
                f"{some if f > critical else undecided}",
                section="oneway-f",
                builds_on="b",
            ),
        ],
    )
