"""The calculator's HTML: the table as it was read, and the results."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from hetanova_edu.browser.calculator.pictures import data_panel, intervals_panel
from hetanova_edu.data.cells import Cells
from hetanova_edu.display.tables import escape
from hetanova_edu.errors import InputError
from hetanova_edu.explore.address import max_q_query
from hetanova_edu.explore.marks import Panel
from hetanova_edu.files import CellError
from hetanova_edu.files.previews import Preview
from hetanova_edu.inference.groups import groups
from hetanova_edu.report.study import Study, html_list

ROWS = 6
PICTURE = '<div class="calculator-picture"></div>'  # The script draws the next panel here.


def table_html(table: Preview, error: InputError | None) -> str:
    """Show the first rows under their names, and mark the cell that an error is about."""
    faulty = (error.line, error.column) if isinstance(error, CellError) else (None, None)
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in ["line", *table.names])
    rows = []
    for i, (line, entries) in enumerate(zip(table.lines, table.rows, strict=True)):
        if i < ROWS or line == faulty[0]:
            row = f'<th scope="row">{line}</th>'
            for name, entry in zip(table.names, entries, strict=True):
                mark = ' aria-invalid="true"' if (line, name) == faulty else ""
                row += f"<td{mark}>{escape(entry)}</td>"
            rows.append(f"<tr>{row}</tr>")
    return (
        f'<table class="dataframe"><thead><tr>{head}</tr></thead><tbody>{"".join(rows)}</tbody>'
        f"</table><p>This shows {len(rows)} of {table.n_rows:,} rows. The choices below began as "
        "a guess: correct any that are wrong.</p>"
    )


def results(study: Study, warned: Iterable[str], file_name: str) -> dict[str, Any]:
    """Return the results as HTML, and the panels to draw in it."""
    parts = study.html()
    cautions = parts["cautions"] + html_list(x for x in warned if x not in study.cells.notes)
    panels: list[Panel] = [data_panel(study.summary().table, *groups(study.cells))]
    comparisons = ""
    for comparison, section in zip(study.comparisons, study.family_sections(), strict=True):
        panels.append(intervals_panel(comparison.columns))
        comparisons += PICTURE + section.to_html(most_rows=None)
    if not comparisons:
        comparisons = (
            "<p>No test found a difference to follow up. For intervals, use “Compare”.</p>"
        )
    code = f"<pre>{escape(study.code(file_name))}</pre>"
    html = [
        "<h2>Results</h2>",
        f'<div class="calculator-cautions">{cautions}</div>' if cautions else "",
        f'<div class="calculator-paragraph">{parts["write_up"]}</div>',
        f"<h3>The data</h3>{PICTURE}{parts['summary']}{parts['read']}",
        f"<h3>Is there any difference?</h3>{parts['tests']}",
        f"<h3>Which groups differ?</h3>{comparisons}{_explorer_link(study.cells)}",
        _fold("Effect sizes", parts["effects"]),
        _fold("The worked solution", parts["solution"]),
        _fold("The Python that repeats this", code),
    ]
    return {"result": "".join(html), "panels": panels}


def _fold(title: str, content: str) -> str:
    return f'<details class="fold"><summary>{title}</summary>{content}</details>' if content else ""


def _explorer_link(cells: Cells) -> str:
    """Link to max-q, where it can show this design. The address holds no measurement or label."""
    if cells.layout.occupied or not np.all(cells.var > 0):
        return ""
    try:
        query = max_q_query(cells.n, [float(f"{x:.3g}") for x in cells.var / cells.var.min()])
    except InputError:
        return ""
    return (
        f'<p class="calculator-entry"><a href="gallery/max_q.html?{escape(query)}" target="_blank">'
        "See how each method behaves with your sizes and variances</a>. That link holds only the "
        "sizes and the ratios of the variances.</p>"
    )
