"""The explorers on built pages, in a real browser with no kernel and no network."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect
from screens import drive_live, drive_page, fits, keep_to, shows, type_in, with_few_frames

import hetanova_edu as he
from hetanova_edu.cli.commands.lecture import EXPLORERS
from hetanova_edu.course.build import build
from hetanova_edu.course.sources import course_root
from hetanova_edu.explore.address import max_q_query

# Every explorer, with fewer frames than the book's, which take minutes to compute.
PAGE = f"""---
file_format: mystnb
kernelspec: {{name: python3}}
---

# Page

```{{code-cell}} python
import runpy
make = runpy.run_path({str(Path(__file__).with_name("screens.py"))!r})["with_few_frames"]
```
""" + "".join(f"\n```{{code-cell}} python\nmake({name!r})\n```\n" for name in EXPLORERS)
# One explorer that shows less, amid text with answers that fold away.
TEXT = 30 * "\nA question.\n\n:::{answer}\nIts reply.\n:::\n"
CHAPTER = f"""{PAGE[: PAGE.index("make('max_q')")]}make("max_q", panels="error", methods="tukey")
```

## Below
{TEXT}
[Onward](next.md)
""".replace("# Page\n", f"# Chapter\n\n## Above\n{TEXT}\n## Picture\n")


@pytest.fixture(scope="module")
def site(chromium, tmp_path_factory):
    root = tmp_path_factory.mktemp("book")
    shutil.copy(course_root() / "_config.yml", root)
    shutil.copytree(course_root() / "book" / "_static", root / "book" / "_static")
    (root / "book" / "references.bib").touch()
    (root / "book" / "index.md").write_text(PAGE, encoding="utf-8")
    (root / "book" / "next.md").write_text("# Next\n", encoding="utf-8")
    (root / "book" / "chapter.md").write_text(CHAPTER, encoding="utf-8")
    contents = "format: jb-book\nroot: book/index\nchapters:\n"
    contents += "- file: book/next\n- file: book/chapter\n"
    (root / "_toc.yml").write_text(contents, encoding="utf-8")
    return build(root, tmp_path_factory.mktemp("site"), "html")


@pytest.fixture(scope="module")
def address(site):
    return (site / "book" / "index.html").as_uri()


@pytest.fixture(scope="module")
def chapter(site):
    return (site / "book" / "chapter.html").as_uri()


def explorer(page, name):
    return page.locator(".hx").nth(EXPLORERS.index(name))


def test_every_control_shows_pythons_numbers(address, page):
    blocked = keep_to(page, "file:")
    page.goto(address)
    for name in EXPLORERS:
        state = with_few_frames(name)._state
        drive_page(explorer(page, name), state.definition, state.settings)
    assert page.url.startswith(address)  # The theme's arrow keys turn the page, if they reach it.
    assert not blocked


@pytest.mark.parametrize("name", EXPLORERS)
def test_the_real_gallery(name, request):
    site = request.config.getoption("--site")
    if not site:
        pytest.skip("give --site the built book")
    path, page = Path(site, "book", "gallery", f"{name}.html"), request.getfixturevalue("page")
    assert path.stat().st_size < 3e6
    page.goto(path.resolve().as_uri())
    state = getattr(he.explore, name)()._state
    drive_page(page.locator(".hx"), state.definition, state.settings)


def test_the_address_holds_the_setting_and_the_pin(address, page):
    page.goto(address)
    root = explorer(page, "max_q")
    root.get_by_role("button", name="Pin").click()
    root.get_by_label("Preset").select_option("Large groups noisy")
    root.get_by_label("Size n₁").press("ArrowRight")
    expect(root.locator("option:checked")).to_have_text("(your own)")
    page.wait_for_url("**max_q.n=7**")
    page.goto(f"{page.url}&max_q.scale=nonsense&planning.pin=99999")
    now = he.explore.max_q((7, 10, 20), (1, 4, 9))
    expect(root.locator(".hx-sentence")).to_have_text(now.sentence)
    expect(root.locator(".hx-remark")).to_contain_text("Sizes 5, 10, 20; variances 9, 4, 1")
    expect(explorer(page, "planning")).to_contain_text("With 10 in each")

    # The axis still holds the pinned error rate of Tukey–Kramer, and both stand at their values.
    *dots, grid = root.locator(".hx-pictures svg").first.evaluate(
        """(svg) => {
            const dots = [".hx-faint", ".hx-marks"].map((layer) => {
                const dot = svg.querySelector(`${layer} path[d*=a]`).getBBox();
                return dot.y + dot.height / 2;
            });
            const ticks = [...svg.querySelectorAll("[text-anchor=end] text")];
            const grid = ticks.filter((text) => /^[0-9]+%$/.test(text.textContent));
            const place = (text) => [parseFloat(text.textContent), +text.getAttribute("y")];
            return [...dots, grid.map(place)];
        }"""
    )
    (low, bottom), (high, top) = grid[0], grid[-1]
    for y, twin in zip(dots, [he.explore.max_q(), now], strict=True):
        rate = 100 * twin._state.definition.result(twin._state.settings).rates["tukey"].value
        assert low + (y - bottom) / (top - bottom) * (high - low) == pytest.approx(rate, abs=0.3)
        assert rate < high


def test_a_lecturer_adds_curves_and_then_panels(chapter, page):
    page.goto(chapter)
    root, twin = page.locator(".hx"), with_few_frames("max_q", panels="error", methods="tukey")
    state = twin._state
    state.definition = replace(state.definition, controls=state.definition.page_controls)
    expect(root.locator("svg")).to_have_count(1)
    assert not re.search("Games|ootstrap|PB", root.inner_text().replace("Add Games", ""))
    for step, text in enumerate(["Add Games–Howell", "Add Bootstrap", "Show all", "Show less"]):
        state.step = step
        shows(root, state.frame())
        root.get_by_role("button", name=text).click()
    expect(root.locator("svg")).to_have_count(1)

    root.get_by_role("button", name="More controls").click()
    expect(root.locator(".hx-notice")).to_contain_text("hetanova book")
    page.goto(f"{chapter}?{max_q_query((4, 9), 1)}")
    expect(root.locator(".hx-trouble")).to_contain_text("This is not the setting in the link")
    expect(root.locator(".hx-sentence")).to_be_hidden()


@pytest.mark.slow
def test_history_and_links_keep_the_setting_and_the_readers_place(chapter, page):
    page.emulate_media(reduced_motion="reduce")
    page.goto(chapter)
    root = page.locator(".hx")
    sentence, first = root.locator(".hx-sentence"), root.locator(".hx-sentence").text_content()
    page.locator(".bd-toc").get_by_role("link", name="Above").click()
    root.get_by_label("Preset").select_option("Large groups noisy")
    page.wait_for_url("**max_q.var=1**#above")
    second, shared = sentence.text_content(), page.url
    page.go_back()
    expect(sentence).to_have_text(first)
    page.go_forward()
    expect(sentence).to_have_text(second)

    folds = page.locator("article details:not(.hx-tries)")
    for fold in folds.all()[-5:]:
        fold.locator("summary").click()
    page.get_by_role("link", name="Onward").click()
    page.wait_for_url("**next.html")
    for again in (page.go_back, page.reload):
        again()
        expect(sentence).to_have_text(second)
        expect(page.get_by_text("Its reply.").last).to_be_in_viewport()

    other = page.context.new_page()
    other.goto(shared)
    expect(other.locator(".hx-sentence")).to_be_in_viewport()


def test_on_a_dark_phone_the_sliders_stay_in_reach_and_a_track_only_scrolls(chapter, browser):
    with browser.new_context(
        viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True
    ) as phone:
        page = phone.new_page()
        page.emulate_media(color_scheme="dark")
        page.goto(f"{chapter}?max_q.step=3")
        slider, touch = page.get_by_role("slider", name="Size n₁"), phone.new_cdp_session(page)
        expect(slider).to_be_in_viewport()

        def swipe(share, dx, dy):
            box = slider.bounding_box()
            x, y = box["x"] + share * box["width"], box["y"] + box["height"] / 2
            for step, kind in enumerate(["touchStart", *["touchMove"] * 8, "touchEnd"]):
                points = [] if kind == "touchEnd" else [{"x": x + step * dx, "y": y + step * dy}]
                touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        before = page.evaluate("scrollY")
        swipe(0.1, 25, 0)  # The thumb is there, and still moves.
        expect(slider).to_have_attribute("aria-valuetext", "7")
        swipe(0.3, 0, 8)
        page.wait_for_function(f"scrollY < {before}")
        expect(slider).to_have_attribute("aria-valuetext", "7")
        expect(page.locator("#pst-back-to-top")).to_have_count(0)
        heights, sizes = page.locator(".hx").evaluate(
            """(root) => [
            [...root.querySelectorAll("select, button, [type=range], .hx-switch, summary")]
                .map((control) => control.offsetHeight).filter(Boolean),
            [...root.querySelectorAll("text, .hx-label, .hx-value, button, .hx-words *")]
                .map((text) =>
                parseFloat(getComputedStyle(text).fontSize) * (text.getScreenCTM?.().a ?? 1)),
            ]"""
        )
        assert min(heights) >= 44
        assert min(sizes) >= 12
        expect(page.locator(".hx")).to_have_css("background-color", "rgb(22, 25, 30)")
        expect(page.locator(".hx svg text").first).to_have_css("fill", "rgb(232, 234, 237)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        for picture in page.locator(".hx-pictures svg").all():
            picture.evaluate("svg => svg.scrollIntoView({block: 'center', behavior: 'instant'})")
            for each in page.get_by_role("slider").all():
                expect(each).to_be_in_viewport(ratio=1)


@pytest.fixture(scope="module")
def served(runtime, site, serve_folder):
    return f"{serve_folder(site)}book/"


@pytest.mark.slow
def test_the_worker_gives_cpythons_numbers_for_every_control(served, page):
    blocked = keep_to(page, served.removesuffix("book/"))
    page.goto(f"{served}index.html")
    for name in EXPLORERS:
        root = explorer(page, name)
        root.get_by_role("button", name="More controls").press("Enter")
        expect(root.get_by_role("textbox").first).to_be_visible()
        drive_live(root, name)
    assert not blocked


@pytest.mark.slow
def test_a_readers_own_design_is_typed_linked_and_reopened(served, page):
    asked = []
    page.context.on("request", lambda request: asked.append(request.url))
    page.goto(f"{served}chapter.html?max_q.n=7&max_q.pin=0&max_q.step=3")
    root = page.locator(".hx")
    sentence, pinned = root.locator(".hx-sentence"), root.locator(".hx-remark").text_content()
    assert not [url for url in asked if "/python/" in url]
    root.get_by_role("button", name=re.compile(r"More controls \(\d+ MB\)")).click()
    expect(root.get_by_role("textbox", name="Size n₁", exact=True)).to_have_value("7")
    expect(root.locator(".hx-remark")).to_have_text(pinned)

    for label, text in [("Groups, typed", "4"), ("Size n₂", "9"), ("Variance σ₄²", "2,5")]:
        type_in(root, label, text)
    own = he.explore.max_q((7, 9, 20, 20), (9, 4, 1, 2.5))
    for label, text, words in [
        ("Size n₃", "1o", "“1o” is not a number. The picture still uses 20."),
        ("Size n₄", "5000", "at most 1,000"),
        ("Groups, typed", "11", "at most 10"),
    ]:
        box = type_in(root, label, text)
        expect(root.locator(".hx-problems")).to_contain_text(words)
        expect(box).to_have_attribute("aria-invalid", "true")
        expect(box).to_have_value(text)
    expect(sentence).to_have_text(own.sentence)
    type_in(root, "Size n₃", "20")
    expect(root.locator(".hx-problems")).not_to_contain_text("1o")

    page.wait_for_url("**max_q.n=7,9,20,20&max_q.var=9,4,1,2.5**")
    page.reload()
    expect(sentence).to_have_text(own.sentence)
    expect(root.locator(".hx-remark")).to_have_text(pinned)
    page.locator(".bd-toc").get_by_role("link", name="Picture").click()
    type_in(root, "Size n₁", "3")
    page.wait_for_url("**max_q.n=3,9,**")
    page.go_back()
    expect(sentence).to_have_text(own.sentence)

    page.goto(f"{served}chapter.html?max_q.full=1&max_q.n=1,5&max_q.var=1")
    expect(root.locator(".hx-trouble")).to_contain_text("n must be at least 2")


def test_play_adds_draws_and_experiments(address, page):
    page.goto(address)
    for name, last in (("bootstrap_draws", "Draw 2 adds"), ("interval_families", "of 40 families")):
        explorer(page, name).get_by_role("button", name="Play").click()
        expect(explorer(page, name)).to_contain_text(last)
        expect(explorer(page, name).get_by_role("button", name="Play")).to_be_visible()


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_a_move_is_drawn_at_once_and_eases_unless_asked_not_to(chapter, page, motion):
    page.emulate_media(reduced_motion=motion)
    page.goto(f"{chapter}?max_q.step=3")
    before, at_once, later = (
        explorer(page, "max_q")
        .get_by_label("Variance σ₁²")
        .evaluate(
            """async (slider) => {
            const tukey = slider.closest(".hx").querySelectorAll(".hx-pictures svg")[2];
            const look = () => tukey.querySelector("[d*=V]").outerHTML;
            const before = look(), now = performance.now(), clock = performance.now;
            performance.now = () => now;  // However slow the machine is.
            slider.value = 0;
            slider.dispatchEvent(new Event("input", {bubbles: true}));
            const atOnce = look();
            performance.now = clock;
            await new Promise((done) => setTimeout(() => requestAnimationFrame(done), 400));
            return [before, atOnce, look()];
        }"""
        )
    )
    assert before not in (at_once, later)
    assert (at_once == later) == (motion == "reduce")


def test_full_screen_fills_the_projector(chapter, page):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(f"{chapter}?max_q.step=3")
    explorer(page, "max_q").get_by_role("button", name="Full screen").click()
    expect(page.locator(".hx-projector")).to_be_visible()
    assert fits(page)
    assert page.locator(".hx-projector .hx-pictures").bounding_box()["width"] > 0.6 * 1280
