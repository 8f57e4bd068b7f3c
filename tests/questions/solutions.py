"""A second solution of every question, which sees only what a student sees.

Each function reads the printed text and returns its parts' answers: a number, or words that pick
out one option. It does its arithmetic through `c`, a `Calculator`. Nothing here imports the bank.
"""

import itertools
import re
from functools import cache
from math import comb, sqrt

import numpy as np
from scipy import optimize, special, stats
from statsmodels.stats.libqsturng import qsturng

NUMERAL = r"-?\d+(?:\.\d+)?"


def numbers(text):
    return [float(x) for x in re.findall(NUMERAL, text.replace("−", "-"))]


def read_tables(text):
    """Return each Markdown table's rows, headings first."""

    def cell(entry):
        return numbers(entry)[0] if re.fullmatch(NUMERAL, entry.replace("−", "-")) else entry

    blocks = re.findall(r"(?m)(?:^\|.*\n?)+", text)
    lines = [[line for line in block.splitlines() if "--" not in line] for block in blocks]
    return [[[cell(x.strip()) for x in line.split("|")[1:-1]] for line in rows] for rows in lines]


def dunnett_cdf(d, g, df, sides):
    """Integrate over the control's mean and the pooled standard deviation."""
    z, z_weight = special.roots_hermitenorm(80)
    log_s = np.linspace(-25 / sqrt(df), 6 / sqrt(df), 400)
    s = np.exp(log_s)[:, None]
    s_weight = np.exp(df * (log_s - np.expm1(2 * log_s) / 2))
    inside = special.ndtr(z + sqrt(2) * d * s) - (
        special.ndtr(z - sqrt(2) * d * s) if sides == 2 else 0
    )
    return s_weight @ inside**g @ z_weight / s_weight.sum() / z_weight.sum()


@cache
def exact(table, column, df):
    if table == "t":
        return stats.t.ppf(column, df)
    if table == "bonferroni":
        return stats.t.isf(0.025 / column, df)
    if table == "f":
        return stats.f.isf(0.05, column, df)
    if table == "q":
        return float(qsturng(0.95, column, df))
    sides = 1 if "one" in table else 2
    return optimize.brentq(lambda d: dunnett_cdf(d, column, df, sides) - 0.95, 1, 30, xtol=1e-5)


class Calculator:
    """A way of working. `printed` holds the tables, or is None for exact critical values."""

    def __init__(self, printed=None, rounding=float, root_two=2**0.5):
        self.printed, self.rounding, self.root_two = printed, rounding, root_two
        self.used = set()

    def __call__(self, x):
        return self.rounding(x)

    def look(self, table, column, df):
        self.used.add(table)
        if self.printed is None:
            return exact(table, column, df)
        headings, *rows = self.printed[table]
        row = [row for row in rows[:-1] if row[0] <= df][-1]
        return self(row[headings.index(column)])

    def tukey(self, r, df):
        return self(self.look("q", r, df) / self(self.root_two))

    def scheffe(self, r, df):
        return self(sqrt(self((r - 1) * self.look("f", r - 1, df))))

    def se(self, mse, *weights):
        return self(sqrt(self(mse * sum(weights))))


class Page:
    """What is printed: a text with its tables, and the parts' prompts and options."""

    def __init__(self, text, prompts, options):
        self.text, self.prompts, self.options = text, prompts, options
        self.tables = read_tables(text)
        self.rows = self.tables[0][1:] if self.tables else []
        self.names, *self.columns = list(map(list, zip(*self.rows, strict=True))) or [[]]

    def find(self, pattern, part=None):
        text = self.text if part is None else self.prompts[part]
        return float(re.search(pattern.replace("#", f"({NUMERAL})"), text.replace("−", "-"))[1])

    def named(self, text):
        """Return the rows that a sentence names, in its order."""
        return [self.names.index(word) for word in re.findall(r"\w+", text) if word in self.names]

    def one_way(self):
        n, y = self.columns[:2]
        return n, y, self.find("MSE is #"), sum(n) - len(n)

    def separate(self, c):
        n, y, var = self.columns
        return n, y, [c(s2 / size) for s2, size in zip(var, n, strict=True)]


