"""``hetanova analyze`` as a student runs it."""

import os
import re
import shlex
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hetanova_edu as he
from hetanova_edu.cli import main

GROUPS = {
    "Control": [4.1, 5.3, 4.8, 5.0],
    "Low dose": [5.9, 7.4, 6.2],
    "Très haut": [9.5, 6.1, 12.8, 8.0, 10.6],
}
CLEAN = "group,yield\n" + "".join(f"{x},{y}\n" for x, ys in GROUPS.items() for y in ys)
WIDE = "Control,Low dose,Très haut\n4.1,5.9,9.5\n5.3,7.4,6.1\n4.8,6.2,12.8\n5.0,,8.0\n,,10.6\n"
LONG = "--response yield --factors group"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(flags, text=CLEAN):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        code = main(["analyze", "data.csv", *shlex.split(flags)])
        return code, *capsys.readouterr()

    return run


def test_tukey_agrees_with_scipy(run):
    code, out, err = run(f"{LONG} --method tukey --alpha 0.1")
    assert (code, err) == (0, "")
    assert re.search(r"Très haut +5 +9\.4 +6\.465", out)
    assert f"{stats.f_oneway(*GROUPS.values()).pvalue:.4f}" in out
    tukey = stats.tukey_hsd(*GROUPS.values())
    interval = tukey.confidence_interval(0.9)
    row = re.search(r"Control - Très haut(.*)yes", out)[1].split()
    expected = [interval.low[0, 2], interval.high[0, 2], tukey.pvalue[0, 2]]
    np.testing.assert_allclose([float(x) for x in row[-3:]], expected, atol=1e-3)
    assert "Seed" not in out


def test_the_printed_seed_repeats_the_run(run):
    _, first, _ = run(f"{LONG} --draws 999")
    seed = int(re.search(r"--seed (\d+)", first)[1])
    assert "999 bootstrap draws" in first
    assert run(f"{LONG} --draws 999 --seed {seed}")[1] == first
    assert (
        run(f"{LONG} --draws 999 --seed {seed + 1}")[1].split("Seed")[0] != first.split("Seed")[0]
    )


def test_a_wide_file_gives_the_same_output(run):
    wide, long = run(f"--wide {LONG} --seed 1", WIDE)[1], run(f"{LONG} --seed 1")[1]
    assert wide[wide.index("Summary of") :] == long[long.index("Summary of") :]


def test_what_was_read_comes_first(run):
    text = "Trial\n" + CLEAN + "Total,85.7\n"
    out = run(f"{LONG} --method tukey", text)[1]
    start = out[: out.index("Summary of")]
    assert "Column names: line 2. Data: lines 3-14." in start
    assert "Left out as a summary: line 15" in start
    assert "Data: lines 3-15." in run(f"{LONG} --method tukey --no-guess", text)[1]


@pytest.mark.parametrize(
    ("text", "flag", "read"),
    [
        (WIDE + "\nNext year\n1,2,3\n", r"--skip-lines [\d-]+", "12 observations"),
        (",a,b\nSun,1.5,2\n,2,3.5\nShade,4,4\n,5,7\n", "--layout grid", "by row, column"),
        ("Day,a,b c\n0,1.5,2.2\n3,2.1,3.5\n7,1.2,4.4\n", '--columns a "b c"', "6 observations"),
    ],
)
def test_the_flag_that_a_message_gives_settles_it(text, flag, read, run):
    code, _, err = run("--wide --method tukey", text)
    assert code == 1
    assert read in run(f"--wide --method tukey {re.search(flag, err)[0]}", text)[1]


def test_reading_flags_reach_the_reader(run):
    text = "trial\n" + CLEAN.replace(",", ":").replace(".", ",") + "Control:lost\n"
    flags = "--separator : --decimal , --header-line 2 --missing lost --encoding utf-8"
    code, out, _ = run(f"{LONG} {flags}", text)
    assert code == 0
    assert "12 observations. Pooled variance (MSE) 3.1 " in out
    assert out.count("1 row with a missing value was dropped.") == 1


def test_every_comparison_of_three_factors_is_printed(run):
    cells = pd.MultiIndex.from_product([["a", "b"], [1, 2, 3], ["x", "y", "z"], range(3)])
    frame = cells.to_frame(index=False, name=["A", "B", "C", "copy"])
    frame["y"] = frame["copy"] + 50 * ((frame.A == "a") & (frame.B == 1) & (frame.C == "x"))
    code, out, _ = run("--response y --factors A B C --method bonferroni", frame.to_csv())
    assert code == 0
    assert len(re.findall(r"(?m)^\(.*\) - \(", out)) == 18 * 17 // 2
    assert ".table" not in out


def test_a_warning_is_one_plain_line(run):
    code, _, err = run(LONG, CLEAN.replace("Control,4.8", "control,4.8"))
    assert (code, err) == (0, "hetanova: note: In 'group', 'control' was read as 'Control'.\n")


