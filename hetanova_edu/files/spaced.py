"""Split text whose columns are parted only by spaces, which labels may hold too."""

import itertools
import re
from collections.abc import Iterator, Sequence

from hetanova_edu.errors import InputError, option
from hetanova_edu.files.grid import SAMPLE
from hetanova_edu.files.header import find_header, row_naming
from hetanova_edu.files.numerals import looks_numeric
from hetanova_edu.files.words import MISSING, counted, quote

WORD = re.compile(r'"[^"]*"(?!\S)|[^ \t]+')
PHRASE = re.compile(r'"[^"]*"(?!\S)|[^ \t]+(?: [^ \t"][^ \t]*)*')  # ends at a tab or two spaces


def words_of(line: str, field: re.Pattern[str] = WORD) -> list[str]:
    """Split a line at spaces, keeping what is quoted together.

    Examples
    --------
    >>> words_of('"Low dose"   5.9')
    ['Low dose', '5.9']
    """
    if field is WORD and line.isprintable() and '"' not in line:
        return line.split()  # The same, but quicker.
    return [x[1:-1] if x[0] == x[-1] == '"' else x for x in field.findall(line)]


def split_spaced(
    lines: list[str], header_line: int | None, wanted: Sequence[str]
) -> Iterator[tuple[int, list[str]]]:
    """Yield each line's number and fields, refusing a line whose columns cannot be told."""
    numbered = ((i, line) for i, line in enumerate(lines, start=1) if line.strip())
    sample = list(itertools.islice(numbered, SAMPLE))
    if not sample:
        return
    field = _choose_field([line for _, line in sample], wanted)
    rows = [words_of(line, field) for _, line in sample]
    header = find_header(rows, [i for i, _ in sample], header_line, wanted)
    top = header or 0
    if rows[top][0] == "#" and len(rows[top]) > len(rows[-1]):  # NumPy marks its header so.
        sample[top] = sample[top][0], sample[top][1].replace("#", " ", 1)
    spans = _spans(sample[top][1], field)
    body = list(zip(sample[top + 1 :], rows[top + 1 :], strict=True))
    width = len(spans) + _has_row_names(len(spans), [(line, row) for (_, line), row in body])
    full = [line for (_, line), row in body if len(row) == width]
    aligned = bool(full) and all(_by_position(line, field, spans) for line in full)
    for number, line in itertools.chain(sample, numbered):
        fields = words_of(line, field)
        if number > sample[top][0] and len(fields) != width and any(map(_is_value, fields)):
            found = len(fields)
            if found > width:
                fields = _join_words(fields)
            elif aligned:
                fields = _by_position(line, field, spans)
            if len(fields) != width:
                raise InputError(
                    f"The table has {counted(width, 'column')}, but line {number}, {quote(line)}, "
                    f"has {counted(found, 'value')} between its spaces. Put quotation marks round "
                    "a label that holds a space and write NA for a missing value, or say what "
                    f"separates the columns, as in {option('separator', ';')}."
                )
        if number == sample[top][0] and width > len(spans):
            fields.insert(0, "")  # The rows' own names have no heading.
        yield number, fields


def _has_row_names(names: int, rows: list[tuple[str, list[str]]]) -> bool:
    """Tell whether each row begins with its own name, with no heading above it, as R writes."""
    # Any other word may be half of a label.
    return 0 < len(rows) == len({row[0] for _, row in rows}) and all(
        len(row) > names
        and (row[0].isdecimal() or line[0] == '"' or _is_value(row[1]) > _is_value(row[0]))
        for line, row in rows
    )


def _choose_field(lines: list[str], wanted: Sequence[str]) -> re.Pattern[str]:
    """Split at wide gaps only, if that leaves no number or name joined to its neighbour."""
    words, phrases = ([words_of(x, field) for x in lines] for field in (WORD, PHRASE))
    if row_naming(words, wanted) is not None and row_naming(phrases, wanted) is None:
        return WORD
    numeric = [any(map(looks_numeric, row)) for row in words]
    rows = list(itertools.compress(phrases, numeric))
    free = [len(row) > 1 and any(map(looks_numeric, row)) for row in rows]
    joined = any(
        sum(map(looks_numeric, cell.split())) > 1 or re.search(r" -?\d+[.,]\d+$", cell)
        for row in rows[len(rows) // 2 :]
        for cell in row
    )
    width = max(map(len, rows), default=0)
    headers = [row for row, has in zip(phrases, numeric, strict=True) if not has]
    worded = [row for row, x in zip(phrases, words, strict=True) if not looks_numeric(x[-1])]
    same_words = len({len(row) for row in words[len(words) // 2 :]}) == 1 and any(
        len(row) == len(words[-1]) for row, has in zip(words, numeric, strict=True) if not has
    )
    named = any(len(row) >= width for row in (headers if same_words else worded))
    return PHRASE if named and not joined and sum(free) > 0.7 * len(free) else WORD


def _spans(line: str, field: re.Pattern[str]) -> list[tuple[int, int]]:
    spans = (match.span() for match in field.finditer(line))
    return [(len(line[:start].expandtabs()), len(line[:end].expandtabs())) for start, end in spans]


def _by_position(line: str, field: re.Pattern[str], names: list[tuple[int, int]]) -> list[str]:
    """Put each value under the one name that it overlaps; return nothing if that fails."""
    fields = [""] * len(names)
    for word, (start, end) in zip(words_of(line, field), _spans(line, field), strict=False):
        under = [i for i, (left, right) in enumerate(names) if start < right and left < end]
        if len(under) != 1 or fields[under[0]]:
            return []
        fields[under[0]] = word
    return fields


def _is_value(word: str) -> bool:
    return word in MISSING or re.match(r"\W?\d+[.,]\d", word) is not None or looks_numeric(word)


def _join_words(words: list[str]) -> list[str]:
    """Join each run of neighbouring words into one label."""
    fields: list[str] = []
    for is_value, run in itertools.groupby(words, _is_value):
        neighbours = list(run)
        fields += neighbours if is_value else [" ".join(neighbours)]
    return fields
