"""What every explorer must do in every view, as far as that needs no browser."""

import base64
import io
import json
import re
import sys
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from urllib.parse import parse_qsl

import matplotlib as mpl
import numpy as np
import pytest
from PIL import Image

import hetanova_edu as he
from hetanova_edu.cli.commands.lecture import EXPLORERS
from hetanova_edu.explore import address
from hetanova_edu.explore.controls import slider
from hetanova_edu.explore.marks import WIDTH
from hetanova_edu.explore.state import State
from hetanova_edu.explore.views import still, worker
from hetanova_edu.explore.views.page import grid, html

every = pytest.mark.parametrize("name", EXPLORERS)


def test_the_lecture_and_the_gallery_hold_every_explorer():
    assert {*EXPLORERS, "Explorer"} == set(he.explore.__all__)
    for name in EXPLORERS:
        text = (Path(__file__).parents[2] / f"book/gallery/{name}.md").read_text(encoding="utf-8")
        assert f"he.explore.{name}()" in text


@every
def test_a_notebook_gets_a_still_picture_and_a_widget(name, monkeypatch):
    monkeypatch.delenv("HETANOVA_BOOK_BUILD", raising=False)
    (picture, about), (widget, _) = getattr(he.explore, name)()._outputs()
    assert np.asarray(Image.open(io.BytesIO(base64.b64decode(picture["image/png"])))).std() > 10
    assert len(about["image/png"]["alt"]) > 80
    assert "application/vnd.jupyter.widget-view+json" in widget
    assert "matplotlib.pyplot" not in sys.modules or not mpl.pyplot.get_fignums()


@every
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_both_ends_of_every_control_can_be_drawn_and_differ(name):
    start = getattr(he.explore, name)()._state
    for key, control in start.controls(start.settings).items():
        if control.kind == "entry":
            continue
        frames = [start.screen()["frame"]]
        for text in {*list(control.options.values())[:: max(len(control.options) - 1, 1)]}:
            state = getattr(he.explore, name)()._state
            state.move(key, text)
            frames.append(state.screen()["frame"])
        panels = [panel for frame in frames for panel in (frame.design, *frame.panels) if panel]
        marks = [mark for panel in panels for mark in panel.marks]
        assert not any("nan" in text for mark in marks for text in mark.texts)
        assert all(0 <= x <= WIDTH for mark in marks if mark.texts for x in mark.x)
        assert len(set(frames)) > 1 or key == "cell", key  # That only selects.


def test_presets_and_sliders_stay_in_step():
    explorer = he.explore.max_q()
    state = explorer._state

    def shown():
        return {each["label"]: each["value"] for each in state.screen()["controls"]}

    assert shown()["Preset"] == "Small groups noisy"
    state.move("var", "1")
    assert shown()["Preset"] == "(your own)"
    state.move("preset", "Equal sizes, one noisy")
    state.move("group", "10")
    assert (shown()["Groups"], shown()["Size n₁₀"]) == ("10", "10")
    state.move("groups", "2")
    state.move("group", "7")  # Sent before the screen knew that the group had gone.
    state.move("n", "20")
    assert explorer.sentence == he.explore.max_q((10, 20), (9, 1)).sentence


def test_a_slider_keeps_the_stop_that_it_started_on():
    state = he.explore.max_q(n=(9, 10, 20))._state
    state.move("n", "10")
    assert 9 in state.controls(state.settings)["n"].options


def test_curves_fill_in_one_setting_at_a_time_and_only_with_their_own_points():
    state = he.explore.max_q(n=(6, 11), var=(3, 1))._state

    def points():
        marks = state.screen()["frame"].panels[0].marks
        return next(len(mark.x) for mark in marks if mark.style.shape == "line")

    state.frame()
    assert (points(), state.screen()["unfinished"]) == (9, False)
    state.move("var", "4")
    assert (points(), state.screen()["unfinished"]) == (2, True)
    state.answer({})
    assert points() == 3
    state.move("n", "7")
    assert points() == 2


