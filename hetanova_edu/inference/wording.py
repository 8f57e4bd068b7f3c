"""Small pieces of English for the results paragraph."""

from collections.abc import Sequence

from hetanova_edu.display.numbers import p_equals


def joined(items: Sequence[str], word: str = "and") -> str:
    """Write a list as in a sentence.

    Examples
    --------
    >>> joined(["a", "b", "c"]), joined(["a"])
    ('a, b and c', 'a')
    """
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else items[0]


def in_sentence(name: str) -> str:
    """Write a method's name inside a sentence, where only people's names keep their capitals.

    Examples
    --------
    >>> in_sentence("Parametric bootstrap"), in_sentence("Dunnett's C")
    ('parametric bootstrap', 'Dunnett C')
    """
    first, _, rest = name.partition(" ")
    if rest and not first.endswith("'s"):
        return f"{first.lower()} {rest}"
    return name.replace("'s", "")


def reported_p(p: float, alpha: float) -> str:
    """Write a p-value as journals do, unless ``p < 0.001`` would not show the decision."""
    return "p < 0.001" if p < 0.001 <= alpha else p_equals(p)
