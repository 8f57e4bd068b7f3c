"""The NumPy twins, against SciPy and exact cases, over all that the library can ask of them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from hetanova_edu.numerics import without_scipy as twins

DF = np.array([1, 1.01, 1.5, 2, 3.7, 9, 30, 147.5, 1e3, 1e5, 1e7, 1e9, 1e12])[:, None]
RANKS = [1, 2, 3, 7, 40, 511, 20_000]
TINY = np.array([1e-100, 1e-40, 1e-15, 1e-8, 1e-4])
P = np.array([*TINY, 0.005, 0.05, 0.2, 0.317, 0.4, 0.499, 0.6, 0.9, 0.999, 1 - 1e-9])


def agree(name, *arguments, rtol=1e-9, atol=1e-290):
    found, expected = (getattr(source, name)(*arguments) for source in (twins, special))
    assert np.shape(found) == np.shape(expected)
    assert_allclose(found, expected, rtol=rtol, atol=atol)


def test_the_normal_distribution():
    agree("ndtr", np.r_[-np.inf, np.linspace(-38, 9, 500), np.inf, np.nan], rtol=1e-12)
    agree("ndtri", np.r_[0, 1e-300, P, 0.5, 1, 2, np.nan], rtol=1e-13)


def test_students_t():
    t = np.r_[0, np.geomspace(1e-6, 40, 120), 1e3, 1e9, 1e100, np.inf, np.nan]
    agree("stdtr", DF, np.r_[-t, t])
    agree("stdtrit", DF, P[1:])
    assert_allclose(twins.stdtr(np.inf, -t), special.ndtr(-t), rtol=1e-9, atol=1e-290)
    assert twins.stdtrit(5, [0, 0.5, 1]).tolist() == [-np.inf, 0, np.inf]


def test_t_quantiles_beyond_scipys_reach_match_the_formulas_for_one_and_two_df():
    p = np.geomspace(1e-300, 0.4, 60)
    assert_allclose(twins.stdtrit(1, p), -1 / np.tan(np.pi * p), rtol=1e-9)
    assert_allclose(twins.stdtrit(2, p), (2 * p - 1) / np.sqrt(2 * p * (1 - p)), rtol=1e-9)
    assert_allclose(special.stdtr(DF[3:], twins.stdtrit(DF[3:], p)) / p, 1, rtol=1e-9)


@pytest.mark.parametrize("rank", RANKS)
def test_f(rank):
    df = DF[DF[:, 0] <= 1e5]  # Beyond this SciPy rounds df / (df + rank × f), and loses digits.
    f = np.r_[0, np.geomspace(1e-8, 1e4, 150), np.linspace(0.9, 1.2, 30), 1e30, np.inf, np.nan]
    small = f[f < 0.01]  # There SciPy 1.16 does the same, so ask for the other tail of the beta.
    expected = special.betaincc(rank / 2, df / 2, rank * small / (df + rank * small))
    assert_allclose(twins.fdtrc(rank, df, small), expected, rtol=1e-9)
    agree("fdtrc", rank, df, f[len(small) :], atol=1e-250)
    agree("betainccinv", rank / 2, df / 2, P[1:])
    agree("betaincinv", df / 2, rank / 2, P[1:])


def test_f_on_two_df_matches_its_formula_however_large_the_other_df():
    f = np.geomspace(1e-6, 600, 80)
    assert_allclose(twins.fdtrc(2, DF, f), np.exp(-DF / 2 * np.log1p(2 * f / DF)), rtol=1e-9)
    assert_allclose(twins.betainccinv(1, DF / 2, P), -np.expm1(np.log(P) * 2 / DF), rtol=1e-9)


def test_chi_squared():
    df = DF[DF[:, 0] <= 1e5]
    agree("chdtri", df, np.r_[0, 1e-300, P, 1])
    agree("chdtrc", df, special.chdtri(df, np.r_[1e-250, P]), rtol=1e-8)


@pytest.mark.parametrize("rank", [1, 4, 40])
def test_noncentral_f(rank):
    df, shift = DF[:10, :, None], np.r_[0, np.geomspace(1e-9, 1e5, 29)][:, None]
    f = np.array([0.01, 1, 3.84, 12, 160, 4e3, 1e5])
    expected = special.ncfdtr(rank, df, shift, f)
    # SciPy's series gives up only where the chance is far too small to matter.
    assert_allclose(twins.ncfdtr(rank, df, shift, f), np.nan_to_num(expected), rtol=0, atol=1e-8)


def test_numbers_and_empty_arrays_keep_their_shapes():
    for value in 0.3, np.empty((0, 2)):
        for name in "stdtr", "stdtrit", "chdtrc", "chdtri":
            agree(name, 4, value)
        agree("fdtrc", 2, 4, value)
        agree("ndtri", value)
