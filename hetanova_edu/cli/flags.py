"""How the library's messages name an option for someone who typed a command."""

import re

RENAMED = {"n_resamples": "draws", "rng": "seed"}


def as_flag(name: str, value: object = ...) -> str:
    """Spell an option, or a way of making `Cells`, as the flags that stand for it.

    Examples
    --------
    >>> print(as_flag("header_line", 3), as_flag("guess", False), as_flag("columns", ["a", "b c"]))
    --header-line 3 --no-guess --columns a "b c"
    """
    if name in ("he.advise", "he.simulate_tests"):  # The report simulates the methods.
        return "--report"
    if name == "Cells.from_groups":
        return "--wide"
    if name == "Cells.from_data" and isinstance(value, list):
        return f"{as_flag('response', value[0])} {as_flag('factors', value[1:])} without --wide"
    if not name.islower() or name.startswith("-"):  # A command's own name for an argument.
        return name
    flag = RENAMED.get(name, name).replace("_", "-")
    if value is False:
        return f"--no-{flag}"
    if value is ... or value is True:
        return f"--{flag}"
    words = [str(word) for word in (value if isinstance(value, list | tuple) else [value])]
    if len(words) == 1 and re.match(r"-\D", words[0]):  # On its own it would pass for a flag.
        return f"--{flag}={quoted(words[0])}"
    return " ".join([f"--{flag}", *map(quoted, words)])


def quoted(word: str) -> str:
    """Quote a word for the shell, if it needs it."""
    if re.fullmatch(r"[\w.+-]*\w[\w.+-]*", word):
        return word
    # Double quotes work in every shell, but only single ones stop $ and ` from being expanded.
    if re.search(r'[$`"\\!]', word):
        return "'" + word.replace("'", "'\\''") + "'"
    return f'"{word}"'
