"""Use `hetanova lecture` for ten minutes, and count what a lecturer would have to apologise for.

Run ``python tests/benchmarks/lecture.py [MINUTES]``. In Chromium it drags, plays, switches away in
the middle of a sweep, comes back, rests, and now and then reloads. It fails if a connection drops,
a slider moves by itself, an answer never comes, or a kernel is left behind.
"""

import os
import re
import shutil
import subprocess
import sys
import time
from collections import Counter

import psutil
from playwright.sync_api import expect, sync_playwright

from hetanova_edu.cli.commands.lecture import EXPLORERS

COMMAND = sys.executable, "-m", "hetanova_edu", "lecture", "--no-browser", "--port", "0"
SLIDERS = "sliders => sliders.map((slider) => slider.ariaValueText)"
WORDS = "() => document.querySelector('.hx-pictures').textContent"
REST_MS = 15_000
ROUNDS_TO_A_PAGE = 5  # So that a connection has to last for some minutes.


def show(page, index):
    question = page.locator(".hx-question")
    before = question.text_content()
    page.get_by_label("Explorer").select_option(index=index % len(EXPLORERS))
    expect(question).not_to_have_text(before)


def drag(page, slider):
    box = slider.bounding_box()
    page.mouse.move(box["x"] + 10, box["y"] + box["height"] / 2)
    page.mouse.down()
    for step in range(1, 8):
        page.mouse.move(box["x"] + box["width"] * step / 10, box["y"] + box["height"] / 2)
        page.wait_for_timeout(150)
    page.mouse.up()


def one_round(page, index, counts):
    """Use the explorer on show, and end on the next."""
    sliders = page.locator(".hx").get_by_role("slider")
    drag(page, sliders.last)
    page.get_by_role("button", name="Play").click()
    page.wait_for_timeout(1500)
    show(page, index + 1)
    show(page, index)
    page.wait_for_timeout(2000)  # For the one answer that may have been on its way.
    before = sliders.evaluate_all(SLIDERS)
    page.wait_for_timeout(REST_MS)
    counts["jumps"] += sliders.evaluate_all(SLIDERS) != before
    words = page.evaluate(WORDS)
    sliders.last.press("Home" if sliders.last.input_value() != "0" else "End")
    page.wait_for_function(f"before => ({WORDS})() !== before", arg=words, polling=200)
    show(page, index + 1)


def kernels(server):
    children = psutil.Process(server.pid).children(recursive=True)
    return sum("ipykernel_launcher" in child.cmdline() for child in children)


def run(page, server, minutes):
    counts = Counter({"dropped connections": 0, "jumps": 0, "kernels left behind": 0})
    sockets, loads, rounds, end = [], 0, 0, time.monotonic() + 60 * minutes
    page.on("websocket", lambda socket: sockets.append(socket))
    address = re.search(r"http://\S+", server.stdout.readline())[0]
    while time.monotonic() < end:
        if rounds % ROUNDS_TO_A_PAGE == 0:
            page.goto(address)
            loads += 1
            page.locator(".hx-sentence").wait_for()
            if rounds % len(EXPLORERS):
                show(page, rounds)
        one_round(page, rounds, counts)
        rounds += 1
        counts["kernels left behind"] = max(counts["kernels left behind"], kernels(server) - 1)
    counts["dropped connections"] = len(sockets) - loads  # The page reconnects after each.
    print(f"{minutes:g} minutes, {rounds} rounds, {loads} loads of the page: {dict(counts)}")
    return any(counts.values())


def main(minutes=10):
    chromium = shutil.which(os.environ.get("HETANOVA_CHROMIUM", "chromium"))
    expect.set_options(timeout=60_000)
    with (
        subprocess.Popen(COMMAND, stdout=subprocess.PIPE, encoding="utf-8") as server,
        sync_playwright() as playwright,
    ):
        try:
            browser = playwright.chromium.launch(executable_path=chromium)
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            page.set_default_timeout(120_000)
            return run(page, server, float(minutes))
        finally:
            server.terminate()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
