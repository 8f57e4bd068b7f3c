import numpy as np
import pandas as pd
import pytest

import hetanova_edu as he


def test_data_groups_and_summaries_give_the_same_cells():
    data = he.datasets.kfc()
    by = data.groupby("design")["cases"]
    expected = by.agg(["size", "mean", "var"]).to_numpy()
    for cells in (
        he.Cells.from_data(data, "cases", "design"),
        he.Cells.from_groups({design: list(cases) for design, cases in by}),
        he.Cells.from_summary(by.size(), by.mean(), var=by.var()),
        he.Cells.from_summary(by.size(), by.mean(), sd=by.std()),
    ):
        np.testing.assert_allclose(cells.table[["n", "mean", "var"]], expected)
        assert (cells.mse, cells.df) == pytest.approx((10.546667, 15))


def test_the_last_factor_varies_fastest():
    table = he.Cells.from_summary([2, 3, 4], [[1, 2, 3], [4, 5, 6]], var=1).table
    assert table.iloc[4].to_dict() == {"A": 2, "B": 2, "n": 3, "mean": 5, "var": 1}


def test_cells_keep_their_own_copy():
    mean = np.array([1.0, 2.0])
    cells = he.Cells.from_summary(3, mean, var=1)
    mean[1] = 9
    assert cells.mean.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"var": 1, "sd": 1}, "var and sd were given together"),
        ({}, "none was given"),
        ({"var": 1, "df": 9}, "df goes with mse"),
        ({"var": [1, -1]}, "not negative. Check group 2"),
        ({"var": [1, 2, 3]}, "one number for each cell"),
        ({"var": 1, "n": [2.5, 3]}, "whole number"),
        ({"var": 1, "n": 1}, "one observation in every cell"),
        ({"var": 1, "mean": [1, np.nan]}, "finite"),
        ({"var": 1, "mean": 3}, "must be a list"),
        ({"var": 1, "mean": [3]}, "only one level"),
        ({"var": 1, "levels": {"g": ["a", "a"]}}, "must all differ"),
        ({"var": 1, "levels": {"g": ["a", "b", "c"]}}, "shape"),
        ({"var": 1, "levels": ["a", "b"]}, "must map"),
        ({"var": pd.Series({"b": 1, "a": 2}), "mean": pd.Series({"a": 1, "b": 2})}, "orders"),
    ],
)
def test_bad_summaries(options, message):
    with pytest.raises(he.InputError, match=message):
        he.Cells.from_summary(**{"n": 3, "mean": [1, 2]} | options)


def test_an_empty_cell_is_named():
    wing = he.datasets.airplane_wing().query("not (vibration == 2 and design == 3)")
    with pytest.raises(he.InputError, match=r"\(2, 3\).*blocks=.*interactions=False.*one factor"):
        he.Cells.from_data(wing, "lifetime", ["vibration", "design"])


def test_one_observation_in_every_cell():
    with pytest.raises(he.InputError, match=r"\(1, 1\).*blocks=.*interactions=False"):
        he.Cells.from_data(he.datasets.airplane_wing()[::2], "lifetime", ["vibration", "design"])


def test_a_measurement_is_not_a_factor():
    with pytest.raises(he.InputError, match="'cases' looks like a measurement"):
        he.Cells.from_data(he.datasets.kfc(), "design", "cases")


def test_standard_errors_stand_for_standard_deviations(kfc):
    cells = he.Cells.from_summary(kfc.n, kfc.mean, se=np.sqrt(kfc.var / kfc.n))
    np.testing.assert_allclose(cells.var, kfc.var)


def test_pandas_labels_are_kept():
    data = pd.DataFrame({"dose": [0, 0, 1, 1, 2, 2], "y": [1.0, 2, 4, 6, 9, 13]})
    by = data.groupby("dose")["y"]
    cells = he.Cells.from_summary(by.size(), by.mean(), sd=by.std())
    assert cells.levels == {"dose": (0, 1, 2)}
    assert he.compare(cells, "dunnett", control=1).table["estimate"].tolist() == [-3.5, 6]
    table = by.agg(["size", "mean"]).reset_index()  # Its index is only pandas' row numbers.
    assert he.Cells.from_summary(table["size"], table["mean"], sd=1).levels == {"A": (1, 2, 3)}


def test_a_multiindex_or_a_table_gives_several_factors(wing):
    by = he.datasets.airplane_wing().groupby(["vibration", "design"])["lifetime"]
    shuffled = by.agg(["mean", "var"]).iloc[[0, 1, 2, 3, 7, 4, 9, 8, 5, 11, 10, 6]]
    for mean, var in (shuffled["mean"], shuffled["var"]), (by.mean().unstack(), by.var().unstack()):
        pd.testing.assert_frame_equal(he.Cells.from_summary(2, mean, var=var).table, wing.table)
    incomplete = he.Cells.from_summary(2, by.mean()[1:], var=1)
    assert incomplete.levels["vibration, design"][:2] == ("(1, 2)", "(1, 3)")
    with pytest.raises(he.InputError, match="orders"):
        he.Cells.from_summary(2, by.mean().unstack(), var=by.var().unstack()[::-1])


def test_a_notebook_shows_the_message_and_the_users_line_alone():
    from IPython.core.interactiveshell import InteractiveShell

    shown = []
    shell = InteractiveShell()
    shell._showtraceback = lambda kind, error, lines: shown.extend(lines)
    line = "he.Cells.from_data(he.datasets.kfc(), 'case', 'design')"
    shell.run_cell(f"import hetanova_edu as he\n{line}")
    assert shown[0] == f"Line 2: {line}"
    assert shown[1].startswith("InputError: There is no column 'case'.")
    assert len(shown) == 2


def test_an_alpha_too_small_to_compute_with_is_refused(kfc):
    with pytest.raises(he.InputError, match="at least 1e-100"):
        he.compare(kfc, "bonferroni", alpha=1e-300)
