"""What every plot does around its marks: find an Axes, label it, and add a title and a key.

Lengths are in points, 72 to the inch.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator, ScalarFormatter

from hetanova_edu.display.numbers import number
from hetanova_edu.display.palette import GREY, INK
from hetanova_edu.display.plots.keys import Key, add_heading
from hetanova_edu.display.plots.lettering import make_literal, width, wrap
from hetanova_edu.display.plots.theme import FAINT, RC, style
from hetanova_edu.errors import InputError

WIDTH, HEIGHT = 460.0, 215.0  # The usual plotting area, inside its labels.
SMALLEST = 6.5  # No label is set smaller.


class Canvas:
    """An Axes, and the size of its plotting area. If the figure is our `own`, that may change."""

    def __init__(self, ax: Axes, own: bool, width: float, height: float) -> None:
        self.ax, self.own, points = ax, own, 72 / ax.figure.dpi
        self.width = width if own else ax.bbox.width * points
        self.height = height if own else ax.bbox.height * points

    def columns(self, labels: Sequence[str], notes: Sequence[str] | None = None) -> None:
        """Label x = 0, 1, 2…: level if there is room, else turned, else only every so many."""
        count = len(labels)
        if self.own:
            self.width = min(max(self.width, 11.0 * count), 1100)
        slot = self.width / count
        unbroken = [*(word for label in labels for word in label.split()), *(notes or [""])]
        longest = max(width(label, 9) for label in labels)
        level = max(longest / 3.5, *(width(word, 9) for word in unbroken)) <= slot - 5
        look: dict[str, Any] = {"fontsize": 9 if slot >= 11 else 8}
        if level:
            texts, joint = [wrap(label, slot - 5, 9, 9) for label in labels], "\n"
            if max(map(width, texts)) <= slot - 5 and slot > 42:
                look = {"fontsize": 10}
        else:
            lines = min(max(int(slot / 17), 1), 3)
            room = min(self.width / 3, 170)
            texts, joint = [wrap(label, room, 9, lines) for label in labels], ", "
            if slot >= 17 and self.ax.xaxis.get_ticks_position() != "top":
                look |= {"rotation": 50, "rotation_mode": "anchor", "ha": "right"}
            else:
                look |= {"rotation": 90}
        if notes:
            texts = [text + joint + note for text, note in zip(texts, notes, strict=True)]
        step = math.ceil(9 / slot)
        self.ax.set_xticks(range(0, count, step), texts[::step], **look)
        self.ax.set_xlim(-0.5, count - 0.5)

    def rows(self, labels: Sequence[str], pitch: float = 22) -> bool:
        """Label y = 0, 1, 2… from the top down, and say whether every row got its label."""
        count = len(labels)
        self.ax.set_ylim(count - 0.4, -0.6)
        self.ax.tick_params(axis="y", length=0, pad=6)
        self.ax.spines["left"].set_visible(False)
        if count > (120 if self.own else self.height / SMALLEST):
            self.ax.set_yticks([])
            self.height = 380 if self.own else self.height
            return False
        room = 290 if self.own else 0.55 * self.width
        if self.own:
            breaks = max(wrap(label, room, lines=3).count("\n") for label in labels)
            pitch = max(pitch, 13 * breaks + 17) if breaks else pitch
            self.height = min(max(count * pitch, 70), 1800)
        slot = self.height / count
        size = min(max(slot / (1.2 if self.own else 1.6), SMALLEST), 10)
        texts = [wrap(label, room, size, min(max(int(slot / 13), 1), 3)) for label in labels]
        self.ax.set_yticks(range(count), texts, fontsize=size)
        widest = max(width(text, size) for text in texts)
        self.width = max(self.width + 35 - widest, 0.75 * self.width)
        return True

    def margin(self, texts: Sequence[str], **look: Any) -> None:
        """Write a text to the right of each row."""
        look |= {"xycoords": ("axes fraction", "data"), "textcoords": "offset points"}
        for row, text in enumerate(texts):
            self.ax.annotate(text, (1, row), (8, 0), va="center_baseline", **look)

    def numbers(self, axis: Axis) -> None:
        """Write an axis's numbers in full: an offset such as +1e8 in a corner gets overlooked."""

        def in_full(value: float, _: int) -> str:
            return number(value, float(np.ptp(axis.get_view_interval())), 2).replace("-", "−")

        low, high = sorted(axis.get_view_interval())
        largest, span = max(abs(low), abs(high)), high - low
        if 1e-4 < largest < min(1e15, 1e9 * span):
            plain = ScalarFormatter(useOffset=False, useMathText=False, usetex=False)
            plain.set_scientific(False)
            axis.set_major_formatter(plain)
        else:
            axis.set_major_formatter(FuncFormatter(in_full))
        digits = len(number(largest, span, 2))
        fit = self.width / (7 * digits + 22) if axis is self.ax.xaxis else self.height / 26
        axis.set_major_locator(MaxNLocator(min(max(int(fit), 2), 9), steps=[1, 2, 5, 10]))

    def log_x(self) -> None:
        """Make the x axis logarithmic, with its numbers in full."""
        self.ax.set_xscale("log")
        self.ax.xaxis.set_major_locator(LogLocator(numticks=9))
        self.ax.xaxis.set_minor_locator(NullLocator())
        self.ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: number(value)))

    def ratio_x(self) -> None:
        """Label an x axis whose values are logarithms with the ratios that they stand for."""
        low, high = np.exp(np.clip(self.ax.get_xlim(), -600, 600))
        subs = (1, 2, 5) if high < 300 * low else (1,)
        locator = MaxNLocator(6) if high < 5 * low else LogLocator(subs=subs, numticks=9)
        ratios = [x for x in locator.tick_values(low, high) if low <= x <= high]
        self.ax.set_xticks(np.log(ratios), [f"{ratio:.10g}" for ratio in ratios])

    def label(self, x: str = "", y: str = "") -> None:
        """Name the axes."""
        self.ax.set_xlabel(wrap(x, self.width, 11), color=INK, fontsize=11)
        self.ax.set_ylabel(wrap(y, self.height + 30, 11), color=INK, fontsize=11)

    def finish(self, title: str, key: Key, key_title: str = "") -> None:
        """Add the title and the key, and make our own figure just large enough for everything."""
        ax, figure = self.ax, self.ax.figure
        make_literal(ax)
        add_heading(ax, title, key, key_title, max(self.width, 150))
        if self.own and isinstance(figure, Figure):
            area = np.array([self.width, self.height]) / 72
            figure.set_size_inches(*area / ax.get_position().size)
            used = figure.get_tightbbox()
            figure.set_size_inches(used.width + 0.1, used.height + 0.1)