def verdict(first, second, estimate, margin):
    if abs(estimate) < margin:
        return "do not show"
    return f"higher for {first if estimate > 0 else second}."


def pooled_variance(p, c):
    n, y, var = map(np.array, p.columns)
    sstr, df = p.find("squares is #"), n.sum() - 3
    assert abs(n @ (y - np.average(y, weights=n)) ** 2 - sstr) < 0.051
    mse = c(c((n - 1) @ var) / df)
    f = c(c(sstr / 2) / mse)
    return mse, f, "At least two" if f > c.look("f", 2, df) else "No difference"


def anova_table(p, c):
    r, n = p.find("compares #"), p.find("group has #")
    sstr, _, whole = p.columns[0]
    df = r * n - r
    mse = c(c(whole - sstr) / df)
    return df, mse, c(c(sstr / (r - 1)) / mse), c.look("f", r - 1, df)


def contrast_interval(p, c):
    n, y, mse, df = p.one_way()
    i, j, k = p.named(p.text.split("planned:")[1])
    estimate = c(c((y[i] + y[j]) / 2) - y[k])
    se = c.se(mse, c(0.25 / n[i] + 0.25 / n[j] + 1 / n[k]))
    return estimate, se, c(estimate - c(c.look("t", 0.975, df) * se))


def effect_size(p, c):
    (sstr, sse), (top, df) = p.columns
    mse, whole = c(sse / df), c(sstr + sse)
    return c(sstr / whole), c((sstr - top * mse) / (whole + mse))


def reading_an_interval(p, c):
    first, second = re.search(r"comparison, (\w+) minus (\w+)", p.text).groups()
    lower, upper = p.find("from #"), p.find(r"\d to #")
    claim = p.find("exactly #", 1) * (1 if f"mean for {first} is" in p.prompts[1] else -1)
    shown = verdict(first, second, (lower + upper) / 2, (upper - lower) / 2)
    return shown, "compatible" if lower < claim < upper else "against"


def family_wise_error(p, c):
    g, alpha = comb(int(p.find("compares #")), 2), p.find("α = #")
    return g, c(g * alpha), c(1 - c(stats.binom.pmf(0, p.find("each of #", 2), alpha)))


def bonferroni_interval(p, c):
    n, y, mse, df = p.one_way()
    g, (i, j) = p.find("study, # contrasts"), p.named(p.prompts[1])
    b, se = c.look("bonferroni", g, df), c.se(mse, 1 / n[i], 1 / n[j])
    return b, se, c(y[i] - y[j] - c(b * se)), c(g * p.find("p-value of #", 3))


def counting_the_family(p, c):
    r = int(p.find("compares #"))
    if "lists" in p.text:
        return [f"g = {p.find('lists #'):.0f}"]
    if "each of the others" in p.text:
        return [f"g = {r - 1}"]
    return [f"g = {comb(r, 2)}" if "only at pairs" in p.text else "No g"]


def tukey_kramer_interval(p, c):
    n, y, mse, df = p.one_way()
    i, j = p.named(p.prompts[2])
    t, se = c.tukey(len(n), df), c.se(mse, 1 / n[i], 1 / n[j])
    margin = c(t * se)
    return t, se, c(y[i] - y[j] - margin), verdict(p.names[i], p.names[j], y[i] - y[j], margin)


def msd_and_letters(p, c):
    n, y, mse, df = p.one_way()
    msd, order = c(c.look("q", 4, df) * c.se(mse, 1 / n[0])), p.named(p.prompts[1])

    def fits(display):
        pairs = itertools.combinations(zip(order, display.split(", "), strict=True), 2)
        return all(bool(set(a) & set(b)) == (abs(y[i] - y[j]) < msd) for (i, a), (j, b) in pairs)

    (display,) = filter(fits, p.options[1])
    return msd, display


