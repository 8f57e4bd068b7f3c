"""The first step of every worked solution: the summaries, and the variances of the means."""

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.explanation import Block, Formula
from hetanova_edu.display.formulas import operand, tex, tex_sum
from hetanova_edu.display.numbers import number
from hetanova_edu.display.table import Table
from hetanova_edu.methods.base import Method


def data_step(cells: Cells, method: Method) -> list[Block]:
    """Show the summaries, and how the variance of each mean is estimated from them."""
    unit, v = cells.layout.unit, method.v
    table = Table(
        {
            "i": np.arange(1, len(cells.n) + 1),
            cells.layout.heading: cells.layout.labels(),
            "n": cells.n,
            "mean": cells.mean,
            "variance": cells.var,
        },
        precision=method.data.precision,
    ).drop_empty()
    if not method.pooled:
        first = rf"v_{{1}} = \frac{{{tex(cells.var[0])}}}{{{cells.n[0]}}} = {tex(v[0])}"
        return [
            f"Nothing is pooled: each {unit} estimates the variance v of its own mean.",
            Formula(rf"v_{{i}} = \frac{{s_{{i}}^{{2}}}}{{n_{{i}}}}, \quad {first}"),
            table.assign(v=v),
        ]
    if model := cells.layout.model(cells.n):
        terms = " + ".join(map(cells.layout.name, cells.layout.model_terms))
        total, sse = cells.n.sum(), tex(cells.mse * cells.df)
        return [
            f"Fit the model {terms} by least squares, giving each cell a fitted mean.",
            table.assign(fitted=cells.offset + model.fitted(cells.centered)),
            f"SSE adds up the squared distances of the N = {total} observations from their fitted "
            f"means, and the model has p = {model.rank} free parameters.",
            Formula(
                r"\mathrm{MSE} = \frac{\mathrm{SSE}}{N - p} = "
                rf"\frac{{{sse}}}{{{total} - {model.rank}}} = {tex(cells.mse)}"
            ),
        ]
    if np.isnan(cells.var).all():
        return [
            table,
            f"The pooled variance is given: MSE = {number(cells.mse)} on {number(cells.df)} df.",
        ]
    parts = [
        rf"{n - 1} \times {operand(var)}"
        for n, var in zip(cells.n, cells.var, strict=True)
        if n > 1
    ]
    return [
        table,
        f"Pool the variances, each weighted by its degrees of freedom, {number(cells.df)} in all.",
        Formula(
            r"\mathrm{MSE} = \frac{\sum (n_{i} - 1) s_{i}^{2}}{\sum (n_{i} - 1)} = "
            rf"\frac{{{tex_sum(parts)}}}{{{tex(cells.df)}}} = {tex(cells.mse)}"
        ),
    ]
