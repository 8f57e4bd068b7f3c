"""The studentized range and Dunnett's distribution, against SciPy, tables and exact cases."""

import numpy as np
import pytest
from scipy import stats

from hetanova_edu.numerics import special, studentized_range
from hetanova_edu.numerics.dunnett import dunnett_distribution, with_each_as_control
from hetanova_edu.numerics.multivariate_t import largest_t_distribution
from hetanova_edu.numerics.sobol import sobol_points


@pytest.mark.parametrize("groups", [2, 3, 10, 100])
@pytest.mark.parametrize("df", [1, 2.5, 15, 1000])
def test_the_range_matches_scipy(groups, df):
    q = np.array([0.3, 2, 4.5, 8])
    expected = stats.studentized_range.sf(q, groups, df)
    np.testing.assert_allclose(studentized_range.sf(q, groups, df), expected, rtol=0, atol=1e-8)


@pytest.mark.parametrize("df", [1, 1.01, 1.37, 1.99, 7.5, 147, 1e6])
def test_two_groups_give_the_t_distribution_far_into_the_tail(df):
    t = np.array([0, 0.01, 1, 5, 12, 30])
    found = studentized_range.sf(np.sqrt(2) * t, 2, df)
    np.testing.assert_allclose(found, 2 * stats.t.sf(t, df), rtol=1e-9)


def test_a_tail_probability_has_no_floor():
    assert studentized_range.sf(15, 3, 147) == pytest.approx(2.1436e-19, rel=3e-5, abs=0)


@pytest.mark.parametrize(
    ("alpha", "groups", "df", "printed"),
    [(0.05, 3, 1, 26.98), (0.05, 4, 15, 4.08), (0.01, 10, 20, 6.09), (0.05, 20, 120, 5.13)],
)
def test_range_quantiles_match_the_usual_table(alpha, groups, df, printed):
    assert studentized_range.isf(alpha, groups, df) == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize("alpha", [0.5, 0.05, 1e-6])
def test_interpolated_quantiles_invert_the_tail(alpha):
    df = np.geomspace(1, 1e5, 200)
    found = studentized_range.sf(studentized_range.isf(alpha, 7, df), 7, df)
    np.testing.assert_allclose(found, alpha, rtol=1e-7)


@pytest.mark.parametrize(
    ("treatments", "sides", "df", "printed"),
    [(2, 1, 10, 2.15), (5, 1, 20, 2.39), (9, 1, 60, 2.48), (2, 2, 10, 2.57), (4, 2, 30, 2.58)],
)
def test_dunnett_quantiles_match_the_usual_table(treatments, sides, df, printed):
    distribution = dunnett_distribution(np.ones(treatments + 1), 0, sides)
    assert distribution.isf(0.05, df) == pytest.approx(printed, abs=0.0051)


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("ratio", [0.01, 1, 50])
def test_dunnett_with_one_treatment_is_the_t_distribution(sides, ratio):
    t = np.array([0.2, 2, 9])
    found = dunnett_distribution(np.array([1, ratio]), 0, sides).sf(t, 12)
    np.testing.assert_allclose(found, sides * stats.t.sf(t, 12), rtol=1e-6)


@pytest.mark.parametrize("n", [np.arange(4, 64, 2), np.r_[5:15, 90:100], np.r_[3, 50:70]])
def test_interpolating_among_many_controls_agrees_with_taking_each_alone(n):
    t, quick = np.array([-1, 0.5, 2, 3, 5, 12]), with_each_as_control(1 / n)
    for control in 0, 11, len(n) - 1:
        exact = dunnett_distribution(1 / n, control, sides=1)
        np.testing.assert_allclose(quick[control].sf(t, 200), exact.sf(t, 200), rtol=1e-6)


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("v", [[1, 2], [1, 1, 3], [5, 1, 1, 2, 4], np.arange(1, 21), np.ones(61)])
def test_the_multivariate_t_agrees_with_dunnetts_integral_where_both_apply(sides, v):
    v, t = np.array(v, float), np.array([0, 0.5, 1.5, 2.5, 3.5, 6, 15])
    found = largest_t_distribution(v[0] + np.diag(v[1:]), sides)
    exact = dunnett_distribution(v, 0, sides)
    np.testing.assert_allclose(found.sf(t, 40), exact.sf(t, 40), rtol=4e-3)
    assert found.isf(0.05, 6) == pytest.approx(exact.isf(0.05, 6), rel=1e-3)


@pytest.mark.parametrize("sides", [1, 2])
def test_the_multivariate_t_matches_scipy_for_any_correlations(sides):
    rows = np.random.default_rng(0).normal(size=(4, 6))
    rows /= np.linalg.norm(rows, axis=1, keepdims=True)
    theirs, t = stats.multivariate_t(shape=rows @ rows.T, df=7), np.array([[0.8], [2], [3.2]])
    low = np.full((3, 4), -t if sides == 2 else -np.inf)
    inside = theirs.cdf(np.full((3, 4), t), lower_limit=low, maxpts=100_000, random_state=0)
    found = largest_t_distribution(rows @ rows.T, sides).sf(t[:, 0], 7)
    np.testing.assert_allclose(found, 1 - inside, atol=3e-4)
    # Neither the order, the scale nor a repeated statistic changes the largest.
    again = 3 * rows[[2, 0, 3, 0, 1]]
    np.testing.assert_allclose(largest_t_distribution(again @ again.T, sides).sf(t[:, 0], 7), found)


def test_a_statistic_and_its_negative_make_a_two_sided_test():
    found = largest_t_distribution(np.array([[1.0, -1], [-1, 1]]), sides=1).sf([0.5, 2, 8], 9)
    np.testing.assert_allclose(found, 2 * stats.t.sf([0.5, 2, 8], 9), rtol=1e-5)


@pytest.mark.parametrize("dimensions", [1, 6, 48])
def test_sobol_points_are_scipys(dimensions):
    expected = stats.qmc.Sobol(dimensions, rng=2015).random(2048)
    np.testing.assert_array_equal(sobol_points(dimensions, 2048, 2015), expected)


def test_densities_and_power_match_scipy():
    x = np.linspace(0, 6, 13)
    np.testing.assert_allclose(special.t_pdf(x, 3), stats.t.pdf(x, 3))
    for rank in 1, 2, 5:
        np.testing.assert_allclose(special.f_pdf(x, rank, 7.5), stats.f.pdf(x, rank, 7.5))
    f, df, shift = np.meshgrid([0.5, 4, 160, 4000], [1, 6, 1e4], np.geomspace(1e-6, 1e7, 40))
    expected = stats.ncf.sf(f, 1, df, shift)
    np.testing.assert_allclose(special.noncentral_f_sf(f, 1, df, shift), expected, atol=1e-9)
