"""What the calculator's Python answers, without a browser."""

import base64
import html
import json
import re
import sys
from urllib.parse import parse_qs

import numpy as np
import pytest
from bs4 import BeautifulSoup
from scipy import stats

from hetanova_edu.browser.calculator.calculation import calculate
from hetanova_edu.cli import main
from hetanova_edu.datasets import AIRPLANE_WING, KFC
from hetanova_edu.methods import METHODS

CASES = KFC.to_csv()


def ask(source, answer=None, **changes):
    """Send a request as the page does: the last answer's options, with changes, through JSON."""
    options = (answer["options"] if answer else {}) | changes
    source = {"text": source} if isinstance(source, str) else source
    return json.loads(json.dumps(calculate(source, options), allow_nan=False))


def text(answer):
    return BeautifulSoup(answer["result"], "html.parser").get_text(" ")


def field(answer, name):
    return next(each for each in answer["fields"] if each["name"] == name)


def test_the_guess_is_shown_and_the_numbers_are_the_commands(tmp_path, capsys):
    answer = ask(CASES)
    assert (field(answer, "response")["value"], field(answer, "factors")["value"]) == (
        "cases",
        ["design"],
    )
    (tmp_path / "kfc.csv").write_text(CASES, encoding="utf-8")
    flags = "--response cases --factors design --seed 1"
    main(["analyze", str(tmp_path / "kfc.csv"), *flags.split()])
    printed = [line.split() for line in capsys.readouterr().out.splitlines()]
    rows = BeautifulSoup(answer["result"], "html.parser").select("tr")
    shown = [row.get_text(" ").split() for row in rows]
    pairs = [row for row in printed if row[1:2] == ["-"]]
    assert len(pairs) >= 6
    assert [row for row in pairs if row not in shown] == []


@pytest.mark.parametrize("method", [key for key in METHODS if key != "paired"])
def test_every_method_draws_its_comparisons(method):
    answer = ask(CASES, ask(CASES), method=method, control=1 if method == "dunnett" else None)
    assert answer["problem"]["message"] == ""
    assert answer["result"].count("calculator-picture") == len(answer["panels"]) == 2


def test_the_drawn_intervals_are_scipys():
    _, _, (left, right, *_), (low, high, *_), marks, *_ = ask(CASES, method="tukey")["panels"][1]
    ends = [x for (shape, _, width, *_), x, *_ in marks if shape == "segments" and width == 5]
    drawn = low + (high - low) * (np.array(ends[0] + ends[1]) - left) / (right - left)
    groups = [KFC["cases"][KFC["design"] == level] for level in (1, 2, 3, 4)]
    limits, pairs = stats.tukey_hsd(*groups).confidence_interval(), np.triu_indices(4, 1)
    expected = np.concatenate([limits.low[pairs], limits.high[pairs]])
    assert np.sort(drawn) == pytest.approx(np.sort(expected), abs=(high - low) / (right - left))


@pytest.mark.parametrize(
    "source",
    [
        {"text": "old\tnew\n4,5\t7\n6\t9,5\n5\t11\n"},
        {"name": "a b.csv", "base64": base64.b64encode(CASES.encode("utf-16")).decode()},
        {"groups": [["old", "5", "10", "2"], ["", "", "", ""], ["", "8", "14,5", "3"]]},
    ],
)
def test_the_python_that_is_shown_repeats_the_analysis(source, tmp_path, monkeypatch, capsys):
    answer = ask(source, method="games-howell")
    page = BeautifulSoup(answer["result"], "html.parser")
    monkeypatch.chdir(tmp_path)
    content = base64.b64decode(source.get("base64", "")) or source.get("text", "").encode()
    (tmp_path / source.get("name", "data.csv")).write_bytes(content)
    exec(page.select("pre")[-1].text, {})
    paragraph = " ".join(page.select_one(".calculator-paragraph").text.split())
    assert len(paragraph) > 100
    assert paragraph in " ".join(capsys.readouterr().out.split())


def test_a_typo_is_shown_in_its_cell():
    answer = ask(CASES.replace("3,23", "3,2e"))
    (cell,) = BeautifulSoup(answer["table"], "html.parser").select("[aria-invalid]")
    assert cell.text == "2e"
    assert "result" not in answer
    typed = ask({"groups": [["a", "5", "10", "2"], [""] * 4, ["b", "8", "1o", "3"]]})
    assert (typed["problem"]["line"], typed["problem"]["field"]) == (4, 2)


def test_typed_groups_are_taken_as_typed_and_a_question_can_be_answered():
    typed = {
        "groups": [["a", "5", "1,234", "1"], ["b", "5", "2,345", "1"], ["Total", "9", "3", "1"]]
    }
    asked = ask(typed)
    choices = dict(asked["problem"]["choices"])
    answer = ask(typed, asked, **choices["“Decimal mark: comma”"])
    assert "2.345" in text(answer)
    assert "3 levels" in text(answer)
    twice = ask({"groups": [["a", "5", "1", "1"], ["a", "5", "2", "1"]]})
    assert "different names" in twice["problem"]["message"]


def test_a_file_that_needs_another_reader_is_told_to_paste(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    sas = base64.b64encode(b"HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!" + b"0" * 80).decode()
    assert "Paste" in ask({"name": "data.xpt", "base64": sas})["problem"]["message"]


def test_advice_names_the_forms_fields_and_following_it_counts_tanks():
    rng = np.random.default_rng(0)
    means = np.array([[10, 14, 18], [13, 17, 21]])
    fish = means[..., None] + rng.normal(0, 0.5, (2, 3, 6)).round(2)
    rows = [f"{'AB'[d]},T{d}{t},{y:.2f}" for (d, t, _), y in np.ndenumerate(fish)]
    table = "\n".join(["diet,tank,length", *rows])
    first = ask(table, method="tukey")
    assert "“Units: tank”" in text(first)
    second = ask(table, first, units=["tank"])
    assert "“Units: tank”" not in text(second)
    assert f"{stats.f_oneway(*fish.mean(axis=2)).pvalue:.3f}" in text(second)


def test_a_choice_that_other_data_left_behind_is_forgotten():
    wing = AIRPLANE_WING.to_csv()
    first = ask(wing, ask(wing), factors=["vibration", "design"], method="tukey")
    second = ask(wing, first, by=["design"], within=["vibration"])
    assert "18" in text(second)
    third = ask(CASES, second)
    assert third["problem"]["message"] == ""
    assert "within" not in third["options"]


def test_labels_stay_text():
    labels = ["<img src=x onerror=alert(1)>", "$5-$10", "a&b"]
    table = "\n".join(["<b>g</b>,y", *(f"{labels[i % 3]},{i * i % 7}.5" for i in range(12))])
    answer = ask(table, ask(table), by=["<b>g</b>"])
    for part in ("table", "result"):
        page = BeautifulSoup(answer[part], "html.parser")
        assert not page.select("img, b")
        assert all(label in page.text for label in labels)


def test_too_many_groups_are_refused():
    table = "\n".join(["g,y", *(f"g{i // 2},{i * i % 11}" for i in range(82))])
    assert "41 groups, and this page takes up to 40" in ask(table)["problem"]["message"]


def test_the_link_to_max_q_holds_sizes_and_ratios_and_no_data():
    scaled = "\n".join(
        ["g,y", *(f"p{g},{7 * y + 1}" for g, y in zip(*KFC.columns.values(), strict=True))]
    )
    links = [re.search(r'max_q\.html\?([^"]+)', ask(x)["result"])[1] for x in (CASES, scaled)]
    assert links[0] == links[1]
    assert parse_qs(html.unescape(links[0]))
