"""Turn ``by``, ``within``, ``contrasts``, ``control`` and the rest into a family of comparisons."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from hetanova_edu.data.coefficients import NamedContrasts, find_level, read_contrasts
from hetanova_edu.data.layout import Layout, Names
from hetanova_edu.display.numbers import number
from hetanova_edu.errors import InputError, check_choice, listing, option, option_name, plural
from hetanova_edu.numerics.arrays import Bools, Floats, Ints
from hetanova_edu.numerics.contrasts import WEIGHTS, Contrasts, level_weights
from hetanova_edu.numerics.hypotheses import Term

SIGNS = {"two-sided": 0, "greater": 1, "less": -1}

WEIGHT_WORDS = {
    "equal": "equal weights",
    "proportional": "proportional weights (each cell by its share of the other factors' totals)",
    "observed": "observed weights (each cell by its own n, which gives the raw means)",
}


@dataclass(frozen=True, eq=False)
class Family:
    """The comparisons whose errors are controlled together.

    Attributes
    ----------
    by, within : tuple of int
        The positions of the factors whose levels are compared, and of those that are held fixed.
        Each level of `within` is a slice, and the same comparisons are made in every slice.
    names : tuple of str
        The labels of named contrasts.
    control : int or None
        The position of the control level.
    sign : {0, 1, -1}
        Two-sided, or one-sided with the alternative that a comparison is above or below zero.
    cautions : tuple of str
        What a reader must know of these comparisons in this design.
    """

    layout: Layout
    by: Term
    within: Term
    weights: str
    contrasts: Contrasts
    names: tuple[str, ...] = ()
    control: int | None = None
    sign: int = 0
    cautions: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.contrasts)

    @property
    def r(self) -> int:
        """The number of levels compared in one slice."""
        return self.contrasts.r

    @property
    def slices(self) -> int:
        """The number of slices: 1, unless these are simple effects."""
        return self.contrasts.slices

    @property
    def sides(self) -> int:
        """The number of tails in which a comparison can be significant."""
        return 1 if self.sign else 2

    @property
    def all_pairs(self) -> bool:
        """Whether every pair is compared, and not a control or named contrasts."""
        return self.contrasts.coefficients is None

    @property
    def term(self) -> str:
        """The compared factors, as ``A``, ``A:B`` or ``A within B``."""
        return " within ".join(map(self.layout.name, filter(None, (self.by, self.within))))

    @property
    def levels(self) -> list[Hashable]:
        """The compared levels, slice by slice; combinations are tuples."""
        return self.layout.combinations(self.within + self.by)

    @property
    def level_labels(self) -> list[str]:
        """The compared levels as text, slice by slice."""
        return self.layout.labels(self.within + self.by)

    @property
    def averaged(self) -> list[str]:
        """The factors that a level's mean averages over."""
        layout = self.layout
        return [layout.factors[axis] for axis in layout.whole if axis not in self.by + self.within]

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        """The positions of each row's two levels; empty for named contrasts."""
        pairs = [] if self.names else list(combinations(range(self.r), 2))
        if self.control is not None:
            pairs = [(i, self.control) for i in range(self.r) if i != self.control]
        return [(s * self.r + i, s * self.r + j) for s in range(self.slices) for i, j in pairs]

    @property
    def only_differences(self) -> bool:
        """Whether every comparison sets one level against one other."""
        rows = self.contrasts.coefficients
        return rows is None or bool(np.all(np.count_nonzero(rows, axis=1) == 2))

    def toward_alternative(self, estimate: Floats) -> Floats:
        """Return how far each estimate lies from zero, in the direction that counts."""
        return self.sign * estimate if self.sign else np.abs(estimate)

    def true_nulls(self, mean: Floats, rounding: Floats) -> Bools:
        """Say which nulls hold if the cells' true means are `mean`, known to within √rounding."""
        truth, slack = self.contrasts.estimate(mean, rounding)
        return self.toward_alternative(truth) <= slack

    def labels(self) -> list[str]:
        """Label each row; for a pair, with the subtraction performed."""
        named = [name + place for place in self._places for name in self.names]
        return named or [self.join(i, "-", j) for i, j in self.pairs]

    def join(self, first: int, word: str, second: int) -> str:
        """Write two levels of one slice with a word between them."""
        names, r = self._operands, self.r
        return f"{names[first % r]} {word} {names[second % r]}{self._places[first // r]}"

    @cached_property
    def _operands(self) -> list[str]:
        # Brackets keep a level such as "-5" or "10 - 20" from reading as arithmetic.
        labels = self.layout.labels(self.by)
        return [f"({x})" if x.startswith("-") or " - " in x else x for x in labels]

    @cached_property
    def _places(self) -> list[str]:
        name = self.layout.name(self.within)
        return [f" at {name} = {x}" for x in self.layout.labels(self.within)] if name else [""]

    def describe(self) -> str:
        """Say in words what is compared, and how the level means are formed."""
        count, name = len(self) // self.slices, self.layout.name(self.by)
        among = f"the {self.r} levels of {name}"
        if self.control is not None:
            text = f"each level of {name} against the control {self._operands[self.control]}"
        elif self.all_pairs:
            text = f"all {count:,} pairs of {among}" if count > 1 else f"the one pair of {among}"
        else:
            text = f"{count:,} named {plural('contrast', count)} among {among}"
        if self.within:
            text += f" at each level of {self.layout.name(self.within)}, {len(self):,} in all"
        side = ("", "; one-sided, for values above zero", "; one-sided, for values below zero")
        return text + self.describe_weights() + side[self.sign]

    def describe_weights(self) -> str:
        """Return a clause about the averaging, or nothing if cells are compared."""
        clause = ""
        if self.averaged:
            clause += f", averaged over {' and '.join(self.averaged)}"
            clause += f" with {WEIGHT_WORDS[self.weights]}"
        if self.layout.blocks:
            clause += f", adjusted for {' and '.join(self.layout.block_names)}"
        return clause

    def notes(self) -> list[str]:
        """Return the footer's lines on what the comparisons are, and on what they can hide."""
        notes, labels = [], self.layout.labels(self.by)
        for index, name in enumerate(self.names[:12]):
            row = self.contrasts.row(index)
            terms = [f"{number(row[i], digits=4)} on {labels[i]}" for i in np.flatnonzero(row)]
            notes.append(f"Coefficients of {name}: {listing(terms)}.")
        if len(self.names) > 12:
            notes.append("The result's .coefficients has those of the other contrasts.")
        if self.averaged and self.layout.interactions:
            name, others = self.layout.name(self.by), " or ".join(self.averaged)
            notes.append(f"If {name} interacts with {others}, these averages hide it.")
        if self.sign:
            notes.append("The side must have been chosen before the data were seen.")
        return [*notes, *self.cautions]


