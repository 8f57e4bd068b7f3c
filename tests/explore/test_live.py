"""The explorers in a real browser while Python runs: in notebooks, and on the projector."""

import re
import socket
import subprocess
import sys

import nbformat
import psutil
import pytest
from playwright.sync_api import expect
from screens import drive_live, fits, keep_to, shows, type_in

import hetanova_edu as he
from hetanova_edu.cli import main
from hetanova_edu.cli.commands.lecture import EXPLORERS
from hetanova_edu.course.labels import WELCOME

LAB = "import pathlib, hetanova_edu.course.server as s; s.serve(pathlib.Path(), 0, False)"
LECTURE = sys.executable, "-m", "hetanova_edu", "lecture", "planning", "--no-browser", "--port", 0
# Each run of this cell shows the next explorer, and after the last the first again.
CELL = f"""import itertools, hetanova_edu as he
names = globals().get("names") or itertools.cycle({EXPLORERS!r})
getattr(he.explore, next(names))()"""


def write_notebook(folder, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources or [CELL]]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / WELCOME)


def run_cell(page):
    page.locator(".jp-Cell .cm-content").first.press("Control+Enter")
    return page.locator(".hx")


@pytest.mark.live
def test_jupyterlab_and_notebook(page, tmp_path, serving):
    write_notebook(tmp_path)
    with serving(tmp_path, [sys.executable, "-c", LAB]) as address:
        page.goto(address)
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
        for name in EXPLORERS:
            drive_live(run_cell(page), name)
        root, twin = run_cell(page), he.explore.max_q()._state
        shows(root, twin.frame())
        expect(page.locator(".hx-still")).to_be_hidden()

        # A quick run over many stops ends on the last, and no curve of the old slider is left.
        root.get_by_role("button", name="Pin").click()
        seen = root.get_by_role("slider", name="Size n₁").evaluate(
            """(slider) => new Promise((done) => {
                const seen = [], sentence = document.querySelector(".hx-sentence");
                new MutationObserver(() => {
                    seen.push(document.querySelector(".hx-pictures svg").ariaLabel);
                    if (document.querySelector(".hx svg").ariaLabel.includes("100")) done(seen);
                }).observe(sentence, {childList: true});
                for (let i = 0; i < 12; i++) {
                    slider.stepUp();
                    slider.dispatchEvent(new Event("input", {bubbles: true}));
                }
            })"""
        )
        assert len(seen) <= 2
        assert all("against size n₁" in description for description in seen)
        twin.move("n", "100")
        shows(root, twin.frame())
        expect(root.locator(".hx-remark")).to_contain_text("Sizes 5, 10, 20")
        assert root.locator(".hx-faint path").count() > 10

        # Reopened with a new kernel, the notebook shows the picture and how to wake it.
        page.locator(".jp-Cell .cm-content").first.press("Control+s")
        expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)
        (tmp_path / "again.ipynb").write_bytes((tmp_path / WELCOME).read_bytes())
        page.goto(address.replace(f"lab/tree/{WELCOME}", "notebooks/again.ipynb"))  # Notebook 7.
        expect(page.get_by_text("model not found")).to_be_attached()
        expect(page.get_by_text("model not found")).to_be_hidden()
        expect(page.locator(".hx-still img")).to_be_visible()
        expect(page.locator(".hx-still")).to_contain_text("Shift+Enter")
        run_cell(page).get_by_role("slider", name="Variance σ₁²").press("ArrowLeft")
        expect(page.locator(".hx-sentence")).to_have_text(he.explore.max_q(var=(8, 4, 1)).sentence)


@pytest.mark.live
def test_jupyter_keeps_its_keys_and_a_restart_is_admitted(page, tmp_path, serving):
    write_notebook(tmp_path, "import hetanova_edu as he\nhe.explore.max_q()", "6 * 7", "# Notes")
    with serving(tmp_path, [sys.executable, "-c", LAB]) as address:
        page.goto(address)
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
        root, cells = run_cell(page), page.locator(".jp-Notebook .jp-Cell")
        uses = {
            "slider": lambda: root.get_by_role("slider", name="Variance σ₁²").press("ArrowLeft"),
            "button": lambda: root.get_by_role("button", name="New sample").click(),
            "box": lambda: type_in(root, "Size n₂", "12"),  # To Jupyter, 1 and 2 make headings.
        }
        for name, use in uses.items():
            cells.last.locator(".cm-content").fill(f"# After the {name}")
            use()
            page.keyboard.press("Control+s")
            until(page, lambda: f"After the {name}" in (tmp_path / WELCOME).read_text("utf-8"))  # noqa: B023
        root.get_by_role("textbox", name="Size n₃", exact=True).press_sequentially("1")
        root.get_by_role("textbox", name="Size n₃", exact=True).press("Backspace")
        sentence = he.explore.max_q((5, 12, 20), (8, 4, 1)).sentence
        expect(root.locator(".hx-sentence")).to_have_text(sentence)
        expect(page.locator(".jp-Notebook .jp-CodeCell")).to_have_count(3)

        root.get_by_role("button", name="Pin").click()
        expect(root.locator(".hx-remark")).to_contain_text("Sizes 5, 12, 20")
        page.keyboard.press("Shift+Enter")  # Runs this cell again, and selects the next.
        expect(root.locator(".hx-sentence")).to_have_text(he.explore.max_q().sentence)
        expect(cells.nth(1)).to_contain_class("jp-mod-active")

        page.get_by_title("Restart the kernel", exact=False).first.click()
        page.get_by_role("button", name="Confirm Kernel Restart").click()
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_hidden()
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
        root.get_by_role("slider", name="Variance σ₁²").press("ArrowLeft")
        expect(root.locator(".hx-trouble")).to_contain_text("Python has gone")
        expect(root.locator(".hx-sentence")).to_be_hidden()
        shows(run_cell(page), he.explore.max_q()._state.frame())


