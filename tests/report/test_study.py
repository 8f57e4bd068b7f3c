"""The study that the command, the report and the calculator share."""

import base64
import csv
import html
import io
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hetanova_edu as he
from hetanova_edu.cli import main
from hetanova_edu.report.study import make_study

KFC = he.datasets.kfc().to_csv(index=False)
WIDE = "a,b,c\n4.1,5.9,9.5\n5.3,7.4,6.1\n4.8,6.2,12.8\n5.0,6.6,8.0\n"
BLOCKED = "day,dose,y\n" + "".join(
    f"{day},{dose},{y}\n"
    for day, row in enumerate([[10, 12, 13], [20, 21, 24], [30, 33, 34], [40, 42, 43]])
    for dose, y in zip([1, 2, 4], row, strict=True)
)
DOSES = {"response": "y", "factors": "dose", "blocks": "day"}


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "data.csv"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (KFC, {"response": "cases", "factors": "design", "draws": 199}),
        (KFC, {"response": "cases", "factors": "design", "transform": "log", "control": "1"}),
        (WIDE, {"wide": True, "factors": "soil", "by": "soil", "method": "tukey", "alpha": 0.1}),
        (BLOCKED, DOSES | {"method": "paired"}),
        (None, {"method": "games-howell"}),
    ],
)
def test_the_python_repeats_the_study(text, options, path, kfc):
    path.write_text(text or "", encoding="utf-8")
    study, names = make_study(path if text else kfc, **options), {}
    exec(study.code("data.csv"), names)
    result = names["result"]
    (again,) = result.comparisons.values() if hasattr(result, "steps") else [result]
    pd.testing.assert_frame_equal(again.table, study.comparisons[0].table)


@pytest.mark.parametrize(
    ("family", "method"),
    [
        ({}, "tukey"),
        ({"contrasts": "polynomial"}, "bonferroni"),
        ({"control": 1, "alternative": "greater"}, "dunnett"),
    ],
)
def test_with_blocks_the_default_method_covers_the_family(family, method, path):
    path.write_text(BLOCKED, encoding="utf-8")
    with pytest.warns(he.DataWarning, match=f'The method is {method}.*method="paired"'):
        assert make_study(path, **DOSES, **family).method == method


def test_the_summary_takes_each_group_over_its_blocks(path):
    path.write_text(BLOCKED, encoding="utf-8")
    found = make_study(path, **DOSES, method="tukey").summary().table.to_frame(index="group")
    expected = pd.read_csv(path).groupby("dose")["y"].agg(["size", "mean", "std", "median"])
    np.testing.assert_allclose(found[["n", "mean", "sd", "median"]], expected)


def test_the_paragraph_declares_lines_that_were_skipped(path):
    path.write_text(BLOCKED, encoding="utf-8")
    assert "line 7" in make_study(path, **DOSES, method="tukey", skip_lines=7).write_up()


def test_a_study_needs_only_numpy(path):
    path.write_text(BLOCKED, encoding="utf-8")
    code = f"""
import sys
sys.modules.update(dict.fromkeys(["pandas", "scipy", "matplotlib"]))
from hetanova_edu.report.study import make_study
for options in {DOSES | {"method": "paired"}}, {DOSES | {"blocks": None, "by": "dose"}}:
    study = make_study("data.csv", **options)
    print(study.code(), ascii(study.html()))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stderr == ""
    assert done.stdout.count("We analysed 12 observations") == 2


LABELS = ["=1+1", "<b>对照", "$5-$10", "@x"]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """A report written over somebody's own page."""
    folder = tmp_path_factory.mktemp("report")
    data = he.datasets.kfc().replace({"design": dict(enumerate(LABELS, 1))})
    data.to_csv(folder / "data.csv", index=False)
    (folder / "index.html").write_text("<h1>My site</h1>", encoding="utf-8")
    flags = ["--response", "cases", "--factors", "design", "--method", "hsu"]
    assert main(["analyze", f"{folder}/data.csv", *flags, "--report", f"{folder}/index.html"]) == 0
    return folder / "index.html"


