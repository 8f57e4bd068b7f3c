"""Each explorer's computation, against SciPy, published values and the rest of the library."""

import math
from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest
from scipy import stats

import hetanova_edu as he
from hetanova_edu.explore import experiments
from hetanova_edu.explore.experiments import Design, Rate, verdict
from hetanova_edu.explore.topics import long_run, papers
from hetanova_edu.explore.topics.planning import chance_found

TEN = (3, 3, 3, 4, 4, 4, 5, 5, 5, 5)
REFERENCE_SE = 0.0013  # Of the independent simulation behind the rates below.


def result(explorer, **changes):
    return explorer._state.definition.result(replace(explorer._state.settings, **changes))


def agrees(rate, expected, se=REFERENCE_SE):
    return abs(rate.value - expected) < 3.5 * math.hypot(rate.se, se)


@pytest.mark.parametrize(
    ("n", "var", "expected"),
    [
        ((3, 5, 7), (9, 4, 1), (0.149, 0.076, 0.070)),
        ((5, 10, 20), (9, 4, 1), (0.208, 0.057, 0.057)),
        ((5, 10, 20), (1, 4, 9), (0.014, 0.051, 0.049)),
        ((5, 10, 20), 1, (0.049, 0.058, 0.056)),
        ((2, 2, 50, 50), 1, (0.041, 0.199, 0.071)),
        (TEN, 1, (0.049, 0.094, 0.034)),
        (TEN, range(10, 0, -1), (0.133, 0.122, 0.044)),
        (10, (9,) + (1,) * 9, (0.144, 0.059, 0.048)),
    ],
)
def test_the_flagship_shows_the_known_error_rates(n, var, expected):
    rates = result(he.explore.max_q(n, var)).rates
    for method, value in zip(("tukey", "games-howell", "pb"), expected, strict=True):
        assert agrees(rates[method], value), method


def test_the_guarded_bootstrap_mends_a_tiny_group():
    rates = result(he.explore.max_q((2, 20, 20), 1), guarded=True).rates
    assert agrees(rates["pb"], 0.147, se=0.002)
    assert agrees(rates["pb-guarded"], 0.066, se=0.002)


def test_more_data_cures_the_bootstrap_and_not_tukey():
    now = result(he.explore.max_q(), scale=20)
    assert now.rates["tukey"].value > 0.17
    assert agrees(now.rates["pb"], 0.05, se=0)
    assert now.max_q["tukey"].needs > 1.3 * now.max_q["tukey"].uses[1]
    # The quantile of 2,048 independent draws would have a standard error of 0.04.
    assert now.max_q["pb"].uses == pytest.approx([now.max_q["pb"].needs] * 3, abs=0.15)


def test_the_bootstraps_band_holds_the_critical_values_of_real_analyses():
    truth = he.Scenario([5, 10, 20], [9, 4, 1])
    analyses = (he.Cells.from_summary(truth.n, 0, var=v) for v in truth.summaries(60, rng=0)[1].T)
    used = [he.compare(x, "pb", rng=i).table["critical_value"][0] for i, x in enumerate(analyses)]
    se = 1.25 * np.std(used) * (1 / 60 + 1 / 32) ** 0.5  # Of the difference of two medians.
    median = result(he.explore.max_q()).max_q["pb"].uses[1]
    assert median == pytest.approx(np.median(used), abs=4 * se)


@pytest.mark.parametrize("alpha", [0.01, 0.05, 0.1])
def test_tukey_uses_scipys_critical_value_and_needs_it_if_he_is_right(alpha):
    now, q = result(he.explore.max_q(10, (1, 1, 1), alpha=alpha)), stats.studentized_range(3, 27)
    tukey = now.max_q["tukey"]
    assert tukey.uses == pytest.approx([q.isf(alpha) / 2**0.5] * 3)
    assert agrees(now.rates["tukey"], q.sf(tukey.needs * 2**0.5), se=0)
    edges = np.linspace(0, tukey.limit, long_run.BINS + 1)
    # Kolmogorov's bound for 4,096 values, at the 0.1% level.
    assert np.cumsum(tukey.density)[::4] * edges[1] == pytest.approx(
        q.cdf(edges[1::4] * 2**0.5), abs=0.03
    )


