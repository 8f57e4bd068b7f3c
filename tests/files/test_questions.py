"""Where the rules do not settle a table, the reader asks, and every answer gives the right cells.

A table is written on one line, with | between its rows.
"""

import io
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import hetanova_edu as he
from hetanova_edu.files import CellError, Question, preview

pytestmark = pytest.mark.filterwarnings("ignore::hetanova_edu.DataWarning")


def pasted(text):
    return io.StringIO(text.replace("|", "\n"))


def read(text, **options):
    if "g,y" in text:
        return he.Cells.from_data(pasted(text), "y", "g", **options)
    return he.Cells.from_groups(pasted(text), **options)


# Each table, and the groups' means under each answer, in the order in which they are offered.
ANSWERS = {
    "side by side": (
        "Ash,Elm,,,Oak,Yew|1,5,,,20,30|3,9,,,22,36",
        [[2, 7], [21, 33], [2, 7, 21, 33]],
    ),
    "side by side, with the same names": (
        "Ash,Elm,,Ash,Elm|1,5,,20,30|3,9,,22,36",
        [[2, 7], [21, 33]],
    ),
    "side by side, each with labels and means": (
        "Pot,Ash,Elm,,Pot,Oak,Yew|p1,1,5,,p1,20,30|p2,4,8,,p2,22,36|Mean,2.5,6.5,,p3,27,33",
        [[2.5, 6.5], [23, 33], None],
    ),
    "a distant column": ("Ash,Elm,,,x|1,5,,,20|3,9,,,24", [[2, 7], [2, 7, 22]]),
    "long, side by side": ("g,y,,y|a,1,,11|a,3,,15|b,5,,21|b,9,,23", [[2, 7], [13, 22]]),
    "two long tables": (
        "g,y,,g,y|a,1,,b,11|a,3,,b,15|b,5,,a,21|b,9,,a,23|,,,a,25",
        [[2, 7], [13, 23]],
    ),
    "stacked, above an analysis": (
        "Ash,Elm|1,5|3,9||Ash,Elm|20,30|24,36||Anova,|Ash,12|Elm,20",
        [[2, 7], [22, 33], [12, 20]],
    ),
    "stacked": (
        "Trial||Ash,Elm|1,5|3,9|||Ash,Elm|20,30|24,36",
        [[2, 7], [22, 33], [12, 20]],
    ),
    "stacked, with a title": (
        "g,y|a,1|a,3|b,5|b,9||Second trial|g,y|a,20|a,24|b,30|b,36",
        [[2, 7], [22, 33], [12, 20]],
    ),
    "perhaps a mean, in a table with a title and labels": (
        "Trial||Pot,Ash,Elm|p1,1,5|p2,3,9|p3,8,4|Goal,8,2",
        [[4, 6], [5, 5]],
    ),
    "perhaps squares": ("A,B,C|2,4,5|3,9,7|1,1,6", [[2, 6], [2, 14 / 3, 6]]),
    "perhaps labels": (
        "Day,Ash,Elm|0,1.5,5.5|3,3.5,9.5|9,1.0,6.0",
        [[2, 7], [4, 2, 7], [3.5, 6.5, 3.5], None],
    ),
    "a factor in the rows": (
        "Light,Ash,Elm|sun,1,5|sun,3,9|shade,20,30|shade,24,36",
        [[2, 7, 22, 33], [4.5, 27.5], [12, 20]],
    ),
    "rows or columns": (
        "Tree,Mon,Tue,Wed|Ash,1,5,6|Elm,3,9,12",
        [[2, 7, 9], [4, 8], None],
    ),
    "a column with no name": ("Ash,Elm,|1,5,4.5|3,9,7|2,7,1", [[2, 7]]),
    "no names": ("12,15,11|14,11,13|10,19,15", [[12, 15, 14], [12, 15, 13]]),
    "summaries in another language": (
        "Grupos,Cuenta,Suma,Promedio,Varianza|Norte,4,10.4,2.6,1.5|Sur,6,19.8,3.3,2.5",
        [[2.6, 3.3], [5, 15.1, 2.95, 2]],
    ),
    "two measurements": (
        "cm,,kg,|Ash,Elm,Ash,Elm|41,52,4,7|39,56,6,9",
        [[40, 54], [5, 8], [40, 54, 5, 8]],
    ),
}


@pytest.mark.parametrize("kind", ANSWERS)
def test_every_answer_gives_what_it_says(kind):
    text, expected = ANSWERS[kind]
    with pytest.raises(Question) as caught:
        read(text)
    for choice, means in zip(caught.value.choices, expected, strict=True):
        if means:  # None where this little table cannot be analysed so.
            np.testing.assert_allclose(read(text, **choice).mean, means, err_msg=str(choice))


def test_a_question_shows_the_corner_and_marks_the_suspect():
    with pytest.raises(Question) as caught:
        read(
            "Pot,Ash,Elm|"
            + "".join(f"p{i},{i * i % 7},{i * 5 % 11}|" for i in range(1, 9))
            + "Goal,70,90"
        )
    assert str(pickle.loads(pickle.dumps(caught.value))).splitlines() == [
        "There may be a summary, and not observations, on line 10 ('Goal').",
        "",
        "           A    B    C",
        "     1   Pot  Ash  Elm",
        "     2    p1    1    5",
        "     3    p2    4   10",
        "     4    p3    2    4",
        "     :",
        "     9    p8    1    7",
        "  > 10  Goal   70   90",
        "",
        'To leave summaries out, say skip_lines="10".',
        'If this is data, say keep_lines="10".',
    ]


