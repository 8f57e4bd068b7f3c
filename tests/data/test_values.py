"""Far values, skew and logarithms."""

import re

import numpy as np
import pandas as pd
import pytest
from designs import blocked, groups, subsamples
from scipy import stats

import hetanova_edu as he


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def tidy(data):
    return data.assign(y=(20 + data["y"] / 3).round(1))


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (lambda rng: groups(rng, [6, 6, 6], [1, 1, 1]), {}),
        (lambda rng: groups(rng, [2, 3, 3], [1, 1, 1]), {}),
        (lambda rng: groups(rng, [6, 6, 6], [1, 1, 1]), {"transform": "log"}),
        (lambda rng: blocked(rng, 6, [1, 1, 1]), {"blocks": "b"}),
        (lambda rng: blocked(rng, 8, [1, 1]), {"blocks": "b"}),
        (subsamples, {"units": "u"}),
    ],
)
def test_a_slipped_point_is_named_with_its_line_and_kept(rng, tmp_path, make, options):
    data = tidy(make(rng))
    data.loc[1, "y"] = 203
    data.to_csv(path := tmp_path / "data.csv", index=False)
    cells = he.Cells.from_data(path, "y", "g", **options)
    (caution,) = cells.cautions
    assert caution.startswith("Caution: 203 (column 'y', line 3) is far")
    assert (cells.readings or cells.n.sum()) == len(data)
    assert "203" in repr(he.anova(cells))
    assert "skip_lines=[3]" in caution
    assert not he.Cells.from_data(path, "y", "g", skip_lines=[3], **options).cautions


def test_two_slips_in_one_group_do_not_hide_each_other(rng):
    data = tidy(groups(rng, [8, 8], [1, 1]))
    data.loc[[2, 5], "y"] = [198, 204]
    (caution,) = he.Cells.from_data(data, "y", "g").cautions
    assert re.match(r"Caution: 204 \(.*\) and 198 \(.*\) are far", caution)


@pytest.mark.filterwarnings("error")
def test_ties_and_noisy_groups_are_not_far():
    assert not he.Cells.from_groups({"a": [3, 3, 3], "b": [3, 3]}).cautions
    assert not he.Cells.from_groups({"a": [3, 3, 3, 3, 4], "b": [5, 5, 5, 5, 5]}).cautions
    noisy = {"a": [10.0, 10.1, 9.9, 10.2, 9.8], "b": [-40, 3, 25, 61, 110]}
    assert not he.Cells.from_groups(noisy).cautions


def test_skew_leads_to_logs_and_they_settle_it(rng):
    data = groups(rng, [30] * 3, [1, 2, 4], "lognormal")
    cautions = he.Cells.from_data(data, "y", "g").cautions
    assert re.search('strongly skewed.*transform="log"', cautions[-1])
    logs = he.Cells.from_data(data, "y", "g", transform="log")
    assert (logs.cautions, logs.response, logs.measured) == ((), "log(y)", "y")
    expected = stats.f_oneway(*(np.log(y) for _, y in data.groupby("g")["y"]))
    assert he.anova(logs).table.loc["g", "p_value"] == pytest.approx(expected.pvalue)


@pytest.mark.parametrize("change", [lambda y: 100 - y, np.floor])
def test_logs_are_not_offered_where_they_cannot_help(rng, change):
    data = groups(rng, [40] * 3, [1] * 3, "exponential")
    cautions = he.Cells.from_data(data.assign(y=change(data["y"])), "y", "g").cautions
    assert "strongly skewed" in cautions[-1]
    assert "transform" not in " ".join(cautions)


def test_logs_are_taken_before_units_are_averaged():
    data = pd.DataFrame({"g": [1] * 4 + [2] * 4, "u": [1, 1, 2, 2] * 2, "y": [1, 100, 2, 8] * 2})
    cells = he.Cells.from_data(data, "y", "g", units="u", transform="log")
    np.testing.assert_allclose(np.exp(cells.values[0]), [10, 4])


def test_a_value_without_a_logarithm_is_refused_by_line(tmp_path):
    (path := tmp_path / "counts.csv").write_text("g,y\na,3\na,0\nb,2\nb,5\n", encoding="utf-8")
    with pytest.raises(he.InputError, match=r"above zero, and 0 \(column 'y', line 3\)"):
        he.Cells.from_data(path, "y", "g", transform="log")
    with pytest.raises(he.InputError, match="must be one of 'log'"):
        he.Cells.from_data(path, "y", "g", transform="sqrt")


@pytest.mark.parametrize(("shift", "scale"), [(1e9, 1), (0, 1e-100), (0, 1e100)])
def test_the_scale_changes_no_caution(rng, shift, scale):
    data = subsamples(rng, unit_sd=3)
    plain = he.Cells.from_data(data, "y", "g").cautions
    assert plain
    assert he.Cells.from_data(data.assign(y=shift + scale * data["y"]), "y", "g").cautions == plain


def test_clean_data_get_no_longer(kfc, wing):
    assert (kfc.cautions, kfc.notes, wing.cautions, wing.notes) == ((), (), (), ())


def test_a_far_value_is_found_in_a_large_table(rng):
    data = groups(rng, [20_000] * 2, [1, 5])
    assert not he.Cells.from_data(data, "y", "g").cautions
    data.loc[12_345, "y"] = 9
    assert "9 (column 'y', row 12345)" in he.Cells.from_data(data, "y", "g").cautions[0]
