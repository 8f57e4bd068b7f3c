"""The interface that every method shares."""

from hetanova_edu.methods.base.comparisons import Rows, Scores
from hetanova_edu.methods.base.explained import ComparisonMethod
from hetanova_edu.methods.base.method import Method, MethodSettings
from hetanova_edu.methods.base.tests import Outcome, TestMethod

__all__ = [
    "ComparisonMethod",
    "Method",
    "MethodSettings",
    "Outcome",
    "Rows",
    "Scores",
    "TestMethod",
]
