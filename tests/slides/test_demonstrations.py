"""An explorer that is cut down for a slide."""

import pytest

from hetanova_edu import explore
from hetanova_edu.explore.views.page import grid
from hetanova_edu.slides import on_slide, percentages


def test_only_the_named_stops_are_computed_and_the_opening_one_is_kept():
    whole = explore.max_q((5, 10, 20), 1)
    state = on_slide(whole, preset=["Small groups noisy"], scale=[4])._state
    settings = grid(state.definition.page_controls(state.settings), state.settings)
    assert {(s.var, s.scale) for s in settings} == {
        (var, scale) for var in [(9, 4, 1), (1, 1, 1)] for scale in (1, 4)
    }
    assert whole._state.definition is not state.definition


def test_reading_a_rate_moves_nothing():
    families = explore.interval_families(2)
    assert percentages(families, groups=10)[0] > 0.5
    assert percentages(families)[0] == 0.05


@pytest.mark.parametrize(
    ("moves", "hint"), [({"group": 3}, "'groups'"), ({"method": "Tukee"}, "'Tukey'")]
)
def test_a_misspelt_control_or_option_is_refused(moves, hint):
    with pytest.raises(ValueError, match=f"Did you mean {hint}"):
        percentages(explore.interval_families(), **moves)
    with pytest.raises(ValueError, match=f"Did you mean {hint}"):
        on_slide(explore.interval_families(), **{name: [value] for name, value in moves.items()})
