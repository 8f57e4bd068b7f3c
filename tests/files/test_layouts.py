"""Tables with more in them than observations, and clean ones that only look so.

A table is written on one line, with | between its rows.
"""

import itertools
import json
import re

import numpy as np
import pytest

import hetanova_edu as he

pytestmark = pytest.mark.filterwarnings("ignore::hetanova_edu.DataWarning")

ABC = {
    "Ash": [12.3, 14.1, 13.2, 11.9],
    "Elm": [15.0, 16.4, 14.8, 17.1],
    "Yew": [9.7, 11.2, 10.1, 12.6],
}
ROWS = ["12.3,15.0,9.7", "14.1,16.4,11.2", "13.2,14.8,10.1", "11.9,17.1,12.6"]
MEANS, SDS, SUMS = "12.88,15.83,10.90", "0.98,1.11,1.30", "51.5,63.3,43.6"
PLAIN = "Ash,Elm,Yew|" + "|".join(ROWS)
TURNED = "|".join(",".join([name, *map(str, y)]) for name, y in ABC.items())
ONE_ROW = ",".join(str(x) for y in ABC.values() for x in y)
PEOPLE = ["Ann", "Bo", "Max", "Cy"]


def labelled(corner, labels):
    return f"{corner},Ash,Elm,Yew|" + "|".join(map("{},{}".format, labels, ROWS))


def with_column(name, cells):
    return f"Ash,Elm,Yew,{name}|" + "|".join(map("{},{}".format, ROWS, cells))


def long(below=lambda name, y: "", tags="1234"):
    rows = (
        "".join(f"|{i},{name},{x}" for i, x in zip(tags, y, strict=True)) + below(name, y)
        for name, y in ABC.items()
    )
    return "unit,group,y" + "".join(rows)


@pytest.fixture
def read(save):
    def read(text, **options):
        path = save(text.replace("|", "\n"))
        if ",y|" in text:
            return he.Cells.from_data(path, "y", "group", **options)
        return he.Cells.from_groups(path, **options)

    return read


def contents(cells):
    labels = cells.layout.labels()
    return {label: y.tolist() for label, y in zip(labels, cells.values, strict=True)}


