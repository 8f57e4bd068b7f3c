"""The calculator in Chromium, on Pyodide, against CPython. `--site` names the real page."""

import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from hetanova_edu.browser.calculator.calculation import calculate
from hetanova_edu.browser.calculator.script import script, style
from hetanova_edu.datasets import AIRPLANE_WING, KFC
from hetanova_edu.methods import METHODS

PAGE = """<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><style>{}</style><div id="calculator"></div>
<script src="python.js"></script><script src="calculator.js"></script>"""
CALL = """(request) => hetanovaPython.open(document.body)
    .call("hetanova_edu.browser.calculator.calculation:calculate", ...request)"""
BLOCKS = "block,trt,y\n" + "\n".join(
    f"{block},{trt},{y}"
    for block, row in enumerate([(10, 12, 13), (20, 21, 24), (30, 33, 34), (40, 42, 43)])
    for trt, y in zip("abc", row, strict=True)
)


@pytest.fixture
def address(request, python_site, serve_folder):
    if site := request.config.getoption("site"):
        return serve_folder(Path(site).resolve()) + "book/calculator.html"
    folder, address = python_site
    (folder / "calculator.js").write_text(script(), encoding="utf-8")
    (folder / "calculator.html").write_text(PAGE.format(style()), encoding="utf-8")
    return address + "calculator.html"


def words(html):
    return BeautifulSoup(html, "html.parser").get_text(" ").split()


def settled(page):
    page.wait_for_selector("#calculator[aria-busy=false]")
    return page.locator("[data-part=result]")


def test_what_cannot_be_read_is_refused_before_any_download(page, address):
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto(address)
    page.get_by_label("Choose a CSV file").check()
    refusals = {b"PK\x03\x04": "paste", b"\xd0\xcf\x11\xe0": "paste", b"1,2\n" * 300_000: "1 MB"}
    for content, advice in refusals.items():
        file = {"name": "data.csv", "mimeType": "text/csv", "buffer": content}
        page.locator("#calculator input[type=file]").set_input_files(file)
        expect(page.locator("[data-part=problem]")).to_contain_text(advice)
    assert [url for url in fetched if "/python/" in url] == []


@pytest.mark.slow
def test_a_phones_reader_gets_cpythons_numbers_by_keyboard(page, address):
    errors, fetched = [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.context.on("request", lambda request: fetched.append(request))
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(address)
    page.get_by_role("button", name="Load an example").press("Enter")
    paragraph = settled(page).locator(".calculator-paragraph")
    example = page.locator("#calculator textarea").input_value()
    expected = BeautifulSoup(calculate({"text": example}, {})["result"], "html.parser")
    expect(paragraph).to_have_text(expected.select_one(".calculator-paragraph").text)
    assert page.locator(".calculator-picture svg").count() == 2

    page.get_by_label(re.compile("^Method")).press("T")
    settled(page)
    expect(paragraph).to_contain_text("Tukey")
    expect(page.get_by_label(re.compile("^Method"))).to_be_focused()
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    cells = page.locator("#calculator textarea")
    cells.fill(cells.input_value().replace("\t179", "\t1e9x"))
    expect(page.locator("[data-part=result]")).to_be_empty()
    page.get_by_role("button", name="Analyse", exact=True).press("Enter")
    settled(page)
    expect(page.locator("#calculator td[aria-invalid]")).to_have_text("1e9x")

    page.get_by_label("Type n, mean and SD").check()
    page.get_by_label("Name of group 1").focus()
    for entry in ("old", "5", "10", "2", "new", "8", "1o", "3"):
        page.keyboard.type(entry)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    settled(page)
    expect(page.get_by_label("Mean of group 2")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("Mean of group 2").fill("14,5")
    page.keyboard.press("Enter")
    settled(page)
    expect(paragraph).to_contain_text("14.5")

    requests = [(KFC.to_csv(), {"method": key}) for key in METHODS if key != "paired"]
    requests += [(KFC.to_csv(), {"method": "dunnett", "control": 1, "transform": "log"})]
    requests += [(AIRPLANE_WING.to_csv(), {"factors": ["vibration", "design"], "method": "tukey"})]
    for method in ("paired", "tukey"):
        requests += [(BLOCKS, {"factors": ["trt"], "blocks": ["block"], "method": method})]
    for table, changes in requests:
        source = {"text": table}
        options = calculate(source, {})["options"] | changes
        there, here = page.evaluate(CALL, [source, options]), calculate(source, options)
        assert words(there.get("result", "")) == words(here.get("result", "")), changes
        assert there["problem"] == here["problem"]

    assert errors == []
    assert page.url == address
    sent = [each for each in fetched if each.url.startswith("http")]
    assert {(each.method, each.url.split("/")[2]) for each in sent} == {
        ("GET", address.split("/")[2])
    }
