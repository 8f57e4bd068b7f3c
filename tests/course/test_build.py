"""What fails a build, and the printable copy."""

import shutil
import subprocess

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from hetanova_edu.course import pdf
from hetanova_edu.course.markdown import to_markdown
from hetanova_edu.errors import InputError

FRONT = "---\nfile_format: mystnb\nkernelspec:\n  name: python3\n---\n\n# One\n\n"
FAULTS = """\
[A](#nowhere) is 0.25. ![A picture](lost.png)

:::{answer}
It rises.

To 17%.
:::

```{code-cell} python
import warnings
warnings.warn("careful", FutureWarning)
```

```{code-cell} python
---
mystnb: {figure: {caption: A dot.}}
---
from PIL import Image
Image.new("L", (1, 1))
```

```{code-cell} python
:tags: [remove-cell]
from hetanova_edu.course import quoted
quoted("is 0.25", 0.31)
assert False, "a false " + "claim"
```
"""


def one_page_build(root, command, page, *options):
    (root / "_toc.yml").write_text("format: jb-book\nroot: book/index\n", encoding="utf-8")
    (root / "book" / "index.md").write_text(FRONT + page, encoding="utf-8")
    arguments = command(root, "book", "--out", root.parent / "out", "--no-open", *options)
    run = subprocess.run(arguments, capture_output=True)
    return run.returncode, run.stderr.decode(errors="replace")


def test_a_failing_cell_is_reported_with_its_line(copy_small_book, command):
    root = copy_small_book()
    page = "It is 5.\n\n```{code-cell} python\nassert 5 == 6, 'it is 6'\n```"
    code, message = one_page_build(root, command, page)
    assert (code, list((root.parent / "out").iterdir())) == (1, [])
    assert "index.md:11" in message
    assert "AssertionError: it is 6" in message


@pytest.mark.parametrize(
    ("options", "status"),
    [([], 0), (["--check"], 1), pytest.param(["--strict"], 1, marks=pytest.mark.slow)],
)
def test_warnings_fail_only_a_strict_build(copy_small_book, command, options, status):
    root = copy_small_book()
    code, message = one_page_build(root, command, FAULTS, *options)
    assert code == status
    for complaint in (
        "nowhere",
        "lost.png",
        "stderr was found",
        "no alt text",
        "gives 0.31",
        "a false claim",
    ):
        assert complaint in message
    assert "index.md:14: WARNING: No quoted(...) checks the '17%'" in message
    built = root.parent / "out" / "book" / "index.html"
    assert built.exists() == (status == 0)
    assert status or "FutureWarning: careful" not in built.read_text(encoding="utf-8")


def test_only_the_chosen_page_runs_and_its_links_are_still_checked(copy_small_book, command):
    root = copy_small_book()
    first = root / "book" / "01-first.md"
    first.write_text(first.read_text("utf-8") + "\n```{code-cell}\n1 / 0\n```\n", "utf-8")
    subprocess.run(command(root, "book", "--check", "--page", "book/02-second.md"), check=True)


def test_a_printed_table_keeps_its_entries_in_their_columns():
    index = pd.MultiIndex.from_tuples([("a_b", "$5"), ("a_b", "<b>"), ("a_b", "x|y")])
    columns = pd.MultiIndex.from_product([["50%"], ["*p*", "[q](r)"]])
    markdown = to_markdown(pd.DataFrame([[1, 2], [3, 4], [5, 6]], index, columns).to_html())
    table = BeautifulSoup(MarkdownIt().enable("table").render(markdown), "html.parser")
    assert [[entry.text for entry in row.select("th, td")] for row in table.select("tr")] == [
        ["", "", "50%", ""],
        ["", "", "*p*", "[q](r)"],
        ["a_b", "$5", "1", "2"],
        ["", "<b>", "3", "4"],
        ["", "x|y", "5", "6"],
    ]


needs_tex = pytest.mark.skipif(
    not (shutil.which("xelatex") and shutil.which("pdftotext")), reason="needs TeX and pdftotext"
)


@needs_tex
def test_missing_tex_packages_are_named(monkeypatch):
    monkeypatch.setattr(pdf, "PACKAGES", "article-of-no-such-kind amsmath")
    with pytest.raises(InputError, match=r"packages: article-of-no-such-kind\. On Debian"):
        pdf.require_tex()


@needs_tex
def test_the_pdf_holds_results_answers_and_references(small_book, command, tmp_path):
    subprocess.run(command(small_book, "book", "--pdf", "--out", tmp_path, "--no-open"), check=True)
    read = subprocess.run(["pdftotext", tmp_path / pdf.PDF, "-"], capture_output=True, check=True)
    text = " ".join(read.stdout.decode().split())
    for words in ("ȳ", "10.547", "Not quite.", "Exercise 1.1, Figure 1.1", "Annals of Statistics"):
        assert words in text
    assert "This is the file hetanova_edu/course/extension/api.py" in text
    assert "SphinxDirective" not in text
    assert "??" not in text
