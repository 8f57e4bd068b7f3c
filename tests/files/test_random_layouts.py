"""Random data in random layouts: read exactly, at once or by following the advice of a question.

For a wider run: python tests/files/test_random_layouts.py 5000
"""

import csv
import itertools
import json
import re
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt

import hetanova_edu as he

KINDS = ["decorated", "plain", "crowded"]
GROUPS = [
    ["Peat", "Coir", "Bark", "Wool", "Sand"],
    ["Run", "Walk", "Sit", "Swim", "Row"],
    ["Low", "Average", "High", "Max", "Min"],
    ["Total", "Shell", "Esso", "Agip", "Aral"],
    ["Control", "Dose 1", "Dose 2", "Dose 3", "Dose 4"],
    ["N", "P", "K", "NP", "NK"],
    ["A", "B", "C", "D", "E"],
    ["Песок", "Глина", "Торф", "Ил", "Мел"],
    ["y", "x", "3.10", "012", "007"],
]
NAMES = ["Ada", "Ben", "Max", "Cy", "Dee", "Eli", "SD", "Fay", "Gus", "Hal", "Ivy", "Jo"]
# The reader knows some of these words, and must do without the others.
SUMMARIES = [
    (np.mean, ["Mean", "Promedio", "Keskiarvo", "Среднее", "平均", "x̄", "Átlag"]),
    (
        lambda y: np.std(y, ddof=1),
        ["S.D.", "Écart-type", "Hajonta", "Откл.", "標準偏差", "s", "Szórás"],
    ),
    (np.sum, ["Total", "Summe", "Yhteensä", "Итого", "合計", "Σ", "Összeg"]),
    (
        lambda y: np.std(y, ddof=1) / len(y) ** 0.5,
        ["SEM", "EE", "Virhe", "Ошибка", "誤差", "±", "Hiba"],
    ),
    (len, ["n", "Anzahl", "Määrä", "Число", "個数", "N", "Darab"]),
]
COUNTERS = ["Rep", "No.", "Toisto", "Номер", "番号", "", "Sorszám"]


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def draw(rng):
    """Return groups of measurements, small counts or ratings, and their number of decimals."""
    labels = pick(rng, GROUPS)[: rng.integers(2, 6)]
    n, ragged = int(rng.integers(3, 13)), rng.random() < 0.3
    kind, digits = pick(
        rng,
        [("normal", 2), ("normal", 1), ("normal", 1), ("normal", 0), ("count", 0), ("rating", 0)],
    )
    sd = pick(rng, [1, 3, 10]) * (3 if digits == 0 else 1)
    groups = {}
    for i, label in enumerate(labels):
        size = max(2, n - ragged * (i > 0) * rng.integers(3))
        groups[label] = {
            "normal": rng.normal(sd * rng.uniform(8, 11), sd, size).round(digits),
            "count": rng.poisson(rng.uniform(0.5, 8), size),
            "rating": rng.integers(1, 6, size),
        }[kind].tolist()
    return groups, digits


def side_by_side(groups):
    n = max(map(len, groups.values()))
    return [[y[i] if i < len(y) else "" for y in groups.values()] for i in range(n)]


def plain(rng, groups):
    """Return a clean table's rows, and whether it is wide."""
    if rng.random() < 0.5:
        return [list(groups), *side_by_side(groups)], True
    rows = [[label, y] for label in groups for y in groups[label]]
    if rng.random() < 0.5:
        rows = [rows[i] for i in rng.permutation(len(rows))]
    if rng.random() < 0.5:
        return [["id", "group", "y"], *([i + 1, *row] for i, row in enumerate(rows))], False
    return [["group", "y"], *rows], False


def decorated(rng, groups, digits):
    """Return the rows of a table with summaries, counters and titles, and whether it is wide."""
    language, extra = rng.integers(7), pick(rng, [1, 2, 2, 9])
    chosen = [SUMMARIES[i] for i in pick(rng, [[], [0], [2], [0, 1], [2, 0], [4, 0, 1, 3]])]
    tag = pick(rng, [lambda i: i + 1, lambda i: f"P{i + 1}", NAMES.__getitem__])

    def below(columns):
        return [
            [words[language], *(round(float(f(y)), digits + extra) for y in columns)]
            for f, words in chosen
        ]

    shape = pick(rng, ["wide", "wide", "turned", "long", "by group"])
    if shape in ("wide", "turned"):
        rows = [[tag(i), *row] for i, row in enumerate(side_by_side(groups))]
        header, columns = [COUNTERS[language], *groups], list(groups.values())
        if rng.random() < 0.3:
            header.append(SUMMARIES[2][1][language])
            rows = [[*row, round(sum(x for x in row[1:] if x != ""), digits)] for row in rows]
            columns.append([row[-1] for row in rows])
        rows = [header, *rows, *below(columns)]
        if shape == "turned":
            for i, row in enumerate(rows[1 : len(rows) - len(chosen)]):
                row[0] = f"{COUNTERS[language]} {i + 1}".strip()
            rows = [list(column) for column in zip(*rows, strict=True)]
            rows[0][0] = "Material"
    else:
        rows = [["unit", "group", "y"]]
        for label, y in groups.items():
            rows += [[tag(i), label, x] for i, x in enumerate(y)]
            rows += [[word, label, x] for word, x in below([y])] * (shape == "by group")
        everything = [x for y in groups.values() for x in y]
        rows += [[word, "", x] for word, x in below([everything])] * (shape == "long")
    title = [["Trial of 2024"], []] * (rng.random() < 0.3)
    return title + rows + [[], ["Source: our own trial"]] * (rng.random() < 0.2), shape[0] in "wt"


