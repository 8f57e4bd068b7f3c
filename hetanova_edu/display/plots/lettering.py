"""Users' text in a figure: kept literal, in a font that has its characters, and wrapped to fit.

Lengths are in points.
"""

import textwrap
from functools import cache, lru_cache

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from hetanova_edu.display.plots.theme import RC

BOLD = 1.13  # How much wider bold type is.


def make_literal(artist: Artist) -> None:
    """Set all the text in `artist` so that ``$5-$10`` is not mathematics, nor 北 a blank box."""
    for text in artist.findobj(Text):
        text.set_parse_math(False)
        text.set_usetex(False)
        if others := _other_families(text.get_text()):
            # Not all of them have a bold.
            text.set(fontfamily=[*text.get_fontfamily(), *others], fontweight="normal")


def _other_families(text: str) -> list[str]:
    """Name fonts for what the usual one lacks. matplotlib falls back only on those it is given."""
    return sorted({_family_with(char) for char in text if not char.isascii()} - {RC["font.family"]})


@cache
def _family_with(char: str) -> str:
    usual: str = RC["font.family"]
    for font in sorted(
        font_manager.fontManager.ttflist,
        key=lambda font: (font.name != usual, "Sans" not in font.name, font.name),
    ):
        # A "last resort" font claims every character, and draws a box for each.
        if font.style != "normal" or font.weight != 400 or "Last" in font.name:
            continue
        try:
            if font_manager.get_font(font.fname).get_char_index(ord(char)):
                return font.name
        except (OSError, RuntimeError):  # Uninstalled since matplotlib listed it.
            continue
    return usual


@lru_cache(maxsize=4096)
def width(text: str, size: float = 10) -> float:
    """Measure the widest line of `text`."""
    font = FontProperties(family=[RC["font.family"], *_other_families(text)], size=size)
    measure = text_to_path.get_text_width_height_descent
    return max((measure(line, font, False)[0] for line in text.split("\n") if line), default=0.0)


def wrap(text: str, room: float, size: float = 10, lines: int = 4) -> str:
    """Break `text` to fit `room`. Past `lines` it loses its middle: labels differ at the ends.

    matplotlib can wrap only at the edge of the whole figure.

    Examples
    --------
    >>> wrap("Chinstrap, female", 60).splitlines()
    ['Chinstrap,', 'female']
    """
    text = text if text.isprintable() else " ".join(text.split())
    if (whole := width(text, size)) <= room:
        return text
    fitting = max(int(len(text) * room / whole), 4)
    parts = textwrap.wrap(text, fitting, break_on_hyphens=False)
    if len(parts) > lines:
        half = fitting // 2 - 1
        parts[lines - 1 :] = [f"{parts[lines - 1][:half]}…{text[-half:]}"]
    return "\n".join(parts)
