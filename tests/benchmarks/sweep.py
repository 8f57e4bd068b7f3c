"""Error and power of the methods with separate variances, over seeded random designs.

Run ``python tests/benchmarks/sweep.py``; it takes a few minutes. The data are normal, all pairs are
compared at alpha = 0.05, and variances lie up to 16-fold apart.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd

import hetanova_edu as he
from hetanova_edu.methods import METHODS, TESTS
from hetanova_edu.methods.pb_guarded import GuardedPB

DESIGNS, DATASETS, SEED = 240, 10_000, 2026
SIZES = [2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50]
FACTORIALS = [(2, 2), (3, 2), (2, 3), (3, 3), (4, 2), (3, 2, 2)]


class CellGuardedPB(GuardedPB):
    """The guarded PB with each cell's own df, to show what the level's df add."""

    key = "guarded, cell df"

    @property
    def cell_df(self):
        return self.data.n - 1.0


METHODS[CellGuardedPB.key] = CellGuardedPB
KEYS = ["pb", "pb-guarded", CellGuardedPB.key, "games-howell", "dunnett-c", "dunnett-t3"]


def random_design(index, rng):
    """Half have one factor; the rest compare marginal means, cells or simple effects."""
    one_way = index < DESIGNS / 2
    shape = (rng.integers(3, 13),) if one_way else FACTORIALS[rng.integers(len(FACTORIALS))]
    kind, family = "one factor", {}
    if not one_way and index % 3:
        kind, family = "marginal means", {"by": "A"}
    elif not one_way:
        kind, family = "cells, simple effects", {"within": "A"} if index % 2 else {}
    n = rng.choice(SIZES[rng.integers(6) :], shape)  # So that not every design has a tiny group.
    var = 16 ** rng.random(shape)
    # True means about two standard errors apart, so that power is neither near 0 nor near 1.
    mean = 2 * np.sqrt(np.mean(var / n)) * rng.normal(size=shape)
    return kind, family, n, var, mean


def measure(index, rng):
    kind, family, n, var, mean = random_design(index, rng)
    null, real = he.Scenario(n, var), he.Scenario(n, var, mean)
    run = {"n_resamples": 199, "rng": rng, "progress": False}
    error = he.simulate_comparisons(null, KEYS, **family, n_datasets=DATASETS, **run).table
    power = he.simulate_comparisons(real, KEYS, **family, n_datasets=500, **run).table
    tests = he.simulate_tests(null, ["welch", "pb"], n_datasets=DATASETS, **run).table
    cells, design = he.Cells.from_summary(n, mean, var=var), (kind, n.min() == 2)
    for key in KEYS:
        cautioned = "fewer than" in repr(he.compare(cells, key, **family, n_resamples=19))
        yield *design, key, error["error_rate"][key], power["power"][key], cautioned
    for key, rate in tests["rejection_rate"].items():
        cautioned = "fewer than" in repr(he.model_test(cells, key, n_resamples=19))
        yield *design, f"{TESTS[key].key} test", rate, np.nan, cautioned


if __name__ == "__main__":
    streams = np.random.default_rng(SEED).spawn(DESIGNS)
    rows = pd.DataFrame(
        [row for index, rng in enumerate(streams) for row in measure(index, rng)],
        columns=["family", "has n = 2", "method", "error", "power", "cautioned"],
    )
    summary = {"designs": ("error", "size"), "worst": ("error", "max"), "mean": ("error", "mean")}
    compared = rows.dropna().groupby(["family", "has n = 2", "method"], sort=False)
    table = compared.agg(**summary, power=("power", "mean")).round(3)
    print(table.sort_index(level=[0, 1], sort_remaining=False).to_string())
    print(rows.groupby(["cautioned", "method"]).agg(**summary).round(3).to_string())
    power = {key: rows.loc[rows["method"] == key, "power"].to_numpy() for key in KEYS}
    for key in KEYS[:1] + KEYS[3:]:
        gain = power["pb-guarded"] - power[key]
        print(
            f"Guarded beside {key}: power higher by over 0.02 in {(gain > 0.02).sum()} designs, "
            f"lower in {(gain < -0.02).sum()}; from {gain.min():+.2f} to {gain.max():+.2f}"
        )
