"""Holm's method, and Benjamini and Hochberg's."""

from hetanova_edu.questions.kit import STORIES, Number, Question, Stream, Tables, in_words, show

FORMAT = 1

G = 6


def draw(stream: Stream, tables: Tables) -> Question | None:
    story = stream.pick(STORIES)
    # In ten-thousandths, so that α is 500 and every comparison is exact.
    ranges = [(5, 80), (40, 130), (80, 260), (150, 420), (250, 520), (400, 3000)]
    p = sorted(stream.pick(range(low, high)) for low, high in ranges)
    step_down = [x * (G - k) for k, x in enumerate(p)]
    if any(abs(x - 500) < 15 for x in step_down + p + [G * x for x in p]):
        return None
    if len(set(p)) < G or any(abs(G * x - 500 * (k + 1)) < 15 * (k + 1) for k, x in enumerate(p)):
        return None
    holm = next((k for k, x in enumerate(step_down) if x > 500), G)
    bh = max((k + 1 for k, x in enumerate(p) if G * x < 500 * (k + 1)), default=0)
    if not 0 < holm < G:
        return None
    shown = [f"{x / 10_000:.4f}" for x in p]
    adjusted = max(step_down[:3]) / 10_000
    unadjusted = sum(x < 500 for x in p)
    return Question(
        f"{story.opening(4)} These are the unadjusted p-values of its {G} planned tests:\n\n"
        f"{', '.join(stream.shuffled(shown))}",
        [
            Number(
                "How many hypotheses does Holm's method reject?",
                holm,
                {
                    "That is Bonferroni's count. Holm's threshold rises at each step.": sum(
                        G * x < 500 for x in p
                    ),
                    "That is the count with no adjustment.": unadjusted,
                },
                hint="Compare the k-th smallest p-value with 0.05/(g − k + 1). Stop at the first "
                "that is too large.",
                solution=f"In order, they are {in_words(shown)}. The first to exceed its "
                "threshold is "
                f"number {holm + 1}: {shown[holm]} > 0.05/{G - holm} = {show(0.05 / (G - holm))}. "
                f"So {holm} "
                f"{'is' if holm == 1 else 'are'} rejected.",
                section="holm",
            ),
            Number(
                f"Find Holm's adjusted p-value for the test with p = {shown[2]}.",
                adjusted,
                {
                    "That is Bonferroni's. The k-th smallest is multiplied by g − k + 1.": G
                    * p[2]
                    / 10_000,
                    "The factor is g − k + 1, not g − k.": (G - 3) * p[2] / 10_000,
                },
                hint="Multiply the k-th smallest by g − k + 1. If an earlier adjusted p-value "
                "is larger, use that instead.",
                solution="It is the third smallest. Take the largest of "
                f"{in_words([f'{G - k} × {shown[k]}' for k in range(3)])}, which is "
                f"{show(adjusted)}.",
                section="holm",
            ),
            Number(
                "How many hypotheses does the Benjamini–Hochberg method reject, at a false "
                "discovery rate of 0.05?",
                bh,
                {"That is Holm's count. These thresholds are k × 0.05/g.": holm},
                hint="Find the last p-value, in order, that is below k × 0.05/g. Reject it and "
                "all smaller ones.",
                solution="The thresholds are "
                f"{in_words([show(0.05 * (k + 1) / G) for k in range(G)])}. "
                f"The last p-value below its threshold is number {bh}, {shown[bh - 1]}. So {bh} "
                "are rejected.",
                section="false-discovery-rate",
            ),
        ],
    )