def test_an_answer_keeps_the_lines_that_were_skipped_already():
    with pytest.raises(Question) as caught:
        read("Ash,Elm|1,5|junk,|3,9||Ash,Elm|20,30|24,36", skip_lines=3)
    assert caught.value.choices[0] == {"skip_lines": "3, 6-8"}


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Tag,Ash,Elm|412,51,62|377,48,69|509,55,71|288,50,64", 'columns=["Ash", "Elm"]'),
        ("Ash,Elm,,Oak,Yew|1,5,,20,30|3,9,,22,36", 'columns=["Ash", "Elm"]'),
        ("Ash,Elm|1,5|3,9|Ash,Elm|20,30|24,36", 'skip_lines="4-6"'),
    ],
)
def test_a_likely_reading_comes_with_the_way_to_the_other(text, advice):
    assert any(advice in note for note in read(text).notes)


def test_a_working_column_is_left_out():
    cells = read("Ash,Elm,,,All|1,5,,,Ash|3,9,,,1|,,,,3|,,,,Elm|,,,,5|,,,,9")
    assert (cells.mean.tolist(), cells.notes) == (
        [2, 7],
        ("Another table, in column E, was left out.",),
    )


def test_squares_by_coincidence_are_not_left_out_of_a_frame():
    with pytest.raises(Question, match="squares"):
        he.Cells.from_groups(pd.DataFrame({"A": [2, 3, 1], "B": [4, 9, 1], "C": [5, 7, 6]}))


def test_the_spread_of_a_summary_goes_by_its_name():
    text = ANSWERS["summaries in another language"][0]
    cells = read(text, layout="summary", columns=["Cuenta", "Promedio", "Varianza"])
    np.testing.assert_allclose([cells.n, cells.var], [[4, 6], [1.5, 2.5]])


@pytest.mark.parametrize("options", [{}, {"separator": "space"}])
def test_names_one_space_apart_above_aligned_columns(options):
    text = "Mass   Seed Tray Light| 7.5    S_1   S1  Shade| 8.5   S_10   S1  Shade"
    assert preview(pasted(text), **options).names == ("Mass", "Seed", "Tray", "Light")


@pytest.mark.parametrize("weights", [[2, 1, 0, 3, 1], [2, 1, 0.5, 3, 1]])
def test_spss_weights(weights, tmp_path):
    frame = pd.DataFrame({"g": ["a rather long name"] * 3 + ["b"] * 2, "y": [1, 4, 9, 5, 9]})
    pyreadstat.write_sav(frame.assign(w=weights), str(path := tmp_path / "data.sav"))
    raw = bytearray(path.read_bytes())
    raw[76:80] = (5).to_bytes(4, "little")  # The name takes three slots, and y the fourth.
    path.write_bytes(raw)
    assert he.Cells.from_data(path, "y", "g", guess=False).n.tolist() == [3, 2]
    if 0.5 in weights:
        with pytest.raises(he.InputError, match=r"WEIGHT BY.*guess=False"):
            he.Cells.from_data(path, "y", "g")
    else:
        cells = he.Cells.from_data(path, "y", "g")
        assert (cells.n.tolist(), cells.mean.tolist()) == ([3, 4], [2, 6])


@pytest.mark.parametrize(
    ("text", "place"),
    [("Trial||,g,y|,a,4|,a,7.4o", (5, "y", 2)), ("Ash,Elm|1,5|3,inf|2,6", (3, "Elm", 1))],
)
def test_a_bad_cell_carries_its_place(text, place):
    with pytest.raises(CellError) as caught:
        read(text)
    assert (caught.value.line, caught.value.column, caught.value.field) == place


def test_preview():
    seen = preview(pasted("Trial||;g;y|;a;4,1|;a;7.4o|;b;5"))
    assert seen[:4] == (("g", "y"), (False, True), (2, 3), (1, 2))
    assert (seen.rows[1], seen.lines, seen.n_rows) == (("a", "7.4o"), (4, 5, 6), 3)


def test_text_needs_numpy_alone():
    script = """
import io, sys
sys.modules.update(dict.fromkeys(["pandas", "scipy", "python_calamine", "pyreadstat"]))
from hetanova_edu.files import preview, read_long, read_wide
text = "g;y\\n" + "Низкая;4,1\\nВысокая;5,3\\n" * 45_000
assert read_long(io.BytesIO(text.encode("cp1251")), "y", "g").levels == {"g": ("Низкая", "Высокая")}
assert len(read_wide(io.StringIO("a,b\\n4.1,5.9\\n5.3,7.4\\n4.8,6.2\\n14.2,19.5")).values) == 6
assert len(read_wide({"a": [1, 2], "b": [3, None]}).values) == 3
try:
    preview(io.BytesIO(b"PK\\x03\\x04"))
except ValueError as error:
    print(error)
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert "Paste the cells" in done.stdout, done.stderr
