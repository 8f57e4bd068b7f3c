"""Time the browser's start: bare Pyodide with NumPy, and then the calculator's whole first answer.

python tests/benchmarks/browser.py
"""

import shutil
import statistics
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from hetanova_edu.browser.bundle import page_script, write_downloads
from hetanova_edu.browser.runtime import WHEEL, cache_folder, runtime_files

REPEATS = 5
BARE_WORKER = f"""
import {{ loadPyodide }} from "./pyodide.mjs";
const pyodide = await loadPyodide();
await pyodide.loadPackage(new URL("{WHEEL}", location).href);
pyodide.runPython("import numpy");
postMessage("ready");
"""
IMPORT = "hetanovaPython.open(document.body).call('builtins:exec', 'import {}')"
JOBS = {
    "bare Pyodide, loading and importing NumPy": (
        "new Promise((done) => (new Worker('bare/worker.js', {type: 'module'}).onmessage = done))"
    ),
    "our worker, importing NumPy": IMPORT.format("numpy"),
    "our worker, importing max-q": IMPORT.format("hetanova_edu.explore.topics.max_q"),
    "our worker, importing the calculator": IMPORT.format(
        "hetanova_edu.browser.calculator.calculation"
    ),
}


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def write_site(folder):
    runtime = runtime_files(cache_folder())
    downloads = write_downloads(folder / "python", runtime)
    print(f"The download is {sum(each['bytes'] for each in downloads) / 1e6:.1f} MB.")
    (folder / "python.js").write_text(page_script(downloads), encoding="utf-8")
    (folder / "index.html").write_text('<meta charset="utf-8"><script src="python.js"></script><p>')
    (folder / "bare").mkdir()
    for name, content in {**runtime, "worker.js": BARE_WORKER.encode()}.items():
        (folder / "bare" / name).write_bytes(content)


def seconds(browser, address, job):
    with browser.new_context() as context:  # A new one has nothing stored.
        page = context.new_page()
        page.goto(address)
        timed = f"const start = performance.now(); await {job}; return performance.now() - start"
        return page.evaluate(f"async () => {{ {timed} }}") / 1000


with TemporaryDirectory() as folder, sync_playwright() as playwright:
    write_site(Path(folder))
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    address = f"http://127.0.0.1:{server.server_port}/"
    runs = [[seconds(browser, address, job) for job in JOBS.values()] for _ in range(REPEATS)]
    medians = [statistics.median(times) for times in zip(*runs, strict=True)]
    for name, median in zip(JOBS, medians, strict=True):
        print(f"{name}: {median:.2f} s, {median / medians[0]:.2f} of the first")
