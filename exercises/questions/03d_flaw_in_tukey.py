"""Find the flaw in a Tukey–Kramer interval."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    Choice,
    Question,
    Stream,
    Tables,
    one_way,
    rounded,
    show,
    sizes,
    sqrt,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 4), gap=1.5)
    n, mse = groups.n, groups.mse
    flaw = stream.pick(["df", "r", "root", "se", "none"])
    df = n[0] + n[1] - 2 if flaw == "df" else groups.df
    r = 6 if flaw == "r" else 4
    q = tables.q(r, df)
    multiplier = q if flaw == "root" else rounded(q / ROOT_TWO)
    inside = f"/({n[0]} + {n[1]})" if flaw == "se" else f" × (1/{n[0]} + 1/{n[1]})"
    se = rounded(sqrt(mse / (n[0] + n[1]) if flaw == "se" else mse * (1 / n[0] + 1 / n[1])))
    right, why = {
        "df": ("Step 1", f"The MSE pools all four groups, so ν = {sum(n)} − 4 = {groups.df}."),
        "r": ("Step 2", "The table's r is the number of means, 4. It is not the number of pairs."),
        "root": ("Step 3", "The multiplier of a difference's standard error is q/√2, not q."),
        "se": ("Step 4", f"The standard error is √({mse} × (1/{n[0]} + 1/{n[1]}))."),
        "none": ("No step is wrong.", "ν is N − r, r is 4, T is q/√2, and the SE uses both sizes."),
    }[flaw]
    return Question(
        f"{groups.pooled} A student works out the Tukey–Kramer interval for {groups.names[0]} "
        f"minus {groups.names[1]}, in the family of all pairs.\n\n"
        f"1. The error df are ν = {df}.\n"
        f"2. The table gives {q.found}.\n"
        f"3. The multiplier is T = {multiplier}.\n"
        f"4. SE = √({mse}{inside}) = {se}.\n"
        f"5. The interval is {show(groups.mean[0] - groups.mean[1])} ± {rounded(multiplier * se)}.",
        [
            Choice(
                "Which is the first step that is wrong, if any?",
                right,
                {
                    "Step 1": "That step is right: ν is N − r, from all the groups.",
                    "Step 2": "Given the df above it, that step is right: r is the number of "
                    "means.",
                    "Step 3": "Given the q above it, that step is right: T is q/√2.",
                    "Step 4": "That step is right: it adds the reciprocals of the two sizes.",
                    "No step is wrong.": "One step is wrong. Check ν, r, the √2 and the SE.",
                },
                hint="Work each step yourself, and compare.",
                solution=why,
                section="tukey-kramer",
                points=2,
            )
        ],
    )
