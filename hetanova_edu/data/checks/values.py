"""Name values that are far from the rest, and notice strong skew.

Both judge a value against its own group, so a group that is merely noisy sets off neither.
"""

import math

import numpy as np

from hetanova_edu.data.checks.rows import Rows
from hetanova_edu.data.groupings import means, sizes, sums
from hetanova_edu.data.observations import Observations
from hetanova_edu.data.request import Request
from hetanova_edu.errors import option
from hetanova_edu.numerics.arrays import Floats, Ints
from hetanova_edu.numerics.special import t_sf

FALSE_ALARMS = 0.002  # For normal data: once for all groups, and once more for the noisiest.
MOST_NAMED = 3
WIDEST_SD_RATIO = (
    10  # A group of two or three is taken to be at most this much noisier than others.
)
SKEW_Z, STRONG_SKEW = 3.0, 1.0


def far_values(data: Observations, request: Request, positions: Ints) -> list[int]:
    """Return the positions of values that normal groups would hardly ever hold, farthest first."""
    rows, far = _comparable(Rows.of(data, request, positions)), list[int]()
    if not rows.y.any():  # The values are all the same.
        return []
    rounding = _rounding(data.values[positions], request)
    while len(far) < MOST_NAMED and rows.fitted.df > 1 and (found := _farthest(rows, rounding)):
        far += rows.positions[found].tolist()
        rows = _comparable(rows.without(far))
    return far[:MOST_NAMED]


def far_value_caution(data: Observations, request: Request, far: list[int]) -> str:
    """Name the far values, as they were written, and say what to do."""
    values = np.exp(data.values[far]) if request.transform else data.values[far]
    named = " and ".join(f"{y:.12g} ({data.place(i)})" for y, i in zip(values, far, strict=True))
    if len(far) == 1:
        text = f"Caution: {named} is far from the rest of its group. It was kept. Check it"
    else:
        text = f"Caution: {named} are far from the rest of their groups. They were kept. Check them"
    text += " against the record, since one wrong value can change every result here."
    if data.lines is not None and not request.wide:
        lines = sorted(data.lines[far].tolist())
        text += f" To see how much it matters, add {option('skip_lines', lines)}."
    return text


def skewness(rows: Rows) -> float:
    """Return the groups' average skewness if it is strong and beyond chance; otherwise 0."""
    rows = _comparable(rows)
    e, groups = _residuals(rows)
    if rows.fitted.sum_of_squares <= 1e-20 * (rows.y @ rows.y):  # The fit is exact.
        return 0.0
    e = e / np.abs(e).max()
    n, variance, third = sizes(groups), means(e * e, groups), means(e * e * e, groups)
    usable = (n > 2) & (variance > 1e-24)
    if not usable.any():
        return 0.0
    n, g = n[usable].astype(np.float64), third[usable] / variance[usable] ** 1.5
    variance_of_g = 6 * (n - 2) / ((n + 1) * (n + 3))  # Exact, for a normal sample.
    z = (n @ g) / np.sqrt(n**2 @ variance_of_g)
    skew = float(np.average(g * np.sqrt(n * (n - 1)) / (n - 2), weights=n - 2))
    return skew if abs(z) > SKEW_Z and abs(skew) > STRONG_SKEW else 0.0


def skew_caution(skew: float, logs_help: bool) -> str:
    """Say what skew does, and what can be done."""
    side = "high" if skew > 0 else "low"
    text = (
        f"Caution: the groups are strongly skewed, with a long tail of {side} values "
        f"(skewness {skew:.1f}). Every method here assumes normal groups, and in small or "
        "unequal ones skew can double or treble the error rate."
    )
    if logs_help:
        return f"{text} {log_advice()}"
    return (
        f"{text} Do not rely on a p-value near alpha. Counts, proportions and waiting times have "
        "models of their own, such as statsmodels' GLM or R's glm."
    )


def log_advice() -> str:
    """Offer logarithms, for data that look normal on that scale."""
    return (
        f"The logarithms look normal. If ratios would answer your question, use "
        f"{option('transform', 'log')}, which compares geometric means."
    )


