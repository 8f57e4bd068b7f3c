"""The same twelve observations, saved in the ways that people save them."""

import re
import warnings

import pytest

import hetanova_edu as he
from hetanova_edu.files import grid, read_rows

pytestmark = pytest.mark.filterwarnings("error")


def read(path, **options):
    return he.Cells.from_data(path, "yield", "group", **options)


def each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


def below_header(text, extra):
    return text.replace("\n", f"\n{extra}\n", 1)


def european(text):
    return text.replace(",", ";").replace(".", ",")


def aligned(text):
    return each_line(text, lambda line: "{:<12}{:>6}".format(*line.split(",")))


def as_r_writes(text):
    lines = [line.split(",") for line in text.splitlines()[1:]]
    return '"group" "yield"\n' + "".join(f'"{i}" "{a}" {b}\n' for i, (a, b) in enumerate(lines, 1))


def as_markdown(text):
    table = each_line(text, lambda line: f"| {line.replace(',', ' | ')} |")
    return below_header(table, "|:---|---:|")


SAME = {
    "clean": lambda t: t,
    "byte-order mark": lambda t: "\ufeff" + t,
    "Windows line ends": lambda t: t.replace("\n", "\r\n"),
    "old Mac line ends": lambda t: t.replace("\n", "\r"),
    "semicolons": lambda t: t.replace(",", ";"),
    "tabs": lambda t: t.replace(",", "\t"),
    "decimal commas": european,
    "decimal commas and tabs": lambda t: european(t).replace(";", "\t"),
    "decimal commas and spaces": lambda t: european(t).replace(";", " "),
    "quoted decimal commas": lambda t: re.sub(r"(\d+)\.(\d)", r'"\1,\2"', t),
    "commas in a European title": lambda t: "Trial, 2024, north\n\n" + european(t),
    "single spaces": lambda t: t.replace(",", " "),
    "aligned": aligned,
    "aligned below a title": lambda t: "Greenhouse trial of 2024\n\n" + aligned(t),
    "lined up with tabs": lambda t: t.replace("l,", "l\t\t").replace(",", "\t"),
    "NumPy's header": lambda t: (
        "# "
        + t.replace("Low dose", '"Low dose"').replace("Très haut", '"Très haut"').replace(",", " ")
    ),
    "a date above": lambda t: "Sown,3,May\n\n" + t,
    "R's write.table": as_r_writes,
    "Markdown": as_markdown,
    "code fence": lambda t: f"```csv\n{t}```\n",
    "all quoted": lambda t: each_line(t, lambda x: '"' + x.replace(",", '", "') + '"'),
    "whole lines quoted": lambda t: each_line(t, lambda x: f'"{x}"'),
    "stray spaces": lambda t: each_line(t, lambda x: f" {x.replace(',', chr(160) + ', ')} "),
    "sep= line": lambda t: "sep=;\n" + european(t),
    "title": lambda t: "Greenhouse trial,\n,\n" + t,
    "title with a comma": lambda t: "Greenhouse trial, north\n" + t,
    "export details": lambda t: "Exported,2024-05-01\nPlots,12\nBy,lab 3\n\n" + t,
    "comments": lambda t: "# one, two, three\n# 12 plots\n" + t + "# end of data\n",
    "spanning headings": lambda t: "Design,Result\n" + t,
    "units": lambda t: below_header(t, ",kg"),
    "units in brackets": lambda t: below_header(t, "-,(t/ha)"),
    "footnote": lambda t: t + "\nWeighed in May, by the usual method\n",
    "source line": lambda t: t + "Source: our own trial\n",
    "empty rows": lambda t: "\n" + t.replace("\nLow", "\n,\n  \nLow") + ",\n,\n",
    "empty columns": lambda t: each_line(t, lambda x: f",{x.replace(',', ',,')},"),
    "separator after each row": lambda t: re.sub(r"(\d)\n", r"\1,\n", t),
    "other columns": lambda t: each_line(t, lambda x: f'{x},"a; b, c\nd"'),
    "decomposed accents": lambda t: t.replace("è", "e\u0300"),
    "invisible characters": lambda t: t.replace("Control", "\x1b[1mControl\x1b[0m\u200b\x00", 1),
    "exponents": lambda t: t.replace("4.1", "41E-1").replace("5.3", "+0.53e1"),
    "full-width digits": lambda t: t.replace("4.1", "４．１"),
    "percentages": lambda t: re.sub(r"(\d)\n", r"\1%\n", t),
    "prices": lambda t: re.sub(r",(\d)", r",$\1", t),
}


