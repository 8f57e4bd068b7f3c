"""The flagship: group sizes and variances against max-q, its critical value and Type-I error."""

from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike

from hetanova_edu.explore.arguments import MOST_SAMPLES, whole_between
from hetanova_edu.explore.controls import Control, control, count_up, few, level, presets
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.marks import Panel
from hetanova_edu.explore.selection import Names
from hetanova_edu.explore.topics import groups, long_run, long_run_panels

PRESETS: dict[str, dict[str, tuple[Any, ...]]] = {
    "Equal variances": {"n": (5, 10, 20), "var": (1, 1, 1)},
    "Small groups noisy": {"n": (5, 10, 20), "var": (9, 4, 1)},
    "Large groups noisy": {"n": (5, 10, 20), "var": (1, 4, 9)},
    "Many small groups": {"n": (3, 3, 3, 4, 4, 4, 5, 5, 5, 5), "var": (1,) * 10},
    "Equal sizes, one noisy": {"n": (10,) * 10, "var": (9,) + (1,) * 9},
}


@dataclass(frozen=True)
class GroupsAndSample(groups.Groups):
    """`sample` numbers the one data set that is drawn and bootstrapped."""

    sample: int = 0


def max_q(
    n: ArrayLike = (5, 10, 20),
    var: ArrayLike = (9, 4, 1),
    *,
    alpha: float = 0.05,
    panels: Names = None,
    methods: Names = None,
) -> Explorer:
    """Move each group's size and variance, and watch max-q and the Type-I error respond.

    All true means are equal. Tukey–Kramer, Games–Howell and the parametric bootstrap each
    compare all pairs in the same simulated experiments.

    The presets "Equal variances", "Small groups noisy" and "Large groups noisy" have sizes 5, 10,
    20, with variances 1, 1, 1, or 9, 4, 1, or 1, 4, 9. "Many small groups" has ten of sizes 3 to 5
    with equal variances. "Equal sizes, one noisy" has ten of 10, one with variance 9 and nine 1.

    Parameters
    ----------
    n, var : array_like
        The size and the true variance of each of 2 to 10 groups. One number serves for all.
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"design"``, ``"error"``, ``"critical"``, ``"tukey"``,
        ``"bootstrap"``.
    methods : list of str, optional
        Show only these at first: ``"tukey"``, ``"games-howell"``, ``"pb"``, ``"pb-guarded"``.

    Examples
    --------
    >>> print(max_q(n=(5, 10, 20), var=(1, 4, 9)).sentence)
    With no real differences, Tukey–Kramer finds one in 1...% of experiments (far below the ...
    """
    start = GroupsAndSample(n, var, alpha, groups.asks_for_guard(methods))  # type: ignore[arg-type]
    return Explorer(DEFINITION, start, panels, methods)


def checked(s: GroupsAndSample) -> GroupsAndSample:
    """Return the setting, if it can be drawn."""
    sample = whole_between("sample", s.sample, 0, MOST_SAMPLES)
    return replace(groups.checked("max_q", s), sample=sample)


def controls(s: GroupsAndSample) -> list[Control]:
    """Offer any group's n and σ²."""
    return [
        presets(s, PRESETS),
        groups.count_slider(s),
        *groups.entries(s),
        groups.group_choice("Edit group", s, selects=True),
        *groups.sliders(s),
        groups.scale_slider(s),
        level(s),
        groups.guard_switch(s),
        count_up("New sample", "sample", needs=("design", "bootstrap")),
    ]


def page_controls(s: GroupsAndSample) -> list[Control]:
    """Offer the first group's n and σ² and, if the page opens on a preset, the others."""
    others = {(p["n"][1:], p["var"][1:]): str(i + 1) for i, p in enumerate(PRESETS.values())}
    rest = s.n[1:], s.var[1:]

    def change(
        old: GroupsAndSample, to: tuple[tuple[int, ...], tuple[float, ...]]
    ) -> GroupsAndSample:
        return replace(old, n=old.n[:1] + to[0], var=old.var[:1] + to[1])

    sizes = few(s.n[0], (2, 3, 4, 5, 7, 10, 15, 20, 50, 30))
    variances = few(s.var[0], (0.25, 0.5, 1, 2, 4, 9, 16, 25, 6))
    hidden = control("hidden", "", s, "others", others, value=rest, change=change)
    return [
        *([presets(s, PRESETS), hidden] if rest in others else []),
        *groups.sliders(s, sizes, variances),
        groups.scale_slider(s, (1, 2, 4, 10)),
        groups.guard_switch(s),
    ]


def design_panel(s: GroupsAndSample, now: long_run.LongRun) -> Panel:
    """Draw the populations, and the sample that is bootstrapped."""
    samples = [long_run.standard_sample(s.sample, *each) for each in enumerate(now.design.n)]
    more = f"; sample {s.sample + 1}" if s.sample else ""
    return groups.populations_panel(s, [0.0] * len(s.n), samples, more=more)


DEFINITION = Definition(
    name="max_q",
    title="Max-q and Type-I error",
    question="When no means differ, how often does each method say that some do?",
    setting=GroupsAndSample,
    check=checked,
    controls=controls,
    page_controls=page_controls,
    sweep="scale",
    study=GroupsAndSample.study,
    compute=long_run.compute,
    design=design_panel,
    curves={"error": long_run_panels.error_panel, "critical": long_run_panels.critical_panel},
    panels={"tukey": long_run_panels.tukey_panel, "bootstrap": long_run_panels.bootstrap_panel},
    methods=groups.METHODS,
    switched=("pb-guarded",),
    panel_methods=long_run_panels.PANEL_METHODS,
    sentence=long_run.sentence,
    things_to_try=(
        "Raise “Every size ×”, or press Play. Which methods does more data cure?",
        "Press Pin, then lower σ₁² from 9 to 1. Tukey's critical value stays put while the true "
        "distribution slides back towards his curve.",
        "Choose “Large groups noisy”. Tukey–Kramer now errs far less often than it may. The power "
        "explorer shows what that costs.",
        "Choose “Equal variances” and lower n₁ to 2: who breaks the promise now? Switch on the "
        "guarded PB, whose only evidence is simulation.",
    ),
)
