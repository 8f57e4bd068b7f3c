"""The key to the homework on two-way ANOVA: a function for each answer."""

from math import sqrt
from typing import Any

import numpy as np

import hetanova_edu as he
from hetanova_edu.homework import kit
from hetanova_edu.homework.kit import (
    Band,
    Choice,
    Data,
    Floats,
    Function,
    Names,
    Number,
    Pairs,
    beyond,
    bonferroni,
    tukey,
)

from .data import BREAD, CAKE, FLOUR_QUESTIONS

MARGINS, CELLS = "two-way-margins", "two-way-cells"
RAW = "This averages the observations, so that fuller cells count for more. Average the cell means."
ALL_LOAVES = "This is from all the loaves. Use only those in surviving."


def prepare(data: Data) -> Data:
    return data | {
        "bread": he.Cells.from_data(data["loaves"], "height", list(BREAD)),
        "left": he.Cells.from_data(data["surviving"], "height", list(BREAD)),
        "sponge": he.Cells.from_data(data["cakes"], "rise", list(CAKE)),
        "g": 6 + FLOUR_QUESTIONS[data["wanted"]],
    }


def _wheat_minus_rye(cells: he.Cells, weights: str = "equal") -> float:
    return -kit.row(he.compare(cells, "lsd", by="flour", weights=weights), 1)[0]


def mse(data: Data) -> Number:
    bread = data["bread"]
    mistakes = {
        "This is the standard deviation. Square it for the variance.": bread.mse**0.5,
        "This is the error's sum of squares, not its mean square.": bread.df * bread.mse,
    }
    # The table may print it to only one decimal place.
    return Number(Band.around(bread.mse, max(0.0501, 0.002 * bread.mse)), MARGINS, mistakes)


def df_error(data: Data) -> Number:
    total = int(data["bread"].n.sum())
    mistakes = {
        "These belong to the total. Each of the twelve cells' means costs one.": total - 1,
        "These belong to the model without the interaction.": total - 6,
        "These belong to a one-way analysis of flour.": total - 3,
        "These belong to the interaction, not to the error.": 6,
    }
    return Number(total - 12, MARGINS, mistakes)


def bread_next(data: Data) -> Choice:
    p = he.anova(data["bread"]).table["p_value"].dropna()
    replies = {
        "a": "That is for an interaction. Without one, fewer and sharper comparisons will do.",
        "b": "That fits two significant main effects. Read each one's p-value.",
        "c": "That fits a table in which only proving time is significant. Read flour's p-value.",
        "d": "The ignored factor's effect would go into the MSE and widen every interval.",
        "e": "A main effect is significant, and F does not say which of its levels differ.",
    }
    return Choice("b" if p["flour"] <= 0.05 else "c", MARGINS, replies, [(p, 0.05)])


def wheat_minus_rye(data: Data) -> Number:
    difference = _wheat_minus_rye(data["bread"])
    return Number(difference, MARGINS, {kit.FLIPPED: -difference})


def _marginal_se(bread: he.Cells, factor: str, other_levels: int) -> Number:
    se, one_cell = kit.row(he.compare(bread, "lsd", by=factor), 0)[1], 2 * bread.mse / bread.n[0]
    mistakes = {
        "This is the standard error of one mean. A difference has twice the variance.": se
        / sqrt(2),
        kit.NO_ROOT: se**2,
        kit.SD_FOR_VARIANCE: se / bread.mse**0.25,
        "This uses the size of one cell. A marginal mean rests on several cells.": sqrt(one_cell),
        "This uses the number of loaves behind a level of the other factor.": sqrt(
            one_cell / other_levels
        ),
    }
    return Number(se, MARGINS, mistakes)


def se_flour(data: Data) -> Number:
    return _marginal_se(data["bread"], "flour", 3)


def se_proving(data: Data) -> Number:
    return _marginal_se(data["bread"], "proving", 4)


