"""How soon the flagship answers a slider in JupyterLab, against `interact` on the same figure.

Run ``python tests/benchmarks/explorer.py`` on a quiet machine. Each time runs from a key press in
Chromium until the first display frame that shows the new picture, and includes the simulation.
With ``--pages`` it prints instead what each explorer's frames cost the book, and with
``--worker`` how long a move takes in the site's Python and in CPython (at most 2.5 times as long).
"""

import json
import os
import re
import shutil
import subprocess
import sys
import threading
import time
from dataclasses import asdict
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import nbformat
import psutil
from playwright.sync_api import sync_playwright

import hetanova_edu as he
from hetanova_edu.browser.bundle import page_script, write_downloads
from hetanova_edu.browser.runtime import cache_folder, runtime_files
from hetanova_edu.cli.commands.lecture import EXPLORERS
from hetanova_edu.course.labels import WELCOME
from hetanova_edu.explore.views import worker
from hetanova_edu.explore.views.page import grid, html

EXPLORER = """
import hetanova_edu as he
he.explore.max_q()
"""

# The same computation and marks, drawn by matplotlib in a new figure each time. Like the explorer,
# it computes only the present setting, and draws as much of the curves as it has.
INTERACT = """
import matplotlib.pyplot as plt
from ipywidgets import SelectionSlider, interact

import hetanova_edu as he
from hetanova_edu.explore.topics.groups import SIZES, VARIANCES
from hetanova_edu.explore.views import still

@interact(
    n=SelectionSlider(options=SIZES, value=5, description="n₁"),
    var=SelectionSlider(options=VARIANCES, value=9, description="σ₁²"),
)
def redraw(n, var):
    state = he.explore.max_q((n, 10, 20), (var, 4, 1))._state
    still.draw(plt.figure(), state.screen()["frame"])
    plt.show()
"""

# Starts a clock at the next key press, and stops it in the first frame with a new picture.
STOPWATCH = """() => {
    const picture = () => document.querySelector(".hx-design svg, .widget-interact img");
    const look = () => picture()?.ariaLabel ?? (picture()?.complete ? picture().src : old);
    const old = look();
    window.elapsed = new Promise((done) => addEventListener("keydown", (event) => {
        const check = () => look() === old
            ? requestAnimationFrame(check) : done(performance.now() - event.timeStamp);
        check();
    }, {capture: true, once: true}));
}"""

# The sliders take turns, so that no move lands on a point of the curves that is already known.
MOVES = [("σ₁²", "ArrowLeft"), ("n₁", "ArrowRight")] * 8


def milliseconds(browser, code):
    """Run `code` in a JupyterLab of its own, and time each move."""
    lab = "import pathlib, hetanova_edu.course.server as s; s.serve(pathlib.Path(), 0, False)"
    with TemporaryDirectory(ignore_cleanup_errors=True) as home:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code.strip())])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, Path(home, WELCOME))
        folders = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"), home)
        with subprocess.Popen(
            [sys.executable, "-c", lab],
            cwd=home,
            env=os.environ | folders,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        ) as server:
            page = browser.new_page(viewport={"width": 1600, "height": 1400})
            try:
                page.set_default_timeout(120_000)
                address = re.search(r"http://\S+", server.stdout.readline())[0]
                page.wait_for_timeout(5000)  # Let the server finish starting.
                page.goto(address)
                page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
                page.locator(".jp-Cell .cm-content").first.press("Control+Enter")
                page.locator(".hx svg, .widget-interact img").first.wait_for()
                times = []
                for label, key in MOVES:
                    row = page.locator(".widget-slider, .hx-slider", has_text=label)
                    row.get_by_role("slider").focus()
                    page.wait_for_timeout(2000)  # The curves fill in.
                    page.evaluate(STOPWATCH)
                    page.keyboard.press(key)
                    times.append(page.evaluate("window.elapsed"))
                return times
            finally:
                page.close()
                server.terminate()


