"""Two- and three-way designs: cells and weights against max-q, critical value and error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from hetanova_edu.data.layout import Layout
from hetanova_edu.errors import InputError, check_choice
from hetanova_edu.explore.arguments import (
    ELSEWHERE,
    LARGEST_SCALE,
    MOST_SAMPLES,
    check_design,
    check_level,
    whole_between,
)
from hetanova_edu.explore.controls import OWN, Control, control, count_up, few, level, slider
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.experiments import Design, Study
from hetanova_edu.explore.explorer import Explorer
from hetanova_edu.explore.selection import Names
from hetanova_edu.explore.topics import long_run, long_run_panels, papers
from hetanova_edu.explore.topics.cells_panel import cells_panel
from hetanova_edu.explore.topics.groups import SUBSCRIPTS, scale_slider
from hetanova_edu.explore.topics.papers import SIZES, VARIANCES, Shape
from hetanova_edu.numerics.contrasts import WEIGHTS

METHODS = ("tukey", "pb")
MOST_CELLS = 24
SIZE_STOPS = (2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 30, 50)
VARIANCE_STOPS = (0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.9, 1, 2, 4, 9)
PUBLISHED_FAMILIES = (((2, 3), "A"), ((2, 3), "B"), ((3, 2, 4), "A"), ((3, 2, 4), "A:B"))


@dataclass(frozen=True)
class FactorialDesign:
    """`n` and `var` name a setting of the papers, or list the cells.

    Every size is multiplied by `scale`, and the sliders edit `cell`.
    """

    shape: Shape
    n: str | tuple[float, ...]
    var: str | tuple[float, ...]
    by: str
    weights: str
    alpha: float
    scale: int = 1
    cell: int = 0
    sample: int = 0

    def values(self, name: str) -> tuple[float, ...]:
        """Return every cell's ``n`` or ``var``."""
        given: str | tuple[float, ...] = getattr(self, name)
        return papers.setting(self.shape, given) if isinstance(given, str) else given


def factorial(
    shape: Sequence[int] | None = None,
    *,
    n: str | ArrayLike = "4 to 20",
    var: str | ArrayLike = "1 then 0.5",
    by: str | Sequence[str] = "A",
    weights: str = "equal",
    alpha: float = 0.05,
    panels: Names = None,
    methods: Names = None,
) -> Explorer:
    """Compare marginal means in a two- or three-way design in which no means differ.

    The named sizes and variances are those of Zhang (2015b) and Alver and Zhang (2022). Where a
    paper prints an error rate for the setting on show, it is drawn beside the simulated one.

    Parameters
    ----------
    shape : tuple of int, optional
        The levels of each factor: by default that of `n` or `var`, or else ``(2, 3)``. The named
        settings exist for ``(2, 3)``, ``(2, 2, 2)`` and ``(3, 2, 4)``.
    n : str or array_like
        ``"all 5"``, ``"all 10"``, ``"3 to 6"``, ``"4 to 20"``, or up to 24 cell sizes of your own.
    var : str or array_like
        ``"all 1"``, ``"0.1 then 0.5"``, ``"1 then 0.5"``, ``"rising"``, ``"mixed"``,
        ``"0.01 to 1"``, or the cells' true variances.
    by : str
        The factor whose levels are compared, such as ``"A"``, or a term such as ``"A:B"``.
    weights : {"equal", "proportional", "observed"}
        As in `compare`, for both methods. The papers give Tukey–Kramer observed weights.
    alpha : {0.01, 0.05, 0.1}
    panels : list of str, optional
        Show only these at first: ``"design"``, ``"error"``, ``"critical"``, ``"tukey"``,
        ``"bootstrap"``.
    methods : list of str, optional
        Show only these at first: ``"tukey"``, ``"pb"``.

    Examples
    --------
    >>> print(factorial(n=[[3, 3], [12, 12]], var=[[4, 4], [1, 1]]).sentence)
    With no real differences, Tukey–Kramer finds one in 1...% of experiments (far above the ...
    """
    given = {"n": n, "var": var}
    numbers = {name: x for name, x in given.items() if not isinstance(x, str)}
    shape = _shape(shape, list(numbers.values()))
    cells = {name: tuple(np.ravel(_fill(name, x, shape))) for name, x in numbers.items()}
    start = FactorialDesign(shape, cells.get("n", n), cells.get("var", var), by, weights, alpha)  # type: ignore[arg-type]
    return Explorer(DEFINITION, start, panels, methods)


