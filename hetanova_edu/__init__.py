"""ANOVA and multiple comparisons when groups differ in size and variance.

Examples
--------
>>> import hetanova_edu as he
>>> kfc = he.Cells.from_data(he.datasets.kfc(), "cases", "design")
>>> he.compare(kfc, "tukey").letters().to_dict()
{4: 'a', 3: 'b', 1: 'b', 2: 'b'}
"""

import importlib
from typing import TYPE_CHECKING

from hetanova_edu import methods as methods  # It fills in display.palette.METHOD_COLORS.
from hetanova_edu.data.cells import Cells
from hetanova_edu.errors import DataWarning, InputError

if TYPE_CHECKING:
    from hetanova_edu import datasets, explore
    from hetanova_edu.files import read_table
    from hetanova_edu.inference.analyze import analyze
    from hetanova_edu.inference.anova import anova
    from hetanova_edu.inference.compare import compare
    from hetanova_edu.inference.model_test import model_test
    from hetanova_edu.inference.most_significant import most_significant_contrast
    from hetanova_edu.inference.planning import sample_size
    from hetanova_edu.inference.side_by_side import compare_methods
    from hetanova_edu.simulation.advice import advise
    from hetanova_edu.simulation.comparisons import simulate_comparisons
    from hetanova_edu.simulation.published import published_rates
    from hetanova_edu.simulation.reproduction import reproduce
    from hetanova_edu.simulation.scenario import Scenario
    from hetanova_edu.simulation.tests import simulate_tests

__all__ = [
    "Cells",
    "DataWarning",
    "InputError",
    "Scenario",
    "advise",
    "analyze",
    "anova",
    "compare",
    "compare_methods",
    "datasets",
    "explore",
    "model_test",
    "most_significant_contrast",
    "published_rates",
    "read_table",
    "reproduce",
    "sample_size",
    "simulate_comparisons",
    "simulate_tests",
]

# Each name's module is loaded when the name is first used, so that a browser starts quickly.
_MODULES = {
    "read_table": "files",
    "analyze": "inference.analyze",
    "anova": "inference.anova",
    "compare": "inference.compare",
    "model_test": "inference.model_test",
    "most_significant_contrast": "inference.most_significant",
    "sample_size": "inference.planning",
    "compare_methods": "inference.side_by_side",
    "advise": "simulation.advice",
    "simulate_comparisons": "simulation.comparisons",
    "published_rates": "simulation.published",
    "reproduce": "simulation.reproduction",
    "Scenario": "simulation.scenario",
    "simulate_tests": "simulation.tests",
}


def __getattr__(name: str) -> object:
    if name in ("datasets", "explore", "files", "inference", "simulation"):
        for module in _MODULES.values():  # So that he.inference.anova.Anova can be reached.
            if module.startswith(f"{name}."):
                importlib.import_module(f"{__name__}.{module}")
        return importlib.import_module(f"{__name__}.{name}")
    if name in _MODULES:
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
