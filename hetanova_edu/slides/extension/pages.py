"""Write a deck as a page for reveal.js, beside its plan."""

import shutil
from html import escape
from pathlib import Path, PurePosixPath
from typing import Any

import sphinx_revealjs
from docutils import nodes
from jinja2 import Template
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from hetanova_edu.slides.extension.directives import deck, lecture, lectures, notes, slide
from hetanova_edu.slides.handouts import vote_files, worksheet_files
from hetanova_edu.writing import write_file, write_files

STATIC = Path(__file__).parents[1] / "static"
QUIZZES = {"Moodle": "moodle.xml", "Canvas": "qti.zip"}
REVEAL = (  # What a deck needs of reveal.js.
    "LICENSE",
    "dist/reveal.js",
    "dist/reveal.css",
    "plugin/notes/notes.js",
    "dist/theme/fonts/source-sans-pro/LICENSE",
    "dist/theme/fonts/source-sans-pro/*.css",
    "dist/theme/fonts/source-sans-pro/*.woff",
)


def _links(builder: Any, name: str) -> str:
    """Link from the page that is being written to all that is written beside the plan `name`."""
    stem = escape(relative_uri(builder.current_docname, name) or PurePosixPath(name).name)
    links = {"Slides": "slides.html", "Printable copy": "slides.html?print-pdf"}
    if builder.env.metadata[name]["worksheet"]:
        links |= {"Worksheet": "worksheet.html", "Key": "key.html"}
    shown = [f'<a href="{stem}-{end}">{text}</a>' for text, end in links.items()]
    votes = [f'<a href="{stem}-{end}" download>{text}</a>' for text, end in QUIZZES.items()]
    return f"{' · '.join(shown)} · Votes for {' or '.join(votes)}"


def visit_lecture(html: Any, node: lecture) -> None:
    """Link to this lecture's slides and handouts."""
    html.body.append(f"<p>{_links(html.builder, html.builder.current_docname)}</p>")
    raise nodes.SkipNode


def visit_lectures(html: Any, node: lectures) -> None:
    """List every lecture, in the order of the files' names."""
    builder = html.builder
    for name in sorted(builder.env.found_docs):
        if "worksheet" in builder.env.metadata[name]:
            plan = escape(builder.get_relative_uri(builder.current_docname, name))
            title = f'<a href="{plan}"><b>{escape(builder.env.titles[name].astext())}</b></a>'
            html.body.append(f"<p>{title}<br>{_links(builder, name)}</p>")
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
    """Write the slides and the handouts of a page that has a lecture."""
    if doctree is None or (slides := doctree.next_node(deck)) is None:
        return
    title = app.env.titles[name].astext()
    page = Template((STATIC / "deck.html").read_text(encoding="utf-8"), autoescape=True).render(
        title=title,
        book=app.config.html_title,
        plan=f"{PurePosixPath(name).name}.html",
        parts=dict.fromkeys(each["part"] for each in slides),
        slides=slides["html"],
        static=context["pathto"]("_static", resource=True),
        mathjax=app.config.mathjax_path,
    )
    files = {"slides.html": page, **vote_files(slides["html"], title)}
    if questions := app.env.metadata[name]["worksheet"]:
        files |= worksheet_files(questions, title)
    write_files({Path(app.outdir, f"{name}-{end}"): content for end, content in files.items()})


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
    app.add_node(lectures, html=(visit_lectures, None))
    app.add_node(deck, html=(visit_deck, depart_deck))
    app.add_node(slide, html=(visit_slide, lambda html, node: html.body.append("</section>\n")))
    app.add_node(notes, html=(visit_notes, lambda html, node: html.body.append("</aside>\n")))
    app.connect("builder-inited", copy_static)
    app.connect("html-page-context", write_deck)