def _wrong_families(g: int) -> dict[str, int]:
    return {
        "The family is too small: it holds only the comparisons of flours.": g - 6,
        "The family is too small: it holds only the pairs of proving times.": 6,
        "The family's size counts levels here, and should count comparisons.": 7,
        "The two factors' numbers of comparisons have been multiplied. Add them.": 6 * (g - 6),
        "This is the family of all pairs of cells, which is not what the baker asked for.": 66,
    }


def g(data: Data) -> Number:
    return Number(data["g"], MARGINS, _wrong_families(data["g"]))


def B(data: Data) -> Number:
    g, df = data["g"], data["bread"].df
    mistakes = {why: bonferroni(size, df) for why, size in _wrong_families(g).items()} | {
        "This is for one comparison alone. Divide α by the number in the family.": bonferroni(
            1, df
        ),
        "All of α is in one tail. A two-sided interval puts half in each.": bonferroni(g, df, 0.1),
        "This uses N − 1 degrees of freedom. Use the MSE's.": bonferroni(g, df + 11),
    }
    mistakes |= kit.from_table(lambda row: bonferroni(g, row), df)
    return Number(bonferroni(g, df), MARGINS, mistakes)


def proving_pairs(data: Data) -> Pairs:
    t, df = kit.t_values(he.compare(data["bread"], "lsd", by="proving")), data["bread"].df
    b = bonferroni(data["g"], df)
    alone = "These pass too small a margin, such as the ordinary t gives. Use B times se_proving."
    mistakes = {alone: beyond(t, bonferroni(1, df))}
    return Pairs(beyond(t, b), MARGINS, mistakes, [(t, b)], among=BREAD["proving"])


def _difference(mean: Floats, n: Any, mse: float, i: int, j: int) -> list[float]:
    cells, rows = he.Cells.from_summary(n, mean, mse=mse), np.eye(len(n))
    return kit.row(he.compare(cells, "lsd", by="A", contrasts={"c": rows[i] - rows[j]}), 0)[:2]


def _slips(mean: Floats, n: Any, mse: float, i: int, j: int) -> dict[str, tuple[float, float]]:
    (estimate, se), (rows, columns) = _difference(mean, n, mse, i, j), mean.shape
    raw = np.average(mean[i], weights=n[i]) - np.average(mean[j], weights=n[j])
    by_totals = sqrt(mse * (1 / n[i].sum() + 1 / n[j].sum()))
    each = "Each cell's coefficient is ±1 over the number of columns, and is squared in the SE."
    return {
        kit.FLIPPED: (-estimate, se),
        "The estimate has lost its sign. Row i may be the lower one.": (abs(estimate), se),
        "The second number is the variance of the estimate. Take its root.": (estimate, se**2),
        kit.SD_FOR_VARIANCE: (estimate, se / mse**0.25),
        RAW: (raw, se),
        f"The estimate and its standard error are those of raw means. {each}": (raw, by_totals),
        f"This standard error uses the rows' totals, as for equal cells. {each}": (
            estimate,
            by_totals,
        ),
        f"The coefficients have not been squared. {each}": (estimate, se * sqrt(columns)),
        f"The coefficients are missing from the standard error. {each}": (estimate, se * columns),
        "The coefficients use the number of rows, not of columns.": (estimate, se * columns / rows),
    }


marginal_difference = Function(
    _difference,
    MARGINS,
    slips=_slips,
    examples=[
        (
            np.array([[10.0, 14, 21], [13, 15, 20], [11, 19, 30], [9, 9, 12]]),
            np.array([[2, 5, 9], [3, 3, 4], [8, 4, 2], [6, 2, 5]]),
            *(7.5, 2, 0),
        ),
        (
            np.array([[1.0, 3, 2, 5, 4], [2, 6, 3, 9, 4]]),
            np.array([[4, 2, 7, 3, 3], [2, 6, 2, 5, 9]]),
            *(0.6, 0, 1),
        ),
    ],
)


