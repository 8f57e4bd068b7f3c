"""What is drawn is where the numbers say."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hetanova_edu as he
from hetanova_edu.display import plots

pytestmark = pytest.mark.filterwarnings("error")


def drawn(ax, gid):
    return [artist for artist in ax.get_children() if artist.get_gid() == gid]


def points(ax, gid):
    return np.concatenate([line.get_xydata() for line in drawn(ax, gid)])


def segments(ax, gid):
    return np.array([s for lines in drawn(ax, gid) for s in lines.get_segments() if len(s)])


def key(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def family(labels, estimate, half=1.0):
    estimate = np.asarray(estimate, dtype=float)
    limits = {"lower": estimate - half, "upper": estimate + half, "reject": abs(estimate) > half}
    return pd.DataFrame({"comparison": labels, "estimate": estimate, **limits})


def test_each_observation_mean_and_sd_is_over_its_own_cell():
    data = he.datasets.kfc()
    ax = he.Cells.from_data(data, "cases", "design").plot()
    groups = data.groupby("design", observed=True)["cases"]
    dots = points(ax, "observations")
    for x, (_, values) in enumerate(groups):
        assert sorted(dots[dots[:, 0].round() == x, 1]) == sorted(values)
    assert points(ax, "means")[:, 1] == pytest.approx(groups.mean().to_numpy())
    ends = np.c_[groups.mean() - groups.std(), groups.mean() + groups.std()]
    assert segments(ax, "bars")[:, :, 1] == pytest.approx(ends)
    assert ax.get_xticklabels()[2].get_text() == "3\nn = 4"


def test_a_missing_sd_draws_no_bar_and_the_key_says_so():
    ax = plots.by_cell("ab", [1, 5], [np.nan, 2], [1, 3], None)
    assert segments(ax, "bars").tolist() == [[[1, 3], [1, 7]]]
    assert key(ax) == ["mean ± 1 SD (no bar where n = 1)"]
    assert not drawn(plots.by_cell("ab", [1, 5], None, [3, 3], None), "bars")


def test_bars_from_an_mse_are_called_pooled():
    ax = plots.by_cell("ab", [1, 5], None, [3, 3], None, pooled_sd=2)
    assert segments(ax, "bars")[:, :, 1].tolist() == [[-1, 3], [3, 7]]
    assert "pooled" in key(ax)[0]


def test_a_million_residuals_are_thinned_but_keep_their_tails():
    y = np.random.default_rng(0).normal(size=1_000_000)
    ax = plots.normality(y)
    shown = points(ax, "residuals")[:, 1]
    assert len(shown) <= 5000
    assert np.isin(np.sort(y)[np.r_[:500, -500:0]], shown).all()
    assert key(ax)[0] == f"1,000,000 residuals ({len(shown):,} drawn)"


def test_interaction_draws_a_line_for_each_row():
    mean, se = np.array([[1, 2, 4], [3, 1, 0]]), np.array([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]])
    ax = plots.interaction(mean, se, "xyz", "ab")
    assert [list(line.get_ydata()) for line in drawn(ax, "line")] == mean.tolist()
    ends = np.c_[(mean - se).ravel(), (mean + se).ravel()]
    assert segments(ax, "bars")[:, :, 1] == pytest.approx(ends)
    assert len({line.get_marker() for line in drawn(ax, "line")}) == 2


def test_spread_starts_from_zero():
    ax = plots.spread("abc", [4, np.nan, 5], [3, 1, 9], 4.8)
    np.testing.assert_array_equal(points(ax, "sd"), [[0, 4], [1, np.nan], [2, 5]])
    assert set(points(ax, "pooled")[:, 1]) == {4.8}
    assert ax.get_ylim()[0] == 0 < 5 < ax.get_ylim()[1]


def test_normal_quantiles_match_scipy():
    y = np.random.default_rng(0).normal(size=30)
    positions = stats.mstats.plotting_positions(np.sort(y), 0.375, 0.375)
    expected = np.c_[stats.norm.ppf(positions), np.sort(y)]
    assert points(plots.normality(y), "residuals") == pytest.approx(expected)


def test_methods_are_matched_by_label_and_significance_needs_no_colour():
    ax = plots.intervals(
        [("tukey", "T", family(["p", "q"], [3, 0.5])), ("pb", "P", family(["q", "p"], [0.5, 3], 4))]
    )
    rows = [label.get_text() for label in ax.get_yticklabels()]

    def found(gid):
        return {rows[round(a[1])]: (a[0], b[0]) for a, b in segments(ax, f"{gid} intervals")}

    assert found("tukey significant") == {"p": (2, 4)}
    assert found("tukey not significant") == {"q": (-0.5, 1.5)}
    assert found("pb not significant") == {"p": (-1, 7), "q": (-3.5, 4.5)}
    (filled,), (hollow,) = (drawn(ax, f"tukey {s}significant estimates") for s in ("", "not "))
    assert hollow.get_markerfacecolor() == "white" != filled.get_markerfacecolor()
    assert drawn(ax, "pb significant estimates")[0].get_marker() != filled.get_marker()


def test_4950_intervals_are_all_drawn_in_a_figure_of_ordinary_size():
    table = family([f"c{i}" for i in range(4950)], np.random.default_rng(0).normal(size=4950))
    ax = plots.intervals([("pb", "PB", table)])
    both = np.r_[points(ax, "pb significant estimates"), points(ax, "pb not significant estimates")]
    assert both[np.argsort(-both[:, 1]), 0].tolist() == sorted(table["estimate"])
    assert max(ax.figure.get_size_inches()) < 8
    assert "sorted" in ax.get_ylabel()


@pytest.mark.parametrize("seed", range(4))
def test_letters_and_underlines_join_exactly_the_levels_that_share_a_group(seed):
    rng = np.random.default_rng(seed)
    labels, mean, groups = list("PQRSTUV"), rng.normal(size=7), rng.random((4, 7)) < 0.45

    def pairs(sets):
        return {pair for members in sets for pair in itertools.combinations(sorted(members), 2)}

    expected = pairs(np.array(labels)[group] for group in groups)
    ax = plots.ranked_means(labels, mean, groups, "abcd", style="underline")
    at = {text.get_text()[0]: text.get_position()[0] for text in ax.get_xticklabels()}
    assert sorted(at, key=at.get) == [labels[i] for i in np.argsort(mean)]
    lines = {}
    for (start, y), (end, _) in segments(ax, "underline"):
        lines.setdefault(y, []).extend(name for name in at if start <= at[name] <= end)
    assert pairs(lines.values()) == expected

    ax = plots.ranked_means(labels, mean, groups, "abcd")
    rows = [label.get_text() for label in ax.get_yticklabels()]
    assert points(ax, "means")[:, 0].tolist() == [mean[labels.index(row)] for row in rows]
    letters = {rows[text.xy[1]]: text.get_text() for text in ax.texts}
    assert pairs([row for row in rows if c in letters[row]] for c in "abcd") == expected


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_the_histogram_accounts_for_every_draw(scale):
    rng = np.random.default_rng(0)
    draws = rng.chisquare(3, 2000) if scale == "linear" else rng.standard_cauchy(2000) ** 2
    draws[0] = 1e30
    critical = np.quantile(draws, 0.95)
    ax = plots.null_distribution(draws, observed=critical / 2, critical=critical)
    assert ax.get_xscale() == scale
    for bar in ax.patches:
        left, right = bar.get_x(), bar.get_x() + bar.get_width()
        share = bar.get_height() * (bar.get_width() if scale == "linear" else 1)
        assert share == pytest.approx(np.mean((left <= draws) & (draws < right)))
        dark = bar.get_facecolor()[3] > 0.5
        assert left > 0.9999 * critical if dark else right < 1.0001 * critical
    assert (ax.patches[0].get_x(), right) == pytest.approx(ax.get_xlim())
    assert f"{np.sum(draws > right)} off to the right" in key(ax)[0]
    assert points(ax, "critical")[0, 0] == critical
    assert points(ax, "observed")[0, 0] == critical / 2


@pytest.mark.parametrize("df", [1, 4])
def test_a_far_observed_value_is_pointed_to_and_leaves_the_density_visible(df):
    x, critical = np.linspace(0, 9, 400), stats.f.isf(0.05, df, 12)
    ax = plots.null_density(x, stats.f.pdf(x, df, 12), observed=5e6, critical=critical)
    assert ax.get_xlim() == (0, 9)
    assert ax.get_ylim()[1] < 1.5
    assert "5000000" in drawn(ax, "observed")[0].get_text()
    assert drawn(ax, "tail")[0].get_paths()[0].vertices[:, 0].min() == critical


def test_p_values_on_either_side_of_alpha_and_off_the_scale():
    ax = plots.p_values("ABC", [0.05, 0.0, 0.051], alpha=0.05)
    assert points(ax, "significant").tolist() == [[0.05, 0]]
    assert points(ax, "not significant").tolist() == [[0.051, 2]]
    ((x, row),) = points(ax, "significant, off the scale")
    assert row == 1
    assert x > ax.get_xlim()[0] > 0


def test_the_msd_curve_marks_the_chosen_n():
    plan = he.sample_size(4, 3, 2)
    ax = plan.plot()
    assert points(ax, "chosen")[0] == pytest.approx([plan.n, plan.msd])
    assert points(ax, "target")[0, 1] == 2


def test_rates_have_two_standard_errors_within_zero_and_one():
    ax = plots.rates(["tukey", "pb"], "TP", [0.2, 0.01], [0.01, 0.01], alpha=0.05)
    assert points(ax, "rate").tolist() == [[0.2, 0], [0.01, 1]]
    assert segments(ax, "bars")[:, :, 0] == pytest.approx(np.array([[0.18, 0.22], [0, 0.03]]))
    assert points(ax, "alpha")[0, 0] == 0.05


def test_agreement_has_the_published_rate_across():
    ax = plots.agreement([0.05, 0.2], [0.04, 0.3], [True, False])
    assert points(ax, "PB").tolist() == [[0.05, 0.04]]
    assert points(ax, "classical").tolist() == [[0.2, 0.3]]
    assert ax.get_xlim() == ax.get_ylim()


@pytest.mark.parametrize(("offset", "unit"), [(1e12, 0.1), (0, 1e-12), (-1e8, 1), (0, 1e20)])
def test_tick_labels_can_be_read_at_face_value(offset, unit):
    ax = plots.by_cell("ab", offset + unit * np.array([1, 4]), None, [2, 2], None)
    ax.figure.draw_without_rendering()
    read = [float(label.get_text().replace("−", "-")) for label in ax.get_yticklabels()]
    assert read == pytest.approx(ax.get_yticks(), rel=0, abs=unit / 100)
    assert ax.yaxis.get_offset_text().get_text() == ""


@pytest.mark.parametrize("size", [0.01, 0.3, 1, 9])
def test_a_ratio_axis_is_labelled_with_the_ratios(size):
    ax = plots.intervals([("pb", "PB", family("pq", [size, -size / 2], size / 3))], ratios=True)
    read = [float(label.get_text()) for label in ax.get_xticklabels()]
    assert 3 <= len(read) <= 10
    assert np.log(read) == pytest.approx(ax.get_xticks())
