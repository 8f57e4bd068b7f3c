"""From the rows that were read to the values that are analysed: logs, units, and the checks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hetanova_edu.data.checks import values
from hetanova_edu.data.checks.design_advice import design_notes
from hetanova_edu.data.checks.rows import Rows, by_cell, sample, with_extremes
from hetanova_edu.data.observations import Observations
from hetanova_edu.data.request import Request
from hetanova_edu.data.units import average_units
from hetanova_edu.errors import InputError, option
from hetanova_edu.numerics.arrays import Ints


def prepare(
    read: Observations, request: Request, unit: Ints | None
) -> tuple[Observations, Observations]:
    """Return the readings on the scale that was asked for, and then one value for each unit."""
    readings = take_logs(read) if request.transform else read
    return readings, readings if unit is None else average_units(readings, request, unit)


def take_logs(data: Observations) -> Observations:
    """Replace the values by their natural logarithms."""
    if (bad := np.flatnonzero(data.values <= 0)).size:
        more = f" Neither are {len(bad) - 1:,} more." if len(bad) > 1 else ""
        raise InputError(
            f"{option('transform', 'log')} needs values above zero, and {data.values[bad[0]]:g} "
            f"({data.place(int(bad[0]))}) is not.{more} Adding a constant would make the ratios "
            "depend on your choice of it. Analyse the values as they are or, if they are counts, "
            "use a model for counts, such as statsmodels' GLM or R's glm."
        )
    return replace(data, values=np.log(data.values))


def check(
    readings: Observations,
    data: Observations,
    request: Request,
    unit: Ints | None,
    cells: Sequence[Ints],
) -> list[str]:
    """Run every check on what `prepare` returned. `cells` has each cell's positions in `data`."""
    # Far values are sought among the readings, since only those have a line.
    reading_cells = cells if unit is None else by_cell(readings, request)
    searched = with_extremes(sample(reading_cells), readings.values, reading_cells)
    far, chosen = values.far_values(readings, request, searched), sample(cells)
    rows = Rows.of(data, request, chosen)
    if unit is None:  # One wrong value could hide the design, or pass for skew.
        rows = rows.without(far)
    notes, skew = design_notes(data, rows, request), 0.0
    # Rows that belong together can look skewed, so the design must be settled first.
    if not any(note.startswith("Caution") for note in notes) and (unit is None or not far):
        skew = values.skewness(rows)
    logs_help = False
    if (far or skew > 0) and not request.transform and readings.values.min() > 0:
        logged = replace(request, transform="log")
        logs, averaged = prepare(readings, logged, unit)
        skew_of_logs = values.skewness(Rows.of(averaged, logged, chosen))
        logs_help = not skew_of_logs and not values.far_values(logs, logged, searched)
    if far:
        caution = values.far_value_caution(readings, request, far)
        notes.insert(0, f"{caution} {values.log_advice()}" if logs_help and not skew else caution)
    if skew:
        notes.append(values.skew_caution(skew, logs_help))
    return notes
