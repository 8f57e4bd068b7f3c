"""The results paragraph: the design, the tests, what was shown, what was not, and any caution."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.numbers import number, rounded
from hetanova_edu.errors import plural
from hetanova_edu.inference.findings import findings
from hetanova_edu.inference.groups import group_table
from hetanova_edu.inference.testing import Tested
from hetanova_edu.inference.wording import in_sentence, joined, reported_p
from hetanova_edu.methods.base import ComparisonMethod, Method

MOST_GROUPS = 12  # More are described by their ranges.


def write_up(
    cells: Cells,
    tests: Sequence[Tested],
    families: Sequence[ComparisonMethod],
    cautions: Iterable[str] = (),
) -> str:
    """Join the sentences, in the order in which a reader needs them."""
    sentences = [*_design(cells), _groups(cells)]
    if cells.layout.occupied and (np.ptp(cells.n) or len(cells.n) < math.prod(cells.shape)):
        sentences.append(
            "The design is unbalanced, so the comparisons are not differences of these raw means."
        )
    sentences += _tests(tests)
    for method in families:
        sentences += findings(cells, method)
    if not families:
        sentences.append("No means were compared, and differences among them remain possible.")
    methods: list[Method] = [*(test.method for test in tests[:1]), *families[:1]]
    return " ".join([*dict.fromkeys(sentences), *_assumptions(cells, methods), *cautions])


def _design(cells: Cells) -> list[str]:
    what = cells.measured
    if cells.transform == "log":
        what = f"the natural logarithm of {what}"
    levels = [f"{name} ({len(cells.levels[name])} levels)" for name in cells.factors]
    design = f"We analysed {cells.n.sum():,} observations of {what} by {joined(levels)}"
    if cells.blocks:
        blocks = [f"{name} ({len(cells.levels[name])} levels)" for name in cells.blocks]
        design += f", with {joined(blocks)} as blocks"
    sentences = [f"{design}."]
    if cells.units:
        sentences.append(
            f"Each observation is the mean for one unit, as identified by {joined(cells.units)}; "
            f"there were {cells.readings:,} readings in all."
        )
    if cells.dropped:
        rows = f"{cells.dropped:,} {plural('row', cells.dropped)}"
        sentences.append(f"We left out {rows} with a missing value.")
    # Data that the user chose to leave out must be declared.
    sentences += [note for note in cells.notes if note.startswith("Skipped as asked")]
    if cells.transform == "log":
        sentences.append("The results are about ratios of geometric means, not about plain means.")
    return sentences


def _groups(cells: Cells) -> str:
    table = group_table(cells)
    n, sd = table["n"], table["sd"]
    center, scale = table["mean"], np.full(len(n), table.precision)
    mean_name, sd_name = "mean", "SD"
    if cells.transform == "log":
        center, scale = table["geometric_mean"], table["geometric_mean"] * min(table.precision, 1)
        mean_name, sd_name = "geometric mean", "SD of logs"
    means = [rounded(x, se) for x, se in zip(center, scale, strict=True)]
    if len(table) > MOST_GROUPS:
        sizes = f"{n.min():,} to {n.max():,}" if np.ptp(n) else f"{n[0]:,}"
        text = (
            f"In the {len(table)} groups, n was {sizes}, and the {mean_name} ran from "
            f"{means[center.argmin()]} to {means[center.argmax()]}"
        )
        if (known := sd[~np.isnan(sd)]).size:
            text += f" ({sd_name} {_sd(known.min())} to {_sd(known.max())})"
        return f"{text}."
    described = []
    for i, label in enumerate(table["group"]):
        spread = "" if np.isnan(sd[i]) else f", {sd_name} {_sd(sd[i])}"
        described.append(f"{label} (n = {n[i]:,}, {mean_name} {means[i]}{spread})")
    return f"The groups were {joined(described)}."


def _sd(sd: float) -> str:
    return rounded(sd, sd, digits=3) if sd else "0"


def _tests(tests: Sequence[Tested]) -> list[str]:
    if not tests:
        return []
    method = tests[0].method
    subject = f"The {in_sentence(method.name)} {plural('test', len(tests))}"
    level = f"at α = {method.alpha:g}" if len(tests) == 1 else f"each at α = {method.alpha:g}"
    shown = [_test(test) for test in tests if test.reject]
    not_shown = [_test(test) for test in tests if not test.reject]
    verdicts = []
    if shown:
        verdicts.append(f"found evidence of {joined(shown)}")
    if not_shown:
        verdicts.append(f"neither showed nor ruled out {joined(not_shown, 'or')}")
    return [f"{subject}, {level}, {', but '.join(verdicts)}."]


def _test(test: Tested) -> str:
    outcome, claim = test.outcome, test.claim
    statistic, df = float(outcome.statistic), claim.hypothesis.rank
    if math.isnan(outcome.df_error):
        numbers = f"W = {statistic:.2f} on {df} df"
    else:
        numbers = f"F = {statistic:.2f} on {df} and {number(round(float(outcome.df_error), 1))} df"
    return f"{claim.effect} ({numbers}, {reported_p(test.p_value, test.method.alpha)})"


def _assumptions(cells: Cells, methods: list[Method]) -> list[str]:
    """State what the test and the comparisons assume: once, if they agree."""
    assumed = [method.assumptions().removeprefix("Assumes ").rstrip(".") for method in methods]
    for i, method in enumerate(methods):
        if method.pooled:
            assumed[i] += f" (pooled SD {_sd(cells.mse**0.5)} on {number(cells.df)} df)"
            if more := cells.layout.assumption():
                assumed[i] += f", and {more.removeprefix('Assumes too ').rstrip('.')}"
    if len(set(assumed)) == 1:
        sentences = [f"The analysis assumes {assumed[0]}."]
    else:
        sentences = [f"The test assumes {assumed[0]}.", f"The comparisons assume {assumed[1]}."]
    if any(method.random for method in methods):
        sentences.append(f"The bootstrap used {methods[0].settings.n_resamples:,} draws.")
    return sentences