def _comparable(rows: Rows) -> Rows:
    """Leave out a value that is alone in its block: its residual is zero, whatever it is."""
    shared = np.all([sizes(block)[block] > 1 for block in rows.blocks.values()], axis=0)
    return rows.take(shared) if rows.blocks and shared.any() else rows


def _residuals(rows: Rows) -> tuple[Floats, Ints]:
    """Return the residuals, and the groups within which they should share a variance."""
    return rows.fitted.residuals, rows.treatments[0]


def _rounding(values: Floats, request: Request) -> float:
    """Return the smallest step between values, which may be all that tied values differ by."""
    steps = np.diff(np.unique(np.exp(values) if request.transform else values))
    if not steps.size:  # They differ only in a last digit, which exp has lost.
        return float(np.ptp(values))
    return float(steps.min() / (np.exp(np.median(values)) if request.transform else 1))


def _farthest(rows: Rows, rounding: float) -> list[int]:
    """Return the worst value that is far, or the few of one group that hide each other."""
    e, groups = _residuals(rows)
    n, squares = sizes(groups), sums(e * e, groups)
    noisiest = int(np.argmax(squares / np.maximum(n - 1, 1)))
    order = np.argsort(groups, kind="stable")
    found = []
    for group, members in enumerate(np.split(order, np.cumsum(n)[:-1])):
        # In a normal group the shape is independent of the spread, so picking the noisiest group
        # for a closer look costs nothing. A slipped decimal point makes its group the noisiest.
        level = FALSE_ALARMS * len(members) / len(e)
        if group == noisiest:
            level += FALSE_ALARMS
        far = _far_in_group(e[members], level, rounding, round(len(members) / rows.share))
        if not far and group == noisiest and 1 < len(members) <= 3:
            far = _far_in_tiny_group(rows, members, squares.sum() - squares[group], rounding)
        if far:
            found.append(members[far].tolist())
    # With blocks, one wrong value enlarges every residual in its block, and its own the most.
    # With two treatments they are equal, so also ask which value stands out without the blocks.
    raw = np.abs(rows.y - means(rows.y, groups)[groups]) if found else e
    return max(found, key=lambda far: abs(e[far[0]]) + 1e-6 * raw[far[0]], default=[])


def _far_in_group(e: Floats, level: float, rounding: float, n: int) -> list[int]:
    """Set aside one, two or three values, and see if the nearest is far from those that remain.

    `e` holds the residuals of a group of `n`, or a sample of them with the extremes.
    """
    if len(e) < 3:
        return []
    distance = np.abs(e - np.median(e))
    top = np.argpartition(-distance, MOST_NAMED - 1)[:MOST_NAMED]
    top = top[np.argsort(-distance[top])]
    for k, position in enumerate(top, start=1):
        m = len(e) - k
        if k > 1 and m < 4:
            break
        rest = np.delete(e, top[:k])
        sd = max(rest.std(ddof=1), rounding / 2) * math.sqrt(1 + 1 / m)
        p = 2 * t_sf(abs(e[position] - rest.mean()) / sd, m - 1)
        if p * math.comb(n, k) <= level / k**2:
            return [int(i) for i in top[:k]]
    return []


def _far_in_tiny_group(rows: Rows, members: Ints, squares: float, rounding: float) -> list[int]:
    """Two or three values cannot show their own spread, so borrow a generous one from the rest."""
    df = rows.fitted.df - (len(members) - 1)
    if df < 2:
        return []
    y, e = rows.y[members], rows.fitted.residuals[members]
    worst = int(np.argmax(np.abs(e) + 1e-6 * np.abs(y - np.median(rows.y))))
    sd = WIDEST_SD_RATIO * max(math.sqrt(max(squares, 0) / df), rounding / 2)
    t = abs(e[worst]) / (sd * math.sqrt(1 - 1 / len(members)))
    return [worst] if t_sf(t, df) <= FALSE_ALARMS else []