@every
def test_each_panel_can_stand_alone(name):
    function = getattr(he.explore, name)
    everything = function()._state.definition.panel_names
    assert all(f'``"{panel}"``' in function.__doc__ for panel in everything)
    for panel in everything:
        state = function(panels=[panel])._state
        frame = state.frame()
        assert [each.name for each in (frame.design, *frame.panels) if each] == [panel]
        assert frame.sentence.endswith(".")
        assert state.answer({"step": 1})["frame"].sentence == function().sentence


@pytest.mark.parametrize(
    ("name", "method", "others"),
    [
        ("max_q", "tukey", "Games|ootstrap|PB"),
        ("max_q", "games-howell", "Tukey|ootstrap|PB"),
        ("max_q", "pb-guarded", "Tukey|Games|Bootstrap"),
        ("power", "pb", "Tukey|Games"),
        ("factorial", "pb", "Tukey"),
        ("multipliers", "tukey", r"Bonf|Scheff|\b[BS]\b"),
    ],
)
def test_nothing_speaks_of_a_method_that_is_not_on_show(name, method, others):
    function = getattr(he.explore, name)
    frame = function(methods=[method])._state.frame()
    words = [frame.sentence, *(panel.description for panel in frame.panels)]
    words += [text for panel in frame.panels for mark in panel.marks for text in mark.texts]
    assert not re.search(others, " ".join(words))
    if method != "pb-guarded":  # Its numbers are those that it has beside the others.
        assert set(re.findall(r"\d\.\d+", frame.sentence)) <= set(
            re.findall(r"\d\.\d+", str(function()._state.frame()))
        )


def test_power_alone_does_not_give_the_error_rate_away():
    assert "erring" in he.explore.power().sentence
    assert "err" not in he.explore.power(panels="power").sentence


def test_a_pinned_curve_runs_along_the_same_cell_or_not_at_all():
    state = he.explore.factorial(n="all 5", var="all 1")._state
    state.answer({"pin": True})
    state.move("cell", state.controls(state.settings)["cell"].options[5])
    state.move("cell_var", "4")
    (_, slider), (pinned, own) = state._sweeps()
    assert own.axis == slider.axis
    assert own.change(pinned, 9).values("var") == (1, 1, 1, 1, 1, 9)
    state.move("shape", "2 × 2 × 2")
    assert "error" not in [panel.name for panel in state.screen()["pinned"].panels]


def test_a_pinned_copys_caption_changes_with_every_part_of_the_setting():
    for name in ("max_q", "power", "factorial"):
        state = getattr(he.explore, name)()._state
        start = state.settings
        caption = state.screen()["frame"].design.description
        for control in state.controls(start).values():
            others = [value for value in control.options if value != control.value]
            if others and not control.selects and control.kind != "switch":
                setting = control.change(start, others[0])
                assert state.definition.frame(setting).design.description != caption, control.name


def test_every_size_that_planning_names_is_a_stop():
    state = he.explore.planning()._state
    size, *others = state.definition.page_controls(state.settings)
    for setting in grid(others, state.settings):
        needed = state.definition.result(setting).needed
        assert needed in size.options
        assert needed in state.controls(setting)["n"].options


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2,5", 2.5),
        (" 1/4", 0.25),
        ("1e3", 1000),
        ("0,125", 0.125),
        ("1,250", "two ways"),
        ("4o", "not a number"),
        ("1/0", "not a number"),
        ("", "Type a number"),
        ("−1", "greater than zero"),
        ("nan", "greater than zero"),
        ("1e30", "between 1e-9 and 1e9"),
    ],
)
def test_a_typed_number_is_used_or_refused_in_its_own_box(text, expected):
    state = he.explore.max_q()._state
    refused = state.answer({"name": "var.2", "value": text})["refused"]
    if isinstance(expected, str):
        assert (refused["name"], state.settings.var) == ("var.2", (9, 4, 1))
        assert expected in refused["message"]
    else:
        assert (refused, state.settings.var) == (None, (9, expected, 1))


