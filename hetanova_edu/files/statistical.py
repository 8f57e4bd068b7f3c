"""Read the data files of SPSS, Stata and SAS, with their value labels."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hetanova_edu.errors import InputError, option
from hetanova_edu.files.grid import check_area
from hetanova_edu.files.options import Options
from hetanova_edu.files.table import Notes
from hetanova_edu.files.words import key, quote, tidy

if TYPE_CHECKING:
    import pandas as pd

# How each kind of file begins, its program, and pyreadstat's function for it.
FORMATS = [
    (rb"\$FL[23]", "SPSS", "read_sav"),
    (rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01", "Stata", "read_dta"),
    (rb"\x00{12}\xc2\xea\x81\x60", "SAS", "read_sas7bdat"),
    (rb"HEADER RECORD\*{7}LIB", "SAS", "read_xport"),
]


def program_of(start: bytes) -> tuple[str, str] | None:
    """Name the program whose files begin so, and the function that reads them."""
    return next(((name, read) for mark, name, read in FORMATS if re.match(mark, start)), None)


def read_frame(
    raw: bytes,
    path: Path | None,
    program: tuple[str, str],
    options: Options,
    wanted: Sequence[str],
    notes: Notes,
) -> "pd.DataFrame":
    """Read a file, with labels in place of codes except in the response, `wanted[0]`."""
    import pyreadstat

    if path is None:
        raise InputError(f"Give the path of this {program[0]} file, and not its content.")
    read, encoding = getattr(pyreadstat, program[1]), options.encoding
    other_error = getattr(pyreadstat, "PyreadstatError", UnicodeError)  # Only in later versions.
    try:
        _, about = read(str(path), metadataonly=True, encoding=encoding)
        check_area(about.number_rows or 0, about.number_columns)  # The file may be compressed.
        frame, about = read(str(path), encoding=encoding)
        labels = about.variable_value_labels
        # SAS keeps its labels in a catalogue of their own.
        for catalogue in (path.with_name("formats.sas7bcat"), path.with_suffix(".sas7bcat")):
            if program[0] == "SAS" and catalogue.is_file():
                formats = pyreadstat.read_sas7bcat(str(catalogue))[1].value_labels
                labels = {x: formats.get(name) for x, name in about.variable_to_label.items()}
    except (pyreadstat.ReadstatError, other_error, UnicodeError) as error:
        raise InputError(
            f"This {program[0]} file cannot be read ({error}). Save it again, or as CSV."
        ) from None
    complete = [x for x in labels if labels[x] and frame[x].dropna().isin([*labels[x]]).all()]
    for name in filter(labels.get, labels):
        # With no names to go by, a scale labelled only at its ends stays a number, and so does
        # a table of nothing but ratings.
        unasked = not wanted and name in complete and len(complete) < frame.shape[1]
        if unasked or key(name) in map(key, wanted[1:]):
            frame[name] = _labelled(frame[name], labels[name])
    frame.index += 1
    if program[0] == "SPSS" and any(raw[76:80]) and options.guess:
        return _repeated(frame, _weight(raw, about.variable_storage_width), notes)
    return frame  # type: ignore[no-any-return]


def _weight(raw: bytes, widths: dict[str, int]) -> str | None:
    """Name the variable of SPSS's WEIGHT BY. The header gives its place, in slots of 8 bytes."""
    slot = min(int.from_bytes(raw[76:80], "little"), int.from_bytes(raw[76:80], "big"))
    for name, width in widths.items():
        if slot == 1:
            return name
        if width > 255:  # Longer text is stored in pieces.
            break
        slot -= math.ceil(width / 8)
    return None


def _repeated(frame: "pd.DataFrame", name: str | None, notes: Notes) -> "pd.DataFrame":
    """Count each row as often as its frequency says, as SPSS does."""
    once = f"To count each row once, say {option('guess', False)}."
    numeric = name is not None and frame[name].dtype.kind in "fiu"
    if not numeric or ((times := frame[name].fillna(0).clip(lower=0)) % 1).any():
        raise InputError(
            "The cases in this file are weighted (WEIGHT BY), and not by whole frequencies. "
            f"Sampling weights need survey methods, which this library does not have. {once}"
        )
    check_area(int(times.sum()), frame.shape[1])
    notes.caution(
        f"The file weights its cases by {quote(name)}, so its {len(frame):,} rows were read as "
        f"{int(times.sum()):,} observations. {once}"
    )
    return frame.loc[frame.index.repeat(times.astype(int))].drop(columns=name)


def _labelled(codes: "pd.Series[Any]", labels: dict[Any, str]) -> "pd.Series[Any]":
    """Label the codes, in their own order. Two codes with one label stay apart."""
    levels = codes.astype("category")
    names = [tidy(labels.get(code) or code) for code in levels.cat.categories.tolist()]
    return levels.cat.rename_categories(
        [
            f"{name} ({tidy(code)})" if names.count(name) > 1 else name
            for name, code in zip(names, levels.cat.categories.tolist(), strict=True)
        ]
    )
