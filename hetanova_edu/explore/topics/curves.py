"""Curves against the slider last moved, with the present setting marked."""

from typing import Any

from hetanova_edu.display.palette import GREY, METHOD_COLORS
from hetanova_edu.explore.definition import Sweep
from hetanova_edu.explore.experiments import short_name
from hetanova_edu.explore.plot import Axis, Plot

TICKS = (0.01, 0.03, 0.1, 0.25, 0.5, 1, 2, 4, 8, 16, 50, 100, 300, 1000)
SIZE_TICKS = (1, 2, 3, 5, 10, 20, 50, 100, 300, 1000)


def curve_plot(title: str, sweep: Sweep, y: Axis, *, log: bool = True, height: int = 630) -> Plot:
    """Start a panel whose horizontal axis spans the slider's stops."""
    low, *_, high = stops = list(sweep.slider.options)
    ticks = TICKS if low < 1 else SIZE_TICKS
    x = Axis(low, high, sweep.slider.axis, stops if len(stops) < 7 else ticks, True)
    plot = Plot(title, x if log else Axis(0, high, x.label), y, top=150, height=height)
    plot.rule(GREY, x=sweep.slider.value, width=14, opacity=0.16)
    return plot


def curve(plot: Plot, sweep: Sweep, y: Any, now: float, color: str, dashed: bool = False) -> None:
    """Draw the values at the stops that are known, and mark the present one."""
    width = 4 if dashed else 5
    plot.draw("line", list(sweep.results), y, color, width=width, dashed=dashed, pin=True)
    plot.draw("dots", sweep.slider.value, now, color, size=9, width=3.5 if dashed else 0, pin=True)


def rate_curves(plot: Plot, sweep: Sweep, now: Any, field: str) -> None:
    """Draw each method's rate, from a field of the results."""
    rates = getattr(now, field)
    for key, rate in rates.items():
        values = [getattr(each, field)[key].value for each in sweep.results.values()]
        with plot.of_method(key):
            curve(plot, sweep, values, rate.value, METHOD_COLORS[key])
            plot.readout(len(rates), short_name(key), rate.percent, METHOD_COLORS[key], rate.margin)
            plot.describe(f"{short_name(key)} is at {rate.percent}.")