@pytest.mark.parametrize("kind", SAME)
def test_same_as_the_clean_file(kind, clean, save, check):
    path = save(SAME[kind](clean))
    check(read(path))
    check(read(he.read_table(path)))  # Without the names to look for, the header is found too.


@pytest.mark.parametrize(
    "encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
def test_encodings(encoding, clean, save, check):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", he.DataWarning)
        cells = read(save(european(clean), encoding))
    check(cells)
    assert any(encoding in note for note in cells.notes) == (not encoding.startswith("utf"))


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [
        ("cp1251", ("Контроль", "Низкая доза", "Высокая доза")),
        ("cp1253", ("Μάρτυρας", "Χαμηλή δόση", "Υψηλή δόση")),
        ("cp1250", ("Kontrola", "Mała dawka", "Duża dawka")),
        ("cp1252", ("Größe", "Müller ±5 µg", "Ação à 20 °C")),
        ("gbk", ("对照组", "低剂量", "高剂量")),
        ("cp932", ("コントロール", "低用量", "高用量")),
        ("cp932", ("日なた", "日陰", "室内")),
        ("cp949", ("대조군", "저용량", "고용량")),
    ],
)
def test_other_code_pages(encoding, labels, clean, save, check, groups):
    for old, new in zip(groups, labels, strict=True):
        clean = clean.replace(old, new)
    path = save(clean, encoding)
    check(read(path, encoding=encoding), labels=labels)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", he.DataWarning)
        guessed = read(path)
    check(guessed, labels=labels)
    assert "encoding=" in guessed.notes[0]


def test_one_windows_line_in_a_utf8_file(clean, save, check):
    check(read(save(clean.encode().replace("è".encode(), b"\xe8", 1))))


def test_names_in_another_case(clean, save, check):
    cells = read(save(clean.replace("group,yield", " GROUP , Yield ")))
    check(cells)
    assert (cells.response, cells.factors) == ("yield", ("group",))


def test_missing_values_are_counted_and_named(clean, save, check):
    cells = read(save(clean + "Control,NA\nLow dose,.\nControl,#N/A\n,7.0\nNA,3\nControl\n"))
    check(cells, dropped=6)
    assert "6 rows with a missing value were dropped." in cells.notes
    assert "Read as missing in 'group': 'NA'." in cells.notes


@pytest.mark.parametrize("label", ["None", "-", "Na", "null", "Average", "=1+1", "#1"])
def test_words_that_are_levels(label, clean, save, check):
    path = save(clean.replace("Très haut", label))
    check(read(path), labels=("Control", "Low dose", label))
    check(read(he.read_table(path)), labels=("Control", "Low dose", label))


def test_missing_option(clean, save, check):
    path = save(clean.replace("Control", "NA") + "NA,-999.0\nNA,n/a\n")
    check(read(path, missing=-999), dropped=2, labels=("NA", "Low dose", "Très haut"))
    with pytest.warns(he.DataWarning, match='-999 in .* line 14 .* missing="-999"'):
        read(save(clean + "Control,-999\n"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.replace("Control,4.8", "control,4.8"), "'control' was read as 'Control'"),
        (lambda t: t + "Total,85.7\nMean,7.14\nn,12\n", "lines 14-16 .'Total', 'Mean', 'n'."),
        (lambda t: t + ",\nGrand total:,85.7\n\nSource: us\n", "line 15 .'Grand total:'."),
        (lambda t: t.replace("Control,4.8", "Control.,4.8"), "'Control.' was read as 'Control'"),
        (lambda t: t.replace("Low", "group,yield\nLow", 1), r"come again \(line 6\)"),
        (lambda t: t.replace("7.4", '"7,4"'), "'7,4' in column 'yield', line 7"),
        (
            lambda t: re.sub(r"(?m)^(.+),.*\n(\1,.*\n)+", name_once, t),
            "only on the first row of each group",
        ),
    ],
)
def test_repairs_come_with_a_warning(change, message, clean, save, check):
    with pytest.warns(he.DataWarning, match=message):
        cells = read(save(change(clean)))
    check(cells)
    assert any(re.search(message, note) for note in cells.notes)


