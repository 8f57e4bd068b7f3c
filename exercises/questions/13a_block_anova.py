"""A randomised block design."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    STORIES,
    Number,
    Question,
    Stream,
    Tables,
    in_passing,
    markdown_table,
    rounded,
    sqrt,
    tenths,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    story = stream.pick(STORIES)
    r, n = stream.pick([3, 4, 5]), stream.pick([4, 5, 6])
    df, variance = (r - 1) * (n - 1), story.sd * story.sd / 2
    sstr = tenths(stream, 2 * variance * (r - 1), 9 * variance * (r - 1))
    blocks = tenths(stream, 4 * variance * (n - 1), 9 * variance * (n - 1))
    whole = round(sstr + blocks + stream.uniform(0.8, 1.2) * variance * df, 1)
    sse = rounded(whole - sstr - blocks)
    mse, q = rounded(sse / df), tables.q(r, df)
    f, msd = rounded(in_passing(sstr / (r - 1)) / mse), rounded(q * in_passing(sqrt(mse / n)))
    ignored = (whole - sstr) / (r * (n - 1))
    no_blocks = "This ignores the blocks, and so leaves their differences in the error."
    rows = [[story.factor.capitalize(), sstr], [story.block.capitalize(), blocks], ["Total", whole]]
    return Question(
        f"{story.opening(r)} The study has {n} blocks, one for each {story.block}, and each block "
        f"has every {story.factor} once. Assume additive effects and one common variance."
        f"\n\n{markdown_table(['Source', 'SS'], rows)}",
        [
            Number(
                "Find the error df.",
                df,
                {
                    "This ignores the blocks, which take n − 1 df.": r * (n - 1),
                    "That is the total df.": r * n - 1,
                },
                hint="ν = (r − 1)(n − 1), for r treatments in n blocks.",
                solution=f"ν = ({r} − 1) × ({n} − 1) = {df}.",
                section="blocks",
            ),
            Number(
                f"Find F for the {story.factor}s.",
                f,
                {
                    no_blocks: sstr / (r - 1) / ignored,
                    "That is F for the blocks.": blocks / (n - 1) / mse,
                },
                hint="The error's sum of squares is what the treatments and the blocks leave.",
                solution=f"SSE = {whole} − {sstr} − {blocks} = {sse}, so MSE = {sse}/{df} = {mse}. "
                f"F = ({sstr}/{r - 1})/{mse} = {f}.",
                section="blocks",
                points=2,
                builds_on="a",
            ),
            Number(
                f"Find Tukey's minimum significant difference between two {story.factor}s.",
                msd,
                {
                    no_blocks: tables.q(r, r * (n - 1)) * sqrt(ignored / n),
                    "Use q with √(MSE/n), or T with √(2 × MSE/n). This mixes the two.": msd
                    * ROOT_TWO,
                },
                hint="Each treatment's mean rests on n values, so msd = q(0.95; r, ν) × √(MSE/n).",
                solution=f"{q.found}, so msd = {q} × √({mse}/{n}) = {msd}.",
                section="blocks",
                builds_on="ab",
            ),
        ],
    )
