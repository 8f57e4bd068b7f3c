"""The methods, one to a file. Each is defined once, for analysis, simulation and the explorers.

A method of comparison subclasses `base.ComparisonMethod`, and a test `base.TestMethod`.
"""

from importlib import import_module
from typing import TypeVar

from hetanova_edu.display.palette import METHOD_COLORS
from hetanova_edu.methods.base import ComparisonMethod, Method, TestMethod

# In the order of the manual's table.
FILES = [
    "f_test",
    "welch",
    "brown_forsythe",
    "pb_test",
    "lsd",
    "bonferroni",
    "sidak",
    "tukey",
    "scheffe",
    "dunnett",
    "hsu",
    "holm",
    "bh",
    "games_howell",
    "dunnett_c",
    "dunnett_t3",
    "pb",
    "pb_guarded",
    "pb_scheffe",
    "paired",
]

Kind = TypeVar("Kind", bound=Method)


def _defined(kind: type[Kind]) -> dict[str, type[Kind]]:
    """Collect the classes of one kind that the files define, by their keys."""
    modules = [import_module(f"{__name__}.{name}") for name in FILES]
    return {
        found.key: found
        for module in modules
        for found in vars(module).values()
        if getattr(found, "__module__", "") == module.__name__
        and isinstance(found, type)
        and issubclass(found, kind)
    }


TESTS = _defined(TestMethod)  # type: ignore[type-abstract]
METHODS = _defined(ComparisonMethod)  # type: ignore[type-abstract]
METHOD_COLORS.update({key: method.color for key, method in [*TESTS.items(), *METHODS.items()]})
