"""Each caution about a design is followed as printed, and must end in the right numbers."""

import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from designs import groups, subsamples, with_noise
from scipy import stats
from statsmodels.stats.anova import anova_lm

import hetanova_edu as he
from hetanova_edu.cli import main
from hetanova_edu.data.groupings import fit, grouping

CALL = r"he\.Cells\.from_\w+\([^()]*\)"


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def crossed(rng, effects, **levels):
    """Every combination of levels, with a random effect of SD 4 for each of `effects`."""
    data = pd.MultiIndex.from_product(list(levels.values()), names=list(levels)).to_frame(False)
    data["y"] = 50 + rng.normal(size=len(data))
    for columns in effects:
        codes = data.groupby(columns).ngroup()
        data["y"] += 4 * rng.normal(size=codes.max() + 1)[codes]
    return data


def follow(cells, data):
    """Run each call in the one caution, and check that none of them is cautioned in turn."""
    (caution,) = cells.cautions
    followed = [eval(call, {"he": he, "data": data}) for call in re.findall(CALL, caution)]
    assert not followed[-1].cautions
    return followed


def p_value(cells, term):
    return he.anova(cells).table.loc[term, "p_value"]


def one_way(data, unit, factor):
    means = data.groupby([factor, unit])["y"].mean()
    return stats.f_oneway(*(x for _, x in means.groupby(factor))).pvalue


def within(data, subject, factor):
    means = data.groupby([subject, factor], as_index=False)["y"].mean()
    return anova_lm(smf.ols(f"y ~ C({subject}) + C({factor})", means).fit())["PR(>F)"].iloc[1]


def mice(rng, weeks=(0, 4, 8, 12)):
    data = crossed(rng, [["a", "k"], ["w"]], a=["lean", "fat"], k=range(5), w=weeks)
    return data.assign(m=data["a"] + data.pop("k").astype(str))


@pytest.mark.parametrize("label", [str, lambda u: 100 + 7 * u, lambda u: u / 10])
def test_subsamples(rng, label):
    data = subsamples(rng, unit_sd=4).sample(52, random_state=0)  # Shuffled, and unequal.
    data["u"] = data["u"].map(label)
    (averaged,) = follow(he.Cells.from_data(data, "y", "g"), data)
    assert (averaged.n.tolist(), averaged.readings, averaged.units) == ([4, 4, 4], 52, ("u",))
    assert p_value(averaged, "g") == pytest.approx(one_way(data, "u", "g"))
    assert "52 readings were averaged in 12 units" in repr(he.compare(averaged, "tukey"))


def test_a_label_counts_within_its_cell(rng):
    data = subsamples(rng, unit_sd=4, reused=True)
    averaged, blocked = follow(he.Cells.from_data(data, "y", "g"), data)
    assert p_value(averaged, "g") == pytest.approx(one_way(data, "u", "g"))
    assert p_value(blocked, "g") == pytest.approx(within(data, "u", "g"))


def test_the_tank_is_named_and_not_its_fish_or_its_temperature(rng):
    data = crossed(rng, [["g", "t"], ["g", "t", "f"]], g=[1, 2], t=range(4), f=range(3), r=[1, 2])
    data["tank"] = "T" + data.groupby(["g", "t"]).ngroup().astype(str)
    data["fish"] = data.groupby(["tank", "f"]).ngroup()
    data["heat"] = 20.5 + data["g"] * 2 + data["t"] // 2
    data = data[["heat", "fish", "g", "tank", "y"]]
    (averaged,) = follow(he.Cells.from_data(data, "y", "g"), data)
    assert averaged.units == ("tank",)


def test_units_that_hardly_vary_get_one_quiet_line(rng):
    data = subsamples(rng, unit_sd=0)
    data["y"] -= data.groupby("u")["y"].transform("mean")
    cells = he.Cells.from_data(data, "y", "g")
    assert not cells.cautions
    assert [re.findall(CALL, note) for note in cells.notes] == [
        ['he.Cells.from_data(data, "y", "g", units="u")']
    ]


@pytest.mark.parametrize("lost", [0, 3])
def test_unused_blocks(rng, lost):
    data = crossed(rng, [["b"]], b=range(1, 9), g=list("xyz"))
    data = data.drop(rng.choice(24, lost, replace=False))
    (blocked,) = follow(he.Cells.from_data(data, "y", "g"), data)
    expected = anova_lm(smf.ols("y ~ C(b) + g", data).fit()).loc["g", "PR(>F)"]
    assert p_value(blocked, "g") == pytest.approx(expected)


