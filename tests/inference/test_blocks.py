"""Blocks and additive models, against statsmodels."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

import hetanova_edu as he
from hetanova_edu.methods import METHODS

BLOCKED = pd.DataFrame(
    {
        "block": np.repeat([1, 2, 3, 4], 3),
        "trt": list("abc") * 4,
        "y": [10, 12, 13, 20, 21, 24, 30, 33, 34, 40, 42, 43],
    }
)


def blocked(data=BLOCKED):
    return he.Cells.from_data(data, "y", "trt", blocks="block")


def design(rows, seed=0):
    data = pd.DataFrame(rows).rename(columns=dict(enumerate("abcd")))
    return data.assign(y=np.random.default_rng(seed).normal(data.sum(axis=1)))


def random_design(seed):
    return design(np.random.default_rng(seed).integers([4, 3, 5], size=(60, 3)), seed)


def latin(size):
    return design([((i + j) % size, i, j) for i, j in np.ndindex(size, size)])


def test_the_block_example():
    row = he.anova(blocked()).table.loc["trt"]
    assert [row.statistic, row.df, row.df_error] == pytest.approx([37, 2, 6])
    assert row.p_value == pytest.approx(0.00042188, abs=1e-8)
    pair = he.compare(blocked(), "tukey").table.iloc[0]
    assert [pair.estimate, pair.se, pair.p_value] == pytest.approx([-2, 0.408, 0.0065], abs=3e-4)
    missing = blocked(BLOCKED.drop(4))
    assert he.anova(missing).table.loc["trt", "statistic"] == pytest.approx(103.864, abs=5e-4)
    pairs = he.compare(missing, "tukey").table[["estimate", "se"]][:2]
    assert_allclose(pairs, [[-2.42, 0.276], [-3.5, 0.247]], atol=4e-3)
    assert (missing.factors, missing.blocks, len(missing.table)) == (("trt",), ("block",), 11)


@pytest.mark.parametrize(
    ("data", "options", "formula"),
    [
        (random_design(1), {"factors": "a", "blocks": ["b", "c"]}, "A + B + C"),
        (random_design(2), {"factors": ["a", "b", "c"], "interactions": False}, "A + B + C"),
        (random_design(3), {"factors": ["a", "b"], "blocks": "c"}, "A * B + C"),
        (latin(4), {"factors": "a", "blocks": ["b", "c"]}, "A + B + C"),
        (latin(9)[2:], {"factors": "a", "blocks": ["b", "c"]}, "A + B + C"),
    ],
)
def test_against_statsmodels(data, options, formula):
    for name in "CBA":
        formula = formula.replace(name, f"C({name.lower()}, Sum)")
    fit, cells = ols(f"y ~ {formula}", data).fit(), he.Cells.from_data(data, "y", **options)
    other = anova_lm(fit, typ=3).drop("Intercept")
    other.index = other.index.str.replace(r"C\((.), Sum\)", r"\1", regex=True)
    table = he.anova(cells).table
    assert len(table) == len(other)
    assert_allclose(
        table[["sum_sq", "df", "p_value"]], other.loc[table.index, ["sum_sq", "df", "PR(>F)"]]
    )
    # Under sum coding, a level's adjusted mean is the intercept plus its own effect.
    result, r = he.compare(cells, "lsd", by="a"), data["a"].nunique()
    means = np.zeros((r, len(fit.params)))
    means[:, 0] = 1
    means[:, fit.params.index.str.fullmatch(r"C\(a, Sum\)\[S.\d\]")] = np.vstack(
        [np.eye(r - 1), -np.ones(r - 1)]
    )
    assert_allclose(result.means, np.transpose([means @ fit.params, fit.t_test(means).sd]))
    pairs = fit.t_test(result.coefficients.to_numpy() @ means)
    assert_allclose(result.table[["lower", "upper"]], pairs.conf_int())
    best = he.most_significant_contrast(cells, by="a").table["p_value"][0]
    assert best == pytest.approx(table.loc["a", "p_value"])


@pytest.mark.parametrize(
    ("method", "options"), [("tukey", {}), ("dunnett", {"control": 0}), ("hsu", {})]
)
def test_exact_methods_err_at_alpha_in_balanced_incomplete_blocks(method, options):
    data = design([(a, b) for b, block in enumerate(combinations(range(4), 2)) for a in block])
    truth = he.Scenario.from_cells(he.Cells.from_data(data, "y", "a", blocks="b"))
    sizes = {"alpha": 0.1, "n_datasets": 40_000, "rng": 0}
    row = he.simulate_comparisons(truth, method, **options, **sizes).table.iloc[0]
    assert abs(row.error_rate - 0.1) < 4 * row.error_rate_se


@pytest.mark.parametrize(
    "method", [key for key in METHODS if not METHODS[key].pooled and key != "paired"]
)
def test_separate_variances_are_refused_with_a_method_that_works(method):
    with pytest.raises(he.InputError, match=r"one pooled error.*tukey"):
        he.compare(he.Cells.from_data(latin(4), "y", "a", blocks=["b", "c"]), method)
    with pytest.raises(he.InputError, match=r"one pooled error.*paired"):
        he.compare(blocked(), method)


def test_hsu_refuses_a_correlation_that_it_cannot_handle():
    cells = he.Cells.from_data(random_design(1), "y", "a", blocks="c")
    with pytest.raises(he.InputError, match=r"correlated.*'sidak'"):
        he.compare(cells, "hsu")
    assert "believed, but not proved" in " ".join(repr(he.compare(cells, "tukey")).split())


def test_what_the_design_cannot_estimate_is_refused():
    apart = design([(0, 0), (1, 0), (0, 1), (1, 1), (2, 2), (3, 2), (2, 3), (3, 3)])
    cells = he.Cells.from_data(apart, "y", "a", blocks="b")
    with pytest.raises(he.InputError, match="cannot estimate 0 - 2, 0 - 3, 1 - 2, 1 - 3:"):
        he.compare(cells, "tukey")
    linked = he.compare(cells, "lsd", contrasts={"x": [1, -1, 0, 0]})
    assert linked.table["estimate"][0] == pytest.approx(apart["y"][:4] @ [0.5, -0.5, 0.5, -0.5])
    assert "leaves 2 of its 3 df" in " ".join(repr(he.anova(cells)).split())
    nested = he.Cells.from_data(design([(0, 0), (1, 1), (0, 2), (1, 3)] * 2), "y", "a", blocks="b")
    with pytest.raises(he.InputError, match="cannot test a"):
        he.model_test(nested, "f")


def test_blocks_inside_larger_blocks():
    data = design([(a, block // 2, block) for block in range(4) for a in range(3)])
    both, inner = (he.Cells.from_data(data, "y", "a", blocks=b) for b in (["b", "c"], "c"))
    assert_allclose(he.compare(both, "tukey").means, he.compare(inner, "tukey").means)


def test_a_large_offset_changes_nothing():
    shifted = he.compare(blocked(BLOCKED.drop(4).eval("y = y + 1e12")), "tukey").table
    assert_allclose(
        shifted["p_value"], he.compare(blocked(BLOCKED.drop(4)), "tukey").table["p_value"]
    )


def test_analyze_compares_factors_and_never_blocks():
    assert list(he.analyze(blocked(), "tukey").comparisons) == ["trt"]
    additive = he.Cells.from_data(BLOCKED, "y", ["trt", "block"], interactions=False)
    analysis = he.analyze(additive, "bonferroni")
    assert list(analysis.comparisons) == analysis.steps["term"].tolist() == ["trt", "block"]
    assert analysis.plot().texts


@pytest.mark.parametrize("kind", ["data", "interaction", "spread", "normality"])
def test_plots(kind):
    gaps = random_design(1).query("not (a == 1 and b == 1)")
    additive = he.Cells.from_data(gaps, "y", ["a", "b"], interactions=False)
    for cells in blocked(BLOCKED.drop(4)), additive:
        ax = cells.plot(kind=kind)
        assert ax.has_data()
        assert np.isfinite(ax.get_ylim()).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: he.Cells.from_data(BLOCKED, "y", ["trt", "block"]), "blocks="),
        (lambda: he.Cells.from_data(latin(4), "y", list("abc")), "Latin square.*blocks="),
        (lambda: he.Cells.from_data(latin(9), "y", list("abc")), "blocks="),
        (lambda: he.Cells.from_data(latin(2), "y", "a", blocks=["b", "c"]), "nothing is left"),
        (lambda: he.Cells.from_data(BLOCKED, "y", "trt", blocks="trt"), "trt"),
        (lambda: he.compare(blocked(), "tukey", by="block"), "never compared"),
        (lambda: he.compare(blocked(), "tukey", weights="observed"), "fitted model"),
        (lambda: he.anova(blocked(BLOCKED.eval("y = 0.1 * block"))), "fits the model exactly"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(he.InputError, match=message):
        call()
