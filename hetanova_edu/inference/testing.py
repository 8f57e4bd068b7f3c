"""Test claims about the observed data."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hetanova_edu.data.cells import Cells
from hetanova_edu.display.table import Table
from hetanova_edu.errors import Seed
from hetanova_edu.inference.claims import Claim, check_testable
from hetanova_edu.inference.requirements import check_variances, data_notes, undefined
from hetanova_edu.methods.base import Outcome, TestMethod
from hetanova_edu.methods.choose import checked_settings, choose_test


class Tested(NamedTuple):
    """One claim, and what a test made of it."""

    cells: Cells
    method: TestMethod
    claim: Claim
    outcome: Outcome

    @property
    def p_value(self) -> float:
        """The chance of so large a statistic if the claim is true."""
        return float(self.outcome.p_value)

    @property
    def reject(self) -> bool:
        """Whether the claim is rejected."""
        return self.p_value <= self.method.alpha


def run_tests(
    cells: Cells, key: str, claims: Sequence[Claim], alpha: float, n_resamples: int, rng: Seed
) -> list[Tested]:
    """Test each claim."""
    chosen = choose_test(key, cells.layout, cells.n)
    method = chosen(cells._summaries, checked_settings([chosen], alpha, n_resamples, rng))
    check_variances(cells, chosen)
    v = method.v
    for claim in claims:
        check_testable(claim)
        contrasts = claim.hypothesis.contrasts
        if not v.all() and np.linalg.matrix_rank(contrasts[:, v > 0], tol=1e-9) < len(contrasts):
            raise undefined(cells, method.name, f"the test of {claim.label}")
    outcomes = method.test_all([claim.hypothesis for claim in claims])
    return [Tested(cells, method, *pair) for pair in zip(claims, outcomes, strict=True)]


def footer(tests: Sequence[Tested]) -> tuple[str, ...]:
    """Return the notes that tests of the same data by the same method share."""
    cells, method = tests[0].cells, tests[0].method
    labels, p = [test.claim.label for test in tests], np.array([test.p_value for test in tests])
    return (*data_notes(cells, method), *method.notes(labels, p))


def outcome_table(tests: Sequence[Tested]) -> Table:
    """Tabulate tests, a row for each."""
    return Table(
        {
            "term": [test.claim.label for test in tests],
            "df": [test.claim.hypothesis.rank for test in tests],
            "df_error": [float(test.outcome.df_error) for test in tests],
            "statistic": [float(test.outcome.statistic) for test in tests],
            "p_value": [test.p_value for test in tests],
        }
    )