SAME = {
    "unknown words": labelled("Nr", "1234") + f"|Ortalama,{MEANS}|Sapma,{SDS}",
    "below names": labelled("Who", PEOPLE) + f"|Średnia,{MEANS}",
    "no labels": f"{PLAIN}|{SUMS}|{MEANS}",
    "after a gap": labelled("", "1234") + f"|,,,|Toplam,{SUMS}",
    "at the top": labelled("Nr", "1234").replace("|", f"|Keskiarvo,{MEANS}|Hajonta,{SDS}|", 1),
    "with an LSD": labelled("Plot", "1234") + f"|Rata-rata,{MEANS}|BNT 5%,1.8,,|p,0.001,,",
    "a whole block": labelled("Pot", "abcd")
    + f"|k,4,4,4|lo,11.9,14.8,9.7|hi,14.1,17.1,12.6|mid,{MEANS}|spread,{SDS}",
    "one stale mean": labelled("Pot", "1234") + "|Gemiddelde,12.88,15.83,10.15",
    "cut off, not rounded": labelled("Pot", "1234") + "|Mean,12.87,15.82,10.9",
    "plus or minus": labelled("Pot", "1234") + "|Mean ± SD,12.9 ± 1.0,15.8 ± 1.1,10.9 ± 1.3",
    "numbered with the rest": labelled("", "1234") + f"|5,{SUMS}",
    "total column": with_column("Yhteensä", [37.0, 41.7, 38.1, 41.6]),
    "mean column": with_column("Átlag", [12.33, 13.9, 12.7, 13.87]),
    "counter last": with_column("Sıra", "1234"),
    "years": labelled("Jahr", range(2019, 2023)),
    "dates": labelled("Date", [f"2024-03-0{i}" for i in "1357"]),
    "Roman numerals": labelled("Bloque", ["I", "II", "III", "IV"]),
    "unsorted IDs": labelled("ID", [1043, 2210, 1187, 1500]),
    "remarks": with_column("Bemerkung", ["", "wet", "", ""]),
    "groups in rows": f"Tree,R1,R2,R3,R4|{TURNED}",
    "rows, unknown word": f"Puu,Toisto 1,Toisto 2,Toisto 3,Toisto 4|{TURNED}",
    "rows, numbered": f"Tree,1,2,3,4|{TURNED}",
    "rows, Roman": f"Tree,I,II,III,IV|{TURNED}",
    "rows, with an LSD": "Tree,R-I,R-II,R-III,R-IV,Total|"
    + "|".join(map("{},{}".format, TURNED.split("|"), SUMS.split(",")))
    + "|Total,37.0,41.7,38.1,41.6,158.4|SEm±,,,,,0.4|CD (5%),,,,,1.4",
    "replicates named once": f",Ash,,,,Elm,,,,Yew,,,|Height,{ONE_ROW}",
    "replicates numbered below": f"Ash,,,,Elm,,,,Yew,,,|{'1,2,3,4,' * 2}1,2,3,4|{ONE_ROW}",
    "Prism's letters": "Ash,,,,Elm,,,,Yew,,,|"
    + ",".join(f"{x}:Y{i}" for x in "ABC" for i in "1234")
    + f"|{ONE_ROW}",
    "replicates with suffixes": ",".join(f"{x}:Y{i}" for x in ABC for i in "1234") + f"|{ONE_ROW}",
    "R's row names": '"Ash","Elm","Yew"|' + "|".join(map('"{}",{}'.format, "1234", ROWS)),
    "R's row names, titled": "Trees||Ash,Elm,Yew|" + "|".join(map("{},{}".format, PEOPLE, ROWS)),
    "a title, tabs and a total": "Trees of 2024||"
    + with_column("123", [37.0, 41.7, 38.1, 41.6]).replace(",", "\t"),
    "replicates named below": f"Ash,,Elm,,Yew,|{'Rep 1,Rep 2,' * 2}Rep 1,Rep 2|"
    + "|".join(",".join(str(x) for y in ABC.values() for x in y[i::2]) for i in (0, 1)),
    "rows, after their numbers": "No,Tree,R1,R2,R3,R4|"
    + "|".join(map("{},{}".format, "123", TURNED.split("|"))),
    "quartiles": labelled("Pot", "1234") + f"|Mean,{MEANS}|Q1,12.2,14.95,10|SD,{SDS}",
    "a footnote on the means": labelled("Pot", "1234") + f"|Mean,{MEANS}|Tukey's test (5%),,,",
    "a difference": with_column("Ero", [-2.6, -2.9, -3.1, 0.7]),
    "squares": "Ash,sq,Elm,Yew|"
    + "|".join(f"{x[:4]},{float(x[:4]) ** 2:.2f}{x[4:]}" for x in ROWS),
    "long, as in a pivot table": "unit,group,y"
    + "".join(f"|,{x},{z:.1f}" for x, y in ABC.items() for z in [sum(y), *y]),
    "long, means after a gap": long() + "||,Ash,12.88|,Elm,15.83|,Yew,10.9",
    "a table beside": PLAIN.replace("9.7", "9.7,,Ash,12.88").replace("11.2", "11.2,,Elm,15.83"),
    "an analysis below": f"{PLAIN}||Anova||Gruppen,Anzahl,Summe|Ash,4,51.5|Elm,4,63.3|Yew,4,43.6",
    "long, below each group": long(lambda x, y: f"|平均,{x},{np.mean(y):.2f}"),
    "long, below names": long(lambda x, y: f"|Σ,{x},{sum(y):.1f}", PEOPLE),
    "long, no extra digit": long(lambda x, y: f"|Среднее,{x},{np.mean(y):.1f}"),
    "long, as levels": long(lambda x, y: f"|,{x} (ka),{np.mean(y):.2f}"),
    "long, at the end": long() + "|Medel,Ash,12.88|Medel,Elm,15.83|Medel,Yew,10.90",
    "long, named once": re.sub(
        r"([234]),\w+,", r"\1,,", long(lambda x, y: f"|Ø,,{np.mean(y):.2f}")
    ),
    "long, two headers": long().replace("|", "|Your number,Which tree?,How tall is it?|", 1),
}


