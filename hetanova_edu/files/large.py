"""Read a long, regular text file with pandas, once its first lines have shown how."""

import io
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from hetanova_edu.files.delimited import split_text
from hetanova_edu.files.extract import extract_table
from hetanova_edu.files.grid import check_area
from hetanova_edu.files.levels import are_labels
from hetanova_edu.files.options import Options
from hetanova_edu.files.response import parse_numbers
from hetanova_edu.files.table import Column, Notes, Table
from hetanova_edu.files.words import key

START = 25_000  # characters from which the layout is judged
# Before version 3.1, pandas gets the last digit right only when asked to.
OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
EXACT: dict[str, Any] = {"float_precision": "round_trip"} if OLD_PANDAS else {}


def read_regular(text: str, options: Options, wanted: Sequence[str], notes: Notes) -> Table | None:
    """Return None if anything is irregular: that is reported when the file is read line by line."""
    if options.skip_lines or "\n\n" in text[-5000:-1]:
        return None
    last_line = text.count("\n", 0, -1) + 1
    try:
        with warnings.catch_warnings(action="error"):
            start = split_text(text[: text.rfind("\n", 0, START)], options, wanted)
            top = extract_table(start, options, wanted, Notes(notes))
            if top.separator == " " or top.lines[-1] - top.lines[0] >= len(top.lines):
                return None
            check_area(last_line, len(top.columns))
            kinds: dict[Any, Any] = {
                j: _kind(x, top, wanted[1:]) for j, x in enumerate(top.columns)
            }
            frame: Any = pd.read_csv(
                io.BytesIO(text.encode()),
                sep=top.separator,
                decimal=top.decimal,
                header=None,
                skiprows=top.lines[0] - 1,
                dtype=kinds,
                keep_default_na=False,
                na_values={j: ["", "NA"] for j in kinds if kinds[j] is float},
                skipinitialspace=True,
                **EXACT,
            )
    except (ValueError, Warning):
        return None
    lines = top.lines[0] + np.arange(len(frame))
    # A row of names fails as numbers, and an empty row is missing among them.
    if measured := [j for j in kinds if kinds[j] is float]:
        gaps = frame[frame[measured[0]].isna()]
        irregular = (gaps.isna() | (gaps == "")).all(axis=1).any()
    else:
        irregular = frame[0].isin(["", top.columns[0].name]).any()
    if irregular or frame.shape[1] != len(kinds) or lines[-1] != last_line:
        return None
    columns = [replace(x, cells=frame[j].array, lines=lines) for j, x in enumerate(top.columns)]
    return replace(top, columns=columns)


def _kind(column: Column, top: Table, factors: Sequence[str]) -> Any:
    """Let pandas convert only plain measurements, and leave all else as it was written."""
    if len(column.coded.labels) <= 20:
        return object
    numbers = parse_numbers(column, replace(top, notes=Notes()))
    plain = not (numbers.unreadable.any() or numbers.words or are_labels(column, numbers, top))
    mark_known = top.decimal_seen or top.separator == ","
    return float if plain and mark_known and key(column.name) not in map(key, factors) else object
