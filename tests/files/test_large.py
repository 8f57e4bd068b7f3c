"""A long file is split by pandas, and must come out as a short one would."""

import numpy as np
import pandas as pd
import pytest

import hetanova_edu as he
from hetanova_edu.files import large, source

pytestmark = pytest.mark.filterwarnings("ignore::hetanova_edu.DataWarning")

Y = np.random.default_rng(0).normal(50, 10, 400).tolist()
TEXT = "id,group,y\n" + "".join(f"{i},3.{8 + i % 3},{y}\n" for i, y in enumerate(Y))
LATE = f"300,3.8,{Y[300]}"
CHANGES = {
    "clean": TEXT,
    "title": "Trial\n\n" + TEXT,
    "European": TEXT.replace(",", ";").replace(".", ","),
    "no last line end": TEXT[:-1],
    "empty value": TEXT.replace(LATE, "300,3.8,"),
    "short row": TEXT.replace(LATE, "300,3.8"),
    "missing label": TEXT.replace(LATE, "300,NA,1"),
    "missing word": TEXT.replace(LATE, "300,3.8,#N/A"),
    "typo": TEXT.replace(LATE, "300,3.8,7.4o"),
    "long row": TEXT.replace(LATE, "300,3.8,7,4"),
    "empty line": TEXT.replace(LATE, "\n300,3.8,inf"),
    "empty row": TEXT.replace(LATE, ",,"),
    "line break in a cell": TEXT.replace(LATE, '300,"a\nb",inf'),
    "header again": TEXT.replace(LATE, "id,group,y"),
    "footnote": TEXT + "Source: our own trial\n",
    "total": TEXT + f"Total,3.8,{sum(Y):.2f}\n",
}


def outcome(path):
    try:
        cells = he.Cells.from_data(path, "y", "group")
    except he.InputError as error:
        return str(error)
    return cells.levels, np.concatenate(cells.values).tolist(), cells.notes, cells.origin


@pytest.mark.parametrize("change", CHANGES)
def test_same_as_line_by_line(change, save, monkeypatch):
    path = save(CHANGES[change])
    expected, table = outcome(path), None if "row" in change else he.read_table(path)
    monkeypatch.setattr(source, "LARGE", 5000)
    monkeypatch.setattr(large, "START", 2000)
    assert outcome(path) == expected
    if table is not None:
        pd.testing.assert_frame_equal(he.read_table(path), table)


@pytest.mark.parametrize("change", ["clean", "title", "European", "empty value"])
def test_a_regular_file_is_not_split_line_by_line(change, save, monkeypatch):
    monkeypatch.setattr(source, "LARGE", 5000)
    monkeypatch.setattr(large, "START", 2000)
    assert source.open_file(save(CHANGES[change]), source.Options()).columns[2].stores_numbers