def test_the_band_holds_eight_in_ten_of_the_critical_values_that_compare_finds():
    truth = he.Scenario((3, 10, 20), (1, 4, 1))
    low, _, high = result(he.explore.max_q(truth.n, truth.var)).max_q["pb"].uses
    samples = (he.Cells.from_data(truth.sample(seed), "y", "A") for seed in range(100))
    used = np.array([he.compare(x, "pb", rng=1).table["critical_value"][0] for x in samples])
    se = math.sqrt(0.8 * 0.2 * (1 / 100 + 1 / long_run.SAMPLES))
    assert ((low < used) & (used < high)).mean() == pytest.approx(0.8, abs=2.3 * se)


@pytest.mark.parametrize("method", ["tukey", "games-howell"])
def test_a_simulated_error_is_a_rejection_by_compare(method):
    design = Design((3,), (3, 5, 7), (9, 4, 1), 0.1, 64)
    data = experiments.experiments(design)
    pairs = zip(data.mean.T, data.var.T, strict=True)
    cells = [he.Cells.from_summary(data.n, mean, var=var) for mean, var in pairs]
    errors = [he.compare(each, method, alpha=0.1).table["reject"].any() for each in cells]
    assert 0 < np.mean(errors) == experiments.error_rate(method, design).value


def test_the_bootstrap_on_show_is_that_of_the_sample_on_show():
    design = result(he.explore.max_q()).design
    first, second = (long_run.one_bootstrap(design, number)[1] for number in (0, 1))
    cells = enumerate(zip(design.n, design.var, strict=True))
    sample = {i: var**0.5 * long_run.standard_sample(1, i, n) for i, (n, var) in cells}
    analysis = he.compare(he.Cells.from_groups(sample), "pb", n_resamples=4999, rng=2015)
    assert first != second == pytest.approx(analysis.table["critical_value"].iloc[0])


def test_one_more_observation_moves_the_experiments_only_a_little():
    few, more = (experiments.experiments(Design((2,), (n, 10), (1, 1), 0.05, 4096)) for n in (5, 6))
    assert np.corrcoef(few.var[0], more.var[0])[0, 1] > 0.99
    assert stats.kstest(4 * few.var[0], stats.chi2(4).cdf).pvalue > 0.001
    assert stats.kstest(5**0.5 * few.mean[0], "norm").pvalue > 0.001
    assert np.abs(np.corrcoef([*few.var, *few.mean]) - np.eye(4)).max() < 4 / 4096**0.5


def test_the_margin_shown_is_no_smaller_than_the_true_simulation_error(monkeypatch):
    rates = []
    for seed in range(20):
        monkeypatch.setattr(experiments, "SEED", seed)
        for name in ("experiments", "_standard", "_normal_scores"):  # Remember nothing.
            function = getattr(experiments, name)
            monkeypatch.setattr(experiments, name, getattr(function, "__wrapped__", function))
        design = Design((3,), (5, 10, 20), (9, 4, 1), 0.05, 4096)
        rates.append([experiments.error_rate.__wrapped__(key, design) for key in ("tukey", "pb")])
    value, se = np.transpose(rates, (2, 0, 1))
    assert (value.std(axis=0, ddof=1) < se.mean(axis=0)).all()
    assert value.mean(axis=0) == pytest.approx([0.208, 0.057], abs=3 * REFERENCE_SE)