@pytest.mark.parametrize("kind", SAME)
def test_only_the_observations_are_read(kind, read):
    assert contents(read(SAME[kind])) == ABC


CLEAN = [
    "Run,Walk|152,104|147,98|161,111",
    "Trial,Sample,Plot|14,12,17|11,15,13|16,13,12|12,18,14",
    "Low,Mid,High|1,2,3|2,3,4|3,4,5|4,5,6|5,6,7",
    "Control,Low,High|1,4,7|2,6,9|3,5,8|4,7,12|5,6,10",
    "A,B,C|1,4,2|2,9,7|3,5,3|4,6,8",
    "Old,New,Both|10,20,30|20,40,60|30,60,90",
    "Red,Tan,Sky|12,22,31|18,26,39|15,21,32|15,23,34",  # The last row is the mean.
    "A,B,C,D,E|15,38,42,16,28|20,43,48,22,34|10,33,36,10,22|21,46,49,21,35|9,30,35,11,21",
    "Red,Tan,Sky|1,0,2|0,1,1|2,1,0|3,2,3",  # And here the sum.
    "Red,Tan,Sky|0,0,0|0,0,1|0,3,0|0,0,0|0,0,0",
    "Red,Tan|5,5|5,5|5,6|5,5",
    "Control,Low,High|100,81.5,20.2|100,77.9,25.8|100,85.1,18.3|100,80.4,21.1",
    "N,P,K|3,2,4|2,4,3|4,3,5|2,5,3",
    "Low,Average,High|2,3,4|1,3,5|3,4,5|2,3,4",
    "Total,Shell,Esso|1.61,1.64,1.66|1.59,1.62,1.63|1.63,1.60,1.65",
    "Control,Sample 1,Sample 2|4.1,5.2,6.3|3.9,5.5,6.1|4.4,5.0,6.8",
    "Yes,No|3,1|5,4|4,2",
    "Day,Night|12,30|15,28|11,35|14,31",
    "0.5,1,2|21.3,25.1,30.2|22.8,24.0,28.8|20.9,26.2,31.5",
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", CLEAN)
def test_a_clean_wide_table_is_read_as_it_is(text, read):
    names, *rows = (row.split(",") for row in text.split("|"))
    cells = read(text)
    assert contents(cells) == dict(zip(names, np.array(rows, float).T.tolist(), strict=True))
    assert cells.notes == ()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "state,group,y|IA,a,4|SD,a,6|ND,a,5|AL,b,7|SE,b,9|N,b,2",
        "who,group,y|Al,a,4|Bo,a,6|Max,a,6|Cy,b,7|Di,b,9|Min,b,7",
        "id,group,y|1,Low,2|2,Average,3|3,High,4|4,Low,1|5,Average,3|6,High,5",
        "id,group,y|1,Shell,4|2,Shell,5|3,Total,9|4,Total,8",
        "id,group,y|1,a,4|2,a,6|3,a,5|4,b,7|5,b,9|6,b,8|7,c,6",
        "id,group,y|1,a,4.1|2,a,6.3|3,a,9.2|4,b,7.7|5,b,3.4|lost tag,b,8.5",
        "group,y|N,2|K,2|P,1|N,1|K,2|N,2|NP,2|NP,2|NP,1|P,5|K,3|P,4",
        "note,group,y|,a,4|,a,6|late,a,5|,b,7|,b,9|,b,8",
    ],
)
def test_a_word_alone_drops_no_row(text, read):
    assert read(text).n.sum() == text.count("|")


