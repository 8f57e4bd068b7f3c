"""What the calculator takes. A phone has little memory, and the command has no such limits."""

import math

from hetanova_edu.data.cells import Cells
from hetanova_edu.errors import InputError

MOST_BYTES = 1_000_000
MOST_GROUPS = 40
INSTEAD = "The command “hetanova analyze” takes much more."

TOO_LARGE = f"This page takes up to {MOST_BYTES / 1e6:g} MB of data. {INSTEAD}"
NOT_TEXT = (
    "That is a workbook, or another program's own file. Open it there, copy its cells and paste "
    "them here; or save it as CSV."
)


def check_size(cells: Cells) -> None:
    """Refuse a design whose comparisons would take too long, or fill too many screens."""
    groups = math.prod(len(cells.levels[factor]) for factor in cells.factors)
    if groups > MOST_GROUPS:
        raise InputError(
            f"These factors make {groups} groups, and this page takes up to {MOST_GROUPS}. Is a "
            f"measurement ticked as a factor? {INSTEAD}"
        )