def beside(left, right, gap):
    width = max(map(len, left)) + gap
    pairs = itertools.zip_longest(left, right, fillvalue=[])
    return [[*a, *[""] * (width - len(a)), *b] for a, b in pairs]


def crowded(rng, groups, digits):
    """Return a sheet that holds something else besides the table, and whether it is wide."""
    rows, wide = plain(rng, groups)
    other = {name: np.round(np.add(y, 7)[::-1], digits).tolist() for name, y in groups.items()}
    same_shape = [[*other], *side_by_side(other)]
    if not wide:
        same_shape = [["group", "y"], *([name, x] for name in other for x in other[name])]
        rows = [row[-2:] for row in rows]
    renamed = [[f"{name} (old)" for name in same_shape[0]], *same_shape[1:]]
    output = [["Anova"], [], ["Groups", "Count", "Average"]]
    output += [[name, len(y), round(np.mean(y), 3)] for name, y in groups.items()]
    working = [["Stacked"], *([x] for name, y in groups.items() for x in [name, *y])]
    cut, gap = int(rng.integers(1, len(rows[0]))), int(rng.integers(2, 5))
    n, name = len(rows) - 1, pick(rng, ["Mouse", "Day", "Päivä", "ID", "Dose"])
    labels = pick(
        rng,
        [
            range(1, n + 1),
            range(2001, 2001 + n),
            range(0, 7 * n, 7),
            (1000 + rng.permutation(9000)[:n]).tolist(),
            [f"2024-03-{i + 1:02}" for i in range(n)],
        ],
    )
    sheets = [
        beside(rows, pick(rng, [same_shape, renamed]), gap),
        beside(rows, pick(rng, [output, working, [["Alpha", 0.05]]]), gap - 1),
        [
            *rows,
            *[[]] * gap,
            *pick(rng, [[], [["Second trial"]]]),
            *pick(rng, [same_shape, renamed]),
        ],
        [*rows, [], *output],
        [[*row[:cut], "", *row[cut:]] for row in rows],
        [*rows[: n // 2 + 1], [], *rows[n // 2 + 1 :]],
        [[x, *row] for x, row in zip([name, *labels], rows, strict=True)],
    ]
    return pick(rng, sheets), wide


def save(rng, rows, path):
    kind = pick(rng, [",", ",", ";", "\t", "xlsx", "xls", "ods"])
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    elif kind == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Data")
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell)
        book.save(path)
    elif kind == "ods":
        with path.open("wb") as file:
            cells = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object)
            cells.to_excel(file, engine="odf", header=False, index=False)
    else:
        if kind == ";":
            rows = [
                [str(x).replace(".", ",") if type(x) is float else x for x in row] for row in rows
            ]
        with path.open(
            "w", encoding=pick(rng, ["utf-8", "utf-8-sig", "utf-16"]), newline=""
        ) as file:
            csv.writer(file, delimiter=kind).writerows(rows)


def layout(kind, seed):
    """Return the generator, the groups, the rows of a file that holds them, and if it is wide."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    groups, digits = draw(rng)
    if kind == "plain":
        return rng, groups, *plain(rng, groups)
    return rng, groups, *(decorated if kind == "decorated" else crowded)(rng, groups, digits)


def read(path, wide, groups, depth=0, **options):
    """Read a file. Where the reader asks or cautions, try each option that it prints."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            if wide:
                cells = he.Cells.from_groups(path, **options)
            else:
                cells = he.Cells.from_data(path, "y", "group", **options)
        except he.InputError as error:
            message, failure = str(error), "dead end"
        else:
            levels = map(str, next(iter(cells.levels.values())))
            found = dict(zip(levels, map(sorted, cells.values or ()), strict=False))
            if found == {label: sorted(y) for label, y in groups.items()}:
                return "exact" if not caught else "exact, with a warning"
            message, failure = "\n".join(cells.notes), "misread"
    for advice in re.findall(r"say (\w+=.*)\.$", message, re.M) if depth < 3 else ():
        given = re.findall(r'(\w+)=(\[.*?\]|".*?"|\d+)', advice)
        followed = options | {name: json.loads(value) for name, value in given}
        if read(path, wide, groups, depth + 1, **followed).startswith(("exact", "settled")):
            return "settled" if failure == "dead end" else "settled after a warning"
    return failure


def outcomes(kind, count, path):
    for seed in range(count):
        rng, groups, rows, wide = layout(kind, seed)
        save(rng, rows, path)
        yield read(path, wide, groups)


def test_a_plain_table_is_never_refused_or_changed(tmp_path):
    assert set(outcomes("plain", 100, tmp_path / "data")) == {"exact"}


@pytest.mark.parametrize("kind", ["decorated", "crowded"])
def test_any_layout_is_read_exactly_or_settled_by_the_advice(kind, tmp_path):
    results = list(outcomes(kind, 80, tmp_path / "data"))
    assert [(seed, x) for seed, x in enumerate(results) if x in ("misread", "dead end")] == []
    assert sum(x.startswith("exact") for x in results) > len(results) / 2


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for kind in KINDS:
            print(kind, dict(Counter(outcomes(kind, int(sys.argv[1]), Path(folder, "data")))))