def downloads(report, suffix):
    links = re.findall(r'download="(.*?)" href="data:.*?,(.*?)"', report.read_text("utf-8"))
    return {name: base64.b64decode(data) for name, data in links if name.endswith(suffix)}


def test_downloads_keep_every_digit_and_labels_as_text(report):
    tables = downloads(report, ".csv")
    rows = list(csv.DictReader(io.StringIO(tables["summary.csv"].decode("utf-8-sig"))))
    assert [row["group"] for row in rows] == ["'=1+1", "<b>对照", "$5-$10", "'@x"]
    assert float(rows[0]["sd"]) == pytest.approx(5.3**0.5, rel=1e-14)
    assert len(tables) == report.read_text("utf-8").split('id="solution"')[0].count("<table")
    figures = {name: ElementTree.fromstring(x) for name, x in downloads(report, ".svg").items()}
    assert len(figures) == report.read_text("utf-8").count("<figure>")
    assert set(LABELS) <= set(figures["data.svg"].itertext())


def test_hsu_s_intervals_are_not_denied(report):
    page = html.unescape(report.read_text("utf-8"))
    assert "Hsu was not simulated" in page
    assert not re.search("no (simultaneous )?intervals|misses 0", page)


def test_only_a_page_that_is_not_a_report_is_kept_as_a_backup(report, monkeypatch, capsys):
    assert report.with_name("index.backup.html").read_text("utf-8") == "<h1>My site</h1>"
    monkeypatch.setattr("hetanova_edu.report.page.as_html", lambda *_: "<p>Mine now</p>")
    again = report.with_name("again.html")
    again.write_bytes(report.read_bytes())
    command = ["analyze", str(report.with_name("data.csv")), "--report", str(again)]
    command += ["--response", "cases", "--factors", "design", "--method", "tukey"]
    assert main(command) == 0
    assert not again.with_name("again.backup.html").exists()
    assert main(command) == 0
    assert f"kept as {again.with_name('again.backup.html')}" in capsys.readouterr().out


def test_a_full_disk_leaves_the_old_report(report, monkeypatch, capsys):
    resource = pytest.importorskip("resource")
    monkeypatch.setattr("hetanova_edu.report.page.as_html", lambda *_: "x" * 100_000)
    before, limits = report.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    command = ["analyze", str(report.with_name("data.csv")), "--report", str(report)]
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))
    try:
        code = main([*command, "--response", "cases", "--factors", "design", "--method", "tukey"])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (code, report.read_bytes()) == (1, before)
    assert capsys.readouterr().err.count("could not be written") == 1


def test_each_caution_is_given_once(kfc):
    study = make_study(kfc, method="pb-guarded", anova="pb", draws=199, seed=0)
    page = html.unescape("".join(study.html().values()))
    assert len(study.cautions) >= 2
    assert page.count("fewer than 5 observations") == 1
    assert [page.count(caution) for caution in study.cautions] == [1] * len(study.cautions)


def test_the_flags_that_a_caution_gives_average_the_readings(path, capsys):
    rng = np.random.default_rng(0)
    tank = np.repeat(np.arange(9), 6)
    data = pd.DataFrame({"diet": tank // 3, "tank": tank})
    data["y"] = np.exp(rng.normal(size=9)[tank] / 5 + rng.normal(size=54) / 50)
    data.to_csv(path, index=False)
    start = ["analyze", "data.csv", "--method", "tukey"]
    main([*start, "--response", "y", "--factors", "diet", "--transform", "log"])
    first = capsys.readouterr().out
    assert first.count("Caution") == 1
    assert first.index("Caution") < first.index("Summary of")
    main([*start, *re.search(r"(--response .*?)\. ", first)[1].split()])
    second = capsys.readouterr().out
    means = np.log(data["y"]).groupby(tank).mean().to_numpy().reshape(3, 3)
    assert f"{stats.f_oneway(*means).pvalue:.4f}" in second
    assert "Caution" not in second