def reading_letters(p, c):
    letters, (i, j) = list(map(set, p.columns[0])), p.named(p.prompts[0])
    beaten = {k for k in range(5) for above in range(k) if not letters[k] & letters[above]}
    (complete,) = (x for x in p.options[1] if set(p.named(x)) == set(range(5)) - beaten)
    return "not been shown" if letters[i] & letters[j] else f"for {p.names[min(i, j)]}.", complete


def flaw_in_tukey(p, c):
    n, _, mse, df = p.one_way()
    sound = [
        p.find("ν = #") == df,
        p.find("0.95; #") == len(n),
        abs(p.find("T = #") * sqrt(2) - p.find(r"q\(.*\) [=≈] #")) < 0.01,
        abs(p.find(r"SE = .* = #") - sqrt(mse / n[0] + mse / n[1])) < 0.01,
    ]
    return ["No step" if all(sound) else f"Step {sound.index(False) + 1}"]


def three_multipliers(p, c):
    r, n, g = p.find("compares #"), p.find("group has #"), p.find("study, (?:all )?#")
    df = r * (n - 1)
    found = [c.look("bonferroni", g, df), c.tukey(r, df), c.scheffe(r, df)]
    return *found, ["Bonferroni's", "Tukey's", "Scheffé's"][np.argmin(found)]


def scheffe_interval(p, c):
    n, y, mse, df = p.one_way()
    i, j, k, m = p.named(p.text.split("contrast:")[1])
    s, se = c.scheffe(4, df), c.se(mse, c(sum(0.25 / size for size in n)))
    return s, se, c(c(c((y[i] + y[j]) / 2) - c((y[k] + y[m]) / 2)) - c(s * se))


def choosing_a_method(p, c):
    r, n = int(p.find("compares #")), p.find("group has #")
    df = r * (n - 1)

    def best(plan):
        covers = {"Scheffé's": sqrt((r - 1) * exact("f", r - 1, df))}
        g = None if "any pattern" in plan else comb(r, 2)
        if "each of the others" in plan:
            g, covers["Dunnett's"] = r - 1, exact("dunnett", r - 1, df)
        elif "only the average" in plan:
            g, covers["The ordinary t"] = None, exact("t", 0.975, df)
        elif "and their average" in plan:
            g = 2
        if g:
            covers["Bonferroni's"] = exact("bonferroni", g, df)
        if "average" not in plan:
            covers["Tukey's"] = exact("q", r, df) / sqrt(2)
        return min(covers, key=covers.get)

    return [best(plan) for plan in p.prompts]


def dunnett_interval(p, c):
    n, y, mse, df = p.one_way()
    other, control = p.named(p.prompts[2] + re.search(r" The control is \w+", p.text)[0])
    d = c.look("dunnett" if "either direction" in p.text else "dunnett-one-sided", len(n) - 1, df)
    se = c.se(mse, 2 / n[0])
    return d, se, c(y[other] - y[control] - d * se)


def trend_contrast(p, c):
    x, (y,) = np.array(p.names), p.columns
    squares = len(x) * x.var()
    estimate = c(stats.linregress(x, y).slope * squares)
    se = c.se(p.find("MSE is #"), squares / p.find("each on #"))
    return c(estimate / squares), c(estimate / se)


def sample_size(p, c):
    r, s, target = p.find("pairs of #"), p.find(r"\w is # "), p.find("at most #", 1)

    def msd(n):
        return c(c.look("q", r, r * (n - 1)) * s / c(sqrt(n)))

    return msd(p.find("n = #", 0)), next(n for n in itertools.count(2) if msd(n) <= target)


