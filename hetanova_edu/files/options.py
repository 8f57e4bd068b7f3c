"""The options that settle what a file leaves open."""

import itertools
import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hetanova_edu.errors import InputError, check_choice, check_count, listing, option, option_name
from hetanova_edu.files.grid import column_letters, column_number
from hetanova_edu.files.words import ranges, tidy

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}
PANDAS_NAMES = {
    "sep": "separator",
    "delimiter": "separator",
    "header": "header_line",
    "skiprows": "header_line or skip_lines",
    "na_values": "missing",
    "sheet_name": "sheet",
    "thousands": "decimal",
}


@dataclass(frozen=True)
class Options:
    """The checked options of `read_table`. None means: work it out from the file."""

    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_line: int | None = None
    missing: tuple[str, ...] | None = None
    skip_lines: tuple[range, ...] | None = None
    keep_lines: tuple[range, ...] | None = None
    skip_columns: tuple[range, ...] | None = None  # counted from 0
    guess: bool = True

    @classmethod
    def check(cls, given: Mapping[str, Any]) -> "Options":
        """Refuse an unknown option or an impossible value."""
        known = [field.name for field in fields(cls)]
        for name in given:
            if name not in known:
                hint = f" Use {PANDAS_NAMES[name]}." if name in PANDAS_NAMES else ""
                raise InputError(f"There is no option {name!r}.{hint} Options: {listing(known)}.")
        checks = {
            "sheet": lambda x: x if isinstance(x, str) else check_count("sheet", x, least=0),
            "encoding": _check_encoding,
            "separator": _check_separator,
            "decimal": lambda x: check_choice("decimal", x, ".,"),
            "header_line": lambda x: check_count("header_line", x, least=0),
            "missing": _check_missing,
            "skip_lines": lambda x: _check_lines("skip_lines", x),
            "keep_lines": lambda x: _check_lines("keep_lines", x),
            "skip_columns": _check_columns,
            "guess": _check_guess,
        }
        checked: dict[str, Any] = {k: checks[k](x) for k, x in given.items() if x is not None}
        return cls(**checked)

    def refuse(self, names: Iterable[str], source: str) -> None:
        """Refuse options that mean nothing for this kind of source, so that none is ignored."""
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"{option_name(name)} does not apply to {source}. Leave it out.")

    def with_lines(self, name: str, lines: Iterable[int]) -> dict[str, Any]:
        """Write `skip_lines` or `keep_lines` for these lines, and those that it names already."""
        before = [f"{x[0]}-{x[-1]}" if x[1:] else str(x[0]) for x in getattr(self, name) or ()]
        return {name: ", ".join([*before, ranges(sorted(lines), most=None)])}

    def skipping_columns(self, fields: Iterable[int]) -> dict[str, Any]:
        """Write `skip_columns` for these fields, and those that it names already."""
        both = sorted({*fields, *itertools.chain(*self.skip_columns or ())})
        letters = re.sub(r"\d+", lambda x: column_letters(int(x[0])), ranges(both, most=None))
        return {"skip_columns": letters}


def within(numbers: Any, spans: Iterable[range] | None) -> NDArray[np.bool_]:
    """Tell which of the lines or fields an option names."""
    named = np.zeros(len(numbers), bool)
    for span in spans or ():
        named |= (numbers >= span.start) & (numbers < span.stop)
    return named


def _check_encoding(encoding: Any) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"{encoding!r} is not the name of an encoding. "
            f"Try {option('encoding', 'utf-8')}, cp1252 or utf-16."
        ) from None
    return str(encoding)


def _check_separator(separator: object) -> str:
    mark = SEPARATORS.get(str(separator), str(separator))
    if len(mark) != 1 or mark.isalnum() or mark in '"\r\n':
        raise InputError(
            f'{option_name("separator")} must be one character such as ";", or "tab" or "space", '
            f"not {separator!r}."
        )
    return mark


def _check_missing(missing: object) -> tuple[str, ...]:
    several = isinstance(missing, Iterable) and not isinstance(missing, str)
    words = list(missing) if several else [missing]  # type: ignore[call-overload]
    if isinstance(missing, Mapping) or not all(isinstance(x, str | numbers.Real) for x in words):
        raise InputError(f"missing must be a word, a number or a list of them, not {missing!r}.")
    return tuple(tidy(word) for word in words)


def _check_lines(name: str, lines: object) -> tuple[range, ...]:
    return _spans(
        lines, r"\d+", int, f'{option_name(name)} must be line numbers, such as 7 or "7-9, 12"'
    )


def _check_columns(columns: object) -> tuple[range, ...]:
    need = f'{option_name("skip_columns")} must be the letters of columns, such as "A" or "E-G, J"'
    return _spans(columns, "[A-Za-z]{1,3}", column_number, need)


def _spans(given: object, end: str, number: Callable[[str], int], need: str) -> tuple[range, ...]:
    several = isinstance(given, Iterable) and not isinstance(given, str)
    text = " ".join(map(str, given if several else [given]))  # type: ignore[call-overload]
    found = [re.fullmatch(f"({end})(?:-({end}))?", x) for x in text.replace(",", " ").split()]
    spans = tuple(range(number(x[1]), number(x[2] or x[1]) + 1) if x else range(0) for x in found)
    if not all(spans):
        raise InputError(f"{need}, not {text!r}.")
    return spans


def _check_guess(guess: object) -> bool:
    if guess not in (True, False):
        raise InputError(f"guess must be True or False, not {guess!r}.")
    return bool(guess)
