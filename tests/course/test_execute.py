"""Pages that take turns in one kernel."""

from nbformat.v4 import new_code_cell, new_notebook

from hetanova_edu.course.execute import run_notebooks


def test_pages_share_a_kernel_but_no_names_and_a_failure_is_placed():
    process = "import os; print(os.getpid())"
    sources = {"a": [process, "x = 1"], "b": [process, "x", "pass"], "c": [process]}
    pages = {
        name: new_notebook(cells=list(map(new_code_cell, cells)), metadata={"shared_kernel": "all"})
        for name, cells in sources.items()
    }
    a, b = run_notebooks(pages, {}, timeout=900)
    assert (a.name, a.error, b.name, b.cell) == ("a", None, "b", 1)
    assert "NameError" in b.error
    assert pages["a"].cells[0].outputs[0].text == pages["b"].cells[0].outputs[0].text