def width_and_power(p, c):
    r, n, s = p.find("compare #"), p.find("with #"), p.find("deviation of #")
    msd, df = p.find(r"\(msd\) of #"), r * (n - 1)
    q = exact("q", r, df)
    assert abs(q * s / sqrt(n) - msd) < 0.07
    power = stats.nct.sf(q / sqrt(2), df, p.find("differ by #", 0) / (s * sqrt(2 / n)))
    assert power < 0.2 or 0.4 < power < 0.6 or power > 0.9
    new = numbers(p.prompts[1])[0]
    if "now wants" in p.prompts[1]:
        factor = (msd / new) ** 2
    else:
        factor = new / s**2 if "variance" in p.prompts[1] else (new / s) ** 2
    words = {-2: "A quarter", -1: "Half", 1: "Twice", 2: "Four"}
    return ["Well under", "About", "Well over"][round(2 * power)], words[round(np.log2(factor))]


def crossed(p):
    a, b = p.find("combination of #"), p.find("s and #")
    n = p.find("combination has #")
    return a, b, n, a * b * (n - 1)


def two_way_table(p, c):
    a, b, _, df = crossed(p)
    *_, both, sse = p.columns[0]
    top = (a - 1) * (b - 1)
    f = c(c(both / top) / c(sse / df))
    return df, f, "Compare cells" if f > c.look("f", top, df) else "main effects"


def marginal_means(p, c):
    a, b, n, df = crossed(p)
    y, mse, (i, j) = np.array(p.columns).T, p.find("MSE is #"), p.named(p.prompts[2])
    left = y - y.mean(0) - y.mean(1)[:, None] + y.mean()
    assert stats.f.sf(n * (left**2).sum() / 2 / mse, 2, df) > 0.05  # As the text claims.
    se, t = c.se(mse, 2 / (b * n)), c.tukey(a, df)
    return se, t, c(c(y[i].mean()) - c(y[j].mean()) - c(t * se))


def simple_effects(p, c):
    a, b, n, df = crossed(p)
    g = b * comb(int(a), 2)
    margin = c(c.look("bonferroni", g, df) * c.se(p.find("MSE is #"), 2 / n))
    first, second = re.search(r"for (.+) minus (.+)\?", p.prompts[2]).groups()
    cells = (name.split(" with ") for name in (first, second))
    y = [p.rows[p.names.index(row)][p.tables[0][0].index(column)] for row, column in cells]
    return g, margin, verdict(first, second, y[0] - y[1], margin)


def which_follow_up(p, c):
    *mains, interaction = p.columns[0]
    found = [name.lower() for name, x in zip(p.names, mains, strict=False) if x < 0.05]
    if interaction < 0.05:
        return ["Cells"]
    return [f"the {found[0]}s only" if len(found) == 1 else "both" if found else "None"]


def pooling_ratio(p, c):
    n, var = map(np.array, p.columns)
    i, j = p.named(p.prompts[1])
    mse = c(np.average(var, weights=n - 1))
    ratio = c(sqrt(c(c(var[i] / n[i]) + c(var[j] / n[j])) / c(mse / n[i] + mse / n[j])))
    return mse, ratio, "too short" if ratio > 1 else "longer"


@cache
def tukey_error_rate(prompt, runs=10_000):
    n, var = np.reshape(numbers(prompt), (2, -1, 1))
    rng, df = np.random.default_rng(1), n.sum() - len(n)
    y = rng.standard_normal((len(n), runs)) * np.sqrt(var / n)
    mse = (var * rng.chisquare(n - 1, y.shape)).sum(0) / df
    i, j = np.triu_indices(len(n), 1)
    t = np.abs(y[i] - y[j]) / np.sqrt(mse * (1 / n[i] + 1 / n[j]))
    return np.mean(t.max(0) > exact("q", len(n), df) / sqrt(2))


def conservative_or_liberal(p, c):
    # A rate near 0.05 has a standard error of 0.002, so both cuts are seven of those away.
    rates = map(tukey_error_rate, p.prompts)
    return ["above" if x > 0.065 else "below" if x < 0.033 else "Close" for x in rates]


def simulated_error_rate(p, c):
    m = p.find("simulates #")
    rate = c(p.find("come from #") / m)
    se = c(sqrt(rate * (1 - rate) / m))
    z = (rate - 0.05) / se
    return rate, se, "liberal" if z > 2 else "conservative" if z < -2 else "may be"


