"""Paired comparisons, against SciPy's one-sample and paired t tests."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import hetanova_edu as he


def long(table):
    return table.rename_axis("who").reset_index().melt("who", var_name="t", value_name="y")


def cells_of(table):
    return he.Cells.from_data(long(table), "y", "t", blocks="who")


@pytest.fixture
def table():
    rng = np.random.default_rng(0)
    y = rng.normal(50, 9, (12, 1)) + rng.normal([0, 1, 3, 4], [0.5, 0.5, 2, 4], (12, 4))
    return pd.DataFrame(y, columns=list("abcd"))


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_each_pair_uses_the_blocks_that_hold_it(table, alternative):
    table.loc[[0, 5], "b"] = table.loc[3, "d"] = np.nan
    result = he.compare(cells_of(table), "paired", alternative=alternative)
    for row in result.table.itertuples():
        both = table[[row.first, row.second]].dropna()
        test = stats.ttest_rel(both[row.first], both[row.second], alternative=alternative)
        expected = [test.statistic, test.df, min(6 * test.pvalue, 1)]
        assert_allclose([row.statistic, row.df, row.p_value], expected)
        assert_allclose([row.lower, row.upper], test.confidence_interval(1 - 0.05 / 6))
    assert "leaves out 2 for a - b, 1 for a - d, 2 for b - c, 3 for" in " ".join(
        repr(result).split()
    )


def test_a_contrast_ignores_gaps_in_levels_that_it_does_not_use(table):
    table.loc[:3, "d"] = np.nan
    contrasts = {"c vs a, b": [-0.5, -0.5, 1, 0]}
    row = he.compare(cells_of(table), "paired", contrasts=contrasts, family_size=2).table.iloc[0]
    test = stats.ttest_1samp(table["c"] - (table["a"] + table["b"]) / 2, 0)
    assert_allclose([row["df"], row["p_value"]], [11, 2 * test.pvalue])


def test_two_factors_are_averaged_or_sliced_within_each_block(table):
    data = long(table)
    data["A"], data["B"] = data["t"].isin(["c", "d"]) + 1, data["t"].isin(["b", "d"]) + 1
    cells = he.Cells.from_data(data, "y", ["A", "B"], blocks="who")
    a, b, c, d = table.to_numpy().T
    main = he.compare(cells, "paired", by="B").table
    assert_allclose(main["statistic"], stats.ttest_rel(a + c, b + d).statistic)
    simple = he.compare(cells, "paired", by="A", within="B").table
    assert_allclose(simple["statistic"], stats.ttest_rel([a, b], [c, d], axis=1).statistic)


def test_replicates_in_a_block_count_once(table):
    twice = pd.concat([long(table - 1), long(table + 1)])
    found = he.compare(he.Cells.from_data(twice, "y", "t", blocks="who"), "paired").table
    pd.testing.assert_frame_equal(found, he.compare(cells_of(table), "paired").table)


def test_means_and_effect_sizes_use_each_level_s_own_spread(table):
    result = he.compare(cells_of(table), "paired")
    assert_allclose(result.means, np.c_[table.mean(), table.sem()])
    d = (table["a"] - table["b"]).mean() / np.sqrt(table[["a", "b"]].var().mean())
    assert result.effect_sizes["d"][0] == pytest.approx(d)


def test_a_batch_of_data_sets_keeps_the_level_where_pooling_does_not(table):
    cells, runs = cells_of(table), 4000
    var = np.repeat([1.0, 1.0, 1.0, 25.0], 12)
    truth = he.Scenario._on(cells.layout, cells.n, var, 0 * var)
    rates = he.simulate_comparisons(truth, ["paired", "tukey"], n_datasets=runs, rng=0).table
    se = (0.05 * 0.95 / runs) ** 0.5
    assert 0.02 < rates["error_rate"]["paired"] < 0.05 + 3 * se < rates["error_rate"]["tukey"]


def test_refusals_say_what_is_missing(table, kfc):
    with pytest.raises(he.InputError, match="name their column with blocks="):
        he.compare(kfc, "paired")
    with pytest.raises(he.InputError, match="a - b: the difference is the same in every block"):
        he.compare(cells_of(table.assign(b=table["a"] + 0.1)), "paired")
    table.loc[:5, "a"] = table.loc[7:, "b"] = np.nan
    with pytest.raises(he.InputError, match=r"at least two blocks.* fewer for a - b\."):
        he.compare(cells_of(table), "paired")
