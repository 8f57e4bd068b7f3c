"""The report: one page that needs no script, no other file and no connection."""

import html
from functools import partial
from importlib import metadata, resources

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.numbers import percent
from hetanova_edu.display.table import Table
from hetanova_edu.display.tables import Section, escape
from hetanova_edu.errors import InputError
from hetanova_edu.inference.analyze import Analysis
from hetanova_edu.inference.comparison import Comparison
from hetanova_edu.inference.groups import groups
from hetanova_edu.methods import METHODS
from hetanova_edu.report import captions
from hetanova_edu.report.pictures import csv_link, figure
from hetanova_edu.report.request import FAMILY, given
from hetanova_edu.report.study import Study, html_list
from hetanova_edu.simulation.advice import advise

MOST_DRAWN = 70  # cells or intervals: more cannot be read in one picture
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
POLICY_TAG = f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'


def is_report(page: bytes) -> bool:
    """Tell whether a page is one that `as_html` wrote, in this release or an earlier one."""
    return POLICY_TAG.encode() in page and b'<section id="repeat"><h2>Repeating this' in page


def as_html(study: Study, source: str, command: str) -> str:
    """Write the whole page. `source` names the data file, and `command` repeats the analysis."""
    cells, (tests, *families) = study.cells, study.sections()
    caption = captions.TREE if isinstance(study.tests, Analysis) else captions.TESTS
    comparisons = [
        _family(section, result, f"comparisons-{i}")
        for i, (section, result) in enumerate(zip(families, study.comparisons, strict=True), 1)
    ]
    effects = [_table(section, "effect-sizes") for section in study.effect_sizes()]
    for i, section in enumerate(study.standardized_differences(), 1):
        effects.append(_table(section, f"standardized-differences-{i}"))
    parts = {
        "read": ("What was read", html_list([cells.origin, *cells.notes])),
        "data": ("The data", _table(study.summary(), "summary") + _data_plots(cells)),
        "tests": ("The tests", _table(tests, "tests") + figure(study.tests.plot, caption, "tests")),
        "comparisons": ("The comparisons", "".join(comparisons)),
        "effects": ("The size of the effects", "".join(effects)),
        "method": ("The method on this design", _performance(study)),
        "assumptions": ("The assumptions", _diagnostics(cells)),
        "solution": ("The worked solution", study.solution(offline=True)),
        "repeat": ("Repeating this analysis", _repeat(command, study.code(source))),
    }
    parts = {anchor: part for anchor, part in parts.items() if part[1]}
    links = "".join(f'<a href="#{anchor}">{name}</a>' for anchor, (name, _) in parts.items())
    body = "\n".join(
        f'<section id="{anchor}"><h2>{name}</h2>{content}</section>'
        for anchor, (name, content) in parts.items()
    )
    title = f"{cells.response} by {', '.join(cells.factors)}"
    about = f"{source} · {METHODS[study.method].name}, α = {study.tests._tests[0].method.alpha:g}"
    style = resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    return f"""<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
{POLICY_TAG}
<title>{html.escape(title)}</title>
<style>{style}</style>
</head>
<body>
<header><h1>{escape(title)}</h1><p>{escape(about)}</p><nav>{links}</nav></header>
<main>
{_opening(study)}
{body}
</main>
</body>
</html>
"""


def _opening(study: Study) -> str:
    """Give the paragraph, and directly under it whatever should be read before trusting it."""
    content, cautions = f"<p>{escape(study.write_up(cautions=False))}</p>", ""
    if study.cautions:
        content = f'<p><a href="#cautions">{captions.READ_CAUTIONS}</a></p>{content}'
        cautions = f'<aside id="cautions" class="cautions">{html_list(study.cautions)}</aside>'
    return f'<section class="findings"><h2>In short</h2>{content}</section>{cautions}'


def _table(section: Section, name: str, full: Table | None = None) -> str:
    return section.to_html(most_rows=None) + csv_link(full or section.table, name)


def _data_plots(cells: Cells) -> str:
    if len(groups(cells)[0]) > MOST_DRAWN:
        return '<p class="aside">There are too many groups to draw.</p>'
    plots = figure(cells.plot, "The observations and their means.", "data")
    if len(cells.factors) > 1:
        draw = partial(cells.plot, kind="interaction")
        plots += figure(draw, captions.INTERACTION, "interaction")
    return plots


def _family(section: Section, comparison: Comparison, name: str) -> str:
    content, method = _table(section, name, comparison.columns), comparison._method
    if len(section.table) <= MOST_DRAWN:
        content += figure(comparison.plot, _interval_caption(comparison), name)
    family = method.family
    if comparison._has_letters and not family.within and 2 < family.r <= MOST_DRAWN:
        draw = partial(comparison.plot, kind="letters")
        content += figure(draw, captions.LETTERS, f"{name}-letters")
    if comparison.null_distribution is not None:
        content += figure(partial(comparison.plot, kind="null"), captions.NULL, f"{name}-draws")
    return content


def _interval_caption(comparison: Comparison) -> str:
    if not comparison._method.has_intervals:
        return captions.ESTIMATES
    if comparison._method.covers == "best":
        return captions.AGAINST_THE_BEST
    return captions.RATIOS if comparison._cells.transform == "log" else captions.INTERVALS


def _performance(study: Study) -> str:
    """Show how the method does on simulated data of these sizes, beside the other methods."""
    alpha, name = study.tests._tests[0].method.alpha, METHODS[study.method].name
    family = given(study.request, *FAMILY, "weights")
    if isinstance(study.tests, Analysis):
        family["by"] = next(iter(study.tests.comparisons), None)
    try:
        advice = advise(study.cells, **family, alpha=alpha, rng=study.seed)
    except InputError:
        return '<p class="aside">This family is too large, or α too small, to simulate here.</p>'
    own = advice.details[advice.details["method"] == study.method]
    verdict = (
        f"{name} was not simulated. The methods below are those that give simultaneous intervals "
        f"for {advice._family.describe()}."
    )
    if len(own):
        equal, worst = own.iloc[0], own.iloc[int(own["error"].argmax())]
        verdict = (
            f"On simulated data of these sizes in which no means differ, {name} reports a "
            f"difference in {equal['error']:.1%} of studies with {equal['variances']}. Its worst "
            f"rate is {worst['error']:.1%} ({worst['variances']}), and it aims at {percent(alpha)}."
        )
    sentence = advice.sentence
    for caution in study.cautions:
        sentence = sentence.removesuffix(caution).rstrip()
    (section,) = advice._sections()
    table = _table(
        section._replace(title="The methods compared").without(study.cautions), "methods"
    )
    said = f"<p>{escape(verdict)}</p><p>{escape(sentence)} {captions.CHOOSE_FIRST}</p>"
    return said + figure(advice.plot, captions.ADVICE, "methods") + table


def _diagnostics(cells: Cells) -> str:
    content = f"<p>{captions.INDEPENDENCE}</p>"
    if len(groups(cells)[0]) <= MOST_DRAWN:
        content += figure(partial(cells.plot, kind="spread"), captions.SPREAD, "spread")
    return content + figure(partial(cells.plot, kind="normality"), captions.NORMALITY, "normality")


def _repeat(command: str, code: str) -> str:
    versions = ", ".join(f"{x} {metadata.version(x)}" for x in ("hetanova-edu", "numpy", "scipy"))
    return (
        f"<pre>{escape(command)}</pre><p>Or in Python:</p><pre>{escape(code)}</pre>"
        f'<p class="aside">{versions}</p>'
    )
