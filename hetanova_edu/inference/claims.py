"""A null hypothesis about a design, with the words that describe it."""

from dataclasses import dataclass

from hetanova_edu.data.layout import Layout, Terms
from hetanova_edu.errors import InputError
from hetanova_edu.inference.wording import joined
from hetanova_edu.numerics.arrays import Ints
from hetanova_edu.numerics.hypotheses import Hypothesis, Term, left_out, terms_are_zero


@dataclass(frozen=True, eq=False)
class Claim:
    """The claim that some terms are zero.

    Attributes
    ----------
    label : str
        Those terms, as in ``"C + A:C"``.
    null, alternative : str
        The claim and its denial, as clauses.
    effect : str
        What a rejection is evidence of, as in ``"an interaction of A and B"``.
    """

    hypothesis: Hypothesis
    label: str
    null: str
    alternative: str
    effect: str


def term_claim(layout: Layout, n: Ints, term: Term) -> Claim:
    """Claim that one term is zero, whatever the others are: a row of a Type III table."""
    name = layout.name(term)
    others = [factor for axis, factor in enumerate(layout.factors) if axis not in term]
    averaged = f", averaged equally over {' and '.join(others)}" if others else ""
    if layout.occupied:
        averaged = f", allowing for {' and '.join(others)}"
    if len(term) == 1:
        null = f"all levels of {name} have the same mean{averaged}"
        alternative = f"the levels of {name} do not all have the same mean{averaged}"
        effect = f"a difference among the means by {name}"
    else:
        effect = f"an interaction of {joined([layout.factors[axis] for axis in term])}"
        null, alternative = (f"there is {a} {name} interaction{averaged}" for a in ("no", "a real"))
    return Claim(_are_zero(layout, n, [term]), name, null, alternative, effect)


def model_claim(layout: Layout, n: Ints, keep: Terms) -> Claim:
    """Claim that the terms in `keep` are enough: everything else is zero, all together.

    Examples
    --------
    >>> import numpy as np
    >>> model_claim(Layout.for_shape((2, 3)), np.full(6, 5), "B").label
    'A + A:B'
    """
    kept = layout.terms(keep)
    omitted = [term for term in left_out(len(layout.whole), kept) if term in layout.model_terms]
    if not omitted:
        raise InputError(
            f"keep={keep!r} is the full model, which fits any cell means and leaves nothing to "
            "test. keep lists the terms that stay; the test is of those left out."
        )
    if len(omitted) == 1:
        return term_claim(layout, n, omitted[0])
    label = " + ".join(map(layout.name, omitted))
    if kept := [*((axis,) for axis in layout.block_axes), *kept]:
        model = " + ".join(dict.fromkeys(map(layout.name, kept)))
        null = f"the model {model} fits the true cell means, so the terms {label} are all zero"
        alternative = f"the model {model} is not enough: at least one of {label} is not zero"
    else:
        null, alternative = (
            "all cells have the same mean",
            "the cells do not all have the same mean",
        )
    effect = f"an effect of {label}, tested together"
    return Claim(_are_zero(layout, n, omitted), label, null, alternative, effect)


def _are_zero(layout: Layout, n: Ints, terms: list[Term]) -> Hypothesis:
    model = layout.model(n)
    return model.hypothesis(terms) if model else terms_are_zero(layout.shape, terms)


def check_testable(claim: Claim) -> None:
    """Refuse a claim that the design confounds wholly with other terms."""
    if not claim.hypothesis.rank:
        raise InputError(
            f"This design cannot test {claim.label}: its effect cannot be told apart from those of "
            "the other terms, as when each block holds only one of its levels. anova shows the "
            "terms that can be tested."
        )
