"""A book with only two chapters' titles, practice and the tables, built once."""

import shutil
import sys
from pathlib import Path

import pytest

from hetanova_edu.course.build import build
from hetanova_edu.course.sources import course_root

sys.path.insert(0, str(Path(__file__).parent))  # For `solutions`.

CONTENTS = """\
format: jb-book
root: book/index
chapters:
  - file: book/02-bonferroni
  - file: book/03-tukey
  - file: book/practice/index
  - file: book/tables
  - file: book/formulas
"""


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    root, real = tmp_path_factory.mktemp("book"), course_root()
    shutil.copy(real / "_config.yml", root)
    for folder in ("_static", "practice"):
        shutil.copytree(real / "book" / folder, root / "book" / folder)
    for file in ("tables.md", "references.bib"):
        shutil.copy(real / "book" / file, root / "book")
    for page in ("index", "02-bonferroni", "03-tukey", "formulas"):
        (root / "book" / f"{page}.md").write_text(f"# The page {page}\n\nText.\n", "utf-8")
    (root / "_toc.yml").write_text(CONTENTS, "utf-8")
    return build(root, tmp_path_factory.mktemp("built"), "html", strict=True)
