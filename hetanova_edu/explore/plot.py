"""Lay out one panel: its title, key and axes, and marks placed by their data values."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.display.palette import GREY, INK
from hetanova_edu.explore.marks import WIDTH, Mark, Panel, Shape, Style

TYPE = 26  # The height of ordinary text.
SMALL_TYPE = 25  # Which is 12 pixels on a phone.
LETTER = 0.57 * TYPE  # The average width of a letter, in the widest of the usual fonts.
# A panel's height, the margins round its axes, and the size of its title, unless it gives others.
LAYOUT = {"height": 540, "left": 90, "right": 34, "top": 104, "bottom": 84, "size": 28}
SWATCHES: dict[str, dict[str, Any]] = {
    "line": {"shape": "segments", "width": 5},
    "dashes": {"shape": "segments", "width": 4, "dashed": True},
    "area": {"shape": "segments", "width": 20, "opacity": 0.35},
    "dot": {"shape": "dots", "size": 7},
    "diamond": {"shape": "diamonds", "size": 9, "width": 3},
}


class Axis(NamedTuple):
    """A scale. `ticks` are values, or a text for each value; by default, round numbers."""

    low: float
    high: float
    label: str = ""
    ticks: Sequence[float] | Mapping[Any, str] | None = None
    log: bool = False
    form: str = "{:g}"

    def texts(self) -> dict[float, str]:
        """Return the text of each tick that lies on the axis."""
        ticks = _round_numbers(self.low, self.high) if self.ticks is None else self.ticks
        if isinstance(ticks, Mapping):
            return dict(ticks)
        shown = (tick for tick in ticks if self.low <= tick <= self.high)
        return {tick: self.form.format(tick).replace("-", "−") for tick in shown}


class Plot:
    """A panel being drawn. Its margins are fixed, so that nothing jumps as a slider moves.

    Examples
    --------
    >>> plot = Plot("A title", Axis(0, 10), Axis(0, 1), left=100, right=100)
    >>> plot.draw("dots", [0, 5], 1, INK, size=6)
    >>> plot.panel("Two dots.").marks[-1].x
    (100, 400)
    """

    def __init__(self, title: str, x: Axis, y: Axis, **layout: int) -> None:
        height, left, right, top, bottom, size = {**LAYOUT, **layout}.values()
        self.y, self._axes, self._height = y, (x, y), height
        self._box = left, right, bottom, top = left, WIDTH - right, height - bottom, top
        ends = (np.log(axis[:2]) if axis.log else axis[:2] for axis in self._axes)
        self._limits = tuple(float(f"{end:.12g}") for pair in ends for end in pair)
        self._marks: list[Mark] = []
        self._readings: list[tuple[str, str]] = []
        self._method, self._key_end = "", 12
        self._write(10, 24, title, INK, size=size, bold=True)
        if ticks := y.texts():
            at = self._place(1, list(ticks))
            if not isinstance(y.ticks, Mapping):
                grid = Style("segments", GREY, 1.5, opacity=0.22, follows="y")
                self._add(grid, (left, right) * len(at), np.repeat(at, 2))
            labels = _text(GREY, align="right", follows="y")
            self._add(labels, [left - 12] * len(at), at, *ticks.values())
        if ticks := x.texts():
            at, under = self._place(0, list(ticks)), (bottom, bottom + 8) * len(ticks)
            rule = Style("segments", GREY, 2, follows="x")
            self._add(rule, (left, right, *np.repeat(at, 2)), (bottom, bottom, *under))
            labels = _text(GREY, align="center", follows="x")
            self._add(labels, at, [bottom + 27] * len(at), *ticks.values())
        self._write((left + right) // 2, bottom + 60, x.label, INK, align="center")
        self._write(20, (top + bottom) // 2, y.label, INK, align="upright")

    @contextmanager
    def of_method(self, key: str) -> Iterator[None]:
        """Make what is added meanwhile belong to a method, so that it is hidden with it."""
        self._method = key
        yield
        self._method = ""

    def describe(self, words: str) -> None:
        """Add a sentence about the present method to the panel's description."""
        self._readings.append((self._method, words))

    def draw(self, shape: Shape, x: ArrayLike, y: ArrayLike, color: str, **style: Any) -> None:
        """Add a mark; see `Style`. One number serves for all points, and NaN leaves one out."""
        xs, ys = np.asarray(x).ravel().tolist(), np.asarray(y).ravel().tolist()
        if len(xs) != len(ys):
            xs, ys = (xs * len(ys), ys) if len(xs) == 1 else (xs, ys * len(xs))
        points = [point for point in zip(xs, ys, strict=True) if not math.isnan(sum(point))]
        across, up = zip(*points, strict=True) if points else ((), ())
        mark, inside = Style(shape, color, follows="xy", **style), shape not in ("line", "steps")
        self._add(mark, self._place(0, across, inside), self._place(1, up, inside))

    def spans(self, shape: Shape, x: Any, y: Any, color: str, **style: Any) -> None:
        """Add segments or boxes from ``(x[0], y[0])`` to ``(x[1], y[1])``, which may be arrays."""
        ends = np.stack(np.broadcast_arrays(*x, *y), axis=-1)
        self.draw(shape, ends[..., :2].ravel(), ends[..., 2:].ravel(), color, **style)

    def rule(self, color: str, **style: Any) -> None:
        """Draw a line right across the axes, at the ``x`` or the ``y`` that is given."""
        x, y = style.pop("x", self._axes[0][:2]), style.pop("y", self.y[:2])
        self.draw("segments", x, y, color, **{"width": 2.5, **style})

    def label(self, x: Any, y: Any, texts: Sequence[str], color: str = INK, **style: Any) -> None:
        """Write a text at each point, which may lie outside the axes."""
        x, y = np.full(len(texts), x).tolist(), np.full(len(texts), y).tolist()
        style = {"align": "center", "follows": "xy", **style}
        self._add(_text(color, **style), self._place(0, x), self._place(1, y), *texts)

    def note(self, text: str, color: str = INK, row: int = 0, **style: Any) -> None:
        """Write in the top right corner, where it stays put while the picture moves."""
        self._write(self._box[1], self._box[3] + 16 + 34 * row, text, color, align="right", **style)

    def key(self, *entries: tuple[str, str, str]) -> None:
        """Name marks under the title: each entry is a text, a colour and one of `SWATCHES`."""
        for text, color, swatch in entries:
            x = self._key_end
            self._swatch(x, x + 30, 66, color, swatch)
            self._write(x + 40, 66, text, INK)
            self._key_end += 64 + round(LETTER * len(text))

    def readout(
        self,
        columns: int,
        name: str,
        number: str,
        color: str,
        remark: str = "",
        swatch: str = "line",
    ) -> None:
        """Fill the next column under the title with a name and its present number."""
        x, step = self._key_end, (WIDTH - 12) // max(columns, 3)
        self._write(x, 64, name, color, size=SMALL_TYPE)
        self._write(x, 98, number, color, size=31, bold=True)
        self._write(x + step - 16, 100, remark, GREY, size=SMALL_TYPE, align="right")
        self._swatch(x, x + step - 16, 121, color, swatch)
        self._key_end += step

    def panel(self, description: str) -> Panel:
        """Finish the panel."""
        marks, readings = tuple(self._marks), tuple(self._readings)
        return Panel(description, self._height, self._box, self._limits, marks, readings)

    def _place(self, side: int, values: Iterable[float], inside: bool = False) -> list[int]:
        """Turn data values into coordinates; `inside` moves those beyond an axis to its end.

        Most marks have a few points, for which plain Python is quicker than NumPy.
        """
        low, high = self._limits[2 * side : 2 * side + 2]
        start, end = self._box[2 * side : 2 * side + 2]
        least, most = (0, 1) if inside else (-9, 9)
        if self._axes[side].log:
            values = map(math.log, values)
        shares = [(value - low) / (high - low) for value in values]
        if shares and not least <= min(shares) <= max(shares) <= most:
            shares = [min(max(share, least), most) for share in shares]
        return [round(start + share * (end - start)) for share in shares]

    def _swatch(self, start: int, end: int, y: int, color: str, swatch: str) -> None:
        style = Style(color=color, **SWATCHES[swatch])
        x = (start, end) if style.shape == "segments" else ((start + end) // 2,)
        self._add(style, x, (y,) * len(x))

    def _write(self, x: int, y: int, text: str, color: str, **style: Any) -> None:
        if text:
            self._add(_text(color, **style), (x,), (y,), text)

    def _add(self, style: Style, x: Any, y: Any, *texts: str) -> None:
        if self._method:
            style = style._replace(method=self._method)
        self._marks.append(Mark(style, tuple(map(int, x)), tuple(map(int, y)), texts))


def _text(color: str, size: float = TYPE, **style: Any) -> Style:
    return Style("text", color, size=size, **style)


@lru_cache(maxsize=256)
def _round_numbers(low: float, high: float) -> list[float]:
    """Return multiples of 1, 2 or 5 times a power of ten, with at most six steps on the axis."""
    least = (high - low) / 6
    unit = 10.0 ** math.floor(math.log10(least))
    step = next(each * unit for each in (1, 2, 5, 10) if each * unit >= least * (1 - 1e-9))
    counts = range(math.floor(low / step), math.ceil(high / step) + 1)
    return [float(f"{count * step:.12g}") for count in counts]


def axis_limit(value: float, limits: Sequence[float]) -> float:
    """Return the first limit that holds `value`, so that an axis seldom changes as a slider moves.

    Examples
    --------
    >>> axis_limit(4.2, (6, 15)), axis_limit(7, (6, 15)), axis_limit(70, (6, 15))
    (6, 15, 150)
    """
    for limit in limits:
        if value <= limit:
            return limit
    return axis_limit(value, [10 * each for each in limits]) if np.isfinite(value) else limits[-1]
