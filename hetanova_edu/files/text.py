"""From a file's bytes to its text."""

import codecs
import re
import unicodedata
from collections.abc import Sequence

from hetanova_edu.errors import InputError, option
from hetanova_edu.files.table import Notes
from hetanova_edu.files.words import key, quote

MARKS = {  # UTF-32 first, since its mark begins with that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman")
ALPHABETS = {  # The commonest letters of each, which make up over half of a text.
    "cp1251": "оеаинтсрвлк",
    "cp1253": "αοειτνσςηράόίή",
    "cp1255": "יוהלארתבמ",
    "cp1256": "اليمونرتةبع",
    "cp874": "านรอกเงมยลว่้ั",
}
# In these, a character of everyday use is two bytes: kana, hangul, or a hanzi of the first level.
EVERYDAY = {
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp950": rb"[\xa1-\xc6].",
}
# The accented letters that go together in some language, in the order in which they are tried.
LANGUAGES = (
    ("cp1252", "àáâãäçèéêëìíîïñòóôõöùúûüßœ"),
    ("cp1252", "åäæøöéüß"),
    ("cp1254", "âçğıîöşü\u0307"),
    ("cp1252", "áæðéíóöúýþ"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áäčďéěíĺľňóôŕřšťúůýž"),
    ("cp1250", "čćđšž"),
    ("cp1257", "āąčēėęģīįķļņšūųž"),
)
CODE_PAGES = (*LATIN_PAGES, *ALPHABETS, *EVERYDAY)
HEAD = 200_000  # bytes from which to judge an encoding
# Python keeps a byte that is not UTF-8 as a surrogate; this maps each to its Windows-1252 letter.
WESTERN = {
    chr(0xDC00 + byte): bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
# Western words have an accent here and there. Other scripts come out as runs of them, or symbols.
NOT_WESTERN = re.compile(
    r"\ufffd|[^\x00-\x7f]{3}|[a-z][ŽŠŒŸˆ‡†‰ƒ˜¹³¿¾¥£][a-z]|[¡-¬¶-¿][À-ÿ]|[ƒ‚„†‡ˆ‰‹Ž][^\x00-\x7f]"
    r"|(?<![\w.])[À-ÿ]{2}(?!\w)"
)


def decode(raw: bytes, encoding: str | None, wanted: Sequence[str], notes: Notes) -> str:
    """Decode a file, ending every line with a newline alone. `wanted` are names to expect."""
    if encoding := encoding or _unicode_form(raw):
        text = _decode_as(raw, encoding)
    else:
        _refuse_binary(raw)
        raw = raw if b"\n" in raw else raw.replace(b"\r", b"\n")  # so that lines can be counted
        try:
            text = raw.decode("utf-8")
        except UnicodeDecodeError as error:
            text = _decode_code_page(raw, error.start, wanted, notes)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\x00", "")
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unicode_form(raw: bytes) -> str | None:
    for mark, encoding in MARKS.items():
        if raw.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows itself by a zero beside each digit and Latin letter.
    even, odd = raw[0:2000:2].count(0), raw[1:2000:2].count(0)
    if max(even, odd) > max(len(raw[:2000]) / 8, 10 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(raw: bytes) -> None:
    head = raw[:4000]
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50:
        raise InputError("This is not a text file or a workbook. Save the data as CSV or .xlsx.")


def _decode_as(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeError as error:
        before = raw[: getattr(error, "start", 0)].decode(encoding, "ignore")
        line = before.count("\n") + 1
        raise InputError(
            f"The text on line {line} is not valid {encoding}. Name the file's encoding, as in "
            f'{option("encoding", "cp1252")}, or save it again as "CSV UTF-8".'
        ) from None


def _decode_code_page(raw: bytes, start: int, wanted: Sequence[str], notes: Notes) -> str:
    """Guess the code page, and say so. Digits are the same in all, so only labels are at stake."""
    text = _as_western(raw)
    line = raw.count(b"\n", 0, start)
    begin, end = raw.rfind(b"\n", 0, start) + 1, raw.find(b"\n", start + HEAD)
    nearby = raw[begin : end if end > 0 else None].split(b"\n")
    sample = b"\n".join(row for row in nearby if not row.isascii())
    encoding = _spelling_out(wanted, raw, text) or _other_language(sample)
    if encoding is None and NOT_WESTERN.search(_as_western(sample)):
        encoding = _likeliest(sample)
    if encoding:
        text = _decode_as(raw, encoding)
    example = text.split("\n", line + 1)[line]
    (notes.caution if encoding else notes.append)(
        f"The file is not UTF-8 and was read as {encoding or 'cp1252'}, so line {line + 1} reads "
        f"{quote(example)}. If that is misspelt, name the code page, as in "
        f"{option('encoding', 'cp1250')}."
    )
    return text


def _as_western(raw: bytes) -> str:
    """Read what is not UTF-8 as Windows-1252, which also repairs a file that mixes the two."""
    text = raw.decode("utf-8", "surrogateescape")
    for surrogate, letter in WESTERN.items():
        text = text.replace(surrogate, letter)
    return text


def _spelling_out(wanted: Sequence[str], raw: bytes, western: str) -> str | None:
    """Find the code page in which the file has the column names asked for."""
    names = [key(name) for name in wanted if not name.isascii()]
    if all(name in key(western[:HEAD]) for name in names):
        return None
    for encoding in CODE_PAGES:
        head = key(raw[:HEAD].decode(encoding, "replace"))
        if all(name in head for name in names):
            return encoding
    return None


def _other_language(sample: bytes) -> str | None:
    """Find the page in which the words fit one language, if they fit no western one."""
    sample = re.sub(rb"m\xb3(?![a-z])", b"", sample)  # In Polish, cm³ would be cmł.
    words = b" ".join(re.findall(rb"[A-Za-z\x80-\xff]{3,}", sample))
    for page, alphabet in LANGUAGES:
        text = words.decode(page, "replace")
        if all(x.isascii() or x in alphabet for x in text.lower()) and not _odd_words(text, page):
            return None if page == "cp1252" else page
    return None


def _likeliest(sample: bytes) -> str:
    """Take the page that gives the fewest odd words, and then the most common letters."""

    def misfit(page: str) -> tuple[int, float]:
        text = sample.decode(page, "replace")
        letters = [x for x in text.lower() if not x.isascii()]
        # An alphabet comes first only if it does better than random letters would.
        share = {"cp1252": 1, "cp949": 0.6}.get(page, 0.45)
        if page in ALPHABETS:
            share = sum(x in ALPHABETS[page] for x in letters) / len(letters)
        return _odd_words(text, page), -share

    return min(CODE_PAGES, key=misfit)


def _odd_words(text: str, page: str) -> int:
    """Count the words that nobody would write, which the wrong code page produces."""
    odd = 100 * text.count("\ufffd")
    for word in {x for x in re.findall(r"[^\x00-@\[-`{-~]+", text) if not x.isascii()}:
        accents = [x for x in word if not x.isascii()]
        if page in EVERYDAY:
            rare = (not re.match(EVERYDAY[page], x.encode(page, "replace")) for x in accents)
            odd += any(rare) or re.search("[a-z]", word) is not None
        else:
            letters = all(unicodedata.category(x)[0] in "LM" for x in word)
            cased = word in (word.lower(), word.upper(), word.capitalize())
            latin = len(accents) < max(len(word), 2)
            odd += not (letters and cased and latin == (page in LATIN_PAGES))
    return odd
