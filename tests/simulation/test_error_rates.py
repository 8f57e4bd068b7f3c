"""Simulated rates against an independent simulation, exact theory and the analysis itself."""

from functools import partial

import numpy as np
import pytest
from scipy import stats

import hetanova_edu as he
from hetanova_edu.data.family import build_family
from hetanova_edu.data.summaries import Summaries
from hetanova_edu.methods import METHODS, TESTS, pb
from hetanova_edu.methods.base import MethodSettings
from hetanova_edu.numerics.hypotheses import terms_are_zero

TEN = [3, 3, 3, 4, 4, 4, 5, 5, 5, 5]


def assert_rate(table, column, expected, other_se=0.0):
    error = np.abs(table[column] - expected)
    assert (error <= 4 * np.hypot(table[f"{column}_se"], other_se)).all(), table


@pytest.mark.parametrize(
    ("n", "var", "rates"),
    [
        ([3, 5, 7], [9, 4, 1], [0.149, 0.076, 0.070]),
        ([5, 10, 20], [9, 4, 1], [0.208, 0.057, 0.057]),
        ([5, 10, 20], [1, 4, 9], [0.014, 0.051, 0.049]),
        ([5, 10, 20], 1, [0.049, 0.058, 0.056]),
        ([2, 2, 50, 50], 1, [0.041, 0.199, 0.071]),
        (TEN, 1, [0.049, 0.094, 0.034]),
        (TEN, range(10, 0, -1), [0.133, 0.122, 0.044]),
        (10, [9] + [1] * 9, [0.144, 0.059, 0.048]),
        (TEN, range(1, 11), [0.053]),
    ],
)
def test_an_independent_simulations_rates(n, var, rates):
    methods = ["tukey", "games-howell", "pb"][: len(rates)]
    result = he.simulate_comparisons(
        he.Scenario(n, var), methods, n_datasets=30_000, n_resamples=199, rng=0
    )
    assert_rate(result.table, "error_rate", rates, other_se=0.0013)


def test_exact_methods_err_at_alpha():
    run = partial(he.simulate_comparisons, alpha=0.1, n_datasets=40_000, rng=0)
    assert_rate(run(he.Scenario([4] * 5, 3), "tukey").table, "error_rate", 0.1)
    unbalanced = he.Scenario([[2, 9], [5, 1], [30, 12]], 3, mean=[0, 7])
    assert_rate(run(unbalanced, "dunnett", by="A", control=2).table, "error_rate", 0.1)
    assert_rate(run(unbalanced, "hsu", by="A").table, "error_rate", 0.1)
    one = {"c": [1, -2, 1]}
    table = run(unbalanced, ["lsd", "bonferroni"], by="A", contrasts=one, family_size=4).table
    assert_rate(table, "error_rate", [0.1, 0.025])


def test_power_and_width_of_the_t_test():
    # Levels 1 and 2 are equal, and both lie 1.5 below level 3.
    truth, df = he.Scenario(6, 1, [0, 0, 1.5]), 15
    table = he.simulate_comparisons(truth, "lsd", n_datasets=40_000, rng=0).table
    t, se = stats.t.isf(0.025, df), (2 / 6) ** 0.5
    assert_rate(table, "error_rate", 0.05)
    assert_rate(table, "power", stats.ncf.sf(t**2, 1, df, (1.5 / se) ** 2))
    width = stats.chi(df, scale=2 * t * se / df**0.5)
    assert table["mean_width"].item() == pytest.approx(width.mean(), abs=4 * width.std() / 200)


def test_size_and_power_of_the_f_test():
    run = partial(he.simulate_tests, methods="f", n_datasets=40_000, rng=0)
    additive = he.Scenario([[3, 9, 4], [5, 2, 7]], 2, np.add.outer([0.1, 0.3], [1, 2, 4.7]))
    size = run(additive, keep=["A", "B"])
    assert_rate(size.table, "rejection_rate", 0.05)
    power = run(he.Scenario(5, 1, [-1, 0, 1]))
    assert_rate(power.table, "rejection_rate", stats.ncf.sf(stats.f.isf(0.05, 2, 12), 2, 12, 10))
    assert ("Type-I" in repr(size), "power" in repr(power)) == (True, True)


