"""A critical value and a p-value from sorted draws."""

from hetanova_edu.questions.kit import (
    ROOT_TWO,
    STORIES,
    Choice,
    Number,
    Question,
    Stream,
    Tables,
    show,
)

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question | None:
    story = stream.pick(STORIES)
    count = stream.pick([99, 119, 139, 159])
    hundredths = [stream.pick(range(215, 245))]
    for k in range(11):  # The gaps widen in the tail.
        hundredths.append(hundredths[-1] + stream.pick(range(5 + k, 10 + 3 * k)))
    top = [each / 100 for each in hundredths]
    k, beyond = 19 * (count + 1) // 20, stream.pick(range(1, 11))
    place = k - (count - 11)
    critical = top[place]
    observed = (hundredths[11 - beyond] + hundredths[12 - beyond]) // 2 / 100
    p = (1 + beyond) / (1 + count)
    if 1 + beyond == (count + 1) // 20:
        return None  # The p-value would be exactly α.
    yes, no = "Yes", "No"
    return Question(
        f"{story.opening(3)} All pairs are compared by the parametric bootstrap, with only "
        f"L = {count} draws. These are the 12 largest values of max-q:\n\n"
        f"{', '.join(f'{each:.2f}' for each in top)}\n\nOne pair has an observed |t| of "
        f"{observed:.2f}.",
        [
            Number(
                "Find the multiplier for simultaneous 95% intervals.",
                critical,
                {
                    "This is one place too low. The rank is 0.95 × (L + 1).": top[place - 1],
                    "This is one place too high. The last value listed has rank L.": top[place + 1],
                    "Max-q is on the scale of t already. Do not divide it by √2.": critical
                    / ROOT_TWO,
                },
                hint="Take the k-th smallest draw, where k = 0.95 × (L + 1).",
                solution=f"k = 0.95 × {count + 1} = {k}. The last value has rank {count}, so count "
                f"{count - k} places back from it, to {critical:.2f}.",
                section="pb-max-q",
            ),
            Number(
                "Find the pair's adjusted p-value.",
                p,
                {
                    "Add 1 to both counts, for the observed data.": beyond / count,
                    "Divide by all the draws, not only those listed.": (1 + beyond) / 13,
                },
                hint="p = (1 + number of draws at or above |t|)/(1 + L).",
                solution=f"The number of draws at or above {observed:.2f} is {beyond}, so "
                f"p = (1 + {beyond})/(1 + {count}) = {show(p)}.",
                section="pb-max-q",
            ),
            Choice(
                "Does the pair's interval exclude zero?",
                yes if observed > critical else no,
                {
                    yes: "That needs |t| to exceed the multiplier.",
                    no: "Its |t| exceeds the multiplier, so the estimate exceeds its margin.",
                    "The estimate and its SE are needed to tell.": "Their ratio, |t|, is enough.",
                },
                hint="Compare |t| with the multiplier, or the adjusted p-value with 0.05.",
                solution=f"|t| = {observed:.2f} is {'above' if observed > critical else 'below'} "
                "the "
                f"multiplier, {critical:.2f}. The p-value, {show(p)}, agrees.",
                section="pb-max-q",
                builds_on="a",
            ),
        ],
    )
