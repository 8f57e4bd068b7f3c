"""Every question against a second solution, for exact and for rounding students."""

import hashlib
import math
import re
from collections import Counter
from functools import cache

import pytest
import solutions
from solutions import Calculator, Page

import hetanova_edu as he
from hetanova_edu.questions import Choice, Number, bundled, checking, exam, kit, tables

NAMES = list(bundled())
SEEDS = [
    pytest.param(range(6), id="few"),
    pytest.param(range(200), id="200", marks=pytest.mark.slow),
]


@cache
def printed_tables():
    return {name: solutions.read_tables(tables.as_markdown(name))[0] for name in tables.TABLES}


def figures(count):
    return lambda x: float(f"{x:.{count}g}")


def two_decimals(x):
    return round(x, 2) if abs(x) >= 0.1 else figures(2)(x)


def solve(question, calculator):
    options = [list(getattr(part, "options", [])) for part in question.parts]
    page = Page(question.text, [part.prompt for part in question.parts], options)
    answers = getattr(solutions, question.name.replace("-", "_"))(page, calculator)
    return list(zip(question.parts, answers, strict=True))


def within(accepted, x):
    return float(accepted.low) <= x <= float(accepted.high)


def is_right(part, answer):
    if isinstance(part, Number):
        return within(part.accepted, answer)
    chosen = [answer] if answer in part.options else [x for x in part.options if answer in x]
    return chosen == [part.right]


def sums_in(solution):
    """Yield each "arithmetic = number" of a worked solution, with what its left side comes to."""
    for left, right in re.findall(
        r"([-−\d.()|√²×/+ ]+) = (−?\d+(?:\.\d+)?)(?=[.,]?(?:\s*$| [a-zA-Z]|\n))", solution
    ):
        left = re.sub(r"\|(.*?)\|", r"abs(\1)", left.split(". ")[-1].strip())
        left = re.sub(r"√([\d.]+)", r"√(\1)", left)
        left = left.translate(str.maketrans({"−": "-", "×": "*", "²": "**2", "√": "sqrt"}))
        # Others are the end of a formula in symbols, or of a table's entry.
        if (
            re.match(r"[\d(sa]", left)
            and re.search(r"[-+*/]", left)
            and left.count("(") == left.count(")")
        ):
            yield eval(left, {"sqrt": math.sqrt}), right.replace("−", "-")


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("name", NAMES)
def test_the_key_is_right_and_fair(name, seeds):
    printed = printed_tables()
    students = [
        Calculator(printed, rounding) for rounding in (figures(3), figures(4), two_decimals)
    ]
    for seed in seeds:
        question = bundled()[name].version(f"test {seed}")
        careful = Calculator(printed)
        for part, answer in solve(question, careful):
            assert is_right(part, answer), (seed, part.prompt, answer)
            if isinstance(part, Number):
                error = abs(answer - float(part.accepted.answer))
                assert error <= 0.25 * float(part.accepted.tolerance), (seed, part.prompt, answer)
                assert part.mistakes
                assert not any(slip.overlaps(part.accepted) for slip in part.diagnosed.values())
            for found, shown in sums_in(part.solution):
                decimals = len(shown.partition(".")[2])
                assert abs(found - float(shown)) <= 1.01 * 10**-decimals, (seed, part.solution)
        assert careful.used <= set(question.tables)
        for student in [Calculator(), *students]:
            for part, answer in solve(question, student):
                assert is_right(part, answer), (seed, part.prompt, answer, student.rounding(1 / 7))


def test_the_arithmetic_of_solutions_is_really_read():
    found = list(
        sums_in("So SE = √(8 × (1/4 + 1/4)) = 3. Then |1 − 4|/√9 = 1, and q(0.95; 3, 9) = 3.9.")
    )
    assert found == [(2, "3"), (1, "1")]


@pytest.mark.parametrize("name", ["tukey-kramer-interval", "three-multipliers", "dunnett-c"])
def test_a_student_who_forgets_root_two_is_told_so(name):
    for seed in range(10):
        found = solve(bundled()[name].version(str(seed)), Calculator(root_two=1))
        ((part, answer),) = [x for x in found if kit.NO_ROOT_TWO in getattr(x[0], "mistakes", {})]
        assert within(part.diagnosed[kit.NO_ROOT_TWO], answer)
        assert not is_right(part, answer)


@pytest.mark.parametrize("name", NAMES)
def test_the_public_versions_are_complete_and_varied(name):
    versions = bundled()[name].practice
    assert len({question.identity for question in versions}) >= 50
    assert len({question.outline for question in versions}) == 1
    for question in versions:
        assert "invented" in question.text
        assert all(part.hint and part.section and part.solution for part in question.parts)
        assert not list(checking.faults(question))
    for parts in zip(*(question.parts for question in versions), strict=True):
        assert max(Counter(part.key for part in parts).values()) <= 40


def test_the_bank_covers_the_book_and_tests_judgement():
    assert {recipe.chapter for recipe in bundled().values()} == set(range(1, 15))
    questions = [recipe.practice[0] for recipe in bundled().values()]
    judgement = [q for q in questions if all(isinstance(part, Choice) for part in q.parts)]
    assert len(questions) >= 36
    assert 3 * len(judgement) >= len(questions)


@pytest.mark.slow
def test_every_question_has_room_for_the_most_versions():
    for recipe in bundled().values():
        versions = [*recipe.practice, *exam.draw(recipe, "room", 26)]
        assert len({question.identity for question in versions}) == 76


def test_a_seed_keeps_its_exam():
    """Teachers store seeds. A change that moves these data or answers needs a new FORMAT."""
    pools = [exam.draw(recipe, "pinned", 3) for recipe in bundled().values()]
    lines = [
        " ".join([*re.findall(r"\d+", question.text), *(part.key for part in question.parts)])
        for pool in pools
        for question in pool
    ]
    assert hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16] == "d3d686aa09d67cc1"


@pytest.mark.slow
def test_the_advice_on_trust_agrees_with_simulation():
    parts = [
        part for question in bundled()["when-to-trust"].practice[:5] for part in question.parts
    ]
    assert len({part.solution for part in parts}) == 4
    for part in parts:
        n = sorted(map(int, solutions.numbers(part.prompt)))
        var = [9, 4, 1] if "noisiest" in part.prompt else [1] * len(n)
        scenario = he.Scenario(n, var=var, errors="skewed" if "skewed" in part.prompt else "normal")
        rates = he.simulate_comparisons(
            scenario, ["games-howell", "pb"], n_datasets=4000, n_resamples=199, rng=1
        ).table
        # A rate of 0.05 has a standard error of 0.0035.
        liberal = tuple(rates["error_rate"] > 0.07)
        names = {
            (False, False): "Neither",
            (True, False): "Only Games–Howell",
            (True, True): "Both",
        }
        assert names[liberal] == part.right, (part.prompt, rates)
