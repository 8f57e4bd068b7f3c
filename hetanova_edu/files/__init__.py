"""Read data as people keep it, from a file, a DataFrame or a mapping, in four steps.

1. Decode the bytes to a `Grid` of cells: `source`, `text`, `delimited`, `spaced`, `workbook`.
2. Cut the `Table` out of it: `cut`, `header`, `extract`.
3. Give rows and columns their roles: `summary_rules`, `columns`, `layout`. Where the rules do not
   settle it, raise a `Question`.
4. Build `Observations`: `long`, `wide`.

A text file needs NumPy alone. pandas and the readers of other formats load when they are used.
"""

from hetanova_edu.files.frames import read_table
from hetanova_edu.files.long import read_long
from hetanova_edu.files.previews import preview
from hetanova_edu.files.questions import CellError, Question
from hetanova_edu.files.source import read_rows
from hetanova_edu.files.wide import read_wide

__all__ = ["CellError", "Question", "preview", "read_long", "read_rows", "read_table", "read_wide"]
