"""One suite that every test and every method of comparison must pass.

Their error rates are in ``test_error_control.py``.
"""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import hetanova_edu as he
from hetanova_edu.methods import METHODS, TESTS

FACTORS = ["diet", "site"]
LEVELS = {"diet": ["none", "low-fat", "b", "a"], "site": ["x", "y"]}
DRAWS = 4999


def sample(seed):
    rng = np.random.default_rng(seed)
    n, var, mean = rng.integers(3, 9, (4, 2)), rng.lognormal(size=(4, 2)), rng.normal(size=(4, 2))
    data = he.Scenario(n, var, mean, levels=LEVELS).sample(rng)
    return data.assign(y=(data["y"] * 1024).round() / 1024)  # So that adding 1e8 is exact.


def compare(data, method, **options):
    cells = data if isinstance(data, he.Cells) else he.Cells.from_data(data, "y", FACTORS)
    family = {"by": "diet", "control": "none" if method == "dunnett" else None}
    return he.compare(cells, method, n_resamples=DRAWS, rng=0, **family | options)


def anova(data, method, factors=FACTORS):
    factors = ["diet"] if method == "brown-forsythe" else factors
    return he.anova(he.Cells.from_data(data, "y", factors), method, n_resamples=DRAWS, rng=0).table


def p_tolerance(method):
    """Two independent bootstraps differ by at most five of the largest possible errors."""
    return 5 * (2 * 0.25 / DRAWS) ** 0.5 if (METHODS | TESTS)[method].random else 1e-7


