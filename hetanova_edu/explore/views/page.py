"""An explorer on a built page: a frame for every combination of a few controls, as marks."""

import base64
import gzip
import hashlib
import json
import os
import pickle
import random
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from hetanova_edu.explore.controls import Control, Setting
from hetanova_edu.explore.definition import Definition
from hetanova_edu.explore.selection import Selection
from hetanova_edu.explore.state import State
from hetanova_edu.explore.views import asset

BATCH = 20  # Results that one page computes at a time, when several pages need the same ones.
SCRIPTS = "draw.js", "controls.js", "explorer.js", "requests.js", "stored.js", "page.js"


def html(state: State) -> str:
    """Return the explorer with its data, script and style, so that it needs no other file."""
    definition, start = state.definition, state.settings
    controls = definition.page_controls(start)
    varied = [each for each in controls if each.name != "preset"]
    settings, axes = grid(varied, start), [each for each in varied if each.axis]
    # The frames depend on the grid alone: not on where a page starts in it, nor on what it shows.
    key = _digest([definition.name, [each.name for each in axes], settings])
    frames = _shared(key, partial(_frames, definition, settings, axes))
    fewer = state.steps[:-1]
    sentences = _shared(_digest([key, fewer]), partial(_sentences, definition, settings, fewer))
    about = state.about()
    page = {
        "about": about,
        "opening": {"name": definition.name, "setting": asdict(start), "steps": about["steps"]},
        "controls": [each.shown() for each in controls],
        "along": state.along if state.along in (c.name for c in axes) else definition.sweep,
        "axes": [each.name for each in axes],
        "presets": _presets(definition, controls, settings),
        "frames": key,
    }
    texts = json.dumps(page).replace("<", "\\u003c"), frames, sentences
    data = "".join(f'<script type="text/plain">{text}</script>' for text in texts)
    return (
        f'<div class="hx hx-page" data-name="{definition.name}">'
        f"<noscript>{escape(definition.words(start, state.shown))}</noscript>{data}</div>"
        f'<style>{asset("explorer.css")}</style><script type="module">{asset(*SCRIPTS)}</script>'
    )


def grid(controls: Sequence[Control], start: Setting) -> list[Setting]:
    """Return the settings of every combination of options, the last control varying fastest."""
    found = [start]
    for control in controls:
        found = [control.change(each, value) for each in found for value in control.options]
    return found


def _frames(definition: Definition, settings: Sequence[Setting], axes: Sequence[Control]) -> str:
    """Compute and draw every frame, and its curves against each slider that has an axis."""
    _compute(definition, settings)
    frames = []
    for each in settings:
        here = {c.name: c for c in definition.page_controls(each)} if axes else {}
        sliders = [replace(here[c.name], options=c.options) for c in axes]
        frames.append((definition.frame(each), *(definition.draw_curves(each, c) for c in sliders)))
    return _packed(tuple(frames))


def _sentences(
    definition: Definition, settings: Sequence[Setting], steps: Sequence[Selection]
) -> str:
    """Word every frame for each step that shows less than all."""
    if steps:
        _compute(definition, settings)
    return _packed(tuple(tuple(definition.words(s, shown) for s in settings) for shown in steps))


def _presets(
    definition: Definition, controls: Sequence[Control], settings: Sequence[Setting]
) -> dict[str, dict[str, str]]:
    """Return the text that each preset gives to each control that it sets."""
    presets = {}
    for menu in (each for each in controls if each.name == "preset"):
        for value, text in menu.options.items():
            # It sets those controls that end up alike from opposite corners of the grid.
            ends = (definition.page_controls(menu.change(settings[i], value)) for i in (0, -1))
            alike = (a for a, b in zip(*ends, strict=True) if a.value == b.value)
            presets[text] = {each.name: each.options[each.value] for each in alike}
    return presets


def _packed(items: tuple[Any, ...]) -> str:
    text = json.dumps(_without_repeats(items, {}), separators=(",", ":"), ensure_ascii=False)
    return base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode("ascii")


def _without_repeats(item: Any, seen: dict[Any, int]) -> Any:
    """Write a tuple out once, and afterwards as ``{"": its number}``. stored.js undoes this."""
    if not isinstance(item, tuple) or (len(item) < 4 and all(type(x) is int for x in item)):
        return item
    if item in seen:
        return {"": seen[item]}
    written = [_without_repeats(part, seen) for part in item]
    seen[item] = len(seen)
    return written


def _compute(definition: Definition, settings: Sequence[Setting]) -> None:
    """Fill in the results. Pages that run side by side take batches in different orders."""
    studies = list(dict.fromkeys(map(definition.study, settings)))
    batches = [studies[first : first + BATCH] for first in range(0, len(studies), BATCH)]
    for batch in random.Random().sample(batches, len(batches)):
        results = _shared(_digest([definition.name, batch]), partial(_results, definition, batch))
        definition.results.update(zip(batch, results, strict=True))


def _results(definition: Definition, studies: Sequence[Any]) -> list[Any]:
    known = definition.results
    return [known[each] if each in known else definition.compute(each) for each in studies]


def _digest(key: object) -> str:
    """Name what is computed from `key`. As a setting, 9.0 is the same as 9."""
    return hashlib.sha256(re.sub(r"(?<=\d)\.0\b", "", repr(key)).encode()).hexdigest()


def _shared(name: str, make: Callable[[], Any]) -> Any:
    """Return what `make` does, from the build's own temporary folder if another page has it."""
    folder = os.environ.get("HETANOVA_FRAME_CACHE")
    if not folder:
        return make()
    path = Path(folder, name)
    with suppress(OSError):
        return pickle.loads(path.read_bytes())
    made = make()
    # A file appears whole or not at all. A failure to write it costs only time.
    with suppress(OSError):
        with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
            pickle.dump(made, draft)
        Path(draft.name).replace(path)
    return made
