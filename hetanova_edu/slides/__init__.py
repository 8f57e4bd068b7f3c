"""Turn the lectures in ``book/lectures/`` into slides, handouts and timed plans.

The names here are for the lectures' own cells.
"""

from hetanova_edu.slides.demonstrations import on_slide, percentages, said

__all__ = ["on_slide", "percentages", "said"]
