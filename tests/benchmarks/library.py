"""Time the library beside NumPy and SciPy, and print the ratios.

Run ``python tests/benchmarks/library.py`` on an idle machine. With ``--reproduce`` it also times
all 972 published rates, which takes minutes.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import subprocess
import sys
import time
import tracemalloc
from functools import partial
from itertools import product

import numpy as np
from scipy import stats

import hetanova_edu as he
from hetanova_edu.numerics import studentized_range
from hetanova_edu.simulation.published import recipe

RNG = np.random.default_rng(0)
DRAWS = 99_999
MANY_GROUPS = """
import resource, sys, time, numpy as np, hetanova_edu as he
he.compare(he.datasets.kfc_cells(), "tukey").table
cells = he.Cells.from_summary(3 + np.arange({groups}), np.sin(np.arange({groups})), sd=2)
start = time.process_time()
he.compare(cells, "{key}").table
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(time.process_time() - start, peak / (1e6 if sys.platform == "darwin" else 1e3))
"""


def seconds(job, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def race(ours, theirs, repeats=21):
    """Time two jobs by turns, so that a slow spell of the machine falls on both."""
    return np.min([(seconds(ours, 1), seconds(theirs, 1)) for _ in range(repeats)], axis=0)


def report(name, ours, theirs):
    ratio = f"{ours / theirs:.2f} × its time, {theirs / ours:.1f} × as fast"
    print(f"{name:<46}{ours:9.4f} s beside {theirs:9.4f} s: {ratio}", flush=True)


def random_cells(shape):
    n, var = RNG.integers(3, 21, shape), RNG.lognormal(size=shape)
    return he.Cells.from_summary(n, RNG.normal(size=shape), var=var)


def variates(n, draws):
    """Draw each cell's normals and chi-squares in NumPy's quickest way, and nothing else."""
    for size in n:
        RNG.standard_normal(draws)
        RNG.chisquare(size - 1, draws)


def one_analysis():
    test = partial(he.model_test, method="pb", n_resamples=DRAWS)
    compare = partial(he.compare, method="pb", n_resamples=DRAWS)
    models = [["A:B", "A:C", "B:C"], ["A:B", "A:C"], ["A", "B"], ["A:B"]]
    jobs = [
        *((f"{r} groups, test", (r,), test) for r in (3, 10)),
        *((f"{r} groups, all pairs", (r,), compare) for r in (3, 10)),
        *((f"2×2×2, keep {' '.join(k)}", (2, 2, 2), partial(test, keep=k)) for k in models),
        *(
            (f"3×2×4, pairs of {by}", (3, 2, 4), partial(compare, by=by))
            for by in ("A", "A:B", "A:B:C")
        ),
    ]
    for name, shape, job in jobs:
        cells = random_cells(shape)
        report(f"PB, {name}", *race(partial(job, cells), partial(variates, cells.n, DRAWS)))


def looped_error_rate(truth, n_datasets, draws):
    first, second = np.triu_indices(len(truth.n), 1)

    def max_q(mean, v):
        return (np.abs(mean[first] - mean[second]) / np.sqrt(v[first] + v[second])).max(axis=0)

    n, rejections = truth.n[:, None], 0
    means, variances = truth.summaries(n_datasets, RNG)
    for mean, v in zip(means.T, (variances / n).T, strict=True):
        mean_star = np.sqrt(v)[:, None] * RNG.standard_normal((len(n), draws))
        v_star = v[:, None] * RNG.chisquare(n - 1, (len(n), draws)) / (n - 1)
        rejections += (1 + np.sum(max_q(mean_star, v_star) >= max_q(mean, v))) / (draws + 1) <= 0.05
    return rejections / n_datasets


def error_rate():
    truth = he.Scenario([5, 10, 20], [9, 4, 1])
    run = partial(he.simulate_comparisons, truth, "pb", n_resamples=4999, progress=False)
    loop = partial(looped_error_rate, truth, 2500, 4999)
    report("PB error rate, 2,500 × 4,999", *race(run, loop, 5))
    report("25,000 data sets, beside 2,500", *race(partial(run, n_datasets=25_000), run, 5))
    wide = he.Scenario(np.full((3, 2, 4), 5), 1, mean=[0, 0, 1, 2])
    tracemalloc.start()
    he.simulate_comparisons(wide, ["tukey", "games-howell", "pb"], n_resamples=4999, progress=False)
    print(f"Peak arrays, 276 pairs with power: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")
    tracemalloc.stop()


def classical():
    for method, count in [("tukey", 20), ("games-howell", 10)]:
        groups = [RNG.normal(0, 1 + i % 3, 8 + i) for i in range(count)]

        def ours(groups=groups, method=method):
            studentized_range._distribution.cache_clear()  # Count the table's cost every time.
            return he.compare(he.Cells.from_groups(dict(enumerate(groups))), method).table

        def theirs(groups=groups, method=method):
            return stats.tukey_hsd(*groups, equal_var=method == "tukey").confidence_interval()

        report(f"{method}, {count} groups, beside SciPy", *race(ours, theirs, 3))


def further_methods():
    for shape in (3,), (10,), (3, 2, 4):
        run = partial(he.compare, random_cells(shape), n_resamples=DRAWS)
        report(f"Guarded beside PB, {shape}", *race(partial(run, "pb-guarded"), partial(run, "pb")))
    cells = he.Cells.from_summary(np.arange(5, 25), RNG.normal(size=20), sd=RNG.lognormal(size=20))

    def analysis(method, first_time):
        for cached in vars(studentized_range).values():
            if first_time and hasattr(cached, "cache_clear"):
                cached.cache_clear()
        return he.compare(cells, method).table

    for method, first_time in product(["dunnett-c", "dunnett-t3"], [True, False]):
        jobs = (partial(analysis, key, first_time) for key in (method, "games-howell"))
        report(f"{method} beside GH, {'first' if first_time else 'later'} call", *race(*jobs, 9))
    sizes = [4, 5, 8, 10, 20]
    rate = partial(he.simulate_comparisons, he.Scenario(sizes, 1), "pb", progress=False)
    report("advise, five groups, beside one PB rate", *race(partial(he.advise, sizes), rate, 3))


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], check=True, capture_output=True).stdout


def many_groups():
    """Each runs in a new process, so that its tables are made afresh and its memory is its own."""
    for method, groups in ("hsu", 200), ("dunnett-c", 512):
        costs = []
        for key in method, "games-howell":
            printed = python("-c", MANY_GROUPS.format(groups=groups, key=key))
            costs.append([float(x) for x in printed.split()])
        (ours, peak), (theirs, _) = costs
        report(f"{method}, {groups} sizes, beside GH ({peak:.0f} MB)", ours, theirs)


def importing():
    first = "he.compare(he.Cells.from_summary([4, 6, 9], [1, 2, 4], var=2), 'tukey')"
    theirs = partial(python, "-c", "import pandas, scipy.stats")
    for name, then in ("import", ""), ("import, and print a first comparison", f"print({first})"):
        report(name, *race(partial(python, "-c", f"import hetanova_edu as he; {then}"), theirs, 7))


def reproduction():
    rows = he.published_rates()
    runs = rows[[recipe(row).method == "pb" for _, row in rows.iterrows()]]
    # One run's draws serve every alpha, and both weightings of a factor (MCPA1 and MCPA2).
    runs = runs.assign(run=runs["column"].str.rstrip("12"))
    runs = runs.drop_duplicates(["paper", "table", "n", "variances", "run"])
    sampled = 10  # Of each run's 2,500 data sets.
    sizes = [recipe(row).scenario.n for _, row in runs.iterrows()]
    drawing = sum(seconds(partial(variates, n, sampled * 5000), 2) for n in sizes) * 2500 / sampled
    ours = seconds(partial(python, "-m", "hetanova_edu", "reproduce", "--workers", "2"), 1)
    report(f"972 rates on 2 cores; {len(runs)} PB runs", ours, drawing)


if __name__ == "__main__":
    for benchmark in (one_analysis, error_rate, classical, further_methods, many_groups, importing):
        benchmark()
    if "--reproduce" in sys.argv:
        reproduction()
