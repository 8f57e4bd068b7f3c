"""Decimal marks, thousands separators and precision."""

import numpy as np
import pandas as pd
import pytest

import hetanova_edu as he
from hetanova_edu.files import read_long

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def values(save):
    def values(cells, separator, **options):
        lines = [f'{"ab"[i % 2]}{separator}"{cell}"' for i, cell in enumerate(cells)]
        path = save("\n".join([f"g{separator}y", *lines]))
        return read_long(path, "y", "g", **options).values.tolist()

    return values


@pytest.mark.parametrize(
    ("separator", "cells", "expected"),
    [
        (",", ["1.234", "2.500", "987"], [1.234, 2.5, 987]),
        ("\t", ["1.234", "2.500"], [1.234, 2.5]),
        (",", ["1,234", "987"], [1234, 987]),
        (",", ["1,234", "12,500"], [1234, 12500]),
        (",", ["1,234.5", "2,500", "7"], [1234.5, 2500, 7]),
        (",", ["1,234,567", "2,500"], [1234567, 2500]),
        (",", ["12,34,567", "1"], [1234567, 1]),
        (",", ["0,123", "1,234"], [0.123, 1.234]),
        (";", ["1,234", "2,500"], [1.234, 2.5]),
        (";", ["1.234,5", "2.500"], [1234.5, 2500]),
        (";", ["1.234", "2.5"], [1.234, 2.5]),
        (";", ["1 234,5", "1\u202f000", "2\u00a0000,25"], [1234.5, 1000, 2000.25]),
        (";", ["1'234.5", "1’000"], [1234.5, 1000]),
        (";", ["−4,1", "–2", "1,5E-03", ",5"], [-4.1, -2, 0.0015, 0.5]),
        (";", ["4,10 €", "-2,00 €"], [4.1, -2]),
        (",", ["4.1 kg", "5 kg"], [4.1, 5]),
    ],
)
def test_conventions(separator, cells, expected, values):
    assert values(cells, separator) == expected


@pytest.mark.parametrize(
    ("separator", "cells", "point", "comma"),
    [
        (";", ["1.234", "2.500"], 1.234, 1234),
        (";", ["1,234", "987"], 1234, 1.234),
        ("\t", ["1.234", "987"], 1.234, 1234),
        ("\t", ["1,234", "2,500"], 1234, 1.234),
        (",", ["4,125", "5"], 4125, 4.125),
    ],
)
def test_real_ambiguity_is_refused_until_settled(separator, cells, point, comma, values):
    with pytest.raises(he.InputError, match=f"(?s)'{cells[0]}' in column 'y', line 2 .* decimal="):
        values(cells, separator)
    assert values(cells, separator, decimal=".")[0] == point
    assert values(cells, separator, decimal=",")[0] == comma


@pytest.mark.parametrize(
    "cells", [["4.1", "5.3", "4,812"], ["4,1", "5,3", "4.812"], ["4 kg", "5 g"], ["1,23,4", "1"]]
)
def test_one_odd_value_is_not_read_a_thousand_times_out(cells, values):
    with pytest.raises(he.InputError, match="line"):
        values(cells, ";")


def test_another_column_settles_the_mark(save):
    table = he.read_table(save("g;count;weight\na;1.234;4,5\nb;2.500;5,25\n"))
    assert table["count"].tolist() == [1234, 2500]


@pytest.mark.parametrize("mark", ".,")
def test_every_digit_is_kept(mark, values):
    numbers = [
        1000000000000.4,
        1000000000000.3,
        *np.random.default_rng(0).normal(size=200).tolist(),
    ]
    assert values([repr(x).replace(".", mark) for x in numbers], ";") == numbers


def test_read_table_agrees_with_pandas_on_a_clean_file(tmp_path):
    path = tmp_path / "penguins.csv"
    he.datasets.penguins().to_csv(path, index=False)
    pd.testing.assert_frame_equal(he.read_table(path), pd.read_csv(path), rtol=1e-14, atol=0)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["10", "5", "20", "5.0"], (5, 10, 20)),
        (["0,5", "0,25"], (0.25, 0.5)),
        (["None", "10", "5"], ("None", "10", "5")),
        (["2E3", "1E3"], ("2E3", "1E3")),
        (["12345678901234567891", "12345678901234567892"], None),
    ],
)
def test_numbers_as_levels(labels, expected, save):
    path = save("g;y\n" + "".join(f"{x};{i}\n" for i, x in enumerate(labels * 3)))
    for data in (path, he.read_table(path)):
        assert read_long(data, "y", "g").levels["g"] == (expected or tuple(labels))


def test_codes_that_are_equal_as_numbers_stay_apart(save):
    path = save("g,y\n" + "".join(f"{x},{i}\n" for i, x in enumerate(["1.1", "1.10", "1.2"] * 3)))
    with pytest.warns(he.DataWarning, match="kept as separate"):
        assert read_long(path, "y", "g").levels["g"] == ("1.1", "1.10", "1.2")
    assert he.read_table(path)["g"].nunique() == 3
