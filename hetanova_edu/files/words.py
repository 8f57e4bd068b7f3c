"""The text in a cell: tidying it, and the words that hint at what it is."""

import re
import unicodedata
from typing import Any

import numpy as np

from hetanova_edu.errors import listing, plural

# Colour codes, and characters that print as nothing or that reverse the text after them.
INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*[A-Za-z]"
    r"|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)

# Missing wherever they stand. Case matters: Na is sodium, and a null mutant is a genotype.
MISSING = frozenset(
    {"", ".", "?", "NA", "na", "N/A", "n/a", "N.A.", "n.a.", "<NA>", "NaN", "nan", "NAN", "NULL"}
    | {"#N/A", "#NA", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "\\N"}
    | {"#NV", "#WERT!", "#N/D", "#N/B", "#VALEUR!", "#¡DIV/0!"}  # Excel in other languages
)
# Missing among numbers, in any case. In a factor they are levels: None, or the - of a +/- design.
NO_NUMBER = frozenset(
    {word.casefold() for word in MISSING}
    | {"none", "missing", "-", "--", "---", "–", "—", "−", "*", "..", "...", "…", "n.a", "-nan"}
)
# No row is left out for one of these words alone: its numbers must agree.
STATISTIC_WORDS = {
    "SE": r"se|sem|(st\w* )?err(or|eur)?( \w+)*|standardfehler|ee",
    "SD": r"(\w+ )?(sd|std)( \w+)?|s d|st\w* ?(dev|abw)\w*( [sp])?|desv\w*( \w+)?|[eé]cart type|dp",
    "CV": r"cv|c v|rsd|coef\w* .*",
    "variance": r"var|varian\w+",
    "mean": r"(\w+ )?(means?|averages?|avg|mittel(wert)?|moyenne|m[eé]dia|promedio)( .*)?",
    "sum": r"(\w+ )?((sub)?tota+l[es]?|sum(me|a)?|somm[ae]|gesamt)( .*)?",
    "count": r"n|count|(sample )?size|anzahl|effectif",
    "median": r"m[eé]dian[ae]?",
    "min": r"m[ií]n(imum|imo)?",
    "max": r"m[aá]x(imum|imo)?",
    "range": r"range",
    "change": r"diff?(eren\w+)?|change",
}
REPLICATE = r"r|r[eé]p(s|l\w*|[eé]ti\w*)?|wdh|wiederholung|blo(ck?|que|co)|trial|run|obs\w*|meas\w*"
WORDS_FOR = {
    "id": r"(\w+ )?(id|nr|number)|index|subject|participant|#|unnamed",
    "replicate": REPLICATE,
    "unit": rf"({REPLICATE}|no|row|case|sample|plot|pot|plant|name|student|patient)( no)?",
    "factor": r"gr[ou]+p\w*|factor|level|condition|design|dos[ei]s?|variety|tr(ea|a|ai)t\w*|trt"
    r"|method|day|week|year|time|temp\w*",
    "control": r"[ck]ontrol\w*|placebo|untreated",
    "remarks": r"(note|comment|remark)s?",
}


def statistic_named(label: object) -> str:
    """Name the statistic that a label such as 'S.D.' or 'Mean (g)' speaks of, or return ""."""
    text = " ".join(re.findall(r"[^\W_]+", re.sub(r"\(.*\)", "", key(label).replace("s.e", "se"))))
    return next((x for x, words in STATISTIC_WORDS.items() if re.fullmatch(words, text)), "")


def is_word_for(kind: str, label: object) -> bool:
    """Tell whether a label, apart from any number in it, is one of the `WORDS_FOR` a kind."""
    words = re.findall(r"[^\W\d_]+", pattern(label))
    return re.fullmatch(WORDS_FOR[kind], " ".join(words) or str(label)) is not None


def pattern(label: object) -> str:
    """Write a label with # for whatever counts, so that those of a series are alike.

    Examples
    --------
    >>> pattern("Rep 12"), pattern("Block IV"), pattern("B")
    ('rep #', 'block #', '#')
    """
    return re.sub(r"-?\d+([.,]\d+)?|\b([IVX]+|[A-Ha-h])$", "#", tidy(label)).casefold()


def tidy(cell: object) -> str:
    r"""Write a cell as a person sees it, without stray spaces or invisible characters.

    Examples
    --------
    >>> tidy(" Low\u00a0 dose\n"), tidy(5.0)
    ('Low dose', '5')
    """
    if isinstance(cell, float):
        return str(cell).removesuffix(".0")
    return " ".join(unicodedata.normalize("NFC", INVISIBLE.sub("", str(cell))).split())


def key(name: object) -> str:
    """Reduce a name to what stays the same when it is typed in another case."""
    return tidy(name).casefold()


def quote(cell: object) -> str:
    """Quote a cell in a message, cutting a long one short."""
    text = tidy(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def ranges(lines: Any, most: int | None = 12) -> str:
    """Write rising whole numbers briefly, as in '2-6, 9'."""
    runs = np.split(np.asarray(lines), np.flatnonzero(np.diff(lines) != 1) + 1)
    return listing((f"{x[0]}-{x[-1]}" if len(x) > 1 else x[0] for x in runs), most or len(runs))


def counted(count: int, noun: str) -> str:
    """Write '1 row' or '2 rows'."""
    return f"{count:,} {plural(noun, count)}"