def name_once(run):
    return run[0].replace(f"\n{run[1]}", "\n")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.replace("7.4", "7.4o"), "'7.4o' in column 'yield', line 7 is not a number"),
        (lambda t: 'Title\n"two\nlines"\n\n' + t.replace("7.4", "7.4o"), "line 11 "),
        (lambda t: t.replace("4.1", "about 4"), "'about 4' .* line 2 "),
        (lambda t: t.replace("10.6", "lost"), "'lost' .* line 13 .* missing=\"lost\""),
        (lambda t: t.replace("7.4", "<0.5"), "line 7 .* bound"),
        (lambda t: t.replace("7.4", "07. Apr"), "line 7 .* date"),
        (lambda t: t.replace("7.4", "10²"), "'10²'"),
        (lambda t: t.replace("7.4", "7_4"), "'7_4'"),
        (lambda t: t.replace("7.4", "7.4%"), "'7.4%'"),
        (lambda t: t.replace("7.4", "-inf"), "line 7 is infinite"),
        (lambda t: t.replace("7.4", "7,4"), "line 7, 'Low dose,7,4', has 3 values"),
        (lambda t: t.replace(".", ","), "line 2, 'Control,4,1', has 3 values"),
        (
            lambda t: (
                each_line(t, lambda x: x + ",").replace("d,\n", "d,note\n").replace("7.", "7,")
            ),
            "line 7, .* has 4 values",
        ),
        (lambda t: t.replace("Low", '"Low', 1), "quotation mark .* line 6"),
        (lambda t: t.replace("Low dose", '"', 2), "quotation mark .* line 6"),
        (lambda t: t.replace(",", " ").replace("7.4", "7 4"), "line 7, .* 4 values"),
        (lambda t: t.replace("yield", "yields"), "columns are 'group', 'yields'. Did you mean"),
        (lambda t: each_line(t, lambda x: x + "," + x.split(",")[1]), "2 columns are called"),
        (lambda t: t.split("\n", 1)[1], "(?s)no column names: line 1.* header_line=0"),
        (lambda t: t + "\nMeans\nControl,4.8\n", "second table .* line 15, 'Means'"),
        (lambda t: t + "\nOther,l2\n", "'l2' .* line 15"),
        (lambda t: t.replace(",", " ").replace("7.4", "7.4o"), "'7.4o' .* line 7"),
        (lambda t: "group,yield\n", "no rows of data"),
        (lambda t: "\n \n", "nothing in the file"),
        (lambda t: "%PDF-1.7", "PDF"),
        (lambda t: "\x01\x02\x03" * 50, "not a text file"),
    ],
)
def test_refusals_name_the_cause_and_the_place(change, message, clean, save):
    with pytest.raises(he.InputError, match=message):
        read(save(change(clean)))


def test_read_table_never_takes_a_slip_for_the_header(clean, save):
    with pytest.warns(he.DataWarning, match="'about four' in column 'yield', line 2"):
        table = he.read_table(save(clean.replace("4.1", "about four")))
    assert table.shape == (12, 2)


@pytest.mark.parametrize("separator", [",", " "])
def test_a_first_observation_that_is_missing_is_not_the_header(separator, clean, save, check):
    text = below_header(clean, "Lost pot,NA").replace(",", separator)
    check(read(he.read_table(save(text))), dropped=1)


def test_subtotals_are_left_out(clean, save, check):
    text = clean.replace("Low", "Mean,4.8\nLow", 1).replace("Très", "Mean,6.5\nTrès", 1)
    with pytest.warns(he.DataWarning, match="summary: lines 6, 10"):
        check(read(save(text)))


