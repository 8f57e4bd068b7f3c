"""Run every method and print its numbers as JSON. With ``--alone``, only NumPy can be imported."""

import json
import sys

if "--alone" in sys.argv:

    class OnlyNumPy:
        def find_spec(self, name, *_):
            top = name.partition(".")[0]
            if top not in {*sys.stdlib_module_names, "numpy", "hetanova_edu"}:
                raise ModuleNotFoundError(f"No module named {name!r}", name=name)

    sys.meta_path.insert(0, OnlyNumPy())

import numpy as np

import hetanova_edu as he
from hetanova_edu.data.family import build_family
from hetanova_edu.methods import METHODS, TESTS

numbers, texts = {}, {}


def keep(name, result):
    texts[name] = [repr(result), result._repr_html_()]
    if hasattr(result, "explain"):
        texts[name].append(repr(result.explain()))


rng = np.random.default_rng(0)
plots = [(row, column) for row in range(4) for column in range(4)]
square = {
    "y": rng.normal(size=16).tolist(),
    "A": [(row + column) % 4 + 1 for row, column in plots],
    "row": [row for row, _ in plots],
    "column": [column for _, column in plots],
}
designs = {
    "one-way": he.Cells.from_summary([2, 9, 30, 4000], [0, 1, 9, 2], var=[9, 4, 1, 2]),
    "two-way": he.Cells.from_summary([[3, 9], [5, 4], [8, 6]], rng.normal(size=(3, 2)), var=0.5),
    "blocks": he.Cells.from_data(square, "y", "A", blocks="row"),
    "lost plot": he.Cells.from_data(
        {name: column[1:] for name, column in square.items()}, "y", "A", blocks=["row", "column"]
    ),
}
for design, cells in designs.items():
    for key, method in METHODS.items():
        options = {"by": "A", "control": 2 if key == "dunnett" else None}
        if not method.objection(build_family(cells.layout, cells.n, **options), cells.n):
            result = he.compare(cells, key, **options, n_resamples=199, rng=1)
            keep(f"{design} {key}", result)
            rows = result._method.rows
            numbers[f"{design} {key}"] = np.r_[rows.critical_value, rows.p_value].tolist()
    for key, test in TESTS.items():
        if not test.design_objection(cells.layout, cells.n):
            keep(f"{design} anova {key}", he.anova(cells, key, n_resamples=199, rng=1))
            numbers[f"{design} test {key}"] = [he.model_test(cells, key, rng=1).p_value]
    keep(f"{design} analysis", he.analyze(cells, "tukey"))

truth, sizes = he.Scenario([4, 9], [4, 1], [0, 1]), {"n_datasets": 200, "n_resamples": 99}
keep("scenario", truth)
keep("side by side", he.compare_methods(designs["one-way"], n_resamples=199, rng=1))
keep("sample size", he.sample_size(4, 3, 2))
keep("comparisons", he.simulate_comparisons(truth, ["games-howell", "pb"], **sizes, rng=1))
keep("tests", he.simulate_tests(truth, ["f", "pb"], **sizes, rng=1))
keep("reproduction", he.reproduce("zhang2015a", 1, n_datasets=20, n_resamples=99))
keep("advice", he.advise(designs["lost plot"], rng=1))
print(json.dumps({"numbers": numbers, "texts": texts, "scipy": "scipy" in sys.modules}))
