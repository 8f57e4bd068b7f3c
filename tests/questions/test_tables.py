"""The printed tables against SciPy."""

import numpy as np
import pytest
from scipy import stats
from solutions import dunnett_cdf, exact

from hetanova_edu.errors import InputError
from hetanova_edu.questions.tables import INFINITE, ROWS, TABLES, Tables, printed


def cdf(name, x, column, df):
    if name == "q":
        return stats.studentized_range.cdf(x, column, np.inf if df == INFINITE else df)
    return dunnett_cdf(x, column, df, 1 if "one" in name else 2)


@pytest.mark.parametrize("name", ["t", "bonferroni", "f"])
def test_every_entry_is_scipys(name):
    table = TABLES[name]
    for column in table.columns:
        for df in ROWS:
            assert printed(name, column, df) == f"{exact(name, column, df):.{table.decimals}f}"


@pytest.mark.parametrize("step", [41, pytest.param(3, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", ["q", "dunnett", "dunnett-one-sided"])
def test_the_quantile_rounds_to_the_entry(name, step):
    for column, df in [(column, df) for column in TABLES[name].columns for df in ROWS][::step]:
        x = float(printed(name, column, df))
        assert cdf(name, x - 0.000505, column, df) < 0.95 < cdf(name, x + 0.000505, column, df), (
            column,
            df,
        )


@pytest.mark.parametrize(
    ("name", "side"), [("dunnett", "two-sided"), ("dunnett-one-sided", "greater")]
)
def test_dunnetts_entry_has_scipys_p_value(name, side):
    base = np.array([-2.0, -1, 0, 1, 2])
    shift = float(printed(name, 3, 16)) * np.sqrt(2 * base.var(ddof=1) / 5)
    result = stats.dunnett(base + shift, base, base, control=base, alternative=side, rng=1)
    assert result.pvalue[0] == pytest.approx(0.05, abs=0.001)  # SciPy's integral is random.


def test_no_entry_is_so_near_a_tie_that_machines_could_round_it_differently():
    for name, table in TABLES.items():
        for column in table.columns:
            for df in ROWS[1:]:
                scaled = np.asarray(table.quantile(column, df)).item() * 10**table.decimals
                assert abs(scaled % 1 - 0.5) > 1e-5, (name, column, df)


@pytest.mark.parametrize("df", [7, 7.9, 33, 119, 500])
def test_a_lookup_admits_the_exact_value(df):
    entry = Tables().bonferroni(6, df)
    assert entry.low < exact("bonferroni", 6, df) <= entry.value + 0.0005 < entry.high


def test_a_missing_column_is_refused():
    with pytest.raises(InputError, match="no entry for 11"):
        Tables().bonferroni(11, 20)
