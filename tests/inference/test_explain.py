"""Worked solutions: the arithmetic on the board must be right, and labels must stay text."""

import math
import re

import pytest

import hetanova_edu as he
from hetanova_edu.display.explanation import Formula
from hetanova_edu.display.formulas import picture
from hetanova_edu.methods import METHODS, TESTS

UNBLOCKED = [key for key in METHODS if key != "paired"]
LABELS = ["<b>", "$5-$10", "a_b", "=1+1"]


@pytest.fixture(scope="module")
def results(kfc, invented):
    tiny = he.Cells.from_summary([4, 5], [-1e-9, -4e-9], var=[1e-18, 3e-18])
    found = [he.sample_size(5, 4, 4, method=m) for m in ("tukey", "bonferroni", "scheffe")]
    for cells, by in [(kfc, None), (invented, "B"), (tiny, None)]:
        found += [
            he.model_test(cells, test, keep=by or (), rng=0)
            for test in TESTS
            if not (by and test == "brown-forsythe")
        ]
        found += [
            he.compare(cells, m, by=by, control=2 if m == "dunnett" else None, rng=0)
            for m in UNBLOCKED
        ]
    few = he.datasets.airplane_wing()[2::2]
    far = he.Cells.from_summary(500, [0, 900], var=1)
    return [
        *found,
        he.compare(kfc, "scheffe", contrasts={"colours": [0.5, 0.5, -0.5, -0.5]}),
        he.compare(kfc, "hsu", best="min"),
        *(
            he.compare(kfc, m, control=1, alternative="less", rng=0)
            for m in UNBLOCKED
            if METHODS[m].one_sided
        ),
        *(
            he.compare(invented, m, by="B", within="A", rng=0)
            for m in UNBLOCKED
            if m not in ("hsu", "dunnett")
        ),
        he.analyze(he.Cells.from_data(few, "lifetime", "design", blocks="vibration"), "tukey"),
        he.compare(he.Cells.from_data(few, "lifetime", "design", blocks="vibration"), "paired"),
        he.compare(
            he.Cells.from_data(he.datasets.kfc(), "cases", "design", transform="log"), "lsd"
        ),
        he.compare_methods(kfc, rng=0),
        he.analyze(invented, rng=0),
        he.anova(invented),
        he.anova(far),
    ]


def value(expression):
    """Evaluate one side of a plain-text equation, if it holds nothing but numbers."""
    if "..." in expression or re.search(r"[A-Za-df-z,_]", expression.replace("sqrt", "")):
        return None
    python = re.sub(r"(\d) \(", r"\1 * (", expression).replace("^", "**")
    return eval(python, {"sqrt": math.sqrt})


def test_every_line_of_arithmetic_holds(results):
    checked = 0
    for result in results:
        for line in repr(result.explain()).splitlines():
            if line.startswith("    ") and " = " in line and "+/-" not in line:
                for equation in re.split(r",\s{3,}", line.strip()):
                    sides = [v for side in equation.split(" = ") if (v := value(side)) is not None]
                    for side in sides[:-1]:
                        assert side == pytest.approx(sides[-1], rel=5e-3, abs=0), line
                        checked += 1
    assert checked > 100


def test_every_kind_of_formula_can_be_typeset(results):
    blocks = [block for result in results for block in result.explain()._blocks]
    kinds = {re.sub(r"[\d.]+", "", b.latex): b.latex for b in blocks if isinstance(b, Formula)}
    assert all(picture(latex).startswith("<img") for latex in kinds.values())


def test_plain_text_holds_no_latex(results):
    for result in results:
        assert not re.search(r"[\\{}]|\bnan\b", repr(result.explain()) + repr(result))


def test_the_tukey_solution_has_this_datas_numbers(kfc):
    text = repr(he.compare(kfc, "tukey").explain())
    for piece in ("H0", "= 10.547", "14.6 - 13.4 = 1.2", "q(0.95; 4, 15)", "4 exceeds 3"):
        assert piece in text


def test_a_large_family_is_worked_once(wing):
    text = repr(he.compare(wing, "bonferroni").explain())
    assert text.count(" SE = ") == 1
    assert "(3, 3) - (3, 4)" in text


def test_labels_stay_text():
    cells = he.Cells.from_summary(5, [1, 2, 9, 20], var=1, levels={"<i>$x$": LABELS})
    results = [
        he.anova(cells),
        he.compare(cells, "hsu"),
        he.analyze(cells),
        he.compare_methods(cells),
    ]
    for shown in [cells, *results, *(result.explain() for result in results)]:
        html = shown._repr_html_()
        assert not re.search(r"<[bi]>|(?<!<span>)\$", html)
        assert "&lt;i&gt;" in html
    assert all(label in repr(results[2].explain()) for label in LABELS)