@every
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_whatever_is_typed_or_put_in_the_address_is_drawn_or_refused(name):
    state = getattr(he.explore, name)()._state
    start = state.settings
    for text in ("0", "-3", "2.5", "1e12", "inf", "nan", "x", "2,3,4", ""):
        for control in state.controls(start).values():
            if control.kind == "slider":
                state.settings = start
                json.dumps(state.answer({"name": control.name, "value": text}), allow_nan=False)
        for field in address.write(state):
            with suppress(he.InputError):
                address.read(state, start, {field: text})
                state.controls(state.settings)


def opening(state):
    record = {"name": state.definition.name, "setting": asdict(state.settings), **state.about()}
    return json.loads(json.dumps(record))


@every
def test_a_new_worker_carries_on_from_the_address_alone(name):
    state = getattr(he.explore, name)()._state
    first = opening(state)
    for key in state.controls(state.settings):
        if control := state.controls(state.settings).get(key):
            state.move(key, next(iter(control.options.values())))
            state.pinned = state.pinned or (state.settings if state.definition.design else None)
    worker._opened.cache_clear()
    screen = worker.answer(first, address.write(state), {"step": 0})
    reopened = worker._opened(json.dumps(first))[0]
    assert (reopened.settings, reopened.pinned) == (state.settings, state.pinned)
    assert (screen["frame"].sentence, screen["along"]) == (state.screen()["frame"][0], state.along)


def test_a_link_opens_max_q_on_the_readers_groups():
    n, var = (4, 9, 12, 30), (1 / 3, 2e-5, 1234567.25, 1)
    query = {name[6:]: text for name, text in parse_qsl(address.max_q_query(n, var, 0.01))}
    screen = worker.answer(opening(he.explore.max_q()._state), query, {"step": 0})
    assert screen["frame"].sentence == he.explore.max_q(n, var, alpha=0.01).sentence
    with pytest.raises(he.InputError, match="10 groups"):
        address.max_q_query([5] * 11, 1)


@every
def test_released_addresses_keep_their_meaning(name):
    """They name a control's option by its text, and a pinned frame by its place in the grid."""
    path = Path(__file__).with_name("released_controls.json")
    released = json.loads(path.read_text(encoding="utf-8"))[name]
    state = getattr(he.explore, name)()._state
    shown = (each.shown() for each in state.definition.page_controls(state.settings))
    now = {each["name"]: [each["value"], each["options"]] for each in shown}
    now.pop("preset", None)
    assert list(now) == list(released)
    for key, (value, options) in released.items():
        assert now[key][0] == value
        assert now[key][1] == options if state.definition.design else {*now[key][1]} >= {*options}


def test_every_explorer_cell_of_the_book_runs_in_a_new_kernel():
    for path in (Path(__file__).parents[2] / "book").glob("*.md"):
        for cell in re.findall(r"```\{code-cell\}.*?```", path.read_text("utf-8"), re.DOTALL):
            if re.search(r"^he\.explore\.", cell, re.MULTILINE):
                assert "import hetanova_edu as he" in cell, path.name


def test_the_still_picture_ignores_the_users_style():
    frame = he.explore.planning()._state.frame()
    first = still.png(frame)
    with mpl.rc_context({"font.size": 30, "lines.marker": "x", "figure.facecolor": "black"}):
        assert still.png(frame) == first


@pytest.mark.parametrize(
    ("name", "arguments"),
    [(name, {}) for name in EXPLORERS]
    + [
        ("max_q", {"n": (8, 9, 11, 13), "var": 2.5}),
        ("max_q", {"n": (8, 10, 20), "var": (3, 4, 1)}),
        ("power", {"n": (7, 9), "var": 2500}),
        ("factorial", {"shape": (2, 2, 2), "n": "all 10", "var": "mixed", "by": "C"}),
        ("factorial", {"n": [[3, 4], [5, 6]], "var": 1, "by": ["B", "A"]}),
        ("tukey_kramer", {"imbalance": 3, "variance_ratio": 25, "groups": 5}),
        ("multipliers", {"groups": 7, "contrasts": 66, "df": 12}),
    ],
)
def test_a_page_opens_on_the_arguments_and_holds_its_presets(name, arguments):
    state = getattr(he.explore, name)(**arguments)._state
    controls = {each.name: each for each in state.definition.page_controls(state.settings)}
    menu = controls.pop("preset", None)
    found = grid(list(controls.values()), state.settings)
    assert state.settings in found
    assert len(found) == len(set(found)) <= 3600
    assert all(
        menu.change(state.settings, value) in found for value in (menu.options if menu else ())
    )


