"""From the rows that were read to the values that are analysed: logs, units, and the checks."""

from dataclasses import replace

import numpy as np

from hetanova_edu.data.checks import values
from hetanova_edu.data.checks.design_advice import design_notes
from hetanova_edu.data.checks.rows import Rows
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
    readings: Observations, data: Observations, request: Request, unit: Ints | None
) -> list[str]:
    """Run every check. Far values are sought among the readings, so that they have a line."""
    notes = design_notes(data, Rows.of(data, request), request)
    far = values.far_values(readings, request)
    # Rows that belong together can look skewed, so the design must be settled first.
    settled = not any(note.startswith("Caution") for note in notes)
    if unit is not None:
        skew = values.skewness(data, request, []) if settled and not far else 0
    else:
        skew = values.skewness(data, request, far) if settled else 0
    logs_help = bool(far or skew > 0) and _logs_look_normal(readings, request, unit)
    if far:
        caution = values.far_value_caution(readings, request, far)
        notes.insert(0, f"{caution} {values.log_advice()}" if logs_help and not skew else caution)
    if skew:
        notes.append(values.skew_caution(skew, logs_help))
    return notes


def _logs_look_normal(readings: Observations, request: Request, unit: Ints | None) -> bool:
    if request.transform or readings.values.min() <= 0:
        return False
    request = replace(request, transform="log")
    logs, data = prepare(readings, request, unit)
    return not values.far_values(logs, request) and not values.skewness(data, request, [])
