"""The worked solution of a test."""

import numpy as np

from hetanova_edu.display.explanation import Block, Formula, Heading
from hetanova_edu.display.formulas import operand, tex, tex_sum
from hetanova_edu.display.numbers import number, p_equals
from hetanova_edu.display.table import Table
from hetanova_edu.inference.testing import Tested
from hetanova_edu.inference.worked_data import data_step
from hetanova_edu.numerics.arrays import zero_if_rounding
from hetanova_edu.numerics.statistics import fitted_means


def explain_test(test: Tested) -> list[Block]:
    """Write out the hypotheses, each formula with its numbers, the decision and a conclusion."""
    return [
        Heading(f"{test.method.name} test of {test.claim.label} for {test.cells.response}", 1),
        Heading("Hypotheses"),
        f"H0: {test.claim.null}.",
        f"Ha: {test.claim.alternative}.",
        Heading("The data"),
        *data_step(test.cells, test.method),
        Heading("How far are the means from H0?"),
        *(_extra_step if test.cells.layout.occupied else _misfit_step)(test),
        Heading("Could chance do that?"),
        *test.method.steps(test.outcome),
        Heading("Decision and conclusion"),
        conclusion(test),
    ]


def conclusion(test: Tested) -> str:
    """State the decision, and what it does and does not show."""
    start, level = (
        f"For {test.claim.label}, {p_equals(test.p_value)}",
        f"alpha = {test.method.alpha:g}",
    )
    if test.reject:
        evidence = f"There is evidence that {test.claim.alternative}."
        return f"{start} is at most {level}: reject H0. {evidence}"
    return (
        f"{start} is above {level}: do not reject H0. The data are consistent with the claim that "
        f"{test.claim.null}; that does not prove it."
    )


def _extra_step(test: Tested) -> list[Block]:
    cells = test.cells
    full = cells.mse * cells.df
    extra = cells.mse * float(test.method.lack_of_fit(test.claim.hypothesis))
    scale = min(extra, full)
    return [
        f"Fit the model again without {test.claim.label}. The error sum of squares grows, and the "
        "growth is that term's sum of squares.",
        Formula(
            r"\mathrm{SS} = \mathrm{SSE}_{0} - \mathrm{SSE} = "
            f"{tex(full + extra, scale)} - {operand(full, scale)} = {tex(extra)}"
        ),
    ]


def _misfit_step(test: Tested) -> list[Block]:
    cells, by_n, data = test.cells, test.method.weighs_by_n, test.method.data
    v, scale = 1 / cells.n if by_n else test.method.v, data.scale
    centered_fit = fitted_means(test.claim.hypothesis, cells.centered, v)
    fitted = cells.offset + centered_fit
    miss = zero_if_rounding(cells.centered - centered_fit, data.precision)
    varies = np.flatnonzero(v)  # A constant cell is fitted exactly and adds nothing.
    total = np.sum(miss[varies] ** 2 / v[varies])
    gaps = [f"({tex(cells.mean[i], scale)} - {operand(fitted[i], scale)})^{{2}}" for i in varies]
    gap = r"(\bar{y}_{i} - \hat{m}_{i})^{2}"
    if by_n:
        name, general = r"\mathrm{SS}", rf"\sum n_{{i}} {gap}"
        terms = [f"{cells.n[i]} {text}" for i, text in zip(varies, gaps, strict=True)]
    else:
        name, general = "W", rf"\sum \frac{{{gap}}}{{v_{{i}}}}"
        terms = [rf"\frac{{{text}}}{{{tex(v[i])}}}" for i, text in zip(varies, gaps, strict=True)]
    weight, unit = "n" if by_n else "1/v", cells.layout.unit
    blocks: list[Block]
    if test.claim.hypothesis.rank == len(cells.n) - 1:
        blocks = [
            f"Under H0 every {unit} has the same mean. Its estimate m is the average of the sample "
            f"means weighted by {weight}, which is {number(fitted[0], scale)}."
        ]
    else:
        columns = {unit: cells.layout.labels(), "mean": cells.mean, "m": fitted, "miss": miss}
        blocks = [
            f"Find the means m that obey H0 and lie closest to the sample means, by least squares "
            f"with weights {weight}.",
            Table(columns, precision=data.precision),
        ]
    return [
        *blocks,
        "Add up the squared misses with the same weights.",
        Formula(f"{name} = {general}"),
        Formula(f"{name} = {tex_sum(terms, most=3)} = {tex(total)}"),
    ]
