"""Error rates and critical values as curves against a slider, and the two histograms of max-q."""

from functools import lru_cache
from typing import Any

import numpy as np

from hetanova_edu.display.palette import BLUE, GREY, INK, METHOD_COLORS, VERMILION
from hetanova_edu.explore.definition import Sweep
from hetanova_edu.explore.experiments import short_name
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.plot import SMALL_TYPE, Axis, Plot, axis_limit
from hetanova_edu.explore.topics.curves import curve, curve_plot, rate_curves
from hetanova_edu.explore.topics.long_run import BINS, LongRun, MaxQ, density, one_bootstrap
from hetanova_edu.methods.balanced import balanced
from hetanova_edu.numerics.arrays import Floats

PANEL_METHODS = {"critical": ("tukey", "pb"), "tukey": ("tukey",), "bootstrap": ("pb",)}


def error_panel(_: object, now: LongRun, sweep: Sweep, printed: Any = lambda _: {}) -> Panel:
    """Draw each method's Type-I error, and as a diamond any that is `printed` for the design."""
    alpha, papers = now.design.alpha, printed(now.design)
    most = max(rate.value for each in sweep.results.values() for rate in each.rates.values())
    top = axis_limit(1.12 * max(most, alpha), (0.12, 0.25, 0.35, 0.5, 1.12))
    plot = curve_plot("Type-I error: any false difference", sweep, Axis(0, top, form="{:.0%}"))
    plot.rule(INK, y=alpha, dashed=True)
    plot.note(f"dashes: the promised {alpha:.0%}", GREY, size=SMALL_TYPE)
    if papers:
        plot.note("◇ as printed in a paper", GREY, row=1, size=SMALL_TYPE)
    rate_curves(plot, sweep, now, "rates")
    for key, value in papers.items():
        with plot.of_method(key):
            plot.draw("diamonds", sweep.slider.value, value, METHOD_COLORS[key], size=17, width=3)
            plot.describe(f"A paper prints {value:.1%} for {short_name(key)}.")
    return plot.panel(f"Type-I error against {sweep.slider.axis}.")


def critical_panel(_: object, now: LongRun, sweep: Sweep) -> Panel:
    """Draw the critical value that each method uses beside the one that it needs."""
    row = {key: [each.max_q[key] for each in sweep.results.values()] for key in now.max_q}
    values = [value for found in row.values() for q in found for value in (q.needs, *q.uses)]
    low = 1 / axis_limit(1 / min(values), (1 / 2, 2 / 3, 1, 2, 5))
    top = axis_limit(1.08 * max(values), (3, 4, 5.5, 8, 15, 40))
    ticks = (1, 1.5, 2, 2.5, 3, 4, 5, 8) if top / low < 6 else (0.2, 0.5, 1, 2, 4, 8, 15, 40, 100)
    plot = curve_plot("Critical value: used and needed", sweep, Axis(low, top, "", ticks, True))
    stops = list(sweep.results)
    for (key, q), name in zip(now.max_q.items(), ("Tukey uses", "PB uses"), strict=True):
        least, middle, most = zip(*(each.uses for each in row[key]), strict=True)
        color = METHOD_COLORS[key]
        with plot.of_method(key):
            if least != most:
                plot.note("band: 8 in 10 samples", GREY, size=SMALL_TYPE)
                plot.draw("line", stops + stops[::-1], least + most[::-1], color, opacity=0.18)
            curve(plot, sweep, [each.needs for each in row[key]], q.needs, color, dashed=True)
            curve(plot, sweep, middle, q.uses[1], color)
            plot.readout(4, name, q.used, color)
            plot.readout(4, "and needs", f"{q.needs:.2f}", color, swatch="dashes")
            plot.describe(f"{name} {q.used} and needs {q.needs:.2f}.")
    return plot.panel(f"Critical values against {sweep.slider.axis}.")


def tukey_panel(_: object, now: LongRun) -> Panel:
    """Set the pooled max-q's true distribution against the studentized range."""
    q, df = now.max_q["tukey"], sum(now.design.n) - len(now.design.n)
    t, assumed = _assumed(now.levels, df, q.limit)
    plot = _histogram("Tukey–Kramer: one pooled variance", q, "what Tukey assumes", VERMILION)
    beyond = f"{now.rates['tukey'].percent} lie beyond it"
    words = _tail(plot, q, q.density, q.uses[1], beyond, VERMILION)
    plot.draw("line", t, assumed, VERMILION, width=5)
    return plot.panel(f"The pooled max-q's true distribution, and Tukey's curve: {words}.")


def bootstrap_panel(s: Any, now: LongRun) -> Panel:
    """Set one sample's bootstrap distribution against the true one that it estimates."""
    q, (draws, critical) = now.max_q["pb"], one_bootstrap(now.design, s.sample)
    plot = _histogram("Bootstrap (PB): separate variances", q, "draws from one sample", BLUE)
    drawn, beyond = density(draws, q.limit), f"{now.design.alpha:.0%} of draws lie beyond it"
    words = _tail(plot, q, drawn, critical, beyond, BLUE)
    plot.draw("steps", np.linspace(0, q.limit, BINS + 1), [0, *drawn], BLUE, width=3.5)
    return plot.panel(f"Max-q's true distribution, and one sample's bootstrap: {words}.")


def _histogram(title: str, q: MaxQ, belief: str, color: str) -> Plot:
    x = Axis(0, q.limit, "max-q: the largest |difference| / SE")
    y = Axis(0, axis_limit(1.02 * q.density.max(), (0.92, 1.4, 2.2, 4)), ticks=())
    plot = Plot(title, x, y, left=20, height=450, top=92)
    plot.key(("true distribution", GREY, "area"), (belief, color, "line"))
    edges = np.linspace(0, q.limit, BINS + 1)
    plot.draw("steps", edges, [0, *q.density], GREY, opacity=0.35, pin=True)
    return plot


def _tail(plot: Plot, q: MaxQ, heights: Floats, critical: float, beyond: str, color: str) -> str:
    """Colour what lies beyond the critical value, and say how much does."""
    edges = np.maximum(np.linspace(0, q.limit, BINS + 1), critical)
    plot.draw("steps", edges, [0, *heights], color, opacity=0.75)
    plot.draw("segments", critical, (0, 0.7 * plot.y.high), color, width=4, pin=True)
    plot.note(f"critical value {critical:.2f}", color, size=28, bold=True)
    plot.note(beyond, row=1)
    return f"the critical value is {critical:.2f}, and {beyond}"


@lru_cache(maxsize=512)
def _assumed(levels: int, df: int, limit: float) -> tuple[Floats, Floats]:
    """Return the density that Tukey assumes, which is the slope of his p-value."""
    t, tukey = limit * np.linspace(0, 1, 61) ** 1.3, balanced("tukey", levels, df, 0.05)
    return t, (tukey.p_value(t) - tukey.p_value(t + 1e-4)) / 1e-4
