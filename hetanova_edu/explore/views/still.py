"""A frame as one matplotlib picture, for print, graders, slides and saved notebooks."""

import base64
import io
import textwrap
from html import escape
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, TransformedBbox

from hetanova_edu.display.palette import INK
from hetanova_edu.explore.definition import Frame
from hetanova_edu.explore.marks import WIDTH, Mark, Panel, Style
from hetanova_edu.explore.views import asset

DPI = 144  # One pixel to a unit of the marks, which is half a point.
LINE = 38


def png(frame: Frame) -> bytes:
    """Return the frame as a PNG file, the same whatever matplotlib style is in force."""
    buffer = io.BytesIO()
    with matplotlib.style.context("default"):
        draw(Figure(), frame).savefig(buffer, format="png", dpi=DPI)
    return buffer.getvalue()


def output(question: str, frame: Frame) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return a notebook's output that shows the picture, and says how to make it move."""
    image = base64.b64encode(png(frame)).decode("ascii")
    alt = " ".join(panel.description for panel in (frame.design, *frame.panels) if panel)
    html = (
        f'<div class="hx-still"><p><b>{escape(question)}</b> This is a still picture. To get its '
        "sliders, click the cell above and press Shift+Enter. If that gives a NameError, the cells "
        "before it have to run first: choose Run ▸ Run All Cells.</p>"
        f'<img src="data:image/png;base64,{image}" alt="{escape(alt)}" width="{WIDTH}">'
        f"<style>{asset('still.css')}</style></div>"
    )
    data = {"text/html": html, "image/png": image, "text/plain": f"{question}\n{frame.sentence}"}
    return data, {"image/png": {"width": WIDTH, "alt": alt}}


def draw(figure: Figure, frame: Frame) -> Figure:
    """Set the panels two abreast, each in the shorter column, and then the design and sentence."""
    panels = [panel for panel in (*frame.panels, frame.design) if panel]
    ax, ends = figure.add_axes((0, 0, 1, 1)), [10] * min(len(panels), 2)
    for panel in panels:
        column = ends.index(min(ends))
        _panel(ax, panel, column * WIDTH, ends[column])
        ends[column] += panel.height + 10
    if max(ends) - min(ends) > 5 * LINE:  # There is room at the foot of the shorter column.
        column, columns, top = ends.index(min(ends)), 1, min(ends)
    else:
        column, columns, top = 0, len(ends), max(ends)
    lines = tuple(textwrap.wrap(frame.sentence, 51 * columns))
    x, y = (20 + WIDTH * column,) * len(lines), top + LINE * np.arange(1, len(lines) + 1)
    _mark(ax, Mark(Style("text", INK, size=27), x, tuple(y), lines), 0, 0)
    height = max(*ends, y[-1] + LINE)
    ax.set(xlim=(0, len(ends) * WIDTH), ylim=(height, 0))
    ax.set_axis_off()
    figure.set_size_inches(len(ends) * WIDTH / DPI, height / DPI)
    return figure


def _panel(ax: Axes, panel: Panel, left: int, top: int) -> None:
    box = Bbox(np.reshape(panel.box, (2, 2)).T + np.array([left, top]))
    for mark in panel.marks:
        for artist in _mark(ax, mark, left, top):
            artist.set_zorder(1)  # In the order drawn, as in a browser.
            if mark.style.shape in ("line", "steps"):
                artist.set_clip_box(TransformedBbox(Bbox(np.sort(box, axis=0)), ax.transData))


def _mark(ax: Axes, mark: Mark, left: int, top: int) -> list[Any]:
    style, x, y = mark.style, np.add(mark.x, left), np.add(mark.y, top)
    paint: dict[str, Any] = {"color": style.color, "alpha": style.opacity}
    if style.shape == "text":
        upright = style.align == "upright"
        paint |= {"ha": "center" if upright else style.align, "rotation": 90 if upright else 0}
        paint |= {"size": style.size / 2, "weight": 700 if style.bold else 400, "va": "center"}
        places = zip(x, y, mark.texts, strict=True)
        return [ax.text(*each, parse_math=False, **paint) for each in places]
    if style.shape in ("dots", "diamonds"):
        paint |= {"mew": style.width / 2, "mfc": "none" if style.width else style.color}
        marker, size = ("o", style.size) if style.shape == "dots" else ("D", 0.7 * style.size)
        return ax.plot(x, y, marker, markersize=size, **paint)
    if style.shape == "steps":
        x, y = np.repeat(x, 2), np.r_[y[0], np.repeat(y[1:], 2), y[0]]
    elif style.shape != "line":  # A column for each segment or box.
        x, y = x.reshape(-1, 2).T, y.reshape(-1, 2).T
        x, y = (x[[0, 1, 1, 0, 0]], y[[0, 0, 1, 1, 0]]) if style.shape == "boxes" else (x, y)
    if not style.width:
        return ax.fill(x, y, linewidth=0, **paint)
    paint |= {"linestyle": (0, (2.5, 2)) if style.dashed else "-", "solid_capstyle": "butt"}
    return ax.plot(x, y, linewidth=style.width / 2, **paint)
