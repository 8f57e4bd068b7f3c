"""Every plot keeps users' text literal, and leaves their settings and figures alone."""

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from hetanova_edu import InputError
from hetanova_edu.display import plots
from hetanova_edu.display.plots import lettering

pytestmark = pytest.mark.filterwarnings("error")

LABELS = ["<b>", "$5-$10", "_x", r"$\foo$", "=1+1", "Доза"]
NAME = r"$a_b^\no$"
Y = np.arange(1.0, 7)
TABLE = pd.DataFrame(
    {"comparison": LABELS, "estimate": Y, "lower": Y - 2, "upper": Y + 2, "reject": Y > 2}
)
TEXT = {"xlabel": NAME, "title": NAME}
NULL = {"observed": 2, "critical": 4, **TEXT}
NODES = {label: (label, 0, row, "test") for row, label in enumerate(LABELS)}

# The function, its arguments, and the users' text that must appear.
CASES = [
    (plots.by_cell, (LABELS, Y, Y, [2] * 6, np.c_[Y, -Y]), {"ylabel": NAME}, LABELS),
    (plots.interaction, (np.c_[Y, -Y], 1, "ab", LABELS), {"legend_title": NAME}, LABELS),
    (plots.spread, (LABELS, Y, [2] * 6, 3), {"xlabel": NAME}, LABELS),
    (plots.normality, (Y,), {}, []),
    (plots.intervals, ([("pb", "PB", TABLE)],), TEXT, LABELS),
    (plots.ranked_means, (LABELS, Y, [Y > 0], "a"), TEXT, LABELS),
    (plots.ranked_means, (LABELS, Y, [Y > 0], "a"), {"style": "underline", **TEXT}, LABELS),
    (plots.null_distribution, (Y,), NULL, []),
    (plots.null_density, (Y, 1 / Y), NULL, []),
    (plots.p_values, (LABELS, Y / 50), {"title": NAME}, LABELS),
    (plots.flowchart, (NODES, [("<b>", "$5-$10", NAME)], {"<b>"}), {"title": NAME}, LABELS),
    (plots.msd_curve, (Y, 1 / Y), {"target": 0.3, "chosen": 4, "title": NAME}, []),
    (plots.rates, (["pb"] * 6, LABELS, Y / 50, Y / 500), TEXT, LABELS),
    (plots.agreement, (Y / 50, Y / 49, Y > 3), {}, []),
]
every_plot = pytest.mark.parametrize(
    ("plot", "args", "options", "labels"), CASES, ids=[case[0].__name__ for case in CASES]
)


def pixels(figure):
    figure.canvas.draw()
    return np.array(figure.canvas.buffer_rgba())


@every_plot
def test_one_figure_with_literal_text_and_nothing_else_changed(plot, args, options, labels):
    plt.switch_backend("agg")
    settings, state = dict(mpl.rcParams), np.random.get_state()  # noqa: NPY002
    figure = plot(*args, **options).figure
    figure.draw_without_rendering()  # As mathematics, NAME would raise here.
    assert plt.get_fignums() == [figure.number]
    assert dict(mpl.rcParams) == settings
    np.testing.assert_equal(np.random.get_state(), state)  # noqa: NPY002
    for wanted in [*labels, *{NAME} & set(options.values())]:
        texts = [text for text in figure.findobj(Text) if wanted in text.get_text()]
        assert texts, wanted
        assert not any(text.get_parse_math() for text in texts)
    inside, used = figure.bbox_inches.padded(0.01), figure.get_tightbbox()
    assert inside.contains(*used.min)
    assert inside.contains(*used.max)


@every_plot
def test_a_given_axes_is_drawn_on_and_no_figure_is_made(plot, args, options, labels):
    figure = Figure(figsize=(6, 4))
    ax = figure.subplots()
    assert plot(*args, **options, ax=ax) is ax
    assert ax.has_data()
    assert plt.get_fignums() == []
    assert figure.axes == [ax]
    assert figure.get_size_inches().tolist() == [6, 4]


@pytest.mark.parametrize("case", [0, 4, 9])
def test_the_picture_is_the_same_under_other_settings(case):
    plot, args, options, _ = CASES[case]
    usual = pixels(plot(*args, **options).figure)
    theirs = {"font.family": "serif", "font.size": 20, "axes.grid": True, "ytick.direction": "in"}
    with plt.style.context(["dark_background", theirs]):
        np.testing.assert_array_equal(pixels(plot(*args, **options).figure), usual)


def test_a_failed_plot_leaves_no_figure_and_no_settings():
    size = mpl.rcParams["font.size"]
    with pytest.raises(ValueError, match="dimension"):
        plots.by_cell("ab", [1, 2, 3], None, [2, 2], None)
    assert plt.get_fignums() == []
    assert mpl.rcParams["font.size"] == size


def test_a_kind_passed_as_the_axes_is_explained():
    with pytest.raises(InputError, match="kind="):
        plots.normality(Y, ax="letters")


def test_style_does_not_undo_what_a_notebook_sets_on_its_first_figure():
    with mpl.rc_context({"interactive": False}):
        with plots.style():
            mpl.interactive(True)
        assert mpl.is_interactive()


def test_long_labels_wrap_and_keep_both_ends():
    text = "A long treatment name, with the high dose given in the morning"
    wrapped = lettering.wrap(text, 120)
    assert wrapped.replace("\n", " ") == text
    assert lettering.width(wrapped) <= 1.1 * 120
    cut = lettering.wrap(f"first {'x' * 500} last", 120, lines=1)
    assert cut.startswith("first")
    assert cut.endswith("last")
    assert lettering.width(cut) <= 1.1 * 120


def test_a_character_that_the_usual_font_lacks_is_found_in_another():
    # DejaVu lacks this one, but STIX, which also comes with matplotlib, has it.
    ax = plots.spread(["の", "b"], [1, 2], [3, 3], 1.5)
    ax.figure.draw_without_rendering()
    assert len(ax.get_xticklabels()[0].get_fontfamily()) == 2