@pytest.mark.parametrize(
    ("flags", "text", "message"),
    [
        ("", CLEAN, "--response .* --factors.* The columns are 'group', 'yield'"),
        ("--response y --factors group", CLEAN, "columns are 'group', 'yield'.*--header-line 3"),
        (LONG, WIDE, "use --wide"),
        ("--wide", CLEAN, "--response yield --factors group without --wide"),
        (LONG, CLEAN.replace("7.4", "7.4o"), "'7.4o' in column 'yield', line 7"),
        (LONG, CLEAN.replace("7.4", "lost"), "--missing lost"),
        (LONG, "group;yield\na;1.234\nb;2.345\n", 'For the first, say --decimal "."'),
        (LONG, CLEAN + "Lone,3\n", "Lone.*tukey"),
        ("'yield ~ group'", CLEAN, "no formulas.*--response yield --factors group"),
        (f"{LONG} a b c", CLEAN, "one to three"),
        (f"{LONG} --alpha 5", CLEAN, "--alpha must be"),
        (f"{LONG} --draws 0", CLEAN, "--draws must be"),
        (f"{LONG} --draws 5", CLEAN, "draws"),
        (f"{LONG} --draws 99999999999", CLEAN, "draws"),
        (f"{LONG} --seed -1", CLEAN, "--seed must be"),
        (f"{LONG} --sheet a", CLEAN, "--sheet does not apply"),
        (f"{LONG} --encoding x", CLEAN, "--encoding utf-8"),
        (f"{LONG} --header-line -1", CLEAN, "--header-line must be"),
        (f"{LONG} --method hsd", CLEAN, "tukey"),
        (f"{LONG} --method dunnett", CLEAN, "--control"),
        (f"{LONG} --by group --tests terms", CLEAN, "--tests belongs"),
        (f"{LONG} --columns a", CLEAN, "goes with --wide"),
        (f"{LONG} --report ./data.csv", CLEAN, "the data file itself"),
        (f"{LONG} --report nowhere/a.html", CLEAN, "no folder"),
        (f"{LONG} --report .", CLEAN, "is a folder"),
    ],
)
def test_a_mistake_gets_one_message_that_speaks_of_flags(flags, text, message, run, tmp_path):
    code, out, err = run(flags, text)
    assert (code, out, err.count("hetanova:")) == (1, "", 1)
    assert re.search(message, err)
    assert not re.search(r"\w=|n_resamples|Cells\.|rng", err)
    assert (tmp_path / "data.csv").read_text(encoding="utf-8") == text


def test_the_report_replaces_no_other_kind_of_file(run, tmp_path):
    (tmp_path / "thesis.docx").write_bytes(b"work")
    assert run(f"{LONG} --report thesis.docx")[0] == 1
    assert (tmp_path / "thesis.docx").read_bytes() == b"work"


def test_odd_labels_on_an_ascii_console(tmp_path):
    path = tmp_path / "data.csv"
    path.write_text(CLEAN.replace("Control", "\x1b]0;title\x07\x1b[2J对照"), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "hetanova_edu", "analyze", str(path), *LONG.split()],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"\\u5bf9\\u7167" in done.stdout
    assert not re.search(rb"[\x07\x1b]", done.stdout)