def checked(s: FactorialDesign) -> FactorialDesign:
    """Return the setting, if it can be drawn."""
    shape = _shape(s.shape, [])
    for name, given, known in (("n", s.n, SIZES), ("var", s.var, VARIANCES)):
        if not isinstance(given, str):
            if np.size(given) != math.prod(shape):
                raise InputError(f"{name} must give a number for each cell of {_by(shape)}.")
        elif check_choice(name, given, known) and shape not in papers.SHAPES:
            raise InputError(
                f"The papers have no {_by(shape)} design, so give both n and var as numbers."
            )
    truth = check_design(*(np.reshape(s.values(name), shape) for name in ("n", "var")))
    return FactorialDesign(
        shape,
        s.n if isinstance(s.n, str) else tuple(truth.n.tolist()),
        s.var if isinstance(s.var, str) else tuple(truth.var.tolist()),
        truth.layout.name(tuple(sorted(truth.layout.term(s.by)))),
        check_choice("weights", s.weights, WEIGHTS),
        check_level(s.alpha),
        whole_between("the multiplier", s.scale, 1, LARGEST_SCALE),
        whole_between("cell", s.cell, 0, len(truth.n) - 1),
        whole_between("sample", s.sample, 0, MOST_SAMPLES),
    )


def study(s: FactorialDesign) -> Study:
    """Describe what is to be simulated. In a balanced design all three weights agree."""
    n = tuple(int(each) * s.scale for each in s.values("n"))
    weights = s.weights if len(set(n)) > 1 else "equal"
    # Sobol points help less among many cells, and a curve's points all share one error.
    count = 16_384 if len(n) <= 6 else 4096
    design = Design(s.shape, n, s.values("var"), s.alpha, count, s.by, weights)
    return Study(design, METHODS)


def controls(s: FactorialDesign) -> list[Control]:
    """Offer the papers' settings, and any one cell's n and σ²."""
    cells = dict(enumerate(Layout.for_shape(s.shape).labels()))
    shapes = {shape: _by(shape) for shape in (*papers.SHAPES, s.shape)}
    known, before = s.shape in papers.SHAPES, f", before × {s.scale}" if s.scale > 1 else ""
    levels = [str(index + 1) for index in np.unravel_index(s.cell, s.shape)]
    at = ("," if max(s.shape) > 9 else "").join(levels).translate(SUBSCRIPTS)
    return [
        control("menu", "Design", s, "shape", shapes, change=_reshape),
        _named("Sizes", s, "n", SIZES if known else ()),
        _named("Variances", s, "var", VARIANCES if known else ()),
        control("menu", "Compare", s, "by", {term: f"levels of {term}" for term in _terms(s)}),
        control("menu", "Weights", s, "weights", WEIGHTS),
        control("menu", "Edit cell", s, "cell", cells, selects=True),
        _cell_slider(f"Size n{at}", s, "n", SIZE_STOPS, f"size of cell {cells[s.cell]}{before}"),
        _cell_slider(
            f"Variance σ{at}²", s, "var", VARIANCE_STOPS, f"variance of cell {cells[s.cell]}"
        ),
        scale_slider(s),
        level(s),
        count_up("New sample", "sample", needs=("bootstrap",)),
    ]


def page_controls(s: FactorialDesign) -> list[Control]:
    """Offer some of the papers' settings; or, for a design of the author's own, its families."""
    published = isinstance(s.n, str) and isinstance(s.var, str)
    families = PUBLISHED_FAMILIES if published else [(s.shape, term) for term in _terms(s)]
    options = {(shape, by): f"{by} in {_by(shape)}" for shape, by in (*families, (s.shape, s.by))}
    found = [control("menu", "Compare", s, "shape,by", options)]
    if published:
        variances = few(s.var, ("1 then 0.5", "0.01 to 1", "all 1"))
        found.append(_named("Sizes", s, "n", few(s.n, ("all 5", "4 to 20", "3 to 6"))))
        found.append(_named("Variances", s, "var", variances))
    found.append(control("menu", "Weights", s, "weights", WEIGHTS))
    return [*found, scale_slider(s, (1, 2, 4, 10))]


