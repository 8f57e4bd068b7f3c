"""Fixtures that every floor's tests share."""

import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import matplotlib
import numpy as np
import pytest

import hetanova_edu as he

# Not through MPLBACKEND: kernels that tests start would inherit it and show no figures.
matplotlib.use("Agg")

# Where npm fails, a test's build says that Python is missing, and asks no other host for it.
os.environ.setdefault("HETANOVA_PYODIDE_RELEASE", "file:///no-release")

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture(scope="session")
def kfc():
    return he.Cells.from_data(he.datasets.kfc(), "cases", "design")


@pytest.fixture(scope="session")
def wing():
    return he.Cells.from_data(he.datasets.airplane_wing(), "lifetime", ["vibration", "design"])


@pytest.fixture(scope="session")
def invented():
    """A 2×3×2 on which F and PB disagree."""
    n = [3, 3, 4, 5, 4, 5, 6, 6, 8, 4, 7, 3]
    mean = [10.2, 11.0, 12.1, 13.9, 9.4, 10.8, 10.9, 12.6, 14.8, 15.1, 10.1, 13.0]
    var = [4.0, 2.5, 1.0, 0.8, 3.1, 1.2, 0.5, 0.9, 0.3, 2.2, 0.6, 5.0]
    n, mean, var = np.reshape([n, mean, var], (3, 2, 3, 2))
    return he.Cells.from_summary(n, mean, var=var)


@pytest.fixture(scope="session")
def chromium():
    """The path of Chromium: HETANOVA_CHROMIUM if that is set, otherwise the first on PATH."""
    setting = os.environ.get("HETANOVA_CHROMIUM")
    for name in [setting] if setting else CHROMIUM_NAMES:
        if path := shutil.which(name):
            return path
    reason = "Chromium was not found: install it, or set HETANOVA_CHROMIUM to its path"
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


# One for each module, since Playwright occupies the thread's event loop while it is open.
@pytest.fixture(scope="module")
def browser(chromium):
    """A headless Playwright browser."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A laptop-sized page of its own, patient enough for a busy machine."""
    context = browser.new_context(viewport={"width": 1366, "height": 900})
    context.set_default_timeout(120_000)
    yield context.new_page()
    context.close()


@pytest.fixture(scope="session")
def serving():
    """Run a server with its Jupyter settings in `home`, and yield the address that it prints."""

    @contextmanager
    def serve(home, command, **variables):
        folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")
        with subprocess.Popen(
            list(map(str, command)),
            env=os.environ | dict.fromkeys(folders, str(home)) | variables,
            cwd=home,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as server:
            try:
                found = (re.search(r"http://\S+", line) for line in server.stdout)
                yield next(filter(None, found))[0]
            finally:
                server.terminate()

    return serve


def pytest_addoption(parser):
    parser.addoption("--site", help="check this built site, in place of the small book")
    parser.addoption("--ipywidgets-7", help="drive the explorers in this Python's classic Notebook")
    parser.addoption("--lab", help="run every notebook in this folder from `hetanova lab`")


@pytest.fixture(scope="session")
def serve_folder():
    """Return a function that serves a folder on this computer, and returns its address."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    servers = []

    def serve(folder):
        servers.append(ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)))
        threading.Thread(target=servers[-1].serve_forever, daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].server_port}/"

    yield serve
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(scope="session")
def runtime():
    """The files of Pyodide and its NumPy, fetched once as `hetanova book` fetches them."""
    from hetanova_edu.browser.runtime import NotFetchedError, cache_folder, runtime_files

    try:
        return runtime_files(cache_folder())
    except NotFetchedError as error:
        if os.environ.get("CI", "").lower() == "true":
            raise
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def python_site(tmp_path_factory, runtime, serve_folder):
    """A served folder and its address. A page there that loads python.js has the package."""
    from hetanova_edu.browser.bundle import page_script, write_downloads

    folder = tmp_path_factory.mktemp("python_site")
    script = page_script(write_downloads(folder / "python", runtime))
    (folder / "python.js").write_text(script, encoding="utf-8")
    return folder, serve_folder(folder)