def test_repeated_measures(rng):
    data = mice(rng)
    cells = he.Cells.from_data(data, "y", ["a", "w"])
    between, inside = follow(cells, data)
    assert not between.cautions
    assert p_value(between, "a") == pytest.approx(one_way(data, "m", "a"))
    assert p_value(inside, "w") == pytest.approx(within(data, "m", "w"))
    assert "mixedlm" in cells.cautions[0]


def test_units_given_as_blocks_lead_to_units(rng):
    data = mice(rng)
    cells = he.Cells.from_data(data, "y", ["a", "w"], blocks="m")
    (between,) = follow(cells, data)
    assert p_value(between, "a") == pytest.approx(one_way(data, "m", "a"))
    with pytest.raises(he.InputError, match=re.escape('use units="m" with factors=["a"]')):
        he.compare(cells, "tukey", by="a")


def test_replicates_in_blocks(rng):
    data = crossed(rng, [["b", "g"]], b=list("pqrs"), g=[1, 2], r=range(5)).drop(columns="r")
    (averaged,) = follow(he.Cells.from_data(data, "y", "g", blocks="b"), data)
    assert p_value(averaged, "g") == pytest.approx(within(data, "b", "g"))


@pytest.mark.parametrize("blocks", ["b", None])
def test_split_plot(rng, blocks):
    data = crossed(rng, [["b", "whole"]], b=range(4), sub=list("wxyz"), whole=list("abc"))
    *_, plots, subplots = follow(
        he.Cells.from_data(data, "y", ["sub", "whole"], blocks=blocks), data
    )
    assert not plots.cautions
    assert p_value(plots, "whole") == pytest.approx(within(data, "b", "whole"))
    assert p_value(subplots, "sub") == pytest.approx(within(data, "b", "sub"))


def test_a_wide_table_whose_rows_are_subjects(rng):
    data = mice(rng, weeks=list("pqrs"))
    wide = data.pivot_table("y", ["a", "m"], "w").reset_index().drop(columns="m")
    between, inside = follow(he.Cells.from_groups(wide, layout="grid"), wide)
    assert p_value(between, "a") == pytest.approx(one_way(data, "m", "a"))
    assert p_value(inside, "group") == pytest.approx(within(data, "m", "w"))
    unlabelled = wide.drop(columns="a")
    (inside,) = follow(he.Cells.from_groups(unlabelled), unlabelled)
    assert p_value(inside, "group") == pytest.approx(within(data, "m", "w"))


def test_the_command_line_gets_flags_that_work(rng, tmp_path, capsys):
    data = mice(rng).rename(columns={"m": "mouse no"})
    data.to_csv(path := tmp_path / "mice.csv", index=False)
    main(["analyze", str(path), "--response", "y", "--factors", "a", "w", "--method", "tukey"])
    printed = " ".join(capsys.readouterr().out.split())
    assert '--response y --factors a --units "mouse no".' in printed
    assert '--response y --factors w --blocks "mouse no".' in printed
    assert "he.Cells" not in printed


def test_advice_keeps_the_transform_and_names_a_tool_for_too_many_blocks(rng):
    data = crossed(rng, [["b"]], b=range(600), g=[1, 2])
    assert "mixedlm" in he.Cells.from_data(data, "y", "g").cautions[0]
    (blocked,) = follow(he.Cells.from_data(data[:20], "y", "g", transform="log"), data[:20])
    assert (blocked.transform, blocked.blocks) == ("log", ("b",))


@pytest.mark.parametrize("shuffled", [False, True])
def test_a_large_table_shows_its_units_in_a_sample(rng, shuffled):
    unit = np.repeat(np.arange(8000), 5)
    data = pd.DataFrame({"g": unit % 2, "u": unit, "y": rng.normal(size=8000)[unit]})
    data["y"] += rng.normal(size=len(data))
    data = data.sample(frac=1, random_state=0) if shuffled else data
    (averaged,) = follow(he.Cells.from_data(data, "y", "g"), data)
    assert averaged.n.tolist() == [4000, 4000]


def test_drop_outs(rng):
    data = mice(rng).query("not (a == 'fat' and w == 12 and m > 'fat1')")
    (caution,) = he.Cells.from_data(data, "y", "a", units="m").cautions
    assert "some units lack some levels of 'w'" in caution
    assert not he.Cells.from_data(data.query("w < 12"), "y", "a", units="m").cautions


