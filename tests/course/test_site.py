"""Every page of a built site, opened from disk with no network. `--site` names the real one."""

import re
import subprocess
import zipfile
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

from hetanova_edu.course.labels import Place, page_files
from hetanova_edu.course.sources import course_root

SMALL_BOOK = Path(__file__).with_name("small_book")
MOST_BYTES = 5_000_000

# What a reader would see of maths or markup that went wrong.
BROKEN_TEXT = r"""() => {
  const article = document.querySelector("article").cloneNode(true);
  const errors = [...article.querySelectorAll("mjx-merror, mjx-mtext[style*='red']")];
  const untouched = [...article.querySelectorAll(".math:not(:has(mjx-container))")];
  const found = [...errors, ...untouched].map(e => e.title || e.closest(".math").textContent);
  article.querySelectorAll("pre, code, script, style, .math").forEach(e => e.remove());
  const markup = /.{0,30}(\$\$|:::|\\[a-z]{2,}|\{[a-z:]+\}`).{0,30}/g;
  return found.concat(article.textContent.match(markup) ?? []);
}"""
BROKEN_PICTURES = """async () => {
  const images = [...document.querySelectorAll("article img")];
  await Promise.allSettled(images.map(image => image.decode()));
  return images.filter(i => !i.naturalWidth || !i.alt.trim()).map(i => i.src.slice(0, 200));
}"""
FRAME = "root => root.parentElement.querySelector('.hx-design').textContent + root.textContent"


def pytest_generate_tests(metafunc):
    if "name" in metafunc.fixturenames:
        root = course_root() if metafunc.config.getoption("site") else SMALL_BOOK
        metafunc.parametrize("name", page_files(root))


@pytest.fixture(scope="module")
def site(request, small_book, command, tmp_path_factory):
    if given := request.config.getoption("site"):
        return Path(given).resolve()
    out = tmp_path_factory.mktemp("out") / "my site"
    before = sorted(small_book.rglob("*"))
    subprocess.run(command(small_book, "book", "--out", out, "--no-open", "--strict"), check=True)
    assert sorted(small_book.rglob("*")) == before, "the build wrote among its sources"
    return out


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_the_top_of_the_site_opens_the_welcome_page(site, page):
    page.goto((site / "index.html").as_uri())
    page.wait_for_url("**/book/index.html")
    assert page.locator("article h1").is_visible()


def search(site, page, query):
    page.goto(f"{(site / 'search.html').as_uri()}?q={query}")
    page.locator("#search-count", has_text=".").wait_for()
    return [link.get_attribute("href") for link in page.locator("#search-hits a").all()]


def test_search_leads_to_the_section_that_answers(site, page, request):
    if request.config.getoption("site"):
        unequal = [hit.partition("#")[0] for hit in search(site, page, "unequal variances")]
        assert unequal[0] == "book/07-unequal-variances.html"
        assert "book/08-one-way-pb.html" in list(dict.fromkeys(unequal))[:7]
        assert search(site, page, "Scheffe")[0].startswith("book/04-scheffe.html#")
        hits = search(site, page, "Games-Howell")
        assert any(hit.startswith("book/glossary.html#term-Games") for hit in hits[:7])
    else:
        hits = search(site, page, "stores")
        assert any(hit.startswith("book/01-first.html#") for hit in hits)
    assert "\\" not in page.inner_text("#search-hits")
    for hit in hits:
        file, _, anchor = hit.partition("#")
        assert parsed(site / file).find(id=anchor)
    assert search(site, page, "zzzq") == []


def test_the_site_carries_the_package(site):
    (wheel,) = site.glob("package/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {"hetanova_edu/writing.py", "hetanova_edu/_course/_toc.yml"} < {*archive.namelist()}


def test_links_and_anchors_lead_somewhere(site, name):
    path = site / Place(name).html
    assert path.stat().st_size < MOST_BYTES
    broken = []
    for link in parsed(path).select("a[href]"):
        address = urlsplit(link["href"])
        if address.scheme in ("http", "https", "mailto", "data"):
            continue
        target = (path.parent / unquote(address.path)).resolve() if address.path else path
        if not (target.is_file() and site in target.parents) or (
            address.fragment and not parsed(target).find(id=unquote(address.fragment))
        ):
            broken.append(link["href"])
    assert broken == []


def test_page_works_offline_on_a_laptop_and_a_phone(site, name, page):
    failed = []
    page.route(re.compile("^(?!file:)"), lambda route: route.abort())
    page.on("requestfailed", lambda request: failed.append(request.url))
    page.on("pageerror", lambda error: failed.append(str(error)))
    page.goto((site / Place(name).html).as_uri())
    page.evaluate("MathJax.startup.promise")
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")

    assert page.evaluate(BROKEN_TEXT) == []
    assert page.evaluate(BROKEN_PICTURES) == []
    explorers = page.locator("article .hx-page").all()
    if name.startswith("gallery/") and name != "gallery/index":
        assert explorers
    for explorer in explorers:
        assert_controls_work(explorer)
    for width in (1366, 390):
        page.set_viewport_size({"width": width, "height": 800})
        page.wait_for_function(f"document.documentElement.scrollWidth <= {width}", timeout=10_000)
    assert failed == []


def assert_controls_work(explorer):
    explorer.locator(".hx-body").wait_for()
    controls = explorer.locator("input[type=range], select").all()
    assert controls
    for control in controls:
        start = control.input_value()
        frames = set()
        for key in ("Home", "End"):
            control.press(key)
            frames.add(explorer.locator(".hx-pictures").evaluate(FRAME))
        assert len(frames) == 2, f"dead control: {control.get_attribute('aria-label')}"
        if control.get_attribute("type") == "range":
            control.fill(start)
        else:
            control.select_option(start)


def test_a_page_with_code_offers_its_notebook(site, name, page):
    path = site / Place(name).html
    links = parsed(path).select("article a[download$='.ipynb']")
    assert len(links) == bool(parsed(path).select(".cell"))
    for link in links:
        page.goto(path.as_uri())
        with page.expect_download() as download:
            page.get_by_role("link", name=link.text).click()
        assert download.value.suggested_filename == Path(Place(name).notebook).name
        notebook = nbformat.read(download.value.path(), 4)
        html = parsed(path)
        assert html.select_one("article .cell_input").get_text().strip() in "".join(
            cell.source for cell in notebook.cells
        )
        text = "\n".join(cell.source for cell in notebook.cells)
        for number in html.select("article .caption-number"):
            assert f"**{number.get_text().strip()}" in text
        equations = [span.get_text().strip("()#") for span in html.select("article .eqno")]
        assert re.findall(r"\\tag\{(.+?)\}", text) == equations