@pytest.mark.parametrize(
    "method", [key for key in METHODS if not (METHODS[key].random or METHODS[key].needs_blocks)]
)
def test_each_data_set_is_judged_as_compare_would(method):
    truth = he.Scenario([[3, 9], [5, 4], [8, 6]], [[4, 1], [1, 1], [2, 9]], [[0], [0], [-1.5]])
    options = {"by": "A", "weights": "proportional", "control": 1 if method == "dunnett" else None}
    family = build_family(truth.layout, truth.n, **options)
    mean, var = truth.summaries(15, rng=0)
    batch = Summaries.pooling(truth.layout, truth.n, mean, var)
    applied = METHODS[method](batch, MethodSettings(alpha=0.3), family)
    scores = applied.score(applied.true_nulls(truth.mean, np.full(6, 1e-20)))
    for i in range(15):
        n, m, v = (x.reshape(3, 2) for x in (truth.n, mean[:, i], var[:, i]))
        table = he.compare(he.Cells.from_summary(n, m, var=v), method, alpha=0.3, **options).table
        reject = table["upper"] == 0 if method == "hsu" else table["reject"]
        assert scores.false_alarm[i] == reject[0]
        assert scores.reject[:, i].tolist() == reject.tolist()
        width = (table["upper"] - table["lower"]).mean()
        assert scores.width[i] == pytest.approx(width, nan_ok=True)


@pytest.fixture
def one_set_of_draws(monkeypatch):
    """Make the plain loop and the tuned one read the same standard variates, in the same order."""
    normal, ratio = pb.draw(np.array([3, 5, 7]), np.ones(3), 499, np.random.default_rng(0))
    used = 0

    def draw(n, v, size, rng):
        nonlocal used
        part, used = slice(used, used + size), (used + size) % 499
        return normal[:, part] * np.sqrt(v)[:, None], ratio[:, part] * v[:, None]

    monkeypatch.setattr("hetanova_edu.numerics.bootstrap.draw", draw)
    monkeypatch.setattr("hetanova_edu.methods.base.bootstrap.draw", draw)
    truth = he.Scenario([3, 5, 7], [9, 4, 1])
    mean, var = truth.summaries(60, rng=0)
    each = [he.Cells.from_summary(truth.n, m, var=v) for m, v in zip(mean.T, var.T, strict=True)]
    return (
        each,
        Summaries.pooling(truth.layout, truth.n, mean, var),
        MethodSettings(0.3, 499, sharing=60),
    )


@pytest.mark.parametrize("method", [key for key in METHODS if METHODS[key].random])
def test_the_tuned_bootstrap_gives_the_plain_loops_comparisons(method, one_set_of_draws):
    each, batch, settings = one_set_of_draws
    plain = [he.compare(cells, method, alpha=0.3, n_resamples=499).table for cells in each]
    tuned = METHODS[method](batch, settings, build_family(batch.layout, batch.n))
    stopping_early = tuned.score(np.ones(3, dtype=bool), every=60).false_alarm
    assert stopping_early.tolist() == [table["reject"].any() for table in plain]
    assert 0 < stopping_early.sum() < 60
    critical = np.broadcast_to(tuned.critical_value(), (3, 60))
    np.testing.assert_allclose(critical.T, [table["critical_value"] for table in plain])


def test_the_tuned_bootstrap_gives_the_plain_loops_tests(one_set_of_draws):
    each, batch, settings = one_set_of_draws
    plain = [he.model_test(cells, "pb", alpha=0.3, n_resamples=499).reject for cells in each]
    tuned, _ = TESTS["pb"](batch, settings).rejections(terms_are_zero((3,), [(0,)]))
    assert tuned.tolist() == plain
    assert 0 < tuned.sum() < 60