def build_family(
    layout: Layout,
    n: Ints,
    by: Names | None = None,
    within: Names | None = None,
    contrasts: NamedContrasts | None = None,
    control: Hashable | None = None,
    weights: str = "equal",
    alternative: str = "two-sided",
) -> Family:
    """Check the options that `compare` and `simulate_comparisons` share, and build their family.

    Examples
    --------
    >>> build_family(Layout.for_shape((3,)), np.array([5, 10, 20]), control=1).labels()
    ['2 - 1', '3 - 1']
    """
    check_choice("weights", weights, WEIGHTS)
    sign = SIGNS[check_choice("alternative", alternative, SIGNS)]
    compared, fixed = _factors(layout, by, within)
    levels, rows, names, position = layout.combinations(compared), None, tuple[str, ...](), None
    if contrasts is not None and control is not None:
        raise InputError("Give either contrasts or control, not both: each defines the family.")
    if contrasts is not None:
        names, rows = read_contrasts(contrasts, levels)
    elif control is not None:
        position = find_level(control, levels, option("control", control))
        rows = np.delete(np.eye(len(levels)), position, axis=0)
        rows[:, position] = -1
    matrix, unknown, cautions = _level_means(layout, n, fixed + compared, weights)
    built = Contrasts(matrix, rows, slices=len(matrix) // len(levels))
    family = Family(layout, compared, fixed, weights, built, names, position, sign, cautions)
    if unknown.size:
        pieces = Contrasts(np.eye(len(matrix)), rows, built.slices).pieces(unknown, unknown**2)
        hidden = np.concatenate([np.abs(piece).max(axis=1) > 1e-8 for piece, _ in pieces])
        if hidden.any():
            _refuse_units_as_blocks(layout, compared)
            raise InputError(
                f"This design cannot estimate {listing(np.array(family.labels())[hidden])}: no "
                "chain of shared blocks or levels links those means, so a difference between them "
                "cannot be told from the effects of the other terms. Name only contrasts of means "
                "that are linked, or collect data that link them."
            )
    return family


def _refuse_units_as_blocks(layout: Layout, compared: Term) -> None:
    """If each block has only one level of a compared factor, it is that factor's unit."""
    for block in layout.block_axes:
        inside = [
            axis
            for axis in layout.whole
            if len({(cell[block], cell[axis]) for cell in layout.occupied}) == layout.shape[block]
        ]
        if set(inside) & set(compared):
            name, factors = layout.factors[block], [layout.factors[axis] for axis in inside]
            advice = (
                f"Each {name!r} has only one {' and '.join(map(repr, factors))}, so those levels "
                f"cannot be compared within blocks. For them, {name!r} is a unit: in place of "
                f"{option('blocks', name)}, use {option('units', name)} with "
                f"{option('factors', factors)}."
            )
            if rest := [layout.factors[axis] for axis in layout.whole if axis not in inside]:
                advice += f" For the rest, keep the blocks, with {option('factors', rest)}."
            raise InputError(advice)


def _factors(layout: Layout, by: Names | None, within: Names | None) -> tuple[Term, Term]:
    fixed = () if within is None else layout.term(within)
    rest = tuple(axis for axis in layout.whole if axis not in fixed)
    compared = rest if by is None else layout.term(by)
    if blocks := [layout.factors[axis] for axis in compared + fixed if axis not in layout.whole]:
        raise InputError(
            f"{blocks[0]!r} is a block. Blocks are allowed for, but never compared or held fixed. "
            f"To study it, give it as a factor, with {option('interactions', False)} if need be."
        )
    if not compared or not set(compared) <= set(rest):
        raise InputError(
            f"{option_name('within')} holds factors fixed while the levels of another are "
            "compared, so it cannot name every factor, nor one that is compared."
        )
    if fixed and not layout.interactions:
        raise InputError(
            f"With {option('interactions', False)}, a difference is the same at every level of "
            f"{layout.name(fixed)}. Use {option('by', layout.name(compared))} without "
            f"{option_name('within')}, or allow interactions."
        )
    return compared, fixed


def _level_means(
    layout: Layout, n: Ints, axes: Term, weights: str
) -> tuple[Floats, Floats, tuple[str, ...]]:
    """Return the weights that form the level means, what they cannot estimate, and any caution."""
    if model := layout.model(n):
        if weights != "equal":
            raise InputError(
                "With blocks or without interactions, a level's mean comes from the fitted model "
                f"and averages the rest equally. Leave {option_name('weights')} out."
            )
        matrix, unknown = model.level_weights(axes, layout.block_axes)
        note = "Caution: this design can estimate these comparisons, but not the level means."
        return matrix, unknown, (note,) if np.abs(unknown).max(initial=0) > 1e-8 else ()
    sizes = n.reshape(layout.shape)
    matrix, others = level_weights(sizes, axes, weights), set(layout.whole) - set(axes)
    if weights != "observed" or np.allclose(matrix, level_weights(sizes, axes, "proportional")):
        return matrix, np.empty(0), ()
    name = layout.name(tuple(sorted(others)))
    note = (
        f"Caution: these levels hold different shares of {name}, so their raw means mix in the "
        f"effect of {name}, and can differ though {layout.name(axes)} has no effect. "
        f"{option('weights', 'equal')} gives every level the same shares."
    )
    return matrix, np.empty(0), (note,)
