"""`simulate_tests`: how often each test rejects."""

from collections.abc import Callable, Sequence
from typing import Any

from hetanova_edu.data.layout import Terms
from hetanova_edu.display.table import Table
from hetanova_edu.errors import Seed
from hetanova_edu.inference.claims import check_testable, model_claim
from hetanova_edu.methods import TESTS
from hetanova_edu.methods.choose import checked_settings, choose_test
from hetanova_edu.numerics.statistics import lack_of_fit
from hetanova_edu.simulation.functions import Function, names_and_functions
from hetanova_edu.simulation.result import Simulation
from hetanova_edu.simulation.runs import Run, check_scenario, negligible
from hetanova_edu.simulation.scenario import Scenario


def simulate_tests(
    scenario: Scenario,
    methods: str | Callable[..., Any] | Sequence[str | Callable[..., Any]],
    *,
    keep: Terms = (),
    alpha: float = 0.05,
    n_datasets: int = 2500,
    n_resamples: int = 999,
    rng: Seed = None,
    progress: bool = True,
) -> Simulation:
    """Run `model_test` on many data sets from a known truth, and count the rejections.

    The rate is a Type-I error rate if the true means obey the reduced model, and power if not.

    Parameters
    ----------
    scenario : Scenario
    methods : str or function, or a list of them
        Tests of `model_test`, or any function that takes an array for each cell and returns a
        p-value or an object with ``.pvalue``, as ``scipy.stats.kruskal`` does. All see the same
        data sets.
    keep, alpha
        As in `model_test`.
    n_datasets : int
        The number of data sets.
    n_resamples : int
        PB's draws for each data set.
    rng : int or numpy.random.Generator, optional
        A seed, which makes the run repeatable.
    progress : bool
        Show a progress bar once a run has taken two seconds.

    Examples
    --------
    >>> small_groups_noisy = Scenario(n=[5, 10, 20], var=[9, 4, 1])
    >>> rate = simulate_tests(small_groups_noisy, ["f", "pb"], rng=1).table["rejection_rate"]
    >>> bool(rate["f"] > 0.15 > rate["pb"])
    True
    """
    check_scenario(scenario)
    claim, n = model_claim(scenario.layout, scenario.n, keep), scenario.n
    check_testable(claim)
    rows = names_and_functions(methods, TESTS)
    chosen = {
        key: choose_test(method, scenario.layout, n)
        for key, method in rows.items()
        if not isinstance(method, Function)
    }
    settings = checked_settings(chosen.values(), alpha, n_resamples, rng)
    run = Run.checked(scenario, chosen.values(), settings, n_datasets)

    tallies = {key: run.tally() for key in rows}
    for data, observations in run.batches(len(n), progress):
        for key, method in rows.items():
            if isinstance(method, Function):
                tallies[key].add(method.rejections(observations(), settings.alpha))
            else:
                tallies[key].add(*chosen[key](data, run.settings).rejections(claim.hypothesis))

    rates, errors = zip(*((tally.rate, tally.se) for tally in tallies.values()), strict=True)
    table = Table({"method": tallies, "rejection_rate": rates, "rejection_rate_se": errors})
    holds = lack_of_fit(claim.hypothesis, scenario.centered, negligible(scenario)) <= len(n)
    meaning = (
        "true, so these are Type-I error rates" if holds else "false, so these rates are power"
    )
    note = f"Null hypothesis: {claim.null}. In this scenario it is {meaning}."
    return Simulation(run, f"Simulated tests of {claim.label}", table, (note,))
