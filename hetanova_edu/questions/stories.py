"""Invented studies for the questions to be about.

A seed picks a story by its position, so changing this list changes every stored seed's exam.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from hetanova_edu.homework.random_data import Stream
from hetanova_edu.questions.markup import markdown_table


@dataclass(frozen=True)
class Story:
    """Who measures what, with names for every kind of design.

    `mean` and `sd` are typical of one observation. `second` and `third` are further factors.
    """

    who: str
    factor: str
    levels: Sequence[str]
    unit: str
    units: str
    response: str
    scale: str
    mean: float
    sd: float
    second: str
    second_levels: Sequence[str]
    third: str
    block: str

    def opening(self, r: int) -> str:
        """Introduce a study of one factor with `r` levels."""
        return f"In an invented study, {self.who} compares {r} {self.factor}s. {self.measuring}"

    def crossing(self, a: int, b: int) -> str:
        """Introduce a study of two factors with `a` and `b` levels."""
        return (
            f"In an invented study, {self.who} tries every combination of {a} {self.factor}s and "
            f"{b} {self.second}s. {self.measuring}"
        )

    @property
    def measuring(self) -> str:
        """Say what is measured."""
        return f"It measures each {self.unit}'s {self.response}, in {self.scale}."


# fmt: off
STORIES = (
    Story("a bakery", "flour", ("barley", "emmer", "oat", "rye", "spelt", "wheat"),
          "loaf", "loaves", "height", "millimetres", 78, 4.5,
          "oven", ("deck", "fan", "rack", "steam"), "yeast", "day"),
    Story("a plant nursery", "compost", ("bark", "coir", "leaf", "loam", "peat", "straw"),
          "seedling", "seedlings", "height", "centimetres", 34, 3.4,
          "lamp", ("blue", "red", "violet", "white"), "watering", "bench"),
    Story("a furniture maker", "glue", ("acrylic", "casein", "epoxy", "hide", "resin", "starch"),
          "joint", "joints", "breaking torque", "newton metres", 56, 5.2,
          "wood", ("ash", "beech", "oak", "pine"), "clamping", "plank"),
    Story("a fish farm", "feed", ("algae", "insect", "krill", "pea", "soy", "yeast"),
          "tank", "tanks", "harvest", "kilograms", 62, 5.5,
          "filter", ("bead", "drum", "foam", "sand"), "lighting", "hall"),
    Story("a dairy", "starter culture", ("Alpine", "Balkan", "Greek", "Irish", "Nordic", "Swiss"),
          "cheese", "cheeses", "firmness", "newtons", 41, 3.8,
          "milk", ("buffalo", "cow", "goat", "sheep"), "salting", "week"),
    Story("a paint maker", "binder", ("acrylic", "alkyd", "latex", "linseed", "silicate", "vinyl"),
          "panel", "panels", "gloss", "gloss units", 66, 5.0,
          "surface", ("brick", "plaster", "steel", "wood"), "primer", "day"),
    Story("a language school", "practice method",
          ("audio", "cards", "games", "quizzes", "stories", "video"),
          "learner", "learners", "vocabulary score", "points", 58, 6.5,
          "timetable", ("morning", "midday", "evening", "weekend"), "textbook", "teacher"),
    Story("a vineyard", "cover crop", ("clover", "fescue", "mustard", "oats", "radish", "vetch"),
          "plot", "plots", "grape yield", "kilograms", 47, 4.2,
          "pruning style", ("cane", "hedge", "minimal", "spur"), "irrigation", "field"),
    Story("a building laboratory", "filler", ("ash", "clay", "fibre", "lime", "silica", "slag"),
          "concrete slab", "slabs", "strength", "megapascals", 39, 3.2,
          "curing method", ("air", "film", "steam", "water"), "gravel", "batch"),
    Story("a textile mill", "yarn", ("bamboo", "cotton", "hemp", "linen", "silk", "wool"),
          "cloth", "cloths", "tearing force", "newtons", 52, 4.8,
          "weave", ("basket", "plain", "satin", "twill"), "dye", "loom"),
    Story("a beekeepers' club", "hive design",
          ("cork", "cedar", "clay", "foam", "pine", "straw"),
          "colony", "colonies", "honey yield", "kilograms", 31, 3.6,
          "winter feed", ("fondant", "honey", "sugar", "syrup"), "shade", "site"),
    Story("a packaging firm", "liner", ("cork", "felt", "foam", "foil", "paper", "wool"),
          "box", "boxes", "cooling time", "minutes", 72, 5.8,
          "lid", ("clip", "flap", "screw", "slide"), "coolant", "day"),
)
# fmt: on
# Those in which one unit can be measured several times.
REMEASURED = tuple(
    s for s in STORIES if s.unit in ("loaf", "seedling", "cheese", "panel", "learner")
)


@dataclass(frozen=True)
class Groups:
    """A one-way study, with its summaries as they are printed: to one decimal place."""

    story: Story
    names: list[str]
    n: list[int]
    mean: list[float]
    var: list[float]

    @property
    def df(self) -> int:
        """The error degrees of freedom."""
        return sum(self.n) - len(self.n)

    @property
    def mse(self) -> float:
        """The pooled variance, to one decimal place."""
        tenths = sum((n - 1) * round(10 * var) for n, var in zip(self.n, self.var, strict=True))
        return round(tenths / self.df) / 10

    @property
    def pooled(self) -> str:
        """The story, the sizes and the means, and the MSE."""
        common = f"Assume one common variance. The MSE is {self.mse}."
        return f"{self._with({'Size': self.n, 'Mean': self.mean})}\n\n{common}"

    @property
    def separate(self) -> str:
        """The story, the sizes, the means and each group's own variance."""
        return self._with({"Size": self.n, "Mean": self.mean, "Variance": self.var})

    def _with(self, columns: dict[str, Sequence[float]]) -> str:
        rows = zip(self.names, *columns.values(), strict=True)
        table = markdown_table([self.story.factor.capitalize(), *columns], rows)
        return f"{self.story.opening(len(self.n))}\n\n{table}"


