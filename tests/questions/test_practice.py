"""The practice pages in Chromium, opened from disk at a phone's width."""

import gzip
import json

import pytest

from hetanova_edu.questions import Choice, bundled, kit

pytestmark = pytest.mark.slow

NAME = "tukey-kramer-interval"


@pytest.fixture
def phone(browser, site):
    context = browser.new_context(viewport={"width": 360, "height": 700})
    context.set_default_timeout(120_000)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error.stack))
    context.route("**/*mathjax*/**", lambda route: route.abort())  # Practice must not wait for it.
    page.open = lambda name: page.goto((site / "book").as_uri() + f"/{name}")
    yield page
    context.close()
    assert not [error for error in errors if "practice.js" in error]


def answer(page, k, entry):
    form = page.locator("form.part").nth(k)
    if isinstance(entry, int):
        form.get_by_role("radio").nth(entry).check()
        form.locator(".check").click()
    else:
        form.get_by_role("textbox").fill(entry)
        form.get_by_role("textbox").press("Enter")
    return form.locator(".verdict").inner_text()


def answer_all(page, question):
    for k, part in enumerate(question.parts):
        is_choice = isinstance(part, Choice)
        entry = list(part.options).index(part.right) if is_choice else part.key.split(" ±")[0]
        assert answer(page, k, entry) == "✓ Right."


def test_a_miss_is_named_comes_back_and_is_then_mastered(phone):
    versions = bundled()[NAME].practice
    phone.open("03-tukey.html")
    phone.get_by_text("kinds of question on this chapter").click()
    part = versions[0].parts[0]
    assert "Type one number" in answer(phone, 0, "about 3")
    assert "0 of 4 mastered." in phone.inner_text("#progress")  # That was no try.
    assert kit.NO_ROOT_TWO in answer(phone, 0, str(part.diagnosed[kit.NO_ROOT_TWO].answer))
    assert "not one of the usual" in answer(phone, 0, "99")
    assert answer(phone, 0, f" {part.accepted.high}".replace(".", ",")) == "✓ Right."
    for button in ("Hint", "Solution"):
        phone.get_by_role("button", name=button).first.click()
    assert part.solution in phone.locator(".help").first.inner_text()
    assert phone.get_attribute(".help a", "href") == "../../book/03-tukey.html#tukey-multiplier"
    assert phone.is_visible("[data-table=q]")
    assert phone.evaluate("document.documentElement.scrollWidth") <= 360

    for expected in ("msd-and-letters", NAME):
        phone.click("#next")
        phone.wait_for_url(f"**#{expected}")
    phone.open("practice/review.html")
    phone.wait_for_url(f"**#{NAME}")
    answer_all(phone, versions[1])
    phone.click("#another")
    answer_all(phone, versions[2])
    assert phone.inner_text("#outcome") == "Mastered."
    phone.open("practice/index.html")
    assert "1 of 4 mastered" in phone.inner_text("#practice-pages")


@pytest.mark.parametrize(
    "storage",
    [
        "localStorage.setItem('hetanova-practice-1', '[')",
        "Object.defineProperty(window, 'localStorage', {get() { throw new Error(); }})",
    ],
)
def test_it_works_with_damaged_or_refused_storage(phone, storage):
    phone.add_init_script(storage)
    phone.open("practice/02-bonferroni.html#family-wise-error")
    versions = bundled()["family-wise-error"].practice
    assert answer(phone, 2, f"{100 * versions[0].parts[2].accepted.answer} %") == "✓ Right."
    phone.click("#another")
    answer_all(phone, versions[1])


def test_all_the_versions_together_are_under_a_megabyte(site):
    folder = site / "book" / "practice"
    files = [folder / "review.html", folder / "practice.js", *folder.glob("versions/*.js")]
    assert len(files) == 2 + len(bundled())
    assert sum(len(gzip.compress(path.read_bytes(), 6)) for path in files) < 1_000_000


def test_the_notebooks_have_the_tables_and_no_link_to_a_missing_page(site):
    def source(name):
        cells = json.loads((site / "notebooks" / f"{name}.ipynb").read_text("utf-8"))["cells"]
        return "".join("".join(cell["source"]) for cell in cells)

    assert "4.076" in source("tables")
    assert "review" not in source("03-tukey") + source("practice/index")