@pytest.mark.parametrize(
    "text",
    [
        "Run,Walk,Sit|lost,104,72|147,98,68|161,111,75|158,103,73",
        "A,A,B,B|1.5,lost,2.5,2.7",
        "A,B,C|1.5,ND,2.5|1.7,ND,2.2",
    ],
)
def test_a_word_for_a_measurement_drops_nothing(text, read):
    with pytest.raises(he.InputError, match=r"'lost'|'ND'"):
        read(text)


def test_a_remark_is_no_label(save):
    path = save("g,y,note\na,4,\na,6,\na,9,\nb,7,\nb,3,total volume low\nb,8,")
    assert he.Cells.from_data(path, "y", "g").n.tolist() == [3, 3]


@pytest.mark.parametrize("text", ["ID,Ash|1,4.1|2,5.3|3,4.8", "ID,Nr|1,3|2,4|3,5"])
def test_counters_may_leave_too_few_groups(text, read):
    with pytest.raises(he.InputError, match="At least two groups"):
        read(text)


def test_a_real_row_that_equals_the_mean_stays_beside_the_mean(read):
    cells = read("Pot,Red,Tan|1,12,22|2,18,26|3,15,21|4,15,23|Mean,15,23")
    assert cells.n.tolist() == [4, 4]


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        # C is near the SD of A and B, and NK near that of its row.
        ("Soil,R1,R2,R3,R4,R5|A,9,3,7,6,11|B,11,3,10,8,4|C,1,0,2,1,0|D,0,4,2,5,1", [5] * 4),
        ("Pot,N,P,K,NP,NK|a,4,5,1,1,3|b,4,4,2,2,1|c,4,4,5,5,1|d,5,3,1,2,4|Σ,17,16,9,10,9", [4] * 5),
        # The last group has the mean of the first.
        (
            "unit,group,y|P1,a,30.2|P2,a,19.9|P3,a,30.4|x̄,a,26.833|P1,b,29.9|P2,b,27.8|P3,b,27.0|"
            "x̄,b,28.233|P1,c,27.2|P2,c,27.6|P3,c,25.7|x̄,c,26.833",
            [3, 3, 3],
        ),
        ("Run,Walk|7.55,10.38|7.69,10.93|9.72,9.61", [3, 3]),
        ("Day,Ash,Elm|1,4.5,6.8|2,4.2,6.1", [2, 2]),
    ],
)
def test_small_tables_lose_nothing_by_coincidence(text, sizes, read):
    assert read(text).n.tolist() == sizes


def follow(message, name):
    """Take the first value that a message suggests for an option."""
    return {name: json.loads(re.search(rf'{name}=(\[.*?\]|".*?"|\d+)', message)[1])}


@pytest.mark.parametrize(
    ("text", "place", "name"),
    [
        (labelled("Dia", [0, 2, 7, 30]), "'Dia' counts", "columns"),
        (labelled("Time", [0.5, 1, 2, 4]), "'Time' counts", "columns"),
        (labelled("Pot", "1234") + "|Mean,13.5,15.1,10.0", "line 6", "skip_lines"),
        (labelled("Pot", "1234") + "|Goal,12,15,10", "line 6", "skip_lines"),
        (labelled("学号", [20231, 20232, 20235, 20239]), "'学号' counts", "columns"),
        (PLAIN + "|12.9,15.8,10.9", "line 6", "skip_lines"),
        (PLAIN + "||Second trial|1,2,3|4,5,6", "line 7", "skip_lines"),
    ],
)
def test_a_question_comes_with_the_option_that_settles_it(text, place, name, read):
    with pytest.raises(he.InputError, match=place) as caught:
        read(text)
    assert contents(read(text, **follow(str(caught.value), name))) == ABC