def some_levels(stream: Stream, story: Story, r: int) -> list[str]:
    """Pick `r` of a story's levels, in alphabetical order."""
    return sorted(stream.shuffled(story.levels)[:r])


def one_way(
    stream: Stream,
    n: Sequence[int],
    *,
    gap: float = 1.0,
    noise: Sequence[float] = (),
    among: Sequence[Story] = STORIES,
) -> Groups:
    """Draw a story and its data.

    The true means lie within `gap` standard deviations of the story's. `noise` multiplies each
    group's standard deviation.
    """
    story = stream.pick(among)
    mean = [story.mean + stream.uniform(-gap, gap) * story.sd for _ in n]
    sample = stream.sample(n, mean, [story.sd * factor for factor in noise or [1.0] * len(n)])
    return Groups(
        story,
        some_levels(stream, story, len(n)),
        list(n),
        [round(mean, 1) for mean in sample.mean],
        [max(round(var, 1), 0.1) for var in sample.var],
    )


@dataclass(frozen=True)
class TwoWay:
    """A two-way study with `n` in every cell. `mean` has a list for each of the `rows`."""

    story: Story
    rows: list[str]
    columns: list[str]
    n: int
    mean: list[list[float]]
    mse: float

    @property
    def df(self) -> int:
        """The error degrees of freedom."""
        return len(self.rows) * len(self.columns) * (self.n - 1)

    @property
    def text(self) -> str:
        """The story, the cells' means and the MSE."""
        story = self.story
        rows = ([name, *means] for name, means in zip(self.rows, self.mean, strict=True))
        return (
            f"{story.crossing(len(self.rows), len(self.columns))} Each combination has {self.n} "
            f"{story.units}. The table gives their means, with a column for each {story.second}."
            f"\n\n{markdown_table([story.factor.capitalize(), *self.columns], rows)}\n\n"
            f"Assume one common variance. The MSE is {self.mse}."
        )


def two_way(stream: Stream, a: int, b: int, n: int, *, interaction: float = 0.0) -> TwoWay:
    """Draw a two-way study. Each cell's `interaction` is at most so many standard deviations.

    With none, the sample's own interaction is kept too small to be significant.
    """
    story = stream.pick(STORIES)
    first, second = ([stream.uniform(-1.2, 1.2) for _ in range(k)] for k in (a, b))
    reach = interaction or 0.25
    mean = [
        [round(story.mean + story.sd * (x + y + stream.uniform(-reach, reach)), 1) for y in second]
        for x in first
    ]
    mse = tenths(stream, 0.8 * story.sd * story.sd, 1.2 * story.sd * story.sd)
    return TwoWay(story, some_levels(stream, story, a), list(story.second_levels[:b]), n, mean, mse)


def p_value(stream: Stream, significant: bool) -> str:
    """Draw a p-value that is clearly on one side of 0.05."""
    thousandths = stream.pick(range(1, 41) if significant else range(70, 700))
    return f"{thousandths / 1000:.3f}"


def sizes(stream: Stream, r: int, least: int = 4, most: int = 10) -> list[int]:
    """Draw `r` group sizes that all differ."""
    return stream.shuffled(range(least, most + 1))[:r]


def tenths(stream: Stream, low: float, high: float) -> float:
    """Draw a number with one decimal place."""
    return round(stream.uniform(low, high), 1)


def in_words(items: Sequence[object]) -> str:
    """Join items as in a sentence: ``a, b and c``."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last