def _shape(shape: Sequence[int] | None, arrays: list[ArrayLike]) -> Shape:
    try:
        if shape is None:
            shape = np.broadcast_shapes(*map(np.shape, arrays)) or (2, 3)
        found = np.empty(shape, dtype=[]).shape
    except (TypeError, ValueError):
        found = ()
    if len(found) not in (2, 3):
        raise InputError(
            "factorial needs two or three factors: give a shape such as (2, 3), or n and var as "
            "tables of one shape. For one factor use he.explore.max_q."
        )
    if math.prod(found) > MOST_CELLS:
        raise InputError(f"factorial can draw {MOST_CELLS} cells, not {_by(found)} ({ELSEWHERE}).")
    return found


def _fill(name: str, values: ArrayLike, shape: Shape) -> ArrayLike:
    try:
        return np.broadcast_to(values, shape)
    except ValueError:
        raise InputError(f"{name} must be one number or a {_by(shape)} table.") from None


def _by(shape: Shape) -> str:
    return " × ".join(map(str, shape))


def _terms(s: FactorialDesign) -> list[str]:
    terms = ["A", "B", "A:B"] if len(s.shape) == 2 else ["A", "B", "C", "A:B", "A:C", "B:C"]
    return list(dict.fromkeys([*terms, s.by]))


def _reshape(s: FactorialDesign, shape: Shape) -> FactorialDesign:
    """Keep named sizes and variances, which every published design has; replace the others."""
    n = s.n if isinstance(s.n, str) else "4 to 20"
    var = s.var if isinstance(s.var, str) else "1 then 0.5"
    return replace(s, shape=shape, n=n, var=var, by="A", cell=0)


def _named(label: str, s: FactorialDesign, name: str, names: Sequence[str]) -> Control:
    value = getattr(s, name)
    options = {each: each for each in (*SIZES, *VARIANCES) if each in names}
    return control("menu", label, s, name, options if value in options else {value: OWN, **options})


def _cell_slider(
    label: str, s: FactorialDesign, name: str, stops: Sequence[float], axis: str
) -> Control:
    def change(old: FactorialDesign, value: float) -> FactorialDesign:
        values = old.values(name)
        return replace(old, **{name: (*values[: old.cell], value, *values[old.cell + 1 :])})  # type: ignore[arg-type]

    value = s.values(name)[s.cell]
    return slider(label, s, f"cell_{name}", stops, value=value, change=change, axis=axis)


DEFINITION = Definition(
    name="factorial",
    title="Two- and three-way designs",
    question="When cells differ in size and variance, can marginal means be compared?",
    setting=FactorialDesign,
    check=checked,
    controls=controls,
    page_controls=page_controls,
    sweep="scale",
    study=study,
    compute=long_run.compute,
    design=cells_panel,
    curves={
        "error": partial(long_run_panels.error_panel, printed=papers.printed_rates),
        "critical": long_run_panels.critical_panel,
    },
    panels={"tukey": long_run_panels.tukey_panel, "bootstrap": long_run_panels.bootstrap_panel},
    methods=METHODS,
    panel_methods=long_run_panels.PANEL_METHODS,
    sentence=long_run.sentence,
    things_to_try=(
        "Compare A in the 2 × 3 design with sizes “4 to 20”. Press Pin, and switch the variances "
        "to “0.01 to 1”: which cells are noisy now, and which way does Tukey–Kramer err?",
        "Change the weights and watch the bottom strip. The papers print the bootstrap with equal "
        "or proportional weights and Tukey–Kramer with observed ones: look for the diamond.",
        "Compare A:B in the 3 × 2 × 4 design with sizes “all 5” and variances “0.01 to 1”. "
        "Does balance protect Tukey–Kramer? Does more data?",
    ),
)
