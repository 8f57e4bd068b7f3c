"""Every method keeps the error rate that it claims, and a careless new one cannot pass."""

import pickle

import numpy as np
import pytest
from scipy import stats

import hetanova_edu as he
from hetanova_edu.data.family import build_family
from hetanova_edu.methods import METHODS, TESTS
from hetanova_edu.methods.bonferroni import Bonferroni
from hetanova_edu.methods.f_test import FTest
from hetanova_edu.methods.lsd import t_multiplier

SIZES = {"n_datasets": 6000, "n_resamples": 99, "rng": 0, "progress": False}


def unequal_truths(method, groups=3):
    """The smallest groups that a method accepts without a caution, noisy and then quiet."""
    if method.needs_blocks:  # Each treatment has its own variance, in each of six blocks.
        data = he.Scenario(np.full((groups, 6), 2), 1).sample(rng=0).drop_duplicates(["A", "B"])
        cells = he.Cells.from_data(data, "y", "A", blocks="B")
        var = 16.0 ** np.array(cells.layout.occupied)[:, 0]
        return [he.Scenario._on(cells.layout, cells.n, var, 0 * var)]
    n = [method.trusted_size(groups), *[60] * (groups - 1)]
    return [he.Scenario(n, [first, *[1] * (groups - 1)]) for first in (25, 1 / 25)]


def too_high(rate, se, limit):
    return rate - limit > 4 * se


def errs_with_unequal_variances(key):
    rows = [
        he.simulate_comparisons(truth, key, control=1, **SIZES).table.iloc[0]
        for truth in unequal_truths(METHODS[key])
    ]
    return any(too_high(row.error_rate, row.error_rate_se, 1.5 * 0.05) for row in rows)


@pytest.mark.parametrize("key", METHODS)
@pytest.mark.parametrize("family", [{}, {"within": "B"}, {"alternative": "less"}])
def test_with_ample_data_the_error_rate_is_at_most_alpha(key, family):
    method = METHODS[key]
    var = 1 if method.pooled else [[16, 1], [1, 25], [1, 4]]
    truth = he.Scenario([[60, 90], [70, 50], [99, 80]], var)
    options = {"by": "A", "control": 1 if key == "dunnett" else None} | family
    if method.objection(build_family(truth.layout, truth.n, **options), truth.n):
        return
    row = he.simulate_comparisons(truth, key, alpha=0.1, **options, **SIZES).table.iloc[0]
    assert too_high(row.error_rate, row.error_rate_se, 0.1) == (method.controls == "per-comparison")
    assert row.error_rate > 0.02


@pytest.mark.parametrize("key", [key for key in METHODS if not METHODS[key].pooled])
def test_comparisons_that_do_not_pool_hold_with_small_groups_and_unequal_variances(key):
    assert not errs_with_unequal_variances(key)


@pytest.mark.parametrize("key", TESTS)
def test_exactly_the_tests_that_do_not_pool_hold_with_unequal_variances(key):
    truth = he.Scenario([max(TESTS[key].trusted_size(2), 5), 60], [25, 1])
    rate, se = he.simulate_tests(truth, key, **SIZES).table.iloc[0]
    assert too_high(rate, se, 1.5 * 0.05) == TESTS[key].pooled


@pytest.mark.parametrize("key", [key for key in METHODS if not METHODS[key].needs_blocks])
def test_the_overall_test_makes_the_same_assumption(key):
    assert TESTS[METHODS[key].test].pooled == METHODS[key].pooled


def add_unpooled(monkeypatch, parent, registry, **attributes):
    attributes |= {"key": "new", "pooled": False}
    monkeypatch.setitem(registry, "new", type("New", (parent,), attributes))


def test_turning_pooling_off_also_changes_the_df_and_the_test(monkeypatch):
    add_unpooled(monkeypatch, Bonferroni, METHODS)
    groups = {"a": [1, 9, 4], "b": [3, 4, 5, 4, 3, 5], "c": [7, 8, 9, 7]}
    result = he.compare(he.Cells.from_groups(groups), "new")
    welch = stats.ttest_ind(groups["b"], groups["c"], equal_var=False)
    assert result.table["p_value"][2] == pytest.approx(3 * welch.pvalue)
    assert METHODS["new"].test == "welch"
    assert "Split alpha" in repr(result.explain())
    assert not errs_with_unequal_variances("new")


def test_a_method_that_does_not_pool_cannot_reach_the_pooled_df(monkeypatch):
    add_unpooled(monkeypatch, FTest, TESTS)
    with pytest.raises(TypeError, match=r"data\.df belongs to the pooled variance"):
        he.model_test(he.datasets.kfc_cells(), "new")


def test_the_suite_catches_one_that_works_the_pooled_df_out_for_itself(monkeypatch):
    def on_pooled_df(self):
        return t_multiplier(self.alpha / self.g, 2, (self.data.n - 1).sum())

    add_unpooled(monkeypatch, Bonferroni, METHODS, critical_value=on_pooled_df)
    assert errs_with_unequal_variances("new")


def test_a_result_that_does_not_pool_survives_pickling():
    result = he.compare(he.datasets.kfc_cells(), "games-howell")
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