def one_draw(p, c):
    n, _, v = p.separate(c)
    _, z, chi = zip(*p.tables[1][1:], strict=True)
    y = [c(z[k] * c(sqrt(v[k]))) for k in range(3)]
    drawn = [c(v[k] * chi[k] / (n[k] - 1)) for k in range(3)]
    pairs, (k,) = itertools.combinations(range(3), 2), p.named(p.prompts[0])
    return y[k], drawn[k], max(c(abs(y[i] - y[j]) / sqrt(drawn[i] + drawn[j])) for i, j in pairs)


def sorted_draws(p, c):
    count, observed = int(p.find("L = #")), p.find(r"\|t\| of #")
    top = numbers(p.text.split("\n\n")[1])
    draws = [0.0] * (count - len(top)) + top
    critical = draws[int(np.ceil(0.95 * (count + 1) - 1e-9)) - 1]
    p_value = (1 + sum(x >= observed for x in draws)) / (1 + count)
    return critical, c(p_value), "Yes" if p_value <= 0.05 else "No"


def games_howell(p, c):
    n, y, v = p.separate(c)
    i, j = p.named(p.prompts[0])
    se = c(sqrt(v[i] + v[j]))
    df = c((v[i] + v[j]) ** 2 / c(v[i] ** 2 / (n[i] - 1) + v[j] ** 2 / (n[j] - 1)))
    return se, df, c(y[i] - y[j] - c(c.tukey(3, df) * se))


def lack_of_fit(p, c):
    _, y, v = map(np.array, p.separate(c))
    m = c(np.average(y, weights=1 / v))
    return m, c(((y - m) ** 2 / v).sum())


def flaw_in_bootstrap(p, c):
    steps = re.findall(r"(?m)^\d\. (.*)", p.text)
    assert p.find("number #") == round(0.95 * (p.find("Repeat #") + 1))
    sound = [
        "ȳ* = Z" in steps[0],
        "χ²/(n − 1)" in steps[1],
        "largest" in steps[2],
        "√2" not in steps[3],
    ]
    return ["No step" if all(sound) else f"Step {sound.index(False) + 1}"]


def weighted_marginal_mean(p, c):
    _, n, y, var = map(np.array, p.columns)
    (row,) = p.named(p.prompts[0])
    share = c(n.reshape(2, 2).sum(0)[0] / n.sum())
    mean = c(share * y[row] + (1 - share) * y[row + 1])
    return mean, c(sqrt(c(sum(map(c, var / n)) * 0.5**2)))


def choosing_weights(p, c):
    high = p.tables[0][0].index(re.search(r", the (\w+) [\w ]+ gives", p.text)[1])
    first, second = (row[high] / sum(row[1:]) for row in p.rows)
    favoured = "neither" if np.isclose(first, second) else p.names[int(second > first)]
    aims = {"accidents": "Equal", "one mixture": "Proportional", "own mixture": "Observed"}
    (weights,) = (name for words, name in aims.items() if words in p.prompts[1])
    return f"favour {favoured}.", weights


def reduced_model(p, c):
    shape = list(map(int, numbers(p.text)))
    kept = re.findall(r"[ABC](?::[ABC])*", p.text.split("keeps only")[1])
    cells = np.array(list(np.ndindex(*shape)))
    columns = []
    for term in kept:
        levels = cells[:, ["ABC".index(factor) for factor in term.split(":")]]
        columns += [(levels == each).all(1) for each in np.unique(levels, axis=0)]
    free = np.linalg.matrix_rank(np.array(columns, float))
    rest = [x for x in ("A", "B", "C", "A:B", "A:C", "B:C") if x not in kept]
    return free, len(cells) - free, f"At least one of {', '.join(rest)} and A:B:C"


