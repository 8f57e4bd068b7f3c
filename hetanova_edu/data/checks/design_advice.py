"""Say in a student's words what a column may mean for the design, and write the call for it."""

from collections.abc import Iterable
from dataclasses import replace

from hetanova_edu.data.checks.design import ROW, Column, Factors, suspect
from hetanova_edu.data.checks.rows import Rows, are_consecutive, as_numbers
from hetanova_edu.data.groupings import count, grouping, is_even, lies_inside
from hetanova_edu.data.layout import MAX_CELLS, MAX_OCCUPIED
from hetanova_edu.data.observations import Observations
from hetanova_edu.data.request import Request
from hetanova_edu.errors import MIXED_MODELS, NO_COVARIATES, option, option_name

DECIDES = "How the study was run decides."
TREATMENT = "If it is a treatment, add it to the factors."
INTERACTION = (
    "For their interaction, analyse one number for each, such as its change or its slope, or use "
    f"a mixed model. This library fits none: {MIXED_MODELS}."
)


def design_notes(data: Observations, rows: Rows, request: Request) -> list[str]:
    """Return what there is to say of the design: nothing, if the rows look independent."""
    notes = [*_numbers_as_blocks(data, rows)]
    if not request.wide and (nested := [*_blocks_inside_factors(rows, request)]):
        return [*notes, nested[0]]
    if (found := suspect(data, rows, request.wide)) is None:
        return notes
    column, shown = found
    if not shown:
        advice = _unconfirmed(column, request)
    elif request.wide:
        advice = _rows_as_subjects(column, request, data)
    elif column.inside:
        advice = _repeated(column, request) if column.across else _subsamples(column, request)
    elif not column.is_block and not column.is_planned and count(column.labels) <= 3:
        advice = _further_factor(column, request)
    elif not column.interacts_with and not column.is_block:
        advice = _unused_blocks(column, request)
    elif column.interacts_with not in ((), column.across):
        advice = _split_plot(column, request)
    elif column.is_block:
        advice = _replicates_in_blocks(column, request)
    else:
        advice = _subsamples(column, request)
    return [*notes, advice]


def _subsamples(column: Column, request: Request) -> str:
    text = (
        f"Caution: these rows may not be independent. Rows with the same {column.name!r} and the "
        f"same {_and(request.factors)} are more alike than other rows. If they are readings of one "
        "unit (one animal, tank or plot), then n should count the units, and the p-values here are "
        f"too small. Average the readings with {request.written(units=[column.name])}."
    )
    if not column.inside:
        text += (
            f" If a label of {column.name!r} means the same block in every group, use "
            f"{_as_blocks(column, request, request.factors)}. {TREATMENT}"
        )
    return f"{text} {DECIDES}"


def _repeated(column: Column, request: Request) -> str:
    return (
        f"Caution: these may be repeated measurements. Each {column.name!r} has only one "
        f"{_and(column.inside)} but several levels of {_and(column.across)}, and its rows are more "
        "alike than other rows. If it is one subject or plot, the p-values here are wrong, and "
        f"there are two analyses. For {_and(column.inside)}, average its rows: "
        f"{_between(column, request, column.inside)}. For {_and(column.across)}, compare within "
        f"it: {_as_blocks(column, request, column.across)}. {INTERACTION} {DECIDES}"
    )


def _unused_blocks(column: Column, request: Request) -> str:
    blocked = _as_blocks(column, request, request.factors, average=False)
    text = (
        f"Caution: {column.name!r} was not used, but it may hold blocks. Its labels occur at "
        f"several levels of {_and(request.factors)}, and rows with the same label are more alike "
        "than other rows. If they belong together (one subject, day or batch), the p-values here "
        f"are wrong, and real differences may be hidden. Use {blocked}."
    )
    if column.across in column.fits:
        text += (
            " If the labels only number the units within each group, use "
            f"{request.written(units=[column.name])}. {TREATMENT}"
        )
    return f"{text} {DECIDES}"


def _replicates_in_blocks(column: Column, request: Request) -> str:
    averaged = request.written(units=[column.name, *request.factors])
    return (
        f"Caution: the blocks of {column.name!r} respond differently to {_and(request.factors)}, "
        "by more than the rows within a block would explain. If those rows are readings of one "
        "unit, or your conclusion is meant for other blocks too, the p-values here are too small. "
        f"Average the rows with {averaged}. {DECIDES}"
    )


