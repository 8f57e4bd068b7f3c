"""Move an explorer's controls in a browser, and compare what is on screen with Python's frame."""

from dataclasses import replace

from playwright.sync_api import expect

import hetanova_edu as he
from hetanova_edu.explore.state import State

expect.set_options(timeout=120_000)

# For each picture: its description, its texts, and the outline of each line.
READ = """(root) => [...root.querySelectorAll("svg")].map((svg) => [
    svg.ariaLabel,
    [...svg.querySelectorAll("text")].map((text) => text.textContent),
    [...svg.querySelectorAll(".hx-marks [clip-path]:not([d*=V])")].map((p) => p.getAttribute("d")),
])"""


def drawn(panel):
    lines = [mark for mark in panel.marks if mark.style.shape == "line"]
    return [
        panel.description,
        [text for mark in panel.marks for text in mark.texts],
        ["M" + "L".join(map("{} {}".format, mark.x, mark.y)) for mark in lines],
    ]


def shows(root, frame, *, whole=True):
    """Wait for the sentence and descriptions and, if `whole`, for every text and line too."""
    expect(root.locator(".hx-sentence")).to_have_text(frame.sentence)
    parts = 3 if whole else 1
    expected = [drawn(panel)[:parts] for panel in (frame.design, *frame.panels) if panel]
    for _ in range(1200):
        seen = [picture[:parts] for picture in root.evaluate(READ)]
        if seen == expected:
            return
        root.page.wait_for_timeout(100)
    assert seen == expected


def move(root, control):
    """Move a control on by one option as a user would, by its name, and return the new value."""
    values = list(control.options)
    here = values.index(control.value)
    to = here + 1 if here + 1 < len(values) else here - 1
    name, text = {"name": control.label, "exact": True}, control.options[values[to]]
    if control.kind == "slider":
        slider = root.get_by_role("slider", **name)
        slider.press("ArrowRight" if to > here else "ArrowLeft")
        expect(slider).to_have_attribute("aria-valuetext", text)
    elif control.kind == "menu":
        root.get_by_role("combobox", **name).select_option(label=text)
    elif control.kind == "choice":
        root.get_by_role("radiogroup", **name).get_by_role("radio", name=text, exact=True).click()
    else:
        root.get_by_role("checkbox" if control.kind == "switch" else "button", **name).click()
    return values[to]


def type_in(root, label, text):
    box = root.get_by_role("textbox", name=label, exact=True)
    box.fill(text)
    box.press("Enter")
    return box


def drive_live(root, name):
    """Move every control of a running explorer, and the same ones of a twin in this process."""
    twin = getattr(he.explore, name)()._state
    shows(root, twin.frame())
    for key in twin.controls(twin.settings):
        control = twin.controls(twin.settings).get(key)
        if control is None or (control.kind == "entry" and key != "var.2"):
            continue
        if control.kind != "entry":
            twin.move(key, control.options[move(root, control)])
        elif root.locator(".hx-table").is_visible():
            type_in(root, control.label, "2.5")
            twin.move(key, "2.5")
        shows(root, twin.screen()["frame"].only(twin.shown), whole=False)
    shows(root, twin.frame())
    return twin


def drive_page(root, definition, settings):
    """Move every control of a built page."""
    controls = {each.name: each for each in definition.page_controls(settings)}
    along = definition.sweep
    for name in [None, *(name for name, each in controls.items() if each.kind != "hidden")]:
        if name:
            settings = controls[name].change(settings, move(root, controls[name]))
            now = {each.name: each.value for each in definition.page_controls(settings)}
            controls = {key: replace(each, value=now[key]) for key, each in controls.items()}
            along = name if controls[name].axis else along
        twin = State(
            replace(definition, controls=lambda _, found=controls: found.values()), settings
        )
        twin.definition.results.update(definition.results)
        twin.along = along
        shows(root, twin.frame())
        definition.results.update(twin.definition.results)


def with_few_frames(name, **shown):
    """Return an explorer whose page offers two options a control, and what two presets need."""
    state = getattr(he.explore, name)()._state
    definition, start, keep = state.definition, state.settings, {}
    for control in definition.page_controls(start):
        values = list(control.options)
        here = min(values.index(control.value), len(values) - 2)
        for value in values[here : here + 2]:
            for each in definition.page_controls(control.change(start, value)):
                keep.setdefault(each.name, set()).add(each.value)
    keep.get("preset", set()).discard("(your own)")

    def controls(settings):
        return [
            replace(c, options={v: text for v, text in c.options.items() if v in keep[c.name]})
            for c in definition.page_controls(settings)
        ]

    return he.explore.Explorer(replace(definition, page_controls=controls), start, **shown)


def keep_to(page, *prefixes):
    """Block every request that goes anywhere else, and return a list that collects them."""
    blocked = []

    def block(route):
        blocked.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith((*prefixes, "data:", "blob:")), block)
    return blocked


def fits(page):
    """Whether the controls, pictures and sentence are all on the screen, and do not overlap."""
    words = page.locator(".hx-projector .hx-words").bounding_box()
    last = page.locator(".hx-projector .hx-pictures svg").last.bounding_box()
    return last["y"] + last["height"] <= words["y"] and page.evaluate(
        """() => [...document.querySelectorAll(".hx-projector :is(.hx-body > *, svg, button)")]
        .every((part) => {
            const box = part.getBoundingClientRect();
            return box.bottom <= innerHeight && box.right <= innerWidth && box.top >= 0;
        })"""
    )