@pytest.mark.parametrize("errors", ["normal", "skewed", "heavy-tailed"])
def test_power_agrees_with_raw_data_and_scipy(errors):
    now = result(he.explore.power(), errors=errors)
    truth, rng = (
        he.Scenario((5, 10, 20), (9, 4, 1), (0, 0, 2), errors=errors),
        np.random.default_rng(1),
    )
    draw = {
        "normal": stats.norm(),
        "skewed": stats.expon(-1),
        "heavy-tailed": stats.t(3, 0, 3**-0.5),
    }
    y = [
        var**0.5 * draw[errors].rvs((20_000, n), rng)
        for n, var in zip(truth.n, truth.var, strict=True)
    ]
    mse = sum(each.var(axis=1) * each.shape[1] for each in y) / 32
    t = stats.studentized_range.isf(0.05, 3, 32) / 2**0.5
    pairs = (0, 1), (0, 2), (1, 2)
    noise = np.array([y[i].mean(axis=1) - y[j].mean(axis=1) for i, j in pairs])
    half = np.array([t * np.sqrt(mse * (1 / truth.n[i] + 1 / truth.n[j])) for i, j in pairs])
    assert agrees(now.power["tukey"], (abs(noise - 2) > half)[1:].mean(), se=0.0035)
    assert agrees(now.error["tukey"], (abs(noise) > half).any(axis=0).mean(), se=0.003)
    se = 2 * half.mean(axis=0).std() * math.hypot(4096**-0.5, 20_000**-0.5)
    assert now.width["tukey"] == pytest.approx(2 * half.mean(), abs=3.5 * se)


def test_the_bootstrap_loses_power_on_a_quiet_pair_and_the_guard_restores_it():
    now = result(he.explore.power((5, 5, 30, 30), (9, 9, 1, 1)), difference=0.8, guarded=True)
    assert agrees(now.power["pb"], 0.137, se=0.004)
    assert agrees(now.power["pb-guarded"], 0.241, se=0.004)


@pytest.mark.parametrize(
    ("value", "se", "words"),
    [
        (0.058, 0.005, "close to"),
        (0.058, 0.001, "a little above"),
        (0.047, 0.0005, "a little below"),
        (0.08, 0.003, "above"),
        (0.2, 0.004, "far above"),
        (0, 0.0001, "far below"),
    ],
)
def test_words_allow_for_simulation_error(value, se, words):
    assert verdict(Rate(value, se), 0.05) == words


def test_words_agree_with_the_digits_shown():
    design, said = Design((3,), (5, 10, 20), (1, 1, 1), 0.05, 4096), {}
    for count in range(130, 330):
        outcomes = np.arange(4096) < count
        for key in ("tukey", "pb"):  # Whose margins differ.
            rate = experiments.rate(experiments.applied(key, design, 199), outcomes)
            words = experiments.common_verdict(rate, design)
            assert said.setdefault(rate.percent, words) == words
            if round(abs(float(rate.percent[:-1]) - 5), 1) <= float(rate.margin[1:]):
                assert words == "close to"
    assert long_run.MaxQ(None, 6, 2.4, (2.38, 2.4, 2.43)).used == "2.38–2.43"


def test_multipliers_are_those_of_the_kfc_study():
    module = import_module("hetanova_edu.explore.topics.multipliers")
    found = module.values(he.explore.multipliers()._state.settings)
    assert found == pytest.approx({"B": 3.036283, "T": 2.882149, "S": 3.140405})


@pytest.mark.parametrize(
    ("contrasts", "advice"),
    [(4, "Bonferroni (2.84) gives"), (6, "Tukey (2.88) gives"), (10, "Scheffé (3.14) gives")],
)
def test_the_narrowest_valid_method_is_named(contrasts, advice):
    assert advice in he.explore.multipliers(contrasts=contrasts).sentence


@pytest.mark.parametrize("method", ["lsd", "bonferroni", "tukey", "scheffe"])
def test_the_families_miss_as_often_as_the_exact_curve_says(method):
    module = import_module("hetanova_edu.explore.topics.interval_families")
    explorer = he.explore.interval_families(5, method)
    missed = result(explorer, count=2000).missed
    shown = [result(explorer, count=count) for count in range(20, 2001, 20)]
    miss = np.hstack([(each.lower > 0) | (each.upper < 0) for each in shown])
    assert (miss.any(axis=0) == missed).all()
    family, single = module.long_run(method, 5, 5, 0.05)
    multiplier = module.multiplier(method, 5, 20, 0.05)
    assert family == pytest.approx(stats.studentized_range.sf(2**0.5 * multiplier, 5, 20))
    assert stats.binomtest(int(miss.any(axis=0).sum()), 2000, family).pvalue > 0.001
    assert stats.binomtest(int(miss[0].sum()), 2000, single).pvalue > 0.001


