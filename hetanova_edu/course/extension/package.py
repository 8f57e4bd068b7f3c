"""Put the package's wheel in the site. The ``{package}`` directive says how to install it."""

from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from hetanova_edu.course.wheel import outdated, wheel, wheel_name
from hetanova_edu.writing import write_file

FOLDER = "package"


class Package(SphinxDirective):
    """A link to the wheel, and the commands for it. Only a site has the wheel."""

    def run(self) -> list[nodes.Node]:
        """Write the box. On a served site, book.js puts the whole address into the commands."""
        name = escape(wheel_name())
        address = "../" * self.env.docname.count("/") + f"{FOLDER}/{name}"
        box = f"""<div class="site-only package">
<p>This site carries the package: <a href="{address}">{name}</a>.
<span class="package-saved">Save it in the folder that you work in.</span>
In a notebook, on Colab too, run:</p>
<div class="highlight"><pre>%pip install "<span class="package-file">{name}</span>"</pre></div>
<p>For the whole course, run this in a terminal, and then <code>hetanova lab</code>:</p>
<div class="highlight"><pre>python -m pip install --prefer-binary \
"<span class="package-extra">{name}[course]</span>"</pre></div></div>"""
        return [nodes.raw("", box, format="html")]


def write_wheel(app: Sphinx, error: Exception | None) -> None:
    """Write the wheel."""
    if app.builder.name == "html" and not error:
        write_file(Path(app.outdir, FOLDER, wheel_name()), wheel())
        if outdated():
            print(f"The site's {wheel_name()} lists an earlier version and its dependencies.")
            print("Install the project again, and then build again.")


def setup(app: Sphinx) -> None:
    """Register the directive."""
    app.add_directive("package", Package)
    app.connect("build-finished", write_wheel)