def test_rows_or_columns(read):
    text = f"Tree,Mon,Tue,Wed,Thu|{TURNED}"
    with pytest.raises(
        he.InputError, match=r'(?s)\'Mon\'.*layout="columns".*\'Ash\'.*layout="rows"'
    ):
        read(text)
    assert contents(read(text, layout="rows")) == ABC
    assert read(text, layout="columns").n.tolist() == [3] * 4
    assert contents(read(TURNED, header_line=0)) == ABC
    doses = read("Dose,Rep 1,Rep 2,Rep 3|0,4.1,4.4,|5,5.2,,5.9|10,6.3,6.1,6.8")
    assert (doses.levels, doses.n.tolist(), doses.dropped) == ({"group": (0, 5, 10)}, [2, 2, 3], 1)


@pytest.mark.parametrize(
    "labels",
    [
        ["Sun", "", "Shade", ""],
        ["Sun", "Sun", "Shade", "Shade"],
        [15, "", 25, ""],
        [15, 15, 25, 25],
    ],
)
def test_a_two_way_grid_is_never_pooled(labels, read):
    text = labelled("Light", labels)
    with pytest.raises(he.InputError, match=rf"(?s)'{labels[0]}', '{labels[2]}'.*layout=\"grid\""):
        read(text)
    cells = read(text, layout="grid")
    assert cells.levels == {"Light": (labels[0], labels[2]), "column": tuple(ABC)}
    assert cells.values[4].tolist() == [14.8, 17.1]


def test_a_grid_with_replicates_in_columns(read):
    text = ",Dry,Dry,Wet,Wet|Sun,1.1,1.3,2.2,2.6|Shade,3.1,3.5,4.0,4.8"
    with pytest.raises(he.InputError, match='layout="grid"'):
        read(text)
    np.testing.assert_allclose(read(text, layout="grid").mean, [1.2, 2.4, 3.3, 4.4])


@pytest.mark.parametrize(
    "text",
    [
        "Tree,Mean (m),SEM,N|Ash,31.4,1,9|Elm,36.9,1.5,16",
        "Baum,Anzahl,Mittelwert,Varianz,Min,Max|Ash,9,31.4,9,25,36|Elm,16,36.9,36,27,45",
        "Tree,n,Mean,SD|Ash,9,31.4,3|Elm,16,36.9,6|Both,25,34.9,5.7",
        "Tree,n,mean_height,sd_height|Ash,9,31.4,3|Elm,16,36.9,6",
        ",Ash,Elm|n,9,16|Media,31.4,36.9|Desv. est.,3,6",
    ],
)
def test_a_table_of_summaries(text, read):
    cells = read(text)
    assert (cells.levels, cells.n.tolist()) == ({"group": ("Ash", "Elm")}, [9, 16])
    np.testing.assert_allclose([cells.mean, cells.var], [[31.4, 36.9], [9, 36]])


def test_summaries_keep_their_doses(read):
    assert read("Dose,n,Mean,SD|0,9,31.4,3.1|5,8,36.9,5.5").levels == {"group": (0, 5)}


def test_summaries_under_unknown_names_or_without_sizes(read):
    text = "Puu,ka,kh,lkm|" + "|".join(f"{x},3{i}.4,4.{i},1{i}" for i, x in enumerate("pqrstu"))
    bare = "lkm,ka,kh|12,31.4,4.2|10,36.9,5.1|14,29.8,3.6"
    turned = ",Ash,Elm,Yew|lkm,12,10,14|ka,31.4,36.9,29.8|kh,4.2,5.1,3.6"
    for doubtful in (text, bare, turned, "Tree,Mean,SD|Ash,31.4,3.1|Elm,36.9,5.5|Yew,30.1,4.0"):
        with pytest.raises(he.InputError, match=r"Cells\.from_summary"):
            read(doubtful)
    cells = read(text, layout="summary", columns=["lkm", "ka", "kh"])
    np.testing.assert_allclose([cells.n[1], cells.mean[1], cells.var[1]], [11, 31.4, 4.1**2])