def test_pages_of_one_build_compute_and_draw_a_setting_once(tmp_path, monkeypatch):
    monkeypatch.setenv("HETANOVA_FRAME_CACHE", str(tmp_path))
    state, computed = he.explore.planning()._state, []
    definition = replace(
        state.definition,
        page_controls=lambda s: [slider("n", s, "n", (10, 16, 20))],
        compute=lambda s: computed.append(s.n) or state.definition.compute(s),
    )
    first = html(State(definition, state.settings))
    definition = replace(definition, panels=dict.fromkeys(definition.panels))  # None can draw.
    assert html(State(definition, replace(state.settings, n=16), "power")) != first
    assert computed == [10, 16, 20]


def test_labels_stay_text(page):
    labels = ["</script><b>", r"$\bad{$", "$5-$10"]
    cells = he.Cells.from_summary(5, [1, 2, 4], var=1, levels={"price": labels})
    state = he.explore.bootstrap_draws(cells)._state
    assert "</script>" not in still.output("", state.frame())[0]["text/html"]
    page.set_content(html(state))
    assert labels[0] in page.locator("svg").first.get_attribute("aria-label")
    assert "$5-$10" in page.locator("svg").first.text_content()
    assert page.locator("b").count() == 0


def test_save_writes_the_present_picture(tmp_path):
    explorer = he.explore.planning()
    explorer.save(tmp_path / "before.png")
    explorer._state.move("n", "16")
    explorer.save(tmp_path / "after.png")
    assert (tmp_path / "before.png").read_bytes() != (tmp_path / "after.png").read_bytes()
    with pytest.raises(he.InputError, match="PNG"):
        explorer.save(tmp_path / "slide.pdf")


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("max_q", {"n": (5, 10)}, "one number for each"),
        ("max_q", {"n": (1, 5, 5)}, "at least 2.*group 1"),
        ("max_q", {"var": (1, 0, 1)}, "greater than zero"),
        ("max_q", {"n": [5] * 11, "var": 1}, "10 groups, not 11"),
        ("max_q", {"n": [[5, 5], [5, 5]], "var": 1}, "factorial"),
        ("power", {"n": [5] * 11, "var": 1}, "power can draw 10 groups"),
        ("max_q", {"panels": ["errors"]}, "Did you mean 'error'"),
        ("planning", {"panels": []}, "at least one of 'msd', 'power'"),
        ("power", {"methods": ["scheffe"]}, "'tukey', 'games-howell'"),
        ("max_q", {"panels": "bootstrap", "methods": "tukey"}, "needs 'pb'"),
        ("max_q", {"alpha": 5}, "0.01, 0.05 or 0.1"),
        ("interval_families", {"method": "Tukey"}, "Did you mean 'tukey'"),
        ("multipliers", {"df": 2.5}, "whole number"),
        ("tukey_kramer", {"variance_ratio": 0}, "from 0.04 to 25"),
        ("bootstrap_draws", {"cells": he.datasets.kfc()}, "Expected Cells"),
        ("bootstrap_draws", {"cells": he.Cells.from_summary(5, [1, 2], mse=1)}, "own variance"),
        ("factorial", {"n": [5, 5], "var": 1}, "two or three factors"),
        ("factorial", {"n": [[5, 5], [5]]}, "two or three factors"),
        ("factorial", {"shape": (3, 3)}, "no 3 × 3 design"),
        ("factorial", {"shape": (5, 5), "n": 5, "var": 1}, "24 cells"),
        ("factorial", {"shape": (2, 3), "n": [5, 5]}, "2 × 3 table"),
        ("factorial", {"var": "equal"}, "'all 1'"),
        ("factorial", {"by": "C"}, "not a factor"),
        ("planning", {"sd": 4000}, "units"),
    ],
)
def test_bad_arguments_are_explained(name, arguments, words):
    with pytest.raises(he.InputError, match=words):
        getattr(he.explore, name)(**arguments)
