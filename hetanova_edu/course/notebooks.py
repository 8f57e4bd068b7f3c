"""Cut the site's pages into notebooks, so that both have the same text, numbers and links."""

import base64
import mimetypes
import posixpath
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from hetanova_edu.course.labels import Place, cell_id
from hetanova_edu.course.markdown import to_markdown

KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}
HOW_TO_RUN = (
    "*To see the results, figures and explorers, choose **Run → Run All Cells** from the menu, "
    "or step through with Shift+Enter.*"
)
FOLDED = "# Folded code: run it like any other cell, or click to read it.\n"  # All that shows.
TRY_IT = '<div class="cell"># Try it here.</div>'
HIGHLIGHTING = re.compile(r'<span class="\w{1,3}">([^<]*)</span>')  # Slow to parse, and not needed.
CONTAINERS = "section, dl.glossary, div:has(.citation)"  # Links land on the things inside these.


Cells = dict[str, list[Tag]]  # The blocks of a page, by the id of the cell that they go in.


def cell_of_anchor(cells: Cells) -> dict[str, str]:
    """Return the cell in which each place on a page lands."""
    return {anchor: name for name, blocks in cells.items() for anchor in _anchors(*blocks)}


def page_notebook(
    page: str,
    parts: Cells,
    anchors: Mapping[str, Mapping[str, str]],
    site: Path,
    data: Collection[str] = (),
) -> NotebookNode:
    """Turn a page into a notebook.

    `anchors` holds `cell_of_anchor` for every page, the folder `site` holds the pictures, and
    `data` names the files that lie beside the notebooks.
    """
    cells = []
    for name, blocks in parts.items():
        for block in blocks:
            _relink(block, page, anchors, data)
            _embed_pictures(block, (site / Place(page).html).parent)
        cells.append(_cell(name, blocks))
    if any(cell.cell_type == "code" for cell in cells):
        cells.insert(1, new_markdown_cell(HOW_TO_RUN, id="how-to-run"))
    notebook: NotebookNode = new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
    return notebook


def split_page(body: str) -> Cells:
    """Group a page's blocks by cell id, starting a cell at code and wherever a link may land."""
    page = BeautifulSoup(HIGHLIGHTING.sub(r"\1", body), "html.parser")
    for output in page.find_all(class_="cell_output"):
        for figure in output.find_all("figure"):
            captions = figure.find_all("figcaption")
            figure.clear()
            figure.extend(captions)
        output.replace_with(*output.find_all("figure"), "")
    for element in page.select("a.headerlink, div.citation > .label, div.cell summary, .site-only"):
        element.extract()
    for element in page.select("div.cell details, span.bibtex-citation, div.admonition > section"):
        element.unwrap()
    for element in page.select("a.footnote-reference, aside.footnote > .label"):
        element.name, element.string, element.attrs = "sup", element.get_text().strip("[]"), {}

    cells: dict[str, list[Tag]] = {}
    last: list[Tag] = []
    for block in _blocks(page):
        if not last or (last[-1].get_text() and (_anchors(block) or _is_code(block, last[-1]))):
            last = cells[f"cell-{len(cells)}"] = []
        last.append(block)
    named: dict[str, list[Tag]] = {}
    for default, blocks in cells.items():
        # Named for what links land on, so that they still do after the text above has grown.
        anchors = sorted(_anchors(*blocks), key=lambda a: bool(re.fullmatch(r"id\d+", a)))
        labels = list(map(cell_id, anchors))
        named[next(name for name in [*labels, default] if name not in named)] = blocks
    return named


def _blocks(parent: Tag) -> Iterator[Tag]:
    for child in parent.find_all(recursive=False):
        if child.css.match(CONTAINERS):
            if heading := child.select_one(":scope > :is(h1, h2, h3, h4, h5, h6)"):
                heading["id"] = child["id"]
            yield from _blocks(child)
        elif _is_code(child):
            captions = [figure.extract() for figure in child.find_all("figure")]
            yield from [child, *captions]
        else:
            # A solution's code stays text to copy, so that running the notebook gives nothing away.
            if child.find(class_="cell"):
                yield from BeautifulSoup(TRY_IT, "html.parser").select(".cell")
            yield child


def _is_code(*blocks: Tag) -> bool:
    return any("cell" in block.get_attribute_list("class") for block in blocks)


def _anchors(*blocks: Tag) -> list[str]:
    tags = (tag for block in blocks for tag in [block, *block.descendants] if isinstance(tag, Tag))
    return [str(tag["id"]) for tag in tags if "id" in tag.attrs]


def _relink(
    block: Tag, page: str, anchors: Mapping[str, Mapping[str, str]], data: Collection[str]
) -> None:
    """Point links at notebooks and data files. Whatever else only the site has loses its link."""
    top = "../" * page.count("/")
    for link in block.find_all("a", href=True):
        del link["title"]
        address = urlsplit(str(link["href"]))
        if address.scheme:
            continue
        file = unquote(posixpath.normpath(posixpath.join(page, "..", address.path)))
        target = file.removesuffix(".html") if address.path else page
        copies = [name for name in data if posixpath.basename(name) == posixpath.basename(file)]
        if target in anchors:
            # Even within one notebook, JupyterLab needs the file's name to find a cell by its id.
            place = Place(target, anchors[target].get(address.fragment, ""))
            link["href"] = top + place.notebook.replace(" ", "%20")
        elif len(copies) == 1:
            link["href"] = top + quote(copies[0])
        else:
            link.unwrap()


def _embed_pictures(block: Tag, folder: Path) -> None:
    for image in block.find_all("img", src=re.compile("^[^:]+$")):
        path = folder / unquote(str(image["src"]))
        if not path.is_file():  # Sphinx has warned of it.
            image.replace_with(str(image.get("alt", "")))
            continue
        data = base64.b64encode(path.read_bytes()).decode()
        image["src"] = f"data:{mimetypes.guess_type(path)[0]};base64,{data}"


def _cell(name: str, blocks: list[Tag]) -> Any:
    if not _is_code(blocks[-1]):
        return new_markdown_cell(to_markdown("".join(map(str, blocks))), id=name)
    cell = new_code_cell(blocks[-1].get_text().strip("\n"), id=name)
    if "tag_hide-input" in blocks[-1].get_attribute_list("class"):
        cell.source, cell.metadata.jupyter = FOLDED + cell.source, {"source_hidden": True}
    return cell
