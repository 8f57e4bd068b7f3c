"""Every version of every assignment is sound for every student, and each student's is their own."""

import ast
import hashlib
import itertools
import json
import re
from collections import defaultdict
from functools import cache

import numpy as np
import pytest

import hetanova_edu as he
from hetanova_edu.course.sources import course_root
from hetanova_edu.homework import kit
from hetanova_edu.homework.answers import Band, Choice, Number
from hetanova_edu.homework.assignment import all_assignments, find_assignment
from hetanova_edu.homework.authoring import copy_for, faults, key_faults, pasted_share
from hetanova_edu.homework.function import Function
from hetanova_edu.homework.notebooks import student_copy

IDS = [f"s{k:07}" for k in range(24)]
NEWEST = all_assignments()
EVERY = [find_assignment(one.number, k) for one in NEWEST for k in range(1, one.version + 1)]
# Notebooks that students hold depend on these. Never update them: add a new version instead.
FINGERPRINTS = {
    (1, 2): "049a10d9e51e9428",
    (2, 2): "59c2511a88de8a94",
    (3, 2): "a4a1b9e247f0ee8a",
    (4, 2): "40126c253697f198",
    (5, 2): "8d1e54fcc79deb41",
    (6, 2): "82520c33dc71629b",
    (7, 1): "15ceb74190797615",
}


def each(assignments):
    names = [f"{one.number}-version-{one.version}" for one in assignments]
    return pytest.mark.parametrize("assignment", assignments, ids=names)


@cache
def keys(assignment, student):
    homework = copy_for(assignment, student)
    return {name: homework.part(name) for name in assignment.shares}


def real(found):
    # Version 1 gave everyone 95%, so there it is no mistake to use 95%.
    return [fault for fault in found if not re.search("95%.* Use your own level", fault)]


@each(NEWEST)
def test_the_data_never_change(assignment):
    data = [assignment.draw(student) for student in IDS]
    text = json.dumps(data, default=lambda table: table.to_dict("list"), sort_keys=True)
    fingerprint = hashlib.sha256(text.encode()).hexdigest()[:16]
    assert fingerprint == FINGERPRINTS[assignment.number, assignment.version]


@each(EVERY)
@pytest.mark.usefixtures("quick")
def test_the_solution_by_formula_agrees_with_the_key_and_a_blank_earns_nothing(assignment):
    for student in IDS[: 2 if assignment.version > 1 else 1]:
        assert real(faults(assignment, student, {})) == []


@each(EVERY)
@pytest.mark.filterwarnings("error")
def test_no_decision_is_close_and_no_usual_mistake_earns_marks(assignment):
    for student in IDS[: None if assignment in NEWEST else 4]:
        for name, part in keys(assignment, student).items():
            found = list(key_faults(part))
            assert (found if assignment in NEWEST else real(found)) == [], (student, name)


@each(NEWEST)
def test_pasted_values_earn_under_a_quarter_and_no_choice_is_the_same_for_all(assignment):
    solutions, choices = defaultdict(dict), defaultdict(set)
    for student in IDS:
        for name, part in keys(assignment, student).items():
            if isinstance(part, Choice):
                choices[name].add(part.right)
            if not isinstance(part, Function):
                is_number = isinstance(part, Number)
                solutions[student][name] = Band.of(part.right).value if is_number else part.right
    assert pasted_share(assignment, solutions) < 0.25
    assert choices
    assert [name for name, rights in choices.items() if len(rights) == 1] == []


@each(EVERY)
def test_the_letters_in_the_text_are_those_of_the_key(assignment):
    for question in assignment.questions.values():
        listed = re.findall(r"(?m)^- \*\*([a-z])\.\*\*", "\n".join(question.pieces))
        parts = [keys(assignment, IDS[0])[name] for name in question.names]
        options = [sorted({p.right, *p.mistakes}) for p in parts if isinstance(p, Choice)]
        assert listed == [letter for letter in itertools.chain(*options) if len(letter) == 1]


def shown_answers(assignment, student, capsys):
    """Name the answers that a blank notebook prints or displays to four figures or more."""
    variables = {}
    for cell in student_copy(assignment, student).cells:
        if cell.cell_type == "code":
            *body, last = ast.parse(cell.source).body
            exec(ast.unparse(body), variables)
            code = ast.unparse(last)
            exec(f"print({code})" if isinstance(last, ast.Expr) else code, variables)
    shown = np.array(re.findall(r"\d+\.\d+", capsys.readouterr().out), dtype=float)
    return {
        name
        for name, part in keys(assignment, student).items()
        if isinstance(part, Number)
        and (assignment.number, name) != (3, "mse")  # That question is about reading the table.
        and all(np.isclose(shown, abs(x), rtol=6e-4).any() for x in Band.of(part.right).value.flat)
    }


@pytest.mark.parametrize(
    ("assignment", "expected"),
    [
        *((one, set()) for one in NEWEST),
        (find_assignment(6, 1), {"T_cement_curing", "equal_difference", "se_equal"}),
    ],
)
@pytest.mark.usefixtures("quick")
def test_given_cells_show_no_answer(assignment, expected, capsys):
    # A number may turn up by chance for one student, but not for three.
    assert set.intersection(*(shown_answers(assignment, s, capsys) for s in IDS[:3])) == expected


def test_choices_that_the_key_reasons_out_agree_with_simulation():
    for student in IDS:
        key = keys(find_assignment(4), student)
        rate = key["rate_winter"].right.value
        assert key["pattern"].right == ("a" if rate > 0.08 else "b" if rate < 0.04 else "c")


def test_reference_simulations_agree_with_the_library(solve):
    fourth, fifth, sixth = (solve(find_assignment(number))[0] for number in (4, 5, 6))
    scenario = he.Scenario(fourth["cells"].n, fourth["cells"].var)
    table = he.simulate_comparisons(scenario, ["tukey"], n_datasets=10_000, rng=0).table
    assert fourth["homework"].is_right("rate_observed", table["error_rate"].iloc[0])
    for given, options in [
        (fifth, {}),
        (sixth, {"by": "fibre", "alpha": 1 - sixth["level"] / 100}),
    ]:
        result = he.compare(given["cells"], "pb", rng=0, **options)
        assert given["homework"].is_right("critical_value", kit.row(result, 0)[2])


def test_assignments_import_only_what_a_teachers_may():
    allowed = {"hetanova_edu", "hetanova_edu.homework"}
    allowed |= {"hetanova_edu.homework.kit", "hetanova_edu.homework.random_data"}
    files = list((course_root() / "exercises").rglob("*.py"))
    files = [path for path in files if path.parent.name != "questions"]
    assert len(files) > 2 * len(NEWEST)
    for path in files:
        imported = re.findall(r"(?m)^ *(?:from|import) (hetanova\S*)", path.read_text("utf-8"))
        assert set(imported) <= allowed, path
