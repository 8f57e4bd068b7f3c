"""`advise`, and cautions that follow the simulated risk."""

import numpy as np
import pytest

import hetanova_edu as he
from hetanova_edu.methods import METHODS, TESTS

summary = he.Cells.from_summary
ON_CELLS = [key for key in METHODS if not METHODS[key].needs_blocks]


@pytest.fixture(scope="module")
def advice():
    return he.advise([3, 20, 20], rng=0)


def test_the_errors_are_those_of_an_independent_simulation(advice):
    rows = advice.details.query("variances == 'equal variances'").set_index("method")
    rows = rows.loc[["pb", "pb-guarded", "dunnett-c"]]
    assert (
        abs(rows["error"] - [0.083, 0.056, 0.044]) < 4 * np.hypot(rows["error_se"], 0.002)
    ).all()


def test_the_power_is_that_of_simulated_analyses():
    n, var = np.array([4, 12]), np.array([16, 1])
    rows = he.advise(n, rng=0).details.query("variances == 'one group noisy'").set_index("method")
    truth = he.Scenario(n, var, [3 * np.sqrt((var / n).sum()), 0])
    direct = he.simulate_comparisons(truth, ["tukey", "dunnett-c"], n_datasets=9000, rng=0).table
    # The advice averages 250 probabilities, whose SD is at most 1/2.
    assert (abs(rows.loc[direct.index, "power"] - direct["power"]) < 4 * 0.5 / 250**0.5).all()


def test_it_names_the_most_powerful_safe_method(advice):
    safe = advice.table.query("worst_error <= 0.0625")
    assert advice.method == safe["power"].idxmax()
    assert {"tukey", "pb", "games-howell"}.isdisjoint(safe.index)
    assert {"lsd", "hsu", "holm", "bh", "dunnett"}.isdisjoint(advice.table.index)
    assert "most powerful" in advice.sentence
    assert advice.if_equal == "tukey"
    assert sum("advised" in text.get_text() for text in advice.plot().texts) == 1


def test_it_says_when_no_method_is_safe_and_advises_only_what_can_be_run():
    cells = summary([3, 20, 20], [0, 1, 2], mse=1)
    advice = he.advise(cells, control=1, rng=0)
    assert "No method keeps" in advice.sentence
    assert (advice.method, advice.if_equal) == (advice.table["worst_error"].idxmin(), "dunnett")
    assert len(he.compare(cells, advice.method, control=1).table) == 2


def test_it_uses_the_sizes_alone(advice):
    cells = summary([3, 20, 20], [5, 0, 9], var=[0.1, 70, 3])
    assert he.advise(cells, rng=0).table.equals(advice.table)
    assert he.advise(he.Scenario.from_cells(cells), rng=0).table.equals(advice.table)


@pytest.mark.parametrize(("sizes", "message"), [([5], "one level"), ([9] * 99, "at most 2,500")])
def test_refusals(sizes, message):
    with pytest.raises(he.InputError, match=message):
        he.advise(sizes)


def test_many_small_groups_draw_a_caution_and_ordinary_designs_none():
    many = summary(5, range(30), var=1)
    assert "Caution" in repr(he.compare(many, "games-howell"))
    assert "Caution" in repr(he.anova(many, "welch"))
    for n in [10] * 3, [10] * 5, [10, 10, 10, 90, 90]:
        cells = summary(n, 0, var=np.arange(1, len(n) + 1))
        results = [he.anova(cells, key, rng=0) for key in TESTS]
        results += [he.compare(cells, key, rng=0) for key in ON_CELLS if key != "dunnett"]
        assert not any("Caution" in repr(result) for result in results)


@pytest.mark.parametrize("groups", [2, 4, 12])
@pytest.mark.parametrize("key", [key for key in ON_CELLS if not METHODS[key].pooled])
def test_the_smallest_groups_without_a_caution_err_at_most_one_and_a_half_alpha(key, groups):
    small = METHODS[key].trusted_size(groups)
    truth = he.Scenario([small, 60] * (groups // 2), 1)
    row = he.simulate_comparisons(truth, key, n_datasets=8000, n_resamples=99, rng=0).table.iloc[0]
    assert row.error_rate < 0.075 + 2 * row.error_rate_se


@pytest.mark.parametrize("key", ["pb", "pb-scheffe", "games-howell", "dunnett-t3"])
def test_cells_that_are_averaged_may_be_one_smaller(key):
    def cautioned(n, **family):
        return "Caution: there" in repr(he.compare(summary(n, 0, var=1), key, **family, rng=0))

    n = np.array([[4, 4], [60, 60], [4, 4]])
    assert not cautioned(n, by="A")
    assert cautioned(n)
    assert cautioned(n - 1, by="A")
    assert cautioned([[4, 60], [60, 60], [4, 60]], by="A")  # One small cell makes up its level.
    truth = he.Scenario(n, [[16, 1], [1, 1], [16, 1]])
    result = he.simulate_comparisons(truth, key, by="A", n_datasets=8000, n_resamples=99, rng=0)
    rate, se = result.table.iloc[0][["error_rate", "error_rate_se"]]
    assert rate < 0.075 + 2 * se


def test_with_blocks_it_advises_paired_comparisons():
    data = he.Scenario(np.full((3, 8), 2), 1).sample(rng=0).drop_duplicates(["A", "B"])
    advice = he.advise(he.Cells.from_data(data, "y", "A", blocks="B"), rng=0)
    assert (advice.method, advice.if_equal) == ("paired", "tukey")
    assert advice.table.loc["paired", "worst_error"] < 0.05 + 4 * advice.details["error_se"].max()
    assert "Only methods that pool" not in repr(advice)