@pytest.mark.parametrize("method", [key for key in METHODS if not METHODS[key].needs_blocks])
class TestComparisons:
    @pytest.mark.parametrize("weights", ["equal", "proportional", "observed"])
    def test_interval_p_value_and_decision_agree(self, method, weights):
        decisions = set()
        for seed, alpha in enumerate([0.01, 0.05, 0.2, 0.4]):
            table = compare(sample(seed), method, alpha=alpha, weights=weights).table
            clear = (table["lower"] >= 0) | (table["upper"] <= 0)
            if METHODS[method].has_intervals:
                assert (table["reject"] == clear).all()
            else:
                assert table[["critical_value", "lower", "upper"]].isna().all(axis=None)
            assert (table["reject"] == (table["p_value"] <= alpha)).all()
            assert table["p_value"].between(0, 1, inclusive="right").all()
            decisions |= set(table["reject"])
        assert decisions == {True, False}

    def test_the_decision_turns_at_the_p_value(self, method):
        data = sample(0)
        p = compare(data, method).table["p_value"]
        row = (p - 0.1).abs().idxmin()
        assert compare(data, method, alpha=p[row] * 1.001).table["reject"][row]
        assert not compare(data, method, alpha=p[row] * 0.999).table["reject"][row]

    def test_the_label_is_the_subtraction_performed(self, method):
        data = sample(1)
        means = data.groupby(FACTORS)["y"].mean().groupby("diet").mean()
        for row in compare(data, method).table.itertuples():
            assert row.estimate == pytest.approx(means[row.first] - means[row.second])
            second = "max of the others" if method == "hsu" else row.second
            assert row.comparison == f"{row.first} - {second}"

    def test_shuffling_only_reorders_and_flips_signs(self, method):
        def by_pair(data):
            table = compare(data, method).table
            flip = (table["first"] > table["second"]) & (method != "hsu")
            pair = np.where(
                flip, table["second"] + table["first"], table["first"] + table["second"]
            )
            return (
                table.assign(t=table["statistic"] * np.where(flip, -1, 1))
                .set_index(pair)
                .sort_index()
            )

        data = sample(2)
        one, other = by_pair(data), by_pair(data.sample(frac=1, random_state=0)[::-1])
        assert_allclose(one["t"], other["t"])
        assert_allclose(one["p_value"], other["p_value"], atol=p_tolerance(method))

    @pytest.mark.parametrize(("shift", "scale"), [(1e8, 1), (0, 1e-100), (0, 1e100), (-5, 1e-3)])
    def test_shifting_and_rescaling_change_nothing(self, method, shift, scale):
        data = sample(3)
        one = compare(data, method).table
        other = compare(data.assign(y=shift + scale * data["y"]), method).table
        assert_allclose(other["p_value"], one["p_value"], rtol=1e-8)
        assert_allclose(other["lower"] / scale, one["lower"], rtol=1e-8)

    def test_p_values_do_not_move_with_alpha(self, method):
        one, other = (compare(sample(4), method, alpha=alpha).table for alpha in (0.01, 0.2))
        assert one["p_value"].tolist() == other["p_value"].tolist()

    def test_nothing_changes_but_the_callers_copy(self, method):
        data, state = sample(5), np.random.get_state()[1].copy()  # noqa: NPY002
        result = compare(data, method)
        printed, table = repr(result), result.table
        table.loc[:, "p_value"] = 0.0
        assert repr(result) == printed
        assert_frame_equal(data, sample(5))
        assert (np.random.get_state()[1] == state).all()  # noqa: NPY002
        with pytest.raises(dataclasses.FrozenInstanceError):
            result.table = table

    def test_the_footer_says_what_was_done(self, method):
        data = sample(6)
        data.loc[[0, 9], "y"] = np.nan
        text = " ".join(repr(compare(data, method)).split())
        for words in (
            METHODS[method].name,
            "Family",
            "site with equal weights",
            "Assumes",
            "2 rows",
        ):
            assert words in text
        assert ("Monte Carlo error" in text) == METHODS[method].random

    def test_simple_effects_are_one_family_or_refused(self, method):
        data = sample(7)
        if METHODS[method].covers == "best":
            with pytest.raises(he.InputError, match="within"):
                compare(data, method, within="site")
            return
        result = compare(data, method, within="site", alpha=0.2)
        table, means = result.table, data.groupby(FACTORS)["y"].mean()
        assert table["within"].tolist() == sorted(table["within"])
        for row in table.itertuples():
            difference = means[row.first, row.within] - means[row.second, row.within]
            assert row.estimate == pytest.approx(difference)
            assert row.comparison == f"{row.first} - {row.second} at site = {row.within}"
        if METHODS[method].has_intervals:
            assert (table["reject"] == (table["lower"] * table["upper"] > 0)).all()
        assert "diet within site" in repr(result.explain())

    @pytest.mark.parametrize("alternative", ["greater", "less"])
    def test_one_sided_is_right_or_refused(self, method, alternative):
        data, sign = sample(0), 1 if alternative == "greater" else -1
        if not METHODS[method].one_sided:
            with pytest.raises(he.InputError, match=r"no one-sided form.*'(bonferroni|pb)'"):
                compare(data, method, alternative=alternative)
            return
        result = compare(data, method, alternative=alternative, control="none", alpha=0.3)
        table = result.table
        opposite = {"greater": "less", "less": "greater"}[alternative]
        mirrored = compare(data.assign(y=-data["y"]), method, alternative=opposite, control="none")
        assert_allclose(table["p_value"], mirrored.table["p_value"], atol=p_tolerance(method))
        assert (table["p_value"][sign * table["estimate"] < 0] > 0.49).all()
        if METHODS[method].has_intervals:
            limit, end = table[["lower", "upper"][::sign]].to_numpy().T
            assert (end == sign * np.inf).all()
            assert (table["reject"] == (sign * limit > 0)).all()
        assert "one-sided" in repr(result.explain())
        assert result.plot().get_xlim()[1] < np.inf

    def test_a_group_of_one(self, method):
        cells = he.Cells.from_groups({"none": [1, 2, 4], "lone": [9], "b": [3, 5, 6]})
        if METHODS[method].pooled:
            assert compare(cells, method, by=None).table["p_value"].notna().all()
        else:
            with pytest.raises(ValueError, match=r"single observation.*lone"):
                compare(cells, method, by=None)

    def test_a_constant_group_is_named(self, method):
        cells = he.Cells.from_groups({"none": [1, 2, 4], "flat": [0.1] * 3, "b": [3, 5, 6]})
        with pytest.warns(he.DataWarning, match="flat"):
            table = compare(cells, method, by=None).table
        assert np.isfinite(table["p_value"]).all()
        assert np.isfinite(table["lower"]).all() == METHODS[method].has_intervals

    def test_no_variation_is_an_error_and_never_not_significant(self, method):
        cells = he.Cells.from_groups({"none": [1, 1], "flat": [2, 2]})
        with pytest.raises(ValueError, match=r"constant.*flat"):
            compare(cells, method, by=None)

    def test_only_pooled_methods_can_use_an_mse(self, method):
        cells = he.Cells.from_summary(4, [1, 2], mse=2, levels={"diet": ["none", "b"]})
        if METHODS[method].pooled:
            assert compare(cells, method).table["se"][0] == pytest.approx(1)
        else:
            with pytest.raises(ValueError, match="only the pooled MSE"):
                compare(cells, method)