def _split_plot(column: Column, request: Request) -> str:
    name, whole = column.name, column.interacts_with
    rest = tuple(factor for factor in request.factors if factor not in whole)
    between = request.written(factors=whole, units=[name, *whole])
    if not column.is_block:
        between += (
            f" or, if a label of {name!r} means the same block at every level, "
            f"{_as_blocks(column, request, whole)}"
        )
    return (
        f"Caution: this may be a split plot, or repeated measurements. Rows with the same {name!r} "
        f"and the same {_and(whole)} are more alike than other rows. If they share one plot or "
        f"subject, the p-value of {_and(whole)} here is too small, and there are two analyses. For "
        f"{_and(whole)}, average those rows: {between}. For {_and(rest)}: "
        f"{_as_blocks(column, request, rest)}. {INTERACTION} {DECIDES}"
    )


def _rows_as_subjects(column: Column, request: Request, data: Observations) -> str:
    text = (
        "Caution: the values in one row of this table are more alike than other values. If a row "
        "is one subject or block, its values are not independent, and the p-values here are wrong."
    )
    if column.inside:
        layout = "grid" if column.across else "rows"
        text += (
            f" To compare the levels of {_and(column.inside)}, use the rows' means: "
            f"{request.written_wide(layout=layout, units=ROW)}."
        )
    if column.across:
        if column.inside and not request.columns:  # The rows' labels are then to be left out.
            request = replace(request, columns=data.levels[column.across[-1]])
        within = request.written_wide(layout="columns", blocks=ROW)
        text += f" To compare the columns within the rows, use {_if_it_fits(column, within)}."
    if column.inside and column.across:
        text += f" {INTERACTION}"
    return f"{text} {DECIDES}"


def _unconfirmed(column: Column, request: Request) -> str:
    return (
        f"Each {column.name!r} has several rows and only one {_and(column.inside)}. If those rows "
        f"are readings of one unit, use {_between(column, request, column.inside)}."
    )


def _further_factor(column: Column, request: Request) -> str:
    return (
        f"The unused column {column.name!r} explains part of the variation within groups. It may "
        f"belong among the factors, or in {option('blocks', column.name)}."
    )


def _between(column: Column, request: Request, factors: Factors) -> str:
    """Write the call that makes each label one observation."""
    blocks = [name for name, x in column.rows.blocks.items() if lies_inside(column.labels, x)]
    return request.written(factors=factors, blocks=blocks, units=[column.name])


def _as_blocks(column: Column, request: Request, factors: Factors, average: bool = True) -> str:
    """Write the call that compares the levels of `factors` within each label."""
    blocks = [name for name, x in column.rows.blocks.items() if not lies_inside(column.labels, x)]
    units = [column.name, *factors] if average and column.has_replicates(factors) else request.units
    written = request.written(factors=factors, blocks=[*blocks, column.name], units=units)
    return _if_it_fits(column, written)


def _if_it_fits(column: Column, written: str) -> str:
    labels, cells = count(column.labels), count(column.split_by(column.across))
    if labels + count(column.rows.cells) <= MAX_CELLS and cells <= MAX_OCCUPIED:
        return written
    return f"a mixed model ({MIXED_MODELS}), since there are too many blocks for this library"


def _blocks_inside_factors(rows: Rows, request: Request) -> Iterable[str]:
    for name, labels in rows.blocks.items():
        column = Column(name, rows, labels)
        if column.inside:
            blocks = [
                x for x in request.blocks if x != name and lies_inside(labels, rows.blocks[x])
            ]
            between = request.written(factors=column.inside, blocks=blocks, units=[name])
            yield (
                f"Caution: each {name!r} has only one {_and(column.inside)}, so those levels "
                f"cannot be compared within blocks. For them, {name!r} is a unit: use {between}."
            )


def _numbers_as_blocks(data: Observations, rows: Rows) -> Iterable[str]:
    """Speak of a block whose numbers are not laid out as the numbers of blocks would be."""
    for name, labels in rows.blocks.items():
        numbers = as_numbers(data.levels[name])
        if numbers is None or len(numbers) < 4:
            continue
        counter = are_consecutive(numbers) and numbers.min() in (0, 1)
        filled = count(grouping(labels, rows.cells)) / (len(numbers) * count(rows.cells))
        if is_even(labels) and (counter or filled >= 0.75):
            continue
        text = (
            f"{len(numbers)} numbers in {name!r} were taken as categories, in no order. If it is a "
            f"measurement (a covariate), {option_name('blocks')} is not the way to adjust for it. "
            f"{NO_COVARIATES}"
        )
        yield f"The {text}" if counter else f"Caution: the {text}"


def _and(names: Iterable[str]) -> str:
    return " and ".join(map(repr, names))
