"""What a picture is made of: plain numbers and text, which a browser or matplotlib can draw.

Coordinates are whole numbers, from the top left corner of a panel that is `WIDTH` wide.
"""

from typing import Literal, NamedTuple

WIDTH = 800
PAPER = "#FFFFFF"  # On a dark page, this and the palette's INK change places.

Shape = Literal["line", "steps", "segments", "boxes", "dots", "diamonds", "text"]


class Style(NamedTuple):
    """How a mark is drawn.

    Attributes
    ----------
    shape : str
        Segments and boxes take their points in twos. For steps, ``x`` holds the edges, and ``y``
        the floor and then the heights. Lines and steps are cut off at the axes.
    width : float
        Of the stroke. A shape with no width is filled.
    size : float
        The radius of a dot, or the height of text.
    pin : bool
        Whether **Pin** keeps a copy.
    follows : str
        Which axes the mark moves with, when they are widened to hold a pinned copy: a tick
        follows one, data follow both, and a title follows none.
    method : str
        The method that the mark belongs to, and is hidden with.
    """

    shape: Shape
    color: str
    width: float = 0
    size: float = 0
    opacity: float = 1
    dashed: bool = False
    pin: bool = False
    align: Literal["left", "center", "right", "upright"] = "left"
    bold: bool = False
    follows: Literal["", "x", "y", "xy"] = ""
    method: str = ""


class Mark(NamedTuple):
    """Points in one style, with a text for each if the shape is text."""

    style: Style
    x: tuple[int, ...]
    y: tuple[int, ...]
    texts: tuple[str, ...] = ()


class Panel(NamedTuple):
    """One picture, and its description for those who cannot see it.

    `box` is where the axes end: left, right, bottom and top. `limits` holds the values there (or
    their logarithms), so that a pinned panel can be redrawn on another's scale. `readings` are the
    sentences that each method adds to the description, and `name` is what ``panels=`` calls it.
    """

    description: str
    height: int
    box: tuple[int, int, int, int]
    limits: tuple[float, ...]
    marks: tuple[Mark, ...]
    readings: tuple[tuple[str, str], ...] = ()
    name: str = ""
