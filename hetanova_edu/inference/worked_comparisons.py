"""The worked solution of a family of comparisons: one in full, and the rest in a table."""

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.explanation import Block, Formula, Heading
from hetanova_edu.display.formulas import operand, tex, tex_sum
from hetanova_edu.display.numbers import number
from hetanova_edu.display.table import Table
from hetanova_edu.errors import listing
from hetanova_edu.inference.worked_data import data_step
from hetanova_edu.methods.base import ComparisonMethod
from hetanova_edu.methods.paired import Paired, by_block


def explain_comparisons(cells: Cells, method: ComparisonMethod, table: Table) -> list[Block]:
    """Write out the hypotheses, one comparison's formulas, the table and a conclusion."""
    row, term = method.worked_row(), method.family.term
    whole: list[Block] = [Heading("The whole family"), table]
    if isinstance(method, Paired):
        data, estimate = _score_step(cells, method, row), _mean_score_step(method, row)
    else:
        data, estimate = data_step(cells, method), _estimate_step(cells, method, row)
        if _needs_level_table(method):
            data += _level_step(cells, method)
    return [
        Heading(f"{method.name} comparisons of mean {cells.response} by {term}", 1),
        Heading("Hypotheses"),
        f"The family is {method.describe_family()}. {method.hypotheses()}",
        Heading("The data"),
        *data,
        Heading(f"Estimate and standard error of {method.rows.labels[row]}"),
        *estimate,
        Heading("The multiplier" if method.has_intervals else "The adjustment"),
        *method.multiplier_step(row),
        Heading("Interval and decision" if method.has_intervals else "Decision"),
        *method.decision_step(row),
        *(_ratio_step(method, row) if cells.transform == "log" else []),
        *(whole if len(table) > 1 else []),
        Heading("Conclusion"),
        method.conclusion(cells.response),
    ]


def _needs_level_table(method: ComparisonMethod) -> bool:
    """Whether the compared levels are anything but the cells in their own order."""
    family = method.family
    return bool(family.layout.occupied) or family.within + family.by != family.layout.whole


def _level_step(cells: Cells, method: ComparisonMethod) -> list[Block]:
    family, contrasts, scale = method.family, method.family.contrasts, method.data.scale
    level_means = cells.offset + contrasts.level_means(cells.centered)
    weight, level_v = contrasts.weights[0], contrasts.level_variances(method.v)
    used, labels = np.flatnonzero(weight), method.family.level_labels
    means = [rf"{tex(weight[i])} \times {operand(cells.mean[i], scale)}" for i in used]
    variances = [rf"{operand(weight[i])}^{{2}} \times {operand(method.v[i])}" for i in used]
    first = tex(level_means[0], scale)
    table = {
        f"level ({family.layout.name(family.within + family.by)})": labels,
        "m": level_means,
        "V": level_v,
    }
    source = "a weighted average of its cells"
    if cells.layout.occupied:
        source = "an average of fitted means, and so a weighted sum of the cell means"
    pooled = " Here v = MSE/n for each cell." if method.pooled else ""
    return [
        Heading("The level means"),
        f"A level's mean m is {source}, and V is the variance of m.{pooled} For level {labels[0]}:",
        Formula(rf"m = \sum w_{{i}} \bar{{y}}_{{i}} = {tex_sum(means)} = {first}"),
        Formula(rf"V = \sum w_{{i}}^{{2}} v_{{i}} = {tex_sum(variances)} = {tex(level_v[0])}"),
        Table(table, precision=level_v.min() ** 0.5),
    ]