def test_a_table_of_bootstrap_tests_gives_each_tests_own_p_value():
    cells = he.Cells.from_summary([[3, 9], [5, 4]], [[0, 1], [2, 1]], var=[[4, 1], [2, 9]])
    alone = he.model_test(cells, "pb", keep=["A", "B"], rng=0).p_value
    assert he.anova(cells, "pb", rng=0).table.loc["A:B", "p_value"] == alone


def test_pbs_width_is_that_of_real_analyses():
    truth, count = he.Scenario([4, 6, 20], [9, 4, 1]), 400
    mean, var = truth.summaries(count, rng=1)
    widths = [
        he.compare(he.Cells.from_summary(truth.n, m, var=v), "pb", n_resamples=199, rng=i)
        .table.eval("upper - lower")
        .mean()
        for i, (m, v) in enumerate(zip(mean.T, var.T, strict=True))
    ]
    found = he.simulate_comparisons(truth, "pb", n_resamples=199, rng=0).table["mean_width"].item()
    # The simulation takes critical values from 250 data sets, which bounds its error.
    se = np.std(widths) * (1 / count + 1 / 250) ** 0.5
    assert found == pytest.approx(np.mean(widths), abs=4 * se)


def test_standard_errors_match_the_spread_of_repeated_runs():
    truth, runs = he.Scenario([5, 10, 20], [9, 4, 1], [0, 0, 2]), 300
    tables = np.array(
        [
            he.simulate_comparisons(truth, "pb", n_datasets=300, n_resamples=199, rng=seed).table
            for seed in range(runs)
        ]
    )[:, 0]
    for rate in (0, 2):
        stated = np.sqrt(np.mean(tables[:, rate + 1] ** 2))
        assert tables[:, rate].std() == pytest.approx(stated, rel=4 / (2 * runs) ** 0.5)


def test_shared_draws_add_to_the_standard_error():
    table = he.simulate_comparisons(he.Scenario([20, 20], 1), ["tukey", "pb"], rng=0).table
    binomial = np.sqrt(table["error_rate"] * (1 - table["error_rate"]) / 2500)
    excess = table["error_rate_se"] / binomial
    assert excess["tukey"] == pytest.approx(1)
    assert 1.01 < excess["pb"] < 1.05


def test_methods_see_the_same_data_whatever_their_company():
    run = partial(he.simulate_comparisons, he.Scenario([4, 9], [3, 1]), n_datasets=6000, rng=0)
    together = run(["pb", "lsd", "tukey"], n_resamples=99).table
    assert together.loc["lsd", "error_rate"] == together.loc["tukey", "error_rate"]
    assert together.loc[["tukey"]].equals(run("tukey").table)
    assert together.loc[["pb"]].equals(run("pb", n_resamples=99).table)
    assert together["power"].isna().all()


def test_a_common_mean_changes_nothing():
    run = partial(he.simulate_comparisons, methods=["tukey", "pb"], n_datasets=300, rng=0)
    assert run(he.Scenario([4, 9], 1e-6, 1e12)).table.equals(run(he.Scenario([4, 9], 1e-6)).table)


def test_rounding_does_not_make_a_true_null_false():
    truth = he.Scenario(5, 1, [0.1, 0.2, 0.3])
    table = he.simulate_comparisons(truth, "lsd", contrasts={"bend": [1, -2, 1]}).table
    assert table["power"].isna().all()


@pytest.mark.parametrize(
    ("scenario", "methods", "options", "message"),
    [
        (he.datasets.burn_rate()["engine"], "pb", {}, "from_cells"),
        (he.Scenario([1, 5], 1), "pb", {}, "single observation"),
        (he.Scenario([5, 5], 1), "pb", {"n_resamples": 9}, "too few"),
        (he.Scenario([5, 5], 1), "pb", {"n_datasets": 0}, "at least 1"),
        (he.Scenario([5, 5], 1), "anova", {}, "must be one of"),
        (he.Scenario([5, 5], 1), [], {}, "at least one method"),
    ],
)
@pytest.mark.parametrize("simulate", [he.simulate_comparisons, he.simulate_tests])
def test_refusals(simulate, scenario, methods, options, message):
    with pytest.raises(he.InputError, match=message):
        simulate(scenario, methods, **options)
