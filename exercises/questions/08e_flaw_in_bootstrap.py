"""Find the flaw in a bootstrap."""

from hetanova_edu.questions.kit import Choice, Question, Stream, Tables, one_way, sizes

FORMAT = 1


def draw(stream: Stream, tables: Tables) -> Question:
    groups = one_way(stream, sizes(stream, 3), noise=stream.shuffled([0.6, 1.0, 1.7]))
    count = stream.pick([999, 1999, 4999, 9999])
    k = 19 * (count + 1) // 20
    # For each step: the right way, a wrong way, and what is wrong with that.
    steps = [
        (
            "For each group, draw a mean ȳ* = Z × √v, where v = s²/n.",
            "For each group, draw a mean ȳ* = ȳ + Z × √v, where v = s²/n.",
            "The drawn means must be centred on zero. Otherwise the observed differences get "
            "into max-q, and the multiplier is too large.",
        ),
        (
            "For each group, set v* = v × χ²/(n − 1), with a new χ² on n − 1 df.",
            "For each group, set v* = v, its observed value.",
            "The variances must be drawn too. Otherwise they count as known, and the multiplier "
            "is too small.",
        ),
        (
            "Find each pair's |t| from ȳ* and v*, and keep the largest of the three.",
            "Find each pair's |t| from ȳ* and v*, and keep the average of the three.",
            "Every interval is correct only when the worst one is, so keep the largest.",
        ),
        (
            f"Repeat {count} times, sort from the smallest, and use number {k} as the multiplier.",
            f"Repeat {count} times, sort from the smallest, and use number {k}, divided by √2, "
            "as the multiplier.",
            "Max-q is on the scale of t already. Only the tabled q needs the √2.",
        ),
    ]
    flaw = stream.pick(range(5))
    listed = "\n".join(f"{i + 1}. {step[1 if i == flaw else 0]}" for i, step in enumerate(steps))
    options = {
        "Step 1": "That step is right: the drawn means are centred on zero.",
        "Step 2": "That step is right: each draw has variances of its own.",
        "Step 3": "That step is right: the family needs the largest |t|.",
        "Step 4": "That step is right: it takes the 95% point as it stands.",
        "No step is wrong.": "One step is wrong. Check the centre, the variances, the maximum "
        "and the scale.",
    }
    return Question(
        f"{groups.separate}\n\nA student describes the parametric bootstrap for simultaneous 95% "
        f"intervals for all pairs. Each Z is a new standard normal.\n\n{listed}",
        [
            Choice(
                "Which step is wrong, if any?",
                list(options)[flaw],
                options,
                hint="A draw imitates the whole study, in a world where the true means are equal.",
                solution=steps[flaw][2]
                if flaw < 4
                else "Means are drawn around zero, variances are drawn too, the largest |t| is "
                f"kept, and {k} is 0.95 × {count + 1}.",
                section="pb-draw" if flaw < 2 else "pb-max-q",
                points=2,
            )
        ],
    )