def test_a_measurement_that_goes_with_the_response_is_not_a_design(rng):
    data = groups(rng, [40] * 3, [1] * 3)
    data = data.assign(twin=(data["y"] * 8).round(), rough=data["y"].round(1), copy=data["y"])
    cells = he.Cells.from_data(data, "y", "g")
    assert (cells.cautions, cells.notes) == ((), ())


def test_a_covariate_given_as_blocks(rng):
    data = groups(rng, [12] * 3, [1] * 3).assign(age=rng.choice(np.arange(20, 56, 3), 36))
    cautions = he.Cells.from_data(data, "y", "g", blocks="age").cautions
    assert re.search("taken as categories.*fits no covariates.*statsmodels", cautions[0])
    subjects = crossed(rng, [["s"]], s=[101, 205, 207, 311], g=[1, 2, 3])
    cells = he.Cells.from_data(subjects, "y", "g", blocks="s")
    assert (cells.cautions, cells.notes) == ((), ())


def test_a_measurement_is_refused_as_blocks_but_subjects_who_missed_a_visit_are_not(rng):
    data = crossed(rng, [["s"]], s=range(1, 31), g=[1, 2]).drop(range(0, 16, 2))
    (blocked,) = follow(he.Cells.from_data(data, "y", "g"), data)
    pairs = data.pivot_table("y", "s", "g").dropna()
    assert p_value(blocked, "g") == pytest.approx(stats.ttest_rel(pairs[1], pairs[2]).pvalue)
    with pytest.raises(he.InputError, match=r"looks like a measurement.*fits no covariates"):
        he.Cells.from_data(data.assign(s=rng.normal(size=len(data))), "y", "g", blocks="s")


def test_a_saturated_model_with_blocks_names_the_additive_one(rng):
    data = crossed(rng, [], a=[0, 1], b=[0, 1], c=[0, 1]).eval("day = (a + b + c) % 2")
    with pytest.raises(he.InputError, match="interactions=False"):
        he.Cells.from_data(data, "y", ["a", "b", "c"], blocks="day")
    assert he.Cells.from_data(data, "y", ["a", "b", "c"], blocks="day", interactions=False).df == 3


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda data: he.Cells.from_data(data, "y", "g", units="y"), "is the response"),
        (lambda data: he.Cells.from_data(data, "y", "g", units="tank"), "no column 'tank'"),
        (lambda data: he.Cells.from_data(data, "y", "g", units="g"), "one observation in every"),
        (lambda data: he.Cells.from_data(data, "y ~ C(g) + u"), r'\["g", "u"\], interactions=F'),
        (lambda data: he.Cells.from_groups(data, units="u"), "must be one of 'row'"),
        (lambda data: he.Cells.from_groups({1: [1, 2], 2: [3, 5]}, units="row"), "with rows"),
    ],
)
def test_bad_requests(rng, make, message):
    with pytest.raises(he.InputError, match=message):
        make(subsamples(rng))


def test_groupings_are_fitted_as_by_least_squares(rng):
    data = pd.DataFrame({name: rng.integers(k, size=60) for name, k in {"a": 3, "b": 9}.items()})
    data = data.assign(c=data["b"] // 2, d=rng.integers(4, size=60), y=rng.normal(size=60))
    found = fit(data["y"].to_numpy(), [grouping(data[name].to_numpy()) for name in "abcd"])
    expected = smf.ols("y ~ C(a) + C(b) + C(d)", data).fit()
    np.testing.assert_allclose(found.residuals, expected.resid, atol=1e-10)
    assert found.df == expected.df_resid


@pytest.mark.slow
def test_the_rates_that_the_manual_promises(rng):
    def rate(make, datasets=1000):
        return np.mean(
            [bool(he.Cells.from_data(make(), "y", "g").cautions) for _ in range(datasets)]
        )

    def error(p):
        return 2 * np.sqrt(p * (1 - p) / 1000)

    assert rate(lambda: subsamples(rng)) > 0.85 - error(0.85)
    assert rate(lambda: with_noise(rng, groups(rng, [20] * 3, [1, 1, 4]), 7)) < 0.03 + error(0.03)
    assert rate(lambda: groups(rng, [3, 5, 20], [8, 2, 1])) < 0.03
