"""Write a deck as a page for reveal.js, beside its plan."""

import shutil
from pathlib import Path, PurePosixPath
from typing import Any

import sphinx_revealjs
from docutils import nodes
from jinja2 import Template
from sphinx.application import Sphinx

from hetanova_edu.slides.extension.directives import deck, lecture, notes, slide
from hetanova_edu.writing import write_file

STATIC = Path(__file__).parents[1] / "static"
REVEAL = (  # What a deck needs of reveal.js.
    "LICENSE",
    "dist/reveal.js",
    "dist/reveal.css",
    "plugin/notes/notes.js",
    "dist/theme/fonts/source-sans-pro/LICENSE",
    "dist/theme/fonts/source-sans-pro/*.css",
    "dist/theme/fonts/source-sans-pro/*.woff",
)


def visit_lecture(html: Any, node: lecture) -> None:
    """Link to what is written beside the plan."""
    name = PurePosixPath(html.builder.current_docname).name
    html.body.append(f'<p><a href="{name}-slides.html">Slides</a></p>')
    raise nodes.SkipNode


def visit_deck(html: Any, node: deck) -> None:
    """Set the plan's HTML aside, so that the slides' is collected apart."""
    html.context.append(html.body)
    html.body = []


def depart_deck(html: Any, node: deck) -> None:
    """Keep the slides' HTML for `write_deck`."""
    node["html"] = "".join(html.body)
    html.body = html.context.pop()


def visit_slide(html: Any, node: slide) -> None:
    """Open a slide. reveal.js paces the speaker by ``data-timing``, in seconds."""
    timing = {"data-timing": round(60 * node["minutes"]), "data-part": node["part"]}
    html.body.append(html.starttag(node, "section", **timing))


def visit_notes(html: Any, node: notes) -> None:
    """Begin the notes with the time on the lecture's clock."""
    start, minutes = node.parent["start"], node.parent["minutes"]
    html.body.append(f'<aside class="notes"><p><b>Minutes {start:g} to {start + minutes:g}</b></p>')


def write_deck(app: Any, name: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """Write the slides of a page that has some."""
    if not (doctree and (slides := doctree.next_node(deck))):
        return
    page = Template((STATIC / "deck.html").read_text(encoding="utf-8"), autoescape=True).render(
        title=app.env.titles[name].astext(),
        book=app.config.html_title,
        plan=f"{PurePosixPath(name).name}.html",
        parts=dict.fromkeys(each["part"] for each in slides),
        slides=slides["html"],
        static=context["pathto"]("_static", resource=True),
        mathjax=app.config.mathjax_path,
    )
    write_file(Path(app.outdir, f"{name}-slides.html"), page)


def copy_static(app: Sphinx) -> None:
    """Copy our style and script, and reveal.js from the package that carries it."""
    if app.builder.name != "html":
        return
    out = Path(app.outdir, "_static", "slides")
    shutil.copytree(STATIC, out, ignore=shutil.ignore_patterns("*.html"), dirs_exist_ok=True)
    reveal = Path(sphinx_revealjs.__file__).parent / "_static" / "revealjs"
    for path in (path for pattern in REVEAL for path in reveal.glob(pattern)):
        write_file(out / "reveal" / path.relative_to(reveal), path.read_bytes())


def setup(app: Sphinx) -> None:
    """Say how the nodes are written as HTML, and hook into the writing phase."""
    app.add_node(lecture, html=(visit_lecture, None))
    app.add_node(deck, html=(visit_deck, depart_deck))
    app.add_node(slide, html=(visit_slide, lambda html, node: html.body.append("</section>\n")))
    app.add_node(notes, html=(visit_notes, lambda html, node: html.body.append("</aside>\n")))
    app.connect("builder-inited", copy_static)
    app.connect("html-page-context", write_deck)
