"""The error and the warning that the package raises, and checks of common options."""

import difflib
import json
import numbers
import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextvars import ContextVar
from pathlib import Path
from types import FrameType

import numpy as np

Seed = int | np.random.Generator | np.random.SeedSequence | None

PACKAGE = str(Path(__file__).parent) + os.sep
MIXED_MODELS = "try statsmodels' mixedlm or R's lme4"
NO_COVARIATES = "This library fits no covariates: use statsmodels' ols or R's lm."


class InputError(ValueError):
    """The data or an option cannot be used. The message says what to change."""

    def _render_traceback_(self) -> list[str]:
        """Have a notebook show the user's own line and the message, and none of our code."""
        frames = traceback.extract_tb(self.__traceback__)
        own = [frame for frame in frames if not frame.filename.startswith(PACKAGE)]
        where = [f"Line {frame.lineno}: {frame.line}" for frame in own[-1:]]
        return [*where, f"{type(self).__name__}: {self}"]


class DataWarning(UserWarning):
    """The analysis went ahead, but something in the data deserves a look."""


def warn(message: str) -> None:
    """Issue a `DataWarning` that points at the user's line and not at ours."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DataWarning, stacklevel=level)


def _as_keyword(name: str, value: object) -> str:
    if "." in name:  # A function, with any arguments that follow the data.
        arguments = json.dumps(value, ensure_ascii=False)[1:-1] if isinstance(value, list) else ""
        return f"{name}(data, {arguments})" if arguments else name
    if value is ...:
        return f"{name}="
    quoted = isinstance(value, str | list)
    return f"{name}={json.dumps(value, ensure_ascii=False, default=str) if quoted else value}"


# The command line sets this, so that the same sentences name its flags.
SPELLING: ContextVar[Callable[[str, object], str]] = ContextVar("spelling", default=_as_keyword)


def option(name: str, value: object = ...) -> str:
    """Write an option for a message, with or without a value, as the user would type it.

    Examples
    --------
    >>> print(option("sheet", "Data"), option("guess", False), option("blocks"))
    sheet="Data" guess=False blocks=
    """
    return SPELLING.get()(name, value)


def option_name(name: str) -> str:
    """Write an option as the subject of a sentence: ``alpha``, or ``--alpha`` in a command."""
    return option(name).removesuffix("=")


def options(**values: object) -> str:
    """Write several options, as the user would type them together.

    Examples
    --------
    >>> print(options(layout="grid", units="row"))
    layout="grid", units="row"
    """
    separator = ", " if SPELLING.get() is _as_keyword else " "
    return separator.join(option(name, value) for name, value in values.items())


def call(function: str, positional: Mapping[str, object], **keywords: object) -> str:
    """Write a whole call on the user's data, or the flags that stand for it. None is left out.

    Examples
    --------
    >>> print(call("Cells.from_data", {"response": "y", "factors": "g"}, units="pot", blocks=None))
    he.Cells.from_data(data, "y", "g", units="pot")
    """
    named = [option(name, value) for name, value in keywords.items() if value is not None]
    if SPELLING.get() is _as_keyword:
        unnamed = [json.dumps(value, ensure_ascii=False) for value in positional.values()]
        return f"he.{function}({', '.join(['data', *unnamed, *named])})"
    start = [option(name, value) for name, value in positional.items()] or [option(function)]
    return " ".join([*start, *named])


def listing(items: Iterable[object], most: int = 12) -> str:
    """Join items for a message, cutting a long list short.

    Examples
    --------
    >>> listing("abcde", most=3)
    'a, b, c and 2 more'
    """
    words = [str(item) for item in items]
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def plural(noun: str, count: int) -> str:
    """Add an s to a noun, unless there is just one.

    Examples
    --------
    >>> plural("cell", 1), plural("cell", 2)
    ('cell', 'cells')
    """
    return noun if count == 1 else f"{noun}s"


def check_choice(name: str, value: object, allowed: Iterable[str]) -> str:
    """Return `value` if it is one of `allowed`; otherwise list what is."""
    choices = list(allowed)
    if isinstance(value, str) and value in choices:
        return value
    close = difflib.get_close_matches(str(value).lower(), choices, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    name = option_name(name)
    raise InputError(f"{name} must be one of {listing(map(repr, choices))}, not {value!r}.{hint}")


def alpha_mix_up(alpha: float) -> str:
    """Say that a large alpha is probably a confidence level."""
    return (
        f"{option_name('alpha')} is the error rate, not the confidence level, so this rejects "
        f"every p-value up to {alpha:g}. For {100 * alpha:g}% confidence, use "
        f"{option('alpha', round(1 - alpha, 12))}."
    )


def check_alpha(alpha: object) -> float:
    """Return a significance level as a float strictly between 0 and 1."""
    if isinstance(alpha, numbers.Real) and 0 < float(alpha) < 1:
        if float(alpha) < 1e-100:
            raise InputError(
                f"{option_name('alpha')} must be at least 1e-100: below that, the critical values "
                "cannot be computed reliably."
            )
        if float(alpha) > 0.5:
            warn(alpha_mix_up(float(alpha)))
        return float(alpha)
    raise InputError(
        f"{option_name('alpha')} must be a number between 0 and 1, such as 0.05 for 95% "
        f"confidence, not {alpha!r}."
    )


def check_positive(name: str, value: object) -> float:
    """Return a finite number greater than zero."""
    if isinstance(value, numbers.Real) and 0 < float(value) < np.inf:
        return float(value)
    raise InputError(f"{name} must be a number greater than zero, not {value!r}.")


def check_count(name: str, value: object, least: int = 1) -> int:
    """Return a whole number that is at least `least`."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if number.is_integer() and number >= least:
            return int(number)
    name = option_name(name)
    raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")


def check_rng(rng: Seed) -> np.random.Generator:
    """Turn a seed into a generator; a generator is returned as it is."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(
            f"rng must be a whole number from 0 up, a NumPy generator or None, not {rng!r}."
        ) from None
