"""Read data as people keep it, from a file, a DataFrame or a mapping.

A file becomes a `Grid` of cells (`text`, `delimited`, `spaced`, `workbook`), the grid a `Table` of
named columns (`header`, `extract`, `summary_rows`), and those `Observations` (`long`, `wide`).
"""

from hetanova_edu.data.observations import Observations
from hetanova_edu.files.frames import read_table
from hetanova_edu.files.long import read_long
from hetanova_edu.files.source import read_rows
from hetanova_edu.files.wide import read_wide

__all__ = ["Observations", "read_long", "read_rows", "read_table", "read_wide"]