def _estimate_step(cells: Cells, method: ComparisonMethod, row: int) -> list[Block]:
    contrasts, scale = method.family.contrasts, method.data.scale
    c = method.rows.coefficients(method.family, row)
    used = sorted(np.flatnonzero(c).tolist(), key=lambda i: c[i] < 0)
    means = cells.offset + contrasts.level_means(cells.centered)
    level_v = contrasts.level_variances(method.v)
    signs = {1.0: "", -1.0: "-"}
    terms = [signs.get(c[i], rf"{tex(c[i])} \times ") + operand(means[i], scale) for i in used]
    squares = {i: f"{operand(c[i])}^{{2}}" for i in used}
    mean, variance = (
        (r"m_{j}", "V_{j}") if _needs_level_table(method) else (r"\bar{y}_{j}", "v_{j}")
    )
    if not contrasts.independent:  # Adjusted means share cells, so go back to the cells.
        a, general = c @ contrasts.weights, r"\sum a_{i}^{2} v_{i}"
        shares = [
            rf"{operand(a[i])}^{{2}} \times {operand(method.v[i])}"
            for i in np.flatnonzero(abs(a) > 1e-12)
        ]
        numbers = tex_sum(shares)
    elif method.pooled and not _needs_level_table(method):
        general = r"\mathrm{MSE} \sum \frac{c_{j}^{2}}{n_{j}}"
        shares = [rf"\frac{{{squares[i]}}}{{{cells.n[i]}}}" for i in used]
        numbers = rf"{operand(cells.mse)} \times \left({tex_sum(shares)}\right)"
    else:
        general = rf"\sum c_{{j}}^{{2}} {variance}"
        numbers = tex_sum([rf"{squares[i]} \times {operand(level_v[i])}" for i in used])
    # Small coefficients make the estimate small too, and it then needs more decimals.
    estimate = tex(method.rows.estimate[row], min(scale, 100 * method.rows.se[row]))
    se = tex(method.rows.se[row])
    start = f"Its coefficients c on the levels, in order, are {listing(map(number, c), most=24)}."
    if not contrasts.independent:
        start += " These means are correlated, so its SE uses its coefficients a on the cells."
    return [
        start,
        Formula(rf"\hat{{\theta}} = \sum c_{{j}} {mean} = {tex_sum(terms)} = {estimate}"),
        Formula(rf"\mathrm{{SE}} = \sqrt{{{general}}} = \sqrt{{{numbers}}} = {se}"),
    ]


def _score_step(cells: Cells, method: Paired, row: int) -> list[Block]:
    family, layout = method.family, cells.layout
    c, y = method.rows.coefficients(family, row), cells.offset + by_block(family, cells.centered)
    levels = {f"y ({family.level_labels[i]})": y[i] for i in np.flatnonzero(c)}
    blocks = {"block": layout.labels(layout.block_axes)}
    return [
        f"Give each block a score d for {method.rows.labels[row]}: its values y times the "
        f"coefficients {listing(map(number, c[c != 0]), most=24)}, added up. Whatever raises all "
        "the values in a block cancels in its score.",
        Table({**blocks, **levels, "d": method.scores[row]}),
    ]


def _mean_score_step(method: Paired, row: int) -> list[Block]:
    scores, n = method.scores[row][~np.isnan(method.scores[row])], method.n[row]
    estimate, se = method.rows.estimate[row], method.rows.se[row]
    total = tex_sum([tex(score) for score in scores])
    return [
        f"The n = {n} scores are one sample, with a standard deviation s of its own.",
        Formula(rf"\hat{{\theta}} = \bar{{d}} = \frac{{{total}}}{{{n}}} = {tex(estimate)}"),
        Formula(
            r"\mathrm{SE} = \frac{s}{\sqrt{n}} = "
            rf"\frac{{{tex(se * n**0.5)}}}{{\sqrt{{{n}}}}} = {tex(se)}"
        ),
    ]


def _ratio_step(method: ComparisonMethod, row: int) -> list[Block]:
    estimate = method.rows.estimate[row]
    return [
        "A difference of logarithms is the logarithm of a ratio. So the exponential of the "
        "estimate is a ratio of geometric means, and those of its limits are the ratio's limits.",
        Formula(rf"\mathrm{{ratio}} = \mathrm{{exp}}({tex(estimate)}) = {tex(np.exp(estimate))}"),
    ]