def test_the_report_in_a_browser(run, tmp_path, page):
    labels = ["<img src=x onerror=alert(1)>", "$5-$10 \\x", "对照</title>"]
    text = CLEAN
    for old, new in zip(GROUPS, labels, strict=True):
        text = text.replace(old, new)
    name = "</title><b>y"
    flags = f"--response '{name}' --factors group --method tukey --report out.html"
    code, _, err = run(flags, text.replace("yield", name))
    assert (code, err) == (0, "")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "out.html").as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.title() == page.inner_text("h1") == f"{name} by group"
    assert page.locator("#data td:first-child").all_inner_texts() == labels
    assert "Data: lines 2-13." in page.inner_text("#read")
    assert page.locator("script, b, [onerror]").count() == 0
    assert page.evaluate("[...document.images].every(x => x.naturalWidth > 0 && x.alt)")
    assert page.locator("figure").count() == 7
    worst = re.search(r"worst rate is ([\d.]+)%", page.inner_text("#method"))[1]
    assert float(worst) > 8  # The smallest group may be the noisy one.
    assert "omega_squared" in page.inner_text("#effects")
    assert page.locator("#solution img").count() > 3
    opening = page.inner_text("main > :first-child")
    claim = re.escape(f"{labels[2]} exceeded that for group {labels[0]} by 4.6")
    found = re.search(claim + r" \((\S+) to (\S+);", opening)
    interval = stats.tukey_hsd(*GROUPS.values()).confidence_interval()
    bounds = [interval.low[2, 0], interval.high[2, 0]]
    np.testing.assert_allclose([float(x) for x in found.groups()], bounds, atol=0.05)
    page.set_viewport_size({"width": 375, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.fixture
def no_pictures(monkeypatch):
    monkeypatch.setattr("hetanova_edu.report.page.figure", lambda *_: "")
    monkeypatch.setattr("hetanova_edu.display.explanation.picture", str)


def test_the_command_in_the_report_repeats_it(run, tmp_path, no_pictures):
    _, out, _ = run("--wide --columns Control 'Très haut' --draws 199 --report a.html", WIDE)
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    command = re.search(r"<pre>hetanova analyze data.csv (.*?)</pre>", page)[1]
    assert out.startswith(run(command.replace("&quot;", '"'), WIDE)[1])
    assert tmp_path.name not in page


KFC = he.datasets.kfc().to_csv(index=False), "--response cases --factors design"
WING = (
    he.datasets.airplane_wing().to_csv(index=False),
    "--response lifetime --factors vibration design",
)
YIELDS = np.array([[10, 12, 13], [20, 21, 24], [30, 33, 34], [40, 42, 43]])
PLOTS = [f"{i + 1},{'abc'[j]},{y}\n" for (i, j), y in np.ndenumerate(YIELDS)]
BLOCKED = "block,trt,y\n" + "".join(PLOTS), "--response y --factors trt"
ONE_LOST = BLOCKED[0].replace(PLOTS[4], ""), BLOCKED[1]
GRID = "Day,a,b,c\n" + "".join(f"{i},{a},{b},{c}\n" for i, (a, b, c) in enumerate(YIELDS)), "--wide"


# How a line starts, and a value in it that was computed apart from this package.
@pytest.mark.parametrize(
    ("data", "flags", "expected"),
    [
        (KFC, "--method sidak", {"Critical value": 3.025851, "2 - 3": 0.078081}),
        (KFC, "--method holm", {"2 - 3": 0.040375}),
        (KFC, "--method bh", {"2 - 3": 0.020188}),
        (KFC, "--method dunnett-c", {"2 - 3": 4.370385}),
        (KFC, "--method dunnett-t3", {"2 - 3": 0.108195}),
        (KFC, "--method tukey --anova brown-forsythe", {"design": 19.098086}),
        (KFC, "--method tukey", {"design": 0.735277}),
        (KFC, "--method dunnett --control 1 --alternative greater", {"3 - 1": 0.0496}),
        (KFC, "--method scheffe --contrasts colours=1/2,1/2,-1/2,-1/2", {"colours": 1.497053}),
        (WING, "--method tukey --by design --within vibration", {"Critical value": 3.532942}),
        (BLOCKED, "--blocks block", {"trt": 37, "a - b": 0.408}),
        (BLOCKED, "--factors block --no-interactions", {"trt": 37, "a - b": 0.0065}),
        (ONE_LOST, "--blocks block", {"trt": 103.864, "a - b": 0.276, "a - c": 0.247}),
        (GRID, "--blocks row", {"column": 37, "a - b": 0.408}),
    ],
)
def test_reference_values(data, flags, expected, run):
    code, out, _ = run(f"{data[1]} {flags}", data[0])
    assert code == 0
    for start, value in expected.items():
        lines = " ".join(re.findall(start.replace(" v", r"\sv") + r"\s.*", out))
        shown = [float(x) for x in re.findall(r"\d+\.?\d*", lines)]
        assert pytest.approx(value, rel=0.006) in shown


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("pb-guarded --by design", {}),
        ("pb-scheffe --by design", {}),
        ("holm --contrasts polynomial", {"contrasts": "polynomial"}),
    ],
)
def test_a_question_gets_the_answer_that_python_gives(flags, options, run):
    cells = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
    expected = he.compare(cells, flags.split()[0], rng=3, **options)
    table = repr(expected).split("Family:")[0]
    assert table in run(f"{KFC[1]} --seed 3 --method {flags}", KFC[0])[1]


def test_a_contrast_that_is_not_numbers(run):
    assert "--contrasts takes" in run(f"{LONG} --contrasts a=1,x")[2]


def test_blocks_are_asked_for_and_change_the_default_method(run):
    assert "--blocks" in run(f"{BLOCKED[1]} block", BLOCKED[0])[2]
    assert "The method is tukey" in run(f"{BLOCKED[1]} --blocks block", BLOCKED[0])[2]
    assert "label the rows" in run("--wide --method tukey", GRID[0].replace("Day", "Rep"))[2]


def test_a_report_on_a_one_sided_question(run, tmp_path, no_pictures):
    flags = "--method dunnett --control 1 --alternative greater"
    assert run(f"{KFC[1]} {flags} --report a.html", KFC[0])[0] == 0
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    groups = [y for _, y in he.datasets.kfc().groupby("design")["cases"]]
    result = stats.dunnett(*groups[1:], control=groups[0], alternative="greater", rng=0)
    bound = re.search(r"design 4 exceeded that for design 1 by 12.6 .at least ([\d.]+)", page)
    assert float(bound[1]) == pytest.approx(result.confidence_interval().low[2], abs=0.05)
    assert "--control 1 --alternative greater --method dunnett" in page
