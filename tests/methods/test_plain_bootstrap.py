"""The tuned bootstrap, which is the one that runs, against the plain one of chapter 8."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import hetanova_edu as he
from hetanova_edu.methods import pb
from hetanova_edu.numerics.monte_carlo import BootstrapDistribution


@pytest.mark.parametrize("n", [[2, 2], [3, 5, 7], [2, 40, 9, 9, 300, 4]])
@pytest.mark.parametrize(("alpha", "draws"), [(0.05, 999), (0.01, 5000), (0.3, 9), (0.07, 99)])
def test_the_same_seed_gives_the_same_intervals_and_p_values(n, alpha, draws):
    rng, n = np.random.default_rng(draws), np.array(n)
    ybar, var = rng.normal(size=len(n)), rng.lognormal(size=len(n))
    plain = pb.all_pairs(n, ybar, var / n, alpha, draws, np.random.default_rng(7))
    cells = he.Cells.from_summary(n, ybar, var=var)
    tuned = he.compare(cells, "pb", alpha=alpha, n_resamples=draws, rng=7).table
    assert_allclose(tuned[["lower", "upper", "p_value"]].to_numpy().T, plain, rtol=1e-10)


def test_draws_made_in_several_pieces_have_the_plain_distribution():
    n, ybar, var, draws = np.array([3, 8, 20]), np.array([3, 0, 1.0]), np.array([9, 4, 1]), 199_999
    *_, plain = pb.all_pairs(n, ybar, var / n, 0.05, draws, np.random.default_rng(1))
    cells = he.Cells.from_summary(n, ybar, var=var)
    tuned = he.compare(cells, "pb", n_resamples=draws, rng=2).table["p_value"]
    assert (np.abs(tuned - plain) < 4 * np.sqrt(2 * plain * (1 - plain) / draws)).all()


def test_the_quantile_is_the_same_draw_for_every_alpha():
    for draws in 99, 100, 999, 5000:
        q_star = np.arange(float(draws))
        for alpha in np.arange(1, 100) / 100:
            assert pb.quantile(q_star, alpha) == BootstrapDistribution(q_star).critical_value(alpha)