def test_the_map_holds_the_flagships_designs_and_obeys_the_theorem():
    explorer = he.explore.tukey_kramer(3, 4, 9)
    module = import_module("hetanova_edu.explore.topics.tukey_kramer")
    rates, design = result(explorer), module.design(explorer._state.settings)
    assert (design.n, design.var) == ((5, 10, 20), (9, 4, 1))
    assert agrees(rates[4][9], 0.208)
    assert agrees(rates[4][1 / 9], 0.014)
    equal = [row[1] for row in rates.values()]
    assert agrees(equal[0], 0.05, se=0)
    assert equal[-1].value + 3 * equal[-1].se < 0.05


def test_the_draws_are_those_that_compare_makes():
    kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    analysis, explorer = he.compare(kfc, "pb", rng=2015), he.explore.bootstrap_draws()
    draws = result(explorer, draws=9999)
    assert draws.maxima == pytest.approx(analysis.null_distribution)
    assert draws.observed == pytest.approx(analysis.table["statistic"].abs())
    assert draws.critical == pytest.approx(3.47, abs=0.13)  # Its Monte Carlo error is 0.04.
    early = result(explorer, draws=18)
    assert early.critical is None
    assert early.q.max() == pytest.approx(draws.maxima[17])
    assert result(explorer, draws=19).critical == draws.maxima[:19].max()


def test_fixed_variances_give_the_critical_value_for_known_variances():
    cells = he.Cells.from_summary(n=3, mean=[0, 1, 2], var=1)
    draws = result(he.explore.bootstrap_draws(cells, draws=9999), redraw=False)
    assert draws.critical == pytest.approx(3.314 / 2**0.5, abs=0.06)  # q(0.95; 3, ∞), from tables.


@pytest.mark.parametrize(
    ("shape", "by", "weights", "method"),
    [
        ((2, 3), "A", "observed", "tukey"),
        ((2, 3), "B", "equal", "pb"),
        ((3, 2, 4), "A", "proportional", "pb"),
        ((3, 2, 4), "A:B", "observed", "tukey"),
    ],
)
def test_factorial_rates_agree_with_the_printed_ones(shape, by, weights, method):
    now = result(he.explore.factorial(shape, by=by, weights=weights))
    printed = papers.printed_rates(now.design)[method]
    assert agrees(now.rates[method], printed, (printed * (1 - printed) / 2000) ** 0.5)


def test_a_printed_rate_is_shown_only_for_its_own_setting():
    def printed(**arguments):
        return papers.printed_rates(result(he.explore.factorial(**arguments)).design)

    assert printed(weights="observed") == pytest.approx({"tukey": 0.097}, abs=0.0005)
    assert set(printed(n="all 5")) == {"tukey", "pb"}
    assert not printed(by="A:B")
    assert not printed(var=2)


@pytest.mark.parametrize("shape", papers.SHAPES)
def test_the_papers_settings_are_what_their_names_say(shape):
    ends = {"all 5": (5, 5), "all 10": (10, 10), "3 to 6": (3, 6), "4 to 20": (4, 20)}
    ends |= {"all 1": (1, 1), "0.1 then 0.5": (0.1, 0.5), "1 then 0.5": (1, 0.5)}
    for name, expected in (ends | {"0.01 to 1": (0.01, 1)}).items():
        values = papers.setting(shape, name)
        assert (values[0], values[-1]) == expected
    rising, mixed = (np.diff(papers.setting(shape, name)) for name in ("rising", "mixed"))
    assert mixed.min() < 0 <= rising.min()


def test_planning_gives_the_textbook_size_and_scipys_power():
    now = result(he.explore.planning(n=15))
    assert (now.needed, round(now.msd, 3)) == (16, 4.090)
    t, difference = stats.studentized_range.isf(0.05, 5, 70) / 2**0.5, np.array([0, 2, 4, 6])
    noncentral = stats.nct(70, difference / (4 * (2 / 15) ** 0.5))
    expected = noncentral.sf(t) + noncentral.cdf(-t)
    assert chance_found(now.plan, 15, difference) == pytest.approx(expected, abs=1e-6)
