"""The three multipliers."""

from hetanova_edu.questions.kit import (
    NO_ROOT_TWO,
    ROOT_TWO,
    STORIES,
    UNADJUSTED,
    Choice,
    Number,
    Question,
    Stream,
    Tables,
    rounded,
    scheffe_multiplier,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    r, n = stream.pick([4, 5, 6]), stream.pick(range(3, 14))
    pairs = r * (r - 1) // 2
    g = stream.pick([k for k in (3, 4, 5, 6, 9, 10, 12, 15) if k <= pairs])
    df = r * (n - 1)
    b, q = tables.bonferroni(g, df), tables.q(r, df)
    t = rounded(q / ROOT_TWO)
    s, ask_s = scheffe_multiplier(tables, r, df)
    chosen = "all" if g == pairs else f"{g} of the"
    longer = "Another method covers this family with a smaller multiplier."
    return Question(
        f"{story.opening(r)} Each group has {n} {story.units}, and one common variance is assumed. "
        f"Before the study, {chosen} {pairs} pairs were chosen as the family.",
        [
            Number(
                "Find Bonferroni's multiplier, B.",
                b,
                {
                    UNADJUSTED: tables.t(df),
                    "The error df are r(n − 1).": tables.bonferroni(g, n - 1),
                },
                hint="B = t(1 − α/(2g); ν).",
                solution=f"ν = {r} × ({n} − 1) = {df}, so B = {b.found}.",
                section="bonferroni-family",
            ),
            Number(
                "Find Tukey's multiplier, T.",
                t,
                {NO_ROOT_TWO: q, "Divide q by √2, not by 2.": q / 2},
                hint="T = q(0.95; r, ν)/√2.",
                solution=f"{q.found}, so T = {q}/√2 = {t}.",
                section="tukey-multiplier",
            ),
            ask_s,
            Choice(
                "Which method should be used, to get the shortest valid intervals?",
                "Bonferroni's" if b < t else "Tukey's",
                {
                    "Bonferroni's": longer,
                    "Tukey's": longer,
                    "Scheffé's": "For pairs, Scheffé's multiplier is always larger than Tukey's.",
                    "The ordinary t": "Its multiplier is the smallest, but it covers only one "
                    "pair.",
                },
                hint="B, T and S all cover planned pairs. Compare them.",
                solution=f"B, T and S all cover this family. Take the smallest of B = {b}, "
                f"T = {t} and S = {s}.",
                section="choosing-a-method",
                builds_on="abc",
            ),
        ],
    )