@contextmanager
def canvas(ax: Axes | None, width: float = WIDTH, height: float = HEIGHT) -> Iterator[Canvas]:
    """Draw in the book's style, on `ax` or else on one new figure. End with `Canvas.finish`."""
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(
            f"ax must be one matplotlib Axes, not {type(ax).__name__}. "
            "To choose a kind of plot, name the argument: plot(kind=...)."
        )
    figure = None
    if ax is None:
        import matplotlib.pyplot as plt

        figure = plt.figure(facecolor="white", layout="constrained")
    try:
        with style():
            ax = figure.add_subplot() if figure else ax
            assert ax is not None
            _pin_style(ax)
            yield Canvas(ax, figure is not None, width, height)
    except BaseException:
        if figure:  # Or a notebook would show half a plot under the error.
            plt.close(figure)
        raise


def _pin_style(ax: Axes) -> None:
    """Set on the Axes what matplotlib would otherwise look up on drawing, after `style` ends."""
    ax.set_facecolor("white")
    ax.set_axisbelow(True)
    ax.grid(False)
    ax.minorticks_off()
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set(color=GREY, linewidth=0.8)
    ax.tick_params(color=GREY, labelcolor=INK, labelsize=10, labelfontfamily=RC["font.family"])
    ax.tick_params(direction="out", length=3.5, width=0.8, top=False, right=False)
    ax.tick_params(grid_color=FAINT, grid_linewidth=0.8, grid_linestyle="-")
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_major_ticks(12)
