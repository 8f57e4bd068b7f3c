"""Simulated tables with a known design, for the tests and the benchmark of the checks."""

import numpy as np
import pandas as pd


def subsamples(rng, unit_sd=1.0, reused=False, sd=(1, 1, 1)):
    """Three groups of four units, with five readings each."""
    group, unit = np.repeat([0, 1, 2], 20), np.repeat(np.arange(12), 5)
    y = unit_sd * rng.normal(size=12)[unit] + np.take(sd, group) * rng.normal(size=60)
    return pd.DataFrame({"g": group, "u": unit % 4 + 1 if reused else unit + 1, "y": y})


def groups(rng, n, sd, draw="normal"):
    """Independent groups with equal means."""
    group = np.repeat(np.arange(len(n)), n)
    y = getattr(rng, draw)(size=len(group))
    return pd.DataFrame({"g": group, "y": np.take(sd, group) * y})


def blocked(rng, blocks, sd):
    """Complete blocks, with one value in each cell."""
    data = groups(rng, [blocks] * len(sd), sd)
    data["b"] = np.tile(np.arange(blocks), len(sd))
    return data.assign(y=data["y"] + 3 * rng.normal(size=blocks)[data["b"]])


def with_noise(rng, data, columns):
    """Add columns that have nothing to do with the response: labels, counters, measurements."""
    size = len(data)
    kinds = [
        lambda: rng.choice(list("abcd"), size),
        lambda: np.arange(size) % 5 + 1,
        lambda: rng.normal(size=size).round(1),
        lambda: rng.integers(1, 11, size),
        lambda: rng.permutation(np.arange(size) % 6),
        lambda: rng.choice(["f", "m"], size),
        lambda: np.arange(size),
    ]
    return data.assign(**{f"x{j}": kinds[j % len(kinds)]() for j in range(columns)})
