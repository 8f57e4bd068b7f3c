"""Šidák, Holm, Benjamini–Hochberg, C, T3, Brown–Forsythe and the bootstrap's variants."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy import integrate, stats
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.oneway import anova_oneway

import hetanova_edu as he

DRAWS = 199_999


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("sidak", {"critical_value": 3.025851, "p_value": 0.078081}),
        ("holm", {"p_value": 0.040375}),
        ("bh", {"p_value": 0.020188}),
        ("dunnett-c", {"critical_value": 4.370385}),
        ("dunnett-t3", {"critical_value": 3.493579, "p_value": 0.108195}),
    ],
)
def test_kfc_designs_2_and_3(kfc, method, expected):
    row = he.compare(kfc, method).table.set_index("comparison").loc["2 - 3"]
    assert row[list(expected)].to_dict() == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("ours", "theirs"), [("sidak",) * 2, ("holm",) * 2, ("bh", "fdr_bh")])
def test_adjusted_p_values_against_statsmodels(invented, ours, theirs):
    expected = multipletests(he.compare(invented, "lsd").table["p_value"], method=theirs)[1]
    assert_allclose(he.compare(invented, ours).table["p_value"], expected)


def test_benjamini_hochberg_holds_the_false_discovery_rate_and_not_the_family_wise_rate():
    truth = he.Scenario(10, 1, [0, 0, 0, 0, 3, 6, 9])
    table = he.simulate_comparisons(truth, ["bh", "holm"], n_datasets=5000, rng=0).table
    assert table.loc["bh", "error_rate"] > 0.05 + 4 * table.loc["bh", "error_rate_se"]
    assert (table["fdr"] < 0.05).all()
    assert table.loc["holm", "error_rate"] < 0.05 + 4 * table.loc["holm", "error_rate_se"]


def test_brown_forsythe(kfc):
    other = anova_oneway(kfc.values, use_var="bf")
    test = he.model_test(kfc, "brown-forsythe")
    found = [test.statistic, test.df, test.df_error, test.p_value]
    assert_allclose(found, [other.statistic, *other.df2, other.pvalue2])
    assert_allclose(found, [19.098086, 3, 13.275134, 4.28511e-5], rtol=1e-5)


def test_brown_forsythes_caution_is_true_and_it_takes_one_factor(wing):
    truth = he.Scenario(500, [16, 1, 1, 1, 1])
    table = he.simulate_tests(truth, ["brown-forsythe", "welch"], n_datasets=9000, rng=0).table
    excess = (table["rejection_rate"] - 0.05) / table["rejection_rate_se"]
    assert (excess > 4).tolist() == [True, False]
    with pytest.raises(he.InputError, match=r"one factor only.*'welch'"):
        he.anova(wing, "brown-forsythe")


@pytest.mark.parametrize("r", [2, 3, 7, 40])
@pytest.mark.parametrize("n", [2, 3, 12, 5000])
def test_dunnetts_c_with_equal_sizes_is_the_studentized_range_on_n_minus_1_df(r, n):
    from hetanova_edu.numerics import studentized_range

    mean = np.append(0, np.geomspace(0.05, 20, r - 1)) / n**0.5
    table = he.compare(he.Cells.from_summary(n, mean, var=1), "dunnett-c").table
    exact = studentized_range.sf(2**0.5 * table["statistic"].abs(), r, n - 1)
    assert_allclose(table["p_value"], exact, rtol=2e-5)


def test_dunnetts_c_p_value_is_the_alpha_whose_multiplier_is_t(kfc):
    row = he.compare(kfc, "dunnett-c").table.iloc[3]
    v, df = (kfc.var / kfc.n)[1:3], kfc.n[1:3] - 1
    multiplier = np.average(stats.studentized_range.isf(row.p_value, 4, df), weights=v) / 2**0.5
    assert multiplier == pytest.approx(-row.statistic, rel=1e-6)


def test_t3_is_the_maximum_modulus(invented):
    row = he.compare(invented, "dunnett-t3", by="B", contrasts="polynomial").table.iloc[0]
    s = stats.chi(row.df, scale=row.df**-0.5)
    inside = integrate.quad(
        lambda x: stats.chi(1).cdf(row.critical_value * x) ** 2 * s.pdf(x), 0, 9
    )
    assert inside[0] == pytest.approx(0.95)


def assert_multipliers(result, expected):
    """Compare on the probability scale. The references are rounded, and from a million draws."""
    null, found = result.null_distribution, result.table["critical_value"]
    quantile, se = np.quantile(null, 0.95), (0.05 * 0.95 * (1 / DRAWS + 1e-6)) ** 0.5
    for ours, theirs in zip(found, expected, strict=True):
        low, high = quantile * (theirs + np.array([-0.005, 0.005])) / ours
        assert np.mean(null > high) - 4 * se < 0.05 < np.mean(null > low) + 4 * se


def test_guarded_multipliers(kfc):
    run = {"method": "pb-guarded", "n_resamples": DRAWS, "rng": 0}
    assert_multipliers(he.compare(kfc, **run), [3.35, 3.73, 3.35, 3.59, 3.35, 3.57])
    uneven = he.Cells.from_summary([3, 5, 30, 30], 0, var=[9, 9, 1, 1])
    assert_multipliers(he.compare(uneven, **run), [5.77, 6.79, 6.79, 3.99, 3.99, 2.69])
    assert "own variant" in repr(he.compare(kfc, "pb-guarded"))


def test_with_equal_sizes_the_guarded_bootstrap_is_the_published_one(wing):
    guarded, published = (he.compare(wing, m, by="design", rng=0) for m in ("pb-guarded", "pb"))
    columns = ["critical_value", "p_value"]
    assert_allclose(guarded.table[columns], published.table[columns])


@pytest.mark.parametrize(
    ("n", "var", "rates"),
    [
        ([2, 20, 20], 1, [0.147, 0.066, 0.057]),
        ([3, 20, 20], 1, [0.083, 0.056, 0.044]),
        ([3, 5, 7], [9, 4, 1], [0.070, 0.057, 0.039]),
        ([2, 2, 50, 50], 1, [0.069, 0.081, 0.088]),
    ],
)
def test_an_independent_simulations_rates(n, var, rates):
    methods, sizes = ["pb", "pb-guarded", "dunnett-c"], {"n_datasets": 20_000, "n_resamples": 199}
    table = he.simulate_comparisons(he.Scenario(n, var), methods, **sizes, rng=0).table
    assert (abs(table["error_rate"] - rates) < 4 * np.hypot(table["error_rate_se"], 0.002)).all()


def test_bootstrap_scheffe_covers_the_contrast_that_the_data_suggest(kfc):
    assert_multipliers(he.compare(kfc, "pb-scheffe", n_resamples=DRAWS, rng=0), [3.83] * 6)
    weight = kfc.n / kfc.var
    best = {"best": weight * (kfc.mean - np.average(kfc.mean, weights=weight))}
    row = he.compare(kfc, "pb-scheffe", contrasts=best, rng=0).table.iloc[0]
    overall = he.model_test(kfc, "pb", rng=0)
    assert (row.statistic**2, row.p_value) == pytest.approx((overall.statistic, overall.p_value))


def test_dunnett_answers_a_latin_square_with_a_lost_plot():
    plots = [(row, column) for row in range(5) for column in range(5)][1:]
    data = pd.DataFrame(plots, columns=["row", "column"]).eval("A = (row + column) % 5")
    data["y"] = np.random.default_rng(0).normal(size=24) + data["A"] / 2
    cells = he.Cells.from_data(data, "y", "A", blocks=["row", "column"])
    table = he.compare(cells, "dunnett", control=1).table
    fit = smf.ols("y ~ C(A, Treatment(1)) + C(row) + C(column)", data).fit()
    names = [name for name in fit.params.index if name.startswith("C(A")]
    shape = fit.cov_params().loc[names, names] / np.outer(fit.bse[names], fit.bse[names])
    reach = np.outer([*fit.tvalues[names].abs(), table["critical_value"][0]], np.ones(4))
    inside = stats.multivariate_t(shape=np.ascontiguousarray(shape), df=fit.df_resid).cdf(
        reach, lower_limit=-reach, maxpts=50_000, random_state=0
    )
    np.testing.assert_allclose([*table["p_value"], 0.05], 1 - inside, atol=5e-4)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Dunn's test", "ranks.*'bonferroni'"),
        ("duncan", "family-wise.*'tukey'"),
        ("SNK", "Newman.*'tukey'"),
        ("levene", "equal variances.*'welch'"),
        ("Kruskal-Wallis", "Rank tests"),
        ("y ~ A*B", "No formula is needed"),
    ],
)
def test_a_procedure_that_is_not_here_gets_a_reason_and_a_way_on(name, words):
    for function in he.compare, he.anova:
        with pytest.raises(he.InputError, match=words):
            function(he.datasets.kfc_cells(), name)