def until(page, condition):
    for _ in range(600):
        if condition():
            return
        page.wait_for_timeout(100)
    assert condition()


@pytest.mark.live
def test_ipywidgets_7(page, tmp_path, serving, request):
    python = request.config.getoption("--ipywidgets-7")
    if not python:
        pytest.skip("give --ipywidgets-7 the Python of an environment made from colab.txt")
    write_notebook(tmp_path)
    start = (
        "import ipywidgets, sys; from notebook.notebookapp import NotebookApp;"
        "assert ipywidgets.__version__.startswith('7.'); app = NotebookApp.instance();"
        "app.initialize(['--ip=127.0.0.1', '--no-browser', '--allow-root', '--log-level=ERROR']);"
        "print(app.connection_url + '?token=' + app.token, flush=True); app.start()"
    )
    with serving(tmp_path, [python, "-c", start]) as address:
        page.goto(address.replace("?", f"notebooks/{WELCOME}?"))
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.widget_manager")
        for name in EXPLORERS:
            page.evaluate("Jupyter.notebook.execute_cells([0])")
            drive_live(page.locator(".hx"), name)
            expect(page.locator(".hx-still")).to_be_hidden()


@pytest.mark.live
def test_the_lecture_view(page, tmp_path, serving):
    with serving(tmp_path, LECTURE) as address:
        assert address.startswith("http://127.0.0.1:")
        blocked, root, twins = keep_to(page, address), page.locator(".hx"), {}
        page.set_viewport_size({"width": 1280, "height": 720})
        page.goto(address)
        expect(root).to_contain_text("With 10 in each")
        assert "import" not in page.inner_text("body")
        for index, name in enumerate(EXPLORERS):
            page.get_by_label("Explorer").select_option(index=index)
            expect(root).to_contain_text(getattr(he.explore, name)()._state.definition.question)
            twins[name] = drive_live(root, name)
            assert fits(page), name

        page.get_by_label("Explorer").select_option(index=0)
        shows(root, twins["max_q"].frame())  # Each keeps its settings.
        root.get_by_label("Preset").select_option("Equal sizes, one noisy")
        root.get_by_role("button", name="Pin").click()
        root.get_by_role("radio", name="10", exact=True).click()
        expect(root.get_by_role("slider", name="n₁₀")).to_have_attribute("aria-valuetext", "10")
        assert fits(page)
        root.get_by_role("slider", name="Every size").press("Home")
        root.get_by_role("button", name="Play").click()
        expect(root.locator(".hx-design svg")).to_have_accessible_name(re.compile("^Sizes 200, "))
        root.get_by_text("Things to try").click()
        page.set_viewport_size({"width": 1920, "height": 1080})
        assert fits(page)
        size = "text => parseFloat(getComputedStyle(text).fontSize)"
        assert root.locator(".hx-sentence").evaluate(size) >= 25
        assert not blocked


@pytest.mark.live
def test_a_lecture_that_is_left_reloaded_and_stopped(page, tmp_path, serving):
    with serving(tmp_path, LECTURE) as address:
        root = page.locator(".hx")
        page.set_viewport_size({"width": 1280, "height": 720})
        page.goto(address)
        # The most that the words can take up leaves the pictures whole.
        page.get_by_label("Explorer").select_option(index=1)
        root.get_by_label("Shape").select_option("skewed")
        root.get_by_label("Preset").select_option("Many small groups")
        root.get_by_label("Guarded PB").check()
        root.get_by_role("button", name="Pin").click()
        expect(root.locator(".hx-remark")).to_contain_text("skewed populations")
        assert fits(page)
        before = root.get_by_role("slider", name="Difference").input_value()
        root.get_by_role("slider", name="Difference").press("PageUp")
        assert root.get_by_role("slider", name="Difference").input_value() == before

        # Leaving stops a sweep, and reloading stops the kernel.
        root.get_by_role("button", name="Play").click()
        page.get_by_label("Explorer").select_option(index=3)
        expect(root).to_contain_text("planned comparisons")
        page.get_by_label("Explorer").select_option(index=1)
        expect(root.get_by_role("button", name="Play")).to_be_visible()
        (first,) = kernels()
        page.reload()
        expect(root).to_contain_text("With 10 in each")
        until(page, lambda: first not in kernels())
    root.get_by_role("slider", name="Size n").press("ArrowRight")
    expect(root.locator(".hx-trouble")).to_contain_text("The server has stopped")


def kernels():
    """Return the kernels of the lecture server that this process started."""
    servers = [each for each in psutil.Process().children() if "lecture" in each.cmdline()]
    return [kernel for server in servers for kernel in server.children()]


@pytest.mark.live
def test_an_idle_server_notices_ctrl_c_that_does_not_wake_it():
    # On Windows the signal only sets a flag, which is all that interrupt_main does anywhere.
    code = """
import _thread, builtins, signal, threading
from hetanova_edu.explore.lecture.server import serve
signal.signal(signal.SIGINT, signal.default_int_handler)
def ready(*words, flush=False):
    if flush:
        signal.set_wakeup_fd(-1)
        threading.Timer(1, _thread.interrupt_main).start()
builtins.print = ready
serve(("planning",), "planning", 0, False)
"""
    subprocess.run([sys.executable, "-c", code], check=True, timeout=100)


def test_the_lecture_command_explains_its_refusals(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["lecture", "--no-browser", "--port", str(taken.getsockname()[1])]) == 1
    assert "is in use" in capsys.readouterr().err
    assert main(["lecture", "maxq"]) == 1
    assert "Did you mean 'max_q'" in capsys.readouterr().err
