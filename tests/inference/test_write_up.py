"""The results paragraph, ratios and standardized differences."""

import dataclasses
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import hetanova_edu as he
from hetanova_edu.methods import METHODS

SALES = [y.dropna().to_numpy() for _, y in he.datasets.kfc().groupby("design")["cases"]]


@pytest.fixture(scope="module")
def logs():
    return he.Cells.from_data(he.datasets.kfc(), "cases", "design", transform="log")


def test_the_paragraph_has_the_numbers_of_the_chapter_s_own(kfc):
    text = he.compare(kfc, "tukey").write_up()
    for piece in [
        "3 (n = 4, mean 19.5, SD 2.65)",
        "Tukey–Kramer method, with 95% family confidence, for all 6 pairs",
        "The mean for design 4 exceeded that for design 1 by 12.6 (6.7 to 18.5; p < 0.001), design "
        "2 by 13.8 (7.9 to 19.7; p < 0.001) and design 3 by 7.7 (1.4 to 14.0; p = 0.0142).",
        "The other 3 comparisons remain undecided",
        "design 3 minus design 2 was 6.1 (-0.2 to 12.4; p = 0.0583)",
        "pooled SD 3.25 on 15 df",
    ]:
        assert piece in text


@pytest.mark.parametrize("method", [key for key in METHODS if key != "paired"])
@pytest.mark.parametrize("mean", [[0, 0.1, 0.2], [0, 0.1, 9]])
def test_what_is_not_shown_is_never_called_equal(method, mean):
    cells = he.Cells.from_summary(8, mean, sd=1)
    control = 1 if method == "dunnett" else None
    result = he.compare(cells, method, control=control, n_resamples=199, rng=0)
    text, reject = result.write_up(), result.table["reject"]
    assert not re.search(r"equal|\bsame\b|no difference|not differ|\bnan\b|\binf\b", text)
    assert ("undecided" in text) == (not reject.all())
    assert len(re.findall(r"p [=<] ", text)) == len(reject)


def test_a_limit_is_not_rounded_onto_zero_and_one_side_keeps_its_direction(kfc):
    text = he.compare(kfc, "dunnett", control=1, alternative="greater").write_up()
    assert "design 3 exceeded that for design 1 by 4.9 (at least 0.01; p = 0.0496)" in text
    assert "design 2 minus design 1 was -1.2 (at least -5.8;" in text


def test_an_analysis_reports_its_tests(kfc):
    assert "(F = 18.59 on 3 and 15 df, p < 0.001)" in he.analyze(kfc, "tukey").write_up()
    text = he.analyze(he.Cells.from_summary(5, [1, 1.1, 1.2], sd=1), "tukey").write_up()
    assert "neither showed nor ruled out a difference" in text
    assert "No means were compared" in text


def test_cautions_on_the_data_stand_above_every_table_and_end_the_paragraph(kfc):
    caution = "Caution: look at the design."
    cells = dataclasses.replace(kfc, cautions=(caution,))
    results = [he.compare(cells, "tukey"), he.analyze(cells, "tukey")]
    assert all(result.write_up().endswith(caution) for result in results)
    results += [he.anova(cells), he.model_test(cells, "f"), he.compare_methods(cells, "tukey")]
    for result in results:
        assert repr(result).split("\n\n")[1] == caution
        assert repr(result).count(caution) == repr(result.explain()).count(caution) == 1
        assert result._repr_html_().index(caution) < result._repr_html_().index("<table")


def test_logs_give_ratios_of_geometric_means(logs, kfc):
    result = he.compare(logs, "tukey")
    row = result.table.set_index("comparison").loc["1 - 4"]
    interval = stats.tukey_hsd(*map(np.log, SALES)).confidence_interval()
    ratio = stats.gmean(SALES[0]) / stats.gmean(SALES[3])
    expected = [ratio, np.exp(interval.low[0, 3]), np.exp(interval.high[0, 3])]
    assert_allclose(row[["ratio", "ratio_lower", "ratio_upper"]].to_numpy(float), expected, 1e-6)
    assert "another question" in " ".join(repr(result).split())
    assert "design 4 was 1.87 times that for design 1 (1.33 to 2.62;" in result.write_up()
    assert "ratio" not in he.compare(kfc, "tukey").table


def test_a_one_sided_ratio_has_one_limit(logs):
    result = he.compare(logs, "dunnett", control=4, alternative="less")
    assert (result.table["ratio_lower"] == 0).all()
    assert result.write_up().count("(at least 1.") == 3


def test_standardized_differences(kfc):
    gap = SALES[0].mean() - SALES[3].mean()
    pooled = sum(len(y) * y.var() for y in SALES) / 15
    own = (SALES[0].var(ddof=1) + SALES[3].var(ddof=1)) / 2
    assert he.compare(kfc, "tukey").effect_sizes["d"][2] == pytest.approx(gap / pooled**0.5)
    assert he.compare(kfc, "games-howell").effect_sizes["d"][2] == pytest.approx(gap / own**0.5)
    with pytest.raises(he.InputError, match="pair of levels"):
        _ = he.compare(kfc, "scheffe", contrasts="polynomial").effect_sizes


def test_each_slice_has_its_own_letters():
    wing = he.Cells.from_data(he.datasets.airplane_wing(), "lifetime", ["vibration", "design"])
    result = he.compare(wing, "tukey", by="design", within="vibration")
    letters = result.letters()
    for row in result.table.itertuples():
        shared = set(letters[row.within, row.first]) & set(letters[row.within, row.second])
        assert bool(shared) != row.reject
    assert letters[3].to_dict() == {2: "a", 3: "b", 1: "c", 4: "c"}


def test_a_formula_is_answered_with_what_to_write():
    with pytest.raises(he.InputError, match=r"no formulas.*from_data"):
        he.anova("y ~ A*B", he.datasets.kfc())
