"""Start JupyterLab for one learner, on their own computer."""

import json
import secrets
import signal
import sys
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyterlab.labapp import LabApp
from tornado.ioloop import IOLoop

from hetanova_edu.course.labels import WELCOME
from hetanova_edu.kernels import ENCRYPTION, offer_kernel, prepend_to_path
from hetanova_edu.writing import write_file

# A pop-up about Jupyter's news, and nbgrader's buttons, which are for an instructor.
DISABLED_EXTENSIONS = ("@jupyterlab/apputils-extension:announcements", "@jupyter/nbgrader")
NBGRADER_SERVICES = ("assignment_list", "course_list", "formgrader", "validate_assignment")


def serve(folder: Path, port: int | None, open_browser: bool) -> None:
    """Serve `folder` until Ctrl+C, on the loopback address and with a token."""
    token = secrets.token_hex(24)
    start = f"lab/tree/{WELCOME}"
    # Given as arguments, these outrank the user's own Jupyter settings.
    arguments = [
        "--ServerApp.ip=127.0.0.1",
        f"--IdentityProvider.token={token}",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/{start}",
        f"--ServerApp.open_browser={open_browser}",
        f"--LabApp.open_browser={open_browser}",
        "--ServerApp.allow_root=True",  # In a container there is often no other user.
        f"--KernelManager.transport_encryption={ENCRYPTION}",
        "--ServerApp.log_level=ERROR",
        "--LabApp.log_level=ERROR",
        *([] if port is None else [f"--ServerApp.port={port}"]),
    ]
    with TemporaryDirectory(ignore_cleanup_errors=True) as data:
        offer_kernel(Path(data))
        _disable_extensions(data)
        prepend_to_path("PATH", Path(sys.executable).parent)  # For "!hetanova" in a cell.
        warnings.simplefilter("ignore", DeprecationWarning)  # Jupyter's own, not the learner's.
        with warnings.catch_warnings(record=True):  # Voilà turns them on again as it loads.
            server = LabApp.initialize_server(argv=arguments)
        # Once the loop runs, the server is listening.
        IOLoop.current().add_callback(_announce, f"{server.connection_url}{start}?token={token}")
        # Stop without asking, and end the kernels too.
        signal.signal(signal.SIGINT, lambda *_: server.stop(from_signal=True))
        server.start()


def _announce(address: str) -> None:
    print(f"JupyterLab is at {address}")
    print("Leave this window open while you work. To stop, save and press Ctrl+C.", flush=True)


def _disable_extensions(data: str) -> None:
    settings = json.dumps({"disabledExtensions": dict.fromkeys(DISABLED_EXTENSIONS, True)})
    write_file(Path(data, "labconfig", "page_config.json"), settings)
    off = {f"nbgrader.server_extensions.{name}": False for name in NBGRADER_SERVICES}
    settings = json.dumps({"ServerApp": {"jpserver_extensions": off}})
    write_file(Path(data, "jupyter_server_config.json"), settings)
    prepend_to_path("JUPYTER_CONFIG_PATH", Path(data))
