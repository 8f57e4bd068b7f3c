"""The minimum significant difference, and letters."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    UNADJUSTED,
    Choice,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    in_words,
    one_way,
    rounded,
    show,
    sqrt,
)

FORMAT = 1

# For four means in falling order: whether 1–2, 1–3, 1–4, 2–3, 2–4 and 3–4 differ.
DISPLAYS = {
    "a, a, a, b": "001011",
    "a, a, ab, b": "001010",
    "a, a, b, b": "011110",
    "a, ab, ab, b": "001000",
    "a, ab, b, b": "011000",
    "a, ab, bc, c": "011010",
    "a, b, b, b": "111000",
    "a, b, b, c": "111011",
    "a, b, bc, c": "111010",
    "a, ab, b, c": "011011",
}
PAIRS = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]


def draw(stream: Stream, tables: Tables) -> Question | None:
    n = stream.pick(range(5, 11))
    groups = one_way(stream, [n] * 4, gap=2.2)
    q, mse = tables.q(4, groups.df), groups.mse
    se = rounded(sqrt(in_passing(mse / n)))
    msd = rounded(q * se)
    mean, names = zip(
        *sorted(zip(groups.mean, groups.names, strict=True), reverse=True), strict=True
    )
    differ = "".join("1" if msd < mean[i] - mean[j] else "0" for i, j in PAIRS)
    if differ not in DISPLAYS.values() or len(set(mean)) < 4:
        return None
    right = next(display for display, pattern in DISPLAYS.items() if pattern == differ)
    others = [display for display in stream.shuffled(DISPLAYS) if display != right][:3]

    def fault(display: str) -> str:
        for (i, j), shown, found in zip(PAIRS, DISPLAYS[display], differ, strict=True):
            if shown != found:
                verdict = (
                    "more than the msd, so they must not"
                    if found == "1"
                    else "less than the msd, so they must"
                )
                return f"The means of {names[i]} and {names[j]} differ by {verdict} share a letter."
        return ""

    gaps = [
        f"{names[i]} and {names[j]} ({show(mean[i] - mean[j])})"
        for (i, j), found in zip(PAIRS, differ, strict=True)
        if found == "1"
    ]
    return Question(
        f"{groups.pooled} All pairs are compared by Tukey's method.",
        [
            Number(
                "Find the minimum significant difference (msd).",
                msd,
                {
                    "Use q with √(MSE/n), or T with √(2 × MSE/n). This mixes the two.": msd
                    * ROOT_TWO,
                    "Here n is the size of one group, not of the whole study.": msd / 2,
                    UNADJUSTED: tables.t(groups.df) * sqrt(2 * mse / n),
                },
                hint="msd = q(0.95; r, ν) × √(MSE/n).",
                solution=f"ν = 4 × ({n} − 1) = {groups.df}, and {q.found}. "
                f"So msd = {q} × √({mse}/{n}) = {q} × {se} = {msd}.",
                section="tukey-msd",
                points=2,
            ),
            Choice(
                f"Which letters belong to {in_words(names)}, in that order?",
                right,
                {display: fault(display) for display in sorted([right, *others])},
                hint="Two groups share a letter exactly when their means are within the msd.",
                solution=f"Pairs more than {msd} apart: {'; '.join(gaps)}. Every other "
                f"pair must share a letter, which gives {right}.",
                section="letters",
                points=2,
                builds_on="a",
            ),
        ],
    )
