"""Plots and tables that live inside the page, each with a link that saves it as a file."""

import base64
import html
import io
import re
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import escape
from hetanova_edu.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def figure(draw: Callable[[], "Axes"], caption: str, name: str) -> str:
    """Draw a plot into an HTML figure; if these data cannot give it, say why instead."""
    import matplotlib as mpl
    import matplotlib.pyplot as plt
    from matplotlib.figure import Figure

    mpl.use("agg")  # No window is wanted, and there may be no screen.
    before, svg = set(plt.get_fignums()), io.StringIO()
    try:
        with warnings.catch_warnings():
            # Labels stay text, so a script that matplotlib's font lacks is left to the browser.
            warnings.filterwarnings("ignore", "Glyph")
            drawn = draw().figure
            assert isinstance(drawn, Figure)
            with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
                drawn.savefig(svg, format="svg", metadata={"Date": None})
    except InputError as error:
        return f'<p class="aside">{escape(error)}</p>'
    finally:
        for number in set(plt.get_fignums()) - before:
            plt.close(number)
    address = _address("image/svg+xml", NOT_XML.sub("\ufffd", svg.getvalue()))
    width, alt = round(100 * drawn.get_figwidth()), html.escape(caption.partition(". ")[0])
    return (
        f'<figure><img src="{address}" width="{width}" alt="{alt}">'
        f"<figcaption>{escape(caption)} {_link(address, f'{name}.svg')}</figcaption></figure>"
    )


def csv_link(table: Table, name: str) -> str:
    """Offer a table with every digit. Excel needs the byte-order mark to read it as UTF-8."""
    address = _address("text/csv;charset=utf-8", f"\ufeff{table.to_csv()}")
    return f'<p class="aside">{_link(address, f"{name}.csv")}</p>'


def _address(kind: str, content: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content.encode('utf-8', 'replace')).decode()}"


def _link(address: str, file_name: str) -> str:
    return f'<a download="{file_name}" href="{address}">Download {file_name}</a>'
