"""Serve the explorers through Voilà, to this computer only."""

import json
import socket
import webbrowser
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from tornado.ioloop import IOLoop, PeriodicCallback
from tornado.web import RequestHandler
from voila.app import Voila

from hetanova_edu.errors import InputError
from hetanova_edu.kernels import ENCRYPTION, offer_kernel

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8866
WAKE_MS = 500
ABANDONED_S = 120  # A page that was left while it loaded, or crashed, never stops its kernel.
WIDGETS = "@jupyter-widgets/jupyterlab-manager", "@voila-dashboards/widgets-manager8", "anywidget"


def serve(names: tuple[str, ...], first: str, port: int | None, open_browser: bool) -> None:
    """Serve the explorers until Ctrl+C. Without a port, take the usual one or any that is free."""
    port = _free_port(port)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        notebook = _write_files(Path(folder), names, first)
        offer_kernel(Path(folder, "data"))  # Our template is there too, and so is found first.
        app = Voila.instance()
        app.initialize(
            [
                str(notebook),
                "--no-browser",
                "--template=hetanova",
                f"--port={port}",
                f"--Voila.ip={LOOPBACK}",
                "--Voila.port_retries=0",
                "--Voila.log_level=ERROR",
                f"--KernelManager.transport_encryption={ENCRYPTION}",
                f"--MappingKernelManager.cull_idle_timeout={ABANDONED_S}",  # Unless connected.
                f"--MappingKernelManager.cull_interval={ABANDONED_S // 4}",
                *(f"--VoilaConfiguration.extension_allowlist={x}" for x in WIDGETS),
            ]
        )
        # Pings keep a connection open through proxies, and there are none within one computer.
        app.tornado_settings["ws_ping_interval"] = 0
        app.voila_configuration.prelaunch_hook = _set_cookie
        # On Windows, Ctrl+C does not interrupt a wait: it is noticed only when the loop next wakes.
        PeriodicCallback(lambda: None, WAKE_MS).start()

        def announce() -> None:
            address = f"http://{LOOPBACK}:{port}/"
            print(f"The explorers are at {address}")
            print("Leave this window open while you teach. To stop, press Ctrl+C.", flush=True)
            if open_browser:  # On a thread, because some browsers do not return until closed.
                IOLoop.current().run_in_executor(None, webbrowser.open, address)

        IOLoop.current().add_callback(announce)  # It runs once the server is listening.
        app.start()


def _set_cookie(request: RequestHandler, **_: object) -> None:
    """Give the page the token without which its request to stop its kernel is refused."""
    request.xsrf_token  # noqa: B018 (Reading it sets the cookie.)


def _free_port(wanted: int | None) -> int:
    for port in (USUAL_PORT, 0) if wanted is None else (wanted,):
        try:
            with socket.create_server((LOOPBACK, port)) as trial:
                return int(trial.getsockname()[1])
        except OSError:
            continue
    raise InputError(f"port {wanted} is in use or not allowed. Give another, or leave --port out.")


def _write_files(folder: Path, names: tuple[str, ...], first: str) -> Path:
    """Write the page's template and a one-cell notebook, whose path is returned."""
    template = folder / "data" / "voila" / "templates" / "hetanova"
    template.mkdir(parents=True)
    (template / "conf.json").write_text(json.dumps({"base_template": "lab"}), encoding="utf-8")
    (template / "index.html.j2").write_bytes((files(__package__) / "index.html.j2").read_bytes())

    code = f"from hetanova_edu.explore.lecture.screen import screen\n\nscreen({names!r}, {first!r})"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"title": "Explorers", "kernelspec": kernel}
    path = folder / "served" / "explorers.ipynb"
    path.parent.mkdir()
    nbformat.write(new_notebook(cells=[new_code_cell(code)], metadata=metadata), path)
    return path