def launch(playwright):
    chromium = shutil.which(os.environ.get("HETANOVA_CHROMIUM", "chromium"))
    if chromium is None:
        sys.exit("Chromium was not found: install it, or set HETANOVA_CHROMIUM to its path.")
    return playwright.chromium.launch(executable_path=chromium)


def live():
    with sync_playwright() as playwright:
        browser = launch(playwright)
        found = {
            "he.explore.max_q": milliseconds(browser, EXPLORER),
            "interact": milliseconds(browser, INTERACT),
        }
    for name, times in found.items():
        print(f"{name:18}median {median(times):4.0f} ms ({min(times):.0f} to {max(times):.0f})")
    ours, theirs = map(median, found.values())
    print(f"The explorer is {theirs / ours:.1f} times as fast, over {len(MOVES)} moves.")


def pages():
    for name in EXPLORERS:
        state, started = getattr(he.explore, name)()._state, time.process_time()
        size = len(html(state).encode()) / 1e6
        controls = state.definition.page_controls(state.settings)
        frames = len(grid([each for each in controls if each.name != "preset"], state.settings))
        seconds = time.process_time() - started
        print(f"{name:18}{frames:5} frames {size:5.2f} MB {seconds:5.1f} s of CPU", flush=True)


# Each call is timed in the page, so that passing it to the worker and back counts.
CALLS = """async (calls) => {
    window.python ??= hetanovaPython.open(document.body);
    const times = [];
    for (const call of calls) {
        const started = performance.now();
        await python.call("hetanova_edu.explore.views.worker:answer", ...call);
        times.push(performance.now() - started);
    }
    return times;
}"""


def cpython_milliseconds(calls):
    for call in calls:
        started = time.perf_counter()
        json.dumps(worker.answer(*call))
        yield 1000 * (time.perf_counter() - started)


def renderer_seconds():
    pages = psutil.Process().children(recursive=True)
    return sum(sum(p.cpu_times()[:2]) for p in pages if "--type=renderer" in " ".join(p.cmdline()))


def in_worker():
    """Move max-q to designs that neither Python has seen, after ten moves to warm both up."""
    state = he.explore.max_q()._state
    opening = {"name": "max_q", "setting": asdict(state.settings), **state.about()}
    moves = [
        (opening, {"n": f"{n},9,12,30", "var": "9,4,1,1"}, {"name": "var", "value": var})
        for n in (3, 4, 5, 6, 7, 8, 10, 12, 15, 20)
        for var in ("1", "2", "4", "6", "16")
    ]
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        script = page_script(write_downloads(Path(folder, "python"), runtime_files(cache_folder())))
        Path(folder, "python.js").write_text(script, encoding="utf-8")
        Path(folder, "index.html").write_text('<body><script src="python.js"></script>', "utf-8")
        SimpleHTTPRequestHandler.log_message = lambda *_: None
        handler = partial(SimpleHTTPRequestHandler, directory=folder)
        server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = launch(playwright).new_page()
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        page.evaluate(CALLS, moves[:10])
        list(cpython_milliseconds(moves[:10]))
        ours, theirs, cpu, before = [], [], 0, renderer_seconds()
        for first in range(10, len(moves), 5):  # In turns, so that both meet the same load.
            ours += page.evaluate(CALLS, moves[first : first + 5])
            started = time.process_time()
            theirs += cpython_milliseconds(moves[first : first + 5])
            cpu += time.process_time() - started
        worker_cpu = renderer_seconds() - before
    print(f"worker {median(ours):.0f} ms, CPython {median(theirs):.0f} ms: medians of {len(ours)}")
    print(f"Ratio {median(ours) / median(theirs):.2f}; by processor time {worker_cpu / cpu:.2f}.")


if __name__ == "__main__":
    {"--pages": pages, "--worker": in_worker}.get(sys.argv[-1], live)()
