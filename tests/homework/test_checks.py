"""What the checks say to right, blank and malformed answers."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hetanova_edu as he
from hetanova_edu.course.labels import find_label
from hetanova_edu.homework import Homework, kit
from hetanova_edu.homework.answers import Pairs
from hetanova_edu.homework.assignment import all_assignments, find_assignment
from hetanova_edu.homework.verdict import MIME_TYPE, Remark


def test_spellings_of_one_id_agree_and_other_ids_differ():
    def heights(student):
        return tuple(Homework(1, student, version=2).data["seedlings"]["height"])

    assert heights("Zoë 7") == heights(" ZOE\u0308  7\n")
    assert heights(7) == heights("7") != heights("007")


@pytest.mark.parametrize("p", [0.0005, 0.002, 0.01, 0.05, 0.2, 0.5, 0.95, 0.995])
def test_a_correct_proportion_fails_less_than_once_in_ten_million(p):
    # Exactly, over the binomial errors of both simulations. A question judges at most ten.
    mine, theirs = kit.REFERENCE_DRAWS, kit.STUDENT_DRAWS
    counts = np.arange(mine + 1)
    chance = stats.binom.pmf(counts, mine, p)
    band, student = kit.rate(counts[chance > 1e-20] / mine), stats.binom(theirs, p)
    fails = student.sf(np.floor(band.high * theirs)) + student.cdf(np.ceil(band.low * theirs) - 1)
    assert chance[chance > 1e-20] @ fails < 1e-7


def test_reasonable_forms_of_a_right_answer_pass(solve):
    given = solve(find_assignment(2, 1))[0]
    pairs, (lower, upper) = given["different"], given["anchor_minus_dowel"]
    for name, answer in [
        ("T", float(f"{given['T']:.4g}")),
        ("msd", pd.Series([given["msd"]])),
        ("different", {(b.upper(), a) for a, b in pairs}),
        ("different", pd.Series([f"{a} - {b}" for a, b in pairs])),
        ("anchor_minus_dowel", np.array([[lower, upper]])),
        ("varnish_reading", " (C) "),
        ("for_two_noticed", "Scheffé"),
    ]:
        assert given["homework"].is_right(name, answer)
    assert "within 1%" in str(given["homework"].check(1, {"T": given["T"] * 0.995}))
    assert "reverse" in str(given["homework"].check(2, {"anchor_minus_dowel": (upper, lower)}))


def test_an_mse_copied_from_the_printed_table_passes():
    for student in range(12):
        homework = Homework(3, student, version=2)
        table = he.anova(
            he.Cells.from_data(homework.data["loaves"], "height", ["flour", "proving"])
        )
        (line,) = (line for line in str(table).splitlines() if line.startswith("Residual"))
        assert homework.is_right("mse", float(line.split()[-1]))


def test_levels_may_be_numbers_or_have_hyphens():
    key = Pairs([("low-fat", 5)], among=["low-fat", "whole", 5])
    assert key.matches(key.read(["5 - low-fat"]), key.right)


def test_a_verdicts_values_survive_json_and_can_be_tried_on_another_id(solve):
    given = solve(find_assignment(2))[0]
    shown = given["homework"].check(2, given)._repr_mimebundle_()[MIME_TYPE]
    values = json.loads(json.dumps(shown))["values"]
    assert list(values) == ["different", "anchor_minus_dowel", "rivals"]
    assert all(given["homework"].is_right(name, value) for name, value in values.items())
    other = Homework(2, "other", version=2)
    assert not other.is_right("anchor_minus_dowel", values["anchor_minus_dowel"])


@pytest.mark.parametrize("assignment", all_assignments(), ids=lambda one: one.name)
def test_nonsense_gets_words_and_no_marks(assignment):
    nonsense = [np.nan, "?", True, [[1], [2, 3]], {"a": 1}, object(), 1j, 10**400, pd.NA]
    nonsense += [np.array(-7), pd.DataFrame({"a": ["b"]})]
    nonsense += [lambda *_: 1 / 0, lambda *_: "text", lambda: 0, lambda *_: sys.exit()]
    homework = Homework(assignment, "s1")
    for number, question in assignment.questions.items():
        for answer in nonsense:
            verdict = homework.check(number, dict.fromkeys(question.names, answer))
            assert {remark.status for remark in verdict.remarks} == {"wrong"}, verdict


def test_a_check_keeps_the_answer_to_itself_and_shows_text_as_text(solve, capsys):
    def noisy(*_):
        print("noise", file=sys.stderr)
        raise ValueError("<b>")

    given = solve(find_assignment(1))[0]
    homework, tracer = given["homework"], sys.gettrace()
    seedlings = homework.data["seedlings"]
    seedlings["height"] = 0
    assert homework.data["seedlings"]["height"].all()
    assert homework.check(1, given).score == 2
    verdict = homework.check(1, {"mse": 1, "df_error": 4})
    assert [remark.diagnosed for remark in verdict.remarks] == [False, True]
    shown = verdict._repr_mimebundle_()
    assert shown["text/plain"] == "0"
    assert f"{given['mse']:.1f}"[:-1] not in str(shown)
    assert f'href="../{find_label("contrast-se").notebook}">chapter 1, ' in shown["text/html"]
    page = homework.check(5, {"bonferroni_interval": noisy})._repr_mimebundle_()["text/html"]
    assert "ValueError: &lt;b&gt;" in page
    assert capsys.readouterr().err == ""
    assert sys.gettrace() is tracer


def test_a_section_that_the_book_lacks_is_left_out():
    assert str(Remark("x", "wrong", "No.", "no-such-label")) == "✗ x: No."


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((99, "x"), {}, "numbered 1 to"),
        ((1, " "), {}, "visible characters"),
        ((1, None), {}, "text in quotes"),
        ((1, "x"), {"version": 99}, "newer"),
    ],
)
def test_bad_arguments_are_explained(arguments, options, message):
    with pytest.raises(he.InputError, match=message):
        Homework(*arguments, **options)


def test_q_from_a_printed_table_is_named():
    copies = (Homework(2, f"s{k}", version=2) for k in range(30))
    homework = next(one for one in copies if len(one.data["joints"]) - 5 == 25)
    q = round(stats.studentized_range.ppf(0.95, 5, 24), 2)
    remark = homework.check(1, {"T": q / 2**0.5}).remarks[0]
    assert (remark.name, remark.status) == ("T", "wrong")
    assert "row for 24 df of a printed table" in remark.message