@pytest.mark.parametrize("first", ["12,15,16", "12.5,15.5,10.5", "1,2,3"])
def test_a_first_row_like_the_others_is_not_taken_for_names(first, read):
    rows = ["2,1,4", "3,3,2", "1,4,5"] if first == "1,2,3" else ["11.7,14.2,16.9", "12.9,16.1,15.2"]
    with pytest.raises(he.InputError, match="header_line=0"):
        read("|".join([first, *rows]))


def test_uneven_columns_that_each_end_in_their_mean(read):
    with pytest.raises(he.InputError, match="Every column ends in the mean"):
        read("Ash,Elm|12.3,15.0|14.1,16.4|13.2,14.8|11.9,15.40|12.88,")


def test_uneven_columns_that_each_end_in_their_mean_and_sd(read):
    groups = ABC | {"Elm": ABC["Elm"][:3], "Yew": [*ABC["Yew"], 11.0]}
    columns = [[*y, round(np.mean(y), 2), round(np.std(y, ddof=1), 2)] for y in groups.values()]
    rows = (",".join(map(str, row)) for row in itertools.zip_longest(*columns, fillvalue=""))
    cells = read("|".join(["Ash,Elm,Yew", *rows]))
    assert (contents(cells), cells.dropped) == (groups, 0)


@pytest.mark.parametrize("top", ["Sun,,Shade,", "Sun,Sun,Shade,Shade"])
@pytest.mark.parametrize("levels", [("dry", "wet"), ("0", "10")])
def test_two_rows_of_names_are_two_factors(top, levels, read):
    cells = read(f"{top}|{','.join(levels * 2)}|4.1,5.2,4.3,7.7|3.9,5.5,6.1,7.1")
    assert cells.levels == {"heading": ("Sun", "Shade"), "column": levels}
    np.testing.assert_allclose(cells.mean, [4.0, 5.35, 5.2, 7.4])


@pytest.mark.parametrize(
    "text",
    ["cm,,kg,|Ash,Elm,Ash,Elm|41,52,4,7|39,55,6,8", "Ash,,Elm,|cm,kg,cm,kg|41,4,52,7|39,6,55,8"],
)
def test_two_rows_of_names_may_be_two_responses(text, read):
    with pytest.raises(he.InputError, match="'cm', 'kg' different measurements") as caught:
        read(text)
    cells = read(text, **follow(str(caught.value), "columns"))
    assert contents(cells) == {"Ash": [41, 39], "Elm": [52, 55]}
    assert read(text, layout="columns").n.tolist() == [2] * 4


@pytest.mark.parametrize("names", ["Rep 1,Rep 2", "dry,wet"])
def test_a_slipped_value_below_two_rows_of_names(names, read):
    with pytest.raises(he.InputError, match=r"line 4.*has 5 values"):
        read(f"Sun,,Shade,|{names},{names}|4.1,5.2,6.3,7.7|3,9,5.5,6.1,7.1|4.4,5.0,6.8,7.9")


def test_a_last_group_with_no_values_is_reported(read):
    cells = read("Tree,R1,R2|Ash,4.1,5.2|Elm,3.9,5.5|Yew,,")
    assert cells.levels == {"group": ("Ash", "Elm")}
    assert "Left out for having no values: line 4." in cells.notes


def test_rows_may_have_two_factors(read):
    text = "No,Tree,Soil,I,II|1,Ash,clay,1,2|2,Ash,sand,3,5|3,Elm,clay,6,9|4,Elm,sand,2,2.4"
    cells = read(text, layout="rows")
    assert cells.levels == {"Tree": ("Ash", "Elm"), "Soil": ("clay", "sand")}
    np.testing.assert_allclose(cells.mean, [1.5, 4, 7.5, 2.2])
    assert read(text, blocks="column").factors == ("Tree", "Soil")
    assert read(text, blocks="Soil").factors == ("Tree", "column")


def test_a_grid_may_number_its_replicates(read):
    cells = read("Soil,Rép.,Ash,Elm|clay,1,4,7|,2,6,8|sand,1,2,5|,2,3,9", layout="grid")
    np.testing.assert_allclose(cells.mean, [5, 7.5, 2.5, 7])