def decision_tree(p, c):
    found = [term for term, x in p.rows if x < 0.05 and ":" in term]
    if "A:B:C" in found or len(found) > 1:
        return ["all the cells"]
    return [f"of {found[0].replace(':', ' and ')}" if found else "three main effects"]


def error_and_power(p, c):
    return [max((power, name) for name, error, power in p.rows if error < 0.05 + 3 * 0.0022)[1]]


def dunnett_c(p, c):
    n, _, v = p.separate(c)
    i, j = p.named(p.prompts[0])
    se = c(sqrt(v[i] + v[j]))
    tau = c(np.average([c.tukey(3, n[k] - 1) for k in (i, j)], weights=[v[i], v[j]]))
    return se, tau, c(tau * se)


def when_to_trust(p, c):
    """Follow chapter 11's summary. A slow test simulates these cases."""

    def liberal(prompt):
        n = numbers(prompt)
        if "skewed" in prompt or (min(n) <= 3 and max(n) >= 15):
            return "Both"
        return "Only Games" if len(n) >= 8 and max(n) <= 5 else "Neither"

    return [liberal(prompt) for prompt in p.prompts]


def counting_units(p, c):
    n = p.columns[0][0] / p.find("measured #")
    df = 3 * n - 3
    return df, c(c.tukey(3, df) * c.se(p.find("averages is #"), 2 / n))


def seeing_the_design(p, c):
    labels = p.columns[0]
    if len(set(labels)) == len(labels):
        return ["every row"]
    nested = len(set(zip(p.names, labels, strict=True))) == len(set(labels))
    return ["After averaging" if nested else "Within blocks"]


def flaw_in_output(p, c):
    r, n, readings = p.find("compares #"), p.find("given to #"), p.find("measured #")
    top, df = p.columns[0]
    values = {r * n * readings: "Each reading", r * (n + 1): "averages", r * n: "Nothing"}
    groups = {r + 1: "misspelt", 2: "amounts", r: values[top + df + 1]}
    return [groups[top + 1]]


def does_it_matter(p, c):
    limit = p.find("at least #")

    def reading(prompt):
        (ends,) = (ends for pair, *ends in p.rows if f" {pair}?" in prompt)
        matters = np.abs(np.linspace(*ends, 200)) >= limit
        return "large enough" if matters.all() else "not settle" if matters.any() else "too small"

    return [reading(prompt) for prompt in p.prompts]


def block_anova(p, c):
    r, n = p.find("compares #"), p.find("has # blocks")
    sstr, blocks, whole = p.columns[0]
    df = r * n - 1 - (r - 1) - (n - 1)
    mse = c(c(whole - sstr - blocks) / df)
    return df, c(c(sstr / (r - 1)) / mse), c(c.look("q", r, df) * c(sqrt(mse / n)))


def paired_interval(p, c):
    pair = re.search(r"of (\w+) minus (\w+)", p.prompts[0]).groups()
    first, second = (np.array(p.columns[p.tables[0][0].index(name) - 1]) for name in pair)
    se, b = c(stats.sem(first - second)), c.look("bonferroni", 3, len(first) - 1)
    return se, b, c((first - second).mean() - c(b * se))


def holm_and_bh(p, c):
    values = sorted(numbers(p.text.split("\n\n")[1]))
    holm = np.maximum.accumulate(np.arange(len(values), 0, -1) * values)
    asked, bh = values.index(p.find("p = #", 1)), stats.false_discovery_control(values)
    return (holm <= 0.05).sum(), c(holm[asked]), (bh <= 0.05).sum()


def which_error_rate(p, c):
    aims = {"report intervals": "Šidák's", "no intervals": "Holm's", "false leads": "Benjamini"}
    (method,) = (name for words, name in aims.items() if words in p.prompts[0])
    # With one mean far away, F always rejects, and the other r − 1 groups are unprotected.
    r = p.find("With #", 1)
    worst = exact("q", r - 1, 40) > exact("t", 0.975, 40) * sqrt(2) + 0.02
    return method, "but not always" if worst else "Yes"