@pytest.mark.parametrize("method", TESTS)
class TestTests:
    def test_the_order_of_rows_levels_and_factors_is_immaterial(self, method):
        data = sample(0)
        one = anova(data, method)
        other = anova(data.sample(frac=1, random_state=0), method, FACTORS[::-1])
        other = other.rename({"site:diet": "diet:site"}).loc[one.index]
        assert_allclose(one["statistic"], other["statistic"])
        assert_allclose(one["p_value"], other["p_value"], atol=p_tolerance(method))

    @pytest.mark.parametrize(("shift", "scale"), [(1e8, 1), (0, 1e-100), (0, 1e100)])
    def test_shifting_and_rescaling_change_nothing(self, method, shift, scale):
        data = sample(1)
        other = anova(data.assign(y=shift + scale * data["y"]), method)
        assert_allclose(other["p_value"], anova(data, method)["p_value"], rtol=1e-8)

    def test_two_groups_give_the_t_test(self, method):
        cells = he.Cells.from_groups({"a": [1, 2, 4], "b": [3, 5, 6, 11]})
        partner = {"f": "lsd", "pb": "pb"}.get(method, "games-howell")
        pair, test = he.compare(cells, partner, rng=0).table, he.model_test(cells, method, rng=0)
        assert (test.statistic, test.p_value) == pytest.approx(
            (pair["statistic"][0] ** 2, pair["p_value"][0])
        )

    def test_one_constant_group_is_the_limit_of_a_tiny_variance(self, method):
        def test(var):
            cells = he.Cells.from_summary(4, [1, 2, 4], var=[var, 2, 3])
            return he.model_test(cells, method, rng=0)

        with pytest.warns(he.DataWarning, match="group 1"):
            constant = test(0)
        assert constant.p_value == pytest.approx(test(1e-12).p_value)

    @pytest.mark.parametrize(
        "names", [("C", "n"), ("mean", "var"), ("a:b", "é t"), ("y", "Residual")]
    )
    def test_any_column_name_works(self, method, names):
        data = sample(2)
        renamed = pd.DataFrame(dict(zip([*names, "the y"], data.to_numpy().T, strict=True)))
        used = list(names[:1] if method == "brown-forsythe" else names)
        cells = he.Cells.from_data(renamed.astype({"the y": float}), "the y", used)
        table = he.anova(cells, method, n_resamples=DRAWS, rng=0).table
        assert table.index.is_unique
        assert cells.table.columns.is_unique
        assert_allclose(table["p_value"], anova(data, method)["p_value"])
        assert he.model_test(cells, method, keep=used[:-1], n_resamples=19).df == 2 + len(used)
