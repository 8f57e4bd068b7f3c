"""Set the project up in this folder and use it, with the same command in any shell.

    python3 run.py lab      runs `hetanova lab`, and so on for each command
    python3 run.py test     runs the tests

This needs only the standard library, and installs nothing outside this folder but uv's cache.
"""

import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

PROJECT = Path(__file__).resolve().parent
TOOLS = PROJECT / ".uv"
NO_INSTALLER = (
    "This Python has neither pip nor venv, so it cannot install anything. On Debian or Ubuntu, "
    "run 'sudo apt install python3-venv' and try again."
)


def find_uv():
    """Return the path of uv, which keeps the folder ``.venv`` up to date, or None."""
    folders = [str(TOOLS / "bin"), str(TOOLS / "Scripts"), *os.get_exec_path()]
    return shutil.which("uv", path=os.pathsep.join(folders))


def install_uv():
    """Put uv in a folder of its own, which even an externally managed Python allows."""
    with tempfile.TemporaryDirectory() as scratch:
        python = sys.executable
        if not importlib.util.find_spec("pip"):
            if not importlib.util.find_spec("ensurepip"):
                sys.exit(NO_INSTALLER)
            venv.create(scratch, with_pip=True)
            python = Path(scratch, "Scripts" if os.name == "nt" else "bin", "python")
        command = [python, "-m", "pip", "install", "--quiet", "--upgrade", "--target", TOOLS, "uv"]
        command.append("--no-user")  # The Microsoft Store's Python sets --user, which clashes.
        if subprocess.call(list(map(str, command))):
            sys.exit("uv could not be installed, for the reason above.")


def main(arguments):
    """Run one command in the project's environment, and return its exit code."""
    if not find_uv():
        install_uv()
    command = ["hetanova", *arguments]
    if arguments[:1] == ["test"]:
        command = ["--extra", "test", "pytest", *arguments[1:]]
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C reaches the command, which stops itself.
    return subprocess.call(
        [find_uv(), "run", "--project", str(PROJECT), "--extra", "course", *command]
    )


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