def test_options_settle_a_file(clean, save, check):
    path = save("junk\n" + clean.split("\n", 1)[1].replace(",", ":"))
    assert he.read_table(path, separator=":", header_line=2).shape == (11, 2)
    path = save(clean.split("\n", 1)[1])
    check(he.Cells.from_data(path, "B", "A", header_line=0))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sep": ";"}, "no option 'sep'. Use separator"),
        ({"sheet": "a"}, "does not apply to a text file"),
        ({"encoding": "klingon"}, "not the name of an encoding"),
        ({"encoding": "ascii"}, "line 9 is not valid ascii"),
        ({"separator": ";;"}, "one character"),
        ({"decimal": ";"}, "decimal must be"),
        ({"decimal": ","}, "'4.1' .* does not fit"),
        ({"header_line": 99}, "no column names on line 99"),
        ({"missing": {"a": 1}}, "missing must be"),
    ],
)
def test_bad_options(options, message, clean, save):
    with pytest.raises(he.InputError, match=message):
        read(save(clean), **options)


def test_paths(clean, save, tmp_path):
    save(clean)
    for path, message in {
        tmp_path / "dta.csv": "no file 'dta.csv' .* Did you mean 'data.csv'",
        tmp_path: "is a folder",
        "https://example.invalid/data.csv": "web address",
        None: "Expected the path",
    }.items():
        with pytest.raises(he.InputError, match=message):
            he.read_table(path)


def test_a_file_over_the_limit_is_refused_unread(clean, save, monkeypatch):
    path = save(clean)
    monkeypatch.setattr(grid, "MAX_BYTES", 100)
    monkeypatch.setattr(type(path), "read_bytes", lambda _: pytest.fail("read"))
    with pytest.raises(he.InputError, match="the limit is"):
        read(path)


def test_a_slip_far_down_a_long_file_is_placed(save):
    lines = ["group,yield", *(f"{'ab'[i % 2]},{i}.5" for i in range(9000))]
    assert read(save("\n".join(lines))).n.tolist() == [4500, 4500]
    with pytest.raises(he.InputError, match="line 9002"):
        read(save("\n".join([*lines, "a,1,5"])))


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("007\n\nAda King\n", [(1, ["007"]), (3, ["Ada King"])]),
        (
            "name;id\nKing, Ada;1.10\nLee\n",
            [(1, ["name", "id"]), (2, ["King, Ada", "1.10"]), (3, ["Lee", ""])],
        ),
        ('name,id\n"King, Ada", NA \n', [(1, ["name", "id"]), (2, ["King, Ada", "NA"])]),
    ],
)
def test_rows_as_text(text, rows, save):
    assert read_rows(save(text, "utf-16")) == rows


@pytest.mark.parametrize(
    "text",
    [
        '"y" "g"|"1" 4 "a"|"2" 6 "a"|"3" 7 "b"|"4" 9 "b"',
        '"g" "y"|"Old oak" "a" 4|"Elm" "a" 6|"Red oak" "b" 7|"Yew" "b" 9',
        "y g|Ash 4 a|Elm 6 a|Oak 7 b|Yew 9 b",
        "g y|3 a 4|1 a 6|7 b 7|2 b 9",
    ],
)
def test_row_names_as_r_writes_them_between_spaces(text, save):
    cells = he.Cells.from_data(save(text.replace("|", "\n")), "y", "g")
    assert (cells.levels, cells.mean.tolist()) == ({"g": ("a", "b")}, [5, 8])


@pytest.mark.parametrize(
    ("labels", "encoding"),
    [
        (("Řepka", "Ječmen", "Pšenice"), "cp1250"),
        (("Łąka", "Ściółka"), "cp1250"),
        (("Işıklı", "Gölge"), "cp1254"),
        (("Kviečiai", "Miežiai"), "cp1257"),
        (("Crème", "Málaga", "Müller"), "cp1252"),
        (("Hæð", "Þyngd"), "cp1252"),
        (("10 cm³", "20 cm³"), "cp1252"),
    ],
)
def test_a_code_page_is_chosen_by_the_letters_that_go_together(labels, encoding, save):
    text = "g;y\n" + "".join(f"{label};{y}\n" for label in labels for y in (4, 7))
    with warnings.catch_warnings(action="ignore"):
        assert he.Cells.from_data(save(text, encoding), "y", "g").levels == {"g": labels}