def test_settings_beside_numbered_replicates_are_not_a_group(read):
    text = "Volts,1,2,3,Sum|110,57,54,53,164|120,56,59,58,173|150,60,65,61,186"
    with pytest.raises(he.InputError, match=r'\["1", "2", "3"\].*layout="rows"'):
        read(text)
    assert contents(read(text, layout="rows"))["120"] == [56, 59, 58]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Dawka,powt 1,powt 2|0,8.5,6.2|2.5,4.1,6.9|5,6.9,7.2|10,5.1,6.2", "'Dawka' counts"),
        ("Élève,A,B|5,2,14|2,4,13|6,7,13|1,7,16|3,9,15|4,10,11", "'Élève' counts"),
        ("Сорт,I,II|1,47.1,46.6|2,41.9,42.1|3,38.8,39.4|4,44.3,43.5", "not clear what the groups"),
        (
            "Plant,Staff,Avg output,Spread|Leeds,20,410,35|Hull,18,380,41",
            "not clear what the groups",
        ),
        ("Site,Mean,Min,Massimo|North,31,21.7,36.2|South,24.4,17.5,30.7", "table of summaries"),
        ("what,group,y|n,a,8|mean,a,23.1|sd,a,3.5|n,b,8|mean,b,21.2|sd,b,1.9", "hold summaries"),
    ],
)
def test_what_may_be_something_else_is_not_analysed(text, message, read):
    with pytest.raises(he.InputError, match=message):
        read(text)


def test_subtotals_that_look_like_ratings_take_no_rating_with_them(read):
    groups = {"a": [4, 3, 3, 3], "b": [2, 2, 2, 3, 2], "c": [4, 3, 5, 5]}
    rows = ("".join(f"|{x},{z}" for z in y) + f"|{x} lkm,{len(y)}" for x, y in groups.items())
    text = "group,y" + "".join(rows)
    assert contents(read(text)) == groups


def test_a_full_group_called_na_among_abbreviations(read):
    text = "group,y|EU,4|EU,6|NA,5|NA,8|APAC,7|APAC,9"
    with pytest.raises(he.InputError, match=r'(?s)missing="".*missing="NA"'):
        read(text)
    assert [read(text, missing=x).n.sum() for x in ("", "NA")] == [6, 4]


def test_without_guessing_a_file_is_taken_as_written(read, save):
    text = labelled("Rep", "1234") + f"|5,{SUMS}"
    assert read(text, guess=False).n.tolist() == [5] * 4
    text = "group,y|Low,1|Low,2|low,3|High,4|High,6|,7|Total,23"
    assert read(text, guess=False).levels == {"group": ("Low", "low", "High", "Total")}
    path = save(text.replace("|", "\n"))
    assert (len(he.read_table(path, guess=False)), len(he.read_table(path))) == (7, 6)


@pytest.mark.parametrize(
    "labels",
    [("3.9", "3.10", "3.11"), ("007", "012", "100"), ("0.10", "0.25"), ("wt", "ADH", "adh")],
)
def test_labels_keep_their_spelling(labels, read):
    text = "group,y" + "".join(f"|{x},{i * i % 7}.5" for i, x in enumerate(labels * 4))
    assert read(text).levels == {"group": labels}


def test_read_table_keeps_codes_as_text(save):
    rows = (f"{i:03},{i // 12 + 1}.{i % 12 + 1},{i * 7 % 13}.50\n" for i in range(36))
    table = he.read_table(save("id,plot,y\n" + "".join(rows)))
    assert table.loc[9].tolist() == ["009", "1.10", 11.5]


def test_what_was_read_is_recorded(read):
    cells = read("Trees||" + SAME["unknown words"])
    assert cells.origin == (
        "Column names: line 3. Data: lines 4-7. Columns used: 'Ash', 'Elm', 'Yew'. "
        "Columns not used: 'Nr'."
    )
    assert "lines 8-9 ('Ortalama', 'Sapma')" in cells.notes[1]
