"""What every method needs from the data, and the notes on the data that go under a result."""

from collections.abc import Iterable

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.errors import InputError, alpha_mix_up, option, warn
from hetanova_edu.methods.base import Method


def check_cells(cells: object) -> None:
    """Catch raw data passed where summaries are expected."""
    if isinstance(cells, str) and "~" in cells:
        raise InputError(
            "There are no formulas here. Name the columns when you summarise the data, as in "
            'he.Cells.from_data(data, "y", ["A", "B"]) for y ~ A*B, and pass the result.'
        )
    if not isinstance(cells, Cells):
        raise InputError(
            f"Expected Cells, not a {type(cells).__name__}. Summarise the data first, as in "
            'he.Cells.from_data(data, "response", "factor").'
        )


def check_variances(cells: Cells, method: type[Method]) -> None:
    """Refuse data that lack the variances which a method needs."""
    if cells.mse == 0:
        where = f"within every {cells.layout.unit} ({cells.layout.name_cells(cells.n > 0)})"
        fault = "fits the model exactly" if cells.layout.occupied else f"is constant {where}"
        raise InputError(
            f"The response {fault}, so there is no error variance to judge differences against. "
            "Check for rounded or copied values."
        )
    if not method.pooled and not cells.blocks and np.isnan(cells.var).all():
        raise InputError(
            f"{method.name} needs each {cells.layout.unit}'s own variance, but these summaries "
            "give only the pooled MSE. Give var, sd or se. If the variances can be taken as equal, "
            f"use a method that pools them, such as {option('method', 'tukey')} or the F test."
        )


def undefined(cells: Cells, name: str, what: str) -> InputError:
    """Build the error for a statistic whose standard error is zero."""
    if cells.blocks:
        return InputError(
            f"{name} cannot compute {what}: the difference is the same in every block, which makes "
            "its standard error zero. Check for rounded or copied values."
        )
    return InputError(
        f"{name} cannot compute {what}: the response is constant in "
        f"{cells.layout.name_cells(cells.var == 0)}, which makes a standard error zero. Check for "
        "rounded or copied values, or leave those levels out."
    )


def data_notes(cells: Cells, method: Method) -> list[str]:
    """Return the footer's lines about the data, and warn of a constant cell."""
    notes = [method.assumptions()]
    if method.pooled:
        notes.append(cells.layout.assumption())
    notes += [method.caveat, *cells.notes]
    if method.alpha > 0.5:
        notes.append(f"Caution: {alpha_mix_up(method.alpha)}")
    # In a model with blocks, two equal values in one small cell are common and harmless.
    if (constant := cells.var == 0).any() and not cells.layout.occupied:
        effect = "lowers the pooled variance" if method.pooled else "treats its mean as exact"
        message = (
            f"The response is constant in {cells.layout.name_cells(constant)}, which {effect}."
        )
        warn(message)
        notes.append(f"Caution: {message[0].lower()}{message[1:]}")
    return [*filter(None, notes), *method.cautions()]


def cautions_among(cells: Cells, methods: Iterable[Method], notes: Iterable[str]) -> list[str]:
    """Return, once each, all that should be read before a result is trusted."""
    caveats = [method.caveat for method in methods]
    found = [note for note in notes if note.startswith("Caution") or note in caveats]
    return list(dict.fromkeys([*cells.cautions, *found]))
