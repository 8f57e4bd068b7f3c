"""Where Colab and Binder will find the site's notebooks, and the package that they need."""

import posixpath
import re
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import nbformat

from hetanova_edu.errors import InputError

GITHUB = r"(?:(?:https://)?(?:www\.)?github\.com/|git@github\.com:)([\w.-]+/[\w.-]+?)(?:\.git)?/?"
FETCH_DATA = """

# And this fetches the course's data.
from pathlib import Path
from urllib.parse import quote, urljoin
from urllib.request import urlopen

for name in {paths}:
    if not Path(name).exists():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        with urlopen(urljoin("https://raw.githubusercontent.com/{folder}/", quote(name))) as reply:
            Path(name).write_bytes(reply.read())"""


class Repository(NamedTuple):
    """A copy of the project on GitHub, such as ``owner/name``, with the site in `folder`."""

    name: str
    branch: str
    folder: str

    def colab(self, file: str) -> str:
        """Return the address that opens a notebook, such as ``03-tukey.ipynb``, in Colab."""
        path = quote(f"{self.name}/blob/{self.branch}/{self.folder}/colab/{file}")
        return f"https://colab.research.google.com/github/{path}"

    def binder(self, file: str) -> str:
        """Return the address that opens a notebook, such as ``03-tukey.ipynb``, in Binder."""
        path = quote(f"lab/tree/{self.folder}/notebooks/{file}")
        return f"https://mybinder.org/v2/gh/{self.name}/{quote(self.branch, '')}?urlpath={path}"

    def for_colab(self, notebook: nbformat.NotebookNode, file: str) -> str:
        """Rewrite a notebook for Colab, which opens one file alone and so needs whole addresses."""

        def address(link: re.Match[str]) -> str:
            return f"]({self.colab(posixpath.normpath(posixpath.join(file, '..', link[1])))}"

        for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
            text = re.sub(r"\]\(([^():]+\.ipynb)", address, cell.source)
            text = text.replace("Run → Run All Cells", "Runtime → Run all")
            cell.source, cell.metadata.id = text.replace("#cell-id=", "#scrollTo="), cell.id
        return str(nbformat.writes(notebook))

    def install(self, file: str, data: Iterable[str] = ()) -> str:
        """Return the code of a cell that gets the package, and the `data` that `file` may read."""
        code = (
            "# This installs the course's package where it is missing, as it is on Colab.\n"
            "from importlib.util import find_spec\n\n"
            'if not find_spec("hetanova_edu"):\n'
            f"    %pip install -q https://github.com/{self.name}/archive/{quote(self.branch)}.zip"
        )
        here = posixpath.dirname(file) or "."
        if paths := [posixpath.relpath(name, here) for name in data]:
            folder = posixpath.normpath(f"{self.name}/{self.branch}/{self.folder}/notebooks/{here}")
            code += FETCH_DATA.format(paths=paths, folder=quote(folder))
        return code


def find_repository(address: str, out: Path) -> Repository:
    """Ask Git for the branch and the path under which the folder `out` will be pushed."""
    if not (name := re.fullmatch(GITHUB, address)):
        raise InputError(
            f"--repository needs an address like https://github.com/OWNER/NAME, not {address!r}. "
            "Colab opens notebooks from GitHub only."
        )
    out = out.resolve()
    clone = next((folder for folder in out.parents if (folder / ".git").exists()), None)

    def git(*arguments: str) -> str:
        run = subprocess.run(["git", *arguments], cwd=clone, capture_output=True, check=False)
        return run.stdout.decode().strip()

    if not (clone and (clone / "hetanova_edu").is_dir()) or git("check-ignore", f"{out}/"):
        raise InputError(
            "Colab and Binder take the notebooks and the package from the repository, so the site "
            f"must be committed to a clone of this project, and {out} would not be. "
            "Run this at the top of your clone, with --out docs."
        )
    if not (branch := git("branch", "--show-current")):
        raise InputError("the links name a branch, so first switch to the one that you will push.")
    return Repository(name[1], branch, out.relative_to(clone).as_posix())
