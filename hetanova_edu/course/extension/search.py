"""Search by section, with Pagefind in place of Sphinx's search, which finds only whole pages."""

import base64
import json
import re
import subprocess
from collections.abc import Iterator
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import quote

import yaml
from docutils import nodes
from docutils.utils.math import tex2unichar
from pagefind_bin import get_executable
from sphinx import addnodes
from sphinx.application import Sphinx

from hetanova_edu.course.extension.rebuilding import remember
from hetanova_edu.course.labels import Place
from hetanova_edu.course.sources import course_root
from hetanova_edu.writing import write_file, write_files

SKIPPED_PAGES = re.compile("book/(reference/source|lectures/(?!index).*)")  # They repeat the rest.
NOT_PROSE = (nodes.raw, nodes.literal_block, nodes.doctest_block, nodes.math_block, nodes.comment)
ENTRIES = (nodes.section, nodes.definition_list_item, addnodes.desc)  # Where a link has an id.
SYMBOLS = tex2unichar.mathalpha | tex2unichar.mathbin | tex2unichar.mathrel
RECORD = """<html lang="en"><head>
<meta data-pagefind-meta="address[content]" content="{address}">
<meta data-pagefind-meta="page[content]" content="{page}">
</head><body><h1>{heading}</h1><h3>{subject}</h3><p data-pagefind-weight="{weight}">{text}</p>"""
PAGE = """<h1>Search</h1>
<form class="book-search" role="search">
<input type="search" name="q" class="form-control" aria-label="Search this book" autocomplete="off">
</form>
<p id="search-count" role="status"><noscript>Searching needs JavaScript.</noscript></p>
<div id="search-hits"></div>
<script src="_static/search-index.js"></script><script src="_static/search.js"></script>"""


def plain_formula(tex: str) -> str:
    r"""Write a short formula as text, and leave a harder one out.

    Examples
    --------
    >>> plain_formula(r"\alpha \le 0.05"), plain_formula(r"\frac{a}{b}")
    ('α ≤ 0.05', '…')
    """
    text = re.sub(r"\\([A-Za-z]+)", lambda name: SYMBOLS.get(name[1], name[0]), tex)
    text = text.replace("^2", "²").replace(r"\%", "%")
    return "…" if re.search(r"[\\^{]", text) else text.replace("_", "")


def _anchor(node: nodes.Node) -> str | None:
    """Return the id by which a section, a glossary's term or a function can be linked to."""
    if not isinstance(node, ENTRIES) or not node.children:
        return None
    heading: Any = node[0]
    if isinstance(node, nodes.section) and not isinstance(heading, nodes.title):
        return None  # The inside of an exercise or a theorem.
    return next(iter([*node["ids"], *heading.get("ids", [])]), None)


def _prose(node: nodes.Node) -> str:
    """Return a node's text, without code, outputs, or the entries inside it."""
    if isinstance(node, nodes.math):
        return plain_formula(node.astext())
    if not isinstance(node, nodes.Element):
        return node.astext()
    if isinstance(node, NOT_PROSE) or {"cell", "toctree-wrapper"} & set(node["classes"]):
        return ""
    text = "".join(_prose(child) for child in node.children if not _anchor(child))
    return text if isinstance(node, nodes.Inline) else f"{text} "


def keep_sections(app: Any, name: str, template: str, context: Any, doctree: Any) -> None:
    """Keep the anchor, heading and text of each entry on the page."""
    if doctree is not None:
        found = () if SKIPPED_PAGES.fullmatch(name) else doctree.findall(_anchor)
        app.course_sections[name] = [
            [_anchor(node), heading.strip(), _prose(node).removeprefix(heading)]
            for node in found
            if (heading := _prose(node[0]))
        ]


def _subjects() -> dict[str, str]:
    """Return the caption of each page's part. A chapter may never use the words of its subject."""
    parts = yaml.safe_load((course_root() / "_toc.yml").read_bytes()).get("parts", [])
    return {page.get("file"): part["caption"] for part in parts for page in part["chapters"]}


def _records(app: Any) -> Iterator[str]:
    """Yield a small page of HTML for each entry, which is what Pagefind reads."""
    listed, subjects = app.env.collect_relations(), _subjects()
    for name, sections in sorted(remember(app, "sections", app.course_sections).items()):
        page = name.removeprefix("book/")
        chapter = Place(page).chapter if name in app.env.toc_secnumbers else None
        for at, (anchor, heading, text) in enumerate(sections if name in listed else []):
            title = f"Chapter {chapter}: {sections[0][1]}" if chapter else sections[0][1]
            yield RECORD.format(
                address=escape(Place(quote(page), anchor).html),
                page=escape(title),
                heading=escape(heading),
                subject=escape(subjects.get(name, "")) if chapter and at == 0 else "",
                weight=0.5 if heading in ("Questions", "Exercises") else 1,  # They ask, not answer.
                text=escape(text),
            )


def write_index(app: Sphinx, error: Exception | None) -> None:
    """Pack Pagefind and its index into one script, since a page opened from disk cannot fetch."""
    if app.builder.name != "html" or error:
        return
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for at, page in enumerate(_records(app)):  # Only Pagefind ever sees these.
            Path(scratch, f"{at}.html").write_text(page, encoding="utf-8")
        subprocess.run([get_executable(), "--silent", "--site", "."], cwd=scratch, check=True)
        made = Path(scratch, "pagefind")
        needed = ("pagefind.js", "pagefind-entry.json", "*.pf_meta", "wasm.en.*", "*/*.pf_*")
        files = {
            path.relative_to(made).as_posix(): base64.b64encode(path.read_bytes()).decode()
            for pattern in needed
            for path in sorted(made.glob(pattern))
        }
    static = Path(app.outdir, "_static")
    write_file(static / "search-index.js", f"const SEARCH_FILES = {json.dumps(files)};\n")
    write_file(static / "search.js", Path(__file__).with_name("search.js").read_bytes())
    # The theme has every page load the scripts of Sphinx's own search.
    unused = ("searchindex.js", "_static/language_data.js", "_static/searchtools.js")
    write_files({Path(app.outdir, name): "" for name in unused})


def search_page(app: Sphinx) -> Iterator[tuple[str, dict[str, str], str]]:
    """Add the page to which the theme's search box leads."""
    yield "search", {"title": "Search", "body": PAGE}, "page.html"


def setup(app: Sphinx) -> None:
    """Switch Sphinx's search off, and hook into the writing phase."""
    vars(app)["course_sections"] = {}
    app.connect("builder-inited", lambda app: vars(app.builder).update(search=False))
    app.connect("html-page-context", keep_sections)
    app.connect("html-collect-pages", search_page)
    app.connect("build-finished", write_index)
