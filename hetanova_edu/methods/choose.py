"""Find a method by its name, and refuse one that cannot do what is asked."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from hetanova_edu.data.family import Family
from hetanova_edu.data.layout import Layout
from hetanova_edu.errors import (
    InputError,
    Seed,
    check_alpha,
    check_choice,
    check_count,
    check_rng,
    listing,
    option,
    option_name,
)
from hetanova_edu.methods import METHODS, TESTS, Kind
from hetanova_edu.methods.base import ComparisonMethod, Method, MethodSettings, TestMethod
from hetanova_edu.numerics.arrays import Ints
from hetanova_edu.numerics.monte_carlo import check_resamples

# Procedures that people ask for and that are not here: their names, why not, and what to use.
NOT_OFFERED = {
    "dunn": (
        "Dunn's test after Kruskal–Wallis compares ranks and not means, so it is not here "
        "(scikit-posthocs has it); Dunn's method for means is called 'bonferroni'."
    ),
    "duncan duncan-multiple-range dmrt mrt waller waller-duncan": (
        "Duncan's methods are not here because they do not hold the family-wise error rate at "
        "alpha; for all pairs use 'tukey', or 'games-howell' if the variances may differ."
    ),
    "snk newman-keuls student-newman-keuls nk": (
        "The Student–Newman–Keuls method is not here because with four or more groups its "
        "family-wise error rate can exceed alpha; use 'tukey', or 'holm' for a method in steps."
    ),
    "regwq regwf regw ryan hochberg hommel tukey-b": (
        "That method works in steps and gives no intervals, and the only such method here that "
        "holds the family-wise error rate is 'holm'; for intervals use 'tukey'."
    ),
    "levene bartlett fligner fligner-killeen hartley f-max": (
        "Tests of equal variances are not here because choosing a method by one changes its error "
        "rate; if the variances may differ, test with 'welch' and compare with 'games-howell'."
    ),
    "shapiro shapiro-wilk normality": (
        "Tests of normality are not here because they see least in small samples, where normality "
        "matters most; look at the data's plot and its normal probability plot."
    ),
    "kruskal kruskal-wallis mann-whitney wilcoxon friedman nemenyi conover steel-dwass": (
        "Rank tests are not here because they do not compare means (scipy.stats and "
        "scikit-posthocs have them); for skewed, positive data, try analysing their logarithms."
    ),
}


def find(key: object, known: Mapping[str, type[Kind]]) -> type[Kind]:
    """Look a method up by its key.

    A near miss is refused with a suggestion. Only a synonym or a slip of one letter earns one,
    since a method with a similar name may protect less.
    """
    if isinstance(key, str) and key in known:
        return known[key]
    typed = _letters(key).removesuffix("test")
    for names, reason in NOT_OFFERED.items():
        if typed in map(_letters, names.split()):
            raise InputError(reason)
    if "~" in str(key):
        raise InputError(
            f"No formula is needed, since the data's response and factors already give the model: "
            f"{option_name('method')} must be one of {listing(map(repr, known), 99)}."
        )
    typed = _letters(key)
    close = [
        k for k, m in known.items() if typed in map(_letters, (k, m.name, *m.synonyms.split()))
    ]
    if not close:
        slips = difflib.get_close_matches(typed, map(_letters, known), cutoff=0.83)
        close = [
            k for k in known if _letters(k) in slips and abs(len(_letters(k)) - len(typed)) < 2
        ]
        close = [k for k in close if len(k) > 3]  # A slip in a short name is another name.
        close = [k for k in close if not known[k].pooled] or close
    hint = f" Did you mean {' or '.join(map(repr, close))}?" if close else ""
    if not close and isinstance(key, str) and key in METHODS | TESTS:
        kind = "an overall test" if key in TESTS else "a method of comparison"
        hint = f" That is {kind}, which answers another question."
    allowed = listing(map(repr, known), 99)
    raise InputError(f"{option_name('method')} must be one of {allowed}, not {key!r}.{hint}")


def _letters(name: object) -> str:
    return re.sub(r"'s|[^a-z0-9]", "", unicodedata.normalize("NFKD", str(name)).lower())


def one_or_several(methods: Any, known: Iterable[str]) -> list[Any]:
    """Read one method or several, dropping repeats."""
    several = isinstance(methods, Iterable) and not isinstance(methods, str)
    given = list(methods) if several else [methods]
    if not given:
        raise InputError(f"Name at least one method, from {listing(map(repr, known), 99)}.")
    return [method for i, method in enumerate(given) if method not in given[:i]]


def choose_test(key: object, layout: Layout, n: Ints) -> type[TestMethod]:
    """Look a test up. If it does not suit the design, say why, and name those that do."""
    method = find(key, TESTS)
    if objection := method.design_objection(layout, n):
        able = [other for other in TESTS.values() if not other.design_objection(layout, n)]
        raise InputError(f"{objection} {_instead(method, able)}")
    return method


def choose_comparison(key: object, family: Family, n: Ints) -> type[ComparisonMethod]:
    """Look a method up. If it does not cover the family, say why, and name those that do."""
    method = find(key, METHODS)
    if objection := method.objection(family, n):
        raise InputError(f"{objection} {_instead(method, simultaneous_methods(family, n))}")
    return method


def simultaneous_methods(family: Family, n: Ints) -> list[type[ComparisonMethod]]:
    """List the methods that give simultaneous intervals for a family.

    Examples
    --------
    >>> import numpy as np
    >>> from hetanova_edu.data.family import build_family
    >>> n = np.array([1, 5, 5])
    >>> family = build_family(Layout.for_shape((3,)), n)
    >>> all(method.pooled for method in simultaneous_methods(family, n))
    True
    """
    return [
        method
        for method in METHODS.values()
        if method.controls == "family-wise"
        and method.has_intervals
        and method.covers != "best"
        and not method.objection(family, n)
    ]


def _instead(refused: type[Method], able: Iterable[type[Method]]) -> str:
    """Name other methods, and say so where they protect less than the one refused."""
    able = list(able)
    alike = [method for method in able if method.pooled == refused.pooled]
    planned = [m for m in alike if issubclass(m, ComparisonMethod) and m.covers == "planned"]
    always = [method for method in alike if method not in planned]
    ways = [_either(always)] if always else []
    if planned:
        ways.append(f"{_either(planned)} if the comparisons were planned")
    advice = [f"You could use {'; or '.join(ways)}."] if ways else []
    pooling = [method for method in able if method.pooled]
    if pooling and not refused.pooled and all(method.needs_blocks for method in alike):
        # One that covers more than the planned comparisons is the safer to suggest.
        first = min(pooling, key=lambda method: getattr(method, "covers", "") == "planned")
        advice.append(
            "If the variances can be taken as equal, a method that pools them works: "
            f"{option('method', first.key)}."
        )
    return " ".join(advice)


def _either(methods: Iterable[type[Method]]) -> str:
    return " or ".join(repr(method.key) for method in methods)


def checked_settings(
    methods: Iterable[type[Method]],
    alpha: float,
    n_resamples: int,
    rng: Seed,
    *,
    family_size: int | None = None,
    best: str = "max",
    rows: int = 1,
) -> MethodSettings:
    """Check the options, and refuse one that none of the methods would use."""
    methods, best = list(methods), check_choice("best", best, ("max", "min"))
    for name, given in {"best": best != "max", "family_size": family_size is not None}.items():
        if given and not any(name in method.options for method in methods):
            takers = [repr(key) for key, method in METHODS.items() if name in method.options]
            raise InputError(
                f"{option_name(name)} applies only to method {' or '.join(takers)}, not to "
                f"{listing(repr(method.key) for method in methods) or 'a function'}."
            )
    if family_size is not None:
        family_size = check_count("family_size", family_size)
        if family_size < rows:
            raise InputError(
                f"{option_name('family_size')} must count these comparisons too, so it must be at "
                f"least {rows}, not {family_size}."
            )
    draws = check_resamples(n_resamples)
    return MethodSettings(check_alpha(alpha), draws, check_rng(rng), family_size, best)
