"""The link between a page and its Python: progress, failure, Retry and Cancel."""

import pytest
from playwright.sync_api import expect

from hetanova_edu.browser.bundle import page_script

PAGE = """<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<script src="python.js"></script><div id="box"></div>
<script>
  const python = hetanovaPython.open(box);
  const ask = (...request) => void (window.outcome = python.call(...request).catch((e) => e));
</script>"""
ALPHA = "ask('hetanova_edu.errors:check_alpha', 0.05)"


@pytest.fixture
def address(python_site):
    folder, address = python_site
    (folder / "worker.html").write_text(PAGE, encoding="utf-8")
    return address + "worker.html"


@pytest.mark.slow
def test_a_failed_download_is_retried_and_long_work_is_cancelled(page, address):
    fetched = []
    page.context.on("request", lambda request: fetched.append(request.url))
    page.context.route("**/numpy*", lambda route: route.fulfill(body=b"cut short"), times=1)
    page.goto(address)
    assert not [url for url in fetched if "/python/" in url]

    page.evaluate(ALPHA)
    retry = page.get_by_role("button", name="Retry")
    retry.wait_for()
    expect(page.get_by_role("status")).to_contain_text("arrived incomplete")
    retry.click()
    assert page.evaluate("outcome") == 0.05
    expect(page.locator(".python-status")).to_be_hidden()
    assert {url.split("/")[2] for url in fetched if url.startswith("http")} == {
        address.split("/")[2]
    }

    page.evaluate("ask('builtins:exec', 'while True: pass')")
    expect(page.get_by_role("status")).to_have_text("Python is working…")
    page.get_by_role("button", name="Cancel").click()
    assert page.evaluate("outcome")["kind"] == "cancelled"

    fetched.clear()
    page.evaluate("ask('hetanova_edu.errors:check_alpha', 5)")
    assert page.evaluate("outcome")["kind"] == "input"
    assert not [url for url in fetched if url.endswith(".bin")], "it was downloaded twice"

    page.evaluate("ask('os:abort')")
    retry.wait_for()
    expect(page.get_by_role("status")).to_contain_text("Python has stopped")


def test_a_page_says_why_python_cannot_start(page, address, python_site, tmp_path, serve_folder):
    page.goto((python_site[0] / "worker.html").as_uri())
    page.evaluate(ALPHA)
    assert "hetanova book --serve" in page.evaluate("outcome")["message"]

    (tmp_path / "worker.html").write_text(PAGE, encoding="utf-8")
    (tmp_path / "python.js").write_text(page_script([]), encoding="utf-8")
    page.goto(serve_folder(tmp_path) + "worker.html")
    page.evaluate(ALPHA)
    assert "built without Python" in page.evaluate("outcome")["message"]
