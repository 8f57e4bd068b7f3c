"""How often the checks of design, far values and skew speak, and what they cost.

python tests/benchmarks/design.py [--datasets 2000] [--rows 1000000]
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

import numpy as np

import hetanova_edu as he

sys.path.insert(0, str(Path(__file__).parents[1] / "data"))
from designs import blocked, groups, subsamples, with_noise


def slipped(rng, n):
    data = groups(rng, [n] * 3, [1] * 3)
    data["y"] = (data["y"] + 12).round(1)
    data.loc[0, "y"] *= 10
    return data


SHOULD_SPEAK = {
    "units as variable as readings": subsamples,
    "  numbered 1 to 4 in each group": lambda rng: subsamples(rng, reused=True),
    "  beside ten noise columns": lambda rng: with_noise(rng, subsamples(rng), 10),
    "a slipped point, n = 3": lambda rng: slipped(rng, 3),
    "a slipped point, n = 5": lambda rng: slipped(rng, 5),
    "exponential, n = 20": lambda rng: groups(rng, [20] * 3, [1] * 3, "exponential"),
    "lognormal, n = 5, 10, 20": lambda rng: groups(rng, [5, 10, 20], [3, 2, 1], "lognormal"),
}
SHOULD_NOT = {
    "one noise column": lambda rng: with_noise(rng, groups(rng, [20] * 3, [1] * 3), 1),
    "ten noise columns": lambda rng: with_noise(rng, groups(rng, [20] * 3, [1] * 3), 10),
    "  and SD 1, 1, 4": lambda rng: with_noise(rng, groups(rng, [20] * 3, [1, 1, 4]), 10),
    "units that do not vary": lambda rng: subsamples(rng, 0),
    "  with SD 1, 1, 4": lambda rng: subsamples(rng, 0, sd=(1, 1, 4)),
    "n = 10, 10, 10": lambda rng: groups(rng, [10] * 3, [1] * 3),
    "n = 5, 10, 20; SD 4, 2, 1": lambda rng: groups(rng, [5, 10, 20], [4, 2, 1]),
    "n = 3, 30, 30; SD 10, 1, 1": lambda rng: groups(rng, [3, 30, 30], [10, 1, 1]),
    "ten groups of 3; SD 1 to 10": lambda rng: groups(rng, [3] * 10, range(1, 11)),
    "n = 5, rounded to 1 SD": lambda rng: groups(rng, [5] * 4, [1] * 4).round(),
    "six blocks; SD 1, 1, 1, 4": lambda rng: blocked(rng, 6, [1, 1, 1, 4]),
}


def rate(make, datasets):
    """Return the share of data sets with any caution."""
    rng, spoke = np.random.default_rng(0), 0
    for _ in range(datasets):
        data = make(rng)
        blocks = "b" if "b" in data else None
        spoke += bool(he.Cells.from_data(data, "y", "g", blocks=blocks).cautions)
    return spoke / datasets


def cost(source):
    """Return the least CPU time of three readings with the checks, and of three without."""

    def least():
        times = []
        for _ in range(3):
            start = time.process_time()
            he.Cells.from_data(source, "y", "g")
            times.append(time.process_time() - start)
        return min(times)

    checked = least()
    with mock.patch("hetanova_edu.data.prepare.check", return_value=[]):
        return checked, least()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--datasets", type=int, default=2000)
    parser.add_argument("--rows", type=int, default=1_000_000)
    arguments = parser.parse_args()
    if arguments.datasets:
        for title, cases in ("Should speak", SHOULD_SPEAK), ("Should not", SHOULD_NOT):
            print(title)
            for name, make in cases.items():
                print(f"  {name:36}{rate(make, arguments.datasets):6.1%}", flush=True)
    if arguments.rows:
        rng = np.random.default_rng(0)
        data = with_noise(rng, groups(rng, [arguments.rows // 4] * 4, [1] * 4), 10)
        with tempfile.TemporaryDirectory() as folder:
            data.round(4).to_csv(path := Path(folder) / "large.csv", index=False)
            for name, source in ("DataFrame", data), ("CSV file", path):
                checked, plain = cost(source)
                print(f"{name}: {checked:.2f} s with the checks, {checked / plain:.2f} times")


if __name__ == "__main__":
    main()
