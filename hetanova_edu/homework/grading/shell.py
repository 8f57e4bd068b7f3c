"""IPython as a student meets it in a notebook, without the cost of starting a kernel."""

import os
import sys
from pathlib import Path
from typing import Any

from ipykernel.zmqshell import KernelMagics
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from hetanova_edu.kernels import INLINE


class Shell(InteractiveShell):
    """IPython without plots to show, and without ``!pip install`` or other shell commands."""

    skipped_command = False  # Whether one was skipped that a later cell might depend on.

    def enable_matplotlib(self, gui: object = None) -> tuple[None, str]:
        """Accept ``%matplotlib`` with any backend, and keep ours."""
        return None, INLINE

    def enable_gui(self, gui: object = None) -> None:
        """Open no windows."""

    def system(self, cmd: str) -> None:
        """Skip a shell command. Most install what is here already."""
        self.skipped_command |= "install" not in cmd.split()

    def ask_yes_no(self, *_: Any, **__: Any) -> bool:
        """Confirm ``%reset``, as the student who wrote it would."""
        return True

    def ask_exit(self) -> None:
        """Let ``exit()`` end only its cell."""
        raise SystemExit

    def move_to(self, folder: Path) -> None:
        """Work in an empty `folder`, with no variables that another notebook stored."""
        (folder / "work").mkdir()
        os.chdir(folder / "work")
        self.db = type(self.db)(folder / "stored")


def make_shell() -> Shell:
    """Return the process's one shell, with the magics and the search path of a kernel."""
    config = Config()
    config.HistoryManager.hist_file = ":memory:"
    # Figures close after each cell, as in a notebook, but are never drawn.
    config.InlineBackend.figure_formats = set()
    shell: Shell = Shell.instance(config=config, xmode="Minimal", display_page=True)
    shell.register_magics(KernelMagics)
    shell.run_line_magic("load_ext", "storemagic")
    sys.path.insert(0, "")
    return shell


def discard_output() -> None:
    """Detach from the teacher's console, whose encoding and size must not change a mark."""
    for descriptor in (0, 1, 2):
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    # The old streams keep the console's encoding, and on Windows the console itself.
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        mode = "w" if descriptor else "r"
        stream = os.fdopen(descriptor, mode, encoding="utf-8", errors="replace", closefd=False)
        setattr(sys, name, stream)
        setattr(sys, f"__{name}__", stream)