def raw_difference(data: Data) -> Number:
    raw = _wheat_minus_rye(data["left"], "observed")
    mistakes = {
        kit.FLIPPED: -raw,
        "This averages the cell means, not the loaves.": _wheat_minus_rye(data["left"]),
        ALL_LOAVES: _wheat_minus_rye(data["bread"]),
    }
    return Number(raw, MARGINS, mistakes)


def equal_difference(data: Data) -> Number:
    equal = _wheat_minus_rye(data["left"])
    mistakes = {
        kit.FLIPPED: -equal,
        RAW: _wheat_minus_rye(data["left"], "observed"),
        ALL_LOAVES: _wheat_minus_rye(data["bread"]),
    }
    return Number(equal, MARGINS, mistakes)


def why_they_differ(data: Data) -> Choice:
    rye, _, wheat = data["left"].n.reshape(3, 4)[:, 2:].sum(axis=1)
    look = "In cell_sizes, compare rye's and wheat's shares of loaves with three or four hours."
    replies = dict.fromkeys("abc", look) | {
        "d": "An interaction belongs to the true cell means, which losing loaves cannot change.",
        "e": "Degrees of freedom affect an interval's width, not an estimate.",
    }
    return Choice("a" if wheat > rye else "b" if wheat < rye else "c", MARGINS, replies)


def oven_reading(data: Data) -> Choice:
    p = he.anova(data["sponge"]).table["p_value"][["oven", "oven:tin"]]
    replies = {
        "a": "That fits lines that cross, and a main effect of oven that is not significant.",
        "b": "That fits a significant interaction, with the same oven ahead in every tin.",
        "c": "That fits an interaction that is not significant. Read its p-value first.",
        "d": "An oven matters if its main effect is significant, or if it is in an interaction.",
    }
    right = "c" if p["oven:tin"] > 0.05 else "b" if p["oven"] <= 0.05 else "a"
    return Choice(right, CELLS, replies, [(p, 0.05)])


def T_cells(data: Data) -> Number:
    df = data["sponge"].df
    mistakes = {
        "This is the studentized range q itself. Divide it by √2.": tukey(6, df) * sqrt(2),
        "The studentized range takes the number of cells, not the number of pairs.": tukey(15, df),
        "This is for the three tins, and the family is every pair of cells.": tukey(3, df),
        "This is for the two ovens, and the family is every pair of cells.": tukey(2, df),
        "These are the bread's degrees of freedom. Use the cakes'.": tukey(6, data["bread"].df),
    }
    mistakes |= kit.from_table(lambda row: tukey(6, row), df)
    return Number(tukey(6, df), CELLS, mistakes)


def tins(data: Data) -> Names:
    df, same_tin = data["sponge"].df, [2, 7, 11]  # Among the fifteen pairs of cells.
    t = kit.t_values(he.compare(data["sponge"], "lsd")).iloc[same_tin].set_axis(CAKE["tin"])
    alone = "These pass too small a margin, such as the ordinary t gives. Use T_cells times the SE."
    mistakes = {alone: beyond(t, bonferroni(1, df))}
    return Names(beyond(t, tukey(6, df)), CELLS, mistakes, [(t, tukey(6, df))], among=t.index)


def _change(data: Data) -> list[float]:
    return kit.row(he.compare(data["sponge"], "lsd", contrasts={"c": [1, 0, -1, -1, 0, 1]}), 0)


def change(data: Data) -> Number:
    change = _change(data)[0]
    mistakes = {
        kit.FLIPPED: -change,
        "The two differences have been added.": data["sponge"].mean @ [1, 0, 1, -1, 0, -1],
        "This has been halved. Each of the four cells has a coefficient of size 1.": change / 2,
    }
    return Number(change, CELLS, mistakes)


def se_change(data: Data) -> Number:
    se = _change(data)[1]
    mistakes = {
        "This is for a difference of two cells, and the contrast has four.": se / sqrt(2),
        "Two standard errors have been added. It is variances that add.": se * sqrt(2),
        kit.NO_ROOT: se**2,
    }
    return Number(se, CELLS, mistakes)
