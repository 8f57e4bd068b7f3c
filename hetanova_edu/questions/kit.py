"""All that a question's file imports: the record, the arithmetic, stories, and common parts."""

from collections.abc import Sequence

from hetanova_edu.homework.random_data import Stream
from hetanova_edu.questions.by_hand import (
    Real,
    Value,
    average,
    in_passing,
    rounded,
    show,
    sqrt,
    square,
    term,
    total,
)
from hetanova_edu.questions.markup import markdown_table
from hetanova_edu.questions.record import Choice, Number, Question
from hetanova_edu.questions.stories import (
    REMEASURED,
    STORIES,
    Groups,
    in_words,
    one_way,
    p_value,
    sizes,
    some_levels,
    tenths,
    two_way,
)
from hetanova_edu.questions.tables import Tables

# fmt: off
__all__ = [
    "NO_ROOT", "NO_ROOT_TWO", "REMEASURED", "ROOT_TWO", "STORIES", "UNADJUSTED", "Choice", "Groups",
    "Number", "Question", "Real", "Stream", "Tables", "Value", "average", "contrast_se", "decision",
    "in_passing", "in_words", "lower_limit", "markdown_table", "one_way", "p_value", "pair_se",
    "rounded", "scheffe_multiplier", "separate_se", "show", "sizes", "some_levels", "sqrt",
    "square", "tenths", "term", "total", "two_way",
]
# fmt: on

ROOT_TWO = in_passing(sqrt(2))

NO_ROOT = "This is the variance of the estimate. Its square root is the standard error."
NO_ROOT_TWO = "The table's q has not been divided by √2."
UNADJUSTED = "This uses the ordinary t multiplier, which covers only one planned comparison."


def pair_se(groups: Groups, i: int, j: int) -> tuple[Value, Number]:
    """Return the pooled standard error of one difference, and the part that asks for it."""
    mse, first, second = groups.mse, groups.n[i], groups.n[j]
    variance = mse * (1 / first + 1 / second)
    se = rounded(sqrt(in_passing(variance)))
    return se, Number(
        f"Find the standard error of {groups.names[i]} minus {groups.names[j]}.",
        se,
        {
            NO_ROOT: variance,
            "The sizes have been added. Add their reciprocals.": sqrt(mse / (first + second)),
            "This is the standard error of one mean. Both means vary.": sqrt(mse / first),
        },
        hint="SE = √(MSE × (1/nᵢ + 1/nⱼ)).",
        solution=f"SE = √({mse} × (1/{first} + 1/{second})) = {se}.",
        section="contrast-se",
    )


def separate_se(groups: Groups, i: int, j: int) -> tuple[Value, Number]:
    """Return a difference's standard error without pooling, and the part that asks for it."""
    n, var = groups.n, groups.var
    first, second = rounded(var[i] / n[i]), rounded(var[j] / n[j])
    se = rounded(sqrt(first + second))
    return se, Number(
        f"Find the standard error of {groups.names[i]} minus {groups.names[j]}.",
        se,
        {
            NO_ROOT: first + second,
            "This pools the variances. Use each group's own.": sqrt(
                groups.mse * (1 / n[i] + 1 / n[j])
            ),
            "Variances add, but standard errors do not.": sqrt(first) + sqrt(second),
        },
        hint="SE = √(vᵢ + vⱼ), where v = s²/n.",
        solution=f"The values of v are {var[i]}/{n[i]} = {first} and {var[j]}/{n[j]} = {second}, "
        f"so SE = √({first} + {second}) = {se}.",
        section="pb-statistic",
    )


def contrast_se(groups: Groups, c: Sequence[float], name: str) -> tuple[Value, Number]:
    """Return the pooled standard error of the contrast `name`, and the part that asks for it."""
    used = [(abs(x), n) for x, n in zip(c, groups.n, strict=True) if x]
    weight = rounded(total(x * x / n for x, n in used))
    se = rounded(sqrt(in_passing(groups.mse * weight)))
    working = " + ".join(f"{show(x)}²/{n}" for x, n in used)
    unsquared = sqrt(groups.mse * total(x / n for x, n in used))
    return se, Number(
        f"Find the standard error of {name}.",
        se,
        {NO_ROOT: groups.mse * weight, "The coefficients have not been squared.": unsquared},
        hint="SE = √(MSE × Σ cᵢ²/nᵢ).",
        solution=f"Σ cᵢ²/nᵢ = {working} = {weight}, so SE = √({groups.mse} × {weight}) = {se}.",
        section="contrast-se",
        points=2,
    )


def scheffe_multiplier(tables: Tables, r: int, df: int) -> tuple[Value, Number]:
    """Return S for `r` means, and the part that asks for it."""
    f = tables.f(r - 1, df)
    s = rounded(sqrt(in_passing((r - 1) * f)))
    return s, Number(
        "Find Scheffé's multiplier, S.",
        s,
        {
            "This is S². Take its square root.": (r - 1) * f,
            "The factor r − 1 in front of F is missing.": sqrt(f),
            "Use r − 1, not r, in both places.": sqrt(r * tables.f(r, df)),
            "Here r is the number of groups, however few contrasts are made.": sqrt(
                tables.f(1, df)
            ),
        },
        hint="S = √((r − 1) × F(0.95; r − 1, ν)).",
        solution=f"ν = {df} and {f.found}, so S = √({r - 1} × {f}) = {s}.",
        section="scheffe-multiplier",
    )


def lower_limit(
    prompt: str,
    estimate: Real,
    multiplier: Value,
    se: Value,
    *,
    section: str,
    builds_on: str,
    working: str = "",
) -> Number:
    """Ask for the lower end of ``estimate ± multiplier × se``. `working` opens the solution."""
    margin = rounded(multiplier * se)
    lower, upper = rounded(estimate - margin), rounded(estimate + margin)
    return Number(
        prompt,
        lower,
        {
            "This is the upper limit. Subtract the margin of error.": upper,
            "The estimate has the wrong sign. Subtract in the order asked for.": -estimate - margin,
            "The standard error has not been multiplied by the multiplier.": estimate - se,
        },
        hint="The interval is estimate ± multiplier × SE.",
        solution=(
            f"{working} The margin of error is {multiplier} × {se} = {margin}. The interval is "
            f"{show(estimate)} ± {margin}, from {lower} to {upper}."
        ).strip(),
        section=section,
        builds_on=builds_on,
    )


def decision(
    first: str,
    second: str,
    estimate: Real,
    margin: Real,
    *,
    section: str,
    builds_on: str = "",
    working: str = "",
) -> Choice:
    """Ask what the interval for `first` minus `second` shows. `working` opens the solution."""
    higher, lower = (
        f"The true mean is higher for {first}.",
        f"The true mean is higher for {second}.",
    )
    undecided = "The data do not show which true mean is higher."
    start, end = rounded(estimate - margin), rounded(estimate + margin)
    right, where = undecided, "includes zero, so either mean may be the higher"
    if start > 0:
        right, where = higher, "lies wholly above zero"
    elif end < 0:
        right, where = lower, "lies wholly below zero"
    return Choice(
        f"What can you conclude from the interval for {first} minus {second}?",
        right,
        {
            higher: "That needs the whole interval to lie above zero.",
            lower: "That needs the whole interval to lie below zero.",
            undecided: "They do show it, because the interval excludes zero.",
            "The two true means are equal.": "An interval never shows that two means are equal.",
        },
        hint="See whether the interval lies above zero, lies below it, or includes it.",
        solution=f"{working} The interval runs from {start} to {end}. It {where}.".strip(),
        section=section,
        builds_on=builds_on,
    )
